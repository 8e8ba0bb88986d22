import io
import sqlite3
from contextlib import closing
from dataclasses import replace

import numpy as np
import openpyxl
import pdfplumber
import pikepdf
import pypdfium2 as pdfium
import pytest
from PIL import Image, ImageDraw

import gearcat
from gearcat.ingest.pipeline import read_catalog
from gearcat.jobs.excerpts import page_turns, source_excerpt
from gearcat.jobs.reports import write_validation_report
from gearcat.schemas.cells import Place
from tests.bad_files import slow
from tests.conftest import SAMPLES, cell, replaced, text_of

PDF = SAMPLES / "catalogs" / "rexnord-c4.pdf"


def outlined(excerpt):
    """Where there is ink within the outline."""
    pixels = np.asarray(Image.open(io.BytesIO(excerpt.png)).convert("RGB")).astype(int)
    ys, xs = np.nonzero(pixels[..., 0] - pixels[..., 1] > 100)
    return pixels[ys.min() + 2 : ys.max() - 1, xs.min() + 2 : xs.max() - 1, 1] < 128


def marked(excerpt):
    return [text for line in excerpt.lines for text, is_marked in line.parts if is_marked]


def profile(ink):
    """The shape of the type, whatever its size."""
    ink = ink & (ink.mean(axis=1) < 0.9)[:, None]  # without the table's rules
    ys, xs = np.nonzero(ink)
    tight = Image.fromarray(255 * ink[ys.min() : ys.max() + 1, xs.min() : xs.max() + 1].astype(np.uint8))
    return np.asarray(tight.resize((24, 6), Image.Resampling.BOX)).ravel()


@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
def test_a_crop_shows_its_cell_upright_on_a_turned_and_cropped_page(samples, tmp_path, rotation):
    key = {"family": "C", "size": "K", "ratio_nominal": 14, "n1_rpm": 1200}
    plain = cell(samples["rexnord-c4"], "ratings", "power_kw", **key)
    with closing(pdfium.PdfDocument(PDF)) as document, closing(pdfium.PdfDocument.new()) as copy:
        page = document[plain.place.page - 1]
        box_px = [round(edge * 4) + gap for edge, gap in zip(plain.place.box, (-4, -4, 4, 4), strict=True)]
        expected = np.asarray(page.render(scale=4, grayscale=True).to_pil().crop(box_px)) < 128
        copy.import_pages(document, [plain.place.page - 1])
        width, height = copy[0].get_size()
        copy[0].set_cropbox(14, 9, width - 5, height - 12)
        copy[0].set_rotation(rotation)
        copy.save(tmp_path / "turned.pdf")
    catalog = read_catalog([tmp_path / "turned.pdf"], "rexnord-c4")
    place = cell(catalog, "ratings", "power_kw", **key).place
    turns = page_turns(catalog)[place.source, 1]
    assert turns == rotation // 90
    ink = outlined(source_excerpt((tmp_path / "turned.pdf").read_bytes(), place, turns=turns))
    assert np.corrcoef(profile(ink), profile(expected))[0, 1] > 0.7


@pytest.mark.parametrize(("dpi", "pt_per_px"), [(300, 0.24), (72, 1)])
def test_a_crop_of_an_image_outlines_its_box(dpi, pt_per_px):
    page, data = Image.new("L", (2000, 1500), 255), io.BytesIO()
    ImageDraw.Draw(page).rectangle((1200, 900, 1290, 930), fill=0)
    page.save(data, "PNG", dpi=(dpi, dpi))
    box = tuple(edge * pt_per_px for edge in (1200, 900, 1290, 930))
    ink = outlined(source_excerpt(data.getvalue(), Place("", page=1, box=box)))
    assert ink.mean() > 0.5 and not (ink[0].any() or ink[-1].any() or ink[:, 0].any() or ink[:, -1].any())


def test_what_cannot_be_shown_is_a_note():
    place = Place("", page=1, box=(5000, 10, 5020, 20))
    assert "beyond the edge" in source_excerpt(PDF.read_bytes(), place).note
    assert "cannot be shown" in source_excerpt(PDF.read_bytes(), replace(place, page=99)).note
    assert "no line 9" in source_excerpt(b"one line", Place("", line=9)).note


def test_a_line_has_its_token_marked_and_no_part_of_another():
    excerpt = source_excerpt("above\r\n115\t15\t1,15\t15,5\r\nbelow".encode("utf-16"), Place("", line=2), "15")
    assert [line.number for line in excerpt.lines] == [1, 2, 3]
    assert excerpt.lines[1].parts == (("115 │ ", False), ("15", True), (" │ 1,15 │ 15,5", False))


