"""One figure of an edition, with the piece of the source that prints it."""

import json
import sqlite3
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from gearcat.catalog_db.connection import open_store
from gearcat.catalog_db.sources import source_bytes
from gearcat.jobs import PathLike
from gearcat.jobs.excerpts import page_turns, source_excerpt
from gearcat.jobs.topping_up import current_or_newest
from gearcat.output.crops import Excerpt
from gearcat.schemas.catalog import Catalog, Row
from gearcat.schemas.cells import Value
from gearcat.schemas.decisions import row_with
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.results import Citation


class CellAddress(NamedTuple):
    table: str
    key: Mapping[str, Value]
    column: str

    def as_query(self) -> dict[str, str]:
        return {"table": self.table, "key": json.dumps(dict(self.key)), "column": self.column}

    def row_in(self, catalog: Catalog) -> Row:
        row = row_with(catalog.table(self.table), self.key)
        if row is None or self.column not in row.cells:
            raise BadInputError(f"Edition {catalog.edition} of {catalog.id} has no such figure")
        return row


@dataclass(frozen=True)
class Shown:
    catalog: str
    title: str
    edition: str
    is_draft: bool
    cited: Citation
    excerpt: Excerpt

    def to_dict(self) -> dict[str, Any]:
        return vars(self) | {"cited": self.cited.to_dict(), "excerpt": self.excerpt.to_dict()}


def show_cell(catalog: str, address: CellAddress, *, edition: str | None = None, db: PathLike | None = None) -> Shown:
    """In the named edition; else in the current one, or the newest."""
    with open_store(db) as connection:
        stored = current_or_newest(connection, catalog, edition)
        cited = Citation.of(stored, address.table, address.row_in(stored), address.column)
        return Shown(
            stored.id, stored.title, stored.edition, stored.is_draft, cited, excerpt_of(connection, stored, cited)
        )


def excerpt_of(connection: sqlite3.Connection, catalog: Catalog, cited: Citation) -> Excerpt:
    place = cited.cell.place
    turns = page_turns(catalog).get((place.source, place.page), 0) if place.box else 0
    return source_excerpt(source_bytes(connection, place.source), place, cited.cell.raw, turns)
