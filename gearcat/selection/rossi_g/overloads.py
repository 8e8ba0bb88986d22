"""Peak torques (chapters 23.3 and 24), also on a backstop and a shrink disc (30), and how long they last (21)."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import takewhile
from typing import NamedTuple

from gearcat.schemas.duty import Duty
from gearcat.schemas.phrases import phrase, quantity
from gearcat.schemas.results import Assumption, Check, Verdict
from gearcat.selection.checks import at_most, or_consult, unless
from gearcat.selection.cycles import starting_steps
from gearcat.selection.facts import Facts
from gearcat.selection.lookup import ONE, Figure, Lookup, derive, product, resting_on, worse_of
from gearcat.selection.motor import Motor
from gearcat.selection.rossi_g.designs import DISC_SIDES
from gearcat.selection.rossi_g.equipment import Equipment
from gearcat.selection.rossi_g.figures import printed
from gearcat.selection.rossi_g.units import Unit

_DAY_S = 86400.0  # stands for an overload that never ends
_STATED = {"M2peak": "peak_torque_nm", "M2stop": "emergency_torque_nm"}


def starting_torque_nm(start_factor: float, available_nm: float, required_nm: float, share: float) -> float:
    """(Mstart / MN · M2 available − M2 required) · J / (J + J0) + M2 required, in Nm; `share` is J / (J + J0).

    >>> starting_torque_nm(2, 60000, 50000, 0.5)
    85000.0
    """
    return (start_factor * available_nm - required_nm) * share + required_nm


def braking_torque_nm(brake_nm: float, efficiency: float, ratio: float, required_nm: float, share: float) -> float:
    """(Mf / η · i + M2 required) · J / (J + J0) − M2 required, in Nm; `share` is J / (J + J0).

    >>> braking_torque_nm(2000, 1, 50, 20000, 0.5)
    40000.0
    """
    return (brake_nm / efficiency * ratio + required_nm) * share - required_nm


def inertia_share(duty: Duty, ratio: float) -> float:
    """J / (J + J0), with the machine's inertia referred to the motor. At its highest, 1, unless both are stated."""
    if not (duty.load_inertia_kgm2 and duty.motor_inertia_kgm2):
        return 1.0
    machine_kgm2 = duty.load_inertia_kgm2 / ratio**2
    return machine_kgm2 / (machine_kgm2 + duty.motor_inertia_kgm2)


class _Peak(NamedTuple):
    torque_nm: Figure
    formula: str
    calculation: str


