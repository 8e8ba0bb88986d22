"""Reviews that leave the store and come back: the sheet, the history, and the file of decisions."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from gearcat.catalog_db import decisions
from gearcat.catalog_db.connection import open_store, transaction
from gearcat.ingest.check.figures import tolerance_of
from gearcat.intake.decisions import read_decisions, read_review_sheet
from gearcat.jobs import PathLike
from gearcat.jobs.reviewing.deciding import Decided, record, refuse, settle
from gearcat.jobs.reviewing.desk import Desk
from gearcat.jobs.reviewing.items import Item, Review
from gearcat.jobs.reviewing.requests import one_line
from gearcat.output.files import write_atomically
from gearcat.output.reviews import decisions_text, review_sheet
from gearcat.schemas.cells import Value, plain
from gearcat.schemas.decisions import Action, Decision
from gearcat.schemas.errors import BadInputError


@dataclass(frozen=True)
class HistoryLine:
    """A line of a catalog's history."""

    decision: Decision
    state: str  # in the edition: "applies", "replaced", "lapsed", "undone", "elsewhere"; empty for an undo

    def to_dict(self) -> dict[str, Any]:
        return self.decision.to_dict() | {"state": self.state}


def write_review_sheet(review: Review, out: PathLike) -> Path:
    """The open items as an XLSX or CSV file to fill in."""
    path = Path(out)
    if (file_format := {".xlsx": "xlsx", ".csv": "excel-csv"}.get(path.suffix.lower())) is None:
        raise BadInputError(f"{path} is no name for a review sheet", "End it in .xlsx or .csv.")
    return write_atomically(path, review_sheet((_sheet_row(review, item) for item in review.items), file_format))


def _sheet_row(review: Review, item: Item) -> dict[str, Value | None]:
    cell = item.cited.cell
    return {
        "cell": item.name,
        "printed": f'"{" ".join(cell.raw.split())}"',  # in quotes, it stays text through any CSV
        "proposal": item.proposal,
        "unit": item.unit_note,
        "kind": item.kind,
        "place": f"{item.cited.file}, {cell.place}",
        "evidence": "; ".join(cell.evidence),
        "catalog": review.catalog,
    }


def import_review_sheet(
    catalog: str,
    file: PathLike,
    *,
    author: str | None = None,
    reason: str = "",
    force: bool = False,
    edition: str | None = None,
    db: PathLike | None = None,
) -> Decided:
    """Makes all the decisions of a filled sheet, or none. `author` and `reason` serve the rows that give none."""
    rows = read_review_sheet(Path(file))
    _refuse_others(file, catalog, [named for named, _ in rows])
    requests = [
        replace(request, author=request.author or author or "", reason=request.reason or reason) for _, request in rows
    ]
    with open_store(db) as connection, transaction(connection):
        return settle(Desk(connection, catalog, edition), requests, force)


def list_decisions(catalog: str, *, edition: str | None = None, db: PathLike | None = None) -> list[HistoryLine]:
    """All that was ever decided on a catalog, oldest first, with its state in the edition under review."""
    with open_store(db) as connection:
        desk, history = Desk(connection, catalog, edition), decisions.history(connection, catalog)
        states = {made.undoes: "undone" for made in history} | {made.number: "replaced" for made in desk.linked}
        states |= {made.number: "applies" if desk.applies(made) else "lapsed" for made in desk.standing.values()}
        return [HistoryLine(made, "" if made.undoes else states.get(made.number, "elsewhere")) for made in history]


def export_decisions(
    catalog: str, *, edition: str | None = None, out: PathLike | None = None, db: PathLike | None = None
) -> str:
    """The decisions that apply, as text for version control; also written to `out` if given."""
    entries = list_decisions(catalog, edition=edition, db=db)
    applied = (
        entry.decision for entry in entries if entry.state == "applies" and entry.decision.action is not Action.RAISE
    )
    text = decisions_text(catalog, applied)
    if out is not None:
        write_atomically(Path(out), text.encode())
    return text


def import_decisions(
    catalog: str, file: PathLike, *, force: bool = False, edition: str | None = None, db: PathLike | None = None
) -> Decided:
    """Takes exported decisions with their own authors and times, where the raw text is the same."""
    lines = read_decisions(Path(file))
    _refuse_others(file, catalog, [named for _, named, _ in lines])
    with open_store(db) as connection, transaction(connection):
        desk, history = Desk(connection, catalog, edition), decisions.history(connection, catalog)
        numbers = {made.undoes for made in history}
        undone = {_identity(made) for made in history if made.number in numbers}
        known = {_identity(made) for made in desk.linked}
        asked, notes, faults, unchanged = [], [], [], 0
        for number, _, decision in lines:
            if not desk.applies(decision):
                notes.append(f"Line {number} is left out: {decision.name} is not in the edition, or reads otherwise")
            elif _identity(decision) in known:
                unchanged += 1
            elif _identity(decision) in undone:
                notes.append(f"Line {number} is left out: this decision on {decision.name} was undone")
            else:
                try:
                    asked.append((f"line {number}", _well_formed(desk, decision)))
                except BadInputError as error:
                    faults.append(f"line {number}: {error}")
        refuse(faults)
        result = record(desk, asked, force, notes)
        return replace(result, unchanged=result.unchanged + unchanged)


def _well_formed(desk: Desk, decision: Decision) -> Decision:
    """The file may have been edited, so its decisions meet what a typed one must."""
    table = desk.catalog.tables[decision.table]
    assert decision.value is not None
    value, _ = desk.figures.typed(decision.table, decision.column, decision.value)
    if decision.column in decision.key and (decision.lacks or value != decision.key[decision.column]):
        raise BadInputError(f"{decision.name} is a key of its table, which a decision cannot change")
    if decision.action is not Action.ACCEPT and not decision.reason.strip():
        raise BadInputError("It needs a reason")
    key = (
        {name: desk.key_value(table, name, plain(decision.key[name])) for name in table.keys}
        if decision.lacks
        else decision.key
    )
    if key != decision.key:
        raise BadInputError(f"Its key is not spelt as {decision.table} spells it")
    texts = one_line(decision.author), one_line(decision.reason)
    return replace(decision, value=value, tolerance=tolerance_of(decision.tolerance), author=texts[0], reason=texts[1])


def _identity(decision: Decision) -> tuple[object, ...]:
    return decision.address, decision.action, decision.value, decision.tolerance, decision.author, decision.decided_at


def _refuse_others(file: PathLike, catalog: str, named: list[str]) -> None:
    if other := next((name for name in named if name and name != catalog), None):
        raise BadInputError(f"{file} is about catalog '{other}', not {catalog}", "Nothing was changed.")
