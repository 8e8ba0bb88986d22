"""The code page of a text that does not name one."""

import codecs
import re
from typing import NamedTuple

from gearcat.schemas.errors import BadInputError

_WESTERN = "cp1252"
_WESTERN_LETTERS = "àáâãäåæçèéêëìíîïñòóôõöøùúûüßœ"
_WORD_OF_BYTES = re.compile(rb"[^\r\n,;\t\"]*[\x80-\xff][^\r\n,;\t\"]*")
_SAMPLE_BYTES = 20_000
# What the detector may call a Windows code page, where the text has no character that tells the two apart.
_ON_WINDOWS = {"iso8859-1": _WESTERN, "iso8859-15": _WESTERN, "iso8859-9": "cp1254"}


class Guess(NamedTuple):
    encoding: str
    example: str  # a cell as it then reads


def guess_code_page(data: bytes) -> Guess | None:
    """None for Unicode, which is no guess. Only the cells beyond ASCII are asked, since a header is mostly English."""
    if 0 in data[:4096] or not _lacks_utf8(data):
        return None
    cells = list(dict.fromkeys(_WORD_OF_BYTES.findall(data[: 2**20]) or [data[-100:]]))
    sample = b"\n".join(cells)[:_SAMPLE_BYTES]
    encoding = _WESTERN
    if not _reads_as_western(sample.decode(_WESTERN, "replace")):
        import chardet

        detected = codecs.lookup(chardet.detect(sample)["encoding"] or _WESTERN).name
        encoding = _ON_WINDOWS.get(detected, detected)
    shown = next((cell for cell in cells if re.search(rb"[A-Za-z]{3}|[\x80-\xff]{3}", cell)), cells[0])
    return Guess(re.sub(r"^cp(125\d)$", r"windows-\1", encoding), shown.decode(encoding, "replace").strip()[:60])


def as_utf8(data: bytes, encoding: str, name: str) -> bytes:
    try:
        return data.decode(encoding).removeprefix("\ufeff").encode()
    except LookupError:
        raise BadInputError(f"There is no encoding '{encoding[:40]}'", "Name one such as windows-1254.") from None
    except UnicodeError:
        raise BadInputError(f"{name} is not in the encoding {encoding}", "Name another with --encoding.") from None


def _lacks_utf8(data: bytes) -> bool:
    """A file that is UTF-8 but for a line pasted into it is read as before: each stray byte as Windows-1252."""
    text = data.decode("utf-8", "replace")
    return 2 * text.count("\ufffd") > sum(not character.isascii() for character in text)


def _reads_as_western(text: str) -> bool:
    """Other alphabets come out as runs of accents, as rare letters, or as signs inside words."""
    rare = (it for it in re.findall(r"[^\W\d_\x00-\x7f]", text) if it.lower() not in _WESTERN_LETTERS + "µºª")
    in_word = re.search(r"[A-Za-z][£¥¹³¼½¾±¿¡¯\ufffd][A-Za-z]|[£¥¯](?=[^\W\d])|[^\x00-\x7f\xa0]{4}", text)
    return not any(rare) and not in_word
