"""Drive selection (catalog chapter 7.6): which units are tried, and the checks of each."""

from collections.abc import Iterator, Mapping
from functools import cached_property

from gearcat.schemas.catalog import Catalog, Row
from gearcat.schemas.cells import Value
from gearcat.schemas.duty import NM_RPM_PER_KW, Duty
from gearcat.schemas.papers import Designation
from gearcat.schemas.phrases import phrase
from gearcat.schemas.results import Assumption, Candidate, Check, Citation
from gearcat.selection.checks import consult, defaults_used, speed_checks, speed_deviation_pct
from gearcat.selection.facts import Facts
from gearcat.selection.lookup import derive
from gearcat.selection.motors import motor_checks
from gearcat.selection.procedure import Rating
from gearcat.selection.stober_c import assumptions, code, design, units
from gearcat.selection.stober_c.drive import Drive, Rated, efficiency
from gearcat.selection.stober_c.factors import Factors, mounting_position
from gearcat.selection.stober_c.motion import Motion
from gearcat.selection.stober_c.shaft import shaft_checks
from gearcat.selection.stober_c.units import OPEN, Unit, number

Fields = Mapping[str, Value]
_Worked = tuple[tuple[Check, ...], dict[str, float | None]]
_UNRATED = Assumption(phrase("Without ratings, a ratio and a motor that give the wanted speed are taken to exist"))


def select(catalog: Catalog, facts: Facts) -> list[Candidate]:
    """The rated units near the duty's speed; without ratings, each size with its stages, ratio and motor open."""
    duty = facts.duty
    job = _Job(catalog, duty)
    offers = _rated_offers(job) if units.range_of(catalog).units else _sizes(job)
    fixing = () if job.wishes.housing else tuple(defaults_used(duty, ["fixing"]))
    added = (*fixing, *assumptions.of_range(catalog))
    candidates = [
        job.work_through(offer, added) for offer in {code.spell(fields): fields for fields in offers}.values()
    ]
    return sorted(candidates, key=lambda c: (c.size, speed_deviation_pct(duty, c.output_speed_rpm), c.designation))


def verify(catalog: Catalog, designation: Designation, facts: Facts) -> Candidate:
    duty = facts.duty
    return _Job(catalog, duty).work_through(designation.fields)


def rate(catalog: Catalog, designation: Designation, input_speed_rpm: float) -> Rating:
    """M2N · S, at that nominal speed of the motor which is nearest to the given one."""
    fields = designation.fields
    sign = -1 if fields["stages"] == "3" else 1
    if (unit := units.find_unit(catalog, fields)) is None:
        ratio = fields.get("ratio_exact", fields["ratio"])
        return Rating(Rated.of(catalog, None).capacity, None if isinstance(ratio, str) else sign * ratio, None, None)
    row = _row_for(unit, input_speed_rpm / unit.ratio, input_speed_rpm)
    n2_rpm = _output_speed_rpm(unit, row, input_speed_rpm)
    n1_rpm = number(row, "n1_rpm") or n2_rpm * unit.ratio
    return Rating(Rated.of(catalog, row).capacity, sign * unit.ratio, n1_rpm, n2_rpm, _mass(catalog, row))


