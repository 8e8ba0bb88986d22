"""Reads figures from a catalog's tables by the rules that every procedure shares.

Between printed points the less favourable neighbour counts, nothing is extrapolated, and a figure that is missing
or suspect comes back without a value and with the reason.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

from gearcat.schemas.bands import parse_band
from gearcat.schemas.catalog import Catalog, Row
from gearcat.schemas.cells import CONSULT, Value
from gearcat.schemas.labels import CHOICES, KEYS, label_of, place_in_words
from gearcat.schemas.phrases import joined, phrase, quantity
from gearcat.schemas.results import Citation

Worse = Callable[[Iterable[float]], float]  # min for a rating, max for a load factor


@dataclass(frozen=True, slots=True)
class Figure:
    value: float | None
    sources: tuple[Citation, ...] = ()
    reason: str = ""  # why there is no value

    def __str__(self) -> str:
        return quantity(self.value)


def unknown(reason: str) -> Figure:
    return Figure(None, reason=reason)


def derive(formula: Callable[..., float], *figures: Figure) -> Figure:
    """A figure computed from others. It has a value only if all of them have."""
    sources = tuple([source for figure in figures for source in figure.sources])
    values = [figure.value for figure in figures]
    if None in values:
        return Figure(None, sources, joined([figure.reason for figure in figures if figure.value is None]))
    return Figure(formula(*values), sources)


@dataclass(frozen=True)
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

    def at(self, **key: Value) -> Figure:
        return self._figure(self.cite(**key), key)

    def of(self, row: Row) -> Figure:
        """The figure in a row that the caller has found."""
        cited = Citation.of(self.catalog, self.table, row, self.column) if self.column in row.cells else None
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

    def between(self, axis: str, value: float, worse: Worse, **key: Value) -> Figure:
        """The figure at a printed point of the axis, or the worse of those at its two neighbours."""
        table = self.catalog.table(self.table)
        points = sorted(float(row.key[axis]) for row in table.where(**key))
        if not points:
            return self.at(**key, **{axis: value})
        if not points[0] <= value <= points[-1]:
            return self.outside(value, points[0], points[-1], table.units[axis])
        neighbours = {max(p for p in points if p <= value), min(p for p in points if p >= value)}
        return worse_of(worse, [self.at(**key, **{axis: point}) for point in sorted(neighbours)])

    def outside(self, value: float, low: float, high: float, unit: str) -> Figure:
        amounts = {"value": quantity(value, unit), "low": quantity(low, unit), "high": quantity(high, unit)}
        return unknown(
            phrase("{value} lies outside the table of the {figure} ({low} to {high})", figure=self.title, **amounts)
        )

    def in_band(self, axis: str, value: float, **key: Value) -> Figure:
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
    return next(
        (figure for figure in figures if combined.value is not None and figure.value == combined.value), combined
    )
