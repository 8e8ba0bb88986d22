"""Runs one function over many items, in several workers. No item's failure stops the others."""

import uuid
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, as_completed
from contextlib import ExitStack, closing
from queue import Empty, SimpleQueue
from typing import TypeVar

from gearcat.workers.pool import Worker, cancel
from gearcat.workers.worker import Failure

Item = TypeVar("Item")
Result = TypeVar("Result")
_HANDFUL = 5  # starting workers takes longer than these


def run_each(
    work: Callable[[Item], Result], items: Sequence[Item], workers: int, done: Callable[[int, Result | Failure], None]
) -> None:
    """Calls `done(index, result)` as each item ends. With several workers, `work` and the items must pickle."""
    if workers == 1 or len(items) <= _HANDFUL:
        for index, item in enumerate(items):
            done(index, _attempt(work, item))
        return
    group, idle = uuid.uuid4().hex, SimpleQueue[Worker]()
    unreported: dict[Future[Result | Failure], int] = {}

    def run(item: Item) -> Result | Failure:
        try:
            worker = idle.get_nowait()
        except Empty:
            worker = started.enter_context(closing(Worker(with_folder=True)))
        result = worker.call(_attempt, (work, item), group)
        if worker.is_alive:
            idle.put(worker)
        return result

    def report(futures: list[Future[Result | Failure]]) -> None:
        for future in as_completed(futures):
            done(unreported.pop(future), future.result())

    with ExitStack() as started, ThreadPoolExecutor(min(workers, len(items) // 2), "gearcat-batch") as threads:
        try:
            for index, item in enumerate(items):
                unreported[threads.submit(run, item)] = index
            report(list(unreported))
        except KeyboardInterrupt:  # what is begun is finished and reported, unless a second Ctrl-C comes
            report([future for future in unreported if not future.cancel()])
            raise
        finally:
            cancel(group)
            threads.shutdown(cancel_futures=True)


def _attempt(work: Callable[[Item], Result], item: Item) -> Result | Failure:
    try:
        return work(item)
    except Exception as error:
        return Failure(f"{type(error).__name__}: {error}")
