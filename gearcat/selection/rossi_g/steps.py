"""The selection procedure, step by step as in chapter 23."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.cells import Value
from gearcat.schemas.duty import Duty
from gearcat.schemas.papers import Designation
from gearcat.schemas.phrases import phrase, quantity
from gearcat.schemas.results import Assumption, Candidate, Check
from gearcat.selection.checks import default_of, speed_checks, speed_deviation_pct
from gearcat.selection.facts import Facts
from gearcat.selection.limits import ambient_checks
from gearcat.selection.lookup import Lookup, product
from gearcat.selection.motor import Motor
from gearcat.selection.procedure import Rating
from gearcat.selection.rossi_g import atex, code, conditions, designs, overloads, shaft_loads, thermal
from gearcat.selection.rossi_g.equipment import Equipment, asked_for
from gearcat.selection.rossi_g.figures import printed
from gearcat.selection.rossi_g.lubrication import FORCED_MARK, Lubrication, input_speed_check, prescribed
from gearcat.selection.rossi_g.service import Service
from gearcat.selection.rossi_g.units import RATIO_SPREAD, Unit, unit_named, units_in


def select(catalog: Catalog, facts: Facts) -> list[Candidate]:
    return sorted(
        map(_Enquiry(catalog, facts, asked_for(facts)).offer, _near(catalog, facts.duty)),
        key=lambda candidate: (
            len(candidate.size),
            candidate.size,
            thermal.simplicity(candidate.cooling),
            speed_deviation_pct(facts.duty, candidate.output_speed_rpm),
        ),
    )


def verify(catalog: Catalog, designation: Designation, facts: Facts) -> Candidate:
    fields = designation.fields
    gives_speed = "input_speed_rpm" in fields and not facts.duty.is_stated("input_speed_rpm")
    if gives_speed:
        facts = Facts(facts.duty.model_copy(update={"input_speed_rpm": fields["input_speed_rpm"]}))
    candidate = _Enquiry(catalog, facts, fields).verify(unit_named(catalog, fields), designation.designation)
    if not gives_speed:
        return candidate
    # The duty's default speed was not used, and is no assumption.
    checks = tuple(replace(check, uses=check.uses - {"input_speed_rpm"}) for check in candidate.checks)
    return replace(candidate, checks=checks)


def rate(catalog: Catalog, designation: Designation, input_speed_rpm: float) -> Rating:
    unit, ratio = unit_named(catalog, designation.fields), float(designation.fields["ratio"])
    return Rating(unit.rated_torque(input_speed_rpm), ratio, input_speed_rpm, input_speed_rpm / ratio, unit.mass)


def _near(catalog: Catalog, duty: Duty) -> list[Unit]:
    """The units within the speed tolerance; or else those that come nearest, to name the nearest miss."""
    ratings = catalog.table("ratings")

    def off(ratio: float) -> float:
        return speed_deviation_pct(duty, duty.input_speed_rpm / ratio)

    nominals = [float(printed) for printed in ratings.distinct("ratio_nominal") if printed]
    # Twice the spread, since the nominal ratio that looks nearest may be off as well.
    reach = (100 + max(duty.speed_tolerance_pct, min(map(off, nominals), default=0))) * (1 + 2 * RATIO_SPREAD) - 100
    units = units_in(
        catalog, (row for nominal in nominals if off(nominal) <= reach for row in ratings.where(ratio_nominal=nominal))
    )
    nearest = min((off(unit.i) for unit in units), default=0)
    return [unit for unit in units if off(unit.i) <= max(duty.speed_tolerance_pct, nearest) + 1e-9]


class _Enquiry:
    """One duty, with all that several units share worked out once."""

    def __init__(self, catalog: Catalog, facts: Facts, fields: Mapping[str, Value]) -> None:
        self.catalog, self.facts, self.fields = catalog, facts, fields
        self.equipment = Equipment.ordered(fields, facts)
        # A longer day lowers the exponent of a cycle's torque. What fails on a short day must not pass on a long one.
        hours = [facts.duty.hours_per_day]
        if facts.duty.cycle and (short_h := printed(catalog, "short_day_h").value) and short_h < hours[0]:
            hours.append(short_h)
        self.services = [Service(catalog, facts, self.equipment.atex, daily) for daily in hours]
        self.site = thermal.Site.of(catalog, facts, self.equipment.atex)
        self.general_checks = (
            *self.services[0].shock_checks(),
            *ambient_checks(catalog, facts, ("ambient_min_c", "ambient_max_c")),
        )
        self.for_the_order = {column: printed(catalog, column).value for column in ("cold_start_c", "water_max_c")}
        self.assumptions = tuple(self._assumptions())
        self._motors: dict[str, Motor] = {}
        self._coolings: dict[tuple[str, bool, float], thermal.Trial] = {}
        self._output_loads: dict[tuple[str, float], list[Check]] = {}

    def offer(self, unit: Unit) -> Candidate:
        """The unit with the simplest equipment that serves, which its designation spells."""
        if self.equipment.mounting == "B8" and unit.family == "C2I":
            unit = replace(unit, design=designs.B8_DESIGNS[0])
        if (key := (unit.family, unit.is_described, self._gain(unit))) not in self._coolings:
            self._coolings[key] = self._heat(unit).simplest()
        cooled, fitted, added = self._coolings[key], self.equipment, dict(self.fields)
        if designs.lacks_shaft_end(unit.design, cooled.cooling):
            unit = replace(unit, design=designs.DOUBLE_ENDED_DESIGNS[0])
        if cooled.cooling != "natural":
            size = cooled.figures["UR"].value if "UR" in cooled.figures else None
            fitted = replace(fitted, cooling=cooled.cooling, cooling_unit=size)
            added |= {"cooling": cooled.cooling} | ({"cooling_unit": size} if size else {})
        oil = Lubrication.of(unit, fitted.mounting, self.facts.top_input_speed_rpm)
        if oil.needed and "motor_pump" not in fitted.options:
            fitted = fitted.with_options(oil.needed)
        if fitted.options:
            fitted = fitted.with_options(self._prescribed(fitted))
            added["options"] = ",".join(option for option in fitted.options if option != "cooling_unit")
        named: dict[str, Value] = {"family": unit.family, "size": unit.size, "design": unit.design, "ratio": unit.i}
        return self._work_through(unit, code.spell(added | named), fitted, cooled, oil)

    def verify(self, unit: Unit, designation: str) -> Candidate:
        fitted = self.equipment.with_options(self._prescribed(self.equipment))
        oil = Lubrication.of(unit, fitted.mounting, self.facts.top_input_speed_rpm)
        return self._work_through(unit, designation, fitted, self._heat(unit).as_spelt(), oil)

    def _work_through(
        self, unit: Unit, designation: str, fitted: Equipment, cooled: thermal.Trial, oil: Lubrication
    ) -> Candidate:
        catalog, facts, motor, gain = self.catalog, self.facts, self._motor(unit), self._gain(unit)
        n2_rpm = facts.duty.input_speed_rpm / unit.i

        # 23.2: the size by M2 · fs ≤ MN2. For a variable input speed, the highest counts (23.1).
        mn2 = unit.rated_torque(facts.top_input_speed_rpm)
        factors = [service.factors(motor, gain) for service in self.services]
        torques = (day.check(fs, mn2, unit.ratio, motor) for day, fs in zip(self.services, factors, strict=True))
        torque = max(torques, key=lambda check: check.verdict.rank)

        # 23.3: overloads, input speed, cooling, shaft loads, backstop.
        peaks = overloads.Overloads(facts, unit, fitted, mn2, motor)
        peak, *further_peaks = peaks.checks()
        if (key := (unit.size, gain)) not in self._output_loads:
            self._output_loads[key] = shaft_loads.output_checks(catalog, facts, unit.size, fitted.shaft, gain)
        checks = (
            torque,
            peak,
            input_speed_check(facts, unit),
            cooled.check,
            *self._output_loads[key],
            *shaft_loads.input_checks(facts, unit, motor.input_kw),
            *further_peaks,
            *conditions.backstop_checks(facts, unit, fitted),
            *conditions.atex_checks(facts, unit, fitted),
            *oil.checks(unit, fitted),
            *conditions.installation_checks(facts, unit, fitted),
            *conditions.accessory_checks(facts, fitted, self._prescribed(fitted)),
            *self.general_checks,
            *motor.checks(),
            *speed_checks(facts.duty, n2_rpm),
        )
        figures = factors[0] | cooled.figures | {
            "fs": product(*factors[0].values()), "M2eq": self.services[0].torque_nm, "MN2": mn2,
            "eta": motor.efficiency, "P1": motor.input_kw, "motor": motor.power_kw,
        }  # fmt: skip
        workings = {symbol: figure.value for symbol, figure in figures.items()} | self.for_the_order | {
            "M2": facts.torque_nm, "n2eq": facts.mean_speed_rpm, "M2_max": peak.required,
            "start_factor_max": peaks.highest_start_factor(peak),
            "forced_lubrication": float(bool(oil.forced)), "bearing_pump": float(bool(oil.pump)),
        }  # fmt: skip
        build = fitted.build(unit.family)
        return Candidate(
            catalog=catalog.id,
            edition=catalog.edition,
            family=unit.family,
            size=unit.size,
            variant=None,
            ratio=unit.i,
            output_speed_rpm=n2_rpm,
            designation=designation,
            cooling=designs.COOLINGS[cooled.cooling].kind,
            checks=checks,
            assumptions=(*self.assumptions, *motor.assumptions(), *motor.start_assumptions()),
            workings=workings,
            mass=unit.mass,
            build=build if build.fixing else replace(build, fixing=facts.wanted("fixing")),
            open_positions=tuple(fitted.open_positions.values()),
        )

    def _motor(self, unit: Unit) -> Motor:
        if unit.family not in self._motors:
            eta = Lookup(self.catalog, "efficiency", "efficiency", phrase("efficiency")).at(family=unit.family)
            self._motors[unit.family] = Motor(self.facts, eta)
        return self._motors[unit.family]

    def _gain(self, unit: Unit) -> float:
        return self.facts.speed_gain(self.facts.duty.input_speed_rpm / unit.i)

    def _heat(self, unit: Unit) -> thermal.Heat:
        return thermal.Heat(self.facts, self.site, unit, self.equipment, self._motor(unit).efficiency, self._gain(unit))

    def _prescribed(self, fitted: Equipment) -> set[str]:
        return prescribed(fitted, self.facts.coldest_c, self.for_the_order["cold_start_c"])

    def _assumptions(self) -> Iterator[Assumption]:
        catalog, facts, fields, duty = self.catalog, self.facts, self.fields, self.facts.duty
        build = self.equipment.build("")
        for name in ("shaft", "fixing", "motor_connection", "mounting"):
            is_default = getattr(build, name) in (None, "B3", getattr(duty, name))
            if is_default and name not in fields and not getattr(facts.build, name):
                yield default_of(name)
        if "family" not in fields and not duty.cooling:
            yield default_of("cooling")
        yield from self.services[0].assumptions()
        yield from overloads.assumptions(duty, printed(catalog, "overload_s"))
        yield from thermal.assumptions(catalog, facts, self.equipment)
        yield from shaft_loads.assumptions(duty)
        if facts.build.atex and self.equipment.atex == "2GD" and not atex.read_marking(facts.build.atex).is_named:
            yield Assumption(phrase("ATEX category 2 GD, the stricter of the vendor's two"), "atex")
        if fields.get("input_speed_rpm", duty.input_speed_rpm) != duty.input_speed_rpm:
            speed = quantity(duty.input_speed_rpm, "rpm")
            yield Assumption(phrase("The duty's input speed of {speed} counts, not the designation's", speed=speed))
        ratings = catalog.table("ratings").rows
        if ratings and not any(cell.mark == FORCED_MARK for row in ratings for cell in row.cells.values()):
            yield Assumption(phrase("These ratings carry no marks for forced lubrication: the vendor must confirm it"))
