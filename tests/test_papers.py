import sqlite3
from contextlib import closing

import pdfplumber
import pytest
from pypdf import PdfReader

import gearcat
from gearcat.output import render
from tests.conftest import CONVEYOR, replaced


def text_of(path, pages=slice(None)):
    with pdfplumber.open(path) as pdf:
        return " ".join(" ".join(page.extract_text() for page in pdf.pages[pages]).split())


def test_the_quote_pack(store, tmp_path):
    quote = gearcat.write_quote(CONVEYOR | {"reference": "Q-7", "customer": "Müller & Söhne"}, tmp_path / "quote")
    datasheet, order, questionnaire = map(text_of, quote.files[:3])
    for text in (datasheet, order, questionnaire):
        assert all(
            part in text
            for part in ("CKZNK1C31,5I-/L-/M1/F1/W03", "Q-7", "Müller & Söhne", "edition first", "Altitude: 0 m")
        )
    assert all(
        part in datasheet for part in ("30 640 Nm 31 500 Nm", "115.8 kW 180.4 kW", "150 m6", "850 kg", "rexnord-c4.txt")
    )
    assert "fan on the input shaft" in order
    assert all(part in questionnaire for part in ("☒ Star-delta", "☐ Large hall", "34 414"))  # the site was not stated
    assert len(PdfReader(quote.files[0]).pages) == 2
    with closing(sqlite3.connect(store)) as connection:
        assert connection.execute("SELECT reference, verdict FROM quotes").fetchall() == [("Q-7", "pass")]


def test_a_suspect_never_reaches_a_datasheet(store, tmp_path):
    gearcat.write_datasheet("CKZHL1C20I-/K-/M1/F1/W03", tmp_path / "sheet.pdf")
    text = text_of(tmp_path / "sheet.pdf")
    assert "150 H7 36 to be confirmed 250" in text
    assert not any(figure in text for figure in ("159.4", "158.4", "430.1"))


def test_a_repaired_figure_is_marked(tmp_path, excerpt):
    (tmp_path / "ocr.txt").write_text(replaced(excerpt, "57,1\t25,0\t150\t31,5", "57,1\t25,0\t150\t315"), "utf-8")
    gearcat.ingest_catalog(tmp_path / "ocr.txt", publish=True)
    text = text_of(gearcat.write_quote(CONVEYOR, tmp_path).files[0])
    assert "31 500†" in text
    assert "reads “315” and is taken as 31 500 Nm" in text


@pytest.mark.parametrize(
    ("code", "banner"),
    [("CKZNM1C31,5I-/L", "Unverified."), ("CKZNJ1C31,5I-/L", "Not suitable."), ("CKZNK1C31,5I-/F", "Unverified.")],
)
def test_the_first_page_gives_the_verdict(store, tmp_path, code, banner):
    gearcat.write_datasheet(code, tmp_path / "sheet.pdf", duty=CONVEYOR)
    assert banner in text_of(tmp_path / "sheet.pdf", slice(1))


def test_the_input_shaft_goes_by_the_stages_at_ratio_71(store, tmp_path):
    for family, shaft in (("C", "60 m6 140"), ("D", "55 m6 110"), ("E", "no dimensions of units with 5 stages")):
        gearcat.write_datasheet(f"CKZNK1{family}{315 if family == 'E' else 71}I", tmp_path / "sheet.pdf")
        assert shaft in text_of(tmp_path / "sheet.pdf")


def test_a_blank_questionnaire_has_no_answers(tmp_path):
    gearcat.write_questionnaire(tmp_path / "blank.pdf", catalog="rexnord-c4")
    text = text_of(tmp_path / "blank.pdf")
    assert "☐ Star-delta" in text
    assert "☒" not in text and "1500" not in text


def test_a_customers_text_stays_text(store, tmp_path):
    markup = '<img src="logo.png"> {{ 7*7 }}'
    quote = gearcat.write_quote(CONVEYOR | {"customer": markup, "reference": "../x"}, tmp_path / "quote")
    assert markup in text_of(quote.files[1])
    assert {file.parent for file in quote.files} == {tmp_path / "quote"}


def test_a_template_cannot_pull_in_a_file_from_outside(tmp_path, monkeypatch):
    folder = tmp_path / "templates"
    folder.mkdir()
    (tmp_path / "outside.css").write_text("p { color: red }")
    (folder / "page.html").write_text('<link rel="stylesheet" href="../outside.css"><p>x</p>')
    monkeypatch.setattr(render, "TEMPLATES", folder)
    monkeypatch.setattr(render, "_environment", render._environment.__wrapped__)
    with pytest.raises(BaseException, match="outside"):
        render.render_pdf("page.html")
