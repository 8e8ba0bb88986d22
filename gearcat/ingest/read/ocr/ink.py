"""A grey picture to ink: 0 on paper of any shade, 255 in the middle of a stroke."""

import cv2
import numpy as np

from gearcat.ingest.read.ocr.bands import with_bands_inverted
from gearcat.ingest.read.ocr.masks import Pixels, blobs, block

INKED = 110  # from here on, a pixel belongs to a glyph
_PALE = 70  # paler still is what shows through from the back of the sheet
_MIN_GLYPH_PX = 5
_MIN_GLYPHS = 6


def rough_ink(grey: Pixels) -> Pixels:
    """What is darker than its surroundings, before the size of the type is known."""
    reach_px = max(15, max(grey.shape) // 80) | 1
    smooth = cv2.GaussianBlur(grey, (0, 0), max(0.5, max(grey.shape) / 5000))
    return np.asarray(cv2.adaptiveThreshold(smooth, 1, cv2.ADAPTIVE_THRESH_MEAN_C, cv2.THRESH_BINARY_INV, reach_px, 35))


def type_size_px(mask: Pixels) -> float | None:
    """The height of the digits and capitals of the prevailing type, whichever way up; None without any type."""
    _, stats = blobs(mask)
    long, short = stats[:, 2:4].max(axis=1), stats[:, 2:4].min(axis=1)
    glyphs = (long >= _MIN_GLYPH_PX) & (long < 2.2 * short) & (long < max(60, max(mask.shape) / 25))
    glyphs &= stats[:, 4] > 0.2 * long * short
    if glyphs.sum() < _MIN_GLYPHS:
        return None
    # Weighted by size, so that dust does not outvote the type.
    return float(np.percentile(np.repeat(long[glyphs], long[glyphs]), 55))


def ink_of(grey: Pixels, type_px: float) -> tuple[Pixels, Pixels]:
    """The ink, and the paper without it."""
    grey = with_bands_inverted(cv2.GaussianBlur(grey, (0, 0), type_px / 40), type_px)
    calm = cv2.blur(grey, (3, 3))
    paper = cv2.morphologyEx(calm, cv2.MORPH_CLOSE, block(1.1 * type_px, 1.1 * type_px))
    ink = 255 - cv2.divide(grey, np.maximum(paper, 1), scale=255)
    sample = ink[::3, ::3]
    grain = float(np.median(sample)) * 1.5
    strokes = sample[sample > grain + 50]
    full = float(np.percentile(strokes, 85)) if strokes.size else 255.0
    levels = np.clip((np.arange(256) - grain) * 255 / max(full - grain, 60), 0, 255).astype(np.uint8)
    return cv2.LUT(ink, levels), paper


def with_faint_type_restored(ink: Pixels, type_px: float) -> Pixels:
    """Strengthens pale glyphs, so that a faded figure does not pass for a blank."""
    labels, stats = blobs(ink > _PALE // 2)
    heights = stats[:, 3] / type_px
    restored = ink.copy()
    for index in np.flatnonzero((heights > 0.6) & (heights < 1.7) & (stats[:, 2] > 0.3 * type_px)):
        left, top, width, height, _ = stats[index]
        window = np.s_[top : top + height, left : left + width]
        mask = labels[window] == index + 1
        if _PALE <= (peak := int(ink[window][mask].max())) < 1.5 * INKED:
            restored[window][mask] = ink[window][mask] * (255 / peak)
    return restored
