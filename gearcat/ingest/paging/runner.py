"""Hands pages to an executor, a few at a time, and collects what becomes of them."""

import time
import uuid
from collections.abc import Callable, Collection, Iterator, Mapping
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeVar

from gearcat.ingest.limits import PAGE_MEMORY_MB, PICTURE_MEMORY_MB, page_seconds, worker_count
from gearcat.ingest.paging.files import PagedFile
from gearcat.ingest.paging.processes import Task, cancel
from gearcat.ingest.paging.worker import Failure
from gearcat.schemas.errors import GearcatError

Result = TypeVar("Result")
Progress = Callable[[str], None]

_IN_FLIGHT_BYTES = 64 * 2**20  # pages beyond one for each worker wait while this much is under way
_QUIET_SECONDS = 3


@dataclass(frozen=True)
class PageRunner:
    progress: Progress = lambda _: None
    executor: Executor | None = None  # by default threads, each of which waits for one local process
    workers: int | None = None  # how many pages the executor reads at once

    def run(
        self,
        work: Callable[..., Result],
        file: PagedFile,
        options: Mapping[int, tuple[object, ...]],
        activity: str,
        with_pictures: Collection[int] = (),
        quiet_seconds: float = _QUIET_SECONDS,
    ) -> dict[int, Result | Failure]:
        """`work(the page's bytes, *its options)` for each page number in `options`. It must depend on nothing else."""
        results: dict[int, Result | Failure] = {}
        running: dict[Future[Result | Failure], tuple[int, int]] = {}  # the number and size of each page
        workers, seconds, group = self.workers or worker_count(), page_seconds(), uuid.uuid4().hex
        numbers = list(options)
        said_at = time.monotonic()

        def collect() -> None:
            nonlocal said_at
            for future in sorted(wait(running, return_when=FIRST_COMPLETED).done, key=running.__getitem__):
                number, _ = running.pop(future)
                with _executor_to_blame(file, number):
                    results[number] = future.result()
                if time.monotonic() - said_at >= quiet_seconds:
                    # Pages end out of order, but the count should only go up.
                    self.progress(f"{activity} {file.name}: page {numbers[len(results) - 1]} of {file.count}")
                    said_at = time.monotonic()

        def is_full() -> bool:
            is_heavy = sum(size_bytes for _, size_bytes in running.values()) > _IN_FLIGHT_BYTES
            return len(running) >= (workers if is_heavy else 2 * workers)

        with self._executor(workers) as executor:
            try:
                for number, page in file.pages(numbers):
                    if isinstance(page, Failure):
                        results[number] = page
                        continue
                    memory_mb = PICTURE_MEMORY_MB if number in with_pictures else PAGE_MEMORY_MB
                    task = Task(work, (page, *options[number]), seconds, memory_mb, group)
                    with _executor_to_blame(file, number):
                        running[executor.submit(task)] = number, len(page)
                    while is_full():
                        collect()
                while running:
                    collect()
            except BaseException:
                cancel(group)
                for future in running:
                    future.cancel()
                raise
        return {number: results[number] for number in numbers}

    @contextmanager
    def _executor(self, workers: int) -> Iterator[Executor]:
        if self.executor:
            yield self.executor
        else:
            with ThreadPoolExecutor(workers, "gearcat-page") as own:
                yield own


@contextmanager
def _executor_to_blame(file: PagedFile, number: int) -> Iterator[None]:
    """A page's faults come back as a `Failure`. An exception is the executor's, and must not pass for a bad page."""
    try:
        yield
    except GearcatError:
        raise
    except Exception as error:
        cause = f"The executor failed on page {number} of {file.name}: {error!r}"
        raise GearcatError(cause, "Ingest the file again.") from error
