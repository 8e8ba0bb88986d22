"""A person's decision on a cell, and what a table looks like with its decisions laid over it."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import asdict, dataclass, replace
from enum import StrEnum
from typing import Any, Literal

from gearcat.schemas.catalog import Row, Table
from gearcat.schemas.cells import Cell, Status, Value, plain
from gearcat.schemas.ordering import Rank, natural_order

Address = tuple[str, frozenset[tuple[str, Value]], str]  # table, key and column
Lack = Literal["", "cell", "row"]


class Action(StrEnum):
    ACCEPT = "accept"
    CORRECT = "correct"
    CONFIRM = "confirm"
    SUPPLY = "supply"
    UNDO = "undo"
    RAISE = "raise"  # gearcat's own: an earlier decision no longer keeps the laws


CHOICES = (Action.ACCEPT, Action.CORRECT, Action.CONFIRM, Action.SUPPLY)
LEAVE = "leave"
_DONE = {Action.ACCEPT: "accepted", Action.CONFIRM: "confirmed as printed", Action.SUPPLY: "supplied"}


@dataclass(frozen=True)
class Request:
    """What a person asks for; a `Decision` once it has been understood and checked."""

    action: str
    terms: tuple[str, ...]  # as `explain` takes them, or a cell's whole name as one term
    value: Value | None = None  # a text may carry a unit or a tolerance
    tolerance: str | None = None  # None keeps the printed one
    reason: str = ""
    author: str = ""
    raw: str | None = None  # the text that the person saw; refused if the cell now has another
    proposal: str = ""  # likewise the repair or suggestion that the person saw
    origin: str = ""  # what an error calls it, such as "row 7"


@dataclass(frozen=True)
class Decision:
    table: str
    key: Mapping[str, Value]
    column: str
    raw: str
    action: Action
    value: Value | None
    author: str
    decided_at: str
    reason: str = ""
    tolerance: str = ""
    mark: str = ""
    lacks: Lack = ""  # what the source did not have, where a figure was supplied
    breaks: tuple[str, ...] = ()  # the laws that it was forced against
    guards: tuple[str, ...] = ()  # the laws that it kept
    number: int = 0  # in the store
    undoes: int | None = None

    @property
    def address(self) -> Address:
        return address_of(self.table, self.key, self.column)

    @property
    def name(self) -> str:
        return cell_name(self.table, self.key, self.column)

    @property
    def account(self) -> str:
        reason = f": {self.reason}" if self.reason else ""
        return f"{_DONE.get(self.action, 'corrected')} by {self.author} at {self.decided_at}{reason}"

    def fits(self, row: Row | None) -> bool:
        """Whether this row, as read, still prints what the decision was about."""
        cell = row.cells.get(self.column) if row else None
        if self.lacks:
            return not (cell and cell.raw) and (row is not None or self.lacks == "row")
        return cell is not None and cell.raw.split() == self.raw.split()

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)


def address_of(table: str, key: Mapping[str, Value], column: str) -> Address:
    return table, frozenset(key.items()), column


def cell_name(table: str, key: Mapping[str, Value], column: str) -> str:
    return " ".join((table, *(f"{name}={plain(value)}" for name, value in key.items()), column))


def row_with(table: Table, key: Mapping[str, Value]) -> Row | None:
    return table.first(**key) if key.keys() == set(table.keys) else None


def newest(decisions: Iterable[Decision]) -> dict[Address, Decision]:
    """Of decisions in their order, the last on each cell."""
    return {decision.address: decision for decision in decisions}


def decided(table: Table, decisions: Iterable[Decision]) -> Table:
    """The table as read, with the newest decision on each cell. One about another raw text leaves only a note."""
    applying = [d for d in newest(decisions).values() if d.table == table.name and d.key.keys() == set(table.keys)]
    applying = [decision for decision in applying if decision.column in table.units]
    if not applying or not table.rows:
        return table
    rows = list(table.rows)
    supplied = {d.address[1]: d for d in applying if d.lacks == "row" and row_with(table, d.key) is None}
    if supplied:
        ranks = {name: _ranking(table.distinct(name)) for name in table.keys}
        for decision in sorted(supplied.values(), key=lambda d: [ranks[name](d.key[name]) for name in table.keys]):
            _insert(rows, decision, ranks)
    index = {frozenset(row.key.items()): number for number, row in enumerate(rows)}
    for decision in applying:
        if (number := index.get(decision.address[1])) is None:
            continue
        row = rows[number]
        cell = row.cells.get(decision.column)
        if decision.fits(row_with(table, decision.key)):
            cell = _settled(cell or Cell("", next(iter(row.cells.values())).place, Status.SUSPECT), decision)
        elif cell:
            was = "the source lacked it" if decision.lacks else f'it read "{" ".join(decision.raw.split())}"'
            note = f"raised again: when {was}, {plain(decision.value)} was {decision.account}"
            cell = replace(cell, evidence=(*cell.evidence, note))
        if cell:
            cells = {**row.cells, decision.column: cell}
            rows[number] = Row(row.key, {name: cells[name] for name in table.units if name in cells})
    return replace(table, rows=tuple(rows))


def _settled(cell: Cell, decision: Decision) -> Cell:
    if decision.action is Action.RAISE:
        earlier = decision.value if isinstance(decision.value, float) else None
        doubts = (f"raised again: {decision.reason}", *(f'it now breaks "{law}"' for law in decision.breaks))
        return replace(cell, status=Status.SUSPECT, value=None, evidence=doubts, suggestion=earlier, guards=())
    evidence = (
        f"{decision.account} (decision {decision.number})",
        *(f'forced, though it breaks "{law}"' for law in decision.breaks),
        *(["the source has no figure here; the place is that of a neighbour"] if decision.lacks else []),
        *(f"before review: {line}" for line in cell.evidence),
    )
    return Cell(
        cell.raw, cell.place, Status.REVIEWED, decision.value, decision.tolerance, decision.mark, evidence,
        guards=decision.guards, copies=cell.copies,
    )  # fmt: skip


_Ranking = Callable[[Value], tuple[float, Rank]]


def _insert(rows: list[Row], decision: Decision, ranks: Mapping[str, _Ranking]) -> None:
    """Puts a new row where the catalog would print it, since laws between rows go by the printed order."""
    key = {name: decision.key[name] for name in ranks}
    below: list[int] = []
    above: list[int] = []
    for number, row in enumerate(rows):
        differing = [name for name in key if row.key[name] != key[name]]
        if len(differing) == 1:
            name = differing[0]
            (below if ranks[name](row.key[name]) < ranks[name](key[name]) else above).append(number)
    at = below[-1] + 1 if below else above[0] if above else len(rows)
    place = next(iter(rows[at - 1 if below or not above else at].cells.values())).place
    blank = Cell("", place, Status.SUSPECT)
    numbers = {name: value for name, value in key.items() if isinstance(value, float)}
    labels = replace(decision, action=Action.SUPPLY, tolerance="", mark="", breaks=(), guards=())
    cells = {name: _settled(blank, replace(labels, value=value)) for name, value in numbers.items()}
    rows.insert(at, Row(key, cells | {decision.column: blank}))


def _ranking(printed: list[Value]) -> _Ranking:
    """The order of a key's values as printed. Another value follows the printed one that is next below it."""
    places = {value: float(number) for number, value in enumerate(printed)}
    numbers = [value for value in printed if isinstance(value, float)]
    direction = -1 if numbers[1:] and numbers[1] < numbers[0] else 1

    def rank(value: Value) -> tuple[float, Rank]:
        if not isinstance(value, str):
            return direction * value, []
        if value in places:
            return places[value], []
        lower = [label for label in printed if natural_order(label) < natural_order(value)]
        return (places[max(lower, key=natural_order)] if lower else -1.0), natural_order(value)

    return rank
