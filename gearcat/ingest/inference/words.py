"""The words of a page with their positions, and the ruled cell that each stands in."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

from gearcat.ingest.meaning.laws import digits_of
from gearcat.ingest.read.page import Layout, Line
from gearcat.ingest.read.page import Word as Token
from gearcat.ingest.tables.lines import Lines
from gearcat.ingest.vocabulary import Says, says
from gearcat.schemas.cells import Box

_COLUMN_PT, _CHARACTER_PT, _LINE_PT = 60.0, 5.0, 10.0  # the geometry that a text is given
_BAND_PT = 10
_NOTHING = Says()


class Ruled(NamedTuple):
    """A cell of a ruled grid."""

    block: int
    columns: range
    rows: range


@dataclass(frozen=True, eq=False)
class Word:
    token: Token
    left: float
    right: float
    y: float
    size: float
    ruled: Ruled | None = None
    in_margin: bool = False
    is_piece: bool = False  # of a phrase, so that its position is an estimate

    @cached_property
    def text(self) -> str:
        return unicodedata.normalize("NFKC", self.token.text)

    @cached_property
    def digits(self) -> str:
        """Its figure without marks; empty if it is none."""
        return digits_of(self.token)

    @cached_property
    def says(self) -> Says:
        if self.digits == self.token.raw:  # a bare figure, which most words are
            return _NOTHING
        return _NOTHING if self.digits and ":" not in self.text else says(self.text)

    @property
    def x(self) -> float:
        return (self.left + self.right) / 2

    def part(self, text: str) -> "Word":
        return replace(self, token=self.token.part(text))


@dataclass(frozen=True)
class Page:
    source: str
    number: int | None  # a text has no pages
    views: list[list[list[Word]]]  # its lines across the page; and region by region, if tables stand side by side
    is_scanned: bool = False

    @cached_property
    def words(self) -> list[Word]:
        return [word for line in self.views[0] for word in line]


def pages_of(read: Sequence[Any], source: str, text: str) -> list[Page]:
    if read and read[0].number is None:
        return [Page(source, None, [list(_text_lines(read[0].lines, text.split("\n")))])]
    pages = []
    for page in read:
        if not page.lines:
            continue
        arranged = Lines(page)
        cells = {w: t.cells[at] for t in arranged.ruled[0] for at, words in t.words.items() for w in words}
        across, apart = arranged.across(), arranged.apart()
        views = [across] if len(apart) == len(across) else [across, apart]
        lines = [[_words(line, cells) for line in view] for view in views]
        lines[0].sort(key=lambda line: line[0].y)
        pages.append(Page(source, page.number, lines, page.is_scanned))
    return pages


def box_around(words: Sequence[Word]) -> Box | None:
    boxes = [word.token.place.box for word in words if word.token.place.box]
    if not boxes:
        return None
    left, top, right, bottom = zip(*boxes, strict=True)
    return min(left), min(top), max(right), max(bottom)


def _words(line: Line, cells: dict[Token, Any]) -> list[Word]:
    words: list[Word] = []
    for token in line.words:
        ruled = cells.get(token)
        words += _parted(Word(token, *token.span, line.y, line.font_size or _LINE_PT, ruled, line.in_margin))
    # A cell that holds several words of one line is a strip across columns, and says nothing about them.
    counts = Counter(word.ruled for word in words)
    return [
        replace(word, ruled=word.ruled._replace(columns=range(0))) if word.ruled and counts[word.ruled] > 1 else word
        for word in words
    ]


def _parted(word: Word) -> list[Word]:
    """Figures of neighbouring columns that stand so close that they were read as one phrase."""
    if word.digits or " " not in word.token.raw or "<" in word.token.raw:
        return [word]
    pieces = list(re.finditer(r"\S+", word.token.raw))
    if not all(digits_of(word.token.part(piece[0])) for piece in pieces):
        return [word]
    step = (word.right - word.left) / len(word.token.raw)
    return [
        replace(
            word.part(piece[0]),
            left=word.left + step * piece.start(),
            right=word.left + step * piece.end(),
            is_piece=True,
        )
        for piece in pieces
    ]


def _text_lines(lines: Sequence[Line], raw: Sequence[str]) -> Iterator[list[Word]]:
    for line in lines:
        number = line.place.line or 1
        y = number * _LINE_PT
        if line.layout is Layout.GRID:
            spans = [(own, (own.span[0] + 0.2) * _COLUMN_PT, (own.span[1] - 0.2) * _COLUMN_PT) for own in line.words]
        elif "  " in raw[number - 1].strip() or line.figures < 2 or raw[number - 1].startswith("  "):
            spans = [
                (line.words[0].part(own[0]), own.start() * _CHARACTER_PT, own.end() * _CHARACTER_PT)
                for own in re.finditer(r"\S+(?: \S+)*", raw[number - 1][:1000])
            ]
        else:
            continue  # single blanks do not say which column a figure is in
        if spans:
            yield [own for token, left, right in spans for own in _parted(Word(token, left, right, y, _LINE_PT))]
