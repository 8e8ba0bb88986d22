"""Finds the tables of a page by the alignment of their figures."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import pairwise
from statistics import median

from gearcat.ingest.inference.captions import Caption, captions_of
from gearcat.ingest.inference.words import Page, Ruled, Word
from gearcat.ingest.vocabulary import Says
from gearcat.schemas.units import PLAIN, Unit

Words = list[Word]
SAME_ROW = 0.4  # font sizes
_LINES_ABOVE = 30
_HEADER_WORDS = 3
_THOUSANDS = re.compile(r"[1-9]\d{0,2}([.,])\d{3}(?:\1\d{3})*")


@dataclass(eq=False)
class Column:
    cells: Words  # from the top down
    left: float
    right: float
    header: Words = field(default_factory=list)
    title: str = ""  # its header as a profile lists it
    says: Says = field(default_factory=Says)
    captions: dict[str, Caption] = field(default_factory=dict)  # what holds for this column and not for all
    decimal: str = ""  # the separator, where a figure such as 1.250 needs it
    meaning: str = ""
    unit: Unit = PLAIN
    why: str = ""  # the evidence for its meaning, or the reason for leaving it out
    is_set: bool = False  # by the profile
    is_borrowed: bool = False  # from the facing page

    @property
    def x(self) -> float:
        return (self.left + self.right) / 2

    @cached_property
    def is_numeric(self) -> bool:
        cells = [cell for cell in self.cells if not cell.token.is_dash]
        return 2 * sum(bool(cell.digits) for cell in cells) > len(cells)

    @property
    def ruled(self) -> Ruled | None:
        return self.cells[len(self.cells) // 2].ruled

    @cached_property
    def _ys(self) -> list[float]:
        return [cell.y for cell in self.cells]

    def beside(self, word: Word) -> Word | None:
        """Its cell in the row of this word."""
        index = bisect_left(self._ys, word.y)
        if index < len(self.cells) and self.cells[index].y == word.y:  # the usual case
            return self.cells[index]
        near = min(self.cells[max(0, index - 1) : index + 1], key=lambda cell: abs(cell.y - word.y), default=None)
        return near if near and abs(near.y - word.y) <= SAME_ROW * word.size else None

    def figure(self, cell: Word | None) -> tuple[float, float] | None:
        """A cell's value in SI, and the share of it that rounding may have changed."""
        if cell is None or not cell.digits:
            return None
        own = _parsed(cell.digits, self.decimal)
        return own and (own[0] * self.unit.scale, own[1])

    def values(self) -> list[float]:
        return [own[0] for cell in self.cells if (own := self.figure(cell))]


@dataclass(eq=False)
class Grid:
    page: Page
    columns: list[Column]
    above: list[Words]  # the lines between it and the table before it
    notes: Words = field(default_factory=list)  # between its rows
    titles: Words = field(default_factory=list)  # the nearest first
    captions: list[Caption] = field(default_factory=list)  # in its title and between its rows
    is_transposed: bool = False
    is_headed: bool = False  # its columns have their headers from labels at its side

    def having(self, *meanings: str) -> list[Column]:
        return [column for column in self.columns if column.meaning in meanings]

    @property
    def top(self) -> float:
        return min(column.cells[0].y for column in self.columns)


@lru_cache(maxsize=16384)
def _parsed(digits: str, decimal: str) -> tuple[float, float] | None:
    text = re.sub(r"[ '’]", "", digits)
    if decimal and (_THOUSANDS.match(text) or decimal in text):
        text = text.replace("," if decimal == "." else ".", "")
    whole, _, decimals = text.replace(",", ".").partition(".")
    if "." in decimals or len(text) > 12 or not (value := float(f"{whole}.{decimals}")):
        return None
    return value, 0.5 * 10 ** -len(decimals) / value


