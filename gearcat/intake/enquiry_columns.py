"""Tells which field of the duty a column holds, and in which unit, by its title."""

import re
from collections.abc import Collection
from difflib import get_close_matches
from typing import Any, get_args

from gearcat.ingest.read.sheet.titles import BRACKETED, LONGEST_TITLE, Titles, folded
from gearcat.schemas.duty import Duty
from gearcat.schemas.labels import FIELDS
from gearcat.schemas.units import unit_for


def _holds(annotation: Any, kind: type) -> bool:
    return annotation is kind or any(_holds(argument, kind) for argument in get_args(annotation))


def _fields_of(kind: type) -> list[str]:
    return [name for name, field in Duty.model_fields.items() if _holds(field.annotation, kind)]


NUMBERS = {name: FIELDS[name].unit if name in FIELDS else "" for name in (*_fields_of(float), *_fields_of(int))}
SWITCHES = _fields_of(bool)
TEXTS = [*_fields_of(str), "catalog", "designation"]
_FURTHER_TITLES = {
    "catalog": "catalogue",
    "position": "pos, pos., pos. no., position no., item, item no.",
    "tag": "tag no., tag number, drive tag, equipment tag",
    "quantity": "qty, pcs, pieces, number of units",
    "belt_speed_m_s": "conveyor speed, belt velocity",
    "belt_pull_n": "pull, effective pull, effective belt pull, effective tension, belt force",
    "drum_diameter_mm": "drum, drum dia, drum Ø, drive drum diameter, head pulley diameter, rope drum diameter",
    "hoist_load_kg": "hoisting load, lifting load, lifted load, hook load, lifting capacity, SWL, WLL",
    "hoist_speed_m_min": "hoisting speed, lift speed, hook speed",
    "reeving": "falls, rope falls, number of falls, parts of line",
}
TITLES = Titles(
    {name: NUMBERS.get(name, "") for name in (*Duty.model_fields, "catalog", "designation")},
    {label.title: name for name, label in reversed(FIELDS.items()) if name in Duty.model_fields}
    | {title: name for name, titles in _FURTHER_TITLES.items() for title in titles.split(", ")},
    names_bind=True,
)


def nearest_field(title: str, taken: Collection[str]) -> str | None:
    """The field that an unknown title seems to mean, of those that have no column.

    >>> nearest_field("ambiant_c", ()), nearest_field("Power (kW)", ()), nearest_field("Notes", ())
    ('ambient_c', 'output_power_kw', None)
    """
    title = title[:LONGEST_TITLE]
    stem = bracketed[1] if (bracketed := BRACKETED.fullmatch(title)) else title
    free = {name: field for name, field in TITLES.fields.items() if field not in taken}
    if close := get_close_matches(folded(stem), free, 1, cutoff=0.8):
        return free[close[0]]
    words = re.findall(r"[^\W_]+", stem.casefold())
    for field in dict.fromkeys(free.values()):
        parts = field.replace("ambient", "ambient_temperature").replace("_position", "").split("_")
        meant = [word for word in words if not unit_for(word, NUMBERS.get(field, ""))] or words
        if words and all(any(word == it or (len(word) > 2 and it.startswith(word)) for it in parts) for word in meant):
            return field
    # A quantity with a word too many, or with a unit that is none of its own.
    begun = (field for name, field in free.items() if field in NUMBERS and folded(stem).startswith(name) and name[6:])
    return next(begun, None)
