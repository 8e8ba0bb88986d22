"""Finds tables that stand side by side, so that each is read to its end, under its own caption."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise, takewhile
from statistics import median

from gearcat.ingest.read.frames import around
from gearcat.ingest.read.page import Word, lines_of
from gearcat.schemas.cells import Box

# In multiples of the font size.
_MIN_GUTTER = 0.9
_LEVEL = 0.8  # how far the tops of two neighbours may differ
_BREAK = 1.2  # white space that ends a table
_LARGER_TYPE = 1.08
# A gutter, in multiples of the widest gap between the columns on either side of it.
_WIDE_UNDER_CAPTIONS = 1.3
_WIDE = 2.5

_Interval = tuple[float, float]


@dataclass(frozen=True)
class _Split:
    left: list[Word]
    right: list[Word]
    gutter: _Interval

    @property
    def width_pt(self) -> float:
        return self.gutter[1] - self.gutter[0]


def regions(words: Sequence[Word], level_edges: Sequence[Box]) -> list[list[Word]]:
    """The words in reading order: one region, unless tables stand side by side."""
    ordered = sorted(words, key=lambda word: word.top)
    tried_pt = float("-inf")
    for start, first in enumerate(ordered):
        if first.top <= tried_pt:
            continue
        tried_pt = first.top + _LEVEL * first.size / 2
        if not (splits := list(_splits(ordered[start:], level_edges))):
            continue
        row_above = [word for word in ordered[:start] if first.top - word.bottom < _LEVEL * first.size]
        in_a_table = any(len(line) > 1 for line in _by_line(row_above))
        if parting := [split for split in splits if _parts_tables(split, level_edges, in_a_table)]:
            best = max(parting, key=lambda split: split.width_pt)
            taken = {*best.left, *best.right}
            below = [word for word in ordered[start:] if word not in taken]
            parts = [region for part in (best.left, best.right, below) for region in regions(part, level_edges)]
            return [ordered[:start], *parts] if start else parts
    return [ordered] if ordered else []


def is_whole_table(word: Word) -> bool:
    """A ruled table takes part as one word without text."""
    return not word.raw


def _by_line(words: Sequence[Word]) -> list[tuple[Word, ...]]:
    return [line.words for line in lines_of(word for word in words if not word.is_turned and not is_whole_table(word))]


def _splits(words: Sequence[Word], level_edges: Sequence[Box]) -> Iterator[_Split]:
    """Each white channel that starts between two of the first words, with what stands on either side of it."""
    level_pt = words[0].top + _LEVEL * words[0].size
    tops = sorted(takewhile(lambda word: word.top <= level_pt, words), key=lambda word: word.left)
    gaps = [(one.right, other.left) for one, other in pairwise(tops) if not other.digits and not other.is_dash]
    if not gaps or tops[0].digits or tops[0].is_dash:
        return
    band = _band(words)
    least_pt = _MIN_GUTTER * min(word.size for word in band)
    top_pt, bottom_pt = band[0].top, max(word.bottom for word in band)
    obstacles = [word.box for word in band] + [edge for edge in level_edges if top_pt < edge[1] < bottom_pt]
    for left, top, right, _ in sorted(obstacles, key=lambda box: box[1]):
        narrowed = []
        for low, high in gaps:
            rest = [(low, min(high, left)), (max(low, right), high)]
            rest = [(start, end) for start, end in rest if end - start >= least_pt]
            narrowed += rest
            # A note across both tables may follow them closely; a row or a rule across them makes them one.
            if not rest and not _is_table([word for word in band if word.top >= top]):
                yield _split([word for word in band if word.top < top], (low, high))
        if not (gaps := narrowed):
            return
    yield from (_split(band, gap) for gap in gaps)


def _split(words: Sequence[Word], gutter: _Interval) -> _Split:
    left = [word for word in words if word.left < gutter[0]]
    return _Split(left, [word for word in words if word.left >= gutter[0]], gutter)


def _band(words: Sequence[Word]) -> Sequence[Word]:
    """The words down to where everything ends: at more white space than between rows, or at a new heading."""
    bottom_pt = words[0].bottom
    spaces_pt: list[float] = []
    in_table = False
    for index, (last, word) in enumerate(pairwise(words), start=1):
        space_pt = word.top - bottom_pt
        in_table = in_table or is_whole_table(last) or bool(last.digits)
        if space_pt > 0:
            wide = space_pt > max(_BREAK * last.size, 1.5 * median(spaces_pt[-3:] or [0]))
            if (
                in_table and (wide or is_whole_table(last) or word.size > _LARGER_TYPE * last.size)
            ) or space_pt > 4 * last.size:
                return words[:index]
            spaces_pt.append(space_pt)
        bottom_pt = max(bottom_pt, word.bottom)
    return words


def _parts_tables(split: _Split, level_edges: Sequence[Box], in_a_table: bool) -> bool:
    sides = (split.left, split.right)
    if not all(map(_is_table, sides)):
        return False
    if all(_is_ruled(side, level_edges) for side in sides):
        return True
    inner_pt = max(map(_widest_gap_pt, sides))
    if all(map(_has_caption, sides)):
        in_larger_type = all(side[0].size > _LARGER_TYPE * median(word.size for word in side) for side in sides)
        if in_larger_type or split.width_pt >= _WIDE_UNDER_CAPTIONS * inner_pt:
            return True
    return not in_a_table and (split.width_pt >= _WIDE * inner_pt or _repeats_header(split))


def _is_table(words: Sequence[Word]) -> bool:
    """Whether there is a grid, or two lines of several words. It is asked often, so it sorts nothing."""
    lines_y: set[float] = set()
    rows_y: set[float] = set()
    for word in words:
        if not word.is_turned:
            (rows_y if word.y in lines_y else lines_y).add(word.y)
        if is_whole_table(word) or len(rows_y) > 1:
            return True
    return False


def _is_ruled(side: Sequence[Word], level_edges: Sequence[Box]) -> bool:
    """By rules of its own: none crosses the gutter, or there would be no gutter."""
    left, top, right, bottom = around([word.box for word in side])
    inside = (y for start, y, end, _ in level_edges if top < y < bottom and start < right and end > left)
    return any(is_whole_table(word) for word in side) or any(True for _ in inside)


def _has_caption(side: Sequence[Word]) -> bool:
    """Whether it begins with words that stand over all its columns, flush left or centred."""
    lines = _by_line(side)
    if is_whole_table(side[0]) or not lines or not re.search(r"[^\W\d]{3}", " ".join(word.raw for word in lines[0])):
        return False
    left, _, right, _ = around([word.box for word in side])
    start, _, end, _ = around([word.box for word in lines[0]])
    size = lines[0][0].size
    aligned = start - left <= size or abs(start + end - left - right) <= 3 * size
    return aligned and (len(lines[0]) == 1 or 2 * len(lines[0]) <= max(map(len, lines)))


def _widest_gap_pt(side: Sequence[Word]) -> float:
    """Between its columns. A caption that spans them does not close it."""
    boxes = sorted(word.box for line in _by_line(side) if len(line) > 1 for word in line)
    widest_pt, right_pt = 0.0, boxes[0][2] if boxes else 0.0
    for left, _, right, _ in boxes:
        widest_pt, right_pt = max(widest_pt, left - right_pt), max(right_pt, right)
    if widest_pt:
        return widest_pt
    return min((b.left - a.right for line in _by_line(side) for a, b in pairwise(line)), default=0.0)


def _repeats_header(split: _Split) -> bool:
    """A long table, continued beside itself: the header begins again, over the first column."""
    left, right = (next((line for line in _by_line(side) if len(line) > 1), ()) for side in (split.left, split.right))
    if not left or [word.raw for word in left] != [word.raw for word in right[: len(left)]]:
        return False
    return all(word.right > left[0].left for word in split.left if word.y > left[0].y)
