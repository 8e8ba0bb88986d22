"""Unpacks a stream of a PDF, and notices the damage that the libraries pass over."""

import zlib
from typing import Any

import pikepdf
from pikepdf import Array, Name

from gearcat.ingest.paging.worker import PageError

DAMAGED = "its content is damaged"
_FLUSHED = b"\0\0\xff\xff"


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
