"""Figures and labels as people type them, in the spelling that `check` expects."""

import math
import re
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, replace

from gearcat.ingest.labels import label_as_printed
from gearcat.ingest.profile import Field
from gearcat.ingest.read.page import Notation, Word
from gearcat.ingest.read.sheet.cells import is_stored_number
from gearcat.ingest.read.sheet.titles import split_footnote
from gearcat.schemas.cells import CONSULT, Place, plain
from gearcat.schemas.numbers import is_ambiguous, numbers_in, split_quantity
from gearcat.schemas.units import PLAIN, Unit, take_units, unit_for

DASH = "-"  # stands for every way of saying that there is no value
MAX_DIGITS, _MAX_DECIMALS = 9, 6  # a float carries more digits than any catalog means
_NO_LABEL = re.compile(r"[-–—−]+|n ?[/.] ?[acd]\.?|k\. ?a\.?", re.IGNORECASE)
_NO_FIGURE = re.compile(rf"{_NO_LABEL.pattern}|na|ka|none|nil|not (?:available|applicable)|entfällt|/", re.IGNORECASE)
_RATIO = re.compile(r"(?:i ?= ?)?(?:0?1 ?[:/] ?0?([\d.,' ]+?)|0?([\d.,' ]+?)(?: ?[:/] ?0?1)?)(?::00(?: AM)?)?", re.I)
_NAMES_A_UNIT = ("family", "size", "variant", "type")  # other labels are prose, which keeps its brackets and stars
_PERCENT = Unit("%", "", 0.01)


def reworded(word: Word, text: str, script: str = "", **changes: object) -> Word:
    return replace(word, parts=(text, text, script), **changes)  # type: ignore[arg-type]


def is_blank(word: Word) -> bool:
    return word.text in ("", DASH)


def spell_labels(words: Collection[Word], name: str, field: Field) -> dict[Word, Word]:
    has_decimals = any(re.fullmatch(r"\d+[.,]\d", word.text) for word in words)

    def spelled(word: Word) -> str:
        bare = split_footnote(word.base)[0]
        has_form = field.pattern or field.values or field.kind == "band"
        if not has_form:
            return DASH if _NO_LABEL.fullmatch(bare) else bare if name in _NAMES_A_UNIT else word.text
        labels = (label_of(text, field, has_decimals) for text in (word.base, bare, word.text, word.raw))
        return next(filter(None, labels), DASH if _NO_LABEL.fullmatch(bare) else word.text)

    return {word: reworded(word, spelled(word)) for word in words}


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
        script = f"{mark} {word.script}".strip()
        if word.doubt or not text:
            return word
        if _NO_FIGURE.fullmatch(text) or text.casefold() == CONSULT:
            return reworded(word, CONSULT if text.casefold() == CONSULT else DASH)
        if "ratio" in self.name.split("_") and (ratio := _RATIO.fullmatch(text)) and not numbers_in(text):
            text = ratio[1] or ratio[2]
        quantity = split_quantity(text)
        stated = quantity and quantity.rest and self._unit_named(quantity.rest)
        if quantity and quantity.rest and not stated and (quantity.rest[0] in ":/" or take_units(quantity.rest)[0]):
            return replace(word, doubt=f'"{text}" is no value of {self.name}')
        word, unit = self._with_unit(word, text, stated or None)
        decimal_mark = word.notation.decimal or self.decimal_mark
        if not quantity or (quantity.rest and not stated):  # such as a fit after a diameter, which `check` knows
            return reworded(word, text, script, notation=Notation(scale=unit.scale if unit.scale != 1 else None))
        if text.endswith("0") and decimal_mark in text and not (has_three_decimals or is_stored_number(word)):
            decimal_mark = ""
        digits, is_negative, numbers = quantity.digits, quantity.is_negative, numbers_in(quantity.digits, decimal_mark)
        if len(numbers) == 1 and unit.zero:  # no scale converts it
            value = ((-1 if is_negative else 1) * numbers[0].value - unit.zero) * unit.scale
            digits, is_negative, unit = _digits(abs(value)), value < 0, PLAIN
        elif len(numbers) == 1:
            digits = _digits(numbers[0].value)
        notation = Notation("." * (len(numbers) == 1 and is_ambiguous(digits)), unit.scale if unit.scale != 1 else None)
        return reworded(word, "-" * is_negative + digits, script, notation=notation)

    def _unit_named(self, text: str) -> Unit | None:
        return unit_for(text, self.field.unit) or (_PERCENT if text == "%" and not self.field.unit else None)

    def _with_unit(self, word: Word, text: str, stated: Unit | None) -> tuple[Word, Unit]:
        """The cell's unit, or else the header's. The raw text gains it, so that nobody confirms it as another."""
        unit = stated or self.unit
        if unit is None:
            return replace(word, doubt="neither it nor its header names a unit"), PLAIN
        if not is_stored_number(word) or text == word.raw:
            is_converted = not stated and unit.scale != 1
            return (replace(word, raw=f"{word.raw} {unit.name}") if is_converted else word), unit
        # The format adds something. It may also move the point, as from 31500 to 31.5 kNm.
        quantity, stored = split_quantity(text), abs(float(word.raw))
        shown = next((number.value for number in numbers_in(quantity.digits, ".")), stored) if quantity else stored
        if stated and self.unit and self.field.unit not in ("", "%") and stated.scale != self.unit.scale:
            doubt = f"its format says {stated.name}, and its header {self.unit.name}"
            self.report(f"{self.name}: {doubt}", word.place)
            if not math.isclose(shown * stated.scale, stored * self.unit.scale):
                return replace(word, raw=word.text, doubt=doubt), unit
        if not stated and unit.scale == 1 and self.field.unit and not math.isclose(shown, stored):
            return replace(word, doubt=f'its format shows it as "{text}"'), unit
        if math.isclose(shown * unit.scale, stored) and not unit.zero:
            return word, unit
        return replace(word, raw=word.text if stated else f"{word.text} {unit.name}".strip()), unit


def figure_texts(words: Iterable[Word]) -> Iterable[str]:
    """Those that can show the page's decimal mark."""
    return (word.base for word in words if not is_stored_number(word) and not word.doubt)


def _digits(value: float) -> str:
    whole_digits = len(f"{value:.0f}")
    return plain(round(value, max(0, min(_MAX_DECIMALS, MAX_DIGITS - whole_digits))))
