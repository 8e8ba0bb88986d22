"""Spells the symbols in a table's header as the profile does, where OCR could not know: "0d1" for Ød1, "12" for l2."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from math import prod

from gearcat.ingest.profile import Profile
from gearcat.ingest.readers.ocr.engine import DOUBT
from gearcat.ingest.tokens import Line, Token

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
    respelled: dict[Token, Token] = {}
    for line in (line for line in lines if 2 * line.figures < len(line.tokens)):
        headers = max(tables, key=lambda headers: len(_known(line, headers)))
        respelled |= _respelled(line, headers)
    return [
        line
        if respelled.keys().isdisjoint(line.tokens)
        else replace(line, tokens=tuple(respelled.get(token, token) for token in line.tokens), text="")
        for line in lines
    ]


def _known(line: Line, headers: Headers) -> list[Token]:
    return [token for token in line.tokens if any(_fits(token.text, header) for header in headers)]


def _respelled(line: Line, headers: Headers) -> dict[Token, Token]:
    """Only in a line that is plainly this table's header, and only where a look-alike fits just one column."""
    known = _known(line, headers)
    if len(known) < _MIN_KNOWN:
        return {}
    vacant = [header for header in headers if not any(_fits(token.text, header) for token in known)]
    respelled = {}
    for token in (token for token in line.tokens if token not in known):
        for candidates in (vacant, headers):  # a column may repeat under each group
            spellings = list(_spellings(token.text))
            fits = {header: text for text in reversed(spellings) for header in candidates if _fits(text, header)}
            if len(fits) == 1:
                respelled[token] = token.part(*fits.values())
                break
    return respelled if 2 * (len(known) + len(respelled)) > len(line.tokens) else {}


def _fits(text: str, header: re.Pattern[str]) -> bool:
    return any(map(str.isalpha, text)) and header.fullmatch(text) is not None


def _spellings(text: str) -> Iterator[str]:
    """Those with the fewest changes first."""
    text = text.replace(DOUBT, "")
    options = [sign + _LOOKALIKES.get(sign, "") for sign in text]
    if len(text) <= _MAX_SYMBOL_CHARS and prod(map(len, options)) <= _MAX_SPELLINGS:
        spellings = map("".join, product(*options))
        yield from sorted(spellings, key=lambda own: sum(map(str.__ne__, own, text)))
