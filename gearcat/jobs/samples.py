"""The bundled samples: five catalogs, and a duty to fill in."""

import gc
import uuid
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from itertools import chain
from pathlib import Path

from gearcat.catalog_db import editions
from gearcat.catalog_db.connection import open_store, transaction
from gearcat.jobs import PathLike, Progress
from gearcat.jobs.catalogs import Ingested, add_draft
from gearcat.jobs.sample_marks import LABEL, SAMPLES
from gearcat.output.files import write_atomically
from gearcat.schemas.catalog import Catalog
from gearcat.schemas.errors import BadInputError, GearcatError
from gearcat.workers.limits import worker_count
from gearcat.workers.pool import Task, cancel
from gearcat.workers.worker import Failure

_SECONDS = 600  # for one sample; a hundred times what the largest takes


def load_samples(*, db: PathLike | None = None, progress: Progress = lambda _: None) -> list[Ingested]:
    """Ingests and publishes the samples. Where the store has a real edition of a catalog, that one stays current."""
    catalogs = read_at_once(sorted((SAMPLES / "catalogs").iterdir()), progress)
    with open_store(db) as connection, transaction(connection):
        current = editions.current_labels(connection)
        # All are written first: the store tests each new cell against the tables that are published.
        drafts = [add_draft(connection, catalog, None, LABEL) for catalog in catalogs]
        for edition in (draft.edition for draft in drafts):
            if current.get(edition.catalog, LABEL).startswith(LABEL):
                editions.publish(connection, edition.catalog, edition.label)
        listed = {(edition.catalog, edition.label): edition for edition in editions.list_editions(connection)}
    return [replace(draft, edition=listed[draft.edition.catalog, draft.edition.label]) for draft in drafts]


def read_at_once(paths: Sequence[Path], progress: Progress) -> list[Catalog]:
    """Each file as the catalog that it is named after.

    Workers take the texts with the most figures. This thread takes the PDFs, whose pages it hands to workers in turn,
    and then the texts from the other end.
    """
    texts = deque(sorted((path for path in paths if path.suffix != ".pdf"), key=_digit_count))
    catalogs: dict[Path, Catalog] = {}
    group, helper_count = uuid.uuid4().hex, min(worker_count() - 1, len(texts))
    handed_out = [texts.pop() for _ in range(helper_count)]

    def help_out(first: Path) -> None:
        for path in chain([first], _drained(texts.pop)):
            if isinstance(read := Task(_read_in_worker, (path,), _SECONDS, group=group)(), Failure):
                raise GearcatError(f"{path.name} cannot be read: {read.cause}", "Nothing was changed. Try again.")
            catalogs[path] = read

    with ThreadPoolExecutor(max(1, helper_count), "gearcat-sample") as threads:
        try:
            helpers = [threads.submit(help_out, path) for path in handed_out]
            for path in handed_out:
                progress(f"reading {path.name} as {path.stem}")
            for path in chain((path for path in paths if path.suffix == ".pdf"), _drained(texts.popleft)):
                catalogs[path] = _read(path, progress)
            for helper in helpers:
                helper.result()
        except BaseException:
            cancel(group)
            raise
    return [catalogs[path] for path in paths]


def _read(path: Path, progress: Progress = lambda _: None) -> Catalog:
    from gearcat.ingest.pipeline import read_catalog

    return read_catalog([path], path.stem, progress)


def _read_in_worker(path: Path) -> Catalog:
    gc.disable()  # nearly all that a sample makes lives until it is read, and looking through it takes a tenth longer
    try:
        return _read(path)
    finally:
        gc.enable()


def _digit_count(path: Path) -> int:
    return sum(map(path.read_bytes().count, b"0123456789"))


def _drained(take: Callable[[], Path]) -> Iterator[Path]:
    """Of a queue that other threads take from too."""
    with suppress(IndexError):
        while True:
            yield take()


def duty_template(out: Path | None) -> str:
    """A duty with every field explained; also written to `out`, unless that would replace a file."""
    text = (SAMPLES / "blank-duty.toml").read_text("utf-8")
    if out is not None:
        if out.is_file():
            raise BadInputError(f"{out} exists already", "Name another file.")
        if out.suffix.lower() == ".json":
            raise BadInputError("JSON cannot hold comments", f"Name it {out.with_suffix('.toml')}.")
        write_atomically(out, text.encode())
    return text
