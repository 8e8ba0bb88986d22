"""The one form that every reader yields: a page's words, line by line, and its rules."""

import re
import unicodedata
from bisect import bisect_right
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from functools import cached_property
from operator import attrgetter
from typing import Literal, NamedTuple

from gearcat.ingest.read.markup import split_footnotes, split_scripts
from gearcat.schemas.cells import Box, Place
from gearcat.schemas.numbers import numbers_in

# Follows what OCR is unsure of. Two signs, because the repair drops one as dirt on weak evidence.
DOUBT = "??"

SET_SOLID = 1.3  # font sizes from one line of a text that wraps to the next

Span = tuple[float, float]
Position = tuple[int, int]  # a row and a column
_HasRule = Callable[[int, int], bool]
_FIGURE = re.compile(r"\d[\d.,\s]*")
_MARKED_FIGURE = re.compile(
    r"(?:[*※] ?)?\(?(?:1 ?[:/] ?)?(\d+(?:[.,'’]\d+| \d{3}(?!\d))*)(?: ?[:/] ?1)?\)?"
    r"(?:\?\?)?(?: ?[*†‡▲△•●■#]+\)?| ?\(\d\)| \d\))?"
)
_LIST = re.compile(r"\d[\d.,]*(?: ?[,/;、·] ?\d[\d.,]*)+/?")
_PACKED_LIST = re.compile(r"\d{1,2},\d{1,2}(?:,\d{1,3})+")  # too many commas for one number
_ROW_REACH = 3.5  # font sizes of white space, beyond which a line is no row of the table above it


class Origin(Enum):
    """How figures came to be text, which decides what can have gone wrong with them."""

    PRINT = auto()  # a PDF's own text: every character is the vendor's
    OCR = auto()  # recognised in a picture, by gearcat or by whatever extracted a text
    TYPED = auto()  # a sheet: any digit may be mistyped, and zeros at the end are lost


@dataclass(frozen=True)
class Notation:
    """How one figure is written, where the page says so and not the profile."""

    decimal: str = ""  # the separator, which tells what 1.250 means
    scale: float | None = None  # stored value = printed value × scale


class Ruled(NamedTuple):
    """The cell of a ruled table, or the merged cell of a sheet, that a word stands in."""

    block: int
    columns: range
    rows: range


class _Remembering:
    """Gives a class with slots a dictionary, which then holds nothing but its cached properties."""


