"""Files in, one edition of a catalog out."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from pathlib import Path
from threading import Thread

from gearcat.ingest.inference import blank_profile, infer_catalog
from gearcat.ingest.meaning.profiled.respelling import with_known_headers
from gearcat.ingest.meaning.profiled.finding import locate
from gearcat.ingest.meaning.sheet.blanks import check_id, sheet_profile_of
from gearcat.ingest.meaning.sheet.headers import is_catalog_sheet, known_names
from gearcat.ingest.profile import Profile, bundled_ids, bundled_profiles, parse_profile
from gearcat.ingest.read.documents import Document, open_document, prepare_for
from gearcat.ingest.read.page import Line, Page
from gearcat.ingest.read.paging.runner import PageRunner
from gearcat.ingest.read.pdf.survey import pages_worth_reading
from gearcat.ingest.read.sheet.opening import SheetFile, open_sheet
from gearcat.ingest.records import Records
from gearcat.ingest.tables.lines import ways_of_reading
from gearcat.schemas.catalog import Catalog, Finding, Table
from gearcat.schemas.cells import Status
from gearcat.schemas.errors import BadInputError, UnknownCatalogError

NOT_FOUND = "the source does not have this table"


def read_catalog(
    paths: Sequence[Path],
    catalog_id: str | None = None,
    progress: Callable[[str], None] = lambda _: None,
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
        from gearcat.ingest.check.table import load_back_end  # pandera loads while the workers start

        Thread(target=load_back_end).start()  # and its back end while they read
    sheet_paths = [path for path in paths if is_catalog_sheet(path)]
    named = _named(catalog_id, profile, only_sheets=len(sheet_paths) == len(paths))
    if named and named.is_inferred and sheet_paths:
        raise BadInputError(
            f"{sheet_paths[0]} is a sheet, and {named.id} is read from its pages", "Ingest it by itself."
        )
    if named and profile is None and named.id not in bundled_ids():
        progress(f"{named.id} has no profile: only its ratings are read, for the general procedure")
    opened_sheets = (open_sheet(path, known_names) for path in sheet_paths)
    sheets = list({sheet.source.sha256: sheet for sheet in opened_sheets}.values())
    runner = PageRunner(progress, executor, workers)
    opened = (open_document(path, runner) for path in paths if path not in sheet_paths)
    documents = list({document.source.sha256: document for document in opened}.values())
    if not named and not documents:
        remedy = f"Name it with --catalog: {', '.join(bundled_profiles())}."
        raise UnknownCatalogError(f"{sheet_paths[0]} is a sheet, which does not say what catalog it belongs to", remedy)
    if named and named.is_inferred:
        return infer_catalog(documents, named, progress)
    profiles = [named] if named else _recognised(documents)
    if sheets and len(profiles) > 1:  # a sheet is refused by every profile but its own, so the documents decide
        profiles = [max(profiles, key=lambda profile: _size(extract(documents, profile, progress)))]
    catalogs = [extract(documents, profile, progress, sheets) for profile in profiles]
    best = max(catalogs, key=_size)
    if not best.tables:
        names = ", ".join(source.name for source in best.sources.values())
        detail = next((f" ({f.table or f.place}: {f.message})" for f in best.findings if f.message != NOT_FOUND), "")
        raise BadInputError(f"{names} holds no table of catalog {best.id}{detail}", "Check that it is the right file.")
    return replace(best, profile=profile) if profile and not parse_profile(profile, "given").is_inferred else best


def _named(catalog_id: str | None, text: str | None, only_sheets: bool) -> Profile | None:
    if text is not None:
        given = parse_profile(text, "given")
        check_id(catalog_id := catalog_id or given.id)
        if given.is_inferred and catalog_id in bundled_ids():
            raise BadInputError(f"{catalog_id} has a profile of its own", "Read the file under a new id.")
        if given.is_inferred and only_sheets:  # a sheet names its columns itself
            return sheet_profile_of(catalog_id)
        title = catalog_id if given.title == given.id else given.title
        return given.model_copy(update={"id": catalog_id, "title": title})
    if catalog_id is None or only_sheets or catalog_id in bundled_ids():
        return None if catalog_id is None else sheet_profile_of(catalog_id)
    check_id(catalog_id)
    return blank_profile(catalog_id)


def extract(
    documents: Sequence[Document], profile: Profile, progress: Callable[[str], None], sheets: Sequence[SheetFile] = ()
) -> Catalog:
    """A table that a sheet holds is taken from there alone."""
    from gearcat.ingest.meaning.sheet.tables import sheet_tables

    for sheet in sheets:
        progress(f"reading {sheet.source.name} as {profile.id}")
    from_sheets, findings = sheet_tables(sheets, profile)
    ways: list[list[list[Line]]] = []
    for document in documents:
        progress(f"reading {document.source.name} as {profile.id}")
        pages, unreadable = document.read(pages_worth_reading(document.texts, profile.landmarks()))
        ways.append([_respelled(pages, way, profile) for way in ways_of_reading(pages)])
        findings += unreadable
    tables: dict[str, Table] = {}
    for name in profile.tables:
        if name in from_sheets:
            tables |= {name: from_sheets[name]} if from_sheets[name].rows else {}
            continue
        table, own = _best_reading(ways, profile, name) if ways else (Table(name, (), {}), [])
        if table.rows:
            tables[name] = table
        findings += own if own or table.rows or profile.tables[name].sheet_only else [Finding(name, NOT_FOUND)]
    sources = {
        source.sha256: source for source in (*(file.source for file in documents), *(file.source for file in sheets))
    }
    return Catalog(profile.id, profile.title, tables, sources, tuple(findings))


def _respelled(pages: Sequence[Page], way: Sequence[list[Line]], profile: Profile) -> list[Line]:
    paired = zip(pages, way, strict=True)
    return [line for page, own in paired for line in (with_known_headers(own, profile) if page.is_scanned else own)]


def _size(catalog: Catalog) -> int:
    return sum(len(table.rows) for table in catalog.tables.values())


def _recognised(documents: Sequence[Document]) -> list[Profile]:
    profiles = bundled_profiles()
    known = ", ".join(profiles)
    common = list(profiles.values())
    for document in documents:
        text = " ".join(" ".join(document.texts).split())
        own = [profile for profile in profiles.values() if any(mark.search(text) for mark in profile.recognise)]
        if not own:
            remedy = f"If it is one of {known}, name it with --catalog; --catalog NEW-ID reads it as a new catalog."
            detail = next((f" ({finding.place}: {finding.message})" for finding in document.findings), "")
            raise UnknownCatalogError(f"{document.source.name} is no catalog that gearcat recognises{detail}", remedy)
        common = [profile for profile in common if profile in own]
    if not common:
        raise BadInputError("The files belong to different catalogs", "Ingest each catalog by itself.")
    return common


def _best_reading(ways: Sequence[Sequence[list[Line]]], profile: Profile, name: str) -> tuple[Table, list[Finding]]:
    """Each table is taken from the way of reading that gives more sound cells and fewer faults."""
    from gearcat.ingest.check.table import check_table

    results = []
    seen: list[object] = []
    for way in range(max(map(len, ways))):
        located = Records(name)
        for readings in ways:
            own = locate(readings[min(way, len(readings) - 1)], profile, name)
            located.printings += own.printings
            located.findings += own.findings
        content = [[{key: word.text for key, word in record.items()} for record in p] for p in located.printings]
        # Where no way finds the table, they still differ in what they report.
        if (outcome := content or located.findings) not in seen:
            seen.append(outcome)
            results.append(check_table(located, profile.tables[name]))
    return max(results, key=lambda result: _merit(*result))


def _merit(table: Table, findings: Sequence[Finding]) -> tuple[bool, int]:
    statuses = [cell.status for _, _, cell in table.cells()]
    return bool(statuses), statuses.count(Status.CLEAN) - 2 * (statuses.count(Status.SUSPECT) + len(findings))
