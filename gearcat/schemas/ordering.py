"""The order of keys where no catalog prints one."""

import math
import re

from gearcat.schemas.bands import parse_band
from gearcat.schemas.cells import Value

Rank = list[tuple[float, str]]


def natural_order(value: Value | None) -> Rank:
    """A sort key: numbers and bands by their size, and labels by the numbers in them.

    >>> sorted(["K10", "K9", "C102"], key=natural_order)
    ['C102', 'K9', 'K10']
    """
    if not isinstance(value, str):
        return [(value or 0.0, "")]
    if band := parse_band(value):
        return [(band.high, ""), (band.low, "")]
    return [(float(part), "") if part.isdecimal() else (math.inf, part) for part in re.findall(r"\d+|\D+", value)]