@dataclass(frozen=True, eq=False, slots=True)  # a long catalog has half a million
class Word(_Remembering):
    """A cell or a run of words. A cell that spans rows is the same object in each of them."""

    raw: str  # decisions follow it, so a reader must go on spelling it the same way
    place: Place
    span: Span = (0.0, 0.0)  # left and right, in the units of its line's layout
    y: float = 0.0  # the middle of its line, in points from the top of the upright page
    size: float = 0.0  # of its type
    extent: Span = (0.0, 0.0)  # its top and bottom
    is_turned: bool = False  # on its side, on the upright page
    in_margin: bool = False  # its line may be a running head or foot
    is_piece: bool = False  # cut out of a phrase, so that its span is an estimate
    ruled: Ruled | None = None
    fused: Literal["", "head", "tail"] = ""  # it holds two cells, and stands for this one of them
    doubt: str = ""  # why it cannot be used, whatever it says
    is_void: bool = False  # the doubt is that it is struck through or hidden
    notation: Notation = Notation()
    basis: str = ""  # how it is known, where the page does not print it
    tolerance: str = ""  # where the page gives it apart from the figure
    parts: tuple[str, str, str] | None = None  # text, base and script, where `raw` is no markup that gives them

    @cached_property
    def _from_markup(self) -> tuple[str, str, str]:
        is_bare = self.raw.replace(".", "").replace(",", "").isalnum() and self.raw.isascii()  # as most words are
        return (self.raw, self.raw, "") if is_bare else split_scripts(self.raw)

    @property
    def text(self) -> str:
        return (self.parts or self._from_markup)[0]

    @property
    def base(self) -> str:
        """Its text without sub- and superscripts."""
        return (self.parts or self._from_markup)[1]

    @property
    def script(self) -> str:
        return (self.parts or self._from_markup)[2]

    @property
    def left(self) -> float:
        return self.span[0]

    @property
    def right(self) -> float:
        return self.span[1]

    @property
    def top(self) -> float:
        return self.extent[0]

    @property
    def bottom(self) -> float:
        return self.extent[1]

    @property
    def x(self) -> float:
        return (self.span[0] + self.span[1]) / 2

    @property
    def box(self) -> Box:
        """On the upright page. Its place has the box on the page as shown."""
        return self.span[0], self.extent[0], self.span[1], self.extent[1]

    @cached_property
    def plain(self) -> str:
        """Its text without footnote marks, and with one form of each letter and digit."""
        return unicodedata.normalize("NFKC", self.unmarked().text)

    @cached_property
    def digits(self) -> str:
        """Its figure without brackets, marks, and the 1 of a ratio such as 5:1. Empty if it is no figure."""
        match = (self.raw.isascii() and _MARKED_FIGURE.fullmatch(self.raw)) or _MARKED_FIGURE.fullmatch(self.base)
        return match[1] if match else ""

    @cached_property
    def listed(self) -> tuple[str, ...]:
        """The figures of a cell such as "3, 4, 5" or "15/20", if they rise. Only ratios are printed so."""
        if (self.digits and not _PACKED_LIST.fullmatch(self.base)) or not _LIST.fullmatch(self.base):
            return ()
        text = self.base.rstrip(",/")
        figures = re.split(r" ?(?:[/;、·]|, | ,) ?" if re.search("[/;、· ]", text) else ",", text)
        values = [numbers[-1].value for figure in figures if (numbers := numbers_in(figure))]
        return tuple(figures) if len(values) == len(figures) > 1 and values == sorted(set(values)) else ()

    @property
    def footnote(self) -> str:
        return self.script if self.parts or not self.script else split_footnotes(self.raw)[1]

    def unmarked(self) -> "Word":
        """Without its footnote marks."""
        if not self.footnote:
            return self
        if self.parts:
            return replace(self, parts=(self.base, self.base, ""))
        return replace(self, raw=split_footnotes(self.raw)[0])

    @property
    def is_figure(self) -> bool:
        return bool(_FIGURE.fullmatch(self.base))

    @cached_property
    def is_dash(self) -> bool:
        return bool(self.text) and not self.text.strip("-–—−")

    def overlaps(self, other: "Word") -> bool:
        return min(self.span[1], other.span[1]) > max(self.span[0], other.span[0])

    def copy(self, **changes: object) -> "Word":
        """With the same text. Unlike `replace`, it shares what was worked out from that, to save time and memory."""
        word = Word(*_fields_of(self))
        for name, value in (*changes.items(), ("__dict__", vars(self))):
            object.__setattr__(word, name, value)
        return word

    def __reduce__(self) -> tuple[object, ...]:
        return Word, _fields_of(self)  # the default for a class with slots takes twice as long

    def part(self, text: str) -> "Word":
        """A piece of this word's text, at the same place."""
        if text == self.raw and not self.parts:
            return self.copy(fused="", doubt="")
        return replace(self, raw=text, fused="", doubt="", parts=None)


_fields_of = attrgetter(*Word.__match_args__)


class Layout(Enum):
    GRID = auto()  # spans are column numbers, and a blank cell is known to be blank
    FREE = auto()  # spans are points on a page
    WORDS = auto()  # spans only count the words: blanks are lost


