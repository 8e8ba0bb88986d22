"""Light type on a dark or coloured band becomes dark type in a frame."""

from collections.abc import Iterator

import cv2
import numpy as np

from gearcat.ingest.read.ocr.masks import Pixels, blobs, block

# As shares of the paper's brightness.
_DARK = 0.62
_TINTS = (0.35, 0.82)
_MAX_TINTS = 4
_MANY_GLYPHS = 12
_LINE = 20  # the longest run of type without a clear gap, in heights of a capital
_EVEN = 16  # grey levels


def with_bands_inverted(grey: Pixels, type_px: float) -> Pixels:
    paper = float(np.percentile(grey[::8, ::8], 80))
    for tint in _tints(grey, paper, type_px):
        _invert_tinted(grey, tint, paper, type_px)
    _invert_dark(grey, paper, type_px)
    return grey


def _tints(grey: Pixels, paper: float, type_px: float) -> Iterator[int]:
    """The middle tones that cover even areas, the commonest first."""
    step = max(1, int(type_px / 6))
    sample = np.ascontiguousarray(grey[::step, ::step])
    even = sample[cv2.morphologyEx(sample, cv2.MORPH_GRADIENT, block(3, 3)) < _EVEN]
    counts = np.bincount(even[(even > _TINTS[0] * paper) & (even < _TINTS[1] * paper)], minlength=256)
    for _ in range(_MAX_TINTS):
        tint = int(counts.argmax())
        near = np.s_[max(0, tint - _EVEN) : tint + _EVEN]
        if counts[near].sum() * step**2 < 3 * type_px**2:
            return
        counts[near] = 0
        yield tint


def _invert_tinted(grey: Pixels, tint: int, paper: float, type_px: float) -> None:
    """A middle tone may bear dark type as well as light, so the glyphs on it are counted."""
    halfway = (tint + paper) / 2
    ground = cv2.inRange(grey, np.array(tint - 2.0 * _EVEN), np.array(tint + 0.4 * (paper - tint)))
    ground = cv2.morphologyEx(ground, cv2.MORPH_OPEN, block(3, 3))  # the edge of any glyph has this tone
    away = np.arange(256) - tint
    inverted = (paper * (1 - np.maximum(away / (paper - tint), -away / tint).clip(0, 1))).astype(np.uint8)
    even = cv2.inRange(grey, np.array(float(tint - _EVEN)), np.array(float(tint + _EVEN)))
    for window, band in _bands(ground, even, 0.7 * type_px, type_px):
        light, dark = (
            _glyphs((band > 0) & mask, type_px) for mask in (grey[window] > halfway, grey[window] < 0.7 * tint)
        )
        if light > 2 * dark and (ground[window][band > 0] > 0).mean() > 0.55:
            grey[window] = np.where(_inner(band), inverted[grey[window]], grey[window])


def _invert_dark(grey: Pixels, paper: float, type_px: float) -> None:
    dark = (grey < _DARK * paper).astype(np.uint8)
    for window, band in _bands(dark, dark, 0.45 * type_px, type_px):
        inner = _inner(band)
        rim = (band > inner) & (cv2.erode(band, block(3, 3), borderValue=0) > 0)
        ground = float(np.median(grey[window][band > 0]))
        lighter, darker = (
            _glyphs((band > 0) & mask, type_px)
            for mask in (grey[window] > (ground + paper) / 2, grey[window] < ground / 2)
        )
        # Bold type closes into a block as well, but its rim is not dark throughout, and it has few gaps.
        is_band = rim.any() and dark[window][rim].mean() >= (0.9 if lighter < _MANY_GLYPHS else 0.8)
        if not is_band or dark[window][band > 0].mean() < 0.6 or (ground > _TINTS[0] * paper and darker > lighter):
            continue
        light = np.clip((grey[window].astype(np.float32) - ground) / max(paper - ground, 1), 0, 1)
        grey[window] = np.where(inner, paper * (1 - light), grey[window])


def _bands(
    ground: Pixels, even: Pixels, stroke_px: float, type_px: float
) -> Iterator[tuple[tuple[slice, slice], Pixels]]:
    """Each area of this ground that could hold type: its window, and its mask in that."""
    closed = cv2.morphologyEx(ground, cv2.MORPH_CLOSE, block(stroke_px, stroke_px))
    solid = cv2.morphologyEx(closed, cv2.MORPH_OPEN, block(1.3 * type_px, 1.3 * type_px))
    if not solid.any():
        return
    labels, stats = blobs(solid)
    for number, (left, top, width, height, _) in enumerate(stats, start=1):
        if max(width, height) >= 3 * type_px:
            window = np.s_[top : top + height, left : left + width]
            mask = (labels[window] == number).astype(np.uint8)
            # Dark type next to the band closes up with it, but has no even ground to its left and right.
            clear = cv2.morphologyEx(
                mask & even[window], cv2.MORPH_OPEN, block(0.3 * type_px, 0.3 * type_px), borderValue=0
            )
            mask &= cv2.morphologyEx(clear, cv2.MORPH_CLOSE, block(_LINE * type_px, 0.5 * type_px))
            if mask.any():
                yield window, mask


def _inner(band: Pixels) -> Pixels:
    return np.asarray(cv2.erode(band, block(7, 7), borderValue=0))


def _glyphs(mask: Pixels, type_px: float) -> int:
    _, stats = blobs(mask)
    widths, heights = stats[:, 2] / type_px, stats[:, 3] / type_px
    long, short = np.maximum(widths, heights), np.minimum(widths, heights)
    return int(((long > 0.6) & (long < 5) & (short > 0.3) & (short < 2.5)).sum())
