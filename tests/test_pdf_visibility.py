"""What counts is what the page shows. Each test writes a table of ratings, does one thing to it, and reads it."""

import csv
import io
from dataclasses import dataclass, field, replace

import pikepdf
import pytest
from pdfminer.fontmetrics import FONT_METRICS
from pikepdf import Name

from gearcat.ingest.pipeline import read_catalog
from gearcat.ingest.read.pdf.cutting import cut_pages
from gearcat.ingest.read.pdf.page import read_page
from gearcat.schemas.cells import Status
from tests.conftest import cell, shared, values
from tests.typeset import FOOTER, section, write_pdf

HEADER = ["Size", "i", "n1 [rpm]", "n2 [rpm]", "M2 [Nm]", "P1 [kW]"]
TORQUES_NM = {"H40": (420, 450, 470), "H50": (1020, 1100, 1150), "H63": (2100, 2250, 2350)}
ROWS = [
    [size, str(ratio), "1400", str(1400 // ratio), str(torque), f"{torque * 1400 / ratio / 9550 / 0.96:.3g}"]
    for size, torques in TORQUES_NM.items()
    for ratio, torque in zip((5, 10, 20), torques, strict=True)
]
TABLE = [HEADER, *ROWS]
ROW, TORQUE = 5, 4  # H50 at a ratio of 10: 1100 Nm, printed from x = 380 to 402.2 on the baseline y = 600
BOX = [374, 596, 440, 612]
HELVETICA = {"/Type": Name.Font, "/Subtype": Name.Type1, "/BaseFont": Name.Helvetica, "/Encoding": Name.WinAnsiEncoding}
WIDTHS = FONT_METRICS["Helvetica"][1]
WHITEOUT = "q 1 g 374 596 66 16 re f Q"


def text(words, x=380, y=600, state="", size=10):
    return f"q BT /F {size} Tf {state} {x} {y} Td ({words}) Tj ET Q"


def line(x0, y0, x1, y1, state=""):
    return f"q 0.7 w {state} {x0} {y0} m {x1} {y1} l S Q"


def appearance(content, box=(0, 0, 66, 16)):
    return lambda pdf, resources: {
        "/N": pdf.make_stream(content.encode(), Subtype=Name.Form, BBox=box, Resources=resources)
    }


def annotation(kind, rect=BOX, **attributes):
    return {"Subtype": Name(f"/{kind}"), "Rect": rect, **attributes}


@dataclass
class Sheet:
    under: str = ""
    over: str = ""
    torque: str | None = None  # in place of the one cell
    annotations: list = field(default_factory=list)
    setter: object = text
    needs_appearances: bool = False
    table: list = field(default_factory=lambda: TABLE)

    def content(self, is_ruled):
        rules = [line(70, 714 - 20 * row, 520, 714 - 20 * row) for row in range(len(TABLE) + 1)]
        rules += [line(70 + 75 * column, 714, 70 + 75 * column, 514) for column in range(7)]
        cells = [
            self.torque
            if (row, column) == (ROW, TORQUE) and self.torque is not None
            else self.setter(words, 80 + 75 * column, 700 - 20 * row)
            for row, cells in enumerate(self.table)
            for column, words in enumerate(cells)
            if words
        ]
        return "\n".join([self.under, *(rules if is_ruled else ()), *cells, self.over]).encode()

    def pdf(self, is_ruled=True, is_awkward=False):
        """An awkward page is turned and cropped, and has its content in a form."""
        with pikepdf.new() as pdf:
            page = pdf.add_blank_page(page_size=(595, 842)).obj
            layer = pdf.make_indirect(pikepdf.Dictionary(Type=Name.OCG, Name="old"))
            pdf.Root.OCProperties = {"/OCGs": [layer], "/D": {"/OFF": [layer]}}
            pdf.Root.AcroForm = {"/Fields": [], "/NeedAppearances": self.needs_appearances}
            image = pdf.make_stream(b"\xff\xf0\xf0\xff", Subtype=Name.Image, Width=2, Height=2, BitsPerComponent=8)
            image.ColorSpace = Name.DeviceGray
            resources = {"/Font": {"/F": HELVETICA}, "/XObject": {"/I": image}, "/Properties": {"/Off": layer}}
            resources["/ExtGState"] = {"/Clear": {"/ca": 0}, "/Veil": {"/ca": 0.35}}
            page.Resources, page.Contents = resources, pdf.make_stream(self.content(is_ruled))
            if is_awkward:
                form = page.Contents
                form.Subtype, form.BBox, form.Resources = Name.Form, [-999, -999, 999, 999], resources
                form.Matrix = [2, 0, 0, 2, 30, 0]
                page.Resources = {"/XObject": {"/X": form}}
                page.Contents = pdf.make_stream(b"0.5 0 0 0.5 -15 0 cm /X Do")
                page.Rotate, page.CropBox = 90, [40, 300, 560, 800]
            made = {"AP": lambda make: make(pdf, resources), "OC": lambda _: layer}
            page.Annots = [
                pdf.make_indirect(
                    pikepdf.Dictionary({f"/{key}": made.get(key, lambda same: same)(part) for key, part in one.items()})
                )
                for one in self.annotations
            ]
            pdf.Root.AcroForm.Fields = [one for one in page.Annots if one.Subtype == Name.Widget]
            pdf.save(out := io.BytesIO())
        return out.getvalue()


@pytest.fixture(params=[(True, False), (False, True)], ids=["ruled", "unruled and awkward"])
def seen(request):
    """A sheet's lines, with "?" for a word in doubt and "^" before a script; and its complaints."""

    def read(sheet):
        (page,) = cut_pages(io.BytesIO(sheet.pdf(*request.param)), "", [1])
        leaf = read_page(page)
        words = sorted((word for page in leaf.pages for word in page.words), key=lambda word: word.left)
        lines = {}
        for word in words:
            spelled = "?" if word.doubt else word.base + (word.script and f"^{word.script}")
            lines.setdefault(round((word.y - min(word.y for word in words)) / 20), []).append(spelled)
        return [lines[number] for number in sorted(lines)], leaf.complaints

    return read


def with_torque(*words):
    return [*TABLE[:ROW], [*TABLE[ROW][:TORQUE], *words, TABLE[ROW][-1]], *TABLE[ROW + 1 :]]


def each(cases):
    return pytest.mark.parametrize("sheet", cases.values(), ids=cases)


HIDINGS = {
    "unpainted": text("1100", state="3 Tr"),
    "a clip only": text("1100", state="7 Tr"),
    "white": text("1100", state="1 g"),
    "nearly white": text("1100", state="0.98 g"),
    "as its ground": "q 1 1 0 rg 374 596 66 16 re f " + text("1100") + " Q",
    "transparent": text("1100", state="/Clear gs"),
    "under a box": text("1100") + " " + WHITEOUT,
    "under an image": text("1100") + " q 66 0 0 16 374 596 cm /I Do Q",
    "clipped": "q 0 0 9 9 re W n " + text("1100") + " Q",
    "on a hidden layer": "/OC /Off BDC " + text("1100") + " EMC",
    "squashed": text("1100", state="2 Tz"),
    "tiny": text("1100", size=0.8),
}


@pytest.mark.parametrize("hidden", HIDINGS.values(), ids=HIDINGS)
def test_a_figure_without_ink_is_left_out_also_where_another_stands_on_its_spot(seen, hidden):
    lines, complaints = seen(Sheet(torque=hidden))
    assert lines == with_torque()
    assert len(complaints) == 1 or "0.8 Tf" in hidden  # specks stand in no row
    assert seen(Sheet(torque=f"{hidden} {text('1150')}"))[0] == with_torque("1150")


@each(
    {
        "shorter": Sheet(over=f"{WHITEOUT} {text('950')}"),
        "free text": Sheet(
            annotations=[annotation("FreeText", AP=appearance(f"1 g 0 0 66 16 re f 0 g {text(950, 6, 4)}"))]
        ),
        "plain free text": Sheet(
            annotations=[annotation("FreeText", Contents="950", DA="/Helv 10 Tf 0 g", C=[1, 1, 1])]
        ),
        "a stamp": Sheet(
            annotations=[
                annotation(
                    "Stamp", AP=appearance(f"1 g 0 0 132 32 re f 0 g {text(950, 9, 8, size=20)}", (0, 0, 132, 32))
                )
            ]
        ),
        "a square and text": Sheet(annotations=[annotation("Square", IC=[1]), annotation("FreeText", Contents="950")]),
        "a field": Sheet(
            torque="", annotations=[annotation("Widget", FT=Name.Tx, V="950", AP=appearance(text(950, 6, 4)))]
        ),
        "a field with a parent": Sheet(
            torque="", annotations=[annotation("Widget", Parent={"/FT": Name.Tx, "/V": "950"})]
        ),
        "a stale field": Sheet(
            torque="",
            annotations=[annotation("Widget", FT=Name.Tx, V="950", Q=1, AP=appearance(text(1100, 6, 4)))],
            needs_appearances=True,
        ),
        "beside the struck one": Sheet(over=f"{line(379, 603.5, 403, 603.5)} {text('950', 407)}"),
    }
)
def test_a_correction_is_read(seen, sheet):
    assert seen(sheet)[0] == with_torque("950")


def test_a_correction_of_some_digits_is_read(seen):
    assert seen(Sheet(over=f"q 1 g 391.2 596 20 14 re f Q {text('50', 391.12)}"))[0] == with_torque("1150")


@each(
    {
        "its last digit covered": Sheet(over="q 1 g 396.7 596 20 14 re f Q"),
        "half a digit covered": Sheet(over="q 1 g 399.4 596 20 14 re f Q"),
        "its lower half clipped": Sheet(torque=f"q 0 603.5 595 99 re W n {text('1100')} Q"),
        "glyph by glyph": Sheet(torque=f"{text('110')} {text('0', 396.68)} q 1 g 396.7 596 20 14 re f Q"),
        "printed over": Sheet(over=text("2750")),
        "struck alone": Sheet(over=line(379, 603.5, 403, 603.5)),
        "slashed": Sheet(over=line(379, 598, 403, 609)),
        "under a picture": Sheet(annotations=[annotation("Stamp", AP=appearance("66 0 0 16 0 0 cm /I Do"))]),
        "under a stamp without appearance": Sheet(annotations=[annotation("Stamp")]),
        "marked for redaction": Sheet(annotations=[annotation("Redact")]),
        "under text that has no font": Sheet(annotations=[annotation("FreeText", Contents="九百")]),
    }
)
def test_a_figure_that_a_reader_cannot_be_sure_of_is_in_doubt(seen, sheet):
    assert seen(sheet)[0] == with_torque("?")


NEW = {"Contents": "950", "C": [1]}
DIAGONAL = "q 0.8 0.6 -0.6 0.8 150 500 cm {} Q"


@each(
    {
        "white on a dark band": Sheet(under="q 0 0 0.4 rg 372 595 70 18 re f Q", torque=text("1100", state="1 g")),
        "red on green of the same grey": Sheet(
            under="q 0 0.51 0 rg 372 595 70 18 re f Q", torque=text(1100, state="1 0 0 rg")
        ),
        "grey": Sheet(torque=text("1100", state="0.7 g")),
        "highlighted": Sheet(over="q /Veil gs 1 1 0 rg 70 596 450 16 re f Q"),
        "a broad pen under it": Sheet(under=line(70, 603.5, 520, 603.5, "14 w 1 1 0 RG")),
        "underlined": Sheet(over=line(379, 598.5, 403, 598.5)),
        "a white line under it": Sheet(under=line(70, 603.5, 520, 603.5, "1 G")),
        "framed": Sheet(over="q 1 0 0 RG 376 596 32 15 re S Q"),
        "a hidden copy": Sheet(over=text("1100", state="3 Tr")),
        "hidden text beside the table": Sheet(over=text("1 2 3 4", 80, 400, "1 g") + " " + text("5 6 7", 700, 600)),
        "a white digit after it": Sheet(over=text("7", 402.24, state="1 g")),
        "a hidden annotation": Sheet(
            annotations=[annotation("FreeText", F=2, **NEW), annotation("FreeText", F=32, **NEW)]
        ),
        "a note and a link": Sheet(
            annotations=[annotation("Text", **NEW), annotation("Link"), annotation("Highlight")]
        ),
        "a pale watermark under it": Sheet(under=text("PRELIMINARY", 75, 590, "0.85 g", 66)),
        "an opaque watermark over it": Sheet(over=text("DRAFT 2027", 75, 590, "0.6 g", 72)),
        "a black watermark": Sheet(over=text("COPY", 200, 595, "1 Tr", 40)),
        "a red watermark, a little larger": Sheet(over=text("CONFIDENTIAL", 200, 597, "1 0 0 rg", 16)),
        "a watermark between columns": Sheet(over=text("DRAFT", 180, 597, "0.8 g", 14)),
        "a watermark between rows": Sheet(over=text("PRELIMINARY DATA", 200, 590, "0.8 g", 11)),
        "a diagonal watermark": Sheet(over=DIAGONAL.format(text("PRELIMINARY", 0, 0, "0.8 g", 60))),
        "small pale watermarks": Sheet(over=" ".join(text("sample", 222, y, "/Veil gs", 12) for y in (662, 610, 543))),
    }
)
def test_what_leaves_the_table_as_it_is(seen, sheet):
    assert seen(sheet) == (TABLE, ())


def test_an_annotation_on_a_hidden_layer_is_not_read(seen):
    assert seen(Sheet(annotations=[annotation("FreeText", OC=True, **NEW)]))[0] == TABLE


ACROSS = [72, 595, 518, 612]


@each(
    {
        "a line like the rules": Sheet(over=line(70, 603.5, 520, 603.5)),
        "a thin rectangle": Sheet(over="q 1 0 0 rg 75 603 420 1.2 re f Q"),
        "each word": Sheet(over=" ".join(line(79 + 75 * n, 603, 104 + 75 * n, 603) for n in range(6))),
        "a sloping line": Sheet(over=line(72, 599, 518, 608)),
        "StrikeOut": Sheet(annotations=[annotation("StrikeOut", ACROSS, C=[1, 0, 0])]),
        "Line": Sheet(annotations=[annotation("Line", ACROSS, L=[72, 604, 518, 603])]),
        "Ink": Sheet(annotations=[annotation("Ink", ACROSS, InkList=[[72, 603, 200, 605, 350, 602, 518, 604]])]),
    }
)
def test_a_struck_row_is_left_out_with_a_complaint(seen, sheet):
    lines, (complaint,) = seen(sheet)
    assert (lines, "1100" in complaint) == ([*TABLE[:ROW], *TABLE[ROW + 1 :]], True)


@pytest.mark.parametrize("second", ["", line(70, 574, 520, 634)], ids=["diagonal", "cross"])
def test_a_diagonal_strikes_all_rows_that_it_spans(seen, second):
    assert seen(Sheet(over=f"{line(70, 634, 520, 574)} {second}"))[0] == [*TABLE[:4], *TABLE[7:]]


def test_a_struck_row_that_names_the_size_of_the_next_stays_in_doubt(seen):
    table = [HEADER, *([row[0] if row[1] == "5" else "", *row[1:]] for row in ROWS)]
    assert seen(Sheet(table=table, over=line(70, 623.5, 520, 623.5)))[0][4] == ["?"] * 6


def test_a_rule_through_a_label_between_two_rows_strikes_nothing(seen):
    lines, complaints = seen(Sheet(over=f"{text('K1', 120, 590.5)} {line(70, 594, 520, 594)}"))
    assert (any("K1" in words for words in lines), complaints) == (True, ())


def glyph_by_glyph(words, x, y):
    xs = [x + sum(WIDTHS[letter] / 100 + 3 for letter in words[:index]) for index in range(len(words))]
    return " ".join(text(letter, round(at, 2), y) for letter, at in zip(words, xs, strict=True) if letter != " ")


@each(
    {
        "Tc": Sheet(setter=lambda words, x, y: text(words, x, y, "3.5 Tc")),
        "TJ": Sheet(setter=lambda words, x, y: f"BT /F 10 Tf {x} {y} Td [({') -300 ('.join(words)})] TJ ET"),
        "Tc and Tj": Sheet(
            setter=lambda words, x, y: f"q BT /F 10 Tf 3 Tc {x} {y} Td ({') Tj ('.join(words)}) Tj ET Q"
        ),
        "glyph by glyph": Sheet(setter=glyph_by_glyph),
        "a column of two digits": Sheet(setter=lambda words, x, y: text(words, x, y, "3 Tc" * (x == 155))),
        "one cell": Sheet(torque=text("1100", state="7 Tc")),
    }
)
def test_wide_letter_spacing_keeps_words_whole(seen, sheet):
    assert seen(sheet) == (TABLE, ())


def test_columns_of_single_digits_that_are_set_by_letter_spacing_stay_apart(seen):
    assert seen(Sheet(over=text("1234", 80, 500, "9 Tc")))[0] == [*TABLE, ["1", "2", "3", "4"]]


@each(
    {
        "Ts": Sheet(torque="q BT /F 10 Tf 380 600 Td (1100) Tj 4 Ts (1) Tj ET Q"),
        "raised a little": Sheet(torque="q BT /F 10 Tf 380 600 Td (1100) Tj 1.8 Ts (1) Tj ET Q"),
        "by position": Sheet(over=text("1", 402.5, 603.5)),
        "nearly as large": Sheet(over=text("1", 402.5, 603, size=9)),
        "smaller": Sheet(over=text("1", 402.5, 604, size=6)),
        "smaller, on the baseline": Sheet(over=text("1", 402.5, size=6)),
        "before the figure": Sheet(over=text("1", 376.5, 603, size=6)),
        "Unicode": Sheet(torque=text(r"1100\271")),
    }
)
def test_a_footnote_mark_is_a_script(seen, sheet):
    assert seen(sheet) == (with_torque("1100^1"), ())


def torques(catalog):
    table = catalog.table("ratings")
    return {
        (row.key["size"], row.key["ratio"]): cell.value
        for row, column, cell in table.cells()
        if column == "torque_nm" and cell.status is Status.CLEAN
    }


def ingested(tmp_path, sheet, **how):
    (tmp_path / "a.pdf").write_bytes(replace(sheet, under=f"{sheet.under} {text(FOOTER, 80, 40)}").pdf(**how))
    return read_catalog([tmp_path / "a.pdf"], "acme")


EXPECTED = {(row[0], float(row[1])): float(row[TORQUE]) for row in ROWS}


@pytest.mark.parametrize("is_ruled", [True, False])
@each(
    {
        "covered in part": Sheet(over="q 1 g 396.7 596 20 14 re f Q"),
        "struck alone": Sheet(over=line(379, 603.5, 403, 603.5)),
        "its size struck": Sheet(over=line(79, 603.5, 100, 603.5)),
        "its ratio struck": Sheet(over=line(154, 603.5, 170, 603.5)),
        "struck with its row": Sheet(over=line(70, 603.5, 520, 603.5)),
        "hidden": Sheet(over=WHITEOUT),
    }
)
def test_such_a_figure_gives_no_clean_rating_and_costs_no_other(tmp_path, sheet, is_ruled):
    assert torques(ingested(tmp_path, sheet, is_ruled=is_ruled)) == {k: v for k, v in EXPECTED.items() if v != 1100}


def test_a_table_that_is_all_fields_is_found(tmp_path):
    fields = [
        annotation("Widget", [74 + 75 * column, 696 - 20 * row, 140 + 75 * column, 712 - 20 * row], FT=Name.Tx, V=words)
        for row, cells in enumerate(TABLE)
        for column, words in enumerate(cells)
    ]
    assert torques(ingested(tmp_path, Sheet(table=[], annotations=fields))) == EXPECTED


def test_a_correction_is_read_under_a_bundled_profile(tmp_path):
    before = read_catalog([path := write_pdf(tmp_path / "before.pdf", section("9.1.2"))])
    with pikepdf.open(path) as pdf:
        place = cell(before, "solid_shaft", "W", size="M").place
        page = pdf.pages[place.page - 1]
        (left, top, right, bottom), height = place.box, float(page.MediaBox[3])
        rect = [left - 1, height - bottom - 0.6, right + 1, height - top + 0.6]
        page.Annots = [pikepdf.Dictionary(**annotation("FreeText", rect, Contents="240,5", C=[1]))]
        pdf.save(tmp_path / "a.pdf")
    after = read_catalog([tmp_path / "a.pdf"])
    assert cell(after, "solid_shaft", "W", size="M").value == 240.5
    assert len(values(before).items() - values(after).items()) == 1


@pytest.mark.parametrize(
    "name",
    [
        "clipped-row",
        "form-field",
        "freetext",
        "letter-spacing",
        "off-page",
        "struck-row",
        "watermark",
        "white-text",
        "whiteout",
    ],
)
def test_the_customers_faults(name):
    with shared(f"faults/{name}.expected.csv").open() as file:
        expected = {(row["size"], float(row["ratio"])): float(row["torque_nm"]) for row in csv.DictReader(file)}
    assert torques(read_catalog([shared(f"faults/{name}.pdf")], "acme")) == expected
