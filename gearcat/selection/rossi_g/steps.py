"""The selection procedure, step by step as in chapter 23."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.cells import Value
from gearcat.schemas.duty import Duty
from gearcat.schemas.papers import Designation
from gearcat.schemas.phrases import phrase, quantity
from gearcat.schemas.results import Assumption, Candidate, Check
from gearcat.selection.checks import defaults_used, speed_checks, speed_deviation_pct
from gearcat.selection.cycles import mean_speed_rpm, reverses, steps_of
from gearcat.selection.facts import Facts
from gearcat.selection.lookup import Figure, Lookup, derive
from gearcat.selection.motors import motor_assumptions, motor_checks, motor_kw
from gearcat.selection.procedure import Rating
from gearcat.selection.rossi_g import atex, code, designs, equipment, overloads, service, shaft_loads, thermal
from gearcat.selection.rossi_g.equipment import Equipment, Lubrication
from gearcat.selection.rossi_g.figures import unless
from gearcat.selection.rossi_g.service import SHORT_DAY_H, Service
from gearcat.selection.rossi_g.units import RATIO_SPREAD, Unit, unit_named, units_in


def select(catalog: Catalog, facts: Facts) -> list[Candidate]:
    duty = facts.duty
    enquiry = _Enquiry(catalog, duty, {})
    units = _near(catalog, duty)
    if enquiry.equipment.mounting == "B8":
        units = [replace(unit, design="V") if unit.family == "C2I" else unit for unit in units]
    return sorted(
        map(enquiry.work_through, units),
        key=lambda candidate: (
            len(candidate.size),
            candidate.size,
            thermal.simplicity(candidate.cooling),
            speed_deviation_pct(duty, candidate.output_speed_rpm),
        ),
    )


def verify(catalog: Catalog, designation: Designation, facts: Facts) -> Candidate:
    duty = facts.duty
    fields = designation.fields
    if "input_speed_rpm" in fields and not duty.is_stated("input_speed_rpm"):
        duty = duty.model_copy(update={"input_speed_rpm": fields["input_speed_rpm"]})
    candidate = _Enquiry(catalog, duty, fields).work_through(unit_named(catalog, fields))
    return replace(candidate, designation=designation.designation)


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

    def __init__(self, catalog: Catalog, duty: Duty, fields: Mapping[str, Value]) -> None:
        self.catalog, self.duty, self.fields = catalog, duty, fields
        self.equipment = Equipment.of(duty, fields)
        # For a variable input speed, the highest counts (chapter 23.1).
        fastest = max(duty.speed_rpm, *(abs(step.output_speed_rpm) for step in steps_of(duty)))
        self.n1_rpm = duty.input_speed_rpm * (fastest / duty.speed_rpm)
        # A longer day lowers the exponent of a cycle's torque. What fails on a short day must not pass on a long one.
        hours = [duty.hours_per_day, *([SHORT_DAY_H] if duty.cycle and duty.hours_per_day > SHORT_DAY_H else [])]
        self.services = [Service.of(catalog, duty, self.equipment.atex, daily) for daily in hours]
        self.site = thermal.Site.of(catalog, duty, self.equipment.atex)
        self.assumptions = tuple(self._assumptions())
        self._coolings: dict[tuple[str, str, bool], thermal.Trial] = {}
        self._output_loads: dict[str, list[Check]] = {}

    def work_through(self, unit: Unit) -> Candidate:
        catalog, duty, fitted, n1 = self.catalog, self.duty, self.equipment, self.n1_rpm

        # 23.2: the size by M2 · fs ≤ MN2, and the input power P1 = P2 / η.
        mn2 = unit.rated_torque(n1)
        eta = Lookup(catalog, "efficiency", "efficiency", phrase("efficiency")).at(family=unit.family)
        p1 = derive(lambda eta: duty.power_kw / eta, eta)
        motor = motor_kw(duty, p1)
        torque = max(
            (condition.check(mn2, unit.ratio) for condition in self.services), key=lambda check: check.verdict.rank
        )
        torque = unless(torque, self._excess_power(torque, p1))

        # 23.3: overloads, input speed, cooling, shaft loads, backstop.
        peaks = overloads.Overloads(duty, unit, fitted, mn2, eta, motor)
        peak, *further_peaks = peaks.checks()
        start_factor = peaks.highest_start_factor(peak)
        cooled = self._cooling(unit, eta)
        oil = Lubrication.of(unit, fitted.mounting, n1)
        checks = (
            torque,
            peak,
            equipment.input_speed_check(duty, unit, n1),
            cooled.check,
            *self._output_load_checks(unit.size),
            *shaft_loads.input_checks(duty, unit, eta, n1),
            *further_peaks,
            *equipment.backstop_checks(duty, unit, fitted),
            *equipment.atex_checks(duty, unit, fitted, cooled.cooling, n1, bool(oil.forced or oil.pump)),
            *oil.checks(),
            *equipment.installation_checks(duty, unit, fitted),
            *thermal.cooling_checks(duty, fitted),
            *motor_checks(duty, p1),
            *speed_checks(duty, duty.input_speed_rpm / unit.i),
        )
        asked = self.services[0]
        figures = {**asked.factors, "fs": asked.fs, "MN2": mn2, "eta": eta, "P1": p1, "motor": motor, **cooled.figures}
        workings = {symbol: figure.value for symbol, figure in figures.items()} | {
            "M2": duty.torque_nm, "M2eq": asked.torque_nm, "n2eq": mean_speed_rpm(steps_of(duty)),
            "M2_max": peak.required, "start_factor_max": start_factor,
            "forced_lubrication": float(bool(oil.forced)), "bearing_pump": float(bool(oil.pump)),
        }  # fmt: skip
        assumed = (*motor_assumptions(duty, p1), *overloads.assumptions(duty, start_factor))
        return Candidate(
            catalog=catalog.id,
            edition=catalog.edition,
            family=unit.family,
            size=unit.size,
            variant=None,
            ratio=unit.i,
            output_speed_rpm=duty.input_speed_rpm / unit.i,
            designation=code.bare_code(unit.family, unit.size, "2", unit.design, unit.i),
            cooling=designs.COOLINGS[cooled.cooling].kind,
            checks=_one_of_each(checks),
            assumptions=self.assumptions + assumed,
            workings=workings,
            mass=unit.mass,
        )

    def _cooling(self, unit: Unit, eta: Figure) -> thermal.Trial:
        key = unit.family, unit.design, unit.is_described
        if key not in self._coolings:
            self._coolings[key] = thermal.Heat(self.duty, self.site, unit, self.equipment, eta, self.n1_rpm).simplest()
        return self._coolings[key]

    def _output_load_checks(self, size: str) -> list[Check]:
        if size not in self._output_loads:
            self._output_loads[size] = shaft_loads.output_checks(self.catalog, self.duty, size, self.equipment.shaft)
        return self._output_loads[size]

    def _excess_power(self, torque: Check, p1: Figure) -> str:
        """23.2: where starts raise the service factor, P2 is multiplied by P1 applied / P1 required."""
        fs2, installed_kw = self.services[0].factors.get("fs2"), self.duty.motor_power_kw
        if not (installed_kw and fs2 and fs2.value and fs2.value > 1 and p1.value and torque.utilisation):
            return ""
        if torque.utilisation * installed_kw / p1.value <= 1:
            return ""
        return phrase("with so many starts the motor's whole power counts, and exceeds the rating: ask the vendor")

    def _assumptions(self) -> Iterator[Assumption]:
        duty, fields = self.duty, self.fields
        used = ("input_speed_rpm", "speed_tolerance_pct", "shaft", "fixing", "motor_connection", "mounting")
        yield from defaults_used(duty, (field for field in used if field not in fields))
        yield from service.assumptions(duty)
        yield from thermal.assumptions(duty, self.equipment)
        yield from shaft_loads.assumptions(duty)
        if duty.needs_atex and "atex" not in fields and not atex.read_marking(str(duty.atex)).is_named:
            yield Assumption(phrase("ATEX category 2 GD, the stricter of the vendor's two"), "atex")
        if fields.get("input_speed_rpm", duty.input_speed_rpm) != duty.input_speed_rpm:
            speed = quantity(duty.input_speed_rpm, "rpm")
            yield Assumption(phrase("The duty's input speed of {speed} counts, not the designation's", speed=speed))
        if duty.motor_power_kw:
            yield Assumption(phrase("The machine never draws the power that the motor has to spare"))
        if reverses(duty):
            yield Assumption(phrase("The vendor has no factor for a reversing load: the nature of load covers it"))
        if duty.environment != "normal":
            yield Assumption(phrase("The atmosphere changes no rating: seals and paint are agreed with the vendor"))
        ratings = self.catalog.table("ratings").rows
        if ratings and not any(cell.mark == equipment.FORCED_MARK for row in ratings for cell in row.cells.values()):
            yield Assumption(phrase("These ratings carry no marks for forced lubrication: the vendor must confirm it"))


def _one_of_each(checks: tuple[Check, ...]) -> tuple[Check, ...]:
    """Of two checks with one id, the worse."""
    worst: dict[str, Check] = {}
    for check in checks:
        if check.id not in worst or check.verdict.rank > worst[check.id].verdict.rank:
            worst[check.id] = check
    return tuple(worst.values())
