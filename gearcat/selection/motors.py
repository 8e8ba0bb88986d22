"""The motor that drives a unit: the stated one, or the next standard size."""

from gearcat.schemas.duty import Duty
from gearcat.schemas.phrases import phrase, quantity
from gearcat.schemas.results import Assumption, Check, Verdict
from gearcat.schemas.standards import next_iec_motor_kw
from gearcat.selection.checks import at_most
from gearcat.selection.lookup import Figure, unknown


def motor_kw(duty: Duty, input_kw: Figure) -> Figure:
    if duty.motor_power_kw:
        return Figure(duty.motor_power_kw)
    if input_kw.value is None:
        return input_kw
    if size_kw := next_iec_motor_kw(input_kw.value):
        return Figure(size_kw, input_kw.sources)
    return unknown(phrase("no standard motor is that large: state motor_power_kw"))


def motor_checks(duty: Duty, input_kw: Figure) -> list[Check]:
    """A failed check if the installed motor is too weak; vendors have no check for one that suffices."""
    if not duty.motor_power_kw:
        return []
    installed = Figure(duty.motor_power_kw)
    check = at_most(
        "motor_power", input_kw, installed, "kW", "P2 / η ≤ Pmot", f"{input_kw} ≤ {installed}", duty.power_kw
    )
    return [check] if check.verdict is Verdict.FAIL else []


def motor_assumptions(duty: Duty, input_kw: Figure) -> list[Assumption]:
    motor = motor_kw(duty, input_kw)
    if duty.motor_power_kw or motor.value is None:
        return []
    text = phrase(
        "Motor of {motor}, the next IEC size above {power}",
        motor=quantity(motor.value, "kW"),
        power=quantity(input_kw.value, "kW"),
    )
    return [Assumption(text, "motor_power_kw")]
