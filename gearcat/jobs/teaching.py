"""A person's changes to what inference made of some files, each judged by the laws. See docs/add-a-vendor.md."""

import hashlib
import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from gearcat.ingest.meaning.inferred.lessons import is_layout
from gearcat.ingest.meaning.inferred.naming import MEANINGS, QUANTITY_OF
from gearcat.ingest.meaning.inferred.saving import ROLES, STATED_FIELDS, with_lessons
from gearcat.ingest.profile import parse_profile
from gearcat.ingest.teaching import Study
from gearcat.jobs import Progress
from gearcat.jobs.columns import checked_unit
from gearcat.schemas.cells import Box
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.layouts import PageKey, PageLayout, StudiedFile, TableLayout
from gearcat.schemas.lessons import Act, Lesson
from gearcat.schemas.roles import Role

# What a person may choose from: each meaning with the quantity of its unit, the roles, and what can be stated.
CHOICES = {"meanings": {name: QUANTITY_OF.get(name, "") for name in MEANINGS}, "roles": ROLES, "stated": STATED_FIELDS}
_AT_ONCE_SECONDS = 1.5  # if all pages take longer to judge, a change is judged on its own page first
_MAX_VALUE_CHARS = 300
_NO_EFFECT = {
    Act.MARK: "No table was found in the marked area",
    Act.SPLIT: "The cells of this column do not come apart",
    Act.JOIN: "This column has none after it",
    Act.STATE: "This text does not hold such a value",
}


@dataclass(frozen=True)
class Change:
    """What a person did on a page."""

    action: Act
    table: str = ""  # see `table_id`
    column: int = 0  # counted from 1
    meaning: str = ""
    unit: str = ""
    value: str = ""
    like: str = ""
    question: str = ""  # that it answers
    box: Box | None = None
    onwards: bool = False  # it also holds for the columns after this one that have no meaning


@dataclass(frozen=True)
class View:
    """One page, and how all of them stand."""

    title: str
    page: PageLayout
    pages: tuple[PageLayout, ...]  # those with tables
    is_judged: bool  # False if the other pages stand as they did before the last changes
    lessons: tuple[Lesson, ...]
    can_undo: bool
    is_changed: bool


def table_id(number: int, table: TableLayout) -> str:
    """Its place on the page and its headers, so that a change never lands on a table that has changed meanwhile."""
    return f"{number}-{hashlib.sha256(ascii(table.headers).encode()).hexdigest()[:8]}"


