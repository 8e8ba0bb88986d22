"""Ingesting, publishing, listing and exporting catalogs."""

import codecs
import os
import sqlite3
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from gearcat.catalog_db import editions
from gearcat.catalog_db.connection import open_store, transaction
from gearcat.catalog_db.editions import Edition
from gearcat.jobs import PathLike
from gearcat.schemas.catalog import Catalog

Progress = Callable[[str], None]


@dataclass(frozen=True)
class Ingested:
    edition: Edition
    is_new: bool  # False if these files had been ingested before


def ingest_catalog(
    files: PathLike | Sequence[PathLike],
    *,
    catalog: str | None = None,
    edition: str | None = None,
    publish: bool = False,
    db: PathLike | None = None,
    progress: Progress = lambda _: None,
) -> Ingested:
    """Reads the files as one edition and stores it as a draft, or publishes it, in one transaction."""
    from gearcat.ingest.pipeline import read_catalog

    paths = [Path(files)] if isinstance(files, str | os.PathLike) else [Path(file) for file in files]
    read = read_catalog(paths, catalog, progress)
    with open_store(db) as connection, transaction(connection):
        label, is_new = editions.add_draft(connection, read, edition)
        if publish:
            editions.publish(connection, read.id, label)
        return Ingested(summary(connection, read.id, label), is_new)


def publish_edition(catalog: str, edition: str, *, db: PathLike | None = None) -> Edition:
    """Makes an edition immutable, and the one that selection uses."""
    with open_store(db) as connection, transaction(connection):
        editions.publish(connection, catalog, edition)
        return summary(connection, catalog, edition)


def list_editions(*, db: PathLike | None = None) -> list[Edition]:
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
    """A table in a format of docs/commands.md (by default as `out` ends, else CSV); also written to `out` if given.

    With `blank`, it is an empty sheet to fill in, which needs no store.
    """
    from gearcat.ingest.profile import bundled_profiles
    from gearcat.ingest.sheets.blanks import blank_catalog, sheet_profile_of, text_columns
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


def current_or_newest(connection: sqlite3.Connection, catalog: str, edition: str | None) -> Catalog:
    return editions.load(connection, catalog, edition or editions.current_labels(connection).get(catalog))


def summary(connection: sqlite3.Connection, catalog: str, label: str) -> Edition:
    return next(own for own in editions.list_editions(connection) if (own.catalog, own.label) == (catalog, label))
