"""pikepdf: opens a PDF, says what is wrong with it, and cuts it into PDFs of one page.

A page's bytes hold what it shows and nothing else: no date, no page number, no link to another page.
"""

import io
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from typing import Any, BinaryIO

import pikepdf
from pikepdf import Array, Dictionary, Name

from gearcat.ingest.limits import MAX_PAGES, too_many_pages
from gearcat.ingest.read.pdf.annotations import flatten
from gearcat.ingest.read.pdf.streams import DAMAGED, contents_of
from gearcat.schemas.errors import BadInputError
from gearcat.workers.worker import Failure, PageError, failure_of

_INHERITED = ("/Resources", "/MediaBox", "/CropBox", "/Rotate")
_NOT_INHERITED = ("/Contents", "/Group", "/UserUnit")
_USUAL_FONTS = 40

_Attributes = dict[str, Any]


def count_pages(file: BinaryIO, name: str) -> int:
    with _opened(file, name) as (_, pages):
        return len(pages)


def cut_pages(file: BinaryIO, name: str, numbers: Sequence[int]) -> Iterator[bytes | Failure]:
    with _opened(file, name) as (pdf, pages):
        for number in numbers:
            try:
                yield _alone(pdf, _shown(pdf, pages[number - 1]))
            except pikepdf.PdfError:
                yield Failure(DAMAGED)
            except Exception as error:
                yield failure_of(error)


@contextmanager
def _opened(file: BinaryIO, name: str) -> Iterator[tuple[pikepdf.Pdf, list[_Attributes | None]]]:
    damaged = BadInputError(f"{name} is a damaged PDF that cannot be opened", "Download it again.")
    try:
        with pikepdf.open(file, inherit_page_attributes=False) as pdf:
            # Where qpdf has to rebuild a file it drops broken pages, and those after them would get wrong numbers.
            if any("Pages tree includes non-dictionary" in str(warning) for warning in pdf.get_warnings()):
                raise damaged
            pages = list(islice(_pages(pdf.Root.get("/Pages"), {}, set()), MAX_PAGES + 1))
            if len(pages) > MAX_PAGES:
                raise too_many_pages(name)
            if not any(pages):
                raise damaged
            yield pdf, pages
    except pikepdf.PasswordError:
        remedy = "Open it with its password and save a copy without one."
        raise BadInputError(f"{name} is password-protected", remedy) from None
    except (pikepdf.PdfError, RecursionError):
        raise damaged from None


def _pages(node: Any, inherited: _Attributes, above: set[tuple[int, int]]) -> Iterator[_Attributes | None]:
    """Each page with what it inherits. A broken one is None, so that the others keep their numbers."""
    if not isinstance(node, Dictionary) or node.objgen in above:
        yield None
        return
    inherited = inherited | {key: node[key] for key in _INHERITED if key in node}
    kids = node.get("/Kids")
    if not isinstance(kids, Array):
        is_page = node.get("/Type") == Name.Page or "/Contents" in node
        yield from [inherited | {"": node}] if is_page else [None] * min(_count(node), MAX_PAGES + 1)
        return
    lost = _count(node) - sum(map(_count, kids))  # a broken kid may have been a whole branch
    for kid in kids:
        if not isinstance(kid, Dictionary):
            yield from [None] * min(lost, MAX_PAGES)
            lost = 0
        yield from _pages(kid, inherited, above | {node.objgen} - {(0, 0)})


def _count(node: Any) -> int:
    count = node.get("/Count") if isinstance(node, Dictionary) else None
    return count if isinstance(count, int) else 1


def _shown(pdf: pikepdf.Pdf, entries: _Attributes | None) -> Any:
    if entries is None:
        raise PageError("its page object is damaged")
    node = entries[""]
    contents = contents_of(node)
    page = pdf.make_indirect(
        Dictionary({key: value for key, value in entries.items() if key} | _only(node, _NOT_INHERITED))
    )
    # Some programs give every page the images of the whole file.
    if _listed(page, "/XObject") > 1 or _listed(page, "/Font") > _USUAL_FONTS:
        page.Type = Name.Page
        pikepdf.Page(page).remove_unreferenced_resources()
        del page.Type  # qpdf copies no page that is outside the page tree
    flatten(pdf, page, contents, node.get("/Annots"))
    return page


def _alone(pdf: pikepdf.Pdf, page: Any) -> bytes:
    with pikepdf.new() as alone:
        copy = alone.copy_foreign(page)
        copy.Type = Name.Page
        alone.pages.append(pikepdf.Page(copy))
        if isinstance(layers := pdf.Root.get("/OCProperties"), Dictionary):  # says which are hidden
            alone.Root.OCProperties = alone.copy_foreign(pdf.make_indirect(layers))
        out = io.BytesIO()
        alone.save(
            out, deterministic_id=True, compress_streams=False, stream_decode_level=pikepdf.StreamDecodeLevel.none
        )
    return out.getvalue()


def _only(dictionary: Any, keys: Sequence[str]) -> _Attributes:
    return {key: dictionary[key] for key in keys if key in dictionary}


def _listed(page: Any, kind: str) -> int:
    resources = page.get("/Resources")
    listed = resources.get(kind) if isinstance(resources, Dictionary) else None
    return len(listed) if isinstance(listed, Dictionary) else 0
