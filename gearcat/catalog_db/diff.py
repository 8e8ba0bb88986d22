"""The differences between two editions' tables."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from gearcat.catalog_db.matching import folded, match_rows
from gearcat.schemas.catalog import Catalog, Row, Table
from gearcat.schemas.cells import CONSULT, Cell, Status, Value, plain
from gearcat.schemas.changes import SPEED, Change, Kind

_READINGS = {Kind.COLUMN_MISSING, Kind.COLUMN_ADDED, Kind.NOT_READ, Kind.BECAME_SOUND, Kind.NO_FIGURE}
_CAPACITY_UNITS = {"Nm", "kW", "N"}
_MASS = "mass_kg"
_RANKS = {kind: rank for rank, kind in enumerate(Kind)}


def differences(old: Catalog, new: Catalog) -> tuple[list[Change], list[Change]]:
    """The changes, the most urgent first; and the differences that lie only in what each edition lets one read."""
    if _has_rated_masses(old) != _has_rated_masses(new):
        old, new = _with_rated_masses(old), _with_rated_masses(new)
    found = [change for name in dict.fromkeys((*new.tables, *old.tables)) for change in _of_table(name, old, new)]
    found.sort(key=_urgency)
    return [change for change in found if change.kind not in _READINGS], [
        change for change in found if change.kind in _READINGS
    ]


def _urgency(change: Change) -> tuple[int, bool, bool, float]:
    is_reduced = change.kind is Kind.REDUCED
    return (
        _RANKS[change.kind],
        change.table != "ratings",
        is_reduced and change.column != "torque_nm",
        (change.change_pct or 0) if is_reduced else 0,
    )


def _of_table(name: str, old: Catalog, new: Catalog) -> Iterator[Change]:
    before, after = old.table(name), new.table(name)
    if not before.rows or not after.rows:
        if before.rows:
            kind = Kind.NOT_READ if name in new.unread else Kind.TABLE_MISSING
            yield Change(kind, name, {}, old_place=_where(old, before.rows[0]), note=_rows(before.rows))
        elif after.rows:
            kind = Kind.BECAME_SOUND if name in old.unread or _trouble(name, old, new) else Kind.TABLE_ADDED
            yield Change(kind, name, {}, new_place=_where(new, after.rows[0]), note=_rows(after.rows))
        return
    matching = match_rows(before, after)
    in_old, in_new = _columns(before), _columns(after)
    for column in (name for name in in_old if name not in in_new and name not in before.keys):
        yield Change(Kind.COLUMN_MISSING, name, {}, column, note="the new edition gives it in no row")
    for column in (name for name in in_new if name not in in_old and name not in after.keys):
        yield Change(Kind.COLUMN_ADDED, name, {}, column, note="the old edition gives it in no row")
    columns = [name for name in in_new if name in in_old and not (name in before.keys and name in after.keys)]
    for was, now in matching.pairs:
        for column in columns:
            if change := _of_cell(after, now, column, was.cells.get(column), now.cells.get(column)):
                yield replace(change, old_place=_where(old, was, column), new_place=_where(new, now, column))
    for kind, key, rows, note in _unmatched(before, matching.withdrawn, _trouble(name, new, old), is_old=True):
        yield Change(kind, name, key, old_place=_where(old, rows[0]), note=note)
    for kind, key, rows, note in _unmatched(after, matching.added, _trouble(name, old, new), is_old=False):
        yield Change(kind, name, key, new_place=_where(new, rows[0]), note=note)


def _unmatched(
    table: Table, rows: Sequence[Row], trouble: str, is_old: bool
) -> Iterator[tuple[Kind, Mapping[str, Value], list[Row], str]]:
    """Rows of a table that the other edition had trouble with may only be unread there. A unit is always a change."""
    kind, unread = (Kind.WITHDRAWN, Kind.NOT_READ) if is_old else (Kind.ADDED, Kind.BECAME_SOUND)
    note = f"; the {'new' if is_old else 'old'} edition has the finding: {trouble}" if trouble else ""
    for key, unit_rows in _by_unit(table, rows):
        figures = [cell for row in unit_rows for name, cell in row.cells.items() if name not in row.key]
        if table.name == "ratings":
            yield kind, key, unit_rows, _rows(unit_rows) + note
        elif all(cell.status is Status.SUSPECT for cell in figures):
            yield (
                Kind.NO_FIGURE,
                key,
                unit_rows,
                "was suspect, is now absent" if is_old else "was absent, is now suspect",
            )
        else:
            yield unread if trouble else kind, key, unit_rows, _rows(unit_rows) + note


def _of_cell(table: Table, row: Row, column: str, was: Cell | None, now: Cell | None) -> Change | None:
    old, new = was.value if was else None, now.value if now else None
    note = ""
    if old is not None and new is not None:
        assert was and now
        # A tolerance that only one format gives is no change.
        if was.tolerance and now.tolerance and _tolerance(was) != _tolerance(now):
            kind, note = Kind.CHANGED, f"tolerance {was.tolerance} is now {now.tolerance}"
        elif _same(old, new):
            return None
        elif isinstance(old, str) or isinstance(new, str) or not _is_capacity(table, column):
            kind = Kind.CHANGED
        else:
            kind = Kind.REDUCED if new < old else Kind.RAISED
    elif old is not None:
        kind = {"suspect": Kind.BECAME_SUSPECT, "on request": Kind.ON_REQUEST, "blank": Kind.BECAME_BLANK}[_lack(now)]
        if now and kind is Kind.BECAME_SUSPECT:
            note = f'read as "{" ".join(now.raw.split())}"'
            note += f", perhaps {plain(now.suggestion)}" if now.suggestion is not None else ""
    elif new is not None:
        kind, note = Kind.BECAME_SOUND if _lack(was) == "suspect" else Kind.FILLED, f"was {_lack(was)}"
    elif _lack(was) != _lack(now):
        kind, note = Kind.NO_FIGURE, f"was {_lack(was)}, is now {_lack(now)}"
    else:
        return None
    return Change(kind, table.name, row.key, column, old, new, table.units.get(column, ""), note=note)


def _lack(cell: Cell | None) -> str:
    """Why a cell has no value."""
    if cell and cell.status is Status.SUSPECT:
        return "suspect"
    return "on request" if cell and cell.mark == CONSULT else "blank"


def _same(old: Value, new: Value) -> bool:
    if isinstance(old, str) or isinstance(new, str):
        return folded(old) == folded(new)
    return math.isclose(old, new, rel_tol=1e-8, abs_tol=5e-7)  # a sheet keeps 9 digits and 6 decimals


def _tolerance(cell: Cell) -> str:
    """Case counts: h6 is a shaft, H6 a bore."""
    return "".join(cell.tolerance.split()).replace(",", ".")


def _is_capacity(table: Table, column: str) -> bool:
    if table.name == "ratings" and column == "service_factor":
        return True
    return not table.is_dimensions and table.units.get(column) in _CAPACITY_UNITS


def _columns(table: Table) -> list[str]:
    """Those that some row gives. Where a sheet leaves out a required column, its cells are suspects without text."""
    given = {column for _, column, cell in table.cells() if cell.raw or cell.status is not Status.SUSPECT}
    return [column for column in table.units if column in given]


def _by_unit(table: Table, rows: Sequence[Row]) -> Iterator[tuple[Mapping[str, Value], list[Row]]]:
    """A unit's rows together if they are all of its rows, otherwise singly."""
    units: dict[tuple[tuple[str, Value], ...], list[Row]] = {}
    for row in rows:
        unit = tuple(item for item in row.key.items() if table.name != "ratings" or item[0] != SPEED)
        units.setdefault(unit, []).append(row)
    for unit, unit_changes in units.items():
        if len(unit_changes) == len(table.where(**dict(unit))):
            yield dict(unit), unit_changes
        else:
            yield from ((row.key, [row]) for row in unit_changes)


