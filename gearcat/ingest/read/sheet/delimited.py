"""CSV, with whichever delimiter an office's spreadsheet chose."""

import csv
import io
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import islice

from gearcat.ingest.read.page import Layout, Line, Origin, Page, Word
from gearcat.ingest.read.sheet.cells import HEADER_REACH, MAX_COLUMNS, MAX_ROWS, parts_of, too_many_rows
from gearcat.schemas.cells import Place
from gearcat.schemas.errors import BadInputError

_DELIMITERS = ",;\t|"
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)
_HEAD_CHARS = 2**17
KnownNames = Callable[[Sequence[str]], int]  # how many of a row's cells are titles that the reader looks for


def read_delimited(text: str, name: str, source: str, known: KnownNames) -> Page:
    delimiter = _delimiter(text, known)
    rows = list(islice(_rows(text, delimiter, name, source), MAX_ROWS + HEADER_REACH + 1))
    if len(rows) > MAX_ROWS + HEADER_REACH:
        raise too_many_rows(name)
    if len(rows) > 1 and not text.endswith("\n") and rows[-1].width < min(row.width for row in rows[-3:-1]):
        rows[-1] = _broken_off(rows[-1])
    return Page(tuple(rows), Origin.TYPED, delimiter=delimiter)


def first_rows(text: str, known: KnownNames) -> list[list[str]]:
    """Enough to find a header in. The text may be no CSV at all, so each line stands by itself."""
    return _split(text, _delimiter(text, known))


def _split(text: str, delimiter: str) -> list[list[str]]:
    lines = (line for line in text[:_HEAD_CHARS].split("\n") if line.strip(f"{_DELIMITERS} "))
    return [line.replace('"', "").split(delimiter)[:MAX_COLUMNS] for line in islice(lines, HEADER_REACH)]


def _delimiter(text: str, known: KnownNames) -> str:
    """The one that is declared, or else the one that makes a header of some line."""
    if (declared := _DECLARED.match(text)) and declared[1] in _DELIMITERS:
        return declared[1]
    return max(_DELIMITERS, key=lambda mark: (max(map(known, _split(text, mark)), default=0), text.count(mark)))


def _broken_off(row: Line) -> Line:
    """The last cell of a short last row may have lost digits, or all of them."""
    whole = [word for word in row.words if word.right < row.width]
    last = row.words[-1] if len(whole) < len(row.words) else Word("", row.place, (row.width - 1, row.width))
    return replace(row, words=(*whole, replace(last, doubt="the file breaks off in this row")))


def _rows(text: str, delimiter: str, name: str, source: str) -> Iterator[Line]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    line, width = 1, 0
    try:
        for number, fields in enumerate(reader, start=0 if _DECLARED.match(text) else 1):
            # An address may hold commas and line ends too, but leaves its row as wide as the one above.
            least = max(3, width - 1 if len(fields) == width else 0)
            if any(cell.count("\n") and cell.count(delimiter) >= max(least, cell.count("\n")) for cell in fields):
                raise csv.Error  # a quotation mark has swallowed the rows below it
            place, raws = Place(source, line=line), [cell.strip() for cell in fields[:MAX_COLUMNS]]
            if words := [Word(raw, place, (at, at + 1), parts=parts_of(raw)) for at, raw in enumerate(raws) if raw]:
                yield Line(tuple(words), Layout.GRID, width=len(raws), number=number)
                width = len(fields)
            line = reader.line_num + 1
    except csv.Error:
        cause = f"{name}, line {line}, is not valid CSV: a quotation mark is not closed, or a cell is far too long"
        raise BadInputError(cause, "Correct it, or save the sheet again.") from None
