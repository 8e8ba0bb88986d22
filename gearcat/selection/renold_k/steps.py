"""The selection procedure for motorised units, step by step as in the catalog."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from gearcat.schemas.builds import Build
from gearcat.schemas.catalog import Catalog, Row
from gearcat.schemas.duty import Duty
from gearcat.schemas.papers import Designation
from gearcat.schemas.phrases import joined, phrase, quantity
from gearcat.schemas.results import Assumption, Candidate, Check, Verdict
from gearcat.selection.checks import at_most, consult, or_consult, speed_checks, speed_deviation_pct, unless
from gearcat.selection.facts import Facts
from gearcat.selection.limits import limit
from gearcat.selection.lookup import ONE, Figure, Lookup, derive, product, unknown
from gearcat.selection.motor import Motor
from gearcat.selection.procedure import Rating
from gearcat.selection.renold_k import columns, conditions, units
from gearcat.selection.renold_k.columns import BOOK
from gearcat.selection.renold_k.factors import Factors
from gearcat.selection.renold_k.units import GearedMotor

_SAME_MOTOR = 0.02  # 20 hp is the motor of 15 kW
_UNRATED = unknown(phrase("the store has no ratings for this unit"))
_OVERLOAD = phrase("permitted overload")
_TITLES = {
    "n2_rpm": phrase("output speed"), "ratio": phrase("exact ratio"), "torque_nm": phrase("output torque M2"),
    "service_factor": phrase("service factor"), "radial_load_n": phrase("permitted overhung load"),
    "power_kw": phrase("motor power"),
}  # fmt: skip


@dataclass(frozen=True)
class _Enquiry:
    """A duty, with all that is the same for every unit."""

    catalog: Catalog
    facts: Facts
    factors: Factors
    consultations: tuple[Check, ...]
    assumptions: tuple[Assumption, ...]

    @classmethod
    def of(cls, catalog: Catalog, facts: Facts) -> "_Enquiry":
        factors = Factors(catalog, facts)
        return cls(catalog, facts, factors, (*conditions.consultations(factors),), (*conditions.assumptions(factors),))


def select(catalog: Catalog, facts: Facts) -> list[Candidate]:
    """Step 3: the table of the next larger motor, and further ones until a unit serves."""
    duty = facts.duty
    enquiry, candidates = _Enquiry.of(catalog, facts), []
    for rows in _tables_to_try(catalog, facts):
        listed = sorted(map(GearedMotor.of, rows), key=lambda unit: _preference(duty, unit))
        # Of rows that share a code, the one nearest the duty's speed stands for it.
        distinct: dict[str, tuple[GearedMotor, dict[str, str]]] = {}
        for unit in listed:
            codes = {**unit.codes, "version": BOOK.code_for("version", facts.wanted("fixing")) or columns.OPEN}
            distinct.setdefault(BOOK.spell(codes), (unit, codes))
        table = [_work_through(enquiry, codes, unit) for unit, codes in distinct.values()]
        candidates += table
        if any(map(_serves, table)):
            break
    return candidates


def verify(catalog: Catalog, designation: Designation, facts: Facts) -> Candidate:
    duty = facts.duty
    codes = columns.split(designation.designation)
    unit = min(units.rated_as(catalog, codes), key=lambda unit: _preference(duty, unit), default=None)
    return _work_through(_Enquiry.of(catalog, facts), codes, unit)


def rate(catalog: Catalog, designation: Designation, input_speed_rpm: float) -> Rating:
    """M2 · Fm2, which the gears carry with a service factor of 1. M2 alone is what the motor gives."""
    codes = columns.split(designation.designation)
    rated = units.rated_as(catalog, codes)
    if len(rated) != 1:
        reason = phrase("the designation fits several rows of the ratings") if rated else _UNRATED.reason
        return Rating(unknown(reason), columns.number_in(codes["ratio"]), None, None)
    unit = rated[0]
    torque = product(_figure(catalog, unit, "torque_nm"), _figure(catalog, unit, "service_factor"))
    ratio, n2_rpm = units.number(unit.row, "ratio"), units.number(unit.row, "n2_rpm")
    return Rating(torque, ratio, units.motor_speed_rpm(unit.row), n2_rpm, unit.cite(catalog, "mass_kg"))


def _tables_to_try(catalog: Catalog, facts: Facts) -> list[list[Row]]:
    """The rows near the duty's speed, by motor; if there are none, those that come nearest."""
    duty = facts.duty
    deviations = [(row, _deviation_pct(duty, row)) for row in catalog.table("ratings").rows]
    reach_pct = max(duty.speed_tolerance_pct, min((deviation for _, deviation in deviations), default=0)) + 1e-9
    tables: dict[float, list[Row]] = {}
    for row, deviation in deviations:
        if deviation <= reach_pct:
            tables.setdefault(float(row.key["power_kw"]), []).append(row)
    powers = sorted(tables)
    stated = [power for power in powers if _is_stated(power, duty)]
    larger = [power for power in powers if _is_larger(power, facts)]
    return [tables[power] for power in stated or larger or powers[-1:]]


