"""The samples are read side by side."""

import shutil
import time

import pytest

import gearcat
from gearcat.ingest.pipeline import read_catalog
from gearcat.jobs import samples
from gearcat.schemas.errors import BadInputError
from tests.typeset import section


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """With a small sample, and a text with more figures, which a worker takes."""
    (folder := tmp_path / "catalogs").mkdir()
    shutil.copy(samples.SAMPLES / "catalogs" / "renold-k.txt", folder)
    (folder / "rexnord-c4.txt").write_text(f"{section('8.1')}\n\n{section('8.2')}", "utf-8")
    monkeypatch.setattr(samples, "SAMPLES", tmp_path)
    monkeypatch.setenv("GEARCAT_PAGE_WORKERS", "2")
    return folder


@pytest.mark.parametrize("workers", ["1", "2"])
def test_they_are_what_each_gives_alone(folder, monkeypatch, workers):
    monkeypatch.setenv("GEARCAT_PAGE_WORKERS", workers)
    paths, said = sorted(folder.iterdir()), []
    alone = [read_catalog([path], path.stem) for path in paths]
    assert samples.read_at_once(paths, said.append) == alone
    assert sorted(said) == ["reading renold-k.txt as renold-k", "reading rexnord-c4.txt as rexnord-c4"]


def test_a_refusal_in_a_worker_stores_nothing(folder):
    (folder / "rexnord-c4.txt").write_text("1234567890\n" * 1000)
    with pytest.raises(BadInputError, match="holds no table of catalog rexnord-c4"):
        gearcat.load_samples()
    assert gearcat.list_editions() == []


def test_an_interrupt_does_not_wait_for_the_worker(folder):
    def interrupt(_):
        raise KeyboardInterrupt

    shutil.copy(gearcat.__path__[0] + "/samples/catalogs/rossi-g.txt", folder)  # it takes seconds
    begun = time.monotonic()
    with pytest.raises(KeyboardInterrupt):
        gearcat.load_samples(progress=interrupt)
    assert time.monotonic() - begun < 3
    assert gearcat.list_editions() == []
