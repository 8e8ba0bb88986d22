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

    return re.sub(r'"[^"]*"|(?<!\S)(\w+)(?:(=)|(?=[ ,]))', in_words, message)
