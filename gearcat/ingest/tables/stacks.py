"""Tables with the sizes across the top whose rows come in blocks, each with its quantity named once at the left."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from gearcat.ingest.read.page import Page, Word
from gearcat.ingest.tables.blocks import restarts_of
from gearcat.ingest.tables.captions import Caption, captions_of, stated_in
from gearcat.ingest.tables.columns import cluster, with_decimal_marks
from gearcat.ingest.tables.grid import LINES_ABOVE, Column, Grid, Words
from gearcat.ingest.vocabulary import said

_ROW_GAP, _LABEL_HEIGHT = 3, 4.5  # font sizes
_LEAST_ROWS = 3  # of a block


def stacked_grids(page: Page, lines: Sequence[Words]) -> tuple[list[Grid[Column]], list[Words]]:
    """A table for each block, and the other lines."""
    grids: list[Grid[Column]] = []
    taken: set[int] = set()
    for index, line in enumerate(lines):
        ratios = [word for word in line if said(word).named == ("ratio",)]
        sizes = [caption for word in line for caption in captions_of(word) if caption.kind == "size"] if ratios else []
        if len(ratios) != 1 or len(sizes) < 2 or index in taken:
            continue
        edge = min(ratios[0].left - ratios[0].size, sizes[0].word.x - (sizes[1].word.x - sizes[0].word.x) / 2)
        body = _body(lines[index:], edge)
        above = list(lines[max(max(taken, default=-1) + 1, index - LINES_ABOVE) : index])
        if blocks := _blocks(body, edge, ratios[0], sizes):
            speeds = [caption for caption in stated_in(above) if caption.kind == "n1_rpm"]
            grids += [Grid(page, columns, above, captions=speeds) for columns in blocks]
            taken.update(range(index, index + 1 + len(body)))
    return grids, [line for index, line in enumerate(lines) if index not in taken]


def _body(lines: Sequence[Words], edge: float) -> list[Words]:
    """The lines under the first, as far as only figures stand right of the labels."""
    end, last = 1, lines[0][0]
    for index, line in enumerate(lines[1:], start=1):
        cells = [word for word in line if word.x > edge]
        if not 0 <= line[0].y - last.y <= _ROW_GAP * last.size or not all(
            cell.digits or cell.is_dash for cell in cells
        ):
            break
        if cells:
            end, last = index + 1, cells[0]
    return list(lines[1:end])


def _blocks(body: Sequence[Words], edge: float, head: Word, sizes: Sequence[Caption]) -> list[list[Column]]:
    """A block ends where the ratios start over. None is given unless each has a label that names one quantity."""
    columns = with_decimal_marks(cluster(word for line in body for word in line if word.x > edge))
    under = [[column for column in columns if column.meets(word)] for word in (head, *(size.word for size in sizes))]
    if any(len(met) != 1 for met in under) or len({met[0] for met in under}) < len(under):
        return []
    ratio, *sized = (met[0] for met in under)
    blocks = []
    for start, end in pairwise([0, *sorted(restarts_of(list(map(ratio.value, ratio.cells)))), len(ratio.cells)]):
        rows = ratio.cells[start:end]
        top, bottom = rows[0].y - rows[0].size / 2, rows[-1].y + rows[-1].size / 2
        label = [word for line in body for word in line if word.x <= edge and top < word.y < bottom]
        if len(rows) < _LEAST_ROWS or not _names_one_quantity(label):
            return []
        block = [replace(ratio, cells=rows).add_header([head])]
        for column, size in zip(sized, sizes, strict=True):
            if cells := [cell for cell in column.cells if top < cell.y < bottom]:
                block.append(replace(column, cells=cells, captions={"size": size}).add_header(label))
        blocks.append(sorted(block, key=lambda column: column.left))
    return blocks


def _names_one_quantity(label: Words) -> bool:
    """Labels that repeat, or that stand far apart, are those of single rows."""
    names, units = {name for word in label for name in said(word).named}, [word for word in label if said(word).units]
    if len(names) != 1 or len(units) != 1:
        return False
    is_compact = label[-1].y - label[0].y < _LABEL_HEIGHT * label[0].size
    is_plain = not any(word.digits or captions_of(word) for word in label)
    return is_compact and is_plain and len({word.plain for word in label}) == len(label)
