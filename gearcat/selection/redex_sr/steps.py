"""The selection: which combinations give the speed, and for each the fewest planets that bear the torque."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.cells import Value, plain
from gearcat.schemas.duty import Duty
from gearcat.schemas.papers import Designation
from gearcat.schemas.results import Candidate, Check, Citation, Verdict
from gearcat.selection.checks import speed_checks
from gearcat.selection.facts import Facts
from gearcat.selection.lookup import Figure
from gearcat.selection.procedure import Rating
from gearcat.selection.redex_sr import code, conditions, limits
from gearcat.selection.redex_sr.factors import Demand
from gearcat.selection.redex_sr.gearing import (
    Inputs,
    internal_ratio,
    planet_counts,
    printed_ratio,
    ratio_figure,
    rho_of,
)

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


@dataclass(frozen=True, slots=True)
class _Strength:
    """A size with its planets, and the checks that do not depend on the combination."""

    checks: tuple[Check, ...]
    rating_nm: float | None
    mass: Citation | None

    @property
    def suffices(self) -> bool:
        return all(check.verdict is Verdict.PASS for check in self.checks)


def select(catalog: Catalog, facts: Facts) -> list[Candidate]:
    duty = facts.duty
    sheet = _Worksheet(catalog, duty, conditions.ordered_options(duty))
    sizes = sorted(map(plain, catalog.table("ratings").distinct("size")), key=lambda size: (len(size), size))
    wanted = duty.speed_rpm
    offered = [
        (place, 100 * abs(abs(sheet.inputs.n3_rpm(rho)) / wanted - 1), row)
        for place, size in enumerate(sizes)
        for row in catalog.table("ratios").where(size=size)
        if (rho := rho_of(row)) is not None
    ]
    # If no ratio is near enough, the nearest one is still worked through, to name the nearest miss.
    reach_pct = max(duty.speed_tolerance_pct, min((deviation for _, deviation, _ in offered), default=0.0))
    near = sorted((offer for offer in offered if offer[1] <= reach_pct + _ROUNDING_PCT), key=lambda offer: offer[:2])
    return [
        candidate
        for place, _, row in near
        for candidate in sheet.up_to_enough_planets(sheet.gears(sizes[place], plain(row.key["combination"])))
    ]


def verify(catalog: Catalog, designation: Designation, facts: Facts) -> Candidate:
    duty = facts.duty
    fields = designation.fields
    sheet = _Worksheet(catalog, duty, fields)
    gears = sheet.gears(str(fields["size"]), str(fields["combination"]), float(fields["ratio"] or 0) or None)
    planets = str(fields["variant"])
    return replace(sheet.candidate(gears, planets, sheet.strength(gears, planets)), designation=designation.designation)


def rate(catalog: Catalog, designation: Designation, input_speed_rpm: float) -> Rating:
    """As a reducer."""
    fields = designation.fields
    size, ratio = str(fields["size"]), float(fields["ratio"] or 0) or None
    key = limits.rating_key(catalog, size, str(fields["variant"]), ratio)
    torque = limits.rated_torque(catalog, key, input_speed_rpm, limits.highest_torque(catalog, size))
    return Rating(torque, ratio, input_speed_rpm, ratio and input_speed_rpm / abs(ratio), limits.mass(catalog, key))


class _Worksheet:
    """One duty, with what its many candidates share."""

    def __init__(self, catalog: Catalog, duty: Duty, options: Mapping[str, Value]) -> None:
        self.catalog, self.duty, self.options = catalog, duty, options
        self.inputs = Inputs.of(duty)
        self.demand = Demand.of(catalog, duty)
        self.general_checks = tuple(conditions.general_checks(duty, options))
        self.assumptions = tuple(conditions.assumptions(duty, self.inputs))
        self.workings = {symbol: term.value for symbol, term in self.demand.terms.items()} | {
            "T": self.demand.torque_nm.value, "P": duty.power_kw, "n1": self.inputs.n1_rpm, "n2": self.inputs.n2_rpm,
        }  # fmt: skip
        self._strengths: dict[tuple[Value, ...], _Strength] = {}
        self._planets: dict[str, list[str]] = {}
        self._highest: dict[str, Figure | None] = {}

    def gears(self, size: str, combination: str, coded_ratio: float | None = None) -> _Gears:
        """`coded_ratio` is the designation's word for a ratio that the store cannot vouch for."""
        catalog, duty, inputs = self.catalog, self.duty, self.inputs
        rows = catalog.table("ratios").where(size=size, combination=combination)
        i = ratio_figure(catalog, size, combination)
        ratio = (printed_ratio(rows[0]) if rows else None) or coded_ratio
        rho = internal_ratio(ratio) if ratio else rho_of(rows[0]) if rows else None
        n3 = duty.speed_rpm if rho is None else inputs.n3_rpm(rho)
        relative_rpm = inputs.relative_rpm(n3)
        checks = (
            limits.thermal_check(catalog, duty, inputs, size, combination),
            *limits.radial_checks(catalog, duty, size, relative_rpm, i),
            *self._speed_checks(i, n3),
            *conditions.direction_checks(duty, inputs, n3, i),
            *conditions.back_driving_checks(duty, inputs, i),
            *conditions.motor_checks(catalog, duty, inputs, size, combination),
            *conditions.option_checks(catalog, duty, size, self.options["backlash"]),
            *self.general_checks,
        )
        workings = self.workings | {"i": ratio, "rho": rho, "n3": None if rho is None else n3, "delta_n": relative_rpm}
        return _Gears(size, combination, ratio, n3, checks, workings)

    def strength(self, gears: _Gears, planets: str) -> _Strength:
        catalog, size, speed_rpm = self.catalog, gears.size, self.inputs.rating_rpm
        key = limits.rating_key(catalog, size, planets, gears.ratio)
        if (known := tuple(key.values())) not in self._strengths:
            if size not in self._highest:
                self._highest[size] = limits.highest_torque(catalog, size)
            highest = self._highest[size]
            rating = limits.rated_torque(catalog, key, speed_rpm, highest)
            checks = (
                limits.torque_check(catalog, self.demand, key, speed_rpm, rating, highest),
                *limits.peak_checks(self.duty, rating, highest),
            )
            self._strengths[known] = _Strength(checks, rating.value, limits.mass(catalog, key))
        return self._strengths[known]

    def up_to_enough_planets(self, gears: _Gears) -> Iterator[Candidate]:
        """More planets add torque and nothing else."""
        if gears.size not in self._planets:
            self._planets[gears.size] = planet_counts(self.catalog, gears.size)
        for planets in self._planets[gears.size]:
            strength = self.strength(gears, planets)
            yield self.candidate(gears, planets, strength)
            if strength.suffices:
                break

    def candidate(self, gears: _Gears, planets: str, strength: _Strength) -> Candidate:
        unit = {"size": gears.size, "variant": planets, "ratio": gears.ratio or "", "combination": gears.combination}
        return Candidate(
            catalog=self.catalog.id,
            edition=self.catalog.edition,
            family=code.FAMILY,
            size=gears.size,
            variant=planets or None,
            ratio=gears.ratio,
            output_speed_rpm=abs(gears.n3_rpm),
            designation=code.spell({**self.options, **unit}),
            cooling="natural",
            checks=strength.checks + gears.checks,
            assumptions=self.assumptions,
            workings={**gears.workings, "TN": strength.rating_nm},
            mass=strength.mass,
        )

    def _speed_checks(self, i: Figure, n3_rpm: float) -> list[Check]:
        """None for a unit that gives the speed by a sure ratio."""
        failed = speed_checks(self.duty, abs(n3_rpm))
        if not failed and i.value is None:
            return [Check("output_speed", Verdict.UNVERIFIED, reason=i.reason, sources=i.sources)]
        return [replace(check, sources=i.sources) for check in failed]
