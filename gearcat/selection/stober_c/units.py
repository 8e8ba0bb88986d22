"""What the store knows of the range: the geared motors of an imported selection table, and each size's housings."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from gearcat.schemas.catalog import Catalog, Row, Table
from gearcat.schemas.cells import Value
from gearcat.selection.codes import compact
from gearcat.selection.spelling import OPEN

MOTOR = re.compile(r"[A-Z]{2}[0-9]{3}[A-Z]")
TYPE = re.compile(r"C?(?P<size>[0-9])(?:(?P<generation>[0-9])(?P<stages>[0-9]))?")
_CODE_DEVIATION = 0.03  # of a ratio from its code, by which a sheet without nominal ratios is searched
_MISTYPED_DEVIATION = 0.1


@dataclass(frozen=True)
class Unit:
    """A gear unit with a ratio and a motor. It has a row for each of the motor's nominal speeds."""

    size: str
    generation: str
    stages: str
    motor: str
    nominal: float | None
    ratio: float
    rows: list[Row]


@dataclass(frozen=True)
class Range:
    units: Mapping[str, list[Unit]]  # by size
    unread_rows: int  # whose size fits no designation
    has_service_factors: bool


def range_of(catalog: Catalog | None) -> Range:
    if catalog is None:
        return Range({}, 0, False)
    if (known := catalog.remembered.get(Range)) is None:
        known = catalog.remembered[Range] = _read(catalog.table("ratings"))
    return known


def _read(ratings: Table) -> Range:
    groups: dict[tuple[str, str, str, str, float | None, float], list[Row]] = {}
    for row in ratings.rows:
        size, family, motor = (compact(str(row.key.get(name, ""))) for name in ("size", "family", "variant"))
        # A sheet may give the whole type, such as C202, as the size or as the family.
        named = TYPE.fullmatch(family if len(family) == 4 and family.startswith(f"C{size.lstrip('C')}") else size)
        if named and named["stages"] in (None, "2", "3") and isinstance(ratio := row.key.get("ratio"), float | int):
            size, motor = f"C{named['size']}", motor if MOTOR.fullmatch(motor) else OPEN
            generation, stages = named["generation"] or generation_of(size), named["stages"] or OPEN
            groups.setdefault((size, generation, stages, motor, _nominal(row, ratio), ratio), []).append(row)
    units: dict[str, list[Unit]] = {}
    for key, rows in groups.items():
        units.setdefault(key[0], []).append(Unit(*key, rows))
    unread = len(ratings.rows) - sum(map(len, groups.values()))
    return Range(units, unread, any("service_factor" in row.cells for row in ratings.rows))


def _nominal(row: Row, ratio: float) -> float | None:
    nominal = number(row, "ratio_nominal")
    return nominal if nominal and has_code(nominal) and abs(nominal / ratio - 1) <= _MISTYPED_DEVIATION else None


def has_code(nominal: float) -> bool:
    """Whether four digits can hold ten times this ratio."""
    return 1 <= nominal < 1000 and round(nominal, 1) == nominal


def number(row: Row, column: str) -> float | None:
    return row.cells[column].number if column in row.cells else None


def generation_of(size: str) -> str:
    return "0" if size < "C6" else "1"


def of_type(catalog: Catalog | None, size: Value, stages: Value) -> list[Unit]:
    return [unit for unit in range_of(catalog).units.get(str(size), ()) if unit.stages in (stages, OPEN)]


def with_ratio(units: list[Unit], fields: Mapping[str, Value]) -> list[Unit]:
    nominal = fields["ratio"]
    if "ratio_exact" in fields:
        exact = [unit for unit in units if unit.ratio == fields["ratio_exact"]]
        return [unit for unit in exact if nominal == OPEN or unit.nominal in (nominal, None)]
    if isinstance(nominal, str):
        return []
    return [unit for unit in units if unit.nominal == nominal] or [
        unit for unit in units if unit.nominal is None and abs(unit.ratio / nominal - 1) <= _CODE_DEVIATION
    ]


def find_unit(catalog: Catalog | None, fields: Mapping[str, Value]) -> Unit | None:
    """The one unit that a designation's fields name. Rows without stages or motor serve any."""
    units = with_ratio(of_type(catalog, fields["size"], fields["stages"]), fields)
    units = [
        unit for unit in units if unit.motor in (fields["variant"], OPEN) and unit.generation == fields["generation"]
    ]
    units = [unit for unit in units if unit.motor == fields["variant"]] or units
    units = [unit for unit in units if unit.stages == fields["stages"]] or units
    units = [unit for unit in units if (unit.nominal or OPEN) == fields["ratio"]] or units
    return units[0] if len(units) == 1 else None


def motors_of(catalog: Catalog | None) -> list[str]:
    drawn = [str(motor) for motor in catalog.table("motor").distinct("type")] if catalog else []
    rated = {unit.motor for units in range_of(catalog).units.values() for unit in units} - {OPEN}
    return sorted(rated.union(drawn))


def printed_housing(catalog: Catalog | None, size: Value, housing: Value) -> Value | None:
    """The yes or no of the table of housings; None if it is missing or suspect there."""
    rows = catalog.table("housings").where(size=size, housing=housing) if catalog else []
    return rows[0].cells["available"].value if rows and "available" in rows[0].cells else None


def has_housing(catalog: Catalog | None, size: Value, housing: Value) -> bool:
    """Without the table, chapter 7.3.4 decides: it draws the square flange up to C4."""
    printed = printed_housing(catalog, size, housing)
    return printed == "yes" if printed else housing != "Q" or str(size) <= "C4"