def _is_stated(motor_kw: float, duty: Duty) -> bool:
    return math.isclose(motor_kw, duty.motor_power_kw or 0, rel_tol=_SAME_MOTOR)


def _is_larger(motor_kw: float, facts: Facts) -> bool:
    return motor_kw > facts.power_kw and not math.isclose(motor_kw, facts.power_kw)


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
    catalog, facts, factors, duty = enquiry.catalog, enquiry.facts, enquiry.factors, enquiry.facts.duty
    n2, i, m2, fm2 = (_figure(catalog, unit, name) for name in ("n2_rpm", "ratio", "torque_nm", "service_factor"))
    build = _as_ordered(facts, codes)

    # Step 1: the service factor that the duty demands.
    mass_acceleration = factors.mass_acceleration(i)
    fm, fs = (Figure(None),) * 2 if facts.service_factor else (factors.fm(mass_acceleration), factors.fs)

    # Steps 2 and 4: the absorbed torque, M = P · 9550 / n, against what the geared motor gives.
    m = Figure(facts.torque_nm).using("cycle")
    calculation = f"{quantity(duty.power_kw)} · 9550 / {quantity(facts.speed_rpm)} = {m} ≤ {m2}"
    torque = at_most("torque", m, m2, "Nm", "P · 9550 / n = M ≤ M2", calculation)

    # Step 5: Fm · Fs ≤ the unit's service factor.
    service_factor = _service_factor(factors, fm, fs, fm2)

    overloads = (*_overloads(catalog, facts, unit),)
    checks = (
        torque,
        service_factor,
        *_overhung_load(facts, build, _figure(catalog, unit, "radial_load_n")),  # step 6
        *overloads,
        *_inertia(catalog, mass_acceleration),
        *(speed_checks(duty, n2.value) if n2.value else [_unverified("output_speed", n2)]),
        *(_motor(catalog, facts, unit) if unit else ()),  # step 3
        *(_deciding_columns(codes) if unit else ()),
        *enquiry.consultations,
    )
    figures = {"M": m, "Fm": fm, "Fs": fs, "M2": m2, "Fm_unit": fm2, "n2": n2}
    workings = {symbol: figure.value for symbol, figure in figures.items()}
    workings["motor"] = unit.power_kw if unit else None
    workings["mass_acceleration"] = mass_acceleration.value if mass_acceleration else None
    # M · Fm · Fs / (M2 · Fm2): the service factor alone says how far the motor, not the load, would use the gears.
    factor_share = service_factor.utilisation or service_factor.least_share or (fm2.value and 1 / fm2.value)
    return Candidate(
        catalog=catalog.id,
        edition=catalog.edition,
        family=codes["family"],
        size=codes["size"],
        variant=(str(unit.row.key.get("variant", "")) if unit else codes["ratio"].rstrip(".")) or None,
        ratio=i.value,
        output_speed_rpm=(units.rough_speed_rpm(unit.row) if unit else None) or facts.speed_rpm,
        designation=BOOK.spell(codes),
        cooling=build.cooling or "natural",
        checks=checks,
        assumptions=(*enquiry.assumptions, *_assumptions(catalog, facts, unit, overloads)),
        workings=workings,
        mass=unit.cite(catalog, "mass_kg") if unit else None,
        build=build,
        open_positions=columns.open_positions(codes),
        gear_share=(torque.utilisation or 0) * (factor_share or 0) or None,
    )


