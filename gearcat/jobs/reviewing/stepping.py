"""A review an item at a time, by several people at once: a decision holds only for what its author was shown."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, replace

from gearcat.catalog_db import decisions, editions, revisions
from gearcat.catalog_db.connection import open_store, transaction
from gearcat.jobs import PathLike
from gearcat.jobs.reviewing.deciding import Decided, raise_broken, settle
from gearcat.jobs.reviewing.desk import Desk
from gearcat.jobs.reviewing.items import Item, open_items
from gearcat.jobs.reviewing.requests import author_of
from gearcat.jobs.showing import CellAddress, excerpt_of
from gearcat.output.crops import Excerpt
from gearcat.schemas.decisions import Action, Decision, Request, address_of
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.results import Citation


class ChangedError(BadInputError):
    """What was shown no longer stands so in the store."""


@dataclass(frozen=True)
class Step:
    catalog: str
    title: str
    edition: str
    is_draft: bool
    superseded_by: str  # the current edition, if this one was published and is not current
    is_inferred: bool
    total: int  # open items
    last: tuple[Decision, ...]  # those of the decisions asked about that are in force
    item: Item | None = None  # None beyond the last one
    position: int = 0  # from 1; 0 for a figure that is not open
    excerpt: Excerpt | None = None
    seen: str = ""  # stands for the item as shown
    alike: int = 0  # open items of its kind that have something to accept
    alike_guesses: int = 0  # of those, suggestions that only a law predicts
    alike_seen: str = ""


def review_step(
    catalog: str,
    at: int | CellAddress,
    *,
    last: range = range(0),
    edition: str | None = None,
    db: PathLike | None = None,
) -> Step:
    """The open item at this position, or any figure by its address. `last` holds numbers of decisions."""
    with open_store(db) as connection:
        desk = Desk(connection, catalog, edition)
        stored, items = desk.catalog, open_items(desk)
        is_inferred = bool(stored.profile) and desk.figures.profile.is_inferred
        facts = stored.id, stored.title, stored.edition, stored.is_draft, _superseded_by(desk), is_inferred
        step = Step(*facts, len(items), tuple(_in_force(desk, last)))
        if isinstance(at, CellAddress):
            position, item = _find(desk, items, at)
        elif 1 <= at <= len(items):
            position, item = at, items[at - 1]
        else:
            return step
        alike = _acceptable(items, item.kind)
        return replace(
            step,
            item=item,
            position=position,
            excerpt=excerpt_of(connection, stored, item.cited),
            seen=_digest(desk, [item]),
            alike=len(alike),
            alike_guesses=sum(other.cited.cell.value is None for other in alike),
            alike_seen=_digest(desk, alike),
        )


def decide_shown(
    catalog: str,
    address: CellAddress,
    seen: str,
    request: Request,
    *,
    force: bool = False,
    edition: str | None = None,
    db: PathLike | None = None,
) -> Decided:
    """Decides the figure at this address, unless it has changed since the step that gave `seen`."""
    with open_store(db) as connection, transaction(connection):
        desk = Desk(connection, catalog, edition)
        _, item = _find(desk, open_items(desk), address)
        if _digest(desk, [item]) != seen:
            raise ChangedError("This figure or its edition has changed since it was shown", "Nothing was stored.")
        return settle(desk, [replace(request, terms=(item.name,))], force)


def accept_shown_kind(
    catalog: str, kind: str, seen: str, *, author: str, edition: str | None = None, db: PathLike | None = None
) -> Decided:
    """Accepts all open items of a kind, if they are those that the step with this `alike_seen` counted."""
    with open_store(db) as connection, transaction(connection):
        desk = Desk(connection, catalog, edition)
        items = _acceptable(open_items(desk), kind)
        if _digest(desk, items) != seen:
            raise ChangedError("The items of this kind have changed since they were counted", "Nothing was stored.")
        return settle(desk, [Request(Action.ACCEPT, (i.name,), author=author, origin=i.name) for i in items], False)


def undo_together(
    catalog: str, numbers: range, *, author: str, edition: str | None = None, db: PathLike | None = None
) -> Decided:
    """Undoes the decisions of one call, but none that a later one has replaced."""
    with open_store(db) as connection, transaction(connection):
        desk = Desk(connection, catalog, edition)
        if not (undone := _in_force(desk, numbers)):
            raise ChangedError("That decision has been undone or replaced already", "Nothing was stored.")
        draft, who, when = revisions.as_draft(connection, desk.edition), author_of(author), editions.now()
        undos = (
            Decision(d.table, d.key, d.column, d.raw, Action.UNDO, None, who, when, undoes=d.number) for d in undone
        )
        stored = tuple(decisions.add(connection, draft, undo) for undo in undos)
        raise_broken(Desk(connection, catalog, draft["label"]))
        return Decided(catalog, draft["label"], stored, draft["id"] != desk.edition["id"])


def _find(desk: Desk, items: Sequence[Item], address: CellAddress) -> tuple[int, Item]:
    table, key, column = address
    row = address.row_in(desk.catalog)
    for position, item in enumerate(items, start=1):
        if (item.cited.table, item.cited.column) == (table, column) and key in (item.cited.key, *item.also):
            return position, item
    also = tuple(twin.key for twin in desk.twins(desk.catalog.tables[table], row, column) if twin.key != key)
    unit = desk.figures.printed_unit(table, column, row.cells[column])
    return 0, Item(Citation.of(desk.catalog, table, row, column), "", None, unit, also)


def _acceptable(items: Sequence[Item], kind: str) -> list[Item]:
    return [item for item in items if item.kind == kind and item.proposal is not None]


def _in_force(desk: Desk, numbers: range) -> list[Decision]:
    return [
        decision
        for decision in desk.standing.values()
        if decision.number in numbers and decision.action is not Action.RAISE
    ]


def _superseded_by(desk: Desk) -> str:
    current = editions.current_labels(desk.connection).get(desk.catalog.id, "")
    return "" if desk.catalog.is_draft or current == desk.catalog.edition else current


def _digest(desk: Desk, items: Sequence[Item]) -> str:
    """Without the edition's label: a revision that another person's decision began has the same figures."""
    facts: list[object] = [_superseded_by(desk)]
    for item in items:
        cited = item.cited
        standing = desk.standing.get(address_of(cited.table, cited.key, cited.column))
        facts.append((item.name, cited.cell.raw, cited.cell.value, item.proposal, standing and standing.number))
    return hashlib.sha256(ascii(facts).encode()).hexdigest()[:24]
