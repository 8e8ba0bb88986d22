"""Guards, supplements, older editions and kept sources."""

import csv
import io
import json
import shutil

import pytest

import gearcat
from tests.conftest import CONVEYOR, text_of
from tests.editions import rerated
from tests.typeset import EXCERPT

CODE = "CKZNK1C31,5I-/L-/M1/F1/W03"


def states():
    return {edition.label: edition.state for edition in gearcat.list_editions() if edition.catalog == "rexnord-c4"}


def ratings_sheet(path, keep=lambda row: True, factor=1):
    rows = [
        row for row in csv.DictReader(io.StringIO(gearcat.export_table("rexnord-c4", "ratings").decode())) if keep(row)
    ]
    for row in rows:
        row |= {name: round(float(row[name]) * factor, 2) for name in ("torque_nm", "power_kw") if row[name]}
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, [name for name in rows[0] if name != "mass_kg"], extrasaction="ignore")
        writer.writeheader()
        writer.writerows(rows)
    return path


@pytest.mark.parametrize(
    ("change", "cause"), [({"keep": lambda row: row["size"] == "K"}, "rows"), ({"factor": 0.1}, "torque_nm")]
)
def test_an_edition_that_looks_misread_stays_a_draft_until_it_is_forced(cli, store, tmp_path, change, cause):
    sheet = ratings_sheet(tmp_path / "next.csv", **change)
    run = cli("ingest", sheet, "--catalog", "rexnord-c4", "--edition", "second", "--publish")
    assert run.refused("stays a draft") and cause in run.err
    assert cli("publish", "rexnord-c4", "second").refused("--force")
    assert states() == {"first": "current", "second": "draft"}
    assert cli("publish", "rexnord-c4", "second", "--force").status == 0
    assert cli("publish", "rexnord-c4", "first").status == 0
    assert states() == {"first": "current", "second": "published"}


def test_a_supplement_updates_its_rows_and_carries_the_others(store, tmp_path):
    sheet = ratings_sheet(tmp_path / "k.csv", lambda row: row["size"] == "K", 0.9)
    gearcat.ingest_catalog(sheet, catalog="rexnord-c4", edition="second", supplement=True, publish=True)
    (new,), (kept,), (factor,) = (
        gearcat.explain_value("rexnord-c4", terms.split())
        for terms in ("size=K 31.5 1500 torque_nm", "size=L 31.5 1500 torque_nm", "ambient_factor 30 factor")
    )
    assert (new.cell.value, new.file, new.carried_from) == (28350, "k.csv", None)
    assert (kept.cell.value, kept.file, kept.carried_from) == (40000, "rexnord-c4.txt", "first")
    assert (factor.cell.value, factor.carried_from) == (0.88, "first")
    assert gearcat.select(CONVEYOR).candidates[0].size == "L"


def test_a_carried_table_serves_as_before_and_keeps_its_findings(samples_store, tmp_path):
    duty = {"output_power_kw": 190, "output_speed_rpm": 29, "load": "moderate", "hours_per_day": 16}
    before = {
        (finding.table, finding.message) for finding in gearcat.list_findings("rossi-g")[0].tables if finding.place
    }
    gearcat.export_table("rossi-g", "efficiency", out=tmp_path / "efficiency.csv")
    gearcat.ingest_catalog(tmp_path / "efficiency.csv", catalog="rossi-g", publish=True)
    assert gearcat.select(duty, catalog="rossi-g").candidates[0].verdict == "pass"
    after = {(finding.table, finding.message) for finding in gearcat.list_findings("rossi-g")[0].tables}
    assert (
        after >= {finding for finding in before if finding[0] in ("mounting_factor", "swing_base_hydraulic")} != set()
    )


def test_a_supplement_needs_an_edition_to_update():
    with pytest.raises(gearcat.BadInputError, match="no published edition for a supplement"):
        gearcat.ingest_catalog(EXCERPT, supplement=True)


def test_select_and_datasheet_can_name_any_edition(cli, store, tmp_path):
    (tmp_path / "next.txt").write_text(rerated({"K": 0.9}), "utf-8")
    (tmp_path / "duty.json").write_text(json.dumps(CONVEYOR))
    gearcat.ingest_catalog(tmp_path / "next.txt", edition="second")
    draft = json.loads(cli("select", "duty.json", "--edition", "second", "--json").out)
    assert draft["candidates"][0]["size"] == "L" and "is a draft" in draft["notes"][0]
    assert cli("datasheet", CODE, "--edition", "second", "-o", "draft.pdf").status == 0
    assert "edition second (draft)" in text_of(tmp_path / "draft.pdf")
    gearcat.publish_edition("rexnord-c4", "second")
    assert gearcat.select(CONVEYOR, catalog="rexnord-c4", edition="first").candidates[0].size == "K"
    gearcat.write_datasheet(CODE, tmp_path / "old.pdf", edition="first")
    assert "31,500 Nm" in text_of(tmp_path / "old.pdf")
    assert cli("select", "duty.json", "--edition", "ninth").refused("No catalog has an edition 'ninth'")


def test_a_source_survives_its_file(cli, tmp_path):
    gearcat.ingest_catalog(shutil.copy(EXCERPT, tmp_path / "mail.txt"))
    (tmp_path / "mail.txt").unlink()
    assert cli("sources", "rexnord-c4", "-o", "kept").status == 0
    assert (tmp_path / "kept" / "mail.txt").read_bytes() == EXCERPT.read_bytes()
