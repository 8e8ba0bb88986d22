"""What a later gearcat read from an edition's files beyond what the edition holds. It is kept beside the cells.

The SQL table is no part of the format: it is made when first needed, and a gearcat that does not know it loses nothing.
"""

import json
import sqlite3
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from gearcat.catalog_db.cells import cell_records, place_columns, place_from, rows_from
from gearcat.catalog_db.connection import file_of
from gearcat.catalog_db.sources import keep_source
from gearcat.schemas.catalog import Finding, Row, Source, Table

_TABLE = """CREATE TABLE IF NOT EXISTS edition_additions (
    edition INTEGER NOT NULL REFERENCES editions, reading TEXT NOT NULL, content TEXT NOT NULL,
    PRIMARY KEY (edition, reading)
)"""

_unkept: dict[tuple[object, ...], dict[str, str]] = {}  # for stores that this process could not write


@dataclass(frozen=True)
class Addition:
    tables: tuple[Table, ...] = ()  # as `cells.with_added` takes them
    sources: tuple[Source, ...] = ()  # those that the edition did not cite
    findings: tuple[Finding, ...] = ()
    unread: tuple[str, ...] = ()  # as in `Catalog`


def additions_of(connection: sqlite3.Connection, edition: sqlite3.Row) -> dict[str, Addition]:
    """By the reading that made each, oldest first."""
    query = "SELECT reading, content FROM edition_additions WHERE edition = ? ORDER BY rowid"
    kept = dict(connection.execute(query, (edition["id"],)).fetchall()) if _has_table(connection) else {}
    unkept = _unkept.get(_identity(connection, edition), {}) if _unkept else {}
    return {reading: _decoded(content) for reading, content in (kept | unkept | kept).items()}


def keep(connection: sqlite3.Connection, edition: sqlite3.Row, reading: str, addition: Addition) -> None:
    """In the caller's transaction. Of two processes that made the same reading, the first one's counts."""
    connection.execute(_TABLE)
    for source in addition.sources:
        keep_source(connection, source)
    row = (edition["id"], reading, _encoded(addition))
    connection.execute("INSERT OR IGNORE INTO edition_additions VALUES (?, ?, ?)", row)


def keep_in_memory(connection: sqlite3.Connection, edition: sqlite3.Row, reading: str, addition: Addition) -> None:
    _unkept.setdefault(_identity(connection, edition), {})[reading] = _encoded(addition)


def copy(connection: sqlite3.Connection, edition: sqlite3.Row, revision: sqlite3.Row) -> None:
    for reading, addition in additions_of(connection, edition).items():
        keep(connection, revision, reading, addition)


def _has_table(connection: sqlite3.Connection) -> bool:
    return bool(connection.execute("SELECT 1 FROM sqlite_master WHERE name = 'edition_additions'").fetchone())


def _identity(connection: sqlite3.Connection, edition: sqlite3.Row) -> tuple[object, ...]:
    return file_of(connection), *(edition[name] for name in ("id", "catalog", "label", "ingested_at"))


def _encoded(addition: Addition) -> str:
    content = {
        "tables": [
            {
                "head": (table.name, table.keys, table.units, table.is_dimensions, table.carried_from),
                "order": [row.key for row in table.rows],
                "cells": list(cell_records(table)),
            }
            for table in addition.tables
        ],
        "sources": [
            (source.sha256, source.name, source.size_bytes, source.carried_from) for source in addition.sources
        ],
        "findings": [(finding.table, finding.message, *place_columns(finding.place)) for finding in addition.findings],
        "unread": addition.unread,
    }
    return json.dumps(content, ensure_ascii=False)


@lru_cache(maxsize=32)
def _decoded(text: str) -> Addition:
    content = json.loads(text)
    return Addition(
        tuple(_table(**table) for table in content["tables"]),
        tuple(Source(*source) for source in content["sources"]),
        tuple(
            Finding(table, message, place_from(*place) if place[0] else None)
            for table, message, *place in content["findings"]
        ),
        tuple(content["unread"]),
    )


def _table(head: list[Any], order: list[dict[str, Any]], cells: list[list[Any]]) -> Table:
    name, keys, units, is_dimensions, carried_from = head
    by_key = {tuple(row.key.items()): row for row in rows_from(cells)}
    rows = tuple(by_key.get(tuple(key.items())) or Row(key, {}) for key in order)
    return Table(name, tuple(keys), units, rows, is_dimensions, carried_from)
