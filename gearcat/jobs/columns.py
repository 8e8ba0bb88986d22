"""The columns of an inferred edition: what each was taken to mean, a picture of them, and changing them."""

import json
import re
import sqlite3
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from gearcat.catalog_db import editions, revisions
from gearcat.catalog_db.connection import open_store
from gearcat.catalog_db.sources import source_bytes
from gearcat.ingest.meaning.inferred.naming import QUANTITY_OF
from gearcat.ingest.meaning.inferred.saving import profile_columns, with_meaning
from gearcat.ingest.profile import NO_MEANING, parse_profile
from gearcat.ingest.table_spec import ColumnSpec
from gearcat.jobs import PathLike
from gearcat.jobs.inferring import draw_pages
from gearcat.output.files import write_atomically
from gearcat.schemas.catalog import Catalog, Source
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.units import UNITS

MAX_TITLE_CHARS = 120
UNIT_CHOICES = {
    quantity: sorted(
        (name for name in UNITS if UNITS[name].quantity == quantity), key=lambda name: UNITS[name].scale != 1
    )
    for quantity in QUANTITY_OF.values()
    if quantity
}
_TITLE = re.compile(r"""(?m)^[ \t]*title[ \t]*=[ \t]*(?:"(?!"")|'(?!'')).*$""")


@dataclass(frozen=True)
class Columns:
    catalog: str
    title: str
    edition: str
    profile: str
    columns: tuple[ColumnSpec, ...]
    sources: tuple[Source, ...]
    pages: tuple[tuple[int, int], ...]  # with ratings or a finding: the index of the source, and the page's number


def list_columns(catalog: str, *, edition: str | None = None, db: PathLike | None = None) -> Columns:
    """Of the edition that a review would take."""
    with open_store(db) as connection:
        stored = editions.load(connection, catalog, revisions.under_review(connection, catalog, edition)["label"])
        if not (stored.profile and parse_profile(stored.profile, catalog).is_inferred):
            raise BadInputError(f"The columns of {stored.title} were not inferred, so there are none to confirm")
        columns = profile_columns(stored.profile)
        sources = tuple(source for source in stored.sources.values() if not source.carried_from)
        return Columns(
            stored.id, stored.title, stored.edition, stored.profile, tuple(columns), sources, _pages(stored, sources)
        )


def edited_profile(found: Columns, title: str, choices: Mapping[str, tuple[str, str]]) -> str | None:
    """The profile with this title and, by header, these meanings and units. None if they change nothing."""
    profile = found.profile
    for column in found.columns:
        meaning, unit = choices.get(column.header, (column.meaning, column.unit))
        if (meaning, unit) == (column.meaning, column.unit):
            continue
        unit = column.unit if meaning == NO_MEANING else checked_unit(column.header, meaning, unit)
        if (meaning, unit) != (column.meaning, column.unit):
            profile = with_meaning(profile, column.header, meaning, unit)
    if title.split() != found.title.split():
        profile = with_title(profile, title)
    return None if profile == found.profile else profile


def checked_title(title: str) -> str:
    title = " ".join(title.split())
    if not 0 < len(title) <= MAX_TITLE_CHARS or not title.isprintable():
        raise BadInputError(f"A title is one line of 1 to {MAX_TITLE_CHARS} characters")
    return title


def with_title(profile: str, title: str) -> str:
    line = f"title = {json.dumps(checked_title(title), ensure_ascii=False)}"
    profile, count = _TITLE.subn(lambda _: line, profile, count=1)
    if not count:
        raise BadInputError("The profile's title is not written on one line", "Edit it by hand.")
    return profile


def checked_unit(header: str, meaning: str, unit: str) -> str:
    """Empty for a meaning that has none."""
    units = UNIT_CHOICES.get(quantity := QUANTITY_OF.get(meaning, ""))
    if units and unit not in units and (unit or quantity != "speed"):
        cause = f'The column "{header[:80]}" needs a unit of {quantity}'
        raise BadInputError(cause, f"Choose one of {', '.join(units)}.")
    return unit if units else ""


def files_to_read_again(
    found: Columns, profile: str, folder: Path, *, db: PathLike | None = None
) -> dict[str, str | list[str] | bool]:
    """Writes the kept sources and the profile into the folder, and gives the arguments for `ingest_catalog`."""
    path = write_atomically(folder / "profile.toml", profile.encode())
    return {"files": written_sources(found, folder, db=db), "catalog": found.catalog, "profile": str(path)}


def written_sources(found: Columns, folder: Path, *, db: PathLike | None = None) -> list[str]:
    with open_store(db) as connection:
        return [str(_written(connection, source, folder)) for source in found.sources]


def drawn_columns(found: Columns, source: int, page: int, *, db: PathLike | None = None) -> bytes:
    """A PNG of one of `found.pages`."""
    if (source, page) not in found.pages:
        raise BadInputError(f"Page {page} has no ratings")
    with tempfile.TemporaryDirectory(prefix="gearcat-") as name:
        folder = Path(name)
        with open_store(db) as connection:
            file = _written(connection, found.sources[source], folder)
        profile = write_atomically(folder / "profile.toml", found.profile.encode())
        draw_pages(file, folder / "page.png", pages=[page], profile=profile, db=db)
        return (folder / "page.png").read_bytes()


def _pages(catalog: Catalog, sources: tuple[Source, ...]) -> tuple[tuple[int, int], ...]:
    index = {source.sha256: number for number, source in enumerate(sources)}
    places = [cell.place for _, _, cell in catalog.table("ratings").cells()]
    places += [finding.place for finding in catalog.findings if finding.place]
    return tuple(
        sorted({(index[place.source], place.page) for place in places if place.page and place.source in index})
    )


def _written(connection: sqlite3.Connection, source: Source, folder: Path) -> Path:
    """Under its own name, which papers cite; in a folder of its own, since two files may share a name."""
    if (data := source_bytes(connection, source.sha256)) is None:
        raise BadInputError(f"The store does not hold {source.name}", "Upload it once more.")
    (folder / source.sha256).mkdir()
    return write_atomically(folder / source.sha256 / Path(source.name).name, data)
