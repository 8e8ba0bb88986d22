"""Extracted text: tab-separated rows, Markdown tables and raw OCR lines, in any mixture."""

import re

from gearcat.ingest.read.markup import split_scripts
from gearcat.ingest.read.page import Layout, Line, Origin, Page, Word
from gearcat.schemas.cells import Place

_RULE = re.compile(r"[|\s:+]*-{2,}[-|\s:+]*|\|(?:\s*:?-+:?\s*\|)+")
_WORD = re.compile(r"(?:\$[^$]*\$|\s*<su[bp]>.*?</su[bp]>|\S)+")
_MAX_LINE_CHARS = 5000  # no table row is longer; the rest of such a line is prose


def read_text(text: str, source: str) -> Page:
    lines: list[Line] = []
    block = 0
    for number, raw in enumerate(text.split("\n"), start=1):
        raw = raw[:_MAX_LINE_CHARS].replace("\f", "")
        if not raw.strip():
            block += 1
        elif not _RULE.fullmatch(raw.strip()) and (line := _line(raw, Place(source, line=number), block)).words:
            lines.append(line)
    return Page(tuple(lines), Origin.OCR)


def _line(raw: str, place: Place, block: int) -> Line:
    stripped = raw.strip()
    if "\t" in raw.rstrip() or (raw.endswith("\t") and len(raw.split()) == 1):
        cells = raw.split("\t")
    elif stripped.startswith("|") and stripped.endswith("|") and stripped.count("|") > 2:
        cells = re.split(r"(?<!\\)\|", stripped[1:-1])
    else:
        words = (Word(word.strip(), place, (index, index + 1)) for index, word in enumerate(_WORD.findall(stripped)))
        return Line(tuple(words), Layout.WORDS, block, text=split_scripts(stripped)[0], spaced=raw)
    words = (Word(_unquoted(cell.strip()), place, (index, index + 1)) for index, cell in enumerate(cells))
    return Line(tuple(word for word in words if word.text), Layout.GRID, block, width=len(cells))


def _unquoted(cell: str) -> str:
    """Spreadsheets put quotes round a cell with a comma when they save tab-separated text."""
    return cell[1:-1].replace('""', '"') if len(cell) > 1 and cell[0] == cell[-1] == '"' else cell
