"""Applies a profile's lessons to the tables of their layout."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from functools import lru_cache

from gearcat.ingest.read.page import Word
from gearcat.ingest.tables.captions import Caption, captions_of, size_in
from gearcat.ingest.tables.completing import completed, is_untitled
from gearcat.ingest.tables.grid import Column, Grid
from gearcat.ingest.tables.marks import shape_of
from gearcat.ingest.tables.reshaping import joined, split, turned
from gearcat.schemas.cells import Place
from gearcat.schemas.lessons import NOT_PRINTED, Act, Lesson
from gearcat.schemas.units import PLAIN, UNITS, unit_named

STATED = "stated in the profile"
_SAME_HEADER = 0.7  # likeness: OCR spells a header differently on each page
_SAME_LAYOUT = 0.75  # of the headers: an edition may add a column
_MAX_HEADER_CHARS = 120  # from its end, where the symbol and the unit stand
_NUMBER = re.compile(r"(?<![^\W\d])(?<![\d.,])\d+(?:[.,]\d+| \d{3})*")


@dataclass
class Taught:
    """A grid as its lessons have shaped it, and what else they say about it."""

    grid: Grid[Column]
    meanings: dict[int, Lesson] = field(default_factory=dict)  # by the index of the column
    stated: dict[str, Caption | None] = field(default_factory=dict)  # None for what the catalog does not print
    role: str = ""
    lessons: list[Lesson] = field(default_factory=list)  # those that took effect


def taught(grid: Grid[Column], lessons: Sequence[Lesson]) -> Taught:
    """First those that reshape it, in their order. The others hold if they were taught on any of its shapes."""
    result = Taught(grid)
    layouts = [headers_of(grid)]
    for lesson in (lesson for lesson in lessons if lesson.action in (Act.TURN, Act.SPLIT, Act.JOIN)):
        if is_layout(lesson.layout, layouts[-1]) and (reshaped := _reshaped(result.grid, lesson)) is not result.grid:
            result.grid = completed(reshaped)
            result.lessons.append(lesson)
            layouts.append(headers_of(result.grid))
    for lesson in (lesson for lesson in lessons if lesson.action in (Act.MEAN, Act.STATE, Act.ROLE)):
        if any(is_layout(lesson.layout, layout) for layout in layouts) and _learn(lesson, result):
            result.lessons.append(lesson)
    return result


def headers_of(grid: Grid[Column]) -> tuple[str, ...]:
    return tuple(column.title for column in grid.columns)


def _reshaped(grid: Grid[Column], lesson: Lesson) -> Grid[Column]:
    if lesson.action is Act.TURN:
        return turned(grid)
    if (index := _column_index(grid, lesson)) is None:
        return grid
    return split(grid, index) if lesson.action is Act.SPLIT else joined(grid, index)


def _learn(lesson: Lesson, result: Taught) -> bool:
    """False if the table has no such column, or its page no such text."""
    index = _column_index(result.grid, lesson)
    if lesson.action is Act.ROLE:
        result.role = lesson.meaning
    elif index is None and (lesson.action is Act.MEAN or lesson.header or lesson.column):
        return False
    elif lesson.action is Act.MEAN and index is not None:
        result.meanings[index] = lesson
    elif lesson.question and not lesson.like and _states_itself(result.grid, lesson.meaning):
        return False  # an answer fills a gap, and does not overrule the other pages
    elif lesson.value == NOT_PRINTED:
        result.stated[lesson.meaning] = None
    elif not (caption := _statement(lesson, result.grid)):
        return False
    elif index is None:
        result.stated[lesson.meaning] = caption
    else:
        result.grid = result.grid.copy()
        result.grid.columns[index].captions[lesson.meaning] = caption
    return True


def _states_itself(grid: Grid[Column], kind: str) -> bool:
    return any(caption.kind == kind and caption.is_sure for caption in grid.captions)


def _statement(lesson: Lesson, grid: Grid[Column]) -> Caption | None:
    """From the page's text that is like the lesson's, the nearest above the table first."""
    unit = (unit_named(lesson.unit) or UNITS["kW"]) if lesson.meaning == "power_kw" else PLAIN
    if not lesson.like:
        word = Word(lesson.value, grid.columns[0].cells[0].place, y=grid.top - 1, basis=STATED)
        return Caption(lesson.meaning, lesson.value, word, unit)
    before, value, after = lesson.like.rpartition(lesson.value or _value_in(lesson))
    inner = shape_of(value) if re.search(r"\d", value) else r"\w{1,12}"
    if not re.search(r"[^\W\d]", lesson.like):  # any other figure would be like a bare one
        inner = re.escape(value)
    pattern = re.compile(rf"{shape_of(before)}\s?({inner})\s?{shape_of(after)}")
    above = [word for line in reversed(grid.above) for word in line]
    for word in (*above, *grid.notes, *grid.page.words):
        if match := pattern.fullmatch(word.plain):
            return Caption(lesson.meaning, match[1], word, unit)
    return None


def _value_in(lesson: Lesson) -> str:
    """The part of a text that a person who points at it means."""
    captions = captions_of(Word(lesson.like, Place("")))
    stated = (caption.value for caption in captions if caption.kind == lesson.meaning and caption.value in lesson.like)
    numbers = _NUMBER.findall(lesson.like)
    fallback = (
        (size_in(lesson.like) or lesson.like.split()[-1]) if lesson.meaning == "size" else max(numbers or [""], key=len)
    )
    return next(stated, fallback) or lesson.like


def _column_index(grid: Grid[Column], lesson: Lesson) -> int | None:
    header = lesson.header or next(iter(lesson.layout[lesson.column - 1 :] if lesson.column else ()), "")
    if not header:
        return lesson.column - 1 if 0 < lesson.column <= len(grid.columns) else None
    likeness = [round(_likeness(header, column.title), 1) for column in grid.columns]
    index = max(
        range(len(likeness)),
        key=lambda at: (header == grid.columns[at].title, likeness[at], -abs(at + 1 - lesson.column)),
    )
    return index if likeness[index] >= _SAME_HEADER else None


@lru_cache(maxsize=4096)
def is_layout(layout: tuple[str, ...], headers: tuple[str, ...]) -> bool:
    """A lesson that names no layout holds for every table."""

    def is_within(few: Sequence[str], many: Sequence[str]) -> bool:
        found = sum(any(_likeness(one, other) >= _SAME_HEADER for other in many) for one in few)
        return found >= _SAME_LAYOUT * len(few)

    if len(layout) != len(headers) and layout and all(map(is_untitled, layout)):  # nothing else tells such tables apart
        return False
    return not layout or layout == headers or (is_within(layout, headers) and is_within(headers, layout))


@lru_cache(maxsize=2**14)
def _likeness(one: str, other: str) -> float:
    if one == other or is_untitled(one) or is_untitled(other):
        return float(one == other)
    return SequenceMatcher(None, one[-_MAX_HEADER_CHARS:], other[-_MAX_HEADER_CHARS:], autojunk=False).ratio()
