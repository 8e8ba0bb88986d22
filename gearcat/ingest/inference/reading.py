"""Reads the ratings of a catalog that has no profile, or one that lists columns. See docs/inference.md."""

import re
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from pathlib import Path

from gearcat.ingest.inference.gathering import gather
from gearcat.ingest.inference.grids import Column
from gearcat.ingest.inference.saving import changed, overrides_of, profile_text
from gearcat.ingest.inference.tables import Found, find_tables
from gearcat.ingest.inference.words import Page, box_around, pages_of
from gearcat.ingest.meaning.ratings import TABLE
from gearcat.ingest.profile import Profile, parse_profile
from gearcat.ingest.read.documents import Document, open_document
from gearcat.ingest.read.paging.runner import PageRunner
from gearcat.ingest.vocabulary import may_hold_ratings
from gearcat.schemas.catalog import Catalog, Finding
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.layouts import ColumnLayout, PageLayout, TableLayout

_FIGURE = re.compile(r"(?<![\w.,])\d[\d.,]*(?!\w)")
_MIN_FIGURES = 6
_BLANK = f"format = 1\nid = 'new'\ntitle = 'new'\nrecognise = []\n[tables.{TABLE}]\ncolumns = []\nfields = {{}}"
_NEEDED = (
    "A rating table needs a ratio, a rated output torque with its unit, a size and an input speed. "
    "If the file has one, name its columns in a profile, or give the figures as a sheet."
)


def blank_profile(catalog_id: str) -> Profile:
    return parse_profile(_BLANK, catalog_id).model_copy(update={"id": catalog_id, "title": catalog_id})


def infer_catalog(documents: Sequence[Document], profile: Profile, progress: Callable[[str], None]) -> Catalog:
    pages, findings = _pages(documents, profile, progress)
    tables = _tables(pages, profile)
    result = gather(tables)
    if not result.table.rows:
        names = ", ".join(document.source.name for document in documents)
        raise BadInputError(f"{names}: no gear ratings found ({_seen(tables, result.findings + findings)})", _NEEDED)
    sources = {document.source.sha256: document.source for document in documents}
    findings += result.findings
    text = profile_text(profile, tables, result)
    return Catalog(profile.id, profile.title, {TABLE: result.table}, sources, tuple(findings), profile=text)


def explain_pages(
    path: Path,
    profile: str | None = None,
    pages: Sequence[int] | None = None,
    progress: Callable[[str], None] = lambda _: None,
    *,
    executor: Executor | None = None,
    workers: int | None = None,
) -> list[PageLayout]:
    """The tables and columns of these pages; by default of those with ratings, or with what looks like them."""
    given = blank_profile("new") if profile is None else parse_profile(profile, "given")
    if not given.is_inferred:
        raise BadInputError("The profile lists no columns, so nothing is inferred with it", "Leave the profile out.")
    document = open_document(path, PageRunner(progress, executor, workers))
    if document.is_text:
        raise BadInputError(f"{path} is a text, which has no pages to show", "Name a PDF or a page image.")
    if beyond := [number for number in pages or () if not 1 <= number <= len(document.texts)]:
        raise BadInputError(f"{path} has no page {beyond[0]}", f"Its pages are 1 to {len(document.texts)}.")
    tables = _tables(_pages([document], given, progress, pages or ())[0], given)
    numbers = pages or sorted({own.grid.page.number or 0 for own in tables if own.series or own.problems})
    return [PageLayout(n, tuple(_layout(own) for own in tables if own.grid.page.number == n)) for n in numbers]


def _pages(
    documents: Sequence[Document], profile: Profile, progress: Callable[[str], None], also: Sequence[int] = ()
) -> tuple[list[Page], list[Finding]]:
    pages: list[Page] = []
    findings: list[Finding] = []
    for document in documents:
        progress(f"looking for ratings in {document.source.name}")
        wanted = _wanted(document.texts, profile) | {document.texts[number - 1] for number in also}
        read, unreadable = document.read([n for n, text in enumerate(document.texts, start=1) if text in wanted])
        pages += pages_of(read, document.source.sha256, document.texts[0])
        findings += unreadable
    return pages, findings


def _wanted(texts: Sequence[str], profile: Profile) -> set[str]:
    """Pages that name a torque, and those after them that are mostly figures, as a continuation is."""
    listed = [own.header.split() for own in profile.tables[TABLE].columns or () if own.meaning == "torque_nm"]
    wanted: set[str] = set()
    goes_on = False
    for text in texts:
        figures = len(_FIGURE.findall(text))
        is_listed = any(all(word in text for word in header) for header in listed)
        if figures >= _MIN_FIGURES and (is_listed or may_hold_ratings(text)):
            goes_on = True
        else:
            goes_on = goes_on and figures >= max(_MIN_FIGURES, 0.7 * len(text.split()))
        wanted |= {text} if goes_on else set()
    return wanted


def _tables(pages: Sequence[Page], profile: Profile) -> list[Found]:
    overrides = overrides_of(profile)
    tables = find_tables(pages, {})
    return find_tables(pages, differing) if (differing := changed(overrides, tables)) else tables


def _seen(tables: Sequence[Found], findings: Sequence[Finding]) -> str:
    if findings:
        return f"{findings[0].place}: {findings[0].message}"
    if not tables:
        return "no page has a table of figures that names a torque"
    named = {own for table in tables for column in table.grid.columns for own in column.says.quantities}
    seen = [own for own in ("ratio", "torque", "power", "speed") if own in named]
    what = f"their headers name {', '.join(seen)}" if seen else "their headers name none of its quantities"
    return f"tables of figures: {len(tables)}; {what}, but none has both a ratio and a rated output torque"


def _layout(table: Found) -> TableLayout:
    columns = [column for column in table.grid.columns if not column.is_borrowed]
    entries = table.entries
    return TableLayout(
        box_around([word for column in columns for word in (*column.cells, *column.header)]),
        tuple(map(_column_layout, columns)),
        tuple(dict.fromkeys(entry.size for entry in entries if entry.size)),
        tuple(dict.fromkeys(speed for entry in entries if (speed := entry.value("n1_rpm")))),
        len(entries),
        tuple(dict.fromkeys(table.problems)),
        table.grid.is_transposed,
    )


def _column_layout(column: Column) -> ColumnLayout:
    size, speed = column.captions.get("size"), column.captions.get("n1_rpm")
    return ColumnLayout(
        box_around(column.cells),
        column.title,
        column.meaning or None,
        column.unit.name or next((unit.name for unit in column.says.units), ""),
        column.why,
        size.value if size else None,
        speed.number if speed else None,
    )
