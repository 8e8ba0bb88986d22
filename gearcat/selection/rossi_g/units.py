"""One gear reducer, and what the selection tables (chapters 25 and 27) say about it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from gearcat.schemas.catalog import Catalog, Row
from gearcat.schemas.cells import Value
from gearcat.schemas.phrases import phrase, quantity
from gearcat.schemas.results import Citation
from gearcat.selection.lookup import Figure, Lookup, resting_on, unknown, worse_of
from gearcat.selection.rossi_g.designs import LARGE_SIZES, STAGES
from gearcat.selection.rossi_g.figures import printed

RATIO_SPREAD = 0.08  # of an exact ratio about its nominal one
_RATIO, _TORQUE = phrase("exact ratio"), phrase("rated torque")


@dataclass(frozen=True)
class Unit:
    catalog: Catalog
    family: str
    size: str
    design: str
    nominal: float
    ratio: Figure
    rows: tuple[Row, ...]  # its ratings by rising input speed; none if the store has none

    @property
    def i(self) -> float:
        """The nominal ratio stands in for an exact one that is in doubt."""
        return self.ratio.value or self.nominal

    @property
    def is_described(self) -> bool:
        """Several tables have one row for all sizes. It says nothing about a size that only the ratings name."""
        return self.size in LARGE_SIZES or bool(self.catalog.table("solid_shaft").where(size=self.size))

    def common(self, table: str, column: str, title: str = "") -> Lookup:
        """In a table that is not keyed by size."""
        return Lookup(self.catalog if self.is_described else replace(self.catalog, tables={}), table, column, title)

    def band(self, lookup: Lookup) -> tuple[str | None, Figure]:
        """Its key `ratios` in a table that splits a family by nominal ratio, and the limit that decides it."""
        if lookup.catalog.table(lookup.table).where(family=self.family, ratios="all"):
            return "all", Figure(0.0)
        limit = replace(lookup, column="ratio_limit").at(family=self.family, ratios="low")
        return None if limit.value is None else "low" if self.nominal <= limit.value else "high", limit

    def by_ratio(self, table: str, column: str, title: str) -> Figure:
        lookup = self.common(table, column, title)
        band, limit = self.band(lookup)
        return resting_on(lookup.at(family=self.family, ratios=band), limit) if band else limit

    def around(self, n1_rpm: float) -> list[Row]:
        """The ratings at this input speed or at its two neighbours; none outside the table."""
        speeds = [speed_of(row) for row in self.rows]
        if speeds and n1_rpm < speeds[0] <= (printed(self.catalog, "slow_input_rpm").value or 0):
            n1_rpm = speeds[0]  # that rating holds below its speed too (chapter 23.3)
        if not speeds or not speeds[0] <= n1_rpm <= speeds[-1]:
            return []
        low, high = max(speed for speed in speeds if speed <= n1_rpm), min(speed for speed in speeds if speed >= n1_rpm)
        return [row for row, speed in zip(self.rows, speeds, strict=True) if low <= speed <= high]

    def rated_torque(self, n1_rpm: float) -> Figure:
        if rows := self.around(n1_rpm):
            return worse_of(min, [Lookup(self.catalog, "ratings", "torque_nm", _TORQUE).of(row) for row in rows])
        if not self.rows:
            return self.ratio
        return unknown(phrase("the catalog rates no input speed of {speed}", speed=quantity(n1_rpm, "rpm")))

    @property
    def mass(self) -> Citation | None:
        """With the standard hollow shaft."""
        if self.rows and "mass_kg" in self.rows[0].cells:
            return Citation.of(self.catalog, "ratings", self.rows[0], "mass_kg")
        return self.common(f"housing_{self.family}", "mass_kg").cite()


def speed_of(row: Row) -> float:
    return float(row.key["n1_rpm"])


def units_in(catalog: Catalog, rows: Iterable[Row]) -> list[Unit]:
    """The units that these ratings belong to, in the standard design."""
    groups: dict[tuple[Value, Value, Value, Value | None], list[Row]] = {}
    for row in rows:
        key = row.key
        if key.get("family") in STAGES and key.get("ratio_nominal") and key.get("n1_rpm"):
            groups.setdefault((key["family"], key["size"], key["ratio_nominal"], key.get("ratio")), []).append(row)
    ratios = Lookup(catalog, "ratings", "ratio", _RATIO)
    return [
        Unit(
            catalog,
            str(family),
            str(size),
            "A",
            float(nominal),
            ratios.of(unit_rows[0]),
            tuple(sorted(unit_rows, key=speed_of)),
        )
        for (family, size, nominal, _), unit_rows in groups.items()
    ]


def units_of(catalog: Catalog, family: str, size: str) -> list[Unit]:
    return units_in(catalog, catalog.table("ratings").where(family=family, size=size))


def with_ratio(units: list[Unit], ratio: float) -> Unit | None:
    """The unit that has this exact ratio, or else one that may have it because its own is in doubt."""
    doubtful = [unit for unit in units if unit.ratio.value is None and abs(ratio / unit.nominal - 1) <= RATIO_SPREAD]
    exact = [unit for unit in units if unit.ratio.value and abs(unit.ratio.value - ratio) < 1e-4]
    return min(exact or doubtful, key=lambda unit: abs(unit.i - ratio), default=None)


def unit_named(catalog: Catalog, fields: Mapping[str, Value]) -> Unit:
    family, size, design, ratio = (
        str(fields["family"]),
        str(fields["size"]),
        str(fields["design"]),
        float(fields["ratio"]),
    )
    if unit := with_ratio(units_of(catalog, family, size), ratio):
        return replace(unit, design=design)
    return Unit(catalog, family, size, design, ratio, unknown(phrase("the store has no ratings for this unit")), ())
