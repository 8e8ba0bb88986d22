"""What a word says as printed, and what it may have said before OCR damaged it."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from gearcat.ingest.profile import Field
from gearcat.ingest.read.page import Word
from gearcat.schemas.bands import RANGE_SIGN
from gearcat.schemas.standards import is_preferred_number

# How unlikely each kind of damage is. Only the order and rough size of these costs matter.
LOOKALIKE = 1.0
LOST_SEPARATOR = 2.0
CHANGED_DIGIT = 5.0
ANY_DECIMALS = range(7)
MARK_AS_DIGIT = "mark read as a digit"
_CUT = "⋯"  # stands where a fused neighbour was
_MARK_LOOKALIKES = "AΔ△"

_LETTERS = {
    "O": "0", "o": "0", "D": "0", "Q": "09", "l": "1", "I": "1", "i": "1", "|": "1", "!": "1", "]": "1", '"': "1",
    "Z": "2", "z": "2", "A": "4", "S": "5", "s": "5", "%": "56", "&": "58", "G": "6", "b": "6", "T": "7", "/": "7",
    "B": "83", "g": "9", "q": "9", ":": ".", ";": ".", "'": ".", "’": ".", "·": ".",
}  # fmt: skip
_DIGITS = {"0": "869", "1": "7", "3": "8", "5": "6", "6": "580", "7": "1", "8": "360", "9": "0"}
_SAME_DIGITS = {
    "lost decimal separator",
    "wrong decimal separator",
    "stray mark",
    "look-alike character",
    "fused with its neighbour",
    "decimal separator read as 1",
    "tolerance read as digits",
    "Ø read as a digit",
    MARK_AS_DIGIT,
}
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
    damage: str = ""  # empty if this is what the word says
    is_odd: bool = False  # it has more digits than its column prints
    is_guess: bool = False  # it has other digits than the word: only an equation or a copy can support that


@dataclass(frozen=True, slots=True)
class Figure:
    """A word without what surrounds its digits."""

    digits: str
    tolerance: str = ""
    mark: str = ""


def figure_of(word: Word, field: Field) -> Figure:
    text, script = word.base, word.script
    if word.doubt or word.fused:
        return Figure("" if word.doubt else f"{text}{_CUT}" if word.fused == "head" else f"{_CUT}{text}")
    if field.take and (match := field.take.search(text)):
        text = match[1]
    if field.mark and len(text) > 2:
        text = re.sub(f"[{_MARK_LOOKALIKES}]$", field.mark, text)
    tolerance = script if field.unit == "mm" and _TOLERANCE.fullmatch(script) else ""
    mark = "" if tolerance else script
    if match := _TRAILING_MARK.search(text):
        text, mark = text[: match.start()], f"{match[1].strip()} {mark}".strip()
    if field.unit == "mm":
        text = text.lstrip("Ø□ ")
        if match := _TRAILING_FIT.search(text):
            text, tolerance = text[: match.start()], match[1]
    if field.end and len(ends := re.split(RANGE_SIGN, text)) == 2:
        text = ends[field.end == "high"]
    return Figure(text.strip(), tolerance.replace("−", "-"), mark)


def readings(
    digits: str, field: Field, guesses: bool = False, decimals: range = ANY_DECIMALS, *, damaged: bool = True
) -> list[Reading]:
    """Each value that the digits can stand for, by its least unlikely damage, cheapest first. Ranges are not applied.

    `decimals` limits the readings that assume damage to the form that their column has.

    >>> [(r.value, r.damage) for r in readings("2325", Field())][:2]
    [(2325.0, ''), (2.325, 'lost decimal separator')]
    """
    style = _Style(
        field.decimal, 3 if field.series else field.digits, field.series, field.fit, field.diameter, bool(field.mark)
    )
    if field.decimals is not None or field.fit:
        decimals = range(field.decimals or 0, (field.decimals or 0) + 1)
    return [
        replace(found, value=round(found.value * field.scale, 9), half=0.0 if field.exact else found.half * field.scale)
        for found in _readings(digits, style, guesses, decimals)
        if damaged or not found.damage
    ]


class _Style(NamedTuple):
    """The part of a field that bears on readings; hashable, for the cache."""

    decimal: str | None
    digits: int | None
    series: str | None
    fit: bool
    diameter: bool
    marked: bool


@lru_cache(maxsize=8192)
def _readings(digits: str, style: _Style, guesses: bool, allowed: range) -> tuple[Reading, ...]:
    best: dict[tuple[float, int], Reading] = {}
    for text, cost, damage in sorted(_spellings(digits, style, guesses), key=lambda spelling: spelling[1]):
        if not (match := _NUMBER.fullmatch(text)):
            continue
        decimals, value = len(match[2] or ""), float(text.replace(",", "."))
        half, is_odd = 0.5 * 10**-decimals, style.fit and decimals > 0
        if style.digits and value:
            # With a fixed number of significant digits, "1480" is rounded to 10 and "79" to 0.1.
            step = 10.0 ** (math.floor(math.log10(value)) + 1 - style.digits)
            is_odd = 2 * half < 0.99 * step if decimals else abs(value / step - round(value / step)) > 1e-6
            half = half if is_odd else step / 2
        in_form = decimals in allowed and not is_odd and (not style.series or is_preferred_number(value))
        if in_form or not damage:
            found = Reading(value, half, decimals, cost, ", ".join(damage), is_odd, not _SAME_DIGITS.issuperset(damage))
            best.setdefault((value, decimals), found)
    return tuple(best.values())


_Spelling = tuple[str, float, tuple[str, ...]]


def _spellings(digits: str, style: _Style, guesses: bool) -> Iterator[_Spelling]:
    if len(digits) > _MAX_CHARS or "\n" in digits:
        return
    for piece, piece_cost, piece_damage in _without_attachments(digits, style):
        for text, cost, damage in _undamaged_characters(piece, style.decimal):
            for other, more, what in _with_other_digits(text, guesses):
                yield other, piece_cost + cost + more, (*piece_damage, *damage, *what)


def _without_attachments(digits: str, style: _Style) -> Iterator[_Spelling]:
    """The digits without what OCR glued to them: a neighbour, a tolerance, a diameter sign or a mark."""
    if _CUT in digits:
        whole = digits.strip(_CUT)
        for cut in range(1, len(whole)):
            yield whole[:cut] if digits.endswith(_CUT) else whole[cut:], LOOKALIKE, ("fused with its neighbour",)
        return
    yield digits, 0.0, ()
    glued = (LOOKALIKE + LOST_SEPARATOR) / 2
    if style.fit:
        yield from ((digits[:-n], glued, ("tolerance read as digits",)) for n in (1, 2) if len(digits) > n + 1)
    if style.diameter and len(digits) > 2 and digits[0] in "012":
        yield digits[1:], glued, ("Ø read as a digit",)
    if style.marked and len(digits) > 3 and digits[-1] == "4":
        yield digits[:-1], LOST_SEPARATOR, (MARK_AS_DIGIT,)


def _with_other_digits(text: str, guesses: bool) -> Iterator[_Spelling]:
    variants: list[_Spelling] = [(text, 0.0, ())]
    if guesses:
        variants += [(other, CHANGED_DIGIT, (what,)) for other, what in _other_digits(text)]
    for other, cost, damage in variants:
        yield other, cost, damage
        if other.isdecimal():
            # A decimal appended to a whole number would be the law's figure, not the word's.
            for cut in (cut for cut in range(1, len(other)) if other[:cut] != text):
                yield f"{other[:cut]}.{other[cut:]}", cost + LOST_SEPARATOR, (*damage, "lost decimal separator")
    for index in (index for index in range(1, len(text) - 1) if text[index] == "1"):
        yield (
            f"{text[:index]}.{text[index + 1 :]}",
            (CHANGED_DIGIT + LOST_SEPARATOR) / 2,
            ("decimal separator read as 1",),
        )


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
        elif swapped <= (3 if any(map(str.isdecimal, core)) else 2):
            for letters in product(*options):
                yield "".join(letters), cost + LOOKALIKE * (1 + swapped) / 2, (*damage, "look-alike character")


def _other_digits(text: str) -> Iterator[tuple[str, str]]:
    count = sum(map(str.isdecimal, text))
    for index, char in enumerate(text):
        head, tail = text[:index], text[index + 1 :]
        if count > 1:
            yield head + tail, "added digit" if char.isdecimal() else "added separator"
        yield from ((head + other + tail, "look-alike digit") for other in _DIGITS.get(char, ""))
    for index in range(len(text) + 1 if count else 0):
        yield from ((f"{text[:index]}{digit}{text[index:]}", "lost digit") for digit in "0123456789")
