"""Spells the symbols in a table's header as the profile does, where OCR could not know: "0d1" for Ød1, "12" for l2."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from math import prod

from gearcat.ingest.profile import Profile
from gearcat.ingest.read.page import DOUBT, Line, Word

_LOOKALIKES = {
    "0": "OØo", "O": "Ø0", "o": "0", "Q": "Ø", "1": "lIi", "l": "1Ii", "I": "l1i", "|": "lI", "i": "l", "í": "i",
    "ì": "i", "5": "sS", "2": "zZ", "9": "gq", ",": "12",
}  # fmt: skip
_MAX_SYMBOL_CHARS = 5
_MAX_SPELLINGS = 300
_MIN_KNOWN = 2

Headers = Sequence[re.Pattern[str]]


def with_known_headers(lines: Sequence[Line], profile: Profile) -> list[Line]:
    # A header with named groups gives a key, such as a size or a speed, and is never guessed at.
    tables = [
        list({field.header for field in table.fields.values() if field.header and not field.header.groupindex})
        for table in profile.tables.values()
    ]
    respelled: dict[Word, Word] = {}
    for line in (line for line in lines if 2 * line.figures < len(line.words)):
        headers = max(tables, key=lambda headers: len(_known(line, headers)))
        respelled |= _respelled(line, headers)
    return [
        line
        if respelled.keys().isdisjoint(line.words)
        else replace(line, words=tuple(respelled.get(word, word) for word in line.words), text="")
        for line in lines
    ]


def _known(line: Line, headers: Headers) -> list[Word]:
    return [word for word in line.words if any(_fits(word.text, header) for header in headers)]


def _respelled(line: Line, headers: Headers) -> dict[Word, Word]:
    """Only in a line that is plainly this table's header, and only where a look-alike fits just one column."""
    known = _known(line, headers)
    if len(known) < _MIN_KNOWN:
        return {}
    vacant = [header for header in headers if not any(_fits(word.text, header) for word in known)]
    respelled = {}
    for word in (word for word in line.words if word not in known):
        for candidates in (vacant, headers):  # a column may repeat under each group
            spellings = list(_spellings(word.text))
            fits = {header: text for text in reversed(spellings) for header in candidates if _fits(text, header)}
            if len(fits) == 1:
                respelled[word] = word.part(*fits.values())
                break
    return respelled if 2 * (len(known) + len(respelled)) > len(line.words) else {}


def _fits(text: str, header: re.Pattern[str]) -> bool:
    return any(map(str.isalpha, text)) and header.fullmatch(text) is not None


def _spellings(text: str) -> Iterator[str]:
    """Those with the fewest changes first."""
    text = text.replace(DOUBT, "")
    options = [sign + _LOOKALIKES.get(sign, "") for sign in text]
    if len(text) <= _MAX_SYMBOL_CHARS and prod(map(len, options)) <= _MAX_SPELLINGS:
        spellings = map("".join, product(*options))
        yield from sorted(spellings, key=lambda spelling: sum(map(str.__ne__, spelling, text)))
