"""Which catalogs a store has."""

import sqlite3


def catalog_ids(connection: sqlite3.Connection, label: str | None = None) -> list[str]:
    """Those with any edition, or with one of this label."""
    query = "SELECT DISTINCT catalog FROM editions WHERE coalesce(?, label) = label ORDER BY 1"
    return [catalog for (catalog,) in connection.execute(query, (label,))]
