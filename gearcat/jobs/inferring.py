"""Catalogs without a bundled profile: the profile that an ingest made, and a picture of what it found."""

import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from gearcat.catalog_db import editions
from gearcat.catalog_db.connection import open_store, store_path
from gearcat.catalog_db.listing import newest_profile
from gearcat.jobs import PathLike, Progress
from gearcat.output.files import write_atomically
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.files import decode, read_bytes
from gearcat.schemas.layouts import PageLayout
from gearcat.workers.worker import Failure

_MAX_PROFILE_MB = 1
_MAX_DRAWN_PAGES = 30


def export_profile(
    catalog: str, *, edition: str | None = None, out: PathLike | None = None, db: PathLike | None = None
) -> str:
    """The TOML that an edition was read with, by default the newest; also written to `out` if given."""
    with open_store(db) as connection:
        text = profile_in(connection, catalog, edition)
    if out is not None:
        write_atomically(Path(out), text.encode())
    return text


def draw_pages(
    file: PathLike,
    out: PathLike,
    *,
    pages: Sequence[int] = (),
    profile: PathLike | None = None,
    db: PathLike | None = None,
    progress: Progress = lambda _: None,
) -> list[PageLayout]:
    """Draws the tables and column meanings found on these pages; by default on those with ratings.

    A PNG takes the first of them, a PDF up to 30.
    """
    from gearcat.ingest.limits import MAX_FILE_MB
    from gearcat.ingest.teaching import explain_pages
    from gearcat.jobs.excerpts import OpenSource
    from gearcat.output.layouts import drawn_page, encoded

    if (suffix := Path(out).suffix.lower()) not in (".png", ".pdf"):
        raise BadInputError(f"{out} is neither a PNG nor a PDF", "Let its name end in .png or .pdf.")
    if Path(out).exists() and Path(file).exists() and Path(out).samefile(file):
        raise BadInputError(f"{out} is the catalog itself", "Name another file.")
    with page_reading(db):
        layouts = explain_pages(Path(file), None if profile is None else read_profile(profile), pages, progress)
    if not layouts:
        raise BadInputError(f"{file}: no gear ratings found", "Name a page with --page to see what is on it.")
    layouts, source = (
        layouts[: _MAX_DRAWN_PAGES if suffix == ".pdf" else 1],
        OpenSource(read_bytes(Path(file), MAX_FILE_MB)),
    )
    drawn = []
    for layout in layouts:
        if isinstance(picture := source.picture(layout.page), Failure):
            raise BadInputError(f"Page {layout.page} of {file} cannot be shown: {picture.cause}")
        drawn.append(drawn_page(*picture, layout))
    write_atomically(Path(out), encoded(drawn, suffix == ".pdf"))
    return layouts


def profile_in(connection: sqlite3.Connection, catalog: str, edition: str | None) -> str:
    stored = editions.load(connection, catalog, edition)
    if not stored.profile:
        raise BadInputError(f"Edition {stored.edition} of {catalog} was read from a sheet or by a bundled profile")
    return stored.profile


def read_profile(path: PathLike) -> str:
    if (text := decode(read_bytes(Path(path), _MAX_PROFILE_MB))) is None:
        raise BadInputError(f"{path} is no profile", "Give a TOML file, saved as UTF-8.")
    from gearcat.ingest.profile import parse_profile

    parse_profile(text, str(path))  # so that an error names the file
    return text


def last_profile(catalog: str, db: PathLike | None) -> str | None:
    if not store_path(db).exists():
        return None
    with open_store(db) as connection:
        return newest_profile(connection, catalog)


@contextmanager
def page_reading(db: PathLike | None, scheduler: str | None = None, workers: int | None = None) -> Iterator[None]:
    """With the page cache that belongs to the store."""
    from gearcat.ingest.read.paging.session import reading_pages

    with reading_pages(cache=Path(f"{store_path(db)}-pages"), scheduler=scheduler, workers=workers):
        yield
