"""What a table beside the ratings is for. A table named after a role has it; see docs/profiles.md."""

from collections.abc import Collection
from enum import StrEnum
from typing import Any, NamedTuple

from gearcat.schemas.rules import MisplacedError, check_known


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
BAND_KEYS = (
    "ratio", "n1_rpm", "n2_rpm", "ambient_c", "altitude_m", "hours_per_day", "starts_per_hour", "duty_percent",
)  # fmt: skip
LOADS = ("uniform", "moderate", "heavy")  # the lightest first
_RANGES = {
    "factor": (0.05, 10), "frequent_factor": (0.05, 10), "efficiency": (0.2, 1), "peak_factor": (1, 10),
    "ambient_min_c": (-70, 30), "ambient_max_c": (10, 120), "thermal_ambient_c": (0, 60), "altitude_max_m": (100, 9000),
    "input_speed_max_rpm": (100, 30000), "frequent_starts_per_hour": (1, 5000),
}  # fmt: skip


def with_role_defaults(name: str, table: Any) -> Any:
    """A table as a profile writes it, with the kind of each key, and the unit and range of its role's figures."""
    if not isinstance(table, dict) or not isinstance(fields := table.get("fields"), dict):
        return table
    role = ROLE_COLUMNS.get(str(table.get("role", name)))
    is_located = "page" in table

    def defaults(column: str, field: dict[str, Any]) -> dict[str, Any]:
        if field.get("key"):
            return {"kind": "band" if column in BAND_KEYS else "text"} if is_located else {}
        if column == "drawing":
            return {"kind": "text"}
        if not role or not (column in role.figures or column in _RANGES):
            return {}
        return {"unit": role.figures.get(column, "")} | ({"range": _RANGES[column]} if column in _RANGES else {})

    return table | {"fields": {n: defaults(n, it) | it if isinstance(it, dict) else it for n, it in fields.items()}}


def check_role(role: str, keys: Collection[str], columns: Collection[str], *path: str) -> None:
    needed = ROLE_COLUMNS[role]
    for column in columns if role == "limits" else ():
        check_known(column, LIMITS, "limit", *path, "fields", column)
    if lacking := [key for key in needed.keys if key not in keys]:
        raise MisplacedError(f"the role {role} needs the key {lacking[0]}", *path, "fields")
    if needed.figures and needed.figures.keys().isdisjoint(columns):
        raise MisplacedError(f"the role {role} needs the column {' or '.join(needed.figures)}", *path, "fields")
