"""Gathers the rows of all tables into one table of ratings, and says what was left out."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from gearcat.ingest.inference.checking import FIELDS, TABLE, check, doubted
from gearcat.ingest.inference.conventions import Fit, fit_laws
from gearcat.ingest.inference.entries import Entry
from gearcat.ingest.inference.tables import Found
from gearcat.schemas.catalog import Finding, Row, Table
from gearcat.schemas.cells import Cell, Place, Printed, Status, Value, plain

_SHOWN_SIZES = 6


@dataclass
class Gathered:
    table: Table = field(default_factory=lambda: Table(TABLE, (), {}))
    findings: list[Finding] = field(default_factory=list)
    fits: list[Fit] = field(default_factory=list)  # each with the sizes that it was fitted to
    rows: dict[Entry, Row] = field(default_factory=dict)


def gather(tables: Sequence[Found]) -> Gathered:
    result = Gathered()
    has_speeds = any("n1_rpm" in entry.cells for table in tables for entry in table.entries)
    # A table of highest torques beside one of rated torques is one of peak torques.
    rated = {e.size for t in tables for series, own in t.series.items() if not series.is_highest for e in own}
    for table in tables:
        place = table.grid.columns[-1].cells[0].token.place
        result.findings += [
            Finding(TABLE, f"a table is left out: {why}", place) for why in dict.fromkeys(table.problems)
        ]
        entries, left_out = [], Counter[str]()
        for series, own in table.series.items():
            is_peak = series.is_highest and "η" not in series.torque.why
            for entry in own:
                why = (
                    "the size has a table of rated torques, and this one gives its highest"
                    if is_peak and entry.size in rated
                    else _lack(entry, has_speeds)
                )
                left_out.update([why] if why else [])
                entries += [] if why else [entry]
        result.findings += [Finding(TABLE, f"{why}; rows left out: {count}", place) for why, count in left_out.items()]
        if entries:
            fits = list(fit_laws(entries))
            rows, findings = check(entries, fits, table.grid.page.is_scanned)
            sizes = tuple(dict.fromkeys(entry.size for entry in entries))
            result.fits += [replace(fit, sizes=fit.sizes or sizes) for fit in fits]
            result.rows |= rows
            result.findings += [*findings, *_remarks(table, entries, place)]
    highest = (
        own for table in tables for own, rows in table.series.items() if own.is_highest and rows[0] in result.rows
    )
    if untested := next((own.torque for own in highest if "η" not in own.torque.why), None):
        message = f'"{untested.title}" is taken for the rating, as no other torque is printed; make sure that it is one'
        result.findings.append(Finding(TABLE, message, untested.cells[0].token.place))
    _key_rows(result)
    return result


def _lack(entry: Entry, has_speeds: bool) -> str:
    if not entry.size:
        return "no column, title or heading establishes the size"
    if not {"ratio", "ratio_nominal"} & entry.cells.keys():
        return "the ratio is missing"
    if "service_factor" in entry.cells and "power_kw" not in entry.cells and "n1_rpm" not in entry.cells:
        return "no column or heading establishes the motor's power"
    depends_on_speed = has_speeds or {"n2_rpm", "power_kw"} & entry.cells.keys()
    if "n1_rpm" not in entry.cells and "service_factor" not in entry.cells and depends_on_speed:
        return "no column, title or heading establishes an input speed that fits the figures"
    return ""


def _remarks(table: Found, entries: Sequence[Entry], place: Place) -> Iterator[Finding]:
    if joint := list(dict.fromkeys(entry.size for entry in entries if entry.is_joint)):
        names = ", ".join(joint[:_SHOWN_SIZES])
        yield Finding(
            TABLE, f"two designations share a column, and the page says which applies to a ratio: {names}", place
        )
    for series in [own for own in table.series if "torque_2_nm" in own.columns][:1]:
        others = ", ".join(f'{n} is "{own.title}"' for n, own in series.columns.items() if n[7:8].isdigit())
        yield Finding(TABLE, f'torque_nm is the least favourable class, "{series.torque.title}"; {others}', place)
    if not any({"n1_rpm", "service_factor"} & entry.cells.keys() for entry in entries):
        yield Finding(TABLE, "the table does not say at which input speed its torques hold", place)


def _key_rows(result: Gathered) -> None:
    """All rows have the same keys; one that does not apply to a row is empty."""
    rows = list(result.rows.values())
    names = {name for row in rows for name in row.cells}
    ratio = "ratio" if "ratio" in names else "ratio_nominal"
    keys = ["size", ratio, *(["n1_rpm"] if "n1_rpm" in names else [])]
    if "service_factor" in names and "power_kw" in names:
        keys.append("power_kw")
        speeds: dict[object, set[Value | None]] = {}
        for row in (own for own in rows if {"n2_rpm", "service_factor"} <= own.cells.keys()):
            speeds.setdefault(tuple(_key(row, keys).values()), set()).add(row.cells["n2_rpm"].value)
        keys += ["n2_rpm"] * any(len(own - {None}) > 1 for own in speeds.values())  # motors with other numbers of poles
    kept: dict[tuple[Value | None, ...], Row] = {}
    lost: Counter[Finding] = Counter()
    for row in rows:
        if ratio not in row.cells:
            row = Row(row.key, {**row.cells, ratio: row.cells["ratio_nominal"]})
        key = _key(row, keys)
        if name := next((name for name, value in key.items() if value is None), None):
            cell = row.cells[name]
            lost[
                Finding(TABLE, f'{name} "{cell.raw}" of {key["size"]} is doubtful: {cell.evidence[0]}', cell.place)
            ] += 1
        elif first := kept.get(tuple(key.values())):
            kept[tuple(key.values())] = _with_copy(first, row, result.findings)
        else:
            kept[tuple(key.values())] = Row(
                {name: value for name, value in key.items() if value is not None}, row.cells
            )
    result.findings += [replace(own, message=f"{own.message}; rows left out: {count}") for own, count in lost.items()]
    units = {name: own.get("unit", "") for name, own in FIELDS.items() if name in names or name == "size"}
    ordered = (Row(row.key, {name: row.cells[name] for name in units if name in row.cells}) for row in kept.values())
    result.table = Table(TABLE, tuple(keys), units, tuple(map(_with_printed_keys, ordered)))


def _with_printed_keys(row: Row) -> Row:
    """Among geared motors, a gear unit's power is a key too, though it is not what tells its rows apart."""
    printed = {name: row.cells[name].value for name in row.key if name in row.cells}
    return Row({name: printed.get(name) or value for name, value in row.key.items()}, row.cells)