def find_grids(page: Page, lines: Sequence[Words]) -> Iterator[Grid]:
    above: list[Words] = []
    for before, run in _runs(lines):
        above += before
        columns = cluster([line for line in run if is_row(line)])
        while len(run) > 2 and _heads_columns(run, columns, above):
            start = next((index for index in range(1, len(run)) if is_row(run[index])), len(run))
            above, run = above + run[:start], run[start:]
            columns = cluster([line for line in run if is_row(line)])
        names_ratio = any("ratio" in word.says.named for line in above[-6:] for word in line)
        if sum(map(is_row, run)) < 3 and not names_ratio:
            above += run
            continue
        if not columns:
            continue
        notes = _place_loose_words([word for line in run if not is_row(line) for word in line], columns)
        settle_decimals(columns)
        yield Grid(page, columns, above[-_LINES_ABOVE:], notes)
        above = []


def is_row(line: Words) -> bool:
    figures = sum(bool(word.digits) for word in line)
    if figures < 2 + line[0].in_margin or 4 * figures < len(line):
        return False
    # Figures in a header are sizes or speeds. A row may have a label, such as "Output torque".
    named = [word.says for word in line if word.says.quantities and not captions_of(word) and len(word.text) > 1]
    if any(word.text == "i" for word in line[:3]) and not any(word.digits for word in line[:1]):
        return False
    keys = [own for own in named if own.quantities & {"ratio", "size", "speed"} and "output" not in own.marks]
    return not keys and len(named) <= 2


def cluster(rows: Sequence[Words]) -> list[Column]:
    """Words that overlap from row to row are a column. Narrow ones go first, so that a wide one cannot join two."""
    columns: list[Column] = []
    levels: dict[Column, set[float]] = {}
    for word in sorted(
        (word for row in rows for word in row), key=lambda w: (not w.digits, w.is_piece, w.right - w.left)
    ):
        met = [own for own in columns if own.left < word.right and word.left < own.right]
        if len(met) > 1 and sum(len(levels[own]) for own in met) > len(set().union(*(levels[own] for own in met))):
            met = [own for own in met if own.left <= word.x <= own.right and word.y not in levels[own]]
            for column in met[:1]:
                column.cells.append(word)
                levels[column].add(word.y)
            continue
        if not met:
            columns.append(column := Column([], word.left, word.right))
            levels[column], met = set(), [column]
        for other in met[1:]:
            _absorb(met[0], other.cells, levels)
            columns.remove(other)
        _absorb(met[0], [word], levels)
    columns.sort(key=lambda column: column.left)
    for first, second in list(pairwise(columns))[::-1]:
        a, b = first.cells[0], second.cells[0]
        in_one_cell = a.ruled and b.ruled and a.ruled[:2] == b.ruled[:2] and len(a.ruled.columns) == 1
        is_close = second.left - first.right < (1.5 if in_one_cell else 0.3) * a.size
        if is_close and levels[first].isdisjoint(levels[second]) and bool(a.digits) == bool(b.digits):
            _absorb(first, second.cells, levels)
            columns.remove(second)
    for column in columns:
        column.cells = _one_a_row(column.cells)
    return columns


def settle_decimals(columns: Sequence[Column]) -> None:
    """Whether 1.250 is a fraction follows from the other figures of its column, or else of its table."""

    def separators(cells: Words) -> list[str]:
        plain = (cell.digits for cell in cells if not _THOUSANDS.fullmatch(cell.digits))
        return [match[1] for digits in plain if (match := re.search(r"([.,])\d+$", digits))]

    of_table = separators([cell for column in columns for cell in column.cells])
    for column in columns:
        marked = [match[1] for cell in column.cells if (match := _THOUSANDS.match(cell.digits))]
        if any(_THOUSANDS.fullmatch(cell.digits) or {".", ","} <= set(cell.digits) for cell in column.cells) and marked:
            hundreds = any(re.fullmatch(r"\d{3}", cell.digits) for cell in column.cells)
            seen = separators(column.cells) or ([] if hundreds else of_table)
            column.decimal = max(".,", key=seen.count) if seen else "," if marked[0] == "." else "."


