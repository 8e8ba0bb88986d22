"""The factors of chapter 4.4 that depend on the duty alone."""

from dataclasses import dataclass

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.duty import Duty
from gearcat.schemas.phrases import phrase
from gearcat.selection.applications import find_application, not_listed
from gearcat.selection.cycles import reverses
from gearcat.selection.lookup import Figure, Lookup, unknown
from gearcat.selection.rexnord_c4.applications import SYNONYMS

_THERMAL_BASE_ALTITUDE_M = 1000


@dataclass(frozen=True)
class Factors:
    sf: Figure
    r: Figure
    f4: Figure
    f5: Figure
    f7: Figure
    f8: Figure

    @classmethod
    def of(cls, catalog: Catalog, duty: Duty) -> "Factors":
        reversing = Lookup(catalog, "load_factors", "r_reversing", phrase("factor r for a reversing load"))
        # F5 applies from 1000 m; below that, the figure printed for 0 m stands.
        altitude_m = duty.altitude_m if duty.altitude_m >= _THERMAL_BASE_ALTITUDE_M else 0.0
        start = Lookup(catalog, "start_factor", "factor_max", phrase("start factor F8"))
        return cls(
            sf=_service_factor(catalog, duty),
            r=reversing.at() if reverses(duty) else Figure(1.0),
            f4=Lookup(catalog, "ambient_factor", "factor", phrase("ambient factor F4")).between(
                "ambient_c", duty.ambient_c, min
            ),
            f5=Lookup(catalog, "altitude_factor", "factor", phrase("altitude factor F5")).between(
                "altitude_m", altitude_m, min
            ),
            f7=Lookup(catalog, "peak_factor", "factor", phrase("peak factor F7")).in_band(
                "peaks_per_hour", duty.peaks_per_hour
            ),
            f8=Figure(duty.start_factor) if duty.start_factor else start.at(start_method=duty.start_method),
        )


def _service_factor(catalog: Catalog, duty: Duty) -> Figure:
    if duty.service_factor:
        return Figure(duty.service_factor)
    if duty.prime_mover != "electric":
        return unknown(phrase("the service factors hold for electric motors only"))
    if not duty.application:
        return unknown(phrase("the service factor goes by application: state application or service_factor"))
    factors = Lookup(catalog, "service_factor", "factor", phrase("service factor SF"))
    machines = [str(machine) for machine in catalog.table("service_factor").distinct("machine")]
    if machine := find_application(duty.application, machines, SYNONYMS):
        return factors.in_band("hours_per_day", duty.hours_per_day, machine=machine)
    return unknown(not_listed(duty.application, [*machines, *SYNONYMS], "service_factor"))
