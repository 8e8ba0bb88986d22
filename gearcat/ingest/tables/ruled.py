"""Shares out a page's words among the cells of its ruled tables."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from statistics import median

from gearcat.ingest.read.page import Lattice, Layout, Line, Page, Position, Ruled, Word, lines_of
from gearcat.ingest.tables.wrapping import joined

_MIN_FILLED_SHARE = 0.1  # of a lattice's cells: an emptier one is a drawing or a chart


@dataclass(frozen=True, eq=False)
class RuledTable:
    lattice: Lattice
    block: int
    words: dict[Position, list[Word]]  # of each cell that has any

    @cached_property
    def cells(self) -> dict[Position, Ruled]:
        spanned: dict[Position, list[Position]] = {}
        for row, owners in enumerate(self.lattice.owners):
            for column, owner in enumerate(owners):
                spanned.setdefault(owner, []).append((row, column))
        cells = {}
        for position in self.words:
            rows, columns = zip(*spanned[position], strict=True)
            cells[position] = Ruled(self.block, _reach(min(columns), max(columns)), _reach(min(rows), max(rows)))
        return cells

    @cached_property
    def lines(self) -> list[Line]:
        """Its rows, with one word for each cell."""
        cells = {position: _cell(words, self.cells[position]) for position, words in self.words.items()}
        lines, ys = [], self.lattice.ys
        for row, owners in enumerate(self.lattice.owners):
            if words := tuple(cells[owner] for owner in dict.fromkeys(owners) if owner in cells):
                lines.append(Line(words, Layout.GRID, self.block, len(owners), y=(ys[row] + ys[row + 1]) / 2))
        return lines

    def as_word(self) -> Word:
        left, top, right, bottom = self.lattice.box
        size = median(word.size for words in self.words.values() for word in words)
        return Word("", self.lines[0].place, (left, right), self.lines[0].y, size, (top, bottom))


def ruled_tables(page: Page, first_block: int = 1) -> tuple[list[RuledTable], list[Word]]:
    """The tables, and the words outside them."""
    tables: list[RuledTable] = []
    loose = page.words
    # The smallest first, so that a frame round the page does not take the text of the tables in it.
    for lattice in sorted(page.lattices, key=lambda one: (one.xs[-1] - one.xs[0]) * (one.ys[-1] - one.ys[0])):
        cells: dict[Position, list[Word]] = {}
        outside: list[Word] = []
        for word in loose:
            position = lattice.cell_at(word.x, sum(word.extent) / 2)
            (cells.setdefault(position, []) if position else outside).append(word)
        if len(cells) > _MIN_FILLED_SHARE * len({owner for row in lattice.owners for owner in row}):
            tables.append(RuledTable(lattice, first_block + len(tables), cells))
            loose = outside
    return tables, loose


@lru_cache(maxsize=4096)
def _reach(first: int, last: int) -> range:
    """One object for all the cells of a row or a column."""
    return range(first, last + 1)


def _cell(words: Sequence[Word], ruled: Ruled) -> Word:
    cell = joined([line.words for line in lines_of(words)])
    return Word(cell.raw, cell.place, (ruled.columns.start, ruled.columns.stop), doubt=cell.doubt)
