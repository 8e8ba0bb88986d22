"""Fits the laws to one table: which ratio its speeds go by, its efficiency, and how closely it keeps them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from statistics import median

from gearcat.ingest.inference.agreement import product
from gearcat.ingest.inference.entries import Entry
from gearcat.ingest.inference.series import SECOND_TORQUE

_BULK = 0.85  # of the rows: their scatter is the vendor's, not damage
_MAX_SLACK = 0.7
_SAME_CONVENTION = 0.04


@dataclass(frozen=True)
class Form:
    """A quotient of columns that a law holds constant."""

    above: tuple[str, ...]
    below: tuple[str, ...]
    least_slack: float
    divisor: int = 1

    def of(self, entry: Entry) -> tuple[float, float] | None:
        return product(entry, 1 / self.divisor, self.above, self.below)


@dataclass(frozen=True)
class Fit:
    form: Form
    low: float
    high: float
    sizes: tuple[str, ...] = ()  # none for all

    def law(self) -> tuple[str, float]:
        """Its formula and slack."""
        *divisors, last = self.form.below
        middle = round((self.low + self.high) / 2, 2)
        middle = 1 if self.form.divisor == 1 and abs(middle - 1) < 0.06 else middle
        left = " / ".join(
            [" * ".join(self.form.above), *divisors, *([str(self.form.divisor)] * (self.form.divisor > 1))]
        )
        slack = math.ceil(1000 * max(self.high / middle - 1, 1 - self.low / middle) - 1e-6) / 1000
        return f"{left} = {'' if middle == 1 else f'{middle:g} * '}{last}", min(slack, 0.95)

    def joined(self, other: "Fit") -> "Fit":
        sizes = tuple(dict.fromkeys(self.sizes + other.sizes))
        return Fit(self.form, min(self.low, other.low), max(self.high, other.high), sizes)


_RATIOS = ("ratio", "ratio_nominal")
SPEED = [Form(("n2_rpm", ratio), ("n1_rpm",), 0.015) for ratio in _RATIOS]
POWER = [Form(("torque_nm", "n1_rpm"), (ratio, "power_kw"), 0.03, 9550) for ratio in _RATIOS]
POWER.append(Form(("torque_nm", "n2_rpm"), ("power_kw",), 0.03, 9550))
NOMINAL = [Form(("ratio",), ("ratio_nominal",), 0.13)]
TWIN = [Form(("torque_nm",), (SECOND_TORQUE,), 0.025)]


def fit_laws(entries: Sequence[Entry]) -> Iterator[Fit]:
    """Of each law, the form that the rows keep best. Sizes of different efficiency get a law each."""
    for forms in (SPEED, NOMINAL, TWIN, POWER):
        options = []
        for form in forms:
            if fits := _by_size(form, entries):
                options.append((fits, form))
                if form is POWER[0] and _looseness(fits, entries) < 1.03 + 2 * form.least_slack:
                    break  # no other form could do much better
        counts = [sum(form.of(entry) is not None for entry in entries) for _, form in options]
        options = [own for own, count in zip(options, counts, strict=True) if count >= 0.8 * max(counts)]
        if len(options) == 1:
            yield from options[0][0]
        elif options:
            yield from min(options, key=lambda own: _looseness(own[0], entries))[0]


def _looseness(fits: Sequence[Fit], entries: Sequence[Entry]) -> float:
    rounding = median(own[1] for entry in entries if (own := fits[0].form.of(entry)))
    return round(median(fit.high / fit.low for fit in fits) + rounding, 3)


def _by_size(form: Form, entries: Sequence[Entry]) -> list[Fit]:
    whole = _fit(form, entries)
    if whole is None or form.divisor == 1 or whole.high / whole.low < 1.1:
        return [whole] if whole else []
    sizes: dict[str, list[Entry]] = {}
    for entry in entries:
        sizes.setdefault(entry.size, []).append(entry)
    fits: list[Fit] = []
    for size, own in sizes.items():
        fit = replace((_fit(form, own) if len(own) >= 8 else None) or whole, sizes=(size,))
        alike = (f for f in fits if abs(f.low - fit.low) + abs(f.high - fit.high) < _SAME_CONVENTION)
        if twin := next(alike, None):
            fits[fits.index(twin)] = twin.joined(fit)
        else:
            fits.append(fit)
    return fits


def _fit(form: Form, entries: Sequence[Entry]) -> Fit | None:
    figures = [own for entry in entries if (own := form.of(entry))]
    if not figures:
        return None
    middle = median(value for value, _ in figures) if form.divisor > 1 or form in SPEED else 1.0
    if form in SPEED and abs(middle - 1) > 0.07:
        middle = 1.0
    misses = sorted(max(0.0, abs(math.log(value / middle)) - rounding) for value, rounding in figures)
    bulk = misses[int(_BULK * (len(misses) - 1))]
    slack = min(_MAX_SLACK, max(form.least_slack, 2 * bulk))
    # Scatter thins out gradually; damage stands apart.
    for miss in misses:
        if slack < miss <= min(1.3 * slack, _MAX_SLACK, max(3 * bulk, 2 * form.least_slack)):
            slack = miss + 0.002
    if form.divisor == 1:
        slack = min(slack, 0.2)
    return Fit(
        form,
        middle * math.exp(-slack),
        min(middle * math.exp(slack), max(1.15, middle * 1.15) if form.divisor > 1 else 9),
    )
