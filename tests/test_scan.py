"""Scans and page images, made here from the typeset excerpt and read with the real recogniser."""

import io
import re
import struct
import subprocess
import sys
import threading
import zlib
from functools import cache
from pathlib import Path

import numpy as np
import pypdfium2 as pdfium
import pytest
from PIL import Image, ImageDraw, ImageFilter
from pypdf import PdfReader, PdfWriter
from pypdf.generic import NameObject

from gearcat.ingest.pipeline import read_catalog
from gearcat.ingest.read.documents import open_document
from gearcat.ingest.read.ocr import engine
from gearcat.ingest.read.page import Layout
from gearcat.ingest.read.paging.runner import PageRunner
from gearcat.ingest.read.paging.session import reading_pages
from gearcat.ingest.read.scans import side_by_side
from gearcat.ingest.tables.lines import Lines
from gearcat.schemas.cells import Status
from gearcat.schemas.errors import BadInputError
from tests.conftest import cell, shared, values
from tests.scanner import Scanner, as_outlines, with_hidden_text
from tests.typeset import EXCERPT, Style, write_pdf

needs_ocr = pytest.mark.skipif(not engine.is_installed(), reason="the extra gearcat[ocr] is not installed")
SMALL = "110mm 90mm"
SOLID_SHAFT_J = {"d2": 140, "l2": 250, "u2": 36, "t2": 148, "DIN332": "M30", "W": 208.5}
# Runs gearcat as if the extra were not installed, or as if there were no network.
WITHOUT_EXTRA = "import sys; sys.modules['rapidocr'] = sys.modules['onnxruntime'] = None"
WITHOUT_NETWORK = "import os, sys; sys.addaudithook(lambda event, _: event.startswith('socket.') and os._exit(99))"


def table_with(text):
    return next(part for part in re.split(r"\n\s*\n", EXCERPT.read_text("utf-8")) if text in part and "\t" in part)


def typeset(path, *marks, **style):
    return write_pdf(path, "\n\n".join(map(table_with, marks)), Style(page=SMALL, **style))


def joined(path, *pdfs):
    writer = PdfWriter()
    for pdf in pdfs:
        writer.append(pdf)
    writer.write(path)
    return path


def run(prelude, *arguments):
    code = f"{prelude}; from gearcat.cli import main; main(sys.argv[1:])"
    return subprocess.run([sys.executable, "-c", code, *map(str, arguments)], capture_output=True, text=True)


@pytest.fixture(scope="module")
def shaft(tmp_path_factory):
    return typeset(tmp_path_factory.mktemp("scan") / "shaft.pdf", "d2")


@pytest.fixture(scope="module")
def hollow(tmp_path_factory):
    return typeset(tmp_path_factory.mktemp("scan") / "hollow.pdf", "D3")


@pytest.fixture(scope="module")
def photo(tmp_path_factory):
    random = np.random.default_rng(2)
    layers = (Image.fromarray(random.integers(256, size=(n, n), dtype=np.uint8)) for n in (6, 40, 200))
    grey = np.mean([np.asarray(layer.resize((1200, 1200), Image.BICUBIC)) for layer in layers], axis=0)
    Image.fromarray(grey.astype(np.uint8)).save(path := tmp_path_factory.mktemp("scan") / "photo.pdf", resolution=150)
    return path


@cache
def values_of(original):
    return values(read_catalog([original]))


def assert_reads_as(scan, original):
    catalog = read_catalog([scan])
    assert values(catalog) == values_of(original)
    assert {name: cell(catalog, "solid_shaft", name, size="J").value for name in SOLID_SHAFT_J} == SOLID_SHAFT_J
    assert cell(catalog, "solid_shaft", "d2", size="J").tolerance == "m6"
    return catalog


@needs_ocr
@pytest.mark.parametrize(
    ("rules", "scanner"),
    [
        ("grid", Scanner(dpi=200, skew_deg=-4, turn_deg=180)),
        ("hairline", Scanner(dpi=400, skew_deg=2, turn_deg=90)),
        ("horizontal", Scanner(turn_deg=270)),
        ("shaded", Scanner(noise=10)),
        ("none", Scanner(dpi=300, bilevel=True, noise=12, dust=0.0002)),
    ],
)
def test_a_scan_reads_as_its_original(tmp_path, rules, scanner):
    original = typeset(tmp_path / "original.pdf", "d2", rules=rules, size_pt=8)
    assert_reads_as(scanner.to_pdf(original, tmp_path / "scan.pdf"), original)


