"""Tables that depend on the one before: the right half of a spread, and a continuation without a header."""

import math
from dataclasses import replace
from itertools import pairwise
from statistics import median

from gearcat.ingest.inference.blocks import fill, restarts_of, rows_of
from gearcat.ingest.inference.grids import Column, Grid, Words
from gearcat.ingest.inference.words import Word

_KEYS = ("ratio_nominal", "ratio", "n1_rpm", "n2_rpm")
_MAX_SHIFT_ROWS = 6


def continue_header(grid: Grid, before: Grid) -> bool:
    """Gives a table without a header that of the table before it, if their columns of figures line up."""
    own, theirs = (
        [column for column in g.columns if column.is_numeric and len(column.cells) > 1] for g in (grid, before)
    )
    headed = sum(any(not word.digits for word in column.header) for column in own)
    if 2 * headed > len(own) or len(own) != len(theirs) or len(own) < 3 or not before.having("torque_nm"):
        return False
    shift = median(a.x - b.x for a, b in zip(own, theirs, strict=True))
    if any(abs(a.x - b.x - shift) > 1.2 * a.cells[0].size for a, b in zip(own, theirs, strict=True)):
        return False
    for column in grid.columns:
        model = min(before.columns, key=lambda other: abs(column.x - other.x - shift))
        if abs(column.x - model.x - shift) < 3 * column.cells[0].size and column.is_numeric == model.is_numeric:
            column.title, column.says = model.title, model.says
            column.captions = model.captions | column.captions
    return True


def borrow_keys(grid: Grid, left: Grid) -> None:
    """Adds the left page's ratios and speeds to a right half that has none, row by row."""
    if grid.is_transposed or left.is_transposed or grid.having("n1_rpm", "ratio_nominal", "size"):
        return
    torques = [own for own in left.having("torque_nm") if own.captions]
    keys = [own for own in left.having(*_KEYS) if not own.captions and torques and own.x < torques[0].x]
    has_own_keys = any(not own.captions for own in grid.having("ratio"))
    ratio = next((own for own in keys if own.meaning.startswith("ratio")), None)
    if not ratio or has_own_keys or not any(own.captions for own in grid.having("torque_nm")):
        return
    theirs = rows_of([own for own in keys if len(own.cells) > 0.6 * max(len(key.cells) for key in keys)])
    rows = rows_of(grid.having("torque_nm", "power_kw"))
    if not (pairs := _matched(grid, rows, theirs, ratio)):
        return
    ratios = [own[0] if (own := ratio.figure(ratio.beside(row))) else None for row in theirs]
    for column in reversed(keys):
        is_label = column.meaning != "n2_rpm"
        cells = fill(column, theirs, restarts_of(ratios)) if is_label else list(map(column.beside, theirs))
        beside = dict(zip(theirs, cells, strict=True))
        moved = [replace(cell, y=row.y, ruled=None) for row, other in pairs if (cell := beside[other])]
        if moved:
            start = grid.columns[0].left - 20
            grid.columns.insert(0, replace(column, cells=moved, left=start - 10, right=start, is_borrowed=True))
    grid.captions += [own for own in left.captions if own.kind == "n1_rpm"]


def _matched(grid: Grid, rows: Words, theirs: Words, ratio: Column) -> list[tuple[Word, Word]]:
    """Rows at the same height belong together. The right half's own ratios may show that the pages are offset."""
    if len(theirs) < 2:
        return []
    pitch = median(b.y - a.y for a, b in pairwise(theirs))
    every = Column(theirs, 0, 0)

    def shifted(shift: float) -> list[tuple[Word, Word]]:
        found = ((row, every.beside(replace(row, y=row.y + shift, size=1.1 * pitch))) for row in rows)
        return [(row, other) for row, other in found if other]

    in_order = list(zip(rows, theirs, strict=True)) if len(rows) == len(theirs) else []
    exact = grid.having("ratio")
    if not exact:
        level = shifted(0)
        is_level = len(level) == len(rows) and all(abs(a.y - b.y) < 0.25 * pitch for a, b in level)
        return in_order or (level if is_level else [])

    def agreeing(pairs: list[tuple[Word, Word]]) -> float:
        figures = ((own.figure(own.beside(a)), ratio.figure(ratio.beside(b))) for a, b in pairs for own in exact)
        return sum(max(0.0, 0.12 - abs(math.log(a[0] / b[0]))) for a, b in figures if a and b)

    shifts = [own.y - rows[0].y for own in theirs if abs(own.y - rows[0].y) < _MAX_SHIFT_ROWS * pitch]
    best = max([shifted(0), in_order, *map(shifted, shifts)], key=agreeing)
    return best if agreeing(best) > 0.03 * sum(len(own.cells) for own in exact) else []
