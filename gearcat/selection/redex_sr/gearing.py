"""The gear combinations of a size, and how fast the three elements turn ("Design principles")."""

from dataclasses import dataclass

from gearcat.schemas.catalog import Catalog, Row
from gearcat.schemas.cells import plain
from gearcat.schemas.duty import Duty
from gearcat.schemas.phrases import phrase
from gearcat.selection.lookup import Figure, Lookup, unknown

_LAST_DIGIT_OF_RHO = 0.0002  # the catalog cuts it off as often as it rounds it


def internal_ratio(i: float) -> float:
    """ρ = 1 − 1 / i, from i = 1 / (1 − ρ). Near ρ = 1 the printed i has more digits that matter than the printed ρ.

    >>> round(internal_ratio(-6), 4)
    1.1667
    """
    return 1 - 1 / i


def central_shaft_rpm(rho: float, n1_rpm: float, n2_rpm: float) -> float:
    """n3 = ρ · n2 + n1 · (1 − ρ), with n1 of the casing and n2 of the reaction sleeve.

    >>> central_shaft_rpm(0.5, 1000, 200)
    600.0
    """
    return rho * n2_rpm + n1_rpm * (1 - rho)


@dataclass(frozen=True, slots=True)
class Inputs:
    """The speeds of the two elements that are driven or held."""

    n1_rpm: float  # casing
    n2_rpm: float  # reaction sleeve
    fields: tuple[str, ...]  # of the duty, that give them

    @classmethod
    def of(cls, duty: Duty) -> "Inputs":
        n2_rpm, speeds = duty.second_input_speed_rpm or 0.0, ("input_speed_rpm", "second_input_speed_rpm")
        if duty.stationary_casing:  # only the sleeve is left to drive
            return cls(0.0, n2_rpm or duty.input_speed_rpm, ("stationary_casing", *speeds[bool(n2_rpm) :]))
        return cls(duty.input_speed_rpm, n2_rpm, speeds)

    @property
    def is_reducer(self) -> bool:
        return not self.n2_rpm

    @property
    def is_differential(self) -> bool:
        return bool(self.n1_rpm and self.n2_rpm)

    @property
    def rating_rpm(self) -> float:
        """Where the torque table is read. It assumes a held sleeve, so that the gears roll at the casing's speed."""
        return max(self.n1_rpm, abs(self.n1_rpm - self.n2_rpm))

    def n3_rpm(self, rho: float) -> float:
        return central_shaft_rpm(rho, self.n1_rpm, self.n2_rpm)

    def leverage(self, i: float) -> float:
        """The central shaft's torque over the motor's, without losses."""
        return abs(i) if self.n1_rpm else 1 / internal_ratio(i)

    def relative_rpm(self, n3_rpm: float) -> float:
        """Δn = max(|n1 − n2|, |n1 − n3|, |n2 − n3|)"""
        speeds = (self.n1_rpm, self.n2_rpm, n3_rpm)
        return round(max(speeds) - min(speeds), 6)


def printed_ratio(row: Row) -> float | None:
    """i with its sign, to the digits that an order code takes; None if it is in doubt."""
    cell = row.cells.get("ratio")
    return round(cell.number, 4) if cell and cell.number else None


def rho_of(row: Row) -> float | None:
    """From i, or else as printed: enough to tell whether a combination with a doubtful i comes near a speed."""
    if ratio := printed_ratio(row):
        return internal_ratio(ratio)
    return row.cells["rho"].number if "rho" in row.cells else None


def may_give(row: Row, ratio: float) -> bool:
    """The combination has this ratio, or its own is in doubt and its ρ does not speak against it."""
    if printed := printed_ratio(row):
        return printed == ratio
    rho = rho_of(row)
    return rho is None or abs(rho - internal_ratio(ratio)) <= _LAST_DIGIT_OF_RHO + 0.015 / abs(ratio)


def ratio_figure(catalog: Catalog, size: str, combination: str) -> Figure:
    return Lookup(catalog, "ratios", "ratio", phrase("ratio")).at(size=size, combination=combination)


def efficiency(catalog: Catalog, inputs: Inputs, size: str, combination: str) -> Figure:
    if not inputs.is_reducer:
        return unknown(phrase("the catalog gives the efficiency for a held reaction sleeve only"))
    return Lookup(catalog, "ratios", "efficiency", phrase("efficiency")).at(size=size, combination=combination)


def planet_counts(catalog: Catalog, size: str) -> list[str]:
    """Those that the size is rated with, the fewest first. An imported rating may name none: ""."""
    variants = {row.key.get("variant", "") for row in catalog.table("ratings").where(size=size)}
    return sorted(map(plain, variants), key=lambda count: (len(count), count))
