"""Lays decisions over their tables, and asks the schema that the figures met when they were read."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

import pandas as pd

from gearcat.ingest.check.figures import Figures, lender_of
from gearcat.schemas.catalog import Row, Table
from gearcat.schemas.cells import Status, plain
from gearcat.schemas.decisions import Address, Decision, address_of, decided, row_with
from gearcat.schemas.laws import Kind, Ref, Tie, guard_of, unfold
from gearcat.schemas.tables import UNIQUE_KEY, Reader, Rounded, failing_cells, table_frame, table_schema


@dataclass
class Outcome:
    forced: tuple[str, ...] = ()  # the laws that an earlier check of it was overruled on
    kept: dict[str, None] = field(default_factory=dict)
    broken: dict[str, str] = field(default_factory=dict)  # each law, with the other figures of one tie that breaks it


class _Spot(NamedTuple):
    """A cell that has a value, with the decisions laid over it. It is another table's where a law borrows it."""

    table: str
    row: Row
    name: str


def check(figures: Figures, standing: Sequence[Decision], asked: Sequence[Decision]) -> dict[Address, Outcome]:
    """How each asked decision fares among the sound cells, the standing decisions and the other asked ones."""

    @cache
    def table_named(name: str) -> Table:
        return decided(figures.catalog.table(name), [*standing, *asked])

    outcomes = {decision.address: Outcome(decision.breaks) for decision in asked}
    touched = {decision.table for decision in asked}
    for name in figures.catalog.tables:
        spec = figures.profile.tables.get(name)
        if touched.isdisjoint({name, *(column.lender for column in (spec.fields.values() if spec else ()))}):
            continue
        table, columns, spots = table_named(name), figures.columns(name), {}
        for number, row in enumerate(table.rows):
            for label, column in columns.items():
                spot = _Spot(name, row, label)
                if column.lender and (lent := lender_of(row.key, column, table_named(column.lender))):
                    spot = _Spot(column.lender, *lent)
                if spot.name in spot.row.cells and spot.row.cells[spot.name].value is not None:
                    spots[number, label] = spot
        _check_table(figures, table, spots, outcomes)
    return outcomes


def _check_table(
    figures: Figures, table: Table, spots: Mapping[Ref, _Spot], outcomes: Mapping[Address, Outcome]
) -> None:
    asked = {
        ref: outcomes[address]
        for ref, (owner, row, name) in spots.items()
        if row.cells[name].status is Status.REVIEWED and (address := address_of(owner, row.key, name)) in outcomes
    }
    if not asked:
        return
    columns, laws = figures.columns(table.name), figures.laws(table.name)
    keys = [{name: row.key.get(name) for name in figures.key_names(table.name)} for row in table.rows]
    every = unfold(laws, columns, keys, any_order=figures.is_typed(table))
    ties = [tie for tie in every if any(ref in asked for ref in tie.refs) and all(ref in spots for ref in tie.refs)]
    reader = _DecisionReader(ties, figures, spots, asked)
    schema = table_schema(table.name, columns, laws, reader, figures.signs(table.name))
    for row, name, law in failing_cells(schema, table_frame(columns, list(_rows(figures, table, spots, ties)))):
        is_lent_range = columns[name].lender and law == columns[name].demand(name)  # its own table tests that
        if (row, name) in asked and law != UNIQUE_KEY and not is_lent_range:
            asked[row, name].broken.setdefault(law, reader.partners.get(((row, name), law), ""))
    for tie in (tie for tie in ties if tie not in reader.broken):
        for ref in asked.keys() & set(tie.refs):
            asked[ref].kept[guard_of(tie.law, pins=tie.kind is Kind.EQUATION)] = None


def _rows(
    figures: Figures, table: Table, spots: Mapping[Ref, _Spot], ties: Sequence[Tie]
) -> Iterator[dict[str, Rounded]]:
    tied = {ref for tie in ties for ref in tie.refs}  # finding how another figure was rounded would only take time
    names = list(figures.columns(table.name))
    for number in range(len(table.rows)):
        row = {}
        for name in names:
            if spot := spots.get((number, name)):
                cell = spot.row.cells[spot.name]
                row[name] = cell.value, figures.half(spot.table, spot.name, cell) if (number, name) in tied else 0.0
        yield row


class _DecisionReader(Reader):
    """Only the asked decisions answer for a broken tie."""

    def __init__(
        self, ties: Sequence[Tie], figures: Figures, spots: Mapping[Ref, _Spot], asked: Mapping[Ref, Outcome]
    ) -> None:
        super().__init__(ties)
        self._figures, self._spots, self._asked = figures, spots, asked
        self.broken: set[Tie] = set()
        self.partners: dict[tuple[Ref, str], str] = {}  # for a cell and a law, the other figures of a broken tie

    def blamed(self, frame: pd.DataFrame, broken: Sequence[Tie]) -> Iterable[Ref]:
        self.broken.update(broken)
        for tie in broken:
            # Where every figure is as read, ingest has weighed this tie already: a vendor may break a trend.
            if all(self._is_as_read(self._spots[ref]) for ref in tie.refs):
                continue
            asked = [ref for ref in tie.refs if ref in self._asked]
            for ref in [ref for ref in asked if tie.law in self._asked[ref].forced] or asked:
                others = (_told(self._spots[other], self._spots[ref].row) for other in tie.refs if other != ref)
                self.partners.setdefault((ref, tie.law), ", ".join(others))
                yield ref

    def _is_as_read(self, spot: _Spot) -> bool:
        read = row_with(self._figures.catalog.table(spot.table), spot.row.key)
        cell = read.cells.get(spot.name) if read else None
        return cell is not None and cell.value == spot.row.cells[spot.name].value


def _told(spot: _Spot, beside: Row) -> str:
    _, row, name = spot
    return f"{name} = {plain(row.cells[name].value)}" + ("" if row is beside else f" of {row.label}")
