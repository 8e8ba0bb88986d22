"""Thermal power (chapter 22), and the size of an independent cooling unit (chapter 30 (29))."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.duty import NM_RPM_PER_KW, CycleStep, Duty
from gearcat.schemas.phrases import phrase, quantity
from gearcat.schemas.results import Assumption, Check, Verdict
from gearcat.selection.checks import at_most, defaults_used, preference, refused
from gearcat.selection.cycles import mean_speed_rpm, steps_of
from gearcat.selection.lookup import Figure, Lookup, derive, unknown, worse_of
from gearcat.selection.rossi_g import atex, designs
from gearcat.selection.rossi_g.designs import COOLING_UNITS, COOLINGS
from gearcat.selection.rossi_g.equipment import Equipment
from gearcat.selection.rossi_g.figures import ONE, above, points, unless, up_to
from gearcat.selection.rossi_g.service import stated_torque_nm
from gearcat.selection.rossi_g.units import Unit

_BASE_AMBIENT_C = 20.0  # the row for 40 °C already holds ft2
_AIR_SPEEDS_M_S = {"small_room": 0.63, "hall": 1.25, "outdoors": 2.5}
_COIL_BESIDE_FAN = 1.8
_KINDS = list(dict.fromkeys(cooling.kind for cooling in COOLINGS.values()))


def equivalent_power_kw(steps: tuple[CycleStep, ...]) -> float:
    """∛(Σ(P2³ · t) / Σt), in kW, with P2 = M2 · n2 / 9550."""
    cubes = sum(abs(s.output_torque_nm * s.output_speed_rpm / NM_RPM_PER_KW) ** 3 * s.duration_s for s in steps)
    return math.cbrt(cubes / sum(step.duration_s for step in steps))


def exchanger_power_kw(input_kw: float, thermal_kw: float, efficiency: float, fouling: float) -> float:
    """Ps = (P1 − Pt) · (1 − η) · K1, in kW.

    >>> round(exchanger_power_kw(1000, 300, 0.97, 1.2), 1)
    25.2
    """
    return max(input_kw - thermal_kw, 0) * (1 - efficiency) * fouling


def thin_air_factor(altitude_m: float) -> Figure:
    """The share of its power that an oil-air unit keeps."""
    for highest_m, factor in ((1000, 1.0), (2500, 0.85), (5000, 0.71)):
        if altitude_m <= highest_m:
            return Figure(factor)
    return unknown(phrase("the catalog rates no oil-air unit at this altitude"))


def simplicity(kind: str) -> int:
    return _KINDS.index(kind)


@dataclass(frozen=True)
class Trial:
    cooling: str
    check: Check
    figures: dict[str, Figure]


@dataclass(frozen=True)
class Site:
    """What the duty alone decides."""

    output_kw: float
    factors: dict[str, Figure]

    @classmethod
    def of(cls, catalog: Catalog, duty: Duty, category: str) -> "Site":
        ambient = _table(catalog, "ambient_factor", "ft2")
        # The equivalent power of a cycle already counts its pauses.
        share = 100.0 if duty.cycle else duty.duty_percent
        column = next((percent for percent in points(ambient, "duty_percent") if percent >= share), share)
        air = _table(catalog, "air_speed_factor", "ft5")
        speed = _AIR_SPEEDS_M_S[duty.site] if duty.air_speed_m_s is None else duty.air_speed_m_s
        row = max((air_speed for air_speed in points(air, "air_speed_m_s") if air_speed <= speed), default=speed)
        factors = {
            "ft2": up_to(ambient, "ambient_c", duty.ambient_c, duty_percent=column),
            "ft4": above(_table(catalog, "altitude_factor", "ft4"), "above_altitude_m", duty.altitude_m),
            "ft5": air.at(air_speed_m_s=row),
        }
        if category:
            title = phrase("thermal factor {symbol}", symbol="ftATEX")
            factors["ftATEX"] = Lookup(catalog, "atex_factor", "thermal_factor", title).at(category=category)
        stated_kw = stated_torque_nm(duty) * duty.speed_rpm / NM_RPM_PER_KW
        return cls(max(stated_kw, equivalent_power_kw(duty.cycle)) if duty.cycle else stated_kw, factors)


def _table(catalog: Catalog, name: str, symbol: str) -> Lookup:
    return Lookup(catalog, name, "factor", phrase("thermal factor {symbol}", symbol=symbol))


class Heat:
    """The heat balance of one train of gears in one design, which the sizes and ratios share."""

    def __init__(self, duty: Duty, site: Site, unit: Unit, equipment: Equipment, eta: Figure, n1_rpm: float) -> None:
        self.duty, self.site, self.unit, self.equipment, self.eta = duty, site, unit, equipment, eta
        self.p1 = derive(lambda eta: site.output_kw / eta, eta)
        powers = unit.common("thermal_power", "power_kw", phrase("nominal thermal power"))
        ptn = powers.at(stages=str(designs.STAGES.get(unit.family, "")), ambient_c=_BASE_AMBIENT_C)
        ft1a = _table(unit.catalog, "input_speed_factor", "ft1a").between("n1_rpm", n1_rpm, min, family=unit.family)
        ft1a = derive(lambda factor: min(factor, 1.0), ft1a) if equipment.atex else ft1a
        self.factors = {"PtN": ptn} | dict(sorted({"ft1a": ft1a, "ft3": self._ft3(), **site.factors}.items()))

    def simplest(self) -> Trial:
        """The simplest cooling that passes; or else one that may; or else the one that comes nearest."""
        trials = []
        for _, variants in groupby(self._coolings(), key=lambda cooling: COOLINGS[cooling].kind):
            trials.append(_first_not_failing(trial for cooling in variants for trial in self._trials(cooling)))
            if trials[-1].check.verdict is Verdict.PASS:
                break
        return min(trials, key=lambda trial: preference(trial.check))

    def _coolings(self) -> list[str]:
        if self.equipment.cooling:
            return [self.equipment.cooling]
        unit, category = self.unit, self.equipment.atex
        asked = "cooling_unit" in self.equipment.options
        possible = [
            cooling
            for cooling in (COOLING_UNITS if asked else COOLINGS)
            if (asked or is_allowed(self.duty, cooling)) and designs.can_have(unit.family, unit.design, cooling)
        ]
        if category:  # what ATEX excludes is tried only if nothing else is left, to be refused with that reason
            signs = {kind: list(atex.restrictions(unit.catalog, category, "", kind, ())) for kind in possible}
            possible = [kind for kind in possible if all(sign.available != "no" for sign in signs[kind])] or possible
        return possible or ["natural"]

    def _trials(self, cooling: str) -> Iterator[Trial]:
        if cooling in COOLING_UNITS:
            yield from self._independent_units(cooling)
            return
        factors = self.factors
        if cooling != "natural":
            factors = {"PtN": factors["PtN"], "ft1a": factors["ft1a"], "ft1b": self._ft1b(cooling)} | factors
        pt = _product(factors)
        power = "P2eq" if self.duty.cycle else "P2"
        formula = f"{power} / η ≤ {' · '.join(factors)}"
        calculation = f"{quantity(self.site.output_kw)} / {self.eta} ≤ {' · '.join(map(str, factors.values()))}"
        check = at_most("thermal", self.p1, pt, "kW", formula, calculation, at_least=self.site.output_kw)
        if "coil" in cooling and self.equipment.mounting in designs.VERTICAL:
            check = unless(check, phrase("a coil is possible in V5 and V6 only with the low speed wheel on top"))
        yield Trial(cooling, check, {"P1th": self.p1, **factors, "Pt": pt, "fans": Figure(COOLINGS[cooling].fans)})

    def _independent_units(self, cooling: str) -> Iterator[Trial]:
        catalog, coolant, pt = self.unit.catalog, COOLING_UNITS[cooling][0], _product(self.factors)
        k1 = Lookup(catalog, "fouling_factor", "factor", phrase("thermal factor {symbol}", symbol="K1")).at()
        needed = derive(exchanger_power_kw, self.p1, pt, self.eta, k1)
        thin = thin_air_factor(self.duty.altitude_m) if coolant == "air" else ONE
        units = Lookup(catalog, "cooling_units", "power_kw", phrase("power of the cooling unit"))
        formula = f"(P1 − {' · '.join(self.factors)}) · (1 − η) · K1 ≤ Ps · fH"
        numbers = f"({self.p1} − {' · '.join(map(str, self.factors.values()))}) · (1 − {self.eta}) · {k1}"
        named = self.equipment.cooling_unit
        for size in [named] if named else points(units, "size", coolant=coolant) or [0.0]:
            ps = units.at(coolant=coolant, size=size) if size else units.at(coolant=coolant)
            allowed = derive(lambda ps, thin: ps * thin, ps, thin)
            check = at_most("thermal", needed, allowed, "kW", formula, f"{numbers} ≤ {ps} · {thin}")
            sized = Figure(size if named or needed.value is not None else None)
            yield Trial(cooling, check, {"P1th": self.p1, **self.factors, "Pt": pt, "Ps": needed, "UR": sized})

    def _ft1b(self, cooling: str) -> Figure:
        catalog, duty = self.unit.catalog, self.duty
        if cooling == "coil":
            return _table(catalog, "coil_factor", "ft1b").at()
        if cooling == "heat_exchanger":
            return _table(catalog, "exchanger_factor", "ft1b").at(mounting=self.equipment.mounting)
        # Fans turn with the input shaft: in a cycle, at its mean speed.
        n1_rpm = round(duty.input_speed_rpm * mean_speed_rpm(steps_of(duty)) / duty.speed_rpm, 6)
        key = {"family": self.unit.family, "fans": str(COOLINGS[cooling].fans)}
        fans = _table(catalog, "fan_factor", "ft1b").between("n1_rpm", n1_rpm, min, **key)
        return derive(lambda factor: factor * _COIL_BESIDE_FAN, fans) if "coil" in cooling else fans

    def _ft3(self) -> Figure:
        unit, mounting = self.unit, self.equipment.mounting
        group = designs.design_group(unit.design).replace("UO2V", "UO2A") if unit.family == "C2I" else "all"
        # Only the drawings tell whether V5 or V6 has the wheel on top.
        by_wheel = mounting in designs.VERTICAL and designs.is_bevel(unit.family)
        factors = _table(unit.catalog, "mounting_factor", "ft3")
        positions = ("wheel_up", "wheel_down") if by_wheel else (mounting,)
        return worse_of(
            min, [factors.at(family=unit.family, designs=group, mounting=position) for position in positions]
        )


def _product(factors: dict[str, Figure]) -> Figure:
    return derive(lambda *values: math.prod(values), *factors.values())


def _first_not_failing(trials: Iterator[Trial]) -> Trial:
    """Of the sizes of one kind of cooling; the largest if all fail."""
    for trial in trials:
        if trial.check.verdict is not Verdict.FAIL:
            break
    return trial


def is_allowed(duty: Duty, cooling: str) -> bool:
    allowed = duty.cooling or _KINDS
    return COOLINGS[cooling].kind in allowed or (cooling in COOLING_UNITS and "heat_exchanger" in allowed)


def cooling_checks(duty: Duty, equipment: Equipment) -> list[Check]:
    if equipment.cooling in ("", "natural") or is_allowed(duty, equipment.cooling):
        return []
    return [refused("cooling", phrase("the duty does not allow the cooling that the designation names"))]


def assumptions(duty: Duty, equipment: Equipment) -> Iterator[Assumption]:
    yield from defaults_used(duty, ("ambient_c", "altitude_m", *([] if duty.cycle else ["duty_percent"])))
    yield from defaults_used(duty, [] if equipment.cooling else ["cooling"])
    if duty.air_speed_m_s is None:
        yield from defaults_used(duty, ["site"])
        speed = quantity(_AIR_SPEEDS_M_S[duty.site], "m/s")
        yield Assumption(phrase("Air speed at the housing: {speed}, by the site", speed=speed), "air_speed_m_s")
    if equipment.atex:
        yield Assumption(phrase("The thermal factor that ATEX holds to 1 is illegible: it is read as ft1a"))
