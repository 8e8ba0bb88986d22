"""PDFs as vendors make them. Each is typeset from a part of the excerpt and must give what that text gives."""

import io
import re
from functools import cache

import pytest
from pypdf import PdfReader, PdfWriter, Transformation
from pypdf.generic import RectangleObject
from weasyprint import HTML

from gearcat.ingest.pipeline import read_catalog
from gearcat.ingest.read.leaves import placed
from gearcat.ingest.read.page import Layout
from gearcat.ingest.read.pdf.cutting import cut_pages
from gearcat.ingest.read.pdf.page import read_page
from gearcat.ingest.tables.lines import ways_of_reading
from tests.conftest import cell, replaced, shared, values
from tests.typeset import Style, html_of, section

RULED_OR_NOT = pytest.mark.parametrize("rules", ["grid", "horizontal", "none"])
SHAFTS = ("9.1.2", "9.1.3")


@cache
def printed(html):
    return HTML(string=html).write_pdf()


@pytest.fixture
def pdf(tmp_path):
    def write(html, name="catalog.pdf"):
        (tmp_path / name).write_bytes(printed(html))
        return tmp_path / name

    return write


@pytest.fixture(scope="module")
def ratings():
    """The first two ratios of the four-stage units."""
    return section("8.4").split("\n250\t")[0]


@pytest.fixture(scope="module")
def agrees(tmp_path_factory):
    @cache
    def from_text(text):
        (path := tmp_path_factory.mktemp("text") / "catalog.txt").write_text(text, "utf-8")
        return read_catalog([path], "rexnord-c4")

    def check(path, text):
        expected, catalog = from_text(text), read_catalog([path])
        assert values(catalog) == values(expected) != {}
        assert [f.message for f in catalog.findings] == [f.message for f in expected.findings]
        return catalog

    return check


@cache
def leaves_of(data):
    pages = cut_pages(io.BytesIO(data), "", range(1, len(PdfReader(io.BytesIO(data)).pages) + 1))
    return [placed(read_page(page), "", number) for number, page in enumerate(pages, start=1)]


def lines_of(path, reading=0):
    leaves = leaves_of(path.read_bytes())
    return [
        line for lines in ways_of_reading([page for leaf in leaves for page in leaf.pages])[reading] for line in lines
    ]


def texts_of(path, reading=0):
    return [[word.text for word in line.words] for line in lines_of(path, reading) if not line.in_margin]


def changed(path, change):
    writer = PdfWriter(clone_from=path)
    for page in writer.pages:
        change(page)
    writer.write(path.with_name("changed.pdf"))
    return path.with_name("changed.pdf")


def torque(catalog):
    return cell(catalog, "ratings", "torque_nm", size="K", ratio_nominal=200, n1_rpm=1500)


def in_columns(parts, style, gap_pt=16):
    """Each part with its caption in a column of its own."""
    head = html_of("", style)
    columns = "".join(f"<div>{html_of(part, style).split('</style>')[1]}</div>" for part in parts)
    return f'{head}<div style="display: flex; gap: {gap_pt}pt">{columns}</div>'


@pytest.mark.parametrize(
    "style",
    [Style("none"), Style("shaded"), Style("none", css="td, th { background: #dde; border: 1pt solid white }")],
    ids=["borderless", "striped", "white rules on shading"],
)
def test_borderless_and_shaded(pdf, agrees, ratings, style):
    assert torque(agrees(pdf(html_of(ratings, style)), ratings)).value == 31500


@pytest.mark.parametrize("rules", ["grid", "horizontal", "shaded", "none"])
def test_tables_side_by_side(pdf, agrees, rules):
    parts = [section(number) for number in SHAFTS]
    path = pdf(in_columns(parts, Style(rules, css="h2 { font-size: 8pt }")))
    catalog = agrees(path, "\n\n".join(parts))
    assert cell(catalog, "hollow_shaft", "T3", size="K").value == 148.4
    firsts = [line.words[0].text[:5] for line in lines_of(path)]
    assert [text for text in firsts if text not in ("Rexno", "1")] == [
        *("9.1.2", "Size", "J", "K", "L", "M"),
        *("9.1.3", "Size", "J", "K", "L", "M"),
    ]


