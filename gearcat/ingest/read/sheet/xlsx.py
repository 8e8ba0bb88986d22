"""openpyxl: the worksheets of an XLSX file as pages, with the stored results of its formulas."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from copy import copy
from dataclasses import replace
from typing import Any

from openpyxl.reader.excel import ExcelReader

from gearcat.ingest.limits import MAX_UNPACKED_MB
from gearcat.ingest.read.page import Layout, Line, Notation, Origin, Page, Position, Ruled, Word
from gearcat.ingest.read.sheet.cells import HEADER_REACH, MAX_ROWS, parts_of, too_many_rows
from gearcat.ingest.read.sheet.looks import Look, Style, look_of, style_of
from gearcat.ingest.read.sheet.outline import Outline, outline_of
from gearcat.schemas.cells import Place
from gearcat.schemas.errors import BadInputError

_STORED_NUMBER, _TEXT = Notation(decimal="."), Notation()
_UNSAVED = "it is a formula without a stored result: open the workbook and save it again"
_MAX_FILLED_ROWS = 2 * MAX_ROWS  # with those whose formulas give no text


def read_xlsx(data: bytes, name: str, source: str, unhide: bool = False) -> list[Page]:
    """A cell that is struck through, or that cannot be seen, is void. With `unhide`, only the first is."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about extensions, which do not matter here
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                if _unpacks_to_more(archive, MAX_UNPACKED_MB * 2**20):
                    cause = f"{name} unpacks to more than the limit of {MAX_UNPACKED_MB} MB"
                    raise BadInputError(cause, "Copy the table into a new workbook, or save it as CSV.")
            return _pages(data, name, source, unhide)
    except BadInputError:
        raise
    except Exception:  # zipfile, the XML parser and openpyxl each raise their own
        remedy = "Open it in a spreadsheet program and save it as .xlsx or CSV."
        raise BadInputError(f"{name} is damaged, or is no XLSX workbook", remedy) from None


def _unpacks_to_more(archive: zipfile.ZipFile, room_bytes: int) -> bool:
    """Counts the bytes as they come, since an archive may state any size."""
    for member in map(copy, archive.infolist()):
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise zipfile.BadZipFile  # no workbook has another method, and zipfile cannot unpack those bit by bit
        member.file_size = 2**62  # zipfile would stop at the stated one
        with archive.open(member) as part:
            while chunk := part.read(2**20):
                if (room_bytes := room_bytes - len(chunk)) < 0:
                    return True
    return False


def _pages(data: bytes, name: str, source: str, unhide: bool) -> list[Page]:
    reader = ExcelReader(io.BytesIO(data), read_only=True, data_only=True, keep_links=False, rich_text=True)
    with closing(reader.archive):
        reader.read()
        members = {sheet.name: relation.target for sheet, relation in reader.parser.find_sheets()}
        sheets, outlines, room = reader.wb.worksheets, [], _MAX_FILLED_ROWS
        for sheet in sheets:  # before the slow parsing
            with reader.archive.open(members[sheet.title]) as xml:
                outlines.append(outline_of(xml, room))
            if (room := room - len(outlines[-1].filled_rows)) < 0:
                raise too_many_rows(name)
        pages = []
        for sheet, outline in zip(sheets, outlines, strict=True):
            place = Place(source, sheet=sheet.title if len(sheets) > 1 else None)
            lines = tuple(_lines(sheet, outline, place, unhide))
            pages.append(Page(lines, Origin.TYPED, title=sheet.title, is_hidden=sheet.sheet_state != "visible"))
    if sum(len(page.lines) for page in pages) > MAX_ROWS + HEADER_REACH:
        raise too_many_rows(name)
    return pages


def _lines(sheet: Any, outline: Outline, place: Place, unhide: bool) -> Iterator[Line]:
    if not outline.filled_rows:
        return
    styles: dict[bytes, Style] = {}
    waiting = sorted(outline.merged, key=lambda merged: merged.rows.start, reverse=True)
    covering: dict[int, Ruled] = {}  # by column, the last merged cell that has begun there
    merged_words: dict[Ruled, Word] = {}
    rows = sheet.iter_rows(min_row=1, max_row=max(outline.filled_rows), min_col=1, max_col=outline.width)
    for row, cells in enumerate(rows, start=1):
        if row not in outline.filled_rows:
            continue
        while waiting and waiting[-1].rows.start <= row:
            covering |= dict.fromkeys(waiting[-1].columns, waiting.pop())
        words, here = [], replace(place, line=row)
        for column, cell in enumerate(cells):
            merged = covering[column] if column in covering and row in covering[column].rows else None
            if merged and (row, column) != (merged.rows.start, merged.columns.start):
                words += [merged_words[merged]] if column == merged.columns.start and merged in merged_words else []
            elif (look := _look(cell, (row, column), outline, styles)) and look.raw:
                columns = merged.columns if merged else range(column, column + 1)
                is_unseen = look.is_unseen or outline.hides(merged.rows if merged else range(row, row + 1), columns)
                words.append(_word(look, here, columns, merged, is_unseen and not unhide))
                merged_words |= {merged: words[-1]} if merged else {}
        if any(word.place is here for word in words):
            yield Line(tuple(words), Layout.GRID, width=int(words[-1].right), number=row)


def _look(cell: Any, position: Position, outline: Outline, styles: dict[bytes, Style]) -> Look | None:
    if cell.value is None:
        formula = outline.unsaved_formulas.get(position)
        return Look(formula, parts_of(formula), doubt=_UNSAVED) if formula else None
    if (key := cell.style_array.tobytes()) not in styles:
        styles[key] = style_of(cell)
    return look_of(outline.rich_texts.get(position, cell.value), styles[key], cell.data_type == "e")


def _word(look: Look, place: Place, columns: range, merged: Ruled | None, is_hidden: bool) -> Word:
    why_void = "it is struck through" if look.is_struck else "it is hidden" if is_hidden else ""
    return Word(
        look.raw,
        place,
        (columns.start, columns.stop),
        ruled=merged,
        doubt=why_void or look.doubt,
        is_void=bool(why_void),
        notation=_STORED_NUMBER if look.is_number else _TEXT,
        parts=look.parts,
    )
