"""Tells a sheet from a catalog document, and opens it."""

import hashlib
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from gearcat.ingest.read.page import Page
from gearcat.ingest.read.sheet.cells import MAX_FILE_MB
from gearcat.ingest.read.sheet.delimited import KnownNames, first_rows, read_delimited
from gearcat.schemas.catalog import Source
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.files import decode, read_bytes

_WORKBOOKS = {".xlsx", ".xlsm", ".xltx"}
_OTHER_FORMATS = {".xls", ".xlsb", ".ods", ".numbers"}
_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"  # holds an .xls, or an encrypted .xlsx
_HEAD_BYTES = 2**16
_SAVE_AGAIN = "Save it as .xlsx or CSV."


class SheetFile(NamedTuple):
    source: Source
    pages: Sequence[Page]


def is_sheet(path: Path, has_header: Callable[[str], bool]) -> bool:
    """By its name or its first bytes; a text file of another name only if its beginning has a sheet's header."""
    try:
        head = b""
        if path.is_file():  # a pipe can be read only once
            with path.open("rb") as file:
                head = file.read(_HEAD_BYTES)
    except OSError:
        return False  # whoever opens it says why that fails
    if b"%PDF-" in head[:1024]:
        return False
    if path.suffix.lower() in {".csv", *_WORKBOOKS, *_OTHER_FORMATS}:
        return True
    return _is_workbook(head) or has_header(decode(head) or "")


def open_sheet(
    path: Path, known: KnownNames, unhide: bool = False, recode: Callable[[bytes], bytes] | None = None
) -> SheetFile:
    """`unhide` is for the user's own lists, whose rows count also where a filter hides them. `recode` gives UTF-8."""
    data = read_bytes(path, MAX_FILE_MB)
    source = Source(hashlib.sha256(data).hexdigest(), path.name.encode(errors="replace").decode(), len(data), data=data)
    suffix = path.suffix.lower()
    if data.startswith(_COMPOUND_FILE):
        if "EncryptedPackage".encode("utf-16-le") in data or (suffix in _WORKBOOKS and not _has_old_workbook(data)):
            raise BadInputError(f"{path} is password-protected", "Open it and save a copy without a password.")
        raise BadInputError(f"{path} is in Excel's old .xls format, which gearcat does not read", _SAVE_AGAIN)
    if suffix in _OTHER_FORMATS and not (suffix == ".xls" and data.startswith(_ZIP)):
        raise BadInputError(f"{path} is in the {suffix} format, which gearcat does not read", _SAVE_AGAIN)
    if data.startswith(_ZIP):
        from gearcat.ingest.read.sheet.xlsx import read_xlsx  # openpyxl is slow to import

        return SheetFile(source, read_xlsx(data, str(path), source.sha256, unhide))
    text = decode(recode(data) if recode and suffix not in _WORKBOOKS else data)
    if suffix in _WORKBOOKS and not (text and has_titles(text, known)):
        raise BadInputError(f"{path} is damaged, or is no XLSX workbook in spite of its name", _SAVE_AGAIN)
    if text is None:
        raise BadInputError(f"{path} is not text in UTF-8, UTF-16 or Windows-1252", 'Save it as "CSV UTF-8" or .xlsx.')
    return SheetFile(source, [read_delimited(text, str(path), source.sha256, known)])


def has_titles(text: str, known: KnownNames) -> bool:
    return any(known(titles) >= 2 for titles in first_rows(text, known))


def _is_workbook(head: bytes) -> bool:
    return head.startswith(_ZIP) and (b"xl/workbook.xml" in head or b"xl/worksheets/" in head)


def _has_old_workbook(data: bytes) -> bool:
    return "Workbook".encode("utf-16-le") in data
