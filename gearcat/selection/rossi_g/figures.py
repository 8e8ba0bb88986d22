"""Ways to read this catalog's tables, beyond those that all procedures share."""

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.phrases import phrase
from gearcat.selection.limits import limit
from gearcat.selection.lookup import Figure, Lookup, unknown

_TITLES = {
    column: title
    for title, columns in {
        phrase("size of an overload"): "moderate_overload heavy_overload",
        phrase("longest overload"): "overload_s",
        phrase("longest start"): "start_s",
        phrase("rule for a load cycle"): "synchronous_turns short_day_h short_day_exponent long_day_exponent",
        phrase("overload capacity"): "peak_factor",
        phrase("input speed of the highest rating"): "slow_input_rpm",
        phrase("conditions of the thermal rating"): "thermal_input_rpm thermal_altitude_m",
        phrase("factor for a coil beside a fan"): "coil_beside_fan",
        phrase("air speed of the site"): "small_room_m_s hall_m_s outdoors_m_s",
        phrase("temperature of the cooling water"): "water_max_c",
        phrase("temperature that calls for an oil heater"): "cold_start_c",
        phrase("ambient range under ATEX"): "atex_min_c atex_max_c atex_pumped_min_c",
        phrase("altitude factor of an oil-air unit"): "thin_air_factor thin_air_from_m thinner_air_factor "
        "thinner_air_from_m thinner_air_to_m",
        phrase("factor for the position of a load"): "near_load_factor near_load_position far_load_factor "
        "far_load_position",
        phrase("axial load beside a radial one"): "axial_beside_radial",
        phrase("limit for an unfavourable direction of load"): "unfavourable_direction",
    }.items()
    for column in columns.split()
}


def printed(catalog: Catalog, column: str) -> Figure:
    """A figure that stands in a sentence or a footnote."""
    return limit(catalog, column, _TITLES[column])


def above(lookup: Lookup, axis: str, value: float) -> Figure:
    """For bands keyed by where they begin. A band that is lost would let a milder one stand in for it."""
    starts = [lower for lower in lookup.points(axis) if lower < value or not lower]
    if not starts or has_gaps(lookup):
        return incomplete(lookup)
    return lookup.at(**{axis: starts[-1]})


def has_gaps(lookup: Lookup) -> bool:
    # A finding without a place says only that the table is missing, or carried over.
    return any(finding.table == lookup.table and finding.place for finding in lookup.catalog.findings)


def incomplete(lookup: Lookup) -> Figure:
    return unknown(phrase("the catalog's table of the {figure} is incomplete", figure=lookup.title))
