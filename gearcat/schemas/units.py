"""The one table of units: as catalogs print them in headers, and as people type them after a number."""

import re
import unicodedata
from functools import cache, lru_cache
from typing import NamedTuple

from gearcat.schemas.numbers import number_of, split_quantity

_LBF_N, _KGF_N, _LB_KG, _IN_M, _FT_M = 4.4482216152605, 9.80665, 0.45359237, 0.0254, 0.3048
_DOT = r"[ .·•∙⋅*×x-]{0,3}"
_LB = r"(?:lb[sf]?|pounds?)"


class Unit(NamedTuple):
    name: str
    quantity: str
    scale: float  # to the unit of its quantity that has 1 here
    zero: float = 0.0  # what it reads where that unit reads 0


# Those of rating tables. Longer spellings come first, and each match is taken out of the text.
_IN_HEADERS = [
    (Unit("Nm/arcmin", "other", 1), r"nm ?/ ?(?:arc ?min|rad|')|kg" + _DOT + r"c?m ?2|arc ?min|db ?\(?a?\)?|mm"),
    (Unit("kNm", "torque", 1e3), rf"kn{_DOT}m|千牛{_DOT}米"),
    (Unit("daNm", "torque", 10), rf"dan{_DOT}m"),
    (Unit("Ncm", "torque", 0.01), rf"n{_DOT}cm"),
    (Unit("mNm", "torque", 0.001), rf"(?-i:m)n{_DOT}m"),
    (Unit("kgf·cm", "torque", _KGF_N / 100), rf"k[gp]f?{_DOT}cm"),
    (Unit("kgf·m", "torque", _KGF_N), rf"k[gp]f?{_DOT}m|mk[gp]"),
    (Unit("lbf·in", "torque", _LBF_N * _IN_M), rf"{_LB}{_DOT}in(?:ch(?:es)?)?|in(?:ch)?{_DOT}{_LB}"),
    (Unit("lbf·ft", "torque", _LBF_N * _FT_M), rf"{_LB}{_DOT}f(?:ee)?t|f(?:oo)?t{_DOT}{_LB}"),
    (Unit("ozf·in", "torque", _LBF_N * _IN_M / 16), rf"ozf?{_DOT}in|in{_DOT}oz"),
    (Unit("Nm", "torque", 1), rf"n{_DOT}(?:m|rn)|牛顿?{_DOT}米"),
    (
        Unit("rpm", "speed", 1),
        r"r\.? ?p\.? ?m\.?|(?:1|r|u|t|tr|rev|giri|g|d|dev) ?/ ?(?:min|dak|dk|d|mn)\.?|min ?[-−–^'~]{0,2} ?1"
        r"|min[-−'\"]|upm|转 ?/ ?分钟?|^/min$",
    ),
    (Unit("kW", "power", 1), r"kw|千瓦"),
    (Unit("hp", "power", 0.74569987158227), r"b?hp"),
    (Unit("CV", "power", 0.73549875), r"cv|(?-i:PS)"),
    (Unit("W", "power", 1e-3), r"(?-i:W)|watts?"),
    (Unit("kN", "force", 1e3), r"kn"),
    (Unit("daN", "force", 10), r"dan"),
    (Unit("kgf", "force", _KGF_N), r"kgf|kp"),
    (Unit("lbf", "force", _LBF_N), r"lbf"),
    (Unit("N", "force", 1), r"(?-i:N)(?![\d ]*\w)"),
    (Unit("kg", "mass", 1), r"kg"),
    (Unit("lb", "mass", _LB_KG), r"lbs?"),
    (Unit("%", "efficiency", 1), r"%"),
]
# In a header, these spellings would be taken for symbols and words. They count only where their quantity is known.
_OF_A_KNOWN_QUANTITY = [
    (Unit("MW", "power", 1e3), "(?-i:M)w"),
    (Unit("mW", "power", 1e-6), "(?-i:mW)"),
    (Unit("MNm", "torque", 1e6), "(?-i:MN)m"),
    (Unit("MN", "force", 1e6), "(?-i:MN)"),
    (Unit("mN", "force", 1e-3), "(?-i:mN)"),
    (Unit("t", "mass", 1e3), "t|tonnes?"),
    (Unit("lbf", "force", _LBF_N), "lbs?"),
    (Unit("m", "length", 1), "m"),
    (Unit("km", "length", 1e3), "km"),
    (Unit("cm", "length", 0.01), "cm"),
    (Unit("mm", "length", 0.001), "mm"),
    (Unit("ft", "length", _FT_M), "ft"),
    (Unit("in", "length", _IN_M), 'in|inch|"'),
    (Unit("m/s", "velocity", 1), "m/s"),
    (Unit("m/min", "velocity", 1 / 60), "m/min"),
    (Unit("ft/s", "velocity", _FT_M), "ft/s"),
    (Unit("ft/min", "velocity", _FT_M / 60), "ft/min|fpm"),
    (Unit("kg·m²", "inertia", 1), "kgm2"),
    (Unit("kg·cm²", "inertia", 1e-4), "kgcm2"),
    (Unit("lb·ft²", "inertia", _LB_KG * _FT_M**2), "lbft2"),
    (Unit("lb·in²", "inertia", _LB_KG * _IN_M**2), "lbin2"),
    (Unit("l", "volume", 1), "l"),
    (Unit("gal", "volume", 3.785411784), "gal"),
    (Unit("°", "angle", 1), "°|deg"),
    (Unit("s", "time", 1), "s"),
    (Unit("ms", "time", 1e-3), "ms"),
    (Unit("min", "time", 60), "min"),
    (Unit("h", "time", 3600), "h|hrs?|hours"),
    (Unit("°C", "temperature", 1), "(?:°|deg)?c"),
    (Unit("°F", "temperature", 5 / 9, 32), "(?:°|deg)?f"),
    (Unit("K", "temperature", 1, 273.15), "k"),
]
# Only the case tells milli from mega. "MM" and "MS" are text in capitals: nobody means megametres by them.
_MILLI_OR_MEGA = {
    "mw": "mW or MW", "mnm": "mNm or MNm", "Mnm": "mNm or MNm", "mn": "mN or MN", "Mn": "mN or MN",
    "Mm": "mm", "Ms": "ms",
}  # fmt: skip
_TABLE = _IN_HEADERS[1:] + _OF_A_KNOWN_QUANTITY
_THOUSANDFOLD = r"(?:[x×·*] ?(?:1[., ]?000|10\^?3)|(?<![\d.,=])(?:10\^?3|1,?000s? of|1000))(?![\d.,])"
UNITS = {unit.name: unit for unit, _ in _IN_HEADERS[1:]}
UNITS |= {
    f"1000 {name}": Unit(f"1000 {name}", "torque", UNITS[name].scale * 1000) for name in ("lbf·in", "lbf·ft", "Nm")
}
PLAIN = Unit("", "", 1)
US_UNITS = {
    "kW": "hp", "Nm": "lbf·in", "N": "lbf", "m": "ft", "mm": "in", "m/s": "ft/s", "kg": "lb", "l": "gal", "°C": "°F",
    "kg·m²": "lb·ft²", "kg m²": "lb·ft²", "m/min": "ft/min",
}  # fmt: skip


