"""Reads figures from a catalog's tables by the rules that every procedure shares.

Between printed points the less favourable neighbour counts, nothing is extrapolated, and a figure that is missing
or suspect comes back without a value and with the reason.
"""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import update_wrapper
from typing import Concatenate, ParamSpec

from gearcat.schemas.bands import parse_band
from gearcat.schemas.catalog import Catalog, Row
from gearcat.schemas.cells import CONSULT, Value
from gearcat.schemas.labels import CHOICES, KEYS, label_of, place_in_words
from gearcat.schemas.phrases import joined, phrase, quantity
from gearcat.schemas.results import Citation

Worse = Callable[[Iterable[float]], float]  # min for a rating, max for a load factor
_Arguments = ParamSpec("_Arguments")
_MOST_REMEMBERED = 50_000
_NONE: frozenset[str] = frozenset()


@dataclass(slots=True, unsafe_hash=True)  # never changed; a frozen one takes five times as long to make
class Figure:
    value: float | None
    sources: tuple[Citation, ...] = ()
    reason: str = ""  # why there is no value
    at_best: float | None = None  # without a value: the lowest that a demand can be, or the highest of a capacity
    uses: frozenset[str] = _NONE  # the facts of the duty that went into it

    def __str__(self) -> str:
        return quantity(self.value)

    @property
    def best(self) -> float | None:
        return self.at_best if self.value is None else self.value

    def using(self, *facts: str) -> "Figure":
        return Figure(self.value, self.sources, self.reason, self.at_best, self.uses.union(facts))

    def or_at_best(self, value: float) -> "Figure":
        """With this bound, if it has neither a value nor a bound. No service factor is below 1, for example."""
        return self if self.best is not None else Figure(None, self.sources, self.reason, value, self.uses)


ONE = Figure(1.0)


def unknown(reason: str, at_best: float | None = None) -> Figure:
    return Figure(None, (), reason, at_best)


def derive(formula: Callable[..., float], *figures: Figure) -> Figure:
    """A figure computed from others. It has a value only if all of them have, and else a bound if all have one."""
    sources: tuple[Citation, ...] = ()
    uses, values = _NONE, []
    for figure in figures:
        sources += figure.sources
        uses = uses | figure.uses if figure.uses else uses
        values.append(figure.value)
    if None not in values:
        return Figure(formula(*values), sources, "", None, uses)
    bounds = [figure.best for figure in figures]
    reason = joined([figure.reason for figure in figures if figure.value is None])
    return Figure(None, sources, reason, None if None in bounds else formula(*bounds), uses)


def product(*figures: Figure) -> Figure:
    return derive(lambda *values: math.prod(values), *figures)


def resting_on(figure: Figure, *others: Figure) -> Figure:
    """The figure, which counts only while the others are known."""
    return derive(lambda value, *_: value, figure, *others)


def _remembered(
    read: Callable[Concatenate["Lookup", _Arguments], Figure],
) -> Callable[Concatenate["Lookup", _Arguments], Figure]:
    """Most look-ups recur for every unit and every duty, and an edition never changes."""

    def remembering(self: "Lookup", /, *arguments: _Arguments.args, **key: _Arguments.kwargs) -> Figure:
        known, question = self.catalog.remembered, (read, self.table, self.column, self.title, *arguments, *key.items())
        if (figure := known.get(question)) is None:
            if len(known) > _MOST_REMEMBERED:
                known.clear()
            figure = known[question] = read(self, *arguments, **key)
        return figure

    return update_wrapper(remembering, read)


