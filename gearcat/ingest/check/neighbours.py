"""Compares each rating with those around it, where the table's laws are too loose to catch a wrong digit.

Steps are differences of natural logarithms: 0.06 is about 6 %.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from gearcat.ingest.read.page import Origin
from gearcat.schemas.cells import Cell

# The least step out of line that is a doubt. A table that scatters more raises it.
_EFFICIENCY_STEP = 0.06
_INPUT_SPEED_STEP = 0.08  # of ratio × output speed, where no input speed is printed
_MOTOR_TORQUE_STEP = 0.12  # of torque / ratio under one motor
_SERVICE_FACTOR_STEP = 0.8  # it leaps from size to size, so only a wrong magnitude shows
_RADIAL_LOAD_STEP = 1.5  # likewise
_TORQUE_STEPS = (0.3, 0.5)  # the least, and the most that scatter may raise it to
_OCR_TORQUE_STEPS = (0.12, 0.25)
_PLATEAU_STEPS = (-0.25, 0.05)  # what a vendor really prints between four equal torques
_USUAL_SHARE, _BEYOND_USUAL = 0.85, 3  # the miss that this share of rows stays within, and the multiple that is a doubt
_END_WEIGHT = 0.6  # the first and last row have neighbours on one side only
_DIP_WEIGHT = 0.6  # a small pinion limits the torque; and a figure too low breaks no gearbox
_UNCONFIRMED = "and no equation confirms it"


@dataclass(frozen=True, eq=False)
class Rating:
    cells: Mapping[str, Cell]
    roundings: Mapping[str, float]  # the share of each figure that rounding may have changed
    is_torque_tested: bool  # by a power, or by the same torque in another unit
    y_pt: float

    @property
    def is_geared_motor(self) -> bool:
        return "service_factor" in self.cells


class Doubt(NamedTuple):
    rating: Rating
    column: str
    why: str


class _Point(NamedTuple):
    rating: Rating
    level: float  # the logarithm of a figure
    rounding: float


Runs = Sequence[Sequence[Rating]]  # the ratings of one size, speed and motor, in printed order


def efficiencies_out_of_line(runs: Runs, above: Sequence[str], below: Sequence[str]) -> Iterator[Doubt]:
    why = "its efficiency is out of line with the rows around it, so the torque or the power is wrong"
    for rating in _outliers(runs, above, below, _EFFICIENCY_STEP):
        yield Doubt(rating, "torque_nm", why)
        if not rating.is_geared_motor:  # whose power is the name of its motor
            yield Doubt(rating, "power_kw", why)


def figures_out_of_line(runs: Runs, origin: Origin) -> Iterator[Doubt]:
    """Those that no equation tests."""
    why = f"it is out of line with the rows around it, {_UNCONFIRMED}"
    is_ocr = origin is Origin.OCR
    least, most = _OCR_TORQUE_STEPS if is_ocr else _TORQUE_STEPS
    for rating in _outliers(runs, ("torque_nm",), (), least, most, _DIP_WEIGHT):
        if not rating.is_torque_tested and not rating.is_geared_motor:
            yield Doubt(rating, "torque_nm", why)
    for rating in _outliers(runs, ("ratio", "n2_rpm"), (), _INPUT_SPEED_STEP):
        if "n1_rpm" not in rating.cells:
            yield Doubt(rating, "ratio", why)
    for rating in _outliers(runs, ("service_factor", "torque_nm"), (), _SERVICE_FACTOR_STEP):
        yield Doubt(rating, "service_factor", why)
    for rating in _outliers(_by_motor(runs), ("torque_nm",), ("ratio",), _MOTOR_TORQUE_STEP):
        if not rating.is_torque_tested:
            yield Doubt(rating, "torque_nm", f"it is out of line with its ratio, {_UNCONFIRMED}")
    if is_ocr:
        for rating in _outliers(runs, ("radial_load_n",), (), _RADIAL_LOAD_STEP):
            yield Doubt(rating, "radial_load_n", why)
    for run in runs:
        for rating in _off_plateau([rating for rating in run if not rating.is_torque_tested], is_ocr):
            yield Doubt(rating, "torque_nm", f"the rows around it all have one other torque, {_UNCONFIRMED}")


def _by_motor(runs: Runs) -> Runs:
    """One motor drives gears of many sizes: their torques follow from their ratios."""
    motors: dict[float | None, list[Rating]] = {}
    geared = (rating for run in runs for rating in run if rating.is_geared_motor)
    for rating in sorted(geared, key=lambda rating: rating.y_pt):
        power = rating.cells.get("power_kw")
        motors.setdefault(power.number if power else None, []).append(rating)
    return list(motors.values())


def _points(run: Sequence[Rating], above: Sequence[str], below: Sequence[str] = ()) -> list[_Point]:
    names, points = (*above, *below), []
    for rating in run:
        logs = [math.log(cell.number) for name in names if (cell := rating.cells.get(name)) and cell.number]
        if len(logs) == len(names):
            level = sum(logs[: len(above)]) - sum(logs[len(above) :])
            points.append(_Point(rating, level, sum(rating.roundings.get(name, 0.0) for name in names)))
    return points


def _outliers(
    runs: Runs, above: Sequence[str], below: Sequence[str], least: float, most: float = math.inf, dip_weight: float = 1
) -> Iterator[Rating]:
    """Those whose quotient is beyond both neighbours by much more than is usual in the table."""
    lines = [points for run in runs if len(points := _points(run, above, below)) >= 3]
    misses = [[_miss(points, index, dip_weight) for index in range(len(points))] for points in lines]
    every = sorted(miss for of_line in misses for miss in of_line)
    usual = every[int(_USUAL_SHARE * (len(every) - 1))] if every else 0.0
    limit = min(most, max(least, _BEYOND_USUAL * usual))
    for points, of_line in zip(lines, misses, strict=True):
        for index, miss in enumerate(of_line):
            if miss > limit and miss >= max(of_line[max(0, index - 1) : index + 2]):
                yield points[index].rating


def _miss(points: Sequence[_Point], index: int, dip_weight: float) -> float:
    """How far a point lies outside its two neighbours. At an end, the trend is continued."""
    _, level, rounding = points[index]
    if 0 < index < len(points) - 1:
        near = [points[index - 1], points[index + 1]]
        expected, weight = [near[0].level, near[1].level], 1.0
    else:
        near = list(points[1:3] if index == 0 else points[-2:-4:-1])
        expected, weight = [near[0].level, near[1].level, 2 * near[0].level - near[1].level], _END_WEIGHT
    outside = max(level - max(expected), dip_weight * (min(expected) - level))
    return weight * max(0.0, outside - rounding - max(point.rounding for point in near))


def _off_plateau(run: Sequence[Rating], is_ocr: bool) -> Iterator[Rating]:
    """A size's torque levels off at its limit. One figure off that level is suspect."""
    points = _points(run, ("torque_nm",))
    lowest, highest = (0.0, 0.0) if is_ocr else _PLATEAU_STEPS
    for index in range(2, len(points) - 2):
        around = {point.level for point in (*points[index - 2 : index], *points[index + 1 : index + 3])}
        if len(around) == 1 and not lowest <= points[index].level - around.pop() <= highest:
            yield points[index].rating
