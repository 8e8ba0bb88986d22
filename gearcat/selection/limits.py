"""Limits of ambient temperature and altitude, from a catalog's table `limits`."""

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.phrases import joined, phrase, quantity
from gearcat.schemas.results import Check, Verdict
from gearcat.selection.facts import Facts
from gearcat.selection.lookup import Figure, Lookup

USUAL_AMBIENT_C = (-10.0, 40.0)  # for a vendor that prints no range
USUAL_ALTITUDE_M = 1000.0  # up to which motors are rated (IEC 60034-1)


def limit(catalog: Catalog, column: str, title: str) -> Figure:
    return Lookup(catalog, "limits", column, title).at()


def ambient_checks(catalog: Catalog, facts: Facts, printed: tuple[str, ...], always: bool = False) -> list[Check]:
    """`printed` has those of `ambient_min_c` and `ambient_max_c` that the vendor prints; else the usual limit stands.

    Unless `always`, there is a check only where the ambient lies outside, or outside the usual range.
    """
    title = phrase("limit of the ambient temperature")
    low, high = (
        limit(catalog, column, title) if column in printed else Figure(usual_c)
        for column, usual_c in zip(("ambient_min_c", "ambient_max_c"), USUAL_AMBIENT_C, strict=True)
    )
    coldest_c, hottest_c = facts.coldest_c, facts.duty.ambient_c
    sources, uses = low.sources + high.sources, frozenset(("ambient_range",))
    if low.value is None or high.value is None:
        if coldest_c == hottest_c == type(facts.duty).model_fields["ambient_c"].default:
            return []  # every catalog rates at room temperature
        return [
            Check("ambient", Verdict.UNVERIFIED, reason=joined((low.reason, high.reason)), sources=sources, uses=uses)
        ]
    ends = {"low": quantity(low.value, "°C"), "high": quantity(high.value, "°C")}
    if coldest_c < low.value or hottest_c > high.value:
        reason = phrase("the vendor must be consulted outside {low} to {high}", **ends)
        beyond_c = coldest_c if coldest_c < low.value else hottest_c
        return [Check("ambient", Verdict.UNVERIFIED, beyond_c, None, "°C", reason, sources=sources, uses=uses)]
    if is_usual_ambient(facts) and not always:
        return []
    return [Check("ambient", Verdict.PASS, reason=phrase("within {low} to {high}", **ends), sources=sources, uses=uses)]


def is_usual_ambient(facts: Facts) -> bool:
    return USUAL_AMBIENT_C[0] <= facts.coldest_c and facts.duty.ambient_c <= USUAL_AMBIENT_C[1]