@dataclass(slots=True)
class Lookup:
    """One column of one table."""

    catalog: Catalog
    table: str
    column: str
    title: str  # what a reason calls it

    def cite(self, **key: Value) -> Citation | None:
        for row in self.catalog.table(self.table).where(**key):
            if self.column in row.cells:
                return Citation.of(self.catalog, self.table, row, self.column)
        return None

    @_remembered
    def at(self, /, **key: Value) -> Figure:
        return self._figure(self.cite(**key), key)

    def of(self, row: Row) -> Figure:
        """The figure in a row that the caller has found."""
        cited = Citation.if_printed(self.catalog, self.table, row, self.column)
        return self._figure(cited, row.key)

    def _figure(self, cited: Citation | None, key: Mapping[str, Value]) -> Figure:
        if cited and (number := cited.cell.number) is not None:
            return Figure(number, (cited,))
        where = joined((_key_in_words(name, value) for name, value in key.items() if value not in ("", "all")), ", ")
        subject = phrase("{figure} for {where}", figure=self.title, where=where) if where else self.title
        if cited is None:
            return unknown(phrase("the catalog gives no {figure}", figure=subject))
        if cited.cell.mark == CONSULT:
            return Figure(None, (cited,), phrase("the vendor must be consulted on the {figure}", figure=subject))
        place = place_in_words(cited.cell.place)
        return Figure(
            None, (cited,), phrase("the catalog's {figure} is in doubt ({place})", figure=subject, place=place)
        )

    @_remembered
    def between(self, /, axis: str, value: float, worse: Worse, **key: Value) -> Figure:
        """The figure at a printed point of the axis, or the worse of those at its two neighbours."""
        table = self.catalog.table(self.table)
        points = sorted(float(row.key[axis]) for row in table.where(**key))
        if not points:
            return self.at(**key, **{axis: value})
        if not points[0] <= value <= points[-1]:
            return self.outside(value, points[0], points[-1], table.units[axis])
        neighbours = {max(p for p in points if p <= value), min(p for p in points if p >= value)}
        return worse_of(worse, [self.at(**key, **{axis: point}) for point in sorted(neighbours)])

    @_remembered
    def rating(self, /, axis: str, speed_rpm: float, **key: Value) -> Figure:
        """The lower rating at the neighbouring speeds. One that is unknown is at best the highest of those printed."""
        figure, rows = self.between(axis, speed_rpm, min, **key), self.catalog.table(self.table).where(**key)
        return figure if figure.value is not None else self.at_best_of(figure, rows)

    def at_best_of(self, figure: Figure, rows: Iterable[Row]) -> Figure:
        """An unknown capacity, bounded by the highest in these rows unless one of them is in doubt."""
        printed = [self.of(row) for row in rows if self.column in row.cells]
        highest = worse_of(max, printed) if printed else figure
        return Figure(None, figure.sources + highest.sources, figure.reason, highest.value, figure.uses)

    def points(self, axis: str, **key: Value) -> list[float]:
        known, question = self.catalog.remembered, (self.table, axis, *key.items())
        if question not in known:
            known[question] = sorted({float(row.key[axis]) for row in self.catalog.table(self.table).where(**key)})
        return list(known[question])

    @_remembered
    def up_to(self, /, axis: str, value: float, **key: Value) -> Figure:
        """For an axis of upper limits: the figure of the first that reaches the value; at best that of one before."""
        table, limits = self.catalog.table(self.table), self.points(axis, **key)
        milder = [limit for limit in limits if limit < value]
        if len(milder) < len(limits):
            row = table.where(**key, **{axis: limits[len(milder)]})[0]
            is_limit_sure = axis not in row.cells or row.cells[axis].number is not None
            figure = (self if is_limit_sure else Lookup(self.catalog, self.table, axis, self.title)).of(row)
        else:
            figure = self.beyond(axis, value, limits[-1]) if limits else self.at(**key)
        for limit in reversed(milder if figure.value is None else []):
            if (before := self.at(**key, **{axis: limit})).value is not None:
                return Figure(None, figure.sources + before.sources, figure.reason, before.value)
        return figure

    def beyond(self, axis: str, value: float, last: float) -> Figure:
        unit = self.catalog.table(self.table).units[axis]
        amounts = {"value": quantity(value, unit), "last": quantity(last, unit)}
        return unknown(
            phrase("{value} lies beyond the table of the {figure}, which ends at {last}", figure=self.title, **amounts)
        )

    def outside(self, value: float, low: float, high: float, unit: str) -> Figure:
        amounts = {"value": quantity(value, unit), "low": quantity(low, unit), "high": quantity(high, unit)}
        return unknown(
            phrase("{value} lies outside the table of the {figure} ({low} to {high})", figure=self.title, **amounts)
        )

    @_remembered
    def in_band(self, /, axis: str, value: float, **key: Value) -> Figure:
        """The figure of the first printed band that reaches this value, for a factor that rises with it.

        So a value between two bands, or in a band that the vendor left blank, takes the next higher one.
        """
        labels = [str(row.key[axis]) for row in self.catalog.table(self.table).where(**key)]
        bands = {label: band for label in labels if (band := parse_band(label))}
        reaching = [label for label, band in bands.items() if value in band or value < band.high]
        if not reaching:
            return self.at(**key, **{axis: value})
        first = min(reaching, key=lambda label: bands[label].high)
        # Bands that overlap, as a misread header makes them, all count; "up to" bands only seem to.
        return worse_of(
            max,
            [
                self.at(**key, **{axis: label})
                for label in reaching
                if label == first or (bands[label].low >= 0 and value in bands[label])
            ],
        )


def _key_in_words(name: str, value: Value) -> str:
    said = CHOICES.get(value, value) if isinstance(value, str) else quantity(value)
    return joined((label_of(KEYS, name), said), " ")


def worse_of(worse: Worse, figures: list[Figure]) -> Figure:
    """The less favourable figure; none if any of them is unknown."""
    combined = derive(lambda *values: worse(values), *figures)
    for figure in figures if combined.value is not None else ():
        if figure.value == combined.value:
            return figure.using(*combined.uses) if combined.uses else figure
    return combined
