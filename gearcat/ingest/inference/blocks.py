"""A size, speed or ratio that is printed once for a block of rows: which rows it belongs to."""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import pairwise
from statistics import median

from gearcat.ingest.inference.grids import Column, Words
from gearcat.ingest.inference.words import Word

Filled = list[Word | None]
_GAP = 1.45  # times the usual distance of two rows


def rows_of(columns: Sequence[Column]) -> Words:
    """One cell from each row in which one of these columns has any."""
    rows: Words = []
    for cell in sorted((cell for column in columns for cell in column.cells), key=lambda cell: cell.y):
        if not rows or cell.y - rows[-1].y > 0.4 * cell.size:
            rows.append(cell)
    return rows


def merged(column: Column, rows: Words) -> Filled:
    """For each row, the cell beside it or the one whose ruled box spans it."""
    boxes: dict[tuple[int, int], list[Word]] = {}
    for cell in column.cells:
        for number in cell.ruled.rows if cell.ruled else ():
            boxes.setdefault((cell.ruled.block if cell.ruled else 0, number), []).append(cell)
    spanning = [
        boxes.get((row.ruled.block, row.ruled.rows[0]), []) if row.ruled and row.ruled.rows else [] for row in rows
    ]
    return [column.beside(row) or (own[0] if len(own) == 1 else None) for row, own in zip(rows, spanning, strict=True)]


def fill(column: Column, rows: Words, restarts: set[int]) -> Filled:
    """Each row's label, or None where that is not established. `restarts` are rows at which the ratios start over."""
    labels = [cell for cell in column.cells if not cell.token.is_dash]
    ruled = merged(column, rows)
    if all(ruled) or not labels:
        return ruled
    ys = [row.y for row in rows]
    pitch = median(b - a for a, b in pairwise(ys)) if len(ys) > 1 else rows[0].size
    gaps = {index + 1 for index, (a, b) in enumerate(pairwise(ys)) if b - a > _GAP * pitch}
    if 0.7 * len(rows) < sum(column.beside(row) is not None for row in rows):
        return ruled  # it is printed in every row, and some are lost
    starts = {index: label for index, row in enumerate(rows) if (label := column.beside(row))}
    # Labels on the first rows of their blocks may by chance also stand in the middle of other blocks.
    may_be_on_top = len(starts) == len(labels) and 0 in starts and gaps | restarts <= set(starts)
    if not may_be_on_top and (found := _centred(labels, ys, pitch)):
        return found
    for own in (gaps | restarts, gaps, restarts):
        if len(labels) > 1 and all(found := _one_in_each(labels, ys, own, pitch)):
            return found
    spans = sum(len(cell.ruled.rows) > 1 for cell in labels if cell.ruled)
    cuts = gaps | restarts
    on_top = len(starts) == len(labels) and (0 in starts or (bool(starts) and set(starts) <= cuts))
    if on_top and not 2 * spans > len(labels):
        # Where blocks are set apart, one without a label has lost it.
        ends = (gaps if len(gaps & set(starts)) >= max(1, len(gaps) / 3) else set()) | restarts
        filled: Filled = []
        for index in range(len(rows)):
            filled.append(starts.get(index) or (filled[-1] if filled and index not in ends else None))
        return filled
    if 2 * spans > len(labels):
        return ruled
    options = [_one_in_each(labels, ys, own, pitch) for own in (cuts, gaps, restarts)]
    return max([ruled, *options], key=lambda own: sum(map(bool, own)))


def restarts_of(ratios: Sequence[float | None]) -> set[int]:
    """Where a run of ratios jumps back by more than the overlap between two numbers of stages."""
    known = [(index, value) for index, value in enumerate(ratios) if value]
    steps = [(index, b / a) for (_, a), (index, b) in pairwise(known)]
    rising = sum((step > 1) - (step < 1) for _, step in steps) >= 0
    steps = [(index, step if rising else 1 / step) for index, step in steps]
    around = [1.0, *(step for _, step in steps), 1.0]
    # A single misread ratio jumps there and back.
    return {
        index
        for at, (index, step) in enumerate(steps, start=1)
        if step < 0.55 and not any(around[other] > 4 and step * around[other] > 0.9 for other in (at - 1, at + 1))
    }


def _centred(labels: Words, ys: Sequence[float], pitch: float) -> Filled:
    """Only if every label stands in the middle of its block, and the blocks take up all rows."""
    filled: Filled = []
    for label in labels:
        if len(filled) >= len(ys):
            return []
        due = 2 * label.y - ys[len(filled)]
        at = bisect_left(ys, due)
        end = min(range(max(len(filled), at - 1), min(len(ys), at + 1)), key=lambda i: abs(ys[i] - due), default=None)
        if end is None or abs(ys[end] - due) > 0.6 * pitch:
            return []
        filled += [label] * (end + 1 - len(filled))
    return filled if len(filled) == len(ys) else []


def _one_in_each(labels: Words, ys: Sequence[float], cuts: set[int], pitch: float) -> Filled:
    """Blocks that hold exactly one label, near their middle."""
    filled: Filled = []
    for start, end in pairwise([0, *sorted(cuts), len(ys)]):
        own = [label for label in labels if ys[start] - pitch / 2 <= label.y <= ys[end - 1] + pitch / 2]
        is_central = len(own) == 1 and abs(own[0].y - (ys[start] + ys[end - 1]) / 2) <= 1.1 * pitch
        filled += [own[0] if is_central else None] * (end - start)
    return filled
