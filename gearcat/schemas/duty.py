"""The duty: what the customer's machine asks of a gear unit, in no vendor's terms."""

import re
from collections.abc import Mapping
from difflib import get_close_matches
from functools import partial
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, model_validator

from gearcat.schemas.errors import BadInputError
from gearcat.schemas.units import to_unit

NM_RPM_PER_KW = 9550.0
_AGREEMENT = 0.03  # between a stated power and a stated torque, both usually rounded
_SYNONYMS = {
    "none": "natural", "convection": "natural", "cooling_coil": "coil", "water": "coil", "water_coil": "coil",
    "both": "fan_coil", "fan_and_coil": "fan_coil", "direct_on_line": "direct", "dol": "direct", "vfd": "inverter",
    "frequency_converter": "inverter", "electric_motor": "electric", "outdoor": "outdoors",
}  # fmt: skip


def _number(unit: str, value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("a number is needed")
    return to_unit(value, unit) if isinstance(value, str) else value


def _word(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    word = re.sub(r"[\s+&/-]+", "_", value.strip().lower())
    return _SYNONYMS.get(word, word)


def _words(value: Any) -> Any:
    words = re.split("[,;]", value) if isinstance(value, str) else value
    words = list(map(_word, words)) if isinstance(words, list | tuple) else words
    return None if words == ["any"] else words


def _text(value: Any) -> Any:
    return str(value) if isinstance(value, int | float) and not isinstance(value, bool) else value


def _in(unit: str) -> BeforeValidator:
    return BeforeValidator(partial(_number, unit))


_Word = BeforeValidator(_word)
Text = Annotated[str, BeforeValidator(_text), Field(max_length=300)]
Cooling = Literal["natural", "fan", "coil", "fan_coil", "heat_exchanger"]
_CONFIG = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, str_strip_whitespace=True)


class CycleStep(BaseModel):
    model_config = _CONFIG

    duration_s: Annotated[float, _in("s"), Field(gt=0)]
    output_speed_rpm: Annotated[float, _in("rpm"), Field(ge=-30000, le=30000)]
    output_torque_nm: Annotated[float, _in("Nm"), Field(ge=-1e9, le=1e9)]


class Duty(BaseModel):
    """docs/duty.md describes the fields. Build one with `Duty.parse` to get one-line errors."""

    model_config = _CONFIG

    reference: Text = ""
    customer: Text = ""
    output_speed_rpm: Annotated[float, _in("rpm"), Field(ge=0.001, le=30000)] | None = None
    output_power_kw: Annotated[float, _in("kW"), Field(gt=0, le=1e5)] | None = None
    output_torque_nm: Annotated[float, _in("Nm"), Field(gt=0, le=1e9)] | None = None
    input_speed_rpm: Annotated[float, _in("rpm"), Field(ge=0.001, le=30000)] = 1500.0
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
    radial_load_n: Annotated[float, _in("N"), Field(ge=0, le=1e8)] | None = None
    axial_load_n: Annotated[float, _in("N"), Field(ge=0, le=1e8)] | None = None
    shaft: Annotated[Literal["solid", "hollow", "shrink_disc"], _Word] = "solid"
    fixing: Annotated[Literal["foot", "flange", "torque_arm"], _Word] = "foot"
    motor_connection: Annotated[Literal["shaft", "adapter"], _Word] = "shaft"
    mounting: Text = "standard"
    backstop: Annotated[Literal["cw", "ccw"], _Word] | None = None
    cooling: Annotated[Annotated[tuple[Cooling, ...], Field(min_length=1)] | None, BeforeValidator(_words)] = None
    atex: bool | Text = False
    cycle: Annotated[tuple[CycleStep, ...], Field(max_length=1000)] = ()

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
    def needs_atex(self) -> bool:
        return str(self.atex).lower() not in ("false", "no", "none", "0")

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        if not self.output_speed_rpm and not any(step.output_speed_rpm for step in self.cycle):
            raise ValueError("output_speed_rpm is missing; state it, or a cycle that moves")
        if not self.torque_nm:
            raise ValueError("the load is missing; state output_power_kw or output_torque_nm")
        if self.output_power_kw and self.output_torque_nm:
            implied = NM_RPM_PER_KW * self.output_power_kw / self.speed_rpm
            if abs(implied / self.output_torque_nm - 1) > _AGREEMENT:
                raise ValueError(
                    f"output_power_kw and output_torque_nm disagree: {self.output_power_kw:g} kW at "
                    f"{self.speed_rpm:g} rpm is {implied:.0f} Nm, not {self.output_torque_nm:g}; state only one"
                )
        if self.backstop and self.reversing:
            raise ValueError("a reversing drive cannot have a backstop")
        return self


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
