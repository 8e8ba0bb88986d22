"""OCR of pages as vendors print them: bands, tints, tight columns, light faces and other languages."""

import io
import re

import cv2
import numpy as np
import pdfplumber
import pypdfium2 as pdfium
import pytest
from hypothesis import given
from hypothesis.extra.numpy import array_shapes, arrays
from PIL import Image

from gearcat.ingest.read.ocr import engine, reading
from gearcat.ingest.read.ocr.glyphs import Glyph
from gearcat.ingest.read.ocr.masks import blobs
from gearcat.ingest.read.ocr.page import read_picture
from gearcat.ingest.read.ocr.phrases import phrase_of
from gearcat.ingest.read.ocr.pictures import Picture
from gearcat.ingest.read.ocr.segments import Segment
from gearcat.ingest.read.ocr.separators import with_agreed_separators
from gearcat.ingest.read.ocr.spelling import is_plain_figure
from tests.conftest import shared
from tests.test_scan import needs_ocr
from tests.typeset import FONTS

ROWS = [
    ["12,45", "112,4", "4.606", "1,10", "95%"],
    ["17,83", "78,5", "14.807", "7,28", "91%"],
    ["22,11", "63,3", "34.262", "11,39", "84%"],
    ["67,63", "20,7", "21.770", "0,89", "76%"],
]


def lines_of(pdf, number=1, dpi=180):
    """Of the page as a JPEG picture."""
    pdfium.PdfDocument(pdf)[number - 1].render(scale=dpi / 72).to_pil().convert("L").save(
        jpeg := io.BytesIO(), "JPEG", quality=85
    )
    return read_picture(Picture(np.array(Image.open(jpeg)), 72 / dpi)).pages[0].lines


def texts_of(pdf, **options):
    return [[word.text for word in line.words] for line in lines_of(pdf, **options)]


def table(rows, css="", head=""):
    from weasyprint import HTML

    body = "".join("<tr><td>" + "<td>".join(row) for row in rows)
    return HTML(
        string=f"""<style>@page {{ size: 90mm 45mm; margin: 5mm }}
        @font-face {{ font-family: Own; src: url({(FONTS / "DejaVuSans.ttf").as_uri()}) }}
        table {{ border-collapse: collapse; font: 7pt Own }} td, th {{ padding: 1pt 5pt; text-align: center }}
        {css}</style><table>{head}{body}</table>"""
    ).write_pdf()


@needs_ocr
@pytest.mark.parametrize(
    "css",
    [
        "th { background: #003a70; color: white } tr:nth-child(odd) td { background: #d5e3f0 } td { padding: 0 5pt }",
        "th { background: #f08200; color: white } td:first-child { background: #555; color: white }",
        "th { background: #aaa; color: white } td, th { border: 0.4pt solid black }",
        "th, td { background: #999; border: 0.8pt solid white }",
    ],
)
def test_type_is_read_on_any_ground(css):
    head = "<tr><th>Größe<th>Çıkış<th>Ma [Nm]<th>Velocità<th>Tamaño"
    assert texts_of(table(ROWS, css, head)) == [["Größe", "Çıkış", "Ma [Nm]", "Velocità", "Tamaño"], *ROWS]


@needs_ocr
def test_a_bracket_after_a_superscript_is_no_digit():
    head = "<tr><th>Ratio<th>[min<sup>-1</sup>]<th>n<sub>1</sub>=1400"
    assert {"[min-1]", "n1=1400"} <= {text for line in texts_of(table(ROWS, head=head)) for text in line}


@needs_ocr
def test_columns_that_are_tight_in_every_row_are_parted():
    rows = [[f"{n}.25", f"{n + 2}60", f"{n + 1}80", f"2{n}.4"] for n in range(2, 7)]
    assert texts_of(table(rows, "td { padding: 1pt 1.3pt }")) == rows


@needs_ocr
@pytest.mark.floors
def test_a_space_between_thousands_parts_nothing():
    rows = [[f"{n}.25", f"{n}2 600", f"{n} 480.5"] for n in range(2, 7)]
    assert texts_of(table(rows)) == rows


