"""camelot: the grids that a page's rules draw.

It is handed a page of its own, upright, with the rules that show and a dot for each word. On the vendor's page it would
take invisible rules for real ones, and spend most of its time on the text.
"""

import io
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pikepdf

from gearcat.ingest.read.page import Lattice, Word
from gearcat.ingest.read.pdf.annotations import HELVETICA
from gearcat.schemas.cells import Box

_SAME_RULE_PT = 2.0  # camelot's tolerance too
_LEAST_JOINTS = 5  # four make a frame


def find_lattices(rules: Sequence[Box], words: Sequence[Word]) -> list[Lattice]:
    if not words or not (crossing := _crossing(rules)):
        return []
    import camelot  # it loads pandas, which a page without a grid can do without

    height_pt = max(bottom for *_, bottom in crossing) + 1
    page = _page_of(crossing, words, height_pt)
    layout = {"boxes_flow": None, "detect_vertical": False, "char_margin": 0.0, "line_margin": 0.0}
    tables = camelot.read_pdf(page, flavor="lattice", engine="vector", suppress_stdout=True, layout_kwargs=layout)
    return [_lattice(table, height_pt) for table in tables if table.rows and table.cols]


def _crossing(rules: Sequence[Box]) -> list[Box]:
    """The rules, each in one piece, that meet one at right angles."""
    level = _joined([(top, left, right) for left, top, right, bottom in rules if top == bottom])
    upright = _joined([(left, top, bottom) for left, top, _, bottom in rules if top != bottom])
    (y, left, right), (x, top, bottom) = level.T[:, :, None], upright.T
    meet = (left - _SAME_RULE_PT <= x) & (x <= right + _SAME_RULE_PT)
    meet &= (top - _SAME_RULE_PT <= y) & (y <= bottom + _SAME_RULE_PT)
    if meet.sum() < _LEAST_JOINTS:
        return []
    level, upright, meet = (
        level[meet.any(axis=1)],
        upright[meet.any(axis=0)],
        meet[meet.any(axis=1)][:, meet.any(axis=0)],
    )
    return [
        *((start, at, end, at) for at, start, end in _snapped(level, upright, meet)),
        *((at, start, at, end) for at, start, end in _snapped(upright, level, meet.T)),
    ]


def _snapped(lines: Any, across: Any, meet: Any) -> Iterator[tuple[float, float, float]]:
    """camelot overlooks a rule that begins in the middle of a cell, so each end moves to the nearest border."""
    for (at, start, end), crossed in zip(lines.tolist(), meet, strict=True):
        fellows = meet[:, crossed].any(axis=1)
        borders = np.append(across[meet[fellows].any(axis=0), 0], (lines[fellows, 1].min(), lines[fellows, 2].max()))
        yield at, float(borders[abs(borders - start).argmin()]), float(borders[abs(borders - end).argmin()])


def _joined(pieces: Sequence[tuple[float, float, float]]) -> Any:
    """Of lines in one direction, each as its position, start and end. Many programs draw each cell's border apart."""
    by_position: dict[float, list[list[float]]] = defaultdict(list)
    for at, start, end in sorted(pieces, key=lambda piece: piece[1]):
        lines = by_position[round(at, 1)]
        if lines and start <= lines[-1][2] + _SAME_RULE_PT:
            lines[-1][2] = max(lines[-1][2], end)
        else:
            lines.append([at, start, end])
    return np.array([line for lines in by_position.values() for line in lines]).reshape(-1, 3)


def _page_of(rules: Sequence[Box], words: Sequence[Word], height_pt: float) -> io.BytesIO:
    drawn = [f"{x0:.2f} {height_pt - y0:.2f} m {x1:.2f} {height_pt - y1:.2f} l S" for x0, y0, x1, y1 in rules]
    dots = [f"1 0 0 1 {word.x:.1f} {height_pt - word.y:.1f} Tm (.) Tj" for word in words]
    with pikepdf.new() as pdf:
        page = pdf.add_blank_page().obj
        page.MediaBox = [0, 0, max(right for _, _, right, _ in rules) + 1, height_pt]
        page.Resources = {"/Font": {"/F": HELVETICA}}
        page.Contents = pdf.make_stream("\n".join([*drawn, "BT /F 1 Tf", *dots, "ET"]).encode())
        pdf.save(out := io.BytesIO(), compress_streams=False)
    return out


def _lattice(table: Any, height_pt: float) -> Lattice:
    xs = [table.cols[0][0], *(right for _, right in table.cols)]
    ys = [height_pt - y for y in (table.rows[0][0], *(low for _, low in table.rows))]
    cells = table.cells
    return Lattice.drawn(
        xs, ys, lambda row, column: cells[row][column].left, lambda row, column: cells[row][column].top
    )
