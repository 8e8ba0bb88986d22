import csv
import io
import json
import os
import re
import shutil
import sqlite3
import tempfile
from contextlib import closing, contextmanager
from pathlib import Path

import openpyxl
import pytest

import gearcat
from gearcat.catalog_db import editions, migrations
from gearcat.catalog_db.connection import connect, open_store
from tests.conftest import CONVEYOR, replaced
from tests.editions import rerated
from tests.typeset import EXCERPT


def states():
    return {edition.label: edition.state for edition in gearcat.list_editions() if edition.catalog == "rexnord-c4"}


def saved(tmp_path, text):
    (tmp_path / "next.txt").write_text(text, "utf-8")
    return tmp_path / "next.txt"


def test_cells_come_back_as_they_were_read(store, rexnord):
    with open_store(store) as connection:
        stored = editions.load(connection, "rexnord-c4", "first")
        assert (dict(stored.tables), stored.sources, stored.findings) == (
            rexnord.tables,
            rexnord.sources,
            rexnord.findings,
        )


def test_a_draft_is_not_used_until_it_is_published(store, tmp_path):
    gearcat.ingest_catalog(saved(tmp_path, rerated({"K": 0.9})), edition="second")
    assert states() == {"first": "current", "second": "draft"}
    assert gearcat.select(CONVEYOR).candidates[0].size == "K"
    gearcat.publish_edition("rexnord-c4", "second")
    assert states() == {"first": "published", "second": "current"}
    assert gearcat.select(CONVEYOR).candidates[0].size == "L"  # K has 28 350 Nm now, and 30 640 are needed


def test_the_same_file_again_changes_nothing(store):
    before = store.read_bytes()
    again = gearcat.ingest_catalog(EXCERPT)
    assert (again.is_new, again.edition.label, store.read_bytes()) == (False, "first", before)


def test_a_label_is_not_reused_for_other_files(store, tmp_path):
    with pytest.raises(gearcat.BadInputError, match="already has an edition 'first'"):
        gearcat.ingest_catalog(saved(tmp_path, rerated({"K": 0.9})), edition="first")


def test_an_ingest_that_fails_half_way_leaves_nothing(store, tmp_path):
    with closing(sqlite3.connect(store)) as connection:
        connection.execute("""CREATE TRIGGER fault BEFORE INSERT ON catalog_tables WHEN NEW.name = 'housing'
                              BEGIN SELECT RAISE(ABORT, 'fault'); END""")
    before = store.read_bytes()
    with pytest.raises(sqlite3.IntegrityError):
        gearcat.ingest_catalog(saved(tmp_path, rerated({"K": 0.9})), edition="second", publish=True)
    assert store.read_bytes() == before


@pytest.mark.parametrize("statement", ["UPDATE cells SET value = 1 WHERE status = 'clean'", "DELETE FROM cells"])
def test_a_published_edition_is_immutable(store, statement):
    with closing(sqlite3.connect(store)) as connection, pytest.raises(sqlite3.IntegrityError, match="published"):
        connection.execute(statement)


def test_a_table_that_the_new_source_lacks_is_carried_over_and_labelled(store, tmp_path, excerpt):
    gearcat.ingest_catalog(
        saved(tmp_path, re.sub(r"Temperatur\t.*\n.*\n", "", excerpt)), edition="second", publish=True
    )
    (cited,) = gearcat.explain_value("rexnord-c4", ["ambient_factor", "30", "factor"])
    assert (cited.cell.value, cited.carried_from, cited.file) == (0.88, "first", "rexnord-c4.txt")
    assert "carried over from edition first" in gearcat.list_findings("rexnord-c4")[0].tables[0].message


def test_a_table_that_is_there_but_unreadable_is_not_carried_over(store, tmp_path, excerpt):
    text = replaced(excerpt, "F4\t1,11\t1,00\t0,88\t0,75\t0,63", "F4\t1,11 1,00 0,88 0,70 0,63")
    gearcat.ingest_catalog(saved(tmp_path, text), edition="second", publish=True)
    assert gearcat.select(CONVEYOR).candidates[0].verdict == "unverified"


@pytest.mark.parametrize(
    ("statement", "cause"),
    [("PRAGMA user_version = 99", "newer gearcat"), ("PRAGMA application_id = 7", "another program's database")],
)
def test_a_foreign_or_newer_store_is_refused_untouched(store, statement, cause):
    with closing(sqlite3.connect(store)) as connection:
        connection.execute(statement)
    before = store.read_bytes()
    with pytest.raises(gearcat.BadInputError, match=cause):
        gearcat.list_editions()
    assert store.read_bytes() == before


