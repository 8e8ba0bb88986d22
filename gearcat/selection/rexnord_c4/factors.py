"""The factors of chapter 4.4 that depend on the duty alone."""

from dataclasses import dataclass

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.duty import Duty
from gearcat.selection.lookup import Figure, Lookup, unknown
from gearcat.selection.rexnord_c4.applications import machine_for, similar_applications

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
        reversing = Lookup(catalog, "load_factors", "r_reversing", "factor r for a reversing load")
        # F5 applies from 1000 m; below that, the figure printed for 0 m stands.
        altitude_m = duty.altitude_m if duty.altitude_m >= _THERMAL_BASE_ALTITUDE_M else 0.0
        start = Lookup(catalog, "start_factor", "factor_max", "start factor F8")
        return cls(
            sf=_service_factor(catalog, duty),
            r=reversing.at() if reverses(duty) else Figure(1.0),
            f4=Lookup(catalog, "ambient_factor", "factor", "ambient factor F4").between(
                "ambient_c", duty.ambient_c, min
            ),
            f5=Lookup(catalog, "altitude_factor", "factor", "altitude factor F5").between(
                "altitude_m", altitude_m, min
            ),
            f7=Lookup(catalog, "peak_factor", "factor", "peak factor F7").in_band(
                "peaks_per_hour", duty.peaks_per_hour
            ),
            f8=Figure(duty.start_factor) if duty.start_factor else start.at(start_method=duty.start_method),
        )


def reverses(duty: Duty) -> bool:
    torques = [step.output_torque_nm for step in duty.cycle]
    return duty.reversing or min(torques, default=0) < 0 < max(torques, default=0)


def _service_factor(catalog: Catalog, duty: Duty) -> Figure:
    if duty.service_factor:
        return Figure(duty.service_factor)
    if duty.prime_mover != "electric":
        return unknown("the service factors hold for electric motors only")
    if not duty.application:
        return unknown("the service factor goes by application: state application or service_factor")
    factors = Lookup(catalog, "service_factor", "factor", "service factor SF")
    if machine := machine_for(catalog, duty.application):
        return factors.in_band("hours_per_day", duty.hours_per_day, machine=machine)
    similar = similar_applications(catalog, duty.application)
    remedy = f"it knows {', '.join(similar)}" if similar else "state service_factor"
    return unknown(f"the catalog has no service factor for '{duty.application}'; {remedy}")
