"""Quotes of several positions, their revisions, and who gets which paper."""

import csv
import errno
import os
import re
from datetime import date, timedelta

import openpyxl
import pdfplumber
import pytest

import gearcat
from gearcat.output.customer_words import FOR_A_CUSTOMER
from scripts import phrases
from tests.conftest import CONVEYOR, SAMPLES, replaced, text_of
from tests.typeset import EXCERPT

PLANT = (SAMPLES / "plant.csv").read_text("utf-8")
MARK = "Sample data, not for quoting"
ROSSI_CYCLE = {
    "load": "moderate", "hours_per_day": 16, "ambient_c": 30, "life_h": 12345, "answers": {"remarks": "by May"},
    "cycle": [{"duration_s": 600, "output_speed_rpm": 29, "output_torque_nm": torque} for torque in (50001, 30000)],
}  # fmt: skip


def pages_of(path):
    with pdfplumber.open(path) as pdf:
        return [" ".join(page.extract_text().split()) for page in pdf.pages]


def two_drives(**second):
    heading = {"reference": "Q-5", "customer": "Example Mill"}
    return [CONVEYOR | heading | {"position": 1}, CONVEYOR | {"position": 2, "output_power_kw": 75} | second]


def test_five_positions_give_one_customers_pdf(cli, samples_store, tmp_path):
    (tmp_path / "style.toml").write_text('company = "Example Drives"\naddress = "1 Example Road"\nvalidity_days = 14')
    run = cli("quote", SAMPLES / "plant.csv", "-o", "out", "--style", "style.toml")
    assert run.status == 0 and run.out.count("pass, incomplete") == 1  # Renold's code has open columns
    assert sorted(path.name for path in (tmp_path / "out").iterdir()) == ["Q-3001", "summary.xlsx"]
    pack, until = tmp_path / "out" / "Q-3001", date.today() + timedelta(14)
    cover, *sheets = pages_of(pack / "quote.pdf")
    for part in ("Example Drives", "1 Example Road", "Sample quarry", f"Valid until {until.day} {until:%B %Y}"):
        assert part in cover
    with (pack / "positions.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    stated = [(row["position"], row["tag"], row["quantity"]) for row in csv.DictReader(PLANT.splitlines())]
    assert [(row["position"], row["tag"], row["quantity"]) for row in rows] == stated
    assert (rows[0]["designation"], rows[0]["mass_kg"]) == ("CKZNK1C31,5I-/L-/M1/F1/W03", "850")
    assert f"Total mass 9 {sum(int(row['quantity']) * int(row['mass_kg']) for row in rows):,} kg" in cover
    assert all(row["tag"] in cover and f"Position {row['position']} · {row['tag']}" in " ".join(sheets) for row in rows)
    assert " ".join((cover, *sheets)).count("Output speed tolerance: 8 %") == 1
    workbook = list(openpyxl.load_workbook(pack / "positions.xlsx").active.values)
    assert [row[4] for row in workbook[1:]] == [row["tag"] for row in rows]
    assert "CKZN" not in text_of(pack / "order-rossi-g.pdf")
    assert [name.name for name in pack.glob("*.pdf") if not all(MARK in page for page in pages_of(name))] == []
    assert len({record.quote for record in gearcat.list_quotes()}) == 1
    assert cli("remove", "rossi-g", "--yes").status == 0
    again = cli("reissue", "Q-3001", "-o", "again")
    assert (again.status, again.err) == (0, "")
    assert all(path.read_bytes() == (tmp_path / "again" / path.name).read_bytes() for path in pack.iterdir())


def test_the_customer_gets_the_duty_and_the_doubts_but_not_our_log(samples_store, tmp_path):
    quote = gearcat.write_quote(ROSSI_CYCLE, tmp_path, catalog=["rossi-g", "rexnord-c4"])
    ours, theirs = (text_of(tmp_path / name) for name in ("file-copy.pdf", "quote.pdf"))
    assert quote.choice.catalog == "rossi-g"
    for private in ("rossi-g.txt", "lines ", "illegible", "Rexnord", "To state with the order"):
        assert (private in ours, private in theirs) == (True, False), private
    assert not re.search("[†‡]|is taken as|[a-z]_[a-z]", theirs)
    for part in ("12,345 h", "50,001 Nm", "by May", "which the vendor has not confirmed", "catalog edition samples"):
        assert part in theirs
    assert theirs.count("Starts per hour") + theirs.count("Output speed tolerance") <= 2


def test_every_phrase_about_the_reading_has_words_for_a_customer():
    source = {text for text, _, _ in phrases.occurrences()}
    assert FOR_A_CUSTOMER.keys() <= source
    about_reading = re.compile(r"illegible|it is taken as|\({place}\)")
    of_selection = {text for text, path, _ in phrases.occurrences() if "selection" in path.parts}
    assert {text for text in of_selection if about_reading.search(text)} <= FOR_A_CUSTOMER.keys()


def test_only_the_bundled_samples_are_marked(tmp_path):
    gearcat.ingest_catalog(EXCERPT, edition="2026", publish=True)
    gearcat.write_datasheet("CKZNK1C31,5I-/L-/M1/F1/W03", tmp_path / "ours.pdf")
    gearcat.ingest_catalog(SAMPLES / "catalogs" / "renold-k.txt", edition="2026", publish=True)
    gearcat.write_datasheet("K093232_M_15.A--", tmp_path / "sample.pdf")
    assert (MARK in text_of(tmp_path / "ours.pdf"), MARK in text_of(tmp_path / "sample.pdf")) == (False, True)


def test_a_revision_shows_what_changed(store, tmp_path):
    first = gearcat.write_quote(two_drives(), tmp_path, catalog="rexnord-c4")
    harder = CONVEYOR | {"position": 2, "quantity": 3}
    second = gearcat.write_quote([harder, harder | {"position": "2a"}], tmp_path, revise="Q-5")
    assert (first.revision, second.revision, [it.label for it in second.positions]) == (1, 2, ["1", "2", "2a"])
    cover = pages_of(tmp_path / "quote.pdf")[0]
    for part in ("Revision 2", "Absorbed power 110 kW, was 75 kW", "Quantity 3, was 1", "Position 2a is new"):
        assert part in cover
    assert "Position 1:" not in cover and "Example Mill" in cover
    assert gearcat.reissue_quote(first.number, tmp_path / "first").changes == ()
    assert gearcat.reissue_quote("Q-5", tmp_path / "second", warn=pytest.fail).changes == second.changes
    with pytest.raises(gearcat.BadInputError, match="several positions"):
        gearcat.write_quote(CONVEYOR, tmp_path, revise="Q-5")


def test_a_sheet_quoted_again_is_a_revision_only_if_it_differs(store, tmp_path):
    two = "".join(PLANT.splitlines(keepends=True)[:3])
    for text, revision in ((two, 1), (two, 1), (two[: two.rindex("Q-3001")], 2)):
        (tmp_path / "plant.csv").write_text(text)
        assert gearcat.write_quotes(tmp_path / "plant.csv", tmp_path / "out", warn=print).exit_code == 0
        assert gearcat.list_quotes()[-1].revision == revision
    assert "Position 2 is withdrawn" in text_of(tmp_path / "out" / "Q-3001" / "quote.pdf")
    assert not list((tmp_path / "out" / "Q-3001").glob("questionnaire-*"))


@pytest.mark.parametrize(
    ("old", "new", "statuses"),
    [
        (",75,48,", ",many,48,", ["held back", "bad row"]),
        (",75,48,", ",9000,48,", ["held back", "no fit"]),
        ("quarry,2,", "quarry,1,", ["bad row", "bad row"]),
        ("Sample quarry,2,", "Other quarry,2,", ["bad row", "bad row"]),
    ],
)
def test_no_quote_goes_out_without_one_of_its_positions(store, tmp_path, old, new, statuses):
    (tmp_path / "plant.csv").write_text(replaced("".join(PLANT.splitlines(keepends=True)[:3]), old, new))
    batch = gearcat.write_quotes(tmp_path / "plant.csv", tmp_path / "out", catalog="rexnord-c4", warn=print)
    assert [row.status for row in batch.rows] == statuses
    assert gearcat.list_quotes() == [] and not (tmp_path / "out" / "Q-3001").exists()


def test_a_full_disk_leaves_no_half_pack_and_blames_no_row(store, tmp_path, monkeypatch):
    (tmp_path / "plant.csv").write_text("".join(PLANT.splitlines(keepends=True)[:2]))
    pack, sync = tmp_path / "out" / "Q-3001", os.fsync

    def full_after_three_files(descriptor):
        if pack.exists() and len(list(pack.iterdir())) > 3:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        sync(descriptor)

    monkeypatch.setattr(os, "fsync", full_after_three_files)
    (row,) = gearcat.write_quotes(tmp_path / "plant.csv", tmp_path / "out", warn=print).rows
    assert row.status == "failed" and "the disk is full" in row.message
    assert not pack.exists() and gearcat.list_quotes() == []
