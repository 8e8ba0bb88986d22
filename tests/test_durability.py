"""A real store under killed processes, a full disk, several users, and backups."""

import os
import shutil
import sqlite3
import subprocess
import sys
import threading
from contextlib import closing
from pathlib import Path

import pytest

import gearcat
from gearcat.catalog_db import connection as connections
from gearcat.catalog_db.connection import open_store, transaction
from tests.conftest import CONVEYOR
from tests.editions import rerated

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs fork and resource limits")

# Runs a job on copies of a store, each in a process that is killed at another moment: before an SQL statement, or
# just after COMMIT has begun.
KILLER = """
import gc, os, shutil, signal, sqlite3, sys, threading
import gearcat
from gearcat.ingest import pipeline

store, job = sys.argv[1:]
if "ingest" in job:
    read = pipeline.read_catalog([__import__("pathlib").Path("next.txt")])
    pipeline.read_catalog = lambda *_, **__: read  # read once, stored many times
connect, statements = sqlite3.connect, []

def run(db, at=None, delay=None):
    def trace(sql):
        statements.append(sql)
        if len(statements) == at:
            os.kill(os.getpid(), signal.SIGKILL)
        if delay is not None and sql == "COMMIT":
            threading.Timer(delay, os.kill, (os.getpid(), signal.SIGKILL)).start()

    def traced(*arguments, **options):
        connection = connect(*arguments, **options)
        connection.execute("PRAGMA cache_size = 5")  # so that half-done work reaches the disk
        connection.set_trace_callback(trace)
        return connection

    statements.clear()
    sqlite3.connect = traced
    eval(job, {"gearcat": gearcat, "db": shutil.copy(store, db)})

run("whole.db")
gc.freeze()
gc.disable()  # or each fork would copy the whole heap to look through it
count = len(statements)
moments = {*range(1, count, max(1, count // 8)), *range(max(1, count - 8), count + 1), statements.index("COMMIT") + 1}
for number, moment in enumerate([{"at": at} for at in sorted(moments)] + [{"delay": ms / 2000} for ms in range(6)]):
    if not (child := os.fork()):
        run(f"killed-{number}.db", **moment)
        os._exit(0)
    os.waitpid(child, 0)
"""


def state(db):
    with open_store(db) as connection:
        assert connection.execute("PRAGMA integrity_check").fetchone()[0] == "ok"
        tables = [name for (name,) in connection.execute("SELECT name FROM sqlite_master WHERE type = 'table'")]
        counts = [connection.execute(f"SELECT count(*) FROM {name}").fetchone()[0] for name in tables]
    return counts, [(edition.label, edition.state) for edition in gearcat.list_editions(db=db)]


@pytest.fixture
def next_edition(tmp_path):
    (tmp_path / "next.txt").write_text(rerated({"K": 0.9}), "utf-8")
    return tmp_path / "next.txt"


@posix_only
@pytest.mark.parametrize(
    "job",
    [
        "gearcat.ingest_catalog('next.txt', edition='third', publish=True, db=db)",
        "gearcat.publish_edition('rexnord-c4', 'second', db=db)",
    ],
)
def test_killed_at_any_moment_the_store_holds_the_old_state_or_the_new(store, tmp_path, next_edition, job):
    gearcat.ingest_catalog(next_edition, edition="second")
    subprocess.run([sys.executable, "-c", KILLER, store, job], cwd=tmp_path, check=True)
    old, new = state(store), state(tmp_path / "whole.db")
    outcomes = [state(path) for path in tmp_path.glob("killed-*.db")]
    assert old != new and len(outcomes) > 12
    assert old in outcomes and all(outcome in (old, new) for outcome in outcomes)


@posix_only
@pytest.mark.parametrize("command", [["ingest", "next.txt", "--publish"], ["publish", "rexnord-c4", "second"]])
def test_a_full_disk_gets_one_line_and_leaves_the_old_state(store, tmp_path, next_edition, command):
    import resource

    if command[0] == "publish":
        gearcat.ingest_catalog(next_edition, edition="second")
    before, room_bytes = state(store), 40_000 if command[0] == "ingest" else 1000
    run = subprocess.run(
        [sys.executable, "-m", "gearcat", *command],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room_bytes, room_bytes)),
    )
    assert run.returncode == 2 and "disk is full" in run.stderr.splitlines()[-1] and "Traceback" not in run.stderr
    assert state(store) == before