def test_a_workbook_shows_the_row_of_its_worksheet():
    book, data = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["other", 7])
    book.create_sheet("ratings").append(["H1", "1O00"])
    book.save(data)
    assert marked(source_excerpt(data.getvalue(), Place("", line=1, sheet="ratings"), "1O00")) == ["1O00"]


def test_the_report_lists_suspects_before_repairs_with_their_lines(excerpt, cli, tmp_path):
    text = replaced(replaced(excerpt, "144,0\t24,0\t362", "144,0\t240\t362"), "96,0\t\t241", "96,0\t\t<i>?")
    (tmp_path / "new.txt").write_text(text, "utf-8")
    gearcat.ingest_catalog(tmp_path / "new.txt", edition="2027")
    assert cli("report", "rexnord-c4", "-o", "r.pdf").status == 0
    suspects, _, repairs = text_of(tmp_path / "r.pdf").partition("Suspects")[2].partition("Repairs")
    assert "new.txt, line 129" in suspects and "“<i>?” is suspect" in suspects
    assert "new.txt, line 127" in repairs and "“240” → 24000 Nm" in repairs and "(and 5 more rows)" in repairs
    assert cli("report", "rexnord-c4", "--edition", "2026", "-o", "r.pdf").refused("no edition '2026'")


def test_the_report_of_a_pdf_has_a_crop_for_each_row_or_says_why_not(samples_store, tmp_path):
    assert write_validation_report("rexnord-c4", tmp_path / "r.pdf").suspect == 13
    with pdfplumber.open(tmp_path / "r.pdf") as pdf:
        assert sum(len(page.images) for page in pdf.pages) == 6  # a table finding, four housings and a shaft
    with closing(sqlite3.connect(samples_store)) as connection, connection:
        connection.execute("DELETE FROM source_parts")
    write_validation_report("rexnord-c4", tmp_path / "r.pdf")
    assert text_of(tmp_path / "r.pdf").count("does not hold this source") == 6


def test_a_thousand_findings_make_a_report_that_can_be_mailed(samples_store, tmp_path):
    report = write_validation_report("rossi-g", tmp_path / "r.pdf")
    assert report.repaired > 1000 and report.path.stat().st_size < 2**20
    with closing(pdfium.PdfDocument(report.path)) as document:
        assert len(document) < 60


def excerpt_of_page(change):
    """Of a box on an empty page, after `change(pdf, page)`."""
    with pikepdf.new() as pdf:
        change(pdf, pdf.add_blank_page(page_size=(300, 200)).obj)
        pdf.save(data := io.BytesIO())
    return source_excerpt(data.getvalue(), Place("", page=1, box=(100, 80, 200, 120)))


def test_a_page_that_paints_for_minutes_gives_a_note_in_time(monkeypatch):
    monkeypatch.setenv("GEARCAT_PAGE_SECONDS", "0.5")
    assert "longer than the limit of 0.5 seconds" in excerpt_of_page(slow).note


def form_field(pdf, page):
    """With a value and no stored appearance."""
    name = pikepdf.Name
    field = pikepdf.Dictionary(Subtype=name.Widget, FT=name.Tx, T="M2", V="450", Rect=[110, 90, 190, 110], F=4)
    field.DA, page.Annots = "/Helv 14 Tf 0 g", [pdf.make_indirect(field)]
    font = pikepdf.Dictionary(Type=name.Font, Subtype=name.Type1, BaseFont=name.Helvetica)
    pdf.Root.AcroForm = pikepdf.Dictionary(Fields=page.Annots, DR={"/Font": {"/Helv": font}})


def stamp(pdf, page):
    drawn = pdf.make_stream(b"0 0 20 10 re f", Subtype=pikepdf.Name.Form, BBox=[0, 0, 80, 20])
    page.Annots = [pikepdf.Dictionary(Subtype=pikepdf.Name.Stamp, Rect=[110, 90, 190, 110], AP={"/N": drawn})]


@pytest.mark.parametrize(("change", "has_ink"), [(form_field, True), (stamp, True), (lambda *_: None, False)])
@pytest.mark.floors
def test_an_excerpt_shows_form_fields_and_annotations(change, has_ink):
    assert outlined(excerpt_of_page(change)).any() == has_ink
