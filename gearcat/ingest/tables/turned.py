"""Puts text that is turned on its side into the lines of an unruled table."""

from collections.abc import Sequence
from dataclasses import dataclass

from gearcat.ingest.read.frames import around
from gearcat.ingest.read.page import SET_SOLID, Layout, Line, Word, lines_of


@dataclass
class _Row:
    words: list[Word]
    y: float
    height: float = 0.0  # beyond that of one line of text

    def line(self, in_margin: bool = False) -> Line:
        words, size = tuple(sorted(self.words, key=lambda word: word.left)), max(word.size for word in self.words)
        return Line(words, Layout.FREE, y=self.y, font_size=size, height=self.height, in_margin=in_margin)


def level_lines(words: Sequence[Word]) -> tuple[list[Line], list[Line]]:
    """The lines from the top, and the turned text that belongs to none, such as a tab on the page's edge."""
    lines = lines_of(word for word in words if not word.is_turned)
    if not (turned := [word for word in words if word.is_turned]):
        return list(lines), []
    rows = [_Row(list(line.words), line.y) for line in lines]
    in_tables = [word for row in rows if len(row.words) > 1 for word in row.words]
    in_columns = [word for word in turned if any(map(word.overlaps, in_tables))]
    # The second line of a turned header may stand beside the figures, and not over them.
    in_columns += [
        word for word in turned if word not in in_columns and any(_is_next_line(word, other) for other in in_columns)
    ]
    for band in _bands(in_columns):
        _, top, _, bottom = around([word.box for word in band])
        size = band[0].size
        beside = [row for row in rows if top - size / 2 < row.y < bottom + size / 2]
        beside = [row for row in beside if not any(word.overlaps(label) for word in row.words for label in band)]
        if sum(2 * sum(bool(word.digits) for word in row.words) > len(row.words) for row in beside) > 1:
            for label in band:  # of a block of rows, which stands in its middle
                min(beside, key=lambda row: abs(row.y - label.y)).words.append(label)
        elif len(beside) > 1:  # a header that spans several levels
            max(beside, key=lambda row: row.y).words.extend(band)
        else:
            rows = [row for row in rows if row not in beside]
            band += [word for row in beside for word in row.words]
            rows.append(_Row(band, (top + bottom) / 2, max(0.0, bottom - top - size)))
    strays = [_Row([word], word.y).line(in_margin=True) for word in turned if word not in in_columns]
    return [row.line() for row in sorted(rows, key=lambda row: row.y)], strays


def _is_next_line(word: Word, other: Word) -> bool:
    return abs(word.x - other.x) < SET_SOLID * word.size and word.top < other.bottom and other.top < word.bottom


def _bands(words: Sequence[Word]) -> list[list[Word]]:
    """Words that stand beside each other."""
    bands: list[list[Word]] = []
    for word in sorted(words, key=lambda word: word.top):
        if not bands or word.top >= max(other.bottom for other in bands[-1]):
            bands.append([])
        bands[-1].append(word)
    return bands
