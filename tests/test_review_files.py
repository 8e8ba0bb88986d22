import csv
import shutil
import signal
import subprocess
import sys

import pytest
from openpyxl import load_workbook

import gearcat
from gearcat.jobs import reviewing
from tests.test_review import KEYWAY, REXNORD, correct, explained, items, labels

FILLED = {
    "hollow_shaft size=L T3": {"action": "Accept"},
    "housing size=J B": {"action": "correct", "value": "367 -1", "reason": "=drawing", "author": "Jörg"},
    "housing size=J C": {"action": "correct", "value": 273.5, "reason": "drawing"},
    "housing size=J h": {"action": "confirm", "reason": "seen"},
    "housing size=K B": {"action": "leave"},
}
# Kills the process at the given statement of the store's connection.
KILLED = """
import os, signal, sqlite3, sys
from gearcat.jobs.reviewing import import_review_sheet
connect = sqlite3.connect
def doomed(*arguments, **options):
    connection = connect(*arguments, **options)
    connection.execute("PRAGMA cache_size = 1")  # so that the unfinished transaction reaches the file
    wrote = []
    def watch(sql):
        wrote.extend([1] * sql.startswith("INSERT INTO decisions"))
        if wrote and sys.argv[2] in sql:
            os.kill(os.getpid(), signal.SIGKILL)
    connection.set_trace_callback(watch)
    return connection
sqlite3.connect = doomed
import_review_sheet("rexnord-c4", sys.argv[1])
os.kill(os.getpid(), signal.SIGKILL)
"""


@pytest.fixture
def fill(store, cli, tmp_path):
    def filled(changes=FILLED):
        path = tmp_path / "review.xlsx"
        assert cli("review", REXNORD, "-o", path).status == 0
        workbook = load_workbook(path)
        header, *rows = workbook.active.iter_rows()
        for row in rows:
            cells = dict(zip((title.value for title in header), row, strict=True))
            for title, value in changes.get(cells["cell"].value, {}).items():
                cells[title].value = value
                cells[title].data_type = "s" if isinstance(value, str) else "n"
        workbook.save(path)
        return path

    return filled


def assert_decided():
    cells = (KEYWAY, ("housing", "J", "B"), ("housing", "J", "C"), ("housing", "J", "h"), ("housing", "K", "B"))
    assert [explained(*address).value for address in cells] == [158.4, 367, 273.5, 280.1, None]
    assert "by Jörg" in explained("housing", "J", "B").evidence[0]


def test_a_sheet_goes_out_and_comes_back_once(fill, cli):
    path = fill()
    (choices,) = load_workbook(path).active.data_validations.dataValidation
    assert "accept,correct,confirm" in choices.formula1
    assert "new decisions: 4" in cli("review", REXNORD, "--import", path).out
    assert_decided()
    gearcat.publish_edition(REXNORD, "first-r2")
    assert "new decisions: 0; decided so before: 4" in cli("review", REXNORD, "--import", path).out
    assert labels() == ["first", "first-r2"]


@pytest.mark.parametrize(("encoding", "delimiter"), [("cp1252", ";"), ("utf-16", "\t")])
def test_it_comes_back_as_csv_sorted_and_shortened(fill, cli, tmp_path, encoding, delimiter):
    header, *rows = load_workbook(fill()).active.iter_rows(values_only=True)
    rows = [[str(field).replace(".", ",") if isinstance(field, float) else field for field in row] for row in rows[5:]]
    with (tmp_path / "back.csv").open("w", encoding=encoding, newline="") as file:
        csv.writer(file, delimiter=delimiter).writerows([["Our review"], [], map(str.upper, header), *rows[::-1]])
    assert cli("review", REXNORD, "--import", "back.csv").status == 0
    assert_decided()


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"action": "maybe"}, "'maybe' is no action"),
        ({"value": "430"}, "It has a value but no action"),
        ({"action": "correct", "value": "430"}, "To correct a figure, give a reason"),
        ({"action": "correct", "value": "32000", "reason": "x"}, "32000 for housing size=M h breaks"),
        ({"action": "confirm", "reason": "x", "printed": '"321.1"'}, 'housing size=M h reads "320.1"'),
    ],
)
def test_one_bad_row_refuses_the_sheet(fill, cli, change, cause):
    number = [item.name for item in items()].index("housing size=M h") + 2
    assert cli("review", REXNORD, "--import", fill(FILLED | {"housing size=M h": change})).refused(
        f"row {number}: {cause}"
    )
    assert labels() == ["first"]


def test_an_overwritten_proposal_is_not_accepted(fill, cli):
    path = fill({"hollow_shaft size=L T3": {"action": "accept", "proposal": 158.5}})
    assert cli("review", REXNORD, "--import", path).refused("is 158.4, not 158.5")


def test_another_file_is_refused(fill, cli):
    assert cli("review", "stober-c", "--import", fill()).refused("about catalog 'rexnord-c4'")
    cli("export", REXNORD, "mass", "-o", "mass.csv")
    assert cli("review", REXNORD, "--import", "mass.csv").refused("is no review sheet")
    assert cli("decisions", REXNORD, "--import", "mass.csv").refused("line 1, is no decision")


@pytest.mark.skipif(not hasattr(signal, "SIGKILL"), reason="this system has no SIGKILL")
@pytest.mark.parametrize(("moment", "count"), [("'confirm'", 0), ("COMMIT", 0), ("after the last statement", 4)])
def test_a_killed_import_leaves_the_old_state_or_the_new(fill, moment, count):
    path = fill()
    assert subprocess.run([sys.executable, "-c", KILLED, path, moment], check=False).returncode == -signal.SIGKILL
    assert len(reviewing.list_decisions(REXNORD)) == count
    assert labels() == (["first", "first-r2"] if count else ["first"])
    reviewing.import_review_sheet(REXNORD, path)
    assert_decided()


def test_decisions_go_to_another_store_as_text(store, tmp_path):
    other, file = shutil.copy(store, tmp_path / "other.db"), tmp_path / "decisions.jsonl"
    correct(("mass", "K", "mass_kg"), "860", author="Ada")
    reviewing.decide(REXNORD, "confirm", KEYWAY, reason="the vendor insists", force=True)
    reviewing.decide(REXNORD, "supply", ("ambient_factor", "ambient_c=22"), value="0.97", reason="letter")
    text = reviewing.export_decisions(REXNORD, out=file)
    assert [line.split('"')[7] for line in text.splitlines()[1:]] == ["ambient_factor", "hollow_shaft", "mass"]
    assert len(reviewing.import_decisions(REXNORD, file, db=other).decisions) == 3
    assert reviewing.export_decisions(REXNORD, db=other) == text
    assert reviewing.import_decisions(REXNORD, file, db=other).unchanged == 3
    reviewing.undo_decision(REXNORD, KEYWAY, db=other)
    file.write_text(text.replace('"raw": "850"', '"raw": "851"'), "utf-8")
    again = reviewing.import_decisions(REXNORD, file, db=other)
    assert not again.decisions
    assert ["was undone" in again.notes[0], "reads otherwise" in again.notes[1]] == [True, True]
    file.write_text(text.replace("860.0", "8600.0"), "utf-8")
    with pytest.raises(gearcat.BadInputError, match="line 4: 8600 for mass"):
        reviewing.import_decisions(REXNORD, file, db=other)
