"""One picture of a page to lines of tokens, through its ruled grids and by the layout of its text alone."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from statistics import median

from gearcat.ingest.readers.ocr.phrases import Phrase, box_of, find_phrases, text_lines
from gearcat.ingest.readers.ocr.pictures import Picture
from gearcat.ingest.readers.ocr.reading import DOUBT, read_phrases
from gearcat.ingest.readers.ocr.rules import Grid, Position, find_grids, find_rules, row_borders_px, without_rules
from gearcat.ingest.readers.ocr.upright import Sheet, levelled, upright
from gearcat.ingest.readers.wrapping import join_wrapped
from gearcat.ingest.tokens import Layout, Line, Token
from gearcat.schemas.cells import Place

_CAP_SHARE = 0.71  # of the font size
_MARGIN_SHARE = 0.12
_MAX_PHRASES = 6000  # more than the densest table has: the grain of a photograph
_POOR_SHARE = 0.25
_MIN_TYPE_PX = 8


@dataclass(frozen=True)
class ScannedPage:
    readings: tuple[list[Line], ...] = ([],)  # by grids, by layout with wrapped cells joined, by layout alone
    complaint: str = ""

    @property
    def text(self) -> str:
        return "\n".join(line.text for line in self.readings[0])


def read_picture(picture: Picture, place: Place) -> ScannedPage:
    if (level := levelled(picture.grey)) is None:
        return ScannedPage()
    sheet = upright(level)
    rules = find_rules(sheet.ink, sheet.type_px)
    ink = without_rules(sheet.ink, rules)
    phrases, labels = find_phrases(ink, rules.down, sheet.type_px)
    if len(phrases) > _MAX_PHRASES:
        return ScannedPage(complaint="the page is too grainy for OCR")
    texts = read_phrases(phrases, ink, labels)
    page = _Page(sheet, picture.pt_per_px, place, texts)
    free = page.free_lines(texts)
    rules_y = [y_px * page.pt_per_px for y_px in row_borders_px(rules, sheet.paper, sheet.type_px)]
    readings = (page.lines(find_grids(rules, sheet.type_px)), list(join_wrapped(free, rules_y)), free)
    return ScannedPage(tuple(map(page.with_margins, readings)), _complaint(list(texts.values()), sheet))


def _complaint(texts: Sequence[str], sheet: Sheet) -> str:
    figures = [text for text in texts if any(map(str.isdecimal, text))]
    doubtful = sum(DOUBT in text for text in figures)
    if sheet.type_px / sheet.zoom < _MIN_TYPE_PX or doubtful > max(10, _POOR_SHARE * len(figures)):
        return "OCR reads the page poorly, so tables on it may be missing; scan it again at 300 dpi"
    return ""


@dataclass(frozen=True)
class _Page:
    sheet: Sheet
    pt_per_picture_px: float
    place: Place
    texts: dict[Phrase, str]

    @property
    def pt_per_px(self) -> float:
        return self.pt_per_picture_px / self.sheet.zoom

    def lines(self, grids: Sequence[Grid]) -> list[Line]:
        loose = []
        # The smallest grid first: a frame around the page is a grid too.
        grids = sorted(grids, key=lambda own: (own.xs_px[-1] - own.xs_px[0]) * (own.ys_px[-1] - own.ys_px[0]))
        cells: list[dict[Position, list[Phrase]]] = [{} for _ in grids]
        for phrase in self.texts:
            for grid, own in zip(grids, cells, strict=True):
                if position := grid.cell_at(*phrase.middle_px):
                    own.setdefault(position, []).append(phrase)
                    break
            else:
                loose.append(phrase)
        # Blocks count downwards, to differ from those of a text layer on the same page.
        parts = [self._grid_lines(grid, cells[index], -1 - index) for index, grid in enumerate(grids)]
        parts += [[line] for line in self.free_lines(loose)]
        return [line for part in sorted(filter(None, parts), key=lambda part: part[0].y) for line in part]

    def free_lines(self, phrases: Iterable[Phrase]) -> list[Line]:
        lines = []
        for line in text_lines(phrases):
            spans = [(own.box[0] * self.pt_per_px, own.box[2] * self.pt_per_px) for own in line]
            tokens = tuple(
                Token(self.texts[own], self._place([own]), span) for own, span in zip(line, spans, strict=True)
            )
            y_pt = median(own.middle_px[1] for own in line) * self.pt_per_px
            size_pt = median(own.cap_px for own in line) * self.pt_per_px / _CAP_SHARE
            lines.append(Line(tokens, Layout.FREE, y=y_pt, font_size=size_pt))
        return lines

    def with_margins(self, lines: Sequence[Line]) -> list[Line]:
        """Marks the one or two lines at either end of the page that stand apart from the rest."""
        marked = list(lines)
        height_pt = self.sheet.ink.shape[0] * self.pt_per_px
        for order in (range(len(lines)), range(len(lines) - 1, -1, -1)):
            for depth, (index, inner) in enumerate(pairwise(order[:3])):
                line = lines[index]
                if line.layout is not Layout.FREE or min(line.y, height_pt - line.y) > _MARGIN_SHARE * height_pt:
                    break
                if abs(lines[inner].y - line.y) > 2 * line.font_size:
                    for outer in order[: depth + 1]:
                        marked[outer] = replace(lines[outer], in_margin=True)
        return marked

    def _grid_lines(self, grid: Grid, cells: dict[Position, list[Phrase]], block: int) -> list[Line]:
        tokens = {}
        for position, phrases in cells.items():
            raw = "\n".join(" ".join(self.texts[own] for own in line) for line in text_lines(phrases))
            columns = [column for (_, column), owner in grid.owner.items() if owner == position]
            tokens[position] = Token(raw, self._place(phrases), (min(columns), max(columns) + 1))
        width = len(grid.xs_px) - 1
        lines = []
        for row, (top_px, bottom_px) in enumerate(pairwise(grid.ys_px)):
            owners = dict.fromkeys(grid.owner[row, column] for column in range(width))
            if own := tuple(tokens[owner] for owner in owners if owner in tokens):
                lines.append(Line(own, Layout.GRID, block, width, y=(top_px + bottom_px) / 2 * self.pt_per_px))
        return lines

    def _place(self, phrases: Sequence[Phrase]) -> Place:
        """On the page as the file has it, askew or on its side."""
        box_px = self.sheet.box_in_picture(box_of(glyph for phrase in phrases for glyph in phrase.glyphs))
        left, top, right, bottom = (round(edge_px * self.pt_per_picture_px, 1) for edge_px in box_px)
        return replace(self.place, box=(left, top, right, bottom))
