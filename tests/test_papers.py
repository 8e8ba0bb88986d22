import sqlite3
import subprocess
import sys
from contextlib import closing
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from pypdf import PdfReader

import gearcat
from gearcat.output.charts import charts
from gearcat.output.sketch import shaft_sketch
from gearcat.output.wording import Wording
from gearcat.schemas.duty import Duty
from gearcat.selection.ranking import select_units
from gearcat.selection.registry import description_of, unit_in
from tests.conftest import CONVEYOR, doubted, replaced, text_of


def test_the_quote_pack(store, tmp_path):
    quote = gearcat.write_quote(CONVEYOR | {"reference": "Q-7", "customer": "Müller & Söhne"}, tmp_path / "quote")
    datasheet, order = map(text_of, quote.files[:2])
    for text in (datasheet, order):
        assert all(
            part in text
            for part in ("CKZNK1C31,5I-/L-/M1/F1/W03", "Q-7", "Müller & Söhne", "edition first", "Altitude: 0 m")
        )
    assert all(
        part in datasheet for part in ("30,640 Nm 31,500 Nm", "115.8 kW 180.4 kW", "150 m6", "850 kg", "rexnord-c4.txt")
    )
    assert "fan on the input shaft" in order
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
    assert "31,500†" in text
    assert "“315” is taken as 31,500 Nm" in text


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


def test_a_customers_text_stays_text(store, tmp_path):
    markup = '<img src="logo.png"> {{ 7*7 }}'
    quote = gearcat.write_quote(CONVEYOR | {"customer": markup, "reference": "../x"}, tmp_path / "quote")
    assert markup in text_of(quote.files[1])
    assert {file.parent for file in quote.files} == {tmp_path / "quote"}


@pytest.mark.parametrize(
    ("code", "duty", "parts"),
    [
        (
            "R C2I 401 UO2A/51,3",
            {"output_power_kw": 190, "output_speed_rpm": 29, "load": "moderate", "hours_per_day": 16, "ambient_c": 30},
            ["Verified.", "93,853 Nm 98,500 Nm", "199 kW 212.4 kW", "200 m6", "Oil quantity", "dB(A)"],
        ),
        (
            "K093232_M_15.A--",
            {"output_power_kw": 13, "output_speed_rpm": 45, "application": "belt conveyor"},
            ["Incomplete.", "2,759 Nm 2,995 Nm", "1.25 1.26", "35,345"],
        ),
        (
            "SR30.6.K-6.C73",
            {"output_torque_nm": 300, "output_speed_rpm": 167, "input_speed_rpm": 1000, "load": "moderate",
             "hours_per_day": 8, "life_h": 15000},
            ["Verified.", "425.4 Nm 588 Nm", "300 · 1.17 · 1.2 · 1 · 1.01 ≤ 588", "33.3"],
        ),
        (
            "C812N0280EZ802U",
            {"radial_load_n": 9000, "cycle": [{"duration_s": 3, "output_speed_rpm": 160, "output_torque_nm": 900}]},
            ["Unverified.", "9,000 N 15,000 N", "232.5†", "“2325” is taken as 232.5 mm", "Time,"],
        ),
    ],
)  # fmt: skip
def test_each_vendors_datasheet_has_two_pages_with_its_worked_duty(samples_store, tmp_path, code, duty, parts):
    gearcat.write_datasheet(code, tmp_path / "sheet.pdf", duty=duty)
    text = text_of(tmp_path / "sheet.pdf")
    assert [part for part in [*parts, "edition samples", ".txt: lines"] if part not in text] == []
    assert len(PdfReader(tmp_path / "sheet.pdf").pages) <= 2


def test_a_catalog_with_nothing_but_ratings_gets_a_whole_pack(tmp_path):
    (tmp_path / "ratings.csv").write_text("size,ratio,n1_rpm,torque_nm\n<b>80</b>,31.5,1500,2000\n")
    gearcat.ingest_catalog(tmp_path / "ratings.csv", catalog="acme", publish=True)
    duty = {"output_torque_nm": 1500, "output_speed_rpm": 48, "service_factor": 1.25}
    text = text_of(gearcat.write_quote(duty, tmp_path / "quote").files[0])
    assert all(
        part in text for part in ("acme <b>80</b> i=31.5", "Unverified.", "1,875 Nm 2,000 Nm", "ratings.csv: line 2")
    )


def test_the_sketch_is_drawn_to_the_stored_dimensions(rexnord):
    outline = description_of(rexnord, unit_in(rexnord, "CKZNK1C20I"), None).outline
    svg = ElementTree.fromstring(shaft_sketch(outline, Wording(), "#eee"))
    assert {label.text for label in svg.findall("{*}text")} == {"Ø150 m6", "250", "36", "158", "M30"}
    (shaft,) = (path.get("d") for path in svg.findall("{*}path") if path.get("d").count("L") == 5)
    xs, ys = zip(*(map(float, point.split()) for point in shaft.strip("MZ").split("L")), strict=True)
    assert (max(xs) - min(xs)) / (max(ys) - min(ys)) == pytest.approx(250 / 150, rel=0.001)
    doubtful = {name: replace(cited, cell=doubted(cited.cell)) for name, cited in outline.measures.items()}
    assert shaft_sketch(replace(outline, measures=doubtful), Wording(), "#eee") is None
    but_diameter = doubtful | {"shaft_diameter": outline.measures["shaft_diameter"]}
    assert ">250<" not in shaft_sketch(replace(outline, measures=but_diameter), Wording(), "#eee")


def test_the_chart_puts_the_duty_point_below_the_rating(rexnord):
    duty = Duty.parse(CONVEYOR)
    choice = select_units([rexnord], duty).candidates[0]
    description = description_of(rexnord, unit_in(rexnord, choice.designation), duty)
    (chart,) = charts(description, duty, choice, Wording(), "#123456")
    svg = ElementTree.fromstring(chart)
    zero = max(float(path.get("d").split()[-1]) for path in svg.findall("{*}path"))
    heights = {
        fill: max(zero - float(circle.get("cy")) for circle in svg.findall("{*}circle") if circle.get("fill") == fill)
        for fill in ("#123456", "white")
    }
    assert heights["white"] / heights["#123456"] == pytest.approx(21885 / 31500, rel=0.001)


def test_papers_written_in_threads_leave_standard_output_alone():
    """In a new process, where the threads meet in WeasyPrint's import."""
    program = """
import sys, time
from concurrent.futures import ThreadPoolExecutor
from gearcat.output.render import lay_out
from gearcat.schemas.style import Style
with ThreadPoolExecutor(3) as threads:
    papers = [threads.submit(lay_out, "<p>a</p>", Style()) for _ in range(3)]
    while not all(paper.done() for paper in papers):
        assert sys.stdout is sys.__stdout__
        time.sleep(0.01)
print([len(paper.result().pages) for paper in papers])
"""
    assert subprocess.run([sys.executable, "-c", program], capture_output=True, text=True).stdout == "[1, 1, 1]\n"