def _as_ordered(facts: Facts, codes: Mapping[str, str]) -> Build:
    """The order text settles shaft and mounting, unless the code has filled columns that may say otherwise."""
    build = BOOK.build(codes)
    if any(codes[name] != columns.OPEN for name in columns.FILLED_TO_ORDER):
        return build
    shaft = facts.build.shaft or ("hollow" if build.fixing == "torque_arm" else facts.wanted("shaft"))
    return replace(build, shaft=shaft, mounting=BOOK.mounting_code(facts.wanted("mounting")))


def _unverified(check_id: str, figure: Figure) -> Check:
    return Check(check_id, Verdict.UNVERIFIED, reason=figure.reason, sources=figure.sources)


def _service_factor(factors: Factors, fm: Figure, fs: Figure, fm2: Figure) -> Check:
    if factors.facts.service_factor:
        stated = factors.facts.figure("service_factor").using("application")
        return at_most("service_factor", stated, fm2, "", "SF ≤ Fm2", f"{stated} ≤ {fm2}")

    def with_fs(fs: Figure) -> Check:
        demand = product(fm, fs).using("application")
        return at_most("service_factor", demand, fm2, "", "Fm · Fs ≤ Fm2", f"{fm} · {fs} ≤ {fm2}")

    check, few = with_fs(fs), factors.starts_without_fs
    if check.verdict is Verdict.FAIL and few.value is None and fs.value != 1:  # Fs may not apply
        return with_fs(Figure(None, few.sources, few.reason, 1.0, fs.uses))
    return check


def _inertia(catalog: Catalog, mass_acceleration: Figure | None) -> Iterator[Check]:
    """Beyond the limit the vendor wants to be asked. Leaving out the inertia of the gears is on the safe side."""
    if mass_acceleration:
        most = limit(catalog, "inertia_ratio_max", phrase("limit of the mass acceleration factor"))
        formula, calculation = f"J2 / (i² · Jmot) ≤ {most}", f"{mass_acceleration} ≤ {most}"
        reason = phrase("the vendor must be consulted above {limit}", limit=quantity(most.value))
        yield or_consult(at_most("inertia", mass_acceleration, most, "", formula, calculation), reason)


def _overhung_load(facts: Facts, build: Build, allowed: Figure) -> Iterator[Check]:
    """The catalog refers to a procedure for a drive's pull and the load's position, but does not print it."""
    duty = facts.duty
    if not duty.has_radial_load:
        return
    if duty.radial_load_n is None:
        # No drive pulls with less than its tangential force.
        diameter_mm = duty.output_drive_diameter_mm
        reason = phrase("the catalog has no formula for the pull of a drive: state radial_load_n")
        load = unknown(reason, 2000 * facts.torque_nm / diameter_mm if diameter_mm else None)
        formula, left = "2000 · M / d ≤ Fr ≤ Fr2", f"2000 · {quantity(facts.torque_nm)} / {quantity(diameter_mm)} ≤ ?"
    else:
        load, formula, left = Figure(duty.radial_load_n), "Fr ≤ Fr2", quantity(duty.radial_load_n)
    check = at_most("radial_load", load, allowed, "N", formula, f"{left} ≤ {allowed}")
    if duty.radial_load_position_mm is not None or build.shaft != "solid":
        reason = phrase("the catalog does not say for which shaft and which point on it the overhung load holds")
        check = unless(check, reason)
    yield check.using("radial_load_n", "radial_load_position_mm")


