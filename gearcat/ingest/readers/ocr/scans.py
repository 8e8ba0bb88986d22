"""Decides which pages of a file go through OCR, and reads them."""

from collections.abc import Callable, Sequence

from gearcat.ingest.readers.ocr import engine
from gearcat.ingest.readers.ocr.page import ScannedPage, read_picture
from gearcat.ingest.readers.ocr.pictures import MAX_MEGAPIXELS, count_image_pages, image_page, pdf_page, too_large
from gearcat.ingest.readers.ocr.survey import may_hold_table
from gearcat.ingest.readers.pdf_pages import Layer, PdfPage
from gearcat.schemas.cells import Place
from gearcat.schemas.errors import BadInputError

Progress = Callable[[str], None]

_INSTALL = 'pip install ".[ocr]" in the gearcat checkout'
_SURVEY_DPI = 170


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
    is_scan = 2 * sum(page.layer is not Layer.SOUND and page.has_pictures for page in pages) > len(pages)
    scanned = {}
    for number, page in enumerate(pages, start=1):
        if page.largest_image_px > MAX_MEGAPIXELS * 1e6:
            if is_scan:
                raise too_large(name)
            scanned[number] = ScannedPage(
                complaint=f"an image above the limit of {MAX_MEGAPIXELS} megapixels is not read"
            )
    for number, page in enumerate(pages, start=1):
        if number in scanned or not page.has_pictures:
            continue
        without_text = page.layer is Layer.SOUND
        read_anyway = is_scan and not without_text
        if not read_anyway and not may_hold_table(pdf_page(data, number, without_text, _SURVEY_DPI)):
            continue
        if engine.is_installed():
            progress(f"OCR of {name}: page {number} of {len(pages)}")
            scanned[number] = read_picture(pdf_page(data, number, without_text), Place(source, page=number))
        elif is_scan:
            raise _needs_ocr(f"{name} has no text to rely on: it is a scan, is drawn as outlines or has broken fonts")
        else:
            scanned[number] = ScannedPage(
                complaint=f"a picture that may hold a table is not read: for OCR, run {_INSTALL}"
            )
    return scanned


def _needs_ocr(cause: str) -> BadInputError:
    return BadInputError(f"{cause}, and OCR is not installed", f"Run {_INSTALL}.")
