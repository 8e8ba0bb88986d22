"""Ingesting, publishing, listing and exporting catalogs."""

import codecs
import os
import shlex
import sqlite3
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from gearcat.catalog_db import editions
from gearcat.catalog_db.connection import open_store, transaction
from gearcat.catalog_db.guards import objections
from gearcat.catalog_db.sources import source_bytes
from gearcat.jobs import PathLike, Progress
from gearcat.jobs.inferring import last_profile, page_reading, read_profile
from gearcat.jobs.topping_up import current_or_newest, mark_as_read_today, top_up, topped_up
from gearcat.schemas.catalog import Catalog
from gearcat.schemas.errors import BadInputError, LooksMisreadError, UntaughtError
from gearcat.schemas.listings import Edition
from gearcat.schemas.readiness import ExampleResult, Need
from gearcat.selection.examples import run_examples
from gearcat.selection.registry import procedures
from gearcat.selection.standard import vendor_of
from gearcat.selection.standard.readiness import needs_of


@dataclass(frozen=True)
class Ingested:
    edition: Edition
    is_new: bool  # False if these files had been ingested before
    carried_decisions: int = 0
    raised_again: tuple[str, ...] = ()  # cells whose earlier decision does not hold any more
    inferred_profile: str = field(default="", repr=False)  # with the open questions; empty if nothing was inferred
    examples: tuple[ExampleResult, ...] = ()  # those that its profile keeps
    lacking: tuple[Need, ...] = ()  # what keeps every duty from a pass


def ingest_catalog(
    files: PathLike | Sequence[PathLike],
    *,
    catalog: str | None = None,
    title: str | None = None,
    edition: str | None = None,
    publish: bool = False,
    supplement: bool = False,
    force: bool = False,
    profile: PathLike | None = None,
    infer: bool = False,
    scheduler: str | None = None,
    workers: int | None = None,
    db: PathLike | None = None,
    progress: Progress = lambda _: None,
) -> Ingested:
    """Reads the files as one edition and stores it as a draft, or publishes it, in one transaction.

    A supplement's rows update those of the current edition. If publishing is refused, the draft is kept.
    A catalog without a bundled profile is read by `profile`, else by that of its last edition; with `infer` by neither.
    `title` is for a catalog that has none yet.
    """
    from gearcat.ingest.meaning.sheet.headers import is_catalog_sheet
    from gearcat.ingest.pipeline import read_catalog
    from gearcat.ingest.profile import parse_profile
    from gearcat.jobs.columns import checked_title, with_title

    paths = [Path(files)] if isinstance(files, str | os.PathLike) else [Path(file) for file in files]
    if profile is not None and infer:
        raise BadInputError("A profile and --infer exclude each other", "Give one of them.")
    text = None if profile is None else read_profile(profile)
    if text is None and catalog and not infer and (last := last_profile(catalog, db)):
        # A sheet does not follow a profile that describes printed tables.
        text = last if parse_profile(last, catalog).is_inferred or not all(map(is_catalog_sheet, paths)) else None
    title = None if title is None else checked_title(title)
    try:
        with page_reading(db, scheduler, workers):
            read = read_catalog(paths, catalog, progress, profile=text)
    except UntaughtError as untaught:
        if title and parse_profile(untaught.profile, "given").title == catalog:
            untaught.profile = with_title(untaught.profile, title)
        raise
    if title and read.title == read.id:
        read = replace(read, title=title, profile=read.profile and with_title(read.profile, title))
    with open_store(db) as connection:
        if current := editions.current_labels(connection).get(read.id):
            top_up(connection, read.id, current)  # the draft may carry its tables over
        with transaction(connection):
            ingested = add_draft(connection, read, edition, supplement=supplement, by_profile=infer or bool(profile))
            if read.profile and parse_profile(read.profile, read.id).is_inferred:
                ingested = replace(ingested, inferred_profile=read.profile)
            if read.id not in procedures():
                stored = editions.load(connection, read.id, ingested.edition.label)
                lacking = (need for need in needs_of(vendor_of(stored)) if need.blocks_pass)
                ingested = replace(ingested, examples=tuple(run_examples(stored)), lacking=tuple(lacking))
            if not publish:
                return ingested
            label = ingested.edition.label
            if not (refusal := _publish(connection, read.id, label, force)):
                return replace(ingested, edition=summary(connection, read.id, label))
    raise refusal  # outside the transaction, which keeps the draft


def add_draft(
    connection: sqlite3.Connection,
    catalog: Catalog,
    label: str | None,
    stem: str = "",
    supplement: bool = False,
    by_profile: bool = False,
) -> Ingested:
    """Stores the draft, and holds back each decision that it takes over but whose laws its figures break."""
    from gearcat.jobs.reviewing import check_carried

    label, is_new = editions.add_draft(connection, catalog, label, stem, supplement, by_profile)
    if not is_new:
        return Ingested(summary(connection, catalog.id, label), False)
    mark_as_read_today(connection, catalog.id, label)
    raised = check_carried(connection, catalog.id, label)
    return Ingested(summary(connection, catalog.id, label), True, raised.carried, raised.cells)


