"""Turns two figures into a verdict, and lists the defaults that stood in for answers."""

from dataclasses import replace
from functools import cache, lru_cache

from gearcat.schemas.duty import Duty
from gearcat.schemas.labels import CHOICES, FIELDS
from gearcat.schemas.phrases import joined, phrase, quantity
from gearcat.schemas.results import Assumption, Candidate, Check, Verdict
from gearcat.selection.lookup import Figure

_ROUNDING = 1e-9


def at_most(check_id: str, required: Figure, allowed: Figure, unit: str, formula: str, calculation: str) -> Check:
    """required ≤ allowed. Where a figure is unknown, the check still fails if it would at best."""
    sources = tuple({id(cited.cell): cited for cited in required.sources + allowed.sources}.values())
    uses, lowest, highest = required.uses | allowed.uses, required.best, allowed.best
    is_known = required.value is not None and allowed.value is not None
    if lowest is not None and highest is not None and lowest > highest * (1 + _ROUNDING):
        reason = _compared(lowest, ">", highest, unit)
        reason = reason if is_known else phrase("at best {comparison}", comparison=reason)
        return Check(check_id, Verdict.FAIL, lowest, highest, unit, reason, formula, calculation, sources, uses)
    if is_known:
        reason = _compared(lowest, "≤", highest, unit)
        return Check(check_id, Verdict.PASS, lowest, highest, unit, reason, formula, calculation, sources, uses)
    reason, share = joined((required.reason, allowed.reason)), lowest / highest if lowest and highest else None
    figures = required.value, allowed.value
    return Check(check_id, Verdict.UNVERIFIED, *figures, unit, reason, formula, calculation, sources, uses, share)


@lru_cache(maxsize=4096)
def _compared(required: float | None, sign: str, allowed: float | None, unit: str) -> str:
    left, right = quantity(required, unit), quantity(allowed, unit)
    return phrase("{required} {sign} {allowed}", required=left, sign=sign, allowed=right)


def unless(check: Check, doubt: str) -> Check:
    """A check that passes by its figures is unverified if there is a doubt."""
    is_doubted = doubt and check.verdict is Verdict.PASS
    return replace(check, verdict=Verdict.UNVERIFIED, reason=doubt) if is_doubted else check


def or_consult(check: Check, reason: str) -> Check:
    """For a limit beyond which the vendor wants to be asked: what would fail is unverified."""
    return replace(check, verdict=Verdict.UNVERIFIED, reason=reason) if check.verdict is Verdict.FAIL else check


def preference(check: Check) -> tuple[int, float]:
    """Sorts the trials of one check, such as coolings: one that passes; else one that may; else the nearest miss."""
    return check.verdict.rank, (check.utilisation or 0.0) if check.verdict is Verdict.FAIL else 0.0


def refused(check_id: str, reason: str) -> Check:
    """For what the vendor rules out, whatever the figures."""
    return Check(check_id, Verdict.FAIL, reason=reason)


def consult(check_id: str, reason: str, required: float | None = None, unit: str = "") -> Check:
    return Check(check_id, Verdict.UNVERIFIED, required, None, unit, reason)


def speed_deviation_pct(duty: Duty, output_speed_rpm: float) -> float:
    return 100 * abs(output_speed_rpm / duty.speed_rpm - 1)


def speed_checks(duty: Duty, output_speed_rpm: float) -> list[Check]:
    """A failed check for a unit outside the duty's speed tolerance; none for one inside."""
    deviation = speed_deviation_pct(duty, output_speed_rpm)
    if deviation <= duty.speed_tolerance_pct + _ROUNDING:
        return []
    reason = phrase(
        "{speed} is {deviation} off {wanted}, and {tolerance} is allowed",
        speed=quantity(output_speed_rpm, "rpm"),
        deviation=quantity(round(deviation, 1), "%"),
        wanted=quantity(duty.speed_rpm, "rpm"),
        tolerance=quantity(duty.speed_tolerance_pct, "%"),
    )
    return [Check("output_speed", Verdict.FAIL, deviation, duty.speed_tolerance_pct, "%", reason)]


@cache
def default_of(field: str) -> Assumption:
    value, (title, unit) = Duty.model_fields[field].default, FIELDS[field]
    answer = quantity(value, unit) if isinstance(value, float) else CHOICES[value]
    return Assumption(joined((title, answer), ": "), field)


def open_points(candidate: Candidate) -> list[str]:
    """Each check that did not pass, for the order sheet."""
    unsettled = (check for check in candidate.checks if check.verdict is not Verdict.PASS)
    return [phrase("{check}: {reason}.", check=check.title, reason=check.reason) for check in unsettled]
