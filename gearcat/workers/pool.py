"""Runs a function in a worker process, which is killed if it takes too long or too much memory.

Any thread may call. Workers are plain subprocesses, because multiprocessing runs an unguarded script again and its
pools cannot kill one task. They stay warm for the next call, and end with their parent or after an idle minute.
"""

import atexit
import contextlib
import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from dataclasses import dataclass
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import BinaryIO, Generic, TypeVar, cast

import psutil

from gearcat.schemas.errors import BadInputError, GearcatError
from gearcat.workers.limits import PAGE_MEMORY_MB, worker_count
from gearcat.workers.worker import BEGUN, Failure, receive, send

Result = TypeVar("Result")

_PROGRAM = "import sys; sys.path[:] = sys.argv[2:]; from {} import serve; serve(sys.argv[1].split())"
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
        call = pickle.dumps((self.work, self.arguments, self.seconds))
        with _pool.place():
            try:
                return self._run_on(_pool.take(self.memory_mb), call)
            except _WornOutError:
                return self._run_on(_pool.start(), call)

    def _run_on(self, worker: "_Worker", call: bytes) -> Result | Failure:
        try:
            answer = worker.run(call, self.seconds, self.memory_mb, self.group)
        except BaseException:
            _pool.end(worker)
            raise
        if isinstance(answer, Failure):
            _pool.end(worker)
            return answer
        _pool.give_back(worker)
        result, refusal = pickle.loads(answer)
        if refusal:
            raise BadInputError(refusal)
        return cast(Result | Failure, result)


def start_workers(count: int, modules: Sequence[str]) -> None:
    """Lets workers load their libraries while the caller does something else."""
    for _ in range(min(count, worker_count()) - len(_pool.workers)):
        _pool.give_back(_pool.start(modules))


def cancel(group: str) -> None:
    """Ends the tasks of this group that run, or will run, from this process."""
    _pool.cancelled.add(group)


class _WornOutError(Exception):
    """A worker failed that was not started for this call, so the call may not be to blame."""


class _Worker:
    def __init__(self, modules: Sequence[str]) -> None:
        program = _PROGRAM.format(send.__module__)
        try:
            self.process = subprocess.Popen(
                [sys.executable, "-c", program, " ".join(modules), *map(str, sys.path)],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                env=os.environ | _ONE_THREAD,
                start_new_session=True,  # Ctrl-C is for the parent alone
            )
        except OSError as error:
            raise _cannot_start(str(error)) from None
        self.pipes = cast(BinaryIO, self.process.stdin), cast(BinaryIO, self.process.stdout)
        self.memory_mb = 0  # the limit of its last call
        self.has_waited = False  # it may have ended meanwhile, or hold memory from earlier calls
        self._answers: SimpleQueue[bytes | None] = SimpleQueue()
        threading.Thread(target=self._listen, daemon=True, name="gearcat-worker").start()

    def run(self, call: bytes, seconds: float, memory_mb: int, group: str) -> bytes | Failure:
        self.memory_mb = memory_mb
        with contextlib.suppress(OSError):  # its death is heard next
            send(self.pipes[0], call)
        answer = self._await(_START_SECONDS, None, group)
        if answer == BEGUN:
            answer = self._await(seconds, memory_mb + _COPIES_OF_INPUT * len(call) / 2**20, group)
        elif isinstance(answer, Failure):
            raise _cannot_start(answer.cause)
        return answer

    def held_mb(self) -> float:
        try:
            process = psutil.Process(self.process.pid)
            # On Windows, the python of a virtual environment only launches the real one.
            family = [process, *process.children()] if os.name == "nt" else [process]
            return float(sum(member.memory_info().rss for member in family) / 2**20)
        except psutil.Error:
            return 0.0

    def _await(self, seconds: float, allowed_mb: float | None, group: str) -> bytes | Failure:
        spent_seconds, watched_at = 0.0, time.monotonic()
        while group not in _pool.cancelled:
            try:
                answer = self._answers.get(timeout=_WATCH_SECONDS)
            except Empty:
                # A long gap is no fault of the page: this process was suspended.
                spent_seconds += min(time.monotonic() - watched_at, 1)
                watched_at = time.monotonic()
                if spent_seconds > seconds:
                    return Failure(f"it takes longer than the limit of {seconds:g} seconds")
                if allowed_mb is None or self.held_mb() <= allowed_mb:
                    continue
                cause = f"it needs more memory than the limit of {self.memory_mb} MB"
            else:
                if answer is not None:
                    return answer
                cause = f"the process that read it died with status {self.process.returncode}"
            if self.has_waited:
                raise _WornOutError
            return Failure(cause)
        raise CancelledError

    def _listen(self) -> None:
        try:
            with self.pipes[1] as pipe, contextlib.suppress(MemoryError, OverflowError):  # it sent no message
                while message := receive(pipe):
                    self._answers.put(message)
        finally:
            self.process.kill()
            self.process.wait()
            self._answers.put(None)


class _Pool:
    """One for the process, so that ingests in several threads share the cores."""

    def __init__(self) -> None:
        self.workers: set[_Worker] = set()
        self.cancelled: set[str] = set()
        self._idle: list[_Worker] = []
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

    def start(self, modules: Sequence[str] = ()) -> _Worker:
        self.workers.add(worker := _Worker(modules))
        return worker

    def take(self, memory_mb: int) -> _Worker:
        while True:
            with self._changed:
                if not self._idle:
                    break
                worker = self._idle.pop()
            if worker.process.returncode is None and worker.held_mb() < _KEPT_SHARE * memory_mb:
                return worker
            self.end(worker)
        return self.start()

    def give_back(self, worker: _Worker) -> None:
        worker.has_waited = True
        with self._changed:
            self._idle.append(worker)

    def end(self, worker: _Worker) -> None:
        worker.process.kill()
        with contextlib.suppress(OSError):
            worker.pipes[0].close()
        worker.process.wait()
        self.workers.discard(worker)


def _cannot_start(cause: str) -> GearcatError:
    return GearcatError(f"No process could be started to read pages ({cause})", f"Check that {sys.executable} runs.")


def _end_all() -> None:
    for worker in list(_pool.workers):
        _pool.end(worker)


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
