"""Opens a catalog file and hands it to the reader for its kind."""

import hashlib
from dataclasses import dataclass
from pathlib import Path

from gearcat.ingest.profile import Profile
from gearcat.ingest.readers.pdf_pages import page_texts, pages_worth_reading
from gearcat.ingest.readers.text import read_text
from gearcat.ingest.tokens import Line
from gearcat.schemas.catalog import Finding, Source
from gearcat.schemas.cells import Place
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.files import decode, read_bytes

MAX_FILE_MB = 1000
MAX_TEXT_MB = 20


@dataclass(frozen=True)
class Document:
    source: Source
    pages: list[str]  # the text, to recognise the catalog by; a text file is one page
    pdf: bytes | None = None

    def read(self, profile: Profile) -> tuple[list[list[Line]], list[Finding]]:
        """Every way of reading the document, the preferred one first."""
        sha256 = self.source.sha256
        if self.pdf is None:
            return [read_text(self.pages[0], sha256)], []
        from gearcat.ingest.readers.pdf import read_pdf  # camelot takes a second to import

        readings, unreadable = read_pdf(self.pdf, sha256, pages_worth_reading(self.pages, profile.landmarks()))
        return readings, [Finding("", "the page cannot be read", Place(sha256, page=page)) for page in unreadable]


def open_document(path: Path) -> Document:
    data = read_bytes(path, MAX_FILE_MB)
    source = Source(hashlib.sha256(data).hexdigest(), path.name.encode(errors="replace").decode(), len(data))
    if b"%PDF-" in data[:1024]:
        pages = page_texts(data, str(path))
        if not any(text.strip() for text in pages):
            remedy = "Use the vendor's original PDF, or text from an OCR program."
            raise BadInputError(f"{path} has no text: it is a scan or is drawn as outlines", remedy)
        return Document(source, pages, data)
    if path.suffix.lower() == ".pdf":
        raise BadInputError(f"{path} is not a PDF, in spite of its name", "Download it again.")
    if len(data) > MAX_TEXT_MB * 2**20:
        raise BadInputError(f"{path} is no PDF, and larger than the limit of {MAX_TEXT_MB} MB for text")
    if (text := decode(data)) is None:
        raise BadInputError(f"{path} is no catalog: it is neither a PDF nor text in UTF-8, UTF-16 or Windows-1252")
    return Document(source, [text])
