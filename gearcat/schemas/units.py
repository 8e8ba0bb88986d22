"""Quantities as people type them, converted to the unit that a field's name carries."""

import re

_LBF_N = 4.4482216152605
_KGF_N = 9.80665
# Stored unit -> spelling (lower case, without blanks, dots and multiplication signs) -> factor.
_FACTORS: dict[str, dict[str, float]] = {
    "kW": {"kw": 1, "w": 1e-3, "mw": 1e3, "hp": 0.74569987158227, "ps": 0.73549875, "cv": 0.73549875},
    "Nm": {
        "nm": 1, "knm": 1e3, "danm": 10, "kgfm": _KGF_N, "kgm": _KGF_N,
        **dict.fromkeys(("lbfin", "inlbf", "lbin", "inlb", "inlbs"), _LBF_N * 0.0254),
        **dict.fromkeys(("lbfft", "ftlbf", "lbft", "ftlb", "ftlbs"), _LBF_N * 0.3048),
    },
    "N": {"n": 1, "kn": 1e3, "dan": 10, "kgf": _KGF_N, "lbf": _LBF_N, "lb": _LBF_N, "lbs": _LBF_N},
    "rpm": dict.fromkeys(
        ("rpm", "1/min", "/min", "min1", "min⁻¹", "r/min", "rev/min", "u/min", "tr/min", "giri/min"), 1
    ),
    "m": {"m": 1, "km": 1e3, "ft": 0.3048},
    "mm": {"mm": 1, "cm": 10, "m": 1e3, "in": 25.4, "inch": 25.4, '"': 25.4, "ft": 304.8},
    "m/s": {"m/s": 1, "ft/s": 0.3048, "ft/min": 0.00508, "fpm": 0.00508},
    "kg·m²": {
        "kgm2": 1, "kgcm2": 1e-4, "lbft2": 0.45359237 * 0.3048**2, "lbin2": 0.45359237 * 0.0254**2,
    },
    "kg": {"kg": 1, "lb": 0.45359237},
    "l": {"l": 1, "gal": 3.785411784},
    "°": {"°": 1, "deg": 1},
    "h": {"h": 1, "hr": 1, "hrs": 1, "hours": 1},
    "s": {"s": 1, "ms": 1e-3, "min": 60, "h": 3600},
    "%": {"%": 1},
    "°C": {"°c": 1, "c": 1, "degc": 1, "°f": 5 / 9, "f": 5 / 9, "degf": 5 / 9, "k": 1},
    "": {},
}  # fmt: skip
US_UNITS = {
    "kW": "hp", "Nm": "lbf·in", "N": "lbf", "m": "ft", "mm": "in", "m/s": "ft/s", "kg": "lb", "l": "gal", "°C": "°F",
    "kg·m²": "lb·ft²", "kg m²": "lb·ft²",
}  # fmt: skip
_ZEROS = {"°f": 32.0, "f": 32.0, "degf": 32.0, "k": 273.15}
_QUANTITY = re.compile(r"\s*([-+−]?(?:\d{1,3}(?:[ \xa0\u202f']\d{3})+|\d+)(?:[.,]\d+)*(?:[eE][-+]?\d+)?)\s*(.*?)\s*")


def to_unit(text: str, unit: str) -> float:
    """The number in a text such as "150 hp", in this unit. Raises ValueError with the reason.

    >>> round(to_unit("150 hp", "kW"), 2), round(to_unit("12000 lbf*in", "Nm"), 1), to_unit("104 degF", "°C")
    (111.85, 1355.8, 40.0)
    """
    if not (match := _QUANTITY.fullmatch(text)):
        raise ValueError(f"'{text}' is not a number")
    number = _number(re.sub(r"[\s']", "", match[1]).replace("−", "-"))
    spelling = _spelling(match[2])
    if not spelling:
        return number
    if spelling not in _FACTORS[unit]:
        raise ValueError(f"'{match[2]}' cannot be converted to {unit}" if unit else f"'{text}' is not a plain number")
    return round((number - _ZEROS.get(spelling, 0.0)) * _FACTORS[unit][spelling], 9)


def in_us_unit(value: float, unit: str) -> float:
    """
    >>> round(in_us_unit(40, "°C"), 6), round(in_us_unit(25.4, "mm"), 6)
    (104.0, 1.0)
    """
    spelling = _spelling(US_UNITS[unit])
    return value / _FACTORS[unit.replace(" ", "·")][spelling] + _ZEROS.get(spelling, 0.0)


def _spelling(unit: str) -> str:
    return re.sub(r"[\s*·.^-]", "", unit).lower().replace("²", "2")


def _number(digits: str) -> float:
    if re.fullmatch(r"[-+]?[1-9]\d{0,2}[.,]\d{3}", digits):
        whole, decimal = re.sub(r"[.,]", "", digits), digits.replace(",", ".")
        raise ValueError(f"'{digits}' can mean {whole} or a fraction; write {whole} or {decimal}0")
    if grouped := re.fullmatch(r"[-+]?\d{1,3}([.,])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?", digits):
        digits = digits if digits.lstrip("-+").startswith("0") else digits.replace(grouped[1], "")
    try:
        return float(digits.replace(",", "."))
    except ValueError:
        raise ValueError(f"'{digits}' is not a number") from None
