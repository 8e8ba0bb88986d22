"""Brings a page to a standard size of type, levels it and turns it upright."""

from dataclasses import dataclass

import cv2
import numpy as np

from gearcat.ingest.read.ocr.engine import recognise, strip_of
from gearcat.ingest.read.ocr.ink import INKED, ink_of, rough_ink, type_size_px
from gearcat.ingest.read.ocr.masks import Pixels, blobs, block
from gearcat.schemas.cells import Box

_TYPE_PX = 22.0
_MAX_WORKING_PIXELS = 40e6
_MAX_SKEW_DEG = 10.0
_SKEW_SAMPLE = 60_000
_WORDS_TO_TRY = 20
_STRETCH = 0.7  # narrower words read faster, and as well
_CLEAR_LEAD = 3.0  # words


@dataclass(frozen=True)
class Sheet:
    ink: Pixels
    paper: Pixels
    type_px: float  # the height of most digits and capitals
    from_picture: Pixels  # the 3 by 3 matrix that led here from the picture's pixels

    @property
    def zoom(self) -> float:
        return float(np.hypot(*self.from_picture[0, :2]))

    def box_in_picture(self, box: Box) -> Box:
        left, top, right, bottom = box
        corners = np.array([[left, right, left, right], [top, top, bottom, bottom], [1, 1, 1, 1]])
        xs, ys, _ = np.linalg.solve(self.from_picture, corners)
        return float(xs.min()), float(ys.min()), float(xs.max()), float(ys.max())

    def turned(self) -> "Sheet":
        """By a quarter, clockwise."""
        turn = np.array([[0, -1, self.ink.shape[0]], [1, 0, 0], [0, 0, 1]])
        ink, paper = (cv2.rotate(pixels, cv2.ROTATE_90_CLOCKWISE) for pixels in (self.ink, self.paper))
        return Sheet(ink, paper, self.type_px, turn @ self.from_picture)


def levelled(grey: Pixels, type_px: float = _TYPE_PX) -> Sheet | None:
    """The page with its lines running across, but perhaps upside down. None if it bears no type."""
    mask = rough_ink(grey)
    if (found_px := type_size_px(mask)) is None:
        return None
    zoom = min(type_px / found_px, (_MAX_WORKING_PIXELS / grey.size) ** 0.5)
    height, width = grey.shape
    shrink = min(zoom, 1.0)
    if shrink < 0.75:  # warping alone would skip thin strokes
        grey = cv2.resize(grey, None, fx=shrink, fy=shrink, interpolation=cv2.INTER_AREA)
    else:
        shrink = 1.0
    matrix = np.vstack([cv2.getRotationMatrix2D((0, 0), _skew_deg(mask), zoom), [0, 0, 1]])
    corners = (matrix @ [[0, width, 0, width], [0, 0, height, height], [1, 1, 1, 1]])[:2]
    matrix[:2, 2] -= corners.min(axis=1)
    size = [int(extent) + 1 for extent in np.ptp(corners, axis=1)]
    warp = (matrix @ np.diag([1 / shrink, 1 / shrink, 1]))[:2]
    level = cv2.warpAffine(grey, warp, size, flags=cv2.INTER_CUBIC, borderValue=float(np.median(grey[::8, ::8])))
    sheet = Sheet(*ink_of(level, found_px * zoom), found_px * zoom, matrix)
    across, down = (len(_words(ink, sheet.type_px)) for ink in (sheet.ink, cv2.transpose(sheet.ink)))
    return sheet.turned() if down > across else sheet


def upright(sheet: Sheet) -> Sheet:
    """The way up in which the longest words read better."""
    words = sorted(_words(sheet.ink, sheet.type_px), key=lambda word: -min(word.shape[1], 6 * sheet.type_px))
    strips = [strip_of(word[:, : int(8 * sheet.type_px)], len(word) // 4, _STRETCH) for word in words[:_WORDS_TO_TRY]]
    lead = 0.0
    for strip in strips:
        as_is, flipped = (read.confidence * bool(read.text) for read in recognise([strip, strip[::-1, ::-1]]))
        if abs(lead := lead + as_is - flipped) > _CLEAR_LEAD:
            break
    return sheet.turned().turned() if lead < 0 else sheet


def _skew_deg(mask: Pixels) -> float:
    """The angle at which the ink falls into the sharpest rows and columns."""
    inked = np.nonzero(mask)
    random = np.random.default_rng(0)
    picked = random.integers(len(inked[0]), size=_SKEW_SAMPLE)
    # Off the lattice of pixels, which would itself be sharpest at zero.
    ys, xs = (axis[picked] + random.random(_SKEW_SAMPLE) for axis in inked)

    def sharpness(angle_deg: float, bin_px: float) -> float:
        cos, sin = np.cos(np.radians(angle_deg)) / bin_px, np.sin(np.radians(angle_deg)) / bin_px
        profiles = (
            np.bincount((offsets - offsets.min()).astype(int)) for offsets in (ys * cos - xs * sin, xs * cos + ys * sin)
        )
        return float(sum((np.diff(profile) ** 2).sum() for profile in profiles))

    best = 0.0
    for reach_deg, step_deg, bin_px in ((_MAX_SKEW_DEG, 0.25, max(mask.shape) / 600), (0.3, 0.02, 1.5)):
        angles = best + np.arange(-reach_deg, reach_deg + step_deg / 2, step_deg)
        best = float(angles[np.argmax([sharpness(angle, bin_px) for angle in angles])])
    return best


def _words(ink: Pixels, type_px: float) -> list[Pixels]:
    """Runs of glyphs that lie across the page."""
    labels, stats = blobs(ink > INKED)
    is_glyph = np.concatenate([[False], stats[:, 2:4].max(axis=1) < 4 * type_px]).astype(np.uint8)
    _, stats = blobs(cv2.morphologyEx(is_glyph.take(labels), cv2.MORPH_CLOSE, block(0.4 * type_px, 1)))
    return [
        ink[top : top + height, left : left + width]
        for left, top, width, height, _ in stats
        if 0.6 * type_px < height < 2.5 * type_px and width > 1.4 * max(height, type_px)
    ]
