"""What a token says as printed, and what it may have said before OCR damaged it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import product

from gearcat.ingest.profile import Field
from gearcat.ingest.tokens import Token
from gearcat.schemas.bands import RANGE_SIGN

# How unlikely each kind of damage is. Only the order and rough size of these costs matter.
LOOKALIKE = 1.0
LOST_SEPARATOR = 2.0
CHANGED_DIGIT = 5.0
ANY_DECIMALS = range(7)

_LETTERS = {
    "O": "0", "o": "0", "D": "0", "Q": "09", "l": "1", "I": "1", "i": "1", "|": "1", "!": "1", "]": "1", '"': "1",
    "Z": "2", "z": "2", "A": "4", "S": "5", "s": "5", "%": "56", "&": "58", "G": "6", "b": "6", "T": "7", "/": "7",
    "B": "83", "g": "9", "q": "9", ":": ".", ";": ".", "'": ".", "’": ".", "·": ".",
}  # fmt: skip
_DIGITS = {"0": "869", "1": "7", "3": "8", "5": "6", "6": "580", "7": "1", "8": "360", "9": "0"}
_SAME_DIGITS = {"lost decimal separator", "wrong decimal separator", "stray mark", "look-alike character"}
_MAX_CHARS = 12
_NUMBER = re.compile(r"(0|[1-9]\d{0,8})(?:[.,](\d{1,6}))?")
_SPACED_THOUSANDS = re.compile(r"[1-9]\d{0,2}(?:[ '’]\d{3})+(?:[.,]\d+)?")
_MARKED_THOUSANDS = re.compile(r"[1-9]\d{0,2}([.,])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?")
_FIT = r"(?:js|JS|[e-hjkmnpE-HJKMNP])(?:[4-9]|1[0-3])"
_TOLERANCE = re.compile(rf"{_FIT}|[-−+±] ?\d[\d.,]*(?:[ /]*[-−+]? ?\d[\d.,]*)?")
_TRAILING_FIT = re.compile(rf"(?<=\d) ?({_FIT})$")
_TRAILING_MARK = re.compile(r"(?<=\d)\s*((?:\)?\*+\)?|[†‡▲△]|\[\d\]|\(\d\)| \d\))+)$")


@dataclass(frozen=True, slots=True)
class Reading:
    value: float  # in the stored unit
    half: float  # half a unit of the last printed digit
    decimals: int
    cost: float = 0.0
    damage: str = ""  # empty if this is what the token says
    is_guess: bool = False  # it has other digits than the token: only an equation or a copy can support that


@dataclass(frozen=True, slots=True)
class Figure:
    """A token without what surrounds its digits."""

    digits: str
    tolerance: str = ""
    mark: str = ""


def figure_of(token: Token, field: Field) -> Figure:
    text, script = token.base, token.script
    tolerance = script if field.unit == "mm" and _TOLERANCE.fullmatch(script) else ""
    mark = "" if tolerance else script
    if match := _TRAILING_MARK.search(text):
        text, mark = text[: match.start()], f"{match[1].strip()} {mark}".strip()
    if field.unit == "mm":
        text = text.lstrip("Ø□")
        if match := _TRAILING_FIT.search(text):
            text, tolerance = text[: match.start()], match[1]
    if field.end and len(ends := re.split(RANGE_SIGN, text)) == 2:
        text = ends[field.end == "high"]
    return Figure(text.strip(), tolerance.replace("−", "-"), mark)


def readings(digits: str, field: Field, guesses: bool = False, decimals: range = ANY_DECIMALS) -> list[Reading]:
    """Each value that the digits can stand for, by its least unlikely damage, cheapest first. Ranges are not applied.

    `decimals` limits the readings that assume damage to the form that their column has.

    >>> [(r.value, r.damage) for r in readings("2325", Field())][:2]
    [(2325.0, ''), (2.325, 'lost decimal separator')]
    """
    return [
        replace(found, value=round(found.value * field.scale, 9), half=0.0 if field.exact else found.half * field.scale)
        for found in _readings(digits, field.decimal, guesses, decimals)
    ]


@lru_cache(maxsize=4096)
def _readings(digits: str, decimal: str | None, guesses: bool, allowed: range) -> tuple[Reading, ...]:
    best: dict[tuple[float, int], Reading] = {}
    for text, cost, damage in sorted(_spellings(digits, decimal, guesses), key=lambda spelling: spelling[1]):
        if match := _NUMBER.fullmatch(text):
            decimals = len(match[2] or "")
            value = float(text.replace(",", "."))
            found = Reading(
                value, 0.5 * 10**-decimals, decimals, cost, ", ".join(damage), not _SAME_DIGITS.issuperset(damage)
            )
            if not damage or decimals in allowed:
                best.setdefault((value, decimals), found)
    return tuple(best.values())


_Spelling = tuple[str, float, tuple[str, ...]]


def _spellings(digits: str, decimal: str | None, guesses: bool) -> Iterator[_Spelling]:
    if len(digits) > _MAX_CHARS or "\n" in digits:
        return
    for text, cost, damage in _undamaged_characters(digits, decimal):
        variants: list[_Spelling] = [(text, cost, damage)]
        if guesses:
            variants += [(other, cost + CHANGED_DIGIT, (*damage, what)) for other, what in _other_digits(text)]
        for other, other_cost, other_damage in variants:
            yield other, other_cost, other_damage
            if other.isdecimal():
                # A decimal appended to a whole number would be the law's figure, not the token's.
                for cut in (cut for cut in range(1, len(other)) if other[:cut] != text):
                    lost = (*other_damage, "lost decimal separator")
                    yield f"{other[:cut]}.{other[cut:]}", other_cost + LOST_SEPARATOR, lost


def _undamaged_characters(digits: str, decimal: str | None) -> Iterator[_Spelling]:
    if _SPACED_THOUSANDS.fullmatch(digits):
        digits = re.sub(r"[ '’]", "", digits)
    if (match := _MARKED_THOUSANDS.fullmatch(digits)) and match[1] != decimal:
        yield digits.replace(match[1], ""), 0.0, ()  # "1.250" says two things, unless the separator is known
        if decimal:
            return
    if decimal and re.fullmatch(r"\d+[.,]\d+", digits) and decimal not in digits:
        yield digits, LOOKALIKE, ("wrong decimal separator",)
        yield re.split(r"[.,]", digits)[0], LOOKALIKE, ("tolerance read as a decimal",)
        return
    cores: list[_Spelling] = [(digits, 0.0, ())]
    if (core := re.sub(r"^[^\d]|[^\d]$", "", digits)) != digits:
        trimmed = {core, re.sub(r"^[^\d]", "", digits), re.sub(r"[^\d]$", "", digits)} - {digits}
        # A separator at the end more likely lost its digit; a minus or a comparison sign is no dirt at all.
        cost = CHANGED_DIGIT - 1 if digits[-1] in ".," or digits[0] in ".," else LOOKALIKE
        cores += [(text, cost, ("stray mark",)) for text in sorted(trimmed) if digits[0] not in "-−<>≤≥"]
    for core, cost, damage in cores:
        options = [_LETTERS.get(char, (".", "") if char == " " else char) for char in core]
        swapped = sum(char in _LETTERS or char == " " for char in core)
        if not swapped:
            yield core, cost, damage
        elif swapped <= 3 and any(map(str.isdecimal, core)):
            for letters in product(*options):
                yield "".join(letters), cost + LOOKALIKE * (1 + swapped) / 2, (*damage, "look-alike character")


def _other_digits(text: str) -> Iterator[tuple[str, str]]:
    count = sum(map(str.isdecimal, text))
    for index, char in enumerate(text):
        head, tail = text[:index], text[index + 1 :]
        if count > 1:
            yield head + tail, "added digit" if char.isdecimal() else "added separator"
            yield from ((head + other + tail, "look-alike digit") for other in _DIGITS.get(char, ""))
        if char == "1" and head and tail:
            yield f"{head}.{tail}", "decimal separator read as 1"
    for index in range(len(text) + 1 if count else 0):
        yield from ((f"{text[:index]}{digit}{text[index:]}", "lost digit") for digit in "0123456789")
