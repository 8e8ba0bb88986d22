"""Reads a filled questionnaire as a duty."""

import json
import math
from contextlib import suppress
from pathlib import Path
from typing import Any

from gearcat.intake.form_fields import form_fields
from gearcat.schemas.duty import Duty
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.files import read_bytes
from gearcat.schemas.forms import DUTY_FIELD, STAMP_FIELD, VERSION, Stamp, duty_of, fields_of, unit_of_field
from gearcat.schemas.units import to_unit

MAX_MB = 20
_SAVE = "Fill in the file from 'gearcat questionnaire' and use Save, not Print."


def read_form(path: Path) -> Duty:
    fields = form_fields(read_bytes(path, MAX_MB), str(path))
    if DUTY_FIELD in fields:
        with suppress(ValueError, AttributeError, RecursionError):
            return Duty.parse(json.loads(fields[DUTY_FIELD]), str(path))
    values, problems = _values(fields, path)
    if problems:
        raise BadInputError(f"{path}: {problems[0]}")
    return duty_of(values, str(path))


def read_as_far_as_it_goes(path: Path) -> dict[str, Any]:
    """The fields of a duty that may be incomplete or wrong. What is no number stays as it was typed."""
    fields = fields_of(_values(form_fields(read_bytes(path, MAX_MB), str(path)), path)[0])
    return fields | {"cycle": list(fields["cycle"].values())}


def _values(fields: dict[str, str], path: Path) -> tuple[dict[str, str | float], list[str]]:
    if not fields:
        raise BadInputError(f"{path} has no form fields: it is no questionnaire, or was printed or flattened", _SAVE)
    if STAMP_FIELD not in fields:
        raise BadInputError(f"{path} is a form, but no questionnaire of gearcat's", _SAVE)
    stamp = _stamp(fields.pop(STAMP_FIELD), path)
    if len(fields) < stamp.fields:
        raise BadInputError(f"{path} has lost {stamp.fields - len(fields)} of its {stamp.fields} form fields", _SAVE)
    if not any(fields.values()):
        raise BadInputError(f"{path} is a questionnaire with nothing filled in", "Fill in its boxes and save it.")
    values: dict[str, str | float] = {}
    problems = []
    for name, text in fields.items():
        if text:
            try:
                values[name] = text if (unit := unit_of_field(name)) is None else _number(name, text, unit, stamp)
            except ValueError as error:
                values[name] = text
                problems.append(f"{name}: {str(error)[:200]}")
    return values, problems


def _stamp(text: str, path: Path) -> Stamp:
    try:
        if json.loads(text)["version"] > VERSION:
            raise BadInputError(f"{path} was written by a later gearcat", "Upgrade gearcat to read it.")
        return Stamp.model_validate_json(text)
    except (ValueError, TypeError, KeyError, RecursionError):
        raise BadInputError(f"{path}: its field {STAMP_FIELD} was changed, so its units are unknown", _SAVE) from None


def _number(name: str, text: str, unit: str, stamp: Stamp) -> float:
    """A bare number is in the unit printed beside the box. One that is as gearcat rounded it gets its digits back."""
    number = to_unit(f"{text} {stamp.units.get(unit, '')}" if _is_bare(text) else text, unit)
    written, exact = stamp.exact.get(name, ("", number))
    return exact if written == text and math.isclose(exact, number, rel_tol=1e-4, abs_tol=0.01) else number


def _is_bare(text: str) -> bool:
    try:
        to_unit(text, "")
    except ValueError:
        return False
    return True
