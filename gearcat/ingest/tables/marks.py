"""A table that a person has marked on one page is found on the others by a text in it."""

import math
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from gearcat.ingest.read.frames import around
from gearcat.ingest.read.page import Page, Word
from gearcat.ingest.tables.grid import Words
from gearcat.schemas.cells import Box
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.lessons import Act, Lesson

_SLACK_PT = 6  # round a marked table: its figures are longer or shorter on other pages


@lru_cache(maxsize=8192)
def shape_of(text: str) -> str:
    """A pattern for the same text with other digits and blanks.

    >>> bool(re.fullmatch(shape_of("Size 40, n1 = 950"), "Size 125, n1=1450"))
    True
    """
    return r"\s?".join(re.sub(r"\d+", r"\\d++", re.escape(part)) for part in text.split())


def mark_of(page: Page, shown: Box) -> Lesson:
    """For the words in a box on the page as it is shown."""

    def is_inside(word: Word) -> bool:
        left, top, right, bottom = word.place.box or (0, 0, 0, 0)
        return shown[0] <= (left + right) / 2 <= shown[2] and shown[1] <= (top + bottom) / 2 <= shown[3]

    words = list(filter(is_inside, page.words))
    if not any(word.digits for word in words):
        raise BadInputError("The marked area holds no figures", "Draw it round a table and its header.")
    left, top, right, bottom = around([word.box for word in words])
    anchor = next((word for word in words if not word.digits and len(word.plain) > 1), words[0])
    below = (word for word in page.words if word.top > bottom and left < word.x < right and not word.digits)
    box = (left - anchor.left, top - anchor.y, right - anchor.left, bottom - anchor.y)
    return Lesson(
        Act.MARK,
        anchor=anchor.plain,
        box=(round(box[0]), round(box[1]), round(box[2]), round(box[3])),
        until=next((word.plain for word in below), ""),
    )


def marked_tables(
    lines: Sequence[Words], marks: Sequence[Lesson]
) -> tuple[list[tuple[Lesson, list[Words]]], list[Words]]:
    """The lines of each, and what is left of the page."""
    tables = []
    rest = list(lines)
    for mark in marks:
        for left, top, right, bottom in list(_areas([word for line in rest for word in line], mark)):
            inside = {word for line in rest for word in line if left <= word.x <= right and top <= word.y <= bottom}
            tables.append((mark, [words for line in rest if (words := [word for word in line if word in inside])]))
            rest = [words for line in rest if (words := [word for word in line if word not in inside])]
    return [table for table in tables if table[1]], rest


def _areas(words: Words, mark: Lesson) -> Iterator[Box]:
    """A table may have more rows than the marked one: it ends at the text below that, or at the next of its kind."""
    left, top, right, bottom = mark.box or (0, 0, 0, 0)
    anchors = [word for word in words if re.fullmatch(shape_of(mark.anchor), word.plain)]
    anchors = anchors if re.search(r"[^\W\d]", mark.anchor) else [w for w in anchors if w.plain == mark.anchor][:1]
    ends = [word.y for word in words if mark.until and re.fullmatch(shape_of(mark.until), word.plain)]
    for anchor in anchors:
        starts = (other.y + top for other in anchors if other.y > anchor.y and other.overlaps(anchor))
        end = min(
            (y for y in (*ends, *starts) if y > anchor.y),
            default=anchor.y + bottom + _SLACK_PT if mark.until else math.inf,
        )
        yield anchor.left + left - _SLACK_PT, anchor.y + top, anchor.left + right + _SLACK_PT, end - 1
