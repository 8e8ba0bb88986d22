"""What CSV and XLSX share: the limits, a cell's text as a word, and a line's words by column."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from itertools import groupby

from gearcat.ingest.read.page import Line, Word
from gearcat.schemas.cells import ESCAPED_IN_CSV, Place
from gearcat.schemas.errors import BadInputError

MAX_FILE_MB = 20
MAX_ROWS = 20_000
MAX_COLUMNS = 200
HEADER_REACH = 50  # rows that are not empty, among which the header is looked for

Parts = tuple[str, str, str]  # as `Word.parts`
_NARROW = str.maketrans("０１２３４５６７８９．，－", "0123456789.,-", "\u200b\ufeff")
_RAISED = re.compile("([⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾⁻⁺ᵃᵇᶜᵈᵉᶠ]+)")
_UNIT_WITH_EXPONENT = re.compile(r"(?:min|\b[sh]) ?\|[-−–]1|(?:kg\W*c?m|lb\W*(?:ft|in))\|2", re.IGNORECASE)


@lru_cache(maxsize=2**16)
def tidy(raw: str) -> str:
    return " ".join(unicodedata.normalize("NFC", _unescaped(raw)).translate(_NARROW).split())


@lru_cache(maxsize=2**16)
def parts_of(text: str) -> Parts:
    """Of a cell without rich text.

    >>> parts_of("450¹⁾"), parts_of(" 1400  min⁻¹")[1]
    (('450¹⁾', '450', '1)'), '1400 min-1')
    """
    text = tidy(text)
    return (text, *parts_of_runs([(text, False)])[1:]) if _RAISED.search(text) else (text, text, "")


def parts_of_runs(runs: Iterable[tuple[str, bool]]) -> Parts:
    """Of texts that are each on the baseline or off it. The exponent of a unit is no mark."""
    pieces = [
        (piece, is_script or bool(_RAISED.match(piece))) for text, is_script in runs for piece in _RAISED.split(text)
    ]
    text, base, scripts = "", "", []
    for is_script, group in groupby((piece for piece in pieces if piece[0]), key=lambda piece: piece[1]):
        run = "".join(piece for piece, _ in group)
        run = unicodedata.normalize("NFKC", run).replace("−", "-") if is_script else run
        text += run
        if is_script and not _UNIT_WITH_EXPONENT.search(f"{base[-8:]}|{run}"):
            scripts.append(run)
        else:
            base += run
    return tidy(text), tidy(base), tidy(" ".join(scripts))


def cells_of(line: Line) -> dict[int, Word]:
    """By column, from 0. A merged cell stands in each of its columns."""
    return {column: word for word in line.words for column in range(int(word.left), int(word.right))}


def place_of(row: Iterable[Word]) -> Place:
    """The row's, and not that of a merged cell which reaches down into it."""
    return max((word.place for word in row), key=lambda place: place.line or 0)


def is_stored_number(word: Word) -> bool:
    """Then `raw` is that number, and `text` has what its format adds: a percent sign, a unit, a prefix."""
    return bool(word.notation.decimal)


def too_many_rows(name: str) -> BadInputError:
    return BadInputError(f"{name} has more than the limit of {MAX_ROWS} rows", "Delete the rows that you do not need.")


def _unescaped(raw: str) -> str:
    """Without what keeps a spreadsheet from running or converting a text.

    >>> _unescaped("'=A1"), _unescaped('="09"'), _unescaped("'09"), _unescaped("'tis")
    ('=A1', '09', '09', "'tis")
    """
    if quoted := re.fullmatch(r'="([^"]*)"', raw):
        return quoted[1]
    return raw[1:] if raw[:1] == "'" and (ESCAPED_IN_CSV.match(raw, 1) or re.fullmatch(r"'[-+]?[\d.,]+", raw)) else raw
