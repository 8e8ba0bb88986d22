"""The operating factors of catalog chapter 7.6.1. They depend on the duty alone."""

import re
from dataclasses import dataclass
from typing import Self

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.phrases import phrase
from gearcat.selection.facts import Facts
from gearcat.selection.lookup import Figure, Lookup, product, worse_of
from gearcat.selection.stober_c.code import BOOK

MODE_FACTS = ("reversing", "starts_per_hour", "peaks_per_hour", "load", "application")
MODES = {
    "continuous": phrase("uniform continuous operation"),
    "cyclic": phrase("cyclic operation"),
    "reversing": phrase("cyclic operation with reversing load"),
}


@dataclass(frozen=True)
class Factors:
    fb_op: Figure
    fb_t: Figure
    service: Figure  # fBop · fBt, or the duty's own
    fb_temperature: dict[str, Figure]  # by the cooling: "natural" or "fan"
    ath_el: Figure

    @classmethod
    def of(cls, catalog: Catalog, facts: Facts) -> Self:
        duty = facts.duty
        if facts.service_factor:
            fb_op, fb_t, service = Figure(None), Figure(None), facts.figure("service_factor")
        else:
            modes = Lookup(catalog, "operating_factor", "factor", phrase("operating mode factor fBop"))
            times = Lookup(catalog, "runtime_factor", "factor", phrase("run time factor fBt"))
            fb_op = modes.at(mode=operating_mode(facts)).or_at_best(1.0)
            fb_t = times.up_to("max_hours_per_day", duty.hours_per_day).or_at_best(1.0)
            service = product(fb_op, fb_t).using(*MODE_FACTS, "hours_per_day")
        heat = Lookup(catalog, "temperature_factor", "factor", phrase("temperature factor fBT"))
        fb_temperature = {
            cooling: heat.up_to("max_ambient_c", duty.ambient_c, motor_cooling=row).using("ambient_c", "motor_cooling")
            for cooling, row in (("natural", "convection"), ("fan", "forced"))
        }
        return cls(fb_op, fb_t, service, fb_temperature, _mounting_factor(catalog, duty.mounting))


def operating_mode(facts: Facts) -> str:
    """The vendor lists no machines, so one that is named without its load class is not taken to run uniformly."""
    duty = facts.duty
    if facts.reversing:
        return "reversing"
    varies = len({(step.output_speed_rpm, step.output_torque_nm) for step in facts.steps}) > 1
    is_uniform = duty.load == "uniform" or not (duty.load or duty.application)
    return "continuous" if is_uniform and not varies and facts.peaks_per_hour <= 1 else "cyclic"


def _mounting_factor(catalog: Catalog, mounting: str) -> Figure:
    factors = Lookup(catalog, "mounting_factor", "factor", phrase("mounting factor athEL"))
    rows, position = catalog.table("mounting_factor").rows, BOOK.mounting_code(mounting)
    matching = [row for row in rows if position and position[-1] in re.findall("[0-9]", str(row.key["positions"]))]
    figure = worse_of(max, [factors.of(row) for row in matching]) if matching else factors.at(mounting=mounting)
    return figure.or_at_best(min((factors.of(row).value or 0 for row in rows), default=0))
