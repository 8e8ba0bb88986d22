"""Tables with the sizes across the top whose rows come in blocks, each with its quantity named once at the left."""

from collections.abc import Sequence
from itertools import pairwise

from gearcat.ingest.inference.blocks import restarts_of
from gearcat.ingest.inference.captions import Caption, captions_of
from gearcat.ingest.inference.grids import Column, Grid, Words, cluster, settle_decimals
from gearcat.ingest.inference.headers import describe
from gearcat.ingest.inference.spans import unrivalled
from gearcat.ingest.inference.words import Page, Word

_ROW_GAP, _LABEL_HEIGHT = 3, 4.5  # font sizes
_LINES_ABOVE = 30


def find_stacked(page: Page, lines: Sequence[Words]) -> tuple[list[Grid], list[Words]]:
    """A table for each block, and the other lines."""
    grids: list[Grid] = []
    taken: set[int] = set()
    for index, line in enumerate(lines):
        ratios = [word for word in line if word.says.named == ("ratio",)]
        sizes = [own for word in line for own in captions_of(word) if own.kind == "size"] if ratios else []
        if len(ratios) != 1 or len(sizes) < 2 or index in taken:
            continue
        edge = min(ratios[0].left - ratios[0].size, 1.5 * sizes[0].word.x - 0.5 * sizes[1].word.x)
        body = _body(lines[index:], edge)
        above = list(lines[max(max(taken, default=-1) + 1, index - _LINES_ABOVE) : index])
        if blocks := _blocks(body, edge, ratios[0], sizes):
            stated = [own for words in above for own in unrivalled([c for w in words for c in captions_of(w)])]
            speeds = [own for own in stated if own.kind == "n1_rpm"]
            grids += [Grid(page, columns, above, captions=list(speeds), is_headed=True) for columns in blocks]
            taken.update(range(index, index + 1 + len(body)))
    return grids, [line for index, line in enumerate(lines) if index not in taken]


def _body(lines: Sequence[Words], edge: float) -> list[Words]:
    """The lines under the first, as far as only figures stand right of the labels."""
    end, last = 1, lines[0][0]
    for index, line in enumerate(lines[1:], start=1):
        cells = [word for word in line if word.x > edge]
        if not 0 <= line[0].y - last.y <= _ROW_GAP * last.size or not all(w.digits or w.token.is_dash for w in cells):
            break
        if cells:
            end, last = index + 1, cells[0]
    return list(lines[1:end])


def _blocks(body: Sequence[Words], edge: float, head: Word, sizes: Sequence[Caption]) -> list[list[Column]]:
    """A block ends where the ratios start over. None is given unless each has a label that names one quantity."""
    columns = cluster([[word for word in line if word.x > edge] for line in body])
    settle_decimals(columns)
    heads = [head, *(size.word for size in sizes)]
    under = [[own for own in columns if own.left < word.right and word.left < own.right] for word in heads]
    if any(len(own) != 1 for own in under) or len({own[0] for own in under}) < len(under):
        return []
    ratio, *sized = (own[0] for own in under)
    starts = restarts_of([own[0] if (own := ratio.figure(cell)) else None for cell in ratio.cells])
    blocks = []
    for start, end in pairwise([0, *sorted(starts), len(ratio.cells)]):
        rows = ratio.cells[start:end]
        top, bottom = rows[0].y - rows[0].size / 2, rows[-1].y + rows[-1].size / 2
        label = [word for line in body for word in line if word.x <= edge and top < word.y < bottom]
        if len(rows) < 3 or not _names_one_quantity(label):
            return []
        block = [Column(rows, ratio.left, ratio.right, [head], decimal=ratio.decimal)]
        for column, size in zip(sized, sizes, strict=True):
            if cells := [cell for cell in column.cells if top < cell.y < bottom]:
                block.append(Column(cells, column.left, column.right, list(label), captions={"size": size}))
                block[-1].decimal = column.decimal
        for column in block:
            describe(column)
        blocks.append(sorted(block, key=lambda column: column.left))
    return blocks


def _names_one_quantity(label: Words) -> bool:
    """Labels that repeat, or that stand far apart, are those of single rows."""
    if len({name for word in label for name in word.says.named}) != 1 or sum(bool(w.says.units) for w in label) != 1:
        return False
    is_compact = label[-1].y - label[0].y < _LABEL_HEIGHT * label[0].size
    is_plain = not any(word.digits or captions_of(word) for word in label)
    return is_compact and is_plain and len({word.text for word in label}) == len(label)
