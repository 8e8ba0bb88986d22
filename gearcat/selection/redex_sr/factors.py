"""The corrected torque T = T1 · Ka · Ki · Ks · Kd ("Selection"). It depends on the duty alone."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.phrases import phrase
from gearcat.selection.facts import Facts
from gearcat.selection.lookup import Figure, Lookup, product, unknown

_NO_LOAD = unknown(phrase("the vendor lists no applications: state load as uniform, moderate or heavy"))


@dataclass(frozen=True)
class Demand:
    torque_nm: Figure
    formula: str
    calculation: str
    terms: Mapping[str, Figure]

    @classmethod
    def of(cls, terms: Mapping[str, Figure]) -> "Demand":
        return cls(product(*terms.values()), " · ".join(terms), " · ".join(map(str, terms.values())), terms)


def torque_terms(catalog: Catalog, facts: Facts) -> dict[str, Figure]:
    """An unknown factor is at best that of a milder duty, or else 1."""
    duty, t1 = facts.duty, Figure(facts.torque_nm).using("cycle")
    if facts.service_factor:
        return {"T1": t1, "SF": facts.figure("service_factor")}
    ka = ks = _NO_LOAD
    if duty.load:
        is_raised = duty.load == "uniform" and duty.peaks_per_hour > 1  # recurring peaks are shocks
        load = "moderate" if is_raised else duty.load
        ka = Lookup(catalog, "load_factor", "factor", phrase("service factor Ka")).at(load=load)
        ka = ka.using("peaks_per_hour") if is_raised else ka
        times = Lookup(catalog, "time_factor", "factor", phrase("working time factor Ks"))
        ks = times.up_to("hours_per_day", duty.hours_per_day, load=load)
    ki = Lookup(catalog, "life_factor", "factor", phrase("service life factor Ki")).up_to("life_h", duty.life_h)
    factors = {
        "Ka": ka.using("load", "prime_mover"),
        "Ki": ki.using("life_h"),
        "Ks": ks,
        "Kd": _dynamic_factor(catalog, facts).using("starts_per_hour", "hours_per_day"),
    }
    return {"T1": t1} | {symbol: factor.or_at_best(1.0) for symbol, factor in factors.items()}


def _dynamic_factor(catalog: Catalog, facts: Facts) -> Figure:
    factors, hours = Lookup(catalog, "dynamic_factor", "factor", phrase("dynamic factor Kd")), facts.duty.hours_per_day
    hours = min((heading for heading in factors.points("hours_per_day") if heading >= hours), default=hours)
    kd, mildest = (
        factors.in_band("starts_per_hour", starts, hours_per_day=hours) for starts in (facts.starts_per_hour, 0.0)
    )
    return kd if kd.value else replace(kd, sources=kd.sources + mildest.sources, at_best=mildest.value)