@pytest.mark.parametrize("version", range(1, len(migrations.STEPS) + 1))
def test_a_store_of_each_format_version_opens_whole(tmp_path, version):
    shutil.copy(Path(__file__).parent / "data" / f"store-v{version}.db", tmp_path / "store.db")
    (cited,) = gearcat.explain_value("stober-c", ["motor", "EZ802U", "q0"])
    assert (cited.cell.raw, cited.cell.value, cited.cell.status, len(cited.cell.copies)) == (
        "2325",
        232.5,
        "repaired",
        3,
    )
    assert gearcat.select(CONVEYOR).candidates[0].designation == "CKZNK1C31,5I-/L-/M1/F1/W03"
    assert [quote.reference for quote in gearcat.list_quotes()] == ["Q-1"]
    if version >= 3:
        (decided,) = gearcat.explain_value("rexnord-c4", ["thermal_power", "C", "natural", "M"])
        assert (decided.cell.value, decided.cell.status) == (95, "reviewed")
        assert gearcat.export_sources("stober-c", tmp_path)[0].read_bytes().count(b"EZ802U")


def test_a_new_migration_runs_once_on_an_old_store(store, monkeypatch):
    monkeypatch.setattr(migrations, "STEPS", (*migrations.STEPS, "ALTER TABLE quotes ADD COLUMN note TEXT;"))
    assert states() == states() == {"first": "current"}
    with closing(sqlite3.connect(store)) as connection:
        assert connection.execute("SELECT count(note) FROM quotes").fetchone() == (0,)


def test_ratings_export_in_si_with_the_fixed_columns(store):
    lines = gearcat.export_table("rexnord-c4", "ratings").decode().split("\n")
    assert lines[0].startswith(
        "family,size,variant,ratio_nominal,ratio,n1_rpm,n2_rpm,torque_nm,power_kw,service_factor,radial_load_n,mass_kg"
    )
    assert lines[2].startswith("C,K,,12.5,,1800,144,24300,366,,,850,clean")


def test_dimensions_export_keeps_case_and_leaves_a_suspect_empty(store):
    rows = json.loads(gearcat.export_table("rexnord-c4", "dimensions", file_format="json"))
    housing = {
        row["symbol"]: (row["value"], row["status"]) for row in rows if (row["part"], row["key"]) == ("housing", "J")
    }
    assert (housing["H"], housing["h"]) == ((560, "clean"), (None, "suspect"))


def test_a_vendors_text_stays_text_in_spreadsheets(tmp_path, excerpt):
    gearcat.ingest_catalog(saved(tmp_path, replaced(excerpt, "\tCrusher\t", "\t=SUM(A1)\t")))
    gearcat.export_table("rexnord-c4", "service_factor", out=tmp_path / "sf.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "sf.xlsx").active
    assert (sheet["A2"].value, sheet["A2"].data_type, sheet["C2"].value) == ("=SUM(A1)", "s", 1.55)
    assert (
        list(csv.reader(io.StringIO(gearcat.export_table("rexnord-c4", "service_factor").decode())))[1][0]
        == "'=SUM(A1)"
    )


@contextmanager
def as_a_reader_of(folder):
    """Permissions do not bind root, who becomes nobody meanwhile."""
    folder.chmod(0o555)
    if is_root := os.geteuid() == 0:
        os.setresuid(65534, 65534, 0)
    try:
        yield
    finally:
        if is_root:
            os.setresuid(0, 0, 0)
        folder.chmod(0o755)


@pytest.fixture
def store_of_another(store):
    if not hasattr(os, "setresuid"):
        pytest.skip("it needs Linux's users and permissions")
    with tempfile.TemporaryDirectory() as folder:  # pytest's own folders are closed to others
        yield Path(shutil.copy(store, folder))


@pytest.mark.parametrize("mode", [0o444, 0o644])
def test_a_store_in_a_read_only_folder_is_read_and_refuses_changes(store_of_another, mode):
    store_of_another.chmod(mode)
    with as_a_reader_of(store_of_another.parent):
        with open_store(store_of_another) as connection:
            assert editions.current_labels(connection) == {"rexnord-c4": "first", "stober-c": "first"}
        with pytest.raises(gearcat.BadInputError, match="readonly"), open_store(store_of_another) as connection:
            connection.execute("DELETE FROM current_editions")


def test_a_reader_in_a_read_only_folder_sees_one_state_while_the_owner_writes(store_of_another):
    with open_store(store_of_another) as owner:
        (cells,) = owner.execute("SELECT count(*) FROM cells").fetchone()
    store_of_another.chmod(0o644)
    with as_a_reader_of(store_of_another.parent):
        reader = connect(store_of_another)
        assert reader.execute("SELECT count(*) FROM editions").fetchone()[0] == 2
    with closing(reader), closing(sqlite3.connect(store_of_another)) as owner:
        owner.executescript("DROP TABLE cells; VACUUM; PRAGMA wal_checkpoint(TRUNCATE)")
        assert reader.execute("SELECT count(*) FROM cells").fetchone()[0] == cells
