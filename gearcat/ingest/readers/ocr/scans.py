"""Decides which pages of a file go through OCR, and reads them."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

import pypdfium2 as pdfium

from gearcat.ingest.readers.ocr import engine
from gearcat.ingest.readers.ocr.page import ScannedPage, read_picture
from gearcat.ingest.readers.ocr.pictures import MAX_MEGAPIXELS, count_image_pages, image_page, pdf_page, too_large
from gearcat.ingest.readers.ocr.survey import may_hold_table
from gearcat.ingest.readers.pdf_pages import Layer, PdfPage
from gearcat.schemas.cells import Place
from gearcat.schemas.errors import BadInputError

Progress = Callable[[str], None]

_INSTALL = 'pip install ".[ocr]" in the gearcat checkout'
_SURVEY_DPI = 150
_STAMP_CHARS = 120  # a text layer this short is a running head, or a stamp on a scan
_WORD = re.compile(r"[A-Za-z0-9]{3,}")
_WORDS_TO_COMPARE = 15


def scan_image(data: bytes, name: str, source: str, progress: Progress) -> dict[int, ScannedPage]:
    count = count_image_pages(data, name)
    pages = {}
    for number in range(1, count + 1):
        picture = image_page(data, name, number)
        if not engine.is_installed():
            raise _needs_ocr(f"{name} is an image")
        progress(f"OCR of {name}: page {number} of {count}")
        pages[number] = read_picture(picture, Place(source, page=number))
    return pages


def scan_pdf(
    data: bytes, pages: Sequence[PdfPage], name: str, source: str, progress: Progress
) -> dict[int, ScannedPage]:
    """What OCR adds to the text layer. A page that needs OCR and cannot have it comes with a complaint."""
    with_text = sum(len(page.text) > _STAMP_CHARS for page in pages)
    if not with_text and any(page.largest_image_px > MAX_MEGAPIXELS * 1e6 for page in pages):
        raise too_large(name)
    scanned = {}
    unread = 0
    for number, page in enumerate(pages, start=1):
        if page.largest_image_px > MAX_MEGAPIXELS * 1e6:
            scanned[number] = ScannedPage(complaint=f"an image of more than {MAX_MEGAPIXELS} megapixels is not read")
            continue
        try:
            if not _is_worth_ocr(data, number, page, is_scan=not with_text):
                continue
            if engine.is_installed():
                progress(f"OCR of {name}: page {number} of {len(pages)}")
                picture = pdf_page(data, number, without_text=page.layer is Layer.SOUND)
                scanned[number] = read_picture(picture, Place(source, page=number))
            elif (unread := unread + 1) > with_text:
                raise _needs_ocr(f"{name} has no text to rely on: it is a scan, is drawn as outlines or has bad fonts")
            else:
                scanned[number] = ScannedPage(complaint=f"a picture may hold a table; to read it, run {_INSTALL}")
        except pdfium.PdfiumError:
            scanned[number] = ScannedPage(complaint="the page cannot be read")
    return scanned


def without_false_text(data: bytes, pages: Sequence[PdfPage]) -> Sequence[PdfPage]:
    """Drops the text layer if it is not what the pages show: a font map can be complete and still be wrong."""
    number, fullest = max(enumerate(pages, start=1), key=lambda pair: len(pair[1].text))
    is_latin = 2 * sum(sign.isalpha() and sign > "\u024f" for sign in fullest.text) < sum(
        map(str.isalpha, fullest.text)
    )
    if not is_latin or len(fullest.text) <= _STAMP_CHARS or fullest.has_pictures or not engine.is_installed():
        return pages
    picture = pdf_page(data, number)
    top = replace(picture, grey=picture.grey[: len(picture.grey) // 3])
    seen = _WORD.findall(read_picture(top, Place("")).text)
    if len(seen) < _WORDS_TO_COMPARE or 4 * sum(word in fullest.text for word in seen) > len(seen):
        return pages
    return [replace(page, text="", layer=Layer.GARBLED, has_pictures=True) for page in pages]


def _is_worth_ocr(data: bytes, number: int, page: PdfPage, is_scan: bool) -> bool:
    if not page.has_pictures:
        return False
    if page.layer is Layer.GARBLED or (is_scan and page.layer is not Layer.SOUND):
        return True
    return may_hold_table(pdf_page(data, number, page.layer is Layer.SOUND, _SURVEY_DPI))


def _needs_ocr(cause: str) -> BadInputError:
    return BadInputError(f"{cause}, and OCR is not installed", f"Run {_INSTALL}.")
