"""Printed ranges such as "6 - 20", "<= 3 h" or "1,5...1,9"."""

import math
import re
from dataclasses import dataclass

from gearcat.schemas.cells import plain
from gearcat.schemas.numbers import numbers_in

_NUMBER = r"\d{1,18}(?:[.,]\d{1,18})?"
RANGE_SIGN = r"\s*(?:\.{2,}|…|[-–—÷~～]|to)\s*"
_BETWEEN = re.compile(rf"({_NUMBER})(?:{RANGE_SIGN}({_NUMBER}))?")
_BOUND = re.compile(rf"(<=|>=|[<>≤≥])\s*({_NUMBER})")


@dataclass(frozen=True, slots=True)
class Band:
    low: float
    high: float
    strict: bool = False  # the one finite end is excluded

    def __contains__(self, value: float) -> bool:
        return self.low < value < self.high if self.strict else self.low <= value <= self.high

    def __str__(self) -> str:
        equal = "" if self.strict else "="
        if self.low == -math.inf:
            return f"<{equal}{plain(self.high)}"
        if self.high == math.inf:
            return f">{equal}{plain(self.low)}"
        return plain(self.low) if self.low == self.high else f"{plain(self.low)}..{plain(self.high)}"


def parse_band(text: str) -> Band | None:
    """The band that a text names, or None. `str(band)` parses back to the same band.

    >>> [str(parse_band(text)) for text in ("6 - 20", "≤ 3", "> 160", "12,5 - 71", "many")]
    ['6..20', '<=3', '>160', '12.5..71', 'None']
    """
    text = text.strip()
    if match := _BOUND.fullmatch(text):
        sign, limit = match[1], _number(match[2])
        strict = sign in ("<", ">")
        return Band(-math.inf, limit, strict) if sign[0] in "<≤" else Band(limit, math.inf, strict)
    if match := _BETWEEN.fullmatch(text):
        low, high = sorted((_number(match[1]), _number(match[2] or match[1])))
        return Band(low, high)
    return None


def _number(text: str) -> float:
    return numbers_in(text)[-1].value  # 1.125 is a fraction here, as `Band` writes it
