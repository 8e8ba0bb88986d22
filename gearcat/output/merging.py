"""Several papers as one PDF with bookmarks."""

import hashlib
import io
from collections.abc import Sequence

from pypdf import PdfReader, PdfWriter
from pypdf.generic import ArrayObject, ByteStringObject, NameObject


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
    # PDF/A wants an identifier, and pypdf's own differs from run to run.
    identifier = ByteStringObject(hashlib.sha256(b"".join(data for _, data in papers)).digest()[:16])
    vars(writer)["_ID"] = ArrayObject([identifier, identifier])
    writer.write(out := io.BytesIO())
    return out.getvalue()
