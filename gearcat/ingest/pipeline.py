"""Files in, one edition of a catalog out."""

import unicodedata
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor
from contextlib import suppress
from dataclasses import replace
from functools import cache
from pathlib import Path

from gearcat.ingest.meaning.inferred.reading import (
    infer_ratings,
    pages_passed_over,
    pages_to_read,
    proposals_for,
    what_was_seen,
)
from gearcat.ingest.meaning.located.reading import is_on, located_records
from gearcat.ingest.meaning.located.surroundings import Surroundings
from gearcat.ingest.meaning.profiled.finding import TableFinder
from gearcat.ingest.meaning.ratings import TABLE
from gearcat.ingest.meaning.sheet.blanks import sheet_profile_of
from gearcat.ingest.meaning.sheet.headers import is_catalog_sheet, known_names
from gearcat.ingest.profile import Profile, bundled_ids, bundled_profiles
from gearcat.ingest.read.documents import Document, open_document, prepare_for
from gearcat.ingest.read.page import Origin, Page
from gearcat.ingest.read.paging.runner import PageRunner
from gearcat.ingest.read.pdf.survey import pages_worth_reading
from gearcat.ingest.read.scans import side_by_side
from gearcat.ingest.read.sheet.opening import SheetFile, open_sheet
from gearcat.ingest.recognising import named_profile, recognised_profiles
from gearcat.ingest.records import Records
from gearcat.ingest.table_spec import TableSpec
from gearcat.schemas.catalog import Catalog, Finding, Table
from gearcat.schemas.cells import Place, Status
from gearcat.schemas.errors import BadInputError, NoHeaderError, UnknownCatalogError, UntaughtError

NOT_FOUND = "the source does not have this table"
_FAULT_WEIGHT = 2  # clean cells, that a suspect or a finding outweighs
_NEEDED = "A rating table needs a ratio, and a rated output torque with its unit."

Progress = Callable[[str], None]


def read_catalog(
    paths: Sequence[Path],
    catalog_id: str | None = None,
    progress: Progress = lambda _: None,
    *,
    profile: str | None = None,
    executor: Executor | None = None,
    workers: int | None = None,
) -> Catalog:
    """Reads the files as parts of one edition. Without an id, the catalog is recognised by its content.

    `profile` is the TOML of one to read them with. Under an id that has none, the ratings are inferred.
    Pages are read through `executor`, which reads `workers` of them at once; by default in a local process a core.
    """
    if not paths:
        raise BadInputError("No file was named")
    if prepare_for(paths):
        from gearcat.ingest.check.table import load_back_end

        load_back_end()  # while the workers start. Not in a thread: Python 3.11 cannot build two syntax trees at once.
    sheet_paths = [path for path in paths if is_catalog_sheet(path)]
    named = named_profile(catalog_id, profile)
    if named and profile is None and named.id not in bundled_ids():
        progress(f"{named.id} has no profile: its tables are inferred, for the standard procedure")
    opened_sheets = (open_sheet(path, known_names) for path in sheet_paths)
    sheets = list({sheet.source.sha256: sheet for sheet in opened_sheets}.values())
    runner = PageRunner(progress, executor, workers)
    opened = side_by_side(open_document, [path for path in paths if path not in sheet_paths], runner)
    documents = list({document.source.sha256: document for document in opened}.values())
    if not named and not documents:
        remedy = f"Name it with --catalog: {', '.join(bundled_profiles())}."
        raise UnknownCatalogError(f"{sheet_paths[0]} is a sheet, which does not say what catalog it belongs to", remedy)
    if named and named.is_inferred:
        return (
            _by_columns(documents, named, progress, sheets)
            if documents
            else _sheets_of_new_catalog(sheets, named, progress)
        )
    best = _best_catalog(documents, [named] if named else recognised_profiles(documents), progress, sheets)
    return replace(best, profile=profile) if profile else best


def _sheets_of_new_catalog(sheets: Sequence[SheetFile], profile: Profile, progress: Progress) -> Catalog:
    """With the columns of an export, or else with headers of their own."""
    if not all(lesson.is_open for lesson in profile.lessons):
        with suppress(UntaughtError):
            return _by_columns([], profile, progress, sheets)
    try:
        catalog = _best_catalog([], [sheet_profile_of(profile.id)], progress, sheets)
        if any(cell.value for _, name, cell in catalog.table("ratings").cells() if name == "torque_nm"):
            return catalog
    except BadInputError as refusal:
        try:
            return _by_columns([], profile, progress, sheets)
        except UntaughtError as untaught:
            if not untaught.has_tables:
                raise refusal from None
            if isinstance(refusal, NoHeaderError):
                raise
            worded = UntaughtError(refusal.cause, refusal.remedy)  # it says best what the sheet lacks
            worded.profile, worded.has_tables = untaught.profile, True
            raise worded from None
    try:
        return _by_columns([], profile, progress, sheets)
    except UntaughtError as untaught:
        ratings = catalog.table("ratings")
        figures = (cell.value for _, name, cell in ratings.cells() if name not in ratings.keys)
        if untaught.has_tables and ratings.rows and not any(figures):
            raise  # only its keys were understood
    return catalog


def _best_catalog(
    documents: Sequence[Document], profiles: Sequence[Profile], progress: Progress, sheets: Sequence[SheetFile]
) -> Catalog:
    if sheets and len(profiles) > 1:  # a sheet is refused by every profile but its own, so the documents decide
        profiles = [max(profiles, key=lambda profile: _size(_by_tables(documents, profile, progress)))]
    best = max((_by_tables(documents, profile, progress, sheets) for profile in profiles), key=_size)
    if not best.tables:
        names = ", ".join(source.name for source in best.sources.values())
        detail = next((f" ({f.table or f.place}: {f.message})" for f in best.findings if f.message != NOT_FOUND), "")
        raise BadInputError(f"{names} holds no table of catalog {best.id}{detail}", "Check that it is the right file.")
    return best


