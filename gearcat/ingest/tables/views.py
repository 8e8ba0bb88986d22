"""A page as lines of words that all have a position, which is what finding tables by alignment goes by."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace

from gearcat.ingest.read.page import Layout, Line, Page, Ruled, Word
from gearcat.ingest.tables.captions import size_in
from gearcat.ingest.tables.grid import Words
from gearcat.ingest.tables.lines import Lines

_COLUMN_PT, _CHARACTER_PT, _LINE_PT = 60.0, 5.0, 10.0  # the geometry that a text is given
_CELL_PADDING = 0.2  # of a text's column, on either side
_LEAST_SIZES = 3
_MAX_LINE_CHARS = 1000
_PHRASE = re.compile(r"\S+(?: \S+)*")


def views_of(page: Page) -> list[list[Words]]:
    """Its lines across the page; and region by region, if tables stand side by side."""
    if page.number is None:
        return [[words for line in page.lines if (words := list(_given_places(line)))]]
    arranged = Lines(page)
    tables, _ = arranged.ruled
    cells = {
        word: table.cells[position] for table in tables for position, words in table.words.items() for word in words
    }
    views = [sorted(arranged.across(), key=lambda line: line.y)]
    if len(apart := arranged.apart()) != len(views[0]):
        views.append(apart)
    return [[_on_line(line, cells) for line in view] for view in views]


def _on_line(line: Line, cells: Mapping[Word, Ruled]) -> Words:
    """Each word at the height and in the size of its line."""
    words = [
        piece
        for word in line.words
        for piece in _parted(word.copy(y=line.y, size=line.font_size, ruled=cells.get(word), in_margin=line.in_margin))
    ]
    # A cell that holds several words of one line is a strip across columns, and says nothing about them.
    counts = Counter(word.ruled for word in words)
    return [
        word.copy(ruled=word.ruled._replace(columns=range(0))) if word.ruled and counts[word.ruled] > 1 else word
        for word in words
    ]


def _parted(word: Word) -> Words:
    """Figures or sizes of neighbouring columns that stand so close that they were read as one phrase."""
    if " " not in word.raw or "<" in word.raw or word.digits:
        return [word]
    step = (word.right - word.left) / len(word.raw)
    pieces = [
        replace(
            word, raw=piece[0], span=(word.left + step * piece.start(), word.left + step * piece.end()), is_piece=True
        )
        for piece in re.finditer(r"\S+", word.raw)
    ]
    letters = [re.sub(r"\d", "", piece.raw) for piece in pieces if size_in(piece.raw) == piece.raw]
    are_sizes = len(letters) >= max(_LEAST_SIZES, len(pieces) - 1) and len(set(letters)) == 1
    return pieces if are_sizes or all(piece.digits for piece in pieces) else [word]


def _given_places(line: Line) -> Iterator[Word]:
    """Of a text: by its columns, or by the count of its characters where it is aligned with blanks."""
    if line.layout is Layout.GRID:
        words = [
            replace(word, span=((word.left + _CELL_PADDING) * _COLUMN_PT, (word.right - _CELL_PADDING) * _COLUMN_PT))
            for word in line.words
        ]
    elif "  " in line.spaced.strip() or line.figures < 2 or line.spaced.startswith("  "):
        words = [
            Word(phrase[0], line.place, (phrase.start() * _CHARACTER_PT, phrase.end() * _CHARACTER_PT))
            for phrase in _PHRASE.finditer(line.spaced[:_MAX_LINE_CHARS])
        ]
    else:
        return  # single blanks do not say which column a figure is in
    for word in words:
        yield from _parted(replace(word, y=(line.place.line or 1) * _LINE_PT, size=_LINE_PT))
