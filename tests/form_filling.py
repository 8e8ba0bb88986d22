"""Fills forms as other programs do."""

import ctypes
import shutil
import subprocess

import pypdfium2 as pdfium
import pytest
from PIL import Image
from pypdf import PdfReader, PdfWriter
from pypdfium2 import raw


def widgets(document):
    """Each widget with its field's name and its page."""
    for number, page in enumerate(document.pages):
        for widget in (reference.get_object() for reference in page.get("/Annots", ())):
            if widget["/Subtype"] == "/Widget":
                yield (widget if "/T" in widget else widget["/Parent"])["/T"], number, widget


def widget_of(document, name, word=None):
    return next(
        (number, widget)
        for field_name, number, widget in widgets(document)
        if field_name == name and (word is None or f"/{word}" in widget["/AP"]["/N"])
    )


def stated_in(path):
    fields = PdfReader(path).get_fields()
    return {
        name: entry["/V"]
        for name, entry in fields.items()
        if entry["/V"] not in ("", "/Off") and name != "gearcat_form"
    }


def fill_with_pypdf(source, out, values, incremental=False):
    writer = PdfWriter(source, incremental=True) if incremental else PdfWriter(clone_from=source)
    writer.update_page_form_field_values(None, values)
    if not incremental:
        writer.metadata = None
    writer.write(out)
    return out


def fill_with_pdfium(source, out, values):
    """With the mouse and the keyboard. A value that starts with a slash is an option to click."""
    reader, document = PdfReader(source), pdfium.PdfDocument(source)
    document.init_forms()
    form, pages = document.formenv, list(document)
    for name, value in values.items():
        number, widget = widget_of(reader, name, value[1:] if value.startswith("/") else None)
        left, bottom, right, top = map(float, widget["/Rect"])
        for event in (raw.FORM_OnMouseMove, raw.FORM_OnLButtonDown, raw.FORM_OnLButtonUp):
            event(form, pages[number], 0, (left + right) / 2, (bottom + top) / 2)
        if not value.startswith("/"):
            raw.FORM_SelectAllText(form, pages[number])
            text = ctypes.create_string_buffer(f"{value}\0".encode("utf-16-le"))
            raw.FORM_ReplaceSelection(form, pages[number], ctypes.cast(text, raw.FPDF_WIDESTRING))
        raw.FORM_ForceToKillFocus(form)
    document.save(out)
    document.close()
    return out


def ink(path, viewer, name, word=None):
    """How many dark pixels the viewer draws inside a box, or inside an option's mark."""
    number, widget = widget_of(reader := PdfReader(path), name, word)
    if viewer == "pdfium":
        document = pdfium.PdfDocument(path)
        document.init_forms()
        picture = document[number].render(scale=2).to_pil().copy()
        document.close()
    else:
        if not shutil.which("pdftoppm"):
            pytest.skip("poppler's pdftoppm is not installed")
        page, stem = str(number + 1), path.with_suffix("")
        subprocess.run(["pdftoppm", "-r", "144", "-f", page, "-l", page, "-singlefile", path, stem], check=True)
        picture = Image.open(f"{stem}.ppm")
    left, bottom, right, top = (2 * float(edge) for edge in widget["/Rect"])
    height = 2 * float(reader.pages[number].mediabox.height)
    inside = picture.convert("L").crop((left + 5, height - top + 5, right - 5, height - bottom - 5))
    return sum(inside.histogram()[:128])
