"""The selection procedure for motorised units, step by step as in the catalog."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from gearcat.schemas.catalog import Catalog, Row
from gearcat.schemas.duty import Duty
from gearcat.schemas.papers import Designation
from gearcat.schemas.phrases import phrase, quantity
from gearcat.schemas.results import Assumption, Candidate, Check, Verdict
from gearcat.selection.checks import at_most, consult, refused, speed_checks, speed_deviation_pct
from gearcat.selection.facts import Facts
from gearcat.selection.lookup import Figure, Lookup, derive, unknown
from gearcat.selection.procedure import Rating
from gearcat.selection.renold_k import columns, conditions, units
from gearcat.selection.renold_k.factors import MASS_ACCELERATION_LIMITS, Factors, mass_acceleration_factor
from gearcat.selection.renold_k.units import GearedMotor

_OVERLOAD = 2  # the ratings allow 100 % overload
_SAME_MOTOR = 0.02  # 20 hp is the motor of 15 kW
_UNRATED = unknown(phrase("the store has no ratings for this unit"))
_TITLES = {
    "n2_rpm": phrase("output speed"), "ratio": phrase("exact ratio"), "torque_nm": phrase("output torque M2"),
    "service_factor": phrase("service factor"), "radial_load_n": phrase("permitted overhung load"),
    "power_kw": phrase("motor power"),
}  # fmt: skip


@dataclass(frozen=True)
class _Enquiry:
    """A duty, with all that is the same for every unit."""

    catalog: Catalog
    duty: Duty
    factors: Factors
    consultations: tuple[Check, ...]
    assumptions: tuple[Assumption, ...]

    @classmethod
    def of(cls, catalog: Catalog, duty: Duty) -> "_Enquiry":
        factors = Factors.of(catalog, duty)
        consultations = tuple(conditions.consultations(duty))
        return cls(catalog, duty, factors, consultations, tuple(conditions.assumptions(duty, factors)))


def select(catalog: Catalog, facts: Facts) -> list[Candidate]:
    """Step 3: the table of the next larger motor, and further ones until a unit serves."""
    duty = facts.duty
    enquiry, candidates = _Enquiry.of(catalog, duty), []
    for rows in _tables_to_try(catalog, duty):
        listed = sorted(map(GearedMotor.of, rows), key=lambda unit: _preference(duty, unit))
        # Of rows that share a code, the one nearest the duty's speed stands for it.
        distinct: dict[str, tuple[GearedMotor, dict[str, str]]] = {}
        for unit in listed:
            codes = {**unit.codes, "version": columns.VERSION_CODES[duty.fixing]}
            distinct.setdefault(columns.spell(codes), (unit, codes))
        table = [_work_through(enquiry, codes, unit) for unit, codes in distinct.values()]
        candidates += table
        if any(map(_serves, table)):
            break
    return candidates


def verify(catalog: Catalog, designation: Designation, facts: Facts) -> Candidate:
    duty = facts.duty
    codes = columns.split(designation.designation)
    unit = min(units.rated_as(catalog, codes), key=lambda unit: _preference(duty, unit), default=None)
    return _work_through(_Enquiry.of(catalog, duty), codes, unit)


def rate(catalog: Catalog, designation: Designation, input_speed_rpm: float) -> Rating:
    """M2 · Fm, at the speed of the unit's own motor."""
    codes = columns.split(designation.designation)
    rated = units.rated_as(catalog, codes)
    if len(rated) != 1:
        reason = phrase("the designation fits several rows of the ratings") if rated else _UNRATED.reason
        return Rating(unknown(reason), columns.number_in(codes["ratio"]), None, None)
    unit = rated[0]
    torque = derive(rated_torque_nm, _figure(catalog, unit, "torque_nm"), _figure(catalog, unit, "service_factor"))
    ratio, n2_rpm = units.number(unit.row, "ratio"), units.number(unit.row, "n2_rpm")
    return Rating(torque, ratio, units.motor_speed_rpm(unit.row), n2_rpm, unit.cite(catalog, "mass_kg"))


