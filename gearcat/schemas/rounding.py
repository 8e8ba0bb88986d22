"""The one rounding rule: a figure stands for everything within half a unit of its last significant digit.

A printed figure shows that digit. A typed figure or a bare float has lost the zeros at its end, so its column tells.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import permutations

from gearcat.schemas.catalog import Finding
from gearcat.schemas.cells import plain
from gearcat.schemas.columns import Column

_LEAST_SHARE = 0.0005  # no vendor computes closer than this: 9550 itself is rounded
_NOMINAL_SHARE = 0.08  # between a nominal ratio and the exact one that stands in for it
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


def stand_in_note(name: str, other: str) -> str:
    """The finding for a ratio that holds the other one. It is all that a store keeps of this."""
    return f"{name} is empty, so {other} stands in for it"


def stand_ins(findings: Iterable[Finding], table: str) -> set[str]:
    messages = {finding.message for finding in findings if finding.table == table}
    return {name for name, other in permutations(("ratio", "ratio_nominal")) if stand_in_note(name, other) in messages}


@dataclass(frozen=True)
class Rounding:
    """How far the typed figures or bare floats of one column may be from what the vendor computed with.

    >>> [Rounding(digits=3).half(value) for value in (31500, 25000, 1234, 120, 12.5)]
    [50.0, 50.0, 0.617, 0.5, 0.05]
    >>> Rounding(digits=3, scale=1000).half(25000)
    500.0
    """

    digits: int  # zeros at the end of a whole number count as rounding, down to this many significant digits
    scale: float = 1.0  # of the unit that the catalog prints in: 25000 Nm may have been "25" kNm
    least_share: float = _LEAST_SHARE
    is_exact: bool = False

    @classmethod
    def of(cls, values: Iterable[float], column: Column) -> "Rounding":
        """Catalogs print three significant digits, unless no figure of the column has more than two."""
        has_three = any(len(plain(abs(value)).replace(".", "").strip("0")) > 2 for value in values)
        least_share = _NOMINAL_SHARE if column.stands_in else _LEAST_SHARE
        is_exact = column.exact and not column.stands_in
        return cls(3 if has_three else 2, column.printed_scale, least_share, is_exact).in_unit(column.scale)

    def in_unit(self, scale: float) -> "Rounding":
        """For figures that are written in another unit than the stored one."""
        return self if scale == 1 else replace(self, scale=scale)

    def half(self, value: float) -> float:
        if self.is_exact:
            return 0.0
        as_printed = _half(abs(value) / self.scale, self.digits) * self.scale
        return max(_half(abs(value), self.digits), as_printed, self.least_share * abs(value))


@lru_cache(maxsize=2**16)
def _half(value: float, digits: int) -> float:
    whole, _, fraction = plain(round(value, _KEPT_DECIMALS)).partition(".")
    zeros = max(0, min(len(whole) - len(whole.rstrip("0")), len(whole) - digits))
    return half_unit(len(fraction) or -zeros)
