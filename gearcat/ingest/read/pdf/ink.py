"""Which of a page's edges can be seen.

Layout programs leave frames that are white, transparent, clipped or painted over. Rendering finds them all, in any
colour space, and keeps a white rule on a shaded table.
"""

from contextlib import closing
from typing import Any

import pypdfium2 as pdfium

from gearcat.schemas.cells import Box

_PIXELS_PER_PT = 1.5
_MAX_PIXELS = 3000  # along a side
_REACH_PT = 2.0  # to either side of an edge: past the widest rule
_CONTRAST = 3  # of 255 greys: a hairline covers a fraction of a pixel
_WHITE = 255
_SEEN_SHARE = 0.3  # of its length: a rule may be dotted


class Ink:
    """A page, rendered without its text. Edges are level or upright."""

    def __init__(self, data: bytes, width_pt: float) -> None:
        with closing(pdfium.PdfDocument(data)) as document, closing(document[0]) as page:
            for text in page.get_objects([pdfium.raw.FPDF_PAGEOBJ_TEXT]):  # letters across an edge are not its ink
                pdfium.raw.FPDFTextObj_SetTextRenderMode(text, pdfium.raw.FPDF_TEXTRENDERMODE_INVISIBLE)
            scale = min(_PIXELS_PER_PT, _MAX_PIXELS / max(page.get_size()))
            with closing(page.render(scale, grayscale=True, draw_annots=False, may_draw_forms=False)) as bitmap:
                self._greys = bitmap.to_numpy().reshape(bitmap.height, bitmap.width).copy()
        self._pixels_per_pt = self._greys.shape[1] / width_pt

    def shows_rule(self, edge: Box) -> bool:
        strip = self._strip(edge)
        return bool(strip.size) and _mostly(strip.max(axis=0) - strip.min(axis=0) >= _CONTRAST)

    def shows_shading(self, edge: Box) -> bool:
        """Also between two cells of one colour: that edge still says where a row ends."""
        strip = self._strip(edge)
        return bool(strip.size) and _mostly(strip.min(axis=0) <= _WHITE - _CONTRAST)

    def _strip(self, edge: Box) -> Any:
        """The pixels along an edge: one column for each step of its length."""
        left, top, right, bottom = (max(0, int(value * self._pixels_per_pt)) for value in edge)
        reach = max(2, round(_REACH_PT * self._pixels_per_pt))
        if edge[1] == edge[3]:
            return self._greys[max(0, top - reach) : top + reach + 1, left : right + 1]
        return self._greys[top : bottom + 1, max(0, left - reach) : left + reach + 1].T


def _mostly(seen: Any) -> bool:
    return bool(seen.sum() >= _SEEN_SHARE * len(seen))