def rated_torque_nm(output_torque_nm: float, service_factor: float) -> float:
    """M2 · Fm: what the gears carry with a service factor of 1. M2 alone is what the motor gives.

    >>> rated_torque_nm(2000, 1.5)
    3000.0
    """
    return output_torque_nm * service_factor


def _tables_to_try(catalog: Catalog, duty: Duty) -> list[list[Row]]:
    """The rows near the duty's speed, by motor; if there are none, those that come nearest."""
    deviations = [(row, _deviation_pct(duty, row)) for row in catalog.table("ratings").rows]
    reach_pct = max(duty.speed_tolerance_pct, min((deviation for _, deviation in deviations), default=0)) + 1e-9
    tables: dict[float, list[Row]] = {}
    for row, deviation in deviations:
        if deviation <= reach_pct:
            tables.setdefault(float(row.key["power_kw"]), []).append(row)
    powers = sorted(tables)
    stated = [power for power in powers if _is_stated(power, duty)]
    larger = [power for power in powers if _is_larger(power, duty)]
    return [tables[power] for power in stated or larger or powers[-1:]]


def _is_stated(motor_kw: float, duty: Duty) -> bool:
    return math.isclose(motor_kw, duty.motor_power_kw or 0, rel_tol=_SAME_MOTOR)


def _is_larger(motor_kw: float, duty: Duty) -> bool:
    return motor_kw > duty.power_kw and not math.isclose(motor_kw, duty.power_kw)


def _deviation_pct(duty: Duty, row: Row) -> float:
    speed_rpm = units.rough_speed_rpm(row)
    return speed_deviation_pct(duty, speed_rpm) if speed_rpm else math.inf


def _preference(duty: Duty, unit: GearedMotor) -> tuple[bool, str, float]:
    """Four poles first, as the vendor advises; then the smallest size and the nearest speed."""
    return unit.codes["column_18"] != columns.FOUR_POLE, unit.codes["size"], _deviation_pct(duty, unit.row)


def _serves(candidate: Candidate) -> bool:
    is_legible = all(candidate.workings[symbol] is not None for symbol in ("M2", "Fm_unit", "n2"))
    return is_legible and candidate.verdict is not Verdict.FAIL


def _figure(catalog: Catalog, unit: GearedMotor | None, column: str) -> Figure:
    return Lookup(catalog, "ratings", column, _TITLES[column]).of(unit.row) if unit else _UNRATED


def _work_through(enquiry: _Enquiry, codes: Mapping[str, str], unit: GearedMotor | None) -> Candidate:
    catalog, duty = enquiry.catalog, enquiry.duty
    n2, i, m2, fm_unit = (_figure(catalog, unit, name) for name in ("n2_rpm", "ratio", "torque_nm", "service_factor"))

    # Step 1: the service factor that the duty demands.
    mass_acceleration = _mass_acceleration(duty, i)
    demand = enquiry.factors.demand(mass_acceleration)

    # Steps 2 and 4: the absorbed torque, M = P · 9550 / n, against what the geared motor gives.
    absorbed = Figure(duty.torque_nm)
    calculation = f"{quantity(duty.power_kw)} · 9550 / {quantity(duty.speed_rpm)} = {absorbed} ≤ {m2}"
    torque = at_most("torque", absorbed, m2, "Nm", "P · 9550 / n = M ≤ M2", calculation)

    # Step 5: Fm · Fs ≤ the unit's service factor.
    formula, factors = ("SF", f"{demand.factor}") if duty.service_factor else ("Fm · Fs", f"{demand.fm} · {demand.fs}")
    service_factor = at_most(
        "service_factor", demand.factor, fm_unit, "", f"{formula} ≤ Fm2", f"{factors} ≤ {fm_unit}", demand.at_least
    )

    checks = (
        torque,
        service_factor,
        *_overhung_load(catalog, duty, unit),  # step 6
        *_overloads(duty, m2, fm_unit, i),
        *_inertia(mass_acceleration),
        *(speed_checks(duty, n2.value) if n2.value else [_unverified("output_speed", n2)]),
        *_motor(catalog, duty, unit),
        *_fixing(duty, codes),
        *enquiry.consultations,
    )
    figures = {"M": absorbed, "Fm": demand.fm, "Fs": demand.fs, "M2": m2, "Fm_unit": fm_unit, "n2": n2}
    workings = {symbol: figure.value for symbol, figure in figures.items()}
    workings["motor"] = unit.power_kw if unit else None
    workings["mass_acceleration"] = mass_acceleration.value if mass_acceleration else None
    return Candidate(
        catalog=catalog.id,
        edition=catalog.edition,
        family=codes["family"],
        size=codes["size"],
        variant=(str(unit.row.key.get("variant", "")) if unit else codes["ratio"].rstrip(".")) or None,
        ratio=i.value,
        output_speed_rpm=(units.rough_speed_rpm(unit.row) if unit else None) or duty.speed_rpm,
        designation=columns.spell(codes),
        cooling="natural",
        checks=checks,
        assumptions=(*enquiry.assumptions, *_assumptions(duty, unit)),
        workings=workings,
        mass=unit.cite(catalog, "mass_kg") if unit else None,
    )


