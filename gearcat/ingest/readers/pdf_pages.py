"""pypdfium2: a quick look at a page's text, and at whether it has pictures."""

import re
import unicodedata
from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass
from enum import Enum, auto

import pypdfium2 as pdfium

_FIGURE = re.compile(r"(?<![\w.,])\d[\d.,]*(?!\w)")
_FIGURES_OF_A_TABLE = 12
_PICTURE_PX = 60_000  # fewer make a logo
_OUTLINE_SEGMENTS = 400  # some twenty letters
_GARBLED_SHARE = 0.2


class Layer(Enum):
    """What a page's text layer is worth."""

    SOUND = auto()
    NONE = auto()
    GARBLED = auto()  # its fonts do not say which letter a glyph is
    HIDDEN = auto()  # another program's OCR, which does not say where it was unsure


@dataclass(frozen=True)
class PdfPage:
    text: str
    layer: Layer
    has_pictures: bool  # it may show print that a sound text layer does not have
    largest_image_px: int
    complaint: str = ""


def pages_worth_reading(texts: Sequence[str], landmarks: Sequence[re.Pattern[str]]) -> list[int]:
    """Pages with a landmark or many figures, and the next of each, where a table's last rows may stand."""
    pages: set[int] = set()
    for number, text in enumerate(texts, start=1):
        flat = " ".join(text.split())
        if len(_FIGURE.findall(flat)) >= _FIGURES_OF_A_TABLE or any(mark.search(flat) for mark in landmarks):
            pages |= {number, number + 1}
    return sorted(page for page in pages if page <= len(texts))


def survey_page(data: bytes) -> PdfPage:
    """Of a PDF of one page."""
    from gearcat.ingest.readers.pdf_cutting import has_flaws  # only workers need pikepdf

    complaint = "the page's content is partly damaged, so some of it may be missing" if has_flaws(data) else ""
    with (
        closing(pdfium.PdfDocument(data)) as document,
        closing(document[0]) as page,
        closing(page.get_textpage()) as text_page,
    ):
        text = str(text_page.get_text_range())
        images_px, segments, texts, hidden = [], 0, 0, 0
        for own in page.get_objects():
            if own.type == pdfium.raw.FPDF_PAGEOBJ_IMAGE:
                width_px, height_px = own.get_px_size()
                images_px.append(width_px * height_px)
            elif own.type == pdfium.raw.FPDF_PAGEOBJ_PATH:
                count = pdfium.raw.FPDFPath_CountSegments(own)
                segments += count if count > 6 else 0  # rules and boxes have fewer
            elif own.type == pdfium.raw.FPDF_PAGEOBJ_TEXT:
                texts += 1
                hidden += pdfium.raw.FPDFTextObj_GetTextRenderMode(own) == pdfium.raw.FPDF_TEXTRENDERMODE_INVISIBLE
        has_image = sum(images_px) >= _PICTURE_PX
        if has_image and 2 * hidden > texts:
            layer = Layer.HIDDEN
        elif _is_garbled(text, text_page):
            layer = Layer.GARBLED
        else:
            layer = Layer.SOUND if text.strip() else Layer.NONE
    # Beside a table in the text layer, curves are its drawing.
    has_outlines = segments >= _OUTLINE_SEGMENTS and len(_FIGURE.findall(text)) < _FIGURES_OF_A_TABLE
    has_pictures = has_image or has_outlines or layer is Layer.GARBLED or (layer is Layer.NONE and texts > 0)
    return PdfPage(text if layer is Layer.SOUND else "", layer, has_pictures, max(images_px, default=0), complaint)


def _is_garbled(text: str, text_page: pdfium.PdfTextPage) -> bool:
    signs = "".join(text.split())
    sample = range(0, text_page.count_chars(), 7)
    unmapped = sum(pdfium.raw.FPDFText_HasUnicodeMapError(text_page, index) == 1 for index in sample)
    unprintable = sum(sign == "\ufffd" or unicodedata.category(sign) in ("Cc", "Co", "Cn") for sign in signs)
    unprintable += sum(map(len, re.findall(r"\(cid:\d+\)", signs)))
    return unmapped > _GARBLED_SHARE * len(sample) or unprintable > _GARBLED_SHARE * len(signs)
