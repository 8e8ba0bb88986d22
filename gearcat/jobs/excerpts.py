"""Opens a source as its reader did, so that a place means here what it meant there."""

from collections.abc import Sequence
from functools import cached_property
from statistics import fmean

from gearcat.ingest.read.rendering import Rendered, rendered_within_limits
from gearcat.output.crops import Excerpt, marked_lines, page_crop
from gearcat.schemas.catalog import Catalog
from gearcat.schemas.cells import Box, Place, Printed
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.files import decode
from gearcat.workers.worker import Failure

_DPI = 170
_ZIP = b"PK\x03\x04"
_NOT_KEPT = "The store does not hold this source. Ingest the file again to add it."


def source_excerpt(data: bytes | None, place: Place, raw: str = "", turns: int = 0) -> Excerpt:
    """The place in a file: a PNG with its box outlined, or lines with `raw` marked. `turns` is from `page_turns`."""
    return OpenSource(data).excerpt([Printed(raw, place)], turns)


class OpenSource:
    """One file. It keeps the last page that it rendered, so ask in the order of pages."""

    def __init__(self, data: bytes | None) -> None:
        self._data = data or b""
        self._page: tuple[int, Rendered | Failure] | None = None

    def excerpt(self, cells: Sequence[Printed], turns: int = 0) -> Excerpt:
        """For cells of one line, or of one page."""
        place = cells[0].place
        if not self._data:
            return Excerpt(note=_NOT_KEPT)
        if place.page is None:
            return marked_lines(self._lines.get(place.sheet, {}), place.line or 0, {cell.raw for cell in cells})
        if not (boxes := [cell.place.box for cell in cells if cell.place.box]):
            return Excerpt()
        if isinstance(picture := self.picture(place.page), Failure):
            return Excerpt(note=f"The page cannot be shown: {picture.cause}.")
        return page_crop(*picture, boxes, turns)

    def picture(self, number: int) -> Rendered | Failure:
        if self._page is None or self._page[0] != number:
            try:
                self._page = number, rendered_within_limits(self._data, number, _DPI)
            except BadInputError as error:
                self._page = number, Failure(error.cause)
        return self._page[1]

    @cached_property
    def _lines(self) -> dict[str | None, dict[int, str]]:
        """By worksheet."""
        if not self._data.startswith(_ZIP):
            return {None: dict(enumerate((decode(self._data) or "").split("\n"), start=1))}
        from gearcat.ingest.read.sheet.xlsx import read_xlsx

        sheets: dict[str | None, dict[int, str]] = {}
        for row in (row for page in read_xlsx(self._data, "The source", "") for row in page.lines):
            raws = {int(word.left): word.raw for word in row.words}
            sheets.setdefault(row.place.sheet, {})[row.number] = "\t".join(raws.get(n, "") for n in range(row.width))
        return sheets


def page_turns(catalog: Catalog) -> dict[tuple[str, int | None], int]:
    """By source and page: the quarter turns, anticlockwise, that set its tables upright.

    The store does not say. But figures are wider than high, and a table runs from the top left to the bottom right.
    """
    upright_votes: dict[tuple[str, int | None], int] = {}
    drifts: dict[tuple[str, int | None], tuple[float, float]] = {}
    for table in catalog.tables.values():
        boxes: dict[tuple[str, int | None], list[Box]] = {}
        for _, _, cell in table.cells():
            if box := cell.place.box:
                page = cell.place.source, cell.place.page
                boxes.setdefault(page, []).append(box)
                vote = (1 if box[2] - box[0] > box[3] - box[1] else -1) if len(cell.raw) > 2 else 0
                upright_votes[page] = upright_votes.get(page, 0) + vote
        for page, on_page in boxes.items():
            few = 1 + len(on_page) // 4
            x, y = (
                len(on_page) * (fmean(b[n] for b in on_page[-few:]) - fmean(b[n] for b in on_page[:few]))
                for n in (0, 1)
            )
            before = drifts.get(page, (0, 0))
            drifts[page] = before[0] + x, before[1] + y
    return {
        page: (2 if x + y < 0 else 0) if upright_votes[page] >= 0 else (1 if y > x else 3)
        for page, (x, y) in drifts.items()
    }
