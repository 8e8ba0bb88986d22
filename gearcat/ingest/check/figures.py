"""An edition's cells as its profile understands them: printed, suggested and typed figures."""

import math
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import PurePath

from gearcat.ingest.check.repair.account import signed
from gearcat.ingest.check.repair.readings import Damage, Figure, Reading, figure_of, readings
from gearcat.ingest.labels import label_as_printed
from gearcat.ingest.meaning.sheet.blanks import sheet_profile_of
from gearcat.ingest.meaning.sheet.headers import has_export_header
from gearcat.ingest.profile import Profile, parse_profile
from gearcat.ingest.read.page import Word
from gearcat.ingest.table_spec import Field
from gearcat.schemas.catalog import Catalog, Row, Table
from gearcat.schemas.cells import CONSULT, Cell, Status, Value, plain
from gearcat.schemas.decisions import row_with
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.files import decode
from gearcat.schemas.laws import Key, Law
from gearcat.schemas.rounding import Rounding, stand_ins
from gearcat.schemas.units import name_of_scale, to_unit

_TOLERANCE = r"[A-Za-z]{1,2}\d{1,2}|[-−+±] ?\d[\d.,]*(?:[ /]*[-−+]? ?\d[\d.,]*)?"
_WITH_TOLERANCE = re.compile(rf"(.*?\d(?: ?mm)?) +({_TOLERANCE})|(.*\d)([f-zF-Z]\d{{1,2}})")
_MAX_CHARS = 80


def is_sheet_data(name: str, data: bytes) -> bool:
    if PurePath(name).suffix.lower() in (".csv", ".xlsx") or data.startswith(b"PK\x03\x04"):
        return True
    return has_export_header(decode(data[: 2**16]) or "")