def _absorb(column: Column, words: Words, levels: dict[Column, set[float]]) -> None:
    column.cells += words
    column.left, column.right = min(column.left, *(w.left for w in words)), max(column.right, *(w.right for w in words))
    levels[column].update(word.y for word in words)


def _one_a_row(cells: Words) -> Words:
    """Two words in one place of a column are one cell, which then is no plain figure."""
    joined: Words = []
    for cell in sorted(cells, key=lambda cell: (cell.y, cell.left)):
        if joined and joined[-1].y == cell.y:
            joined[-1] = joined[-1].part(f"{joined[-1].token.raw} {cell.token.raw}")
        else:
            joined.append(cell)
    return joined


def _runs(lines: Sequence[Words]) -> Iterator[tuple[list[Words], list[Words]]]:
    """The lines before each run of rows, and the run with the headings in it."""
    before: list[Words] = []
    run: list[Words] = []
    pending: list[Words] = []
    for line in lines:
        last = (pending or run or [line])[-1]
        if run and (line[0].y < last[0].y - last[0].size or (not is_row(line) and _is_header(line))):
            yield before, run + _trailing(run, pending)
            run, pending = [], pending[len(_trailing(run, pending)) :]
        if not is_row(line):
            pending.append(line)
        elif run:
            run, pending = [*run, *pending, line], []
        else:
            before, run, pending = pending, [line], []
    if run:
        yield before, run + _trailing(run, pending)


def _trailing(run: Sequence[Words], pending: Sequence[Words]) -> list[Words]:
    """A last row may have just one figure."""
    own = list(pending[:1])
    return (
        own
        if own and own[0][0].digits and not own[0][0].in_margin and 0 < own[0][0].y - run[-1][0].y < 2 * run[-1][0].size
        else []
    )


def _is_header(line: Words) -> bool:
    plain = [word for word in line if not word.digits and not word.token.is_dash and not captions_of(word)]
    named = sum(bool(word.says.quantities - {"other"}) for word in plain)
    quantities = {name for word in plain for name in word.says.quantities}
    has_cells = any(word.digits or word.token.is_dash for word in line)
    if has_cells and named == len(plain) <= 2 and quantities <= {"torque", "power", "force"}:
        return False  # a labelled row with hardly any figures
    is_title = named == 1 and (len(plain[0].text) > 12 or any("ratio" in word.says.nouns for word in plain))
    return len(plain) >= _HEADER_WORDS or named >= 2 or is_title


def _heads_columns(run: Sequence[Words], columns: Sequence[Column], above: Sequence[Words]) -> bool:
    """Whether the first row is one of sizes, speeds or hours: whole numbers, and none in the first full column."""
    first, rows = run[0], sum(map(is_row, run))
    full = next((column for column in columns if column.is_numeric and len(column.cells) >= 0.6 * (rows - 1)), None)
    if not full or not all(re.fullmatch(r"\d+(?:[ .,]\d{3})*", word.digits) for word in first if word.digits):
        return False
    said = [word.says for line in above[-4:] for word in line if word.x > full.right]
    announced = any("size" in own.nouns or "class" in own.marks or "speed" in own.quantities for own in said)
    stands_apart = any(len(column.cells) == 1 and column.cells[0] in first for column in columns[1:])
    return (announced or stands_apart) and not full.beside(first[0]) and first[0].left > full.right


def _place_loose_words(words: Words, columns: list[Column]) -> Words:
    """A label in the middle of its block may stand between two rows. Returns the words that are no figures."""
    size = median(cell.size for column in columns for cell in column.cells[:3])
    for word in words:
        met = [own for own in columns if own.left < word.right and word.left < own.right]
        if word.size > 2 * size:
            continue  # a heading or a picture
        if not met:
            columns.append(Column([word], word.left, word.right))
        elif len(met) == 1 and not met[0].beside(word) and (word.digits or not met[0].is_numeric):
            cells = sorted([*met[0].cells, word], key=lambda cell: cell.y)
            columns[columns.index(met[0])] = Column(cells, met[0].left, met[0].right)
    columns.sort(key=lambda column: column.left)
    return [word for word in words if not word.digits]