def _key(row: Row, keys: Sequence[str]) -> dict[str, Value | None]:
    own = (
        keys[1:] if "service_factor" in row.cells else [name for name in keys[1:] if name not in ("power_kw", "n2_rpm")]
    )
    return {"size": row.key["size"]} | {n: row.cells[n].value if n in own and n in row.cells else "" for n in keys[1:]}


def _with_copy(first: Row, second: Row, findings: list[Finding]) -> Row:
    """A row that is printed twice. Where the two differ, neither is believed."""
    cells: dict[str, Cell] = {**second.cells, **first.cells}
    differing = []
    for name in (name for name in first.cells if name in second.cells and name not in first.key):
        a, b = first.cells[name], second.cells[name]
        copies = a.copies if (a.raw, a.place) == (b.raw, b.place) else (*a.copies, Printed(b.raw, b.place))
        if a.value != b.value and Status.SUSPECT not in (a.status, b.status):
            differing.append(name)
            a = doubted(a, f'the same row is printed at {b.place} with "{b.raw}"')
        cells[name] = replace(a, copies=copies)
    if differing:
        label = " ".join(plain(value) for value in first.key.values() if value != "")
        message = f"{label} is printed twice, and {', '.join(differing)} differs"
        findings.append(Finding(TABLE, message, second.cells[differing[0]].place))
    return Row(first.key, cells)
