"""Finds the glyphs in a page's ink."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from gearcat.ingest.read.ocr.ink import INKED
from gearcat.ingest.read.ocr.masks import Pixels, blobs

_HAIRLINE = 30  # the ink that the thin strokes of a light face leave
_MAX_PIECES = 60  # more are the grain of a picture
# In multiples of the height of a capital.
_DUST = 0.085
_LARGEST = 5.0


class Glyph(NamedTuple):
    left: int
    top: int
    right: int
    bottom: int
    label: int

    @property
    def width(self) -> int:
        return self.right - self.left

    @property
    def height(self) -> int:
        return self.bottom - self.top


def box_of(glyphs: Iterable[Glyph]) -> tuple[int, int, int, int]:
    lefts, tops, rights, bottoms, _ = zip(*glyphs, strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)


def find_glyphs(ink: Pixels, type_px: float) -> tuple[list[Glyph], Pixels]:
    """The glyphs, and for each pixel the label of its glyph."""
    inked = ink > INKED
    labels, stats = blobs(inked)
    faint = np.zeros(len(stats) + 1, int)
    faint[labels[inked]] = blobs(ink > _HAIRLINE)[0][inked]
    linked: dict[int, list[Glyph]] = {}
    for label, (left, top, width, height, area) in enumerate(stats.tolist(), start=1):
        if area >= (_DUST * type_px) ** 2 and height < _LARGEST * type_px and width < 4 * _LARGEST * type_px:
            linked.setdefault(faint[label], []).append(Glyph(left, top, left + width, top + height, label))
    glyphs = [glyph for pieces in linked.values() for glyph in _mended(pieces, labels, type_px)]
    return sorted(glyphs, key=lambda glyph: glyph.label), labels


def _mended(pieces: list[Glyph], labels: Pixels, type_px: float) -> list[Glyph]:
    """Puts together what hairlines link, where that has the shape of one glyph."""
    if len(pieces) > _MAX_PIECES:
        return pieces
    glyphs: list[Glyph] = []
    for piece in sorted(pieces, key=lambda other: -other.width * other.height):
        for index, glyph in enumerate(glyphs):
            if _are_one(glyph, piece, type_px):
                window = labels[piece.top : piece.bottom, piece.left : piece.right]
                window[window == piece.label] = glyph.label
                glyphs[index] = Glyph(*box_of((glyph, piece)), glyph.label)
                break
        else:
            glyphs.append(piece)
    return glyphs


def _are_one(glyph: Glyph, piece: Glyph, type_px: float) -> bool:
    whole = Glyph(*box_of((glyph, piece)), 0)
    is_dot = glyph.width < 0.35 * type_px and piece.width < 0.35 * type_px and piece.bottom <= glyph.top
    if is_dot or whole.height > max(1.12 * type_px, glyph.height + 1):  # as with a comma of the line above
        return False
    if glyph.width + piece.width - whole.width > 0.6 * min(glyph.width, piece.width):  # above each other
        return True
    may_be_separator = piece.bottom >= glyph.bottom and piece.top > glyph.top + 0.5 * glyph.height
    return whole.width < 0.67 * whole.height and whole.height <= glyph.height + 1 and not may_be_separator
