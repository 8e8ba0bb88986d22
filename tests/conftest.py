import gc
import hashlib
import io
import os
import pickle
import shutil
import sqlite3
from contextlib import closing, redirect_stdout
from dataclasses import dataclass, replace
from pathlib import Path

import pdfplumber
import pytest
from hypothesis import settings

import gearcat
from gearcat.catalog_db import editions
from gearcat.catalog_db.connection import open_store
from gearcat.cli import main
from gearcat.ingest.pipeline import read_catalog
from gearcat.schemas.cells import Status
from tests.typeset import EXCERPT
from tests.workbench import client, open_page  # noqa: F401 (fixtures)

SHARED = Path(__file__).resolve().parents[2] / "shared"
SAMPLES = Path(gearcat.__file__).parent / "samples"
CONVEYOR = {
    "application": "belt conveyor",
    "output_power_kw": 110,
    "output_speed_rpm": 48,
    "hours_per_day": 24,
    "ambient_c": 30,
    "start_method": "star_delta",
}

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


def pytest_collection_finish():
    """As the command line does: collecting among the libraries' and the tables' objects only costs time."""
    gc.freeze()
    gc.set_threshold(50_000)


def shared(name):
    if not (SHARED / name).exists():
        pytest.skip(f"the reference file ../shared/{name} is absent")
    return SHARED / name


def cell(catalog, table, column, **key):
    (row,) = catalog.table(table).where(**key)
    return row.cells[column]


def values(catalog):
    return {
        (table.name, row.label, column): (figure.value, figure.tolerance)
        for table in catalog.tables.values()
        for row, column, figure in table.cells()
        if figure.value is not None
    }


def text_of(path, pages=slice(None)):
    with pdfplumber.open(path) as pdf:
        return " ".join(" ".join(page.extract_text() for page in pdf.pages[pages]).split())


def replaced(text, old, new):
    assert old in text
    return text.replace(old, new)


@pytest.fixture(autouse=True)
def _default_store(tmp_path, monkeypatch):
    monkeypatch.setenv("GEARCAT_DB", str(tmp_path / "store.db"))


@pytest.fixture(scope="session")
def excerpt():
    return EXCERPT.read_text("utf-8")


@pytest.fixture(scope="session")
def built_once(tmp_path_factory):
    """`built_once(name, build)` is a path that `build(path)` has filled, once for all of xdist's workers."""
    base = tmp_path_factory.getbasetemp()
    (folder := (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "once").mkdir(exist_ok=True)

    def built(name, build):
        with closing(sqlite3.connect(folder / f"{name}.lock", timeout=3600)) as lock:
            lock.execute("BEGIN EXCLUSIVE")  # a lock on every system, which ends with its process
            if not (done := folder / f"{name}.done").exists():
                build(folder / name)
                done.touch()
        return folder / name

    return built


@pytest.fixture(scope="session")
def as_read(built_once):
    """`read_catalog` of a file that never changes. The file is read once, and each caller gets a copy."""

    def read_once(path):
        name = hashlib.sha256(bytes(path.resolve())).hexdigest()
        return pickle.loads(
            built_once(name, lambda to: to.write_bytes(pickle.dumps(read_catalog([path])))).read_bytes()
        )

    return read_once


@pytest.fixture(scope="session")
def rexnord(as_read):
    return as_read(EXCERPT)


@pytest.fixture
def read(tmp_path):
    def read_text(text, catalog=None, encoding="utf-8"):
        path = tmp_path / "catalog.txt"
        path.write_bytes(text.encode(encoding))
        return read_catalog([path], catalog)

    return read_text


@pytest.fixture(scope="session")
def _published(built_once):
    def build(path):
        for file in (EXCERPT, SAMPLES / "catalogs" / "stober-c.txt"):
            gearcat.ingest_catalog(file, edition="first", publish=True, db=path)

    return built_once("published.db", build)


@pytest.fixture
def store(_published, tmp_path):
    """The default store, holding both excerpts as published edition "first"."""
    return Path(shutil.copy(_published, tmp_path / "store.db"))


@pytest.fixture(scope="session")
def demo_folder(built_once):
    """What `gearcat demo` left in a new folder, and in output.txt what it said."""

    def build(folder):
        with redirect_stdout(io.StringIO()) as said, pytest.raises(SystemExit, match=r"^0$"):
            main(["demo", "--out", str(folder)])
        (folder / "output.txt").write_text(said.getvalue(), "utf-8")

    return built_once("demo", build)


@pytest.fixture(scope="session")
def _samples_file(built_once, request):
    """The demo's store without its quote. GEARCAT_TEST_SAMPLES names one to keep from run to run."""

    def build(path):
        shutil.copy(request.getfixturevalue("demo_folder") / "demo.db", path)
        with open_store(path) as connection:
            connection.executescript("DELETE FROM quote_packs; DELETE FROM quote_positions; DELETE FROM quotes")

    if not (kept := os.environ.get("GEARCAT_TEST_SAMPLES")):
        return built_once("samples.db", build)
    if not Path(kept).exists():
        Path(shutil.copy(built_once("samples.db", build), f"{kept}.{os.getpid()}")).replace(kept)
    return Path(kept)


@pytest.fixture
def samples_store(_samples_file, tmp_path):
    """The default store, holding the five bundled samples."""
    return Path(shutil.copy(_samples_file, tmp_path / "store.db"))


@pytest.fixture(scope="session")
def samples(_samples_file):
    """The five bundled samples by id."""
    with open_store(_samples_file) as connection:
        stored = (editions.load(connection, catalog_id, None) for catalog_id in editions.current_labels(connection))
        return {catalog.id: replace(catalog, tables=dict(catalog.tables)) for catalog in stored}


def with_cells(catalog, change):
    """The catalog with `change(table_name, row, column, cell)` for each cell; None drops the cell."""

    def changed(table, row):
        cells = ((column, change(table.name, row, column, figure)) for column, figure in row.cells.items())
        return replace(row, cells={column: figure for column, figure in cells if figure})

    tables = {
        name: replace(table, rows=tuple(changed(table, row) for row in table.rows))
        for name, table in catalog.tables.items()
    }
    return replace(catalog, tables=tables)


def doubted(figure):
    return replace(figure, status=Status.SUSPECT, value=None)


@dataclass
class Run:
    status: int
    out: str
    err: str

    def refused(self, cause):
        lines = [line for line in self.err.splitlines() if not line.startswith("  ")]  # progress is indented
        return self.status == 2 and not self.out and len(lines) == 1 and cause in lines[0]


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return Run(stop.value.code, *capsys.readouterr())

    return run
