"""Tables whose ratios run across the page, turned so that each quantity is a column."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from statistics import median

from gearcat.ingest.read.page import Page, Ruled, Word
from gearcat.ingest.tables.captions import Caption, captions_of, stated_in
from gearcat.ingest.tables.columns import cluster, with_decimal_marks
from gearcat.ingest.tables.grid import LINES_ABOVE, Column, Grid, Words
from gearcat.ingest.vocabulary import said

# In font sizes.
_ROW_GAP = 4.5
_SAME_ROW = 0.8  # a label in two languages stands half a line above and below its figures
_LEVEL = 0.2
_BETWEEN_ROWS = 0.5  # by how little a label is nearer to one row than to the next
_LABEL_REACH = 1.5
_CORNER_HEIGHT = 2.5  # above the ratios, where the header of the labels stands

_LEAST_RATIOS = 3
_LABEL_WORDS = 6  # at the start of a line
_ROWS_TO_TELL = 5  # below a line of figures, by which it is known as one of ratios
_RATIO_LINES = 3  # nominal and exact ratios, and the output speeds
_IN_LANE = 0.4  # of the distance between two ratios
_SYMBOL_CHARS = 6
_ROWS_BEFORE_BLOCKS = 2  # such as exact ratios, which all blocks share


@dataclass(frozen=True)
class Lanes:
    """Where the ratios stand, which are the rows of the turned table."""

    xs: list[float]
    pitch: float
    edge: float  # labels stand left of it

    def column(self, words: Words, y: float) -> Column:
        return Column(list(map(self._turned, words)), y - 1, y + 1)

    def _turned(self, word: Word) -> Word:
        x = min(self.xs, key=lambda x: abs(x - word.x))
        ruled = word.ruled and Ruled(word.ruled.block, word.ruled.rows, word.ruled.columns)
        y = x if abs(x - word.x) < _IN_LANE * self.pitch else word.x
        return replace(word, span=(word.y - 1, word.y + 1), y=y, size=self.pitch / 2, ruled=ruled, in_margin=False)


def transposed_grids(page: Page, lines: Sequence[Words]) -> tuple[list[Grid[Column]], list[Words]]:
    """The tables, and the other lines."""
    heads = [index for index in range(len(lines)) if _is_ratio_row(lines, index)]
    grids = []
    taken: set[int] = set()
    floor = 0
    for head in (head for head in heads if head not in taken):
        end = _end_of_table(lines, head, heads)
        if grid := _turned(page, lines[head:end], list(lines[floor:head][-LINES_ABOVE:])):
            grids.append(grid)
            taken.update(range(head, end))
            floor = end
    return grids, [line for index, line in enumerate(lines) if index not in taken]


def _figures(line: Words) -> Words:
    """Those after its label."""
    figures = {word for word in line if word.digits or word.listed}
    words = [word for word in line if word in figures or said(word).quantities or captions_of(word)]
    start = max((index + 1 for index, word in enumerate(words[:_LABEL_WORDS]) if word not in figures), default=0)
    return [word for word in words[start:] if word in figures]


def _is_ratio_row(lines: Sequence[Words], index: int) -> bool:
    figures = _figures(lines[index])
    if len(figures) < 2 or sum(len(word.listed) or 1 for word in figures) < _LEAST_RATIOS:
        return False
    first, before, after = figures[0], lines[max(0, index - 2) : index], lines[index + 1 :][:_ROWS_TO_TELL]
    near = (word for line in (*before, lines[index], *after[:2]) for word in line)
    labels = [word for word in near if abs(word.y - first.y) < _SAME_ROW * word.size and word.right <= first.left]
    named = {name for word in labels for name in said(word).quantities}
    label = next((word for word in labels if "ratio" in said(word).named), None)
    if not label or not named <= {"ratio", "size", "other", "speed"}:
        return False
    # "Ratio" may also head the first column of a table whose other columns are headed by sizes or speeds.
    rows = [figures for line in after if len(figures := [word for word in line if word.digits]) > 1]
    under = sum(any(w.left < label.right + w.size and w.right > label.left - w.size for w in row) for row in rows)
    has_labels = any({"torque", "power"} & said(w).quantities and w.x < first.left for line in after for w in line)
    over = {name for line in before for word in line if word.x > label.right for name in said(word).named}
    return (under < 2 and "speed" not in named) or (has_labels and not over & {"size", "speed"})


def _end_of_table(lines: Sequence[Words], head: int, heads: Sequence[int]) -> int:
    start = _figures(lines[head])[0].left
    end, last = head + 1, lines[head][0]
    for index, line in enumerate(lines[head + 1 :], start=head + 1):
        if not 0 <= line[0].y - last.y <= _ROW_GAP * last.size or (index in heads and index >= head + _RATIO_LINES):
            break
        if any(word.digits and word.right > start for word in line):
            end, last = index + 1, line[0]
    return end + (end < len(lines) and 0 < lines[end][0].y - last.y < _SAME_ROW * last.size)


def _turned(page: Page, lines: Sequence[Words], above: list[Words]) -> Grid[Column] | None:
    ratios = _figures(lines[0])
    xs = [column.x for column in cluster(ratios)]
    edge = ratios[0].left - (ratios[1].x - ratios[0].x) / 2
    rows = [[word for word in line if word.x > edge] for line in lines]
    rows = [row for row in rows if any(word.digits or word.listed for word in row)]
    if len(rows) < 2 or len(xs) < 2:
        return None
    lanes = Lanes(xs, median(right - left for left, right in pairwise(xs)), edge)
    cells = ([word for word in row if word.x < xs[-1] + lanes.pitch] for row in rows)
    columns = [lanes.column(words, words[0].y) for words in cells if words]
    labels = [w for line in (*above[-1:], *lines) for w in line if w.x <= edge and w.y > ratios[0].y - w.size]
    titles = [word for line in reversed(above) for word in line if word not in labels]
    labels = _with_speeds_joined(labels)
    in_corner = [word for word in labels if abs(word.y - ratios[0].y) < _SAME_ROW * word.size and not said(word).named]
    speeds = [caption for caption in stated_in([in_corner]) if caption.kind == "n1_rpm"]
    labels = [word for word in labels if all(word is not speed.word for speed in speeds)]
    grid = Grid(page, columns, above, titles=titles, captions=stated_in(above) + speeds, is_transposed=True)
    numbered = _numbered_labels(labels, [word for line in (*above[-2:], lines[0]) for word in line], ratios[0])
    names = [word for word in labels if not captions_of(word) and not any(c.word is word for c in numbered)]
    grid = _with_captions(with_names(grid, names), numbered + _stated_labels(labels, names))
    grid = _with_lines_above(_with_second_units_named(grid), lanes)
    return replace(grid, columns=with_decimal_marks(grid.columns))


def with_names(grid: Grid[Column], names: Words) -> Grid[Column]:
    grid = grid.copy()
    for stack in cluster(names)[::-1]:
        for word in stack.cells:
            for column in _rows_beside(word, stack.cells, grid.columns):
                column.header.append(word)
    return grid


def _rows_beside(word: Word, stack: Words, columns: Sequence[Column]) -> list[Column]:
    """The rows that a label names. One between two rows names those that have no label of their own in its stack."""
    if cell := word.ruled:
        ruled = [c for c in columns if c.ruled and c.ruled.block == cell.block and c.ruled.columns[0] in cell.rows]
        if len(ruled) == 1 or (ruled and len(cell.rows) > 1):
            return ruled
    first, *rest = sorted(columns, key=lambda column: abs(column.x - word.y))
    if rest and abs(rest[0].x - word.y) - abs(first.x - word.y) < _BETWEEN_ROWS * word.size:
        others = [other for other in stack if other is not word]
        return [c for c in (first, rest[0]) if not any(abs(other.y - c.x) < _LEVEL * other.size for other in others)]
    return [first] if abs(first.x - word.y) < _LABEL_REACH * word.size else []


def _numbered_labels(labels: Words, corner: Words, ratio: Word) -> list[Caption]:
    """Bare figures to the left of the rows, under a header that makes them sizes or input speeds."""
    found = []
    heads = [head for head in corner if not captions_of(head) and ratio.y - head.y < _CORNER_HEIGHT * head.size]
    for word in (label for label in labels if label.digits and label.y > ratio.y + label.size / 2):
        for says in (said(head) for head in heads if head.left - head.size < word.x < head.right + head.size):
            if says.named == ("size",) and "motor" not in says.marks:
                found.append(Caption("size", word.plain, word))
            elif "speed" in says.named and "input" in says.marks:
                found.append(Caption("n1_rpm", word.digits, word))
    return found


def _stated_labels(labels: Words, names: Words) -> list[Caption]:
    """What looks like a size in a column of symbols is one of them."""
    symbols = [word for word in names if said(word).symbols and len(word.plain) <= _SYMBOL_CHARS]
    stated = (caption for word in labels for caption in captions_of(word))
    return [caption for caption in stated if caption.kind != "size" or sum(map(caption.word.overlaps, symbols)) < 2]


def _with_captions(grid: Grid[Column], stated: Sequence[Caption]) -> Grid[Column]:
    grid = grid.copy()
    sizes = [caption for caption in stated if caption.kind == "size"]
    # Motors and gearheads may be listed side by side: those next to the figures are the rated ones.
    sizes = [size for size in sizes if size.word.right > max(other.word.left for other in sizes)]
    if len({size.value for size in sizes}) == 1:
        as_title = replace(sizes[0].word, y=grid.above[-1][0].y if grid.above else 0)
        grid.captions.insert(0, replace(sizes[0], word=as_title))
        sizes = []
    for caption in [caption for caption in stated if caption.kind != "size"] + sizes:
        says = said(caption.word)
        names_row = caption.kind != "power_kw" and (says.quantities & {"torque", "power"} or "output" in says.marks)
        for column in _rows_beside(caption.word, [c.word for c in stated if c.kind == caption.kind], grid.columns):
            column.captions.setdefault(caption.kind, caption)
            column.header += [caption.word] if names_row else []
    for kind in ("size", "n1_rpm", "hz"):
        for column, caption in _by_blocks(grid.columns[1:], kind).items():
            column.captions[kind] = caption
    for column in grid.columns:
        column.add_header()
    return grid


def _by_blocks(columns: Sequence[Column], kind: str) -> dict[Column, Caption]:
    """Blocks with the same labels, each with one caption somewhere in it."""
    stated = list(dict.fromkeys(column.captions[kind] for column in columns if kind in column.captions))
    names = [" ".join(word.plain for word in column.header) for column in columns]
    for skip in range(min(_ROWS_BEFORE_BLOCKS + 1, len(columns)) if len(stated) > 1 else 0):
        each, rest = divmod(len(columns) - skip, len(stated))
        blocks = {caption: columns[skip + each * index :][:each] for index, caption in enumerate(stated)}
        has_one_each = all({c.captions.get(kind) for c in block} - {None} == {one} for one, block in blocks.items())
        if not rest and has_one_each and names[skip + each :] == names[skip:-each]:
            return {column: caption for caption, block in blocks.items() for column in block}
    return {}


def _with_second_units_named(grid: Grid[Column]) -> Grid[Column]:
    """The line with the second unit has no name of its own."""
    grid = grid.copy()
    for upper, column in pairwise(grid.columns):
        if not column.says.named and column.says.units and column.says.quantities <= upper.says.quantities:
            column.add_header(word for word in upper.header if not said(word).units)
            column.says = replace(column.says, marks=column.says.marks | upper.says.marks)
    return grid


def _is_output_speed(label: Word) -> bool:
    says = said(label)
    return "speed" in says.named and ("output" in says.marks or not says.marks)


def _with_speeds_joined(labels: Words) -> Words:
    """A figure with "rpm" right below it is one label."""
    joined = list(labels)
    for figure, unit in ((one, other) for one in labels if one.digits for other in labels if one.overlaps(other)):
        is_unit = said(unit).quantities == {"speed"} and not said(unit).named and not captions_of(unit)
        if is_unit and 0 < unit.y - figure.y < _LABEL_REACH * figure.size and unit in joined and figure in joined:
            joined[joined.index(figure)] = figure.part(f"{figure.raw} {unit.raw}")
            joined.remove(unit)
    return joined


def _with_lines_above(grid: Grid[Column], lanes: Lanes) -> Grid[Column]:
    """A line of sizes or of output speeds over the ratios becomes a column."""
    columns = list(grid.columns)
    has_sizes = any("size" in column.captions for column in columns)
    for line in grid.above[-2:]:
        labels, cells = [word for word in line if word.x <= lanes.edge], [word for word in line if word.x > lanes.edge]
        names = [word for word in labels if said(word).quantities - {"size"}]
        figures = [word for word in cells if word.digits]
        if len(figures) == len(lanes.xs) and any(map(_is_output_speed, names)):
            columns.insert(0, lanes.column(figures, line[0].y).add_header(names))
        # "Size" in the corner heads the labels below it if the line has a name of its own, or the rows have sizes.
        if figures and (names or has_sizes):
            continue
        corner = [word for word in labels if "size" in said(word).nouns]
        sizes = [word for word in cells if corner or any(caption.kind == "size" for caption in captions_of(word))]
        if len(sizes) > 1 or (corner and sizes):
            columns.insert(0, lanes.column(sizes, line[0].y).add_header(corner))
            columns[0].says = replace(columns[0].says, nouns=("size",))
    return replace(grid, columns=columns)
