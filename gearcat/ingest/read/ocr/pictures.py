"""A page that was cut from an image file or a PDF, as grey pixels."""

from dataclasses import dataclass

import numpy as np

from gearcat.ingest.read.ocr.masks import Pixels
from gearcat.ingest.read.rendering import render_pdf_page

_RENDER_DPI = 300


@dataclass(frozen=True)
class Picture:
    grey: Pixels
    pt_per_px: float


def pdf_page(data: bytes, without_text: bool = False, dpi: float = _RENDER_DPI) -> Picture:
    """`without_text` leaves out what the text layer prints."""
    grey, pt_per_px = render_pdf_page(data, 1, dpi, without_text)
    return Picture(np.array(grey), pt_per_px)
