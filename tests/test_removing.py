"""Taking a catalog away, and the command line's other conveniences."""

import io
import json
import shutil
import sqlite3
from contextlib import closing
from importlib.metadata import version
from pathlib import Path

import typer

import gearcat
from gearcat.catalog_db import connection as connecting
from gearcat.cli import JOBS, app
from tests.conftest import CONVEYOR
from tests.typeset import EXCERPT


def listed():
    return {edition.catalog for edition in gearcat.list_editions()}


def test_a_removed_catalog_is_gone_but_for_its_quotes(cli, store, tmp_path, monkeypatch):
    number = gearcat.write_quote(CONVEYOR, tmp_path / "first").number
    for answer in ("n\n", ""):
        monkeypatch.setattr("sys.stdin", io.StringIO(answer))
        assert cli("remove", "rexnord-c4").status == 2 and "rexnord-c4" in listed()
    monkeypatch.setattr("sys.stdin", io.StringIO("y\n"))
    assert cli("remove", "rexnord-c4").status == 0 and listed() == {"stober-c"}
    assert not gearcat.select(CONVEYOR).candidates
    assert cli("export", "rexnord-c4", "ratings").refused("has no catalog")
    assert cli("remove", "rexnord-c4", "--yes").refused("has no catalog")
    gearcat.reissue_quote(number, tmp_path / "again")
    assert (tmp_path / "again" / "quote.pdf").read_bytes() == (tmp_path / "first" / "quote.pdf").read_bytes()
    gearcat.ingest_catalog(EXCERPT, publish=True)
    assert gearcat.select(CONVEYOR).candidates[0].verdict == "pass"


def test_an_earlier_store_that_may_not_be_written_is_still_read(tmp_path, monkeypatch):
    path = Path(shutil.copy(Path(__file__).parent / "data" / "store-v4.db", tmp_path / "old.db"))
    monkeypatch.setattr(connecting, "connect", lambda it: connecting._opened(f"{it.as_uri()}?mode=ro", it))
    assert gearcat.list_editions(db=path)
    with closing(sqlite3.connect(path)) as plain:
        assert plain.execute("PRAGMA user_version").fetchone() == (4,)


def test_a_repeated_catalog_selects_from_each(cli, samples_store, tmp_path):
    (tmp_path / "duty.json").write_text(json.dumps(CONVEYOR | {"load": "uniform"}))
    both = ("--catalog", "rossi-g", "--catalog", "rexnord-c4")
    found = json.loads(cli("select", "duty.json", "--json", *both).out)
    assert {unit["catalog"] for unit in found["candidates"]} == {"rossi-g", "rexnord-c4"}
    assert cli("questionnaire", "-o", "form.pdf", *both).refused("takes one --catalog")
    assert cli("ingest", EXCERPT, *both).refused("takes one --catalog")


def test_the_help_has_each_command_under_one_job(cli):
    assert sorted(" ".join(JOBS.values()).split()) == sorted(typer.main.get_command(app).commands)
    shown = cli("--help").out
    assert [line for line in shown.splitlines() if line.endswith(":")] == ["Options:", *(f"{job}:" for job in JOBS)]
    assert cli("--version").out == f"gearcat {version('gearcat')}\n"
