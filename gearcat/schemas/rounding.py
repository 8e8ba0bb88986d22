"""The one rounding rule: a figure stands for everything within half a unit of its last significant digit.

A printed figure shows that digit. A typed figure or a bare float has lost the zeros at its end, so its column tells.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from gearcat.schemas.cells import plain

_LEAST_SHARE = 0.0005  # no vendor computes closer than this: 9550 itself is rounded
NOMINAL_SHARE = 0.08  # between a nominal ratio and the exact one that stands in for it
_KEPT_DECIMALS = 6  # further ones are the noise of floats


def half_unit(decimals: int) -> float:
    """Of the last digit of a figure. Negative decimals count the zeros that are only rounding.

    >>> half_unit(1), half_unit(-2)
    (0.05, 50.0)
    """
    return 0.5 * 10.0**-decimals


def decimals_at(value: float, digits: int) -> int:
    """The decimals of a value that is printed with so many significant digits.

    >>> decimals_at(1480, 3), decimals_at(79, 3)
    (-1, 1)
    """
    return digits - 1 - math.floor(math.log10(value))


@dataclass(frozen=True)
class Rounding:
    """How far the typed figures or bare floats of one column may be from what the vendor computed with.

    >>> [Rounding(digits=3).half(value) for value in (31500, 25000, 1234, 120, 12.5)]
    [50.0, 50.0, 0.617, 0.5, 0.05]
    """

    digits: int  # zeros at the end of a whole number count as rounding, down to this many significant digits
    step: float = 1.0  # the unit that the catalog prints in: 25000 Nm may have been "25" kNm
    least_share: float = _LEAST_SHARE

    @classmethod
    def of(cls, values: Iterable[float], step: float = 1.0, stands_in: bool = False) -> "Rounding":
        """Catalogs print three significant digits, unless no figure of the column has more than two."""
        has_three = any(len(plain(abs(value)).replace(".", "").strip("0")) > 2 for value in values)
        return cls(3 if has_three else 2, step, NOMINAL_SHARE if stands_in else _LEAST_SHARE)

    def half(self, value: float) -> float:
        return _half(self, abs(value))


@lru_cache(maxsize=2**16)
def _half(rounding: Rounding, value: float) -> float:
    whole, _, fraction = plain(round(value, _KEPT_DECIMALS)).partition(".")
    zeros = max(0, min(len(whole) - len(whole.rstrip("0")), len(whole) - rounding.digits))
    half = half_unit(len(fraction) or -zeros)
    if value % rounding.step == 0:
        half = max(half, rounding.step / 2)
    return max(half, rounding.least_share * value)
