"""Drafts and published editions. Functions that write expect the caller's transaction."""

import sqlite3
import tomllib
from collections import Counter
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from functools import lru_cache
from pathlib import Path

from gearcat.catalog_db import decisions
from gearcat.catalog_db.additions import additions_of
from gearcat.catalog_db.carrying import with_carried
from gearcat.catalog_db.cells import StoredTables, place_columns, place_from, write_table
from gearcat.catalog_db.connection import file_of
from gearcat.catalog_db.sources import keep_source
from gearcat.schemas.catalog import Catalog, Finding, Source, Table
from gearcat.schemas.cells import Status
from gearcat.schemas.decisions import decided
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.listings import Edition

_MAX_LABEL_CHARS = 80


@dataclass
class _Known:
    """What has been read of an edition."""

    tables: dict[str, Table] = field(default_factory=dict)
    whole: Catalog | None = None


def now() -> str:
    return datetime.now(UTC).isoformat(timespec="seconds")


def add_draft(
    connection: sqlite3.Connection,
    catalog: Catalog,
    label: str | None,
    stem: str = "",
    supplement: bool = False,
    by_profile: bool = False,
) -> tuple[str, bool]:
    """Stores a draft; returns its label, and False if these very files were ingested before.

    Without a label it gets the stem, or today's date, with a counter if that is taken. For files that were ingested
    before, the label is that of their newest published revision, so that publishing it loses no decision.
    With `by_profile`, the same files read by another profile are another edition.
    """
    rows = connection.execute("SELECT * FROM editions WHERE catalog = ? ORDER BY id DESC", (catalog.id,)).fetchall()
    labels = {row["label"] for row in rows}
    for row in (listed for listed in rows if listed["label"] == label or (label is None and not listed["revises"])):
        is_read_alike = not by_profile or _is_same_toml(profile_of(connection, row["id"]), catalog.profile)
        if is_read_alike and _own_sources(connection, row["id"]).keys() == catalog.sources.keys():
            for source in catalog.sources.values():
                keep_source(connection, source)  # a store of format 2 or less lacks the file
            label = _newest_revision(connection, row["id"]) or row["label"]
            _list_again(connection, find_edition(connection, catalog.id, label)["id"])
            return label, False
    if label in labels:
        raise BadInputError(f"{catalog.id} already has an edition '{label}', from other files", "Choose another label.")
    if label is None:
        stem = stem or now()[:10]
        label = next(free for n in range(len(labels) + 1) if (free := f"{stem}.{n + 1}" if n else stem) not in labels)
    if not label.strip() or len(label) > _MAX_LABEL_CHARS or not label.isprintable():
        raise BadInputError(f"An edition's label is one line of 1 to {_MAX_LABEL_CHARS} characters")
    current = current_labels(connection).get(catalog.id)
    if supplement and current is None:
        raise BadInputError(f"{catalog.id} has no published edition for a supplement to update")
    whole = catalog
    if current is not None:
        whole = with_carried(catalog, load_as_read(connection, catalog.id, current), supplement)
    edition = connection.execute(
        "INSERT INTO editions (catalog, label, title, ingested_at) VALUES (?, ?, ?, ?)",
        (catalog.id, label, catalog.title, now()),
    ).lastrowid
    assert edition is not None
    for source in whole.sources.values():
        keep_source(connection, source)
        columns = (edition, source.sha256, source.name, source.sha256 not in catalog.sources, source.carried_from)
        connection.execute("INSERT INTO edition_sources VALUES (?, ?, ?, ?, ?)", columns)
    for table in whole.tables.values():
        write_table(connection, edition, table)
    connection.executemany(
        "INSERT INTO findings VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)",
        ((edition, finding.table, finding.message, *place_columns(finding.place)) for finding in whole.findings),
    )
    if whole.profile:
        connection.execute("INSERT INTO edition_profiles VALUES (?, ?)", (edition, whole.profile))
    decisions.carry(connection, catalog.id, edition)
    return label, True


