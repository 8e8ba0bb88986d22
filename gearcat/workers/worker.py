"""The program of a worker process: pickled calls come in on standard input, and their outcomes go out."""

import contextlib
import faulthandler
import gc
import importlib
import os
import pickle
import sys
import threading
from dataclasses import dataclass
from queue import Empty, SimpleQueue
from typing import BinaryIO, NamedTuple, NoReturn

from gearcat.schemas.errors import GearcatError

BEGUN = b"begun"  # the call's modules are loaded, and its time runs
_IDLE_SECONDS = 60
_GRACE_SECONDS = 10
_OBJECTS_PER_COLLECTION = 50_000  # a page makes many that all live until it ends
_MAX_CAUSE_CHARS = 120


class PageError(Exception):
    """Says in plain words what is wrong with a page."""


@dataclass(frozen=True)
class Failure:
    """Stands for the result of a call that raised an error, passed a limit or took its process down."""

    cause: str


class Digests(NamedTuple):
    """Hashes of what a page shows."""

    text: bytes  # the same in another subset of its fonts, since it leaves out the shapes of known letters
    exact: bytes


def serve(modules: list[str]) -> NoReturn:
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # what a library prints must not get among the answers
    calls: SimpleQueue[bytes] = SimpleQueue()
    threading.Thread(target=_listen, args=(sys.stdin.buffer, calls), daemon=True).start()
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
    for module in modules:
        with contextlib.suppress(ImportError):  # the call that needs it reports that
            importlib.import_module(module)
    with contextlib.suppress(Empty, OSError):
        while True:
            send(answers, _answer(calls, answers))
    os._exit(0)


def send(pipe: BinaryIO, message: bytes) -> None:
    pipe.write(len(message).to_bytes(8))
    pipe.write(message)
    pipe.flush()


def receive(pipe: BinaryIO) -> bytes | None:
    """None once the other side is gone."""
    size = int.from_bytes(pipe.read(8))
    message = pipe.read(size)
    return message if 0 < size == len(message) else None


def _listen(pipe: BinaryIO, calls: SimpleQueue[bytes]) -> None:
    """The pipe closes however the parent ends, and this process follows, also in the middle of a page."""
    try:
        while message := receive(pipe):
            calls.put(message)
            del message
    finally:
        os._exit(0)


def _answer(calls: SimpleQueue[bytes], answers: BinaryIO) -> bytes:
    """The result of the next call, and the reason if the whole file is refused."""
    try:
        work, arguments, seconds = pickle.loads(calls.get(timeout=_IDLE_SECONDS))
    except ImportError as error:
        return _not_installed(error)
    send(answers, BEGUN)
    # For an orphan in C code that lets no other thread run.
    faulthandler.dump_traceback_later(min(seconds, 1e6) + _GRACE_SECONDS, exit=True)
    try:
        return pickle.dumps((work(*arguments), ""))
    except ImportError as error:
        return _not_installed(error)
    except GearcatError as error:
        return pickle.dumps((None, str(error)))
    except Exception as error:  # the libraries raise whatever a broken file leads them to
        return pickle.dumps((failure_of(error), ""))
    finally:
        faulthandler.cancel_dump_traceback_later()


def _not_installed(error: ImportError) -> bytes:
    return pickle.dumps((None, f"Pages cannot be read: {error}. Install gearcat again."))


def failure_of(error: Exception) -> Failure:
    if isinstance(error, PageError):
        return Failure(str(error))
    detail = " ".join(f"{type(error).__name__}: {error}".split())[:_MAX_CAUSE_CHARS].rstrip(": .")
    return Failure(f"it is damaged ({detail})")
