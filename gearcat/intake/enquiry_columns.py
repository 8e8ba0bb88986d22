"""Tells which field of the duty a column holds, and in which unit, by its title."""

import re
import unicodedata
from collections.abc import Collection, Iterator, Sequence
from difflib import get_close_matches
from functools import cache, lru_cache
from typing import Any, NamedTuple, get_args

from gearcat.schemas.duty import Duty
from gearcat.schemas.labels import FIELDS
from gearcat.schemas.units import unit_for

_UNIT_IN_NAME = re.compile(r"_(?:rpm|kw|nm|pct|percent|c|m|h|n|mm|kgm2|m_s|deg)$")
_BRACKETED = re.compile(r"(.+?)\s*[\[(]([^\[(]*)[\])]")
_SAYS_NOTHING = re.compile(r"[-–]?|1?/h|per hour|y(?:es)?/no?|optional|required", re.IGNORECASE)
_LONGEST_TITLE = 100


class Column(NamedTuple):
    field: str
    unit: str = ""  # of the numbers that name none; empty where the title does not say


def _holds(annotation: Any, kind: type) -> bool:
    return annotation is kind or any(_holds(own, kind) for own in get_args(annotation))


def _fields_of(kind: type) -> list[str]:
    return [name for name, field in Duty.model_fields.items() if _holds(field.annotation, kind)]


NUMBERS = {name: FIELDS[name].unit if name in FIELDS else "" for name in _fields_of(float)}
SWITCHES = _fields_of(bool)
TEXTS = [*_fields_of(str), "catalog", "designation"]


@lru_cache(maxsize=4096)
def column_of(title: str) -> Column | None:
    """
    >>> column_of("Output power [hp]"), column_of("AMBIENT TEMPERATURE in °F"), column_of("Motor (kW)")
    (Column(field='output_power_kw', unit='hp'), Column(field='ambient_c', unit='°F'), None)
    """
    title = " ".join(title.split()).rstrip(":*? ")
    if len(title) > _LONGEST_TITLE or title.startswith("#"):
        return None
    for stem, unit in _readings(title):
        if (field := _names().get(folded(stem))) is None:
            continue
        own_unit = NUMBERS.get(field, "")
        names_unit = folded(stem) == folded(field) and _UNIT_IN_NAME.search(field)
        if _SAYS_NOTHING.fullmatch(unit):
            return Column(field, own_unit if names_unit else "")
        unit = re.sub(r"^h/d(?:ay)?$", "h", unit)
        factor = _one(unit, own_unit) if field in NUMBERS else None
        if factor == 1 or (factor is not None and not names_unit):  # "output_power_kw [hp]" says two things
            return Column(field, unit)
    return None


def known_titles(titles: Sequence[str]) -> int:
    return len({column.field for title in titles if (column := column_of(title))})


def nearest_field(title: str, taken: Collection[str]) -> str | None:
    """The field that an unknown title seems to mean, of those that have no column.

    >>> nearest_field("ambiant_c", ()), nearest_field("Power (kW)", ()), nearest_field("Notes", ())
    ('ambient_c', 'output_power_kw', None)
    """
    title = title[:_LONGEST_TITLE]
    stem = bracketed[1] if (bracketed := _BRACKETED.fullmatch(title)) else title
    free = {name: field for name, field in _names().items() if field not in taken}
    if close := get_close_matches(folded(stem), free, 1, cutoff=0.8):
        return free[close[0]]
    words = re.findall(r"[^\W_]+", stem.casefold())
    for field in dict.fromkeys(free.values()):
        # "Position" and "Pos." number the rows of many a sheet.
        own = field.replace("ambient", "ambient_temperature").replace("_position", "").split("_")
        meant = [word for word in words if not _one(word, NUMBERS.get(field, ""))] or words
        if words and all(any(word == it or (len(word) > 2 and it.startswith(word)) for it in own) for word in meant):
            return field
    # A quantity with a word too many, or with a unit that is none of its own.
    begun = (field for name, field in free.items() if field in NUMBERS and folded(stem).startswith(name) and name[6:])
    return next(begun, None)


def folded(text: str) -> str:
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", text).casefold())


def _one(unit: str, own_unit: str) -> float | None:
    given = unit_for(unit, own_unit)
    return given and given.scale + given.zero


def _readings(title: str) -> Iterator[tuple[str, str]]:
    """Each way to part a title into a name and a unit."""
    if bracketed := _BRACKETED.fullmatch(title):
        yield bracketed[1], bracketed[2].strip().removeprefix("in ")
    yield title, ""
    for gap in re.finditer(r" in | / |[ _,]+", title):
        yield title[: gap.start()], title[gap.end() :].replace("_", " ")


@cache
def _names() -> dict[str, str]:
    fields = [*Duty.model_fields, "catalog", "designation"]
    names = {folded(field): field for field in fields} | {"catalogue": "catalog"}
    for field in fields:
        names.setdefault(folded(_UNIT_IN_NAME.sub("", field)), field)
    for field, label in FIELDS.items():
        names.setdefault(folded(label.title), field)
    return names
