"""What follows from a duty, derived once for all vendors. A cycle's facts win over milder stated ones."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from gearcat.schemas.answers import LEVELS
from gearcat.schemas.builds import Build
from gearcat.schemas.duty import DRIVES_WITHOUT_PULL, NM_RPM_PER_KW, Duty
from gearcat.schemas.labels import FIELDS
from gearcat.schemas.phrases import joined, phrase, quantity
from gearcat.schemas.results import Assumption
from gearcat.selection import cycles
from gearcat.selection.cycles import Steps
from gearcat.selection.lookup import Figure

HOUR_S = 3600.0
# A power is stated for a rounded speed, such as 29 rpm for 29.2. It holds for a unit that turns this much faster.
_SAME_SPEED = 1.01


@dataclass(frozen=True)
class Facts:
    """A procedure takes from `duty` only what has no fact here."""

    duty: Duty

    def figure(self, name: str) -> Figure:
        """A fact, or else a field, that the check into which it goes accounts for."""
        return Figure(getattr(self if hasattr(Facts, name) else self.duty, name), uses=frozenset((name,)))

    def answer(self, key: str) -> str:
        """A questionnaire's further answer in lower case; empty if there is none."""
        word = str(self.duty.answers.get(key, "")).lower()
        return {"yes": "true", "no": "false"}.get(word, word)

    @cached_property
    def steps(self) -> Steps:
        return cycles.steps_of(self.duty)

    @cached_property
    def speed_rpm(self) -> float:
        """The output speed that is wanted at the stated input speed."""
        return self.duty.speed_rpm

    @cached_property
    def torque_nm(self) -> float:
        """The highest in service, but for peaks."""
        return self.duty.torque_nm

    @cached_property
    def power_kw(self) -> float:
        """The highest torque at the wanted speed, or more if a faster step takes more."""
        steps_nm_rpm = (abs(step.output_torque_nm * step.output_speed_rpm) for step in self.steps)
        return max(self.torque_nm * self.speed_rpm, *steps_nm_rpm) / NM_RPM_PER_KW

    @cached_property
    def overspeed(self) -> float:
        """The top speed over the wanted one, at least 1. The motor turns faster by as much."""
        return max(1.0, *(abs(step.output_speed_rpm) / self.speed_rpm for step in self.steps))

    @property
    def top_input_speed_rpm(self) -> float:
        return self.duty.input_speed_rpm * self.overspeed

    @cached_property
    def mean_speed_rpm(self) -> float:
        return cycles.mean_speed_rpm(self.steps)

    def speed_gain(self, output_speed_rpm: float) -> float:
        """By how much power and revolutions rise with a unit that turns at this speed. A slower one earns nothing."""
        gain = abs(output_speed_rpm) / self.speed_rpm
        return 1.0 if gain <= (_SAME_SPEED if self.duty.output_power_kw else 1) else gain

    @cached_property
    def starts_per_hour(self) -> float:
        """Each stop of a cycle is a start, and so is each change of direction."""
        counted = len(cycles.starting_steps(self.steps)) * HOUR_S / cycles.period_s(self.steps)
        return max(self.duty.starts_per_hour, round(counted, 6))

    @property
    def peaks_per_hour(self) -> float:
        """Each start is a peak."""
        return max(self.duty.peaks_per_hour, self.starts_per_hour)

    def overloads_s(self, above_nm: float) -> list[float]:
        """How long each spell of the cycle lasts in which the torque is above this one."""
        return cycles.spells_s(self.duty.cycle, lambda step: abs(step.output_torque_nm) > above_nm * (1 + 1e-9))

    def overloads_per_hour(self, above_nm: float) -> float:
        """How often the torque rises above this one: in the cycle, or to the stated peak."""
        stated = self.duty.peaks_per_hour if (self.duty.peak_torque_nm or 0) > above_nm * (1 + 1e-9) else 0.0
        return max(stated, len(self.overloads_s(above_nm)) * HOUR_S / cycles.period_s(self.steps))

    def load_class(self, normal_nm: float, moderate_factor: float) -> str | None:
        """The class that recurring overloads imply, for a vendor whose moderate ones reach this multiple of the load.

        None if there are none above the torque that the unit is sized for.
        """
        if self.overloads_per_hour(normal_nm * moderate_factor) > 1:
            return "heavy"
        return "moderate" if self.overloads_per_hour(normal_nm) > 1 else None

    @cached_property
    def turns_both_ways(self) -> bool:
        speeds = [step.output_speed_rpm for step in self.steps]
        is_said = self.duty.reversing or self.answer("rotation_arrow") == "both"
        return is_said or self._lowers_a_load or min(speeds) < 0 < max(speeds)

    @property
    def _lowers_a_load(self) -> bool:
        machine = self.duty.machine
        return bool(machine and machine.is_hoist) and not self.duty.is_stated("reversing")

    def machine_assumptions(self) -> Iterator[Assumption]:
        """What was taken for granted on the way from a conveyor or a hoist."""
        duty = self.duty
        if not (machine := duty.machine):
            return
        if duty.is_derived("output_torque_nm"):
            yield Assumption(machine.efficiency_text(), "output_torque_nm")
        if not (duty.output_drive or duty.radial_load_n):
            text = phrase("The drum turns with the output shaft, and has bearings of its own")
            yield Assumption(text, "output_drive")
        if machine.is_hoist and not duty.is_stated("reeving"):
            yield Assumption(joined((FIELDS["reeving"].title, quantity(duty.reeving)), ": "), "reeving")
        if self._lowers_a_load:
            yield Assumption(phrase("A hoist turns both ways"), "reversing")

    @cached_property
    def reversing(self) -> bool:
        """The rotation or the torque changes its direction."""
        torques = [step.output_torque_nm for step in self.steps]
        return self.turns_both_ways or min(torques) < 0 < max(torques)

    def running_pct(self, within_s: float) -> float:
        """The share of the worst such stretch in which the motor turns or holds a load; no less than a stated one."""
        if not self.duty.cycle:
            return self.duty.duty_percent
        share = cycles.highest_mean(
            self.steps, lambda step: any((step.output_speed_rpm, step.output_torque_nm)), within_s
        )
        return min(100.0, max(100 * share, self.duty.duty_percent if self.duty.is_stated("duty_percent") else 0.0))

    @cached_property
    def duty_percent(self) -> float:
        return self.running_pct(HOUR_S)

    @property
    def service_factor(self) -> float | None:
        """The stated one, which never counts as less than 1."""
        return self.duty.service_factor and max(1.0, self.duty.service_factor)

    @cached_property
    def service_factor_basis(self) -> bool:
        """The service factor is demanded on the motor's power; see `Motor.basis`."""
        if self.answer("service_factor_basis") != "installed":
            return False
        motor_kw = self.duty.motor_power_kw
        return not (motor_kw and 1 < self.basis_in_factor >= 0.999 * motor_kw / self.power_kw)

    @cached_property
    def basis_in_factor(self) -> float:
        """The part of Pmot / P2 that `service_factor` holds already, since reading a form has raised it."""
        answers = self.duty.answers
        is_settled = "service_factor_nominal" in answers or "service_factor" in self.answer("inferred").split()
        demanded = max(float(answers.get(f"service_factor_{level}", 0)) for level in LEVELS)
        return max(1.0, (self.duty.service_factor or 0) / demanded) if is_settled and demanded > 0 else 1.0

    @property
    def has_input_drive(self) -> bool:
        """A belt, chain or gear pair lies between the motor and the unit."""
        return self.duty.input_drive not in DRIVES_WITHOUT_PULL

    @cached_property
    def input_drive_ratio(self) -> float | None:
        """The motor's speed over the input's. None where it is not known."""
        duty = self.duty
        if not self.has_input_drive:
            return 1.0
        speeds = (float(duty.answers.get(f"motor_speed_rpm{end}", 0)) for end in ("", "_nominal", "_max", "_min"))
        if motor_rpm := next((speed for speed in speeds if speed > 0), None):
            return motor_rpm / float(duty.answers.get("input_speed_rpm_nominal") or duty.input_speed_rpm)
        pulley_mm = float(duty.answers.get("motor_pulley_mm", 0))
        return duty.input_drive_diameter_mm / pulley_mm if duty.input_drive_diameter_mm and pulley_mm > 0 else None

    @property
    def coldest_c(self) -> float:
        ambient_c = self.duty.ambient_c
        return min(ambient_c, *(float(self.duty.answers.get(f"ambient_c_{level}", ambient_c)) for level in LEVELS))

    @cached_property
    def build(self) -> Build:
        """What is asked for or implied. The cooling that is allowed stays in the duty."""
        duty = self.duty
        stated = {
            name: getattr(duty, name) if duty.is_stated(name) else None
            for name in ("shaft", "fixing", "motor_connection", "mounting")
        }
        if duty.output_drive == "shaft_mounted":
            stated["fixing"] = stated["fixing"] or "torque_arm"
        if stated["fixing"] == "torque_arm" or duty.output_drive == "shaft_mounted":
            stated["shaft"] = stated["shaft"] or "hollow"
        return Build(duty.layout, backstop=duty.backstop, atex=str(duty.atex) if duty.needs_atex else None, **stated)

    def wanted(self, name: str) -> str:
        """The shaft, fixing, motor connection or mounting to offer: the one asked for, or else the duty's default."""
        return str(getattr(self.build, name) or getattr(self.duty, name))