def take_units(text: str) -> tuple[tuple[Unit, ...], str]:
    """The units in a header's text, in printed order, and the text without them.

    >>> [unit.name for unit in take_units("upside (N.m) / below (kgf.cm)")[0]]
    ['Nm', 'kgf·cm']
    """
    text = re.sub(r"(?<=[^\W\d]) in (?=lb)", " ", text)  # "torque in lb-ft"
    found = []
    for unit, spelling in _IN_HEADERS:
        for match in _pattern(spelling).finditer(text):
            if unit.name == "N" and match.start() and text[match.start() - 1] in "_0123456789":
                continue  # the subscript of T2N
            found.append((match.start(), unit))
            text = text[: match.start()] + " " * len(match[0]) + text[match.end() :]
    units = tuple(dict.fromkeys(unit for _, unit in sorted(found)))
    return units, text


def multiplied(unit: Unit, text: str) -> Unit:
    """The unit of a column headed "lbf·in × 1000"."""
    text = re.sub(r"(?i)1[., ]?000 ?(?:h|rpm|min|r/|1/)", "", text)
    return UNITS.get(f"1000 {unit.name}", unit) if re.search(_THOUSANDFOLD, text) else unit


def unit_named(name: str) -> Unit | None:
    """As a person spells it in a profile."""
    units, rest = take_units(name)
    return UNITS.get(name) or (units[0] if len(units) == 1 and not rest.strip(" []()") else None)


