"""Born-digital PDF, read through its ruled grids and by the layout of its text alone."""

import io
import logging
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count, pairwise
from typing import Any

import pdfplumber

from gearcat.ingest.readers.pdf_grids import Grid, Position, read_grids
from gearcat.ingest.readers.typeset import Char, box_of, phrases, raw_text, text_lines
from gearcat.ingest.readers.wrapping import join_wrapped
from gearcat.ingest.tokens import Layout, Line, Token
from gearcat.schemas.cells import Place

_MARGIN_SHARE = 0.12
_RULE_WIDTH_PT = 2.5

# They log every oddity of a file, which tells a user nothing.
for _library in ("pdfminer", "playa", "camelot"):
    logging.getLogger(_library).setLevel(logging.CRITICAL)


@dataclass(frozen=True)
class _Page:
    place: Place
    height: float
    chars: list[Char]
    rules: list[tuple[float, float, float]]  # vertical ones: x, top, bottom
    rules_y: list[float]  # horizontal ones, and the edges of shading


def read_pdf(data: bytes, source: str, numbers: Sequence[int]) -> tuple[list[list[Line]], list[int]]:
    """Three readings of these pages, and the pages that could not be read.

    The readings go by grids, by layout with wrapped cells joined, and by layout alone.
    """
    pages, unreadable = {}, []
    with pdfplumber.open(io.BytesIO(data)) as document:
        for number in numbers:
            try:
                pages[number] = _page(document.pages[number - 1], Place(source, page=number))
            except Exception:  # pdfminer raises whatever a broken content stream leads it to
                unreadable.append(number)
    grids = read_grids(data, {number: page.height for number, page in pages.items()}) if pages else {}
    blocks = count(1)
    by_grids = [line for number, page in pages.items() for line in _lines(page, grids[number], blocks)]
    free = {number: list(_free_lines(page.chars, page)) for number, page in pages.items()}
    joined = [
        line
        for number, page in pages.items()
        for line in _with_margins(list(join_wrapped(free[number], page.rules_y)), page.height)
    ]
    by_layout = [line for number, page in pages.items() for line in _with_margins(list(free[number]), page.height)]
    return [by_grids, joined, by_layout], unreadable


def _page(page: Any, place: Place) -> _Page:
    left, top = page.mediabox[:2]
    chars = [
        Char(char["text"], char["x0"] - left, char["top"] - top, char["x1"] - left, char["bottom"] - top)
        for char in page.chars
        if char["upright"] and char["text"] and char["height"] > 0
    ]
    rules = [
        ((shape["x0"] + shape["x1"]) / 2 - left, shape["top"] - top, shape["bottom"] - top)
        for shape in (*page.lines, *page.rects)
        if shape["width"] <= _RULE_WIDTH_PT < shape["height"]
    ]
    wide = [shape for shape in (*page.lines, *page.rects) if shape["width"] > _RULE_WIDTH_PT]
    rules_y = sorted({round(shape[edge] - top, 1) for shape in wide for edge in ("top", "bottom")})
    page.close()  # pdfplumber keeps every page's objects until it is told not to
    return _Page(place, float(page.height), chars, rules, rules_y)


def _lines(page: _Page, grids: Sequence[Grid], blocks: Iterator[int]) -> list[Line]:
    loose: list[Char] = []
    cells: list[dict[Position, list[Char]]] = [{} for _ in grids]
    for char in page.chars:
        char = replace(char)
        for grid, own in zip(grids, cells, strict=True):
            if position := grid.cell_at((char.left + char.right) / 2, char.y):
                own.setdefault(position, []).append(char)
                break
        else:
            loose.append(char)
    # A grid stays together, also where text or another grid stands beside it.
    parts = [_grid_lines(grid, own, page.place, next(blocks)) for grid, own in zip(grids, cells, strict=True)]
    parts += [[line] for line in _free_lines(loose, page)]
    lines = [line for part in sorted(filter(None, parts), key=lambda part: part[0].y) for line in part]
    return _with_margins(lines, page.height)


def _free_lines(chars: list[Char], page: _Page) -> Iterator[Line]:
    for line in text_lines(chars):
        rules_x = [x for x, top, bottom in page.rules if top <= line.y <= bottom]
        tokens = []
        for run in phrases(line.chars, rules_x):
            box = box_of(run)
            tokens.append(Token(raw_text(run), replace(page.place, box=box), (box[0], box[2])))
        if tokens:
            yield Line(tuple(tokens), Layout.FREE, y=line.y, font_size=line.size)


def _grid_lines(grid: Grid, cells: dict[Position, list[Char]], place: Place, block: int) -> list[Line]:
    tokens: dict[Position, Token] = {}
    for position, chars in cells.items():
        rows = [" ".join(map(raw_text, phrases(line.chars))) for line in text_lines(chars)]
        if rows:
            columns = [column for (_, column), owner in grid.owner.items() if owner == position]
            box = box_of([char for char in chars if not char.text.isspace()])
            tokens[position] = Token("\n".join(rows), replace(place, box=box), (min(columns), max(columns) + 1))
    width = len(grid.xs) - 1
    lines = []
    for row in range(len(grid.ys) - 1):
        owners = dict.fromkeys(grid.owner[row, column] for column in range(width))
        if own := tuple(tokens[owner] for owner in owners if owner in tokens):
            lines.append(Line(own, Layout.GRID, block, width, y=(grid.ys[row] + grid.ys[row + 1]) / 2))
    return lines


def _with_margins(lines: list[Line], height: float) -> list[Line]:
    """Marks the one or two lines at either end of a page that stand apart from the rest."""
    for order in (range(len(lines)), range(len(lines) - 1, -1, -1)):
        for depth, (index, inner) in enumerate(pairwise(order[:3])):
            line = lines[index]
            if line.layout is not Layout.FREE or min(line.y, height - line.y) > _MARGIN_SHARE * height:
                break
            if abs(lines[inner].y - line.y) > 2 * line.font_size:
                for outer in order[: depth + 1]:
                    lines[outer] = replace(lines[outer], in_margin=True)
    return lines
