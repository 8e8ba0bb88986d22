"""Editions that an earlier gearcat stored get what today's profile reads from their files."""

import hashlib
import os
import re
import shutil
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path

import pytest

import gearcat
from gearcat.catalog_db import editions
from gearcat.catalog_db.connection import open_store, transaction
from gearcat.jobs import selecting, topping_up
from gearcat.jobs.topping_up import topped_up
from tests.conftest import CONVEYOR, SAMPLES, cell, replaced, values
from tests.editions import rerated
from tests.typeset import EXCERPT

C4 = "rexnord-c4"
AMBIENT = "F4\t1,11\t1,00\t0,88\t0,75\t0,63"
KEPT = (
    "editions",
    "edition_sources",
    "catalog_tables",
    "cells",
    "findings",
    "decisions",
    "edition_decisions",
    "quotes",
)
SELECT = f"""
import sys, gearcat
best = gearcat.select({CONVEYOR}, catalog="{C4}").candidates[0]
print(best.verdict, "pandas" in sys.modules or "camelot" in sys.modules)
"""


def aged(store, table, where="1", files=True):
    """As a gearcat would have left it whose profile did not read these cells."""
    with closing(sqlite3.connect(store)) as connection:
        (trigger,) = connection.execute(
            "SELECT sql FROM sqlite_master WHERE name = 'published_cells_remain'"
        ).fetchone()
        connection.executescript(f"""
            DROP TRIGGER published_cells_remain;
            DELETE FROM cells WHERE {where} AND catalog_table IN (SELECT id FROM catalog_tables WHERE name = '{table}');
            DELETE FROM catalog_tables WHERE id NOT IN (SELECT catalog_table FROM cells);
            DELETE FROM findings WHERE table_name = '{table}';
            DELETE FROM source_parts WHERE NOT {files};
            DROP TABLE IF EXISTS edition_additions;
            {trigger}""")


def dump(store):
    with closing(sqlite3.connect(store)) as connection:
        return {name: connection.execute(f"SELECT * FROM {name}").fetchall() for name in KEPT}


def whole(store, catalog=C4, label=None):
    with open_store(store) as connection:
        return editions.load_whole(connection, catalog, topped_up(connection, catalog, label).edition)


def ingest(tmp_path, text, label, name="next.txt", **options):
    (tmp_path / name).write_text(text, "utf-8")
    return gearcat.ingest_catalog(tmp_path / name, edition=label, **{"publish": True, "catalog": C4} | options)


def best():
    return gearcat.select(CONVEYOR, catalog=C4).candidates[0]


def start_selecting():
    return subprocess.Popen([sys.executable, "-c", SELECT], stdout=subprocess.PIPE, text=True)


def test_a_missing_table_is_read_from_the_stored_file_and_nothing_else_changes(store, rexnord):
    aged(store, "ambient_factor")
    before = dump(store)
    assert (best().verdict, best().edition) == ("pass", "first")
    assert dump(store) == before
    assert whole(store).tables == rexnord.tables
    (cited,) = gearcat.explain_value(C4, ["ambient_factor", "30", "factor"])
    assert (cited.cell.value, cited.file, cited.carried_from) == (0.88, "rexnord-c4.txt", None)


@pytest.mark.parametrize("where", ["column_name = 'factor'", "row_key LIKE '%30%'", "row_key LIKE '%10%'"])
def test_missing_columns_and_rows_take_their_printed_place(store, rexnord, where):
    aged(store, "ambient_factor", where)
    assert whole(store).tables["ambient_factor"] == rexnord.tables["ambient_factor"]


def test_a_published_edition_gains_no_unit(store):
    aged(store, "ratings", """row_key LIKE '%"size": "K"%'""")
    assert "K" not in whole(store).table("ratings").distinct("size")


def test_processes_at_once_agree_and_later_ones_import_no_reader(store):
    aged(store, "ambient_factor")
    assert [process.communicate()[0].split()[0] for process in [start_selecting(), start_selecting()]] == ["pass"] * 2
    assert start_selecting().communicate()[0].split() == ["pass", "False"]


def test_a_new_edition_is_not_read_twice(store, monkeypatch):
    monkeypatch.delattr(topping_up, "_read_again")
    assert best().verdict == "pass"


def test_a_supplied_figure_stands(store, monkeypatch):
    aged(store, "ambient_factor", "row_key LIKE '%30%'")
    with monkeypatch.context() as earlier_gearcat:
        earlier_gearcat.setattr(topping_up, "_reading_due", lambda *_: None)
        gearcat.decide(C4, "supply", ["ambient_factor", "ambient_c=30", "factor"], value=0.85, reason="by letter")
    factors = [row.cells["factor"].value for row in whole(store).table("ambient_factor").rows]
    assert sorted(factors) == [0.63, 0.75, 0.85, 1, 1.11]


def test_an_added_figure_can_be_reviewed(store):
    aged(store, "ambient_factor")
    gearcat.decide(C4, "correct", ["ambient_factor", "30", "factor"], value=0.85, reason="by letter")
    figures = (gearcat.explain_value(C4, ["ambient_factor", "30", "factor"], edition=e) for e in ("first", "first-r2"))
    assert [cited.cell.value for (cited,) in figures] == [0.88, 0.85]


