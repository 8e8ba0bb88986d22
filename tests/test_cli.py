import json
import shutil
import subprocess
import sys

import pytest
from pypdf import PdfWriter

from tests.conftest import SAMPLES
from tests.typeset import EXCERPT

DUTY = SAMPLES / "conveyor.toml"
PDF = SAMPLES / "catalogs" / "rexnord-c4.pdf"


def test_from_a_pdf_to_a_quote(cli, tmp_path):
    assert cli("ingest", PDF, "--edition", "first", "--publish").status == 0
    assert "first    current" in cli("catalogs").out
    assert "CKZNK1C31,5I-/L-/M1/F1/W03: pass" in cli("quote", DUTY, "--out", "quote/").out
    assert sorted(path.name for path in (tmp_path / "quote").glob("*.pdf")) == [
        "comparison.pdf",
        "datasheet.pdf",
        "file-copy.pdf",
        "order.pdf",
        "questionnaire.pdf",
        "quote.pdf",
    ]


def test_the_demo_uses_its_own_store_and_can_be_run_again(cli, demo_folder, as_read, tmp_path, monkeypatch):
    shutil.copytree(demo_folder, tmp_path / "demo")
    # The first run has read the samples side by side. This one stores them as other tests have read them.
    monkeypatch.setattr("gearcat.jobs.samples.read_at_once", lambda paths, _: list(map(as_read, paths)))
    again = cli("demo", "--out", "demo")
    assert again.status == 0
    for said in ((demo_folder / "output.txt").read_text("utf-8"), again.out):
        assert '"2325" -> 232.5' in said and "datasheet.pdf" in said
    assert not (tmp_path / "store.db").exists()


def test_samples_do_not_displace_a_real_edition(cli, store, tmp_path, monkeypatch):
    (folder := tmp_path / "catalogs").mkdir()
    for name in ("rexnord-c4.pdf", "renold-k.txt"):  # one that the store has, and one that it lacks
        shutil.copy(SAMPLES / "catalogs" / name, folder)
    monkeypatch.setattr("gearcat.jobs.samples.SAMPLES", tmp_path)
    assert cli("init", "--samples").status == 0
    editions = json.loads(cli("catalogs", "--json").out)
    current = {edition["catalog"]: edition["label"] for edition in editions if edition["state"] == "current"}
    assert (current["rexnord-c4"], current["renold-k"].startswith("samples")) == ("first", True)
    assert sum(edition["catalog"] == "rexnord-c4" for edition in editions) == 2


def test_select_prints_margins_and_json(cli, store):
    assert "+2.7 %" in cli("select", DUTY).out  # 1 − 30 640 / 31 500
    result = json.loads(cli("select", DUTY, "--json", "--all", "--catalog", "rexnord-c4").out)
    assert [candidate["verdict"] for candidate in result["candidates"]] == ["pass", "pass", "unverified", "fail"]
    best = result["candidates"][0]
    assert best.keys() >= {
        "catalog",
        "edition",
        "family",
        "size",
        "variant",
        "ratio",
        "output_speed_rpm",
        "designation",
    }
    assert best["checks"][0].keys() >= {"id", "required", "allowed", "unit", "verdict", "reason", "sources"}
    assert any("altitude_m" in assumption for assumption in result["assumptions"])


def test_nothing_fits_is_status_1(cli, store, tmp_path):
    (tmp_path / "big.toml").write_text("output_power_kw = 900\noutput_speed_rpm = 48")
    for run in (cli("select", "big.toml"), cli("quote", "big.toml", "--out", "quote")):
        assert run.status == 1
        assert "nearest miss is CKZNM" in run.err
    assert not (tmp_path / "quote").exists()


def test_findings_and_explain(cli, store):
    text = (SAMPLES / "catalogs" / "stober-c.txt").read_text("utf-8")
    line = text[: text.index("EZ802U 190 2325")].count("\n") + 1
    assert f'motor type=EZ802U q0, line {line}: "2325" -> 232.5 mm' in cli("findings", "stober-c").out
    trace = cli("explain", "stober-c", "dimensions", "motor", "EZ802U", "q0").out
    assert all(part in trace for part in ("232.5 mm", "repaired", '"2325"', f"stober-c.txt, line {line}", "q1 - q0"))
    assert "value      560 mm" in cli("explain", "rexnord-c4", "housing", "J", "H").out
    assert "suspect" in cli("explain", "rexnord-c4", "housing", "J", "h").out
    assert "no law guards it" in cli("explain", "rexnord-c4", "r2_solid").out


