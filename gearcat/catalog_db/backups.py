"""Copies of the whole store, made and put back while others use it."""

import secrets
import sqlite3
from contextlib import closing
from datetime import datetime
from pathlib import Path

from gearcat.catalog_db import migrations
from gearcat.catalog_db.connection import check_is_store, connect, explained, open_store
from gearcat.schemas.errors import BadInputError


def back_up(store: Path, out: Path) -> None:
    """The copy is one file, whole or not there. It replaces an earlier backup, and no other file."""
    if not store.is_file():
        raise BadInputError(f"There is no store {store} to back up", "Name it with --db.")
    if out.exists() and (out.samefile(store) or not _has_our_mark(out)):
        raise BadInputError(f"{out} exists, and is no earlier backup", "Name another file.")
    with open_store(store) as connection:
        _copy(connection, out)


def restore(backup: Path, store: Path) -> Path | None:
    """Makes the store what the backup holds. Returns where its former content is kept."""
    if not backup.is_file():
        raise BadInputError(f"{backup} does not exist", "Check the path.")
    if not _has_our_mark(backup):
        raise BadInputError(f"{backup} is no backup of a gearcat store")
    if store.exists() and store.samefile(backup):
        raise BadInputError(f"{backup} is the store itself", "Name the store to restore with --db.")
    try:
        with closing(connect(backup)) as source:
            check_is_store(source, backup)
            if not _is_intact(source):
                raise BadInputError(f"{backup} is damaged", "Use another backup. Nothing was changed.")
            former = _set_aside(store)
            with open_store(store) as target:
                target.execute("BEGIN IMMEDIATE")  # waits for a writer, or says so; the copy itself would wait for ever
                target.execute("ROLLBACK")
                source.backup(target)
    except sqlite3.DatabaseError as error:
        raise explained(error, backup) from None
    return former


def _set_aside(store: Path) -> Path | None:
    if not _has_our_mark(store):
        return None  # absent; or else opening it will refuse it
    stem = f"{store.name}.before-restore-{datetime.now():%Y%m%d-%H%M%S}"
    former = next(path for n in range(1000) if not (path := store.with_name(f"{stem}-{n}" if n else stem)).exists())
    with closing(connect(store)) as connection:
        if _is_intact(connection):
            check_is_store(connection, store)
            _copy(connection, former)
            return former
    for suffix in ("-wal", "-shm", ""):  # a damaged store cannot be copied by pages
        if (part := Path(f"{store}{suffix}")).exists():
            part.rename(f"{former}{suffix}")
    return former


def _copy(connection: sqlite3.Connection, out: Path) -> None:
    temporary = out.parent / f".gearcat-{secrets.token_hex(6)}.tmp"
    try:
        out.parent.mkdir(parents=True, exist_ok=True)
        with closing(sqlite3.connect(temporary)) as copy:
            connection.backup(copy)
            copy.execute("PRAGMA journal_mode = DELETE")
            if not _is_intact(copy):
                raise BadInputError("The store is damaged, so no backup was made", "Restore an earlier one.")
        temporary.replace(out)
    except (OSError, sqlite3.OperationalError) as error:
        raise BadInputError(
            f"{out} cannot be written: {getattr(error, 'strerror', error)}", "Name another place."
        ) from None
    finally:
        for leftover in out.parent.glob(f"{temporary.name}*"):
            leftover.unlink()


def _is_intact(connection: sqlite3.Connection) -> bool:
    try:
        return bool(connection.execute("PRAGMA quick_check").fetchone()[0] == "ok")
    except sqlite3.OperationalError:
        raise  # busy or unreadable, which says nothing about the file
    except sqlite3.DatabaseError:
        return False


def _has_our_mark(path: Path) -> bool:
    """By the header alone, which also a damaged store has."""
    try:
        with path.open("rb") as file:
            return int.from_bytes(file.read(72)[68:]) == migrations.APPLICATION_ID
    except OSError:
        return False