@needs_ocr
@pytest.mark.parametrize("rules", ["grid", "horizontal"])
def test_merged_cells_of_a_rating_table_serve_their_block(tmp_path, rules):
    block = "\n".join(table_with("kNm\tkW").split("\n")[:15])
    original = write_pdf(tmp_path / "a.pdf", f"# 3 stage (C)\n\n{block}", Style(rules, page="150mm 120mm"))
    catalog = read_catalog([Scanner().to_pdf(original, tmp_path / "scan.pdf")])
    assert values(catalog) == values_of(original)
    assert cell(catalog, "ratings", "torque_nm", size="K", ratio_nominal=12.5, n1_rpm=750).value == 24300
    assert len(catalog.table("ratings").rows) == 48


@needs_ocr
@pytest.mark.parametrize(
    ("name", "convert"),
    [
        ("a.jpg", lambda page: page.convert("RGB")),
        ("a.webp", lambda page: page),
        ("deep.png", lambda page: Image.fromarray(np.asarray(page).astype(np.uint16) * 257)),
        ("clear.png", lambda page: Image.merge("LA", (page.point(lambda _: 0), page.point(lambda grey: 255 - grey)))),
    ],
)
def test_an_image_file_is_read(tmp_path, shaft, name, convert):
    convert(Scanner().pages(shaft)[0]).save(tmp_path / name)
    assert_reads_as(tmp_path / name, shaft)


def test_page_images_are_opened_at_once_and_keep_their_order():
    both = threading.Barrier(2, timeout=30)

    def open_file(path, _):
        if path.suffix != ".pdf":
            both.wait()
        return path.name

    names = ["b.png", "c.pdf", "a.JPG"]
    assert side_by_side(open_file, [Path(name) for name in names], PageRunner(workers=2)) == names


@needs_ocr
def test_page_images_share_the_cache_and_a_damaged_one_stops_the_rest(tmp_path, shaft, hollow):
    paths = [tmp_path / "shaft.png", tmp_path / "hollow.png"]
    for path, original in zip(paths, (shaft, hollow), strict=True):
        Scanner().pages(original)[0].save(path)
    (damaged := tmp_path / "damaged.png").write_bytes(b"<html>404</html>")
    said = []
    with pytest.raises(BadInputError, match="in spite of its name"):
        read_catalog([damaged, *paths], None, said.append)
    assert not said
    for pages_read in ("1 page read", "0 pages read"):
        with reading_pages(cache=tmp_path / "cache"):
            catalog = read_catalog(paths, None, said.append)
        assert [pages_read in message for message in said[-2:]] == [True, True]
        assert cell(catalog, "solid_shaft", "W", size="J").value == SOLID_SHAFT_J["W"]
        assert [source.name for source in catalog.sources.values()] == ["shaft.png", "hollow.png"]


@needs_ocr
def test_each_page_of_a_tiff_is_read_and_announced(tmp_path, shaft, hollow):
    first, second = Scanner().pages(shaft) + Scanner(turn_deg=90).pages(hollow)
    first.save(tmp_path / "a.tif", save_all=True, append_images=[second], compression="tiff_lzw")
    said = []
    catalog = read_catalog([tmp_path / "a.tif"], progress=said.append)
    bore = cell(catalog, "hollow_shaft", "D3", size="K")
    assert (bore.value, bore.tolerance, bore.place.page) == (140, "H7", 2)
    assert cell(catalog, "solid_shaft", "W", size="M").value == 238.5
    assert any("page 2 of 2" in line for line in said)


@needs_ocr
def test_a_box_is_where_the_figure_stands_in_the_file(tmp_path, shaft):
    left, top, right, bottom = cell(read_catalog([shaft]), "solid_shaft", "t2", size="L").place.box
    scan = Scanner(skew_deg=0, turn_deg=90).to_pdf(shaft, tmp_path / "scan.pdf")
    width_pt = pdfium.PdfDocument(shaft)[0].get_width()
    box = cell(read_catalog([scan]), "solid_shaft", "t2", size="L").place.box
    assert box == pytest.approx((top, width_pt - right, bottom, width_pt - left), abs=2)


@needs_ocr
def test_a_grid_keeps_lines_marks_and_turned_headers(tmp_path):
    from weasyprint import HTML

    HTML(
        string="""<style>@page { size: 90mm 60mm; margin: 8mm }
        table { border-collapse: collapse; font: 8pt DejaVu Sans }
        td { border: 0.5pt solid; padding: 2pt 5pt } div { transform: rotate(-90deg); margin: 22pt -8pt }</style>
        <table><tr><td><div>Gearbox</div><td>Power and torque<td>Speed
        <tr><td rowspan=2>C2I<td>784▲<br>82,1<td>90<tr><td>690<br>82.4<td>–</table>"""
    ).write_pdf(tmp_path / "a.pdf")
    (page,) = open_document(Scanner().to_pdf(tmp_path / "a.pdf", tmp_path / "scan.pdf")).scanned[1].pages
    lines = Lines(page).by_rules()
    assert [[word.raw for word in line.words] for line in lines] == [
        ["Gearbox", "Power and torque", "Speed"],
        ["C2I", "784▲\n82,1", "90"],
        ["C2I", "690\n82.4", "–"],
    ]
    assert {line.layout for line in lines} == {Layout.GRID}
    assert lines[1].words[0] is lines[2].words[0]


