"""Makes other editions of the Rexnord excerpt: other figures, and seeded OCR damage."""

import random
import re
from decimal import ROUND_HALF_UP, Decimal

from tests.typeset import EXCERPT

SIZES = "JKLM"
LOOKALIKES = {"0": "Oo", "1": "lI", "2": "Z", "5": "S%", "6": "%G", "8": "B", "9": "Qg", "7": "T"}
LOOKALIKE_DIGITS = {
    "0": "869",
    "1": "7",
    "2": "7",
    "3": "8",
    "4": "1",
    "5": "6",
    "6": "58",
    "7": "1",
    "8": "36",
    "9": "0",
}
SECOND_FAULT_SHARE = 0.1  # of the faults bring another in the same row


def number(text):
    return float(text.replace(",", "."))


def printed(value, like):
    decimals = len(like.partition(",")[2])
    return str(Decimal(repr(value)).quantize(Decimal(10) ** -decimals, ROUND_HALF_UP)).replace(".", ",")


def rating_rows(lines):
    """Line index, family and cells of each row of the rating tables."""
    family = None
    for index, line in enumerate(lines):
        if heading := re.search(r"stage \(([CDE])\)", line):
            family = heading[1]
        cells = line.split("\t")
        if family and len(cells) == 11 and re.fullmatch(r"\d+", cells[1]):
            yield index, family, cells


def ratings_of(text):
    """{(family, size, ratio, n1, column): (value, line index, cell index)}, by plain splitting."""
    found = {}
    for index, family, cells in rating_rows(text.split("\n")):
        if cells[0]:
            first, first_index = cells, index
        for n, size in enumerate(SIZES):
            key = (family, size, number(first[0]), number(cells[1]))
            found[*key, "n2_rpm"] = (number(cells[2]), index, 2)
            found[*key, "torque_nm"] = (round(number(first[3 + 2 * n]) * 1000), first_index, 3 + 2 * n)
            found[*key, "power_kw"] = (number(cells[4 + 2 * n]), index, 4 + 2 * n)
    return found


def rerated(factors, text=None):
    """Each size's torques times its factor, and the powers worked out anew."""
    lines = (text or EXCERPT.read_text("utf-8")).split("\n")
    for index, _, cells in list(rating_rows(lines)):
        if cells[0]:
            for n, size in enumerate(SIZES):
                cells[3 + 2 * n] = printed(number(cells[3 + 2 * n]) * factors.get(size, 1), "0,0")
            first = cells
        for n in range(len(SIZES)):
            power_kw = number(first[3 + 2 * n]) * number(cells[1]) / number(first[0]) / 9.55
            cells[4 + 2 * n] = printed(power_kw, cells[4 + 2 * n])
        lines[index] = "\t".join(cells)
    return "\n".join(lines)


def misread(text, chance):
    """One OCR error of the kinds that the design names."""
    digits = [index for index, char in enumerate(text) if char.isdigit()]
    index = chance.choice(digits)
    kinds = (
        ["lookalike"] * 3
        + ["mark", "lost digit", "added digit", "swap"]
        + ["separator"] * 4 * ("," in text or "." in text)
    )
    match chance.choice(kinds):
        case "separator":
            return re.sub("[.,]", "", text)
        case "lookalike" if swappable := [index for index in digits if text[index] in LOOKALIKES]:
            index = chance.choice(swappable)
            return text[:index] + chance.choice(LOOKALIKES[text[index]]) + text[index + 1 :]
        case "lost digit" if len(digits) > 1:
            return text[:index] + text[index + 1 :]
        case "swap":
            others = chance.choice([LOOKALIKE_DIGITS[text[index]], "0123456789".replace(text[index], "")])
            return text[:index] + chance.choice(others) + text[index + 1 :]
        case "added digit":
            return text[:index] + chance.choice("0123456789") + text[index:]
    return chance.choice([f"{text}|", f"@{text}", f"{text}'"])


def damaged(text, share, seed, first_column=2):
    """The text with this share of its rating cells misread, and the (line index, cell index) of those."""
    chance = random.Random(seed)
    lines, hit = text.split("\n"), set()
    for index, _, cells in list(rating_rows(lines)):
        columns = [column for column in range(first_column, len(cells)) if cells[column]]
        faulty = {column for column in columns if chance.random() < share}
        faulty |= {chance.choice(columns) for _ in faulty if chance.random() < SECOND_FAULT_SHARE}
        for column in sorted(faulty):
            cells[column] = misread(cells[column], chance)
            hit.add((index, column))
        lines[index] = "\t".join(cells)
    return "\n".join(lines), hit
