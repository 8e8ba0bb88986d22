"""From a conveyor or a hoist to the speed and torque at the gear unit's output. See docs/duty.md."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from gearcat.schemas.phrases import phrase, quantity

BELT_FIELDS = ("belt_speed_m_s", "belt_pull_n")
HOIST_FIELDS = ("hoist_load_kg", "hoist_speed_m_min", "reeving")
MACHINE_FIELDS = (*BELT_FIELDS, *HOIST_FIELDS, "drum_diameter_mm")
NM_RPM_PER_KW = 9550.0
_GRAVITY_M_S2 = 9.81
# Usual figures for rolling bearings. A drum's includes the bending of the belt or the rope.
_DRUM_EFFICIENCY, _SHEAVE_EFFICIENCY, _DRIVE_EFFICIENCY = 0.96, 0.98, 0.95


class Working(NamedTuple):
    formula: str
    calculation: str


@dataclass(frozen=True)
class Machine:
    """A drum that pulls a belt or a rope. What the duty does not state is None."""

    is_hoist: bool
    speed: float | None  # of the belt in m/s, or of the hook in m/min
    load: float | None  # the pull in N, or the mass in kg
    diameter_mm: float | None
    reeving: int
    has_drive: bool  # a chain, belt or gear pair with a ratio of its own lies before the drum

    @property
    def speed_field(self) -> str:
        return "hoist_speed_m_min" if self.is_hoist else "belt_speed_m_s"

    @property
    def load_field(self) -> str:
        return "hoist_load_kg" if self.is_hoist else "belt_pull_n"

    @property
    def efficiency(self) -> float:
        """From the output shaft to the load. Each further fall of a rope has run over one more sheave."""
        block = sum(_SHEAVE_EFFICIENCY**sheaves for sheaves in range(self.reeving)) / self.reeving
        return round(_DRUM_EFFICIENCY * block * (_DRIVE_EFFICIENCY if self.has_drive else 1), 3)

    @property
    def speed_rpm(self) -> float | None:
        """Of the output shaft, where the drum turns with it."""
        if not (self.speed and self.diameter_mm) or self.has_drive:
            return None
        return 60000 * self._rim_m_s / (math.pi * self.diameter_mm)

    def torque_nm(self, speed_rpm: float) -> float | None:
        """At the output shaft, which turns at this speed."""
        if not self.load:
            return None
        pull_n = self.load * _GRAVITY_M_S2 / self.reeving if self.is_hoist else self.load
        if self.diameter_mm and not self.has_drive:
            return pull_n * self.diameter_mm / (2000 * self.efficiency)
        return NM_RPM_PER_KW * pull_n * self._rim_m_s / (1000 * self.efficiency * speed_rpm)

    def speed_working(self) -> Working:
        v, d, n2 = quantity(self.speed), quantity(self.diameter_mm), quantity(self.speed_rpm, "rpm")
        if self.is_hoist:
            return Working("n2 = 1000 · v · z / (π · D)", f"1000 · {v} · {self.reeving} / (π · {d}) = {n2}")
        return Working("n2 = 60000 · v / (π · D)", f"60000 · {v} / (π · {d}) = {n2}")

    def torque_working(self, speed_rpm: float) -> Working:
        v, d, load, eta, n2 = map(quantity, (self.speed, self.diameter_mm, self.load, self.efficiency, speed_rpm))
        force, newtons = ("m · g", f"{load} · {_GRAVITY_M_S2}") if self.is_hoist else ("F", load)
        m2 = quantity(self.torque_nm(speed_rpm), "Nm")
        if self.diameter_mm and not self.has_drive:
            z, falls = ("z · ", f"{self.reeving} · ") if self.is_hoist else ("", "")
            return Working(f"M2 = {force} · D / (2000 · {z}η)", f"{newtons} · {d} / (2000 · {falls}{eta}) = {m2}")
        per = 60000 if self.is_hoist else 1000
        return Working(
            f"M2 = 9550 · {force} · v / ({per} · η · n2)", f"9550 · {newtons} · {v} / ({per} · {eta} · {n2}) = {m2}"
        )

    def stated(self) -> Iterator[tuple[str, str, str]]:
        """Each field with its symbol and its amount."""
        if self.speed:
            yield self.speed_field, "v", quantity(self.speed, "m/min" if self.is_hoist else "m/s")
        if self.load:
            yield self.load_field, "m" if self.is_hoist else "F", quantity(self.load, "kg" if self.is_hoist else "N")
        if self.diameter_mm:
            yield "drum_diameter_mm", "D", quantity(self.diameter_mm, "mm")
        if self.is_hoist:
            yield "reeving", "z", quantity(self.reeving)

    def efficiency_text(self) -> str:
        return phrase("Efficiency η of {efficiency} from the output shaft to the load", efficiency=self.efficiency)

    @property
    def _rim_m_s(self) -> float:
        return (self.speed or 0) * (self.reeving / 60 if self.is_hoist else 1)
