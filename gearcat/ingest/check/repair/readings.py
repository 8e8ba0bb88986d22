"""What a word says as printed, and what it may have said before OCR damaged it."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from gearcat.ingest.read.page import DOUBT, Origin, Word
from gearcat.ingest.table_spec import Field
from gearcat.schemas.bands import RANGE_SIGN
from gearcat.schemas.numbers import Number, numbers_in
from gearcat.schemas.rounding import decimals_at, half_unit
from gearcat.schemas.standards import is_preferred_number

# How unlikely each kind of damage is. Only the order and rough size of these costs matter.
LOOKALIKE = 1.0
LOST_SEPARATOR = 2.0
CHANGED_DIGIT = 5.0
_UNLIKE_DIGIT = 0.5  # on top of that; too little to rule it out against a look-alike
ANY_DECIMALS = range(7)
_CUT = "⋯"  # stands where a fused neighbour was
_MARK_LOOKALIKES = "AΔ△"

_LETTERS = {
    "O": "0", "o": "0", "D": "0", "Q": "09", "l": "1", "I": "1", "i": "1", "|": "1", "!": "1", "]": "1", '"': "1",
    "Z": "2", "z": "2", "A": "4", "S": "5", "s": "5", "%": "56", "&": "58", "G": "6", "b": "6", "T": "7", "/": "7",
    "B": "83", "g": "9", "q": "9", ":": ".", ";": ".", "'": ".", "’": ".", "·": ".",
}  # fmt: skip
_LOOKALIKE_DIGITS = {"0": "869", "1": "7", "3": "8", "5": "6", "6": "580", "7": "1", "8": "360", "9": "0"}
_MAX_CHARS = 12
_FIT = r"(?:js|JS|[e-hjkmnpE-HJKMNP])(?:[4-9]|1[0-3])"
_TOLERANCE = re.compile(rf"{_FIT}|[-−+±] ?\d[\d.,]*(?:[ /]*[-−+]? ?\d[\d.,]*)?")
_TRAILING_FIT = re.compile(rf"(?<=\d) ?({_FIT})$")
_LEADING_MARK = re.compile(r"([*※]) ?(?=\d)")
_TRAILING_MARK = re.compile(r"(?<=\d)\s*((?:\)?\*+\)?|[†‡▲△]|\[\d\]|\(\d\)| \d\))+)$")


class Damage(StrEnum):
    """What a reading assumes has happened to a figure, in the words of a repair's evidence."""

    STRAY_MARK = "stray mark"
    UNSURE = "read with little confidence"
    WRONG_SEPARATOR = "wrong decimal separator"
    FUSED = "fused with its neighbour"
    TOLERANCE_AS_DIGITS = "tolerance read as digits"
    DIAMETER_AS_DIGIT = "Ø read as a digit"
    MARK_AS_DIGIT = "mark read as a digit"
    LOST_SEPARATOR = "lost decimal separator"
    SEPARATOR_AS_ONE = "decimal separator read as 1"
    LOOKALIKE_CHARACTER = "look-alike character"
    TOLERANCE_AS_DECIMAL = "tolerance read as a decimal"
    ADDED_SEPARATOR = "added separator"
    ADDED_DIGIT = "added digit"
    LOST_DIGIT = "lost digit"
    LOOKALIKE_DIGIT = "look-alike digit"
    OTHER_DIGIT = "misread digit"
    COPY_DIFFERS = "a copy differs"
    STAND_IN = "stand-in"  # no reading at all, but what the equations predict; never stored


# What can stand around a number whose characters are all the author's.
_OF_FORM = frozenset({Damage.STRAY_MARK, Damage.WRONG_SEPARATOR})
_POSSIBLE = {
    Origin.OCR: frozenset(Damage),
    Origin.PRINT: _OF_FORM | {Damage.FUSED, Damage.TOLERANCE_AS_DIGITS},
    Origin.TYPED: _OF_FORM | {Damage.LOST_SEPARATOR},
}
_OTHER_DIGITS = frozenset(
    {
        Damage.UNSURE,
        Damage.TOLERANCE_AS_DECIMAL,
        Damage.ADDED_SEPARATOR,
        Damage.ADDED_DIGIT,
        Damage.LOST_DIGIT,
        Damage.LOOKALIKE_DIGIT,
        Damage.OTHER_DIGIT,
    }
)


class Reading(NamedTuple):
    value: float  # in the stored unit
    half: float  # half a unit of the last printed digit
    decimals: int
    cost: float = 0.0
    damage: tuple[Damage, ...] = ()  # empty if this is what the word says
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
    if match := _LEADING_MARK.match(text):
        text, script = text[match.end() :], script or match[1]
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
    digits: str, field: Field, guesses: bool = False, decimals: range = ANY_DECIMALS, origin: Origin = Origin.OCR
) -> tuple[Reading, ...]:
    """Each value that the digits can stand for, by its least unlikely damage, cheapest first. Ranges are not applied.

    `decimals` limits the readings that assume damage to the form that their column has.

    >>> [(r.value, *map(str, r.damage)) for r in readings("2325", Field())][:2]
    [(2325.0,), (2.325, 'lost decimal separator')]
    >>> [r.value for r in readings("2325", Field(), origin=Origin.PRINT)]
    [2325.0]
    """
    if _is_negative(digits, field):
        return plain_readings(digits, field, origin)
    if field.decimals is not None or field.fit:
        decimals = range(field.decimals or 0, (field.decimals or 0) + 1)
    return _readings(digits, _style(field, origin), guesses and origin is Origin.OCR, decimals)


