"""Parts a table without ratings into the labels of its rows, and its columns of figures with their heads."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from gearcat.ingest.meaning.inferred.naming import NamedColumn
from gearcat.ingest.meaning.roles import keys
from gearcat.ingest.meaning.roles.figures import holds_figures, is_blank, is_figure, role_named, symbol_in, terms_of
from gearcat.ingest.read.page import Word
from gearcat.ingest.tables.blocks import fill, rows_of
from gearcat.ingest.tables.captions import size_in
from gearcat.ingest.tables.grid import SAME_ROW, Column, Grid, Words
from gearcat.ingest.tables.headers import with_header
from gearcat.ingest.tables.reshaping import split
from gearcat.ingest.vocabulary import said

QUANTITY = "quantity"  # as a label: each row names what it holds
_FULL_SHARE = 0.6  # of the rows or columns
# In font sizes.
_HEADER_GAP, _NEXT_ROW, _STACKED = 4.2, 2.5, 0.9
_WITH_DIAMETER = re.compile(r"\S+ \d+ ?[A-Za-z]{1,2}\d{1,2}")
_WORDY = ("prime_mover", "application", "load", "cooling", QUANTITY)  # labels that may wrap


@dataclass
class Arranged:
    grid: Grid[Column]
    labels: dict[str, Column]  # by the key that each gives
    columns: list[Column]  # the others, from the first with figures on
    heads: dict[Column, Word]  # the word right above each
    names_other_part: bool  # as a label of its rows: a motor, an adapter

    def header(self, column: Column) -> Words:
        head = self.heads.get(column)
        return [*(word for word in near_header(column) if word is not head), *([head] if head else [])]

    @property
    def around(self) -> Words:
        """What stands above the figures, the nearest first."""
        return [word for line in reversed(self.grid.above) for word in line]


def near_header(column: Column) -> Words:
    """Without the words of a drawing or a text further up."""
    words: Words = []
    for word in reversed(column.header):
        if words and words[-1].y - word.y > _HEADER_GAP * word.size:
            break
        words.append(word)
    return words[::-1]


def arranged(grid: Grid[Column]) -> Iterator[Arranged]:
    """One for each of the tables that stand side by side in the grid."""
    is_taught = any(isinstance(column, NamedColumn) and column.is_set for column in grid.columns)
    grid = grid if is_taught or grid.is_transposed else _with_first_rows(grid)
    columns = _with_sizes_apart(grid).columns
    starts = [at for at in range(1, len(columns)) if _names_size(columns[at]) and columns[at].title == columns[0].title]
    for start, end in pairwise([0, *starts, len(columns)]):
        yield _arranged(replace(grid, columns=columns[start:end]))


def labels_by_row(table: Arranged, rows: Words) -> dict[str, list[Words]]:
    """For each key and row, the words of its label."""
    found: dict[str, list[Words]] = {}
    starts: set[int] = set()  # of the blocks of rows, where an inner label starts over
    ys = [row.y for row in rows]
    for key, column in reversed(table.labels.items()):
        by_row: list[Words] = [[] for _ in rows]
        for cell in column.cells:
            at = bisect_left(ys, cell.y)
            at -= at == len(ys) or (at > 0 and cell.y - ys[at - 1] < ys[at] - cell.y)
            if abs(ys[at] - cell.y) <= _STACKED * cell.size * (1 + (key in _WORDY)):
                by_row[at].append(cell)
        if all(by_row) or (key in _WORDY and not starts):
            found[key] = by_row
        elif key in _WORDY:
            blocks = [range(start, end) for start, end in pairwise([*sorted(starts), len(rows)])]
            found[key] = [[word for at in block for word in by_row[at]] for block in blocks for _ in block]
        else:
            found[key] = [[cell] if cell else [] for cell in fill(column, rows, starts - {0})]
        texts = [[word.plain for word in words] for words in found[key]]
        starts = {0} | {at for at, text in enumerate(texts) if text == texts[0] != texts[at - 1]}
    return found


def _arranged(grid: Grid[Column]) -> Arranged:
    labels: dict[str, Column] = {}
    leading: list[Column] = []
    for column in grid.columns:
        key = _key_of(column, grid.columns, "size" in labels)
        if key == "size" and key in labels:  # a type and its sizes
            pair = sorted((labels["size"], column), key=lambda one: len({cell.plain for cell in one.cells}))
            labels = {name: other for name, other in labels.items() if name != "size"}
            labels["variant"], labels["size"] = pair
        elif holds_figures(column) and (not key or key in labels):
            break
        elif key:
            labels.pop(key, None)  # the machine, rather than its industry
            labels[key] = column
        leading.append(column)
    columns = [
        c for c in grid.columns[len(leading) :] if not (isinstance(c, NamedColumn) and c.is_set and not c.meaning)
    ]
    names_other = any(terms_of(near_header(column)) & {"other_part", "input_part"} for column in leading)
    return _with_head_row(Arranged(grid, labels, columns, _heads(grid, columns), names_other))


def _names_size(column: Column) -> bool:
    is_taught = isinstance(column, NamedColumn) and column.meaning == "size"
    return is_taught or ("size" in column.says.nouns and "size" not in column.captions and not column.says.units)


def _key_of(column: Column, columns: Sequence[Column], has_size: bool) -> str:
    """By its header, or else by what most of its cells say."""
    header, cells = near_header(column), column.cells
    terms = terms_of(header)

    def is_most(flags: Sequence[object]) -> bool:
        return 2 * sum(map(bool, flags)) >= len(flags)

    if not holds_figures(column):
        if is_most([keys.load_in([cell]) for cell in cells]):
            return "load"
        if is_most([keys.cooling_in([cell]) for cell in cells]):
            return "cooling"
        if named := next((key for key in ("prime_mover", "application", "load", "mounting") if key in terms), ""):
            return "size" if named == "mounting" and _names_size(column) else named
        if any(role_named([cell]) for cell in cells):
            return QUANTITY
    if is_most([keys.ambient_in([cell]) for cell in cells]):
        return "ambient_c"
    # A name that stands over several columns is that of their heads.
    shared = {word for other in columns if other is not column and holds_figures(other) for word in other.header}
    band = keys.band_named([word for word in header if word not in shared])
    is_headed = any(keys.band_in(word, band) for word in header[-1:])
    if band and not is_headed and is_most([keys.band_in(cell, band) for cell in cells]):
        return band
    are_designations = all(size_in(cell.plain) for cell in cells)
    # Under "Size", letters are sizes if the symbols run across.
    across = [other.captions["size"].word for other in columns if "size" in other.captions]
    has_sizes_across = across and not (_names_size(column) and any(map(symbol_in, across)))
    if all(map(symbol_in, cells)) and not are_designations and has_sizes_across:
        return QUANTITY
    is_unnamed = not (has_size or column.says.quantities or holds_figures(column))
    return "size" if _names_size(column) or (is_unnamed and are_designations) else ""


def _heads(grid: Grid[Column], columns: Sequence[Column]) -> dict[Column, Word]:
    """From the lowest line that heads several columns."""
    above = [word for line in grid.above for word in line]
    for first, *_ in filter(None, reversed(grid.above)):
        line = [word for word in above if abs(word.y - first.y) <= SAME_ROW * word.size]
        heads = {}
        for column in columns:
            known = [*column.header, *(caption.word for caption in column.captions.values())]
            words = [word for word in line if column.meets(word)] or [word for word in line if word in known]
            if len(words) == 1 and sum(other.meets(words[0]) for other in columns) <= 1:
                heads[column] = words[0]
        if sum(map(holds_figures, heads)) >= min(2, len(columns)):
            return heads
    return {}


def _with_head_row(table: Arranged) -> Arranged:
    """A first row of hours or speeds, which has no label like the other rows, heads the columns."""
    figures = [column for column in table.columns if holds_figures(column) and len(column.cells) > 1]
    if not figures or not table.labels:
        return table
    first, (key, labels) = rows_of(figures)[0], list(table.labels.items())[-1]
    label = labels.beside(first)
    if label is None:
        is_head = labels.cells[0].y > first.y + first.size and len(labels.cells) >= len(rows_of(figures)) - 1
    elif key in ("load", "cooling"):
        known = [bool(keys.load_in([cell]) or keys.cooling_in([cell])) for cell in labels.cells]
        is_head = not known[labels.cells.index(label)] and sum(known) == len(known) - 1
    elif key in keys.BANDS:
        is_head = not is_figure(label) and not keys.band_in(label, key) and "?" not in label.raw
    else:
        is_head = key != QUANTITY and bool(terms_of([label]) & {"size", "application"})
    if not is_head:
        return table

    def below(column: Column) -> Column:
        return replace(column, cells=[cell for cell in column.cells if cell is not column.beside(first)])

    heads = {below(column): head for column in figures if (head := column.beside(first))}
    return replace(table, labels={k: below(c) for k, c in table.labels.items()}, columns=list(heads), heads=heads)


def _with_sizes_apart(grid: Grid[Column]) -> Grid[Column]:
    """A size may be set so close to a diameter such as 60m6 that they are one phrase."""
    if not all(_WITH_DIAMETER.fullmatch(cell.plain) for cell in grid.columns[0].cells):
        return grid
    size, diameter, *others = split(grid, 0).columns
    return replace(grid, columns=[size, Column(diameter.cells, diameter.left, diameter.right), *others])


def _with_first_rows(grid: Grid[Column]) -> Grid[Column]:
    """A first row with few figures, or with a drawing beside it, may have been taken for a part of the header."""
    fullest = max(len(column.cells) for column in grid.columns)
    full = [c for c in grid.columns if len(c.cells) >= _FULL_SHARE * fullest and holds_figures(c)]
    if len(full) < 2:
        return grid
    lines = [[word for word in line if word.left < full[-1].right] for line in grid.above]
    at = max((index for index, line in enumerate(lines) if line), default=0)
    line, top = lines[at] if lines else [], min(column.cells[0].y for column in full)
    figures = [word for word in line if is_figure(word) or is_blank(word)]
    met = [column for column in full if any(map(column.meets, figures))]
    is_row = len(met) >= _FULL_SHARE * len(full) and met[0] is full[0] is grid.columns[0]
    if not is_row or top - line[0].y > _NEXT_ROW * line[0].size or any(said(word).quantities for word in line):
        return grid
    columns = [
        Column([*filter(c.meets, line), *c.cells], c.left, c.right, decimal=c.decimal)
        for c in grid.columns
        if c.left < full[-1].right
    ]
    columns += [Column([word], word.left, word.right) for word in line if not any(c.meets(word) for c in columns)]
    return with_header(Grid(grid.page, sorted(columns, key=lambda column: column.left), grid.above[:at], grid.notes))
