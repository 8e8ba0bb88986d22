"""Quote packs: their files, their record, and making them again."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from PIL import Image
from pypdf import PdfReader

import gearcat
from tests.conftest import CONVEYOR, replaced, text_of

DUTY = CONVEYOR | {"reference": "Q-7", "load": "uniform"}


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_the_file_copy_has_every_paper_under_a_bookmark(samples_store, tmp_path):
    gearcat.write_quote(DUTY, tmp_path / "quote")
    merged = PdfReader(tmp_path / "quote" / "file-copy.pdf")
    counts = [1] + [
        len(PdfReader(tmp_path / "quote" / f"{name}.pdf").pages)
        for name in ("datasheet", "order", "comparison", "questionnaire")
    ]
    marks = [
        (bookmark.title, merged.get_destination_page_number(bookmark))
        for bookmark in merged.outline
        if isinstance(bookmark, dict)
    ]
    titles = ["Summary", "Datasheet", "Order sheet", "Alternatives", "Selection questionnaire"]
    assert marks == [(title, sum(counts[:place])) for place, title in enumerate(titles)]
    assert len(merged.pages) == sum(counts)
    comparison = text_of(tmp_path / "quote" / "comparison.pdf")
    assert all(part in comparison for part in ("CKZNL1C31,5I", "R C2I 400 UO2A/32,3", "21,885 Nm > 2,995 Nm"))
    result = json.loads((tmp_path / "quote" / "selection.json").read_text("utf-8"))
    assert (result["choice"]["size"], result["duty"]["output_power_kw"]) == ("K", 110)


def test_a_named_unit_is_quoted_unless_it_fails(cli, store, tmp_path):
    (tmp_path / "duty.json").write_text(json.dumps(DUTY))
    assert cli("quote", "duty.json", "-o", "hollow", "--designation", "ckzhl1c31.5i-/w").status == 0
    assert "CKZHL1C31,5I-/W-/M1/F1/W03" in text_of(tmp_path / "hollow" / "order.pdf")
    small = cli("quote", "duty.json", "-o", "small", "--designation", "CKZNJ1C31,5I-/L")
    assert small.status == 1 and "fails torque" in small.err and not (tmp_path / "small").exists()
    assert [(record["reference"], record["designation"][:5]) for record in json.loads(cli("quotes", "--json").out)] == [
        ("Q-7", "CKZHL")
    ]


def test_a_pack_is_made_again_byte_for_byte_after_a_new_edition(store, tmp_path, excerpt):
    Image.new("RGB", (90, 30), "red").save(tmp_path / "logo.png")
    style = {"company": "Drives Ltd", "logo": str(tmp_path / "logo.png"), "language": "de", "pdf_a": True}
    gearcat.write_quote(DUTY, tmp_path / "first", style=style)
    (tmp_path / "logo.png").unlink()
    (tmp_path / "next.txt").write_text(replaced(excerpt, "1.40", "1.45"), "utf-8")
    gearcat.ingest_catalog(tmp_path / "next.txt", edition="second", publish=True)
    assert gearcat.write_quote(DUTY | {"reference": "Q-8"}, tmp_path / "later").choice.size == "L"
    command = [sys.executable, "-m", "gearcat", "reissue", "Q-7", "--out", str(tmp_path / "again")]
    assert subprocess.run(command, capture_output=True, text=True, check=True).stderr == ""
    assert contents(tmp_path / "again") == contents(tmp_path / "first")
    assert len(gearcat.list_quotes()) == 2


def test_a_reference_means_its_latest_quote_and_a_number_that_one(store, tmp_path):
    for power_kw in (110, 60):
        gearcat.write_quote(DUTY | {"output_power_kw": power_kw}, tmp_path / "quote")
    assert gearcat.reissue_quote("Q-7", tmp_path / "again").choice.size == "J"
    assert gearcat.reissue_quote("#1", tmp_path / "again").choice.size == "K"
    with pytest.raises(gearcat.BadInputError, match="no quote 'Q-9'"):
        gearcat.reissue_quote("Q-9", tmp_path / "again")


def test_a_quote_without_checksums_is_made_again_with_a_warning(tmp_path):
    shutil.copy(Path(__file__).parent / "data" / "store-v1.db", tmp_path / "store.db")
    (record,) = gearcat.list_quotes()
    warnings = []
    again = gearcat.reissue_quote(record.number, tmp_path / "again", warn=warnings.append)
    assert again.choice.designation == record.designation
    assert any("not the bytes first written" in text for text in warnings)