def plain_readings(digits: str, field: Field, origin: Origin = Origin.OCR) -> tuple[Reading, ...]:
    """What the digits say if nothing damaged them: no number, one, or two as in "1.250"."""
    if _is_negative(digits, field):
        return tuple(it._replace(value=-it.value) for it in _plain_readings(digits[1:], _style(field, origin)))
    return _plain_readings(digits, _style(field, origin))


def _is_negative(digits: str, field: Field) -> bool:
    """Elsewhere a dash before a figure is damage."""
    return field.range[0] < 0 and digits.startswith(("-", "−", "–", "－"))


class _Style(NamedTuple):
    """What bears on a column's readings; hashable, for the cache."""

    origin: Origin
    decimal: str | None
    digits: int | None
    series: str | None
    fit: bool
    diameter: bool
    mark: str | None
    scale: float
    exact: bool
    is_length: bool


def _style(field: Field, origin: Origin) -> _Style:
    digits = 3 if field.series else field.digits
    form = field.series, field.fit, field.diameter, field.mark
    return _Style(origin, field.decimal, digits, *form, field.scale, field.exact, field.unit == "mm")


@lru_cache(maxsize=2**14)
def _plain_readings(digits: str, style: _Style) -> tuple[Reading, ...]:
    numbers = numbers_in(digits, style.decimal or "")
    if style.origin is not Origin.TYPED:
        numbers = tuple(number for number in numbers if _is_printable(digits) and not _has_wrong_mark(number, style))
    return tuple(_reading(number, style, 0.0, ()) for number in numbers)


@lru_cache(maxsize=2**14)
def _readings(digits: str, style: _Style, guesses: bool, allowed: range) -> tuple[Reading, ...]:
    best = {(reading.value, reading.decimals): reading for reading in _plain_readings(digits, style)}
    possible = _POSSIBLE[style.origin]
    if style.origin is Origin.PRINT and style.is_length:  # "367.1" among decimal commas may stand for 367 with -1
        possible |= {Damage.TOLERANCE_AS_DECIMAL}
    for text, cost, damage in sorted(_spellings(digits, style, guesses), key=lambda spelling: spelling[1]):
        if not damage or not possible.issuperset(damage) or not _is_printable(text):
            continue
        if (len(text) - text.rfind(".") - 1 if "." in text else 0) not in allowed and "," not in text:
            continue  # most spellings end here, unparsed
        for number in numbers_in(text.replace(",", "."), "."):
            if number.decimals in allowed and (not style.series or is_preferred_number(number.value)):
                reading = _reading(number, style, cost, damage)
                if not reading.is_odd:
                    best.setdefault((reading.value, reading.decimals), reading)
    return tuple(best.values())


def _is_printable(text: str) -> bool:
    """No catalog prints "088", ".5" or "1e3": in a sheet they are numbers, on a page they are damage."""
    return text[:1].isdecimal() and not (text[0] == "0" and text[1:2].isdecimal()) and "e" not in text.lower()


def _has_wrong_mark(number: Number, style: _Style) -> bool:
    return bool(style.decimal and number.decimals) and number.decimal_mark != style.decimal


def _reading(number: Number, style: _Style, cost: float, damage: tuple[Damage, ...]) -> Reading:
    value, decimals, _ = number
    half, is_odd = half_unit(decimals), style.fit and decimals > 0
    if style.digits and 0 < value < math.inf:
        # With a fixed number of significant digits, "1480" is rounded to 10 and "79" to 0.1.
        step = 2 * half_unit(decimals_at(value, style.digits))
        is_odd = 2 * half < 0.99 * step if decimals else abs(value / step - round(value / step)) > 1e-6
        half = half if is_odd else step / 2
    half = 0.0 if style.exact else half * style.scale
    is_guess = not _OTHER_DIGITS.isdisjoint(damage)
    return Reading(round(value * style.scale, 9), half, decimals, cost, damage, is_odd, is_guess)


_Spelling = tuple[str, float, tuple[Damage, ...]]


def _spellings(digits: str, style: _Style, guesses: bool) -> Iterator[_Spelling]:
    if len(digits) > _MAX_CHARS or "\n" in digits:
        return
    for number in numbers_in(digits.removesuffix(DOUBT), style.decimal or "") if digits.endswith(DOUBT) else ():
        yield f"{number.value:.{number.decimals}f}", LOST_SEPARATOR, (Damage.UNSURE,)
    for piece, piece_cost, piece_damage in _without_attachments(digits, style):
        for text, cost, damage in _undamaged_characters(piece, style):
            for other, more, what in _with_other_digits(text, guesses):
                yield other, piece_cost + cost + more, (*piece_damage, *damage, *what)


