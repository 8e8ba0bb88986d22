"""Ingests in workers, one at a time, so that the program that started them stays free."""

import re
import secrets
import threading
import traceback
from collections.abc import Callable, Mapping
from concurrent.futures import CancelledError
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from gearcat.ingest import limits
from gearcat.jobs.catalogs import Ingested, ingest_catalog
from gearcat.jobs.samples import load_samples
from gearcat.schemas.errors import BadInputError, GearcatError
from gearcat.workers.pool import Worker, cancel
from gearcat.workers.worker import Failure, tell

MAX_FILE_MB, MAX_TEXT_MB = limits.MAX_FILE_MB, limits.MAX_TEXT_MB  # what an upload may have
MAX_OPEN_TASKS = 8
SAMPLES = "the samples"  # the title of their task
_MAX_KEPT_TASKS = 50
_MAX_LINES = 200

Fill = Callable[[Path], Mapping[str, Any]]


@dataclass
class Task:
    title: str
    id: str = field(default_factory=lambda: secrets.token_hex(8))
    state: Literal["queued", "running", "done", "failed"] = "queued"
    lines: tuple[str, ...] = ()  # the latest progress
    results: list[Ingested] = field(default_factory=list)
    error: GearcatError | None = None
    ended: threading.Event = field(default_factory=threading.Event)

    def cancel(self) -> None:
        """The store keeps all of an edition or nothing."""
        cancel(self.id)


class Tasks:
    def __init__(self, db: Path) -> None:
        self._db = db
        self._lock = threading.Lock()
        self._places = threading.BoundedSemaphore(MAX_OPEN_TASKS)
        self._tasks: list[Task] = []

    def all(self) -> list[Task]:
        """The oldest first."""
        return list(self._tasks)

    def start(self, fill: Fill | None) -> Task:
        """`fill` puts the files into a folder and gives the arguments of `ingest_catalog`. None loads the samples."""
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
            ahead = self._tasks[-1] if self._tasks else None
            self._tasks = [*self._tasks, task][-_MAX_KEPT_TASKS:]
        threading.Thread(target=self._run, args=(task, ahead, worker, arguments), daemon=True).start()
        return task

    def _run(self, task: Task, ahead: Task | None, worker: Worker, arguments: dict[str, Any] | None) -> None:
        folder = re.compile(rf"{re.escape(worker.folder)}(?:[/\\]\d+(?=[/\\]))?[/\\]?")  # which its user never saw

        def note(line: str) -> None:
            task.lines = (*task.lines, folder.sub("", line))[-_MAX_LINES:]

        try:
            if ahead:
                ahead.ended.wait()
            task.state = "running"
            results = worker.call(_ingest, (self._db, arguments), task.id, progress=note)
            if isinstance(results, Failure):
                raise GearcatError("The reading stopped unexpectedly", "The machine may have run out of memory.")
            task.results = results
        except CancelledError:
            task.error = GearcatError("The reading was cancelled")
        except GearcatError as error:
            task.error = type(error)(folder.sub("", error.cause), folder.sub("", error.remedy))
        finally:
            self._release(worker)
            task.state = "done" if task.results else "failed"
            task.ended.set()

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
    try:
        if arguments is None:
            return load_samples(db=db, progress=tell)
        return [ingest_catalog(**arguments, db=db, progress=tell)]
    except GearcatError:
        raise
    except Exception as error:
        traceback.print_exc()
        cause = f"gearcat failed on these files ({type(error).__name__})"
        raise GearcatError(cause, "The server's terminal has the details.") from None
