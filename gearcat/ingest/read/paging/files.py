"""A PDF or image file as pages that each stand alone. It is parsed in local workers, never in the caller."""

import io
import re
import uuid
from collections import deque
from collections.abc import Generator, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import islice, takewhile
from pathlib import Path
from typing import BinaryIO, Literal

from gearcat.schemas.errors import BadInputError
from gearcat.workers.limits import PAGE_MEMORY_MB, PICTURE_MEMORY_MB, page_seconds
from gearcat.workers.pool import Task, cancel
from gearcat.workers.worker import Failure

Kind = Literal["PDF", "image"]
Page = bytes | Failure

_SENT_WHOLE_BYTES = 4 * 2**20
_BATCH_BYTES = 8 * 2**20
_KEPT_BYTES = 16 * 2**20
_BATCH_PAGES = {"PDF": (12, 200), "image": (1, 1)}  # the first is small, so that reading starts soon


@dataclass(frozen=True)
class _Original:
    """What a local worker needs to open the file."""

    name: str
    kind: Kind
    content: bytes | Path
    state: tuple[int, int] = (0, 0)  # of the path, when its bytes were read

    def open(self) -> BinaryIO:
        if isinstance(self.content, bytes):
            return io.BytesIO(self.content)
        if state_of(self.content) != self.state:
            raise BadInputError(f"{self.name} was changed or moved while it was being read", "Ingest it again.")
        return self.content.open("rb")


class PagedFile:
    """Refuses a file that cannot be opened or is past a limit, before any page is read."""

    def __init__(self, path: Path, kind: Kind, data: bytes, state: tuple[int, int]) -> None:
        self.name = str(path)
        self.kind = kind
        self.digests: dict[int, str] = {}  # by which the cache knows a page: of its bytes, or later of what it shows
        self.fingerprinted: set[int] = set()
        if kind == "PDF" and _is_truncated(data):
            raise BadInputError(f"{path} is truncated: the end of the PDF is missing", "Download it again.")
        is_read_again = len(data) > _SENT_WHOLE_BYTES and path.resolve().is_file()
        self._original = _Original(self.name, kind, path.resolve() if is_read_again else data, state)
        self._memory_mb = PAGE_MEMORY_MB if kind == "PDF" else PICTURE_MEMORY_MB
        self._size_mb = len(data) >> 20
        self._kept: dict[int, Page] = {}
        self._kept_bytes = 0
        count = Task(_count, (self._original,), page_seconds(), self._memory_mb)()
        if isinstance(count, Failure):
            raise BadInputError(f"{path} cannot be opened: {count.cause}", "Download it again.")
        self.count = count

    def pages(self, numbers: Iterable[int]) -> Generator[tuple[int, Page], None, None]:
        """Cut one batch ahead of being asked for, so that no core waits and a large file is not held twice."""
        group = uuid.uuid4().hex
        batches = self._batches(deque(numbers), group)
        with ThreadPoolExecutor(1, "gearcat-cut") as cutter:
            try:
                ahead = cutter.submit(lambda: next(batches, []))
                while batch := ahead.result():
                    ahead = cutter.submit(lambda: next(batches, []))
                    yield from batch
            except BaseException:
                cancel(group)
                raise

    def _batches(self, waiting: deque[int], group: str) -> Iterator[list[tuple[int, Page]]]:
        size, most = _BATCH_PAGES[self._original.kind]
        suspects = 0  # the pages of a batch that failed are cut singly, to find the one to blame
        while waiting:
            pages = [self._kept[number] for number in takewhile(self._kept.__contains__, waiting)]
            if not pages:
                batch = list(islice(waiting, 1 if suspects > 0 else size))
                memory_mb = self._memory_mb + (3 * self._size_mb if len(batch) == 1 else 0)  # it may be all the file
                answer = Task(_cut, (self._original, batch), page_seconds(), memory_mb, group)()
                if isinstance(answer, Failure) and len(batch) > 1:
                    suspects = len(batch)
                    continue
                pages, size = [answer] if isinstance(answer, Failure) else answer, min(2 * size, most)
            suspects -= len(pages)
            numbered = [(waiting.popleft(), page) for page in pages]
            for number, page in numbered:
                self._keep(number, page)
            yield numbered

    def _keep(self, number: int, page: Page) -> None:
        size_bytes = len(page) if isinstance(page, bytes) else 0
        if number not in self._kept and self._kept_bytes + size_bytes <= _KEPT_BYTES:
            self._kept[number] = page
            self._kept_bytes += size_bytes


def state_of(path: Path) -> tuple[int, int]:
    try:
        status = path.stat()
    except OSError:
        return 0, 0
    return status.st_size, status.st_mtime_ns


def _is_truncated(data: bytes) -> bool:
    """The libraries rebuild what they can of a cut-off file, which would pass for a catalog that lost tables."""
    end = data.rfind(b"%%EOF")
    return end < 0 or re.compile(rb"\d \d+ obj").search(data, end) is not None


def _count(original: _Original) -> int:
    if original.kind == "PDF":
        from gearcat.ingest.read.pdf.cutting import count_pages
    else:
        from gearcat.ingest.read.image_cutting import count_pages
    with original.open() as file:
        return count_pages(file, original.name)


def _cut(original: _Original, numbers: list[int]) -> list[Page]:
    """The first of these pages, and as many more as make a batch."""
    if original.kind == "PDF":
        from gearcat.ingest.read.pdf.cutting import cut_pages
    else:
        from gearcat.ingest.read.image_cutting import cut_pages
    pages: list[Page] = []
    room_bytes = _BATCH_BYTES
    with original.open() as file:
        for page in cut_pages(file, original.name, numbers):
            pages.append(page)
            if isinstance(page, bytes) and (room_bytes := room_bytes - len(page)) < 0:
                break
    return pages