def _without_attachments(digits: str, style: _Style) -> Iterator[_Spelling]:
    """The digits without what OCR glued to them: a neighbour, a tolerance, a diameter sign or a mark."""
    if _CUT in digits:
        whole = digits.strip(_CUT)
        for cut in range(1, len(whole)):
            yield whole[:cut] if digits.endswith(_CUT) else whole[cut:], LOOKALIKE, (Damage.FUSED,)
        return
    yield digits, 0.0, ()
    glued = (LOOKALIKE + LOST_SEPARATOR) / 2
    if style.fit:
        yield from ((digits[:-n], glued, (Damage.TOLERANCE_AS_DIGITS,)) for n in (1, 2) if len(digits) > n + 1)
    if style.diameter and len(digits) > 2 and digits[0] in "012":
        yield digits[1:], glued, (Damage.DIAMETER_AS_DIGIT,)
    if style.mark and len(digits) > 3 and digits[-1] == "4":
        yield digits[:-1], LOST_SEPARATOR, (Damage.MARK_AS_DIGIT,)


def _with_other_digits(text: str, guesses: bool) -> Iterator[_Spelling]:
    variants: list[_Spelling] = [(text, 0.0, ())]
    if guesses:
        variants += [
            (other, CHANGED_DIGIT + _UNLIKE_DIGIT * (what is Damage.OTHER_DIGIT), (what,))
            for other, what in _other_digits(text)
        ]
    for other, cost, damage in variants:
        yield other, cost, damage
        if other.isdecimal():
            # A decimal appended to a whole number would be the law's figure, not the word's.
            for cut in (cut for cut in range(1, len(other)) if other[:cut] != text):
                yield f"{other[:cut]}.{other[cut:]}", cost + LOST_SEPARATOR, (*damage, Damage.LOST_SEPARATOR)
    for index in (index for index in range(1, len(text) - 1) if text[index] == "1"):
        yield (
            f"{text[:index]}.{text[index + 1 :]}",
            (CHANGED_DIGIT + LOST_SEPARATOR) / 2,
            (Damage.SEPARATOR_AS_ONE,),
        )


def _undamaged_characters(digits: str, style: _Style) -> Iterator[_Spelling]:
    if numbers := numbers_in(digits, style.decimal or "") if _is_printable(digits) else ():
        for number in numbers:
            text = f"{number.value:.{number.decimals}f}"
            if _has_wrong_mark(number, style):
                yield text, LOOKALIKE, (Damage.WRONG_SEPARATOR,)
                yield text.partition(".")[0], LOOKALIKE, (Damage.TOLERANCE_AS_DECIMAL,)
            else:
                yield text, 0.0, ()
        return
    cores: list[_Spelling] = [(digits, 0.0, ())]
    if (core := re.sub(r"^[^\d]|[^\d]$", "", digits)) != digits:
        trimmed = {core, re.sub(r"^[^\d]", "", digits), re.sub(r"[^\d]$", "", digits)} - {digits}
        # A separator at the end more likely lost its digit; a minus or a comparison sign is no dirt at all.
        is_cut_short = digits[-1] in ".," or digits[0] in ".,"
        cost = CHANGED_DIGIT - 1 if is_cut_short else LOOKALIKE
        # In print, no reading with the digit that it lacks would compete.
        if digits[0] not in "-−<>≤≥" and not (is_cut_short and style.origin is Origin.PRINT):
            cores += [(text, cost, (Damage.STRAY_MARK,)) for text in sorted(trimmed)]
    for core, cost, damage in cores:
        options = [_LETTERS.get(char, (".", "") if char == " " else char) for char in core]
        swapped = sum(char in _LETTERS or char == " " for char in core)
        if not swapped:
            yield core, cost, damage
        elif swapped <= (3 if any(map(str.isdecimal, core)) else 2):
            for letters in product(*options):
                yield "".join(letters), cost + LOOKALIKE * (1 + swapped) / 2, (*damage, Damage.LOOKALIKE_CHARACTER)


def _other_digits(text: str) -> Iterator[tuple[str, Damage]]:
    count = sum(map(str.isdecimal, text))
    for index, char in enumerate(text):
        head, tail = text[:index], text[index + 1 :]
        if count > 1:
            yield head + tail, Damage.ADDED_DIGIT if char.isdecimal() else Damage.ADDED_SEPARATOR
        yield from ((head + other + tail, Damage.LOOKALIKE_DIGIT) for other in _LOOKALIKE_DIGITS.get(char, ""))
        if char.isdecimal() and count > 1:  # of a single digit, nothing would be left
            yield from ((head + other + tail, Damage.OTHER_DIGIT) for other in "0123456789" if other != char)
    for index in range(len(text) + 1 if count else 0):
        yield from ((f"{text[:index]}{digit}{text[index:]}", Damage.LOST_DIGIT) for digit in "0123456789")
