"""Fits the laws to one table's records: which ratio its speeds go by, its efficiency, and how closely it keeps them."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from statistics import median
from typing import Any

from gearcat.ingest.records import Record
from gearcat.ingest.tables.grid import Figure, figure_in

SECOND_TORQUE = "torque_second_unit_nm"
NM_RPM_PER_KW = 9550
EXACT = ("n1_rpm", "ratio_nominal")  # nominal figures, which are not rounded

_BULK = 0.85  # of the rows: their scatter is the vendor's, not damage
_TAIL_STEP = 1.3  # scatter thins out gradually; a miss that is this much beyond the last one is damage
_MAX_SLACK = 0.7  # of an efficiency, which in worm gears halves along the ratios
_MAX_IDENTITY_SLACK = 0.2  # of a law without an efficiency
_MAX_WRITTEN_SLACK = 0.95  # a law's slack is below 1
_MAX_EFFICIENCY = 1.15  # an output power, with a speed that goes by the nominal ratio
MAX_SLIP = 0.07  # between a motor's synchronous speed and the one that the vendor computed with
_NEARLY_ONE = 0.06  # a factor that is not worth writing
_ONE_EFFICIENCY = 1.1  # the width of a fit that serves all sizes
_TIGHT = 1.03  # the looseness of a law that is kept to its digits
_ROWS_OF_A_FIT = 8  # with fewer, a size takes the fit of the whole table
_SAME_CONVENTION = 0.04  # between the ends of two fits that share a law
_LEAST_USE = 0.3  # of its power, by a torque that the gear limits; a lost separator is further off
_DECLINING_STEPS, _STEEPER, _STEEPEST = 3, 2.5, 0.2  # a run's last steps: each against the one before, and at most
_RIVAL_ROWS = 0.8  # a form competes if it tests this share of the rows that the best one does


def figure(record: Record, *names: str) -> Figure | None:
    """That of the first of these fields that the record has. None if that is zero, doubted or no figure."""
    for name in names:
        if word := record.get(name):
            return figure_in(word)
    return None


def value(record: Record, *names: str) -> float | None:
    return found.value if (found := figure(record, *names)) else None


def quotient(record: Record, above: Sequence[str], below: Sequence[str] = (), factor: float = 1.0) -> Figure | None:
    """The product of some fields over that of others, if the record has a figure for each."""
    product, rounding = factor, 0.0
    for names, power in ((above, 1), (below, -1)):
        for name in names:
            if (found := figure(record, name)) is None:
                return None
            product *= found.value**power
            rounding += 0 if name in EXACT else found.rounding
    return Figure(product, rounding)


@dataclass(frozen=True)
class Form:
    """A quotient of fields that a law holds constant."""

    above: tuple[str, ...]
    below: tuple[str, ...]
    least_slack: float
    divisor: int = 1

    @property
    def is_efficiency(self) -> bool:
        return self.divisor != 1

    def of(self, record: Record) -> Figure | None:
        return quotient(record, self.above, self.below, 1 / self.divisor)


@dataclass(frozen=True)
class Fit:
    """The range in which a table keeps a quotient."""

    form: Form
    low: float
    high: float
    sizes: tuple[str, ...] = ()  # none for all

    @property
    def width(self) -> float:
        return self.high / self.low

    def holds(self, record: Record) -> bool:
        """Within its rounding. A record that lacks one of the figures does not break it."""
        found = self.form.of(record)
        return not found or self.low / (1 + found.rounding) <= found.value <= self.high * (1 + found.rounding)

    def law(self) -> dict[str, Any]:
        """As a profile writes it."""
        *divisors, last = self.form.below
        middle = round((self.low + self.high) / 2, 2)
        if self.form.is_efficiency:
            divisors.append(str(self.form.divisor))
        elif abs(middle - 1) < _NEARLY_ONE:
            middle = 1
        left = " / ".join([" * ".join(self.form.above), *divisors])
        right = last if middle == 1 else f"{middle:g} * {last}"
        slack = math.ceil(1000 * max(self.high / middle - 1, 1 - self.low / middle) - 1e-6) / 1000
        only = {"only": {"size": "|".join(map(re.escape, self.sizes))}} if self.sizes else {}
        return {"formula": f"{left} = {right}", "slack": min(slack, _MAX_WRITTEN_SLACK), **only}

    def joined(self, other: "Fit") -> "Fit":
        sizes = tuple(dict.fromkeys(self.sizes + other.sizes))
        return Fit(self.form, min(self.low, other.low), max(self.high, other.high), sizes)


_RATIOS = ("ratio", "ratio_nominal")
SPEED = [Form(("n2_rpm", ratio), ("n1_rpm",), least_slack=0.015) for ratio in _RATIOS]
POWER = [
    *(Form(("torque_nm", "n1_rpm"), (ratio, "power_kw"), least_slack=0.03, divisor=NM_RPM_PER_KW) for ratio in _RATIOS),
    Form(("torque_nm", "n2_rpm"), ("power_kw",), least_slack=0.03, divisor=NM_RPM_PER_KW),
]
NOMINAL = [Form(("ratio",), ("ratio_nominal",), least_slack=0.13)]
TWIN = [Form(("torque_nm",), (SECOND_TORQUE,), least_slack=0.025)]

_Quotients = list[tuple[str, Figure]]  # each with the size of its row


def fit_laws(records: Sequence[Record]) -> Iterator[Fit]:
    """Of each law, the form that the records keep best. Sizes of different efficiency get a law each."""
    sizes = list(dict.fromkeys(record["size"].text for record in records))
    for forms in (SPEED, NOMINAL, TWIN, POWER):
        options: list[tuple[list[Fit], _Quotients]] = []
        for form in forms:
            if quotients := [(record["size"].text, found) for record in records if (found := form.of(record))]:
                options.append((_by_size(form, quotients, sizes), quotients))
                if form is POWER[0] and _looseness(*options[-1]) < _TIGHT + 2 * form.least_slack:
                    break  # no other form could do much better
        if options:
            most = max(len(quotients) for _, quotients in options)
            rivals = (option for option in options if len(option[1]) >= _RIVAL_ROWS * most)
            for fit in min(rivals, key=lambda option: _looseness(*option))[0]:
                yield from _with_low_ends(fit, records, sizes)


def _with_low_ends(fit: Fit, records: Sequence[Record], sizes: Sequence[str]) -> Iterator[Fit]:
    """A size gets a fit of its own where its last rows fall below this one in the way that vendors' figures do."""
    lows: dict[str, float] = {}
    runs = groupby(records, key=lambda record: (record["size"].text, value(record, "n1_rpm")))
    for (size, _), rows in runs if fit.form.is_efficiency else ():
        run = [record for record in rows if fit.form.of(record)] if size in (fit.sizes or sizes) else []
        if len(run) < 2 * sum(map(fit.holds, run)) < 2 * len(run):
            found = [*_limited(fit, run), *_declining(fit, run)]
            lows |= {size: min(lows.get(size, fit.low), *found)} if found else {}
    if others := tuple(size for size in fit.sizes or sizes if size not in lows):
        yield replace(fit, sizes=others) if lows else fit
    yield from (Fit(fit.form, low, fit.high, (size,)) for size, low in lows.items())


