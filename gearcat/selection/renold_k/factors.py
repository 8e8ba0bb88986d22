"""Step 1: the service factor that the duty demands, from tables 1 to 3."""

from dataclasses import dataclass, field, replace

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.duty import Duty
from gearcat.schemas.phrases import joined, phrase
from gearcat.selection.lookup import Figure, Lookup, derive
from gearcat.selection.renold_k.applications import LOADS, LoadClass, load_class

# The heads of table 1: the highest mass acceleration factor of each load class.
MASS_ACCELERATION_LIMITS = {"uniform": 0.2, "moderate": 3.0, "heavy": 10.0}
_STARTS_A_DAY_WITHOUT_FS = 10
# Table 1 has one block for motors and turbines. An engine of unknown build takes the less favourable block.
_PRIME_MOVERS = {"hydraulic": "electric", "turbine": "electric", "combustion": "single_cylinder"}


def mass_acceleration_factor(load_kgm2: float, motor_kgm2: float, ratio: float) -> float:
    """J2 / (i² · Jmot): the machine's inertia, referred to the motor's speed, over the motor's.

    >>> mass_acceleration_factor(90, 0.1, 30)
    1.0
    """
    return load_kgm2 / (ratio**2 * motor_kgm2)


def start_factor(catalog: Catalog, duty: Duty) -> Figure:
    """Fs, interpolated. The table's ends are open: "up to" the first number of starts, and from the last."""
    if duty.starts_per_hour * duty.hours_per_day <= _STARTS_A_DAY_WITHOUT_FS:
        return Figure(1.0)
    factors = Lookup(catalog, "start_factor", "factor", phrase("start factor Fs"))
    points = sorted(float(point) for point in catalog.table("start_factor").distinct("starts_per_hour"))
    starts = min(max(duty.starts_per_hour, points[0]), points[-1]) if points else duty.starts_per_hour
    if not points or starts in points:
        return factors.at(starts_per_hour=starts)
    below, above = max(p for p in points if p < starts), min(p for p in points if p > starts)
    share = (starts - below) / (above - below)
    ends = factors.at(starts_per_hour=below), factors.at(starts_per_hour=above)
    return derive(lambda low, high: low + share * (high - low), *ends)


@dataclass(frozen=True)
class Demand:
    """The service factor that one unit must have."""

    factor: Figure
    fm: Figure
    fs: Figure
    at_least: float | None = None  # whatever the unknown figures are


@dataclass(frozen=True)
class Factors:
    """What depends on the duty alone. The load class may still rise with a unit's ratio, through the inertia."""

    catalog: Catalog
    duty: Duty
    listed: LoadClass | None  # the application's
    fs: Figure
    _fm: dict[str, Figure] = field(default_factory=dict)

    @classmethod
    def of(cls, catalog: Catalog, duty: Duty) -> "Factors":
        listed = load_class(catalog, duty.application) if duty.application else None
        return cls(catalog, duty, listed, Figure(None) if duty.service_factor else start_factor(catalog, duty))

    def demand(self, mass_acceleration: Figure | None) -> Demand:
        """Fm · Fs, for the heavier of the duty's load class and that of the mass acceleration factor."""
        if self.duty.service_factor:
            return Demand(Figure(self.duty.service_factor), Figure(None), self.fs)
        classes = [LoadClass(self.duty.load)] if self.duty.load else [self.listed] if self.listed else []
        classes += [_class_by_inertia(mass_acceleration)] if mass_acceleration else []
        classes = classes or [LoadClass(None, reason=phrase("the load class is not known: state application or load"))]
        lightest_possible = self._fm_for(max((found.load or LOADS[0] for found in classes), key=LOADS.index))
        sources = tuple(cited for found in classes for cited in found.sources)
        if reason := joined(found.reason for found in classes):
            fm = Figure(None, sources + lightest_possible.sources, reason)
        else:
            fm = replace(lightest_possible, sources=sources + lightest_possible.sources)
        at_least = lightest_possible.value and lightest_possible.value * (self.fs.value or 1)
        return Demand(derive(lambda fm, fs: fm * fs, fm, self.fs), fm, self.fs, at_least)

    def _fm_for(self, load: str) -> Figure:
        if load not in self._fm:
            factors = Lookup(self.catalog, "service_factor", "factor", phrase("service factor Fm"))
            prime_mover = _PRIME_MOVERS.get(self.duty.prime_mover, self.duty.prime_mover)
            self._fm[load] = factors.in_band(
                "hours_per_day", self.duty.hours_per_day, prime_mover=prime_mover, load=load
            )
        return self._fm[load]


def _class_by_inertia(factor: Figure) -> LoadClass:
    if factor.value is None:
        return LoadClass(None, factor.sources, factor.reason)
    for load, limit in MASS_ACCELERATION_LIMITS.items():
        if factor.value <= limit:
            return LoadClass(load, factor.sources)
    reason = phrase("the vendor must be consulted on a mass acceleration factor above {limit}", limit=limit)
    return LoadClass(LOADS[-1], factor.sources, reason)
