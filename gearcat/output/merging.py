"""Several papers as one PDF with bookmarks."""

import hashlib
import io
from collections.abc import Sequence

from pypdf import PdfReader, PdfWriter
from pypdf.generic import NameObject


def merged_pdf(papers: Sequence[tuple[str, bytes]]) -> bytes:
    """Each paper under its title. The first lends its metadata and, for PDF/A, its colour profile."""
    readers = [PdfReader(io.BytesIO(data)) for _, data in papers]
    writer = PdfWriter()
    writer.pdf_header = readers[0].pdf_header
    for (title, _), reader in zip(papers, readers, strict=True):
        writer.append(reader, outline_item=title)
    for name in ("/Metadata", "/OutputIntents", "/Lang"):
        if name in readers[0].root_object:
            writer.root_object[NameObject(name)] = readers[0].root_object.raw_get(name).clone(writer)
    writer.metadata = readers[0].metadata
    writer.page_mode = "/UseOutlines"
    writer.write(out := io.BytesIO())
    # PDF/A wants an identifier, and pypdf's own differs from run to run. No offset points beyond the trailer's start.
    body, opening, trailer = out.getvalue().rpartition(b"trailer\n<<")
    identifier = hashlib.sha256(body).hexdigest()[:32]
    return body + opening + f"\n/ID [<{identifier}> <{identifier}>]".encode() + trailer
