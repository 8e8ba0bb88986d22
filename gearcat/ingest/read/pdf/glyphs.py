"""How much of each character shows, from renderings of the page with and without it."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import cv2
import numpy as np

from gearcat.ingest.read.pdf.content import Content
from gearcat.ingest.read.pdf.ink import Ink
from gearcat.ingest.read.pdf.typeset import Char, Shows

_CONTRAST = 14  # of 255 greys: fainter print cannot be told from its ground
_LEGIBLE_PT = 2.0  # type of this size or less is specks
_LEGIBLE_WIDTH = 0.1  # of a digit, in font sizes
_LEAST_WIDTH = 0.3  # in font sizes, of the box in which a character's ink is looked for
_UNDERSCORE = 0.2  # in font sizes: it may lie that far below the box
_INSET = 0.12  # of its box on each side, where the ink may be a neighbour's
_SAMPLES = 24  # lines across a character, each way
_PLATES = 8  # at most; text that is piled higher shares the last
_WHOLE_SHARE = 0.8  # of the height and width that the same digit has elsewhere; one pixel more is allowed
_LEAST_DIGIT = 0.35  # of the font size: no typeface has lower digits
_TRACE_SHARE = 0.3  # of that: less is what a cover leaves at its edge
_FELLOWS = 3  # digits that tell how much ink is usual
_SAME_ORIGIN_PT = 0.2
_LAST_LATIN = "\xff"


def weigh_chars(content: Content, ink: Ink) -> None:
    """Sets `shows` and `contrast` of each character."""
    # If the two libraries count the runs alike, they mean the same ones.
    are_paired = len(content.origins) == len(ink.origins)
    if are_paired:
        _align(content, ink)
    if not (chars := [char for char in content.chars if not char.text.isspace()]):
        return
    boxes = np.array([content.frames[char.turns].unturned(_ink_box(char)) for char in chars])
    inset = (boxes[:, 2:] - boxes[:, :2]) * _INSET
    cores = boxes + np.hstack([inset, -inset])
    runs = np.array([char.run for char in chars])
    plates = _plates(runs, cores, content) if are_paired else np.zeros(len(chars), int)
    for index in np.flatnonzero(plates).tolist() if are_paired else range(len(chars)):
        chars[index].is_piled = True
    measures = np.zeros((len(chars), 3))
    for plate in np.unique(plates):
        on_plate = plates == plate
        change = ink.of_text(np.unique(runs[on_plate]).tolist() if are_paired else range(len(ink.origins)))
        measures[on_plate] = _measure(change, cores[on_plate] * ink.pixels_per_pt)
    _judge(chars, measures.tolist(), ink.pixels_per_pt)
    if are_paired:
        _explain_absence(chars, ink)


def _align(content: Content, ink: Ink) -> None:
    """pdfminer's origins lack the rise, and the letter spacing after the last character of the run before."""
    shifts = np.array(ink.origins).reshape(-1, 2) - np.array(content.origins).reshape(-1, 2)
    if moved := set(np.flatnonzero(abs(shifts).max(axis=1, initial=0) > _SAME_ORIGIN_PT).tolist()):
        for char in content.chars:
            if char.run in moved:
                x, y = shifts[char.run].tolist()
                along, down = ((x, y), (-y, x), (-x, -y), (y, -x))[char.turns]
                char.left, char.right = char.left + along, char.right + along
                char.sag -= down if char.sag else 0


def _ink_box(char: Char) -> tuple[float, float, float, float]:
    left, top, right, bottom = char.glyph_box
    return left, top, max(right, left + _LEAST_WIDTH * char.size), bottom + _UNDERSCORE * char.size * (char.text == "_")


def _plates(runs: Any, cores: Any, content: Content) -> Any:
    """Shares out the runs so that no two on a plate overlap, and none is credited with another's ink."""
    page = content.frames[0]
    scale = min(1.0, 2000 / max(page.width_pt, page.height_pt))  # a point is fine enough
    taken = np.zeros((int(page.height_pt * scale) + 1, int(page.width_pt * scale) + 1), np.uint8)  # a bit a plate
    starts = np.flatnonzero(np.diff(runs, prepend=-1))
    boxes = np.hstack([np.minimum.reduceat(cores[:, :2], starts), np.maximum.reduceat(cores[:, 2:], starts)])
    plates = []
    for left, top, right, bottom in (boxes * scale).round().clip(0, 1e6).astype(int).tolist():
        area = taken[top:bottom, left:right]
        used = int(np.bitwise_or.reduce(area, axis=None))
        plates.append(plate := min((~used & (used + 1)).bit_length(), _PLATES) - 1)  # the lowest bit that is free
        area |= 1 << plate
    return np.repeat(plates, np.diff(starts, append=len(runs)))


