"""Gives checked ratings from many printed tables one key, and joins the rows that are printed twice."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from gearcat.schemas.catalog import Finding, Row, Table
from gearcat.schemas.cells import Printed, Status, Value, plain

_OF_MOTORS = ("power_kw", "n2_rpm")  # keys that tell geared motors apart, and no gear units


def keyed_table(name: str, rows: Sequence[Row], units: Mapping[str, str]) -> tuple[Table, list[Finding]]:
    """Of rows that are keyed by size alone. All get the same keys; one that does not apply to a row is empty."""
    columns = {column for row in rows for column in row.cells}
    ratio = "ratio" if "ratio" in columns else "ratio_nominal"
    keys = _keys(rows, columns, ratio)
    kept: dict[tuple[Value | None, ...], Row] = {}
    findings: list[Finding] = []
    lost: Counter[Finding] = Counter()
    for row in rows:
        if ratio not in row.cells:
            row = Row(row.key, {**row.cells, ratio: row.cells["ratio_nominal"]})
        key = _key(row, keys)
        identity = tuple(key.values())
        if doubtful := next((column for column, value in key.items() if value is None), None):
            cell = row.cells[doubtful]
            message = f'{doubtful} "{cell.raw}" of {key["size"]} is doubtful: {cell.evidence[0]}'
            lost[Finding(name, message, cell.place)] += 1
        elif first := kept.get(identity):
            kept[identity], differing = _with_copy(first, row)
            if differing:
                label = " ".join(plain(value) for value in identity if value != "")
                message = f"{label} is printed twice, and {', '.join(differing)} differs"
                findings.append(Finding(name, message, row.cells[differing[0]].place))
        else:
            kept[identity] = Row({column: value for column, value in key.items() if value is not None}, row.cells)
    findings += [replace(cause, message=f"{cause.message}; rows left out: {count}") for cause, count in lost.items()]
    units = {column: unit for column, unit in units.items() if column in columns or column == "size"}
    return Table(name, keys, units, tuple(_as_stored(row, units) for row in kept.values())), findings


def _keys(rows: Sequence[Row], columns: set[str], ratio: str) -> tuple[str, ...]:
    keys = ("size", ratio, *(["n1_rpm"] if "n1_rpm" in columns else []))
    if not {"service_factor", "power_kw"} <= columns:
        return keys
    keys = (*keys, "power_kw")
    speeds: dict[tuple[Value | None, ...], set[Value]] = {}
    for row in rows:
        if "service_factor" in row.cells and (n2 := row.cells.get("n2_rpm")) and n2.value is not None:
            speeds.setdefault(tuple(_key(row, keys).values()), set()).add(n2.value)
    has_other_poles = any(len(of_motor) > 1 for of_motor in speeds.values())
    return (*keys, "n2_rpm") if has_other_poles else keys


def _key(row: Row, keys: Sequence[str]) -> dict[str, Value | None]:
    key: dict[str, Value | None] = {"size": row.key["size"]}
    for name in keys[1:]:
        applies = name in row.cells and (name not in _OF_MOTORS or "service_factor" in row.cells)
        key[name] = row.cells[name].value if applies else ""
    return key


def _with_copy(first: Row, second: Row) -> tuple[Row, list[str]]:
    """A row that is printed twice, and the columns in which the two differ. There, neither is believed."""
    cells = {**second.cells, **first.cells}
    differing = []
    for name in (name for name in first.cells if name in second.cells and name not in (*first.key, "type")):
        cell, copy = first.cells[name], second.cells[name]
        if (cell.raw, cell.place) != (copy.raw, copy.place):
            cell = replace(cell, copies=(*cell.copies, Printed(copy.raw, copy.place)))
        if cell.value != copy.value and Status.SUSPECT not in (cell.status, copy.status):
            differing.append(name)
            cell = cell.doubted(f'the same row is printed at {copy.place} with "{copy.raw}"')
        cells[name] = cell
    return Row(first.key, cells), differing


def _as_stored(row: Row, units: Mapping[str, str]) -> Row:
    """Among geared motors, a gear unit's power is a key too, though it is not what tells its rows apart."""
    printed = {name: row.cells[name].value for name in row.key if name in row.cells}
    key = {name: printed.get(name) or value for name, value in row.key.items()}
    return Row(key, {name: row.cells[name] for name in units if name in row.cells})