@needs_ocr
@pytest.mark.parametrize("damage", ["blot", "smudge", "faded", "wiped point"])
def test_a_spoilt_figure_is_neither_a_wrong_number_nor_a_blank(tmp_path, shaft, damage):
    original = read_catalog([shaft])
    left, top, right, bottom = (round(pt * 250 / 72) for pt in cell(original, "solid_shaft", "W", size="M").place.box)
    (page,) = Scanner(skew_deg=0).pages(shaft)
    width = right - left
    if damage == "blot":
        ImageDraw.Draw(page).ellipse((left + 0.42 * width, top + 2, left + 0.68 * width, bottom - 3), fill=30)
    elif damage == "smudge":
        page.paste(page.crop((left, top, right, bottom)).filter(ImageFilter.MinFilter(7)), (left, top))
    elif damage == "faded":
        page.paste(page.crop((left, top, right, bottom)).point(lambda grey: 160 + grey / 3), (left, top))
    else:
        ImageDraw.Draw(page).rectangle((left + 0.67 * width, top, left + 0.78 * width, bottom), fill=242)
    page.save(tmp_path / "a.png")
    catalog = read_catalog([tmp_path / "a.png"])
    spoilt = cell(catalog, "solid_shaft", "W", size="M")
    assert spoilt.raw
    assert spoilt.value == 238.5 or (spoilt.status, spoilt.value) == (Status.SUSPECT, None)
    assert cell(catalog, "solid_shaft", "l2", size="M").value == 300


@needs_ocr
def test_text_drawn_as_outlines_is_read(tmp_path):
    rows = ["Size Ød2 l2 u2 t2 W", "J 140 250 36 148 208,5", "K 150 250 36 158 208,5", "L 160 300 40 169 238,5"]
    outlines = as_outlines([["Rexnord"], *(row.split() for row in rows)], tmp_path / "a.pdf")
    assert not PdfReader(outlines).pages[0].extract_text()
    assert cell(read_catalog([outlines]), "solid_shaft", "t2", size="L").value == 169


@needs_ocr
@pytest.mark.parametrize("fault", ["missing", "private", "shifted"])
def test_a_broken_font_map_is_not_believed(tmp_path, fault):
    original = write_pdf(tmp_path / "a.pdf", table_with("d2"), Style(page="110mm 180mm"))
    writer = PdfWriter(clone_from=original)
    for font in (font.get_object() for font in writer.pages[0]["/Resources"]["/Font"].values()):
        if fault == "missing":
            font.pop(NameObject("/ToUnicode"), None)
            continue
        offset = 0xE000 if fault == "private" else 3
        stream = font["/ToUnicode"].get_object()
        head, body = stream.get_data().split(b"beginbfchar", 1)
        body = re.sub(rb"> <(\w{4})>", lambda code, by=offset: b"> <%04x>" % (int(code[1], 16) + by), body)
        stream.set_data(head + b"beginbfchar" + body)
    writer.write(tmp_path / "broken.pdf")
    assert "208,5" not in PdfReader(tmp_path / "broken.pdf").pages[0].extract_text()
    assert_reads_as(tmp_path / "broken.pdf", original)


@needs_ocr
def test_the_hidden_text_of_another_ocr_program_is_not_believed(tmp_path, shaft):
    misread = write_pdf(tmp_path / "a.pdf", table_with("d2").replace("208,5", "203,5"), Style(page=SMALL))
    scan = Scanner(skew_deg=0).to_pdf(shaft, tmp_path / "scan.pdf")
    assert_reads_as(with_hidden_text(scan, misread, tmp_path / "searchable.pdf"), shaft)


@needs_ocr
def test_only_the_scanned_page_of_a_mixed_pdf_goes_through_ocr(tmp_path, shaft, hollow, photo):
    mixed = joined(tmp_path / "mixed.pdf", photo, hollow, Scanner().to_pdf(shaft, tmp_path / "scan.pdf"))
    said = []
    catalog = read_catalog([mixed], progress=said.append)
    assert values(catalog) == values(read_catalog([hollow, shaft]))
    assert cell(catalog, "solid_shaft", "d2", size="J").place.page == 3
    assert [line.rpartition(": ")[2] for line in said if "OCR" in line] == ["page 3 of 3"]


