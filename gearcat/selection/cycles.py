"""Means and counts over a load cycle, which repeats. A duty without one counts as a single step."""

import math
from bisect import bisect_right
from collections.abc import Callable
from itertools import accumulate, groupby

from gearcat.schemas.duty import CycleStep, Duty

Steps = tuple[CycleStep, ...]


def steps_of(duty: Duty) -> Steps:
    return duty.cycle or (CycleStep(duration_s=1, output_speed_rpm=duty.speed_rpm, output_torque_nm=duty.torque_nm),)


def mean_speed_rpm(steps: Steps) -> float:
    """Σ(|n| · t) / Σt"""
    return sum(abs(step.output_speed_rpm) * step.duration_s for step in steps) / sum(step.duration_s for step in steps)


def equivalent_torque_nm(steps: Steps, exponent: float) -> float:
    """(Σ(|n| · t · |M|^p) / Σ(|n| · t))^(1/p); 0 if nothing turns."""
    turns = [abs(step.output_speed_rpm) * step.duration_s for step in steps]
    damage = sum(share * abs(step.output_torque_nm) ** exponent for share, step in zip(turns, steps, strict=True))
    return float((damage / sum(turns)) ** (1 / exponent)) if any(turns) else 0.0


def period_s(steps: Steps) -> float:
    return sum(step.duration_s for step in steps)


def starting_steps(steps: Steps) -> Steps:
    """Those that follow a stop, or turn the other way than the step before. The last step comes before the first."""
    return tuple(
        step
        for before, step in zip(steps[-1:] + steps[:-1], steps, strict=True)
        if step.output_speed_rpm and before.output_speed_rpm * step.output_speed_rpm <= 0
    )


def spells_s(steps: Steps, holds: Callable[[CycleStep], bool]) -> list[float]:
    """How long each unbroken run of such steps lasts, as the cycle repeats. One that never ends is infinite."""
    if (first_other := next((index for index, step in enumerate(steps) if not holds(step)), None)) is None:
        return [math.inf] if steps else []
    runs = groupby(steps[first_other:] + steps[:first_other], holds)
    return [period_s(tuple(run)) for is_such, run in runs if is_such]


def highest_mean(steps: Steps, figure: Callable[[CycleStep], float], within_s: float) -> float:
    """The mean of a figure over the whole cycle or, if that is longer, over its worst stretch of this length.

    Heat is gone after a while, so that a longer rest earns nothing more.
    """
    ends_s = [0.0, *accumulate(step.duration_s for step in steps * 2)]
    totals = [0.0, *accumulate(step.duration_s * figure(step) for step in steps * 2)]
    if (period := ends_s[len(steps)]) <= within_s:
        return totals[len(steps)] / period

    def total_until(time_s: float) -> float:
        index = min(bisect_right(ends_s, time_s), len(ends_s) - 1) - 1
        return totals[index] + (time_s - ends_s[index]) * figure(steps[index % len(steps)])

    # The worst stretch begins or ends where a step does.
    beginnings_s = [(end_s - shift_s) % period for end_s in ends_s[: len(steps)] for shift_s in (0, within_s)]
    return max(total_until(start_s + within_s) - total_until(start_s) for start_s in beginnings_s) / within_s
