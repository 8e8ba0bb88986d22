"""A duty's values as people type them. What is not understood is passed on, for the field's type to refuse."""

import math
import re
from collections.abc import Mapping
from typing import Any

from gearcat.schemas.answers import number_unit
from gearcat.schemas.units import to_unit

_SYNONYMS = {
    "none": "natural", "convection": "natural", "cooling_coil": "coil", "water": "coil", "water_coil": "coil",
    "both": "fan_coil", "fan_and_coil": "fan_coil", "direct_on_line": "direct", "dol": "direct", "vfd": "inverter",
    "frequency_converter": "inverter", "electric_motor": "electric", "outdoor": "outdoors",
    "corrosive": "humid", "toothed_belt": "timing_belt", "spur_gear": "gear", "gears": "gear",
    "in_line": "inline", "coaxial": "inline", "parallel_shaft": "parallel", "right_angled": "right_angle",
}  # fmt: skip


class FieldError(ValueError):
    """A fault of the whole duty, or of its answers, with the field at which to mend it."""

    def __init__(self, field: str, problem: str) -> None:
        super().__init__(problem)
        self.field = field


def as_number(unit: str, value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("a number is needed")
    return to_unit(value, unit) if isinstance(value, str) else value


def as_count(value: Any) -> Any:
    return as_number(
        "", re.sub(r"(?i)\s*(?:x|pcs?\.?|pieces?|off|units?)$", "", value) if isinstance(value, str) else value
    )


def as_falls(value: Any) -> Any:
    """A reeving of "4/2" has four falls, of which two run onto the drum."""
    if not isinstance(value, str):
        return as_number("", value)
    if written := re.fullmatch(r"\s*(\d{1,3})\s*[/:]\s*([1-9])\s*", value):
        return int(written[1]) / int(written[2])
    return as_number("", re.sub(r"(?i)\s*falls?$", "", value))


def as_word(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    word = re.sub(r"[\s+&/-]+", "_", value.strip().lower())
    return _SYNONYMS.get(word, word)


def as_words(value: Any) -> Any:
    words = re.split("[,;]", value) if isinstance(value, str) else value
    words = list(map(as_word, words)) if isinstance(words, list | tuple) else words
    return None if words == ["any"] else words


def as_items(value: Any) -> Any:
    return [item for item in re.split("[,;]", value) if item.strip()] if isinstance(value, str) else value


def as_text(value: Any) -> Any:
    return str(value) if isinstance(value, int | float) and not isinstance(value, bool) else value


def as_answers(given: Any) -> Any:
    if not isinstance(given, Mapping):
        return given
    answers: dict[str, float | str] = {}
    for name, value in given.items():
        if not re.fullmatch(r"[a-z0-9_]{1,60}", key := re.sub(r"[\s-]+", "_", str(name).strip().lower())):
            raise ValueError(f"'{key[:60]}' is no name; use up to 60 letters, digits and underscores")
        text = str(value).lower() if isinstance(value, bool) else str(value).strip()
        if value is None or not text:
            continue
        if not isinstance(value, str | int | float) or len(text) > 1000:
            raise FieldError(key, f"{key} must be a number, or text of up to 1000 characters")
        try:
            answers[key] = text if (unit := number_unit(key)) is None else float(as_number(unit, value))
        except (ValueError, OverflowError) as error:
            raise FieldError(key, f"{key}: {error}") from None
        if isinstance(number := answers[key], float) and not math.isfinite(number):
            raise FieldError(key, f"{key} must be a finite number")
    return dict(sorted(answers.items()))
