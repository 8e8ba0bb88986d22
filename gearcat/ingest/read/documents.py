"""Opens a catalog file and hands it to the reader for its kind."""

import hashlib
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from gearcat.ingest.limits import MAX_FILE_MB, MAX_TEXT_MB
from gearcat.ingest.profile import bundled_profiles
from gearcat.ingest.read import scans, tasks
from gearcat.ingest.read.leaves import Leaf, overlaid, placed, unreadable
from gearcat.ingest.read.page import Page
from gearcat.ingest.read.paging.files import Kind, PagedFile, state_of
from gearcat.ingest.read.paging.runner import PageRunner
from gearcat.ingest.read.pdf.survey import Layer, PdfPage, survey_page
from gearcat.ingest.read.text import read_text
from gearcat.schemas.catalog import Finding, Source
from gearcat.schemas.cells import Place
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.files import decode, read_bytes
from gearcat.workers.pool import start_workers

_IMAGE = re.compile(rb"\x89PNG\r\n|\xff\xd8\xff|II[*+]\0|MM\0[*+]|RIFF....WEBP", re.DOTALL)
_IMAGE_SUFFIXES = {".png", ".jpg", ".jpeg", ".tif", ".tiff", ".webp"}
_HEAD_BYTES = 1024


@dataclass(frozen=True)
class _TextLayer:
    file: PagedFile
    runner: PageRunner
    surveyed: Sequence[PdfPage]
    _read: dict[int, Leaf] = field(default_factory=dict)  # another profile may ask for them again

    def read(self, wanted: Sequence[int], sha256: str) -> dict[int, Leaf]:
        numbers = [number for number in wanted if self.surveyed[number - 1].text]
        new = {number: () for number in numbers if number not in self._read}
        with_pictures = {number for number in new if self.surveyed[number - 1].has_pictures}
        results = self.runner.run(tasks.read_text_layer, self.file, new, "reading", with_pictures)
        for number in new:
            self._read[number] = placed(results.pop(number), sha256, number)
        return {number: self._read[number] for number in numbers}


@dataclass(frozen=True)
class Document:
    source: Source
    texts: list[str]  # of each page, to recognise the catalog and pick pages by; a text file is one page
    layer: _TextLayer | None = None
    scanned: dict[int, Leaf] = field(default_factory=dict)

    @property
    def is_text(self) -> bool:
        return self.layer is None and not self.scanned

    @property
    def findings(self) -> list[Finding]:
        """What is known to be wrong with pages, before their text layer is read."""
        return self._findings(self.scanned)

    def read(self, numbers: Sequence[int]) -> tuple[list[Page], list[Finding]]:
        """These pages of the text layer, and all that went through OCR."""
        if self.is_text:
            return [read_text(self.texts[0], self.source.sha256)], []
        typeset = self.layer.read(numbers, self.source.sha256) if self.layer else {}
        leaves = {
            number: overlaid(typeset.get(number, Leaf()), self.scanned.get(number, Leaf()))
            for number in sorted(typeset.keys() | self.scanned.keys())
        }
        return [page for leaf in leaves.values() for page in leaf.pages], self._findings(leaves)

    def _findings(self, leaves: dict[int, Leaf]) -> list[Finding]:
        surveyed = enumerate(self.layer.surveyed if self.layer else (), start=1)
        complaints: dict[int, tuple[str, ...]] = {
            number: (page.complaint,) for number, page in surveyed if page.complaint
        }
        complaints |= {number: leaf.complaints for number, leaf in leaves.items() if leaf.complaints}
        return [
            Finding("", complaint, Place(self.source.sha256, page=number))
            for number in sorted(complaints)
            for complaint in complaints[number]
        ]


def prepare_for(paths: Sequence[Path]) -> bool:
    """Starts the first workers, if one of the files has pages."""
    for path in paths:
        with suppress(OSError):  # opening it says why that fails
            if path.is_file() and path.stat().st_size <= MAX_FILE_MB * 2**20:
                with path.open("rb") as file:
                    kind = _kind(file.read(_HEAD_BYTES))
                if kind:
                    start_workers(2, tasks.MODULES[kind])
                    return True
    return False


def open_document(path: Path, runner: PageRunner | None = None) -> Document:
    """Pages that need OCR get it here, because the catalog is recognised by their text."""
    state = state_of(path)
    data = read_bytes(path, MAX_FILE_MB)
    kind = _kind(data[:_HEAD_BYTES])
    file = PagedFile(path, kind, data, state) if kind else None
    source = Source(hashlib.sha256(data).hexdigest(), path.name.encode(errors="replace").decode(), len(data), data=data)
    if file:
        return _with_text((_open_pdf if kind == "PDF" else _open_image)(file, source, runner or PageRunner()), path)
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


def _kind(head: bytes) -> Kind | None:
    if _IMAGE.match(head):
        return "image"
    return "PDF" if b"%PDF-" in head else None


def _open_image(file: PagedFile, source: Source, runner: PageRunner) -> Document:
    scanned = {number: placed(page, source.sha256, number) for number, page in scans.scan_image(file, runner).items()}
    return Document(source, [page.text for page in scanned.values()], scanned=scanned)


def _open_pdf(file: PagedFile, source: Source, runner: PageRunner) -> Document:
    pages: Sequence[PdfPage] = [
        page if isinstance(page, PdfPage) else PdfPage("", Layer.NONE, False, 0, unreadable(page))
        for page in runner.survey(survey_page, file)
    ]
    text = " ".join(" ".join(page.text.split()) for page in pages if page.text)
    if text and not scans.reads_as_words(text) and not _is_recognised(text):
        pages = scans.without_false_text(file, pages, runner)
    scanned = {n: placed(page, source.sha256, n) for n, page in scans.scan_pdf(file, pages, runner).items()}
    texts = [f"{page.text}\n{scanned[n].text}" if n in scanned else page.text for n, page in enumerate(pages, start=1)]
    return Document(source, texts, _TextLayer(file, runner, pages), scanned)


def _is_recognised(text: str) -> bool:
    return any(mark.search(text) for profile in bundled_profiles().values() for mark in profile.recognise)


def _with_text(document: Document, path: Path) -> Document:
    if not any(text.strip() for text in document.texts):
        complaint = next(
            (finding.message for finding in document.findings), "its pages are blank or show no legible print"
        )
        raise BadInputError(f"{path} has no text: {complaint}", "Use the vendor's original PDF, or scan it at 300 dpi.")
    return document
