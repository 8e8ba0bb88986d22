"""Sorts a table of ratings into units: a gear unit has a row for each input speed, a geared motor just one."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from gearcat.schemas.catalog import Catalog, Row
from gearcat.schemas.cells import Value, plain
from gearcat.schemas.rules import CodePosition, rules_in
from gearcat.selection.spelling import OPEN

LABELS = ("family", "size", "variant")
_BY_SPEED = ("n1_rpm", "n2_rpm", "power_kw")  # of a gear unit; of a geared motor they name the motor


@dataclass(frozen=True, eq=False)
class Unit:
    key: Mapping[str, Value]
    rows: tuple[Row, ...]
    has_motor: bool
    codes: Mapping[str, str]  # by their column, from the tables that give each ratio one

    @cached_property
    def labels(self) -> dict[str, str]:
        return {name: str(self.key[name]) for name in LABELS if self.key.get(name)}

    def number(self, *columns: str) -> float | None:
        """The first of these figures that the unit has."""
        row = self.rows[0]
        return next((figure for name in columns if name in row.cells and (figure := row.cells[name].number)), None)

    @cached_property
    def ratio(self) -> float | None:
        return self.number("ratio", "ratio_nominal")

    def text(self, column: str) -> str:
        """A key or a cell, as an order code would have it."""
        cells = (row.cells[column].value for row in self.rows if column in row.cells)
        return self.codes.get(column) or plain(self.key.get(column) or next(filter(None, cells), ""))

    @cached_property
    def case(self) -> dict[str, Value]:
        """What other tables may know it by."""
        ratios = {"ratio": self.ratio, "ratio_nominal": self.number("ratio_nominal")}
        return self.labels | {name: ratio for name, ratio in ratios.items() if ratio}

    @cached_property
    def by_speed(self) -> dict[float, Row]:
        return {speed: row for row in self.rows if (speed := input_speed_of(row)) and "torque_nm" in row.cells}

    @cached_property
    def highest_nm(self) -> float:
        torques = (row.cells["torque_nm"].number or 0 for row in self.rows if "torque_nm" in row.cells)
        return max(torques, default=0) * (self.number("service_factor") or 1)

    def output_speed_rpm(self, input_speed_rpm: float) -> float | None:
        if self.has_motor:
            if printed_rpm := self.number("n2_rpm"):
                return printed_rpm
            input_speed_rpm = self.number("n1_rpm") or 0
        return input_speed_rpm / self.ratio if self.ratio and input_speed_rpm else None


def units_of(catalog: Catalog) -> list[Unit]:
    if units_of not in catalog.remembered:
        catalog.remembered[units_of] = _grouped(catalog)
    units: list[Unit] = catalog.remembered[units_of]
    return units


def _grouped(catalog: Catalog) -> list[Unit]:
    rules = rules_in(catalog.profile)
    grouped: dict[tuple[bool, tuple[tuple[str, Value], ...]], list[Row]] = {}
    for row in catalog.table("ratings").rows:
        # Gear units and geared motors may share a table.
        has_motor = "service_factor" in row.cells or bool(row.key.get("power_kw"))
        key = {name: value for name, value in row.key.items() if has_motor or name not in _BY_SPEED}
        if rules.selection.input_unit and "/" in str(key.get("size", "")):
            key["size"], key[rules.selection.input_unit] = str(key["size"]).split("/", 1)
        grouped.setdefault((has_motor, tuple(key.items())), []).append(row)
    by_ratio = [it for it in rules.code.positions.values() if is_by_ratio(catalog, it)] if rules.code else []
    return [
        Unit(dict(key), tuple(rows), has_motor, {it.column: _code(catalog, it, rows[0]) for it in by_ratio})
        for (has_motor, key), rows in grouped.items()
    ]


def is_by_ratio(catalog: Catalog, position: CodePosition) -> bool:
    """Whether its source gives each ratio a code, which then names the unit."""
    listed = rules_in(catalog.profile).tables.get(position.table)
    keys = [name for name, field in listed.fields.items() if field.get("key")] if listed else []
    return position.table != "ratings" and keys in (["ratio"], ["ratio_nominal"])


def _code(catalog: Catalog, position: CodePosition, rating: Row) -> str:
    table = catalog.table(position.table)
    ratios = {name: rating.cells[name].value or "" for name in table.keys if name in rating.cells}
    cells = (row.cells.get(position.column) for row in (table.where(**ratios) if ratios else ()))
    return next((plain(cell.value) for cell in cells if cell and cell.value), OPEN)


def input_speed_of(row: Row) -> float | None:
    return row.cells["n1_rpm"].number if "n1_rpm" in row.cells else None
