"""Turns the cells of one column into words."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from gearcat.ingest.meaning.sheet.rows import SheetCell
from gearcat.ingest.meaning.sheet.spelling import decimals_of, is_ambiguous, label_of
from gearcat.ingest.profile import Field
from gearcat.ingest.read.page import Word
from gearcat.schemas.cells import CONSULT, Place, Status

NO_KEY = "-"  # stands for an empty key until the table is validated


@dataclass(frozen=True, eq=False)
class SheetWord(Word):
    """Its raw text is the sheet's. It has no markup, and says what `spelled` says."""

    spelled: str = ""
    is_negative: bool = False
    tolerance: str = ""

    @property
    def text(self) -> str:
        return self.spelled

    @property
    def base(self) -> str:
        return self.spelled

    @property
    def script(self) -> str:
        return ""


Words = Mapping[tuple[str, Place], SheetWord]  # by column and place


def column_words(cells: Sequence[SheetCell], field: Field, may_be_no_key: bool) -> list[SheetWord | None]:
    """None where the vendor means a blank."""
    if field.kind == "number":
        texts = _figures(cells, field)
    else:
        labels = {cell.text for cell in cells}
        spelled = {text: label_of(text, field, labels) for text in labels}
        texts = [spelled[cell.text] for cell in cells]
    return [_word(cell, text, field, may_be_no_key) for cell, text in zip(cells, texts, strict=True)]


def _word(cell: SheetCell, text: str, field: Field, may_be_no_key: bool) -> SheetWord | None:
    raw, place = cell.entry.raw, cell.place
    if cell.entry.doubt:
        return SheetWord(raw, place, doubt=cell.entry.doubt, spelled=cell.text)
    if not field.key and (cell.text.casefold() == CONSULT or (field.consult and not raw and cell.status == CONSULT)):
        return SheetWord(raw or CONSULT, place, spelled=CONSULT)
    if not cell.is_blank or may_be_no_key:
        is_negative = bool(field.sign) and cell.text[0] in "-−"
        return SheetWord(raw, place, spelled=text, is_negative=is_negative, tolerance=cell.tolerance)
    if cell.is_dash and field.values and text in field.values:  # a dash that means "no"
        return SheetWord(raw, place, spelled=text)
    if cell.is_dash or field.key or (field.optional and cell.status != Status.SUSPECT):
        return None
    return SheetWord("", place, doubt="it is empty, and its row is marked suspect" if field.optional else "")


def _figures(cells: Sequence[SheetCell], field: Field) -> list[str]:
    texts = [_bare(cell.text, field) for cell in cells]
    has_three_decimals = any(
        re.search(r"[.,]\d\d[1-9]$", text) and not _may_be_thousands(text, cell)
        for text, cell in zip(texts, cells, strict=True)
    )
    numbers = []
    for text, cell in zip(texts, cells, strict=True):
        decimal = "." if cell.entry.is_number else cell.decimal
        # Hardly anyone writes 1.25 as "1.250", unless the whole column has three decimals.
        if not cell.entry.is_number and text.endswith("0") and decimal in text and not has_three_decimals:
            decimal = ""
        number = decimals_of(text, decimal)
        # A fourth decimal tells validation that the separator is none of thousands.
        numbers.append(f"{number}0" if number and is_ambiguous(number) else number or text)
    return numbers


def _may_be_thousands(text: str, cell: SheetCell) -> bool:
    return is_ambiguous(text) and not cell.entry.is_number and not (cell.decimal and cell.decimal in text)


def _bare(text: str, field: Field) -> str:
    """Without its unit, and without a sign that is dealt with apart."""
    text = text.removesuffix(field.unit).rstrip().removeprefix("+")
    return re.sub(r"^[-−] ?(?=\d)", "", text) if field.sign else text