@dataclass(frozen=True, eq=False)
class Line:
    words: tuple[Word, ...]
    layout: Layout
    block: int = 0  # lines of one grid or paragraph share a number
    width: int = 0  # of a grid, in columns
    y: float = 0.0  # middle, in points from the top of the page
    font_size: float = 0.0
    height: float = 0.0  # from its first line of text to its last, where cells wrap
    in_margin: bool = False  # may be a running head or foot
    text: str = field(default="")
    number: int = 0  # of its row, as a spreadsheet counts; a cell of a CSV file may take several lines
    spaced: str = ""  # of a text: the line with its blanks, which may align it

    def __post_init__(self) -> None:
        if not self.text:
            object.__setattr__(self, "text", " ".join(word.text for word in self.words))

    @property
    def place(self) -> Place:
        return self.words[0].place

    @property
    def figures(self) -> int:
        return sum(word.is_figure for word in self.words)

    @cached_property
    def _unmarked_text(self) -> str:
        is_marked = any(word.footnote for word in self.words)
        return " ".join(word.unmarked().text for word in self.words) if is_marked else ""

    def search(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        """In its text without footnote marks, unless the pattern expects those."""
        return (self._unmarked_text and pattern.search(self._unmarked_text)) or pattern.search(self.text)

    def follows(self, above: "Line") -> bool:
        """Whether this line can be the next row of the table that `above` belongs to."""
        if self.layout is not above.layout:
            return False
        if self.place.page != above.place.page:
            return self.width == above.width
        if self.layout is Layout.FREE:
            return self.y >= above.y and self.y - above.y - (self.height + above.height) / 2 <= _ROW_REACH * min(
                self.font_size, above.font_size
            )
        return self.block == above.block


@dataclass(frozen=True)
class Lattice:
    """The cells that a table's rules draw."""

    xs: tuple[float, ...]  # the borders of its columns, from the left
    ys: tuple[float, ...]  # of its rows, from the top
    owners: tuple[tuple[Position, ...], ...]  # by row and column: the top left position of the merged cell there

    @classmethod
    def drawn(cls, xs: Sequence[float], ys: Sequence[float], has_left: _HasRule, has_top: _HasRule) -> "Lattice":
        """From the borders, and from whether the cell in a row and a column has a rule on its left and on its top."""
        owners: list[list[Position]] = []
        for row in range(len(ys) - 1):
            owners.append([])
            for column in range(len(xs) - 1):
                if column and not has_left(row, column):
                    owners[row].append(owners[row][column - 1])
                elif row and not has_top(row, column):
                    owners[row].append(owners[row - 1][column])
                else:
                    owners[row].append((row, column))
        return cls(tuple(xs), tuple(ys), tuple(map(tuple, owners)))

    @property
    def box(self) -> Box:
        return self.xs[0], self.ys[0], self.xs[-1], self.ys[-1]

    def cell_at(self, x: float, y: float) -> Position | None:
        row, column = bisect_right(self.ys, y) - 1, bisect_right(self.xs, x) - 1
        return self.owners[row][column] if 0 <= row < len(self.ys) - 1 and 0 <= column < len(self.xs) - 1 else None


@dataclass(frozen=True)
class Page:
    """A page of a PDF, an image, a worksheet, or a whole text.

    A page on which a table is set sideways beside other text is two of these, each turned upright.
    """

    lines: tuple[Line, ...]  # across the whole page, from the top
    origin: Origin
    edges: tuple[Box, ...] = ()  # level rules, and the level edges of shading
    lattices: tuple[Lattice, ...] = ()
    height_pt: float = 0.0
    title: str = ""  # of a worksheet
    is_hidden: bool = False  # a worksheet may be
    delimiter: str = ""  # of a CSV file
    coloured_rules: tuple[Box, ...] = ()  # the level ones that are neither black nor grey

    @property
    def words(self) -> list[Word]:
        return [word for line in self.lines for word in line.words]

    @property
    def number(self) -> int | None:
        """None for a text or a sheet."""
        return self.lines[0].place.page if self.lines else None

    @property
    def is_scanned(self) -> bool:
        return self.origin is Origin.OCR and self.number is not None


def lines_of(words: Iterable[Word]) -> tuple[Line, ...]:
    """Words that are set on a page, line by line from the top."""
    by_y: dict[float, list[Word]] = {}
    for word in sorted(words, key=lambda word: (word.y, word.left)):
        by_y.setdefault(word.y, []).append(word)
    return tuple(
        Line(tuple(line), Layout.FREE, y=y, font_size=max(word.size for word in line)) for y, line in by_y.items()
    )
