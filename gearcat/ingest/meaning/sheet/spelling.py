"""Figures and labels as people type them, in the spelling that `check` expects."""

import math
import re
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace

from gearcat.ingest.labels import label_as_printed
from gearcat.ingest.read.page import Notation, Word
from gearcat.ingest.read.sheet.cells import is_stored_number
from gearcat.ingest.read.sheet.titles import split_footnote
from gearcat.ingest.table_spec import Field
from gearcat.schemas.cells import CONSULT, Place, plain
from gearcat.schemas.numbers import Quantity, is_ambiguous, numbers_in, split_quantity
from gearcat.schemas.units import Unit, take_units, unit_for

DASH = "-"  # stands for every way of saying that there is no value
MAX_DIGITS, _MAX_DECIMALS = 9, 6  # a float carries more digits than any catalog means
_NO_LABEL = re.compile(r"[-–—−]+|n ?[/.] ?[acd]\.?|k\. ?a\.?", re.IGNORECASE)
_NO_FIGURE = re.compile(rf"{_NO_LABEL.pattern}|na|ka|none|nil|not (?:available|applicable)|entfällt|/", re.IGNORECASE)
_RATIO = re.compile(  # 5:1, 1:5, 1/5, i=5; and 05:01:00, where a spreadsheet has saved it as a time
    r"(?:i ?= ?)?(?:0?1 ?[:/] ?0?([\d.,' ]+?)|0?([\d.,' ]+?)(?: ?[:/] ?0?1)?)(?:(?<=:\d\d):00(?: AM)?)?", re.IGNORECASE
)
_NAMES_A_GEAR_UNIT = ("family", "size", "variant", "type")  # other labels are prose, which keeps brackets and stars
_NO_NAME = re.compile(r"(?:sub|grand )?total[es]?:?|sum(?:me)?:?|gesamt:?|.*[\x00-\x1f\x7f\ufffd].*", re.IGNORECASE)
_PERCENT = Unit("%", "", 0.01)


def reworded(word: Word, text: str) -> Word:
    return word if word.parts == (text, text, "") else replace(word, parts=(text, text, ""))


def is_blank(word: Word) -> bool:
    return word.text in ("", DASH)


def spell_labels(words: Collection[Word], name: str, field: Field) -> dict[Word, Word]:
    has_decimals = any(re.fullmatch(r"\d+[.,]\d", word.text) for word in words)

    has_form = field.pattern or field.values or field.kind == "band"

    def spelled(word: Word) -> Word:
        bare = split_footnote(word.base)[0]
        spellings = (word.base, bare, word.text, word.raw) if has_form else ()
        if label := next(filter(None, (label_of(text, field, has_decimals) for text in spellings)), None):
            return reworded(word, label)
        if _NO_LABEL.fullmatch(bare):
            return reworded(word, DASH)
        if name in _NAMES_A_GEAR_UNIT and _NO_NAME.fullmatch(bare):  # a row of totals, or a terminal's codes
            return replace(word, doubt="it names no gear unit")
        return reworded(word, bare if name in _NAMES_A_GEAR_UNIT else word.text)

    return {word: spelled(word) for word in words}


def label_of(text: str, field: Field, has_decimals: bool = False) -> str | None:
    """The stored word, or the label that a spreadsheet made this text of."""
    if field.values:
        word = next((word for word in field.values if word.casefold() == text.casefold().replace(" ", "_")), None)
        return text if text in field.values else word or label_as_printed(text, field)
    # "09" and "5.0" lose their zeros when they are taken for numbers.
    restored = [f"0{text}", f"00{text}", f"{text}.0"][:: -1 if has_decimals else 1] if text.isdecimal() else []
    spellings = (text, *restored, text.upper(), text.replace(",", "."))
    return next(filter(None, (label_as_printed(spelling, field) for spelling in spellings)), None)


