"""The one place that starts, watches and ends worker processes: for pages, papers and the workbench's ingests.

Any thread may call. Workers are plain subprocesses, because multiprocessing runs an unguarded script again and its
pools cannot kill one task. Each ends with its parent. Those of a `Task` stay warm for an idle minute.
"""

import atexit
import contextlib
import math
import os
import pickle
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from dataclasses import dataclass
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import BinaryIO, Generic, TypeVar, cast

import psutil

from gearcat.schemas.errors import GearcatError
from gearcat.workers.limits import PAGE_MEMORY_MB, worker_count
from gearcat.workers.worker import BEGUN, PROGRESS, UNWIND_SECONDS, Failure, receive, send

Result = TypeVar("Result")

_PROGRAM = "import sys; sys.path[:] = sys.argv[3:]; from {} import serve; serve(sys.argv[1], sys.argv[2].split())"
# The cores are shared out by pages, so no library may use more than one.
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "OPENCV_FOR_THREADS_NUM"), "1")
_WATCH_SECONDS = 0.02
_START_SECONDS = 120
_KEPT_SHARE = 0.7  # of the memory limit: a worker that holds more is replaced
_COPIES_OF_INPUT = 4  # that a worker may hold on top of the limit


@dataclass(frozen=True)
class Task(Generic[Result]):
    """A call with its limits. It pickles, and the limits hold on whichever executor runs it."""

    work: Callable[..., Result]
    arguments: tuple[object, ...]
    seconds: float
    memory_mb: int = PAGE_MEMORY_MB
    group: str = ""  # see `cancel`

    def __call__(self) -> Result | Failure:
        with _pool.place():
            try:
                return self._run_on(_pool.take(self.memory_mb))
            except _WornOutError:
                return self._run_on(Worker())

    def _run_on(self, worker: "Worker") -> Result | Failure:
        try:
            return worker.call(self.work, self.arguments, self.group, self.seconds, self.memory_mb)
        finally:
            _pool.give_back(worker)


def start_workers(count: int, modules: Sequence[str]) -> None:
    """Lets workers load their libraries while the caller does something else."""
    for _ in range(min(count, worker_count()) - sum(not worker.folder for worker in list(_pool.workers))):
        _pool.give_back(Worker(modules))


def cancel(group: str) -> None:
    """Ends the tasks of this group that run, or will run, from this process."""
    _pool.cancelled.add(group)


class _WornOutError(Exception):
    """A worker failed that was not started for this call, so the call may not be to blame."""