def publish(connection: sqlite3.Connection, catalog_id: str, label: str) -> None:
    edition = find_edition(connection, catalog_id, label)["id"]
    connection.execute("UPDATE editions SET published_at = coalesce(published_at, ?) WHERE id = ?", (now(), edition))
    connection.execute("INSERT OR REPLACE INTO current_editions VALUES (?, ?)", (catalog_id, edition))
    _list_again(connection, edition)


def remove(connection: sqlite3.Connection, catalog_id: str) -> None:
    """Its editions stay, for the quotes that were made from them, and can be reached by their labels alone."""
    find_edition(connection, catalog_id, None)
    connection.execute("DELETE FROM current_editions WHERE catalog = ?", (catalog_id,))
    query = "INSERT INTO removed_editions SELECT id, ? FROM listed_editions WHERE catalog = ?"
    connection.execute(query, (now(), catalog_id))


def _list_again(connection: sqlite3.Connection, edition: int) -> None:
    connection.execute("DELETE FROM removed_editions WHERE edition = ?", (edition,))


def list_editions(connection: sqlite3.Connection) -> list[Edition]:
    query = """
        SELECT editions.*, editions.id IN (SELECT edition FROM current_editions) AS is_current,
               count(*) AS cells, sum(status = 'repaired') AS repaired, sum(status = 'suspect') AS suspect,
               (SELECT count(*) FROM findings WHERE findings.edition = editions.id) AS findings
        FROM listed_editions AS editions JOIN catalog_tables ON catalog_tables.edition = editions.id
                                         JOIN cells ON cells.catalog_table = catalog_tables.id
        GROUP BY editions.id ORDER BY catalog, editions.id"""
    rows = connection.execute(query).fetchall()
    as_read = [
        Edition(
            row["catalog"],
            row["label"],
            "current" if row["is_current"] else "published" if row["published_at"] else "draft",
            row["ingested_at"],
            tuple(_own_sources(connection, row["id"]).values()),
            *(row[name] for name in ("cells", "repaired", "suspect", "findings")),
        )
        for row in rows
    ]
    return [_with_decisions(connection, row["id"], read) for row, read in zip(rows, as_read, strict=True)]


def current_labels(connection: sqlite3.Connection) -> dict[str, str]:
    query = "SELECT editions.catalog, label FROM current_editions JOIN editions ON id = edition ORDER BY 1"
    return dict(connection.execute(query).fetchall())


def find_edition(connection: sqlite3.Connection, catalog_id: str, label: str | None) -> sqlite3.Row:
    """The edition with this label; without one, the newest."""
    rows: list[sqlite3.Row] = connection.execute(
        "SELECT * FROM editions WHERE catalog = ? AND (label = ? OR id NOT IN (SELECT edition FROM removed_editions)) "
        "ORDER BY id",
        (catalog_id, label),
    ).fetchall()
    if not rows:
        known = ", ".join(row[0] for row in connection.execute("SELECT DISTINCT catalog FROM listed_editions"))
        remedy = f"It has: {known}." if known else "It is empty: run 'gearcat ingest' or 'gearcat init --samples'."
        raise BadInputError(f"The store has no catalog '{catalog_id}'", remedy)
    matching = [row for row in rows if label in (None, row["label"])]
    if not matching:
        raise BadInputError(
            f"{catalog_id} has no edition '{label}'", f"It has: {', '.join(row['label'] for row in rows)}."
        )
    return matching[-1]


def load(connection: sqlite3.Connection, catalog_id: str, label: str | None) -> Catalog:
    """Its tables are read when they are first used, so the store must still be open then."""
    return _load(connection, find_edition(connection, catalog_id, label))[0]


def load_whole(connection: sqlite3.Connection, catalog_id: str, label: str | None) -> Catalog:
    """With all tables read. A published edition is the same object each time, with what selection remembers of it."""
    stored, known = _load(connection, find_edition(connection, catalog_id, label))
    known.whole = known.whole or replace(stored, tables=dict(stored.tables))
    return known.whole