@dataclass
class FigureColumn:
    name: str
    field: Field
    unit: Unit | None  # of figures that name none; None if the header does not say
    decimal_mark: str  # of its page; empty if that cannot be told
    report: Callable[[str, Place], None]

    def spell(self, words: Collection[Word]) -> dict[Word, Word]:
        # Hardly anyone writes 1.25 as "1.250", unless the whole column has three decimals.
        has_three_decimals = any(map(self._has_three_decimals, words))
        return {word: self._spelled(word, has_three_decimals) for word in words}

    def _has_three_decimals(self, word: Word) -> bool:
        mark, quantity = word.notation.decimal or self.decimal_mark, split_quantity(word.base)
        numbers = numbers_in(quantity.digits, mark) if quantity and not quantity.digits.endswith("0") else ()
        return len(numbers) == 1 and numbers[0].decimals == 3

    def _spelled(self, word: Word, has_three_decimals: bool) -> Word:
        text, mark = split_footnote(word.base)
        if word.doubt or not text:
            return word
        if _NO_FIGURE.fullmatch(text) or text.casefold() == CONSULT:
            return reworded(word, CONSULT if text.casefold() == CONSULT else DASH)
        if "ratio" in self.name.split("_") and not numbers_in(text) and (ratio := _RATIO.fullmatch(text)):
            text = ratio[1] or ratio[2]
        quantity = split_quantity(text)
        rest = quantity.rest if quantity else ""
        stated = self._unit_named(rest) if rest else None
        if rest and not stated and (rest[0] in ":/" or take_units(rest)[0]):
            return replace(word, doubt=f'"{text}" is no value of {self.name}')
        if not (unit := stated or self.unit):
            return replace(word, doubt="neither it nor its header names a unit")
        # Its raw text gains the unit that it lacks, so that nobody confirms it in the stored one.
        if quantity and is_stored_number(word) and text != word.raw:
            word = self._formatted(word, quantity, stated, unit)
        elif not stated and unit.scale != 1:
            word = replace(word, raw=f"{word.raw} {unit.name}")
        notation = Notation(scale=None if unit.scale == 1 else unit.scale)
        # Anything else, such as a fit after a diameter, is for `check` to judge.
        if quantity and (stated or not rest):
            text, notation = self._number(word, quantity, unit, has_three_decimals)
        return replace(word, parts=(text, text, f"{mark} {word.script}".strip()), notation=notation)

    def _unit_named(self, text: str) -> Unit | None:
        return unit_for(text, self.field.unit) or (_PERCENT if text == "%" and not self.field.unit else None)

    def _formatted(self, word: Word, quantity: Quantity, stated: Unit | None, unit: Unit) -> Word:
        """A number whose format adds a unit or moves the point, as from 31500 to 31.5 kNm."""
        stored = abs(float(word.raw))
        shown = next((number.value for number in numbers_in(quantity.digits, ".")), stored)
        if stated and self.unit and self.field.unit not in ("", "%") and stated.scale != self.unit.scale:
            doubt = f"its format says {stated.name}, and its header {self.unit.name}"
            self.report(f"{self.name}: {doubt}", word.place)
            if not math.isclose(shown * stated.scale, stored * self.unit.scale):
                return replace(word, raw=word.text, doubt=doubt)
        if math.isclose(shown * unit.scale, stored) and not unit.zero:
            return word
        if not stated and unit.scale == 1 and self.field.unit:
            return replace(word, doubt=f'its format shows it as "{word.text}"')
        return replace(word, raw=word.text if stated else f"{word.text} {unit.name}".strip())

    def _number(self, word: Word, quantity: Quantity, unit: Unit, has_three_decimals: bool) -> tuple[str, Notation]:
        """With a decimal point and nothing else; as it is typed if it could be two numbers."""
        digits, is_negative, scale = quantity.digits, quantity.is_negative, None if unit.scale == 1 else unit.scale
        mark = word.notation.decimal or self.decimal_mark
        is_unlikely = digits.endswith("0") and mark in digits and not (has_three_decimals or is_stored_number(word))
        numbers = numbers_in(digits, "" if is_unlikely else mark)
        if len(numbers) != 1:
            return "-" * is_negative + digits, Notation(scale=scale)
        value = -numbers[0].value if is_negative else numbers[0].value
        if unit.zero:  # no scale converts it
            value, scale = (value - unit.zero) * unit.scale, None
        decimals = max(0, min(_MAX_DECIMALS, MAX_DIGITS - len(f"{abs(value):.0f}")))
        text = plain(round(value, decimals))
        return text, Notation("." if is_ambiguous(text.lstrip("-")) else "", scale)
