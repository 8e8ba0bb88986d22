"""Checks decisions against the ranges and laws that the figures met when they were read."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain

from gearcat.ingest.check.figures import Figures
from gearcat.ingest.check.repair.account import BOUNDS_ONLY, signed
from gearcat.ingest.check.rounding import Rounding, SheetLaw
from gearcat.ingest.labels import label_as_printed
from gearcat.ingest.profile import TableSpec
from gearcat.schemas.catalog import Row, Table
from gearcat.schemas.cells import Status, Value, plain
from gearcat.schemas.decisions import Address, Decision, address_of, decided, row_with
from gearcat.schemas.expressions import Interval, compile_expression
from gearcat.schemas.laws import Kind, Law, Tie

_NOMINAL_SHARE = 0.08  # between a nominal ratio and the exact one that a sheet gave in its place
_RATIOS = ("ratio", "ratio_nominal")
_Spot = tuple[str, Row, str]


@dataclass
class Outcome:
    forced: tuple[str, ...] = ()  # the laws that an earlier check of it was overruled on
    kept: dict[str, None] = field(default_factory=dict)
    broken: dict[str, str] = field(default_factory=dict)  # each law, with the other figures of one tie that breaks it


def check(figures: Figures, standing: Sequence[Decision], asked: Sequence[Decision]) -> dict[Address, Outcome]:
    """How each asked decision fares among the sound cells, the standing decisions and the other asked ones."""
    return _Check(figures, [*standing, *asked]).of(asked)


class _Check:
    def __init__(self, figures: Figures, decisions: Sequence[Decision]) -> None:
        self.figures, self.decisions = figures, decisions
        self.tables: dict[str, Table] = {}
        self.roundings: dict[tuple[str, str], Rounding] = {}
        self.intervals: dict[tuple[int, str], Interval] = {}

    def of(self, asked: Sequence[Decision]) -> dict[Address, Outcome]:
        outcomes = {decision.address: Outcome(decision.breaks, broken=self._alone(decision)) for decision in asked}
        names = {decision.table for decision in asked}
        for name, spec in self.figures.profile.tables.items():
            lenders = {own.borrow.partition(".")[0] for own in spec.fields.values() if own.borrow}
            if name in self.figures.catalog.tables and names & {name, *lenders}:
                self._laws(self._table(name), spec, outcomes)
        return outcomes

    def _table(self, name: str) -> Table:
        if name not in self.tables:
            self.tables[name] = decided(self.figures.catalog.table(name), self.decisions)
        return self.tables[name]

    def _alone(self, decision: Decision) -> dict[str, str]:
        """Its range, form and sign."""
        column, name, value = self.figures.field(decision.table, decision.column), decision.column, decision.value
        if not isinstance(value, float):
            is_known = value in column.values or label_as_printed(plain(value), column)
            form = column.pattern.pattern if column.pattern else " or ".join(column.values) or "of a range"
            return {} if is_known else {f"{name} has the form {form}": ""}
        broken = {}
        low, high = column.range
        if not low <= (abs(value) if column.sign else value) <= high:
            broken[f"{name} lies within {plain(low)} to {plain(high)} {column.unit}".strip()] = ""
        row = row_with(self._table(decision.table), decision.key)
        for own, cell in row.cells.items() if row else ():
            sign = self.figures.field(decision.table, own).sign
            if row and sign and cell.number and name in (own, *compile_expression(sign).names):
                due = signed(replace(cell, status=Status.CLEAN, value=abs(cell.number)), sign, row.cells)
                if due.value not in (None, cell.value):
                    broken[f"{own} has the sign of {sign}"] = ""
        return broken

    def _laws(self, table: Table, spec: TableSpec, outcomes: Mapping[Address, Outcome]) -> None:
        names = {name for law in spec.laws for name in law.columns()}
        spots = {
            (number, name): spot
            for number, row in enumerate(table.rows)
            for name in names
            if (spot := self._spot(table, spec, row, name))
        }
        asked = {
            ref: outcomes[address]
            for ref, (own, row, name) in spots.items()
            if row.cells[name].status is Status.REVIEWED and (address := address_of(own, row.key, name)) in outcomes
        }
        for tie in self._ties(table, spec) if asked else ():
            if not any(ref in asked for ref in tie.refs) or not all(ref in spots for ref in tie.refs):
                continue
            tied = [spots[ref] for ref in tie.refs]
            holds = tie.holds([self._interval(*spot) for spot in tied])
            forced = [ref for ref in tie.refs if ref in asked and tie.law in asked[ref].forced]
            for ref in forced if forced and not holds else [ref for ref in tie.refs if ref in asked]:
                if holds:
                    asked[ref].kept[tie.law + ("" if tie.kind is Kind.EQUATION else BOUNDS_ONLY)] = None
                # Where every figure is as read, ingest has weighed this tie already: a vendor may break a trend.
                elif not all(self._is_as_read(*spot) for spot in tied):
                    others = (_told(spot, spots[ref][1]) for spot in tied if spot is not spots[ref])
                    asked[ref].broken.setdefault(tie.law, ", ".join(others))

    def _ties(self, table: Table, spec: TableSpec) -> Iterator[Tie]:
        laws: Sequence[Law] = spec.laws
        if any(cell.place.source in self.figures.sheets for _, _, cell in table.cells()):
            numbers = [name for name, own in spec.fields.items() if own.kind == "number"]
            roundings = {name: self._rounding(table.name, name) for name in numbers}
            unordered = {name for name, own in spec.fields.items() if own.kind == "text"} - {"size", "type"}
            laws = [
                SheetLaw(
                    **law.model_dump(exclude_unset=True),
                    roundings=roundings,
                    sort=bool(law.along) and law.along not in unordered,
                )
                for law in laws
            ]
        keys = [{name: row.key.get(name) for name in (*spec.keys, *table.keys)} for row in table.rows]
        return chain.from_iterable(law.ties(keys) for law in laws)

    def _spot(self, table: Table, spec: TableSpec, row: Row, name: str) -> _Spot | None:
        """The cell that a law means by this name, if it has a number. It may be another table's."""
        column, found = spec.fields[name], row
        if column.borrow:
            lender, _, name = column.borrow.partition(".")
            table = self._table(lender)
            key = {own: _key(row, column.on.get(own, own)) for own in table.keys}
            if not (lent := row_with(table, key)):
                return None
            found = lent
        return (table.name, found, name) if name in found.cells and found.cells[name].number is not None else None

    def _is_as_read(self, table: str, row: Row, name: str) -> bool:
        read = row_with(self.figures.catalog.table(table), row.key)
        return read is not None and name in read.cells and read.cells[name].value == row.cells[name].value

    def _interval(self, table: str, row: Row, name: str) -> Interval:
        """A figure is as exact as its printed digits. One that is not printed counts as one in a sheet does."""
        if (id(row), name) not in self.intervals:
            cell, column = row.cells[name], self.figures.field(table, name)
            value = abs(cell.number or 0.0) if column.sign else cell.number or 0.0
            printings = (cell, *(replace(cell, raw=copy.raw, place=copy.place) for copy in cell.copies))
            halves = (
                reading.half
                for guesses in (False, True)
                for printing in printings
                for reading in self.figures.readings(table, name, printing, guesses)
                if reading.value == value
            )
            if column.exact and not self._stands_in(table, name):
                half = 0.0
            elif (half := next(halves, 0.0)) == 0:
                half = self._rounding(table, name).half(value)
            self.intervals[id(row), name] = value - half, value + half
        return self.intervals[id(row), name]

    def _rounding(self, table: str, name: str) -> Rounding:
        if (table, name) not in self.roundings:
            cells = (row.cells[name] for row in self._table(table).rows if name in row.cells)
            rounding = Rounding.of((plain(cell.value) for cell in cells), self.figures.field(table, name).scale)
            if self._stands_in(table, name):
                rounding = replace(rounding, least_share=_NOMINAL_SHARE)
            self.roundings[table, name] = rounding
        return self.roundings[table, name]

    def _stands_in(self, table: str, name: str) -> bool:
        notes = (own.message for own in self.figures.catalog.findings if own.table == table)
        return name in _RATIOS and any(note.startswith(f"{name} is empty, so") for note in notes)


def _key(row: Row, reference: str) -> Value:
    """A key's value; "name[0]" is its first character."""
    name, *index = re.findall(r"\w+", reference)
    value = row.key.get(name, "")
    return plain(value)[int(index[0]) : int(index[0]) + 1] if index else value


def _told(spot: _Spot, beside: Row) -> str:
    _, row, name = spot
    return f"{name} = {plain(row.cells[name].value)}" + ("" if row is beside else f" of {row.label}")
