"""Peak torques (chapters 23.3 and 24), also on a backstop and a shrink disc (chapter 30)."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from gearcat.schemas.duty import NM_RPM_PER_KW, Duty
from gearcat.schemas.phrases import phrase, quantity
from gearcat.schemas.results import Assumption, Check, Verdict
from gearcat.selection.checks import at_most, consult
from gearcat.selection.lookup import Figure, Lookup, derive, worse_of
from gearcat.selection.rossi_g.designs import DISC_SIDES
from gearcat.selection.rossi_g.equipment import Equipment
from gearcat.selection.rossi_g.figures import ONE, unless
from gearcat.selection.rossi_g.units import SLOW_RPM, Unit

_OVERLOAD = Figure(2.0)  # times MN2
_LONGEST_OVERLOAD_S = 15.0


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
    duty: Duty
    unit: Unit
    equipment: Equipment
    mn2: Figure
    efficiency: Figure
    motor_kw: Figure

    @property
    def available_nm(self) -> Figure:
        """M2 available = 9550 · Pmot · η · i / n1"""
        per_kw = NM_RPM_PER_KW / self.duty.input_speed_rpm
        return derive(lambda kw, eta, i: per_kw * kw * eta * i, self.motor_kw, self.efficiency, self.unit.ratio)

    def checks(self) -> list[Check]:
        peaks = list(self._peaks())
        factor = _OVERLOAD
        if self.equipment.backstop:
            factor = self.unit.common("backstop", "peak_factor", phrase("overload capacity of the backstop")).at()
        allowed = derive(lambda factor, mn2: factor * mn2, factor, self.mn2)
        symbols = "fb · MN2" if self.equipment.backstop else "2 · MN2"
        checks = [self._highest("peak", peaks, allowed, symbols, f"{factor} · {self.mn2}")]
        if side := DISC_SIDES.get(self.equipment.shaft):
            catalog, atex = self.unit.catalog, self.equipment.atex
            disc = Lookup(catalog, "shrink_disc", "torque_nm", phrase("torque of the shrink disc"))
            m2sd = disc.at(size=self.unit.size, side=side)
            factors = Lookup(catalog, "atex_factor", "service_factor", phrase("ATEX service factor"))
            fs = factors.at(category=atex) if atex else ONE
            symbols, numbers = ("M2SD / fsATEX", f"{m2sd} / {fs}") if atex else ("M2SD", str(m2sd))
            checks.append(self._highest("shaft", peaks, derive(lambda m, fs: m / fs, m2sd, fs), symbols, numbers))
        return checks + self._long_steps()

    def _peaks(self) -> Iterator[_Peak]:
        duty, m2, share = self.duty, self.duty.torque_nm, inertia_share(self.duty, self.unit.i)
        stated = {"M2max": m2, "M2peak": duty.peak_torque_nm, "M2stop": duty.emergency_torque_nm}
        yield from (_Peak(Figure(torque), symbol, quantity(torque)) for symbol, torque in stated.items() if torque)
        # The catalog has no starting torques. Without one, the motor still gives its rated torque.
        if duty.start_factor or duty.motor_power_kw:
            factor, available = duty.start_factor or 1.0, self.available_nm
            yield _Peak(
                derive(lambda available: starting_torque_nm(factor, available, m2, share), available),
                "(Mstart / MN · M2mot − M2) · J / (J + J0) + M2",
                f"({quantity(factor)} · {available} − {quantity(m2)}) · {quantity(share)} + {quantity(m2)}",
            )
        if brake := duty.brake_torque_nm:
            eta, ratio = self.efficiency, self.unit.ratio
            yield _Peak(
                derive(lambda eta, i: braking_torque_nm(brake, eta, i, m2, share), eta, ratio),
                "(Mf / η · i + M2) · J / (J + J0) − M2",
                f"({quantity(brake)} / {eta} · {ratio} + {quantity(m2)}) · {quantity(share)} − {quantity(m2)}",
            )

    def _highest(self, check_id: str, peaks: list[_Peak], allowed: Figure, symbols: str, numbers: str) -> Check:
        highest = max(peaks, key=lambda peak: peak.torque_nm.value or 0)
        required = worse_of(max, [peak.torque_nm for peak in peaks])
        formula, calculation = f"{highest.formula} ≤ {symbols}", f"{highest.calculation} ≤ {numbers}"
        check = at_most(check_id, required, allowed, "Nm", formula, calculation, at_least=highest.torque_nm.value)
        # The machine's own resistance relieves the brake. More of it must not be what makes a unit pass.
        if (brake := self.duty.brake_torque_nm) and check.verdict is Verdict.PASS:
            share = inertia_share(self.duty, self.unit.i)
            idle_nm = braking_torque_nm(brake, self.efficiency.value or 1, self.unit.i, 0, share)
            if idle_nm > (allowed.value or 0):
                return unless(check, phrase("braking the idle machine takes {torque}", torque=quantity(idle_nm, "Nm")))
        return check

    def _long_steps(self) -> list[Check]:
        """Chapter 23.3 also holds each step to the rating at low speed; chapter 21 admits short overloads."""
        lasting = [abs(step.output_torque_nm) for step in self.duty.cycle if step.duration_s > _LONGEST_OVERLOAD_S]
        if not lasting or (self.mn2.value is not None and max(lasting) <= self.mn2.value):
            return []
        highest, slow = Figure(max(lasting)), self.unit.rated_torque(SLOW_RPM)
        check = at_most("step_torque", highest, slow, "Nm", "M2i ≤ MN2(n1 ≤ 90)", f"{highest} ≤ {slow}")
        if check.verdict is not Verdict.FAIL:
            return [check]
        reason = phrase(
            "the vendor must be consulted on a step of more than {time} above the highest rating, {torque}",
            time=quantity(_LONGEST_OVERLOAD_S, "s"),
            torque=quantity(slow.value, "Nm"),
        )
        return [consult("step_torque", reason, highest.value, "Nm")]

    def highest_start_factor(self, peak: Check) -> float | None:
        """The Mstart / MN at which the starting torque reaches the limit."""
        available, m2 = self.available_nm.value, self.duty.torque_nm
        if not available or not peak.allowed or peak.allowed <= m2:
            return None
        return ((peak.allowed - m2) / inertia_share(self.duty, self.unit.i) + m2) / available


def assumptions(duty: Duty, highest_start_factor: float | None) -> Iterator[Assumption]:
    if not duty.start_factor:
        text = phrase("Starting on full load is not checked: a safety device must limit the torque")
        if highest_start_factor:
            text = phrase(
                "The motor starts with at most {factor} times its rated torque, or a safety device limits it",
                factor=quantity(int(highest_start_factor * 100) / 100),
            )
        yield Assumption(text, "start_factor")
    if (duty.start_factor or duty.brake_torque_nm) and not (duty.load_inertia_kgm2 and duty.motor_inertia_kgm2):
        missing = "motor_inertia_kgm2" if duty.load_inertia_kgm2 else "load_inertia_kgm2"
        yield Assumption(phrase("Without both inertias, all torque of motor and brake reaches the gears"), missing)
    if duty.peak_torque_nm or duty.emergency_torque_nm or duty.is_stated("peaks_per_hour"):
        text = phrase(
            "Overloads last at most {time} each; the vendor has no factor for their number",
            time=quantity(_LONGEST_OVERLOAD_S, "s"),
        )
        yield Assumption(text)
    if duty.back_driving and not duty.peak_torque_nm:
        yield Assumption(phrase("The load drives back with no more than its own torque"), "peak_torque_nm")