@pytest.fixture
def strip_widths_px(monkeypatch):
    """Of all that the recogniser is shown of a page's phrases, by the text that it gives."""
    widths_px = {}

    def recognise(strips, *options):
        reads = engine.recognise(strips, *options)
        for strip, read in zip(strips, reads, strict=True):
            widths_px.setdefault(read.text.replace(" ", ""), []).append(strip.shape[1])
        return reads

    monkeypatch.setattr(reading, "recognise", recognise)
    return widths_px


@needs_ocr
def test_a_plain_figure_is_read_once_and_narrow(strip_widths_px):
    rows = [[f"{n}86.5", f"{n}7042", f"23.{n}9"] for n in range(2, 7)]
    assert texts_of(table(rows)) == rows
    for figure in (figure for row in rows for figure in row):
        (width_px,) = strip_widths_px[figure]
        assert width_px < 20 * len(figure)  # a digit is 24 pixels wide at the full size


@pytest.mark.parametrize(
    ("lefts_px", "is_plain"), [((0, 17, 34), True), ((0, 25, 42), False), ((0, 17, 42), False), ((0,), True)]
)
def test_digits_with_room_for_a_point_get_more_than_a_glance(lefts_px, is_plain):
    """A pale point is no glyph, and the recogniser may see it only at the full width."""
    digits = tuple(Glyph(left, 0, left + 15, 22, 0) for left in lefts_px)
    assert is_plain_figure(Segment(digits, "", baseline_px=22, cap_px=22)) is is_plain


@pytest.mark.parametrize(
    ("usual", "stray", "expected"),
    [("2.50", "5,8", "5.8"), ("1.250", "1,400", "1,400??"), ("2,5", "1.400", "1.400"), ("2.5", "7.", "7.??")],
)
def test_a_stray_separator_never_changes_a_value_silently(usual, stray, expected):
    column = [phrase_of([Glyph(0, 40 * row, 50, 40 * row + 22, row)]) for row in range(6)]
    texts = dict(zip(column, [usual] * 5 + [stray], strict=True))
    assert list(with_agreed_separators(texts).values()) == [usual] * 5 + [expected]


def test_a_figure_that_a_lost_point_cuts_in_two_is_doubtful():
    def at(left, right, row):
        return phrase_of([Glyph(left, 40 * row, right, 40 * row + 22, 0)])

    texts = {at(0, 57, 0): "15.4", at(0, 57, 1): "16.6", at(0, 25, 2): "17", at(44, 57, 2): "2", at(80, 105, 2): "30"}
    assert list(with_agreed_separators(texts).values()) == ["15.4", "16.6", "17??", "2??", "30"]


@given(arrays(bool, array_shapes(min_dims=2, max_dims=2, max_side=12)))
@pytest.mark.floors
def test_blobs_measure_as_opencv_does(mask):
    expected = cv2.connectedComponentsWithStats(mask.astype(np.uint8), connectivity=8)[2][1:]
    assert sorted(blobs(mask)[1].tolist()) == sorted(expected.tolist())


@needs_ocr
def test_a_light_fixed_width_face_and_chinese_agree_with_the_text_layer():
    pdf = shared("pdfs/real/boneng-c-helical.pdf")
    tokens = [word for line in lines_of(pdf, 12, dpi=200) for word in line.words]
    with pdfplumber.open(pdf) as document:
        words = document.pages[11].dedupe_chars().extract_words(x_tolerance=1.5, y_tolerance=1)
    figures = [word for word in words if re.fullmatch(r"\d+(\.\d+)?", word["text"])]
    assert len(figures) > 200
    for word in figures:
        x_pt, y_pt = (word["x0"] + word["x1"]) / 2, (word["top"] + word["bottom"]) / 2
        assert [read.raw for read in tokens if covers(read.place.box, x_pt, y_pt)] == [word["text"]]
    assert {"额定输出", "扭矩", "减速比", "功率"} <= {word.text for word in tokens}


def covers(box, x_pt, y_pt):
    return box[0] - 1 <= x_pt <= box[2] + 1 and box[1] - 1.5 <= y_pt <= box[3] + 1.5


@needs_ocr
def test_a_title_bar_keeps_its_small_subscripts():
    lines = texts_of(shared("pdfs/real/sew-gear-units-RFKSW-img.pdf"), number=3, dpi=300)
    assert any(line[0].startswith("RX87, ne = 1400 min-1") for line in lines)
    assert ["1.39", "1005", "290", "74", "–", "155", "235", "255", "290"] in lines
