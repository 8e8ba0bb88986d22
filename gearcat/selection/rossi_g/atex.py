"""Potentially explosive atmospheres (the end of chapter 30)."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.phrases import phrase
from gearcat.schemas.results import Citation
from gearcat.selection.lookup import Lookup
from gearcat.selection.rossi_g.designs import ACCESSORIES, COOLING_UNITS, COOLINGS, DISC_SIDES, SHAFTS

_ZONES = {"0": "1", "20": "1", "1": "2", "21": "2", "2": "3", "22": "3"}
_LEVELS = {"A": "1", "B": "2", "C": "3"}  # of equipment protection
_SURFACE_C = 135  # temperature class T4
# The row of each accessory in the table of what ATEX restricts.
RESTRICTED = {
    "paint": "paint", "heater": "heater", "cooling_unit": "cooling_unit", "thermostat": "thermostat",
    "level_switch": "level_switch", "oil_probe": "oil_probe", "bearing_probe": "bearing_probe",
    "oil_transducer": "oil_probe", "bearing_transducer": "bearing_probe",
}  # fmt: skip
UNAVAILABLE = phrase("the vendor builds ATEX II 2 GD and 3 GD in temperature class T4 only")


class Marking(NamedTuple):
    category: str  # the stricter one where the text does not tell
    is_named: bool = True
    is_available: bool = True


def read_marking(text: str) -> Marking:
    """
    >>> [read_marking(text).category for text in ("II 3 GD T4", "zone 21", "zone 2", "yes")]
    ['3GD', '2GD', '3GD', '2GD']
    >>> [read_marking(text).is_available for text in ("II 2G Ex h IIB T4 Gb", "II 1 G", "II 2G T6", "I M2")]
    [True, False, False, False]
    """
    text = " ".join(text.upper().split())
    zones = re.findall(r"\bZONES? ?(\d{1,2}(?: ?(?:[,/+&]|AND) ?\d{1,2}){0,5})\b", text)
    named = [_ZONES.get(zone, "1") for listed in zones for zone in re.findall(r"\d+", listed)]
    named += re.findall(r"(?<![\dT])([123]) ?(?:GD|G|D)(?![A-SU-Z])", text) if not zones else []
    named += re.findall(r"(?:^|\bCAT(?:EGORY|\.)? ?|\bII ?)([123])(?![\d.])", text)
    named += [_LEVELS[level] for level in re.findall(r"\b[GD]([ABC])\b", text)]
    too_hot = re.search(r"T ?[56](?!\d)", text) or any(int(c) < _SURFACE_C for c in re.findall(r"T ?(\d{2,3})", text))
    is_available = "1" not in named and not too_hot and not re.search(r"\bI? ?M ?[12]\b", text)
    return Marking("3GD" if set(named) == {"3"} else "2GD", bool(named), is_available)


class Restriction(NamedTuple):
    wording: str
    available: str | None  # yes, atex_version or no; None if the catalog's sign is in doubt
    cited: Citation | None


def restrictions(
    catalog: Catalog, category: str, shaft: str, cooling: str, options: tuple[str, ...]
) -> Iterator[Restriction]:
    """What the catalog says about each part of the order that ATEX restricts."""
    rows = [(RESTRICTED.get(option, ""), ACCESSORIES[option]) for option in options]
    rows += [("shrink_disc", SHAFTS[shaft])] if shaft in DISC_SIDES else []
    rows += [("cooling_unit", COOLINGS[cooling].wording)] if cooling in COOLING_UNITS else []
    for row, wording in rows:
        if row:
            cited = Lookup(catalog, "atex_accessories", "available", "").cite(accessory=row, category=category)
            sign = cited.cell.value if cited else None
            yield Restriction(wording, str(sign) if sign in ("yes", "atex_version", "no") else None, cited)


def to_confirm(restriction: Restriction) -> str:
    return phrase("the vendor must confirm that ATEX admits this: {accessory}", accessory=restriction.wording)