def _overloads(catalog: Catalog, facts: Facts, unit: GearedMotor | None) -> Iterator[Check]:
    """The ratings allow an overload at starting, at braking or for a moment. Only a stated one is checked."""
    duty = facts.duty
    n2, i, m2, fm2 = (_figure(catalog, unit, name) for name in ("n2_rpm", "ratio", "torque_nm", "service_factor"))
    peaks: dict[str, tuple[Figure, ...]] = {"Mmax": (facts.figure("peak_torque_nm"),)} if duty.peak_torque_nm else {}
    if start := Motor(facts, ONE, _figure(catalog, unit, "power_kw"), product(n2, i)).stated_start_factor:
        peaks["kA · M2"] = start, m2
    if duty.brake_torque_nm:
        peaks["MB · i"] = facts.figure("brake_torque_nm"), i
    stops = {"Mstop": (facts.figure("emergency_torque_nm"),)} if duty.emergency_torque_nm else {}
    for check_id, loads in (("peak", peaks), ("emergency_torque", stops)):
        if not loads:
            continue
        highest = derive(lambda *torques: max(torques), *(product(*terms).or_at_best(0) for terms in loads.values()))
        times = derive(lambda pct: 1 + pct / 100, limit(catalog, "overload_pct", _OVERLOAD))
        left = "{}" if len(loads) == 1 else "max({})"
        numbers = "; ".join(" · ".join(map(str, terms)) for terms in loads.values())
        formula = f"{left.format('; '.join(loads))} ≤ {times} · M2 · Fm2"
        calculation = f"{left.format(numbers)} ≤ {times} · {m2} · {fm2}"
        yield at_most(check_id, highest, product(times, m2, fm2), "Nm", formula, calculation)


def _motor(catalog: Catalog, facts: Facts, unit: GearedMotor) -> Iterator[Check]:
    """Only a motor that is stated, or too small, makes a check."""
    stated_kw, fitted = facts.duty.motor_power_kw, _figure(catalog, unit, "power_kw")
    motor_kw = min(unit.power_kw, stated_kw or math.inf)
    if stated_kw or not _is_larger(motor_kw, facts):
        absorbed, motor = Figure(facts.power_kw), Figure(motor_kw, fitted.sources).using("motor_power_kw")
        check = at_most("motor_power", absorbed, motor, "kW", "P < Pmot", f"{absorbed} < {motor}")
        amounts = {"motor": quantity(motor_kw, "kW"), "power": quantity(facts.power_kw, "kW")}
        reason = phrase("the motor ({motor}) must be larger than the absorbed {power}", **amounts)
        yield check if _is_larger(motor_kw, facts) else replace(check, verdict=Verdict.FAIL, reason=reason)
    if stated_kw and not _is_stated(unit.power_kw, facts.duty):
        amounts = {"fitted": quantity(unit.power_kw, "kW"), "stated": quantity(stated_kw, "kW")}
        yield consult("motor", phrase("this unit has a motor of {fitted}, not of {stated}", **amounts))


def _deciding_columns(codes: Mapping[str, str]) -> Iterator[Check]:
    """The ratings hold for a code only if it names the ratio and the motor, and adds nothing to the printed one."""
    names = [name for name in ("ratio", "column_18") if columns.OPEN in codes[name]]
    names += [name for name in ("column_19", "column_20") if codes[name] not in ("-", columns.OPEN)]
    if names:
        titles = joined(BOOK.titles(names), ", ")
        yield consult("designation", phrase("the vendor must confirm {names}", names=titles))


def _assumptions(
    catalog: Catalog, facts: Facts, unit: GearedMotor | None, overloads: tuple[Check, ...]
) -> Iterator[Assumption]:
    if not any("start_factor" in check.uses for check in overloads):
        yield Assumption(phrase("The motor starts within the overload that the ratings allow"), "start_factor")
    hours = limit(catalog, "overload_hours_per_day", _OVERLOAD).value
    if overloads and hours and facts.duty.hours_per_day > hours:
        yield Assumption(phrase("Overloads occur during at most {hours} a day", hours=quantity(hours, "h")))
    if unit and not facts.duty.motor_power_kw and _is_larger(unit.power_kw, facts):
        amounts = {"motor": quantity(unit.power_kw, "kW"), "power": quantity(facts.power_kw, "kW")}
        yield Assumption(phrase("Motor of {motor} for the absorbed {power}", **amounts), "motor_power_kw")
    if unit and not unit.has_printed_code:
        yield Assumption(phrase("The ratings give no ratio code: columns 6 to 8 of the designation are provisional"))
