"""Overviews: the sizes stand across the top, and each has one torque for a list or a range of ratios."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise, takewhile
from statistics import median

from gearcat.ingest.read.page import Page, Word
from gearcat.ingest.tables.captions import captions_of, stated_in
from gearcat.ingest.tables.columns import with_decimal_marks
from gearcat.ingest.tables.grid import LINES_ABOVE, Column, Grid, Words
from gearcat.ingest.tables.transposed import Lanes, with_names
from gearcat.ingest.vocabulary import Says, said
from gearcat.schemas.bands import RANGE_SIGN
from gearcat.schemas.numbers import numbers_in

_ROW_GAP = 4.5  # font sizes
_RANGE = re.compile(rf"(\d[\d.,]*) ?(?:{RANGE_SIGN}|~) ?(\d[\d.,]*)")


def range_in(cell: Word) -> tuple[float, float] | None:
    """
    >>> from gearcat.schemas.cells import Place
    >>> range_in(Word("12,5 – 40", Place(""))), range_in(Word("40", Place("")))
    ((12.5, 40.0), None)
    """
    ends = [numbers_in(end) for end in match.groups()] if (match := _RANGE.fullmatch(cell.plain)) else []
    return (ends[0][-1].value, ends[1][-1].value) if ends and all(ends) else None


def overview_grids(page: Page, lines: Sequence[Words]) -> tuple[list[Grid[Column]], list[Words]]:
    """The tables, turned so that each size is a row; and the other lines."""
    grids = []
    taken: set[int] = set()
    for index in (index for index, line in enumerate(lines) if len(_sizes(line)) > 1):
        pairs = takewhile(lambda pair: _goes_on(*pair), pairwise(lines[index:]))
        table = [lines[index], *(line for _, line in pairs)]
        if index not in taken and (grid := _turned(page, table, list(lines[:index][-LINES_ABOVE:]))):
            grids.append(grid)
            taken.update(range(index, index + len(table)))
    return grids, [line for index, line in enumerate(lines) if index not in taken]


def _sizes(line: Words) -> Words:
    return [word for word in line if any(caption.kind == "size" for caption in captions_of(word))]


def _goes_on(above: Words, line: Words) -> bool:
    return 0 <= line[0].y - above[0].y <= _ROW_GAP * above[0].size and len(_sizes(line)) < 2


def _turned(page: Page, lines: Sequence[Words], above: list[Words]) -> Grid[Column] | None:
    sizes = _sizes(lines[0])
    pitch = median(right.x - left.x for left, right in pairwise(sizes))
    lanes = Lanes([size.x for size in sizes], pitch, sizes[0].x - pitch / 2)
    rows = [[word for word in line if lanes.edge < word.x < sizes[-1].x + pitch / 2] for line in lines[1:]]
    rows = [row for row in rows if any(word.digits or word.listed or range_in(word) for word in row)]
    if not any(word.listed or range_in(word) for row in rows for word in row):
        return None
    labels = [word for line in lines[1:] for word in line if word.x <= lanes.edge]
    columns = [lanes.column(row, row[0].y) for row in rows]
    grid = with_names(Grid(page, columns, above, captions=stated_in(above), is_transposed=True), labels)
    columns = _with_lists_joined([column.add_header() for column in grid.columns])
    has_ratios = any("ratio" in c.says.named and any(w.listed or range_in(w) for w in c.cells) for c in columns)
    if not has_ratios or not any("torque" in column.says.named for column in columns):
        return None
    of_sizes = lanes.column(sizes, sizes[0].y).add_header(word for word in lines[0] if "size" in said(word).nouns)
    of_sizes.says = Says(nouns=("size",))
    titles = [word for line in reversed(above) for word in line]
    return replace(grid, columns=with_decimal_marks([of_sizes, *columns]), titles=titles)


def _with_lists_joined(columns: Sequence[Column]) -> list[Column]:
    """A list of ratios may wrap, or go on in a row for the next number of stages."""
    joined: list[Column] = []
    for column in columns:
        last = joined[-1] if joined else column
        is_more = last is not column and "ratio" in last.says.named and column.says.quantities <= {"ratio", "other"}
        lists = [_longer(cell, column.beside(cell)) for cell in last.cells] if is_more else []
        if lists and all(cell.listed for cell in lists) and all(map(last.beside, column.cells)):
            joined[-1] = replace(last, cells=lists)
        else:
            joined.append(column)
    return joined


def _longer(cell: Word, more: Word | None) -> Word:
    return cell.part(f"{cell.base.rstrip(',/')}, {more.base}") if more and not more.is_dash else cell
