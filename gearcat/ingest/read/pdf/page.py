"""Born-digital PDF, read through its ruled grids and by the layout of its text alone."""

import io
import logging
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count
from statistics import median

import pdfplumber

from gearcat.ingest.read.frames import Frame, around
from gearcat.ingest.read.page import Layout, Line, Word
from gearcat.ingest.read.page_lines import PageLines
from gearcat.ingest.read.pdf.content import Content, read_content
from gearcat.ingest.read.pdf.ink import Ink
from gearcat.ingest.read.pdf.lattices import Grid, Position, find_grids
from gearcat.ingest.read.pdf.pieces import Piece, by_line, turned_pieces, upright_pieces
from gearcat.ingest.read.pdf.typeset import Char, box_of, phrases, raw_text, text_lines
from gearcat.ingest.tables.margins import mark_margins
from gearcat.ingest.tables.side_by_side import regions
from gearcat.ingest.tables.turned import rows_of
from gearcat.ingest.tables.wrapping import join_wrapped
from gearcat.schemas.cells import Box, Place

_MIN_FILLED_SHARE = 0.1  # of a grid's cells: an emptier one is a drawing or a chart

# It logs every oddity of a file, which tells a user nothing.
logging.getLogger("pdfminer").setLevel(logging.CRITICAL)

_Chars = dict[Frame, list[Char]]


@dataclass(frozen=True)
class _View:
    """A page, turned so that its tables stand upright."""

    frame: Frame
    chars: _Chars
    shown_rules: list[Box]
    level_edges: list[Box]  # of rules and of shading

    @property
    def rules(self) -> list[Box]:
        return [self.frame.upright(rule) for rule in self.shown_rules]

    def pieces(self, chars: _Chars) -> list[Piece]:
        turned = (turned_pieces(chars[own], own, self.frame, self.shown_rules) for own in chars if own != self.frame)
        return upright_pieces(chars.get(self.frame, []), self.rules) + [piece for own in turned for piece in own]

    def word(self, piece: Piece) -> Word:
        return Word(piece.raw, Place("", box=self.frame.shown(piece.box)), (piece.box[0], piece.box[2]))


def read_page(data: bytes) -> PageLines:
    """The readings of a PDF of one page.

    They go by grids, by layout with wrapped cells joined, and by layout alone. If unruled tables seem to stand side
    by side, the last two follow once more with lines across the whole page, in case those are one table.
    """
    with pdfplumber.open(io.BytesIO(data)) as document:
        content = read_content(document.pages[0])
    if content.chars and (content.rules or content.shading):
        ink = Ink(data, content.width_pt)
        content.rules = list(filter(ink.shows_rule, dict.fromkeys(content.rules)))
        content.shading = list(filter(ink.shows_shading, dict.fromkeys(content.shading)))
    readings: tuple[list[Line], ...] = ([], [], [], [], [])
    blocks = count(1)
    any_split = False
    for view in _views(content):
        pieces = view.pieces(view.chars)
        parts = regions(pieces, view.level_edges)
        apart = _by_layout(view, parts)
        across = _by_layout(view, [pieces]) if len(parts) > 1 else apart
        any_split |= len(parts) > 1
        for reading, lines in zip(readings, (_by_grids(view, blocks) or apart[1], *apart, *across), strict=True):
            reading += lines
    return PageLines(readings if any_split else readings[:3])


def _views(content: Content) -> Iterator[_View]:
    """The way that most of the page reads, and any other in which a whole table is set."""

    def weight(frame: Frame) -> int:  # headers may be turned, but figures stand as their table does
        return sum(4 if char.text.isdigit() else 1 for char in content.chars[frame])

    def has_table(frame: Frame) -> bool:
        lines = by_line(upright_pieces(content.chars[frame], []))
        return sum(sum(piece.is_figure for piece in line) >= 3 for line in lines) >= 3

    frames = sorted(content.chars, key=weight, reverse=True)
    frames[1:] = filter(has_table, frames[1:])
    for frame in frames:
        turned = {own: chars for own, chars in content.chars.items() if own not in frames and frame == frames[0]}
        edges = map(frame.upright, content.rules + content.shading)
        level_edges = [edge for edge in edges if edge[1] == edge[3]]
        yield _View(frame, {frame: content.chars[frame]} | turned, content.rules, level_edges)


