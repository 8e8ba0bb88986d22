"""Words that state a value for a table or a part of it: a size, an input speed, a frequency or a motor's power."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from gearcat.ingest.read.page import Word
from gearcat.ingest.vocabulary import fold, is_symbol, says
from gearcat.schemas.numbers import numbers_in
from gearcat.schemas.units import PLAIN, Unit, take_units

_NAME = (
    r"\d?[A-Z]{1,7}\+?(?:[ .-]{1,2}[A-Z]{1,3})?[ ._-]{0,2}\d{1,5}(?!\d)"
    r"(?:[A-Z\d]|[./-](?=[A-Z\d]))*(?: [1-4L]\d?(?=$|_))?"
)
_DESIGNATION = re.compile(rf"(?<![\w.,/-])(?:{_NAME}|\d{{1,4}}[A-Z]{{1,5}}\d*(?=[□☐■]|$))(?![a-z\d]|[.,]\d)")
_NO_SIZE = re.compile(
    r"(?:ISO|DIN|IEC|NEMA|AGMA|IP|IE|VG|ATEX|PAM|RPM|PAGE|TABLE|TAB|FIG|REV)(?![A-Z]).*|(?:EN|GB|LH)\W*\d{4}.*"
    r"|(?:SF|FS|FB)\W*\d(?:\.\d+)?|[AD]C ?\d+V|L10H"
    r"|S[1-9]|M[1-6]|B(?:3|5|14)(?:/B\d+)*|\d+ ?(?:HZ|KW|HP|NM|RPM|[PVWHNC]|POLES?|B5|B14)|.* (?:19[89]|20[0-3])\d"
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
_STAGES = re.compile(r"(?i)(?<![\w.])\d ?-? ?(?:stages?|stufig|stadi[o]?|étages?|etapas?|kademeli?)\b")
_FREQUENCY = re.compile(r"(?<!\d)([56]0) ?hz", re.IGNORECASE)
_POWER = re.compile(r"(?<![\w.,/-])(\d+(?:[.,]\d+)?) ?(kW|KW|kw|[Hh][Pp]|CV|W)(?![A-Za-z])")
_POWER_AFTER_UNIT = re.compile(r"\[(kW|[Hh][Pp])\] ?=? ?(\d+(?:[.,]\d+)?)$")
_MAX_CHARS = 400
_PROSE_CHARS = 90  # a longer text mentions a value, and does not state it
_BARE_SPEED_CHARS = 32  # of a text with a speed that it does not call an input speed
_TITLE_WORDS = 10
_UNIT_CHARS = 9
_STACKED_LINES, _STACKED_OFFSET_PT = 1.8, 10  # font sizes down, and points across


@dataclass(frozen=True, eq=False)
class Caption:
    kind: str  # size, n1_rpm, hz or power_kw
    value: str  # as printed
    word: Word
    unit: Unit = PLAIN
    is_sure: bool = True  # otherwise a law or its position has to confirm it

    @property
    def number(self) -> float:
        """1.450 is a thousand times as much as a speed as it is as a power."""
        values = [number.value for number in numbers_in(self.value)] or [0.0]
        return max(values) if self.kind == "n1_rpm" else min(values)


class _Statement(NamedTuple):
    kind: str
    value: str
    unit: Unit = PLAIN
    is_sure: bool = True


def captions_of(word: Word) -> list[Caption]:
    statements = () if word.digits else _statements(word.plain)
    return [Caption(kind, value, word, unit, is_sure) for kind, value, unit, is_sure in statements]


def unrivalled(captions: Sequence[Caption]) -> list[Caption]:
    """Those of a line that states only one value of their kind."""
    return [one for one in captions if all(other.value == one.value for other in captions if other.kind == one.kind)]


def stated_in(lines: Sequence[list[Word]]) -> list[Caption]:
    return [caption for line in lines for caption in unrivalled([c for word in line for c in captions_of(word)])]


def is_stacked(upper: Caption, lower: Caption) -> bool:
    """Two designations of the same make, one right above the other."""
    shapes = {re.sub(r"\d", "0", caption.value) for caption in (upper, lower)}
    is_below = 0 < lower.word.y - upper.word.y < _STACKED_LINES * lower.word.size
    return (
        is_below
        and abs(upper.word.x - lower.word.x) < _STACKED_OFFSET_PT
        and len(shapes) == 1
        and upper.value != lower.value
    )


def size_in(text: str) -> str:
    """The size that a type designation begins with.

    >>> size_in("F47, ne = 1400 min-1"), size_in("5GU□KB"), size_in("T2N"), size_in("SK 172.1 - 63S/4")
    ('F47', '5GU', '', 'SK 172.1')
    """
    return next(iter(_designations(text)), "")


def units_named(text: str) -> list[str]:
    """Builds of one size share their figures. Designations with other numbers stay one text.

    >>> units_named("MT172/NT172"), units_named("K 87, KF 87"), units_named("C208/C308"), units_named("SI63/H63A")
    (['MT172', 'NT172'], ['K 87', 'KF 87'], ['C208/C308'], ['SI63/H63A'])
    """
    names = [name for name in re.split(r" ?(?:[/,&+\n]| [-–] ) ?|(?<=\d) (?=[A-Z]+ ?\d)", text) if name]
    return list(dict.fromkeys(names)) if are_builds(names) else [text]


def are_builds(names: Sequence[str]) -> bool:
    """Whether these are letters that differ before a number that does not."""
    parts = [re.fullmatch(r"([A-Z]+)[ .-]*(\d.*)", name) for name in names]
    return all(parts) and len({part[2] for part in parts if part}) == 1 and len(set(names)) > 1


def _designations(text: str) -> list[str]:
    names = (match[0] for match in _DESIGNATION.finditer(text) if not _NO_SIZE.fullmatch(match[0]))
    is_label = bool({"torque", "power", "force"} & set(says(text).nouns))
    # A symbol is short: M20 and T200 are sizes.
    return [
        name for name in names if not is_symbol(name) or (name[-2:].isdigit() and not (is_label and " " not in name))
    ]


@lru_cache(maxsize=8192)
def _statements(text: str) -> tuple[_Statement, ...]:
    text = text[:_MAX_CHARS].replace("??", "?")
    if not any(map(str.isdigit, text)):
        return ()
    is_short = len(text) <= _PROSE_CHARS
    frequencies = [_Statement("hz", match[1], is_sure=is_short) for match in _FREQUENCY.finditer(text)]
    return (*_speeds(text), *frequencies, *(_motor_power(text) + _size(text) if is_short else ()))


def _motor_power(text: str) -> list[_Statement]:
    powers = [(match[1], match[2]) for match in _POWER.finditer(text)]
    powers += [(match[2], match[1]) for match in _POWER_AFTER_UNIT.finditer(text)]
    if "thermal" in says(text).marks:
        return []
    return [_Statement("power_kw", value, take_units(unit)[0][0]) for value, unit in powers[:1]]


def _size(text: str) -> list[_Statement]:
    if "?" in text.partition(",")[0]:
        return []
    bare = _POWER.sub(" ", _NAMED_SPEED.sub(" ", _STAGES.sub(" ", text)))
    sizes = _designations(bare) or [match[1].upper() for match in _SIZE_WORD.finditer(fold(bare))]
    if "motor" in says(text).marks and "gear" not in says(text).marks and not bare.startswith(tuple(sizes)):
        sizes = []
    if len(set(sizes)) == 1 or (sizes and re.fullmatch(r"[ /,&+]*", _DESIGNATION.sub("", bare))):
        return [_Statement("size", "/".join(dict.fromkeys(sizes)), is_sure=len(bare.split()) <= _TITLE_WORDS)]
    if sizes or not (match := _WORDY_NAME.match(bare)) or _NO_NAME.match(bare):
        return []
    is_other = says(match[1]).quantities or says(match[1]).marks or _NO_SIZE.fullmatch(match[1].upper())
    return [] if is_other else [_Statement("size", match[1], is_sure=False)]


def _speeds(text: str) -> list[_Statement]:
    if named := [match[1] or match[2] for match in _NAMED_SPEED.finditer(text)]:
        return [_Statement("n1_rpm", speed, is_sure=len(set(named)) == 1) for speed in named]
    marks = says(text).marks
    of_input = bool(marks & {"input", "motor"})
    if re.search(r"\bn(?:2|a) ?[=:]", text) or ("output" in marks and "speed" in says(text).named and not of_input):
        return []
    speeds = []
    for match in re.finditer(_SPEED, text):
        before, after = text[: match.start()], text[match.end() :]
        units, _ = take_units(after[:_UNIT_CHARS])
        has_unit = bool(units) and units[0].quantity == "speed" and not re.match(r" ?(?i:hz|h\b|kw)", after)
        if has_unit or (of_input and "speed" in says(before).quantities and not after.strip()):
            speeds.append(match[1])
    is_sure = len(speeds) == 1 and "max" not in marks and len(text) <= (_PROSE_CHARS if of_input else _BARE_SPEED_CHARS)
    return [_Statement("n1_rpm", speed, is_sure=is_sure) for speed in speeds]
