"""Hands pages to an executor, a few at a time, and collects what becomes of them."""

import hashlib
import time
import uuid
from collections.abc import Callable, Collection, Iterator, Mapping
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import AbstractContextManager, closing, contextmanager, nullcontext
from dataclasses import dataclass
from typing import TypeVar

from gearcat.ingest.read import tasks
from gearcat.ingest.read.paging.cache import PageCache
from gearcat.ingest.read.paging.files import PagedFile
from gearcat.ingest.read.paging.session import Tally, current_session
from gearcat.schemas.errors import GearcatError
from gearcat.workers.limits import PAGE_MEMORY_MB, PICTURE_MEMORY_MB, page_seconds, worker_count
from gearcat.workers.pool import Task, cancel
from gearcat.workers.worker import Failure

Result = TypeVar("Result")
Progress = Callable[[str], None]

_IN_FLIGHT_BYTES = 64 * 2**20  # pages beyond one for each worker wait while this much is under way
_QUIET_SECONDS = 3
_RECOUNT_SECONDS = 5  # a cluster gains and loses workers


@dataclass(frozen=True)
class PageRunner:
    progress: Progress = lambda _: None
    executor: Executor | None = None  # by default threads, each of which waits for one local process
    workers: int | None = None  # how many pages the executor reads at once
    group: str = ""  # by which another thread can `cancel` its pages

    def survey(self, work: Callable[[bytes], Result], file: PagedFile) -> list[Result | Failure]:
        """`work` for every page. A page counts as known from before if its result is, whatever its bytes are."""
        results = self._run(work, file, dict.fromkeys(range(1, file.count + 1), ()), "surveying", set())
        new = set(results)
        if cache := current_session().cache:
            keys = {number: PageCache.key(repr(result), work, ()) for number, result in results.items()}
            new = {number for number, key in keys.items() if isinstance(results[number], Failure) or not cache.get(key)}
            for number in new:
                cache.put(keys[number], True)
        self._tally(file).read |= new
        return list(results.values())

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
        if current_session().cache and file.kind == "PDF":
            new = {number: () for number in options if number not in file.fingerprinted}
            fingerprints = self._run(tasks.fingerprint, file, new, "comparing", set(), with_pictures)
            file.digests |= {number: found for number, found in fingerprints.items() if isinstance(found, str)}
            file.fingerprinted.update(new)
        return self._run(work, file, options, activity, self._tally(file).read, with_pictures, quiet_seconds)

    def _tally(self, file: PagedFile) -> Tally:
        return current_session().files.setdefault(file.name, Tally(file.count, self.progress))

    def _run(
        self,
        work: Callable[..., Result],
        file: PagedFile,
        options: Mapping[int, tuple[object, ...]],
        activity: str,
        read: set[int],
        with_pictures: Collection[int] = (),
        quiet_seconds: float = _QUIET_SECONDS,
    ) -> dict[int, Result | Failure]:
        """Adds the pages whose result is not in the cache to `read`."""
        session = current_session()
        cache, cluster = session.cache, None if self.executor else session.cluster
        results: dict[int, Result | Failure] = {}
        running: dict[Future[Result | Failure], tuple[int, int]] = {}  # the number and size of each page
        seconds, group, numbers = page_seconds(), self.group or uuid.uuid4().hex, list(options)
        said_at = counted_at = time.monotonic()
        known = workers = 0

        def count_workers() -> int:
            threads = cluster.threads() if cluster and numbers else worker_count()
            return self.workers or session.workers or threads

        def key_of(number: int) -> str:
            return PageCache.key(file.digests[number], work, options[number])

        def recall(number: int) -> bool:
            nonlocal known
            if not cache or number not in file.digests or (result := cache.get(key_of(number))) is None:
                return False
            results[number] = result
            known += 1
            say(_QUIET_SECONDS)
            return True

        def say(after_seconds: float) -> None:
            nonlocal said_at
            if time.monotonic() - said_at >= after_seconds:
                # Pages end out of order, but the count should only go up.
                place = f"page {numbers[max(len(results) - 1, 0)]} of {file.count}"
                self.progress(f"{activity} {file.name}: {place}" + f" ({known} known)" * bool(known))
                said_at = time.monotonic()

        def collect(timeout_seconds: float = _RECOUNT_SECONDS) -> None:
            nonlocal workers, counted_at
            for future in sorted(wait(running, timeout_seconds, FIRST_COMPLETED).done, key=running.__getitem__):
                number, _ = running.pop(future)
                with _executor_to_blame(file, number):
                    results[number] = future.result()
                if cache and number in file.digests and not isinstance(results[number], Failure):
                    cache.put(key_of(number), results[number])
                say(quiet_seconds)
            if time.monotonic() - counted_at >= _RECOUNT_SECONDS:
                workers, counted_at = count_workers(), time.monotonic()

        def is_full() -> bool:
            is_heavy = sum(size_bytes for _, size_bytes in running.values()) > _IN_FLIGHT_BYTES
            return len(running) >= (workers if is_heavy else 2 * workers)

        workers = count_workers()
        hashed = set(file.digests)  # these need not be cut to be looked up
        pages = file.pages([number for number in numbers if not recall(number)])
        with _or_threads(self.executor or cluster, workers) as executor, closing(pages):
            try:
                for number, page in pages:
                    if cache and number not in hashed and isinstance(page, bytes):
                        file.digests[number] = hashlib.sha256(page).hexdigest()
                    if number not in hashed and recall(number):
                        collect(0)
                        continue
                    read.add(number)
                    if isinstance(page, Failure):
                        results[number] = page
                        continue
                    memory_mb = PICTURE_MEMORY_MB if number in with_pictures else PAGE_MEMORY_MB
                    task = Task(work, (page, *options[number]), seconds, memory_mb, group)
                    with _executor_to_blame(file, number):
                        running[executor.submit(task)] = number, len(page)
                    collect(0)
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


def _or_threads(executor: Executor | None, workers: int) -> AbstractContextManager[Executor]:
    return nullcontext(executor) if executor else ThreadPoolExecutor(workers, "gearcat-page")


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
