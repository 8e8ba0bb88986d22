"""Datasheets: the sizes stand across the top, and each block of rows has its quantity named once at the left."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from gearcat.ingest.read.page import Page, Word
from gearcat.ingest.tables.blocks import restarts_of
from gearcat.ingest.tables.captions import Caption, captions_of, stated_in
from gearcat.ingest.tables.columns import cluster, with_decimal_marks
from gearcat.ingest.tables.grid import LINES_ABOVE, Column, Grid, Words
from gearcat.ingest.tables.sharing import captions_in
from gearcat.ingest.vocabulary import said
from gearcat.schemas.numbers import numbers_in

# In font sizes.
_ROW_GAP, _LABEL_HEIGHT, _HEADER_HEIGHT = 4, 4.5, 1.6
_HALF_A_ROW = 0.7
_LEAST_ROWS = 2  # of a block
_STAGES = re.compile(r"(?i)[a-z]?\d(?: ?[,/] ?[a-z]?\d)*(?: ?-? ?[^\W\d]{1,8})?")


class _Head(NamedTuple):
    ratio: Word
    sizes: list[Caption]
    pitch: float

    @property
    def edge(self) -> float:
        """Labels stand left of it."""
        return min(self.ratio.left - self.ratio.size, self.sizes[0].word.x - self.pitch / 2)

    def size_over(self, word: Word) -> Caption | None:
        size = min(self.sizes, key=lambda size: abs(size.word.x - word.x))
        offset = abs(size.word.x - word.x)
        return size if offset < min(self.pitch / 2, abs(self.ratio.x - word.x)) else None

    def ratio_in(self, line: Words) -> Word | None:
        near = (word for word in line if abs(word.x - self.ratio.x) < self.pitch / 2 or word.overlaps(self.ratio))
        cells = [word for word in near if not self.size_over(word)]
        cell = min(cells, key=lambda word: abs(word.x - self.ratio.x), default=None)
        return cell if cell and (cell.digits or cell.listed) else None


def stacked_grids(page: Page, lines: Sequence[Words]) -> tuple[list[Grid[Column]], list[Words]]:
    """A table for each block that has a row for each ratio, and the other lines."""
    grids: list[Grid[Column]] = []
    taken: set[int] = set()
    for index in range(len(lines)):
        if index in taken or not (head := _head(lines, index)):
            continue
        body = _body(lines[index:], head)
        above = list(lines[max(max(taken, default=-1) + 1, index - LINES_ABOVE) : index])
        if blocks := list(_blocks(body, head)):
            speeds = [caption for caption in stated_in(above) if caption.kind == "n1_rpm"]
            grids += [Grid(page, columns, above, captions=speeds) for columns in blocks]
            taken.update(range(index, index + 1 + len(body)))
    return grids, [line for index, line in enumerate(lines) if index not in taken]


def _head(lines: Sequence[Words], index: int) -> _Head | None:
    line = lines[index]
    if len(line) < 2:
        return None
    near = [
        other
        for other in lines[max(0, index - 2) : index + 3]
        if abs(other[0].y - line[0].y) < _HEADER_HEIGHT * line[0].size
    ]
    if not (ratios := [word for other in near for word in other if said(word).named == ("ratio",)]):
        return None
    sizes = [caption for caption in captions_in(line, near) if caption.kind == "size"]
    sizes.sort(key=lambda size: size.word.x)
    if len(sizes) < 2 or not all(map(ratios[0].overlaps, ratios)):
        return None
    return _Head(ratios[0], sizes, median(right.word.x - left.word.x for left, right in pairwise(sizes)))


def _body(lines: Sequence[Words], head: _Head) -> list[Words]:
    """The lines under the first, to the last that has a ratio."""
    end = 1
    for index, (above, line) in enumerate(pairwise(lines), start=1):
        names_ratio = any(said(word).named == ("ratio",) and word.overlaps(head.ratio) for word in line)
        if not 0 <= line[0].y - above[0].y <= _ROW_GAP * line[0].size or (names_ratio and end > 1):
            break
        end = index + 1 if head.ratio_in(line) else end
    return list(lines[1:end])


def _blocks(body: Sequence[Words], head: _Head) -> Iterator[list[Column]]:
    """A block ends where the ratios start over, or at a row for no single ratio. Its label names one quantity."""
    for rows in _runs(body, head):
        ratios = [ratio for line in rows if (ratio := head.ratio_in(line))]
        top, bottom = ratios[0].y - _HALF_A_ROW * ratios[0].size, ratios[-1].y + _HALF_A_ROW * ratios[-1].size
        beside = (word for line in body for word in line if word.x <= head.edge and top < word.y < bottom)
        label = [word for word in beside if word not in ratios and not _STAGES.fullmatch(word.plain)]
        if len(rows) < _LEAST_ROWS or not _names_one_quantity(label):
            continue
        block = [Column(ratios, *_span(ratios)).add_header([head.ratio])]
        for size in head.sizes:
            columns = cluster(word for line in rows for word in line if head.size_over(word) is size)
            if len(columns) == 1:
                block.append(replace(columns[0], captions={"size": size}).add_header(label))
        yield with_decimal_marks(sorted(block, key=lambda column: column.left))


def _runs(body: Sequence[Words], head: _Head) -> Iterator[list[Words]]:
    runs: list[list[Words]] = [[]]
    for line in body:
        if head.ratio_in(line):
            runs[-1].append(line)
        elif sum(bool(word.digits and head.size_over(word)) for word in line) > 1:
            runs.append([])
    for run in filter(None, runs):
        firsts = [numbers_in((cell.listed or [cell.digits])[0]) for line in run if (cell := head.ratio_in(line))]
        ends = sorted(restarts_of([numbers[-1].value if numbers else None for numbers in firsts]))
        yield from (run[start:end] for start, end in pairwise([0, *ends, len(run)]))


def _span(words: Words) -> tuple[float, float]:
    return min(word.left for word in words), max(word.right for word in words)


def _names_one_quantity(label: Words) -> bool:
    """Labels that repeat, or that stand far apart, are those of single rows."""
    names = {name for word in label for name in said(word).named} - {"other"}
    if len(names) != 1 or len([word for word in label if said(word).units]) != 1:
        return False
    is_compact = label[-1].y - label[0].y < _LABEL_HEIGHT * label[0].size
    is_plain = not any(word.digits or any(c.kind != "n1_rpm" for c in captions_of(word)) for word in label)
    return is_compact and is_plain and len({word.plain for word in label}) == len(label)
