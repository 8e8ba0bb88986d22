"""The procedure that most catalogs print, on the tables to which a profile gives a role."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import get_args

from gearcat.schemas.builds import Build
from gearcat.schemas.cells import plain
from gearcat.schemas.duty import Cooling, Duty
from gearcat.schemas.labels import CHOICES, FIELDS
from gearcat.schemas.papers import Designation
from gearcat.schemas.phrases import joined, phrase, quantity
from gearcat.schemas.results import Assumption, Candidate, Check
from gearcat.schemas.standards import FOUR_POLE_SPEEDS_RPM
from gearcat.selection.applications import normal_name
from gearcat.selection.checks import at_most, consult, or_consult, speed_checks, speed_deviation_pct
from gearcat.selection.facts import Facts
from gearcat.selection.limits import limit
from gearcat.selection.lookup import Figure, derive, product, worse_of
from gearcat.selection.motor import Motor
from gearcat.selection.procedure import Rating
from gearcat.selection.standard import conditions, heat, parts, ratings, shaft_loads
from gearcat.selection.standard.coding import Order, Wishes
from gearcat.selection.standard.factors import efficiency, service_factor
from gearcat.selection.standard.units import Unit, units_of
from gearcat.selection.standard.vendor import Vendor


def select(vendor: Vendor, facts: Facts) -> list[Candidate]:
    duty, units = facts.duty, units_of(vendor.catalog)
    if any(unit.has_motor for unit in units):  # a gear unit that is known only through its motors has no input speed
        units = [unit for unit in units if unit.has_motor or unit.by_speed]
    speeds = ((unit, unit.output_speed_rpm(_input_speed_rpm(duty, unit))) for unit in units)
    off_pct = {unit: speed_deviation_pct(duty, speed) for unit, speed in speeds if speed}
    near = [unit for unit in off_pct if off_pct[unit] <= duty.speed_tolerance_pct + 1e-9]
    size_nm: dict[str, float] = {}
    for unit in units:
        size_nm[unit.text("size")] = max(unit.highest_nm, size_nm.get(unit.text("size"), 0))
    factor = service_factor(vendor, facts)
    offers = {
        unit: _Trial(vendor, unit, _at_rated_speed(facts, unit), factor).work_through(None)
        for unit in near or sorted(off_pct, key=off_pct.__getitem__)[:1]
    }

    def preference(unit: Unit) -> tuple[float, ...]:
        motor_kw, cooling = unit.has_motor and unit.number("power_kw"), get_args(Cooling).index(offers[unit].cooling)
        size = unit.highest_nm if unit.has_motor or not unit.text("size") else size_nm[unit.text("size")]
        return motor_kw or 0, size or math.inf, vendor.rules.selection.input_unit in unit.labels, cooling, off_pct[unit]

    return [offers[unit] for unit in sorted(offers, key=preference)]


def verify(vendor: Vendor, designation: Designation, facts: Facts) -> Candidate:
    unit, order = ordered_as(vendor, designation)
    return _Trial(vendor, unit, _at_rated_speed(facts, unit), service_factor(vendor, facts)).work_through(order)


def rate(vendor: Vendor, designation: Designation, input_speed_rpm: float) -> Rating:
    unit, order = ordered_as(vendor, designation)
    torque = ratings.torque_nm(vendor, unit, input_speed_rpm)
    if unit.has_motor:
        torque = product(torque, ratings.printed(vendor, unit, "service_factor", input_speed_rpm))
    rated_rpm = unit.number("n1_rpm") if unit.has_motor else input_speed_rpm
    return Rating(
        torque, unit.ratio, rated_rpm, unit.output_speed_rpm(input_speed_rpm), ratings.mass(vendor, unit, order)
    )


def ordered_as(vendor: Vendor, designation: Designation) -> tuple[Unit, Order | None]:
    return vendor.ordered({name: plain(value) for name, value in designation.fields.items()})


def waivers(vendor: Vendor, facts: Facts) -> Mapping[str, str]:
    rules = vendor.rules.selection
    waived = (
        dict.fromkeys(("start_factor", "start_method"), rules.not_rated["start"]) if "start" in rules.not_rated else {}
    )
    if facts.duty.motor_power_kw:
        waived["motor"] = phrase("the motor counts by its power")
    return waived


@dataclass(frozen=True)
class _Trial:
    vendor: Vendor
    unit: Unit
    facts: Facts
    service_factor: Figure

    def work_through(self, written: Order | None) -> Candidate:
        vendor, unit, facts, duty = self.vendor, self.unit, self.facts, self.facts.duty
        speed_rpm = unit.output_speed_rpm(duty.input_speed_rpm)
        gain = facts.speed_gain(speed_rpm or facts.speed_rpm)
        # 1. Input power and motor
        eta = efficiency(vendor, unit, duty.input_speed_rpm)
        fitted_kw = ratings.printed(vendor, unit, "power_kw", duty.input_speed_rpm) if unit.has_motor else None
        motor = Motor(facts, eta, fitted_kw)
        input_kw = derive(lambda kw: kw * gain, motor.input_kw)
        # 2. Heat, with the simplest cooling that passes; then the order code
        spelt = (vendor.build_of(written).cooling or "natural") if written else None
        cooling, checks = heat.checks(vendor, unit, facts, input_kw, spelt)
        order = written or vendor.order_for(unit, self._wishes(motor, cooling))
        motor = replace(motor, fitted_kw=fitted_kw or parts.fitted_motor_kw(vendor, unit, order))
        # 3. Torque and power, peaks, shaft loads, limits
        factor = product(self.service_factor, *filter(None, [motor.basis]))
        checks = [*self._capacity(factor, input_kw), *self._peaks(motor), *checks]
        checks += (
            speed_checks(duty, speed_rpm) if speed_rpm else [consult("output_speed", phrase("the ratio is in doubt"))]
        )
        checks += shaft_loads.checks(vendor, unit, order, facts)
        checks += parts.checks(vendor, unit, order, motor)
        checks += conditions.checks(vendor, unit, facts)
        build = vendor.build_of(order)
        return Candidate(
            catalog=vendor.catalog.id,
            edition=vendor.catalog.edition,
            family=unit.labels.get("family", ""),
            size=unit.labels.get("size", ""),
            variant=unit.labels.get("variant"),
            ratio=unit.ratio,
            output_speed_rpm=speed_rpm or facts.speed_rpm,
            designation=vendor.spell(unit, order),
            cooling=cooling,
            checks=tuple(checks),
            assumptions=(*self._assumptions(motor), *(() if written else self._usual_build(build))),
            workings={
                "M2": facts.torque_nm,
                "SF": factor.value,
                "Mn": self._rated_nm.value,
                "n1": duty.input_speed_rpm,
                "motor": motor.power_kw.value,
            },
            mass=ratings.mass(vendor, unit, order),
            build=replace(build, cooling=cooling),
            open_positions=order.open_positions if order else (),
        )

    def _wishes(self, motor: Motor, cooling: str) -> Wishes:
        duty = self.facts.duty
        build = replace(self.facts.build, cooling=cooling, mounting=self.vendor.book.mounting_code(duty.mounting))
        options = [normal_name(option) for option in duty.options]
        return Wishes(build, options, motor.power_kw.best, duty.motor or "", duty.input_speed_rpm)

    @cached_property
    def _rated_nm(self) -> Figure:
        """The lower of those at the stated and at the top speed."""
        if self.unit.has_motor:
            return ratings.torque_nm(self.vendor, self.unit, self.facts.duty.input_speed_rpm)
        speeds = dict.fromkeys((self.facts.duty.input_speed_rpm, self.facts.top_input_speed_rpm))
        rated = worse_of(min, [ratings.torque_nm(self.vendor, self.unit, speed) for speed in speeds])
        return rated.using("input_speed_rpm", "top_input_speed_rpm")

    def _capacity(self, sf: Figure, p1: Figure) -> Iterator[Check]:
        vendor, unit, n1 = self.vendor, self.unit, self.facts.duty.input_speed_rpm
        m2, mn = Figure(self.facts.torque_nm).using("cycle"), self._rated_nm
        if unit.has_motor:
            fb = ratings.printed(vendor, unit, "service_factor", n1)
            needed = derive(lambda sf, m2, ma: sf * m2 / ma, sf, m2, mn)
            yield at_most("torque", m2, mn, "Nm", "M2 ≤ Ma", f"{m2} ≤ {mn}")
            yield at_most("service_factor", needed, fb, "", "SF · M2 / Ma ≤ fB", f"{sf} · {m2} / {mn} ≤ {fb}")
            return
        yield at_most("torque", product(m2, sf), mn, "Nm", "M2 · SF ≤ Mn", f"{m2} · {sf} ≤ {mn}")
        if vendor.tables.expects("efficiencies", "efficiency") and any("power_kw" in row.cells for row in unit.rows):
            p1n = ratings.printed(vendor, unit, "power_kw", n1)
            yield at_most("power", product(p1, sf), p1n, "kW", "P2 / η · SF ≤ P1N", f"{p1} · {sf} ≤ {p1n}")

    def _peaks(self, motor: Motor) -> Iterator[Check]:
        """Without a printed limit they are held to the rated torque, and what exceeds that is for the vendor."""
        vendor, facts, ratio = self.vendor, self.facts, Figure(self.unit.ratio, reason=phrase("the ratio is in doubt"))
        has_limit, allowed = vendor.tables.expects("limits", "peak_factor"), self._rated_nm
        if self.unit.has_motor:
            allowed = product(allowed, ratings.printed(vendor, self.unit, "service_factor", facts.duty.input_speed_rpm))
        if has_limit:
            allowed = product(allowed, limit(vendor.catalog, "peak_factor", phrase("limit of peak torques")))
        reason = phrase("it exceeds the rated torque: peak_factor in table limits would settle it")

        def held(check_id: str, torque: Figure, symbol: str) -> Check:
            check = at_most(check_id, torque, allowed, "Nm", f"{symbol} ≤ Mmax", f"{torque} ≤ {allowed}")
            return check if has_limit else or_consult(check, reason)

        if facts.duty.peak_torque_nm:
            yield held("peak", facts.figure("peak_torque_nm"), "M2max")
        if facts.duty.emergency_torque_nm:
            yield held("emergency_torque", facts.figure("emergency_torque_nm"), "M2em")
        if facts.duty.brake_torque_nm:
            yield held("brake", product(facts.figure("brake_torque_nm"), ratio), "Mbr · i")
        if self._checks_start:
            start = product(motor.torque_nm, motor.start_factor, ratio)
            yield motor.unless_assumed(held("start", start, "Mm · fstart · i"))

    @property
    def _checks_start(self) -> bool:
        """A geared motor's service factor allows for the start of its own motor."""
        return not self.unit.has_motor and "start" not in self.vendor.rules.selection.not_rated

    def _usual_build(self, build: Build) -> Iterator[Assumption]:
        """What the order code had to settle, and the duty left open."""
        for name in ("fixing", "mounting", "motor_connection"):
            if (word := getattr(build, name)) and not getattr(self.facts.build, name):
                yield Assumption(joined((FIELDS[name].title, CHOICES.get(word, word)), ": "), name)

    def _assumptions(self, motor: Motor) -> Iterator[Assumption]:
        duty, rules = self.facts.duty, self.vendor.rules.selection
        if not self.unit.has_motor and not duty.is_stated("input_speed_rpm"):
            speed = quantity(duty.input_speed_rpm, "rpm")
            yield Assumption(joined((FIELDS["input_speed_rpm"].title, speed), ": "), "input_speed_rpm")
        if factor := self.facts.service_factor:
            yield Assumption(
                phrase("The service factor of {factor} covers load, running time and starts", factor=factor)
            )
        if duty.cycle:
            yield Assumption(
                phrase("The vendor has no rule for load cycles: the highest torque is taken to act all the time")
            )
        if not self.unit.has_motor and motor.efficiency.value and not self.vendor.tables.named("efficiencies"):
            yield Assumption(
                phrase("Efficiency of {efficiency}, from the rated torque and power", efficiency=str(motor.efficiency))
            )
        yield from motor.assumptions()
        yield from motor.start_assumptions() if self._checks_start else ()
        if "thermal" in rules.not_rated:
            yield Assumption(heat.not_rated(self.vendor))


def _input_speed_rpm(duty: Duty, unit: Unit) -> float:
    """The default stands for a four-pole motor, which many catalogs rate at 1450 or 1400 rpm."""
    highest_rpm = max(unit.by_speed, default=0)
    is_near = min(FOUR_POLE_SPEEDS_RPM) <= highest_rpm < duty.input_speed_rpm
    return highest_rpm if is_near and not duty.is_stated("input_speed_rpm") else duty.input_speed_rpm


def _at_rated_speed(facts: Facts, unit: Unit) -> Facts:
    duty, speed_rpm = facts.duty, _input_speed_rpm(facts.duty, unit)
    if speed_rpm == duty.input_speed_rpm:
        return facts
    return Facts(Duty.model_construct(duty.model_fields_set, **{**vars(duty), "input_speed_rpm": speed_rpm}))
