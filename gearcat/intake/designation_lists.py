"""A list of designations: one to a line, or a sheet's column."""

from collections.abc import Sequence
from pathlib import Path

from gearcat.ingest.meaning.sheet.headers import HEADER_REACH
from gearcat.ingest.meaning.sheet.spelling import tidy
from gearcat.ingest.read.sheet.delimited import first_rows
from gearcat.ingest.read.sheet.opening import is_sheet, open_sheet
from gearcat.ingest.read.sheet.pages import MAX_FILE_MB, MAX_ROWS, Page, too_many_rows
from gearcat.intake.enquiry_columns import folded
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.files import decode, read_bytes

_REMEDY = "Give one designation to a line, or a sheet with a column 'designation'."


def read_designations(path: Path) -> list[tuple[int, str]]:
    """Each with the number of its line or row. A sheet's row that lacks one has an empty text."""
    data = read_bytes(path, MAX_FILE_MB)
    text = None if data.startswith((b"PK\x03\x04", b"%PDF")) else decode(data)
    if text is None and not is_sheet(path):
        raise BadInputError(f"{path} is no list of designations", _REMEDY)
    # Codes hold commas, so a text is parted into cells only where a header has several.
    if text is None or any(_known(titles) and titles[1:] for titles in first_rows(text, known=_known)):
        listed = _from_sheet(open_sheet(path, _known).pages, path)
    else:
        listed = _from_lines(text)
    if len(listed) > MAX_ROWS:
        raise too_many_rows(str(path))
    if not listed:
        raise BadInputError(f"{path} lists no designation", _REMEDY)
    return listed


def _known(titles: Sequence[str]) -> int:
    return sum(folded(title) in ("designation", "designations") for title in titles)


def _from_lines(text: str) -> list[tuple[int, str]]:
    lines = [(number, tidy(line).strip(',; "')) for number, line in enumerate(text.split("\n"), start=1)]
    lines = [(number, line) for number, line in lines if line and not line.startswith("#")]
    start = next((index + 1 for index, (_, line) in enumerate(lines[:HEADER_REACH]) if _known([line])), 0)
    return lines[start:]


def _from_sheet(pages: Sequence[Page], path: Path) -> list[tuple[int, str]]:
    shown = [page for page in pages if page.rows and not page.is_hidden]
    columns = [column for page in shown if (column := _headed_column(page))]
    if len(columns) > 1:
        raise BadInputError(f"{path} has designations on several worksheets", "Hide or delete all but one.")
    if not columns and len(shown) == 1 and all(sum(bool(own.raw) for own in row.entries) == 1 for row in shown[0].rows):
        return [(row.number, tidy("".join(own.raw for own in row.entries))) for row in shown[0].rows]
    return columns[0] if columns else []


def _headed_column(page: Page) -> list[tuple[int, str]]:
    for start, header in enumerate(page.rows[:HEADER_REACH], start=1):
        for index, title in enumerate(header.entries):
            if _known([title.raw]):
                return [(row.number, tidy(row.at(index).raw)) for row in page.rows[start:]]
    return []
