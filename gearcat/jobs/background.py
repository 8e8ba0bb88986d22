"""Ingests in processes of their own, one at a time, so that the program that started them stays free."""

import json
import os
import re
import secrets
import shutil
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any, Literal

from gearcat.schemas.errors import BadInputError, GearcatError

MAX_OPEN_TASKS = 8
SAMPLES = "the samples"  # the title of their task
_MAX_KEPT_TASKS = 50
_MAX_LINES = 200
_PROGRAM = f"import sys; sys.path[:] = sys.argv[2:]; from {__name__} import _work; _work(sys.argv[1])"

Fill = Callable[[Path], Mapping[str, object]]


@dataclass
class Task:
    title: str
    id: str = field(default_factory=lambda: secrets.token_hex(8))
    state: Literal["queued", "running", "done", "failed"] = "queued"
    lines: tuple[str, ...] = ()  # the latest progress
    results: list[dict[str, Any]] = field(default_factory=list)  # each an `Ingested`
    error: str = ""
    ended: threading.Event = field(default_factory=threading.Event)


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
        folder = None
        try:
            folder = Path(tempfile.mkdtemp(prefix="gearcat-")).resolve()
            arguments: dict[str, Any] | None = dict(fill(folder)) if fill else None
            order = json.dumps({"db": self._db, "arguments": arguments}, default=os.fspath)
            task = Task(_title(arguments))
            # It starts now and waits for its order, so that it clears its folder even if this process is killed.
            process = subprocess.Popen(
                [sys.executable, "-c", _PROGRAM, str(folder), *map(str, sys.path)],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                start_new_session=True,  # Ctrl-C is for the parent alone
            )
        except BaseException as error:
            self._clear(folder)
            if isinstance(error, OSError):
                raise BadInputError(f"The files cannot be taken in: {error.strerror}", "Nothing was changed.") from None
            raise
        with self._lock:
            ahead = self._tasks[-1] if self._tasks else None
            self._tasks = [*self._tasks, task][-_MAX_KEPT_TASKS:]
        threading.Thread(target=self._follow, args=(task, ahead, process, order, folder), daemon=True).start()
        return task

    def _follow(
        self, task: Task, ahead: Task | None, process: subprocess.Popen[bytes], order: str, folder: Path
    ) -> None:
        own_folder = re.compile(rf"{re.escape(str(folder))}(?:[/\\]\d+(?=[/\\]))?[/\\]?")
        try:
            if ahead:
                ahead.ended.wait()
            task.state = "running"
            with suppress(OSError, ValueError), process:  # it died, perhaps in the middle of a line
                assert process.stdin
                assert process.stdout
                process.stdin.write(f"{order}\n".encode())
                process.stdin.flush()
                for kind, content in map(json.loads, process.stdout):
                    if kind == "progress":
                        task.lines = (*task.lines, own_folder.sub("", content))[-_MAX_LINES:]
                    elif kind == "error":
                        task.error = own_folder.sub("", content)
                    else:
                        task.results = content
        finally:
            self._clear(folder)
            if not task.results and not task.error:
                task.error = "The reading stopped unexpectedly. The machine may have run out of memory."
            task.state = "done" if task.results else "failed"
            task.ended.set()

    def _clear(self, folder: Path | None) -> None:
        if folder:
            shutil.rmtree(folder, ignore_errors=True)
        self._places.release()


def _title(arguments: Mapping[str, Any] | None) -> str:
    if arguments is None:
        return SAMPLES
    files = arguments["files"]
    names = [Path(file).name for file in (files if isinstance(files, list | tuple) else [files])]
    return ", ".join(names[:3]) + (f" and {len(names) - 3} more" if names[3:] else "")


def _work(folder: str) -> None:
    """The other process. Its input closes however the parent ends, and then it follows."""
    answers, lock = os.fdopen(os.dup(1), "w"), threading.Lock()
    os.dup2(2, 1)  # what a library prints must not get among the answers

    def leave() -> None:
        shutil.rmtree(folder, ignore_errors=True)
        os._exit(0)  # the store's transaction is whole or absent, and the page workers follow by their own pipes

    def watch() -> None:
        os.read(0, 1)
        leave()

    def tell(kind: str, content: object) -> None:
        with lock, suppress(OSError):
            print(json.dumps([kind, content]), file=answers, flush=True)

    if not (line := sys.stdin.buffer.readline()):
        leave()
    threading.Thread(target=watch, daemon=True).start()
    try:
        tell("results", _ingest(**json.loads(line), progress=lambda text: tell("progress", text)))
    except GearcatError as error:
        tell("error", str(error))
    except Exception as error:
        sys.excepthook(type(error), error, error.__traceback__)
        tell("error", f"gearcat failed on these files ({type(error).__name__}). The server's terminal has the details.")
    leave()


def _ingest(db: str, arguments: dict[str, Any] | None, progress: Callable[[str], None]) -> list[dict[str, Any]]:
    from gearcat.jobs.catalogs import ingest_catalog
    from gearcat.jobs.samples import load_samples

    if arguments is None:
        return [asdict(ingested) for ingested in load_samples(db=db, progress=progress)]
    return [asdict(ingest_catalog(**arguments, db=db, progress=progress))]
