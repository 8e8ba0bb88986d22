"""Torque times the duty's service factor against the rating. All else is for the vendor to confirm."""

import math
from collections.abc import Iterator

from gearcat.schemas.catalog import Catalog, Row
from gearcat.schemas.duty import Duty
from gearcat.schemas.labels import FIELDS
from gearcat.schemas.papers import Designation
from gearcat.schemas.phrases import joined, phrase, quantity
from gearcat.schemas.results import Assumption, Candidate, Check, Citation
from gearcat.schemas.standards import FOUR_POLE_SPEEDS_RPM
from gearcat.selection.checks import at_most, consult, defaults_used, speed_checks, speed_deviation_pct
from gearcat.selection.facts import Facts
from gearcat.selection.general import code
from gearcat.selection.general.units import Unit, input_speed_of, units_of
from gearcat.selection.lookup import Figure, Lookup, derive, unknown, worse_of
from gearcat.selection.procedure import Rating

# What the duty may state, and a table of ratings cannot answer: the check, and the field.
_FOR_THE_VENDOR = {
    "axial_load": "axial_load_n", "input_radial_load": "has_input_radial_load", "peak": "peak_torque_nm",
    "emergency_torque": "emergency_torque_nm", "atex": "needs_atex", "backstop": "backstop",
}  # fmt: skip


def select(catalog: Catalog, facts: Facts) -> list[Candidate]:
    duty = facts.duty
    units = units_of(catalog)
    speeds = [(unit, speed) for unit in units if (speed := _output_speed_rpm(unit, _input_speed_rpm(duty, unit)))]
    speeds.sort(key=lambda pair: speed_deviation_pct(duty, pair[1]))
    near = [unit for unit, speed in speeds if speed_deviation_pct(duty, speed) <= duty.speed_tolerance_pct + 1e-9]

    def order(unit: Unit) -> tuple[bool, float]:
        # A unit that cannot be checked comes late if no printed rating of it would carry the load.
        highest_nm = _highest_nm(unit)
        return highest_nm < duty.torque_nm * (duty.service_factor or 1), highest_nm or math.inf

    chosen = sorted(near, key=order) or [unit for unit, _ in speeds[:1]]
    return [_work_through(catalog, duty, unit) for unit in chosen]


def verify(catalog: Catalog, designation: Designation, facts: Facts) -> Candidate:
    duty = facts.duty
    return _work_through(catalog, duty, code.find_unit(catalog, designation.fields))


def rate(catalog: Catalog, designation: Designation, input_speed_rpm: float) -> Rating:
    unit = code.find_unit(catalog, designation.fields)
    torque = _figure(catalog, unit, "torque_nm", phrase("rated torque"), input_speed_rpm)
    if unit.has_motor:
        factor = _figure(catalog, unit, "service_factor", phrase("service factor"), input_speed_rpm)
        torque = derive(lambda torque_nm, factor: torque_nm * factor, torque, factor)
    rated_rpm = unit.number("n1_rpm") if unit.has_motor else input_speed_rpm
    return Rating(torque, unit.ratio, rated_rpm, _output_speed_rpm(unit, input_speed_rpm), mass_of(catalog, unit))


def mass_of(catalog: Catalog, unit: Unit) -> Citation | None:
    return next(iter(Lookup(catalog, "ratings", "mass_kg", "").of(unit.rows[0]).sources), None)


def _work_through(catalog: Catalog, duty: Duty, unit: Unit) -> Candidate:
    n1 = _input_speed_rpm(duty, unit)
    speed_rpm = _output_speed_rpm(unit, n1)
    m2 = Figure(duty.torque_nm)
    sf = Figure(
        duty.service_factor, reason=phrase("gearcat has no service factors of this vendor: state service_factor")
    )
    rated = _figure(catalog, unit, "torque_nm", phrase("rated torque"), n1)
    required = derive(lambda m2, sf: m2 * sf, m2, sf)
    if unit.has_motor:
        fb = _figure(catalog, unit, "service_factor", phrase("service factor"), n1)
        needed = derive(lambda required, rated: required / rated, required, rated)
        checks = [
            at_most("torque", m2, rated, "Nm", "M2 ≤ Ma", f"{m2} ≤ {rated}"),
            at_most("service_factor", needed, fb, "", "SF · M2 / Ma ≤ fB", f"{sf} · {m2} / {rated} ≤ {fb}"),
        ]
    else:
        calculation = f"{m2} · {sf} ≤ {rated}"
        checks = [at_most("torque", required, rated, "Nm", "M2 · SF ≤ Mn", calculation, at_least=duty.torque_nm)]
    checks.append(consult("thermal", phrase("gearcat has no thermal limits of this vendor"), duty.power_kw, "kW"))
    checks += speed_checks(duty, speed_rpm) if speed_rpm else [consult("output_speed", phrase("the ratio is in doubt"))]
    checks += _further_checks(catalog, duty, unit)
    labels = unit.labels
    return Candidate(
        catalog=catalog.id,
        edition=catalog.edition,
        family=labels.get("family", ""),
        size=labels.get("size", ""),
        variant=labels.get("variant"),
        ratio=unit.ratio,
        output_speed_rpm=speed_rpm or duty.speed_rpm,
        designation=code.spell(catalog.id, unit),
        cooling="natural",
        checks=tuple(checks),
        assumptions=tuple(_assumptions(duty, unit)),
        workings={"M2": m2.value, "SF": sf.value, "Mn": rated.value, "n1": n1},
        mass=mass_of(catalog, unit),
    )


