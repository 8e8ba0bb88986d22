"""The rating over speed with the duty point, and the load cycle over time."""

import math
from collections.abc import Sequence
from itertools import accumulate

from markupsafe import Markup

from gearcat.output.drawing import INK, MUTED, RULE, Drawing, Point
from gearcat.output.wording import Wording
from gearcat.schemas.cells import plain
from gearcat.schemas.duty import Duty
from gearcat.schemas.papers import Description
from gearcat.schemas.phrases import phrase
from gearcat.schemas.results import Candidate

_HEIGHT, _HALF_WIDTH, _FULL_WIDTH = 142, 246, 500
_LEFT, _TOP, _BOTTOM = 42, 14, 106
_DUTY = "#c2570c"


class _Plot(Drawing):
    """Axes that include zero, in the paper's units."""

    def __init__(self, width: float, wording: Wording, x: tuple[str, str], points: Sequence[Point]) -> None:
        super().__init__(width, _HEIGHT, wording.say(x[0]))
        self._wording, self._right, self._legend_x = wording, width - 12, 0.0
        self._xs = _ticks([speed for speed, _ in points])
        self._ys = _ticks([wording.converted(torque, "Nm") for _, torque in points])
        for value in self._ys:
            y = _scaled(value, self._ys, _BOTTOM, _TOP)
            self.path((_LEFT, y), (self._right, y), stroke=RULE if value else INK)
            self.text((_LEFT - 3, y + 2.2), wording.digits(plain(value)), "end", MUTED)
        for value in self._xs:
            at = _scaled(value, self._xs, _LEFT, self._right)
            self.path((at, _TOP), (at, _BOTTOM), stroke=RULE if value else INK)
            self.text((at, _BOTTOM + 9), wording.digits(plain(value)), fill=MUTED)
        self.text((0, 7), f"{wording.say(phrase('Output torque'))}, {wording.unit('Nm')}", "start", MUTED)
        self.text((self._right, _BOTTOM + 18), f"{wording.say(x[0])}, {wording.unit(x[1])}", "end", MUTED)

    def at(self, point: Point) -> Point:
        torque = self._wording.converted(point[1], "Nm")
        return _scaled(point[0], self._xs, _LEFT, self._right), _scaled(torque, self._ys, _BOTTOM, _TOP)

    def series(self, points: Sequence[Point], name: str, color: str, fill: str, radius: float = 2.2) -> None:
        for at in dict.fromkeys((*map(self.at, points), (self._legend_x + 3, _HEIGHT - 7))):
            self.circle(at, radius, fill, color)
        self.text((self._legend_x + 8, _HEIGHT - 4.7), said := self._wording.say(name), "start")
        self._legend_x += 16 + 3.6 * len(said)


def charts(description: Description, duty: Duty, candidate: Candidate, wording: Wording, accent: str) -> list[Markup]:
    rated = sorted((abs(speed), cited.cell.number) for speed, cited in description.curve if cited.cell.number)
    width = _HALF_WIDTH if rated and duty.cycle else _FULL_WIDTH
    drawn = [_rating(rated, duty, candidate, wording, accent, width)] if rated else []
    return drawn + ([_cycle(duty, wording, width)] if duty.cycle else [])


def _rating(
    rated: Sequence[Point], duty: Duty, candidate: Candidate, wording: Wording, accent: str, width: float
) -> Markup:
    speed_rpm = abs(candidate.output_speed_rpm)
    steps = [(abs(step.output_speed_rpm), abs(step.output_torque_nm)) for step in duty.cycle]
    load = steps or [(speed_rpm, duty.torque_nm)]
    required = [(speed_rpm, check.required) for check in candidate.checks if check.id == "torque" and check.required]
    required = [point for point in required if point not in load]
    plot = _Plot(width, wording, (phrase("Output speed"), "rpm"), [*rated, *load, *required])
    plot.path(*map(plot.at, rated), stroke=accent, width=1.1)
    plot.series(rated, phrase("Rating"), accent, accent, 1.6)
    plot.series(load, phrase("Cycle") if steps else phrase("Duty point"), _DUTY, "white")
    if required:
        plot.series(required, phrase("With factors"), _DUTY, _DUTY)
    return plot.to_markup()


def _cycle(duty: Duty, wording: Wording, width: float) -> Markup:
    ends = list(accumulate((step.duration_s for step in duty.cycle), initial=0.0))
    spans = list(zip(ends, ends[1:], duty.cycle, strict=False))
    corners = [(time, step.output_torque_nm) for start, end, step in spans for time in (start, end)]
    plot = _Plot(width, wording, (phrase("Time"), "s"), corners)
    plot.path(*map(plot.at, corners), stroke=_DUTY, width=1.1)
    for start, end, step in spans:
        (left, y), (right, _) = (plot.at((time, step.output_torque_nm)) for time in (start, end))
        speed = wording.rounded(step.output_speed_rpm)
        if right - left > 4 * len(speed):
            plot.text(((left + right) / 2, y - 3), speed)
    note = phrase("Above each step its speed, {unit}", unit=wording.unit("rpm"))
    plot.text((0, _HEIGHT - 4.7), wording.say(note), "start")
    return plot.to_markup()


def _ticks(values: Sequence[float]) -> list[float]:
    """
    >>> _ticks([31500, 21885]), _ticks([-3, 7])
    ([0, 10000, 20000, 30000, 40000], [-5, 0, 5, 10])
    """
    low, high = min(0, *values) * 1.08, max(0, *values) * 1.08 or 1e-3
    magnitude = 10 ** math.floor(math.log10((high - low) / 5))
    step = next(factor * magnitude for factor in (1, 2, 5, 10) if factor * magnitude * 5 >= high - low)
    return [step * count for count in range(math.floor(low / step), math.ceil(high / step) + 1)]


def _scaled(value: float, ticks: Sequence[float], start: float, end: float) -> float:
    return start + (end - start) * (value - ticks[0]) / (ticks[-1] - ticks[0])
