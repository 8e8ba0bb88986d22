"""camelot: the grids that a page's rules draw. Their text comes from pdfplumber, which knows the type sizes."""

import warnings
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import camelot

Position = tuple[int, int]


@dataclass(frozen=True)
class Grid:
    xs: list[float]  # column borders, from the left
    ys: list[float]  # row borders, from the top
    owner: dict[Position, Position]  # each position's merged cell, named by its top left position

    def cell_at(self, x: float, y: float) -> Position | None:
        return self.owner.get((bisect_right(self.ys, y) - 1, bisect_right(self.xs, x) - 1))


def read_grids(data: bytes, heights: dict[int, float]) -> dict[int, list[Grid]]:
    """The grids of the pages whose heights are given; none where camelot cannot read the file."""
    grids: dict[int, list[Grid]] = {page: [] for page in heights}
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            tables = camelot.read_pdf(
                data,
                pages=",".join(map(str, heights)),
                flavor="lattice",
                engine="vector",
                layout_kwargs={"boxes_flow": None},
                suppress_stdout=True,
            )
    except Exception:  # whatever camelot trips over, the reading by layout still stands
        return grids
    for table in tables:
        grids[int(table.page)].append(_grid(table.cells, heights[int(table.page)]))
    return grids


def _grid(cells: Sequence[Sequence[Any]], page_height: float) -> Grid:
    owner: dict[Position, Position] = {}
    for r, row in enumerate(cells):
        for c, cell in enumerate(row):
            if c and not cell.left:
                owner[r, c] = owner[r, c - 1]
            elif r and not cell.top:
                owner[r, c] = owner[r - 1, c]
            else:
                owner[r, c] = (r, c)
    xs = [cell.x1 for cell in cells[0]] + [cells[0][-1].x2]
    ys = [page_height - row[0].y2 for row in cells] + [page_height - cells[-1][0].y1]
    return Grid(xs, ys, owner)
