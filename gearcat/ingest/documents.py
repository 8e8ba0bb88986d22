"""Opens a catalog file and hands it to the reader for its kind."""

import hashlib
import heapq
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from gearcat.ingest.profile import Profile, bundled_profiles
from gearcat.ingest.readers.pdf_pages import PdfPage, pages_worth_reading, survey_pages
from gearcat.ingest.readers.text import read_text
from gearcat.ingest.tokens import Line
from gearcat.schemas.catalog import Finding, Source
from gearcat.schemas.cells import Place
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.files import decode, read_bytes

if TYPE_CHECKING:
    from gearcat.ingest.readers.ocr.page import ScannedPage

MAX_FILE_MB = 1000
MAX_TEXT_MB = 20

_IMAGE = re.compile(rb"\x89PNG\r\n|\xff\xd8\xff|II[*+]\0|MM\0[*+]|RIFF....WEBP", re.DOTALL)
_IMAGE_SUFFIXES = {".png", ".jpg", ".jpeg", ".tif", ".tiff", ".webp"}


@dataclass(frozen=True)
class Document:
    source: Source
    pages: list[str]  # the text, to recognise the catalog by; a text file is one page
    pdf: bytes | None = None
    layers: Sequence[str] = ()  # each page's text without what OCR added
    scanned: "dict[int, ScannedPage]" = field(default_factory=dict)

    def read(self, profile: Profile) -> tuple[list[list[Line]], list[Finding]]:
        """Every way of reading the document, the preferred one first."""
        sha256 = self.source.sha256
        if self.pdf is None and not self.scanned:
            return [read_text(self.pages[0], sha256)], []
        from gearcat.ingest.readers.ocr.headers import with_known_headers

        parts = [[with_known_headers(lines, profile) for lines in page.readings] for page in self.scanned.values()]
        complaints = {number: page.complaint for number, page in self.scanned.items() if page.complaint}
        numbers = [n for n in pages_worth_reading(self.pages, profile.landmarks()) if self.pdf and self.layers[n - 1]]
        if self.pdf and numbers:
            from gearcat.ingest.readers.pdf import read_pdf  # text needs none of the PDF libraries

            readings, unreadable = read_pdf(self.pdf, sha256, numbers)
            parts.append(readings)
            complaints |= dict.fromkeys(unreadable, "the page cannot be read")
        findings = [Finding("", complaints[number], Place(sha256, page=number)) for number in sorted(complaints)]
        return _in_page_order(parts), findings


def open_document(path: Path, progress: Callable[[str], None] = lambda _: None) -> Document:
    """Pages that need OCR get it here, because the catalog is recognised by their text."""
    data = read_bytes(path, MAX_FILE_MB)
    source = Source(hashlib.sha256(data).hexdigest(), path.name.encode(errors="replace").decode(), len(data), data=data)
    if _IMAGE.match(data):
        return _with_text(_open_image(data, source, path, progress), path)
    if b"%PDF-" in data[:1024]:
        return _with_text(_open_pdf(data, source, path, progress), path)
    if path.suffix.lower() == ".pdf":
        raise BadInputError(f"{path} is not a PDF, in spite of its name", "Download it again.")
    if path.suffix.lower() in _IMAGE_SUFFIXES:
        raise BadInputError(f"{path} is no PNG, JPEG, TIFF or WebP image, in spite of its name", "Save it again.")
    if len(data) > MAX_TEXT_MB * 2**20:
        raise BadInputError(f"{path} is no PDF, and larger than the limit of {MAX_TEXT_MB} MB for text")
    if (text := decode(data)) is None:
        kinds = "a PDF, nor a PNG, JPEG, TIFF or WebP image, nor text in UTF-8, UTF-16 or Windows-1252"
        raise BadInputError(f"{path} is no catalog: it is neither {kinds}")
    return Document(source, [text])


def _open_image(data: bytes, source: Source, path: Path, progress: Callable[[str], None]) -> Document:
    from gearcat.ingest.readers.ocr.scans import scan_image  # OpenCV is slow to import

    scanned = scan_image(data, str(path), source.sha256, progress)
    return Document(source, [page.text for page in scanned.values()], scanned=scanned)


def _open_pdf(data: bytes, source: Source, path: Path, progress: Callable[[str], None]) -> Document:
    from gearcat.ingest.readers.ocr.scans import scan_pdf, without_false_text

    pages: Sequence[PdfPage] = survey_pages(data, str(path))
    text = " ".join(word for page in pages for word in page.text.split())
    if text and not any(mark.search(text) for profile in bundled_profiles().values() for mark in profile.recognise):
        pages = without_false_text(data, pages)
    scanned = scan_pdf(data, pages, str(path), source.sha256, progress)
    layers = [page.text for page in pages]
    texts = [f"{text}\n{scanned[n].text}" if n in scanned else text for n, text in enumerate(layers, start=1)]
    return Document(source, texts, data, layers, scanned)


def _with_text(document: Document, path: Path) -> Document:
    if not any(text.strip() for text in document.pages):
        complaint = next((page.complaint for page in document.scanned.values() if page.complaint), "")
        cause = f"{path} has no text: {complaint or 'its pages are blank or show no legible print'}"
        raise BadInputError(cause, "Use the vendor's original PDF, or scan it at 300 dpi.")
    return document


def _in_page_order(parts: Sequence[Sequence[list[Line]]]) -> list[list[Line]]:
    """Each way of reading, through the text layer and the pictures. A part with fewer ways repeats its last."""
    return [
        list(
            heapq.merge(*(part[min(way, len(part) - 1)] for part in parts), key=lambda line: (line.place.page, line.y))
        )
        for way in range(max(map(len, parts), default=1))
    ]
