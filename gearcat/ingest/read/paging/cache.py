"""Keeps what page tasks returned, one file for each. Whatever goes wrong here is a miss, never an error."""

import hashlib
import os
import re
import uuid
import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from gearcat.ingest.read.paging import records
from gearcat.ingest.read.paging.versions import versions

_CACHE_FILE = re.compile(r"[0-9a-f]{64}(\.[0-9a-f]{32})?")  # an entry, or one that is being written
_BLOCK_BYTES = 4096  # the least that a file takes on a disk
_MAX_ENTRY_BYTES = 64 * 2**20
_LEFT_SHARE = 0.8  # of the limit, after making room


class PageCache:
    def __init__(self, folder: Path, limit_mb: float) -> None:
        self._folder = folder
        self._limit_bytes = limit_mb * 2**20
        self._room_bytes = 0.0  # until the folder is measured again

    @staticmethod
    def key(digest: str, work: Callable[..., object], options: tuple[object, ...]) -> str:
        task = (digest, work.__module__, work.__qualname__, options, versions())
        return hashlib.sha256(ascii(task).encode()).hexdigest()

    def get(self, key: str) -> Any:
        """None if the result is not known."""
        path = self._folder / key
        try:
            inflater = zlib.decompressobj()
            data = inflater.decompress(path.read_bytes(), _MAX_ENTRY_BYTES)
            if not inflater.eof or not data.startswith(key.encode()):  # the end comes with a checksum
                return None
            result = records.loads(data[len(key) :])
        except Exception:
            return None
        with suppress(OSError):
            os.utime(path)  # the entries that were used longest ago go first
        return result

    def put(self, key: str, result: object) -> None:
        draft = self._folder / f"{key}.{uuid.uuid4().hex}"
        try:
            data = zlib.compress(key.encode() + records.dumps(result), 1)
            self._folder.mkdir(0o700, parents=True, exist_ok=True)
            draft.write_bytes(data)
            draft.replace(self._folder / key)
            self._room_bytes -= max(len(data), _BLOCK_BYTES)
            if self._room_bytes < 0:
                self._make_room()
        except (OSError, TypeError):
            with suppress(OSError):
                draft.unlink()

    def _make_room(self) -> None:
        entries = []
        for path in self._folder.iterdir():
            with suppress(OSError):  # another ingest has removed it
                if _CACHE_FILE.fullmatch(path.name):
                    status = path.stat()
                    entries.append((status.st_mtime_ns, max(status.st_size, _BLOCK_BYTES), path))
        held_bytes = sum(size_bytes for _, size_bytes, _ in entries)
        for _, size_bytes, path in sorted(entries) if held_bytes > self._limit_bytes else ():
            if held_bytes <= _LEFT_SHARE * self._limit_bytes:
                break
            with suppress(OSError):
                path.unlink()
            held_bytes -= size_bytes
        self._room_bytes = self._limit_bytes - held_bytes
