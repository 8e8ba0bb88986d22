"""Opens the store, and refuses a file that is none."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from gearcat.catalog_db import migrations
from gearcat.schemas.errors import BadInputError

_BUSY_SECONDS = 30


def store_path(db: str | os.PathLike[str] | None) -> Path:
    if chosen := db or os.environ.get("GEARCAT_DB"):
        return Path(chosen).expanduser()
    from platformdirs import user_data_path

    return user_data_path("gearcat", appauthor=False) / "catalogs.db"


@contextmanager
def open_store(db: str | os.PathLike[str] | None) -> Iterator[sqlite3.Connection]:
    """The store, created or migrated as needed."""
    path = store_path(db)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise BadInputError(
            f"The store {path} cannot be created: {error.strerror}", "Name another with --db."
        ) from None
    try:
        with closing(sqlite3.connect(path.absolute(), timeout=_BUSY_SECONDS, isolation_level=None)) as connection:
            connection.row_factory = sqlite3.Row
            connection.execute("PRAGMA foreign_keys = ON")
            if _needs_migration(connection, path):
                with transaction(connection):
                    migrations.migrate(connection)
            yield connection
    except sqlite3.DatabaseError as error:
        if isinstance(error, sqlite3.IntegrityError | sqlite3.ProgrammingError):
            raise  # gearcat's fault, not the user's
        raise _explained(error, path) from None


@contextmanager
def transaction(connection: sqlite3.Connection) -> Iterator[None]:
    connection.execute("BEGIN IMMEDIATE")
    with connection:
        yield


def _needs_migration(connection: sqlite3.Connection, path: Path) -> bool:
    application, version, objects = connection.execute(
        "SELECT *, (SELECT count(*) FROM sqlite_master) FROM pragma_application_id, pragma_user_version"
    ).fetchone()
    if application != migrations.APPLICATION_ID and (application or version or objects):
        raise BadInputError(f"{path} is another program's database, not a gearcat store", "Name another with --db.")
    if version > len(migrations.STEPS):
        raise BadInputError(f"{path} was written by a newer gearcat (store format {version})", "Upgrade gearcat.")
    return bool(version < len(migrations.STEPS))


def _explained(error: sqlite3.DatabaseError, path: Path) -> BadInputError:
    code = getattr(error, "sqlite_errorcode", 0) & 0xFF
    if code == sqlite3.SQLITE_NOTADB:
        return BadInputError(f"{path} is not a gearcat store", "Name another with --db.")
    if code == sqlite3.SQLITE_BUSY:
        return BadInputError(f"Another gearcat is writing to {path}", "Try again when it has finished.")
    return BadInputError(f"The store {path} cannot be used: {error}", "Nothing was changed.")