def _unverified(check_id: str, figure: Figure) -> Check:
    return Check(check_id, Verdict.UNVERIFIED, reason=figure.reason, sources=figure.sources)


def _mass_acceleration(duty: Duty, ratio: Figure) -> Figure | None:
    load_kgm2, motor_kgm2 = duty.load_inertia_kgm2, duty.motor_inertia_kgm2
    if not load_kgm2:
        return None
    if not motor_kgm2:
        return unknown(phrase("the catalog gives no inertia of the motor: state motor_inertia_kgm2"))
    return derive(lambda i: mass_acceleration_factor(load_kgm2, motor_kgm2, i), ratio)


def _inertia(mass_acceleration: Figure | None) -> Iterator[Check]:
    """Beyond the limit the vendor wants to be asked. Leaving out the gear unit's own inertia is on the safe side."""
    if mass_acceleration is None:
        return
    limit = Figure(MASS_ACCELERATION_LIMITS["heavy"])
    check = at_most(
        "inertia", mass_acceleration, limit, "", f"J2 / (i² · Jmot) ≤ {limit}", f"{mass_acceleration} ≤ {limit}"
    )
    if check.verdict is Verdict.FAIL:
        reason = phrase("the vendor must be consulted above {limit}", limit=quantity(limit.value))
        check = replace(check, verdict=Verdict.UNVERIFIED, reason=reason)
    yield check


def _overhung_load(catalog: Catalog, duty: Duty, unit: GearedMotor | None) -> Iterator[Check]:
    """The catalog refers to a procedure for a drive's pull and the load's position, but does not print it."""
    if not duty.has_radial_load:
        return
    allowed = _figure(catalog, unit, "radial_load_n")
    if duty.radial_load_n is None:
        pull = unknown(phrase("the catalog has no formula for the pull of a drive: state radial_load_n"))
        diameter_mm = duty.output_drive_diameter_mm
        # No drive pulls with less than its tangential force.
        tangential_n = 2000 * duty.torque_nm / diameter_mm if diameter_mm else None
        calculation = f"2000 · {quantity(duty.torque_nm)} / {quantity(diameter_mm)} ≤ ? ≤ {allowed}"
        yield at_most("radial_load", pull, allowed, "N", "2000 · M / d ≤ Fr ≤ Fr2", calculation, tangential_n)
        return
    load = Figure(duty.radial_load_n)
    check = at_most("radial_load", load, allowed, "N", "Fr ≤ Fr2", f"{load} ≤ {allowed}")
    if check.verdict is Verdict.PASS and (duty.radial_load_position_mm is not None or duty.shaft != "solid"):
        reason = phrase("the catalog does not say for which shaft and which point on it the overhung load holds")
        check = replace(check, verdict=Verdict.UNVERIFIED, reason=reason)
    yield check


