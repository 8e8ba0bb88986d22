"""camelot: the grids that a page's rules draw.

It is handed the rules, not the file: it would parse each page again, and take invisible rules for real ones.
"""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from importlib.machinery import PathFinder
from importlib.util import find_spec, module_from_spec
from typing import Any

from gearcat.schemas.cells import Box

Position = tuple[int, int]
_SAME_RULE_PT = 2.0


@dataclass(frozen=True)
class Grid:
    xs: list[float]  # column borders, from the left
    ys: list[float]  # row borders, from the top
    owner: dict[Position, Position]  # each position's merged cell, named by its top left position

    def cell_at(self, x: float, y: float) -> Position | None:
        return self.owner.get((bisect_right(self.ys, y) - 1, bisect_right(self.xs, x) - 1))


def find_grids(rules: Sequence[Box]) -> list[Grid]:
    level = [rule for rule in rules if rule[1] == rule[3]]
    upright = [rule for rule in rules if rule[1] != rule[3]]
    if not level or not upright:
        return []
    camelot = _line_tools()
    level = camelot.coalesce_collinear_lines(level, "horizontal")
    upright = camelot.coalesce_collinear_lines(upright, "vertical")
    grids = []
    for (left, top, right, bottom), joints in camelot.find_joints_from_lines(level, upright).items():
        xs = _borders([left, right, *(x for x, _ in joints)])
        ys = _borders([top, bottom, *(y for _, y in joints)])
        if len(xs) > 1 and len(ys) > 1:
            grids.append(Grid(xs, ys, _owners(xs, ys, level, upright)))
    # The smallest first, so that a frame round the page does not take the text of the tables in it.
    return sorted(grids, key=lambda grid: (grid.xs[-1] - grid.xs[0]) * (grid.ys[-1] - grid.ys[0]))


@cache
def _line_tools() -> Any:
    """camelot.image_processing without its package, which would load pandas into every worker."""
    name, package = "camelot.image_processing", find_spec("camelot")
    spec = package and PathFinder.find_spec(name, package.submodule_search_locations)
    if not spec or not spec.loader:
        raise ModuleNotFoundError(f"No module named {name!r}")
    spec.loader.exec_module(module := module_from_spec(spec))
    return module


def _borders(positions: list[float]) -> list[float]:
    borders: list[float] = []
    for position in sorted(positions):
        if not borders or position - borders[-1] > _SAME_RULE_PT:
            borders.append(position)
    return borders


def _owners(xs: list[float], ys: list[float], level: Sequence[Box], upright: Sequence[Box]) -> dict[Position, Position]:
    at_x = [[(top, bottom) for own, top, _, bottom in upright if abs(own - x) <= _SAME_RULE_PT] for x in xs]
    at_y = [[(left, right) for left, own, right, _ in level if abs(own - y) <= _SAME_RULE_PT] for y in ys]
    owner: dict[Position, Position] = {}
    for row in range(len(ys) - 1):
        for column in range(len(xs) - 1):
            x, y = (xs[column] + xs[column + 1]) / 2, (ys[row] + ys[row + 1]) / 2
            if column and not any(top <= y <= bottom for top, bottom in at_x[column]):
                owner[row, column] = owner[row, column - 1]
            elif row and not any(left <= x <= right for left, right in at_y[row]):
                owner[row, column] = owner[row - 1, column]
            else:
                owner[row, column] = (row, column)
    return owner