def test_readers_work_while_a_writer_holds_the_store(store, monkeypatch):
    monkeypatch.setattr(connections, "_BUSY_SECONDS", 0)
    with open_store(store) as writer:
        writer.execute("BEGIN EXCLUSIVE")
        writer.execute("DELETE FROM current_editions")
        writer.execute("INSERT INTO blobs VALUES ('large', zeroblob(20000000))")
        assert gearcat.select(CONVEYOR).candidates[0].size == "K"
        assert b"31500" in gearcat.export_table("rexnord-c4", "ratings")


def test_a_second_writer_queues_or_is_told(store, next_edition, monkeypatch):
    gearcat.ingest_catalog(next_edition, edition="second")
    second = threading.Thread(target=gearcat.publish_edition, args=("rexnord-c4", "second"))
    with open_store(store) as first, transaction(first):
        with (
            monkeypatch.context() as impatient,
            pytest.raises(gearcat.BadInputError, match="Another gearcat is writing"),
        ):
            impatient.setattr(connections, "_BUSY_SECONDS", 0)
            gearcat.publish_edition("rexnord-c4", "second")
        second.start()
        second.join(0.5)
        assert second.is_alive()
    second.join()
    assert ("second", "current") in state(store)[1]


def test_several_processes_may_create_one_store_at_once(tmp_path):
    command = [sys.executable, "-m", "gearcat", "init"]
    runs = [subprocess.Popen(command, stdout=subprocess.DEVNULL) for _ in range(4)]
    assert [run.wait() for run in runs] == [0] * 4


def test_backup_and_restore(cli, store, tmp_path, next_edition):
    with open_store(store) as other:  # its writes are still in the log
        gearcat.ingest_catalog(next_edition, edition="second")
        saved = state(store)
        assert cli("backup", "safe/copy.db").status == 0
        assert other.execute("SELECT count(*) FROM editions").fetchone()[0] == 3
    assert [path.name for path in (tmp_path / "safe").iterdir()] == ["copy.db"]
    gearcat.publish_edition("rexnord-c4", "second")
    later = state(store)
    former = gearcat.restore_store(tmp_path / "safe" / "copy.db")
    assert (state(store), state(former)) == (saved, later)
    assert gearcat.select(CONVEYOR).candidates[0].edition == "first"
    assert cli("restore", "safe/copy.db", "--db", "new/store.db").status == 0
    assert state(tmp_path / "new" / "store.db") == saved


def test_a_damaged_store_is_named_and_can_be_restored(cli, store, tmp_path):
    gearcat.back_up_store(tmp_path / "copy.db")
    saved, data = state(store), store.read_bytes()
    store.write_bytes(data[: len(data) // 2])
    assert cli("catalogs").refused("is damaged")
    assert cli("backup", "copy.db").refused("is damaged")
    assert gearcat.restore_store(tmp_path / "copy.db").read_bytes() == data[: len(data) // 2]
    assert state(store) == saved


def test_a_backup_of_an_older_format_is_restored_and_left_as_it_is(store, tmp_path):
    old = Path(shutil.copy(Path(__file__).parent / "data" / "store-v1.db", tmp_path))
    before = old.read_bytes()
    gearcat.restore_store(old)
    assert [record.reference for record in gearcat.list_quotes()] == ["Q-1"] and old.read_bytes() == before


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("backup", "note.txt"), "no earlier backup"),
        (("backup", "store.db"), "no earlier backup"),
        (("backup", "note.txt/copy.db"), "cannot be written"),
        (("backup", "copy.db", "--db", "absent.db"), "no store"),
        (("restore", "note.txt"), "no backup"),
        (("restore", "absent.db"), "does not exist"),
        (("restore", "store.db"), "the store itself"),
        (("restore", "newer.db"), "newer gearcat"),
        (("restore", "store.db", "--db", "newer.db"), "newer gearcat"),
        (("restore", "cut.db"), "damaged"),
        (("restore", "store.db", "--db", "note.txt"), "not a gearcat store"),
        (("catalogs", "--db", "letter.txt"), "not a gearcat store"),
    ],
)
def test_what_is_no_store_or_no_backup_is_refused_untouched(cli, store, tmp_path, arguments, cause):
    (tmp_path / "note.txt").write_text("Not a database, but long enough to be taken for one.\n" * 30)
    (tmp_path / "letter.txt").write_text("x")
    (tmp_path / "cut.db").write_bytes(store.read_bytes()[:50_000])
    with closing(sqlite3.connect(shutil.copy(store, tmp_path / "newer.db"))) as connection:
        connection.execute("PRAGMA user_version = 99")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    assert cli(*arguments).refused(cause)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before