def _trouble(table: str, catalog: Catalog, other: Catalog) -> str:
    """A finding on a table that the source has, unless the other edition has that finding too."""
    shared = {finding.message for finding in other.findings if finding.table == table}
    messages = (finding.message for finding in catalog.findings if finding.table == table and finding.place)
    return next((message for message in messages if message not in shared), "")


def _where(catalog: Catalog, row: Row, column: str = "") -> str:
    """Of the cell, or of its row where it is blank."""
    cell = row.cells.get(column) or next(reversed(list(row.cells.values())), None)
    return catalog.where_is(cell.place) if cell else ""


def _rows(rows: Sequence[Row]) -> str:
    return f"{len(rows)} rows" if rows[1:] else "1 row"


def _has_rated_masses(catalog: Catalog) -> bool:
    return any(_MASS in row.cells for row in catalog.table("ratings").rows)


def _with_rated_masses(catalog: Catalog) -> Catalog:
    """With the masses in the ratings, where the other edition has them, instead of in a table of their own."""
    ratings, masses = catalog.table("ratings"), catalog.table("mass")
    if not masses.rows or not ratings.rows:
        return catalog

    def with_mass(row: Row) -> Row:
        matching = masses.where(**{name: row.key.get(name, "") for name in masses.keys})
        return (
            replace(row, cells={_MASS: matching[0].cells[_MASS], **row.cells})
            if matching and _MASS in matching[0].cells
            else row
        )

    moved = replace(ratings, units={**ratings.units, _MASS: "kg"}, rows=tuple(map(with_mass, ratings.rows)))
    tables = {name: table for name, table in catalog.tables.items() if name != "mass"}
    return replace(catalog, tables=tables | {"ratings": moved})
