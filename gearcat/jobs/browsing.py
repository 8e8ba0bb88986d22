"""An edition's tables, to look through."""

import tomllib
from collections import Counter
from dataclasses import dataclass

from gearcat.catalog_db import editions
from gearcat.catalog_db.connection import open_store
from gearcat.jobs import PathLike
from gearcat.jobs.catalogs import summary
from gearcat.jobs.topping_up import current_or_newest
from gearcat.schemas.catalog import Row, Table
from gearcat.schemas.cells import Status, plain
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.listings import Edition
from gearcat.schemas.results import Citation


@dataclass(frozen=True)
class TableCount:
    name: str
    rows: int
    cells: Counter[Status]
    carried_from: str | None


@dataclass(frozen=True)
class Contents:
    edition: Edition
    title: str
    tables: list[TableCount]
    findings: list[tuple[str, str, str]]  # table, message, place
    has_inferred_columns: bool


@dataclass(frozen=True)
class Rows:
    edition: str
    table: Table
    columns: list[str]  # the keys first; without those that the table leaves empty
    matching: int
    page: int
    pages: int
    shown: list[tuple[Row, dict[str, Citation]]]


def known_catalogs() -> dict[str, str]:
    """The titles of those that gearcat has a profile for, by id."""
    from gearcat.ingest.profile import bundled_profiles

    return {profile.id: profile.title for profile in bundled_profiles().values()}


def edition_contents(catalog: str, edition: str | None = None, *, db: PathLike | None = None) -> Contents:
    with open_store(db) as connection:
        stored = current_or_newest(connection, catalog, edition)
        tables = [
            TableCount(name, len(table.rows), Counter(cell.status for *_, cell in table.cells()), table.carried_from)
            for name, table in stored.tables.items()
        ]
        findings = [
            (one.table, one.message, stored.where_is(one.place) if one.place else "") for one in stored.findings
        ]
        is_inferred = any("columns" in table for table in tomllib.loads(stored.profile).get("tables", {}).values())
        return Contents(summary(connection, stored.id, stored.edition), stored.title, tables, findings, is_inferred)


def editions_of(catalog: str, edition: str | None, *, db: PathLike | None = None) -> tuple[Edition, list[Edition]]:
    """The edition, by default the newest, and the catalog's others, the oldest first."""
    with open_store(db) as connection:
        label = editions.find_edition(connection, catalog, edition)["label"]
        listed = {record.label: record for record in editions.list_editions(connection) if record.catalog == catalog}
    return listed.pop(label), list(listed.values())


def find_rows(
    catalog: str,
    table: str,
    *,
    edition: str | None = None,
    text: str = "",
    status: Status | None = None,
    page: int = 1,
    page_rows: int = 100,
    db: PathLike | None = None,
) -> Rows:
    """A page of the rows that have a cell of this status, and that every word of the text fits."""
    with open_store(db) as connection:
        stored = current_or_newest(connection, catalog, edition)
        if table not in stored.tables:
            raise BadInputError(f"Edition {stored.edition} of {catalog} has no table '{table}'")
        whole = stored.tables[table]
        rows = [row for row in whole.rows if status is None or status in (cell.status for cell in row.cells.values())]
        for word in dict.fromkeys(text.casefold().split()):
            # "M" means size M where there is one, not every value with that letter.
            exact = {id(row) for row in whole.rows if {word, word.replace(",", ".")} & _terms(row)}
            rows = [row for row in rows if (id(row) in exact if exact else _has_part(row, word))]
        pages = max(1, -(-len(rows) // page_rows))
        page = min(max(1, page), pages)
        shown = [
            (row, {column: Citation.of(stored, table, row, column) for column in row.cells})
            for row in rows[(page - 1) * page_rows : page * page_rows]
        ]
    used = {name for row in whole.rows for name in (*row.cells, *(key for key in row.key if row.key[key] != ""))}
    columns = [name for name in dict.fromkeys((*whole.keys, *whole.units)) if name in used]
    return Rows(stored.edition, whole, columns, len(rows), page, pages, shown)


def _terms(row: Row) -> set[str]:
    values = {name: cell.value for name, cell in row.cells.items()} | dict(row.key)
    return {text.casefold() for name, value in values.items() for text in (plain(value), f"{name}={plain(value)}")}


def _has_part(row: Row, word: str) -> bool:
    values = (*row.key.values(), *(cell.value for cell in row.cells.values()))
    return any(word in value.casefold() for value in values if isinstance(value, str))
