"""A duty as it was stated, in words."""

from collections.abc import Iterator
from typing import Any

from gearcat.schemas.answers import ANSWER_CHOICES, ANSWERS
from gearcat.schemas.duty import Duty
from gearcat.schemas.labels import CHOICES, FIELDS, FieldLabel
from gearcat.schemas.phrases import joined, phrase, stated_quantity

OF_THE_HEADING = ("reference", "customer", "position", "tag", "quantity")
_FREE_TEXTS = ("application", "motor", "mounting", "options", *OF_THE_HEADING)


def stated_in_words(duty: Duty) -> dict[str, tuple[str, str]]:
    """The title and the value of each field and answer, by its name. A cycle's steps are named by their numbers."""
    return {name: (title, text) for name, title, text in _stated(duty) if text}


def _stated(duty: Duty) -> Iterator[tuple[str, str, str]]:
    for name, label in FIELDS.items():
        if name not in ("cycle", "answers") and duty.is_stated(name):
            value = getattr(duty, name)
            yield name, label.title, phrase("any") if (name, value) == ("cooling", None) else _text(name, value, label)
    for number, step in enumerate(duty.cycle, start=1):
        amounts = zip((step.duration_s, step.output_speed_rpm, step.output_torque_nm), ("s", "rpm", "Nm"), strict=True)
        title = phrase("Step {number} of the load cycle", number=str(number))
        yield f"cycle.{number}", title, joined((stated_quantity(*amount) for amount in amounts), "; ")
    for key, answer in duty.answers.items():
        label = ANSWERS.get(key, FieldLabel(key.replace("_", " ").capitalize()))
        word = ANSWER_CHOICES.get(key, {}).get(str(answer).lower())
        if key != "inferred":  # gearcat's note of what it raised in reading a form
            yield (
                f"answers.{key}",
                label.title,
                word or (answer if isinstance(answer, str) else _text(key, answer, label)),
            )


def _text(name: str, value: Any, label: FieldLabel) -> str:
    if isinstance(value, tuple):
        return joined((_text(name, member, label) for member in value), ", ")
    if isinstance(value, float | int) and not isinstance(value, bool):
        return stated_quantity(value, label.unit)
    return "" if value is None else str(value) if name in _FREE_TEXTS else CHOICES.get(value, str(value))