def _further_checks(catalog: Catalog, duty: Duty, unit: Unit) -> Iterator[Check]:
    reason = phrase("the ratings do not cover this: ask the vendor")
    if duty.has_radial_load:
        load = Figure(duty.radial_load_n, reason=phrase("state radial_load_n"))
        allowed = _figure(catalog, unit, "radial_load_n", phrase("permitted radial load"), _input_speed_rpm(duty, unit))
        if duty.radial_load_position_mm is not None:
            allowed = unknown(reason)
        yield at_most("radial_load", load, allowed, "N", "Fr ≤ Fr2", f"{load} ≤ {allowed}")
    yield from (consult(check_id, reason) for check_id, field in _FOR_THE_VENDOR.items() if getattr(duty, field))


def _figure(catalog: Catalog, unit: Unit, column: str, title: str, n1_rpm: float) -> Figure:
    """At the input speed, or the lower of those at its printed neighbours."""
    lookup = Lookup(catalog, "ratings", column, title)
    if unit.has_motor:
        return lookup.of(unit.rows[0])
    rows: dict[float, Row] = {speed: row for row in unit.rows if (speed := input_speed_of(row))}
    if not rows:
        return unknown(phrase("the catalog does not say at which input speed its ratings hold"))
    below, above = [speed for speed in rows if speed <= n1_rpm], [speed for speed in rows if speed >= n1_rpm]
    if not below or not above:
        return lookup.outside(n1_rpm, min(rows), max(rows), "rpm")
    return worse_of(min, [lookup.of(rows[speed]) for speed in sorted({max(below), min(above)})])


def _input_speed_rpm(duty: Duty, unit: Unit) -> float:
    """The default stands for a four-pole motor, which many catalogs rate at 1450 or 1400 rpm."""
    highest_rpm = max((input_speed_of(row) or 0 for row in unit.rows if "torque_nm" in row.cells), default=0)
    is_near = min(FOUR_POLE_SPEEDS_RPM) <= highest_rpm < duty.input_speed_rpm
    return highest_rpm if is_near and not duty.is_stated("input_speed_rpm") else duty.input_speed_rpm


def _output_speed_rpm(unit: Unit, n1_rpm: float) -> float | None:
    if unit.has_motor:
        if printed_rpm := unit.number("n2_rpm"):
            return printed_rpm
        n1_rpm = unit.number("n1_rpm") or 0
    return n1_rpm / unit.ratio if unit.ratio and n1_rpm else None


def _highest_nm(unit: Unit) -> float:
    torques = (row.cells["torque_nm"].number or 0 for row in unit.rows if "torque_nm" in row.cells)
    return max(torques, default=0) * (unit.number("service_factor") or 1)


def _assumptions(duty: Duty, unit: Unit) -> Iterator[Assumption]:
    yield Assumption(phrase("The vendor's own procedure is unknown: only the rating is checked, by a general rule"))
    yield from defaults_used(duty, ["speed_tolerance_pct"])
    if not unit.has_motor and not duty.is_stated("input_speed_rpm"):
        speed = quantity(_input_speed_rpm(duty, unit), "rpm")
        yield Assumption(joined((FIELDS["input_speed_rpm"].title, speed), ": "), "input_speed_rpm")
    if duty.service_factor:
        text = phrase(
            "The service factor of {factor} covers load, running time and starts", factor=quantity(duty.service_factor)
        )
        yield Assumption(text)
    if duty.cycle:
        yield Assumption(
            phrase("The vendor has no rule for load cycles: the highest torque is taken to act all the time")
        )
