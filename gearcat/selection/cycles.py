"""Means over a load cycle. A duty without one counts as a single step."""

from gearcat.schemas.duty import CycleStep, Duty


def steps_of(duty: Duty) -> tuple[CycleStep, ...]:
    return duty.cycle or (CycleStep(duration_s=1, output_speed_rpm=duty.speed_rpm, output_torque_nm=duty.torque_nm),)


def mean_speed_rpm(steps: tuple[CycleStep, ...]) -> float:
    """Σ(|n| · t) / Σt"""
    return sum(abs(step.output_speed_rpm) * step.duration_s for step in steps) / sum(step.duration_s for step in steps)


def equivalent_torque_nm(steps: tuple[CycleStep, ...], exponent: float) -> float:
    """(Σ(|n| · t · |M|^p) / Σ(|n| · t))^(1/p); 0 if nothing turns."""
    turns = [abs(step.output_speed_rpm) * step.duration_s for step in steps]
    damage = sum(share * abs(step.output_torque_nm) ** exponent for share, step in zip(turns, steps, strict=True))
    return float((damage / sum(turns)) ** (1 / exponent)) if any(turns) else 0.0


def reverses(duty: Duty) -> bool:
    """The load changes its direction: the duty says so, or the cycle's torque changes its sign."""
    torques = [step.output_torque_nm for step in duty.cycle]
    return duty.reversing or min(torques, default=0) < 0 < max(torques, default=0)
