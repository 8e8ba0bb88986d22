"""The catalogs' files, kept in the store so that a place can be shown wherever the file has gone."""

import sqlite3

from gearcat.schemas.catalog import Source

_PART_BYTES = 2**23  # SQLite copies a value whole, and limits it to 1 GB


def keep_source(connection: sqlite3.Connection, source: Source) -> None:
    connection.execute(
        "INSERT OR IGNORE INTO sources VALUES (?, ?, ?)", (source.sha256, source.name, source.size_bytes)
    )
    if (
        source.data
        and not connection.execute("SELECT 1 FROM source_parts WHERE source = ?", (source.sha256,)).fetchone()
    ):
        data = memoryview(source.data)
        parts = (
            (source.sha256, start, data[start : start + _PART_BYTES]) for start in range(0, len(data), _PART_BYTES)
        )
        connection.executemany("INSERT INTO source_parts VALUES (?, ?, ?)", parts)


def source_bytes(connection: sqlite3.Connection, sha256: str) -> bytes | None:
    """None for a file that was ingested before format 3, and not since."""
    parts = connection.execute("SELECT data FROM source_parts WHERE source = ? ORDER BY start", (sha256,))
    return b"".join(part for (part,) in parts) or None
