"""Finds an application in table 3, which lists machines under headings: by its name or a fixed synonym."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import cast

from gearcat.schemas.catalog import Catalog, Row
from gearcat.schemas.cells import CONSULT
from gearcat.schemas.labels import place_in_words
from gearcat.schemas.phrases import joined, phrase
from gearcat.schemas.results import Citation
from gearcat.schemas.roles import LOADS
from gearcat.selection.applications import normal_name, not_listed
from gearcat.selection.renold_k.columns import BOOK

_Words = frozenset[str]
_MISPRINTS = {
    "conveyoyr": "conveyor", "wokring": "working", "calednder": "calender", "chaine": "chain", "real": "reel",
}  # fmt: skip
# Listed for one trade only, or no machine at all: these count only together with their heading.
_TOO_GENERAL = (
    "conveyor", "dryer", "press", "winch", "washer", "cylinder", "main drive", "aux drive", "light duty", "heavy duty",
    "medium duty", "centrifugal", "lobe", "vane", "ore", "stone", "sugar", "concrete", "freight", "disc", "thickness",
    "belt", "chain", "screw", "bucket", "apron", "oven", "assembly", "flight", "multi cylinder", "single cylinder",
    "transfer conveyor",
)  # fmt: skip


@dataclass(frozen=True)
class LoadClass:
    load: str | None
    sources: tuple[Citation, ...] = ()
    reason: str = ""  # why there is no class
    listed_as: str = ""
    needs_consulting: bool = False  # it is, or may be, a machine with a †


def load_class(catalog: Catalog, application: str) -> LoadClass:
    if (found := catalog.remembered.get((load_class, application))) is None:
        found = catalog.remembered[load_class, application] = _look_up(catalog, application)
    return cast(LoadClass, found)


def _look_up(catalog: Catalog, application: str) -> LoadClass:
    """A name that means several rows has a class only if they agree."""
    rows = catalog.table("load_class").rows
    listed = tuple((str(row.key["group"]), str(row.key["machine"])) for row in rows)
    words = _words(application)
    found = _index(listed).get(_synonyms().get(words, words))
    if not found:
        # An overhead crane is a crane. A wider name may bring a †, but never a class.
        wider = (indexes for name, indexes in _index(listed).items() if name < words)
        found = next((indexes for indexes in wider if any(_may_be_dagger(rows[index]) for index in indexes)), None)
    if not found:
        reason = not_listed(application, _names_to_offer(listed), "load")
        return LoadClass(None, reason=reason, needs_consulting=not rows)
    meant = [rows[index] for index in sorted(found, key=lambda index: _may_be_dagger(rows[index]))]
    sources = tuple(Citation.of(catalog, "load_class", row, "load") for row in meant if "load" in row.cells)
    names = [_title(str(row.key["group"]), str(row.key["machine"])) for row in meant]
    loads = {row.cells["load"].value if "load" in row.cells else None for row in meant}
    if len(loads) > 1:
        reason = phrase(
            "'{application}' has several load classes: name a machine such as {names}",
            application=application,
            names=joined(names[:3], " | "),
        )
    elif (load := loads.pop()) in LOADS:
        return LoadClass(str(load), sources, listed_as=names[0] if len(names) == 1 else application)
    elif not sources:
        reason = phrase("the catalog gives no {figure}", figure=_class_of(names[0]))
    elif sources[0].cell.mark == CONSULT:
        reason = phrase("the vendor must be consulted on the {figure}", figure=_class_of(names[0]))
    else:
        place = place_in_words(sources[0].cell.place)
        reason = phrase("the catalog's {figure} is in doubt ({place})", figure=_class_of(names[0]), place=place)
    return LoadClass(None, sources, reason, needs_consulting=_may_be_dagger(meant[-1]))


def _may_be_dagger(row: Row) -> bool:
    """Something is printed there, and it is no class."""
    return "load" not in row.cells or (row.cells["load"].value not in LOADS and bool(row.cells["load"].raw))


def _class_of(name: str) -> str:
    return phrase("load class of '{application}'", application=name)


def _title(group: str, machine: str) -> str:
    heading = group.split(" / ")[-1]
    return machine if heading == machine else f"{heading}: {machine}"


def _words(name: str) -> _Words:
    """In the singular and in any order, so that "ore crusher" is "Crusher: Ore"."""
    singular = (re.sub(r"(?<=ss|ch)es$|(?<!s)s$", "", word) for word in re.findall(r"[^\W_]+", name.casefold()))
    return frozenset(_MISPRINTS.get(word, word) for word in singular if word not in ("", "and"))


@lru_cache(maxsize=1)
def _synonyms() -> dict[_Words, _Words]:
    return {_words(name): _words(listed) for name, (listed,) in BOOK.synonyms.items()}


@lru_cache(maxsize=8)
def _index(listed: tuple[tuple[str, str], ...]) -> dict[_Words, list[int]]:
    """The rows that each name means. A heading wins over a machine of the same name in one trade."""
    machines: dict[_Words, list[int]] = {}
    in_full: dict[_Words, list[int]] = {}
    headings: dict[_Words, list[int]] = {}
    for index, (group, machine) in enumerate(listed):
        machine_words, parts = _words(machine), [_words(part) for part in group.split(" / ")]
        machines.setdefault(machine_words, []).append(index)
        for name in {machine_words | heading for heading in (*parts, frozenset().union(*parts))}:
            in_full.setdefault(name, []).append(index)
        for heading in set(parts):
            headings.setdefault(heading, []).append(index)
    too_general = set(map(_words, _TOO_GENERAL))
    return {name: rows for name, rows in machines.items() if name not in too_general} | headings | in_full


@lru_cache(maxsize=8)
def _names_to_offer(listed: tuple[tuple[str, str], ...]) -> tuple[str, ...]:
    synonyms = (name for name in BOOK.synonyms if _synonyms()[_words(name)] in _index(listed))
    names = map(normal_name, (*sorted(synonyms, key=len), *(_title(*row) for row in listed)))
    return tuple(dict.fromkeys(names))


def names(catalog: Catalog) -> tuple[str, ...]:
    rows = catalog.table("load_class").rows
    return _names_to_offer(tuple((str(row.key["group"]), str(row.key["machine"])) for row in rows))
