"""A catalog's tables as flat sheets, in CSV, JSON or XLSX."""

import csv
import io
import json
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from gearcat.schemas.catalog import Catalog, Row, Table
from gearcat.schemas.cells import CONSULT, Cell, Status, Value, plain
from gearcat.schemas.errors import BadInputError

RATINGS_COLUMNS = (
    "family", "size", "variant", "ratio_nominal", "ratio", "n1_rpm", "n2_rpm", "torque_nm", "power_kw",
    "service_factor", "radial_load_n", "mass_kg",
)  # fmt: skip
DIMENSIONS_COLUMNS = ("part", "key", "symbol", "value", "tolerance")
_TRACE_COLUMNS = ("status", "source")
_FORMULA = re.compile(r"[=@\t\r]|[-+](?!\d+(?:\.\d+)?$)")


@dataclass(frozen=True)
class Sheet:
    name: str
    columns: tuple[str, ...]
    rows: list[dict[str, Value | None]]


def sheet_names(catalog: Catalog) -> list[str]:
    own = [name for name, table in catalog.tables.items() if not table.is_dimensions]
    return list(dict.fromkeys(["ratings", "dimensions", *own]))


def sheet_of(catalog: Catalog, name: str) -> Sheet:
    if name == "dimensions" or catalog.table(name).is_dimensions:
        tables = [
            table for table in catalog.tables.values() if table.is_dimensions and name in ("dimensions", table.name)
        ]
        return Sheet(
            name, DIMENSIONS_COLUMNS + _TRACE_COLUMNS, [row for t in tables for row in _dimension_rows(catalog, t)]
        )
    if name not in sheet_names(catalog):
        raise BadInputError(f"{catalog.id} has no table '{name}'", f"It has: {', '.join(sheet_names(catalog))}.")
    table = catalog.table(name)
    fixed = RATINGS_COLUMNS if name == "ratings" else ()
    columns = tuple(dict.fromkeys((*fixed, *table.keys, *table.units, *_TRACE_COLUMNS)))
    rows = []
    for row in table.rows:
        cells = dict(_mass_of(catalog, row) if name == "ratings" else {}) | dict(row.cells)
        values = {column: cell.value for column, cell in cells.items()} | dict(row.key)
        rows.append(dict.fromkeys(columns) | values | _trace(catalog, cells.values()))
    return Sheet(name, columns, rows)


def encode(sheet: Sheet, file_format: str) -> bytes:
    writers = {"csv": _csv, "json": _json, "xlsx": _xlsx}
    if file_format not in writers:
        raise BadInputError(f"There is no export format '{file_format}'", f"Choose from {', '.join(writers)}.")
    return writers[file_format](sheet)


def _dimension_rows(catalog: Catalog, table: Table) -> Iterable[dict[str, Value | None]]:
    for row, symbol, cell in table.cells():
        if symbol not in row.key:
            key = " ".join(map(plain, row.key.values()))
            values = (table.name, key, symbol, cell.value, cell.tolerance or None)
            yield dict(zip(DIMENSIONS_COLUMNS, values, strict=True)) | _trace(catalog, [cell])


def _mass_of(catalog: Catalog, row: Row) -> Mapping[str, Cell]:
    """Some catalogs print the mass in a table of its own, by size."""
    masses = catalog.table("mass")
    matching = masses.where(**{name: row.key.get(name, "") for name in masses.keys})
    return {name: cell for own in matching[:1] for name, cell in own.cells.items() if name == "mass_kg"}


def _trace(catalog: Catalog, cells: Iterable[Cell]) -> dict[str, Value | None]:
    """The worst status among a row's cells, and the place of the last cell that has it."""
    cell = max(reversed(list(cells)), key=lambda cell: list(Status).index(cell.status))
    return {"status": CONSULT if cell.mark == CONSULT else cell.status.value, "source": catalog.where_is(cell.place)}


def _csv(sheet: Sheet) -> bytes:
    def field(value: Value | None) -> str:
        return f"'{value}" if isinstance(value, str) and _FORMULA.match(value) else plain(value)

    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(sheet.columns)
    writer.writerows([field(row[column]) for column in sheet.columns] for row in sheet.rows)
    return text.getvalue().encode()


def _json(sheet: Sheet) -> bytes:
    return json.dumps(sheet.rows, indent=2, ensure_ascii=False).encode() + b"\n"


def _xlsx(sheet: Sheet) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
    from openpyxl.styles import Font

    workbook = Workbook()
    page = workbook.active
    page.title, page.freeze_panes = sheet.name[:31], "A2"
    for number, column in enumerate(sheet.columns, start=1):
        head = page.cell(1, number, column)
        head.font = Font(bold=True)
        values = [row[column] for row in sheet.rows]
        page.column_dimensions[head.column_letter].width = 3 + max(len(plain(value)) for value in (column, *values))
        for line, value in enumerate(values, start=2):
            if isinstance(value, str):
                page.cell(line, number, ILLEGAL_CHARACTERS_RE.sub("", value)).data_type = "s"  # never a formula
            elif value is not None:
                page.cell(line, number, value)
    data = io.BytesIO()
    workbook.save(data)
    return data.getvalue()
