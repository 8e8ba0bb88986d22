"""Decides which pages of a file go through OCR, and has them read."""

import re
import threading
import uuid
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from gearcat.ingest.limits import MAX_MEGAPIXELS, too_many_pixels
from gearcat.ingest.read import tasks
from gearcat.ingest.read.leaves import Leaf
from gearcat.ingest.read.paging.files import PagedFile
from gearcat.ingest.read.paging.runner import PageRunner
from gearcat.ingest.read.paging.session import current_session
from gearcat.ingest.read.pdf.survey import Layer, PdfPage
from gearcat.schemas.errors import BadInputError
from gearcat.workers.limits import worker_count
from gearcat.workers.pool import cancel
from gearcat.workers.worker import Failure

_Scanned = dict[int, Leaf | Failure]
_Opened = TypeVar("_Opened")

_ONE_PAGE_SUFFIXES = {".png", ".jpg", ".jpeg", ".webp"}
_INSTALL = 'pip install ".[ocr]" in the gearcat checkout'
_STAMP_CHARS = 120  # a text layer this short is a running head, or a stamp on a scan
_WORD = re.compile(r"[A-Za-z0-9]{3,}")
_WORDS_TO_COMPARE = 15
_COMMON_WORD = re.compile(
    r"\b(?:with|from|motor[ei]?s?|type|size|ratio|torque|speed|power|output|input|weight|shaft|gear|rpm"
    r"|oder|nach|getriebe|drehzahl|drehmoment|leistung|pour|avec|couple|vitesse|puissance|moteur|rapport"
    r"|della|tipo|coppia|potenza|riduttor[ei]|rapporto|para|potencia|velocidad|reductor|için|devir|moment|tahvil)\b",
    re.IGNORECASE,
)
_COMMON_WORDS = 4


def side_by_side(
    open_file: Callable[[Path, PageRunner], _Opened], paths: Sequence[Path], runner: PageRunner
) -> list[_Opened]:
    """Opens the files, and of page images several at once: one after the other, they would keep a single core busy."""
    speaking = threading.Lock()

    def progress(message: str) -> None:
        with speaking:
            runner.progress(message)

    in_turn = replace(runner, progress=progress)
    groups = {path: uuid.uuid4().hex for path in paths if path.suffix.lower() in _ONE_PAGE_SUFFIXES}
    with ThreadPoolExecutor(runner.workers or current_session().workers or worker_count(), "gearcat-image") as threads:
        try:
            begun = {
                path: threads.submit(copy_context().run, open_file, path, replace(in_turn, group=group))
                for path, group in groups.items()
            }
            return [begun[path].result() if path in begun else open_file(path, in_turn) for path in paths]
        except BaseException:
            threads.shutdown(wait=False, cancel_futures=True)
            for group in groups.values():
                cancel(group)
            raise


def scan_image(file: PagedFile, runner: PageRunner) -> _Scanned:
    numbers = range(1, file.count + 1)
    if _has_ocr():
        return runner.run(tasks.ocr_of_image, file, dict.fromkeys(numbers, ()), "OCR of", numbers, quiet_seconds=0)
    damaged: _Scanned = {}
    for number, page in file.pages(numbers):
        if not isinstance(page, Failure):
            raise _needs_ocr(f"{file.name} is an image")
        damaged[number] = page
    return damaged


def scan_pdf(file: PagedFile, pages: Sequence[PdfPage], runner: PageRunner) -> _Scanned:
    """What OCR adds to the text layer. A page that needs OCR and cannot have it comes with a complaint."""
    with_text = sum(len(page.text) > _STAMP_CHARS for page in pages)
    oversized = [n for n, page in enumerate(pages, start=1) if page.largest_image_px > MAX_MEGAPIXELS * 1e6]
    if oversized and not with_text:
        raise too_many_pixels(file.name)
    too_large = Leaf(complaints=(f"an image above the limit of {MAX_MEGAPIXELS} megapixels is not read",))
    scanned: _Scanned = dict.fromkeys(oversized, too_large)
    pictured = {n: page.layer for n, page in enumerate(pages, start=1) if page.has_pictures and n not in scanned}
    options = {number: (layer is Layer.SOUND,) for number, layer in pictured.items()}
    in_doubt = {
        number: options[number]
        for number, layer in pictured.items()
        if layer is Layer.SOUND or (with_text and layer is not Layer.GARBLED)
    }
    looked_at = runner.run(tasks.shows_print, file, in_doubt, "looking at pictures in", options)
    for number, has_print in looked_at.items():
        if isinstance(has_print, Failure):
            scanned[number] = Leaf(complaints=(f"the page's pictures cannot be read: {has_print.cause}",))
        if has_print is not True:
            del options[number]
    if options and _has_ocr():
        scanned |= runner.run(tasks.ocr_of_pdf, file, options, "OCR of", options, quiet_seconds=0)
    elif len(options) > with_text:
        raise _needs_ocr(f"{file.name} has no text to rely on: it is a scan, is drawn as outlines or has bad fonts")
    else:
        left_out = Leaf(complaints=(f"a picture may hold a table; to read it, run {_INSTALL}",))
        scanned |= dict.fromkeys(options, left_out)
    return scanned


def reads_as_words(text: str) -> bool:
    """A false font map spells none of the words that catalogs have in common, so these spare the check by OCR."""
    seen = set()
    for match in _COMMON_WORD.finditer(text):
        seen.add(match[0].lower())
        if len(seen) >= _COMMON_WORDS:
            return True
    return False


def without_false_text(file: PagedFile, pages: Sequence[PdfPage], runner: PageRunner) -> Sequence[PdfPage]:
    """Drops the text layer if it is not what the pages show: a font map can be complete and still be wrong."""
    number, fullest = max(enumerate(pages, start=1), key=lambda pair: len(pair[1].text))
    is_latin = 2 * sum(sign.isalpha() and sign > "\u024f" for sign in fullest.text) < sum(
        map(str.isalpha, fullest.text)
    )
    if not is_latin or len(fullest.text) <= _STAMP_CHARS or fullest.has_pictures or not _has_ocr():
        return pages
    top = runner.run(tasks.ocr_of_top, file, {number: ()}, "checking the fonts of", [number])[number]
    seen = [] if isinstance(top, Failure) else _WORD.findall(top)
    if len(seen) < _WORDS_TO_COMPARE or 4 * sum(word in fullest.text for word in seen) > len(seen):
        return pages
    return [
        page if page.complaint and not page.text else replace(page, text="", layer=Layer.GARBLED, has_pictures=True)
        for page in pages
    ]


def _has_ocr() -> bool:
    from gearcat.ingest.read.ocr.engine import is_installed  # OpenCV is slow to import

    return is_installed()


def _needs_ocr(cause: str) -> BadInputError:
    return BadInputError(f"{cause}, and OCR is not installed", f"Run {_INSTALL}.")
