"""A size, speed or ratio that is printed once for a block of rows: which rows it belongs to."""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import pairwise
from statistics import median

from gearcat.ingest.read.page import Word
from gearcat.ingest.tables.grid import SAME_ROW, Column, Words

Filled = list[Word | None]  # for each row its label, or None where that is not established

# In usual distances between two rows.
_GAP = 1.45  # between two blocks
_CENTRED = 0.6  # from where a block should end to its last row
_NEARLY_CENTRED = 1.1  # from a label to the middle of a block that is known otherwise

_MOST_ROWS = 0.7  # a column with a cell in this share of the rows is printed in all of them
_RESTART = 0.55  # a step back that is more than the overlap between two numbers of stages
_MISREAD_LEAP = 4  # as from a lost point
_MISREAD_RETURN = 0.9


def rows_of(columns: Sequence[Column]) -> Words:
    """One cell from each row in which one of these columns has any."""
    rows: Words = []
    for cell in sorted((cell for column in columns for cell in column.cells), key=lambda cell: cell.y):
        if not rows or cell.y - rows[-1].y > SAME_ROW * cell.size:
            rows.append(cell)
    return rows


def spans_rows(cell: Word) -> bool:
    return bool(cell.ruled and len(cell.ruled.rows) > 1)


def merged(column: Column, rows: Words) -> Filled:
    """For each row, the cell beside it or the one whose ruled box spans it."""
    boxes: dict[tuple[int, int], Words] = {}
    for cell, ruled in ((cell, cell.ruled) for cell in column.cells if cell.ruled):
        for number in ruled.rows:
            boxes.setdefault((ruled.block, number), []).append(cell)
    spanning = [
        boxes.get((row.ruled.block, row.ruled.rows[0]), []) if row.ruled and row.ruled.rows else [] for row in rows
    ]
    return [
        column.beside(row) or (cells[0] if len(cells) == 1 else None) for row, cells in zip(rows, spanning, strict=True)
    ]


def fill(column: Column, rows: Words, restarts: set[int]) -> Filled:
    """By the rules, or else by where the labels stand. `restarts` are rows at which the ratios start over."""
    labels = [cell for cell in column.cells if not cell.is_dash]
    by_rules = merged(column, rows)
    starts = {index: label for index, row in enumerate(rows) if (label := column.beside(row))}
    is_ruled = 2 * sum(map(spans_rows, labels)) > len(labels)
    if all(by_rules) or not labels or len(starts) > _MOST_ROWS * len(rows) or _has_empty_box(by_rules, labels):
        return by_rules
    ys = [row.y for row in rows]
    pitch = median(lower - upper for upper, lower in pairwise(ys)) if len(ys) > 1 else rows[0].size
    gaps = {index + 1 for index, (upper, lower) in enumerate(pairwise(ys)) if lower - upper > _GAP * pitch}
    cuts, on_rows = gaps | restarts, len(starts) == len(labels)
    # Labels on the first rows of their blocks may by chance also stand in the middle of other blocks.
    if not (on_rows and {0, *cuts} <= set(starts)) and (centred := _centred(labels, ys, pitch)):
        return centred
    in_blocks = [_one_in_each(labels, ys, ends, pitch) for ends in (cuts, gaps, restarts)]
    if len(labels) > 1 and (whole := next(filter(all, in_blocks), None)):
        return whole
    if is_ruled:
        return by_rules
    if on_rows and (0 in starts or set(starts) <= cuts):
        # Where blocks are set apart, one without a label has lost it.
        gaps_count = len(gaps & set(starts)) >= max(1, len(gaps) / 3)
        return _from_the_top(starts, len(rows), cuts if gaps_count else restarts)
    return max([by_rules, *in_blocks], key=lambda filled: sum(map(bool, filled)))


def restarts_of(ratios: Sequence[float | None]) -> set[int]:
    """Where a run of ratios jumps back."""
    known = [(index, ratio) for index, ratio in enumerate(ratios) if ratio]
    steps = [(index, ratio / before) for (_, before), (index, ratio) in pairwise(known)]
    if sum((step > 1) - (step < 1) for _, step in steps) < 0:
        steps = [(index, 1 / step) for index, step in steps]
    around = [1.0, *(step for _, step in steps), 1.0]

    def is_misread(at: int) -> bool:  # a single wrong ratio jumps there and back
        return any(leap > _MISREAD_LEAP and leap * around[at] > _MISREAD_RETURN for leap in around[at - 1 : at + 2 : 2])

    return {index for at, (index, step) in enumerate(steps, start=1) if step < _RESTART and not is_misread(at)}


def _has_empty_box(by_rules: Filled, labels: Words) -> bool:
    """Whether the rules give every label its rows, and leave only some at an end: a page break has cut their box."""
    labelled = [index for index, label in enumerate(by_rules) if label]
    is_whole = bool(labelled) and all(by_rules[labelled[0] : labelled[-1]]) and set(labels) <= set(by_rules)
    return is_whole and any(map(spans_rows, labels))


def _from_the_top(starts: dict[int, Word], count: int, ends: set[int]) -> Filled:
    filled: Filled = []
    for index in range(count):
        filled.append(starts.get(index) or (filled[-1] if filled and index not in ends else None))
    return filled


def _centred(labels: Words, ys: Sequence[float], pitch: float) -> Filled:
    """Only if every label stands in the middle of its block, and the blocks take up all rows."""
    sizes = centred_blocks([label.y for label in labels], ys, _CENTRED * pitch)
    return [label for label, size in zip(labels, sizes, strict=True) for _ in range(size)] if sizes else []


def centred_blocks(middles: Sequence[float], ys: Sequence[float], reach: float) -> list[int]:
    """The number of rows under each label: a block reaches as far below its label as above it.

    Empty unless each block ends within `reach` of a row, and the last one with the last row.
    """
    sizes: list[int] = []
    for middle in middles:
        if (start := sum(sizes)) >= len(ys):
            return []
        due = 2 * middle - ys[start]
        at = bisect_left(ys, due)
        end = min(range(max(start, at - 1), min(len(ys), at + 1)), key=lambda row: abs(ys[row] - due), default=None)
        if end is None or abs(ys[end] - due) > reach:
            return []
        sizes.append(end + 1 - start)
    return sizes if sum(sizes) == len(ys) else []


def _one_in_each(labels: Words, ys: Sequence[float], cuts: set[int], pitch: float) -> Filled:
    """Blocks that hold exactly one label, near their middle."""
    filled: Filled = []
    for start, end in pairwise([0, *sorted(cuts), len(ys)]):
        inside = [label for label in labels if ys[start] - pitch / 2 <= label.y <= ys[end - 1] + pitch / 2]
        is_central = len(inside) == 1 and abs(inside[0].y - (ys[start] + ys[end - 1]) / 2) <= _NEARLY_CENTRED * pitch
        filled += [inside[0] if is_central else None] * (end - start)
    return filled
