"""Tables to SQL rows and back."""

import json
import sqlite3
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

from gearcat.catalog_db import decisions
from gearcat.schemas.catalog import Row, Table
from gearcat.schemas.cells import Cell, Place, Printed, Status
from gearcat.schemas.decisions import decided

_SHEET = "sheet:"  # a row has no box, so that column names its worksheet


def place_columns(place: Place | None) -> tuple[str | None, int | None, str | None, int | None]:
    if place is None:
        return None, None, None, None
    if place.sheet:
        return place.source, place.page, _SHEET + place.sheet, place.line
    return place.source, place.page, " ".join(map(str, place.box)) if place.box else None, place.line


def place_from(source: str, page: int | None, box: str | None, line: int | None) -> Place:
    if box is None:
        return Place(source, page, None, line)
    if box.startswith(_SHEET):
        return Place(source, page, None, line, box.removeprefix(_SHEET))
    left, top, right, bottom = map(float, box.split())
    return Place(source, page, (left, top, right, bottom), line)


def write_table(connection: sqlite3.Connection, edition: int, table: Table) -> None:
    table_id = connection.execute(
        "INSERT INTO catalog_tables VALUES (NULL, ?, ?, ?, ?, ?, ?)",
        (edition, table.name, json.dumps(table.keys), json.dumps(table.units), table.is_dimensions, table.carried_from),
    ).lastrowid
    connection.executemany(
        "INSERT INTO cells VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        ((table_id, *record) for record in cell_records(table)),
    )


def cell_records(table: Table) -> Iterator[tuple[Any, ...]]:
    """As the columns of `cells`, from `row_key` on."""
    for row in table.rows:
        key = json.dumps(row.key)
        for name, cell in row.cells.items():
            yield key, name, cell.raw, cell.value, cell.status.value, *place_columns(cell.place), _details(cell)


def rows_from(records: Iterable[Sequence[Any]]) -> tuple[Row, ...]:
    by_key: dict[str, dict[str, Cell]] = {}
    parsed: dict[str, dict[str, Any]] = {}  # most cells share their details
    statuses = {status.value: status for status in Status}
    for key, name, raw, value, status, source, page, box, line, details in records:
        if details not in parsed:
            parsed[details] = _from_details(details)
        place = place_from(source, page, box, line)
        by_key.setdefault(key, {})[name] = Cell(raw, place, statuses[status], value, **parsed[details])
    return tuple(map(Row, json.loads(f"[{','.join(by_key)}]"), by_key.values()))


def with_added(table: Table | None, added: Table) -> Table:
    """`added` has the printed order of the rows, and in each only the cells that the table lacks."""
    if table is None:
        return added
    units = {**table.units, **{name: unit for name, unit in added.units.items() if name not in table.units}}
    rows = {frozenset(row.key.items()): row for row in table.rows}
    followers: dict[object, list[Row]] = {}  # the new rows, by the stored one that is printed before them
    before = None
    for row in added.rows:
        if (key := frozenset(row.key.items())) in rows:
            rows[key], before = Row(rows[key].key, {**rows[key].cells, **row.cells}), key
        elif row.cells:
            followers.setdefault(before, []).append(row)
    ordered = (row for key, stored in rows.items() for row in (stored, *followers.get(key, ())))
    return replace(table, units=units, rows=(*followers.get(None, ()), *ordered))


class StoredTables(Mapping[str, Table]):
    """An edition's tables with its additions and decisions, each read when first used. Needs the store open."""

    def __init__(
        self,
        connection: sqlite3.Connection,
        edition: int,
        read_before: dict[str, Table],
        as_read: bool = False,
        added: Sequence[Table] = (),
    ) -> None:
        self._connection, self._edition, self._as_read, self._added = connection, edition, as_read, added
        rows = connection.execute("SELECT * FROM catalog_tables WHERE edition = ? ORDER BY id", (edition,))
        self._heads: dict[str, sqlite3.Row | None] = {row["name"]: row for row in rows}
        self._heads |= {table.name: None for table in added if table.name not in self._heads}
        self._tables = read_before

    def __getitem__(self, name: str) -> Table:
        if name not in self._tables:
            table = self._read(head) if (head := self._heads[name]) else None
            for added in (added for added in self._added if added.name == name):
                table = with_added(table, added)
            assert table is not None
            linked = [] if self._as_read else decisions.linked(self._connection, self._edition, name)
            self._tables[name] = decided(table, linked)
        return self._tables[name]

    def get(self, name: str, default: Any = None) -> Any:
        return self._tables.get(name) or super().get(name, default)  # the hottest call of a selection

    def __contains__(self, name: object) -> bool:
        return name in self._heads

    def __iter__(self) -> Iterator[str]:
        return iter(self._heads)

    def __len__(self) -> int:
        return len(self._heads)

    def _read(self, head: sqlite3.Row) -> Table:
        query = """SELECT row_key, column_name, raw, value, status, source, page, box, line, details
                   FROM cells WHERE catalog_table = ? ORDER BY id"""
        cursor = self._connection.cursor()
        cursor.row_factory = None
        rows = rows_from(cursor.execute(query, (head["id"],)))
        keys, units = tuple(json.loads(head["keys"])), json.loads(head["units"])
        return Table(head["name"], keys, units, rows, bool(head["is_dimensions"]), head["carried_from"])


def _details(cell: Cell) -> str:
    return _encoded(cell.tolerance, cell.mark, cell.evidence, cell.suggestion, cell.guards, cell.copies)


@lru_cache(maxsize=256, typed=True)  # most cells share their details with the rest of their column
def _encoded(
    tolerance: str,
    mark: str,
    evidence: tuple[str, ...],
    suggestion: float | None,
    guards: tuple[str, ...],
    copies: tuple[Printed, ...],
) -> str:
    details = {
        "tolerance": tolerance,
        "mark": mark,
        "evidence": evidence,
        "suggestion": suggestion,
        "guards": guards,
        "copies": [(copy.raw, *place_columns(copy.place)) for copy in copies],
    }
    return json.dumps({name: value for name, value in details.items() if value}, ensure_ascii=False)


def _from_details(text: str) -> dict[str, Any]:
    details: dict[str, Any] = json.loads(text)
    return details | {
        "evidence": tuple(details.get("evidence", ())),
        "guards": tuple(details.get("guards", ())),
        "copies": tuple(Printed(raw, place_from(*place)) for raw, *place in details.get("copies", ())),
    }
