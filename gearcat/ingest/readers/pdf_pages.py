"""pypdfium2: opens a PDF, says what is wrong with it, and gives each page's text quickly."""

import re
from collections.abc import Sequence
from contextlib import closing

import pypdfium2 as pdfium

from gearcat.schemas.errors import BadInputError

_FIGURE = re.compile(r"(?<![\w.,])\d[\d.,]*(?!\w)")
_FIGURES_OF_A_TABLE = 12


def page_texts(data: bytes, name: str) -> list[str]:
    # pdfium rebuilds what it can of a cut-off file, which would pass for a catalog that lost tables.
    end = data.rfind(b"%%EOF")
    if end < 0 or re.search(rb"\d+ \d+ obj", data[end:]):
        raise BadInputError(f"{name} is truncated: the end of the PDF is missing", "Download it again.")
    try:
        with closing(pdfium.PdfDocument(data)) as document:
            return [_text(document, index) for index in range(len(document))]
    except pdfium.PdfiumError as error:
        if error.err_code == pdfium.raw.FPDF_ERR_PASSWORD:
            remedy = "Open it with its password and save a copy without one."
            raise BadInputError(f"{name} is password-protected", remedy) from None
        raise BadInputError(f"{name} is a damaged PDF that cannot be opened", "Download it again.") from None


def pages_worth_reading(texts: Sequence[str], landmarks: Sequence[re.Pattern[str]]) -> list[int]:
    """Pages with a landmark or many figures, and the next of each, where a table's last rows may stand."""
    pages: set[int] = set()
    for number, text in enumerate(texts, start=1):
        flat = " ".join(text.split())
        if len(_FIGURE.findall(flat)) >= _FIGURES_OF_A_TABLE or any(mark.search(flat) for mark in landmarks):
            pages |= {number, number + 1}
    return sorted(page for page in pages if page <= len(texts))


def _text(document: pdfium.PdfDocument, index: int) -> str:
    with closing(document[index]) as page, closing(page.get_textpage()) as text:
        return str(text.get_text_range())