def publish_edition(catalog: str, edition: str, *, force: bool = False, db: PathLike | None = None) -> Edition:
    """Makes an edition immutable, and the one that selection uses. Without `force`, not one that looks misread."""
    with open_store(db) as connection, transaction(connection):
        if refusal := _publish(connection, catalog, edition, force):
            raise refusal
        return summary(connection, catalog, edition)


def _publish(connection: sqlite3.Connection, catalog: str, label: str, force: bool) -> BadInputError | None:
    new, current = editions.load(connection, catalog, label), editions.current_labels(connection).get(catalog)
    if (
        new.is_draft
        and current
        and not force
        and (reasons := doubts_about(topped_up(connection, catalog, label), topped_up(connection, catalog, current)))
    ):
        cause = f"Edition {label} of {catalog} stays a draft, since it looks misread: {'; '.join(reasons[:3])}"
        remedy = (
            f"See 'gearcat diff {catalog} {shlex.quote(current)} {shlex.quote(label)}'. Publish it with --force if it "
            "is right; ingest a part of a catalog with --supplement."
        )
        return LooksMisreadError(cause, remedy)
    editions.publish(connection, catalog, label)
    return None


def remove_catalog(catalog: str, *, db: PathLike | None = None) -> None:
    """Takes it out of the list and of selection. Its quotes can still be reissued, and an ingest brings it back."""
    with open_store(db) as connection, transaction(connection):
        editions.remove(connection, catalog)


def doubts_about(new: Catalog, old: Catalog) -> list[str]:
    """Why an edition looks misread: what it has lost, and each example that came out before and no longer does."""
    held = {result.expected for result in run_examples(old) if result.holds}
    broken = (str(result) for result in run_examples(new) if not result.holds and result.expected in held)
    return [*broken, *objections(old, new)]


def export_sources(
    catalog: str, out: PathLike, *, edition: str | None = None, db: PathLike | None = None
) -> list[Path]:
    """Writes the files that an edition was read from into a folder."""
    from gearcat.output.files import write_atomically

    with open_store(db) as connection:
        sources = current_or_newest(connection, catalog, edition).sources.values()
        names = [Path(source.name).name for source in sources]
        written = []
        for source, name in zip(sources, names, strict=True):
            if (data := source_bytes(connection, source.sha256)) is None:
                raise BadInputError(f"{name} was ingested before the store kept files", "Ingest it once more.")
            distinct = name if names.count(name) == 1 else f"{source.sha256[:8]}-{name}"
            written.append(write_atomically(Path(out) / distinct, data))
    return written


def list_editions(*, db: PathLike | None = None) -> list[Edition]:
    """Those of all catalogs, drafts too."""
    with open_store(db) as connection:
        return editions.list_editions(connection)


def export_table(
    catalog: str,
    table: str,
    *,
    edition: str | None = None,
    file_format: str | None = None,
    out: PathLike | None = None,
    blank: bool = False,
    db: PathLike | None = None,
) -> bytes:
    """A table in an export's format (by default as `out` ends, else CSV); also written to `out` if given.

    With `blank`, it is an empty sheet to fill in, which needs no store.
    """
    from gearcat.ingest.meaning.sheet.blanks import blank_catalog, sheet_profile_of, text_columns
    from gearcat.ingest.profile import bundled_profiles
    from gearcat.output.exports import encode, sheet_of, to_fill_in
    from gearcat.output.files import write_atomically

    suffix = Path(out or "").suffix.lower().lstrip(".")
    file_format = (file_format or (suffix if suffix in ("json", "xlsx") else "csv")).lower()
    profile = sheet_profile_of(catalog) if blank else bundled_profiles().get(catalog)
    if blank and profile:
        sheet = to_fill_in(sheet_of(blank_catalog(profile), table))
    else:
        with open_store(db) as connection:
            stored = current_or_newest(connection, catalog, edition)
            empty = blank_catalog(profile).tables if profile else {}
            sheet = sheet_of(replace(stored, tables={**empty, **stored.tables}), table)
    data = encode(replace(sheet, text_columns=text_columns(profile, table) if profile else ()), file_format)
    if out is not None:
        # Without the mark, Excel takes UTF-8 for the local code page.
        write_atomically(Path(out), codecs.BOM_UTF8 + data if file_format == "csv" and not data.isascii() else data)
    return data


def summary(connection: sqlite3.Connection, catalog: str, label: str) -> Edition:
    return next(
        record for record in editions.list_editions(connection) if (record.catalog, record.label) == (catalog, label)
    )
