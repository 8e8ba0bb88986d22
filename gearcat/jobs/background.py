"""Ingests in workers, one at a time, so that the program that started them stays free."""

import re
import secrets
import threading
from collections.abc import Callable, Mapping
from concurrent.futures import CancelledError
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from gearcat.ingest import limits
from gearcat.jobs import Progress
from gearcat.jobs.catalogs import Ingested, ingest_catalog
from gearcat.jobs.faults import faults_reported
from gearcat.jobs.inferring import last_profile
from gearcat.jobs.questions import questions_in
from gearcat.jobs.samples import load_samples
from gearcat.jobs.sessions import Session, Sessions
from gearcat.schemas.errors import BadInputError, GearcatError, UntaughtError
from gearcat.workers.pool import Worker, cancel
from gearcat.workers.worker import Failure, tell

MAX_FILE_MB, MAX_TEXT_MB = limits.MAX_FILE_MB, limits.MAX_TEXT_MB  # what an upload may have
MAX_OPEN_TASKS = 8
SAMPLES = "the samples"  # the title of their task
_MAX_KEPT_TASKS = 50
_MAX_LINES = 200
_WATCH_SECONDS = 0.1

Fill = Callable[[Path], Mapping[str, Any]]


@dataclass
class Task:
    title: str
    id: str = field(default_factory=lambda: secrets.token_hex(8))
    state: Literal["queued", "running", "done", "failed"] = "queued"
    lines: tuple[str, ...] = ()  # the latest progress
    results: list[Ingested] = field(default_factory=list)
    error: GearcatError | None = None
    session: Session | None = None  # in which its pages are open for teaching
    is_cancelled: bool = False
    ended: threading.Event = field(default_factory=threading.Event)

    def cancel(self) -> None:
        """The store keeps all of an edition or nothing."""
        self.is_cancelled = True
        cancel(self.id)


class Tasks:
    def __init__(self, db: Path) -> None:
        self._db = db
        self._lock = threading.Lock()
        self._places = threading.BoundedSemaphore(MAX_OPEN_TASKS)
        self._tasks: list[Task] = []
        self.sessions = Sessions(db)

    def all(self) -> list[Task]:
        """The oldest first."""
        return list(self._tasks)

    def start(self, fill: Fill | None, taught: Session | None = None) -> Task:
        """`fill` puts the files into a folder and gives the arguments of `ingest_catalog`. None loads the samples.

        The session in which they were `taught` is closed once they are stored.
        """
        if not self._places.acquire(blocking=False):
            cause = f"{MAX_OPEN_TASKS} catalogs are being read or waiting already"
            raise BadInputError(cause, "Try again when one has finished.")
        worker = None
        try:
            # It starts now and waits for its turn, so that it clears its folder even if this process is killed.
            worker = Worker(with_folder=True)
            arguments = dict(fill(Path(worker.folder))) if fill else None
            task = Task(_title(arguments))
        except BaseException as error:
            self._release(worker)
            if isinstance(error, OSError):
                raise BadInputError(f"The files cannot be taken in: {error.strerror}", "Nothing was changed.") from None
            raise
        with self._lock:
            ahead = [earlier for earlier in self._tasks if not earlier.ended.is_set()]
            self._tasks = [*self._tasks, task][-_MAX_KEPT_TASKS:]
        threading.Thread(target=self._run, args=(task, ahead, worker, arguments, taught), daemon=True).start()
        return task

    def _run(
        self, task: Task, ahead: list[Task], worker: Worker, arguments: dict[str, Any] | None, taught: Session | None
    ) -> None:
        folder = re.compile(rf"{re.escape(worker.folder)}(?:[/\\]\d+(?=[/\\]))?[/\\]?")  # which its user never saw

        def note(line: str) -> None:
            task.lines = (*task.lines, folder.sub("", line))[-_MAX_LINES:]

        try:
            for earlier in ahead:
                while not earlier.ended.wait(_WATCH_SECONDS):
                    if task.is_cancelled:
                        raise CancelledError
            task.state = "running"
            catalog = (arguments or {}).get("catalog")
            is_first = catalog and not last_profile(catalog, self._db)  # so nobody has seen how it is read
            results = worker.call(_ingest, (self._db, arguments), task.id, progress=note)
            if isinstance(results, Failure):
                raise GearcatError("The reading stopped unexpectedly", "The machine may have run out of memory.")
            task.results = results
            if taught:
                taught.close()
            elif arguments and (profile := results[0].inferred_profile) and (is_first or questions_in(profile)):
                self._open_for_teaching(task, worker, arguments, profile, note)
        except CancelledError:
            task.error = GearcatError("The reading was cancelled")
        except GearcatError as error:
            task.error = type(error)(folder.sub("", error.cause), folder.sub("", error.remedy))
            if arguments and isinstance(error, UntaughtError) and not taught:
                self._open_for_teaching(task, worker, arguments, error.profile, note)
        finally:
            self._release(None if task.session else worker)
            task.state = "done" if task.results else "failed"
            task.ended.set()

    def _open_for_teaching(
        self, task: Task, worker: Worker, arguments: dict[str, Any], profile: str, note: Progress
    ) -> None:
        """The worker that has read the files keeps them. If that fails, the ingest's own result still stands."""
        session = Session(self._db, worker, arguments, task.results[0].edition.label if task.results else None)
        with suppress(CancelledError, GearcatError):
            if session.begin(profile, task.id, note):
                task.session = session
                self.sessions.add(session)
                return
        session.close()

    def _release(self, worker: Worker | None) -> None:
        if worker:
            worker.close()
        self._places.release()


def _title(arguments: Mapping[str, Any] | None) -> str:
    if arguments is None:
        return SAMPLES
    files = arguments["files"]
    names = [Path(file).name for file in (files if isinstance(files, list | tuple) else [files])]
    return ", ".join(names[:3]) + (f" and {len(names) - 3} more" if names[3:] else "")


def _ingest(db: Path, arguments: dict[str, Any] | None) -> list[Ingested]:
    with faults_reported("files"):
        if arguments is None:
            return load_samples(db=db, progress=tell)
        return [ingest_catalog(**arguments, db=db, progress=tell)]
