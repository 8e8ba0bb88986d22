"""Opens a source as its reader did, so that a place means here what it meant there."""

import io
import math
import threading
from collections.abc import Sequence
from contextlib import closing
from functools import cached_property
from statistics import fmean

import pypdfium2 as pdfium
from PIL import Image

from gearcat.ingest.read.image_cutting import cut_pages, unpacked
from gearcat.output.crops import Excerpt, marked_lines, page_crop
from gearcat.schemas.catalog import Catalog
from gearcat.schemas.cells import Box, Place, Printed
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.files import decode

_PDFIUM = threading.Lock()  # it is not thread-safe
_DPI = 170
_MAX_PIXELS = 20e6
_ZIP = b"PK\x03\x04"
_NOT_KEPT = "The store does not hold this source. Ingest the file again to add it."

_Picture = tuple[Image.Image, float]  # a grey page, and the points that a pixel stands for


def source_excerpt(data: bytes | None, place: Place, raw: str = "", turns: int = 0) -> Excerpt:
    """The place in a file: a PNG with its box outlined, or lines with `raw` marked. `turns` is from `page_turns`."""
    return OpenSource(data).excerpt([Printed(raw, place)], turns)


class OpenSource:
    """One file. It keeps the last page that it rendered, so ask in the order of pages."""

    def __init__(self, data: bytes | None) -> None:
        self._data = data or b""
        self._page: tuple[int, _Picture | None] | None = None

    def excerpt(self, cells: Sequence[Printed], turns: int = 0) -> Excerpt:
        """For cells of one line, or of one page."""
        place = cells[0].place
        if not self._data:
            return Excerpt(note=_NOT_KEPT)
        if place.page is None:
            return marked_lines(self._lines.get(place.sheet, {}), place.line or 0, {cell.raw for cell in cells})
        if not (boxes := [cell.place.box for cell in cells if cell.place.box]):
            return Excerpt()
        picture = self.picture(place.page)
        return page_crop(*picture, boxes, turns) if picture else Excerpt(note="The page cannot be shown.")

    def picture(self, number: int) -> _Picture | None:
        if self._page is None or self._page[0] != number:
            render = _pdf_page if b"%PDF-" in self._data[:1024] else _image_page
            try:
                with _PDFIUM:
                    self._page = number, render(self._data, number)
            except (pdfium.PdfiumError, BadInputError):
                self._page = number, None
        return self._page[1]

    @cached_property
    def _lines(self) -> dict[str | None, dict[int, str]]:
        """By worksheet."""
        if not self._data.startswith(_ZIP):
            return {None: dict(enumerate((decode(self._data) or "").split("\n"), start=1))}
        from gearcat.ingest.read.sheet.xlsx import read_xlsx

        sheets: dict[str | None, dict[int, str]] = {}
        for row in (row for page in read_xlsx(self._data, "The source", "") for row in page.rows):
            sheets.setdefault(row.place.sheet, {})[row.place.line or 0] = "\t".join(entry.raw for entry in row.entries)
        return sheets


def _pdf_page(data: bytes, number: int) -> _Picture:
    """As a viewer shows it, turned and cropped, which is how boxes are measured."""
    with closing(pdfium.PdfDocument(data)) as document, closing(document[number - 1]) as page:
        px_per_pt = min(_DPI / 72, math.sqrt(_MAX_PIXELS / max(math.prod(page.get_size()), 1)))
        with closing(page.render(scale=px_per_pt, grayscale=True)) as bitmap:
            return bitmap.to_pil().convert("L").copy(), 1 / px_per_pt


def _image_page(data: bytes, number: int) -> _Picture | None:
    (packed,) = cut_pages(io.BytesIO(data), "The source", [number])
    if not isinstance(packed, bytes):
        return None
    grey, pt_per_px = unpacked(packed)
    return Image.fromarray(grey), pt_per_px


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
