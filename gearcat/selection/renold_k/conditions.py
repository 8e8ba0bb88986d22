"""What a duty states beyond the six steps: cases for the vendor's engineers, what does not matter, what is assumed."""

import re
from collections.abc import Iterator

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.labels import CHOICES, FIELDS
from gearcat.schemas.phrases import joined, phrase
from gearcat.schemas.results import Assumption, Check, Verdict
from gearcat.selection.checks import consult, default_of, refused
from gearcat.selection.facts import Facts
from gearcat.selection.limits import ambient_checks
from gearcat.selection.renold_k import columns
from gearcat.selection.renold_k.factors import Factors

_UNCERTIFIED_ATEX = re.compile(r"\bzone ?2?0\b|\bII ?1 ?[GD]|\bcat(?:egory|\.)? ?1\b|\bI ?M[12]\b", re.IGNORECASE)
_NEEDS_REDUCER = phrase("the catalog rates electric geared motors only: ask the vendor for a reducer")
_WAIVERS: dict[str, str] = {
    name: reason
    for reason, names in {
        phrase("a geared motor is rated with the motor fitted, at its speed and with its start"): (
            "input_speed_rpm", "start_method", "motor_inertia_kgm2", "service_factor_basis",
        ),
        phrase("the vendor asks for no thermal check within its limit of the ambient temperature"): (
            "ambient_c", "site", "air_speed_m_s", "duty_percent",
        ),
        phrase("the catalog gives one overhung load for all directions"): ("radial_load_angle_deg", "radial_load_side"),
        phrase("the vendor fits a backstop module to any geared motor"): ("backstop",),
        phrase("the unit has no second input"): ("stationary_casing",),
    }.items()
    for name in names
}  # fmt: skip
_IN_A_STATED_FACTOR: dict[str, str] = dict.fromkeys(
    ("load", "hours_per_day", "starts_per_hour", "peaks_per_hour"),
    phrase("the stated service factor replaces the vendor's"),
)


def waivers(_: Catalog, facts: Facts) -> dict[str, str]:
    return _WAIVERS | _IN_A_STATED_FACTOR if facts.service_factor else _WAIVERS


def consultations(factors: Factors) -> Iterator[Check]:
    facts, duty, listed = factors.facts, factors.facts.duty, factors.listed
    yield from (check.using("ambient_c") for check in ambient_checks(factors.catalog, facts, ("ambient_max_c",)))
    if listed and listed.needs_consulting and (duty.load or duty.service_factor):  # else Fm is unknown, and says so
        yield Check("application", Verdict.UNVERIFIED, reason=listed.reason, sources=listed.sources)
    if duty.environment != "normal":
        reason = phrase("the vendor must be consulted on a very dusty or humid atmosphere")
        yield consult("environment", reason).using("environment")
    if duty.axial_load_n:
        check = consult("axial_load", phrase("the catalog gives no permitted axial load"), duty.axial_load_n, "N")
        yield check.using("axial_load_n", "axial_load_offset_mm")
    if duty.prime_mover != "electric":
        yield consult("prime_mover", _NEEDS_REDUCER).using("prime_mover")
    if duty.start_method == "fluid_coupling":  # it would sit between the motor and the gears
        yield consult("start_method", _NEEDS_REDUCER).using("start_method")
    if duty.has_input_radial_load:
        check = consult("input_radial_load", _NEEDS_REDUCER, duty.input_radial_load_n, "N")
        yield check.using("input_radial_load_n", "input_load_position_mm")
    if duty.needs_atex and _UNCERTIFIED_ATEX.search(str(duty.atex)):
        reason = phrase("the vendor certifies for zones 1, 2, 21 and 22 of surface industries only")
        yield refused("atex", reason).using("atex")
    elif duty.needs_atex:
        yield consult("atex", phrase("the vendor must confirm the ATEX certification")).using("atex")
    if duty.shaft == "shrink_disc":
        yield consult("shaft", phrase("the catalog names no shrink disc")).using("shaft")
    if not columns.mounting_code(duty.mounting):
        reason = phrase("the catalog does not describe mounting '{name}'", name=duty.mounting)
        yield consult("mounting", reason).using("mounting")
    if duty.options:
        reason = phrase("the vendor must confirm {names}", names=joined(duty.options, ", "))
        yield consult("options", reason).using("options")


def assumptions(factors: Factors) -> Iterator[Assumption]:
    facts, duty, listed = factors.facts, factors.facts.duty, factors.listed
    # These defaults decide that no check is made, or stand in the order.
    for name in ("prime_mover", "ambient_c", "environment", "shaft", "fixing", "mounting"):
        if not duty.is_stated(name) and not getattr(facts.build, name, None):
            yield default_of(name)
    if duty.cycle:
        yield Assumption(
            phrase("The vendor has no rule for load cycles: the highest torque is taken to act all the time")
        )
    if facts.build.shaft == "hollow":
        yield Assumption(phrase("The shaft-mounted unit has the ratings of the base-mounted one"))
    yield Assumption(phrase("The vendor's procedure for geared motors has no thermal check"))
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
