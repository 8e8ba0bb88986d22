"""A hash that is the same for two pages that show the same, however a program has written them down."""

import ctypes
import hashlib
import io
from contextlib import closing
from typing import Any

import pikepdf
import pypdfium2 as pdfium

from gearcat.ingest.read.pdf.streams import INLINE_IMAGE, contents_of, forms_and_images, unpack
from gearcat.workers.worker import PageError

_MAX_PIXELS = 2000  # along a side; on a smaller page a pixel is a point
_MAX_UNPACKED_BYTES = 32 * 2**20  # of an image; a larger one is known by its packed bytes


def fingerprint_of(data: bytes) -> str:
    """Of a PDF of one page: its text, where that stands, a rendering, and its images."""
    with (
        closing(pdfium.PdfDocument(data)) as document,
        closing(document[0]) as page,
        closing(page.get_textpage()) as text_page,
    ):
        fingerprint = hashlib.sha256(ascii((text_page.get_text_range(), page.get_size(), _unrendered(data))).encode())
        # Origins, because the box of a glyph in a substitute font depends on what pdfium has drawn before.
        x, y = ctypes.c_double(), ctypes.c_double()
        for index in range(text_page.count_chars()):
            pdfium.raw.FPDFText_GetCharOrigin(text_page.raw, index, x, y)
            fingerprint.update(b"%.1f %.1f;" % (x.value, y.value))
        with closing(page.render(min(1, _MAX_PIXELS / max(page.get_size())), may_draw_forms=False)) as bitmap:
            fingerprint.update(bitmap.buffer)
    return fingerprint.hexdigest()


def _unrendered(data: bytes) -> list[bytes]:
    """What a coarse rendering may not show: the detail of images, and the stand-ins of annotations."""
    with pikepdf.open(io.BytesIO(data)) as pdf:
        page, (forms, images) = pdf.pages[0].obj, forms_and_images(pdf)
        inline = filter(INLINE_IMAGE.search, (unpack(stream)[0] for stream in (*contents_of(page), *forms)))
        hashes = sorted(hashlib.sha256(part).digest() for parts in (map(_pixels, images), inline) for part in parts)
        return hashes + [annotation.unparse() for annotation in page.get("/Annots", pikepdf.Array())]


def _pixels(image: Any) -> bytes:
    try:
        return unpack(image, _MAX_UNPACKED_BYTES)[0]
    except PageError:  # it is damaged, very large or packed with loss
        return bytes(image.read_raw_bytes())
