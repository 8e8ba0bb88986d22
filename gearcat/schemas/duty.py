"""The duty: what the customer's machine asks of a gear unit, in no vendor's terms."""

import re
from collections.abc import Mapping
from difflib import get_close_matches
from functools import partial
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, model_validator

from gearcat.schemas.errors import BadInputError
from gearcat.schemas.machines import BELT_FIELDS, HOIST_FIELDS, Machine, Working
from gearcat.schemas.machines import NM_RPM_PER_KW as NM_RPM_PER_KW
from gearcat.schemas.phrases import quantity
from gearcat.schemas.typed_values import (
    FieldError,
    as_answers,
    as_count,
    as_falls,
    as_items,
    as_number,
    as_text,
    as_word,
    as_words,
)

_SLOWEST_RPM = 0.001
_LEAST_NM = 1e-6
_AGREEMENT = 0.03  # between a stated power and a stated torque, both usually rounded
_FURTHER_LOSSES = 1.1  # a stated load may be this much above the one that the assumed efficiency gives


def _in(unit: str) -> BeforeValidator:
    return BeforeValidator(partial(as_number, unit))


_Word = BeforeValidator(as_word)
Text = Annotated[str, BeforeValidator(as_text), Field(max_length=300)]
_Label = Annotated[Text, Field(max_length=60)]
Cooling = Literal["natural", "fan", "coil", "fan_coil", "heat_exchanger", "oil_air_unit", "oil_water_unit"]
Drive = Literal[
    "coupling", "cardan_shaft", "shaft_mounted", "chain", "timing_belt", "v_belt", "flat_belt", "gear", "friction_wheel"
]
DRIVES_WITHOUT_PULL = (None, "coupling", "cardan_shaft", "shaft_mounted")
_Torque = Annotated[float, _in("Nm"), Field(gt=0, le=1e9)]
_Force = Annotated[float, _in("N"), Field(ge=0, le=1e8)]
_Distance = Annotated[float, _in("mm"), Field(ge=0, le=1e5)]
_Diameter = Annotated[float, _in("mm"), Field(ge=1, le=1e5)]
_Inertia = Annotated[float, _in("kg·m²"), Field(ge=1e-9, le=1e10)]
_CONFIG = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, str_strip_whitespace=True)


class CycleStep(BaseModel):
    model_config = _CONFIG

    duration_s: Annotated[float, _in("s"), Field(ge=1e-6, le=1e9)]
    output_speed_rpm: Annotated[float, _in("rpm"), Field(ge=-30000, le=30000)]
    output_torque_nm: Annotated[float, _in("Nm"), Field(ge=-1e9, le=1e9)]