def test_db_is_taken_before_or_after_the_command(cli, store, tmp_path):
    other = shutil.move(store, tmp_path / "other.db")
    assert "rexnord-c4" in cli("--db", other, "catalogs").out
    assert "rexnord-c4" in cli("catalogs", "--db", other).out
    assert (
        "CKZNK1C20I-/K-/M1/F1/W03" in cli("--db", other, "designation", "build", "rexnord-c4", "size=K", "ratio=20").out
    )


def locked(path):
    writer = PdfWriter(clone_from=PDF)
    writer.encrypt("secret", algorithm="AES-256")
    writer.write(path)


def blank_page(path):
    writer = PdfWriter()
    writer.add_blank_page(595, 842)
    writer.write(path)


@pytest.mark.parametrize(
    ("name", "make", "cause"),
    [
        ("a.pdf", lambda path: None, "does not exist"),
        ("a.pdf", lambda path: path.touch(), "is empty"),
        ("a.pdf", lambda path: path.mkdir(), "is a folder"),
        ("a.pdf", lambda path: path.write_bytes(PDF.read_bytes()[:-2000]), "is truncated"),
        ("a.pdf", lambda path: path.write_bytes(b"%PDF-1.7\nnothing\n%%EOF"), "damaged PDF"),
        ("a.pdf", lambda path: path.write_text("<html>404</html>"), "is not a PDF"),
        ("a.pdf", locked, "password-protected"),
        ("a.pdf", blank_page, "has no text"),
        ("a.txt", lambda path: path.write_text("Dear colleague,\nlunch is at 12."), "is no catalog"),
        ("a.txt", lambda path: path.write_text("Rexnord will call at 12."), "holds no table"),
        ("a.bin", lambda path: path.write_bytes(bytes(range(256)) * 9), "is no catalog"),
    ],
)
@pytest.mark.floors
def test_a_bad_file_gets_one_line_and_changes_nothing(cli, store, tmp_path, name, make, cause):
    make(tmp_path / name)
    before = store.read_bytes()
    assert cli("ingest", name, "--publish").refused(cause)
    assert store.read_bytes() == before


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("ingest", "note.txt", "--catalog", "acme"), "no gear ratings found"),
        (("ingest", EXCERPT, "--catalog", "stober-c"), "holds no table"),
        (("ingest", EXCERPT, "--edition", " "), "label"),
        (("publish", "rexnord-c4", "ninth"), "no edition 'ninth'"),
        (("export", "rexnord-c4", "prices"), "no table 'prices'"),
        (("export", "rexnord-c4", "ratings", "--format", "doc"), "no export format"),
        (("export", "acme", "ratings"), "no catalog 'acme'"),
        (("explain", "stober-c", "EZ999U"), "No cell"),
        (("select", EXCERPT), "not valid TOML"),
        (("select", PDF), "questionnaire"),
        (("select", SAMPLES / "enquiries.csv"), "is a sheet"),
        (("select", DUTY, "--catalog", "acme"), "no catalog 'acme'"),
        (("replace", "CKZNK1C20I-/K-/M1/F1/W03", "--input-speed", "fast"), "'fast' is not a number"),
        (("replace", "CKZNK1C20I-/K-/M1/F1/W03", "--input-speed", "3000"), "outside the table"),
        (("duty", "-o", "note.txt"), "exists already"),
        (("select", DUTY, "--db", "empty.db"), "no published catalog"),
        (("select", DUTY, "--db", "note.txt"), "not a gearcat store"),
        (("quote", DUTY, "--out", "note.txt"), "cannot be written"),
        (("select",), "Missing argument"),
        (("select", DUTY, "--jsno"), "No such option"),
    ],
)
@pytest.mark.floors
def test_a_bad_argument_gets_one_line(cli, store, tmp_path, arguments, cause):
    (tmp_path / "note.txt").write_text("Not a database, but long enough to be taken for one.\n" * 9)
    before = store.read_bytes()
    assert cli(*arguments).refused(cause)
    assert store.read_bytes() == before


def test_selecting_imports_no_heavy_library(store):
    command = [sys.executable, "-X", "importtime", "-m", "gearcat", "select", str(DUTY)]
    run = subprocess.run(command, capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip() for line in run.stderr.splitlines()}
    assert "gearcat.selection.ranking" in imported
    assert not imported & {"pandas", "pandera", "camelot", "weasyprint", "pdfplumber", "numpy"}
