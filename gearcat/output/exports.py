"""A catalog's tables as flat sheets, in CSV, JSON or XLSX."""

import csv
import io
import json
import re
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import partial

from gearcat.schemas.catalog import Catalog, Row, Table
from gearcat.schemas.cells import (
    CONSULT,
    DIMENSIONS_COLUMNS,
    ESCAPED_IN_CSV,
    RATINGS_COLUMNS,
    TABLE_COLUMN,
    TRACE_COLUMNS,
    Cell,
    Status,
    Value,
    plain,
)
from gearcat.schemas.errors import BadInputError

_TEXT_COLUMNS = {"family", "size", "variant", "part", "key", "symbol", "tolerance"}
_MAX_WIDTH = 120  # of a column, in characters
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_EXCEL_WOULD_CONVERT = re.compile(r"[-+(]?[\d.,][\d.,:/ %)eE+-]*|(?i:true|false)")  # to a number or a date


@dataclass(frozen=True)
class Sheet:
    name: str
    columns: tuple[str, ...]
    rows: list[dict[str, Value | None]]
    text_columns: Collection[str] = ()  # what is typed into them stays text
    percent_columns: Collection[str] = ()  # shares of 1, which a workbook shows in percent


def sheet_names(catalog: Catalog) -> list[str]:
    main_tables = [name for name, table in catalog.tables.items() if not table.is_dimensions]
    return list(dict.fromkeys(["ratings", "dimensions", *main_tables]))


def sheet_of(catalog: Catalog, name: str) -> Sheet:
    if name == "dimensions" or catalog.table(name).is_dimensions:
        tables = [
            table for table in catalog.tables.values() if table.is_dimensions and name in ("dimensions", table.name)
        ]
        return Sheet(
            name, DIMENSIONS_COLUMNS + TRACE_COLUMNS, [row for t in tables for row in _dimension_rows(catalog, t)]
        )
    if name not in sheet_names(catalog):
        raise BadInputError(f"{catalog.id} has no table '{name}'", f"It has: {', '.join(sheet_names(catalog))}.")
    table = catalog.table(name)
    fixed = RATINGS_COLUMNS if name == "ratings" else ()
    has_twin = sum(other.units.keys() == table.units.keys() for other in catalog.tables.values()) > 1
    named = {TABLE_COLUMN: name} if has_twin else {}
    columns = tuple(dict.fromkeys((*fixed, *table.keys, *table.units, *named, *TRACE_COLUMNS)))
    rows = []
    for row in table.rows:
        cells = dict(_mass_of(catalog, row) if name == "ratings" else {}) | dict(row.cells)
        values = {column: cell.value for column, cell in cells.items()} | {
            name: value if value != "" else None for name, value in row.key.items()
        }
        rows.append(dict.fromkeys(columns) | values | named | _trace(catalog, cells.values()))
    return Sheet(name, columns, rows)


def to_fill_in(sheet: Sheet) -> Sheet:
    """Without rows, and without the columns that only gearcat fills."""
    return replace(
        sheet, columns=tuple(name for name in sheet.columns if name not in (TABLE_COLUMN, *TRACE_COLUMNS)), rows=[]
    )


def encode(sheet: Sheet, file_format: str) -> bytes:
    writers: dict[str, Callable[[Sheet], bytes]] = {
        "csv": _csv,
        "json": _json,
        "xlsx": _xlsx,
        "excel-csv": partial(_excel_csv, delimiter=",", decimal="."),
        "excel-csv-semicolon": partial(_excel_csv, delimiter=";", decimal=","),
    }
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
    return {name: cell for match in matching[:1] for name, cell in match.cells.items() if name == "mass_kg"}


def _trace(catalog: Catalog, cells: Iterable[Cell]) -> dict[str, Value | None]:
    """The worst status among a row's cells, and the place of the last cell that has it."""

    def severity(cell: Cell) -> tuple[bool, bool, int]:  # the status has to account for an empty cell
        return cell.status is Status.SUSPECT, cell.mark == CONSULT, list(Status).index(cell.status)

    cell = max(reversed(list(cells)), key=severity)
    return {"status": CONSULT if cell.mark == CONSULT else cell.status.value, "source": catalog.where_is(cell.place)}


def _csv(sheet: Sheet) -> bytes:
    return _delimited(sheet, _field, ",", "\n").encode()


def _excel_csv(sheet: Sheet, delimiter: str, decimal: str) -> bytes:
    """For opening by a double click, where nothing but a formula keeps "09" from becoming 9."""

    def field(value: Value | None) -> str:
        if isinstance(value, str):
            return f'="{value}"' if _EXCEL_WOULD_CONVERT.fullmatch(value) else _field(value)
        return plain(value).replace(".", decimal)

    return _delimited(sheet, field, delimiter, "\r\n").encode("utf-8-sig")


def _field(value: Value | None) -> str:
    return f"'{value}" if isinstance(value, str) and ESCAPED_IN_CSV.match(value) else plain(value)


def _delimited(sheet: Sheet, field: Callable[[Value | None], str], delimiter: str, line_end: str) -> str:
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter, lineterminator=line_end)
    writer.writerow(sheet.columns)
    writer.writerows([field(row[column]) for column in sheet.columns] for row in sheet.rows)
    return text.getvalue()


def _json(sheet: Sheet) -> bytes:
    return json.dumps(sheet.rows, indent=2, ensure_ascii=False).encode() + b"\n"


def _xlsx(sheet: Sheet) -> bytes:
    from openpyxl import Workbook
    from openpyxl.styles import Font

    workbook = Workbook()
    page = workbook.active
    page.title, page.freeze_panes = sheet.name[:31], "A2"
    for number, column in enumerate(sheet.columns, start=1):
        head = page.cell(1, number, column)
        head.font = Font(bold=True)
        values = [row[column] for row in sheet.rows]
        longest = max(len(plain(value)) for value in (column, *values))
        page.column_dimensions[head.column_letter].width = min(_MAX_WIDTH, 3 + longest)
        if column in _TEXT_COLUMNS or column in sheet.text_columns:
            page.column_dimensions[head.column_letter].number_format = "@"
        for line, value in enumerate(values, start=2):
            if isinstance(value, str):
                cell = page.cell(line, number, _NOT_IN_XML.sub("", value))
                cell.data_type, cell.number_format = "s", "@"  # never a formula or a number, even once it is edited
            elif value is not None:
                page.cell(line, number, value).number_format = "0.0%" if column in sheet.percent_columns else "General"
    data = io.BytesIO()
    workbook.save(data)
    return data.getvalue()
