"""What is done to one page in a worker. Each result follows from the page's bytes and the options alone.

The libraries are imported inside, because the process that hands out the pages has no use for them.
"""

from dataclasses import replace

from gearcat.ingest.read.leaves import Leaf

# What a worker may load ahead of its first page.
MODULES = {
    "PDF": ("gearcat.ingest.read.pdf.cutting", "gearcat.ingest.read.pdf.page", "camelot"),
    "image": ("gearcat.ingest.read.ocr.page",),
}
_SURVEY_DPI = 150


def fingerprint(page: bytes) -> str:
    from gearcat.ingest.read.pdf.fingerprint import fingerprint_of

    return fingerprint_of(page)


def read_text_layer(page: bytes) -> Leaf:
    from gearcat.ingest.read.pdf.page import read_page

    return read_page(page)


def shows_print(page: bytes, without_text: bool) -> bool:
    from gearcat.ingest.read.ocr.pictures import pdf_page
    from gearcat.ingest.read.ocr.survey import may_hold_table

    return may_hold_table(pdf_page(page, without_text, _SURVEY_DPI))


def ocr_of_pdf(page: bytes, without_text: bool) -> Leaf:
    from gearcat.ingest.read.ocr.page import read_picture
    from gearcat.ingest.read.ocr.pictures import pdf_page

    return read_picture(pdf_page(page, without_text))


def ocr_of_top(page: bytes) -> str:
    from gearcat.ingest.read.ocr.page import read_picture
    from gearcat.ingest.read.ocr.pictures import pdf_page

    picture = pdf_page(page)
    return read_picture(replace(picture, grey=picture.grey[: len(picture.grey) // 3])).text


def ocr_of_image(page: bytes) -> Leaf:
    from gearcat.ingest.read.image_cutting import unpacked
    from gearcat.ingest.read.ocr.page import read_picture
    from gearcat.ingest.read.ocr.pictures import Picture

    return read_picture(Picture(*unpacked(page)))
