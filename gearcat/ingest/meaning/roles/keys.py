"""What the label of a row or the header of a column says about its figures, as the keys of a role's table."""

import re
from collections.abc import Iterator, Sequence

from gearcat.ingest.meaning.roles.figures import Keys, says_of, terms_of
from gearcat.ingest.read.page import Word
from gearcat.ingest.tables.grid import Words
from gearcat.ingest.vocabulary import fold, said
from gearcat.schemas.bands import parse_band
from gearcat.schemas.cells import plain
from gearcat.schemas.numbers import is_ambiguous
from gearcat.schemas.roles import LOADS, Role
from gearcat.schemas.units import to_unit

BANDS = ("ratio", "n1_rpm", "n2_rpm", "ambient_c", "hours_per_day", "starts_per_hour")
KEYS = {
    Role.SERVICE_FACTORS: ("prime_mover", "application", "load", "hours_per_day", "starts_per_hour"),
    Role.THERMAL_RATINGS: ("size", "variant", "ratio", "n1_rpm", "n2_rpm", "ambient_c", "cooling"),
    Role.RADIAL_LOADS: ("size", "variant", "ratio", "n1_rpm", "n2_rpm", "shaft"),
    Role.MASSES: ("size", "variant", "ratio", "build"),
    Role.OIL_QUANTITIES: ("size", "variant", "ratio", "mounting", "build"),
    Role.DIMENSIONS: ("size", "variant", "ratio"),
}
_MAX_LABEL_CHARS = 80
_THERMAL_SYMBOL = re.compile(r"\bP ?(?i:th|t|g)[ ,]?(?:\d|[A-D])(?![A-Za-z\d])")
_TEMPERATURE = re.compile(r"(?<![\d.,-])(\d{2,3}) ?[°ºo] ?([CF])\b")
_HOURS_AFTER = re.compile(r"\d ?(?:h|hrs?|hours?|std)\b")
_UNIT_AFTER = re.compile(r"(?<=\d) ?(?:[^\W\d]|°|1/min)[^\d]*(?:/ ?24|-1)?$")
_SIGNS = {r"up to|\bbis\b|jusqu'a|fino a|hasta": "<=", r"over|above|\buber\b|oltre": ">", "under|below": "<", "~": "-"}


def band_in(word: Word, key: str) -> str:
    """Of a label such as "up to 10 h" or "1120~1250"; empty if it is none."""
    text = _UNIT_AFTER.sub("", fold(word.plain))
    for spelling, sign in _SIGNS.items():
        text = re.sub(spelling, sign, text)
    if key.endswith("_rpm") and is_ambiguous(text):  # no shaft is rated at 1.450 rpm
        text = re.sub("[.,]", "", text)
    band = None if word.doubt or "?" in word.raw else parse_band(text)
    return str(band) if band else ""


def band_named(words: Sequence[Word]) -> str:
    """The key whose bands these words head. A bare n1 or n2 may be a dimension."""
    says, terms = says_of(words), terms_of(words)
    if "starts" in terms:
        return "starts_per_hour"
    if "hours" in terms:
        return "hours_per_day"
    if "ambient" in terms and not any("°F" in word.plain for word in words):
        return "ambient_c"
    if "ratio" in says.named:
        return "ratio"
    if "speed" in says.nouns or any(unit.quantity == "speed" for unit in says.units):
        return "n1_rpm" if "input" in says.marks else "n2_rpm" if "output" in says.marks else ""
    return ""


def label_in(words: Sequence[Word], key: str) -> str:
    """A row's label, which may wrap. Empty if it is doubtful."""
    text = " ".join(" ".join(word.plain for word in words).split())
    if not words or "?" in text or len(text) > _MAX_LABEL_CHARS or any(word.doubt for word in words):
        return ""
    if key == "ambient_c" and "°F" in text:
        return ambient_in(words)
    if key in BANDS:
        return band_in(words[0], key) if len(words) == 1 else ""
    return (load_in(words) if key == "load" else cooling_in(words) if key == "cooling" else "") or text


def load_in(words: Sequence[Word]) -> str:
    loads = terms_of(words).intersection(LOADS)
    return min(loads) if len(loads) == 1 else ""


def cooling_in(words: Sequence[Word]) -> str:
    terms = terms_of(words)
    if "natural" in terms:
        return "" if "coil" in terms else "natural"
    return "_".join(kind for kind in ("fan", "coil") if kind in terms)


def ambient_in(words: Sequence[Word]) -> str:
    found = {match.groups() for word in words for match in _TEMPERATURE.finditer(word.text)}
    degrees = {round(to_unit(f"{figure} °{scale}", "°C")) for figure, scale in found}
    return plain(float(degrees.pop())) if len(degrees) == 1 else ""


def keys_in_header(role: Role, header: Words, around: Words) -> Keys:
    """What a column's own words say; or else those around the table, where they say only one thing."""
    keys: Keys = {}
    if role is Role.THERMAL_RATINGS:
        texts = (word.plain + _subscript(word, around) for word in header)
        symbols = {match[0].replace(" ", "") for text in texts for match in _THERMAL_SYMBOL.finditer(text)}
        keys["cooling"] = cooling_in(header) or (symbols.pop() if len(symbols) == 1 else "")
        keys["ambient_c"] = ambient_in(header) or ambient_in([w for w in around if "ambient" in terms_of([w])])
    if role is Role.RADIAL_LOADS:
        marks = says_of(header).marks
        keys["shaft"] = "input" if "input" in marks and "output" not in marks else "output"
    if role is Role.SERVICE_FACTORS:
        keys["load"] = load_in(header)
    return {key: value for key, value in keys.items() if value}


def _subscript(word: Word, around: Words) -> str:
    """One that OCR has set on a line of its own."""
    if not word.plain.isalpha():
        return ""
    below = (other for other in around if 0 < other.y - word.y < word.size and len(other.digits) == 1)
    return next((other.digits for other in below if abs(other.left - word.right) < word.size / 2), "")


def bands_in_header(header: Words, around: Words, taken: Sequence[str]) -> Iterator[tuple[str, str]]:
    """Bands over a column. A bare one is of the nearest quantity that is named, and that the rows do not have."""
    names = (band_named([word]) for word in (*reversed(header), *around) if not band_in(word, ""))
    free = [key for key in dict.fromkeys(names) if key and key not in taken]
    bands = [word for word in header if band_in(word, "") and not said(word).named]
    named = {word: "hours_per_day" if _HOURS_AFTER.search(word.plain) else band_named([word]) for word in bands}
    free = [key for key in free if key not in named.values()]
    for word in reversed(bands):
        if key := named[word] or (free.pop(0) if free and not _TEMPERATURE.search(word.text) else ""):
            yield key, band_in(word, key)
