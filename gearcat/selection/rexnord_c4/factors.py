"""The factors of chapter 4.4 that depend on the duty alone."""

from dataclasses import dataclass, replace

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.cells import CONSULT
from gearcat.schemas.phrases import joined, phrase
from gearcat.selection.applications import not_listed
from gearcat.selection.facts import Facts
from gearcat.selection.limits import USUAL_AMBIENT_C, limit
from gearcat.selection.lookup import ONE, Figure, Lookup, resting_on, unknown, worse_of
from gearcat.selection.rexnord_c4.applications import is_like_a_rated_machine, machine_of, names


@dataclass(frozen=True)
class Factors:
    sf: Figure
    r: Figure
    f4: Figure
    f5: Figure
    f6_natural: Figure
    f6_cooled: Figure
    f7: Figure
    f8: Figure  # the vendor's, by start method

    @classmethod
    def of(cls, catalog: Catalog, facts: Facts) -> "Factors":
        duty = facts.duty
        reversing = Lookup(catalog, "load_factors", "r_reversing", phrase("factor r for a reversing load"))
        f4 = _falling(
            Lookup(catalog, "ambient_factor", "factor", phrase("ambient factor F4")), "ambient_c", duty.ambient_c
        )
        peaks = Lookup(catalog, "peak_factor", "factor", phrase("peak factor F7"))
        start = Lookup(catalog, "start_factor", "factor_max", phrase("start factor F8"))
        return cls(
            sf=_service_factor(catalog, facts).or_at_best(1).using("application", "service_factor", "prime_mover"),
            r=(reversing.at().or_at_best(1) if facts.reversing else ONE).using("reversing"),
            # F4 vouches for the heat, and nothing for the cold.
            f4=f4.using("ambient_c", *(["ambient_range"] if facts.coldest_c >= USUAL_AMBIENT_C[0] else [])),
            f5=_altitude_factor(catalog, duty.altitude_m).using("altitude_m"),
            f6_natural=_site_factor(catalog, facts, "factor_natural"),
            f6_cooled=_site_factor(catalog, facts, "factor_cooled"),
            f7=peaks.in_band("peaks_per_hour", facts.peaks_per_hour)
            .or_at_best(1)
            .using("peaks_per_hour", "starts_per_hour"),
            f8=start.at(start_method=duty.start_method).or_at_best(1).using("start_method"),
        )


def _service_factor(catalog: Catalog, facts: Facts) -> Figure:
    """A stated one replaces the number in table 1, but not its "1)", which also stands for all other applications."""
    duty, stated = facts.duty, facts.service_factor
    if not duty.application:
        reason = phrase("the service factor goes by application: state application or service_factor")
        return Figure(stated, reason="" if stated else reason)
    if not (machine := machine_of(catalog, duty.application)):
        if stated and is_like_a_rated_machine(catalog, duty.application):
            return Figure(stated)
        unlisted = not_listed(duty.application, names(catalog), phrase("a listed one"))
        return unknown(joined((unlisted, phrase("the vendor must be consulted on other applications"))), stated)
    factors = Lookup(catalog, "service_factor", "factor", phrase("service factor SF"))
    printed = factors.in_band("hours_per_day", duty.hours_per_day, machine=machine)
    if stated:
        is_consult = any(cited.cell.mark == CONSULT for cited in printed.sources)
        return replace(printed, at_best=stated) if is_consult else Figure(stated)
    if duty.prime_mover != "electric":
        return unknown(phrase("the service factors hold for electric motors only"))
    return printed.using("hours_per_day")


def _falling(factors: Lookup, axis: str, value: float) -> Figure:
    """Beyond its table, a factor that falls is at best the last one."""
    figure, points = factors.between(axis, value, min), factors.points(axis)
    if points and value > points[-1]:
        last = factors.at(**{axis: points[-1]})
        return replace(figure, sources=last.sources, at_best=last.value)
    return figure


def _altitude_factor(catalog: Catalog, altitude_m: float) -> Figure:
    """Below the altitude up to which Pth holds, the figure for sea level stands."""
    factors = Lookup(catalog, "altitude_factor", "factor", phrase("altitude factor F5"))
    rated_m = limit(catalog, "thermal_altitude_m", phrase("altitude"))
    if 0 < altitude_m < (rated_m.value or 0):
        return resting_on(_falling(factors, "altitude_m", 0.0), rated_m)
    return _falling(factors, "altitude_m", max(altitude_m, 0.0))


def _site_factor(catalog: Catalog, facts: Facts, column: str) -> Figure:
    """By the site, by the next lower air speed, or the lower of the two if both are stated."""
    duty, factors = facts.duty, Lookup(catalog, "site_factor", column, phrase("site factor F6"))
    by_site = factors.at(site=duty.site).using("site")
    if duty.air_speed_m_s is None:
        return by_site
    speeds = Lookup(catalog, "site_factor", "air_speed_m_s", phrase("air speed"))
    rows = [(speeds.of(row), factors.of(row)) for row in catalog.table("site_factor").rows]
    printed = sorted(speed.value for speed, _ in rows if speed.value is not None)
    reached = [resting_on(f6, speed) for speed, f6 in rows if speed.value and speed.value <= duty.air_speed_m_s]
    if reached:
        by_air = worse_of(max, reached)
    elif rows and len(printed) == len(rows):
        outside = factors.outside(duty.air_speed_m_s, printed[0], printed[-1], "m/s")
        by_air = replace(outside, at_best=worse_of(min, [f6 for _, f6 in rows]).value)
    else:
        by_air = worse_of(min, [speed for speed, _ in rows] or [speeds.at()])  # unknown, with the reason
    return (worse_of(min, [by_air, by_site]) if duty.is_stated("site") else by_air).using("air_speed_m_s")
