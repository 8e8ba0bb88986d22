"""Making, checking and undoing decisions. Each call is one transaction."""

import sqlite3
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from gearcat.catalog_db import decisions, editions, revisions
from gearcat.catalog_db.connection import open_store, transaction
from gearcat.jobs import PathLike
from gearcat.jobs.reviewing.desk import Desk
from gearcat.jobs.reviewing.items import RAISED, open_items
from gearcat.jobs.reviewing.requests import author_of, one_line, understood
from gearcat.schemas.cells import Value, plain
from gearcat.schemas.decisions import Action, Address, Decision, Request, address_of, row_with
from gearcat.schemas.errors import BadInputError, BrokenLawError
from gearcat.schemas.laws import is_pinning

if TYPE_CHECKING:
    from gearcat.ingest.check.decisions import Outcome

_FAULTS_NAMED = 5


@dataclass(frozen=True)
class Decided:
    catalog: str
    edition: str  # the draft that took the decisions; the edition asked for, if there were none to take
    decisions: tuple[Decision, ...]
    is_new_revision: bool = False
    unchanged: int = 0  # cells that were decided so already
    notes: tuple[str, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        return vars(self) | {
            "decisions": [decision.to_dict() for decision in self.decisions],
            "notes": list(self.notes),
        }


@dataclass(frozen=True)
class Raised:
    """What became of the decisions that a draft took over."""

    carried: int = 0
    cells: tuple[str, ...] = ()  # the names of those that need a new decision

    def to_dict(self) -> dict[str, Any]:
        return {"carried": self.carried, "cells": list(self.cells)}


def decide(
    catalog: str,
    action: str,
    terms: Sequence[str] = (),
    *,
    value: Value | None = None,
    tolerance: str | None = None,
    reason: str = "",
    author: str | None = None,
    kind: str | None = None,
    every: bool = False,
    force: bool = False,
    edition: str | None = None,
    db: PathLike | None = None,
) -> Decided:
    """Decides the one figure that the terms fit; with `kind` or `every`, all open items that they fit."""
    request = Request(action, tuple(terms), value, tolerance, reason, author or "")
    with open_store(db) as connection, transaction(connection):
        desk = Desk(connection, catalog, edition)
        if kind is None and not every:
            return settle(desk, [request], force)
        if action not in (Action.ACCEPT, Action.CONFIRM):
            raise BadInputError("Several figures at once can only be accepted or confirmed", "Or use a review sheet.")
        if not (items := open_items(desk, terms, kind)):
            kinds = ", ".join(dict.fromkeys(item.kind for item in open_items(desk, terms)))
            raise BadInputError("No open item fits", f"The open kinds are: {kinds}." if kinds else "")
        able = [item for item in items if action != Action.ACCEPT or item.proposal is not None]
        notes = [f"Left open, with nothing to accept: {left}"] if (left := len(items) - len(able)) else []
        if guesses := sum(item.cited.cell.value is None for item in able if action == Action.ACCEPT):
            notes.append(f"Suggestions among them, which only a law predicts: {guesses}")
        return settle(desk, [replace(request, terms=(item.name,), origin=item.name) for item in able], force, notes)


def decide_together(
    catalog: str,
    requests: Sequence[Request],
    *,
    force: bool = False,
    edition: str | None = None,
    db: PathLike | None = None,
) -> Decided:
    """All or none. The laws are checked with all the new values in place."""
    with open_store(db) as connection, transaction(connection):
        return settle(Desk(connection, catalog, edition), requests, force)


def settle(desk: Desk, requests: Sequence[Request], force: bool, notes: Sequence[str] = ()) -> Decided:
    asked, faults = [], []
    for request in requests:
        try:
            asked += [(request.origin, decision) for decision in understood(desk, request)]
        except BadInputError as error:
            if not request.origin:
                raise
            faults.append(f"{request.origin}: {error}")
            if len(faults) > _FAULTS_NAMED:
                break
    refuse(faults)
    return record(desk, asked, force, notes)


def record(desk: Desk, asked: Sequence[tuple[str, Decision]], force: bool, notes: Sequence[str] = ()) -> Decided:
    """Checks decisions, each with what an error calls it, and stores those that change something."""
    distinct: dict[Address, tuple[str, Decision]] = {}
    for origin, decision in asked:
        first_origin, first = distinct.setdefault(decision.address, (origin, decision))
        if (first.value, first.tolerance) != (decision.value, decision.tolerance):
            refuse([f"{first_origin or 'One request'} and {origin or 'another'} give {first.name} different values."])
    new = [(origin, decision) for origin, decision in distinct.values() if not _is_in_force(desk, decision)]
    outcomes = _outcomes(desk, [decision for _, decision in new])
    faults: dict[str, str] = {}
    for origin, decision in new:
        # A decision from a file has been forced against these laws before.
        broken = [
            (law, others) for law, others in outcomes[decision.address].broken.items() if law not in decision.breaks
        ]
        for law, others in broken:
            subject = f"{origin}: " if origin not in ("", decision.name) else ""
            partners = f", with {others}" if others else ""
            faults.setdefault(origin, f'{subject}{plain(decision.value)} for {decision.name} breaks "{law}"{partners}.')
    if not force:
        refuse(list(faults.values()), "If it is right all the same, repeat it with --force.", BrokenLawError)
    edition = revisions.as_draft(desk.connection, desk.edition) if new else desk.edition
    checked = (replace(d, breaks=(*outcomes[d.address].broken,), guards=(*outcomes[d.address].kept,)) for _, d in new)
    stored = tuple(decisions.add(desk.connection, edition, decision) for decision in checked)
    is_revision = edition["id"] != desk.edition["id"]
    return Decided(desk.catalog.id, edition["label"], stored, is_revision, len(distinct) - len(new), tuple(notes))


def _outcomes(desk: Desk, asked: Sequence[Decision]) -> "dict[Address, Outcome]":
    from gearcat.ingest.check.decisions import check  # pandera is slow to import

    return check(desk.figures, desk.linked, asked)


def refuse(faults: Sequence[str], remedy: str = "", kind: type[BadInputError] = BadInputError) -> None:
    if faults:
        more = " There are more such faults." if faults[_FAULTS_NAMED:] else ""
        raise kind(" ".join(faults[:_FAULTS_NAMED]) + more, f"Nothing was changed. {remedy}")


def _is_in_force(desk: Desk, asked: Decision) -> bool:
    standing = desk.standing.get(asked.address)
    if standing is None or not desk.applies(standing):
        return False
    return (standing.action, standing.value, standing.tolerance) == (asked.action, asked.value, asked.tolerance)


def undo_decision(
    catalog: str,
    terms: Sequence[str] = (),
    *,
    number: int | None = None,
    reason: str = "",
    author: str | None = None,
    edition: str | None = None,
    db: PathLike | None = None,
) -> Decided:
    """Undoes the decision with this number, or the last on the cell that the terms fit."""
    if (number is None) == (not terms):
        raise BadInputError("Name either a decision's number or its cell", f"See 'gearcat decisions {catalog}'.")
    with open_store(db) as connection, transaction(connection):
        desk = Desk(connection, catalog, edition)
        undone = _to_undo(desk, terms, number)
        draft = revisions.as_draft(connection, desk.edition)
        who, when, why = author_of(author), editions.now(), one_line(reason)
        undos = (
            Decision(d.table, d.key, d.column, d.raw, Action.UNDO, None, who, when, why, undoes=d.number)
            for d in undone
        )
        stored = tuple(decisions.add(connection, draft, undo) for undo in undos)
        after = Desk(connection, catalog, draft["label"])
        earlier = (after.standing.get(address) for address in dict.fromkeys(decision.address for decision in undone))
        notes = [f"Decision {old.number} on {old.name} applies again" for old in earlier if old and after.applies(old)]
        notes += [f'{note.name} is raised again: it now breaks "{note.breaks[0]}"' for note in raise_broken(after)]
        return Decided(catalog, draft["label"], stored, draft["id"] != desk.edition["id"], notes=tuple(notes))


def _to_undo(desk: Desk, terms: Sequence[str], number: int | None) -> list[Decision]:
    """With the same decision on the other rows of a merged cell, and with what raised them again."""
    made = [decision for decision in desk.linked if decision.action is not Action.RAISE]
    if number is None:
        table, row, column = desk.one(terms)
        address = address_of(table.name, row.key, column)
        chosen = next((decision for decision in reversed(made) if decision.address == address), None)
    else:
        chosen = next((decision for decision in made if decision.number == number), None)
    if chosen is None:
        what = "decision on that cell" if number is None else f"decision {number}"
        remedy = f"See 'gearcat decisions {desk.catalog.id}'."
        raise BadInputError(f"Edition {desk.catalog.edition} has no {what} to undo", remedy)
    table = desk.catalog.table(chosen.table)
    found = row_with(table, chosen.key)
    keys = [twin.key for twin in desk.twins(table, found, chosen.column)] if found else [chosen.key]
    cells = {address_of(chosen.table, key, chosen.column) for key in keys}
    alike = (other for other in made if (other.value, other.decided_at) == (chosen.value, chosen.decided_at))
    twins = {other.address: other for other in alike if other.address in cells} | {chosen.address: chosen}
    return [*twins.values(), *(note for note in desk.linked if note.address in cells and note.action is Action.RAISE)]


def check_carried(connection: sqlite3.Connection, catalog: str, edition: str) -> Raised:
    """Checks the decisions that a new draft took over against its figures. Expects the transaction that made it."""
    row = editions.find_edition(connection, catalog, edition)
    if row["published_at"] or not decisions.linked(connection, row["id"]):
        return Raised()
    raise_broken(Desk(connection, catalog, edition), is_carried=True)
    desk = Desk(connection, catalog, edition)
    carried = sum(decision.action is not Action.RAISE and desk.applies(decision) for decision in desk.standing.values())
    return Raised(carried, tuple(item.name for item in open_items(desk, kind=RAISED)))


def raise_broken(desk: Desk, is_carried: bool = False) -> list[Decision]:
    """Makes each cell suspect whose decision breaks a law that it was not forced against."""
    applied = [
        decision
        for decision in desk.standing.values()
        if decision.action is not Action.RAISE and desk.applies(decision)
    ]
    outcomes = _outcomes(desk, applied)
    raised = []
    for decision in applied:
        breaks = tuple(law for law in outcomes[decision.address].broken if law not in decision.breaks)
        # A neighbour whose new figure breaks the law has become suspect, so the law has nothing left to test.
        read = row_with(desk.as_read.table(decision.table), decision.key)
        is_vouched = (
            read is not None and decision.column in read.cells and read.cells[decision.column].value == decision.value
        )
        tested = {*outcomes[decision.address].kept, *outcomes[decision.address].broken}
        lost = [law for law in decision.guards if law not in tested and is_pinning(law)]
        lost = lost if is_carried and not is_vouched else []
        if (breaks or lost) and decision.column not in decision.key:
            why = f"{plain(decision.value)} was {decision.account}"
            why += "".join(f'; "{law}" no longer confirms it' for law in lost)
            note = replace(decision, action=Action.RAISE, author="gearcat", decided_at=editions.now(), reason=why)
            raised.append(decisions.add(desk.connection, desk.edition, replace(note, breaks=breaks, guards=())))
    return raised