def test_an_imported_sheet_stays_and_the_table_comes_from_the_file_that_was_carried_over(store, tmp_path):
    rows = gearcat.export_table(C4, "ratings").decode().splitlines()
    ingest(tmp_path, "\n".join(row for row in rows if not row.startswith("C,S,")), "second", "ratings.csv")
    aged(store, "ambient_factor")
    second = whole(store)
    assert (second.table("ambient_factor").carried_from, len(second.table("ambient_factor").rows)) == ("first", 5)
    assert len(second.table("ratings").rows) == sum(not row.startswith("C,S,") for row in rows[1:])


def test_an_older_file_does_not_stand_in_for_a_table_that_cannot_be_read(store, tmp_path, excerpt):
    text = replaced(excerpt, AMBIENT, "F4\t1,11 1,00 0,88 0,70 0,63")
    ingest(tmp_path, text[: len(text) * 9 // 10], "second", force=True)
    aged(store, "ambient_factor")
    assert any(source.carried_from for source in whole(store).sources.values())
    assert best().verdict == "unverified"


def test_a_former_sample_is_topped_up_from_todays(tmp_path, monkeypatch):
    sample = SAMPLES / "catalogs" / "stober-c.txt"
    former = "\n\n" + sample.read_text("utf-8")
    ingest(tmp_path, former, "samples", "stober-c.txt", catalog="stober-c")
    expected = values(whole(None, "stober-c"))
    monkeypatch.setitem(topping_up._FORMER_SAMPLES, hashlib.sha256(former.encode()).hexdigest(), "stober-c")
    aged(tmp_path / "store.db", "motor")
    stored = whole(None, "stober-c")
    place = cell(stored, "motor", "q0", type="EZ401U").place
    assert values(stored) == expected
    assert place.source == hashlib.sha256(sample.read_bytes()).hexdigest()
    assert sample.read_bytes() in [path.read_bytes() for path in gearcat.export_sources("stober-c", tmp_path / "out")]


@pytest.mark.parametrize("version", [3, 4])
def test_a_released_store_gets_every_figure_of_todays_sample(tmp_path, version, as_read):
    store = shutil.copy(Path(__file__).parent / "data" / f"store-v{version}.db", tmp_path / "store.db")
    assert values(whole(store, "stober-c")).keys() >= values(as_read(SAMPLES / "catalogs" / "stober-c.txt")).keys()


def test_without_its_file_the_check_is_unverified_until_that_is_ingested_again(store):
    aged(store, "ambient_factor", files=False)
    assert best().verdict == "unverified"
    note = gearcat.select(CONVEYOR, catalog=C4).notes[-1]
    assert "ambient_factor" in note and "gearcat ingest FILE" in note
    gearcat.ingest_catalog(EXCERPT)
    assert (best().verdict, best().edition) == ("pass", "first")
    assert not any("ambient_factor" in note for note in gearcat.select(CONVEYOR, catalog=C4).notes)


def test_a_file_that_does_not_print_the_table_leaves_the_check_unverified(tmp_path, excerpt):
    ingest(tmp_path, re.sub(r"Temperatur\t.*\n.*\n", "", excerpt), "first")
    aged(tmp_path / "store.db", "ambient_factor")
    assert best().verdict == "unverified"
    assert "ambient_factor" in whole(None).unread


def test_a_store_that_cannot_be_written_is_topped_up_in_memory(store, monkeypatch):
    aged(store, "ambient_factor")
    before = store.read_bytes()
    with open_store(store) as connection:
        connection.execute("PRAGMA query_only = ON")
        assert topped_up(connection, C4, None).table("ambient_factor").rows
    monkeypatch.delattr(topping_up, "_read_again")
    assert (best().verdict, store.read_bytes()) == ("pass", before)


def test_a_selection_does_not_wait_for_a_writer(store):
    aged(store, "ambient_factor")
    with open_store(store) as writer, transaction(writer):
        assert best().verdict == "pass"


@pytest.mark.parametrize("files", [True, False])
def test_diff_shows_no_table_that_only_an_earlier_gearcat_left_out(store, tmp_path, excerpt, files):
    aged(store, "ambient_factor", files=files)
    ingest(tmp_path, replaced(excerpt, AMBIENT, AMBIENT.replace("0,88", "0,86")), "second", publish=False)
    for labels, figures in ((("first", "second"), (0.88, 0.86)), (("second", "first"), (0.86, 0.88))):
        changes = gearcat.compare_editions(C4, *labels).changes
        assert [(change.old, change.new) for change in changes] == [figures] * files


def test_a_resting_store_is_not_opened_again_and_a_publish_is_seen_at_once(store, tmp_path, monkeypatch):
    ingest(tmp_path, rerated({"K": 0.9}), "second", publish=False)
    os.utime(store, (time.time() - 60,) * 2)
    assert best() == best()
    with monkeypatch.context() as patched:
        patched.delattr(selecting, "open_store")
        assert best().size == "K"
    subprocess.run([sys.executable, "-m", "gearcat", "publish", C4, "second"], check=True, capture_output=True)
    assert best().size == "L"  # K has 28 350 Nm now, and 30 640 are needed
    os.utime(store, (time.time() - 60,) * 2)
    assert best().size == "L"
    with open_store(store) as connection:  # while it is open, the change is only in the log
        with transaction(connection):
            editions.publish(connection, C4, "first")
        assert best().size == "K"