class _Job:
    """One duty, with all that is the same for every unit."""

    def __init__(self, catalog: Catalog, duty: Duty) -> None:
        self.catalog, self.duty = catalog, duty
        self.motion, self.factors, self.wishes = Motion.of(duty), Factors.of(catalog, duty), design.Wishes.of(duty)
        self.duty_checks = tuple(design.duty_checks(duty))
        self.assumptions = tuple(assumptions.of_duty(duty, self.motion, self.wishes))
        self._shafts: dict[tuple[str, str], tuple[Check, ...]] = {}
        self._unrated: dict[str, _Worked] = {}

    def work_through(self, fields: Fields, added: tuple[Assumption, ...] = ()) -> Candidate:
        catalog, duty = self.catalog, self.duty
        size, stages, housing = (str(fields[name]) for name in ("size", "stages", "housing"))
        if unit := units.find_unit(catalog, fields):
            row = _row_for(unit, duty.speed_rpm, duty.input_speed_rpm)
            n2_rpm, mass = _output_speed_rpm(unit, row, duty.input_speed_rpm), _mass(catalog, row)
            checks, workings = self._drive(row, stages)
            checks += tuple(_output_speed_checks(duty, row, n2_rpm))
            added += tuple(assumptions.of_ratings(catalog, duty, _has_own_speed(row)))
        else:
            if stages not in self._unrated:
                self._unrated[stages] = self._drive(None, stages)
            (checks, workings), n2_rpm, mass = self._unrated[stages], duty.speed_rpm, None
            added += (_UNRATED,)
        if (size, housing) not in self._shafts:
            self._shafts[size, housing] = tuple(shaft_checks(catalog, duty, self.motion, size, housing))
        checks += (
            *self._shafts[size, housing],
            *self.duty_checks,
            *design.design_checks(catalog, duty, self.wishes, fields),
        )
        # The order text has no catalog to ask whether it may recommend the tank.
        if mounting_position(duty) == "EL5":
            fits = design.tank_fits(catalog, fields)
            workings = workings | {"tank_fits": None if fits is None else float(fits)}
        return Candidate(
            catalog=catalog.id,
            edition=catalog.edition,
            family="C",
            size=size,
            variant=None if fields["variant"] == OPEN else str(fields["variant"]),
            ratio=unit.ratio if unit else None,
            output_speed_rpm=n2_rpm,
            designation=code.spell(fields),
            cooling=design.cooling_of(duty),
            checks=checks,
            assumptions=self.assumptions + added,
            workings=workings,
            mass=mass,
        )

    def _drive(self, row: Row | None, stages: str) -> _Worked:
        catalog, duty = self.catalog, self.duty
        drive = Drive(catalog, duty, self.motion, self.factors, Rated.of(catalog, row), stages)
        checks, workings = drive.work_through()
        if duty.motor_power_kw:
            # A servo motor is rated by its effective torque: it may exceed its power for a part of the cycle.
            power_kw = self.motion.m2eff_nm * self.motion.n2m_rpm / NM_RPM_PER_KW
            input_kw = derive(lambda eta: power_kw / eta, efficiency(catalog, stages))
            if weak := motor_checks(duty, input_kw):
                checks = (*(check for check in checks if check.id != "motor_power"), *weak)
        return checks, workings

    @cached_property
    def motor(self) -> str:
        """The duty's motor, if a designation can hold it."""
        wanted = self.wishes.motor
        return wanted if wanted and code.is_motor(wanted, units.motors_of(self.catalog)) else OPEN

    def offer(self, size: str, generation: str, stages: str, ratio: Value, motor: str) -> dict[str, Value]:
        wanted = self.wishes.housing or ("F" if self.duty.fixing == "flange" else "N")
        return {
            "family": "C", "size": size, "generation": generation, "stages": stages,
            "housing": units.nearest_housing(self.catalog, size, wanted), "ratio": ratio,
            "variant": self.motor if motor == OPEN else motor,
        }  # fmt: skip


def _sizes(job: _Job) -> Iterator[Fields]:
    printed = {size for name in ("shaft_loads", "housings") for size in job.catalog.table(name).distinct("size")}
    for size in (f"C{digit}" for digit in range(10)):
        if size in printed or not printed:
            yield job.offer(size, units.generation_of(size), OPEN, OPEN, OPEN)


def _rated_offers(job: _Job) -> Iterator[Fields]:
    duty = job.duty
    wanted_rpm, input_rpm = duty.speed_rpm, duty.input_speed_rpm
    rated = [unit for group in units.range_of(job.catalog).units.values() for unit in group]
    if job.wishes.motor:
        rated = [unit for unit in rated if unit.motor in (job.wishes.motor, OPEN)] or rated
    deviations = [
        100 * min(abs(_output_speed_rpm(unit, row, input_rpm) / wanted_rpm - 1) for row in unit.rows) for unit in rated
    ]
    # If no unit is near enough, the nearest is still worked through, to name the nearest miss.
    reach = max(duty.speed_tolerance_pct, min(deviations)) + 1e-9
    for unit, deviation in zip(rated, deviations, strict=True):
        if deviation <= reach:
            fields = job.offer(unit.size, unit.generation, unit.stages, unit.nominal or OPEN, unit.motor)
            yield fields if units.find_unit(job.catalog, fields) else fields | {"ratio_exact": unit.ratio}


def _has_own_speed(row: Row) -> bool:
    return "n1_rpm" in row.cells or "n2_rpm" in row.cells


def _output_speed_rpm(unit: Unit, row: Row, input_speed_rpm: float) -> float:
    """The table's; the given input speed counts only if the table has none."""
    n1_rpm = number(row, "n1_rpm") or float(row.key.get("n1_rpm", input_speed_rpm))
    return number(row, "n2_rpm") or n1_rpm / unit.ratio


def _row_for(unit: Unit, wanted_rpm: float, input_speed_rpm: float) -> Row:
    """The row with the nearest speed; of rows that no designation tells apart, the weakest."""
    return min(
        unit.rows,
        key=lambda row: (
            abs(_output_speed_rpm(unit, row, input_speed_rpm) - wanted_rpm),
            (number(row, "torque_nm") or 0) * (number(row, "service_factor") or 1),
        ),
    )


def _output_speed_checks(duty: Duty, row: Row, n2_rpm: float) -> list[Check]:
    if _has_own_speed(row) and not number(row, "n2_rpm") and not (number(row, "n1_rpm") and number(row, "ratio")):
        return [consult("output_speed", phrase("the speeds in this unit's ratings are in doubt"))]
    return speed_checks(duty, n2_rpm)


def _mass(catalog: Catalog, row: Row) -> Citation | None:
    return Citation.of(catalog, "ratings", row, "mass_kg") if "mass_kg" in row.cells else None
