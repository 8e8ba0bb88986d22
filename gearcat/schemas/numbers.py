"""The one parser of written numbers, whoever wrote them: a vendor, a spreadsheet or a user."""

import re
from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

_MAX_CHARS = 40
_BLANKS = " \xa0\u202f\u2009'’"  # between thousands
_AMBIGUOUS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_QUANTITY = re.compile(
    rf"([-+−]?)((?:\d{{1,3}}(?:[{_BLANKS}]\d{{3}})+(?!\d)|\d+|(?=[.,]\d))(?:[.,]\d+)*(?:[eE][-+]?\d+)?)(.*)", re.DOTALL
)
_BY_DECIMAL_MARK = {
    mark: re.compile(
        rf"(?P<whole>\d+|[1-9]\d{{0,2}}(?:[{other}{_BLANKS}]\d{{3}})+|(?=[.,]\d))"
        rf"(?:[{mark}](?P<fraction>\d+))?(?P<exponent>[eE][-+]?\d{{1,3}})?"
    )
    for mark, other in (".,", ",.")
}


class Number(NamedTuple):
    value: float
    decimals: int  # as written
    decimal_mark: str = ""  # the separator that this reading assumes, if the text has any


class Quantity(NamedTuple):
    is_negative: bool
    digits: str  # with their separators and exponent
    rest: str  # a unit, or whatever else follows


def split_quantity(text: str) -> Quantity | None:
    """None unless the text begins with a number.

    >>> split_quantity("-1 250,5 lbf in"), split_quantity("1500 1/min").rest, split_quantity("many")
    (Quantity(is_negative=True, digits='1 250,5', rest='lbf in'), '1/min', None)
    """
    match = _QUANTITY.fullmatch(text.strip())
    return Quantity(match[1] in ("-", "−"), match[2], match[3].strip()) if match else None


def is_ambiguous(text: str) -> bool:
    """Whether its separator may be a decimal one, or one of thousands."""
    return bool(_AMBIGUOUS.fullmatch(text))


@lru_cache(maxsize=2**16)
def numbers_in(text: str, decimal_mark: str = "") -> tuple[Number, ...]:
    """What a text without sign and unit can mean: nothing, one number, or two. `decimal_mark` decides between two.

    >>> [[number.value for number in numbers_in(text)] for text in ("1.250,5", "31 500", "3,15E+04", "1.250", "1.2.3")]
    [[1250.5], [31500.0], [31500.0], [1250.0, 1.25], []]
    >>> numbers_in("1.250", ".")
    (Number(value=1.25, decimals=3, decimal_mark='.'),)
    """
    found = []
    for mark in decimal_mark if decimal_mark and is_ambiguous(text) else ".,":
        if len(text) <= _MAX_CHARS and (match := _BY_DECIMAL_MARK[mark].fullmatch(text)):
            whole, fraction, exponent = match.groups("")
            exact = Decimal(f"{''.join(filter(str.isdecimal, whole)) or 0}.{fraction}{exponent}")
            decimals = max(0, len(fraction) - int(exponent[1:] or 0))
            found.append(Number(float(exact), decimals, mark if re.search("[.,]", text) else ""))
    return tuple(sorted(set(found), reverse=True))


def number_of(text: str, decimal_mark: str = "") -> float:
    """The one number that a person's text means. Raises ValueError with the reason."""
    numbers = numbers_in(text, decimal_mark)
    if not numbers:
        raise ValueError(f"'{text}' is not a number")
    if len(numbers) > 1:
        whole, fraction = re.sub(r"[.,]", "", text), text.replace(",", ".")
        raise ValueError(f"'{text}' can mean {whole} or a fraction; write {whole} or {fraction}0")
    return numbers[0].value


def decimal_mark_of(texts: Iterable[str], unless_shown: str = "") -> str:
    """The decimal mark that these figures agree on: empty if they differ, and `unless_shown` if none shows one.

    >>> decimal_mark_of(["1.250", "7,5 kW"]), decimal_mark_of(["7.5", "7,5"]), decimal_mark_of(["1.250", "12"])
    (',', '', '')
    """
    readings = (numbers_in(quantity.digits) for quantity in map(split_quantity, set(texts)) if quantity)
    marks = {numbers[0].decimal_mark for numbers in readings if len(numbers) == 1} - {""} or {unless_shown}
    return marks.pop() if len(marks) == 1 else ""
