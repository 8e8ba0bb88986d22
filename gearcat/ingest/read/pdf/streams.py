"""Unpacks a stream of a PDF, and notices the damage that the libraries pass over."""

import re
import zlib
from typing import Any

import pikepdf
from pikepdf import Array, Name

from gearcat.workers.worker import PageError

DAMAGED = "its content is damaged"
_FLUSHED = b"\0\0\xff\xff"
STRING = rb"\((?:[^()\\]|\\.|\((?:[^()\\]|\\.)*+\))*+\)|<[0-9A-Fa-f\s]*+>"
_PLAIN = re.compile(
    rb"""(?:[-+./*'"\w\s]++|%b|\[(?:[-.\d\s]++|%b)*+\]|<<(?:\s*+/\w++\s*+(?:\d++|%b))*+\s*+>>)*+""" % ((STRING,) * 3),
    re.DOTALL,
)


def is_plain(content: bytes) -> bool:
    """Whether content is surely sound and has no inline image. Most is, and this is quicker than parsing it.

    >>> is_plain(b"BT [(a\\\\)) -2 <0a>] TJ ET"), is_plain(b"[(a) TJ"), is_plain(b"(a Tj"), is_plain(b"1 0 m 2")
    (True, False, False, False)
    """
    ends_in_operator = re.fullmatch(rb"|.*[\s)\]>][A-Za-z*]{1,3}|[A-Za-z]", content.rstrip()[-5:], re.DOTALL)
    return bool(ends_in_operator and b"BI" not in content and _PLAIN.fullmatch(content))


def unpack(stream: Any, limit_bytes: int = 0) -> tuple[bytes, bool]:
    """The content, and whether its checksum holds; sound files may lack one. An error if it is broken or cut off."""
    try:
        if stream.get("/Filter") not in (Name.FlateDecode, Array([Name.FlateDecode])):
            return stream.read_bytes(), True
        packed = stream.read_raw_bytes()
        inflater = zlib.decompressobj(-zlib.MAX_WBITS)
        content = inflater.decompress(packed[2:], limit_bytes)
        is_cut_off = not inflater.eof and packed.strip() and not packed.rstrip().endswith(_FLUSHED)
        if is_cut_off or 0 < limit_bytes <= len(content):
            raise PageError(DAMAGED)
        checksum = inflater.unused_data[:4]
        holds = len(checksum) < 4 or int.from_bytes(checksum) in (0, zlib.adler32(content))
        return stream.read_bytes() if "/DecodeParms" in stream else content, holds
    except (pikepdf.PdfError, zlib.error):
        raise PageError(DAMAGED) from None
