"""Reads a filled review sheet, and a file of decisions."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Literal

from pydantic import AwareDatetime, BaseModel, ConfigDict, Field, ValidationError

from gearcat.ingest.read.sheet.opening import open_sheet
from gearcat.ingest.read.sheet.pages import MAX_FILE_MB, Entry, PageRow
from gearcat.schemas.decisions import LEAVE, Action, Decision, Lack, Request
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.files import decode, read_bytes

_NEEDED = ("cell", "printed", "action", "value", "reason")
_Line = Annotated[str, Field(max_length=2000)]


def read_review_sheet(path: Path) -> list[tuple[str, Request]]:
    """The rows that ask for something, each with the catalog that it names."""
    requests, has_header = [], False
    for page in open_sheet(path, _known).pages:
        header = next((row for row in page.rows if _known([own.raw for own in row.entries]) >= 3), None)
        if header is None or page.is_hidden:
            continue
        has_header = True
        titles = [entry.raw.casefold() for entry in header.entries]
        if lacking := [title for title in _NEEDED if titles.count(title) != 1]:
            raise BadInputError(
                f"{path} needs exactly one column '{lacking[0]}'", "Write it again with 'gearcat review -o'."
            )
        for row in page.rows:
            entries = {title: row.at(index) for index, title in enumerate(titles)}
            # Sorting may have moved the header among the rows; a title above it has no cell.
            if row is header or (row.number < header.number and not entries["printed"].raw):
                continue
            if request := _request(row, entries, path):
                requests.append((entries.get("catalog", Entry()).raw, request))
    if not has_header:
        raise BadInputError(f"{path} is no review sheet", "Write one with 'gearcat review ID -o FILE.xlsx'.")
    return requests


def _known(titles: Sequence[str]) -> int:
    return len({title.strip().casefold() for title in titles}.intersection(_NEEDED))


def _request(row: PageRow, entries: dict[str, Entry], path: Path) -> Request | None:
    action, value, printed = entries["action"].raw.casefold(), entries["value"], entries["printed"].raw
    if action in (LEAVE, "action") or not (action or value.raw):
        return None
    origin = f"row {row.number}"
    if doubt := next((entries[title].doubt for title in _NEEDED if entries[title].doubt), ""):
        raise BadInputError(f"{path}, {origin}: a cell cannot be used, since {doubt}", "Nothing was changed.")
    return Request(
        action.removesuffix(" as printed"),
        (entries["cell"].raw,),
        (value.shown or float(value.raw)) if value.is_number else value.raw or None,
        reason=entries["reason"].raw,
        author=entries.get("author", Entry()).raw,
        raw=printed[1:-1] if printed[1:] and printed[0] == printed[-1] == '"' else printed,
        proposal=entries.get("proposal", Entry()).raw,
        origin=origin,
    )


class _Record(BaseModel):
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False, strict=True)

    catalog: str
    table: str
    key: dict[str, float | str]
    column: str
    raw: str
    action: Literal["accept", "correct", "confirm", "supply"]
    value: float | _Line
    tolerance: _Line = ""
    mark: _Line = ""
    lacks: Lack = ""
    breaks: tuple[str, ...] = ()
    author: Annotated[_Line, Field(min_length=1)]
    decided_at: AwareDatetime
    reason: _Line = ""


def read_decisions(path: Path) -> list[tuple[int, str, Decision]]:
    """Each line's number, catalog and decision."""
    text = decode(read_bytes(path, MAX_FILE_MB))
    remedy = "Write one with 'gearcat decisions ID -o FILE'."
    if text is None:
        raise BadInputError(f"{path} is no file of decisions", remedy)
    decisions = []
    for number, line in enumerate(text.split("\n"), start=1):
        if not line.strip() or line.lstrip().startswith("#"):
            continue
        try:
            record = _Record.model_validate_json(line)
        except ValidationError as errors:
            first = errors.errors()[0]
            problem = f"{first['loc'][0]}: {first['msg']}" if first["loc"] else "it is no JSON object"
            raise BadInputError(f"{path}, line {number}, is no decision ({problem})", remedy) from None
        given = dict(record)
        given.update(action=Action(record.action), decided_at=record.decided_at.isoformat())
        decisions.append((number, given.pop("catalog"), Decision(**given)))
    return decisions
