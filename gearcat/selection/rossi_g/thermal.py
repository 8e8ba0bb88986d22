"""Thermal power (chapter 22), and the size of an independent cooling unit (chapter 30 (29))."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.duty import NM_RPM_PER_KW, CycleStep
from gearcat.schemas.phrases import phrase, quantity
from gearcat.schemas.results import Assumption, Check, Verdict
from gearcat.selection.checks import at_most, preference, unless
from gearcat.selection.cycles import highest_mean
from gearcat.selection.facts import HOUR_S, Facts
from gearcat.selection.lookup import ONE, Figure, Lookup, derive, product, resting_on, unknown, worse_of
from gearcat.selection.rossi_g import atex, designs
from gearcat.selection.rossi_g.designs import COOLING_UNITS, COOLINGS
from gearcat.selection.rossi_g.equipment import Equipment
from gearcat.selection.rossi_g.figures import above, printed
from gearcat.selection.rossi_g.service import stated_torque_nm
from gearcat.selection.rossi_g.units import Unit

_BASE_AMBIENT_C = 20.0  # the key of the row to read: the one for 40 °C already holds ft2
_KINDS = list(dict.fromkeys(cooling.kind for cooling in COOLINGS.values()))


def equivalent_power_kw(steps: tuple[CycleStep, ...]) -> float:
    """∛(Σ(P2³ · t) / Σt), in kW, with P2 = M2 · n2 / 9550; over the worst hour of a longer cycle."""
    cubes = highest_mean(steps, lambda step: abs(step.output_torque_nm * step.output_speed_rpm) ** 3, HOUR_S)
    return math.cbrt(cubes) / NM_RPM_PER_KW


def exchanger_power_kw(input_kw: float, thermal_kw: float, efficiency: float, fouling: float) -> float:
    """Ps = (P1 − Pt) · (1 − η) · K1, in kW.

    >>> round(exchanger_power_kw(1000, 300, 0.97, 1.2), 1)
    25.2
    """
    return max(input_kw - thermal_kw, 0) * (1 - efficiency) * fouling


def thin_air_factor(catalog: Catalog, altitude_m: float) -> Figure:
    """The share of its power that an oil-air unit keeps."""
    bands = (
        ("thin_air_from_m", ""),
        ("thinner_air_from_m", "thin_air_factor"),
        ("thinner_air_to_m", "thinner_air_factor"),
    )
    for end, factor in bands if altitude_m > 0 else ():
        if (highest_m := printed(catalog, end)).value is None or altitude_m <= highest_m.value:
            return resting_on(printed(catalog, factor) if factor else ONE, highest_m).or_at_best(1.0)
    return unknown(phrase("the catalog rates no oil-air unit at this altitude"), 1.0) if altitude_m > 0 else ONE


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
    def of(cls, catalog: Catalog, facts: Facts, category: str) -> "Site":
        duty, ambient = facts.duty, _table(catalog, "ambient_factor", "ft2")
        # The equivalent power of a cycle already counts its pauses.
        share = 100.0 if duty.cycle else facts.duty_percent
        column = next((percent for percent in ambient.points("duty_percent") if percent >= share), share)
        ft2 = ambient.up_to("ambient_c", duty.ambient_c, duty_percent=column)
        ft4 = above(_table(catalog, "altitude_factor", "ft4"), "above_altitude_m", duty.altitude_m)
        factors = {
            "ft2": ft2.using("ambient_c", *[] if duty.cycle and facts.duty_percent == 100 else ["duty_percent"]),
            "ft4": ft4.using("altitude_m"),
            "ft5": _ft5(catalog, facts),
        }
        if category:
            title = phrase("thermal factor {symbol}", symbol="ftATEX")
            factors["ftATEX"] = Lookup(catalog, "atex_factor", "thermal_factor", title).at(category=category)
        stated_kw = stated_torque_nm(duty) * duty.speed_rpm / NM_RPM_PER_KW
        return cls(max(stated_kw, equivalent_power_kw(duty.cycle)) if duty.cycle else stated_kw, factors)


def _ft5(catalog: Catalog, facts: Facts) -> Figure:
    duty, air = facts.duty, _table(catalog, "air_speed_factor", "ft5")
    if duty.air_speed_m_s is None:
        speed = printed(catalog, f"{duty.site}_m_s").using("site")
    else:
        speed = facts.figure("air_speed_m_s").using(*["site"] if duty.is_stated("site") else [])
    if speed.value is None:
        # The ratings are for a hall, so only the open air can do better.
        rows = catalog.table(air.table).rows
        best = max((air.of(row).value or 1.0 for row in rows), default=1.0) if duty.site == "outdoors" else 1.0
        return speed.or_at_best(best)
    row = max((point for point in air.points("air_speed_m_s") if point <= speed.value), default=speed.value)
    return resting_on(air.at(air_speed_m_s=row), speed)


def _table(catalog: Catalog, name: str, symbol: str) -> Lookup:
    return Lookup(catalog, name, "factor", phrase("thermal factor {symbol}", symbol=symbol))


class Heat:
    """The heat balance of one train of gears in one design at one speed, which the sizes share."""

    def __init__(self, facts: Facts, site: Site, unit: Unit, equipment: Equipment, eta: Figure, gain: float) -> None:
        self.facts, self.unit, self.equipment, self.eta = facts, unit, equipment, eta
        self.output_kw, n1_rpm = site.output_kw * gain, facts.top_input_speed_rpm
        self.p1 = derive(lambda eta: self.output_kw / eta, eta.or_at_best(1.0))
        powers = unit.common("thermal_power", "power_kw", phrase("nominal thermal power"))
        ptn = powers.at(stages=str(designs.STAGES.get(unit.family, "")), ambient_c=_BASE_AMBIENT_C)
        ft1a = _table(unit.catalog, "input_speed_factor", "ft1a").between("n1_rpm", n1_rpm, min, family=unit.family)
        ft1a = derive(lambda factor: min(factor, 1.0), ft1a) if equipment.atex else ft1a
        self.factors = {"PtN": ptn} | dict(sorted({"ft1a": ft1a, "ft3": self._ft3(), **site.factors}.items()))

    def as_spelt(self) -> Trial:
        return _first_not_failing(self._trials(self.equipment.cooling))

    def simplest(self) -> Trial:
        """The simplest cooling that passes; or else one that may; or else the one that comes nearest."""
        trials = []
        for _, variants in groupby(self._coolings(), key=lambda cooling: COOLINGS[cooling].kind):
            trials.append(_first_not_failing(trial for cooling in variants for trial in self._trials(cooling)))
            if trials[-1].check.verdict is Verdict.PASS:
                break
        return min(trials, key=lambda trial: preference(trial.check))

    def _coolings(self) -> list[str]:
        unit, category = self.unit, self.equipment.atex
        asked = "cooling_unit" in self.equipment.options
        possible = [
            cooling
            for cooling in (COOLING_UNITS if asked else COOLINGS)
            if self._is_allowed(cooling) and designs.can_have(unit.family, unit.design, cooling)
            if COOLINGS[cooling].fans < 2 or not self.equipment.backstop
        ]
        if category:  # what ATEX excludes is tried only if nothing else is left, to be refused with that reason
            signs = {kind: list(atex.restrictions(unit.catalog, category, "", kind, ())) for kind in possible}
            possible = [kind for kind in possible if all(sign.available != "no" for sign in signs[kind])] or possible
        return possible or ["natural"]

    def _is_allowed(self, cooling: str) -> bool:
        allowed = self.facts.duty.cooling or _KINDS
        return COOLINGS[cooling].kind in allowed or (cooling in COOLING_UNITS and "heat_exchanger" in allowed)

    def _trials(self, cooling: str) -> Iterator[Trial]:
        if cooling in COOLING_UNITS:
            yield from self._independent_units(cooling)
            return
        factors = self.factors
        if cooling != "natural":
            factors = {"PtN": factors["PtN"], "ft1a": factors["ft1a"], "ft1b": self._ft1b(cooling)} | factors
        pt = product(*factors.values())
        power = "P2eq" if self.facts.duty.cycle else "P2"
        formula = f"{power} / η ≤ {' · '.join(factors)}"
        calculation = f"{quantity(self.output_kw)} / {self.eta} ≤ {' · '.join(map(str, factors.values()))}"
        check = at_most("thermal", self.p1, pt, "kW", formula, calculation)
        if "coil" in cooling and self.equipment.mounting in designs.VERTICAL:
            check = unless(check, phrase("a coil is possible in V5 and V6 only with the low speed wheel on top"))
        if COOLINGS[cooling].fans > 1:
            check = unless(check, phrase("{condition}: the vendor must confirm it", condition=designs.TWO_FANS))
        yield Trial(cooling, check, {"P1th": self.p1, **factors, "Pt": pt, "fans": Figure(COOLINGS[cooling].fans)})

    def _independent_units(self, cooling: str) -> Iterator[Trial]:
        catalog, coolant, pt = self.unit.catalog, COOLING_UNITS[cooling][0], product(*self.factors.values())
        k1 = Lookup(catalog, "fouling_factor", "factor", phrase("thermal factor {symbol}", symbol="K1")).at()
        needed = derive(exchanger_power_kw, self.p1, pt, self.eta, k1)
        thin = thin_air_factor(catalog, self.facts.duty.altitude_m) if coolant == "air" else ONE
        units = Lookup(catalog, "cooling_units", "power_kw", phrase("power of the cooling unit"))
        formula = f"(P1 − {' · '.join(self.factors)}) · (1 − η) · K1 ≤ Ps · fH"
        numbers = f"({self.p1} − {' · '.join(map(str, self.factors.values()))}) · (1 − {self.eta}) · {k1}"
        named = self.equipment.cooling_unit
        for size in [named] if named else units.points("size", coolant=coolant) or [0.0]:
            ps = units.at(coolant=coolant, size=size) if size else units.at(coolant=coolant)
            allowed = derive(lambda ps, thin: ps * thin, ps, thin)
            check = at_most("thermal", needed, allowed, "kW", formula, f"{numbers} ≤ {ps} · {thin}")
            sized = Figure(size if named or (size and needed.value is not None) else None)
            yield Trial(cooling, check, {"P1th": self.p1, **self.factors, "Pt": pt, "Ps": needed, "UR": sized})

    def _ft1b(self, cooling: str) -> Figure:
        catalog, facts = self.unit.catalog, self.facts
        if cooling == "coil":
            return _table(catalog, "coil_factor", "ft1b").at()
        if cooling == "heat_exchanger":
            return _table(catalog, "exchanger_factor", "ft1b").at(mounting=self.equipment.mounting)
        # Fans turn with the input shaft: in a cycle, at its mean speed.
        n1_rpm = round(facts.duty.input_speed_rpm * facts.mean_speed_rpm / facts.speed_rpm, 6)
        key = {"family": self.unit.family, "fans": str(COOLINGS[cooling].fans)}
        fans = _table(catalog, "fan_factor", "ft1b").between("n1_rpm", n1_rpm, min, **key)
        return product(fans, printed(catalog, "coil_beside_fan")) if "coil" in cooling else fans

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


def _first_not_failing(trials: Iterator[Trial]) -> Trial:
    """Of the sizes of one kind of cooling; the largest if all fail."""
    for trial in trials:
        if trial.check.verdict is not Verdict.FAIL:
            break
    return trial


def assumptions(catalog: Catalog, facts: Facts, equipment: Equipment) -> Iterator[Assumption]:
    if facts.duty.air_speed_m_s is None and (speed := printed(catalog, f"{facts.duty.site}_m_s").value):
        text = phrase("Air speed at the housing: {speed}, by the site", speed=quantity(speed, "m/s"))
        yield Assumption(text, "air_speed_m_s")
    if equipment.atex:
        yield Assumption(phrase("The thermal factor that ATEX holds to 1 is illegible: it is read as ft1a"))
