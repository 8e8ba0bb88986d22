"""A sheet of enquiries that is quoted in the background, for the workbench."""

import secrets
import tempfile
import threading
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from gearcat.jobs.batches import write_quotes
from gearcat.schemas.batches import Outcome
from gearcat.schemas.errors import GearcatError
from gearcat.schemas.style import Style


@dataclass
class EnquiryRun:
    name: str  # of the sheet
    id: str = field(default_factory=lambda: secrets.token_hex(8))
    folder: tempfile.TemporaryDirectory[str] = field(
        default_factory=lambda: tempfile.TemporaryDirectory("", "gearcat-")
    )
    rows: tuple[Outcome, ...] = ()  # those that have ended
    total: int = 0
    warnings: tuple[str, ...] = ()
    error: str = ""
    ended: threading.Event = field(default_factory=threading.Event)

    @property
    def sheet(self) -> Path:
        return Path(self.folder.name) / "in" / self.name

    @property
    def out(self) -> Path:
        return Path(self.folder.name) / "out"

    def start(
        self, catalogs: Sequence[str], encoding: str | None, style: Style, db: Path, turn: threading.Lock
    ) -> None:
        """`turn` is held while it prints."""
        threading.Thread(target=self._run, args=(catalogs, encoding, style, db, turn), daemon=True).start()

    def files(self) -> dict[str, bytes]:
        written = sorted(path for path in self.out.rglob("*") if path.is_file())
        return {path.relative_to(self.out).as_posix(): path.read_bytes() for path in written}

    def _run(self, catalogs: Sequence[str], encoding: str | None, style: Style, db: Path, turn: threading.Lock) -> None:
        def progress(row: Outcome, _: int, total: int) -> None:
            self.rows, self.total = (*self.rows, row), total

        def warn(text: str) -> None:
            self.warnings += (self._without_folder(text),)

        try:
            with turn:
                write_quotes(
                    self.sheet, self.out, catalog=catalogs, encoding=encoding, style=style, workers=None,
                    progress=progress, warn=warn, db=db,
                )  # fmt: skip
        except GearcatError as error:
            self.error = self._without_folder(str(error))
        except Exception:
            self.error = "gearcat failed. The server's terminal has the cause."
            raise
        finally:
            self.ended.set()

    def _without_folder(self, text: str) -> str:
        return text.replace(str(self.sheet), self.name).replace("with --encoding", "under “Encoding”")
