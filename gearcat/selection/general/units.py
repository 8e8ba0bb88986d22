"""Sorts a table of ratings into units: a gear unit has a row for each input speed, a geared motor just one."""

from collections.abc import Mapping
from dataclasses import dataclass

from gearcat.schemas.catalog import Catalog, Row
from gearcat.schemas.cells import Value

LABELS = ("family", "size", "variant")
_BY_SPEED = ("n1_rpm", "n2_rpm", "power_kw")  # of a gear unit; of a geared motor they name the motor


@dataclass(frozen=True)
class Unit:
    key: Mapping[str, Value]
    rows: tuple[Row, ...]
    has_motor: bool

    @property
    def labels(self) -> dict[str, str]:
        return {name: str(self.key[name]) for name in LABELS if self.key.get(name)}

    def number(self, *columns: str) -> float | None:
        """The first of these figures that the unit has."""
        row = self.rows[0]
        return next((figure for name in columns if name in row.cells and (figure := row.cells[name].number)), None)

    @property
    def ratio(self) -> float | None:
        return self.number("ratio", "ratio_nominal")


def units_of(catalog: Catalog) -> list[Unit]:
    grouped: dict[tuple[bool, tuple[tuple[str, Value], ...]], list[Row]] = {}
    for row in catalog.table("ratings").rows:
        # Gear units and geared motors may share a table.
        has_motor = "service_factor" in row.cells or bool(row.key.get("power_kw"))
        key = tuple((name, value) for name, value in row.key.items() if has_motor or name not in _BY_SPEED)
        grouped.setdefault((has_motor, key), []).append(row)
    return [Unit(dict(key), tuple(unit_rows), has_motor) for (has_motor, key), unit_rows in grouped.items()]


def input_speed_of(row: Row) -> float | None:
    return row.cells["n1_rpm"].number if "n1_rpm" in row.cells else None
