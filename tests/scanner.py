"""Turns a typeset PDF into what a scanner, or a careless PDF writer, would make of it."""

from dataclasses import dataclass

import numpy as np
import pypdfium2 as pdfium
from fontTools.pens.basePen import BasePen
from fontTools.pens.transformPen import TransformPen
from fontTools.ttLib import TTFont
from PIL import Image, ImageFilter
from pypdf import PdfWriter
from pypdf.generic import ContentStream

from tests.typeset import FONTS


@dataclass(frozen=True)
class Scanner:
    dpi: int = 250
    skew_deg: float = 0.8
    turn_deg: int = 0
    blur_px: float = 0.6
    noise: float = 6
    bilevel: bool = False
    dust: float = 0  # the share of pixels

    def pages(self, pdf):
        document = pdfium.PdfDocument(pdf)
        return [self._scanned(page.render(scale=self.dpi / 72, grayscale=True).to_pil()) for page in document]

    def to_pdf(self, pdf, path):
        first, *rest = self.pages(pdf)
        first.save(path, save_all=True, append_images=rest, resolution=self.dpi)
        return path

    def _scanned(self, page):
        random = np.random.default_rng(1)
        page = page.convert("L").rotate(self.skew_deg, Image.BICUBIC, fillcolor=255).rotate(self.turn_deg, expand=True)
        grey = np.asarray(page.filter(ImageFilter.GaussianBlur(self.blur_px))) * 0.88 + 18
        grey += random.normal(0, self.noise, grey.shape)
        grey[random.random(grey.shape) < self.dust] = 30
        return Image.fromarray(grey > 165 if self.bilevel else grey.clip(0, 255).astype(np.uint8))


def as_outlines(rows, path):
    """Rows of cells as filled curves, 40 points apart, with no font in the file."""
    font = TTFont(FONTS / "DejaVuSans.ttf")
    glyphs, names, scale = font.getGlyphSet(), font.getBestCmap(), 9 / font["head"].unitsPerEm
    pen = _PdfPen(glyphs)
    for row, cells in enumerate(rows):
        for column, text in enumerate(cells):
            x_pt = 30 + 40 * column
            for glyph in (glyphs[names[ord(sign)]] for sign in text):
                glyph.draw(TransformPen(pen, (scale, 0, 0, scale, x_pt, 160 - 15 * row)))
                x_pt += glyph.width * scale
    writer = PdfWriter()
    content = ContentStream(None, writer)
    content.set_data(" ".join([*pen.operations, "f"]).encode())
    writer.add_blank_page(320, 200).replace_contents(content)
    writer.write(path)
    return path


def with_hidden_text(scan, text_pdf, path):
    """A searchable scan: the text of another PDF lies on it, invisible."""
    hidden = PdfWriter(clone_from=text_pdf).pages[0]
    content = hidden.get_contents()
    content.set_data(content.get_data().replace(b"BT", b"BT 3 Tr"))
    hidden.replace_contents(content)
    writer = PdfWriter(clone_from=scan)
    writer.pages[0].merge_page(hidden, over=False)
    writer.write(path)
    return path


class _PdfPen(BasePen):
    def __init__(self, glyphs):
        super().__init__(glyphs)
        self.operations = []

    def _add(self, operator, *points):
        self.operations += [*(f"{x:.2f} {y:.2f}" for x, y in points), operator]

    def _moveTo(self, point):
        self._add("m", point)

    def _lineTo(self, point):
        self._add("l", point)

    def _curveToOne(self, *points):
        self._add("c", *points)
