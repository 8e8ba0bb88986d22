"""A sheet of enquiries as duties. See docs/batches.md."""

import json
import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from gearcat.ingest.meaning.sheet.headers import HEADER_REACH
from gearcat.ingest.meaning.sheet.spelling import decimal_mark, is_ambiguous, tidy
from gearcat.ingest.read.sheet.opening import is_sheet, open_sheet
from gearcat.ingest.read.sheet.pages import Entry, Page, PageRow
from gearcat.intake.enquiry_columns import (
    NUMBERS,
    SWITCHES,
    TEXTS,
    Column,
    column_of,
    folded,
    known_titles,
    nearest_field,
)
from gearcat.schemas.duty import Duty
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.labels import CHOICES
from gearcat.schemas.units import US_UNITS

_QUANTITY = re.compile(r"([-+−]?)([.,]?\d(?:[\d.,'’]| (?=\d{3}))*(?:[eE][-+]?\d+)?) ?(.*)")
_YES_OR_NO = {
    **dict.fromkeys(("yes", "y", "x", "1", "true", "ja", "j", "wahr", "oui", "vrai", "si", "sì", "vero"), True),
    **dict.fromkeys(("no", "n", "0", "false", "nein", "falsch", "non", "faux", "falso"), False),
}
_CHOICES = {folded(label): word for word, label in CHOICES.items() if isinstance(word, str)}
_NAMED_AS_ENQUIRIES = re.compile("[ei]nquir|anfrage|demande|richiest", re.IGNORECASE)
_NEEDED = (("output_speed_rpm", "cycle"), ("output_power_kw", "output_torque_nm", "cycle"))


@dataclass(frozen=True)
class Enquiry:
    row: int
    reference: str = ""
    customer: str = ""
    catalog: str = ""
    designation: str = ""
    duty: Duty | None = None
    problem: str = ""  # why the row cannot be used


@dataclass(frozen=True)
class _Table:
    page: Page
    header: PageRow
    columns: dict[int, Column]
    rows: list[PageRow]

    @property
    def fields(self) -> list[str]:
        return [column.field for column in self.columns.values()]


def holds_enquiries(path: Path) -> bool:
    return is_sheet(path, known_titles)


def read_enquiries(path: Path, warn: Callable[[str], None]) -> list[Enquiry]:
    """What is wrong with a row is that enquiry's problem; what is wrong with the header is raised."""
    table = _the_table(open_sheet(path, known_titles).pages, path, warn)
    _check_columns(table, path, warn)
    decimal = _decimal_mark(table, warn)
    usual_width = Counter(len(row.entries) for row in (table.header, *table.rows)).most_common(1)[0][0]
    stated = (row for row in table.rows if any(row.at(index).raw for index in table.columns))
    return [_enquiry(row, table, decimal, usual_width) for row in stated]


def _decimal_mark(table: _Table, warn: Callable[[str], None]) -> str:
    """Stricter than for ratings, since no law would catch 1.500 Nm taken for 1.5: a delimiter alone settles nothing."""
    cells = (row.at(index) for row in table.rows for index, own in table.columns.items() if own.field in NUMBERS)
    figures = [replace(cell, raw=parts[2]) for cell in cells if (parts := _QUANTITY.fullmatch(_text(cell)))]
    decimal = decimal_mark(figures, "")
    if (decimal, table.page.delimiter) == (".", ";"):  # semicolons speak for decimal commas
        return ""
    fractions = (own.raw for own in figures if not own.is_number and is_ambiguous(own.raw) and decimal in own.raw)
    if decimal and (first := next(fractions, None)):
        warn(f"numbers such as {first} are taken as fractions, not as thousands, as the sheet's other figures suggest")
    return decimal


def _the_table(pages: Sequence[Page], path: Path, warn: Callable[[str], None]) -> _Table:
    def merit(table: _Table) -> tuple[bool, int, bool]:
        return bool(table.rows), sum(bool(set(own) & set(table.fields)) for own in _NEEDED), not table.page.is_hidden

    if not (tables := [table for page in pages if (table := _table_of(page))]):
        remedy = "Head its columns with the duty's fields, such as reference, output_speed_rpm and output_power_kw."
        raise BadInputError(f"{path} has no header of enquiries", remedy)
    best = max(map(merit, tables))
    if not best[0]:
        raise BadInputError(f"{path} has no enquiry below its header", "Give each enquiry a row.")
    alike = [table for table in tables if merit(table) == best]
    named = [table for table in alike if _NAMED_AS_ENQUIRIES.search(table.page.title)] or alike
    if len(named) > 1:
        titles = ", ".join(f"'{table.page.title}'" for table in named)
        raise BadInputError(f"{path} has enquiries on several worksheets: {titles}", "Hide or delete all but one.")
    for other in tables:
        if other is not named[0] and other.rows and merit(other)[1] and not other.page.is_hidden:
            warn(f"worksheet '{other.page.title}' is not read; the enquiries are those of '{named[0].page.title}'")
    return named[0]


def _table_of(page: Page) -> _Table | None:
    counts = [known_titles([entry.raw for entry in row.entries]) for row in page.rows[:HEADER_REACH]]
    if max(counts, default=0) < 2:
        return None
    header, *below = page.rows[counts.index(max(counts)) :]
    # Printed lists repeat the header, and rule it off with dashes.
    rows = [row for row in below if row.entries != header.entries and any(own.raw.strip("-–=") for own in row.entries)]
    if rows and _holds_units(rows[0], header):
        units = [rows[0].at(index).raw.strip("[]()") for index in range(len(header.entries))]
        titles = (f"{own.raw} [{unit}]" if unit else own.raw for own, unit in zip(header.entries, units, strict=True))
        header, rows = replace(header, entries=list(map(Entry, titles))), rows[1:]
    columns = {index: column for index, title in enumerate(header.entries) if (column := column_of(title.raw))}
    return _Table(page, header, columns, rows)


