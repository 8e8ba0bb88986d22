"""A duty as the texts of a form's boxes, and back."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, Self, get_args, get_origin
from urllib.parse import urlencode

from gearcat.schemas.answers import ANSWER_CHOICES, ANSWERS
from gearcat.schemas.duty import CycleStep, Duty
from gearcat.schemas.labels import CHOICES, FIELDS, FieldLabel

_MAIN = """output_speed_rpm output_power_kw output_torque_nm input_speed_rpm application load hours_per_day ambient_c
    customer reference position tag quantity"""
_GROUPS = {
    "Conveyor or hoist": "belt_speed_m_s belt_pull_n drum_diameter_mm hoist_speed_m_min hoist_load_kg reeving",
    "Load": "speed_tolerance_pct peak_torque_nm emergency_torque_nm load_inertia_kgm2 reversing back_driving",
    "Service": "starts_per_hour peaks_per_hour duty_percent life_h service_factor reliability",
    "Motor": """prime_mover motor_power_kw motor_inertia_kgm2 start_method start_factor brake_torque_nm
        motor_connection motor motor_torque_nm motor_cooling""",
    "Surroundings": "altitude_m air_speed_m_s site environment atex cooling",
    "Loads on the output shaft": """output_drive output_drive_diameter_mm radial_load_n radial_load_position_mm
        radial_load_angle_deg radial_load_side axial_load_n axial_load_offset_mm""",
    "Loads on the input shaft": "input_drive input_drive_diameter_mm input_radial_load_n input_load_position_mm",
    "Gear unit": "layout shaft mounting fixing direction backstop options second_input_speed_rpm stationary_casing",
}
_HINTS = {
    "belt_pull_n": "The effective pull at the drum.",
    "drum_diameter_mm": "Of either machine, to the middle of the belt or rope.",
    "hoist_load_kg": "With the hook block.",
    "reeving": "Rope falls for each rope on the drum, such as 2 or 4/2.",
    "application": "Such as belt conveyor. Or give the nature of load.",
    "atex": "Yes, no, or the marking.",
    "options": "Separated by semicolons.",
    "cooling": "With none ticked, any is allowed.",
    "backstop": "Free rotation, seen from the output shaft.",
}
_STEP_LABELS = {
    "duration_s": FieldLabel("Duration", "s"),
    "output_speed_rpm": FieldLabel("Output speed", "rpm"),
    "output_torque_nm": FieldLabel("Output torque", "Nm"),
}
_STEP = re.compile(rf"cycle_([1-9][0-9]{{0,3}})_({'|'.join(CycleStep.model_fields)})")
_ANSWER = "answers_"
_SPARE_STEPS = 4
_FLAGS = {"yes": True, "true": True, "no": False, "false": False}
_FIELD_NAME = re.compile(rf"\b(?:{'|'.join(name for name in FIELDS if '_' in name)})\b")


@dataclass(frozen=True)
class Box:
    name: str
    label: FieldLabel
    text: str
    error: str
    default: str
    options: Mapping[str, str]
    hint: str

    @property
    def is_used(self) -> bool:
        return bool(self.text or self.error)


@dataclass
class DutyForm:
    texts: dict[str, str]  # of the boxes that are filled
    errors: dict[str, str] = field(default_factory=dict)  # by box

    @classmethod
    def sent(cls, lists: Iterable[tuple[str, list[str]]], besides: Iterable[str] = ()) -> Self:
        """A name that comes several times, as that of tick boxes, is one list."""
        texts = {
            name: "; ".join(filter(None, (typed.strip().replace("\r\n", "\n") for typed in values)))
            for name, values in lists
            if name not in besides
        }
        return cls({name: text for name, text in texts.items() if text})

    @classmethod
    def of(cls, stated: Mapping[str, Any]) -> Self:
        flat = {name: value for name, value in stated.items() if name not in ("cycle", "answers")}
        if flat.get("cooling", ()) is None:
            flat["cooling"] = "any"
        for number, step in enumerate(stated.get("cycle", ()), 1):
            flat |= {f"cycle_{number}_{name}": value for name, value in step.items()}
        flat |= {_ANSWER + name: value for name, value in stated.get("answers", {}).items()}
        return cls({name: text for name, value in flat.items() if (text := _text(value))})

    @property
    def query(self) -> str:
        return urlencode(self.texts)

    def duty(self) -> Duty | None:
        """None if there are errors, which are then kept by their boxes."""
        fields: dict[str, Any] = {
            name: text for name, text in self.texts.items() if not (_STEP.fullmatch(name) or name.startswith(_ANSWER))
        }
        if "atex" in fields:
            fields["atex"] = _FLAGS.get(fields["atex"].lower(), fields["atex"])
        if ";" in fields.get("options", ""):  # then a comma is part of an option
            fields["options"] = [option for option in fields["options"].split(";") if option.strip()]
        if steps := self._steps():
            fields["cycle"] = list(steps.values())
        if answers := {name.removeprefix(_ANSWER): self.texts[name] for name in self._answer_names()}:
            fields["answers"] = answers
        for path, problem in reversed(Duty.problems(fields).items()):
            text = in_words(problem)
            sentence = text[0].upper() + text[1:] + ("" if text.endswith("?") else ".")
            self.errors.setdefault(_box_at(path, list(steps)), sentence)
        return None if self.errors else Duty.parse(fields)

    def main(self) -> list[Box]:
        return list(map(self.box, _MAIN.split()))

    def groups(self) -> dict[str, list[Box]]:
        answers = dict.fromkeys((f"{_ANSWER}contact", f"{_ANSWER}remarks", *self._answer_names()))
        names = {title: listed.split() for title, listed in _GROUPS.items()} | {"Further answers": list(answers)}
        return {title: list(map(self.box, members)) for title, members in names.items()}

    def cycle(self, spare: int = _SPARE_STEPS) -> dict[int, list[Box]]:
        numbers = list(self._steps())
        after = max(numbers, default=0) + 1
        rows = (*numbers, *range(after, after + spare))
        return {number: [self.box(f"cycle_{number}_{name}") for name in _STEP_LABELS] for number in rows}

    def filled(self) -> list[Box]:
        """Without the cycle."""
        return [box for boxes in (self.main(), *self.groups().values()) for box in boxes if box.text]

    def box(self, name: str) -> Box:
        text, default = self.texts.get(name, ""), ""
        options: dict[str, str] = {}
        if step := _STEP.fullmatch(name):
            label = _STEP_LABELS[step[2]]
        elif name.startswith(_ANSWER):
            key = name.removeprefix(_ANSWER)
            label = ANSWERS.get(key, FieldLabel(key.replace("_", " ").capitalize()))
            options = ANSWER_CHOICES.get(key, {})
        elif name in FIELDS:
            label, info = FIELDS[name], Duty.model_fields[name]
            words = ("yes", "no") if info.annotation is bool else _words(info.annotation)
            options = {word: CHOICES.get(word, word) for word in words}
            default = _text(info.default) if name != "answers" else ""
        else:
            label = FieldLabel(name[:60])
        if options:
            # A word that is none of the choices, be it a synonym, must not vanish from the form.
            given = filter(None, map(str.strip, re.split("[,;]", text))) if name == "cooling" else filter(None, [text])
            options = options | {word: word for word in given if word not in options}
        error = self.errors.get(name, "")
        return Box(name, label, text, error, options.get(default, default), options, _HINTS.get(name, ""))

    def _answer_names(self) -> list[str]:
        return [name for name in self.texts if name.startswith(_ANSWER)]

    def _steps(self) -> dict[int, dict[str, str]]:
        steps: dict[int, dict[str, str]] = {}
        for name, text in self.texts.items():
            if step := _STEP.fullmatch(name):
                steps.setdefault(int(step[1]), {})[step[2]] = text
        return dict(sorted(steps.items()))


def in_words(message: str) -> str:
    """
    >>> in_words("state output_power_kw")
    'state absorbed power'
    """
    return _FIELD_NAME.sub(lambda name: FIELDS[name[0]].title.lower(), message)


def _box_at(path: tuple[str | int, ...], step_numbers: list[int]) -> str:
    match path:
        case ("cycle", int(index), name):
            return f"cycle_{step_numbers[index]}_{name}"
        case ("answers", key):
            return f"{_ANSWER}{key}"
    return str(path[0]) if path else ""


def _words(annotation: Any) -> Iterator[str]:
    if get_origin(annotation) is Literal:
        yield from get_args(annotation)
    else:
        for part in get_args(annotation):
            yield from _words(part)


def _text(value: Any) -> str:
    """What a duty reads back as the same value. It would refuse 1.125, which can mean 1125.

    >>> _text(1.125), _text(1500.0), _text(False), _text(("fan", "coil"))
    ('1.1250', '1500', 'no', 'fan; coil')
    """
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        digits = repr(value).removesuffix(".0")
        return f"{digits}0" if re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", digits) else digits
    if isinstance(value, list | tuple):
        return "; ".join(value) + (";" if len(value) == 1 and "," in value[0] else "")
    return "" if value is None else str(value)
