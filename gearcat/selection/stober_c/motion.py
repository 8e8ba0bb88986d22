"""The actual values of a motion cycle (catalog chapter 7.6.1), which the vendor marks with *."""

from dataclasses import dataclass, replace
from typing import Self

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.phrases import phrase
from gearcat.selection.cycles import Steps, equivalent_torque_nm, highest_mean, mean_speed_rpm, period_s
from gearcat.selection.facts import HOUR_S, Facts
from gearcat.selection.limits import limit
from gearcat.selection.lookup import Figure, derive, unknown

_HEATING_PERIOD_S = 10 * 60  # the cycle of intermittent duty (IEC 60034-1); the subscript of the vendor's ED is lost
_SHORTEST_RAMP_S = 1e-6  # keeps the powers of the torque finite
_RAMP_OFF_CENTRE = 0.1  # of the change in speed


def acceleration_torque_nm(inertia_kgm2: float, change_rpm: float, duration_s: float, load_nm: float) -> float:
    """M2acc* = J · Δn2 / (9.55 · Δt) + ML in Nm, with both taken to act the same way.

    >>> round(acceleration_torque_nm(2, 95.5, 0.5, 10), 6)
    50.0
    """
    return inertia_kgm2 * abs(change_rpm) / (9.55 * max(duration_s, _SHORTEST_RAMP_S)) + abs(load_nm)


@dataclass(frozen=True)
class Motion:
    n2m: Figure  # as the vendor averages it, for the bearings
    n2m_hot: Figure  # the same, or that of the worst heating period if that is higher
    n2max: Figure
    m2eff: Figure  # of the worst heating period
    m2eq: Figure
    m2acc: Figure
    ed_pct: float

    @classmethod
    def of(cls, catalog: Catalog, facts: Facts) -> Self:
        duty, steps, is_timed = facts.duty, facts.steps, True
        if duty.load_inertia_kgm2:
            steps, is_timed = _with_inertia(steps, duty.load_inertia_kgm2)
        highest = max(facts.torque_nm, duty.peak_torque_nm or 0, *(abs(step.output_torque_nm) for step in steps))
        untimed = phrase("the time in which the inertia is accelerated is unknown: state peak_torque_nm")
        m2acc = Figure(highest) if is_timed or duty.peak_torque_nm else unknown(untimed, highest)
        # A cycle that never moves leaves only the stated speed and the highest torque to go by.
        if not any(step.output_speed_rpm for step in steps):
            constant = {"output_speed_rpm": facts.speed_rpm, "output_torque_nm": facts.torque_nm}
            steps = (steps[0].model_copy(update=constant),)
        n2m, n2max = _mean_speed(catalog, steps), Figure(facts.speed_rpm * facts.overspeed)
        hot_rpm = highest_mean(steps, lambda step: abs(step.output_speed_rpm), _HEATING_PERIOD_S)
        return cls(
            n2m=n2m,
            n2m_hot=derive(lambda mean_rpm: max(mean_rpm, hot_rpm), n2m),
            n2max=n2max.using("top_input_speed_rpm") if facts.overspeed > 1 else n2max,
            m2eff=Figure(highest_mean(steps, lambda step: step.output_torque_nm**2, _HEATING_PERIOD_S) ** 0.5),
            m2eq=Figure(equivalent_torque_nm(steps, 3)).using("cycle"),
            m2acc=m2acc.using("peak_torque_nm", "load_inertia_kgm2"),
            ed_pct=_duty_cycle_pct(facts),
        )

    def faster(self, gain: float) -> Self:
        n2m, hot, n2max = (derive(lambda rpm: rpm * gain, speed) for speed in (self.n2m, self.n2m_hot, self.n2max))
        return replace(self, n2m=n2m, n2m_hot=hot, n2max=n2max)


def _mean_speed(catalog: Catalog, steps: Steps) -> Figure:
    """n2m* = Σ(|n| · t) / Σt in rpm; without the rests if the cycle moves for long."""
    moving = tuple(step for step in steps if step.output_speed_rpm)
    if len(moving) == len(steps):
        return Figure(mean_speed_rpm(steps))
    long_run = limit(catalog, "long_run_min", phrase("running time from which rests do not count"))
    n2m = derive(lambda minutes: mean_speed_rpm(moving if period_s(moving) >= 60 * minutes else steps), long_run)
    return n2m.or_at_best(mean_speed_rpm(steps))


def _duty_cycle_pct(facts: Facts) -> float:
    """ED in %. Without a cycle, a share that is run in few starts fills more of one heating period."""
    ed_pct = facts.running_pct(_HEATING_PERIOD_S)
    if facts.duty.cycle or not facts.duty.is_stated("starts_per_hour"):
        return ed_pct
    starts = facts.starts_per_hour * _HEATING_PERIOD_S / HOUR_S
    return 100.0 if 100 * starts <= ed_pct else ed_pct / min(1.0, starts)


def _with_inertia(steps: Steps, inertia_kgm2: float) -> tuple[Steps, bool]:
    """The steps with the inertia's torque added on each ramp, and whether every change of speed is a ramp.

    As in the catalog's example, a ramp is a step whose mean speed lies midway between those of its neighbours.
    """
    speeds = [step.output_speed_rpm for step in steps]
    neighbours = [(speeds[index - 1], speeds[(index + 1) % len(steps)]) for index in range(len(steps))]
    ramps_rpm = [
        after - before if abs(speed - (before + after) / 2) <= _RAMP_OFF_CENTRE * abs(after - before) else 0.0
        for speed, (before, after) in zip(speeds, neighbours, strict=True)
    ]
    jumps = any(speeds[k] != speeds[k - 1] and not (ramps_rpm[k] or ramps_rpm[k - 1]) for k in range(len(steps)))
    loaded = tuple(
        step.model_copy(
            update={
                "output_torque_nm": acceleration_torque_nm(inertia_kgm2, ramp, step.duration_s, step.output_torque_nm)
            }
        )
        for step, ramp in zip(steps, ramps_rpm, strict=True)
    )
    return loaded, any(ramps_rpm) and not jumps
