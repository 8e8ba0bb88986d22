"""camelot: the grids that a page's rules draw.

It is handed the rules, not the file: it would parse each page again, and take invisible rules for real ones.
"""

from collections.abc import Sequence
from functools import cache
from importlib.machinery import PathFinder
from importlib.util import find_spec, module_from_spec
from typing import Any

from gearcat.ingest.read.page import Lattice
from gearcat.schemas.cells import Box

_SAME_RULE_PT = 2.0


def find_lattices(rules: Sequence[Box]) -> list[Lattice]:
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
            grids.append(_lattice(xs, ys, level, upright))
    return grids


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


def _lattice(xs: list[float], ys: list[float], level: Sequence[Box], upright: Sequence[Box]) -> Lattice:
    at_x = [[(top, bottom) for own, top, _, bottom in upright if abs(own - x) <= _SAME_RULE_PT] for x in xs]
    at_y = [[(left, right) for left, own, right, _ in level if abs(own - y) <= _SAME_RULE_PT] for y in ys]
    return Lattice.drawn(
        xs,
        ys,
        lambda row, column: any(top <= (ys[row] + ys[row + 1]) / 2 <= bottom for top, bottom in at_x[column]),
        lambda row, column: any(left <= (xs[column] + xs[column + 1]) / 2 <= right for left, right in at_y[row]),
    )
