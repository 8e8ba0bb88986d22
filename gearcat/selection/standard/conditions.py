"""The limits within which a vendor's ratings hold, and whether a person has confirmed how they were read."""

from collections.abc import Iterator

from gearcat.schemas.phrases import phrase
from gearcat.schemas.results import Check
from gearcat.selection.checks import at_most, consult, or_consult
from gearcat.selection.facts import Facts
from gearcat.selection.limits import ambient_checks, limit
from gearcat.selection.standard.ratings import highest_input_rpm
from gearcat.selection.standard.units import Unit
from gearcat.selection.standard.vendor import Vendor

_BEYOND = phrase("the vendor must be consulted beyond this limit")


def checks(vendor: Vendor, unit: Unit, facts: Facts) -> Iterator[Check]:
    rules, expects = vendor.rules.selection, vendor.tables.expects
    if expects("limits", "input_speed_max_rpm") and not unit.has_motor:
        n1, top = facts.figure("top_input_speed_rpm"), highest_input_rpm(vendor)
        yield or_consult(at_most("input_speed", n1, top, "rpm", "n1 ≤ n1max", f"{n1} ≤ {top}"), _BEYOND)
    printed = tuple(column for column in ("ambient_min_c", "ambient_max_c") if expects("limits", column))
    stands_for_heat = "thermal" in rules.not_rated
    for check in ambient_checks(vendor.catalog, facts, printed, always=stands_for_heat):
        yield check.using("ambient_c") if stands_for_heat else check
    if expects("limits", "altitude_max_m") and facts.duty.altitude_m > 0:
        height, top = facts.figure("altitude_m"), limit(vendor.catalog, "altitude_max_m", phrase("highest altitude"))
        yield or_consult(at_most("altitude", height, top, "m", "h ≤ hmax", f"{height} ≤ {top}"), _BEYOND)
    if not rules.confirmed:
        yield consult("profile", phrase("nobody has confirmed this catalog's profile"))
