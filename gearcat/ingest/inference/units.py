"""The units that rating tables print, with their factors to SI."""

import re
from typing import NamedTuple

_LBF_N, _KGF_N = 4.4482216152605, 9.80665
_DOT = r"[ .·•∙⋅*×x-]{0,3}"
_LB = r"(?:lb[sf]?|pounds?)"


class Unit(NamedTuple):
    name: str
    quantity: str
    scale: float


# Longer spellings come first, and each match is taken out of the text.
_SPELLINGS = [
    (Unit("Nm/arcmin", "other", 1), r"nm ?/ ?(?:arc ?min|rad|')|kg" + _DOT + r"c?m ?2|arc ?min|db ?\(?a?\)?|mm"),
    (Unit("kNm", "torque", 1e3), rf"kn{_DOT}m|千牛{_DOT}米"),
    (Unit("daNm", "torque", 10), rf"dan{_DOT}m"),
    (Unit("Ncm", "torque", 0.01), rf"n{_DOT}cm"),
    (Unit("mNm", "torque", 0.001), rf"mn{_DOT}m"),
    (Unit("kgf·cm", "torque", _KGF_N / 100), rf"k[gp]f?{_DOT}cm"),
    (Unit("kgf·m", "torque", _KGF_N), rf"k[gp]f?{_DOT}m|mk[gp]"),
    (Unit("lbf·in", "torque", _LBF_N * 0.0254), rf"{_LB}{_DOT}in(?:ch(?:es)?)?|in(?:ch)?{_DOT}{_LB}"),
    (Unit("lbf·ft", "torque", _LBF_N * 0.3048), rf"{_LB}{_DOT}f(?:ee)?t|f(?:oo)?t{_DOT}{_LB}"),
    (Unit("ozf·in", "torque", _LBF_N * 0.0254 / 16), rf"ozf?{_DOT}in|in{_DOT}oz"),
    (Unit("Nm", "torque", 1), rf"n{_DOT}(?:m|rn)|牛顿?{_DOT}米"),
    (
        Unit("rpm", "speed", 1),
        r"r\.? ?p\.? ?m\.?|(?:1|r|u|t|tr|rev|giri|g|d|dev) ?/ ?(?:min|dak|dk|d|mn)\.?|min ?[-−–^'~]{0,2} ?1"
        r"|min[-−'\"]|upm|转 ?/ ?分钟?",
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
    (Unit("lb", "mass", 0.45359237), r"lbs?"),
    (Unit("%", "efficiency", 1), r"%"),
]
_PATTERNS = [
    (unit, re.compile(rf"(?<![A-Za-z])(?:{spelling})(?![A-Za-z])", re.IGNORECASE)) for unit, spelling in _SPELLINGS
]
_THOUSANDFOLD = re.compile(r"(?:[x×·*] ?(?:1[., ]?000|10\^?3)|(?<![\d.,=])(?:10\^?3|1,?000s? of|1000))(?![\d.,])")
UNITS = {unit.name: unit for unit, _ in _SPELLINGS[1:]}
UNITS |= {f"1000 {own.name}": Unit(f"1000 {own.name}", "torque", own.scale * 1000) for own in UNITS.values()
          if own.name in ("Nm", "lbf·in", "lbf·ft")}  # fmt: skip
PLAIN = Unit("", "", 1)


def take_units(text: str) -> tuple[tuple[Unit, ...], str]:
    """The units in a text, in printed order, and the text without them.

    >>> [unit.name for unit in take_units("upside (N.m) / below (kgf.cm)")[0]]
    ['Nm', 'kgf·cm']
    """
    text = re.sub(r"(?<=[^\W\d]) in (?=lb)", " ", text)  # "torque in lb-ft"
    found = []
    for unit, pattern in _PATTERNS:
        for match in pattern.finditer(text):
            if unit.name == "N" and match.start() and text[match.start() - 1] in "_0123456789":
                continue  # the subscript of T2N
            found.append((match.start(), unit))
            text = text[: match.start()] + " " * len(match[0]) + text[match.end() :]
    units = tuple(dict.fromkeys(unit for _, unit in sorted(found)))
    return units, text


def multiplied(unit: Unit, text: str) -> Unit:
    """The unit of a column headed "lbf·in × 1000"."""
    text = re.sub(r"(?i)1[., ]?000 ?(?:h|rpm|min|r/|1/)", "", text)
    return UNITS.get(f"1000 {unit.name}", unit) if _THOUSANDFOLD.search(text) else unit


def unit_named(name: str) -> Unit | None:
    """As a person spells it in a profile."""
    units, rest = take_units(name)
    return UNITS.get(name) or (units[0] if len(units) == 1 and not rest.strip(" []()") else None)
