"""Ways to read this catalog's tables and to qualify a check, beyond those that all procedures share."""

from dataclasses import replace

from gearcat.schemas.cells import Value
from gearcat.schemas.phrases import phrase, quantity
from gearcat.schemas.results import Check, Verdict
from gearcat.selection.lookup import Figure, Lookup, derive, unknown

ONE = Figure(1.0)


def points(lookup: Lookup, axis: str, **key: Value) -> list[float]:
    return sorted({float(row.key[axis]) for row in lookup.catalog.table(lookup.table).where(**key)})


def up_to(lookup: Lookup, axis: str, value: float, **key: Value) -> Figure:
    """For an axis of upper limits: the figure of the first that reaches the value."""
    limits = points(lookup, axis, **key)
    if limit := [upper for upper in limits if upper >= value][:1]:
        return lookup.at(**key, **{axis: limit[0]})
    return beyond(lookup, axis, value, limits[-1]) if limits else lookup.at(**key)


def beyond(lookup: Lookup, axis: str, value: float, last: float) -> Figure:
    unit = lookup.catalog.table(lookup.table).units[axis]
    return unknown(
        phrase(
            "{value} lies beyond the table of the {figure}, which ends at {last}",
            value=quantity(value, unit), figure=lookup.title, last=quantity(last, unit),
        )
    )  # fmt: skip


def above(lookup: Lookup, axis: str, value: float) -> Figure:
    """For bands keyed by where they begin. A band that is lost would let a milder one stand in for it."""
    starts = [lower for lower in points(lookup, axis) if lower < value or not lower]
    if not starts or has_gaps(lookup):
        return incomplete(lookup)
    return lookup.at(**{axis: starts[-1]})


def has_gaps(lookup: Lookup) -> bool:
    # A finding without a place says only that the table is missing, or carried over.
    return any(finding.table == lookup.table and finding.place for finding in lookup.catalog.findings)


def incomplete(lookup: Lookup) -> Figure:
    return unknown(phrase("the catalog's table of the {figure} is incomplete", figure=lookup.title))


def resting_on(figure: Figure, *others: Figure) -> Figure:
    """The figure, which counts only while the others are known."""
    return derive(lambda value, *_: value, figure, *others)


def unless(check: Check, doubt: str) -> Check:
    """A check that passes by its figures is unverified if there is a doubt."""
    return (
        replace(check, verdict=Verdict.UNVERIFIED, reason=doubt) if doubt and check.verdict is Verdict.PASS else check
    )