def _by_layout(view: _View, parts: Sequence[list[Piece]]) -> tuple[list[Line], list[Line]]:
    """With wrapped cells joined, and as it stands."""
    joined: list[Line] = []
    plain: list[Line] = []
    strays: list[Line] = []
    for pieces in filter(None, parts):
        lines, own_strays = _free_lines(view, pieces)
        left, _, right, _ = around([piece.box for piece in pieces])
        rules_y = sorted({round(y, 1) for start, y, end, _ in view.level_edges if start < right and end > left})
        joined += join_wrapped(lines, rules_y)
        plain += lines
        strays += own_strays
    return _with_margins(joined, view) + strays, _with_margins(plain, view) + strays


def _free_lines(view: _View, pieces: Sequence[Piece]) -> tuple[list[Line], list[Line]]:
    rows, strays = rows_of(pieces)
    lines = []
    for row in rows:
        size = max(piece.size for piece in row.pieces)
        lines.append(Line(tuple(map(view.word, row.pieces)), Layout.FREE, y=row.y, font_size=size, height=row.height))
    return lines, [Line((view.word(p),), Layout.FREE, y=p.y, font_size=p.size, in_margin=True) for p in strays]


def _by_grids(view: _View, blocks: Iterator[int]) -> list[Line]:
    """Nothing if the page has no grid."""
    tables: dict[Piece, list[Line]] = {}
    loose = view.chars
    for grid in find_grids(view.rules):
        cells, outside = _share_out(loose, grid, view.frame)
        owners = len(set(grid.owner.values()))
        if len(cells) > _MIN_FILLED_SHARE * owners and (lines := _grid_lines(view, grid, cells, next(blocks))):
            size = median(char.size for own in cells.values() for chars in own.values() for char in chars)
            box = (grid.xs[0], grid.ys[0], grid.xs[-1], grid.ys[-1])
            tables[Piece("", box, lines[0].y, size, is_grid=True)], loose = lines, outside
    if not tables:
        return []
    ordered: list[Line] = []
    strays: list[Line] = []
    for pieces in regions([*view.pieces(loose), *tables], view.level_edges):
        free, own_strays = _free_lines(view, pieces)
        # A grid stays together, also where text stands beside it.
        parts = [tables[piece] for piece in pieces if piece.is_grid] + [[line] for line in free]
        ordered += [line for part in sorted(parts, key=lambda part: part[0].y) for line in part]
        strays += own_strays
    return _with_margins(ordered, view) + strays


def _share_out(chars: _Chars, grid: Grid, page: Frame) -> tuple[dict[Position, _Chars], _Chars]:
    """The characters of each cell, and those outside the grid."""
    cells: dict[Position, _Chars] = {}
    outside: _Chars = {}
    for frame, own in chars.items():
        for char in own:
            box = (char.left, char.top, char.right, char.bottom)
            left, top, right, bottom = box if frame is page else page.upright(frame.shown(box))
            position = grid.cell_at((left + right) / 2, (top + bottom) / 2)
            (cells.setdefault(position, {}) if position else outside).setdefault(frame, []).append(char)
    return cells, outside


def _grid_lines(view: _View, grid: Grid, cells: dict[Position, _Chars], block: int) -> list[Line]:
    columns: dict[Position, list[int]] = {}
    for (_, column), owner in grid.owner.items():
        columns.setdefault(owner, []).append(column)
    words: dict[Position, Word] = {}
    for position, own in cells.items():
        texts = [(frame, line.chars) for frame, chars in own.items() for line in text_lines(chars)]
        if texts:
            raw = "\n".join(" ".join(map(raw_text, phrases(chars))) for _, chars in texts)
            place = Place("", box=around([frame.shown(box_of(chars)) for frame, chars in texts]))
            words[position] = Word(raw, place, (min(columns[position]), max(columns[position]) + 1))
    width = len(grid.xs) - 1
    lines = []
    for row in range(len(grid.ys) - 1):
        owners = dict.fromkeys(grid.owner[row, column] for column in range(width))
        if in_row := tuple(words[owner] for owner in owners if owner in words):
            lines.append(Line(in_row, Layout.GRID, block, width, y=(grid.ys[row] + grid.ys[row + 1]) / 2))
    return lines


def _with_margins(lines: list[Line], view: _View) -> list[Line]:
    return mark_margins(lines, view.frame.upright_height_pt)
