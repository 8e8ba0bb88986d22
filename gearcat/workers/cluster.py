"""A Dask cluster as the executor of page tasks. Pages and results travel as bytes, so no file system is shared."""

import logging
import pickle
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

from gearcat.schemas.errors import BadInputError, GearcatError

Versions = Callable[[], dict[str, str]]  # of all that decides a result; it is called here and on each worker

_CONNECT_SECONDS = 10
_EMPTY_SECONDS = 120  # that a cluster may be without workers in the middle of a file
_INSTALL = "Install the same gearcat, with the same extras and libraries, on every worker."


class _Call:
    """Unpickling it makes the call. So the scheduler sees only `pickle.loads` and bytes, and needs no gearcat."""

    def __init__(self, work: Callable[..., object], *arguments: object) -> None:
        self._call = work, arguments

    def __reduce__(self) -> tuple[Callable[..., object], tuple[object, ...]]:
        return self._call


class Cluster(Executor):
    """Dask gives the pages of a worker that dies to another."""

    def __init__(self, client: Any, address: str, versions: Versions) -> None:
        self._client, self._address, self._versions = client, address, versions
        self._executor = client.get_executor(pure=False)
        self._staffed_at = time.monotonic()

    def submit(self, task: Callable[..., Any], /, *arguments: Any, **_: Any) -> Future[Any]:
        call = _Call(_run, self._versions(), self._versions, task)
        future: Future[Any] = self._executor.submit(pickle.loads, pickle.dumps(call))
        return future

    def threads(self) -> int:
        """Asked again now and then, since workers come and go."""
        try:
            count = int(sum(self._client.sync(self._client.scheduler.ncores, callback_timeout=30).values()))
        except Exception:
            remedy = "Start it again, and repeat the ingest."
            raise GearcatError(f"The Dask scheduler at {self._address} does not answer any more", remedy) from None
        if count:
            self._staffed_at = time.monotonic()
        elif time.monotonic() - self._staffed_at > _EMPTY_SECONDS:
            raise _no_workers(self._address)
        return max(count, 1)


@contextmanager
def connected(address: str, versions: Versions) -> Iterator[Cluster]:
    try:
        import distributed
    except ImportError:
        remedy = 'Install gearcat[cluster]: run pip install ".[cluster]" in the gearcat checkout.'
        raise BadInputError("Reading pages on a cluster needs Dask, which is not installed", remedy) from None
    with _without_log("distributed"):
        try:
            client = _in_time(partial(distributed.Client, address, timeout=_CONNECT_SECONDS, set_as_default=False))
        except Exception:  # a malformed address raises anything from ValueError to AssertionError
            remedy = "Give the address that 'dask scheduler' prints, as tcp://HOST:PORT."
            raise BadInputError(f"No Dask scheduler answers at {address}", remedy) from None
        try:
            _check_workers(client, address, versions)
            yield Cluster(client, address, versions)
        finally:
            with suppress(Exception):  # the scheduler may be gone
                client.close(timeout=_CONNECT_SECONDS)


def _in_time(connect: Callable[[], Any]) -> Any:
    """Dask waits for ever at a port that takes the connection and says nothing."""
    client: Future[Any] = Future()

    def attempt() -> None:
        try:
            client.set_result(connect())
        except Exception as error:
            client.set_exception(error)

    threading.Thread(target=attempt, daemon=True, name="gearcat-connect").start()
    return client.result(1.5 * _CONNECT_SECONDS)


def _check_workers(client: Any, address: str, versions: Versions) -> None:
    try:
        client.wait_for_workers(1, timeout=_CONNECT_SECONDS)
    except TimeoutError:
        raise _no_workers(address) from None
    for worker, theirs in client.run(pickle.loads, pickle.dumps(_Call(versions)), on_error="return").items():
        if isinstance(theirs, ImportError | AttributeError):
            raise BadInputError(f"The Dask worker at {worker} lacks gearcat, or has another version", _INSTALL)
        if isinstance(theirs, dict):  # else it has just died
            _compare(versions(), theirs, f"The Dask worker at {worker}")


def _run(expected: dict[str, str], versions: Versions, task: Callable[[], object]) -> object:
    _compare(expected, versions(), "A Dask worker")  # it may have joined after the check
    return task()


def _compare(ours: dict[str, str], theirs: dict[str, str], who: str) -> None:
    for name, version in ours.items():
        if theirs.get(name) != version:
            found = f"{name} {theirs[name]}" if name in theirs else f"no {name}"
            raise BadInputError(f"{who} has {found}, but this machine has {name} {version}", _INSTALL)


def _no_workers(address: str) -> BadInputError:
    return BadInputError(f"The Dask cluster at {address} has no workers", f"Start one: dask worker {address}")


@contextmanager
def _without_log(name: str) -> Iterator[None]:
    """Dask logs tracebacks of what it then raises."""
    logger = logging.getLogger(name)
    level = logger.level
    logger.setLevel(logging.CRITICAL)
    try:
        yield
    finally:
        logger.setLevel(level)
