"""pikepdf: opens a PDF, says what is wrong with it, and cuts it into PDFs of one page.

A page's bytes hold what it shows and nothing else: no date, no page number, no link to another page.
"""

import hashlib
import io
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from typing import Any, BinaryIO, NamedTuple

import pikepdf
from pikepdf import Array, Dictionary, Name, Stream

from gearcat.ingest.limits import MAX_PAGES, too_many_pages
from gearcat.ingest.read.pdf.digests import Digester
from gearcat.ingest.read.pdf.streams import DAMAGED, is_plain, unpack
from gearcat.schemas.errors import BadInputError
from gearcat.workers.worker import Digests, Failure, PageError, failure_of

_INHERITED = ("/Resources", "/MediaBox", "/CropBox", "/Rotate")
_OWN = ("/Contents", "/Group", "/UserUnit")
_OF_ANNOTATION = ("/Subtype", "/Rect", "/F", "/AP", "/AS", "/OC")
_USUAL_FONTS = 40
_NO_END = "output may still be valid"  # qpdf's warning of a stream without a checksum

_Entries = dict[str, Any]


def count_pages(file: BinaryIO, name: str) -> int:
    with _opened(file, name) as (_, pages):
        return len(pages)


def cut_pages(file: BinaryIO, name: str, numbers: Sequence[int]) -> Iterator[bytes | Failure]:
    return (page for page, _ in cut_and_digest(file, name, numbers, ()))


def cut_and_digest(
    file: BinaryIO, name: str, numbers: Sequence[int], to_digest: Collection[int]
) -> Iterator[tuple[bytes | Failure, Digests | None]]:
    with _opened(file, name) as (pdf, pages):
        digester = Digester()
        for number in numbers:
            try:
                page = _shown(pdf, pages[number - 1])
                data = _alone(pdf, page)
                yield data, _digests(digester, pdf, page, data) if number in to_digest else None
            except pikepdf.PdfError:
                yield Failure(DAMAGED), None
            except Exception as error:
                yield failure_of(error), None


def _digests(digester: Digester, pdf: pikepdf.Pdf, page: Any, data: bytes) -> Digests:
    try:
        return digester.page(page, _contents(page), pdf.Root.get("/OCProperties"))
    except Exception:  # an odd page is known by its bytes alone
        return Digests(*[hashlib.sha256(data).digest()] * 2)


class Inspection(NamedTuple):
    has_flaws: bool  # its content breaks the syntax, or has a wrong checksum
    may_have_images: bool


def inspect_page(data: bytes) -> Inspection:
    """An error if the page's content does not unpack. The readers pass over that, and over flaws."""
    with pikepdf.open(io.BytesIO(data)) as pdf:
        (page,) = pdf.pages
        streams: list[Any] = [own for own in pdf.objects if isinstance(own, Stream)]
        forms = [own for own in streams if own.get("/Subtype") == Name.Form]
        parts = [[unpack(own) for own in _contents(page.obj)], *([unpack(own)] for own in forms)]
        has_flaws = not all(checksum_holds for part in parts for _, checksum_holds in part)
        contents = (b"\n".join(content for content, _ in part) for part in parts)
        odd = [own for own, content in zip((page, *forms), contents, strict=True) if not is_plain(content)]
        pdf.get_warnings()  # clears them
        try:
            for own in odd:
                pikepdf.parse_content_stream(own, "Do")
        except (pikepdf.PdfError, TypeError):
            has_flaws = True
        has_flaws = has_flaws or any(_NO_END not in str(warning) for warning in pdf.get_warnings())
        return Inspection(has_flaws, bool(odd) or any("/Width" in own for own in streams))


@contextmanager
def _opened(file: BinaryIO, name: str) -> Iterator[tuple[pikepdf.Pdf, list[_Entries | None]]]:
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


def _pages(node: Any, inherited: _Entries, above: set[tuple[int, int]]) -> Iterator[_Entries | None]:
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


def _contents(page: Any) -> list[Any]:
    if "/Contents" not in dict(page.items()):  # `in` does not see a reference to an object that is lost
        return []
    contents = page.get("/Contents")
    streams = list(contents) if isinstance(contents, Array) else [contents]
    if not all(isinstance(stream, Stream) for stream in streams):
        raise PageError("its content is missing")
    return streams


def _shown(pdf: pikepdf.Pdf, entries: _Entries | None) -> Any:
    if entries is None:
        raise PageError("its page object is damaged")
    node = entries[""]
    _contents(node)
    page = pdf.make_indirect(Dictionary({key: value for key, value in entries.items() if key} | _only(node, _OWN)))
    if isinstance(annotations := node.get("/Annots"), Array):
        shown = [own for own in annotations if isinstance(own, Dictionary) and "/AP" in own]
        page.Annots = Array([Dictionary(_only(own, _OF_ANNOTATION)) for own in shown])
    # Some programs give every page the images of the whole file.
    if _listed(page, "/XObject") > 1 or _listed(page, "/Font") > _USUAL_FONTS:
        page.Type = Name.Page
        pikepdf.Page(page).remove_unreferenced_resources()
        del page.Type  # qpdf copies no page that is outside the page tree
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


def _only(dictionary: Any, keys: Sequence[str]) -> _Entries:
    return {key: dictionary[key] for key in keys if key in dictionary}


def _listed(page: Any, kind: str) -> int:
    resources = page.get("/Resources")
    listed = resources.get(kind) if isinstance(resources, Dictionary) else None
    return len(listed) if isinstance(listed, Dictionary) else 0
