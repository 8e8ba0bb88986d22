"""Reads keys and values that are words: sizes, types, kinds of cooling, threads."""

import re
from itertools import combinations, product

from gearcat.ingest.table_spec import Field
from gearcat.schemas.bands import parse_band

_LOOKALIKES = {
    "O": "0", "o": "0", "Q": "0", "0": "O", "l": "1I", "I": "1", "1": "I", "|": "1I", "]": "I", "S": "5", "B": "8",
    "Z": "2", "2": "Z", "€": "C", "©": "C", "c": "C", "×": "x", "X": "x", "a": "4",
}  # fmt: skip
_MAX_CHARS = 16


def label_as_printed(text: str, field: Field) -> str | None:
    """The stored spelling of a text, or None if this field cannot say that."""
    text = " ".join(text.split())
    if field.prefix and (prefix := field.prefix.match(text)):
        text = text[prefix.end() :]
    if field.kind == "band":
        band = parse_band(text)
        return str(band) if band else None
    if field.values:
        return next((value for value, pattern in field.values.items() if pattern.fullmatch(text)), None)
    return text if text and (field.pattern is None or field.pattern.fullmatch(text)) else None


def one_edit_apart(a: str, b: str) -> bool:
    """Whether one character added, lost or changed turns one text into the other.

    >>> one_edit_apart("A8xT7x40", "A8x7x40"), one_edit_apart("ABx6x32", "A6x6x32"), one_edit_apart("M6", "M20")
    (True, True, False)
    """
    a, b = sorted((a, b), key=len)
    same = next((index for index, char in enumerate(a) if char != b[index]), len(a))
    return len(b) - len(a) <= 1 and a[same + (len(a) == len(b)) :] == b[same + 1 :]


def read_label(text: str, field: Field) -> str | None:
    """As printed, or else the only label that one or two look-alike characters could have turned into this text."""
    if label := label_as_printed(text, field):
        return label
    # A single character has nothing to confirm it: "0" is not size O.
    if not 2 <= len(text) <= _MAX_CHARS or (not field.values and re.fullmatch(r"[\d.,\s]+", text)):
        return None
    # OCR often reads a capital twice, once as a small letter.
    if (single := re.sub(r"([A-Z])(?i:\1)", r"\1", text)) != text and (label := read_label(single, field)):
        return label
    doubtful = [index for index, char in enumerate(text) if char in _LOOKALIKES]
    for changes in (1, 2):
        found = set()
        for indexes in combinations(doubtful, changes):
            for letters in product(*(_LOOKALIKES[text[index]] for index in indexes)):
                swapped = dict(zip(indexes, letters, strict=True))
                found.add(label_as_printed("".join(swapped.get(i, char) for i, char in enumerate(text)), field))
        if labels := found - {None}:
            return labels.pop() if len(labels) == 1 else None
    return None