def _overloads(duty: Duty, m2: Figure, fm_unit: Figure, i: Figure) -> Iterator[Check]:
    """The rating must be at least half the highest overload, at starting, at braking or for a moment."""
    peaks: dict[str, tuple[Figure, str]] = {}
    if duty.peak_torque_nm:
        peaks["Mmax"] = Figure(duty.peak_torque_nm), quantity(duty.peak_torque_nm)
    if start := duty.start_factor:
        peaks["kA · M2"] = derive(lambda m2: start * m2, m2), f"{quantity(start)} · {m2}"
    if brake_nm := duty.brake_torque_nm:
        peaks["MB · i"] = derive(lambda i: brake_nm * i, i), f"{quantity(brake_nm)} · {i}"
    stop_nm = duty.emergency_torque_nm
    stops = {"Mstop": (Figure(stop_nm), str(quantity(stop_nm)))} if stop_nm else {}
    for check_id, loads in (("peak", peaks), ("emergency_torque", stops)):
        if not loads:
            continue
        figures, terms = zip(*loads.values(), strict=True)
        highest = derive(lambda *torques: max(torques), *figures)
        allowed = derive(lambda m2, fm: _OVERLOAD * rated_torque_nm(m2, fm), m2, fm_unit)
        left = "{}" if len(loads) == 1 else "max({})"
        formula = f"{left.format('; '.join(loads))} ≤ {_OVERLOAD} · M2 · Fm2"
        calculation = f"{left.format('; '.join(terms))} ≤ {_OVERLOAD} · {m2} · {fm_unit}"
        yield at_most(
            check_id, highest, allowed, "Nm", formula, calculation, max(figure.value or 0 for figure in figures)
        )


def _motor(catalog: Catalog, duty: Duty, unit: GearedMotor | None) -> Iterator[Check]:
    """Step 3. Only a motor that is too small, or is not the stated one, makes a check."""
    if unit is None:
        return
    motor_kw = min(unit.power_kw, duty.motor_power_kw or math.inf)
    motor, absorbed = quantity(motor_kw, "kW"), quantity(duty.power_kw, "kW")
    if not _is_larger(motor_kw, duty):
        reason = phrase("the motor ({motor}) must be larger than the absorbed {power}", motor=motor, power=absorbed)
        calculation = f"{quantity(duty.power_kw)} < {quantity(motor_kw)}"
        sources = _figure(catalog, unit, "power_kw").sources
        yield Check(
            "motor_power", Verdict.FAIL, duty.power_kw, motor_kw, "kW", reason, "P < Pmot", calculation, sources
        )
    elif duty.motor_power_kw and not _is_stated(unit.power_kw, duty):
        fitted, stated = quantity(unit.power_kw, "kW"), quantity(duty.motor_power_kw, "kW")
        yield consult("motor", phrase("this unit has a motor of {own}, not of {stated}", own=fitted, stated=stated))


def _fixing(duty: Duty, codes: Mapping[str, str]) -> Iterator[Check]:
    if duty.is_stated("fixing") and columns.FIXINGS.get(codes["version"], duty.fixing) != duty.fixing:
        yield refused("fixing", phrase("the duty asks for version {code}", code=columns.VERSION_CODES[duty.fixing]))


def _assumptions(duty: Duty, unit: GearedMotor | None) -> Iterator[Assumption]:
    if unit and not duty.motor_power_kw and _is_larger(unit.power_kw, duty):
        motor, absorbed = quantity(unit.power_kw, "kW"), quantity(duty.power_kw, "kW")
        text = phrase("Motor of {motor} for the absorbed {power}", motor=motor, power=absorbed)
        yield Assumption(text, "motor_power_kw")
    if unit and not unit.has_printed_code:
        yield Assumption(phrase("The ratings give no ratio code: columns 6 to 8 of the designation are provisional"))
