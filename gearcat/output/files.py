"""Writes a file whole or not at all."""

import os
import secrets
from pathlib import Path

from gearcat.schemas.errors import BadInputError


def write_atomically(path: Path, data: bytes) -> Path:
    temporary = path.parent / f".gearcat-{secrets.token_hex(6)}.tmp"
    try:
        if path.exists() and not path.is_file() and not path.is_dir():  # a pipe or a device cannot be replaced
            path.write_bytes(data)
            return path
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with temporary.open("wb") as file:
                file.write(data)
                os.fsync(file.fileno())
            temporary.replace(path)
        finally:
            temporary.unlink(missing_ok=True)
    except OSError as error:
        cause = f"{path.parent} is a file, not a folder" if isinstance(error, FileExistsError) else error.strerror
        raise BadInputError(f"{path} cannot be written: {cause}", "Name another place.") from None
    return path
