"""A unit's figures in the table of ratings, at any input speed."""

from gearcat.schemas.phrases import phrase
from gearcat.schemas.results import Citation
from gearcat.selection.limits import limit
from gearcat.selection.lookup import Figure, Lookup, derive, resting_on, unknown, worse_of
from gearcat.selection.standard.coding import Order
from gearcat.selection.standard.units import Unit
from gearcat.selection.standard.vendor import Vendor

_TITLES = {
    "torque_nm": phrase("rated torque"), "power_kw": phrase("rated power"),
    "service_factor": phrase("service factor"), "radial_load_n": phrase("permitted radial load"),
}  # fmt: skip


def torque_nm(vendor: Vendor, unit: Unit, n1_rpm: float) -> Figure:
    return printed(vendor, unit, "torque_nm", n1_rpm)


def printed(vendor: Vendor, unit: Unit, column: str, n1_rpm: float) -> Figure:
    """At the input speed, or the lower of those at its printed neighbours. A power goes with the speed."""
    lookup, rows = Lookup(vendor.catalog, "ratings", column, _TITLES[column]), unit.by_speed
    if unit.has_motor:
        return lookup.of(unit.rows[0])
    if not rows:
        reason = phrase("the catalog does not say at which input speed its ratings hold")
        return lookup.at_best_of(unknown(reason), unit.rows)

    def from_row(speed: float) -> Figure:
        figure = lookup.of(rows[speed])
        return derive(lambda kw: kw * n1_rpm / speed, figure) if column == "power_kw" and speed != n1_rpm else figure

    below, above = [speed for speed in rows if speed <= n1_rpm], [speed for speed in rows if speed >= n1_rpm]
    if below and above:
        return worse_of(min, [from_row(speed) for speed in sorted({max(below), min(above)})])
    if vendor.rules.selection.torque_at_any_input_speed and column != "radial_load_n":
        top = highest_input_rpm(vendor)
        if above or n1_rpm <= (top.value or 0):
            return from_row(min(above)) if above else resting_on(from_row(max(below)), top)
    best = worse_of(max, [from_row(speed) for speed in rows])
    return Figure(None, best.sources, lookup.outside(n1_rpm, min(rows), max(rows), "rpm").reason, best.value)


def highest_input_rpm(vendor: Vendor) -> Figure:
    return limit(vendor.catalog, "input_speed_max_rpm", phrase("highest input speed"))


def mass(vendor: Vendor, unit: Unit, order: Order | None) -> Citation | None:
    """The tables do not weigh a pair of gear units."""
    if beside := Lookup(vendor.catalog, "ratings", "mass_kg", "").of(unit.rows[0]).sources:
        return beside[0]
    is_pair = vendor.rules.selection.input_unit in unit.labels
    return None if is_pair else vendor.tables.single("masses", "mass_kg", vendor.case(unit, order))
