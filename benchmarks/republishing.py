"""Writes a PDF anew as a vendor might: with another program, some pages changed, or many times as long."""

import io
from collections.abc import Collection
from pathlib import Path

import pikepdf
import pypdf


def republished(source: Path, out: Path, changed: Collection[int]) -> Path:
    """pypdf numbers the objects afresh, and spells and packs each page's content in its own way."""
    with pikepdf.open(source) as pdf:
        for number in changed:
            _mark(pdf.pages[number - 1], 1)
        pdf.save(marked := io.BytesIO())
    writer = pypdf.PdfWriter()
    writer.append(marked)
    for page in writer.pages:
        if content := page.get_contents():
            content.operations = list(content.operations)
            page.replace_contents(content)
            page.compress_content_streams(level=3)
    writer.add_metadata({"/Title": "The next edition"})
    writer.write(out)
    return out


def multiplied(source: Path, out: Path, times: int) -> Path:
    """No two pages are alike, and the copies share no font or image."""
    with pikepdf.new() as whole:
        for copy in range(times):
            with pikepdf.open(source) as pdf:
                for page in pdf.pages:
                    _mark(page, copy + 1)
                pdf.save(marked := io.BytesIO())
            with pikepdf.open(marked) as pdf:
                whole.pages.extend(pdf.pages)
        whole.save(out)
    return out


def _mark(page: pikepdf.Page, width_pt: int) -> None:
    page.contents_add(b"q 0 0 %d 1 re f Q\n" % width_pt, prepend=True)
