"""Brings tables whose quantities run down the side into the usual form, with one quantity a column."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import median

from gearcat.ingest.inference.captions import Caption, captions_of
from gearcat.ingest.inference.grids import Column, Grid, Words, cluster, settle_decimals
from gearcat.ingest.inference.headers import describe
from gearcat.ingest.inference.spans import unrivalled
from gearcat.ingest.inference.words import Page, Ruled, Word

_ROW_GAP = 4.5  # font sizes


def find_transposed(page: Page, lines: Sequence[Words]) -> tuple[list[Grid], list[Words]]:
    """The tables whose ratios run across the page, and the other lines."""
    heads = [index for index in range(len(lines)) if _is_ratio_row(lines, index)]
    grids: list[Grid] = []
    taken: set[int] = set()
    floor = 0
    for head in heads:
        if head in taken:
            continue
        start = next(word for word in _figures(lines[head])).left
        end, last = head + 1, lines[head][0]
        for index in range(head + 1, len(lines)):
            line = lines[index]
            if not 0 <= line[0].y - last.y <= _ROW_GAP * last.size or (index in heads and index > head + 2):
                break
            if any(word.digits and word.right > start for word in line):
                end, last = index + 1, line[0]
        end += end < len(lines) and 0 < lines[end][0].y - last.y < 0.8 * last.size
        if grid := _turned(page, lines[head:end], list(lines[floor:head][-30:]), start):
            grids.append(grid)
            taken.update(range(head, end))
            floor = end
    return grids, [line for index, line in enumerate(lines) if index not in taken]


def unstack(grid: Grid) -> None:
    """Where a column of labels names each row's quantity, every column of figures becomes one for each label."""
    labels = [
        column
        for column in grid.columns
        if not column.is_numeric and sum("torque" in cell.says.quantities for cell in column.cells) >= 2
    ]
    if not labels:
        _unstack_pairs(grid)
        return
    lead = max(labels, key=lambda column: len(column.cells))
    starts = [cell for cell in lead.cells if cell.text == lead.cells[0].text]
    beside = [own for own in grid.columns if not own.is_numeric and any(cell.says.quantities for cell in own.cells)]
    columns: list[Column] = []
    for column in (own for own in grid.columns if own not in beside):
        parts: dict[str, Column] = {}
        for cell in column.cells:
            start = max(
                (own for own in starts if own.y <= cell.y + cell.size / 2), key=lambda w: w.y, default=starts[0]
            )
            is_key = column.x < lead.x or "ratio" in column.says.named
            label = [] if is_key else [word for own in beside if (word := own.beside(cell))]
            part = replace(column, cells=[], header=[*column.header, *label], captions=dict(column.captions))
            parts.setdefault(" ".join(word.text for word in label), part).cells.append(
                replace(cell, y=start.y, ruled=None)
            )
        columns += parts.values()
    for column in columns:
        describe(column)
    grid.columns = columns


def _unstack_pairs(grid: Grid) -> None:
    """Two figures for each ratio, one above the other, as the header names two units. A law tests the order."""
    ratios = [column for column in grid.columns if "ratio" in column.says.named and column.is_numeric]
    if not ratios:
        return
    rows = max(ratios, key=lambda own: len(own.cells)).cells
    columns = []
    for column in grid.columns:
        own, spanning = (_unit_words(words) for words in (column.header, [*column.header, *grid.titles[:6]]))
        heads = own if len(own) == 2 else spanning
        pairs = list(zip(column.cells[::2], column.cells[1::2], strict=False))
        beside = [[row for row in rows if a.y - 1 <= row.y <= b.y - 1] for a, b in pairs] if len(heads) == 2 else []
        is_paired = (
            len(beside) > max(1, 0.6 * len(rows))
            and all(len(row) == 1 for row in beside)
            and len(column.cells) % 2 == 0
        )
        if not is_paired or any(abs(row.y - b.y) < 1 for row in rows for _, b in pairs):
            if "speed" in column.says.named and len(column.cells) == len(rows):  # it may stand on the upper line
                level = zip(column.cells, rows, strict=True)
                column = replace(column, cells=[replace(a, y=b.y) if abs(a.y - b.y) < a.size else a for a, b in level])
            columns.append(column)
            continue
        for index, head in enumerate(heads):
            cells = [replace(pair[index], y=row.y, ruled=None) for pair, (row,) in zip(pairs, beside, strict=True)]
            rest = [w for w in column.header if w not in heads and w.says.quantities <= head.says.quantities]
            columns.append(part := replace(column, cells=cells, header=[head, *rest], captions=dict(column.captions)))
            describe(part)
            units = tuple(unit for unit in part.says.units if unit.quantity in ("torque", "power"))
            part.says = replace(part.says, units=units)
    grid.columns = columns