@RULED_OR_NOT
def test_each_of_two_like_tables_takes_its_own_caption(pdf, agrees, ratings, rules):
    parts = [ratings, section("8.5").split("\n560\t")[0]]
    path = pdf(in_columns(parts, Style(rules, page="A4 landscape")))
    catalog = agrees(path, "\n\n".join(parts))
    assert {row.key["family"] for row in catalog.table("ratings").where(ratio_nominal=450)} == {"E"}


def test_unruled_tables_side_by_side_without_captions(pdf, agrees):
    parts = [section(number).split("\n\n")[1] for number in SHAFTS]
    agrees(pdf(in_columns(parts, Style("none"), gap_pt=50)), "\n\n".join(parts))


def test_a_wide_gap_in_one_table_loses_nothing(pdf, agrees):
    text = section("9.1.2")
    agrees(pdf(html_of(text, Style("none", css="tr > :nth-child(4) { padding-left: 80pt }"))), text)


@RULED_OR_NOT
@pytest.mark.parametrize("degrees", [-90, 90])
def test_rotated_headers(pdf, agrees, rules, degrees):
    text = section("9.1.2")
    css = f"""th {{ height: 64pt }} th div {{ width: 8pt; margin: auto; transform: rotate({degrees}deg) }}
        th span {{ display: block; width: 60pt; margin-left: -26pt; text-align: left }}"""
    html = re.sub(
        r"(<th [^>]*>)(?!Size)(.*?)</th>", r"\1<div><span>\2</span></div></th>", html_of(text, Style(rules, css=css))
    )
    path = pdf(html)
    assert cell(agrees(path, text), "solid_shaft", "W", size="L").value == 238.5
    assert ["Size", "Ød2", "l2", "u2", "t2", "DIN332 D.M..", "W"] in texts_of(path, 0)


@pytest.mark.parametrize(("rules", "shift_pt"), [("grid", (0.3, 0.2)), ("none", (0, 0)), ("none", (1, 0))])
def test_bold_faked_by_printing_twice(pdf, agrees, ratings, rules, shift_pt):
    path = pdf(html_of(ratings, Style(rules, "monospace")))
    again = PdfReader(path).pages[0]
    agrees(changed(path, lambda page: page.merge_translated_page(again, *shift_pt)), ratings)


@pytest.mark.parametrize("rules", ["grid", "none"])
@pytest.mark.parametrize("space", ["\u2009", "\u202f", '<i style="margin-left: 0.2em"></i>'], ids=ascii)
def test_thin_spaces_group_thousands(pdf, agrees, ratings, rules, space):
    html = re.sub(r">(1)(\d00)<", rf">\1{space}\2<", html_of(ratings, Style(rules, align="right")))
    assert torque(agrees(pdf(html), ratings)).value == 31500


def test_tight_columns_stay_apart_beside_thin_spaces(pdf, agrees):
    text = section("9.1 ")
    html = replaced(html_of(text, Style("none", padding_pt=1.2, align="right")), ">1094<", ">1\u2009094<")
    catalog = agrees(pdf(html), text)
    assert [cell(catalog, "housing", name, size="J").value for name in ("F", "H", "L", "O")] == [45, 560, 1094, 210]


@pytest.mark.parametrize(
    "paint",
    ["border: 0.5pt solid white", "border: 0.5pt solid transparent", "background: white", "overflow: hidden"],
)
@pytest.mark.parametrize("rules", ["grid", "none"])
def test_invisible_rectangles_neither_make_nor_split_a_grid(pdf, agrees, ratings, rules, paint):
    frames = "".join(
        f'<table style="position: absolute; z-index: -1; top: {top}pt; left: {left}pt">'
        + ("<tr>" + f'<td style="width: 27pt; height: 19pt; {paint}"></td>' * 4 + "</tr>") * 4
        + "</table>"
        for top, left in ((43, 19), (150, 87))
    )
    plain = pdf(html_of(ratings, Style(rules)), "plain.pdf")
    css = "table[style] td:not([style*=border]) { border: none }"
    path = pdf(html_of(ratings, Style(rules, css=css)) + frames)
    agrees(path, ratings)
    assert texts_of(path) == texts_of(plain)
    assert any(line.layout is Layout.GRID for line in lines_of(path)) == (rules == "grid")


