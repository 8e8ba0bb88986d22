"""Reads a filled review sheet, and a file of decisions."""

from pathlib import Path
from typing import Annotated, Literal

from pydantic import AwareDatetime, BaseModel, ConfigDict, Field, ValidationError

from gearcat.ingest.read.page import Line, Word
from gearcat.ingest.read.sheet.cells import MAX_FILE_MB, cells_of, is_stored_number
from gearcat.ingest.read.sheet.opening import open_sheet
from gearcat.ingest.read.sheet.titles import Titles, folded, listing_at
from gearcat.schemas.decisions import LEAVE, Action, Decision, Lack, Request
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.files import decode, read_bytes

_NEEDED = ("cell", "printed", "action", "value", "reason")
_TITLES = Titles(dict.fromkeys((*_NEEDED, "catalog", "author", "proposal"), ""))
_Line = Annotated[str, Field(max_length=2000)]


def read_review_sheet(path: Path) -> list[tuple[str, Request]]:
    """The rows that ask for something, each with the catalog that it names."""
    requests, has_header = [], False
    for page in open_sheet(path, _TITLES.count, unhide=True).pages:
        # Sorting may have moved the header anywhere among the rows.
        at = next((index for index, line in enumerate(page.lines) if _is_header(line)), None)
        if at is None or page.is_hidden:
            continue
        has_header = True
        columns = {index: column.field for index, column in listing_at(page, at, _TITLES).columns.items()}
        if lacking := [title for title in _NEEDED if list(columns.values()).count(title) != 1]:
            raise BadInputError(
                f"{path} needs exactly one column '{lacking[0]}'", "Write it again with 'gearcat review -o'."
            )
        for index, line in enumerate(page.lines):
            cells = dict.fromkeys(_TITLES.units, Word("", line.place))
            cells |= {columns[column]: word for column, word in cells_of(line).items() if column in columns}
            is_title = index == at or (index < at and cells["printed"].raw in ("", cells["cell"].raw))
            if not is_title and (request := _request(line, cells, path)):
                requests.append((cells["catalog"].raw, request))
    if not has_header:
        raise BadInputError(f"{path} is no review sheet", "Write one with 'gearcat review ID -o FILE.xlsx'.")
    return requests


def _is_header(line: Line) -> bool:
    return 2 * len({folded(word.base) for word in line.words}.intersection(_NEEDED)) > len(_NEEDED)


def _request(line: Line, cells: dict[str, Word], path: Path) -> Request | None:
    action, value, printed = cells["action"].raw.casefold(), cells["value"], cells["printed"].raw
    if action in (LEAVE, "action") or not (action or value.raw):
        return None
    origin = f"row {line.number}"
    if doubt := next((cells[title].doubt for title in _NEEDED if cells[title].doubt), ""):
        raise BadInputError(f"{path}, {origin}: a cell cannot be used, since {doubt}", "Nothing was changed.")
    is_plain_number = is_stored_number(value) and value.text == value.raw
    return Request(
        action.removesuffix(" as printed"),
        (cells["cell"].raw,),
        float(value.raw) if is_plain_number else f"{value.base} {value.script}".strip() or None,
        reason=cells["reason"].raw,
        author=cells["author"].raw,
        raw=printed[1:-1] if printed[1:] and printed[0] == printed[-1] == '"' else printed,
        proposal=cells["proposal"].raw,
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
