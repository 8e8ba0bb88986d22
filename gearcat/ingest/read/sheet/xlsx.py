"""openpyxl: the worksheets of an XLSX file, with the stored results of its formulas."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from copy import copy
from datetime import date, time, timedelta
from itertools import islice, repeat
from typing import Any

from gearcat.ingest.limits import MAX_UNPACKED_MB
from gearcat.ingest.meaning.sheet.headers import HEADER_REACH
from gearcat.ingest.read.sheet.pages import MAX_COLUMNS, MAX_ROWS, Entry, Page, PageRow, too_many_rows
from gearcat.schemas.cells import Place, plain
from gearcat.schemas.errors import BadInputError

_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_VALUE_ROW = re.compile(rb"</(?:\w+:)?c></(?:\w+:)?row>")
_FORMAT_PART = re.compile(r'"([^"]*)"|\\(.)|\[[^]]*]|[_*].|[Ee][-+]0+|([0#?.,%°])')
_LAST_ROW = 2**20
_EMPTY = Entry()


def read_xlsx(data: bytes, name: str, source: str) -> list[Page]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which do not matter here
            return _pages(data, name, source, _has_formulas(data, name))
    except BadInputError:
        raise
    except Exception:  # zipfile, the XML parser and openpyxl each raise their own
        remedy = "Open it in a spreadsheet program and save it as .xlsx or CSV."
        raise BadInputError(f"{name} is damaged, or is no XLSX workbook", remedy) from None


def _has_formulas(data: bytes, name: str) -> bool:
    """Also refuses what is too large, before the slow parsing."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if _unpacks_to_more(archive, MAX_UNPACKED_MB * 2**20):
            cause = f"{name} unpacks to more than the limit of {MAX_UNPACKED_MB} MB"
            raise BadInputError(cause, "Copy the table into a new workbook, or save it as CSV.")
        parts = [archive.read(member) for member in archive.namelist() if "worksheets/" in member]
    if sum(len(_VALUE_ROW.findall(part)) for part in parts) > 2 * MAX_ROWS:
        raise too_many_rows(name)
    return any(map(_FORMULA.search, parts))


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


def _pages(data: bytes, name: str, source: str, has_formulas: bool) -> list[Page]:
    from openpyxl import load_workbook

    def workbook(data_only: bool) -> Any:
        return load_workbook(io.BytesIO(data), read_only=True, data_only=data_only, keep_links=False)

    pages: list[Page] = []
    room = MAX_ROWS + HEADER_REACH
    with closing(workbook(True)) as results, closing(workbook(False) if has_formulas else results) as formulas:
        for sheet, twin in zip(results.worksheets, formulas.worksheets, strict=True):
            title = sheet.title if len(results.worksheets) > 1 else None
            numbered = islice(_rows(sheet, twin if has_formulas else None), room + 1)
            rows = [PageRow(Place(source, line=line, sheet=title), entries, line) for line, entries in numbered]
            if (room := room - len(rows)) < 0:
                raise too_many_rows(name)
            pages.append(Page(rows, sheet.title, is_hidden=sheet.sheet_state != "visible"))
    return pages


def _rows(sheet: Any, formulas: Any) -> Iterator[tuple[int, list[Entry]]]:
    def cells(own: Any) -> Iterator[Any]:
        own.reset_dimensions()  # some writers state them wrongly
        return islice(own.iter_rows(max_col=MAX_COLUMNS), _LAST_ROW)

    absent = None
    twins = repeat(None) if formulas is None else cells(formulas)
    for line, (row, twin) in enumerate(zip(cells(sheet), twins, strict=False), start=1):
        if row is absent:  # openpyxl yields the same object for each row that the file skips
            continue
        entries = [_EMPTY if cell.value is None else _entry(cell) for cell in row]
        for index, cell in enumerate(twin or ()):
            if cell.data_type == "f" and row[index].value is None and row[index].data_type == "n":
                doubt = "it is a formula without a stored result: open the workbook and save it again"
                entries[index] = Entry(cell.value if isinstance(cell.value, str) else "=", doubt=doubt)
        while entries and not entries[-1].raw:
            entries.pop()
        if entries:
            yield line, entries
        else:
            absent = row


def _entry(cell: Any) -> Entry:
    value = cell.value
    if isinstance(value, date | time | timedelta):
        return Entry(str(value).removesuffix(" 00:00:00"), doubt="the spreadsheet turned it into a date")
    if cell.data_type == "e":
        return Entry(str(value), doubt="it is a formula that failed")
    if isinstance(value, bool) or not isinstance(value, int | float):
        return Entry(str(value).strip())
    padding = len(cell.number_format) if re.fullmatch("0+", cell.number_format or "") else 0  # 9, shown as 09
    shown = _shown(float(value), cell.number_format or "")
    return Entry(plain(float(value)).zfill(padding), is_number=True, shown=shown)


def _shown(value: float, number_format: str) -> str:
    """
    >>> _shown(0.4, "0%"), _shown(40, '0"%"'), _shown(150, '#,##0.0 "hp"'), _shown(7, '"Q-"000'), _shown(7, "0.00")
    ('40%', '40%', '150hp', 'Q-007', '')
    """
    before, after, placeholders = "", "", ""
    for quoted, escaped, code in _FORMAT_PART.findall(number_format.split(";")[0].replace("General", "#")):
        value *= 100 if code == "%" else 1
        if code and code in "0#?.,":
            placeholders += code
        elif placeholders:
            after += quoted + escaped + code
        else:
            before += quoted + escaped + code
    digits = plain(value).zfill(len(placeholders) if set(placeholders) == {"0"} else 0)
    return f"{before}{digits}{after}".strip() if (before + after).strip() else ""
