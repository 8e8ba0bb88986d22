"""pikepdf: unpacks the streams of a page, and notices the damage that the readers pass over."""

import io
import re
import zlib
from typing import Any, NamedTuple

import pikepdf
from pikepdf import Array, Name, Stream

from gearcat.workers.worker import PageError

DAMAGED = "its content is damaged"
_FLUSHED = b"\0\0\xff\xff"
_NO_END = "output may still be valid"  # qpdf's warning of a stream without a checksum
# As drawing programs write a path: by itself, from its own origin. No coordinate has two digits before the point.
_SMALL_PATH = re.compile(rb"(?m)^q 1 0 0 1 [-\d. ]+cm\s+(?:(?:-?\d(?:\.\d+)? )+[mlc]\s+|h\s+)++(?:S|f\*?)\s+Q\s")
_PATHS_OF_A_DRAWING = 300
INLINE_IMAGE = re.compile(rb"BI\s*/")


class Inspection(NamedTuple):
    has_flaws: bool  # its content breaks the syntax, or has a wrong checksum
    may_have_images: bool


def inspect_page(data: bytes) -> Inspection:
    """Of a PDF of one page. An error if its content does not unpack."""
    with pikepdf.open(io.BytesIO(data)) as pdf:
        (page,) = pdf.pages
        forms, images = forms_and_images(pdf)
        contents = [unpack(stream) for stream in (*contents_of(page.obj), *forms)]
        has_flaws = not all(checksum_holds for _, checksum_holds in contents)
        pdf.get_warnings()  # clears them
        try:
            for drawing in (page, *forms):
                pikepdf.parse_content_stream(drawing, "Do")
        except (pikepdf.PdfError, TypeError):
            has_flaws = True
        has_flaws = has_flaws or any(_NO_END not in str(warning) for warning in pdf.get_warnings())
        return Inspection(has_flaws, bool(images) or any(INLINE_IMAGE.search(content) for content, _ in contents))


def without_fine_drawing(data: bytes) -> bytes:
    """A page of technical drawings without their small paths, which are no rules and take most of the parsing."""
    with pikepdf.open(io.BytesIO(data)) as pdf:
        is_thinned = False
        for stream in (*contents_of(pdf.pages[0].obj), *forms_and_images(pdf)[0]):
            thinned, count = _SMALL_PATH.subn(b"", unpack(stream)[0])
            if count >= _PATHS_OF_A_DRAWING:
                stream.write(thinned)
                is_thinned = True
        if is_thinned:
            pdf.save(out := io.BytesIO(), compress_streams=False, stream_decode_level=pikepdf.StreamDecodeLevel.none)
        return out.getvalue() if is_thinned else data


def forms_and_images(pdf: pikepdf.Pdf) -> tuple[list[Any], list[Any]]:
    streams = [item for item in pdf.objects if isinstance(item, Stream)]
    forms = [stream for stream in streams if stream.get("/Subtype") == Name.Form]
    return forms, [stream for stream in streams if "/Width" in stream]


def contents_of(page: Any) -> list[Any]:
    if "/Contents" not in dict(page.items()):  # `in` does not see a reference to an object that is lost
        return []
    contents = page.get("/Contents")
    streams = list(contents) if isinstance(contents, Array) else [contents]
    if not all(isinstance(stream, Stream) for stream in streams):
        raise PageError("its content is missing")
    return streams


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