class Worker:
    """A process that takes one call at a time.

    `with_folder` is for work that writes files: it has a temporary folder that goes with it, waits for calls until it
    is closed, and is given time to unwind one.
    """

    def __init__(self, modules: Sequence[str] = (), with_folder: bool = False) -> None:
        self.folder = ""
        try:
            self.folder = os.path.realpath(tempfile.mkdtemp(prefix="gearcat-")) if with_folder else ""
            program = _PROGRAM.format(send.__module__)
            self.process = subprocess.Popen(
                [sys.executable, "-c", program, self.folder, " ".join(modules), *map(str, sys.path)],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=None if with_folder else subprocess.DEVNULL,  # the PDF libraries chatter
                env=os.environ | _ONE_THREAD,
                start_new_session=True,  # Ctrl-C is for the parent alone
            )
        except OSError as error:
            shutil.rmtree(self.folder, ignore_errors=True)
            raise _cannot_start(str(error)) from None
        self.pipes = cast(BinaryIO, self.process.stdin), cast(BinaryIO, self.process.stdout)
        self.has_waited = False  # it may have ended meanwhile, or hold memory from earlier calls
        self._messages: SimpleQueue[bytes | None] = SimpleQueue()
        _pool.workers.add(self)
        threading.Thread(target=self._listen, daemon=True, name="gearcat-worker").start()

    @property
    def is_alive(self) -> bool:
        return self.process.returncode is None

    def call(
        self,
        work: Callable[..., Result],
        arguments: tuple[object, ...],
        group: str = "",
        seconds: float = math.inf,
        memory_mb: float = math.inf,
        progress: Callable[[str], None] = lambda _: None,
    ) -> Result | Failure:
        """`progress` hears what the work passes to `worker.tell`. A limit or `cancel(group)` ends the worker."""
        try:
            call = pickle.dumps((work, arguments, seconds))
            with contextlib.suppress(OSError, ValueError):  # its death is heard next
                send(self.pipes[0], call)
            answer = self._await(group, _START_SECONDS, math.inf, 0, progress)
            if answer == BEGUN:
                answer = self._await(group, seconds, memory_mb, _COPIES_OF_INPUT * len(call) / 2**20, progress)
            elif isinstance(answer, Failure):
                raise _cannot_start(answer.cause)
        except BaseException:
            self.close()
            raise
        if isinstance(answer, Failure):
            self.close()
            return answer
        if isinstance(outcome := pickle.loads(answer), GearcatError):
            raise outcome
        return cast(Result | Failure, outcome)

    def close(self) -> None:
        if not self.folder:
            self.process.kill()
        with contextlib.suppress(OSError):
            self.pipes[0].close()
        with contextlib.suppress(subprocess.TimeoutExpired):
            self.process.wait(UNWIND_SECONDS)
        self.process.kill()
        self.process.wait()
        shutil.rmtree(self.folder, ignore_errors=True)
        _pool.workers.discard(self)

    def held_mb(self) -> float:
        try:
            process = psutil.Process(self.process.pid)
            # On Windows, the python of a virtual environment only launches the real one.
            family = [process, *process.children()] if os.name == "nt" else [process]
            return float(sum(member.memory_info().rss for member in family) / 2**20)
        except psutil.Error:
            return 0.0

    def _await(
        self, group: str, seconds: float, memory_mb: float, input_mb: float, progress: Callable[[str], None]
    ) -> bytes | Failure:
        spent_seconds, watched_at = 0.0, time.monotonic()
        while group not in _pool.cancelled:
            try:
                message = self._messages.get(timeout=_WATCH_SECONDS)
            except Empty:
                # A long gap is no fault of the page: this process was suspended.
                spent_seconds += min(time.monotonic() - watched_at, 1)
                watched_at = time.monotonic()
                if spent_seconds > seconds:
                    return Failure(f"it takes longer than the limit of {seconds:g} seconds")
                if memory_mb == math.inf or self.held_mb() <= memory_mb + input_mb:
                    continue
                cause = f"it needs more memory than the limit of {memory_mb} MB"
            else:
                if message and message.startswith(PROGRESS):
                    progress(message.removeprefix(PROGRESS).decode())
                    continue
                if message:
                    return message
                who = "its worker process" if self.folder else "the process that read it"
                cause = f"{who} died with status {self.process.returncode}"
            if self.has_waited:
                raise _WornOutError
            return Failure(cause)
        raise CancelledError

    def _listen(self) -> None:
        try:
            with self.pipes[1] as pipe, contextlib.suppress(MemoryError, OverflowError):  # it sent no message
                while message := receive(pipe):
                    self._messages.put(message)
        finally:
            self.process.kill()
            self.process.wait()
            self._messages.put(None)


class _Pool:
    """One for the process, so that ingests in several threads share the cores."""

    def __init__(self) -> None:
        self.workers: set[Worker] = set()
        self.cancelled: set[str] = set()
        self._idle: deque[Worker] = deque()
        self._busy = 0
        self._changed = threading.Condition()

    @contextlib.contextmanager
    def place(self) -> Iterator[None]:
        with self._changed:
            self._changed.wait_for(lambda: self._busy < worker_count())
            self._busy += 1
        try:
            yield
        finally:
            with self._changed:
                self._busy -= 1
                self._changed.notify_all()

    def take(self, memory_mb: int) -> Worker:
        with contextlib.suppress(IndexError):  # none is idle
            while not ((worker := self._idle.pop()).is_alive and worker.held_mb() < _KEPT_SHARE * memory_mb):
                worker.close()
            return worker
        return Worker()

    def give_back(self, worker: Worker) -> None:
        if worker.is_alive:
            worker.has_waited = True
            self._idle.append(worker)
        else:
            worker.close()


def _cannot_start(cause: str) -> GearcatError:
    return GearcatError(f"No worker process could be started ({cause})", f"Check that {sys.executable} runs.")


def _end_all() -> None:
    for worker in list(_pool.workers):
        worker.close()


def _disown_all() -> None:
    """A fork must neither use its parent's workers nor keep their pipes open."""
    global _pool
    with Path(os.devnull).open("r+b") as null:
        for pipe in (pipe for worker in _pool.workers for pipe in worker.pipes):
            with contextlib.suppress(ValueError):  # it is closed
                os.dup2(null.fileno(), pipe.fileno(), inheritable=False)
    _inherited.append(_pool)  # closing its pipes would wait for locks that are held by threads which the fork lacks
    _pool = _Pool()


_pool = _Pool()
_inherited: list[_Pool] = []
atexit.register(_end_all)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_disown_all)
