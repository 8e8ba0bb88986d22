"""From what a person asks for to the decisions that it means."""

import getpass
import math
import os
from dataclasses import replace

from gearcat.catalog_db.editions import now
from gearcat.ingest.check.figures import tolerance_of
from gearcat.jobs.reviewing.desk import Desk, comparable
from gearcat.schemas.catalog import Row
from gearcat.schemas.cells import Status, Value, plain
from gearcat.schemas.decisions import CHOICES, LEAVE, Action, Decision, Lack, Request, address_of, cell_name
from gearcat.schemas.errors import BadInputError

_MAX_CHARS = 1000


def author_of(given: str | None) -> str:
    try:
        return one_line(given or "") or one_line(os.environ.get("GEARCAT_AUTHOR", "")) or getpass.getuser()
    except (OSError, KeyError):
        raise BadInputError("A decision needs an author", "Give --author, or set GEARCAT_AUTHOR.") from None


def one_line(text: str) -> str:
    if len(text) > _MAX_CHARS:
        raise BadInputError(f"An author or a reason has at most {_MAX_CHARS} characters")
    return "".join(char if char.isprintable() else "\ufffd" for char in " ".join(text.split()))


def understood(desk: Desk, request: Request) -> list[Decision]:
    """One decision for each row that shares the printed figure."""
    action = _action(request)
    table, row, column = desk.lacking(request.terms) if action is Action.SUPPLY else desk.one(request.terms)
    name, read = cell_name(table.name, row.key, column), desk.row_as_read(table.name, row)
    cell = read.cells.get(column) if read else None
    raw = cell.raw if cell else ""
    if request.raw is not None and comparable(request.raw) != comparable(raw):
        cause = f'{name} reads "{raw}" in edition {desk.catalog.edition}, not "{request.raw}"'
        raise BadInputError(cause, "Review it again.")
    if action is Action.SUPPLY and cell and raw:
        raise BadInputError(f'{name} is in the source, as "{raw}"', "Correct it instead.")
    value, tolerance = _value(desk, request, action, table.name, row, column)
    if action is Action.ACCEPT and request.proposal and not _says(request.proposal, value):
        cause = f"The proposal for {name} is {plain(value)}, not {request.proposal}"
        raise BadInputError(cause, "For another value, correct it.")
    if column in table.keys and (value != row.key[column] or cell is None):
        cause = f"{name} is a key of its table, which a decision cannot change"
        raise BadInputError(cause, "Export the table, correct it there and ingest the sheet.")
    printed = desk.figures.figure(table.name, column, cell) if cell else None
    if request.tolerance is not None:
        tolerance = tolerance_of(request.tolerance)
    lacks: Lack = "" if cell else "cell" if read else "row"
    decision = Decision(
        table.name, row.key, column, raw, action, value, author_of(request.author), now(), one_line(request.reason),
        tolerance if tolerance is not None else printed.tolerance if printed else "",
        printed.mark if printed else "", lacks,
    )  # fmt: skip
    return [replace(decision, key=twin.key) for twin in desk.twins(table, row, column)]


def _says(text: str, value: Value) -> bool:
    if isinstance(value, str):
        return comparable(text) == comparable(value)
    try:
        return math.isclose(float(text.replace(",", ".")), value, rel_tol=1e-6)
    except ValueError:
        return False


def _action(request: Request) -> Action:
    if request.action not in CHOICES:
        cause = f"'{request.action}' is no action" if request.action else "It has a value but no action"
        raise BadInputError(cause, f"Choose from {', '.join(CHOICES)} and {LEAVE}.")
    action = Action(request.action)
    takes_value = action in (Action.CORRECT, Action.SUPPLY)
    if takes_value and request.value in (None, ""):
        raise BadInputError(f"To {action} a figure, give its value")
    if not takes_value and request.value is not None:
        raise BadInputError(f"To {action} a figure, give no value", "Or correct it.")
    if action is not Action.ACCEPT and not request.reason.strip():
        raise BadInputError(f"To {action} a figure, give a reason")
    return action


def _value(desk: Desk, request: Request, action: Action, table: str, row: Row, column: str) -> tuple[Value, str | None]:
    if request.value is not None:
        return desk.figures.typed(table, column, request.value)
    cell, name = row.cells[column], cell_name(table, row.key, column)
    if action is Action.CONFIRM:
        return desk.figures.printed(table, column, cell), None
    standing = desk.standing.get(address_of(table, row.key, column))
    if standing and standing.value is not None and desk.applies(standing):
        if cell.status is Status.REVIEWED and standing.action is not Action.ACCEPT:
            cause = f"{name} is decided already: {plain(standing.value)} was {standing.account}"
            raise BadInputError(cause, "Undo that first, or correct it.")
        return standing.value, standing.tolerance
    if (proposal := desk.figures.proposal(table, row, column)) is None:
        raise BadInputError(f"{name} has no repair or suggestion to accept", "Correct it, or confirm it as printed.")
    return proposal, None
