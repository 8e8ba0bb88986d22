"""From a page to its tables of figures, whatever their layout, each with one quantity a column."""

from collections.abc import Sequence
from typing import NamedTuple

from gearcat.ingest.read.page import Page
from gearcat.ingest.tables.aligned import aligned_grids
from gearcat.ingest.tables.grid import Column, Grid, Words
from gearcat.ingest.tables.headers import with_header
from gearcat.ingest.tables.stacks import stacked_grids
from gearcat.ingest.tables.transposed import transposed_grids
from gearcat.ingest.tables.unstacking import unstacked
from gearcat.ingest.tables.views import views_of


class View(NamedTuple):
    """A page's tables, as one way of putting its words into lines shows them."""

    page: Page
    grids: list[Grid[Column]]
    heading: Words  # what stands above the first of them


def views_with_grids(page: Page) -> list[View]:
    return [_view(page, lines) for lines in views_of(page)]


def _view(page: Page, lines: Sequence[Words]) -> View:
    """Each finder leaves the lines that it does not take to the next."""
    stacked, lines = stacked_grids(page, lines)
    transposed, lines = transposed_grids(page, lines)
    upright = [unstacked(with_header(grid)) for grid in aligned_grids(page, lines)]
    heading = [word for grid in upright[:1] for line in grid.above for word in line]
    return View(page, [*transposed, *stacked, *upright], heading)
