"""Decisions, which are only ever added, and the editions that they apply to. Writers expect a transaction."""

import json
import sqlite3
from dataclasses import replace

from gearcat.schemas.decisions import Action, Decision

_DETAILS = ("tolerance", "mark", "lacks", "breaks", "guards")


def add(connection: sqlite3.Connection, edition: sqlite3.Row, decision: Decision) -> Decision:
    """Records a decision on a draft, and gives it its number. An undo unlinks the decision that it undoes."""
    details = {name: value for name in _DETAILS if (value := getattr(decision, name))}
    number = connection.execute(
        "INSERT INTO decisions VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        (
            edition["catalog"], decision.table, json.dumps(decision.key), decision.column, decision.raw,
            decision.action, decision.value, decision.author, decision.decided_at, decision.reason, decision.undoes,
            json.dumps(details, ensure_ascii=False),
        ),
    ).lastrowid  # fmt: skip
    assert number is not None
    if decision.undoes:
        query = "DELETE FROM edition_decisions WHERE edition = ? AND decision = ?"
        connection.execute(query, (edition["id"], decision.undoes))
    else:
        connection.execute("INSERT INTO edition_decisions VALUES (?, ?)", (edition["id"], number))
    return replace(decision, number=number)


def linked(connection: sqlite3.Connection, edition: int, table: str | None = None) -> list[Decision]:
    """An edition's decisions, oldest first. Those that a later one replaced stay, for when that is undone."""
    query = """SELECT decisions.* FROM edition_decisions JOIN decisions ON id = decision
               WHERE edition = ? AND table_name = coalesce(?, table_name) ORDER BY id"""
    return [_decision(row) for row in connection.execute(query, (edition, table))]


def history(connection: sqlite3.Connection, catalog_id: str) -> list[Decision]:
    rows = connection.execute("SELECT * FROM decisions WHERE catalog = ? ORDER BY id", (catalog_id,))
    return [_decision(row) for row in rows]


def carry(connection: sqlite3.Connection, catalog_id: str, edition: int) -> None:
    """Links a new draft to the decisions of the current edition and of newer drafts, but for those undone.

    One whose cell has another raw text now is linked too: it then sets no value, but raises the cell again.
    """
    query = """
        WITH current AS (SELECT coalesce(max(edition), 0) AS id FROM current_editions WHERE catalog = :catalog)
        INSERT INTO edition_decisions
        SELECT DISTINCT :edition, decision
        FROM edition_decisions JOIN editions ON editions.id = edition JOIN decisions ON decisions.id = decision, current
        WHERE editions.catalog = :catalog AND action <> :raise
          AND (edition = current.id OR (edition > current.id AND published_at IS NULL))
          AND decision NOT IN (SELECT undoes FROM decisions WHERE undoes IS NOT NULL)"""
    connection.execute(query, {"catalog": catalog_id, "edition": edition, "raise": Action.RAISE})


def _decision(row: sqlite3.Row) -> Decision:
    details = json.loads(row["details"])
    details |= {name: tuple(details.get(name, ())) for name in ("breaks", "guards")}
    return Decision(
        row["table_name"], json.loads(row["row_key"]), row["column_name"], row["raw"], Action(row["action"]),
        row["value"], row["author"], row["decided_at"], row["reason"],
        number=row["id"], undoes=row["undoes"], **details,
    )  # fmt: skip
