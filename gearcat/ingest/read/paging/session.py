"""Where pages are read and remembered, for the length of a `with` block."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from contextvars import ContextVar
from dataclasses import dataclass, field
from pathlib import Path

from gearcat.ingest.limits import cache_mb
from gearcat.ingest.read.paging.cache import PageCache
from gearcat.ingest.read.paging.versions import versions
from gearcat.schemas.errors import BadInputError
from gearcat.workers.cluster import Cluster, connected


@dataclass
class Tally:
    """The pages of one file."""

    count: int
    progress: Callable[[str], None]
    read: set[int] = field(default_factory=set)  # those with a step whose result was not in the cache


@dataclass(frozen=True)
class Session:
    cache: PageCache | None = None
    cluster: Cluster | None = None
    workers: int | None = None
    files: dict[str, Tally] = field(default_factory=dict)


_current: ContextVar[Session] = ContextVar("reading_pages")


def current_session() -> Session:
    return _current.get(Session())


@contextmanager
def reading_pages(
    *, cache: Path | None = None, scheduler: str | None = None, workers: int | None = None
) -> Iterator[Session]:
    """Pages that this thread reads in the block are kept in the folder `cache`, and read `workers` at once on the Dask
    cluster at `scheduler`. By default nothing is kept, and each local core reads one.
    """
    if workers is not None and workers < 1:
        raise BadInputError(f"{workers} workers cannot read a page", "Ask for 1 or more.")
    if scheduler is not None and not scheduler.strip():
        raise BadInputError("The scheduler's address is empty", "Give it as tcp://HOST:PORT.")
    kept = PageCache(Path(cache), cache_mb()) if cache else None
    with connected(scheduler.strip(), versions) if scheduler else nullcontext() as cluster:
        word = _current.set(session := Session(kept, cluster, workers))
        try:
            yield session
        finally:
            _current.reset(word)
    for name, tally in session.files.items() if kept else ():
        read = f"{len(tally.read)} page{'s' * (len(tally.read) != 1)} read"
        tally.progress(f"{name}: {read}, {tally.count - len(tally.read)} known from before")
