"""Shows what a profile makes of a catalog's pages, so that a person can teach it. See docs/add-a-vendor.md."""

from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path

from gearcat.ingest.meaning.inferred import asking
from gearcat.ingest.meaning.inferred.layouts import page_layouts
from gearcat.ingest.meaning.inferred.proposing import Proposal
from gearcat.ingest.meaning.inferred.reading import infer_ratings, pages_to_read, proposals_for
from gearcat.ingest.meaning.inferred.saving import blank_profile, corrections, meanings_of
from gearcat.ingest.meaning.ratings import TABLE
from gearcat.ingest.meaning.roles.finding import find_roles
from gearcat.ingest.meaning.sheet.headers import is_catalog_sheet, known_names
from gearcat.ingest.profile import Profile, parse_profile
from gearcat.ingest.read.documents import Document, open_document
from gearcat.ingest.read.page import Page
from gearcat.ingest.read.paging.runner import PageRunner
from gearcat.ingest.read.pdf.survey import count_figures
from gearcat.ingest.read.sheet.opening import open_sheet
from gearcat.ingest.tables.marks import mark_of
from gearcat.schemas.cells import Box
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.layouts import PageKey, PageLayout, StudiedFile
from gearcat.schemas.lessons import Lesson

_LEAST_FIGURES = 12  # on a page that may hold a table, whatever its words say
_MAX_GUESSED_PAGES = 12  # of a file in which no ratings are found


class Study:
    """Pages that are read once. Each profile is tried on them without reading them again."""

    def __init__(
        self,
        paths: Sequence[Path],
        profile: str | None = None,
        also: Sequence[int] = (),
        progress: Callable[[str], None] = lambda _: None,
    ) -> None:
        """The pages that an ingest with this profile reads, and `also` those with these numbers in each file."""
        self.files: dict[str, StudiedFile] = {}  # by SHA-256
        self._documents: dict[str, Document] = {}
        self._numbers: dict[str, set[int]] = {}  # of the pages that were asked for
        self._pages: dict[str, list[Page]] = {}
        for path in paths:
            if is_catalog_sheet(path):
                sheet = open_sheet(path, known_names)
                self.files[sheet.source.sha256] = StudiedFile(path, 0)
                self._pages[sheet.source.sha256] = [page for page in sheet.pages if not page.is_hidden]
                continue
            document = open_document(path, PageRunner(progress))
            source = document.source.sha256
            self.files[source] = StudiedFile(path, 0 if document.is_text else len(document.texts))
            self._documents[source] = document
            progress(f"looking for ratings in {document.source.name}")
            self.add_pages(source, [*pages_to_read(document.texts, _listing(profile)), *also])

    @property
    def pages(self) -> list[Page]:
        return [page for pages in self._pages.values() for page in pages if page.lines]

    def add_pages(self, source: str, numbers: Sequence[int]) -> bool:
        """Whether any was new. Only those are read."""
        if not (document := self._documents.get(source)):
            return False
        wanted = self._numbers.get(source, set()) | {number for number in numbers if 1 <= number <= len(document.texts)}
        if is_new := wanted != self._numbers.get(source):
            self._numbers[source] = wanted
            self._pages[source] = document.read(sorted(wanted))[0]
        return is_new

    def layouts(self, profile: str | None, only: PageKey | None = None) -> list[PageLayout]:
        """Of every page, as the laws judge it; or quickly, of one page by its file and number."""
        given = _listing(profile)
        if not only:
            return page_layouts(self._proposals(given), self.pages)
        pages = self.pages
        at = [index for index, page in enumerate(pages) if _key(page) == only]
        pages = pages[max(0, at[0] - 1) : at[-1] + 1] if at else []  # a table may go on from the page before
        return page_layouts(proposals_for(pages, given), [page for page in pages if _key(page) == only])

    def profile(self, profile: str | None, catalog_id: str) -> str:
        """With the columns and the open questions that follow from its lessons."""
        given = _listing(profile, catalog_id)
        return infer_ratings(self._proposals(given), given).profile

    def bare_profile(self, profile: str | None, catalog_id: str) -> str:
        """Without the columns that these pages give by themselves, which would stand against a new lesson."""
        given = _listing(profile, catalog_id)
        table = given.tables[TABLE]
        if table.columns:
            unlisted = given.model_copy(update={"tables": {TABLE: table.model_copy(update={"columns": ()})}})
            proposals = proposals_for(self.pages, unlisted)
            seen = {column.title for proposal in proposals for column in proposal.grid.columns}
            inferred = seen - corrections(meanings_of(given), proposals).keys()
            table = table.model_copy(update={"columns": tuple(c for c in table.columns if c.header not in inferred)})
        return infer_ratings([], given.model_copy(update={"tables": {TABLE: table}})).profile

    def mark(self, source: str, number: int, box: Box) -> Lesson:
        """The lesson that this box, in points on the page as it is shown, holds one table."""
        if not (page := next((page for page in self.pages if _key(page) == (source, number)), None)):
            raise BadInputError(f"Page {number} shows no text")
        return mark_of(page, box)

    def _proposals(self, profile: Profile) -> list[Proposal]:
        """Of all pages, also of those that only this profile's lessons lead to."""
        for source, document in self._documents.items():
            self.add_pages(source, pages_to_read(document.texts, profile))
        proposals = proposals_for(self.pages, profile)
        if not _is_understood(proposals):
            added = [self.add_pages(source, _fullest_pages(one.texts)) for source, one in self._documents.items()]
            proposals = proposals_for(self.pages, profile) if any(added) else proposals
        if not _is_understood(proposals):
            others = find_roles(proposals)
            _ask_about_the_largest([proposal for proposal in proposals if not proposal.role and proposal not in others])
        return proposals


def _is_understood(proposals: Sequence[Proposal]) -> bool:
    return any(proposal.series or proposal.questions for proposal in proposals)


def _fullest_pages(texts: Sequence[str]) -> list[int]:
    counts = Counter({number: count_figures(text) for number, text in enumerate(texts, start=1)})
    return [number for number, count in counts.most_common(_MAX_GUESSED_PAGES) if count >= _LEAST_FIGURES]


def _ask_about_the_largest(proposals: Sequence[Proposal]) -> None:
    """Where no header is understood, the person who brought the file still expects ratings in it."""

    def weight(proposal: Proposal) -> tuple[int, int]:
        """One that was marked or reshaped comes before any other."""
        return len(proposal.lessons), 0 if proposal.lessons else sum(len(c.values()) for c in proposal.grid.columns)

    if largest := max(proposals, key=weight, default=None):
        largest.ask(asking.TORQUE)
        largest.ask(asking.RATIO)


def explain_pages(
    path: Path, profile: str | None = None, pages: Sequence[int] = (), progress: Callable[[str], None] = lambda _: None
) -> list[PageLayout]:
    """The tables and columns of these pages; by default of those with ratings, or with what looks like them."""
    study = Study([path], profile, pages, progress)
    ((_, count),) = study.files.values()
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


def _key(page: Page) -> PageKey:
    return page.lines[0].place.source, page.number or 0
