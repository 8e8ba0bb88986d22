"""Step 1: the service factor that the duty demands, from tables 1 to 3."""

from dataclasses import dataclass
from functools import cached_property

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.phrases import joined, phrase
from gearcat.schemas.roles import LOADS
from gearcat.selection.facts import Facts
from gearcat.selection.limits import limit
from gearcat.selection.lookup import ONE, Figure, Lookup, derive, resting_on, unknown
from gearcat.selection.renold_k.applications import LoadClass, load_class

# Table 1 has one block for motors and turbines. An engine of unknown build takes the less favourable block.
_PRIME_MOVERS = {"hydraulic": "electric", "turbine": "electric", "combustion": "single_cylinder"}
_FM, _FS = phrase("service factor Fm"), phrase("start factor Fs")
_MASS_ACCELERATION = phrase("limit of the mass acceleration factor")


@dataclass(frozen=True)
class Factors:
    """What depends on the duty alone. The load class may still rise with a unit's ratio, through the inertia."""

    catalog: Catalog
    facts: Facts

    @cached_property
    def listed(self) -> LoadClass | None:
        application = self.facts.duty.application
        return load_class(self.catalog, application) if application else None

    @cached_property
    def starts_without_fs(self) -> Figure:
        """A day."""
        return limit(self.catalog, "starts_per_day", phrase("number of starts a day from which Fs applies"))

    @cached_property
    def fs(self) -> Figure:
        """For frequent "stop/starts overloads", so load peaks count too. It applies unless they are known to be few."""
        per_hour, few = self.facts.peaks_per_hour, self.starts_without_fs
        fs = self._interpolated_fs(per_hour).or_at_best(1.0)
        if (fs.value or 1) > 1 and few.value and per_hour * self.facts.duty.hours_per_day <= few.value:
            fs = resting_on(ONE, few)
        return fs.using("starts_per_hour", "peaks_per_hour")

    def _interpolated_fs(self, per_hour: float) -> Figure:
        """The table's ends are open: "up to" the first number of starts, and from the last."""
        factors = Lookup(self.catalog, "start_factor", "factor", _FS)
        points = factors.points("starts_per_hour")
        starts = min(max(per_hour, points[0]), points[-1]) if points else per_hour
        if not points or starts in points:
            return factors.at(starts_per_hour=starts)
        below, above = max(p for p in points if p < starts), min(p for p in points if p > starts)
        share = (starts - below) / (above - below)
        ends = factors.at(starts_per_hour=below), factors.at(starts_per_hour=above)
        return derive(lambda low, high: low + share * (high - low), *ends)

    def mass_acceleration(self, ratio: Figure) -> Figure | None:
        """J2 / (i² · Jmot): the machine's inertia, referred to the motor's speed, over the motor's."""
        load_kgm2, motor_kgm2 = self.facts.duty.load_inertia_kgm2, self.facts.duty.motor_inertia_kgm2
        if not load_kgm2:
            return None
        factor = unknown(phrase("the catalog gives no inertia of the motor: state motor_inertia_kgm2"))
        if motor_kgm2:
            factor = derive(lambda i: load_kgm2 / (i**2 * motor_kgm2), ratio)
        return factor.using("load_inertia_kgm2", "motor_inertia_kgm2")

    def fm(self, mass_acceleration: Figure | None) -> Figure:
        """For the heavier of the duty's load class and that of the inertia. An unknown class is at best uniform."""
        duty = self.facts.duty
        classes = [LoadClass(duty.load)] if duty.load else [self.listed] if self.listed else []
        classes += [self._class_by_inertia(mass_acceleration)] if mass_acceleration else []
        classes = classes or [LoadClass(None, reason=phrase("the load class is not known: state application or load"))]
        fm = Lookup(self.catalog, "service_factor", "factor", _FM).in_band(
            "hours_per_day",
            duty.hours_per_day,
            prime_mover=_PRIME_MOVERS.get(duty.prime_mover, duty.prime_mover),
            load=max((found.load or LOADS[0] for found in classes), key=LOADS.index),
        )
        sources = (*(cited for found in classes for cited in found.sources), *fm.sources)
        reason = joined(found.reason for found in classes)
        fm = Figure(None, sources, reason, fm.value) if reason else Figure(fm.value, sources, fm.reason)
        return fm.using("load", "hours_per_day", "prime_mover")

    def _class_by_inertia(self, factor: Figure) -> LoadClass:
        """By the heads of table 1."""
        for load in LOADS:
            highest = limit(self.catalog, f"mass_acceleration_{load}", _MASS_ACCELERATION)
            both = resting_on(factor, highest)
            if factor.value is None or highest.value is None:
                return LoadClass(load, both.sources, both.reason)
            if factor.value <= highest.value:
                return LoadClass(load, both.sources)
        reason = phrase("the vendor must be consulted on a mass acceleration factor above {limit}", limit=str(highest))
        return LoadClass(LOADS[-1], both.sources, reason)
