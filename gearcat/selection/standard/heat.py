"""P1 ≤ Pt · ft · fh, for each kind of cooling."""

from typing import get_args

from gearcat.schemas.bands import parse_band
from gearcat.schemas.cells import Value
from gearcat.schemas.duty import Cooling
from gearcat.schemas.labels import CHOICES
from gearcat.schemas.phrases import phrase
from gearcat.schemas.results import Check
from gearcat.selection.building import is_allowed
from gearcat.selection.checks import at_most, preference, refused
from gearcat.selection.facts import Facts
from gearcat.selection.limits import limit
from gearcat.selection.lookup import ONE, Figure, product, resting_on, unknown, worse_of
from gearcat.selection.standard.units import Unit
from gearcat.selection.standard.vendor import Vendor

ROLE = "thermal_ratings"


def not_rated(vendor: Vendor) -> str:
    return phrase("The vendor does not rate heat: {reason}", reason=vendor.rules.selection.not_rated["thermal"])


def coolings(vendor: Vendor) -> dict[str, str]:
    """Each kind that the table has, with its label there, the simplest first. A table without kinds is uncooled."""
    symbols, labels = vendor.rules.selection.coolings, vendor.tables.labels(ROLE, "cooling")
    known: dict[str, str] = {kind: symbol for symbol, kind in symbols.items()}
    known |= {kind: kind for kind in get_args(Cooling) if kind in labels}
    return known if labels else {"natural": ""}


def checks(vendor: Vendor, unit: Unit, facts: Facts, input_kw: Figure, spelt: str | None) -> tuple[str, list[Check]]:
    """The cooling that the designation spells, or else the simplest that passes, and its check."""
    if "thermal" in vendor.rules.selection.not_rated:
        return spelt or "natural", []
    labels = coolings(vendor)
    kinds = (
        [spelt]
        if spelt
        else [kind for kind in labels if is_allowed(kind, facts.duty) and _can_be_ordered(vendor, kind)]
    )
    trials = [(kind, _check(vendor, unit, facts, input_kw, kind, labels.get(kind))) for kind in kinds or ["natural"]]
    kind, check = min(trials, key=lambda trial: preference(trial[1]))
    return kind, [check.using("ambient_c")]


def _can_be_ordered(vendor: Vendor, kind: str) -> bool:
    """A cooling that no designation spells could not be verified as written."""
    positions = vendor.rules.code.positions.values() if vendor.rules.code else ()
    return kind == "natural" or any(it.cooling == kind for position in positions for it in position.codes.values())


def _check(vendor: Vendor, unit: Unit, facts: Facts, p1: Figure, kind: str, label: str | None) -> Check:
    tables, duty, title = vendor.tables, facts.duty, phrase("thermal limit")
    case: dict[str, Value] = {**unit.case, "n1_rpm": duty.input_speed_rpm, "altitude_m": duty.altitude_m}
    case |= {"n2_rpm": unit.output_speed_rpm(duty.input_speed_rpm) or 0, "duty_percent": facts.duty_percent}
    if tables.labels(ROLE, "n1_rpm") or tables.labels(ROLE, "ratio"):
        del case["n2_rpm"]  # printed beside them, it is rounded
    if label is None:
        rated = unknown(
            phrase("the profile does not say which thermal limit holds with {cooling}", cooling=CHOICES[kind])
        )
        return at_most("thermal", p1, rated, "kW", "P1 ≤ Pt", f"{p1} ≤ {rated}")
    if (
        label
        and not tables.cited(ROLE, "thermal_kw", unit.case | {"cooling": label})
        and tables.cited(ROLE, "thermal_kw", unit.case)
    ):
        return refused("thermal", phrase("the catalog does not rate this unit with {cooling}", cooling=CHOICES[kind]))
    case |= {"cooling": label} if label else {}
    warm = case | {"ambient_c": duty.ambient_c}
    if tables.expects("ambient_factors", "factor") and len(set(tables.labels(ROLE, "ambient_c"))) < 2:
        rated = tables.figure(ROLE, "thermal_kw", title, min, case)
        for_ambient = tables.figure(
            "ambient_factors", "factor", phrase("factor for the ambient"), min, warm | {"cooling": kind}
        )
    else:
        rated = tables.figure(ROLE, "thermal_kw", title, min, warm if tables.labels(ROLE, "ambient_c") else case)
        for_ambient = _without_factors(vendor, duty.ambient_c) if tables.named(ROLE) else ONE
    for_altitude = ONE
    if tables.expects("altitude_factors", "factor"):
        for_altitude = tables.figure("altitude_factors", "factor", phrase("factor for the altitude"), min, case).using(
            "altitude_m"
        )
    if facts.overspeed > 1:
        top = tables.figure(ROLE, "thermal_kw", title, min, case | {"n1_rpm": facts.top_input_speed_rpm})
        rated = worse_of(min, [rated, top])
    allowed = product(rated, for_ambient, for_altitude)
    return at_most(
        "thermal", p1, allowed, "kW", "P1 ≤ Pt · ft · fh", f"{p1} ≤ {rated} · {for_ambient} · {for_altitude}"
    )


def _without_factors(vendor: Vendor, ambient_c: float) -> Figure:
    """The ratings hold up to the ambient for which they are printed."""
    printed = [band.high for label in vendor.tables.labels(ROLE, "ambient_c") if (band := parse_band(label))]
    title = phrase("ambient temperature of the thermal limits")
    rated_c = Figure(max(printed)) if printed else limit(vendor.catalog, "thermal_ambient_c", title)
    if rated_c.value is not None and ambient_c <= rated_c.value:
        return resting_on(ONE, rated_c)
    reason = phrase("the thermal limits are not printed for this ambient: table ambient_factors would settle it")
    return unknown(reason, 1.0)
