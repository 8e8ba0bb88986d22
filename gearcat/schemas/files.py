"""Reading users' files: one place for "cannot be opened" and for encodings."""

import codecs
import io
import re
from pathlib import Path

from gearcat.schemas.errors import BadInputError

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")


def read_bytes(path: Path, limit_mb: int) -> bytes:
    try:
        if path.is_dir():
            raise BadInputError(f"{path} is a folder", "Name a file in it.")
        data = _at_most(path, limit_mb * 2**20)
    except FileNotFoundError:
        raise BadInputError(f"{path} does not exist", "Check the path.") from None
    except OSError as error:
        raise BadInputError(f"{path} cannot be read: {error.strerror}") from None
    if data is None:
        raise BadInputError(f"{path} is larger than the limit of {limit_mb} MB", "Check that it is the right file.")
    if not data or data.isspace():
        raise BadInputError(f"{path} is empty", "Save or download it again.")
    return data


def _at_most(path: Path, limit_bytes: int) -> bytes | None:
    if path.is_file():
        return path.read_bytes() if path.stat().st_size <= limit_bytes else None
    with path.open("rb") as pipe, io.BytesIO() as received:  # it has no size, and may never end
        while chunk := pipe.read(2**20):
            received.write(chunk)
            if received.tell() > limit_bytes:
                return None
        return received.getvalue()


def decode(data: bytes) -> str | None:
    """Text in UTF-8, UTF-16, UTF-32 or Windows-1252, with line ends as "\\n"; None for anything else."""
    encoding = next((name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)), "utf-8-sig")
    if encoding == "utf-8-sig" and data.count(0) > len(data) / 4:  # Latin text in UTF-16 without a mark
        encoding = "utf-16-be" if data[0::2].count(0) > data[1::2].count(0) else "utf-16-le"
    try:
        text = data.decode(encoding, "surrogateescape")
    except UnicodeDecodeError:
        return None
    # Accents stand alone or in pairs; a run of bytes that are no UTF-8 is a script whose code page we cannot know.
    # Some of its byte pairs pass for UTF-8 by chance.
    runs = re.findall(r"[^\x00-\x7f\udca0]{4,}", text)
    if any(re.search(r"[\udc80-\udcff]", run) for run in runs) or len(_CONTROL.findall(text)) > max(1, len(text) / 100):
        return None
    text = re.sub(r"[\udc80-\udcff]", lambda byte: bytes([ord(byte[0]) & 0xFF]).decode("cp1252", "replace"), text)
    return _CONTROL.sub("\ufffd", re.sub(r"\r\n?", "\n", text).rstrip("\x1a\0"))
