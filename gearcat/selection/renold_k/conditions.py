"""What a duty states beyond the six steps: cases for the vendor's engineers, and what had to be assumed."""

import re
from collections.abc import Iterator

from gearcat.schemas.duty import Duty
from gearcat.schemas.labels import CHOICES, FIELDS
from gearcat.schemas.phrases import joined, phrase, quantity
from gearcat.schemas.results import Assumption, Check, Verdict
from gearcat.selection.checks import consult, defaults_used, refused, without_a_rule
from gearcat.selection.renold_k.factors import Factors

_HIGHEST_AMBIENT_C = 40.0
_RATED_HOURS_PER_DAY = 10.0
_MOUNTINGS = ("standard", "horizontal", "vertical", "1")  # those that the catalog names
_UNCERTIFIED_ATEX = re.compile(r"\bzone ?2?0\b|\bII ?1 ?[GD]|\bcat(?:egory|\.)? ?1\b|\bI ?M[12]\b", re.IGNORECASE)
_WITHOUT_A_RULE = (
    "altitude_m", "site", "air_speed_m_s", "duty_percent", "life_h", "reliability", "reversing", "start_method",
    "peaks_per_hour", "cooling", "motor", "motor_torque_nm", "motor_cooling", "motor_connection",
)  # fmt: skip


def consultations(duty: Duty) -> Iterator[Check]:
    if duty.ambient_c > _HIGHEST_AMBIENT_C:
        reason = phrase("the vendor must be consulted above {limit}", limit=quantity(_HIGHEST_AMBIENT_C, "°C"))
        yield consult("ambient", reason, duty.ambient_c, "°C")
    if duty.environment != "normal":
        yield consult("environment", phrase("the vendor must be consulted on a very dusty or humid atmosphere"))
    if duty.axial_load_n:
        yield consult("axial_load", phrase("the catalog gives no permitted axial load"), duty.axial_load_n, "N")
    needs_reducer = phrase("the catalog rates electric geared motors only: ask the vendor for a reducer")
    if duty.prime_mover != "electric":
        yield consult("prime_mover", needs_reducer)
    if duty.has_input_radial_load:
        yield consult("input_radial_load", needs_reducer, duty.input_radial_load_n, "N")
    if duty.needs_atex and _UNCERTIFIED_ATEX.search(str(duty.atex)):
        yield refused("atex", phrase("the vendor certifies for zones 1, 2, 21 and 22 of surface industries only"))
    elif duty.needs_atex:
        yield consult("atex", phrase("the vendor must confirm the ATEX certification"))
    if duty.shaft == "shrink_disc":
        yield consult("shaft", phrase("the catalog names no shrink disc"))
    if duty.mounting.lower() not in _MOUNTINGS:
        yield consult("mounting", phrase("the catalog does not describe mounting '{name}'", name=duty.mounting))
    if duty.options:
        names = joined(duty.options, ", ")
        yield Check("options", Verdict.UNVERIFIED, reason=phrase("the vendor must confirm {names}", names=names))


def assumptions(duty: Duty, factors: Factors) -> Iterator[Assumption]:
    used = ["speed_tolerance_pct", "prime_mover", "ambient_c", "environment", "shaft", "fixing", "mounting"]
    yield from defaults_used(duty, used + ([] if duty.service_factor else ["hours_per_day", "starts_per_hour"]))
    yield from _on_the_load_class(duty, factors)
    if duty.is_stated("input_speed_rpm"):
        yield Assumption(phrase("The input speed does not bind a geared motor: its table gives the output speed"))
    if duty.cycle:
        yield Assumption(
            phrase("The vendor has no rule for load cycles: the highest torque is taken to act all the time")
        )
    overloads = (duty.peak_torque_nm, duty.emergency_torque_nm, duty.start_factor, duty.brake_torque_nm)
    if not any(overloads):
        yield Assumption(phrase("Starting and braking stay within twice the unit's rating"), "peak_torque_nm")
    elif duty.hours_per_day > _RATED_HOURS_PER_DAY:
        text = phrase("Overloads occur during at most {hours} a day", hours=quantity(_RATED_HOURS_PER_DAY, "h"))
        yield Assumption(text)
    if duty.shaft == "hollow":
        yield Assumption(phrase("The shaft-mounted unit has the ratings of the base-mounted one"))
    if duty.backstop:
        yield Assumption(
            phrase("The backstop is a module that is ordered beside the code; the catalog does not rate it")
        )
    yield Assumption(phrase("The vendor's procedure for geared motors has no thermal check"))
    yield from without_a_rule(duty, _WITHOUT_A_RULE)


def _on_the_load_class(duty: Duty, factors: Factors) -> Iterator[Assumption]:
    listed = factors.listed
    if listed and listed.needs_consulting and (duty.load or duty.service_factor):
        text = phrase("The duty's own figures count, though {reason}", reason=listed.reason)
        yield Assumption(text)
    if duty.service_factor:
        return
    if listed and listed.load and not duty.load:
        text = phrase("Load class of '{listed}': {load}", listed=listed.listed_as, load=CHOICES[listed.load])
        yield Assumption(text, "load")
    if not duty.load_inertia_kgm2:
        yield Assumption(phrase("The machine's inertia does not raise the load class"), "load_inertia_kgm2")
    elif not (listed or duty.load):
        yield Assumption(phrase("The load class follows from the inertia alone"), "load")
    if duty.prime_mover == "combustion":
        yield Assumption(joined((FIELDS["prime_mover"].title, CHOICES["single_cylinder"]), ": "), "prime_mover")
