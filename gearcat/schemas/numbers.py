"""The one parser of written numbers, whoever wrote them: a vendor, a spreadsheet or a user."""

import re
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

_MAX_CHARS = 40
_BLANKS = " \xa0\u202f\u2009'’"  # between thousands
_AMBIGUOUS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_BY_DECIMAL_MARK = {
    mark: re.compile(
        rf"(?P<whole>\d+|[1-9]\d{{0,2}}(?:[{other}{_BLANKS}]\d{{3}})+|(?=.\d))"
        rf"(?:[{mark}](?P<fraction>\d+))?(?P<exponent>[eE][-+]?\d{{1,3}})?"
    )
    for mark, other in (".,", ",.")
}


class Number(NamedTuple):
    value: float
    decimals: int  # as written
    decimal_mark: str = ""  # the separator that this reading assumes, if the text has any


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
            exact = Decimal(f"{re.sub('[^0-9]', '', whole) or 0}.{fraction}{exponent}")
            decimals = max(0, len(fraction) - int(exponent[1:] or 0))
            found.append(Number(float(exact), decimals, mark if re.search("[.,]", text) else ""))
    return tuple(sorted(set(found), reverse=True))
