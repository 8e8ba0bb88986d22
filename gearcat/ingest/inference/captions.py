"""Words that state a value for a table or a part of it: a size, an input speed, a frequency or a motor's power."""

import re
from dataclasses import dataclass
from functools import lru_cache

from gearcat.ingest.inference.words import Word
from gearcat.ingest.vocabulary import fold, is_symbol, says
from gearcat.schemas.units import PLAIN, Unit, take_units

_NAME = (
    r"\d?[A-Z]{1,7}(?:[ .-]{1,2}[A-Z]{1,3})?[ ._-]{0,2}\d{1,5}(?!\d)(?:[A-Z\d]|[./-](?=[A-Z\d]))*(?: [1-4L]\d?(?=$|_))?"
)
_DESIGNATION = re.compile(rf"(?<![\w.,/-])(?:{_NAME}|\d{{1,4}}[A-Z]{{1,5}}\d*(?=[□☐■]|$))(?![a-z\d]|[.,]\d)")
_NO_SIZE = re.compile(
    r"(?:ISO|DIN|IEC|NEMA|AGMA|IP|IE|VG|ATEX|PAM|RPM|PAGE|TABLE|TAB|FIG|REV)(?![A-Z]).*|(?:EN|GB|LH)\W*\d{4}.*"
    r"|(?:SF|FS|FB)\W*\d(?:\.\d+)?|[AD]C ?\d+V|L10H"
    r"|S[1-9]|B(?:3|5|14)|\d+ ?(?:HZ|KW|HP|NM|RPM|[PVWHNC]|POLES?|B5|B14)|.* (?:19[89]|20[0-3])\d"
)
_SIZE_WORD = re.compile(
    r"(?:\bsize|\btype|typ|\btip[oi]?|\bmodel\w{0,2}|gro(?:ss|b)e|taille|grandezza|taglia|tamano|govde|boyut|型号|机座号|规格)"
    r" ?[:.]? ?(\d{1,4}[a-z]{0,2})(?![\w.,]| ?(?:kw|hp|nm|hz|\.\.|…|-|to))"
)
_WORDY_NAME = re.compile(r"([A-Z][A-Za-z]{2,11}[ -]\d{2,4}[A-Z]?)(?:$|,| [-–] )")
_NO_NAME = re.compile(
    r"(?i)table|tab\w+|page|seite|pagina|sayfa|cat|kat|edit|ausg|seri|chap|sect|fig|note|class|rev|ver"
)
_SPEED = r"(?<![\d.,])(\d{1,2}[ .,]\d00|\d[ .,]\d{3}|\d{2,5})(?![.,]?\d)"
_NAMED_SPEED = re.compile(
    rf"(?<![A-Za-z])[nN][ _]?[1lIe₁ₑ,]?N? ?(?:[\[(][^\])]{{2,8}}[\])] ?)?[=:≈] ?{_SPEED}|\bn1 {_SPEED}"
)
_FREQUENCY = re.compile(r"(?<!\d)([56]0) ?hz", re.IGNORECASE)
_POWER = re.compile(r"(?<![\w.,/-])(\d+(?:[.,]\d+)?) ?(kW|KW|kw|[Hh][Pp]|CV|W)(?![A-Za-z])")
_POWER_AFTER_UNIT = re.compile(r"\[(kW|[Hh][Pp])\] ?=? ?(\d+(?:[.,]\d+)?)$")
_PROSE_CHARS = 90


@dataclass(frozen=True, eq=False)
class Caption:
    kind: str  # size, n1_rpm, hz or power_kw
    value: str  # as printed
    word: Word
    unit: Unit = PLAIN
    is_sure: bool = True  # otherwise a law or its position has to confirm it

    @property
    def number(self) -> float:
        return float(re.sub(r"\D", "", self.value) if self.kind == "n1_rpm" else self.value.replace(",", "."))


def captions_of(word: Word) -> list[Caption]:
    return [] if word.digits else [Caption(kind, value, word, *rest) for kind, value, *rest in _stated(word.text)]  # type: ignore[arg-type]


def size_in(text: str) -> str:
    """The size that a type designation begins with.

    >>> size_in("F47, ne = 1400 min-1"), size_in("5GU□KB"), size_in("T2N"), size_in("SK 172.1 - 63S/4")
    ('F47', '5GU', '', 'SK 172.1')
    """
    return next(iter(_sizes(text)), "")


def _sizes(text: str) -> list[str]:
    found = (match[0] for match in _DESIGNATION.finditer(text))
    # A symbol is short: M20 and T200 are sizes.
    is_label = bool({"torque", "power", "force"} & set(says(text).nouns))
    sizes = (own for own in found if not _NO_SIZE.fullmatch(own))
    return [own for own in sizes if not is_symbol(own) or (own[-2:].isdigit() and not (is_label and " " not in own))]


@lru_cache(maxsize=8192)
def _stated(text: str) -> tuple[tuple[str, str, Unit, bool], ...]:
    text = text[:400].replace("??", "?")
    if not any(map(str.isdigit, text)):
        return ()
    is_short = len(text) <= _PROSE_CHARS
    found = [("n1_rpm", own, PLAIN, sure) for own, sure in _speeds(text)]
    found += [("hz", match[1], PLAIN, is_short) for match in _FREQUENCY.finditer(text)]
    powers = [(match[1], match[2]) for match in _POWER.finditer(text)]
    powers += [(match[2], match[1]) for match in _POWER_AFTER_UNIT.finditer(text)]
    if is_short and "thermal" not in says(text).marks:
        found += [("power_kw", value, take_units(unit)[0][0], True) for value, unit in powers[:1]]
    if is_short and "?" not in text.partition(",")[0]:
        bare = _POWER.sub(" ", _NAMED_SPEED.sub(" ", text))
        sizes = _sizes(bare) or [match[1].upper() for match in _SIZE_WORD.finditer(fold(bare))]
        if "motor" in says(text).marks and "gear" not in says(text).marks and not bare.startswith(tuple(sizes)):
            sizes = []
        if len(set(sizes)) == 1 or (sizes and re.fullmatch(r"[ /,&+]*", _DESIGNATION.sub("", bare))):
            found.append(("size", "/".join(dict.fromkeys(sizes)), PLAIN, len(bare.split()) <= 10))
        elif not sizes and (match := _WORDY_NAME.match(bare)) and not _NO_NAME.match(bare):
            named = says(match[1]).quantities or says(match[1]).marks or _NO_SIZE.fullmatch(match[1].upper())
            found += [] if named else [("size", match[1], PLAIN, False)]
    return tuple(found)


def _speeds(text: str) -> list[tuple[str, bool]]:
    if named := [match[1] or match[2] for match in _NAMED_SPEED.finditer(text)]:
        return [(own, len(set(named)) == 1) for own in named]
    said = says(text)
    of_input = bool(said.marks & {"input", "motor"})
    found = []
    for match in re.finditer(_SPEED, text):
        units, _ = take_units(text[match.end() :][:9])
        has_unit = (
            bool(units) and units[0].quantity == "speed" and not re.match(r" ?(?i:hz|h\b|kw)", text[match.end() :])
        )
        follows_name = (
            of_input and "speed" in says(text[: match.start()]).quantities and not text[match.end() :].strip()
        )
        if has_unit or follows_name:
            found.append(match[1])
    if re.search(r"\bn(?:2|a) ?[=:]", text) or ("output" in said.marks and "speed" in said.named and not of_input):
        return []
    is_sure = len(found) == 1 and "max" not in said.marks and len(text) <= (_PROSE_CHARS if of_input else 32)
    return [(own, is_sure) for own in found]
