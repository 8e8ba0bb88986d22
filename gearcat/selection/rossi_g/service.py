"""The service factor (chapter 21) and the size of the gear reducer (chapter 23.2)."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.duty import NM_RPM_PER_KW, Duty
from gearcat.schemas.labels import CHOICES
from gearcat.schemas.phrases import phrase, quantity
from gearcat.schemas.results import Assumption, Check
from gearcat.selection.applications import find_application, not_listed
from gearcat.selection.checks import at_most, defaults_used
from gearcat.selection.cycles import equivalent_torque_nm, mean_speed_rpm, steps_of
from gearcat.selection.lookup import Figure, Lookup, derive, unknown
from gearcat.selection.rossi_g.applications import LOADS, SYNONYMS
from gearcat.selection.rossi_g.figures import above, resting_on, up_to

SHORT_DAY_H = 8.0
_LEVELS = {"normal": "standard", "medium": "average", "high": "high"}
_MOTORS = {"turbine": "electric", "combustion": "single_cylinder"}
_SOFT_STARTS = ("star_delta", "soft_starter", "inverter")


def life_exponent(hours_per_day: float) -> float:
    """p of the equivalent torque."""
    return 6.61 if hours_per_day <= SHORT_DAY_H else 3.33


def stated_torque_nm(duty: Duty) -> float:
    """The torque that the duty states beside any cycle: M2 = 9550 · P2 / n2."""
    return max(duty.output_torque_nm or 0, NM_RPM_PER_KW * (duty.output_power_kw or 0) / duty.speed_rpm)


@dataclass(frozen=True)
class Service:
    """What a duty asks of the rated torque."""

    symbol: str
    torque_nm: float
    factors: dict[str, Figure]
    fs: Figure

    @classmethod
    def of(cls, catalog: Catalog, duty: Duty, atex: str, hours_per_day: float) -> "Service":
        factors = {"fs": Figure(duty.service_factor)} if duty.service_factor else _factors(catalog, duty, hours_per_day)
        if atex:
            title = phrase("ATEX service factor")
            factors["fsATEX"] = Lookup(catalog, "atex_factor", "service_factor", title).at(category=atex)
        fs = derive(lambda *values: max(math.prod(values), 1.0 if atex else 0.0), *factors.values())
        torque_nm = max(stated_torque_nm(duty), equivalent_torque_nm(duty.cycle, life_exponent(hours_per_day)))
        return cls("M2eq" if duty.cycle else "M2", torque_nm, factors, fs)

    def check(self, mn2: Figure, ratio: Figure) -> Check:
        """M2 · fs1 · fs2 · fs3 · fs4 · fs5 ≤ MN2. None of these is below 1, so those known can rule a unit out."""
        required = resting_on(derive(lambda fs: self.torque_nm * fs, self.fs), ratio)
        product = math.prod(factor.value or 1 for factor in self.factors.values())
        symbols, numbers = " · ".join(self.factors), " · ".join(map(str, self.factors.values()))
        if self.fs.value is not None and self.fs.value > product:
            symbols, numbers = f"max({symbols}, 1)", f"max({numbers}, 1)"
        formula, calculation = f"{self.symbol} · {symbols} ≤ MN2", f"{quantity(self.torque_nm)} · {numbers} ≤ {mn2}"
        return at_most("torque", required, mn2, "Nm", formula, calculation, at_least=self.torque_nm * product)


def _factors(catalog: Catalog, duty: Duty, hours_per_day: float) -> dict[str, Figure]:
    def table(name: str, symbol: str) -> Lookup:
        return Lookup(catalog, name, "factor", phrase("service factor {symbol}", symbol=symbol))

    if loads := _loads(duty):
        fs1 = up_to(table("time_factor", "fs1"), "hours_per_day", hours_per_day, load=loads[-1])
        fs2 = up_to(table("start_factor", "fs2"), "starts_per_hour", duty.starts_per_hour, load=loads[-1])
    elif duty.application:
        fs1 = fs2 = unknown(not_listed(duty.application, LOADS, "load"))
    else:
        fs1 = fs2 = unknown(phrase("the service factor goes by the nature of load: state load or application"))
    is_brake_motor = duty.prime_mover == "electric" and duty.brake_torque_nm and duty.start_method not in _SOFT_STARTS
    motor = "brake_motor" if is_brake_motor else _MOTORS.get(duty.prime_mover, duty.prime_mover)
    return {
        "fs1": fs1,
        "fs2": fs2,
        "fs3": table("motor_factor", "fs3").at(motor=motor),
        "fs4": table("reliability_factor", "fs4").at(level=_LEVELS[duty.reliability]),
        "fs5": above(table("speed_factor", "fs5"), "above_n2_rpm", mean_speed_rpm(steps_of(duty))),
    }


def _loads(duty: Duty) -> tuple[str, ...]:
    return (duty.load,) if duty.load else _classified(duty.application or "")


@lru_cache(maxsize=256)
def _classified(application: str) -> tuple[str, ...]:
    return LOADS.get(find_application(application, LOADS, SYNONYMS) or "", ())


def assumptions(duty: Duty) -> Iterator[Assumption]:
    if duty.cycle:
        yield Assumption(phrase("The formulas for a load cycle are illegible in the catalog: the usual ones are used"))
    if duty.service_factor:
        yield from defaults_used(duty, ["hours_per_day"] if duty.cycle else [])
        return
    yield from defaults_used(duty, ("hours_per_day", "starts_per_hour", "prime_mover", "reliability"))
    if duty.brake_torque_nm:
        yield from defaults_used(duty, ["start_method"])
    if not duty.load and len(loads := _loads(duty)) > 1:
        text = phrase("Nature of load: {load}, the heavier of the two for this application", load=CHOICES[loads[-1]])
        yield Assumption(text, "load")
    if duty.prime_mover == "combustion":
        yield Assumption(phrase("The engine is taken to have a single cylinder"), "prime_mover")