def _holds_units(row: PageRow, header: PageRow) -> bool:
    under = [
        (title.raw, text)
        for index, title in enumerate(header.entries)
        if (column := column_of(title.raw)) and column.field in NUMBERS and (text := row.at(index).raw.strip("[]()"))
    ]
    has_figure = any(re.fullmatch(r"[-+−]?[\d.,]+(?!/).*", text) for _, text in under)
    return not has_figure and any(folded(text) and column_of(f"{title} [{text}]") for title, text in under)


def _check_columns(table: _Table, path: Path, warn: Callable[[str], None]) -> None:
    filled = sorted({index for row in table.rows for index, entry in enumerate(row.entries) if entry.raw})
    fields = [table.columns[index].field for index in filled if index in table.columns]
    if twice := next((field for field in fields if fields.count(field) > 1), None):
        raise BadInputError(f"{path} has two columns for {twice}", "Delete one, or put # before its title.")
    notes = []
    for index in filled:
        title = tidy(table.header.at(index).raw)[:80]
        if column := table.columns.get(index):
            unit = NUMBERS.get(column.field, "")
            parts = (_QUANTITY.fullmatch(_text(row.at(index))) for row in table.rows)
            if unit in US_UNITS and not column.unit and any(own and not own[3] for own in parts):
                notes.append(f"column '{title}' names no unit; its numbers are taken as {unit}")
        elif title.startswith("#"):
            continue
        elif nearest := nearest_field(title, fields):
            remedy = "Rename it, or put # before its title to leave it out."
            raise BadInputError(f"{path}: there is no field '{title}'; did you mean {nearest}?", remedy)
        elif title:
            notes.append(f"column '{title}' is no field of the duty, and is left out")
        else:
            notes.append(f"column {index + 1} has no title, and is left out")
    for needed in _NEEDED:
        if not set(needed) & set(table.fields):
            raise BadInputError(f"{path} has no column {' or '.join(needed[:-1])}", "Add it.")
    for note in notes:
        warn(note)


def _enquiry(row: PageRow, table: _Table, decimal: str, usual_width: int) -> Enquiry:
    cells = {column: row.at(index) for index, column in table.columns.items() if row.at(index).raw}
    texts = {column.field: _text(cell) for column, cell in cells.items()}
    own = {name: texts.get(name, "") for name in ("reference", "customer", "catalog", "designation")}
    enquiry = Enquiry(row.number, own["reference"], own["customer"], own["catalog"], own["designation"])
    beyond = row.entries[len(table.header.entries) :]
    if table.page.delimiter and beyond and (len(row.entries) > usual_width or any(cell.raw for cell in beyond)):
        problem = f"It has more cells than the header. Put a value that holds '{table.page.delimiter}' in quotes."
        return replace(enquiry, problem=problem)
    if table.page.delimiter and row.entries[-1].doubt:
        return replace(enquiry, problem="The file breaks off in this row. If the row is whole, add a line end.")
    try:
        return replace(enquiry, duty=_duty(cells, decimal))
    except BadInputError as error:
        return replace(enquiry, problem=str(error).removeprefix(": "))


def _duty(cells: Mapping[Column, Entry], decimal: str) -> Duty:
    for column, cell in cells.items():
        if cell.doubt:
            raise BadInputError(f"{column.field}: '{cell.raw[:40]}' cannot be used, as {cell.doubt}")
    stated = {column.field: _value(cell, column, decimal) for column, cell in cells.items()}
    return Duty.parse({name: own for name, own in stated.items() if name in Duty.model_fields}, "")


def _value(cell: Entry, column: Column, decimal: str) -> Any:
    text = _text(cell)
    if column.field in NUMBERS:
        is_plain_share = not NUMBERS[column.field] and cell.shown.endswith("%")  # a factor of 1.5, shown as 150%
        return _quantity(cell.raw if is_plain_share else text, column.unit, "." if cell.is_number else decimal)
    if column.field in SWITCHES:
        return _YES_OR_NO.get(text.casefold(), text)
    if column.field == "cycle":
        try:
            return json.loads(text)
        except (ValueError, RecursionError):
            raise BadInputError("cycle: it must be a JSON list of steps, as in a duty file") from None
    if column.field in TEXTS:
        return text
    if column.field == "backstop" and _YES_OR_NO.get(text.casefold()) is False:
        return None
    return _CHOICES.get(folded(text), text)


def _quantity(text: str, unit: str, decimal: str) -> str:
    """In a spelling that the duty reads in one way only, if the sheet's decimal separator is known.

    >>> _quantity("1.500", "hp", ","), _quantity("1.500 kW", "hp", "."), _quantity("1.500", "", "")
    ('1500 hp', '1.5000 kW', '1.500')
    """
    if not (parts := _QUANTITY.fullmatch(text)):
        return text
    sign, digits, own_unit = parts.groups()
    if decimal and is_ambiguous(digits):
        digits = f"{digits}0" if decimal in digits else re.sub("[.,]", "", digits)
    digits = re.sub(r"^(?=[.,])", "0", digits).replace("’", "'")
    return f"{sign}{digits} {own_unit or unit}".strip()


def _text(cell: Entry) -> str:
    return tidy(cell.shown or cell.raw)