def _measure(change: Any, cores: Any) -> Any:
    """For each box, in pixels: how many of its rows have ink, how many of its columns, and the strongest contrast."""
    height, width = change.shape
    sums = cv2.integral((change >= _CONTRAST).view(np.uint8))
    left, top, right, bottom = (side[:, None] for side in cores.T)
    steps = (np.arange(_SAMPLES) + 0.5) / _SAMPLES
    xs, ys = np.floor(left + steps * (right - left)), np.floor(top + steps * (bottom - top))

    def has_ink(x0: Any, y0: Any, x1: Any, y1: Any) -> Any:
        x0, x1 = (x.clip(0, width).astype(int) for x in (x0, x1))
        y0, y1 = (y.clip(0, height).astype(int) for y in (y0, y1))
        return sums[y1, x1] - sums[y0, x1] - sums[y1, x0] + sums[y0, x0] > 0

    rows = has_ink(xs[:, :1], ys, xs[:, -1:] + 1, ys + 1).mean(axis=1) * (bottom - top)[:, 0]
    columns = has_ink(xs, ys[:, :1], xs + 1, ys[:, -1:] + 1).mean(axis=1) * (right - left)[:, 0]
    coarse = change[ys.clip(0, height - 1).astype(int)[:, ::2, None], xs.clip(0, width - 1).astype(int)[:, None, ::2]]
    return np.column_stack([rows, columns, coarse.max(axis=(1, 2))])


def _judge(chars: Sequence[Char], measures: Sequence[list[float]], pixels_per_pt: float) -> None:
    """A digit is cut if it has less ink than its fellows in the same type."""
    digits: dict[tuple[object, ...], list[tuple[Char, float, float]]] = defaultdict(list)
    for char, (rows, columns, contrast) in zip(chars, measures, strict=True):
        char.contrast = contrast
        width_pt = char.right - char.left
        is_squashed = char.text.isdigit() and 0 < width_pt < _LEGIBLE_WIDTH * char.size
        if not rows or is_squashed or max(char.size, width_pt) <= _LEGIBLE_PT:
            char.shows = Shows.NOTHING
        elif "0" <= char.text <= "9":
            tall, wide = (columns, rows) if char.turns % 2 else (rows, columns)
            digits[char.font, round(char.size, 1), round(width_pt, 1)].append((char, tall, wide))
    for fellows in digits.values():
        usual_tall = _usual([tall for _, tall, _ in fellows])
        by_digit = defaultdict(list)
        for char, tall, wide in fellows:
            by_digit[char.text].append((char, tall, wide))
        for alike in by_digit.values():
            least_tall = _WHOLE_SHARE * (_usual([tall for _, tall, _ in alike]) or usual_tall) - 1
            least_wide = _WHOLE_SHARE * _usual([wide for _, _, wide in alike]) - 1
            if alike[0][0].text == "1":  # its width is all serifs, and none of it makes another digit
                least_wide = 0
            for char, tall, wide in alike:
                floor = _LEAST_DIGIT * char.size * pixels_per_pt
                if tall < max(least_tall, floor) or wide < least_wide:
                    char.shows = Shows.TRACE if min(tall, 2 * wide) < 2 * _TRACE_SHARE * floor else Shows.PART


def _usual(extents: list[float]) -> float:
    """Above the median, since a whole column may be cut alike."""
    return sorted(extents)[2 * len(extents) // 3] if len(extents) >= _FELLOWS else 0.0


def _explain_absence(chars: Sequence[Char], ink: Ink) -> None:
    seen_runs = {char.run for char in chars if char.shows is not Shows.NOTHING}
    for char in chars:
        if char.shows is Shows.NOTHING:
            if char.run not in seen_runs and (char.size <= _LEGIBLE_PT or ink.is_blank(char.run)):
                char.shows = Shows.BLANK
            elif char.text > _LAST_LATIN and char.text.isalpha() and not ink.has_font(char.run):
                # This machine may lack the glyph.
                char.shows = Shows.WHOLE