def turn_content(page, degrees):
    width, height = page.mediabox.width, page.mediabox.height
    shift = {90: (height, 0), 180: (width, height), 270: (0, width)}[degrees]
    page.add_transformation(Transformation().rotate(degrees).translate(*shift))
    size = (width, height) if degrees == 180 else (height, width)
    page.mediabox = page.cropbox = page.trimbox = page.bleedbox = RectangleObject((0, 0, *size))


@pytest.mark.parametrize("rules", ["grid", "none"])
def test_rotated_pages(pdf, agrees, ratings, rules):
    path = pdf(html_of(ratings, Style(rules)))
    left, top, right, bottom = box = torque(agrees(path, ratings)).place.box
    width, height = 595.28, 841.89
    clockwise, anticlockwise = (height - bottom, left, height - top, right), (top, width - right, bottom, width - left)
    upside_down = (width - right, height - bottom, width - left, height - top)
    for change, shown in [
        (lambda page: (turn_content(page, 90), page.rotate(90)), box),
        (lambda page: page.rotate(90), clockwise),
        (lambda page: page.rotate(180), upside_down),
        (lambda page: turn_content(page, 90), anticlockwise),
        (lambda page: turn_content(page, 270), clockwise),
    ]:
        turned = changed(path, change)
        assert torque(agrees(turned, ratings)).place.box == pytest.approx(shown, abs=0.2)
        assert texts_of(turned) == texts_of(path)


def test_a_sideways_table_on_a_page_with_an_upright_one(pdf, agrees, ratings):
    shaft = section("9.1.2")
    turned = html_of(shaft, Style()).split("</style>")[1]
    html = (
        html_of(ratings, Style())
        + f'<div style="margin-top: 130pt; width: 250pt; transform: rotate(-90deg)">{turned}</div>'
    )
    agrees(pdf(html), f"{ratings}\n\n{shaft}")


@pytest.mark.parametrize("degrees", [0, 90, 270])
def test_boxes_that_do_not_start_at_the_origin(pdf, agrees, ratings, degrees):
    def move(page):
        page.add_transformation(Transformation().translate(-200, 300))
        page.mediabox = RectangleObject((-250, 260, 450, 1200))
        page.cropbox = RectangleObject((-200, 300, 395.28, 1141.89))
        page.rotate(degrees)

    path = pdf(html_of(ratings, Style()))
    expected = torque(agrees(changed(path, lambda page: page.rotate(degrees)), ratings)).place.box
    moved = changed(path, move)
    assert torque(agrees(moved, ratings)).place.box == pytest.approx(expected, abs=0.2)
    assert texts_of(moved) == texts_of(path)


def test_what_the_crop_box_hides_is_not_read(pdf, agrees):
    def crop(page):
        page.cropbox = RectangleObject((0, 500, 595, 841))

    shown, hidden = (section(number) for number in SHAFTS)
    path = pdf(html_of(f"{shown}\n\n{hidden}", Style(css="table + h2 { margin-top: 400pt }")))
    assert "hollow_shaft" in read_catalog([path], "rexnord-c4").tables
    agrees(changed(path, crop), shown)


def test_rossis_rotated_header_captions_thin_spaces_and_marks():
    lines = [[word.raw for word in line.words] for line in lines_of(shared("pdfs/typeset/rossi-g.pdf"))]
    header = next(index for index, line in enumerate(lines) if line[:1] == ["Train of gears"] and "400" in line)
    assert lines[header + 1][:6] == ["2I", "10", "9,86", "1 480▲\n77,3", "1 710▲\n89,3", "180"]
    caption = lines.index(["reliability level"])
    assert lines[caption + 2 : caption + 5] == [["Standard", "1"], ["Average", "1,25"], ["High", "1,4"]]
