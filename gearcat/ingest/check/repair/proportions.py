"""What a figure should be, going by the figures around it: the same unit at its other speeds, and other units.

Three corners of a rectangle in a table give the fourth. No vendor promises that, so it never accuses a figure whose
equations hold. It only decides between figures that are in doubt already, and as closely as this table bears it out.
"""

from collections.abc import Iterable
from functools import cached_property
from itertools import combinations, product
from statistics import median

from gearcat.ingest.check.repair.slots import Slot
from gearcat.schemas.cells import Value
from gearcat.schemas.expressions import Interval

_NEIGHBOURS = 4  # along each key; figures further away have less in common
_MIN_RECTANGLES = 3  # so that one odd corner is outvoted
_TRIALS = 60  # sound figures that are estimated from the others, to learn how far estimates miss
_MIN_TRIALS = 12
_COVERED_SHARE = 0.95  # of those misses
_MAX_MISS = 0.03  # beyond this share, the column is not in proportion

_Key = tuple[Value | None, ...]


class Proportions:
    """Of one column."""

    def __init__(self, sound: Iterable[Slot], doubted: Iterable[Slot]) -> None:
        self._values = {_key(slot): slot.reading.value for slot in sound if slot.reading and slot.reading.value}
        keys = sorted(map(_key, doubted), key=str) + list(self._values)
        self._axes = [sorted({value for value in axis if value is not None}) for axis in zip(*keys, strict=False)]

    def expected(self, slot: Slot) -> Interval | None:
        estimates = self._estimates(_key(slot))
        if len(estimates) < _MIN_RECTANGLES or self._miss is None:
            return None
        middle, quarter = median(estimates), len(estimates) // 4
        low, high = estimates[quarter], estimates[-1 - quarter]
        return min(low, middle * (1 - self._miss)), max(high, middle * (1 + self._miss))

    @cached_property
    def _miss(self) -> float | None:
        trials = list(self._values)[:: max(1, len(self._values) // _TRIALS)]
        misses = sorted(
            abs(median(estimates) / self._values[key] - 1)
            for key in trials
            if len(estimates := self._estimates(key)) >= _MIN_RECTANGLES
        )
        if len(misses) < _MIN_TRIALS:
            return None
        miss = misses[int(_COVERED_SHARE * len(misses))]
        return miss if miss <= _MAX_MISS else None

    def _estimates(self, key: _Key) -> list[float]:
        if None in key:
            return []
        near = [self._neighbours(key, axis) for axis in range(len(key))]
        estimates = []
        for first, second in combinations(range(len(key)), 2):
            for a, b in product(near[first], near[second]):
                if opposite := self._values.get(_moved(a, second, b[second])):
                    estimates.append(self._values[a] * self._values[b] / opposite)
        return sorted(estimates)

    def _neighbours(self, key: _Key, axis: int) -> list[_Key]:
        steps = self._axes[axis]
        here = steps.index(key[axis])
        others = (_moved(key, axis, steps[step]) for step in sorted(range(len(steps)), key=lambda n: abs(n - here)))
        return [other for other in others if other != key and other in self._values][:_NEIGHBOURS]


def _key(slot: Slot) -> _Key:
    return tuple(slot.key.values())


def _moved(key: _Key, axis: int, value: Value | None) -> _Key:
    return (*key[:axis], value, *key[axis + 1 :])
