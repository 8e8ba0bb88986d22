"""A page that was cut from an image file or a PDF, as grey pixels."""

import math
from contextlib import closing
from dataclasses import dataclass

import numpy as np
import pypdfium2 as pdfium

from gearcat.ingest.limits import MAX_RENDER_MEGAPIXELS
from gearcat.ingest.read.image_cutting import unpacked
from gearcat.ingest.read.ocr.masks import Pixels

_RENDER_DPI = 300


@dataclass(frozen=True)
class Picture:
    grey: Pixels
    pt_per_px: float


def image_page(data: bytes) -> Picture:
    return Picture(*unpacked(data))


def pdf_page(data: bytes, without_text: bool = False, dpi: float = _RENDER_DPI) -> Picture:
    """`without_text` leaves out what the text layer prints."""
    with closing(pdfium.PdfDocument(data)) as document, closing(document[0]) as page:
        if without_text:
            for text in page.get_objects([pdfium.raw.FPDF_PAGEOBJ_TEXT]):
                pdfium.raw.FPDFTextObj_SetTextRenderMode(text, pdfium.raw.FPDF_TEXTRENDERMODE_INVISIBLE)
        width_pt, height_pt = page.get_size()
        px_per_pt = min(dpi / 72, math.sqrt(MAX_RENDER_MEGAPIXELS * 1e6 / max(width_pt * height_pt, 1)))
        with closing(page.render(scale=px_per_pt, grayscale=True)) as bitmap:
            return Picture(np.array(bitmap.to_pil().convert("L")), 1 / px_per_pt)
