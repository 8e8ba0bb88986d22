"""Knows a column of ratios whose header says nothing by the output speeds beside it."""

import math
from statistics import median

from gearcat.ingest.meaning.inferred.naming import RATIOS, NamedColumn, NamedGrid, having

_LEAST_ROWS, _NEARLY_ALL = 5, 0.75
_LEAST_SPREAD = 1.5  # of a column: figures that hardly change keep any law
_INPUT_RPM, _SAME_SPEED = (250, 6000), 0.05


def name_by_speed_law(grid: NamedGrid) -> None:
    """Only if no other column keeps n2 · i = n1 too.

    Output speeds are not known so, since a power falls with the ratio too; nor is a torque, which may be a peak.
    """
    speeds = having(grid, "n2_rpm") if having(grid, "torque_nm") and not having(grid, *RATIOS) else []
    silent = [column for column in grid.columns if not (column.meaning or column.is_set or column.says.quantities)]
    found = [column for column in silent if any(_are_partners(column, known) for known in speeds)]
    if len(found) == 1:
        found[0].name("ratio", "its figures")


def _are_partners(column: NamedColumn, known: NamedColumn) -> bool:
    if len(pairs := column.pairs(known)) < _LEAST_ROWS:
        return False
    speed, values = median(one * other for one, other in pairs), [one for one, _ in pairs]
    fitting = sum(abs(math.log(one * other / speed)) < _SAME_SPEED for one, other in pairs)
    is_varied = max(values) > _LEAST_SPREAD * min(values)
    return is_varied and _INPUT_RPM[0] <= speed <= _INPUT_RPM[1] and fitting >= _NEARLY_ALL * len(pairs)