def _unit_words(words: Words) -> Words:
    own = {word for word in words if {"torque", "power"} & {unit.quantity for unit in word.says.units}}
    return sorted(own, key=lambda word: word.y) if len({word.y for word in own}) == len(own) else []


def _figures(line: Words) -> Words:
    """Those at its end."""
    words = [word for word in line if word.digits or word.says.quantities or captions_of(word)]
    start = max((index + 1 for index, word in enumerate(words[:6]) if not word.digits), default=0)
    return [word for word in words[start:] if word.digits]


def _is_ratio_row(lines: Sequence[Words], index: int) -> bool:
    figures = _figures(lines[index])
    if len(figures) < 3:
        return False
    near = (word for line in lines[max(0, index - 2) : index + 3] for word in line)
    labels = [w for w in near if abs(w.y - figures[0].y) < 0.8 * w.size and w.right <= figures[0].left]
    named = {name for word in labels for name in word.says.quantities}
    # "Ratio" may also head the first column of a table whose other columns are headed by sizes or speeds.
    below = [line for line in lines[index + 1 : index + 6] if sum(bool(word.digits) for word in line) > 1]
    label = next((word for word in labels if "ratio" in word.says.named), None)
    if not label or not named <= {"ratio", "size", "other", "speed"}:
        return False
    under = sum(
        any(w.digits and w.left < label.right + w.size and w.right > label.left - w.size for w in line)
        for line in below
    )
    has_labels = any(
        {"torque", "power"} & word.says.quantities and word.x < figures[0].left
        for line in lines[index + 1 : index + 6]
        for word in line
    )
    above = {
        name for line in lines[max(0, index - 2) : index] for w in line if w.x > label.right for name in w.says.named
    }
    return (under < 2 and "speed" not in named) or (has_labels and not above & {"size", "speed"})


def _turned(page: Page, lines: Sequence[Words], above: list[Words], start: float) -> Grid | None:
    head = _figures(lines[0])
    edge = start - (head[1].x - head[0].x) / 2
    rows = [[word for word in line if word.x > edge] for line in lines]
    rows = [row for row in rows if any(word.digits for word in row)]
    lanes = cluster([head])
    pitch = median(b.x - a.x for a, b in pairwise(lanes)) if len(lanes) > 1 else 0
    if len(rows) < 2 or not pitch:
        return None
    labels = [
        word for line in (*above[-1:], *lines) for word in line if word.x <= edge and word.y > head[0].y - word.size
    ]
    columns = []
    for row in rows:
        cells = [_swapped(word, lanes, pitch) for word in row if word.x < lanes[-1].x + pitch]
        if cells:
            columns.append(Column(cells, row[0].y - 1, row[0].y + 1))
    grid = Grid(page, columns, above, is_transposed=True)
    grid.titles = [word for line in reversed(above) for word in line if word not in labels]
    grid.captions = [own for line in above for own in unrivalled([c for word in line for c in captions_of(word)])]
    numbered = _numbered_labels(labels, [word for line in (*above[-2:], lines[0]) for word in line], head[0])
    plain = [word for word in labels if not captions_of(word) and not any(own.word is word for own in numbered)]
    for stack in cluster([[word] for word in plain])[::-1]:
        for word in stack.cells:
            for column in _rows_beside(word, stack.cells, columns):
                column.header.append(word)
    symbols = [word for word in plain if word.says.symbols and len(word.text) < 7]
    stated = [own for word in labels for own in captions_of(word)]
    # What looks like a size in a column of symbols is one of them.
    stated = [
        c
        for c in stated
        if c.kind != "size" or sum(w.left < c.word.right and c.word.left < w.right for w in symbols) < 2
    ]
    _label_rows(grid, numbered + stated)
    for column in columns:
        describe(column)
    for upper, column in pairwise(columns):  # the line with the second unit has no name of its own
        if not column.says.named and column.says.units and column.says.quantities <= upper.says.quantities:
            column.header += [word for word in upper.header if not word.says.units]
            describe(column)
            column.says = replace(column.says, marks=column.says.marks | upper.says.marks)
    _sizes_across(grid, above, edge, lanes, pitch)
    settle_decimals(columns)
    return grid


def _swapped(word: Word, lanes: Sequence[Column], pitch: float) -> Word:
    lane = min(lanes, key=lambda own: abs(own.x - word.x))
    ruled = word.ruled and Ruled(word.ruled.block, word.ruled.rows, word.ruled.columns)
    return Word(
        word.token, word.y - 1, word.y + 1, lane.x if abs(lane.x - word.x) < 0.4 * pitch else word.x, pitch / 2, ruled
    )


