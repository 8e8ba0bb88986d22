"""Opens the store, and refuses a file that is none."""

import os
import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from gearcat.catalog_db import migrations
from gearcat.schemas.errors import BadInputError, CannotWriteError

_BUSY_SECONDS = 30
_SMALLEST_PAGE_BYTES = 512
_NO_LOG = (sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_READONLY)
_ANYBODY_WRITES = 0o222
_CLOCK_TICK_NS = 2 * 10**9  # of the coarsest file systems


class _Connection(sqlite3.Connection):
    file: Path  # the store's, also where a copy of it is read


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
        with closing(connect(path)) as opened, closing(_migrated(opened, path)) as connection:
            _let_readers_in(connection)
            yield connection
    except sqlite3.DatabaseError as error:
        if isinstance(error, sqlite3.IntegrityError | sqlite3.ProgrammingError):
            raise  # gearcat's fault, not the user's
        raise explained(error, path) from None


def _migrated(connection: sqlite3.Connection, path: Path) -> sqlite3.Connection:
    """An earlier format that may not be written is read through a migrated copy."""
    if (version := check_is_store(connection, path)) == len(migrations.STEPS):
        return connection
    try:
        with transaction(connection):
            migrations.migrate(connection)
    except sqlite3.OperationalError as error:
        if error.sqlite_errorcode & 0xFF != sqlite3.SQLITE_READONLY or not version:
            raise
        connection.backup(copy := _opened("", path))
        with transaction(copy):
            migrations.migrate(copy)
        copy.execute("PRAGMA query_only = ON")
        return copy
    return connection


def file_of(connection: sqlite3.Connection) -> Path:
    assert isinstance(connection, _Connection)
    return connection.file


def resting_state(path: Path) -> tuple[int, ...] | None:
    """What differs after any change to the store. None while that cannot be told without opening it.

    That is so while there is a log, and for as long as a further change could leave the file's time as it is.
    """
    try:
        if _log_of(path).exists():
            return None
        status = path.stat()
    except OSError:
        return None
    if time.time_ns() - status.st_mtime_ns < _CLOCK_TICK_NS:
        return None
    return status.st_dev, status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns


def connect(path: Path) -> sqlite3.Connection:
    connection = _opened(path.absolute().as_uri(), path)
    try:
        connection.execute("PRAGMA schema_version")  # the first read opens the log
    except sqlite3.OperationalError as error:
        connection.close()
        if error.sqlite_errorcode & 0xFF in _NO_LOG and not _log_of(path).exists():
            return _without_log(path)
        raise
    except sqlite3.DatabaseError:
        pass  # the caller meets the damage again, and knows what to do about it
    return connection


def _without_log(path: Path) -> sqlite3.Connection:
    """For a folder in which no log can be made. Where there is none, the file is complete by itself.

    SQLite reads such a file only on the promise that it never changes. One that anybody may write is copied first.
    """
    before = path.stat()
    frozen = _opened(f"{path.absolute().as_uri()}?immutable=1", path)
    is_on_read_only_disk = hasattr(os, "statvfs") and os.statvfs(path).f_flag & os.ST_RDONLY
    if is_on_read_only_disk or not before.st_mode & _ANYBODY_WRITES:
        return frozen
    copy = _opened("", path)  # a temporary file, which SQLite removes
    with closing(frozen):
        frozen.backup(copy)
    if _log_of(path).exists() or path.stat().st_mtime_ns != before.st_mtime_ns:
        copy.close()
        raise _being_written(path)
    copy.execute("PRAGMA query_only = ON")
    return copy


def _opened(address: str, store: Path) -> sqlite3.Connection:
    connection = sqlite3.connect(address, timeout=_BUSY_SECONDS, isolation_level=None, uri=True, factory=_Connection)
    connection.file = store.absolute()
    connection.row_factory = sqlite3.Row
    connection.execute("PRAGMA foreign_keys = ON")
    return connection


def _log_of(path: Path) -> Path:
    return Path(f"{path.resolve()}-wal")


def _being_written(path: Path) -> BadInputError:
    return BadInputError(f"Another gearcat is writing to {path}", "Try again when it has finished.")


def _let_readers_in(connection: sqlite3.Connection) -> None:
    """With a write-ahead log, a reader never waits for a writer. The file remembers it."""
    if connection.execute("PRAGMA journal_mode").fetchone()[0] != "wal":
        with suppress(sqlite3.OperationalError):  # in use or read-only: it works without, and a later call tries again
            connection.execute("PRAGMA journal_mode = WAL")


@contextmanager
def transaction(connection: sqlite3.Connection) -> Iterator[None]:
    connection.execute("BEGIN IMMEDIATE")
    with connection:
        yield


@contextmanager
def waiting_briefly(connection: sqlite3.Connection) -> Iterator[None]:
    """For a reader that would like to write, and can do without."""
    connection.execute("PRAGMA busy_timeout = 1000")
    try:
        yield
    finally:
        connection.execute(f"PRAGMA busy_timeout = {_BUSY_SECONDS * 1000}")


def check_is_store(connection: sqlite3.Connection, path: Path) -> int:
    """Returns its format version, which is 0 for an empty file."""
    application, version, objects = connection.execute(
        "SELECT *, (SELECT count(*) FROM sqlite_master) FROM pragma_application_id, pragma_user_version"
    ).fetchone()
    # SQLite takes a file of one byte for an empty database.
    if not objects and path.is_file() and 0 < path.stat().st_size < _SMALLEST_PAGE_BYTES:
        raise BadInputError(f"{path} is not a gearcat store", "Name another with --db.")
    if application != migrations.APPLICATION_ID and (application or version or objects):
        raise BadInputError(f"{path} is another program's database, not a gearcat store", "Name another with --db.")
    if version > len(migrations.STEPS):
        raise BadInputError(f"{path} was written by a newer gearcat (store format {version})", "Upgrade gearcat.")
    return int(version)


def explained(error: sqlite3.DatabaseError, path: Path) -> BadInputError:
    code = getattr(error, "sqlite_errorcode", 0) & 0xFF
    if code == sqlite3.SQLITE_NOTADB:
        return BadInputError(f"{path} is not a gearcat store", "Name another with --db.")
    if code == sqlite3.SQLITE_BUSY:
        return _being_written(path)
    if code == sqlite3.SQLITE_CORRUPT:
        return BadInputError(f"The store {path} is damaged", "Put a backup in its place with 'gearcat restore'.")
    if code in (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR):
        cause = f"The store {path} cannot be written: the disk is full or faulty ({error})"
        return CannotWriteError(cause, "Nothing was changed. Make room, and try again.")
    return BadInputError(f"The store {path} cannot be used: {error}", "Nothing was changed.")