class Teaching:
    def __init__(
        self, paths: Sequence[Path], catalog: str, profile: str | None, progress: Progress = lambda _: None
    ) -> None:
        self._study = Study(paths, profile, progress=progress)
        self._bare = self._study.bare_profile(profile, catalog)
        given = parse_profile(self._bare, catalog)
        self._title = given.title
        self._steps = [given.lessons]  # the lessons after each change
        self._layouts: dict[PageKey, PageLayout] = {}
        self._stale: set[PageKey] = set()
        self._seconds = 0.0
        self.judge_all()

    @property
    def profile(self) -> str:
        return with_lessons(self._bare, self._steps[-1])

    def profile_to_save(self) -> str:
        """Refuses one that gives no table."""
        if self._stale:
            self.judge_all()
        tables = (table for page in self._layouts.values() for table in page.tables)
        if not any(table.stored_rows or table.role in tuple(Role) for table in tables):
            raise BadInputError("No table gives ratings yet", "Say which columns are the ratio and the rated torque.")
        return self.profile

    def files(self) -> dict[str, StudiedFile]:
        """By SHA-256. Empty if they have neither a table nor a page of figures on which one could be marked."""
        return self._study.files if any(page.tables or page.page for page in self._layouts.values()) else {}

    def view(self, key: PageKey | None = None) -> View:
        """By default of the first page with a question, or else with a doubt, or else with ratings."""
        key = key or max(self._layouts, key=lambda key: _urgency(self._layouts[key]))
        page = self._layout(key)
        pages = tuple(replace(layout, texts=()) for layout in self._layouts.values() if layout.tables)
        lessons, steps = self._steps[-1], self._steps
        facts = not self._stale, lessons, len(steps) > 1, lessons != steps[0]
        return View(self._title, page, pages, *facts)

    def change(self, key: PageKey, change: Change) -> None:
        """Refuses one that has no effect on its page."""
        if change.action is Act.MARK:
            self._layout(key)
            new = [self._study.mark(*key, change.box or (0, 0, 0, 0))]
        else:
            tables = {table_id(number, table): table for number, table in enumerate(self._layout(key).tables)}
            if change.table not in tables:
                raise BadInputError("The table has changed meanwhile", "Look at it again.")
            new = _lessons_of(change, tables[change.table])
        lessons = (*(old for old in self._steps[-1] if not any(_replaces(one, old) for one in new)), *new)
        self._judge(key, lessons, new[0])
        self._steps.append(lessons)

    def forget(self, key: PageKey, number: int) -> None:
        """Takes back one lesson, counted from 1, also of an earlier edition."""
        if not 1 <= number <= len(lessons := self._steps[-1]):
            raise BadInputError(f"There is no lesson {number}")
        self._judge(key, lessons := (*lessons[: number - 1], *lessons[number:]))
        self._steps.append(lessons)

    def undo(self, key: PageKey) -> None:
        if len(self._steps) > 1:
            self._judge(key, self._steps[-2])
            self._steps.pop()

    def judge_all(self) -> None:
        self._keep_all(*self._all_layouts(self.profile))

    def whole_profile(self) -> str:
        """As an edition that is read now would keep it."""
        return self._study.profile(self.profile, "")

    def _judge(self, key: PageKey, lessons: Sequence[Lesson], expected: Lesson | None = None) -> None:
        profile, is_whole = with_lessons(self._bare, lessons), self._seconds < _AT_ONCE_SECONDS
        layouts, seconds = self._all_layouts(profile) if is_whole else (self._study.layouts(profile, key), 0)
        tables = (table for layout in layouts if (layout.source, layout.page) == key for table in layout.tables)
        if expected and not any(expected in table.lessons for table in tables):
            raise BadInputError(_NO_EFFECT.get(expected.action, "This does not fit the table"), "Nothing was changed.")
        if is_whole:
            self._keep_all(layouts, seconds)
        else:
            self._layouts |= {(layout.source, layout.page): layout for layout in layouts}
            self._stale = self._layouts.keys() - {key}

    def _all_layouts(self, profile: str) -> tuple[list[PageLayout], float]:
        start = time.process_time()
        return self._study.layouts(profile), time.process_time() - start

    def _keep_all(self, layouts: Sequence[PageLayout], seconds: float) -> None:
        self._layouts = {(layout.source, layout.page): layout for layout in layouts}
        self._stale, self._seconds = set(), seconds

    def _layout(self, key: PageKey) -> PageLayout:
        source, number = key
        file = self._study.files.get(source)
        if not file or not file.has(number):
            raise BadInputError(f"There is no page {number}")
        if key in self._stale or key not in self._layouts:
            self._study.add_pages(source, [number])
            self._layouts[key] = next(iter(self._study.layouts(self.profile, key)), PageLayout(number, source=source))
            self._stale.discard(key)
        return self._layouts[key]


def _urgency(page: PageLayout) -> tuple[bool, ...]:
    tables = page.tables
    has_doubts = any(table.problems or table.doubts for table in tables)
    has_rows = any(table.rows for table in tables)
    return any(table.questions for table in tables), has_doubts, has_rows, bool(tables)


def _lessons_of(change: Change, table: TableLayout) -> list[Lesson]:
    action, value, like = change.action, " ".join(change.value.split()), change.like
    needs_column = action in (Act.MEAN, Act.SPLIT, Act.JOIN)
    if not needs_column <= change.column <= len(table.columns):
        raise BadInputError("No column was chosen", "Click one on the page, or choose it from the list.")
    if action is Act.STATE and not (value or like.strip()):
        raise BadInputError("No value was given", "Type it, or click the text that holds it.")
    if len(value + like) > _MAX_VALUE_CHARS:
        raise BadInputError(f"A value has at most {_MAX_VALUE_CHARS} characters")
    is_asked = any(change.question == asked.question for asked in table.questions)
    lesson = Lesson(action, table.headers, change.question if is_asked else "", meaning=change.meaning)
    if action is Act.STATE:
        # A picked text gives each page's value. Typed text says which part of it is meant, or else stands alone.
        unit = change.unit if change.meaning == "power_kw" else ""
        lesson = replace(lesson, value=value, like=like if value in like else "", unit=unit)
    if not change.column:
        return [lesson]
    lessons = []
    for number, column in enumerate(table.columns, start=1):
        if number == change.column or (change.onwards and number > change.column and not column.meaning):
            unit = checked_unit(column.header, change.meaning, change.unit) if action is Act.MEAN else lesson.unit
            lessons.append(replace(lesson, header=column.header, column=number, unit=unit))
    return lessons


def _replaces(new: Lesson, old: Lesson) -> bool:
    """Whether both say the same kind of thing about the same table or column."""
    if new.action is not old.action or new.action in (Act.TURN, Act.SPLIT, Act.JOIN):
        return False
    if new.action is Act.MARK:
        return new.anchor == old.anchor
    is_same_place = (new.header, new.column) == (old.header, old.column) and is_layout(old.layout, new.layout)
    if new.action is Act.STATE:  # pages may word a value in several ways
        return is_same_place and new.meaning == old.meaning and not (new.like and old.like and new.like != old.like)
    return is_same_place