@dataclass(frozen=True)
class Overloads:
    facts: Facts
    unit: Unit
    equipment: Equipment
    mn2: Figure
    motor: Motor

    @cached_property
    def available_nm(self) -> Figure:
        """M2 available = Mmot · η · i"""
        return product(self.motor.torque_nm, self.motor.efficiency, self.unit.ratio)

    @cached_property
    def share(self) -> float:
        return inertia_share(self.facts.duty, self.unit.i)

    def checks(self) -> list[Check]:
        catalog, atex = self.unit.catalog, self.equipment.atex
        factor = printed(catalog, "peak_factor")
        if self.equipment.backstop:
            factor = self.unit.common("backstop", "peak_factor", phrase("overload capacity of the backstop")).at()
        symbols = "fb · MN2" if self.equipment.backstop else "fp · MN2"
        checks = [self._held_to("peak", product(factor, self.mn2), symbols, f"{factor} · {self.mn2}")]
        if side := DISC_SIDES.get(self.equipment.shaft):
            disc = Lookup(catalog, "shrink_disc", "torque_nm", phrase("torque of the shrink disc"))
            m2sd = disc.at(size=self.unit.size, side=side)
            factors = Lookup(catalog, "atex_factor", "service_factor", phrase("ATEX service factor"))
            fs = factors.at(category=atex) if atex else ONE
            symbols, numbers = ("M2SD / fsATEX", f"{m2sd} / {fs}") if atex else ("M2SD", str(m2sd))
            checks.append(self._held_to("shaft", derive(lambda m, fs: m / fs, m2sd, fs), symbols, numbers))
        return [*checks, *self._durations()]

    def _held_to(self, check_id: str, allowed: Figure, symbols: str, numbers: str) -> Check:
        def highest_of(peaks: list[_Peak]) -> Check:
            highest = max(peaks, key=lambda peak: peak.torque_nm.best or 0)
            required = worse_of(max, [peak.torque_nm.or_at_best(0.0) for peak in peaks])
            formula, calculation = f"{highest.formula} ≤ {symbols}", f"{highest.calculation} ≤ {numbers}"
            return at_most(check_id, required, allowed, "Nm", formula, calculation)

        duty, peaks = self.facts.duty, list(self._stated_peaks())
        check = highest_of([*peaks, self._start(self.motor.start_factor)])
        if check.verdict is Verdict.FAIL:
            # However gently it starts, a stated motor gives its rated torque.
            certain = highest_of([*peaks, self._start(ONE)] if duty.motor_power_kw else peaks)
            is_certain = certain.verdict is Verdict.FAIL and not self.motor.stated_start_factor
            return certain.using(*check.uses) if is_certain else self.motor.unless_assumed(check)
        # The machine's own resistance relieves the brake. More of it must not be what makes a unit pass.
        if brake := duty.brake_torque_nm:
            idle_nm = braking_torque_nm(brake, self.motor.efficiency.value or 1, self.unit.i, 0, self.share)
            if idle_nm > (allowed.value or 0):
                return unless(check, phrase("braking the idle machine takes {torque}", torque=quantity(idle_nm, "Nm")))
        return check

    def _stated_peaks(self) -> Iterator[_Peak]:
        duty, m2, share = self.facts.duty, self.facts.torque_nm, self.share
        # A stated peak also covers a load that drives back.
        covered = ["back_driving"] if duty.back_driving and duty.peak_torque_nm else []
        yield _Peak(Figure(m2).using(*covered), "M2max", quantity(m2))
        for symbol, name in _STATED.items():
            if getattr(duty, name):
                yield _Peak(torque := self.facts.figure(name), symbol, str(torque))
        if brake := duty.brake_torque_nm:
            eta, ratio = self.motor.efficiency, self.unit.ratio
            yield _Peak(
                derive(lambda eta, i: braking_torque_nm(brake, eta, i, m2, share), eta, ratio).using("brake_torque_nm"),
                "(Mf / η · i + M2) · J / (J + J0) − M2",
                f"({quantity(brake)} / {eta} · {ratio} + {quantity(m2)}) · {quantity(share)} − {quantity(m2)}",
            )

    def _start(self, factor: Figure) -> _Peak:
        m2, share, available = self.facts.torque_nm, self.share, self.available_nm
        torque = derive(lambda factor, available: starting_torque_nm(factor, available, m2, share), factor, available)
        return _Peak(
            torque.using("load_inertia_kgm2", "motor_inertia_kgm2"),
            "(MA / MN · M2mot − M2) · J / (J + J0) + M2",
            f"({factor} · {available} − {quantity(m2)}) · {quantity(share)} + {quantity(m2)}",
        )

    def _durations(self) -> Iterator[Check]:
        """Chapter 23.3 admits a lasting step up to the rating at low speed. What is higher is an overload."""
        catalog, facts = self.unit.catalog, self.facts
        starts = [time] if (time := self.motor.start_time_s(self.unit.i, self.motor.start_factor)) else []
        if facts.duty.cycle and (rating := self.mn2).value:
            if facts.torque_nm > rating.value and (slow := printed(catalog, "slow_input_rpm")).value:
                highest = resting_on(self.unit.rated_torque(slow.value), slow)
                rating = highest if highest.value else rating
            above_nm, longest = rating.value or 0.0, printed(catalog, "overload_s")
            if spells_s := facts.overloads_s(above_nm):
                reason = phrase(
                    "the vendor must be consulted on an overload of more than {time} above {torque}",
                    time=quantity(longest.value, "s"),
                    torque=quantity(above_nm, "Nm"),
                )
                yield _no_longer("overload_time", Figure(min(max(spells_s), _DAY_S)), longest, reason)
            starts += map(Figure, _starts_s(facts.duty, above_nm, longest.value or math.inf))
        if starts:
            longest = printed(catalog, "start_s")
            time_s = quantity(longest.value, "s")
            reason = phrase("the vendor must be consulted on a start of more than {time}", time=time_s)
            yield _no_longer("start_time", worse_of(max, starts), longest, reason)

    def highest_start_factor(self, peak: Check) -> float | None:
        """The Mstart / MN at which the starting torque reaches the limit."""
        available, m2 = self.available_nm.value, self.facts.torque_nm
        if not available or not peak.allowed or peak.allowed <= m2:
            return None
        return ((peak.allowed - m2) / self.share + m2) / available


def _no_longer(check_id: str, time_s: Figure, longest_s: Figure, reason: str) -> Check:
    return or_consult(at_most(check_id, time_s, longest_s, "s", "t ≤ tmax", f"{time_s} ≤ {longest_s}"), reason)


def _starts_s(duty: Duty, rated_nm: float, brief_s: float) -> Iterator[float]:
    """How long a cycle's starts last: an overload after a stop, or a brief first step that is heavier than the next."""
    starting = {id(step) for step in starting_steps(duty.cycle)}
    for index, first in enumerate(duty.cycle):
        if id(first) in starting:
            following = duty.cycle[index + 1 :] + duty.cycle[:index]
            run = [first, *takewhile(lambda step: step.output_speed_rpm and id(step) not in starting, following)]
            if overloaded := list(takewhile(lambda step: abs(step.output_torque_nm) > rated_nm, run)):
                yield sum(step.duration_s for step in overloaded)
            elif run[1:] and first.duration_s <= brief_s and abs(first.output_torque_nm) > abs(run[1].output_torque_nm):
                yield first.duration_s


def assumptions(duty: Duty, longest_s: Figure) -> Iterator[Assumption]:
    if not (duty.load_inertia_kgm2 and duty.motor_inertia_kgm2):
        missing = "motor_inertia_kgm2" if duty.load_inertia_kgm2 else "load_inertia_kgm2"
        yield Assumption(phrase("Without both inertias, all torque of motor and brake reaches the gears"), missing)
    if (duty.peak_torque_nm or duty.emergency_torque_nm) and longest_s.value:
        yield Assumption(phrase("Overloads last at most {time} each", time=quantity(longest_s.value, "s")))
