"""The 20 columns of a designation, and how figures are written into them."""

import re
from collections.abc import Mapping

from gearcat.schemas.cells import Value, plain
from gearcat.schemas.standards import IEC_MOTOR_POWERS_KW

# Each field with its width. A column that the catalog does not explain is named by its number.
WIDTHS = {
    "family": 1, "size": 2, "stages": 1, "column_5": 1, "ratio": 3, "version": 1, "unit_type": 1,
    "column_11": 1, "column_12": 1, "column_13": 1, "column_14": 1, "motor_power_kw": 3,
    "column_18": 1, "column_19": 1, "column_20": 1,
}  # fmt: skip
OPEN = "_"  # a space to be filled when ordering
OPEN_FIGURE, NO_MOTOR = "___", "---"
FOUR_POLE = "A"  # column 18 in the four-pole tables
AS_IN_TABLES = {
    "family": "K", "column_5": "2", "unit_type": "M", "column_11": OPEN, "column_12": OPEN, "column_13": OPEN,
    "column_14": OPEN, "column_18": FOUR_POLE, "column_19": "-", "column_20": "-",
}  # fmt: skip
VERSION_CODES = {"foot": "B", "flange": "F", "torque_arm": "T"}
FIXINGS = {"B": "foot", "F": "flange", "H": "flange", "T": "torque_arm", "Q": "torque_arm"}
THREE_STAGE_RATIOS = (8, 160)
# The vendor fills these from the order text, shaft and mounting position among them. The catalog has no key to them.
FILLED_TO_ORDER = ("column_11", "column_12", "column_13", "column_14")
_MOUNTINGS = ("standard", "horizontal", "vertical", "1")  # those that the catalog names


def mounting_code(name: str) -> str | None:
    return name.lower() if name.lower() in _MOUNTINGS else None


def spell(codes: Mapping[str, str]) -> str:
    return "".join(codes[name] for name in WIDTHS)


def split(designation: str) -> dict[str, str]:
    columns = iter(designation)
    return {name: "".join(next(columns) for _ in range(width)) for name, width in WIDTHS.items()}


def number_in(code: Value) -> float | None:
    """
    >>> number_in("32."), number_in(".25"), number_in("12C")
    (32.0, 0.25, None)
    """
    return float(code) if re.fullmatch(r"[0-9]{1,6}\.?[0-9]{0,4}|\.[0-9]{1,4}", plain(code)) else None


def ratio_code(ratio: float) -> str:
    """Left open from 1000, where the catalog does not say how a ratio is written.

    >>> ratio_code(8), ratio_code(31.67), ratio_code(125), ratio_code(1200)
    ('8.0', '32.', '125', '___')
    """
    if round(ratio, 1) < 10:
        return f"{ratio:.1f}"
    return f"{ratio:.0f}."[:3] if round(ratio) < 1000 else OPEN_FIGURE


def power_code(power_kw: float) -> str:
    """
    >>> power_code(0.25), power_code(4), power_code(7.5), power_code(15), power_code(18.5), power_code(110)
    ('.25', '4.0', '7.5', '15.', '18.', '110')
    """
    return f"{power_kw:.2f}".removeprefix("0")[:3]


_IEC_POWERS_KW = {power_code(power_kw): power_kw for power_kw in IEC_MOTOR_POWERS_KW if power_kw < 1000}


def power_in(code: str) -> float | None:
    """In kW. Three columns cut 18.5 short.

    >>> power_in("18."), power_in("9.2"), power_in("---")
    (18.5, 9.2, None)
    """
    return _IEC_POWERS_KW.get(code) or number_in(code)


def stages_for(code: str) -> str:
    """The fewest stages that reach the ratio of this code."""
    ratio = number_in(code)
    return "3" if ratio is not None and ratio <= THREE_STAGE_RATIOS[1] else "5"
