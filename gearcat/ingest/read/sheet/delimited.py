"""CSV, with whichever delimiter an office's spreadsheet chose."""

import csv
import io
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import islice

from gearcat.ingest.meaning.sheet.headers import HEADER_REACH, known_names
from gearcat.ingest.read.sheet.pages import MAX_COLUMNS, MAX_ROWS, Entry, Page, PageRow, too_many_rows
from gearcat.schemas.cells import Place
from gearcat.schemas.errors import BadInputError

_DELIMITERS = ",;\t|"
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)
_HEAD_CHARS = 2**17
KnownNames = Callable[[Sequence[str]], int]  # how many of a row's cells are titles that the reader looks for


def read_delimited(text: str, name: str, source: str, known: KnownNames = known_names) -> Page:
    delimiter = _delimiter(text, known)
    rows = list(islice(_rows(text, delimiter, name, source), MAX_ROWS + HEADER_REACH + 1))
    if len(rows) > MAX_ROWS + HEADER_REACH:
        raise too_many_rows(name)
    if len(rows) > 1 and not text.endswith("\n") and len(rows[-1].entries) < min(len(r.entries) for r in rows[-3:-1]):
        rows[-1].entries[-1] = replace(rows[-1].entries[-1], doubt="the file breaks off in this row")
    return Page(rows, delimiter=delimiter)


def first_rows(text: str, delimiter: str = "", known: KnownNames = known_names) -> list[list[str]]:
    """Enough to find a header in. The text may be no CSV at all, so each line stands by itself."""
    delimiter = delimiter or _delimiter(text, known)
    lines = (line for line in text[:_HEAD_CHARS].split("\n") if line.strip(f"{_DELIMITERS} "))
    return [line.replace('"', "").split(delimiter)[:MAX_COLUMNS] for line in islice(lines, HEADER_REACH)]


def _delimiter(text: str, known: KnownNames) -> str:
    """The one that is declared, or else the one that makes a header of some line."""
    if (declared := _DECLARED.match(text)) and declared[1] in _DELIMITERS:
        return declared[1]
    return max(_DELIMITERS, key=lambda own: (max(map(known, first_rows(text, own)), default=0), text.count(own)))


def _rows(text: str, delimiter: str, name: str, source: str) -> Iterator[PageRow]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    line, width = 1, 0
    try:
        for number, fields in enumerate(reader, start=0 if _DECLARED.match(text) else 1):
            # An address may hold commas and line ends too, but leaves its row as wide as the one above.
            least = max(3, width - 1 if len(fields) == width else 0)
            if any(own.count("\n") and own.count(delimiter) >= max(least, own.count("\n")) for own in fields):
                raise csv.Error  # a quotation mark has swallowed the rows below it
            if any(map(str.strip, fields)):
                yield PageRow(Place(source, line=line), [Entry(own.strip()) for own in fields[:MAX_COLUMNS]], number)
                width = len(fields)
            line = reader.line_num + 1
    except csv.Error:
        cause = f"{name}, line {line}, is not valid CSV: a quotation mark is not closed, or a cell is far too long"
        raise BadInputError(cause, "Correct it, or save the sheet again.") from None
