"""A list of designations: one to a line, or a sheet's column."""

from collections.abc import Sequence
from pathlib import Path

from gearcat.ingest.read.page import Page
from gearcat.ingest.read.sheet.cells import HEADER_REACH, MAX_FILE_MB, MAX_ROWS, cells_of, tidy, too_many_rows
from gearcat.ingest.read.sheet.delimited import first_rows
from gearcat.ingest.read.sheet.opening import is_sheet, open_sheet
from gearcat.ingest.read.sheet.titles import Titles, find_listing
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.files import decode, read_bytes

_TITLES = Titles({"designation": ""}, {"designations": "designation"})
_REMEDY = "Give one designation to a line, or a sheet with a column 'designation'."


def read_designations(path: Path) -> list[tuple[int, str]]:
    """Each with the number of its line or row. A sheet's row that lacks one, or strikes it out, has an empty text."""
    data = read_bytes(path, MAX_FILE_MB)
    text = None if data.startswith((b"PK\x03\x04", b"%PDF")) else decode(data)
    if text is None and not is_sheet(path, has_header=lambda _: False):
        raise BadInputError(f"{path} is no list of designations", _REMEDY)
    # Codes hold commas, so a text is parted into cells only where a header has several.
    if text is None or any(_TITLES.count(titles) and titles[1:] for titles in first_rows(text, _TITLES.count)):
        listed = _from_sheet(open_sheet(path, _TITLES.count, unhide=True).pages, path)
    else:
        listed = _from_lines(text)
    if len(listed) > MAX_ROWS:
        raise too_many_rows(str(path))
    if not listed:
        raise BadInputError(f"{path} lists no designation", _REMEDY)
    return listed


def _from_lines(text: str) -> list[tuple[int, str]]:
    lines = [(number, tidy(line).strip(',; "')) for number, line in enumerate(text.split("\n"), start=1)]
    lines = [(number, line) for number, line in lines if line and not line.startswith("#")]
    start = next((index + 1 for index, (_, line) in enumerate(lines[:HEADER_REACH]) if _TITLES.count([line])), 0)
    return lines[start:]


def _from_sheet(pages: Sequence[Page], path: Path) -> list[tuple[int, str]]:
    shown = [page for page in pages if page.lines and not page.is_hidden]
    listings = [listing for page in shown if (listing := find_listing(page, _TITLES, least=1)) and listing.rows]
    if len(listings) > 1:
        raise BadInputError(f"{path} has designations on several worksheets", "Hide or delete all but one.")
    if listings:
        cells = [(row.number, cells_of(row).get(min(listings[0].columns))) for row in listings[0].rows]
    elif len(shown) == 1 and all(len(row.words) == 1 for row in shown[0].lines):
        cells = [(row.number, row.words[0]) for row in shown[0].lines if not _TITLES.count([row.text])]
    else:
        return []
    return [(number, word.text if word and not word.is_void else "") for number, word in cells]
