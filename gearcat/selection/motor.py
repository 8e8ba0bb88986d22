"""The motor that drives a unit, and how hard it starts: as stated, or the next standard size with a cautious start."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from gearcat.schemas.duty import NM_RPM_PER_KW
from gearcat.schemas.labels import CHOICES
from gearcat.schemas.phrases import phrase, quantity
from gearcat.schemas.results import Assumption, Check
from gearcat.schemas.standards import next_iec_motor_kw
from gearcat.selection.checks import at_most, or_consult
from gearcat.selection.facts import Facts
from gearcat.selection.lookup import Figure, derive

# Starting over rated torque, at the upper end of what induction motors give.
CAUTIOUS_START_FACTORS = {"direct": 3.0, "soft_starter": 2.0, "inverter": 2.0, "fluid_coupling": 2.0, "star_delta": 1.3}


@dataclass(frozen=True)
class Motor:
    facts: Facts
    efficiency: Figure  # of the gear unit
    fitted_kw: Figure | None = None  # of a geared motor
    fitted_rpm: Figure | None = None  # its speed, whatever input speed the duty states

    @cached_property
    def input_kw(self) -> Figure:
        """P1 = P2 / η"""
        return derive(lambda eta: self.facts.power_kw / eta, self.efficiency.or_at_best(1.0))

    @cached_property
    def power_kw(self) -> Figure:
        needed = self.input_kw
        if self.fitted_kw:
            return self.fitted_kw
        if self.facts.duty.motor_power_kw:
            return self.facts.figure("motor_power_kw")
        if needed.value is None:
            return needed
        reason = phrase("no standard motor is that large: state motor_power_kw")
        return Figure(next_iec_motor_kw(needed.value), needed.sources, reason, needed.value)

    @cached_property
    def torque_nm(self) -> Figure:
        """Mm = 9550 · Pmot / n1"""
        speed_rpm = self.fitted_rpm or self.facts.figure("input_speed_rpm")
        return derive(lambda kw, n1: NM_RPM_PER_KW * kw / n1, self.power_kw, speed_rpm)

    @cached_property
    def basis(self) -> Figure | None:
        """Pmot / P2, a further factor where the service factor is demanded on the installed power."""
        if not self.facts.service_factor_basis:
            return None
        covered_kw = self.facts.power_kw * self.facts.basis_in_factor
        return derive(lambda kw: max(1.0, kw / covered_kw), self.power_kw).using("service_factor_basis")

    @cached_property
    def stated_start_factor(self) -> Figure | None:
        """The higher of the stated factor and that of a stated starting torque. It stands for the start method."""
        factor, start_nm = self.facts.duty.start_factor, self.facts.duty.answers.get("motor_start_torque_nm")
        if not start_nm:
            return Figure(factor).using("start_factor", "start_method") if factor else None
        at_input_nm = float(start_nm) * (self.facts.input_drive_ratio or 1.0)
        figure = derive(lambda rated_nm: max(factor or 1.0, at_input_nm / rated_nm), self.torque_nm)
        return figure.using("start_factor", "start_method")

    @cached_property
    def start_factor(self) -> Figure:
        """For a vendor that prints none. A check that rests on it goes through `unless_assumed`."""
        cautious = Figure(CAUTIOUS_START_FACTORS[self.facts.duty.start_method]).using("start_method")
        return self.stated_start_factor or cautious

    def unless_assumed(self, check: Check) -> Check:
        """A unit that does not bear the cautious start may bear the real one."""
        if self.stated_start_factor:
            return check
        reason = phrase(
            "the unit does not bear a start with {factor} times the motor's rated torque: state start_factor",
            factor=quantity(self.start_factor.value),
        )
        return or_consult(check, reason)

    def start_time_s(self, ratio: float, start_factor: Figure) -> Figure | None:
        """t = (J / i² + J0) · ω1 / (Mstart − M2 / (i · η)). None without the machine's inertia."""
        duty = self.facts.duty
        if not duty.load_inertia_kgm2:
            return None
        inertia_kgm2 = duty.load_inertia_kgm2 / ratio**2 + (duty.motor_inertia_kgm2 or 0)

        def seconds(rated_nm: float, factor: float, eta: float) -> float:
            spare_nm = max(factor * rated_nm - self.facts.torque_nm / (abs(ratio) * eta), 1e-3 * rated_nm)
            return inertia_kgm2 * duty.input_speed_rpm * math.tau / 60 / spare_nm

        return derive(seconds, self.torque_nm, start_factor, self.efficiency).using(
            "load_inertia_kgm2", "motor_inertia_kgm2"
        )

    def checks(self) -> list[Check]:
        """Whether a stated motor is strong enough."""
        if not self.facts.duty.motor_power_kw:
            return []
        needed, installed = self.input_kw, self.facts.figure("motor_power_kw")
        return [at_most("motor_power", needed, installed, "kW", "P2 / η ≤ Pmot", f"{needed} ≤ {installed}")]

    def assumptions(self) -> Iterator[Assumption]:
        if not (self.facts.duty.motor_power_kw or self.fitted_kw) and self.power_kw.value:
            amounts = {"motor": quantity(self.power_kw.value, "kW"), "power": quantity(self.input_kw.value, "kW")}
            yield Assumption(phrase("Motor of {motor}, the next IEC size above {power}", **amounts), "motor_power_kw")

    def start_assumptions(self) -> Iterator[Assumption]:
        """For a procedure that uses `start_factor`."""
        if not self.stated_start_factor:
            text = phrase(
                "Starting torque of {factor} times the motor's rated torque, a cautious figure for the start: {method}",
                factor=quantity(self.start_factor.value),
                method=CHOICES[self.facts.duty.start_method],
            )
            yield Assumption(text, "start_factor")
