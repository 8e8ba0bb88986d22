"""The store's names and the command line's advice, in the words of the catalog pages."""

import re

from gearcat.schemas.errors import GearcatError, NoHeaderError, SupplementError, UnknownCatalogError
from gearcat.schemas.labels import KEYS

_COLUMNS = {
    **{name: str(label) for name, label in KEYS.items() if label},
    "ratio_nominal": "nominal ratio",
    "power_kw": "power",
    "max_ambient_c": "ambient temperature up to",
    "max_hours_per_day": "hours per day up to",
    "above_altitude_m": "altitude above",
    "above_n2_rpm": "output speed above",
}
_UNIT = re.compile(r"_(?:nm|kw|rpm|kg|mm|n|kgm2|kgcm2|arcmin)$")
_NAME = re.compile(r"(?<![\w.])[A-Za-z][A-Za-z\d]*(?:_[A-Za-z\d]+)+(?!\w|\.\w)")
_FIGURES = {"thermal_kw": "thermal limit", "key_width": "DIN 6885 key width", "over_key": "DIN 6885 height over key"}
_REMEDIES: dict[type[GearcatError], str] = {
    UnknownCatalogError: "Name it in the field “Catalog”, for example by its maker and series, and upload again.",
    SupplementError: "Upload it as a whole table, without ticking “Supplement”.",
    NoHeaderError: "A table's XLSX download shows the columns that a sheet needs.",
}


def column_in_words(name: str, unit: str = "") -> str:
    """Symbols keep their case, since h and H differ. The unit is dropped from the name only where it is shown."""
    return _COLUMNS.get(name) or (_UNIT.sub("", name) if unit else name).replace("_", " ")


def advice_in_words(error: GearcatError) -> str:
    return error.advising(_REMEDIES.get(type(error), error.remedy))


def names_in_words(message: str) -> str:
    """Only the names of known columns, and not inside quotes or a file's name."""

    def in_words(found: re.Match[str]) -> str:
        return _COLUMNS[found[1]] + (" " if found[2] else "") if found[1] in _COLUMNS else found[0]

    message = re.sub(
        r'(?<=breaks )"[^"]*"|(?<=fails )"[^"]*"|^"[^"]*"(?= does not)', lambda law: law_in_words(law[0]), message
    )
    return re.sub(r'"[^"]*"|(?<!\S)(\w+)(?:(=)|(?=[ ,]))', in_words, message)


def law_in_words(line: str) -> str:
    """A line of evidence without the store's names. Quoted text that holds none of them stays as it is.

    >>> law_in_words('breaks "torque_nm * n1_rpm / ratio / 9550 = power_kw", with n1_rpm = 1450')
    'breaks "torque × input speed / ratio / 9550 = power", with input speed = 1450'
    >>> law_in_words('breaks "thermal_kw changes at most 7-fold along ratio_nominal"')
    'breaks "thermal limit changes at most 7-fold along nominal ratio"'
    """
    words = _NAME.sub(lambda name: _FIGURES.get(name[0]) or column_in_words(name[0], "shown"), line)
    return words.replace(" ** ", "^").replace(" * ", " × ").replace("<=", "≤").replace(">=", "≥")
