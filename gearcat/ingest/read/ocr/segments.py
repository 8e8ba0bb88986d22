"""Cuts a phrase into what is read separately: text on the baseline, sub- and superscripts, and marks."""

from dataclasses import dataclass
from itertools import groupby, pairwise

import cv2
import numpy as np

from gearcat.ingest.read.ocr.engine import FRAME_PX, STRIP_HEIGHT_PX
from gearcat.ingest.read.ocr.glyphs import Glyph, box_of
from gearcat.ingest.read.ocr.masks import Pixels, block
from gearcat.ingest.read.ocr.phrases import Phrase

MARKS = ("▲", "□")  # told by their shape: the recogniser takes them for letters or digits, or drops them


@dataclass(frozen=True, eq=False)
class Segment:
    glyphs: tuple[Glyph, ...]
    kind: str  # "", "sub", "sup" or one of the marks
    baseline_px: float
    cap_px: float


@dataclass(frozen=True)
class View:
    """How a segment is shown to the recogniser."""

    cap_px: float = 28
    stretch: float = 1.0
    margin_px: int = 8
    padded_to_px: int = 2 * FRAME_PX

    def strip(self, segment: Segment, ink: Pixels, labels: Pixels) -> Pixels:
        """The segment's ink without its neighbours'. What is too faint to count as a glyph stays: it may be a point."""
        left, top, right, bottom = box_of(segment.glyphs)
        left, top = max(0, left - 2), max(0, top - 2)
        window = np.s_[top : bottom + 2, left : right + 2]
        mask = np.any([labels[window] == glyph.label for glyph in segment.glyphs], axis=0)
        foreign = cv2.dilate(((labels[window] > 0) & ~mask).astype(np.uint8), block(5, 5)) > 0
        cut = np.where(foreign & ~mask, 0, ink[window]).astype(np.uint8)
        zoom = self.cap_px / segment.cap_px
        across = zoom * self.stretch
        baseline_px = (STRIP_HEIGHT_PX + self.cap_px) / 2 - 1
        matrix = np.array([[across, 0, self.margin_px], [0, zoom, baseline_px - (segment.baseline_px - top) * zoom]])
        size = (int(cut.shape[1] * across) + 2 * self.margin_px, STRIP_HEIGHT_PX)
        return np.asarray(cv2.warpAffine(cut, matrix, size, flags=cv2.INTER_LINEAR))

    def x_on_page_px(self, segment: Segment, x_px: float) -> float:
        return segment.glyphs[0].left - 2 + (x_px - self.margin_px) * segment.cap_px / self.cap_px / self.stretch


def segments_of(phrase: Phrase, labels: Pixels) -> list[Segment]:
    kinds = [_kind(glyph, phrase, labels) for glyph in phrase.glyphs]
    for index, (ring, stroke) in enumerate(pairwise(phrase.glyphs)):  # of a per cent sign
        is_raised_ring = kinds[index] == "sup" and ring.top >= stroke.top - 1 and ring.width > 0.5 * ring.height
        if is_raised_ring and stroke.left < ring.right and stroke.height > 0.9 * phrase.cap_px:
            kinds[index] = ""
    # A sign or a comma is too small to tell its level, and takes that of the script that follows it.
    for index in range(len(kinds) - 2, 0, -1):
        if kinds[index + 1] in ("sub", "sup") and _goes_with(phrase.glyphs[index], phrase.glyphs[index + 1], phrase):
            kinds[index] = kinds[index + 1]
    for index in range(2, len(kinds)):  # as the dot of a "j" does
        if kinds[index - 1] in ("sub", "sup") and phrase.glyphs[index].right <= phrase.glyphs[index - 1].right + 1:
            kinds[index] = kinds[index - 1]
    segments = []
    for kind, run in groupby(zip(kinds, phrase.glyphs, strict=True), key=lambda pair: pair[0]):
        glyphs = tuple(glyph for _, glyph in run)
        if kind in ("sub", "sup"):
            tallest_px = max(glyph.height for glyph in glyphs)
            last = [glyph for glyph in glyphs if glyph.height >= 0.6 * tallest_px][-1]
            segments.append(Segment(glyphs, kind, last.bottom, max(last.height, 0.62 * phrase.cap_px)))
        else:
            segments.append(Segment(glyphs, kind, phrase.baseline_px, phrase.cap_px))
    return segments


def _kind(glyph: Glyph, phrase: Phrase, labels: Pixels) -> str:
    head, foot = ((phrase.baseline_px - y_px) / phrase.cap_px for y_px in (glyph.top, glyph.bottom))
    if head - foot > 0.55 and (mark := _mark(glyph, labels)):
        return mark
    is_small_letter = head - foot > 0.33 and glyph.width > 0.78 * glyph.height and foot < -0.1 and head < 0.4
    if glyph is not phrase.glyphs[0] and is_small_letter:  # rounder than a comma
        return "sub"
    if glyph is phrase.glyphs[0] or head - foot < 0.42:
        return ""
    is_inside = any(other.left >= glyph.left and other.height > 0.85 * phrase.cap_px for other in phrase.glyphs)
    is_narrow = glyph.width < 0.42 * phrase.cap_px
    is_comma = (is_inside and is_narrow and head < 0.37 and head - foot < 0.64) or (head < 0.26 and head - foot < 0.52)
    if foot < -0.14 and head < 0.61 and (not is_comma or (foot < -0.38 and head - foot > 0.5)):
        return "sub"
    return "sup" if foot > 0.3 and head > 0.9 and (head > 1.1 or head - foot > 0.52) else ""


def _goes_with(glyph: Glyph, script: Glyph, phrase: Phrase) -> bool:
    inside = script.top <= (glyph.top + glyph.bottom) / 2 <= script.bottom + 0.1 * phrase.cap_px
    is_beside = inside and script.left - glyph.right < 0.3 * phrase.cap_px
    is_its_dot = glyph.bottom <= script.top and (glyph.left + glyph.right) / 2 >= script.left
    return glyph.height < 0.55 * phrase.cap_px and (is_beside or is_its_dot)


def _mark(glyph: Glyph, labels: Pixels) -> str:
    if not 0.8 < glyph.width / glyph.height < 1.3:
        return ""
    shape = shape_of(glyph, labels)
    ys, xs = np.indices(shape.shape) + 0.5
    triangle = np.abs(xs / glyph.width - 0.5) <= ys / glyph.height / 2
    if shape[triangle].mean() > 0.92 and shape[~triangle].mean() < 0.3:
        return MARKS[0]
    is_hollow = not shape[glyph.height // 4 : -glyph.height // 4, glyph.width // 4 : -glyph.width // 4].any()
    has_sides = all(side.any(axis=0).mean() > 0.9 for side in (shape[:2], shape[-2:], shape.T[:2], shape.T[-2:]))
    return MARKS[1] if is_hollow and has_sides else ""


def shape_of(glyph: Glyph, labels: Pixels) -> Pixels:
    return np.asarray(labels[glyph.top : glyph.bottom, glyph.left : glyph.right] == glyph.label)
