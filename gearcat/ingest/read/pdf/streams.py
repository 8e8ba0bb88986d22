"""pikepdf: unpacks the streams of a page, and notices the damage that the readers pass over."""

import hashlib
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
_INLINE_IMAGE = re.compile(rb"BI\s*/")
_MAX_UNPACKED_BYTES = 32 * 2**20  # of an image; a larger one is known by its packed bytes


class Inspection(NamedTuple):
    has_flaws: bool  # its content breaks the syntax, or has a wrong checksum
    may_have_images: bool
    unrendered: list[bytes]  # what a coarse rendering may not show: a hash of each image, and the stand-ins


def inspect_page(data: bytes, with_hashes: bool) -> Inspection:
    """Of a PDF of one page. An error if its content does not unpack."""
    with pikepdf.open(io.BytesIO(data)) as pdf:
        (page,) = pdf.pages
        streams: list[Any] = [item for item in pdf.objects if isinstance(item, Stream)]
        forms = [stream for stream in streams if stream.get("/Subtype") == Name.Form]
        images = [stream for stream in streams if "/Width" in stream]
        contents = [_unpack(stream) for stream in (*contents_of(page.obj), *forms)]
        inline = [content for content, _ in contents if _INLINE_IMAGE.search(content)]
        has_flaws = not all(checksum_holds for _, checksum_holds in contents)
        pdf.get_warnings()  # clears them
        try:
            for drawing in (page, *forms):
                pikepdf.parse_content_stream(drawing, "Do")
        except (pikepdf.PdfError, TypeError):
            has_flaws = True
        has_flaws = has_flaws or any(_NO_END not in str(warning) for warning in pdf.get_warnings())
        hashes = [*map(_image_hash, images), *inline] if with_hashes else []
        stand_ins = [annotation.unparse() for annotation in page.obj.get("/Annots", Array())]
        return Inspection(has_flaws, bool(images or inline), sorted(hashes) + stand_ins)


def contents_of(page: Any) -> list[Any]:
    if "/Contents" not in dict(page.items()):  # `in` does not see a reference to an object that is lost
        return []
    contents = page.get("/Contents")
    streams = list(contents) if isinstance(contents, Array) else [contents]
    if not all(isinstance(stream, Stream) for stream in streams):
        raise PageError("its content is missing")
    return streams


def _image_hash(image: Any) -> bytes:
    try:
        return hashlib.sha256(_unpack(image, _MAX_UNPACKED_BYTES)[0]).digest()
    except PageError:  # it is damaged, very large or packed with loss
        return hashlib.sha256(image.read_raw_bytes()).digest()


def _unpack(stream: Any, limit_bytes: int = 0) -> tuple[bytes, bool]:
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
