"""The selection: which combinations give the speed, and for each the fewest planets that bear the torque."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from gearcat.schemas.catalog import Catalog, Row
from gearcat.schemas.cells import Value, plain
from gearcat.schemas.papers import Designation
from gearcat.schemas.results import Assumption, Candidate, Check, Citation, Verdict
from gearcat.selection.checks import at_most, speed_checks
from gearcat.selection.facts import Facts
from gearcat.selection.limits import ambient_checks
from gearcat.selection.lookup import Figure, derive
from gearcat.selection.motor import Motor
from gearcat.selection.procedure import Rating
from gearcat.selection.redex_sr import code, conditions, gearing, limits, shocks
from gearcat.selection.redex_sr.factors import Demand, torque_terms
from gearcat.selection.redex_sr.rules import BOOK

_ROUNDING_PCT = 1e-9


@dataclass(frozen=True, slots=True)
class _Gears:
    """A size with one combination, and the checks that do not depend on the planets."""

    size: str
    combination: str
    ratio: float | None
    n3_rpm: float
    checks: tuple[Check, ...]
    workings: Mapping[str, float | None]
    assumptions: tuple[Assumption, ...]
    motor: Motor | None  # only where the duty says something of it
    leverage: Figure


@dataclass(frozen=True, slots=True)
class _Strength:
    """A size with its planets, and the checks that do not depend on the combination."""

    checks: tuple[Check, ...]
    workings: Mapping[str, float | None]
    mass: Citation | None


def select(catalog: Catalog, facts: Facts) -> list[Candidate]:
    duty = facts.duty
    sheet = _Worksheet(catalog, facts, conditions.ordered_options(duty))
    offered = [
        (place, 100 * abs(abs(sheet.inputs.n3_rpm(rho)) / facts.speed_rpm - 1), row)
        for place, rho, row in _combinations(catalog)
    ]
    # If no ratio is near enough, the nearest one is still worked through, to name the nearest miss.
    reach_pct = max(duty.speed_tolerance_pct, min((deviation for _, deviation, _ in offered), default=0.0))
    near = sorted((offer for offer in offered if offer[1] <= reach_pct + _ROUNDING_PCT), key=lambda offer: offer[:2])
    return [
        candidate
        for *_, row in near
        for candidate in sheet.up_to_enough_planets(sheet.gears(plain(row.key["size"]), plain(row.key["combination"])))
    ]


def _combinations(catalog: Catalog) -> list[tuple[int, float, Row]]:
    """Each with the place of its size, from the smallest, and its ρ."""
    if _combinations not in catalog.remembered:
        sizes = sorted(map(plain, catalog.table("ratings").distinct("size")), key=lambda size: (len(size), size))
        rows = ((place, row) for place, size in enumerate(sizes) for row in catalog.table("ratios").where(size=size))
        found = [(place, rho, row) for place, row in rows if (rho := gearing.rho_of(row)) is not None]
        catalog.remembered[_combinations] = found
    return list(catalog.remembered[_combinations])


def verify(catalog: Catalog, designation: Designation, facts: Facts) -> Candidate:
    fields = designation.fields
    sheet = _Worksheet(catalog, facts, fields)
    gears = sheet.gears(str(fields["size"]), str(fields["combination"]), float(fields["ratio"] or 0) or None)
    candidate = sheet.candidate(gears, str(fields["variant"]))
    checks = (*candidate.checks, *conditions.housing_checks(facts.duty, designation))
    return replace(candidate, designation=designation.designation, checks=checks)


def rate(catalog: Catalog, designation: Designation, input_speed_rpm: float) -> Rating:
    """As a reducer."""
    fields = designation.fields
    size, ratio = str(fields["size"]), float(fields["ratio"] or 0) or None
    key = limits.rating_key(catalog, size, str(fields["variant"]), ratio)
    torque = limits.rated_torque(catalog, key, input_speed_rpm)
    return Rating(torque, ratio, input_speed_rpm, ratio and input_speed_rpm / abs(ratio), limits.mass(catalog, key))


class _Worksheet:
    """One duty, with what its many candidates share."""

    def __init__(self, catalog: Catalog, facts: Facts, options: Mapping[str, Value]) -> None:
        duty = facts.duty
        self.catalog, self.facts, self.options, self.build = catalog, facts, options, BOOK.build(options)
        self.inputs = gearing.Inputs.of(duty)
        # 1. T = T1 · Ka · Ki · Ks · Kd
        self.demand = Demand.of(torque_terms(catalog, facts))
        self.power_kw = limits.running_power_kw(facts)
        self.general_checks = tuple(ambient_checks(catalog, facts, printed=()))
        self.assumptions = tuple(conditions.assumptions(duty, self.inputs))
        starts = duty.start_factor or duty.answers.get("motor_start_torque_nm")
        self.has_motor = bool(starts or duty.motor_power_kw or duty.brake_torque_nm or facts.service_factor_basis)
        self._strengths: dict[tuple[Value, ...], _Strength] = {}
        self._planets: dict[str, list[str]] = {}

    def gears(self, size: str, combination: str, coded_ratio: float | None = None) -> _Gears:
        """`coded_ratio` is the designation's word for a ratio that the store cannot vouch for."""
        catalog, facts, duty, inputs = self.catalog, self.facts, self.facts.duty, self.inputs
        # 2. n3 = ρ · n2 + n1 · (1 − ρ)
        rows = catalog.table("ratios").where(size=size, combination=combination)
        i = gearing.ratio_figure(catalog, size, combination)
        ratio = (gearing.printed_ratio(rows[0]) if rows else None) or coded_ratio
        rho = gearing.internal_ratio(ratio) if ratio else gearing.rho_of(rows[0]) if rows else None
        n3 = facts.speed_rpm if rho is None else inputs.n3_rpm(rho)
        # 3. P · ED / 100 ≤ rc, and 4. Fr ≤ F at Δn, both at the speed that this ratio gives
        power_kw, relative_rpm = self.power_kw * facts.speed_gain(n3), inputs.relative_rpm(n3) * facts.overspeed
        motor = Motor(facts, gearing.efficiency(catalog, inputs, size, combination)) if self.has_motor else None
        checks = (
            limits.thermal_check(catalog, facts, inputs, power_kw, size, combination),
            *limits.radial_checks(catalog, facts, size, relative_rpm, i),
            *self._speed_checks(i, n3),
            *conditions.direction_checks(duty, inputs, n3, i),
            *conditions.back_driving_checks(catalog, duty, inputs, i),
            *(motor.checks() if motor and not inputs.is_differential else ()),  # which has two that share the power
            *filter(None, [conditions.option_check(catalog, facts, inputs, size, self.options["backlash"])]),
            *self.general_checks,
        )
        workings = {
            "P": power_kw, "n1": inputs.n1_rpm, "n2": inputs.n2_rpm, "n3": None if rho is None else n3,
            "i": ratio, "rho": rho, "delta_n": relative_rpm,
        }  # fmt: skip
        assumptions = (*self.assumptions, *shocks.assumptions(motor))
        return _Gears(size, combination, ratio, n3, checks, workings, assumptions, motor, derive(inputs.leverage, i))

    def strength(self, key: dict[str, Value], basis: Figure | None) -> _Strength:
        catalog, facts = self.catalog, self.facts
        if not basis and (known := self._strengths.get(tuple(key.values()))):
            return known
        # 5. T ≤ TN at the top speed of the casing, and so for each stated peak
        demand = Demand.of({**self.demand.terms, "Pmot / P": basis}) if basis else self.demand
        rating = limits.rated_torque(catalog, key, self.inputs.rating_rpm * facts.overspeed)
        rating = rating.using("top_input_speed_rpm") if "input_speed_rpm" in self.inputs.fields else rating
        formula, calculation = f"{demand.formula} ≤ TN", f"{demand.calculation} ≤ {rating}"
        checks = [at_most("torque", demand.torque_nm, rating, "Nm", formula, calculation)]
        for check_id, field in (("peak", "peak_torque_nm"), ("emergency_torque", "emergency_torque_nm")):
            if getattr(facts.duty, field):
                peak, highest = facts.figure(field), limits.highest_torque(catalog, key["size"])
                checks.append(limits.peak_check(check_id, peak, ("Tp", str(peak)), rating, highest))
        figures = {**demand.terms, "T": demand.torque_nm, "TN": rating}
        workings = {symbol: figure.value for symbol, figure in figures.items()}
        self._strengths[tuple(key.values())] = strength = _Strength(tuple(checks), workings, limits.mass(catalog, key))
        return strength

    def up_to_enough_planets(self, gears: _Gears) -> Iterator[Candidate]:
        """More planets add torque and nothing else."""
        if gears.size not in self._planets:
            self._planets[gears.size] = gearing.planet_counts(self.catalog, gears.size)
        for planets in self._planets[gears.size]:
            yield (candidate := self.candidate(gears, planets))
            if all(check.verdict is Verdict.PASS for check in candidate.checks[: -len(gears.checks)]):
                break

    def candidate(self, gears: _Gears, planets: str) -> Candidate:
        catalog, motor = self.catalog, gears.motor
        key = limits.rating_key(catalog, gears.size, planets, gears.ratio)
        strength = self.strength(key, motor.basis if motor else None)
        # 6. A start and a brake against the unit's maximum torque
        shock_checks = shocks.checks(catalog, key, motor, gears.leverage) if motor else ()
        unit = {"size": gears.size, "variant": planets, "ratio": gears.ratio or "", "combination": gears.combination}
        return Candidate(
            catalog=catalog.id,
            edition=catalog.edition,
            family=code.FAMILY,
            size=gears.size,
            variant=planets or None,
            ratio=gears.ratio,
            output_speed_rpm=abs(gears.n3_rpm),
            designation=code.spell({**self.options, **unit}),
            cooling="natural",
            checks=(*strength.checks, *shock_checks, *gears.checks),
            assumptions=gears.assumptions,
            workings={**strength.workings, **gears.workings},
            mass=strength.mass,
            build=self.build,
            open_positions=code.open_positions(unit),
        )

    def _speed_checks(self, i: Figure, n3_rpm: float) -> list[Check]:
        """None for a unit that gives the speed by a sure ratio."""
        failed = speed_checks(self.facts.duty, abs(n3_rpm))
        if not failed and i.value is None:
            return [Check("output_speed", Verdict.UNVERIFIED, reason=i.reason, sources=i.sources)]
        return [replace(check, sources=i.sources) for check in failed]
