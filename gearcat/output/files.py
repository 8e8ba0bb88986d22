"""Writes files whole or not at all."""

import errno
import os
import secrets
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from gearcat.schemas.errors import CannotWriteError


def write_atomically(path: Path, data: bytes) -> Path:
    with _explaining(path):
        if path.exists() and not path.is_file() and not path.is_dir():  # a pipe or a device cannot be replaced
            path.write_bytes(data)
            return path
    with staged({path: data}):
        return path


@contextmanager
def staged(files: Mapping[Path, bytes]) -> Iterator[None]:
    """All files are on the disk when the block begins, and take their names only if it ends well."""
    temporaries = {path: path.parent / f".gearcat-{secrets.token_hex(6)}.tmp" for path in files}
    new_folders: list[Path] = []
    try:
        for path, temporary in temporaries.items():
            with _explaining(path):
                if path.is_dir():
                    raise OSError(errno.EISDIR, os.strerror(errno.EISDIR))
                new_folders += [folder for folder in path.parents if not folder.exists()][:1]
                path.parent.mkdir(parents=True, exist_ok=True)
                with temporary.open("wb") as file:
                    file.write(files[path])
                    file.flush()
                    os.fsync(file.fileno())
        yield
        for path, temporary in temporaries.items():
            with _explaining(path):
                temporary.replace(path)
    except BaseException:
        for remove in (*(temporary.unlink for temporary in temporaries.values()), *(it.rmdir for it in new_folders)):
            with suppress(OSError):
                remove()
        raise


@contextmanager
def _explaining(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EDQUOT):
            raise CannotWriteError(f"{path} cannot be written: the disk is full", "Make room, and try again.") from None
        cause = f"{path.parent} is a file, not a folder" if isinstance(error, FileExistsError) else error.strerror
        raise CannotWriteError(f"{path} cannot be written: {cause}", "Name another place.") from None
