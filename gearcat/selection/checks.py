"""Turns two figures into a verdict, and lists the defaults that stood in for answers."""

from collections.abc import Iterable

from gearcat.schemas.cells import plain
from gearcat.schemas.duty import Duty
from gearcat.schemas.results import Assumption, Check, Verdict, quantity
from gearcat.selection.lookup import Figure

_ROUNDING = 1e-9
_DEFAULTS = {
    "input_speed_rpm": "Input speed: {} rpm",
    "speed_tolerance_pct": "Output speed tolerance: ±{} %",
    "hours_per_day": "Running time: {} h a day",
    "peaks_per_hour": "Load peaks per hour: {}",
    "start_method": "Start: {}",
    "ambient_c": "Ambient temperature: {} °C",
    "altitude_m": "Altitude: {} m",
    "site": "Site: {}",
    "reversing": "Reversing load: {}",
    "prime_mover": "Prime mover: {}",
    "shaft": "Output shaft: {}",
    "fixing": "Fixing: {}",
    "motor_connection": "Motor connected by: {}",
    "mounting": "Mounting position: {}",
    "cooling": "Cooling allowed: {}",
}


def at_most(
    check_id: str,
    required: Figure,
    allowed: Figure,
    unit: str,
    formula: str,
    calculation: str,
    at_least: float | None = None,
) -> Check:
    """required ≤ allowed. If `required` is unknown, `at_least` is the lowest that it can be: enough to fail on."""
    sources = tuple({id(cited.cell): cited for cited in required.sources + allowed.sources}.values())
    if required.value is not None and allowed.value is not None:
        passes = required.value <= allowed.value * (1 + _ROUNDING)
        verdict = Verdict.PASS if passes else Verdict.FAIL
        reason = f"{quantity(required.value, unit)} {'≤' if passes else '>'} {quantity(allowed.value, unit)}"
    elif at_least is not None and allowed.value is not None and at_least > allowed.value * (1 + _ROUNDING):
        verdict, reason = Verdict.FAIL, f"at least {quantity(at_least, unit)} > {quantity(allowed.value, unit)}"
        required = Figure(at_least)
    else:
        verdict, reason = Verdict.UNVERIFIED, "; ".join(filter(None, dict.fromkeys((required.reason, allowed.reason))))
    return Check(check_id, verdict, required.value, allowed.value, unit, reason, formula, calculation, sources)


def consult(check_id: str, reason: str, required: float | None = None, unit: str = "") -> Check:
    return Check(check_id, Verdict.UNVERIFIED, required, None, unit, reason)


def speed_deviation_pct(duty: Duty, output_speed_rpm: float) -> float:
    return 100 * abs(output_speed_rpm / duty.speed_rpm - 1)


def speed_checks(duty: Duty, output_speed_rpm: float) -> list[Check]:
    """A failed check for a unit outside the duty's speed tolerance; none for one inside."""
    deviation = speed_deviation_pct(duty, output_speed_rpm)
    if deviation <= duty.speed_tolerance_pct + _ROUNDING:
        return []
    reason = (
        f"{quantity(output_speed_rpm, 'rpm')} is {deviation:.1f} % off {quantity(duty.speed_rpm, 'rpm')}, "
        f"and {quantity(duty.speed_tolerance_pct, '%')} is allowed"
    )
    return [Check("output_speed", Verdict.FAIL, deviation, duty.speed_tolerance_pct, "%", reason)]


def defaults_used(duty: Duty, fields: Iterable[str]) -> list[Assumption]:
    def in_words(value: float | str | bool | None) -> str:
        return "any" if value is None else "no" if value is False else plain(value).replace("_", " ")

    unstated = (field for field in fields if not duty.is_stated(field))
    return [Assumption(_DEFAULTS[field].format(in_words(getattr(duty, field))), field) for field in unstated]