@needs_ocr
def test_a_scan_with_a_stamp_in_its_text_layer_is_read(tmp_path, shaft):
    writer = PdfWriter(clone_from=Scanner(skew_deg=0).to_pdf(shaft, tmp_path / "scan.pdf"))
    stamp = write_pdf(tmp_path / "stamp.pdf", "Archive copy", Style(page=SMALL, css="p { margin-top: 45mm }"))
    writer.pages[0].merge_page(PdfReader(stamp).pages[0])
    writer.write(tmp_path / "stamped.pdf")
    assert_reads_as(tmp_path / "stamped.pdf", shaft)


@needs_ocr
def test_ocr_opens_no_socket(tmp_path, monkeypatch, shaft):
    (tmp_path / "sitecustomize.py").write_text(WITHOUT_NETWORK)  # for the workers
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    done = run(WITHOUT_NETWORK, "ingest", Scanner().to_pdf(shaft, tmp_path / "scan.pdf"))
    assert (done.returncode, "OCR of" in done.stderr) == (0, True)


@pytest.mark.parametrize("name", ["scan.pdf", "scan.png"])
def test_without_the_extra_a_scan_gets_the_install_command(tmp_path, shaft, name):
    Scanner().pages(shaft)[0].save(tmp_path / name)
    done = run(WITHOUT_EXTRA, "ingest", tmp_path / name)
    (line,) = done.stderr.splitlines()
    assert done.returncode == 2
    assert 'pip install ".[ocr]"' in line


def test_without_the_extra_a_mixed_pdf_loads_and_names_the_page_that_it_left_out(tmp_path, cli, shaft, hollow, photo):
    mixed = joined(tmp_path / "mixed.pdf", photo, hollow, Scanner().to_pdf(shaft, tmp_path / "scan.pdf"))
    assert run(WITHOUT_EXTRA, "ingest", mixed, "--publish").returncode == 0
    assert "137.4" in cli("export", "rexnord-c4", "dimensions").out
    findings = cli("findings").out
    assert findings.count("may hold a table") == 1
    assert "page 3" in findings


def encoded(kind, **options):
    grain = np.random.default_rng(3).integers(256, size=(200, 200), dtype=np.uint8)
    Image.fromarray(grain).save(buffer := io.BytesIO(), kind, **options)
    return buffer.getvalue()


def png_claiming(side_px):
    header = b"IHDR" + struct.pack(">II", side_px, side_px) + encoded("PNG")[24:29]
    return encoded("PNG")[:12] + header + struct.pack(">I", zlib.crc32(header)) + encoded("PNG")[33:]


@pytest.mark.parametrize(
    ("name", "make", "cause"),
    [
        ("a.png", lambda: encoded("PNG")[:9000], "damaged image"),
        ("a.jpg", lambda: encoded("JPEG")[:3000], "damaged image"),
        ("a.webp", lambda: encoded("WEBP")[:3000], "damaged image"),
        ("a.tif", lambda: encoded("TIFF", compression="tiff_lzw")[:3000], "damaged image"),
        (
            "b.tif",
            lambda: (data := encoded("TIFF", compression="tiff_lzw"))[:99] + b"\xff" * 900 + data[999:],
            "damaged",
        ),
        ("a.png", lambda: b"<html>404</html>", "in spite of its name"),
        ("a.png", lambda: png_claiming(10_000), "limit of 80 megapixels"),
        ("a.png", lambda: png_claiming(100_000), "limit of 80 megapixels"),
    ],
)
def test_a_bad_image_gets_one_line(tmp_path, capfd, name, make, cause):
    (tmp_path / name).write_bytes(make())
    with pytest.raises(BadInputError, match=cause):
        open_document(tmp_path / name)
    assert not capfd.readouterr().err


def test_a_pdf_with_an_oversized_image_is_refused(tmp_path, cli):
    Image.new("1", (10_000, 8_500), 1).save(tmp_path / "a.pdf")
    assert cli("ingest", "a.pdf").refused("limit of 80 megapixels")


@needs_ocr
def test_a_blank_image_is_no_empty_success(tmp_path, cli):
    Image.new("L", (800, 600), 240).save(tmp_path / "a.png")
    assert cli("ingest", "a.png", "--catalog", "rexnord-c4").refused("has no text")


@needs_ocr
def test_a_reference_scan_agrees_with_its_original(as_read):
    original = values(as_read(shared("pdfs/typeset/stober-c.pdf")))
    found = values(read_catalog([shared("pdfs/typeset/stober-c.scan200.pdf")]))
    printed = {key for key in original if key[0] in ("motor", "gear_unit_N", "gear_unit_G")}
    assert found.items() <= original.items()
    assert len(found.keys() & printed) >= 0.95 * len(printed) > 400
