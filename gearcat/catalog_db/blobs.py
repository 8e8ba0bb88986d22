"""Files kept in the store, each once."""

import hashlib
import sqlite3


def keep(connection: sqlite3.Connection, data: bytes) -> str:
    sha256 = hashlib.sha256(data).hexdigest()
    connection.execute("INSERT OR IGNORE INTO blobs VALUES (?, ?)", (sha256, data))
    return sha256


def fetch(connection: sqlite3.Connection, sha256: str) -> bytes:
    return bytes(connection.execute("SELECT data FROM blobs WHERE sha256 = ?", (sha256,)).fetchone()[0])
