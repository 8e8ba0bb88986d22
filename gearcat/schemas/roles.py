"""What a table beside the ratings is for. A table named after a role has it; see docs/roles.md."""

from enum import StrEnum
from typing import NamedTuple


class Role(StrEnum):
    """Those that inference finds by itself."""

    SERVICE_FACTORS = "service_factors"
    THERMAL_RATINGS = "thermal_ratings"
    RADIAL_LOADS = "radial_loads"
    MASSES = "masses"
    OIL_QUANTITIES = "oil_quantities"
    DIMENSIONS = "dimensions"


class RoleColumns(NamedTuple):
    figures: dict[str, str]  # with their units; a table has at least one of them
    keys: tuple[str, ...] = ()  # that it must have


LIMITS = {
    "input_speed_max_rpm": "rpm", "ambient_min_c": "°C", "ambient_max_c": "°C", "altitude_max_m": "m",
    "thermal_ambient_c": "°C", "peak_factor": "", "frequent_starts_per_hour": "",
}  # fmt: skip
ROLE_COLUMNS = {
    "service_factors": RoleColumns({"factor": ""}),  # and `frequent_factor`, from `frequent_starts_per_hour` on
    "start_factors": RoleColumns({"factor": ""}, ("starts_per_hour",)),
    "efficiencies": RoleColumns({"efficiency": ""}),
    "thermal_ratings": RoleColumns({"thermal_kw": "kW"}, ("size",)),
    "ambient_factors": RoleColumns({"factor": ""}, ("ambient_c",)),
    "altitude_factors": RoleColumns({"factor": ""}, ("altitude_m",)),
    "radial_loads": RoleColumns({"radial_load_n": "N"}, ("size",)),
    "input_radial_loads": RoleColumns({"radial_load_n": "N"}),
    "axial_loads": RoleColumns({"axial_load_n": "N"}, ("size",)),
    "limits": RoleColumns(LIMITS),
    "masses": RoleColumns({"mass_kg": "kg"}, ("size",)),
    "oil_quantities": RoleColumns({"oil_l": "l"}, ("size",)),
    "dimensions": RoleColumns({}, ("size",)),
    "drawings": RoleColumns({"drawing": ""}, ("size",)),  # a text, whose box is that of the drawing
}
