"""What reading one leaf of a file gives, and how that gets its place in the file."""

from dataclasses import dataclass, replace
from typing import Any

from gearcat.ingest.read.page import Origin, Page, Word, lines_of
from gearcat.schemas.cells import Place
from gearcat.workers.worker import Failure


@dataclass(frozen=True)
class Leaf:
    """A page of a PDF or an image. As a reader returns it, a place is only a box, so that it may be cached."""

    pages: tuple[Page, ...] = ()  # one for each way up in which it has a table; the way that most of it reads first
    complaints: tuple[str, ...] = ()  # what is wrong with it, and what it shows that was left out

    @property
    def text(self) -> str:
        return "\n".join(line.text for page in self.pages for line in page.lines)


def unreadable(failure: Failure) -> str:
    return f"the page cannot be read: {failure.cause}"


def placed(leaf: Leaf | Failure, source: str, number: int) -> Leaf:
    """The leaf as page `number` of a file."""
    if isinstance(leaf, Failure):
        return Leaf(complaints=(unreadable(leaf),))
    known: dict[Any, Any] = {}

    def once(value: Any) -> Any:
        """The words of a row or a column have most measures in common, which are half of their memory."""
        if value not in known:
            known[value] = tuple(map(once, value)) if isinstance(value, tuple) else value
        return known[value]

    def with_place(word: Word) -> Word:
        place = Place(source, number, once(word.place.box))
        return word.copy(
            place=place, span=once(word.span), y=once(word.y), size=once(word.size), extent=once(word.extent)
        )

    pages = (replace(page, lines=lines_of(map(with_place, page.words))) for page in leaf.pages if page.lines)
    return replace(leaf, pages=tuple(pages))


def overlaid(typeset: Leaf, pictured: Leaf) -> Leaf:
    """A text layer together with what OCR read in the pictures under it: a table may have its title in the other."""
    pages = typeset.pages + pictured.pages
    if typeset.pages and pictured.pages:
        text, picture = typeset.pages[0], pictured.pages[0]
        lines = lines_of([*text.words, *picture.words])
        both = Page(lines, Origin.OCR, text.edges + picture.edges, picture.lattices or text.lattices, text.height_pt)
        pages = (both, *typeset.pages[1:])
    return Leaf(pages, typeset.complaints + pictured.complaints)
