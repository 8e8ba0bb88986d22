import os
import shutil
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
def rexnord():
    return read_catalog([EXCERPT])


@pytest.fixture
def read(tmp_path):
    def read_text(text, catalog=None, encoding="utf-8"):
        path = tmp_path / "catalog.txt"
        path.write_bytes(text.encode(encoding))
        return read_catalog([path], catalog)

    return read_text


@pytest.fixture(scope="session")
def _published(tmp_path_factory):
    path = tmp_path_factory.mktemp("store") / "published.db"
    gearcat.ingest_catalog(EXCERPT, edition="first", publish=True, db=path)
    gearcat.ingest_catalog(SAMPLES / "catalogs" / "stober-c.txt", edition="first", publish=True, db=path)
    return path


@pytest.fixture
def store(_published, tmp_path):
    """The default store, holding both excerpts as published edition "first"."""
    return Path(shutil.copy(_published, tmp_path / "store.db"))


@pytest.fixture(scope="session")
def _samples_file(tmp_path_factory):
    """Built once for all workers, since it takes half a minute. GEARCAT_TEST_SAMPLES names one built before."""
    folder = tmp_path_factory.getbasetemp()
    path = (folder.parent if "PYTEST_XDIST_WORKER" in os.environ else folder) / "samples.db"
    path = Path(os.environ.get("GEARCAT_TEST_SAMPLES", path))
    if not path.exists():
        partial = path.with_suffix(f".{os.getpid()}")
        gearcat.load_samples(db=partial)
        partial.replace(path)
    return path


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
