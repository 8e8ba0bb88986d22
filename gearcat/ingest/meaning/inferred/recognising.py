"""Names the columns whose headers say nothing, where the figures keep a law with those that are named."""

import math
from collections.abc import Sequence
from statistics import median

from gearcat.ingest.meaning.inferred.naming import RATIOS, NamedColumn, NamedGrid, having
from gearcat.ingest.meaning.laws import NM_RPM_PER_KW
from gearcat.schemas.units import UNITS

_LEAST_ROWS, _NEARLY_ALL = 5, 0.75
_LEAST_SPREAD = 1.5  # of a column: figures that hardly change keep any law
_INPUT_RPM, _SAME_SPEED = (250, 6000), 0.05
_EFFICIENCY, _SAME_EFFICIENCY = (0.82, 1.04), 0.08  # narrow enough to tell one unit from another
_NO_RATING = {"peak", "input", "motor", "thermal"}


def name_by_laws(grid: NamedGrid) -> None:
    """Each law names one column, and only if no other keeps it too."""
    speeds, ratios = having(grid, "n2_rpm"), having(grid, *RATIOS)
    if bool(speeds) != bool(ratios) and (found := _partners(grid, speeds or ratios)):
        found.name("ratio" if speeds else "n2_rpm", "its figures: n2 · i is constant")
    if not having(grid, "torque_nm") and having(grid, *RATIOS):
        torques = [(column, unit) for column in _free(grid) for unit in ("Nm", "kNm") if _is_torque(column, unit, grid)]
        for column, unit in torques if len(torques) == 1 else ():
            column.name("torque_nm", f"its figures: they keep the law with the power in {unit}")
            column.unit = UNITS[unit]


def _free(grid: NamedGrid) -> list[NamedColumn]:
    silent = (c for c in grid.columns if not (c.meaning or c.is_set or c.says.quantities or c.says.marks & _NO_RATING))
    return [column for column in silent if column.is_numeric]


def _partners(grid: NamedGrid, known: Sequence[NamedColumn]) -> NamedColumn | None:
    def is_partner(column: NamedColumn, other: NamedColumn) -> bool:
        pairs = column.pairs(other)
        speed = _steady([one * two for one, two in pairs], _SAME_SPEED)
        return _INPUT_RPM[0] <= speed <= _INPUT_RPM[1] and _varies([one for one, _ in pairs])

    found = [column for column in _free(grid) if any(is_partner(column, other) for other in known)]
    return found[0] if len(found) == 1 else None


def _is_torque(column: NamedColumn, unit: str, grid: NamedGrid) -> bool:
    for speed in having(grid, "n2_rpm"):
        for power in (power for power in having(grid, "power_kw") if power.unit.name):
            rows = ([other.value(other.beside(cell)) for other in (column, speed, power)] for cell in column.cells)
            found = [m * UNITS[unit].scale * n2 / NM_RPM_PER_KW / kw for m, n2, kw in rows if m and n2 and kw]
            if _EFFICIENCY[0] <= _steady(found, _SAME_EFFICIENCY) <= _EFFICIENCY[1] and _varies(speed.values()):
                return True
    return False


def _steady(values: Sequence[float], share: float) -> float:
    """Their usual value, if nearly all are near it; or else 0."""
    usual = median(values) if len(values) >= _LEAST_ROWS else 0
    near = sum(abs(math.log(value / usual)) < share for value in values) if usual else 0
    return usual if near >= _NEARLY_ALL * len(values) else 0


def _varies(values: Sequence[float]) -> bool:
    return bool(values) and max(values) > _LEAST_SPREAD * min(values)