def _rows_beside(word: Word, stack: Words, columns: Sequence[Column]) -> list[Column]:
    if word.ruled:
        ruled = [
            column
            for column in columns
            if (own := column.ruled) and own.block == word.ruled.block and own.columns[0] in word.ruled.rows
        ]
        if len(ruled) == 1 or (ruled and len(word.ruled.rows) > 1):
            return ruled
    distances = sorted((abs(column.x - word.y), index) for index, column in enumerate(columns))
    if len(distances) > 1 and distances[1][0] - distances[0][0] < 0.5 * word.size:
        pair = [columns[index] for _, index in distances[:2]]
        return [own for own in pair if not any(o is not word and abs(o.y - own.x) < 0.2 * o.size for o in stack)]
    return [columns[distances[0][1]]] if distances[0][0] < 1.5 * word.size else []


def _numbered_labels(labels: Words, heads: Words, ratio: Word) -> list[Caption]:
    """Bare figures to the left of the rows, under a header that makes them sizes or input speeds."""
    found = []
    heads = [own for own in heads if not captions_of(own) and ratio.y - own.y < 2.5 * own.size]
    for word in (own for own in labels if own.digits and own.y > ratio.y + own.size / 2):
        for said in (own.says for own in heads if own.left - own.size < word.x < own.right + own.size):
            if said.named == ("size",) and "motor" not in said.marks:
                found.append(Caption("size", word.text, word))
            elif "speed" in said.named and "input" in said.marks:
                found.append(Caption("n1_rpm", word.digits, word))
    return found


def _label_rows(grid: Grid, stated: Sequence[Caption]) -> None:
    sizes = [own for own in stated if own.kind == "size"]
    # Motors and gearheads may be listed side by side: those next to the figures are the rated ones.
    sizes = [own for own in sizes if own.word.right > max(other.word.left for other in sizes)]
    if len({own.value for own in sizes}) == 1:
        grid.captions.insert(
            0, replace(sizes[0], word=replace(sizes[0].word, y=grid.above[-1][0].y if grid.above else 0))
        )
        sizes = []
    for caption in [own for own in stated if own.kind != "size"] + sizes:
        rivals = [own.word for own in stated if own.kind == caption.kind]
        for column in _rows_beside(caption.word, rivals, grid.columns):
            column.captions.setdefault(caption.kind, caption)
            if caption.word.says.quantities & {"torque", "power"} or "output" in caption.word.says.marks:
                column.header += [] if caption.kind == "power_kw" else [caption.word]
    for kind in ("size", "n1_rpm", "hz"):
        _fill_captions(grid.columns[1:], kind)


def _fill_captions(columns: Sequence[Column], kind: str) -> None:
    """Blocks with the same labels, each with one caption somewhere in it."""
    stated = list(dict.fromkeys(column.captions[kind] for column in columns if kind in column.captions))
    names = [" ".join(word.text for word in column.header) for column in columns]
    for skip in range(min(3, len(columns)) if len(stated) > 1 else 0):
        each, rest = divmod(len(columns) - skip, len(stated))
        blocks = [columns[skip + each * index :][:each] for index in range(len(stated))]
        held: list[set[Caption]] = [{own.captions[kind] for own in block if kind in own.captions} for block in blocks]
        if not rest and held == [{own} for own in stated] and names[skip + each :] == names[skip:-each]:
            for block, caption in zip(blocks, stated, strict=True):
                for column in block:
                    column.captions[kind] = caption
            return


def _sizes_across(grid: Grid, above: Sequence[Words], edge: float, lanes: Sequence[Column], pitch: float) -> None:
    """A line of sizes or of output speeds over the ratios becomes a column."""
    has_sizes = any("size" in column.captions for column in grid.columns)
    for line in above[-2:]:
        # "Size" in the corner heads the labels below it if the line has a name of its own, or the rows have sizes.
        names = [word for word in line if word.x <= edge and word.says.quantities - {"size"}]
        figures = [_swapped(word, lanes, pitch) for word in line if word.x > edge and word.digits]
        if len(figures) == len(lanes) and any("speed" in w.says.named and "output" in w.says.marks for w in names):
            grid.columns.insert(0, column := Column(figures, line[0].y - 1, line[0].y + 1, names))
            describe(column)
        if figures and (names or has_sizes):
            continue
        label = [word for word in line if word.x <= edge and "size" in word.says.nouns]
        cells = [w for w in line if w.x > edge and (label or any(own.kind == "size" for own in captions_of(w)))]
        if len(cells) > 1 or (label and cells):
            column = Column([_swapped(word, lanes, pitch) for word in cells], line[0].y - 1, line[0].y + 1, label)
            describe(column)
            column.says = replace(column.says, nouns=("size",))
            grid.columns.insert(0, column)
