"""Which catalogs a store has, and what it knows of how to read them."""

import sqlite3


def catalog_ids(connection: sqlite3.Connection, label: str | None = None) -> list[str]:
    """Those with any edition, or with one of this label."""
    query = "SELECT DISTINCT catalog FROM listed_editions WHERE coalesce(?, label) = label ORDER BY 1"
    return [catalog for (catalog,) in connection.execute(query, (label,))]


def newest_profile(connection: sqlite3.Connection, catalog: str) -> str | None:
    query = """SELECT profile FROM edition_profiles JOIN listed_editions ON id = edition
               WHERE catalog = ? ORDER BY id DESC"""
    return next((profile for (profile,) in connection.execute(query, (catalog,)).fetchall()), None)
