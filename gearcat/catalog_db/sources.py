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


def files_not_kept(connection: sqlite3.Connection, edition: int) -> list[str]:
    query = """SELECT source FROM edition_sources AS cited
               WHERE edition = ? AND NOT EXISTS (SELECT 1 FROM source_parts WHERE source = cited.source) ORDER BY 1"""
    return [sha256 for (sha256,) in connection.execute(query, (edition,))]


def files_by_ingest(connection: sqlite3.Connection, edition: int) -> dict[str | None, list[Source]]:
    """The edition's own files under None; then those carried over under their editions' labels, the newest first."""
    query = """
        SELECT first.label, sha256, cited.name, size_bytes, carried
        FROM edition_sources AS cited JOIN sources ON sha256 = cited.source JOIN editions ON editions.id = cited.edition
        LEFT JOIN editions AS first ON first.catalog = editions.catalog AND first.label = cited.carried_from
        WHERE cited.edition = ? ORDER BY carried, first.id DESC, cited.rowid"""
    files: dict[str | None, list[Source]] = {}
    for label, sha256, name, size_bytes, is_carried in connection.execute(query, (edition,)).fetchall():
        if label or not is_carried:  # before format 3, a store did not say where a file was carried over from
            files.setdefault(label if is_carried else None, []).append(Source(sha256, name, size_bytes))
    return files
