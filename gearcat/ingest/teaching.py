"""Shows what a profile makes of a catalog's pages, so that a person can teach it. See docs/teaching.md."""

from collections.abc import Callable, Sequence
from pathlib import Path

from gearcat.ingest.meaning.inferred.layouts import page_layouts
from gearcat.ingest.meaning.inferred.reading import infer_ratings, pages_to_read, proposals_for
from gearcat.ingest.meaning.inferred.saving import blank_profile
from gearcat.ingest.meaning.sheet.headers import is_catalog_sheet, known_names
from gearcat.ingest.profile import Profile, parse_profile
from gearcat.ingest.read.documents import open_document
from gearcat.ingest.read.page import Page
from gearcat.ingest.read.paging.runner import PageRunner
from gearcat.ingest.read.sheet.opening import open_sheet
from gearcat.ingest.tables.marks import mark_of
from gearcat.schemas.cells import Box
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.layouts import PageLayout
from gearcat.schemas.lessons import Lesson


class Study:
    """Pages that were read once. Each profile is tried on them without reading them again."""

    def __init__(
        self,
        paths: Sequence[Path],
        profile: str | None = None,
        also: Sequence[int] = (),
        progress: Callable[[str], None] = lambda _: None,
    ) -> None:
        """The pages that an ingest with this profile reads, and `also` those with these numbers in each file."""
        self.pages: list[Page] = []
        self.page_counts: dict[str, int] = {}  # by SHA-256; 0 for a text or a sheet
        given = _listing(profile)
        for path in paths:
            if is_catalog_sheet(path):
                sheet = open_sheet(path, known_names)
                self.pages += [page for page in sheet.pages if not page.is_hidden]
                self.page_counts[sheet.source.sha256] = 0
                continue
            document = open_document(path, PageRunner(progress))
            count = self.page_counts[document.source.sha256] = 0 if document.is_text else len(document.texts)
            progress(f"looking for ratings in {document.source.name}")
            numbers = {*pages_to_read(document.texts, given), *(number for number in also if 1 <= number <= count)}
            self.pages += document.read(sorted(numbers))[0]
        self.pages = [page for page in self.pages if page.lines]

    def layouts(self, profile: str | None, only: tuple[str, int] | None = None) -> list[PageLayout]:
        """Of every page, as the laws judge it; or quickly, of one page by its file and number."""
        pages = self.pages
        if only:  # a table may go on from the page before
            at = [index for index, page in enumerate(pages) if _key(page) == only]
            pages = pages[max(0, at[0] - 1) : at[-1] + 1] if at else []
        proposals = proposals_for(pages, _listing(profile))
        return page_layouts(proposals, [page for page in pages if only in (None, _key(page))])

    def profile(self, profile: str | None, catalog_id: str) -> str:
        """With the columns and the open questions that follow from its lessons."""
        given = _listing(profile, catalog_id)
        return infer_ratings(proposals_for(self.pages, given), given).profile

    def mark(self, source: str, number: int, box: Box) -> Lesson:
        """The lesson that this box, in points on the page as it is shown, holds one table."""
        if not (page := next((page for page in self.pages if _key(page) == (source, number)), None)):
            raise BadInputError(f"Page {number} shows no text")
        return mark_of(page, box)


def explain_pages(
    path: Path, profile: str | None = None, pages: Sequence[int] = (), progress: Callable[[str], None] = lambda _: None
) -> list[PageLayout]:
    """The tables and columns of these pages; by default of those with ratings, or with what looks like them."""
    study = Study([path], profile, pages, progress)
    (count,) = study.page_counts.values()
    if not count:
        raise BadInputError(f"{path} is a text, which has no pages to show", "Name a PDF or a page image.")
    if beyond := [number for number in pages if not 1 <= number <= count]:
        raise BadInputError(f"{path} has no page {beyond[0]}", f"Its pages are 1 to {count}.")
    layouts = {layout.page: layout for layout in study.layouts(profile)}
    telling = [n for n, page in layouts.items() if any(t.role or t.problems or t.questions for t in page.tables)]
    return [layouts.get(number, PageLayout(number)) for number in pages or telling]


def _listing(profile: str | None, catalog_id: str = "new") -> Profile:
    given = blank_profile(catalog_id) if profile is None else parse_profile(profile, "given")
    if not given.is_inferred:
        raise BadInputError("The profile lists no columns, so nothing is inferred with it", "Leave the profile out.")
    return given


def _key(page: Page) -> tuple[str, int]:
    return page.lines[0].place.source, page.number or 0