def _limited(fit: Fit, run: Sequence[Record]) -> Iterator[float]:
    """Where the torque has levelled off, a vendor may print more power than it needs, row after row."""
    for one, other in pairwise(run):
        found = [figure.value for figure in map(fit.form.of, (one, other)) if figure]
        is_low = all(_LEAST_USE * fit.low < efficiency < fit.low for efficiency in found)
        if is_low and value(one, "torque_nm") == value(other, "torque_nm") and not any(map(fit.holds, (one, other))):
            yield from found


def _declining(fit: Fit, run: Sequence[Record]) -> Iterator[float]:
    """A worm's efficiency falls ever faster with its ratio."""
    found = [figure.value for figure in map(fit.form.of, run) if figure]
    for efficiencies in (found, found[::-1]):
        steps = [math.log(one / other) for one, other in pairwise(efficiencies)][-_DECLINING_STEPS:]
        is_gradual = all(0 < step < min(_STEEPEST, _STEEPER * before) for before, step in pairwise(steps))
        if len(steps) == _DECLINING_STEPS and is_gradual and efficiencies[-1] < fit.low:
            yield efficiencies[-1]


def _looseness(fits: Sequence[Fit], quotients: _Quotients) -> float:
    return round(median(fit.width for fit in fits) + median(found.rounding for _, found in quotients), 3)


def _by_size(form: Form, quotients: _Quotients, sizes: Sequence[str]) -> list[Fit]:
    whole = _fit(form, [found for _, found in quotients])
    if not form.is_efficiency or whole.width < _ONE_EFFICIENCY:
        return [whole]
    fits: list[Fit] = []
    for size in sizes:
        figures = [found for its_size, found in quotients if its_size == size]
        fit = replace(_fit(form, figures) if len(figures) >= _ROWS_OF_A_FIT else whole, sizes=(size,))
        alike = (other for other in fits if abs(other.low - fit.low) + abs(other.high - fit.high) < _SAME_CONVENTION)
        if twin := next(alike, None):
            fits[fits.index(twin)] = twin.joined(fit)
        else:
            fits.append(fit)
    return fits


def _fit(form: Form, figures: Sequence[Figure]) -> Fit:
    usual = median(found.value for found in figures)
    middle = usual if form.is_efficiency or (form in SPEED and abs(usual - 1) <= MAX_SLIP) else 1.0
    misses = sorted(max(0.0, abs(math.log(found.value / middle)) - found.rounding) for found in figures)
    bulk = misses[int(_BULK * (len(misses) - 1))]
    slack = min(_MAX_SLACK, max(form.least_slack, 2 * bulk))
    for miss in misses:
        if slack < miss <= min(_TAIL_STEP * slack, _MAX_SLACK, max(3 * bulk, 2 * form.least_slack)):
            slack = miss + 0.002  # so that the row is inside once the law is rounded for writing
    if not form.is_efficiency:
        slack = min(slack, _MAX_IDENTITY_SLACK)
    ceiling = _MAX_EFFICIENCY * max(1, middle) if form.is_efficiency else math.inf
    return Fit(form, middle * math.exp(-slack), min(middle * math.exp(slack), ceiling))
