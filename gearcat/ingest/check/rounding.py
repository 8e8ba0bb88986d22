"""The profile's laws, for figures that no longer show how they were rounded, in rows of any order."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial

from gearcat.schemas.bands import parse_band
from gearcat.schemas.cells import Value, plain
from gearcat.schemas.expressions import Interval
from gearcat.schemas.laws import Key, Kind, Law, Tie

# No vendor computes closer than this: 9550 itself is rounded.
_LEAST_SHARE = 0.0005
_MAX_STEPS = 2  # a law ties each row to the next two


@dataclass(frozen=True)
class Rounding:
    """How far the figures of one column may be from what the vendor computed with.

    >>> [Rounding(digits=3).half(value) for value in (31500, 25000, 1234, 120, 12.5)]
    [50.0, 50.0, 0.617, 0.5, 0.05]
    """

    digits: int  # zeros at the end of a whole number count as rounding, down to this many significant digits
    step: float = 1.0  # the unit that the catalog prints in: 25000 Nm may have been "25" kNm
    least_share: float = _LEAST_SHARE

    @classmethod
    def of(cls, texts: Iterable[str], step: float, least_share: float = _LEAST_SHARE) -> "Rounding":
        digits = (len(text.replace(".", "").strip("0")) for text in texts)
        return cls(3 if any(count > 2 for count in digits) else 2, step, least_share)

    def half(self, value: float) -> float:
        return _half(self, abs(value))


@lru_cache(maxsize=2**16)
def _half(rounding: Rounding, value: float) -> float:
    whole, _, fraction = plain(round(value, 6)).partition(".")
    zeros = max(0, min(len(whole) - len(whole.rstrip("0")), len(whole) - rounding.digits))
    step = 10.0 ** (-len(fraction) or zeros)
    if rounding.step > step and value % rounding.step == 0:
        step = rounding.step
    return max(step / 2, rounding.least_share * value)


class SheetLaw(Law):
    roundings: dict[str, Rounding]
    sort: bool  # `along` has an order of its own, so that the order of the rows does not matter

    def ties(self, keys: Sequence[Key]) -> Iterator[Tie]:
        order = list(range(len(keys)))
        if self.sort and (along := self.along):
            order.sort(key=lambda row: _rank(keys[row].get(along)))
        values = {key.get(self.along or "") for key in keys}
        steps = {value: step for step, value in enumerate(sorted(own for own in values if isinstance(own, float)))}
        for tie in super().ties([keys[row] for row in order]):
            if self.sort and all(name == self.along for _, name in tie.refs):
                continue  # it tests the order in which the catalog prints its keys
            roundings = [self.roundings.get(name) for _, name in tie.refs]
            refs = tuple((order[row], name) for row, name in tie.refs)
            spanned = [steps[own] for row, _ in refs if isinstance(own := keys[row].get(self.along or ""), float)]
            if tie.kind is Kind.BOUND and spanned and max(spanned) - min(spanned) > _MAX_STEPS:
                continue  # a limit from row to row says nothing across rows that the sheet lacks
            yield replace(tie, refs=refs, residual=partial(_residual, tie, roundings))


def _residual(tie: Tie, roundings: Sequence[Rounding | None], values: Sequence[Interval]) -> Interval:
    widened = []
    for rounding, (low, high) in zip(roundings, values, strict=True):
        if rounding and low < high:  # a point is an exact figure, or the search for a suggestion
            middle = (low + high) / 2
            half = rounding.half(middle)
            low, high = min(low, middle - half), max(high, middle + half)
        widened.append((low, high))
    return tie.residual(widened)


def _rank(value: Value | None) -> list[tuple[float, str]]:
    """Numbers and bands by their size; K9 before K10."""
    if not isinstance(value, str):
        return [(value or 0.0, "")]
    if band := parse_band(value):
        return [(band.high, ""), (band.low, "")]
    return [(float(part), "") if part.isdecimal() else (math.inf, part) for part in re.findall(r"\d+|\D+", value)]
