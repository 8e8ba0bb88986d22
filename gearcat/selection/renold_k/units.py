"""The rows of the selection tables as geared motors, each with the code that the tables would print for it."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from gearcat.schemas.catalog import Catalog, Row
from gearcat.schemas.results import Citation
from gearcat.selection.renold_k import columns

_SYNCHRONOUS_RPM = 1500  # of a four-pole motor; only to find a row whose output speed is in doubt
_FOUR_POLE_RPM = (1200, 1600)
_EXACT_OVER_NOMINAL = 1.08  # how far an exact ratio may lie above its nominal one
_TABLE_COLUMNS = ("size", "stages", "column_5", "ratio", "unit_type", "motor_power_kw")


@dataclass(frozen=True)
class GearedMotor:
    row: Row
    codes: Mapping[str, str]  # every field but the version
    has_printed_code: bool  # False if the ratio code is only the rounded ratio

    @classmethod
    def of(cls, row: Row) -> "GearedMotor":
        printed = _printed_ratio_code(row)
        ratio = printed or _rounded_ratio_code(row)
        motor_rpm = motor_speed_rpm(row)
        has_four_poles = motor_rpm is None or _FOUR_POLE_RPM[0] <= motor_rpm <= _FOUR_POLE_RPM[1]
        codes = columns.BOOK.defaults | {
            "size": str(row.key["size"]),
            "stages": columns.stages_for(ratio),
            "ratio": ratio,
            "motor_power_kw": columns.power_code(float(row.key["power_kw"])),
            "column_18": columns.FOUR_POLE if has_four_poles else columns.OPEN,
        }
        return cls(row, codes, printed is not None)

    @property
    def power_kw(self) -> float:
        return float(self.row.key["power_kw"])

    def cite(self, catalog: Catalog, column: str) -> Citation | None:
        return Citation.if_printed(catalog, "ratings", self.row, column)


def number(row: Row, column: str) -> float | None:
    return row.cells[column].number if column in row.cells else None


def motor_speed_rpm(row: Row) -> float | None:
    """The stored n1, or else n2 · i."""
    n2_rpm, ratio = number(row, "n2_rpm"), _any_ratio(row)
    return number(row, "n1_rpm") or (n2_rpm * ratio if n2_rpm and ratio else None)


def rough_speed_rpm(row: Row) -> float | None:
    """The output speed; an estimate from the ratio where it is in doubt."""
    if n2_rpm := number(row, "n2_rpm"):
        return n2_rpm
    ratio = _any_ratio(row)
    return (number(row, "n1_rpm") or _SYNCHRONOUS_RPM) / ratio if ratio else None


def of_size(catalog: Catalog | None, size: str) -> list[GearedMotor]:
    return [GearedMotor.of(row) for row in catalog.table("ratings").where(size=size)] if catalog else []


def rated_as(catalog: Catalog | None, codes: Mapping[str, str]) -> list[GearedMotor]:
    """The rows that a designation names: one, unless a sheet has rows that the code cannot tell apart."""
    rows = catalog.table("ratings").where(size=codes["size"]) if catalog else []
    powers = {row.key["power_kw"] for row in rows}
    powers = {power for power in powers if columns.power_code(float(power)) == codes["motor_power_kw"]}
    units = [GearedMotor.of(row) for row in rows if row.key["power_kw"] in powers]
    units = [unit for unit in units if all(unit.codes[name] == codes[name] for name in _TABLE_COLUMNS)]
    same_poles = [unit for unit in units if unit.codes["column_18"] == codes["column_18"]]
    return same_poles or (units if codes["column_18"] == columns.OPEN else [])


def _any_ratio(row: Row) -> float | None:
    return number(row, "ratio") or number(row, "ratio_nominal") or columns.number_in(row.key.get("variant", ""))


def _printed_ratio_code(row: Row) -> str | None:
    variant = str(row.key.get("variant", ""))
    if re.fullmatch(r"[0-9]{2}C", variant):
        return variant
    ratio = columns.number_in(variant)
    return columns.ratio_code(ratio) if ratio else None


def _rounded_ratio_code(row: Row) -> str:
    ratio, highest = number(row, "ratio_nominal") or number(row, "ratio"), columns.THREE_STAGE_RATIOS[1]
    if not ratio:
        return columns.OPEN_FIGURE
    return columns.ratio_code(highest if highest < ratio <= highest * _EXACT_OVER_NOMINAL else ratio)