@lru_cache(maxsize=1024)
def unit_for(spelled: str, stored: str) -> Unit | None:
    """The unit that this text is and nothing else, scaled to the stored one. None if it is no unit of that quantity.

    >>> unit_for("[kN m]", "Nm").scale, unit_for("cm", "mm").scale, unit_for("N", "Nm")
    (1000.0, 10.0, None)
    """
    spelled = _squeezed(spelled)
    if spelled in _MILLI_OR_MEGA:
        return None
    has_prefix = re.match("(?i)m[nw]", spelled)
    spellings = (spelled,) if has_prefix else (spelled, spelled.upper())
    if stored and not has_prefix and spelled.casefold() == _squeezed(stored).casefold():
        return Unit(stored, "", 1)
    target = next((unit for unit, _ in _TABLE if _squeezed(unit.name) == _squeezed(stored)), PLAIN)
    for unit, spelling in _TABLE:
        if unit.quantity == target.quantity and any(map(_pattern(spelling).fullmatch, spellings)):
            return unit._replace(scale=unit.scale / target.scale)
    return None


def name_of_scale(scale: float, stored: str) -> str:
    """The unit whose figures, times this scale, are in the stored one; empty if there is none.

    >>> name_of_scale(10, "Nm"), name_of_scale(1000, "N"), name_of_scale(7, "N")
    ('daNm', 'kN', '')
    """
    units = (unit_for(unit.name, stored) for unit, _ in _TABLE)
    return next((unit.name for unit in units if unit and abs(unit.scale / scale - 1) < 1e-9), "")


def to_unit(text: str, unit: str, decimal_mark: str = "") -> float:
    """The number in a text such as "150 hp", in this unit. Raises ValueError with the reason.

    >>> round(to_unit("150 hp", "kW"), 2), round(to_unit("12000 lbf*in", "Nm"), 1), to_unit("104 degF", "°C")
    (111.85, 1355.8, 40.0)
    """
    if not (parts := split_quantity(text)):
        raise ValueError(f"'{text}' is not a number")
    number = number_of(parts.digits, decimal_mark) * (-1 if parts.is_negative else 1)
    if not _squeezed(parts.rest):
        return number
    if (meant := _MILLI_OR_MEGA.get(_squeezed(parts.rest))) and unit_for(meant.split()[0], unit):
        raise ValueError(f"'{parts.rest}' is unclear, since m means milli and M mega; write {meant}")
    if not (given := unit_for(parts.rest, unit)):
        raise ValueError(f"'{parts.rest}' cannot be converted to {unit}" if unit else f"'{text}' is not a plain number")
    return round((number - given.zero) * given.scale, 9)


def in_us_unit(value: float, unit: str) -> float:
    """
    >>> round(in_us_unit(40, "°C"), 6), round(in_us_unit(25.4, "mm"), 6)
    (104.0, 1.0)
    """
    us_unit = unit_for(US_UNITS[unit], unit) or PLAIN
    return value / us_unit.scale + us_unit.zero


@cache
def _pattern(spelling: str) -> re.Pattern[str]:
    """Compiled when it is first needed, since every command imports this module."""
    return re.compile(rf"(?<![A-Za-z])(?:{spelling})(?![A-Za-z])", re.IGNORECASE)


def _squeezed(unit: str) -> str:
    return re.sub(r"[\s*·.^()\[\]-]", "", unicodedata.normalize("NFKC", unit))