def _by_columns(
    documents: Sequence[Document], profile: Profile, progress: Progress, sheets: Sequence[SheetFile]
) -> Catalog:
    """With a profile that lists columns by their headers. The edition keeps it, with those that were proposed."""
    pages = [page for sheet in sheets for page in sheet.pages if not page.is_hidden]
    unreadable: list[Finding] = []
    with_described: list[list[Page]] = []
    for document in documents:
        progress(f"looking for ratings in {document.source.name}")
        inferred = pages_to_read(document.texts, profile)
        read, findings = document.read(sorted({*inferred, *_described_pages(document, profile)}))
        pages += [page for page in read if page.origin is not Origin.PRINT or page.number in inferred]
        with_described.append(read)
        unreadable += findings
        if passed := pages_passed_over(document.texts, profile):
            message = f"{len(passed)} pages from this one on may hold other tables than ratings, and were not read"
            unreadable.append(Finding("", message, Place(document.source.sha256, page=passed[0])))
    proposals = proposals_for(pages, profile)
    tables, findings, text = infer_ratings(proposals, profile)
    if documents:
        described, faults = _described_tables(with_described, profile, {})
        tables, findings = tables | described, findings + faults
    files: list[Document | SheetFile] = [*documents, *sheets]
    sources = {file.source.sha256: file.source for file in files}
    # Other tables do not make up for ratings that were seen and not read.
    may_have_ratings = any(proposal.series or proposal.problems or proposal.questions for proposal in proposals)
    if TABLE not in tables and (may_have_ratings or not tables):
        placed = (
            f"{finding.place}: {finding.message}"
            for finding in findings + unreadable
            if finding.place and finding.table in (TABLE, "")
        )
        names = ", ".join(source.name for source in sources.values())
        error = UntaughtError(f"{names}: no gear ratings found ({next(placed, what_was_seen(proposals))})", _NEEDED)
        error.profile, error.has_tables = text, bool(proposals)
        raise error
    if TABLE not in tables:
        progress(message := f"no gear ratings found, so nothing can be selected; there are only {', '.join(tables)}")
        findings.insert(0, Finding(TABLE, message))
    return Catalog(profile.id, profile.title, tables, sources, (*unreadable, *findings), profile=text)


def _by_tables(
    documents: Sequence[Document], profile: Profile, progress: Progress, sheets: Sequence[SheetFile] = ()
) -> Catalog:
    """With a profile that describes its tables. One that a sheet holds is taken from there alone."""
    from gearcat.ingest.meaning.sheet.tables import sheet_tables

    for sheet in sheets:
        progress(f"reading {sheet.source.name} as {profile.id}")
    from_sheets, findings = sheet_tables(sheets, profile)
    pages = []
    for document in documents:
        progress(f"reading {document.source.name} as {profile.id}")
        read, unreadable = document.read(_described_pages(document, profile))
        pages.append(read)
        findings += unreadable
    tables, faults = _described_tables(pages, profile, from_sheets)
    files: list[Document | SheetFile] = [*documents, *sheets]
    sources = {file.source.sha256: file.source for file in files}
    return Catalog(profile.id, profile.title, tables, sources, (*findings, *faults))


def _described_pages(document: Document, profile: Profile) -> list[int]:
    specs = profile.described.values()
    numbers = pages_worth_reading(document.texts, profile.landmarks()) if any(spec.anchor for spec in specs) else []
    located = [spec for spec in specs if _is_located(spec, profile)]
    texts = (unicodedata.normalize("NFKC", " ".join(text.split())) for text in (document.texts if located else ()))
    return sorted({*numbers, *(n for n, text in enumerate(texts, 1) if any(is_on(spec, text) for spec in located))})


def _is_located(spec: TableSpec, profile: Profile) -> bool:
    return spec.is_located or (spec.is_of_phrases and profile.format > 2)


def _described_tables(
    documents: Sequence[Sequence[Page]], profile: Profile, from_sheets: Mapping[str, Table]
) -> tuple[dict[str, Table], list[Finding]]:
    finder = cache(lambda: TableFinder(documents, profile))
    surroundings = cache(lambda: [Surroundings(page) for pages in documents for page in pages])
    tables: dict[str, Table] = {}
    findings: list[Finding] = []
    for name, spec in profile.described.items():
        if name in from_sheets:
            table, faults = from_sheets[name], list[Finding]()
        elif _is_located(spec, profile):
            table, faults = _best([located_records(name, spec, surroundings())], spec)
        else:
            table, faults = _best(finder().readings(name), spec)
        tables |= {name: table} if table.rows else {}
        is_missing = not (table.rows or faults or spec.sheet_only or name in from_sheets)
        findings += [Finding(name, NOT_FOUND)] if is_missing else faults
    return tables, findings


def _best(readings: Sequence[Records], spec: TableSpec) -> tuple[Table, list[Finding]]:
    """Of the ways to read a table, the one that gives more sound cells and fewer faults."""
    from gearcat.ingest.check.table import check_table

    def merit(result: tuple[Table, list[Finding]]) -> tuple[bool, int]:
        table, findings = result
        counts = Counter(cell.status for _, _, cell in table.cells())
        return bool(counts), counts[Status.CLEAN] - _FAULT_WEIGHT * (counts[Status.SUSPECT] + len(findings))

    return max((check_table(records, spec) for records in readings), key=merit)


def _size(catalog: Catalog) -> int:
    return sum(len(table.rows) for table in catalog.tables.values())
