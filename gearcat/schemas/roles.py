"""What a table beside the ratings is for. Each role is also the name of its table; see docs/roles.md."""

from enum import StrEnum


class Role(StrEnum):
    SERVICE_FACTORS = "service_factors"
    THERMAL_RATINGS = "thermal_ratings"
    RADIAL_LOADS = "radial_loads"
    MASSES = "masses"
    OIL_QUANTITIES = "oil_quantities"
    DIMENSIONS = "dimensions"
