"""pypdfium2: where a page has ink, without its text and with a part of it.

Rendering answers for every way in which a PDF hides something: colour, transparency, clipping, layers, painting over.
"""

import ctypes
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from typing import Any

import cv2
import numpy as np
import pypdfium2 as pdfium
from pypdfium2 import raw

from gearcat.schemas.cells import Box

_PIXELS_PER_PT = 2.0
_MAX_PIXELS = 3400  # along a side
_REACH_PT = 2.0  # to either side of an edge: past the widest rule
_EDGE_CONTRAST = 3  # of 255 greys: a hairline covers a fraction of a pixel
_STROKE_CONTRAST = 40  # a fainter line is a guide for the eye, and strikes nothing out
_WHITE = 255
_SEEN_SHARE = 0.3  # of its length: a rule may be dotted
_STEPS = 24  # at which a stroke is looked at
_FINE = 2**20  # pdfium converts coordinates to whole pixels only
_UNPAINTED = (raw.FPDF_TEXTRENDERMODE_INVISIBLE, raw.FPDF_TEXTRENDERMODE_CLIP)


@contextmanager
def ink_of(data: bytes, width_pt: float) -> Iterator["Ink"]:
    """Of a PDF of one page."""
    with closing(pdfium.PdfDocument(data)) as document, closing(document[0]) as page:
        yield Ink(page, width_pt)


class Ink:
    """A run is what one operator prints. They are numbered in the order in which they are painted."""

    def __init__(self, page: pdfium.PdfPage, width_pt: float) -> None:
        self._page = page
        self._runs: list[Any] = []
        self.origins: list[tuple[float, float]] = []  # of the runs
        self._collect(page.raw, raw.FPDFPage_CountObjects, raw.FPDFPage_GetObject, _to_shown(page, width_pt))
        self._scale = min(_PIXELS_PER_PT, _MAX_PIXELS / max(page.get_size()))
        self._switch(range(len(self._runs)), False)
        self._ground = self._render()
        self._greys = cv2.cvtColor(self._ground, cv2.COLOR_BGRA2GRAY)
        self.pixels_per_pt = self._greys.shape[1] / width_pt

    def of_text(self, runs: Iterable[int]) -> Any:
        """By how much each pixel changes when these runs, and no other text, are printed."""
        self._switch(runs := list(runs), True)
        printed = self._render()
        self._switch(runs, False)
        return cv2.cvtColor(cv2.absdiff(printed, self._ground), cv2.COLOR_BGRA2GRAY)

    def is_blank(self, run: int) -> bool:
        """Whether it is unpainted, transparent or white, and so needs nothing to hide it."""
        red, green, blue, alpha = colour = [ctypes.c_uint(0) for _ in range(4)]
        is_known = raw.FPDFPageObj_GetFillColor(self._runs[run], *colour)
        is_clear = is_known and (not alpha.value or min(red.value, green.value, blue.value) == _WHITE)
        return bool(is_clear or raw.FPDFTextObj_GetTextRenderMode(self._runs[run]) in _UNPAINTED)

    def has_font(self, run: int) -> bool:
        return bool(raw.FPDFFont_GetIsEmbedded(raw.FPDFTextObj_GetFont(self._runs[run])))

    def shows_rule(self, edge: Box) -> bool:
        strip = self._strip(edge)
        return bool(strip.size) and _mostly(strip.max(axis=0) - strip.min(axis=0) >= _EDGE_CONTRAST)

    def shows_shading(self, edge: Box) -> bool:
        """Also between two cells of one colour: that edge still says where a row ends."""
        strip = self._strip(edge)
        return bool(strip.size) and _mostly(strip.min(axis=0) <= _WHITE - _EDGE_CONTRAST)

    def shows_stroke(self, segment: Box) -> bool:
        """Whether a thin line stands out from the ground on both its sides."""
        start, end = np.array(segment).reshape(2, 2) * self.pixels_per_pt
        across = (end - start)[::-1] * (1, -1) / max(float(np.hypot(*(end - start))), 1e-6)
        reach = round(1.5 * _REACH_PT * self.pixels_per_pt) + 1
        points = np.linspace(start, end, _STEPS) + np.arange(-reach, reach + 1)[:, None, None] * across
        xs, ys = points.astype(int).clip(0, np.array(self._greys.shape[::-1]) - 1).transpose(2, 0, 1)
        strip = self._greys[ys, xs].astype(int)
        return _mostly(np.minimum(abs(strip - strip[0]), abs(strip - strip[-1])).max(axis=0) >= _STROKE_CONTRAST)

    def _strip(self, edge: Box) -> Any:
        """The pixels along a level or upright edge: one column for each step of its length."""
        left, top, right, bottom = (int(value * self.pixels_per_pt) for value in edge)
        reach = max(2, round(_REACH_PT * self.pixels_per_pt))
        if edge[1] == edge[3]:
            return self._greys[max(0, top - reach) : max(0, top + reach + 1), max(0, left) : max(0, right + 1)]
        return self._greys[max(0, top) : max(0, bottom + 1), max(0, left - reach) : max(0, left + reach + 1)].T

    def _collect(self, parent: Any, count: Any, get: Any, to_shown: pdfium.PdfMatrix) -> None:
        """Bare handles: wrapping the thousands of objects of a page takes longer than rendering them."""
        matrix = raw.FS_MATRIX()
        for index in range(count(parent)):
            kind = raw.FPDFPageObj_GetType(item := get(parent, index))
            if kind == raw.FPDF_PAGEOBJ_TEXT:
                raw.FPDFPageObj_GetMatrix(item, matrix)
                self._runs.append(item)
                self.origins.append(to_shown.on_point(matrix.e, matrix.f))
            elif kind == raw.FPDF_PAGEOBJ_FORM:
                raw.FPDFPageObj_GetMatrix(item, matrix)
                inner = pdfium.PdfMatrix.from_raw(matrix).multiply(to_shown)
                self._collect(item, raw.FPDFFormObj_CountObjects, raw.FPDFFormObj_GetObject, inner)

    def _switch(self, runs: Iterable[int], is_on: bool) -> None:
        for run in runs:
            raw.FPDFPageObj_SetIsActive(self._runs[run], is_on)

    def _render(self) -> Any:
        return self._page.render(self._scale, draw_annots=False, may_draw_forms=False, prefer_bgrx=True).to_numpy()


def _to_shown(page: pdfium.PdfPage, width_pt: float) -> pdfium.PdfMatrix:
    """From the page's own coordinates to points from its top left corner."""
    width, height = page.get_size()
    convert = pdfium.PdfPosConv(page, (0, 0, _FINE, _FINE, 0))
    on_page = [convert.to_page(*corner) for corner in ((0, 0), (_FINE, 0), (0, _FINE))]
    shown = [(0, 0), (width_pt, 0), (0, width_pt * height / width)]
    return pdfium.PdfMatrix(*np.linalg.solve([(*point, 1) for point in on_page], shown).ravel().tolist())


def _mostly(seen: Any) -> bool:
    return bool(seen.sum() >= _SEEN_SHARE * len(seen))
