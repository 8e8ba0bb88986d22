"""The 20 columns of a designation, and how figures are written into them."""

import re
from collections.abc import Mapping

from gearcat.schemas.cells import Value, plain
from gearcat.schemas.rules import bundled_rules
from gearcat.schemas.standards import IEC_MOTOR_POWERS_KW
from gearcat.selection.rulebook import Rulebook

CATALOG = "renold-k"
BOOK = Rulebook(bundled_rules(CATALOG))
WIDTHS = dict.fromkeys(BOOK.positions, 1) | {"size": 2, "ratio": 3, "motor_power_kw": 3}
OPEN = "_"  # a space to be filled when ordering
OPEN_FIGURE, NO_MOTOR = "___", "---"
FOUR_POLE = BOOK.defaults["column_18"]
MOTORISED_TYPES = ("M", "D", "N", "H", "E")
NEMA_TYPES = ("N", "E", "A")  # the catalog does not say in which unit their power is written
THREE_STAGE_RATIOS = (8, 160)
# The vendor fills these from the order text, shaft and mounting position among them. The catalog has no key to them.
FILLED_TO_ORDER = ("column_11", "column_12", "column_13", "column_14")


def open_positions(codes: Mapping[str, str]) -> tuple[str, ...]:
    return BOOK.titles(name for name in WIDTHS if OPEN in codes[name])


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
