"""What reading one page gives, and how that gets its place in a file."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

from gearcat.ingest.read.page import Line, Word
from gearcat.schemas.cells import Box, Place
from gearcat.workers.worker import Failure

_BLOCKS_PER_PAGE = 2**20


@dataclass(frozen=True)
class PageLines:
    """As a reader returns it, a place is only a box, and blocks are counted within the page."""

    readings: tuple[list[Line], ...] = ([],)  # in the order that `pdf.read_page` describes
    complaint: str = ""

    @property
    def text(self) -> str:
        return "\n".join(line.text for line in self.readings[0])


def unreadable(failure: Failure) -> str:
    return f"the page cannot be read: {failure.cause}"


def placed(page: PageLines | Failure, source: str, number: int) -> PageLines:
    """The page as number `number` of a file. A word or line that occurs twice stays one object."""
    if isinstance(page, Failure):
        return PageLines(complaint=unreadable(page))

    @cache
    def place_of(box: Box | None) -> Place:
        return Place(source, number, box)

    @cache
    def word_of(own: Word) -> Word:
        return replace(own, place=place_of(own.place.box))

    @cache
    def line_of(own: Line) -> Line:
        block = own.block and own.block + number * _BLOCKS_PER_PAGE
        return replace(own, words=tuple(map(word_of, own.words)), block=block)

    return replace(page, readings=tuple(list(map(line_of, lines)) for lines in page.readings))


def joined(pages: Sequence[PageLines]) -> list[list[Line]]:
    """Each way of reading, through all pages. Without tables side by side, a page reads the same across as apart."""
    whole = [page.readings for page in pages if len(page.readings) > 1]
    return [
        [line for readings in whole for line in readings[way if way < len(readings) else way - 2]]
        for way in range(max(map(len, whole), default=1))
    ]
