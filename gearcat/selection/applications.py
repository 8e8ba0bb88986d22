"""Finds an application in a vendor's list: by its name or a fixed synonym, never by a guess."""

import re
from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from functools import lru_cache

from gearcat.schemas.phrases import joined, phrase


@lru_cache(maxsize=4096)
def normal_name(name: str) -> str:
    """
    >>> normal_name("Belt-Conveyors")
    'belt conveyor'
    """
    return " ".join(re.findall(r"[^\W_]+", name.casefold())).removesuffix("s")


def find_application(application: str, listed: Iterable[str], synonyms: Mapping[str, tuple[str, ...]]) -> str | None:
    """The listed name that it means, unless it may mean several."""
    name = normal_name(application)
    wanted, *others = map(normal_name, synonyms.get(name, [name]))
    return None if others else next((name for name in listed if normal_name(name) == wanted), None)


def not_listed(application: str, known: Iterable[str], instead: str) -> str:
    """The reason to give, with names to offer the user, or else the duty's field to state instead."""
    similar = _similar(normal_name(application), tuple(map(normal_name, known)))
    if similar:
        names = joined(similar, ", ")
        return phrase(
            "the catalog does not list '{application}'; it knows {names}", application=application, names=names
        )
    return phrase("the catalog does not list '{application}'; state {field}", application=application, field=instead)


@lru_cache(maxsize=256)
def _similar(name: str, known: tuple[str, ...]) -> list[str]:
    return [other for other in known if name in other][:4] or get_close_matches(name, known, 3, cutoff=0.7)
