"""The right half of a table that is spread over facing pages takes its ratios and speeds from the left half."""

import math
from dataclasses import replace
from itertools import pairwise
from statistics import median

from gearcat.ingest.meaning.inferred.naming import RATIOS, NamedColumn, NamedGrid, having
from gearcat.ingest.read.page import Word
from gearcat.ingest.tables.blocks import fill, restarts_of, rows_of
from gearcat.ingest.tables.grid import Column, Words
from gearcat.ingest.vocabulary import Says

_FULL_SHARE = 0.6  # of the rows: a column with fewer cells is printed once for several
_BORROWED_WIDTH_PT = 30
# In distances between two rows.
_MAX_SHIFT, _ROW_HEIGHT, _LEVEL = 6, 1.1, 0.25
# An exact ratio scores by how much nearer than the first it lies to the nominal one; a match needs the second a row.
_NOMINAL_SHARE, _LEAST_SCORE = 0.12, 0.03

_Pairs = list[tuple[Word, Word]]  # a row of the right half, and one of the left


def with_keys_of(grid: NamedGrid, left: NamedGrid) -> NamedGrid:
    """As it is, unless it has sizes across and no keys, and the left half has both."""
    has_keys = having(grid, "n1_rpm", "ratio_nominal", "size") or any(not c.captions for c in having(grid, "ratio"))
    if grid.is_transposed or left.is_transposed or has_keys or not any(c.captions for c in having(grid, "torque_nm")):
        return grid
    first_x = next((column.x for column in having(left, "torque_nm") if column.captions), -math.inf)
    keys = [
        column for column in having(left, *RATIOS, "n1_rpm", "n2_rpm") if not column.captions and column.x < first_x
    ]
    if not (ratio := next((column for column in keys if column.meaning in RATIOS), None)):
        return grid
    theirs = rows_of([key for key in keys if len(key.cells) > _FULL_SHARE * max(len(key.cells) for key in keys)])
    if not (pairs := _matched(grid, theirs, ratio)):
        return grid
    restarts = restarts_of([ratio.value(ratio.beside(row)) for row in theirs])
    borrowed = []
    for number, key in enumerate(keys):
        cells = map(key.beside, theirs) if key.meaning == "n2_rpm" else fill(key, theirs, restarts)
        beside = dict(zip(theirs, cells, strict=True))
        if moved := [cell.copy(y=row.y, ruled=None) for row, other in pairs if (cell := beside[other])]:
            start = grid.columns[0].left - _BORROWED_WIDTH_PT * (len(keys) - number)
            borrowed.append(
                replace(
                    key, cells=moved, left=start, right=start + 1, says=Says(), reasons=[*key.reasons], is_borrowed=True
                )
            )
    speeds = [caption for caption in left.captions if caption.kind == "n1_rpm"]
    return replace(grid, columns=[*borrowed, *grid.columns], captions=[*grid.captions, *speeds])


def _matched(grid: NamedGrid, theirs: Words, ratio: NamedColumn) -> _Pairs:
    """Rows at the same height belong together. The right half's own ratios may show that the pages are offset."""
    if len(theirs) < 2:
        return []
    rows, exact = rows_of(having(grid, "torque_nm", "power_kw")), having(grid, "ratio")
    pitch = median(lower.y - upper.y for upper, lower in pairwise(theirs))
    left = Column(theirs, 0, 0)

    def shifted(shift: float) -> _Pairs:
        found = ((row, left.beside(Word("", row.place, y=row.y + shift, size=_ROW_HEIGHT * pitch))) for row in rows)
        return [(row, other) for row, other in found if other]

    in_order, level = list(zip(rows, theirs, strict=True)) if len(rows) == len(theirs) else [], shifted(0)
    if not exact:
        is_level = len(level) == len(rows) and all(abs(row.y - other.y) < _LEVEL * pitch for row, other in level)
        return in_order or (level if is_level else [])
    exacts = {row: [value for column in exact if (value := column.value(column.beside(row)))] for row in rows}
    nominals = {row: nominal for row in theirs if (nominal := ratio.value(ratio.beside(row)))}

    def score(pairs: _Pairs) -> float:
        misses = (
            math.log(value / nominals[other]) for row, other in pairs if other in nominals for value in exacts[row]
        )
        return sum(max(0.0, _NOMINAL_SHARE - abs(miss)) for miss in misses)

    shifts = [row.y - rows[0].y for row in theirs if abs(row.y - rows[0].y) < _MAX_SHIFT * pitch]
    best = max([level, in_order, *map(shifted, shifts)], key=score)
    return best if score(best) > _LEAST_SCORE * sum(len(column.cells) for column in exact) else []
