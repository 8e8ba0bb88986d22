"""Drive selection (catalog chapter 7.6): which units are tried, and the checks of each."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property

from gearcat.schemas.catalog import Catalog, Row
from gearcat.schemas.cells import Value
from gearcat.schemas.duty import Duty
from gearcat.schemas.papers import Designation
from gearcat.schemas.phrases import phrase
from gearcat.schemas.results import Assumption, Candidate, Check, Citation
from gearcat.selection.checks import consult, default_of, speed_checks, speed_deviation_pct
from gearcat.selection.facts import Facts
from gearcat.selection.limits import ambient_checks
from gearcat.selection.procedure import Rating
from gearcat.selection.spelling import OPEN
from gearcat.selection.stober_c import assumptions, code, design, units
from gearcat.selection.stober_c.drive import Drive, Rated, efficiency
from gearcat.selection.stober_c.factors import Factors
from gearcat.selection.stober_c.motion import Motion
from gearcat.selection.stober_c.shaft import shaft_checks
from gearcat.selection.stober_c.units import Unit, number

Fields = Mapping[str, Value]
_ORDER_FIGURES = ("standard_plug_deg", "tank_barred_plug_deg", "tank_above_rpm", "tank_below_ratio")
_UNRATED = Assumption(phrase("Without ratings, a ratio and a motor that give the wanted speed are taken to exist"))


def select(catalog: Catalog, facts: Facts) -> list[Candidate]:
    """The rated units near the duty's speed. Without ratings, only a shaft load can tell one size from another."""
    duty, has_ratings = facts.duty, bool(units.range_of(catalog).units)
    if not (has_ratings or duty.has_radial_load or duty.axial_load_n):
        return []
    job = _Job(catalog, facts)
    offers = list({code.spell(fields): fields for fields in (_rated_offers if has_ratings else _sizes)(job)}.values())
    # A size that is not made with the wanted housing is shown, as refused, only if there is no other.
    offers = [fields for fields in offers if units.has_housing(catalog, fields["size"], fields["housing"])] or offers
    added = () if job.wishes.housing or facts.build.fixing else (default_of("fixing"),)
    candidates = (job.work_through(fields, added) for fields in offers)
    return sorted(candidates, key=lambda c: (c.size, speed_deviation_pct(duty, c.output_speed_rpm), c.designation))


def verify(catalog: Catalog, designation: Designation, facts: Facts) -> Candidate:
    return _Job(catalog, facts).work_through(designation.fields)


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

    def __init__(self, catalog: Catalog, facts: Facts) -> None:
        self.catalog, self.facts, self.duty = catalog, facts, facts.duty
        self.motion, self.factors = Motion.of(catalog, facts), Factors.of(catalog, facts)
        self.wishes, self.position = design.Wishes.of(facts.duty), code.BOOK.mounting_code(facts.duty.mounting)
        self.duty_checks = tuple(ambient_checks(catalog, facts, ()))
        self.assumptions = tuple(assumptions.of_duty(catalog, facts))
        # The order text has no catalog to ask.
        self.for_order = {name: design.option_rule(catalog, name).value for name in _ORDER_FIGURES}

    def work_through(self, fields: Fields, added: tuple[Assumption, ...] = ()) -> Candidate:
        catalog, facts, duty, build = self.catalog, self.facts, self.duty, code.BOOK.build(fields)
        size, stages, housing = (str(fields[name]) for name in ("size", "stages", "housing"))
        cooling = build.cooling or ("fan" if duty.motor_cooling == "forced" else "natural")
        unit = units.find_unit(catalog, fields)
        row = _row_for(unit, facts.speed_rpm, duty.input_speed_rpm) if unit else None
        n2_rpm = _output_speed_rpm(unit, row, duty.input_speed_rpm) if unit and row else facts.speed_rpm
        # A cycle sets its own speeds. A constant duty is checked at the speed with which the unit is offered.
        motion = self.motion if duty.cycle else self.motion.faster(facts.speed_gain(n2_rpm))
        drive = Drive(
            catalog, facts, motion, self.factors, Rated.of(catalog, row), efficiency(catalog, stages), cooling
        )
        checks, workings = drive.work_through()
        if row and not _has_own_speed(row):
            checks = tuple(check.using("input_speed_rpm") if check.id == "input_speed" else check for check in checks)
        checks += (
            *(_output_speed_checks(duty, row, n2_rpm) if row else ()),
            *shaft_checks(catalog, duty, motion, size, housing),
            *self.duty_checks,
            *design.design_checks(catalog, duty, self.wishes, fields),
        )
        workings |= self.for_order | {"nN": number(row, "n1_rpm") if row else None}
        if self.position == "EL5":
            fits = design.tank_fits(catalog, fields)
            workings["tank_fits"] = None if fits is None else float(fits)
        return Candidate(
            catalog=catalog.id,
            edition=catalog.edition,
            family="C",
            size=size,
            variant=None if fields["variant"] == OPEN else str(fields["variant"]),
            ratio=unit.ratio if unit else None,
            output_speed_rpm=n2_rpm,
            designation=code.spell(fields),
            cooling=cooling,
            checks=checks,
            assumptions=self.assumptions + added + (() if unit else (_UNRATED,)),
            workings=workings,
            mass=_mass(catalog, row) if row else None,
            build=replace(build, mounting=self.position, cooling=cooling),
            open_positions=code.still_open(fields),
            is_rated=unit is not None,
        )

    @cached_property
    def motor(self) -> str:
        """The duty's motor, if a designation can hold it."""
        wanted = self.wishes.motor
        return wanted if wanted and code.is_motor(wanted, units.motors_of(self.catalog)) else OPEN

    def offer(self, size: str, generation: str, stages: str, ratio: Value, motor: str) -> dict[str, Value]:
        housing = self.wishes.housing or ("F" if self.facts.wanted("fixing") == "flange" else "N")
        return {
            "family": "C", "size": size, "generation": generation, "stages": stages,
            "housing": housing, "ratio": ratio, "variant": self.motor if motor == OPEN else motor,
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
    return Citation.if_printed(catalog, "ratings", row, "mass_kg")
