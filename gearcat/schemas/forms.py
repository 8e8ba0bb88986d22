"""The fields of a questionnaire, and how they map to a duty. A stored format: docs/papers.md."""

import re
from collections.abc import Iterator, Mapping
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel

from gearcat.schemas.answers import ANSWERS, number_unit
from gearcat.schemas.duty import Cooling, CycleStep, Duty
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.labels import FIELDS, FieldLabel
from gearcat.schemas.phrases import joined, phrase
from gearcat.schemas.ranges import as_written, settled

VERSION = 1
DUTY_FIELD = "gearcat_duty"  # hidden in the customer's copy of a quote for one duty, as JSON
STAMP_FIELD = "gearcat_form"
ANSWER = "answers_"
STEP_FIELDS = {
    "duration_s": FieldLabel(phrase("Duration"), "s"),
    "output_speed_rpm": FIELDS["output_speed_rpm"],
    "output_torque_nm": FieldLabel(phrase("Output torque"), "Nm"),
}
_STEP = re.compile(rf"cycle_(\d{{1,4}})_({'|'.join(STEP_FIELDS)})")
_COOLINGS = {f"cooling_{word}" for word in ("any", *get_args(Cooling))}


class Stamp(BaseModel):
    """What a form says about itself, in a field that nobody sees. Programs that save a form keep its fields."""

    version: int
    language: str
    fields: int  # how many others there are, to notice a form that was flattened in part
    units: dict[str, str]  # the stored unit -> the one printed beside the boxes, where they differ
    exact: dict[str, tuple[str, float]]  # a field -> its rounded text, and the figure that this text stands for


def label_of_field(name: str) -> FieldLabel:
    if step := _STEP.fullmatch(name):
        title, unit = STEP_FIELDS[step[2]]
        return FieldLabel(joined((phrase("Step {number}", number=step[1]), title), ": "), unit)
    if name == "atex_marking":
        return FieldLabel(phrase("ATEX marking or zone"))
    key = name.removeprefix(ANSWER)
    return (FIELDS if key == name else ANSWERS).get(key) or FieldLabel(key.replace("_", " "))


def unit_of_field(name: str) -> str | None:
    """The stored unit of a field that holds a number; None for any other, and for a count, which the duty reads."""
    if name.startswith(ANSWER):
        return number_unit(name.removeprefix(ANSWER))
    is_number = _STEP.fullmatch(name) or (name in Duty.model_fields and float in _types(name))
    return label_of_field(name).unit if is_number else None


def words_of_field(name: str) -> tuple[str, ...]:
    """The duty's words for a choice; none for any other field."""
    types = _types(name) if name in Duty.model_fields else []
    return ("true", "false") if bool in types else tuple(word for word in types if isinstance(word, str))


def field_values(duty: Duty) -> dict[str, Any]:
    """What the customer stated, by form field."""
    values = as_written(duty)
    answers = values.pop("answers", {})
    for number, step in enumerate(values.pop("cycle", ()), 1):
        values |= {f"cycle_{number}_{name}": value for name, value in step.items()}
    if answers.get("backstop") == "none" and not values.get("backstop"):
        values["backstop"] = "none"
    values |= {ANSWER + key: value for key, value in answers.items() if (key, value) != ("backstop", "none")}
    if isinstance(values.get("atex"), str):
        values["atex_marking"] = values.pop("atex")
    if "cooling" in values:
        values["cooling"] = values["cooling"] or ("any",)
    if options := values.pop("options", ()):
        values["options"] = "; ".join(options) + (";" if len(options) == 1 and "," in options[0] else "")
    stated = {name: value for name, value in values.items() if value not in (None, "")}
    return {name: str(value).lower() if isinstance(value, bool) else value for name, value in stated.items()}


def fields_of(values: Mapping[str, Any]) -> dict[str, Any]:
    """A form's fields that are not blank as those of a duty, unchecked. The steps of its cycle go by their numbers."""
    fields: dict[str, Any] = {}
    answers: dict[str, Any] = {}
    steps: dict[int, dict[str, float]] = {}
    for name, value in values.items():
        if step := _STEP.fullmatch(name):
            steps.setdefault(int(step[1]), {})[step[2]] = value
        elif name.startswith(ANSWER) or (name, value) == ("backstop", "none"):
            answers[name.removeprefix(ANSWER)] = value
        elif name in _COOLINGS:
            fields.setdefault("cooling", []).append(name.removeprefix("cooling_"))
        else:
            fields[name] = value
    if "atex" in fields or "atex_marking" in fields:
        fields["atex"] = fields.pop("atex_marking", None) or fields["atex"] != "false"
    if "cooling" in fields:  # ticks beside "any" narrow it
        fields["cooling"] = [word for word in words_of_field("cooling") if word in fields["cooling"]] or ["any"]
    if re.search("[;\n]", fields.get("options", "")):
        fields["options"] = [item for item in re.split("[;\n]", fields["options"]) if item.strip()]
    return fields | {"cycle": dict(sorted(steps.items())), "answers": answers}


def duty_of(values: Mapping[str, Any], source: str) -> Duty:
    """The duty from a form's fields that are not blank, numbers in their stored units."""
    fields = fields_of(values)
    steps, answers = fields["cycle"], fields["answers"]
    if "backstop_arrow" in answers and "backstop" not in fields:
        # The arrows' sense depends on the unit's design, and a backstop must not drop out of the selection.
        cause = f"{source} gives a backstop's free rotation by an arrow alone"
        raise BadInputError(cause, "Under Backstop, also tick clockwise or anticlockwise.")
    for number, step_fields in steps.items():
        if missing := [name for name in CycleStep.model_fields if name not in step_fields]:
            raise BadInputError(f"{source}: step {number} of the load cycle lacks {missing[0]}", "Fill the whole row.")
    return settled(fields | {"cycle": list(steps.values()) or None, "answers": answers or None}, source)


def _types(name: str) -> list[Any]:
    def leaves(annotation: Any) -> Iterator[Any]:
        if get_origin(annotation) is Literal:
            yield from get_args(annotation)
        elif get_origin(annotation) is not dict:
            yield annotation
            for part in get_args(annotation):
                yield from leaves(part)

    return list(leaves(Duty.model_fields[name].annotation))