def _load(connection: sqlite3.Connection, row: sqlite3.Row, as_read: bool = False) -> tuple[Catalog, _Known]:
    query = """SELECT sha256, edition_sources.name, size_bytes, carried_from
               FROM edition_sources JOIN sources ON sha256 = source WHERE edition = ? ORDER BY edition_sources.rowid"""
    sources = {source[0]: Source(*source) for source in connection.execute(query, (row["id"],))}
    query = "SELECT table_name, message, source, page, box, line FROM findings WHERE edition = ? ORDER BY id"
    findings = [
        Finding(table, message, place_from(*place) if place[0] else None)
        for table, message, *place in connection.execute(query, (row["id"],))
    ]
    query = "SELECT name FROM catalog_tables WHERE edition = ?"
    names = {name for (name,) in connection.execute(query, (row["id"],))}
    additions, added, unread = additions_of(connection, row), list[Table](), tuple[str, ...]()
    for addition in additions.values():
        found = {table.name for table in addition.tables} - names
        findings = [*(finding for finding in findings if finding.table not in found), *addition.findings]
        sources |= {source.sha256: source for source in addition.sources}
        added, names, unread = [*added, *addition.tables], names | found, addition.unread
    query = "SELECT count(*), max(decision) FROM edition_decisions WHERE edition = ?"
    identity = (*row, *connection.execute(query, (row["id"],)).fetchone(), *sources, *additions, frozenset(names))
    is_draft, profile = not row["published_at"], profile_of(connection, row["id"])
    known = _Known() if is_draft or as_read else _known(file_of(connection), identity)
    tables = StoredTables(connection, row["id"], known.tables, as_read, added)
    head = row["label"], is_draft, profile, unread
    return Catalog(row["catalog"], row["title"], tables, sources, tuple(findings), *head), known


def profile_of(connection: sqlite3.Connection, edition: int) -> str:
    row = connection.execute("SELECT profile FROM edition_profiles WHERE edition = ?", (edition,)).fetchone()
    return str(row[0]) if row else ""


def _is_same_toml(first: str, second: str) -> bool:
    return tomllib.loads(first) == tomllib.loads(second)


def load_as_read(connection: sqlite3.Connection, catalog_id: str, label: str | None) -> Catalog:
    """Without its decisions."""
    return _load(connection, find_edition(connection, catalog_id, label), as_read=True)[0]


def _with_decisions(connection: sqlite3.Connection, edition: int, counted: Edition) -> Edition:
    if not (linked := decisions.linked(connection, edition)):
        return counted
    tables = StoredTables(connection, edition, {}, as_read=True)
    change: Counter[Status] = Counter()
    for name in {decision.table for decision in linked}.intersection(tables):
        change.update(cell.status for _, _, cell in decided(tables[name], linked).cells())
        change.subtract(cell.status for _, _, cell in tables[name].cells())
    return replace(
        counted,
        cells=counted.cells + change.total(),
        repaired=counted.repaired + change[Status.REPAIRED],
        suspect=counted.suspect + change[Status.SUSPECT],
        reviewed=change[Status.REVIEWED],
    )


def _newest_revision(connection: sqlite3.Connection, edition: int) -> str | None:
    query = """
        WITH RECURSIVE line(id) AS (SELECT ? UNION SELECT editions.id FROM editions JOIN line ON revises = line.id)
        SELECT label FROM editions WHERE id IN line AND published_at IS NOT NULL ORDER BY id DESC"""
    return next((label for (label,) in connection.execute(query, (edition,)).fetchall()), None)


@lru_cache(maxsize=32)
def _known(file: Path, edition: tuple[object, ...]) -> _Known:
    """A published edition never changes, so a process reads each of its tables once."""
    return _Known()


def _own_sources(connection: sqlite3.Connection, edition: int) -> dict[str, str]:
    query = "SELECT source, name FROM edition_sources WHERE edition = ? AND NOT carried ORDER BY rowid"
    return dict(connection.execute(query, (edition,)).fetchall())
