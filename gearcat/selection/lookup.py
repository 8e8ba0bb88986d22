"""Reads figures from a catalog's tables by the rules that every procedure shares.

Between printed points the less favourable neighbour counts, nothing is extrapolated, and a figure that is missing
or suspect comes back without a value and with the reason.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from gearcat.schemas.bands import parse_band
from gearcat.schemas.catalog import Catalog
from gearcat.schemas.cells import CONSULT, Value, plain
from gearcat.schemas.results import Citation, quantity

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
    sources = tuple(source for figure in figures for source in figure.sources)
    if reasons := [figure.reason for figure in figures if figure.value is None]:
        return Figure(None, sources, "; ".join(dict.fromkeys(reasons)))
    return Figure(formula(*(figure.value for figure in figures)), sources)


@dataclass(frozen=True)
class Lookup:
    """One column of one table."""

    catalog: Catalog
    table: str
    column: str
    title: str  # what a reason calls it

    def cite(self, **key: Value) -> Citation | None:
        rows = [row for row in self.catalog.table(self.table).where(**key) if self.column in row.cells]
        return Citation.of(self.catalog, self.table, rows[0], self.column) if rows else None

    def at(self, **key: Value) -> Figure:
        cited = self.cite(**key)
        if cited and cited.cell.number is not None:
            return Figure(cited.cell.number, (cited,))
        where = ", ".join(f"{name.replace('_', ' ')} {plain(value)}" for name, value in key.items())
        subject = f"{self.title} for {where}" if where else self.title
        if cited is None:
            return unknown(f"the catalog gives no {subject}")
        if cited.cell.mark == CONSULT:
            return Figure(None, (cited,), f"the vendor must be consulted on the {subject}")
        return Figure(None, (cited,), f"the catalog's {subject} is in doubt ({cited.cell.place})")

    def between(self, axis: str, value: float, worse: Worse, **key: Value) -> Figure:
        """The figure at a printed point of the axis, or the worse of those at its two neighbours."""
        table = self.catalog.table(self.table)
        points = sorted(float(row.key[axis]) for row in table.where(**key))
        if not points:
            return self.at(**key, **{axis: value})
        if not points[0] <= value <= points[-1]:
            unit = table.units[axis]
            span = f"{quantity(points[0])} to {quantity(points[-1], unit)}"
            return unknown(f"{quantity(value, unit)} lies outside the table of the {self.title} ({span})")
        neighbours = {max(p for p in points if p <= value), min(p for p in points if p >= value)}
        return _worse(worse, [self.at(**key, **{axis: point}) for point in sorted(neighbours)])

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
        return _worse(
            max,
            [
                self.at(**key, **{axis: label})
                for label in reaching
                if label == first or (bands[label].low >= 0 and value in bands[label])
            ],
        )


def _worse(worse: Worse, figures: list[Figure]) -> Figure:
    combined = derive(lambda *values: worse(values), *figures)
    return next(
        (figure for figure in figures if combined.value is not None and figure.value == combined.value), combined
    )
