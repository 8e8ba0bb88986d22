"""What a cell's number format shows of its value: prefixes, units, percent and thousands. It rounds nothing."""

import operator
import re
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from gearcat.schemas.cells import plain

_TOKEN = re.compile(
    r'"(?P<quoted>[^"]*)"|\\(?P<escaped>.)|\[\$(?P<currency>[^]-]*)[^]]*]|\[(?P<bracketed>[^]]*)]|[_*].|[Ee][-+]0+'
    r"|(?P<digits>(?i:General)|[0#?@]|[.,](?=[0#?])|(?<=[0#?])\.)|(?P<thousands>(?<=[0#?]),+)|(?P<bare>.)",
    re.DOTALL,
)
_CONDITION = re.compile(r"([<>]=?|=|<>)(-?\d+(?:\.\d+)?)")
_COMPARISONS = {
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "=": operator.eq, "<>": operator.ne,
}  # fmt: skip
_WHITE = ("white", "color2")
_MAX_DENOMINATOR = 9999
_TEXT_SECTION = 3


class _Section(NamedTuple):
    tokens: tuple[tuple[bool, str], ...] = ()  # whether it is a place for digits, and its text
    scale: float = 1.0
    condition: tuple[str, float] | None = None
    is_white: bool = False


def shown(value: float | str, number_format: str) -> str:
    """Empty if the format shows nothing.

    >>> shown(0.4, "0%"), shown(7, '"Q-"000'), shown(31500, '0.0, "kNm"'), shown(0.2, "?/?"), shown(7.25, "#,##0")
    ('40%', 'Q-007', '31.5 kNm', '1/5', '7.25')
    >>> shown(7, ";;;"), shown("40", '"H"@'), shown(0, '0;-0;"-"??'), shown(1500, '[<1000]0" W";0.0," kW"')
    ('', 'H40', '-', '1.5 kW')
    """
    section = _section_for(value, _sections(number_format))
    if section.is_white:
        return ""
    if isinstance(value, str):
        return "".join(value if is_place else text for is_place, text in section.tokens)
    places = [index for index, (is_place, _) in enumerate(section.tokens) if is_place]
    texts = [text for _, text in section.tokens]
    if not places or (value == 0 and not {"0", "general", "@"}.intersection(texts[index] for index in places)):
        return "".join(text for is_place, text in section.tokens if not is_place).strip()
    before, after = "".join(texts[: places[0]]), "".join(texts[places[-1] + 1 :])
    if after.strip() == "k" and section.scale == 1e-3:  # 31.5k is 31500 in the same unit
        return before + plain(value)
    digits = _digits(abs(value) * section.scale, "".join(texts[places[0] : places[-1] + 1]))
    if value < 0:
        before, after = f"{before.strip('-( ')}-", after.rstrip("-) ")
    return f"{before}{digits}{after}".strip()


def _digits(value: float, picture: str) -> str:
    if "/" in picture and 0 < value < 1:
        return str(Fraction(value).limit_denominator(_MAX_DENOMINATOR))
    return plain(value).zfill(len(picture) if set(picture) == {"0"} else 0)  # 9, shown as 09


def _section_for(value: float | str, sections: tuple[_Section, ...]) -> _Section:
    """A format has up to four: for positive numbers, negative ones, zero and text; or else it states conditions."""
    general = _Section(((True, "general"),))
    if isinstance(value, str):
        is_for_text = len(sections) > _TEXT_SECTION or (True, "@") in sections[-1].tokens
        return sections[-1] if is_for_text else general
    for_numbers = sections[:_TEXT_SECTION]
    if any(section.condition for section in for_numbers):
        return next((section for section in for_numbers if _meets(value, section.condition)), general)
    index = 0 if value > 0 else 1 if value < 0 else 2
    return for_numbers[index if index < len(for_numbers) else 0]


def _meets(value: float, condition: tuple[str, float] | None) -> bool:
    return condition is None or _COMPARISONS[condition[0]](value, condition[1])


@lru_cache(maxsize=1024)
def _sections(number_format: str) -> tuple[_Section, ...]:
    sections = [_Section()]
    for token in _TOKEN.finditer(number_format or "General"):
        kind, section = token.lastgroup, sections[-1]
        text = token[kind] if kind else ""
        if token["bare"] == ";":
            sections.append(_Section())
        elif kind == "thousands":
            sections[-1] = section._replace(scale=section.scale / 1000 ** len(text))
        elif kind == "bracketed" and (condition := _CONDITION.fullmatch(text)):
            sections[-1] = section._replace(condition=(condition[1], float(condition[2])))
        elif kind == "bracketed":
            sections[-1] = section._replace(is_white=section.is_white or text.lower().replace(" ", "") in _WHITE)
        elif kind:
            added = (True, text.lower()) if kind == "digits" else (False, text)
            scale = section.scale * (100 if token["bare"] == "%" else 1)
            sections[-1] = section._replace(tokens=(*section.tokens, added), scale=scale)
    return tuple(sections)
