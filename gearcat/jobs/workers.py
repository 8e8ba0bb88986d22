"""Runs one function over many items, in several processes. No item's failure stops the others.

Each worker has a pipe of its own and one item at a time. The standard pools either hang or give up all work when a
process dies, and cannot tell which item it had.
"""

import contextlib
import gc
import signal
import sys
import tempfile
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from gearcat.schemas.errors import GearcatError

Item = TypeVar("Item")
Result = TypeVar("Result")
_HANDFUL = 5  # starting a pool takes longer than these
_OBJECTS_PER_COLLECTION = 50_000  # a layout makes many that all live until it ends; Python's default is 700
_SECONDS_TO_STOP = 5


@dataclass(frozen=True)
class Crash:
    """Stands for the result of an item that raised an exception or took its process down."""

    cause: str


def run_each(
    work: Callable[[Item], Result], items: Sequence[Item], workers: int, done: Callable[[int, Result | Crash], None]
) -> None:
    """Calls `done(index, result)` as each item ends. With several workers, `work` and the items must pickle."""
    if workers > 1 and len(items) > _HANDFUL:
        # WeasyPrint keeps fonts in temporary files, which a worker that is killed would leave behind.
        with tempfile.TemporaryDirectory(prefix="gearcat-", ignore_cleanup_errors=True) as scratch:
            _Pool(work, items, done, scratch).run(min(workers, len(items) // 2))
        return
    for index, item in enumerate(items):
        done(index, _attempt(work, item))


class _Pool(Generic[Item, Result]):
    def __init__(
        self,
        work: Callable[[Item], Result],
        items: Sequence[Item],
        done: Callable[[int, Result | Crash], None],
        scratch: str,
    ) -> None:
        self._work, self._done, self._scratch = work, done, scratch
        self._waiting = deque(enumerate(items))
        self._processes: dict[Any, Any] = {}  # by their pipes
        self._busy: dict[Any, int] = {}

    def run(self, workers: int) -> None:
        try:
            for _ in range(workers):
                self._start()
            self._serve()
        except KeyboardInterrupt:
            # What is begun is finished and reported, unless a second Ctrl-C comes.
            self._waiting.clear()
            self._serve()
            raise
        finally:
            self._stop()

    def _start(self) -> None:
        from multiprocessing import get_context

        context = get_context("spawn")  # forking is unsafe once Pango or SQLite are loaded
        pipe, other_end = context.Pipe()
        process = context.Process(target=_worker, args=(other_end, self._work, self._scratch), daemon=True)
        with other_end, _deaf_to_ctrl_c():
            process.start()
            self._processes[pipe] = process

    def _serve(self) -> None:
        from multiprocessing.connection import wait

        while self._waiting or self._busy:
            if not self._processes:
                remedy = "Use one worker. A script that uses more must start under: if __name__ == '__main__'."
                raise GearcatError("No worker process could be started", remedy)
            for pipe in wait(list(self._processes)):
                self._hear(pipe)

    def _hear(self, pipe: Any) -> None:
        """A worker has become ready, finished its item or died."""
        index = self._busy.pop(pipe, None)
        try:
            result = pipe.recv()
        except (EOFError, OSError):
            process = self._processes.pop(pipe)
            pipe.close()
            process.join()
            result = Crash(f"its worker process died with status {process.exitcode}")
            if index is not None and self._waiting:
                self._start()
        else:
            if self._waiting:
                following, item = self._waiting.popleft()
                with contextlib.suppress(OSError):  # its death is heard next
                    pipe.send(item)
                self._busy[pipe] = following
        if index is not None:
            self._done(index, result)

    def _stop(self) -> None:
        for pipe, process in self._processes.items():
            process.terminate()
            pipe.close()
        for process in self._processes.values():
            process.join(_SECONDS_TO_STOP)
            process.kill()
            process.join()


@contextlib.contextmanager
def _deaf_to_ctrl_c() -> Iterator[None]:
    """A process inherits this, and so prints no traceback if Ctrl-C comes while it is still importing."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    before = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)


def _worker(pipe: Any, work: Callable[[Any], Any], scratch: str) -> None:
    tempfile.tempdir = scratch
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))  # unwinding removes a half-written file
    gc.set_threshold(_OBJECTS_PER_COLLECTION, 1, 1)
    with contextlib.suppress(EOFError, OSError):  # the pipe is closed, or the parent is gone
        pipe.send(None)
        while True:
            pipe.send(_attempt(work, pipe.recv()))


def _attempt(work: Callable[[Item], Result], item: Item) -> Result | Crash:
    try:
        return work(item)
    except Exception as error:
        return Crash(f"{type(error).__name__}: {error}")
