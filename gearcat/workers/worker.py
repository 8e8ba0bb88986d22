"""The program of a worker process: pickled calls come in on standard input, and their outcomes go out."""

import _thread
import contextlib
import faulthandler
import gc
import importlib
import os
import pickle
import shutil
import signal
import sys
import tempfile
import threading
import time
from dataclasses import dataclass
from queue import Empty, SimpleQueue
from typing import BinaryIO, NoReturn

from gearcat.schemas.errors import BadInputError, GearcatError

BEGUN = b"begun"  # the call's modules are loaded, and its time runs
PROGRESS = b"progress: "  # followed by a line of text
UNWIND_SECONDS = 2  # for a call that is stopped to remove the file that it was writing
_IDLE_SECONDS = 60
_GRACE_SECONDS = 10
_OBJECTS_PER_COLLECTION = 50_000  # a page or a paper makes many that all live until it ends
_MAX_CAUSE_CHARS = 120

_answers: BinaryIO
_sending = threading.Lock()
_orphaned = threading.Event()


class PageError(Exception):
    """Says in plain words what is wrong with a page."""


@dataclass(frozen=True)
class Failure:
    """Stands for the result of a call that raised an error, passed a limit or took its process down."""

    cause: str


def serve(folder: str, modules: list[str]) -> NoReturn:
    global _answers
    _answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # what a library prints must not get among the answers
    tempfile.tempdir = folder or None  # WeasyPrint keeps fonts in temporary files
    gc.set_threshold(_OBJECTS_PER_COLLECTION, *((1, 1) if folder else ()))  # a paper's layout is full of cycles
    calls: SimpleQueue[bytes] = SimpleQueue()
    with contextlib.suppress(KeyboardInterrupt, EOFError, Empty, OSError):
        try:
            signal.signal(signal.SIGINT, signal.default_int_handler)
            threading.Thread(target=_listen, args=(calls, folder), daemon=True).start()
            for module in modules:
                with contextlib.suppress(ImportError):  # the call that needs it reports that
                    importlib.import_module(module)
            while True:
                send(_answers, _outcome(calls, None if folder else _IDLE_SECONDS))
        except Exception:
            if not _orphaned.is_set():  # else a library may have wrapped the interrupt in an error of its own
                raise
        finally:
            signal.signal(signal.SIGINT, signal.SIG_IGN)
    _leave(folder)


def tell(line: str) -> None:
    """Progress, from a call in a worker to its caller."""
    with _sending, contextlib.suppress(OSError):
        send(_answers, PROGRESS + line.encode(errors="replace"))


def send(pipe: BinaryIO, message: bytes) -> None:
    pipe.write(len(message).to_bytes(8))
    pipe.write(message)
    pipe.flush()


def receive(pipe: BinaryIO) -> bytes | None:
    """None once the other side is gone."""
    size = int.from_bytes(pipe.read(8))
    message = pipe.read(size)
    return message if 0 < size == len(message) else None


def _listen(calls: SimpleQueue[bytes], folder: str) -> None:
    """The pipe closes however the parent ends, and this process follows, also in the middle of a call."""
    try:
        while message := receive(sys.stdin.buffer):
            calls.put(message)
            del message
    finally:
        _orphaned.set()
        if folder:
            _thread.interrupt_main()
            calls.put(b"")  # wakes it, if it waits
            time.sleep(UNWIND_SECONDS)
        _leave(folder)


def _leave(folder: str) -> NoReturn:
    if folder:
        shutil.rmtree(folder, ignore_errors=True)
    os._exit(0)  # its own workers follow by their pipes


def _outcome(calls: SimpleQueue[bytes], idle_seconds: float | None) -> bytes:
    """Of the next call: its result, a `Failure`, or the error with which it refuses."""
    try:
        work, arguments, seconds = pickle.loads(calls.get(timeout=idle_seconds))
    except ImportError as error:
        return _not_installed(error)
    send(_answers, BEGUN)
    # For an orphan in C code that lets no other thread run.
    faulthandler.dump_traceback_later(min(seconds, 1e6) + _GRACE_SECONDS, exit=True)
    try:
        return pickle.dumps(work(*arguments))
    except ImportError as error:
        return _not_installed(error)
    except GearcatError as error:
        return pickle.dumps(error)
    except Exception as error:  # the libraries raise whatever a broken file leads them to
        return pickle.dumps(failure_of(error))
    finally:
        faulthandler.cancel_dump_traceback_later()


def _not_installed(error: ImportError) -> bytes:
    return pickle.dumps(BadInputError(f"Pages cannot be read: {error}", "Install gearcat again."))


def failure_of(error: Exception) -> Failure:
    if isinstance(error, PageError):
        return Failure(str(error))
    detail = " ".join(f"{type(error).__name__}: {error}".split())[:_MAX_CAUSE_CHARS].rstrip(": .")
    return Failure(f"it is damaged ({detail})")
