"""Validates the rows of one table against its schema and its fitted laws."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

from gearcat.ingest.check.repair.account import BOUNDS_ONLY
from gearcat.ingest.inference.conventions import Fit
from gearcat.ingest.inference.entries import Entry
from gearcat.ingest.inference.neighbours import doubts_in
from gearcat.ingest.inference.series import MAX_CLASSES, SECOND_TORQUE
from gearcat.ingest.profile import TableSpec
from gearcat.ingest.read.page import Origin
from gearcat.ingest.read.page import Word as Token
from gearcat.ingest.records import Records
from gearcat.schemas.catalog import Finding, Row
from gearcat.schemas.cells import Cell, Place, Status

TABLE = "ratings"
HEADER_ONLY = f"its header alone: no equation tests it{BOUNDS_ONLY}"
_TORQUE = {"unit": "Nm", "range": [0.001, 20000000]}
_RATIO = {"range": [0.1, 1000000], "take": r"^(?:1 ?[:/] ?)?(\d[\d., ]*?)(?: ?[:/] ?1)?$"}
FIELDS: dict[str, dict[str, Any]] = {
    "size": {"kind": "text"},
    "ratio_nominal": {"exact": True, **_RATIO},
    "ratio": _RATIO,
    "n1_rpm": {"unit": "rpm", "exact": True, "range": [1, 30000]},
    "n2_rpm": {"unit": "rpm", "range": [0.001, 30000]},
    "torque_nm": _TORQUE,
    "power_kw": {"unit": "kW", "range": [0.001, 50000]},
    "service_factor": {"range": [0.1, 100]},
    "radial_load_n": {"unit": "N", "range": [1, 10000000]},
    "mass_kg": {"unit": "kg", "range": [0.05, 200000]},
    SECOND_TORQUE: _TORQUE,
    **{f"torque_{number}_nm": _TORQUE for number in range(2, MAX_CLASSES + 2)},
}
_ROW = "row"  # a key while the table is checked: which rows repeat is settled for the whole catalog
_MAX_STEP = 4
_GUESS = re.compile(r"read as .*(?:added|lost digit|look-alike digit)")


def law_of(fit: Fit) -> dict[str, Any]:
    formula, slack = fit.law()
    only = {"only": {"size": "|".join(map(re.escape, fit.sizes))}} if fit.sizes else {}
    return {"formula": formula, "slack": slack, **only}


def check(entries: Sequence[Entry], fits: Sequence[Fit], is_scanned: bool) -> tuple[dict[Entry, Row], list[Finding]]:
    """The rows that pass, keyed by size alone. Their cells are clean, repaired or suspect."""
    from gearcat.ingest.check.table import check_table  # pandera is slow to import

    origin = Origin.OCR if is_scanned else Origin.PRINT
    rows: dict[Entry, Row] = {}
    findings: list[Finding] = []
    for own, printing in _printed_alike(entries):
        records = [_record(entry, number, run) for number, (entry, run) in enumerate(zip(own, _runs(own), strict=True))]
        table, said = check_table(Records(TABLE, [records], origin=origin), _spec(printing, fits))
        findings += said
        for row in table.rows:
            cells = {name: _trusted(cell, is_scanned) for name, cell in row.cells.items()}
            entry = own[int(row.key[_ROW])]
            rows[entry] = Row({"size": entry.size}, cells)
    runs: dict[str, list[Entry]] = {}
    for entry, run in zip(entries, _runs(entries), strict=True):
        runs.setdefault(run, []).extend([entry] * (entry in rows))
    for entry, name, why in doubts_in(list(runs.values()), rows, fits, is_scanned):
        rows[entry] = Row(rows[entry].key, {**rows[entry].cells, name: doubted(rows[entry].cells[name], why)})
    return {entry: _with_guard(rows[entry]) for entry in entries if entry in rows}, findings


def doubted(cell: Cell, why: str) -> Cell:
    return replace(cell, status=Status.SUSPECT, value=None, evidence=(why,), guards=())


def _runs(entries: Sequence[Entry]) -> list[str]:
    """Rows of one size, speed and motor are neighbours."""
    first: dict[object, int] = {}
    runs = []
    for number, entry in enumerate(entries):
        key = entry.size, entry.value("n1_rpm"), "service_factor" in entry.cells and entry.value("power_kw")
        runs.append(str(first.setdefault(key, number)))
    return runs


def _printed_alike(entries: Sequence[Entry]) -> Iterator[tuple[list[Entry], dict[str, dict[str, Any]]]]:
    """A schema has one unit and one decimal separator for each column."""
    sets: list[tuple[list[Entry], dict[str, dict[str, Any]]]] = []
    for entry in entries:
        own = {
            name: {"scale": column.unit.scale} | ({"decimal": column.decimal} if column.decimal else {})
            for name, (column, _) in entry.cells.items()
        }
        for members, printing in sets:
            if all(printing.get(name, how) == how for name, how in own.items()):
                members.append(entry)
                printing |= own
                break
        else:
            sets.append(([entry], own))
    return iter(sets)


def _record(entry: Entry, number: int, run: str) -> dict[str, Token]:
    record = {"torque_nm": Token("", entry.row.token.place)}
    for name, (_, word) in entry.cells.items():
        bracketed = word.digits and word.token.raw.startswith("(")
        record[name] = word.token.part(word.digits) if bracketed else word.token
        if name == "n1_rpm":  # as one cell of many rows, it would take the blame for all their faults
            record[name] = replace(record[name])
    return record | {"size": _label(entry.size), "run": _label(run), _ROW: _label(str(number))}


@lru_cache(maxsize=4096)
def _label(text: str) -> Token:
    return Token(text, Place(""))


def _spec(printing: dict[str, dict[str, Any]], fits: Sequence[Fit]) -> TableSpec:
    fields = {name: own | printing.get(name, {}) for name, own in FIELDS.items() if name in (*printing, "torque_nm")}
    for name in {"n1_rpm", "ratio", "ratio_nominal"} & fields.keys():
        fields[name] |= {"firm": True}
    laws = [law_of(fit) for fit in fits if {*fit.form.above, *fit.form.below} <= fields.keys()]
    if "service_factor" not in fields:
        steady = [name for name in fields if name.startswith("torque")]
        laws.append({"steady": steady, "along": _ROW, "max_step": _MAX_STEP})
    laws += [{"formula": f"torque_nm <= 1.02 * {name}"} for name in fields if re.fullmatch(r"torque_\d_nm", name)]
    keys = {name: {"kind": "text", "key": True} for name in ("size", "run", _ROW)}
    return TableSpec.model_validate({"sheet_only": True, "fields": keys | fields, "laws": laws})


def _trusted(cell: Cell, is_scanned: bool) -> Cell:
    """A fitted law does not pin digits well enough to change one, and a text layer has no OCR damage to undo."""
    if cell.status is Status.CLEAN and not any(own.endswith(BOUNDS_ONLY) and _ROW in own for own in cell.guards):
        return cell
    guards = tuple(own.replace(f"along {_ROW}", "from row to row") for own in cell.guards)
    evidence = tuple(own.replace(f"along {_ROW}", "from row to row") for own in cell.evidence)
    if cell.status is Status.REPAIRED:
        is_form = re.search(r": (?:stray mark|wrong decimal separator)$", evidence[0])
        if _GUESS.search(evidence[0]) or not (is_scanned or is_form):
            why = ("it does not fit its laws as printed", *evidence)
            return replace(doubted(cell, ""), evidence=why, suggestion=cell.number)
    return replace(cell, guards=guards, evidence=evidence)


def _with_guard(row: Row) -> Row:
    def is_untested(cell: Cell) -> bool:
        return cell.value is not None and not any(" = " in own for own in cell.guards)

    untested = {n: replace(own, guards=(*own.guards, HEADER_ONLY)) for n, own in row.cells.items() if is_untested(own)}
    return Row(row.key, {**row.cells, **untested})
