"""A table of figures as the page sets it: columns of cells under their headers, with the captions around them."""

import unicodedata
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Generic, NamedTuple, Self, TypeVar

from gearcat.ingest.read.frames import around
from gearcat.ingest.read.page import Page, Ruled, Word
from gearcat.ingest.tables.captions import Caption
from gearcat.ingest.vocabulary import Says, said, says, together
from gearcat.schemas.cells import Box
from gearcat.schemas.numbers import numbers_in
from gearcat.schemas.rounding import half_unit

Words = list[Word]
SAME_ROW = 0.4  # font sizes between the middles of two cells of one row
LINES_ABOVE = 30  # as far as a table's title may stand from it


class Figure(NamedTuple):
    value: float  # in the stored unit, once that is known
    rounding: float  # the share of it that rounding may have changed


def figure_in(word: Word) -> Figure | None:
    """None if it is zero, doubted or no figure."""
    return None if word.doubt else _figure(word.digits, word.notation.decimal, word.notation.scale or 1)


@lru_cache(maxsize=2**14)
def _figure(digits: str, decimal_mark: str, scale: float) -> Figure | None:
    numbers = numbers_in(digits, decimal_mark)
    if not numbers or not numbers[-1].value:
        return None
    number = numbers[-1]  # where nothing tells, 1.250 is a fraction
    return Figure(number.value * scale, half_unit(number.decimals) / number.value)


@dataclass(eq=False)
class Column:
    cells: Words  # from the top down
    left: float
    right: float
    header: Words = field(default_factory=list)
    title: str = ""  # its header as one text. Saved profiles name the column by it, so its spelling must stay
    says: Says = field(default_factory=Says)
    captions: dict[str, Caption] = field(default_factory=dict)  # what holds for this column and not for all
    decimal: str = ""  # the separator, where a figure such as 1.250 needs it

    @property
    def x(self) -> float:
        return (self.left + self.right) / 2

    @property
    def size(self) -> float:
        """Of its type."""
        return self.cells[0].size

    @property
    def scale(self) -> float:
        """From its figures to the stored unit, which only its meaning tells."""
        return 1.0

    @cached_property
    def is_numeric(self) -> bool:
        cells = [cell for cell in self.cells if not cell.is_dash]
        return 2 * sum(bool(cell.digits) for cell in cells) > len(cells)

    @property
    def may_list_ratios(self) -> bool:
        return 2 * sum(bool(cell.digits or cell.listed) for cell in self.cells) > len(self.cells)

    @property
    def ruled(self) -> Ruled | None:
        return self.cells[len(self.cells) // 2].ruled

    @property
    def stated(self) -> frozenset[tuple[str, str]]:
        return stated_by(self.captions.values())

    @cached_property
    def _ys(self) -> list[float]:
        return [cell.y for cell in self.cells]

    def meets(self, word: Word) -> bool:
        return self.left < word.right and word.left < self.right

    def beside(self, word: Word) -> Word | None:
        """Its cell in the row of this word."""
        index = bisect_left(self._ys, word.y)
        if index < len(self.cells) and self.cells[index].y == word.y:  # the usual case
            return self.cells[index]
        near = min(self.cells[max(0, index - 1) : index + 1], key=lambda cell: abs(cell.y - word.y), default=None)
        return near if near and abs(near.y - word.y) <= SAME_ROW * word.size else None

    def figure(self, cell: Word | None) -> Figure | None:
        if cell is None or not cell.digits or cell.doubt:
            return None
        return _figure(cell.digits, cell.notation.decimal or self.decimal, cell.notation.scale or self.scale)

    def value(self, cell: Word | None) -> float | None:
        return found.value if (found := self.figure(cell)) else None

    def values(self) -> list[float]:
        return [value for cell in self.cells if (value := self.value(cell))]

    def pairs(self, other: "Column") -> list[tuple[float, float]]:
        """Its values with the other's, in the rows where both have one."""
        rows = ((self.value(cell), other.value(other.beside(cell))) for cell in self.cells)
        return [(first, second) for first, second in rows if first and second]

    def add_header(self, words: Iterable[Word] = ()) -> Self:
        """Reads its header anew, with these words in it."""
        self.header = sorted([*self.header, *words], key=lambda word: (word.y, word.left))
        self.title = " ".join(unicodedata.normalize("NFKC", " ".join(word.text for word in self.header)).split())
        whole = says(" ".join(" ".join(word.plain for word in self.header).split()))
        # Nearest the figures first. Words and symbols may wrap, but a unit is never put together from two lines.
        self.says = together([*map(said, reversed(self.header)), replace(whole, units=())])
        if "other" in whole.nouns:
            self.says = replace(self.says, nouns=whole.nouns)
        return self

    def copy(self) -> Self:
        return replace(self, header=list(self.header), captions=dict(self.captions))


AnyColumn = TypeVar("AnyColumn", bound=Column, covariant=True)


@dataclass(eq=False)
class Grid(Generic[AnyColumn]):
    """A step that changes a grid works on a copy, so that each step's result can be shown."""

    page: Page
    columns: list[AnyColumn]
    above: list[Words]  # the lines between it and the table before it
    notes: Words = field(default_factory=list)  # between its rows
    titles: Words = field(default_factory=list)  # the nearest first
    captions: list[Caption] = field(default_factory=list)  # in its title and between its rows
    is_transposed: bool = False

    @property
    def top(self) -> float:
        return min(column.cells[0].y for column in self.columns)

    def copy(self) -> Self:
        return replace(self, columns=[column.copy() for column in self.columns], captions=list(self.captions))


def stated_by(captions: Iterable[Caption]) -> frozenset[tuple[str, str]]:
    return frozenset((caption.kind, caption.value) for caption in captions)


def box_around(words: Sequence[Word]) -> Box | None:
    """On the page as it is shown."""
    boxes = [word.place.box for word in words if word.place.box]
    return around(boxes) if boxes else None
