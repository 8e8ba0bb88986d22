"""Knows ratios by their output speeds, or these by those, where only one of the two has a header that says so."""

import math
from statistics import median, pstdev

from gearcat.ingest.meaning.inferred.naming import RATIOS, NamedColumn, NamedGrid, having

_LEAST_ROWS, _NEARLY_ALL = 5, 0.75
_LEAST_SPREAD = 1.5  # of a column: figures that hardly change keep any law
_CLOSER = 0.5  # of the scatter, by which one law must beat another
_INPUT_RPM, _SAME_SPEED = (250, 6000), 0.05


def name_by_speed_law(grid: NamedGrid) -> None:
    """Only if no other column keeps n2 · i = n1 too. A torque is never known by a law alone: it may be a peak."""
    speeds, ratios = having(grid, "n2_rpm"), having(grid, *RATIOS)
    silent = [column for column in grid.columns if not (column.meaning or column.is_set or column.says.quantities)]
    found = [column for column in silent if any(_are_partners(column, known) for known in speeds or ratios)]
    found = [column for column in found if not (ratios and _follows_a_torque(column, ratios[0], grid))]
    if len(found) == 1 and not (speeds and ratios):
        found[0].name("ratio" if speeds else "n2_rpm", "its figures")


def _follows_a_torque(column: NamedColumn, ratios: NamedColumn, grid: NamedGrid) -> bool:
    """A power falls with the ratio nearly as a speed does, but it also rises with the torque."""
    for torques in having(grid, "torque_nm"):
        rows = [[one.value(one.beside(cell)) or 0 for one in (column, ratios, torques)] for cell in column.cells]
        if len(rows := [row for row in rows if all(row)]) < _LEAST_ROWS:
            continue
        as_speed = pstdev(math.log(figure * ratio) for figure, ratio, _ in rows)
        if pstdev(math.log(figure * ratio / torque) for figure, ratio, torque in rows) < _CLOSER * as_speed:
            return True
    return False


def _are_partners(column: NamedColumn, known: NamedColumn) -> bool:
    if len(pairs := column.pairs(known)) < _LEAST_ROWS:
        return False
    speed, values = median(one * other for one, other in pairs), [one for one, _ in pairs]
    fitting = sum(abs(math.log(one * other / speed)) < _SAME_SPEED for one, other in pairs)
    is_varied = max(values) > _LEAST_SPREAD * min(values)
    return is_varied and _INPUT_RPM[0] <= speed <= _INPUT_RPM[1] and fitting >= _NEARLY_ALL * len(pairs)
