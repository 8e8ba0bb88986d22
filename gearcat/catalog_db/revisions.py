"""Revisions: copies of a published edition that take further decisions."""

import sqlite3
from itertools import count

from gearcat.catalog_db import additions, editions

_CELL = "row_key, column_name, raw, value, status, source, page, box, line, details"


def under_review(connection: sqlite3.Connection, catalog_id: str, label: str | None) -> sqlite3.Row:
    """The named edition, or its open revision. Unnamed: the newest draft, unless the current edition is newer."""
    edition = editions.find_edition(connection, catalog_id, label)
    if label is None:
        query = """SELECT * FROM editions
                   WHERE catalog = ? AND (published_at IS NULL OR id IN (SELECT edition FROM current_editions))
                   ORDER BY id DESC"""
        edition = connection.execute(query, (catalog_id,)).fetchone() or edition
    query = "SELECT * FROM editions WHERE revises = ? AND published_at IS NULL"
    return connection.execute(query, (edition["id"],)).fetchone() or edition


def as_draft(connection: sqlite3.Connection, edition: sqlite3.Row) -> sqlite3.Row:
    """A draft itself; for a published edition a new revision, with its cells as read and its decisions."""
    if not edition["published_at"]:
        return edition
    label = _free_label(connection, edition)
    new = connection.execute(
        "INSERT INTO editions (catalog, label, title, ingested_at, revises) VALUES (?, ?, ?, ?, ?)",
        (edition["catalog"], label, edition["title"], editions.now(), edition["id"]),
    ).lastrowid
    for statement in (
        """INSERT INTO edition_sources SELECT :new, source, name, carried, carried_from
           FROM edition_sources WHERE edition = :old ORDER BY rowid""",
        """INSERT INTO findings SELECT NULL, :new, table_name, message, source, page, box, line
           FROM findings WHERE edition = :old ORDER BY id""",
        """INSERT INTO catalog_tables SELECT NULL, :new, name, keys, units, is_dimensions, carried_from
           FROM catalog_tables WHERE edition = :old ORDER BY id""",
        f"""INSERT INTO cells SELECT NULL, copy.id, {_CELL}
            FROM catalog_tables AS own JOIN catalog_tables AS copy USING (name) JOIN cells ON catalog_table = own.id
            WHERE own.edition = :old AND copy.edition = :new ORDER BY cells.id""",
        "INSERT INTO edition_profiles SELECT :new, profile FROM edition_profiles WHERE edition = :old",
        "INSERT INTO edition_decisions SELECT :new, decision FROM edition_decisions WHERE edition = :old",
    ):
        connection.execute(statement, {"new": new, "old": edition["id"]})
    revision = editions.find_edition(connection, edition["catalog"], label)
    additions.copy(connection, edition, revision)
    return revision


def _free_label(connection: sqlite3.Connection, edition: sqlite3.Row) -> str:
    rows = {
        row["id"]: row for row in connection.execute("SELECT * FROM editions WHERE catalog = ?", (edition["catalog"],))
    }
    while edition["revises"]:
        edition = rows[edition["revises"]]
    taken = {row["label"] for row in rows.values()}
    return next(label for number in count(2) if (label := f"{edition['label']}-r{number}") not in taken)
