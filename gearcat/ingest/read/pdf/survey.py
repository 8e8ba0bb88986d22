"""pypdfium2: a quick look at a page's text, and at whether it has pictures."""

import ctypes
import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import Any

import pypdfium2 as pdfium

_FIGURE = re.compile(r"(?<![\w.,])\d[\d.,]*(?!\w)")
_FIGURES_OF_A_TABLE = 12
_PICTURE_PX = 60_000  # fewer make a logo
_OUTLINE_SEGMENTS = 400  # some twenty letters
_LOGO_SEGMENTS = 800  # some forty
_ICON_PX = 200  # along its longer side: too few for a legible row
_BOX_SEGMENTS = 6  # rules and boxes have no more
_NO_PRINT = ("Cc", "Co", "Cn")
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
    objects: int = 0  # how many things it draws


def count_figures(text: str) -> int:
    return len(_FIGURE.findall(text))


def pages_worth_reading(texts: Sequence[str], landmarks: Sequence[re.Pattern[str]]) -> list[int]:
    """Pages with a landmark or many figures, and the next of each, where a table's last rows may stand."""
    pages: set[int] = set()
    for number, text in enumerate(texts, start=1):
        flat = " ".join(text.split())
        if count_figures(flat) >= _FIGURES_OF_A_TABLE or any(mark.search(flat) for mark in landmarks):
            pages |= {number, number + 1}
    return sorted(page for page in pages if page <= len(texts))


def survey_page(data: bytes) -> PdfPage:
    """Of a PDF of one page."""
    from gearcat.ingest.read.pdf.streams import inspect_page  # only workers need pikepdf

    has_flaws, may_have_images = inspect_page(data)
    complaint = "the page's content is partly damaged, so some of it may be missing" if has_flaws else ""
    with (
        closing(pdfium.PdfDocument(data)) as document,
        closing(document[0]) as page,
        closing(page.get_textpage()) as text_page,
    ):
        objects = pdfium.raw.FPDFPage_CountObjects(page)
        return replace(_surveyed(page, text_page, may_have_images), complaint=complaint, objects=objects)


def _surveyed(page: pdfium.PdfPage, text_page: pdfium.PdfTextPage, may_have_images: bool) -> PdfPage:
    text = str(text_page.get_text_range())
    is_garbled, has_table = _is_garbled(text, text_page), count_figures(text) >= _FIGURES_OF_A_TABLE
    if has_table and not is_garbled and not may_have_images:
        return PdfPage(text, Layer.SOUND, False, 0)
    objects = _objects_by_type(page.raw, pdfium.raw.FPDFPage_CountObjects, pdfium.raw.FPDFPage_GetObject)
    images = [_size_px(image) for image in objects[pdfium.raw.FPDF_PAGEOBJ_IMAGE]]
    images_px = [width * height for width, height in images]
    texts = objects[pdfium.raw.FPDF_PAGEOBJ_TEXT]
    has_image = sum(images_px) >= _PICTURE_PX
    if has_image and 2 * sum(map(_is_hidden, texts)) > len(texts):
        layer = Layer.HIDDEN
    elif is_garbled:
        layer = Layer.GARBLED
    else:
        layer = Layer.SOUND if text.strip() else Layer.NONE
    paths = [] if has_table else objects[pdfium.raw.FPDF_PAGEOBJ_PATH]  # beside a table, curves are its drawing
    curves = (path for path in paths if pdfium.raw.FPDFPath_CountSegments(path) > _BOX_SEGMENTS)
    least_segments = _OUTLINE_SEGMENTS
    if layer is Layer.SOUND:  # a typeset page, with its thumbnails, logos and line drawings
        has_image = sum(width * height for width, height in images if max(width, height) > _ICON_PX) >= _PICTURE_PX
        curves, least_segments = (path for path in curves if _is_filled(path)), _LOGO_SEGMENTS
    has_outlines = sum(map(pdfium.raw.FPDFPath_CountSegments, curves)) >= least_segments
    has_pictures = has_image or has_outlines or layer is Layer.GARBLED or (layer is Layer.NONE and bool(texts))
    return PdfPage(text if layer is Layer.SOUND else "", layer, has_pictures, max(images_px, default=0))


def _objects_by_type(parent: Any, count: Callable[..., int], get: Callable[..., Any]) -> dict[int, list[Any]]:
    """Bare handles: wrapping the thousands of paths of a drawing takes longer than parsing them."""
    objects: dict[int, list[Any]] = defaultdict(list)
    for index in range(count(parent)):
        item = get(parent, index)
        objects[pdfium.raw.FPDFPageObj_GetType(item)].append(item)
    for form in objects.pop(pdfium.raw.FPDF_PAGEOBJ_FORM, ()):
        inner = _objects_by_type(form, pdfium.raw.FPDFFormObj_CountObjects, pdfium.raw.FPDFFormObj_GetObject)
        for kind, handles in inner.items():
            objects[kind] += handles
    return objects


def _size_px(image: Any) -> tuple[int, int]:
    width_px, height_px = ctypes.c_uint(), ctypes.c_uint()
    if not pdfium.raw.FPDFImageObj_GetImagePixelSize(image, width_px, height_px):
        raise pdfium.PdfiumError("Failed to get image size.")
    return width_px.value, height_px.value


def _is_hidden(text: Any) -> bool:
    return bool(pdfium.raw.FPDFTextObj_GetTextRenderMode(text) == pdfium.raw.FPDF_TEXTRENDERMODE_INVISIBLE)


def _is_filled(path: Any) -> bool:
    fill, stroke = ctypes.c_int(), ctypes.c_int()
    return bool(pdfium.raw.FPDFPath_GetDrawMode(path, fill, stroke) and fill.value)


def _is_garbled(text: str, text_page: pdfium.PdfTextPage) -> bool:
    signs = "".join(text.split())
    sample = range(0, text_page.count_chars(), 7)
    unmapped = sum(pdfium.raw.FPDFText_HasUnicodeMapError(text_page, index) == 1 for index in sample)
    unprintable = sum(
        signs.count(sign) for sign in set(signs) if sign == "\ufffd" or unicodedata.category(sign) in _NO_PRINT
    )
    unprintable += sum(map(len, re.findall(r"\(cid:\d+\)", signs)))
    return unmapped > _GARBLED_SHARE * len(sample) or unprintable > _GARBLED_SHARE * len(signs)
