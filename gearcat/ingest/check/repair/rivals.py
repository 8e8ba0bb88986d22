"""Holds back every cell that could be the wrong one.

Validation blames the cell that OCR would most easily have damaged. A sheet is typed or computed: 271 Nm beside a
tenth of the right power is no lost separator in the torque.
"""

import re
from collections.abc import Mapping
from dataclasses import replace

from gearcat.ingest.profile import TableSpec
from gearcat.ingest.read.page import Word
from gearcat.schemas.catalog import Finding, Row, Table
from gearcat.schemas.cells import Cell, Place, Status
from gearcat.schemas.expressions import Interval
from gearcat.schemas.laws import Kind, Ref, Tie, unfold
from gearcat.schemas.rounding import Rounding

Words = Mapping[tuple[str, Place], Word]
_PLAIN = re.compile(r"(?![1-9]\d{0,2}\.\d{3}$)\d+(?:\.\d+)?")


def hold_rivals(table: Table, spec: TableSpec, words: Words) -> tuple[Table, list[Finding]]:
    typed = _as_typed(table, spec, words)
    blamed = [(row, name) for row, name in typed if table.rows[row].cells[name].status is not Status.CLEAN]
    if not blamed:
        return table, []
    keys = [row.key for row in table.rows]
    ties = [tie for tie in unfold(spec.laws, spec.fields, keys, any_order=True) if typed.keys() >= set(tie.refs)]
    confirmed: set[Ref] = set()
    broken: dict[Ref, list[Tie]] = {}
    for tie in ties:
        if not tie.holds([typed[ref] for ref in tie.refs]):
            for ref in tie.refs:
                broken.setdefault(ref, []).append(tie)
        elif tie.kind is Kind.EQUATION:
            confirmed.update(tie.refs)
    held: dict[Ref, str] = {}
    for ref in blamed:
        if ref not in broken:
            held |= {ref: "its row breaks a law"} if table.rows[ref[0]].cells[ref[1]].status is Status.REPAIRED else {}
            continue
        # A rival takes part in all the laws that the blamed cell breaks, and no other equation vouches for it.
        shared = set.intersection(*(set(tie.refs) for tie in broken[ref]))
        if rivals := shared - confirmed - {ref}:
            most = max(len(broken[rival]) for rival in rivals)
            likeliest = (rival for rival in rivals if len(broken[rival]) == most)
            held |= dict.fromkeys((ref, *likeliest), f'breaks "{broken[ref][0].law}"')
    return _without(table, held)


def _as_typed(table: Table, spec: TableSpec, words: Words) -> dict[Ref, Interval]:
    """The figures that are plainly one number, and in range."""
    typed = {}
    for number, row in enumerate(table.rows):
        for name, cell in row.cells.items():
            column, word = spec.fields[name], words.get((name, cell.place))
            if column.kind == "number" and word and not word.doubt:
                value = float(word.text) * (word.notation.scale or 1) if _PLAIN.fullmatch(word.text) else cell.number
                if value is not None and column.range[0] <= abs(value) <= column.range[1]:
                    typed[number, name] = abs(value)
    roundings = {
        name: Rounding.of((value for (_, its_name), value in typed.items() if its_name == name), column)
        for name, column in spec.fields.items()
    }
    halves = {ref: roundings[ref[1]].half(value) for ref, value in typed.items()}
    return {ref: (value - halves[ref], value + halves[ref]) for ref, value in typed.items()}


def _without(table: Table, held: Mapping[Ref, str]) -> tuple[Table, list[Finding]]:
    rows, findings = [], []
    for number, row in enumerate(table.rows):
        if key := next((name for name in row.key if (number, name) in held), None):
            message = f'{key} "{row.cells[key].raw}" is doubtful: {held[number, key]}; rows left out: 1'
            findings.append(Finding(table.name, message, row.cells[key].place))
        else:
            doubted = {
                name: _suspect(cell, held[number, name]) for name, cell in row.cells.items() if (number, name) in held
            }
            rows.append(Row(row.key, {**row.cells, **doubted}))
    return replace(table, rows=tuple(rows)), findings


def _suspect(cell: Cell, why: str) -> Cell:
    if cell.status is Status.SUSPECT:
        return cell
    evidence = (why, "the fault may lie in this cell or in another that the law ties to it")
    suggestion = cell.number if cell.status is Status.REPAIRED else None
    return replace(cell, status=Status.SUSPECT, value=None, evidence=evidence, suggestion=suggestion, guards=())
