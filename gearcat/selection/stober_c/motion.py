"""The actual values of a motion cycle (catalog chapter 7.6.1), which the vendor marks with *."""

from dataclasses import dataclass
from typing import Self

from gearcat.schemas.duty import CycleStep, Duty
from gearcat.schemas.phrases import phrase
from gearcat.selection.cycles import equivalent_torque_nm, mean_speed_rpm, steps_of
from gearcat.selection.lookup import Figure, unknown

Steps = tuple[CycleStep, ...]
_LONG_RUN_S = 6 * 60
_HEATING_PERIOD_S = 10 * 60
_SHORTEST_RAMP_S = 1e-6  # keeps the powers of the torque finite
_RAMP_OFF_CENTRE = 0.1  # of the change in speed


def mean_output_speed_rpm(steps: Steps) -> float:
    """n2m* = Σ(|n| · t) / Σt in rpm; without the rests if the cycle moves for 6 minutes or more."""
    moving = tuple(step for step in steps if step.output_speed_rpm)
    return mean_speed_rpm(moving if sum(step.duration_s for step in moving) >= _LONG_RUN_S else steps)


def effective_torque_nm(steps: Steps) -> float:
    """M2eff* = √(Σ(t · M²) / Σt) in Nm"""
    heat = sum(step.duration_s * step.output_torque_nm**2 for step in steps)
    return float((heat / sum(step.duration_s for step in steps)) ** 0.5)


def acceleration_torque_nm(inertia_kgm2: float, change_rpm: float, duration_s: float, load_nm: float) -> float:
    """M2acc* = J · Δn2 / (9.55 · Δt) + ML in Nm, with both taken to act the same way.

    >>> round(acceleration_torque_nm(2, 95.5, 0.5, 10), 6)
    50.0
    """
    return inertia_kgm2 * abs(change_rpm) / (9.55 * max(duration_s, _SHORTEST_RAMP_S)) + abs(load_nm)


def duty_cycle_pct(steps: Steps) -> float:
    """ED in %: the time that the motor turns or holds a load, over the cycle or over 10 minutes of a longer one."""
    working_s = sum(step.duration_s for step in steps if step.output_speed_rpm or step.output_torque_nm)
    return min(100.0, 100 * working_s / min(sum(step.duration_s for step in steps), _HEATING_PERIOD_S))


@dataclass(frozen=True)
class Motion:
    n2m_rpm: float
    n2max_rpm: float
    m2eff_nm: float
    m2eq_nm: float
    m2acc: Figure
    least_m2acc_nm: float
    ed_pct: float

    @classmethod
    def of(cls, duty: Duty) -> Self:
        steps, is_timed = steps_of(duty), True
        if duty.load_inertia_kgm2:
            steps, is_timed = _with_inertia(steps, duty.load_inertia_kgm2)
        highest = max(duty.torque_nm, duty.peak_torque_nm or 0, *(abs(step.output_torque_nm) for step in steps))
        untimed = unknown(phrase("the time in which the inertia is accelerated is unknown: state peak_torque_nm"))
        # A cycle that never moves leaves only the stated speed and the highest torque to go by.
        moves = any(step.output_speed_rpm for step in steps)
        stated_pct = duty.duty_percent if duty.is_stated("duty_percent") or not duty.cycle else 0.0
        return cls(
            n2m_rpm=mean_output_speed_rpm(steps) if moves else duty.speed_rpm,
            n2max_rpm=max(duty.speed_rpm, *(abs(step.output_speed_rpm) for step in steps)),
            m2eff_nm=effective_torque_nm(steps) if moves else duty.torque_nm,
            m2eq_nm=equivalent_torque_nm(steps, 3) if moves else duty.torque_nm,
            m2acc=Figure(highest) if is_timed or duty.peak_torque_nm else untimed,
            least_m2acc_nm=highest,
            ed_pct=max(stated_pct, duty_cycle_pct(steps) if duty.cycle else 0.0),
        )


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
