"""The words of a page with their positions, and the ruled cell that each stands in."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from gearcat.ingest.meaning.laws import digits_of
from gearcat.ingest.read.page import Layout, Line
from gearcat.ingest.read.page import Word as Token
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


def pages_of(readings: Sequence[list[Line]], source: str, scanned: Sequence[int], text: str) -> list[Page]:
    if readings[0] and readings[0][0].place.page is None:
        return [Page(source, None, [list(_text_lines(readings[0], text.split("\n")))])]
    ways = [
        {number: list(lines) for number, lines in groupby(readings[way], key=lambda line: line.place.page)}
        for way in (0, min(2, len(readings) - 1), -1)
    ]
    pages = []
    for number, across in ways[2].items():
        cells, apart = _ruled_cells(ways[0].get(number, [])), ways[1].get(number, across)
        views = [across] if len(apart) == len(across) else [across, apart]
        lines = [[_words(line, cells) for line in view if line.layout is Layout.FREE] for view in views]
        lines[0].sort(key=lambda line: line[0].y)
        pages.append(Page(source, number, lines, number in scanned))
    return pages


def box_around(words: Sequence[Word]) -> Box | None:
    boxes = [word.token.place.box for word in words if word.token.place.box]
    if not boxes:
        return None
    left, top, right, bottom = zip(*boxes, strict=True)
    return min(left), min(top), max(right), max(bottom)


def _ruled_cells(lines: Sequence[Line]) -> dict[int, list[tuple[Box, Ruled]]]:
    """By the bands of the page that their text touches."""
    found: dict[Token, Ruled] = {}
    for row, line in enumerate(lines):
        for token in line.words if line.layout is Layout.GRID else ():
            first = found[token].rows.start if token in found else row
            found[token] = Ruled(line.block, range(int(token.span[0]), int(token.span[1])), range(first, row + 1))
    bands: dict[int, list[tuple[Box, Ruled]]] = {}
    for token, ruled in found.items():
        if box := token.place.box:
            for band in range(int(box[1] // _BAND_PT), int(box[3] // _BAND_PT) + 1):
                bands.setdefault(band, []).append((box, ruled))
    return bands


def _words(line: Line, cells: dict[int, list[tuple[Box, Ruled]]]) -> list[Word]:
    words: list[Word] = []
    for token in line.words:
        left, top, right, bottom = token.place.box or (0, 0, 0, 0)
        x, y = (left + right) / 2, (top + bottom) / 2
        near = cells.get(int(y // _BAND_PT), ())
        ruled = next((own for box, own in near if box[0] <= x <= box[2] and box[1] <= y <= box[3]), None)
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
