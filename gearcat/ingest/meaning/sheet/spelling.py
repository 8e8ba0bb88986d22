"""Numbers and labels as spreadsheets write them, in the spelling that validation expects."""

import re
import unicodedata
from collections.abc import Collection, Iterable
from decimal import Decimal
from functools import lru_cache

from gearcat.ingest.labels import label_as_printed
from gearcat.ingest.profile import Field
from gearcat.ingest.read.sheet.pages import Entry
from gearcat.schemas.cells import ESCAPED_IN_CSV

_MAX_DECIMALS = 6
MAX_DIGITS = 9
_NARROW = str.maketrans("０１２３４５６７８９．，－", "0123456789.,-", "\u200b\ufeff")
_EITHER = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")  # a decimal separator, or one of thousands
_NUMBER = {
    mark: re.compile(rf"(\d+|[1-9]\d{{0,2}}(?:[{other} '’]\d{{3}})+|(?=.\d))(?:[{mark}](\d+))?([eE][-+]?\d{{1,2}})?")
    for mark, other in (".,", ",.")
}


@lru_cache(maxsize=2**16)
def tidy(raw: str) -> str:
    return " ".join(unicodedata.normalize("NFC", _unescaped(raw)).translate(_NARROW).split())


def is_unit(text: str, unit: str) -> bool:
    """
    >>> is_unit("[N m]", "Nm"), is_unit("1/min", "rpm"), is_unit("kNm", "Nm")
    (True, True, False)
    """
    text, unit = (re.sub(r"[\s()\[\]·.^]", "", unicodedata.normalize("NFKC", own)).lower() for own in (text, unit))
    return bool(unit) and (
        text == unit or (unit == "rpm" and bool(re.fullmatch(r"(?:[1ru]|tr|rev)?/min|min[-−]1", text)))
    )


def _unescaped(raw: str) -> str:
    """Without what keeps a spreadsheet from running or converting a text.

    >>> _unescaped("'=A1"), _unescaped('="09"'), _unescaped("'09"), _unescaped("'tis")
    ('=A1', '09', '09', "'tis")
    """
    if quoted := re.fullmatch(r'="([^"]*)"', raw):
        return quoted[1]
    return raw[1:] if raw[:1] == "'" and (ESCAPED_IN_CSV.match(raw, 1) or re.fullmatch(r"'[-+]?[\d.,]+", raw)) else raw


def decimal_mark(entries: Iterable[Entry], delimiter: str) -> str:
    """The decimal separator, as far as the figures that can be read in only one way agree on it."""
    marks = set()
    for text in {" ".join(entry.raw.lstrip("-−+").split()) for entry in entries if not entry.is_number}:
        if len(fitting := [mark for mark, number in _NUMBER.items() if number.fullmatch(text)]) == 1:
            marks.add(fitting[0])
    if not marks and delimiter == ",":  # a locale with decimal commas takes another delimiter
        return "."
    return marks.pop() if len(marks) == 1 else ""


def is_ambiguous(text: str) -> bool:
    return bool(_EITHER.fullmatch(text))


def decimals_of(text: str, decimal: str) -> str | None:
    """With a decimal point and nothing else; None for what is no number, or could be two.

    >>> decimals_of("1.250,50", ""), decimals_of("3,15E+04", ""), decimals_of("1.250", ","), decimals_of("1.250", "")
    ('1250.5', '31500', '1250', None)
    """
    matches = [match for mark in (decimal if is_ambiguous(text) else ".,") if (match := _NUMBER[mark].fullmatch(text))]
    if not matches or len(text) > 40:
        return None
    whole, fraction, exponent = matches[0].groups("")
    number = Decimal(f"{re.sub('[^0-9]', '', whole) or 0}.{fraction or 0}{exponent}")
    # A float carries more digits than any catalog means.
    decimals = max(0, min(_MAX_DECIMALS, MAX_DIGITS - 1 - max(0, number.adjusted())))
    return f"{number:.{decimals}f}".rstrip("0").rstrip(".") if decimals else f"{number:.0f}"


def label_of(text: str, field: Field, column: Collection[str] = ()) -> str:
    """The stored word, or the label that a spreadsheet made this text of. `column` has the other labels."""
    if field.values:
        word = next((word for word in field.values if word.casefold() == text.casefold().replace(" ", "_")), None)
        return text if text in field.values else word or label_as_printed(text, field) or text
    if label := label_as_printed(text, field):
        return label
    # "09" and "5.0" lose their zeros when they are taken for numbers.
    restored = [f"0{text}", f"00{text}", f"{text}.0"] if text.isdecimal() else []
    if any(re.fullmatch(r"\d+[.,]\d", other) for other in column):
        restored.reverse()
    spellings = (*restored, text.upper(), text.replace(",", "."))
    return next((label for spelling in spellings if (label := label_as_printed(spelling, field))), text)


def key_fits(text: str, field: Field) -> bool:
    if field.kind == "number":
        return decimals_of(text, ".") is not None
    label = label_of(text, field)
    return label in field.values or label_as_printed(label, field) is not None
