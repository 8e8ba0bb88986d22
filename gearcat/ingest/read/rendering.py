"""A page as a viewer shows it: turned, cropped, with its annotations and form fields. Boxes are measured on this."""

import io
import math
from contextlib import closing

import pypdfium2 as pdfium
from PIL import Image

from gearcat.ingest.limits import MAX_RENDER_MEGAPIXELS
from gearcat.workers.limits import PICTURE_MEMORY_MB, page_seconds
from gearcat.workers.pool import Task
from gearcat.workers.worker import Failure

Rendered = tuple[Image.Image, float]  # a grey page, and the points that a pixel stands for


def rendered_within_limits(file: bytes, number: int, dpi: float) -> Rendered | Failure:
    """A page of a PDF or an image file, from a worker. An image keeps its own resolution."""
    if b"%PDF-" in file[:1024]:
        return Task(render_pdf_page, (file, number, dpi), page_seconds(), PICTURE_MEMORY_MB)()
    return Task(_image_page, (file, number), page_seconds(), PICTURE_MEMORY_MB)()


def render_pdf_page(file: bytes, number: int, dpi: float, without_text: bool = False) -> Rendered:
    """For a worker only: pdfium is not thread-safe, and knows no limits. `without_text` leaves out the text layer."""
    with closing(pdfium.PdfDocument(file)) as document:
        document.init_forms()  # a field without a stored appearance is drawn from its value
        with closing(document[number - 1]) as page:
            for text in page.get_objects([pdfium.raw.FPDF_PAGEOBJ_TEXT]) if without_text else ():
                pdfium.raw.FPDFTextObj_SetTextRenderMode(text, pdfium.raw.FPDF_TEXTRENDERMODE_INVISIBLE)
            px_per_pt = min(dpi / 72, math.sqrt(MAX_RENDER_MEGAPIXELS * 1e6 / max(math.prod(page.get_size()), 1)))
            if document.formenv:
                pdfium.raw.FPDF_RemoveFormFieldHighlight(document.formenv)  # the tint is not on the page
            with closing(page.render(scale=px_per_pt, grayscale=True)) as bitmap:
                return bitmap.to_pil().convert("L").copy(), 1 / px_per_pt


def _image_page(file: bytes, number: int) -> Rendered | Failure:
    from gearcat.ingest.read.image_cutting import cut_pages, unpacked

    (packed,) = cut_pages(io.BytesIO(file), "The source", [number])
    if isinstance(packed, Failure):
        return packed
    grey, pt_per_px = unpacked(packed)
    return Image.fromarray(grey), pt_per_px
