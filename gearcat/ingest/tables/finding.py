"""From a page to its tables of figures, whatever their layout, each with one quantity a column."""

from collections.abc import Sequence
from typing import NamedTuple

from gearcat.ingest.read.page import Page
from gearcat.ingest.tables.aligned import aligned_grids, one_grid
from gearcat.ingest.tables.grid import Column, Grid, Words
from gearcat.ingest.tables.headers import with_header
from gearcat.ingest.tables.marks import marked_tables
from gearcat.ingest.tables.overviews import overview_grids
from gearcat.ingest.tables.stacks import stacked_grids
from gearcat.ingest.tables.transposed import transposed_grids
from gearcat.ingest.tables.unstacking import unstacked
from gearcat.ingest.tables.views import views_of
from gearcat.schemas.lessons import Lesson


class View(NamedTuple):
    """A page's tables, as one way of putting its words into lines shows them."""

    page: Page
    grids: list[Grid[Column]]
    heading: Words  # what stands above the first of them
    marks: Sequence[Lesson] = ()  # those that were found on it


def views_with_grids(page: Page, marks: Sequence[Lesson] = ()) -> list[View]:
    """Tables that a person has marked come first, and settle how the page's words are put into lines."""
    views = views_of(page)
    marked, rest = marked_tables(views[0], marks)
    if not marked:
        return [_view(page, lines) for lines in views]
    unmarked = _view(page, rest)
    grids = [grid for _, lines in marked for grid in _marked_grids(page, lines, rest)]
    return [unmarked._replace(grids=[*grids, *unmarked.grids], marks=[mark for mark, _ in marked])]


def _view(page: Page, lines: Sequence[Words]) -> View:
    """Each finder leaves the lines that it does not take to the next."""
    stacked, lines = stacked_grids(page, lines)
    overviews, lines = overview_grids(page, lines)
    transposed, lines = transposed_grids(page, lines)
    upright = [unstacked(with_header(grid)) for grid in aligned_grids(page, lines)]
    heading = [word for grid in upright[:1] for line in grid.above for word in line]
    return View(page, [*transposed, *stacked, *overviews, *upright], heading)


def _marked_grids(page: Page, lines: Sequence[Words], rest: Sequence[Words]) -> list[Grid[Column]]:
    above = [line for line in rest if line[0].y < lines[0][0].y]
    return [unstacked(with_header(grid, lines[0][0].y)) for grid in one_grid(page, above, lines)]