class Duty(BaseModel):
    """docs/duty.md describes the fields. Build one with `Duty.parse` to get one-line errors.

    What a conveyor or a hoist gives stands in its field as a default does: it is there, and is not stated.
    """

    model_config = _CONFIG

    reference: Text = ""
    customer: Text = ""
    position: _Label = ""  # in a quote of several drives
    tag: _Label = ""  # the plant's name for the drive
    quantity: Annotated[int, BeforeValidator(as_count), Field(ge=1, le=1_000_000)] = 1
    output_speed_rpm: Annotated[float, _in("rpm"), Field(ge=_SLOWEST_RPM, le=30000)] | None = None
    output_power_kw: Annotated[float, _in("kW"), Field(gt=0, le=1e5)] | None = None
    output_torque_nm: _Torque | None = None
    belt_speed_m_s: Annotated[float, _in("m/s"), Field(ge=1e-6, le=100)] | None = None
    belt_pull_n: Annotated[float, _in("N"), Field(gt=0, le=1e8)] | None = None
    drum_diameter_mm: _Diameter | None = None
    hoist_load_kg: Annotated[float, _in("kg"), Field(gt=0, le=1e7)] | None = None
    hoist_speed_m_min: Annotated[float, _in("m/min"), Field(ge=1e-4, le=2000)] | None = None
    reeving: Annotated[int, BeforeValidator(as_falls), Field(ge=1, le=48)] = 1
    input_speed_rpm: Annotated[float, _in("rpm"), Field(ge=_SLOWEST_RPM, le=30000)] = 1500.0
    speed_tolerance_pct: Annotated[float, _in("%"), Field(ge=0, le=100)] = 8.0
    application: Text | None = None
    load: Annotated[Literal["uniform", "moderate", "heavy"], _Word] | None = None
    hours_per_day: Annotated[float, _in("h"), Field(gt=0, le=24)] = 24.0
    starts_per_hour: Annotated[float, _in(""), Field(ge=0, le=36000)] = 1.0
    peaks_per_hour: Annotated[float, _in(""), Field(ge=0, le=36000)] = 1.0
    start_method: Annotated[Literal["direct", "star_delta", "soft_starter", "inverter", "fluid_coupling"], _Word] = (
        "direct"
    )
    start_factor: Annotated[float, _in(""), Field(ge=1, le=10)] | None = None
    ambient_c: Annotated[float, _in("°C"), Field(ge=-90, le=200)] = 20.0
    altitude_m: Annotated[float, _in("m"), Field(ge=-5000, le=9000)] = 0.0
    site: Annotated[Literal["small_room", "hall", "outdoors"], _Word] = "hall"
    duty_percent: Annotated[float, _in("%"), Field(gt=0, le=100)] = 100.0
    life_h: Annotated[float, _in("h"), Field(gt=0, le=1e7)] = 25000.0
    reversing: bool = False
    motor_power_kw: Annotated[float, _in("kW"), Field(gt=0, le=1e5)] | None = None
    prime_mover: Annotated[
        Literal["electric", "hydraulic", "turbine", "combustion", "multi_cylinder", "single_cylinder"], _Word
    ] = "electric"
    service_factor: Annotated[float, _in(""), Field(ge=0.5, le=20)] | None = None
    radial_load_n: _Force | None = None
    axial_load_n: _Force | None = None
    layout: Annotated[Literal["inline", "parallel", "right_angle"], _Word] | None = None
    shaft: Annotated[Literal["solid", "hollow", "shrink_disc"], _Word] = "solid"
    fixing: Annotated[Literal["foot", "flange", "torque_arm"], _Word] = "foot"
    motor_connection: Annotated[Literal["shaft", "adapter"], _Word] = "shaft"
    mounting: Text = "standard"
    backstop: Annotated[Literal["cw", "ccw"], _Word] | None = None
    cooling: Annotated[Annotated[tuple[Cooling, ...], Field(min_length=1)] | None, BeforeValidator(as_words)] = None
    atex: bool | Text = False
    reliability: Annotated[Literal["normal", "medium", "high"], _Word] = "normal"
    peak_torque_nm: _Torque | None = None
    emergency_torque_nm: _Torque | None = None
    load_inertia_kgm2: _Inertia | None = None
    motor: Text | None = None
    motor_torque_nm: _Torque | None = None
    motor_inertia_kgm2: _Inertia | None = None
    motor_cooling: Annotated[Literal["self_cooled", "forced"], _Word] = "self_cooled"
    brake_torque_nm: _Torque | None = None
    air_speed_m_s: Annotated[float, _in("m/s"), Field(ge=0, le=100)] | None = None
    environment: Annotated[Literal["normal", "dusty", "humid"], _Word] = "normal"
    radial_load_position_mm: _Distance | None = None
    radial_load_angle_deg: Annotated[float, _in("°"), Field(ge=0, le=360)] | None = None
    radial_load_side: Annotated[Literal["wheel", "opposite"], _Word] | None = None
    axial_load_offset_mm: _Distance = 0.0
    output_drive: Annotated[Drive, _Word] | None = None
    output_drive_diameter_mm: _Diameter | None = None
    input_radial_load_n: _Force | None = None
    input_load_position_mm: _Distance | None = None
    input_drive: Annotated[Drive, _Word] | None = None
    input_drive_diameter_mm: _Diameter | None = None
    direction: Annotated[Literal["same", "reverse"], _Word] | None = None
    back_driving: bool = False
    second_input_speed_rpm: Annotated[float, _in("rpm"), Field(ge=-30000, le=30000)] | None = None
    stationary_casing: bool = False
    options: Annotated[tuple[Text, ...], BeforeValidator(as_items), Field(max_length=30)] = ()
    cycle: Annotated[tuple[CycleStep, ...], Field(max_length=1000)] = ()
    answers: Annotated[dict[str, str | float], BeforeValidator(as_answers), Field(max_length=200)] = {}

    def __hash__(self) -> int:
        return hash((self.reference, self.speed_rpm, self.torque_nm))  # pydantic's own fails on `answers`

    @classmethod
    def parse(cls, fields: Mapping[str, Any], name: str = "The duty") -> Self:
        """A duty from names and values. Names may be in any case; an empty value counts as not stated."""
        stated: dict[str, Any] = {}
        for key, value in fields.items():
            field = re.sub(r"[\s-]+", "_", str(key).strip().lower())
            if field in stated:
                raise BadInputError(f"{name}: {field} is given twice")
            if value is not None and not (isinstance(value, str) and not value.strip()):
                stated[field] = value
        try:
            return cls.model_validate(stated)
        except ValidationError as errors:
            worst = min(errors.errors(), key=lambda error: error["type"] != "extra_forbidden")
            raise BadInputError(f"{name}: {_explain(worst)}") from None
        except UnicodeEncodeError:
            raise BadInputError(f"{name} holds half of a Unicode character", "Type that text again.") from None

    @classmethod
    def problems(cls, fields: Mapping[str, Any]) -> dict[tuple[str | int, ...], str]:
        """What is wrong with each field, by its path, as ("cycle", 0, "duration_s") or ("answers", "contact")."""
        try:
            cls.model_validate(fields)
        except ValidationError as errors:
            return {
                _path_of(error): _explain(error if error["type"] == "extra_forbidden" else {**error, "loc": ()})
                for error in reversed(errors.errors())
            }
        return {}

    def stated(self) -> dict[str, Any]:
        return self.model_dump(exclude_unset=True)

    def is_stated(self, field: str) -> bool:
        return field in self.model_fields_set

    @property
    def speed_rpm(self) -> float:
        """The stated output speed, or else the cycle's highest."""
        return self.output_speed_rpm or max(abs(step.output_speed_rpm) for step in self.cycle)

    @property
    def torque_nm(self) -> float:
        """The highest torque that the duty states or implies."""
        from_power = NM_RPM_PER_KW * (self.output_power_kw or 0) / self.speed_rpm
        return max(from_power, self.output_torque_nm or 0, *(abs(step.output_torque_nm) for step in self.cycle))

    @property
    def power_kw(self) -> float:
        return self.torque_nm * self.speed_rpm / NM_RPM_PER_KW

    @property
    def machine(self) -> Machine | None:
        has_drive = self.output_drive not in DRIVES_WITHOUT_PULL
        if self.hoist_load_kg or self.hoist_speed_m_min:
            hoist = self.hoist_speed_m_min, self.hoist_load_kg, self.drum_diameter_mm, self.reeving
            return Machine(True, *hoist, has_drive)
        if self.belt_speed_m_s or self.belt_pull_n:
            return Machine(False, self.belt_speed_m_s, self.belt_pull_n, self.drum_diameter_mm, 1, has_drive)
        return None

    def is_derived(self, field: str) -> bool:
        """Whether the machine gave `output_speed_rpm`, `output_torque_nm` or `application`."""
        return getattr(self, field) is not None and not self.is_stated(field)

    @property
    def machine_workings(self) -> list[Working]:
        """From the machine to the speed, the torque and the power."""
        if not (machine := self.machine):
            return []
        workings = [machine.speed_working()] if machine.speed_rpm else []
        workings += [machine.torque_working(self.speed_rpm)] if self.is_derived("output_torque_nm") else []
        n2 = quantity(self.speed_rpm)
        if m2 := self.output_torque_nm:
            p2 = quantity(m2 * self.speed_rpm / NM_RPM_PER_KW, "kW")
            workings.append(Working("P2 = M2 · n2 / 9550", f"{quantity(m2)} · {n2} / 9550 = {p2}"))
        elif power_kw := self.output_power_kw:
            torque = quantity(NM_RPM_PER_KW * power_kw / self.speed_rpm, "Nm")
            workings.append(Working("M2 = 9550 · P2 / n2", f"9550 · {quantity(power_kw)} / {n2} = {torque}"))
        return workings

    @property
    def has_radial_load(self) -> bool:
        """On the output shaft: stated, or the pull of a drive."""
        return bool(self.radial_load_n) or (self.radial_load_n is None and self.output_drive not in DRIVES_WITHOUT_PULL)

    @property
    def has_input_radial_load(self) -> bool:
        pulls = self.input_radial_load_n is None and self.input_drive not in DRIVES_WITHOUT_PULL
        return bool(self.input_radial_load_n) or pulls

    @property
    def needs_atex(self) -> bool:
        return str(self.atex).lower() not in ("false", "no", "none", "0")

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        if machine := self._whole_machine():
            self._take_speed(machine)
        if not self._has_speed():
            raise FieldError("output_speed_rpm", "output_speed_rpm is missing; state it, or a cycle that moves")
        if machine:
            self._take_load(machine)
        if self.torque_nm < _LEAST_NM:
            ways = f"{machine.load_field}, output_power_kw" if machine else "output_power_kw"
            field = machine.load_field if machine else "output_power_kw"
            raise FieldError(field, f"the load is missing; state {ways} or output_torque_nm")
        if self.output_power_kw and self.output_torque_nm:
            implied = NM_RPM_PER_KW * self.output_power_kw / self.speed_rpm
            if abs(implied / self.output_torque_nm - 1) > _AGREEMENT:
                raise FieldError(
                    "output_power_kw",
                    f"output_power_kw and output_torque_nm disagree: {self.output_power_kw:g} kW at "
                    f"{self.speed_rpm:g} rpm is {implied:.0f} Nm, not {self.output_torque_nm:g}; state only one",
                )
        if self.backstop and self.reversing:
            raise FieldError("reversing", "a reversing drive cannot have a backstop")
        if machine and machine.is_hoist:
            if self.backstop and not self.is_stated("reversing"):
                field = machine.load_field if machine.load else machine.speed_field
                problem = f"backstop and {field} disagree: a hoist lowers its load; if not, state reversing as false"
                raise FieldError("backstop", problem)
            if not self.application:  # a vendor's "consult us" for hoists must not be missed
                self._derive("application", "hoist")
        return self

    def _has_speed(self) -> bool:
        return bool(self.output_speed_rpm) or any(abs(step.output_speed_rpm) >= _SLOWEST_RPM for step in self.cycle)

    def _derive(self, field: str, value: float | str) -> None:
        self.__dict__[field] = value  # the model is frozen, and an assignment would count as stated
        self.model_fields_set.discard(field)

    def _whole_machine(self) -> Machine | None:
        """Each of its fields has the partner without which it says nothing."""
        of_belt, of_hoist = (
            [name for name in names if getattr(self, name) != Duty.model_fields[name].default]
            for names in (BELT_FIELDS, HOIST_FIELDS)
        )
        if of_belt and of_hoist:
            raise FieldError(of_hoist[0], f"{of_belt[0]} and {of_hoist[0]} disagree: state a conveyor or a hoist")
        if not (machine := self.machine):
            if of_hoist:
                raise FieldError("hoist_load_kg", "reeving needs hoist_load_kg or hoist_speed_m_min")
            if self.drum_diameter_mm:
                partners = "belt_speed_m_s or belt_pull_n, or else hoist_speed_m_min or hoist_load_kg"
                raise FieldError("drum_diameter_mm", f"drum_diameter_mm needs {partners}")
            return None
        given = machine.speed_field if machine.speed else machine.load_field
        gives_power = machine.speed and machine.load and self._has_speed()
        if machine.has_drive and not gives_power:
            needed = f"output_speed_rpm, {machine.speed_field} and {machine.load_field}"
            problem = f"with output_drive '{self.output_drive}' the drum has a speed of its own; state {needed}"
            raise FieldError("output_drive", problem)
        if not machine.diameter_mm and not gives_power:
            raise FieldError("drum_diameter_mm", f"{given} needs drum_diameter_mm")
        if not machine.speed and not self._has_speed():
            raise FieldError(machine.speed_field, f"{given} needs {machine.speed_field} or output_speed_rpm")
        return machine

    def _take_speed(self, machine: Machine) -> None:
        if not (drum_rpm := machine.speed_rpm):
            return
        gives = f"{machine.speed_field} and drum_diameter_mm give {quantity(drum_rpm, 'rpm')}"
        if not _SLOWEST_RPM <= drum_rpm <= 30000:
            raise FieldError(machine.speed_field, f"{gives}, at which no gear unit turns; check their units")
        if not self.output_speed_rpm:
            self._derive("output_speed_rpm", drum_rpm)
        elif abs(self.output_speed_rpm / drum_rpm - 1) > _AGREEMENT:
            problem = f"{gives}, and output_speed_rpm is {self.output_speed_rpm:g}: they disagree; state only one"
            raise FieldError("output_speed_rpm", problem)

    def _take_load(self, machine: Machine) -> None:
        """A stated power or torque replaces the assumed efficiency, if a machine can have the one that it implies."""
        if not (torque_nm := machine.torque_nm(self.speed_rpm)):
            return
        if not _LEAST_NM <= torque_nm <= 1e9:
            raise FieldError(machine.load_field, f"{machine.load_field} gives {torque_nm:.3g} Nm; check its unit")
        if not (self.output_torque_nm or self.output_power_kw):
            self._derive("output_torque_nm", torque_nm)
        power_kw = torque_nm * self.speed_rpm / NM_RPM_PER_KW
        for field, needed, unit in (("output_torque_nm", torque_nm, "Nm"), ("output_power_kw", power_kw, "kW")):
            stated = getattr(self, field)
            if stated and not machine.efficiency * (1 - _AGREEMENT) <= stated / needed <= _FURTHER_LOSSES:
                figures = f"the machine takes {quantity(needed, unit)}, not {stated:g}"
                raise FieldError(field, f"{machine.load_field} and {field} disagree: {figures}; state only one")


def _path_of(error: Mapping[str, Any]) -> tuple[str | int, ...]:
    cause = error.get("ctx", {}).get("error")
    return (*error["loc"], cause.field) if isinstance(cause, FieldError) else tuple(error["loc"])


def _explain(error: Mapping[str, Any]) -> str:
    path = [f"step {part + 1}" if isinstance(part, int) else str(part) for part in error["loc"]]
    path = path if path[:1] == ["cycle"] else path[:1]
    if error["type"] == "extra_forbidden":
        known = (CycleStep if len(path) > 1 else Duty).model_fields
        similar = [name for name in known if path[-1] in name] + get_close_matches(path[-1], known, 1, cutoff=0)
        return f"there is no field '{path[-1]}'; did you mean {similar[0]}?"
    if error["type"] == "value_error":
        problem = str(error["ctx"]["error"])
    elif error["type"] == "missing":
        problem = "it is missing"
    else:
        problem = f"{error['msg'].replace('Input should', 'it must')}, not {str(error['input'])[:40]}"
    return f"{' '.join(path)}: {problem}" if path else problem
