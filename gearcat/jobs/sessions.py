"""Keeps each teaching in a worker of its own, so that its pages stay read and the program that serves it stays free."""

import io
import os
import secrets
import shutil
import threading
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, Concatenate, NamedTuple, ParamSpec, TypeVar, cast

from gearcat.ingest.limits import MAX_FILE_MB
from gearcat.jobs import Progress
from gearcat.jobs.columns import Columns, written_sources
from gearcat.jobs.excerpts import OpenSource
from gearcat.jobs.faults import faults_reported
from gearcat.jobs.inferring import page_reading
from gearcat.jobs.teaching import Teaching, View
from gearcat.output.files import write_atomically
from gearcat.schemas.errors import BadInputError, GearcatError
from gearcat.schemas.files import read_bytes
from gearcat.schemas.layouts import PageKey, StudiedFile
from gearcat.workers.pool import Worker
from gearcat.workers.worker import Failure, tell

MAX_SESSIONS = 3
MAX_HELD_MB = 1500  # by all of them. The newest stays, whatever it holds
_IDLE_SECONDS = 4 * 3600
_PICTURE_PX = 2400  # along the longer side

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

_teaching: Teaching  # in a session's worker


class ClosedError(BadInputError):
    """The session is gone, with what was not saved."""

    def __init__(self, *_: str) -> None:
        super().__init__("These pages are not open any more", "Open the edition's columns, or upload the files, again.")


class Picture(NamedTuple):
    png: bytes
    width_pt: float
    height_pt: float


class Session:
    """Owns the worker, in whose folder the files are."""

    def __init__(self, db: Path, worker: Worker, arguments: Mapping[str, Any], edition: str | None) -> None:
        self.id = secrets.token_hex(8)
        self.arguments = arguments  # of `ingest_catalog`, for the edition that saving gives
        self.catalog: str = arguments["catalog"]
        self.edition = edition  # that is stored already; None after a refusal
        self.is_changed = False
        self.files: dict[str, StudiedFile] = {}  # by SHA-256
        self.worker = worker
        self._db, self._lock = db, threading.RLock()
        self._timer: threading.Timer | None = None
        self._picture: tuple[PageKey, Picture] | None = None

    def begin(self, profile: str, group: str = "", progress: Progress = lambda _: None) -> bool:
        """Reads the pages. False if they hold nothing that could be taught."""
        self._call(_begin, (self.arguments["files"], self.catalog, profile), group, progress)
        self.files = self.do(Teaching.files)
        return bool(self.files)

    def do(
        self, work: Callable[Concatenate[Teaching, Arguments], Result], *given: Arguments.args, **_: Arguments.kwargs
    ) -> Result:
        """A method of `Teaching`, with its arguments by position."""
        return cast(Result, self._call(_do, (work, given)))

    def view(self, key: PageKey | None = None) -> View:
        view = self.do(Teaching.view, key)
        self.is_changed = view.is_changed
        return view

    def picture(self, key: PageKey) -> Picture:
        with self._lock:
            if not self._picture or self._picture[0] != key:
                self._picture = key, _picture_of(self.files[key[0]].path, key[1])
            return self._picture[1]

    def files_to_save(self, profile: str, folder: Path) -> dict[str, Any]:
        """Puts the files and the profile into the folder, and gives the arguments for `ingest_catalog`."""
        files = []
        for number, file in enumerate(map(Path, self.arguments["files"])):
            (folder / str(number)).mkdir()
            files.append(str(folder / str(number) / file.name))
            try:
                os.link(file, files[-1])
            except OSError:  # the file system has no links
                shutil.copyfile(file, files[-1])
        path = write_atomically(folder / "profile.toml", profile.encode())
        label = None if self.edition else self.arguments.get("edition")  # a stored edition keeps its label
        return {**self.arguments, "files": files, "profile": str(path), "edition": label, "title": None}

    def close(self) -> None:
        with self._lock:
            if self._timer:
                self._timer.cancel()
            self._picture = None
            self.worker.close()

    def _call(
        self,
        work: Callable[..., object],
        given: tuple[object, ...],
        group: str = "",
        progress: Progress = lambda _: None,
    ) -> object:
        with self._lock:
            if not self.worker.is_alive:
                raise ClosedError
            if self._timer:
                self._timer.cancel()
            try:
                result = self.worker.call(_guarded, (self._db, work, given), group, progress=progress)
            finally:
                self._timer = threading.Timer(_IDLE_SECONDS, self.close)
                self._timer.daemon = True
                self._timer.start()
        if isinstance(result, Failure):
            raise GearcatError("The reading stopped unexpectedly", "The machine may have run out of memory.")
        return result


class Sessions:
    def __init__(self, db: Path) -> None:
        self._db = db
        self._lock, self._opening = threading.Lock(), threading.Lock()
        self._sessions: list[Session] = []  # the one that was used last comes last

    def all(self) -> list[Session]:
        return [session for session in self._sessions if session.worker.is_alive]

    def get(self, session_id: str) -> Session:
        with self._lock:
            if not (session := next((one for one in self.all() if one.id == session_id), None)):
                raise ClosedError
            self._sessions = [*(other for other in self.all() if other is not session), session]
        return session

    def of_edition(self, found: Columns) -> Session:
        """The one that is open, or else a new one from the files in the store."""
        with self._opening:
            for session in reversed(self.all()):
                if (session.catalog, session.edition) == (found.catalog, found.edition):
                    return self.get(session.id)
            worker = Worker(with_folder=True)
            try:
                files = written_sources(found, Path(worker.folder), db=self._db)
                session = Session(self._db, worker, {"files": files, "catalog": found.catalog}, found.edition)
                if not session.begin(found.profile):
                    raise BadInputError(f"No table is found in the files of edition {found.edition}")
            except BaseException:
                worker.close()
                raise
            self.add(session)
            return session

    def add(self, session: Session) -> None:
        """Makes room by closing others: first those that have no changes to lose."""
        with self._lock:
            others, closing = sorted(self.all(), key=lambda other: other.is_changed), []
            while others and (
                len(others) >= MAX_SESSIONS or sum(one.worker.held_mb() for one in (*others, session)) > MAX_HELD_MB
            ):
                closing.append(others.pop(0))
            self._sessions = [*(other for other in self.all() if other in others), session]
        for other in closing:
            other.close()


def _picture_of(path: Path, number: int) -> Picture:
    if isinstance(rendered := OpenSource(read_bytes(path, MAX_FILE_MB)).picture(number), Failure):
        raise BadInputError(f"Page {number} of {path.name} cannot be shown: {rendered.cause}")
    image, pt_per_px = rendered
    width_pt, height_pt = (round(side * pt_per_px, 1) for side in image.size)
    image.thumbnail((_PICTURE_PX, _PICTURE_PX))
    image.save(png := io.BytesIO(), "PNG", compress_level=2)
    return Picture(png.getvalue(), width_pt, height_pt)


def _guarded(db: Path, work: Callable[..., Result], given: tuple[object, ...]) -> Result:
    with faults_reported("pages"), page_reading(db):
        return work(*given)


def _begin(files: list[str], catalog: str, profile: str) -> None:
    global _teaching
    _teaching = Teaching([Path(file) for file in files], catalog, profile, tell)


def _do(work: Callable[..., Result], given: tuple[object, ...]) -> Result:
    return work(_teaching, *given)
