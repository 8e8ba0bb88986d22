"""The operating factors of catalog chapter 7.6.1. They depend on the duty alone."""

import re
from dataclasses import dataclass
from typing import Self

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.cells import Value
from gearcat.schemas.duty import Duty
from gearcat.schemas.phrases import phrase, quantity
from gearcat.selection.codes import compact
from gearcat.selection.cycles import reverses
from gearcat.selection.lookup import Figure, Lookup, derive, unknown, worse_of

MODES = {
    "continuous": phrase("uniform continuous operation"),
    "cyclic": phrase("cyclic operation"),
    "reversing": phrase("cyclic operation with reversing load"),
}
# Chapter 7.5.5: the mounting positions, and the IEC types of construction that they stand for.
_POSITIONS = {
    "EL1": ("STANDARD", "HORIZONTAL", "B3", "B5", "B14", "B34", "B35"), "EL2": ("B8",), "EL3": ("B7",), "EL4": ("B6",),
    "EL5": ("V1", "V5", "V18"), "EL6": ("V3", "V6", "V19"),
}  # fmt: skip


@dataclass(frozen=True)
class Factor:
    figure: Figure
    least: Figure  # the figure; or, if that is unknown, the lowest that it can be


@dataclass(frozen=True)
class Factors:
    fb_op: Figure
    fb_t: Figure
    service: Factor  # fBop · fBt, or the duty's own
    fb_temperature: Factor
    ath_el: Factor

    @classmethod
    def of(cls, catalog: Catalog, duty: Duty) -> Self:
        if duty.service_factor:
            fb_op = fb_t = Figure(None)
            service = Factor(Figure(duty.service_factor), Figure(duty.service_factor))
        else:
            modes = Lookup(catalog, "operating_factor", "factor", phrase("operating mode factor fBop"))
            times = Lookup(catalog, "runtime_factor", "factor", phrase("run time factor fBt"))
            fb_op = modes.at(mode=operating_mode(duty))
            fb_t = _up_to(times, "max_hours_per_day", duty.hours_per_day, "h").figure
            least = (factor if factor.value else Figure(1.0) for factor in (fb_op, fb_t))
            service = Factor(derive(_product, fb_op, fb_t), derive(_product, *least))
        temperatures = Lookup(catalog, "temperature_factor", "factor", phrase("temperature factor fBT"))
        cooling = "forced" if duty.motor_cooling == "forced" else "convection"
        fb_temperature = _up_to(temperatures, "max_ambient_c", duty.ambient_c, "°C", motor_cooling=cooling)
        return cls(fb_op, fb_t, service, fb_temperature, _mounting_factor(catalog, duty))


def operating_mode(duty: Duty) -> str:
    if reverses(duty):
        return "reversing"
    varies = len({(step.output_speed_rpm, step.output_torque_nm) for step in duty.cycle}) > 1
    return "cyclic" if varies or duty.starts_per_hour > 1 or duty.load in ("moderate", "heavy") else "continuous"


def mounting_position(duty: Duty) -> str | None:
    wanted = compact(duty.mounting).replace("-", "").removeprefix("IM")
    return next((position for position, names in _POSITIONS.items() if wanted in (position, *names)), None)


def _product(first: float, second: float) -> float:
    return first * second


def _up_to(factors: Lookup, axis: str, value: float, unit: str, **key: Value) -> Factor:
    """The factor of the first limit that reaches the value. It is no lower than that of the limit before."""
    rows = sorted(factors.catalog.table(factors.table).where(**key), key=lambda row: float(row.key[axis]))
    below = [row for row in rows if float(row.key[axis]) < value]
    if len(below) < len(rows):
        row = rows[len(below)]
        figure = factors.of(row)
        if axis in row.cells and row.cells[axis].number is None:
            figure = Lookup(factors.catalog, factors.table, axis, factors.title).of(row)
    elif rows:
        reason = phrase(
            "the table of the {figure} ends at {limit}",
            figure=factors.title,
            limit=quantity(float(rows[-1].key[axis]), unit),
        )
        figure = unknown(reason)
    else:
        figure = factors.at(**key)
    return Factor(figure, factors.of(below[-1]) if figure.value is None and below else figure)


def _mounting_factor(catalog: Catalog, duty: Duty) -> Factor:
    factors = Lookup(catalog, "mounting_factor", "factor", phrase("mounting factor athEL"))
    rows, position = catalog.table("mounting_factor").rows, mounting_position(duty)
    matching = [row for row in rows if position and position[-1] in re.findall("[0-9]", str(row.key["positions"]))]
    figure = worse_of(max, [factors.of(row) for row in matching]) if matching else factors.at(mounting=duty.mounting)
    return Factor(figure, worse_of(min, [factors.of(row) for row in rows]) if rows and not matching else figure)
