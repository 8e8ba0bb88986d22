"""Backing the store up, and restoring it."""

from pathlib import Path

from gearcat.catalog_db import backups
from gearcat.catalog_db.connection import store_path
from gearcat.jobs import PathLike


def back_up_store(out: PathLike, *, db: PathLike | None = None) -> None:
    """Writes the whole store, with its sources, decisions and quotes, to one file."""
    backups.back_up(store_path(db), Path(out))


def restore_store(backup: PathLike, *, db: PathLike | None = None) -> Path | None:
    """Makes the store what the backup holds. Returns the file that keeps its former content, if it had any."""
    return backups.restore(Path(backup), store_path(db))


def store_file(db: PathLike | None = None) -> Path:
    """Where the store is, or would be made."""
    return store_path(db).absolute()
