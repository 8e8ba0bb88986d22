"""One picture of a page to lines of words, through its ruled grids and by the layout of its text alone."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from statistics import median

from gearcat.ingest.read.frames import around
from gearcat.ingest.read.ocr.columns import cut_tight_columns
from gearcat.ingest.read.ocr.engine import DOUBT
from gearcat.ingest.read.ocr.fused import with_figures_parted
from gearcat.ingest.read.ocr.glyphs import box_of
from gearcat.ingest.read.ocr.ink import with_faint_type_restored
from gearcat.ingest.read.ocr.phrases import Phrase, find_phrases, text_lines
from gearcat.ingest.read.ocr.pictures import Picture
from gearcat.ingest.read.ocr.reading import read_phrases
from gearcat.ingest.read.ocr.rules import Grid, Position, find_grids, find_rules, level_edges_px, without_rules
from gearcat.ingest.read.ocr.separators import with_agreed_separators
from gearcat.ingest.read.ocr.upright import Sheet, levelled, upright
from gearcat.ingest.read.page import Layout, Line, Word
from gearcat.ingest.read.page_lines import PageLines
from gearcat.ingest.read.pdf.pieces import Piece, by_line
from gearcat.ingest.tables.margins import mark_margins
from gearcat.ingest.tables.side_by_side import regions
from gearcat.ingest.tables.wrapping import join_wrapped
from gearcat.schemas.cells import Box, Place

_CAP_SHARE = 0.71  # of the font size
_MAX_PHRASES = 6000  # more than the densest table has: the grain of a photograph
_POOR_SHARE = 0.25
_MIN_TYPE_PX = 9


def read_picture(picture: Picture) -> PageLines:
    if (level := levelled(picture.grey)) is None:
        return PageLines()
    sheet = upright(level)
    rules = find_rules(sheet.ink, sheet.type_px)
    ink = with_faint_type_restored(without_rules(sheet.ink, rules), sheet.type_px)
    phrases, labels = find_phrases(ink, rules.down, sheet.type_px)
    if len(phrases) > _MAX_PHRASES:
        return PageLines(complaint="the page is too grainy for OCR")
    texts = read_phrases(cut_tight_columns(phrases, rules.down), ink, labels)
    texts = with_agreed_separators(with_figures_parted(texts))
    page = _Page(sheet, picture.pt_per_px, texts, level_edges_px(rules, sheet.paper, sheet.type_px))
    readings = [page.by_grids(find_grids(rules, sheet.type_px)), *page.by_layout()]
    return PageLines(tuple(map(page.with_margins, readings)), _complaint(list(texts.values()), sheet))


def _complaint(texts: Sequence[str], sheet: Sheet) -> str:
    figures = [text for text in texts if any(map(str.isdecimal, text))]
    doubtful = sum(DOUBT in text for text in figures)
    if sheet.type_px / sheet.zoom < _MIN_TYPE_PX or doubtful > max(10, _POOR_SHARE * len(figures)):
        return "OCR reads the page poorly, so tables on it may be missing; scan it again at 300 dpi"
    return ""


class _Page:
    def __init__(
        self, sheet: Sheet, pt_per_picture_px: float, texts: dict[Phrase, str], edges_px: Sequence[Box]
    ) -> None:
        self._sheet, self._texts = sheet, texts
        self._pt_per_picture_px = pt_per_picture_px
        self._pt_per_px = pt_per_picture_px / sheet.zoom
        self._edges = list(map(self._in_pt, edges_px))

    def by_grids(self, grids: Sequence[Grid]) -> list[Line]:
        loose = list(self._texts)
        tables: dict[Piece, list[Line]] = {}
        # The smallest grid first: a frame around the page is a grid too.
        for index, grid in enumerate(sorted(grids, key=lambda own: own.area_px)):
            cells: dict[Position | None, list[Phrase]] = {}
            for phrase in loose:
                cells.setdefault(grid.cell_at(*phrase.middle_px), []).append(phrase)
            loose = cells.pop(None, [])
            # Blocks count downwards, to differ from those of a text layer on the same page.
            if lines := self._grid_lines(grid, cells, block=-1 - index):
                size_pt = self._size_pt(phrase for own in cells.values() for phrase in own)
                tables[Piece("", self._in_pt(grid.box_px), lines[0].y, size_pt, is_grid=True)] = lines
        pieces = self._pieces(loose)
        ordered: list[Line] = []
        for region in regions([*pieces, *tables], self._edges):
            parts = [tables[own] for own in region if own.is_grid] + [[own] for own in self._lines(region, pieces)]
            ordered += [line for part in sorted(parts, key=lambda part: part[0].y) for line in part]
        return ordered

    def by_layout(self) -> list[list[Line]]:
        """With wrapped cells joined and as it stands; once more across the page if tables stand side by side."""
        pieces = self._pieces(self._texts)
        apart = [region for region in regions(list(pieces), self._edges) if region]
        readings: list[list[Line]] = []
        for parts in (apart, [list(pieces)]) if len(apart) > 1 else (apart,):
            readings += [[], []]
            for region in parts:
                left, _, right, _ = around([piece.box for piece in region])
                rules_y = sorted({y for start, y, end, _ in self._edges if start < right and end > left})
                readings[-1] += (lines := self._lines(region, pieces))
                readings[-2] += join_wrapped(lines, rules_y)
        return readings

    def with_margins(self, lines: Sequence[Line]) -> list[Line]:
        return mark_margins(lines, self._sheet.ink.shape[0] * self._pt_per_px)

    def _pieces(self, phrases: Iterable[Phrase]) -> dict[Piece, Phrase]:
        pieces = {}
        for line in text_lines(phrases):
            size_pt = self._size_pt(line)
            y_pt = (median(own.baseline_px for own in line) * self._pt_per_px) - size_pt * _CAP_SHARE / 2
            for phrase in line:
                left, _, right, _ = self._in_pt(phrase.box)
                box = (left, y_pt - size_pt / 2, right, y_pt + size_pt / 2)
                pieces[Piece(self._texts[phrase], box, y_pt, size_pt)] = phrase
        return pieces

    def _lines(self, region: Sequence[Piece], phrases: dict[Piece, Phrase]) -> list[Line]:
        lines = []
        for line in by_line(region):
            words = tuple(Word(own.raw, self._place_of([phrases[own]]), (own.box[0], own.box[2])) for own in line)
            lines.append(Line(words, Layout.FREE, y=line[0].y, font_size=line[0].size))
        return lines

    def _grid_lines(self, grid: Grid, cells: dict[Position | None, list[Phrase]], block: int) -> list[Line]:
        columns: dict[Position | None, list[int]] = {}
        for (_, column), owner in grid.owner.items():
            columns.setdefault(owner, []).append(column)
        words = {}
        for position, phrases in cells.items():
            raw = "\n".join(" ".join(self._texts[own] for own in line) for line in text_lines(phrases))
            span = (min(columns[position]), max(columns[position]) + 1)
            words[position] = Word(raw, self._place_of(phrases), span)
        width = len(grid.xs_px) - 1
        lines = []
        for row, (top_px, bottom_px) in enumerate(pairwise(grid.ys_px)):
            owners = dict.fromkeys(grid.owner[row, column] for column in range(width))
            if own := tuple(words[owner] for owner in owners if owner in words):
                lines.append(Line(own, Layout.GRID, block, width, y=(top_px + bottom_px) / 2 * self._pt_per_px))
        return lines

    def _size_pt(self, phrases: Iterable[Phrase]) -> float:
        return median(phrase.cap_px for phrase in phrases) * self._pt_per_px / _CAP_SHARE

    def _in_pt(self, box_px: Box) -> Box:
        left, top, right, bottom = (edge_px * self._pt_per_px for edge_px in box_px)
        return left, top, right, bottom

    def _place_of(self, phrases: Sequence[Phrase]) -> Place:
        """On the page as the file has it, askew or on its side."""
        box_px = self._sheet.box_in_picture(box_of(glyph for phrase in phrases for glyph in phrase.glyphs))
        left, top, right, bottom = (round(edge_px * self._pt_per_picture_px, 1) for edge_px in box_px)
        return Place("", box=(left, top, right, bottom))