@dataclass(frozen=True)
class Figures:
    catalog: Catalog  # as read
    sheets: Collection[str]  # those of its sources that are sheets, whose figures are in the stored units

    @cached_property
    def profile(self) -> Profile:
        text = self.catalog.profile
        return parse_profile(text, self.catalog.id) if text else sheet_profile_of(self.catalog.id)

    @cached_property
    def _sheet_columns(self) -> Mapping[str, Field]:
        return sheet_profile_of("general").tables["ratings"].fields

    @cached_property
    def _columns(self) -> dict[str, Mapping[str, Field]]:
        return {}

    @cached_property
    def _roundings(self) -> dict[tuple[str, str], Rounding]:
        return {}

    def field(self, table: str, column: str) -> Field:
        """A sheet may have brought a column that the profile lacks."""
        spec = self.profile.tables.get(table)
        if spec and column in spec.fields:
            return spec.fields[column]
        return self._sheet_columns.get(column) or Field(unit=self.catalog.table(table).units.get(column, ""))

    def columns(self, table: str) -> Mapping[str, Field]:
        """Those that the table has or borrows, with the key that this edition gave it."""
        if table not in self._columns:
            spec, stored = self.profile.tables.get(table), self.catalog.table(table)
            standing_in = stand_ins(self.catalog.findings, table)
            self._columns[table] = {
                name: self.field(table, name).model_copy(
                    update={"key": name in stored.keys, "stands_in": name in standing_in}
                )
                for name in (*(spec.checked if spec else ()), *stored.units)
            }
        return self._columns[table]

    def key_names(self, table: str) -> list[str]:
        spec = self.profile.tables.get(table)
        return list(dict.fromkeys((*(spec.keys if spec else ()), *self.catalog.table(table).keys)))

    def laws(self, table: str) -> Sequence[Law]:
        return self.profile.tables[table].laws if table in self.profile.tables else ()

    def signs(self, table: str) -> dict[str, str]:
        return {name: field.sign for name, field in self.columns(table).items() if field.sign}

    def is_typed(self, table: Table) -> bool:
        return any(cell.place.source in self.sheets for _, _, cell in table.cells())

    def rounding(self, table: str, column: str) -> Rounding:
        """That of a figure which was typed, or is known only as a number."""
        if (table, column) not in self._roundings:
            cells = (row.cells[column] for row in self.catalog.table(table).rows if column in row.cells)
            field = self.columns(table).get(column) or self.field(table, column)
            self._roundings[table, column] = Rounding.of((cell.number for cell in cells if cell.number), field)
        return self._roundings[table, column]

    def half(self, table: str, column: str, cell: Cell) -> float:
        """A figure is as exact as its printed digits. One that is not printed counts as one in a sheet does."""
        value = abs(cell.number or 0.0)
        printings = (cell, *(replace(cell, raw=copy.raw, place=copy.place) for copy in cell.copies))
        halves = (
            reading.half
            for guesses in (False, True)
            for printing in printings
            if printing.place.source not in self.sheets
            for reading in self.readings(table, column, printing, guesses)
            if reading.value == value
        )
        return next(halves, 0.0) or self.rounding(table, column).half(value)

    def printed_unit(self, table: str, column: str, cell: Cell) -> str:
        """The unit that the source prints, if that is not the stored one."""
        field = self._as_printed(table, column, cell)
        if field.scale == 1:
            return ""
        unnamed = "%" if field.scale == 0.01 else f"{plain(field.scale)} {field.unit}".strip()
        return name_of_scale(field.scale, field.unit) or unnamed

    def figure(self, table: str, column: str, cell: Cell) -> Figure:
        """Its digits, tolerance and mark. A suspect has the last two in its raw text only."""
        field = self._as_printed(table, column, cell)
        printed = figure_of(Word(cell.raw, cell.place), field) if field.kind == "number" else Figure(cell.raw)
        if cell.status is Status.SUSPECT:
            return printed
        return Figure(printed.digits, cell.tolerance, "" if cell.mark == CONSULT else cell.mark)

    def readings(self, table: str, column: str, cell: Cell, guesses: bool = False) -> tuple[Reading, ...]:
        digits = self.figure(table, column, cell).digits
        return readings(digits.lstrip("-−"), self._as_printed(table, column, cell), guesses)

    def printed(self, table: str, column: str, cell: Cell) -> Value:
        """What the raw text says as it stands, in the stored unit."""
        field, text = self.field(table, column), " ".join(Word(cell.raw, cell.place).text.split())
        if field.kind != "number" and text:
            return label_as_printed(text, field) or text
        spec = self.profile.tables.get(table)
        if len({listed.unit for listed in (spec.columns if spec else None) or () if listed.meaning == column}) > 1:
            raise BadInputError(
                "The catalog prints this figure in several units, so it cannot be confirmed", "Correct it instead."
            )
        values = {r.value for r in self.readings(table, column, cell) if r.damage in ((), (Damage.WRONG_SEPARATOR,))}
        values = {value for value in values if field.range[0] <= value <= field.range[1]} or values
        if len(values) != 1:
            raise BadInputError(f'"{text}" is not plainly one number, so it cannot be confirmed', "Correct it instead.")
        return -values.pop() if self.figure(table, column, cell).digits[0] in "-−" else values.pop()

    def proposal(self, table: str, row: Row, column: str) -> Value | None:
        """What accepting means: the repair, or a suspect's suggestion."""
        cell, sign = row.cells[column], self.field(table, column).sign
        if cell.status is not Status.SUSPECT:
            return cell.value
        if sign and cell.suggestion is not None:
            return signed(replace(cell, status=Status.CLEAN, value=abs(cell.suggestion)), sign, row.cells).value
        return cell.suggestion

    def typed(self, table: str, column: str, given: Value) -> tuple[Value, str | None]:
        """A value as a person types it, and its tolerance if it has one."""
        field = self.field(table, column)
        text = " ".join(given.split()) if isinstance(given, str) else plain(given)
        if len(text) > _MAX_CHARS or not text.isprintable():
            raise BadInputError(f"A value is one line of up to {_MAX_CHARS} characters")
        if field.kind != "number":
            return (text if text in field.values else label_as_printed(text, field) or text), None
        tolerance = None
        if field.unit == "mm" and (match := _WITH_TOLERANCE.fullmatch(text)):
            text, tolerance = match[1] or match[3], tolerance_of(match[2] or match[4])
        try:
            value = _number(text, field) if isinstance(given, str) else float(given)
        except ValueError as error:
            raise BadInputError(str(error), f"Give it in {field.unit}." if field.unit else "") from None
        # No law could be broken on purpose here, and procedures divide by these figures.
        if not math.isfinite(value) or ((abs(value) if field.sign else value) <= 0 < field.range[0]):
            raise BadInputError(f"{column} cannot be {text}")
        return value, tolerance

    def twins(self, table: Table, row: Row, column: str) -> list[Row]:
        """The rows that share this printed figure, as those under a merged cell do."""
        cell = row.cells.get(column)
        if cell is None or not cell.raw or not self.field(table.name, column).merged:
            return [row]
        captured = self.profile.tables[table.name].captured
        beside = table.where(**{name: value for name, value in row.key.items() if name in captured})
        others = ((other, other.cells.get(column)) for other in beside)
        return [other for other, shown in others if shown and (shown.raw, shown.place) == (cell.raw, cell.place)]

    def _as_printed(self, table: str, column: str, cell: Cell) -> Field:
        field = self.field(table, column)
        if cell.place.source in self.sheets:
            return Field(kind=field.kind, unit=field.unit, exact=field.exact, range=field.range)
        return field


def lender_of(key: Key, column: Field, lender: Table) -> tuple[Row, str] | None:
    """The row and column that a borrowed figure stands in, if the other table has it."""
    lender_key = {}
    for name in lender.keys:
        ours, *index = re.findall(r"\w+", column.on.get(name, name))  # "name[0]" is a key's first character
        value = key.get(ours) or ""
        lender_key[name] = plain(value)[int(index[0]) : int(index[0]) + 1] if index else value
    row, name = row_with(lender, lender_key), (column.borrow or "").partition(".")[2]
    return (row, name) if row and name in row.cells else None


def tolerance_of(text: str) -> str:
    text = " ".join(text.split()).replace("−", "-")
    if text and (len(text) > _MAX_CHARS or not re.fullmatch(_TOLERANCE, text)):
        raise BadInputError(f"'{text[:_MAX_CHARS]}' is no tolerance", "Write it as H7, -1, ±0.2 or +0.2/-0.1.")
    return text


def _number(text: str, field: Field) -> float:
    """A figure such as 1.125 is a fraction where its column cannot reach a thousand."""
    return to_unit(text, field.unit, ("," if "," in text else ".") if field.range[1] < 1000 else "")
