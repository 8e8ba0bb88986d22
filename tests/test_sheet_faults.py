"""A sheet is read as a reader sees it. The rows keep P = M·n/9550 and n2 = n1/i; 1 lbf·in is 0.112984829 Nm."""

import csv
import re
import zipfile
from datetime import date, time, timedelta

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Color, Font, PatternFill
from openpyxl.xml.constants import SHARED_STRINGS, SHEET_MAIN_NS

import gearcat
from gearcat.ingest.pipeline import read_catalog
from gearcat.ingest.read.sheet.formats import shown
from gearcat.ingest.read.sheet.xlsx import read_xlsx
from gearcat.intake.designation_lists import read_designations
from gearcat.intake.enquiries import read_enquiries
from gearcat.schemas.numbers import decimal_mark_of, numbers_in
from tests.conftest import shared

HEADER = ["size", "ratio", "n1_rpm", "n2_rpm", "torque_nm", "power_kw"]
ROWS = [
    ["H40", 5, 1400, 280, 420, 12.8],
    ["H40", 10, 1400, 140, 450, 6.87],
    ["H50", 5, 1400, 280, 1020, 31.2],
    ["H50", 40, 1400, 35, 1100, 4.2],
]
TORQUES = {("H40", 5): 420, ("H40", 10): 450, ("H50", 5): 1020, ("H50", 40): 1100}
LBF_IN = 0.112984829


@pytest.fixture
def page():
    page = openpyxl.Workbook().active
    for row in (HEADER, *ROWS):
        page.append(row)
    return page


@pytest.fixture
def saved(page, tmp_path):
    def save():
        page.parent.save(tmp_path / "sheet.xlsx")
        return tmp_path / "sheet.xlsx"

    return save


@pytest.fixture
def read(saved):
    return lambda: read_catalog([saved()], "acme")


def column(catalog, name="torque_nm"):
    rows = catalog.table("ratings").rows
    return {(row.key["size"], row.key["ratio"]): row.cells[name].value for row in rows if name in row.cells}


def messages(catalog):
    return " ".join(finding.message for finding in catalog.findings)


def without(*keys):
    return {key: value for key, value in TORQUES.items() if key not in keys}


def raised(text, mark):
    return CellRichText(text, TextBlock(InlineFont(vertAlign="superscript"), mark))


@pytest.mark.parametrize(
    "name",
    ["na-power.csv", "sheet-merged-size.xlsx", "sheet-number-format.xlsx", "sheet-ratio-colon.xlsx",
     "sheet-superscript.xlsx"],
)  # fmt: skip
def test_the_shared_faults(name):
    path = shared(f"faults/{name}")
    catalog = read_catalog([path], "acme")
    rows = list(csv.DictReader(path.with_suffix(".expected.csv").read_text().splitlines()))
    for figure in ("torque_nm", "power_kw"):
        expected = {(row["size"], float(row["ratio"])): float(row[figure]) for row in rows if row[figure]}
        assert column(catalog, figure) == pytest.approx(expected, abs=0.05)


def test_a_merged_cell_counts_in_each_of_its_rows(page, saved, read):
    for cells in ("A2:A3", "A4:A5", "C2:C5"):
        page.merge_cells(cells)
    page["G1"], page["G2"], page["G4"] = "mass_kg", 12, 21
    page.merge_cells("G2:G3")
    catalog = read()
    assert (column(catalog), column(catalog, "n1_rpm")["H50", 40], messages(catalog)) == (TORQUES, 1400, "")
    assert column(catalog, "mass_kg") == {("H40", 5): 12, ("H40", 10): 12, ("H50", 5): 21}
    (sheet,) = read_xlsx(saved().read_bytes(), "sheet", "")
    assert sheet.lines[1].words[0] is sheet.lines[2].words[0]


def test_cells_merged_across(page, read):
    page["E2"], page["A6"] = "n/a", "All figures for 20 °C"
    for cells in ("E2:F2", "E3:F3", "A6:F6"):
        page.merge_cells(cells)
    catalog = read()
    assert column(catalog) == without(("H40", 5)) | {("H40", 10): None}  # 450 cannot be torque and power
    assert column(catalog, "power_kw") == {("H40", 10): None, ("H50", 5): 31.2, ("H50", 40): 4.2}


def test_a_range_merged_over_the_whole_worksheet_costs_nothing(saved, tmp_path):
    merged = b'</sheetData><mergeCells><mergeCell ref="G1:XFD1048576"/></mergeCells>'
    with zipfile.ZipFile(saved()) as old, zipfile.ZipFile(tmp_path / "wide.xlsx", "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"</sheetData>", merged))
    assert column(read_catalog([tmp_path / "wide.xlsx"], "acme")) == TORQUES


def test_a_header_of_merged_cells(page, read):
    page.insert_rows(2)
    page["C1"], page["E1"], page["G1"] = "Speed", "Torque", "Power"
    page.move_range("F3:F6", cols=1)
    page["C2"], page["D2"], page["E2"], page["F2"], page["G2"] = "n1 [rpm]", "n2 [rpm]", "Nm", "lbf·in", "kW"
    page["F3"] = 3717
    for cells in ("A1:A2", "B1:B2", "C1:D1", "E1:F1"):
        page.merge_cells(cells)
    catalog = read()
    assert (column(catalog), column(catalog, "n2_rpm")["H50", 40]) == (TORQUES, 35)
    assert (column(catalog, "power_kw")["H40", 5], "another gives torque_nm" in messages(catalog)) == (12.8, True)


@pytest.mark.parametrize(
    ("title", "number_format", "written"),
    [
        ("Torque", '0 "lbf·in"', lambda nm: nm / LBF_IN),
        ("Torque", '0.0 "kNm"', lambda nm: nm / 1000),
        ("Torque", r"0.0,\ \k\N\m", float),
        ("Torque", '[<1000]0" Nm";0.00," kNm"', float),
        ("Torque [kNm]", "0.00,", float),
        ("torque_nm", '0.0,"k"', float),
        ("torque_nm", '#,##0 "N·m"', float),
        ("torque_nm", '_(* #,##0_);_(* (#,##0);_(* "-"??_);_(@_)', float),
        ("Torque (daNm)", "General", lambda nm: nm / 10),
        ("torque_nm", "General", lambda nm: f"{nm / 1000} kNm"),
        ("Torque", '@" kNm"', lambda nm: str(nm / 1000)),
    ],
)
def test_a_unit_in_the_format_the_cell_or_the_header(page, read, title, number_format, written):
    page["E1"] = title
    for cell in page["E"][1:]:
        cell.value, cell.number_format = written(cell.value), number_format
    catalog = read()
    assert (column(catalog), messages(catalog)) == (pytest.approx(TORQUES), "")


def test_units_in_a_row_hold_until_others_are_stated(tmp_path):
    text = "size,ratio,n1_rpm,torque_nm\n,,rpm,kNm\nA,5,1400,1.2\n,,rpm,daNm\nB,5,1400,150\n"
    (tmp_path / "a.csv").write_text(text + "Size,Ratio,n1,Torque [lbf in]\nC,5,1400,10000\n")
    expected = {("A", 5): 1200, ("B", 5): 1500, ("C", 5): 10000 * LBF_IN}
    assert column(read_catalog([tmp_path / "a.csv"], "acme")) == pytest.approx(expected)


@pytest.mark.parametrize("header", ["Torque", "torque_nm\n,,rpm,tf·m", "Torque [kW]"])
def test_a_torque_without_a_known_unit_is_no_rating(tmp_path, header):
    (tmp_path / "a.csv").write_text(f"size,ratio,n1_rpm,{header}\nA,5,1400,12\n")
    catalog = read_catalog([tmp_path / "a.csv"], "acme")
    assert (column(catalog), "is left out" in messages(catalog)) == ({("A", 5): None}, True)


def test_a_format_that_contradicts_its_header(page, read):
    page["E3"].number_format = '0" lbf·in"'
    page["E4"].number_format = '0.00," kNm"'  # the same torque, shown in another unit
    page["E5"].number_format = "0.0,"
    catalog = read()
    assert column(catalog) == TORQUES | {("H40", 10): None, ("H50", 40): None}
    assert "its format says lbf·in, and its header Nm" in messages(catalog)


def test_a_converted_figure_is_not_confirmed_in_the_stored_unit(page, saved, cli):
    page["E1"], page["E2"] = "Torque [daNm]", 4200
    gearcat.ingest_catalog(saved(), catalog="acme")
    run = cli("review", "acme", "ratings", "H40", "5", "torque_nm", "--confirm", "--reason", "as sent")
    assert run.refused('"4200 daNm"')


def test_temperatures_are_converted(tmp_path):
    (tmp_path / "a.csv").write_text("Ambient [°F],factor\n68,1\n104,1.4\n", "utf-8")
    assert read_catalog([tmp_path / "a.csv"], "rexnord-c4").table("ambient_factor").distinct("ambient_c") == [20, 40]


@pytest.mark.parametrize("size", ["Total", "Summe:", "\x1b[32mH40\x1b[0m"])
def test_a_row_that_names_no_gear_unit_is_no_rating(tmp_path, size):
    (tmp_path / "a.csv").write_text(f"size,ratio,torque_nm\nH40,5,420\nH40,10,450\n{size},15,870\n")
    catalog = read_catalog([tmp_path / "a.csv"], "acme")
    assert (column(catalog), "rows left out: 1" in messages(catalog)) == (without(("H50", 5), ("H50", 40)), True)


def test_prefixes_and_ratios_in_the_format(page, read):
    for size, ratio in page["A2:B5"]:
        size.value, size.number_format, ratio.number_format = int(size.value[1:]), '"H"000', '0":1"'
    assert column(read()) == {(f"H0{size[1:]}", ratio): nm for (size, ratio), nm in TORQUES.items()}


@pytest.mark.parametrize("blank", ["n/a", "N/A", "n.a.", "n. a.", "k.A.", "–", "none", "NA", "n/a*"])
def test_no_value_is_a_blank_that_costs_no_other_cell(page, read, blank):
    page["F2"] = page["D3"] = blank
    catalog = read()
    assert (column(catalog), messages(catalog)) == (TORQUES, "")
    assert ("H40", 5) not in column(catalog, "power_kw")
    assert {cell.status for _, _, cell in catalog.table("ratings").cells()} == {"clean"}


@pytest.mark.parametrize(
    "written",
    ["{}:1".format, "1:{}".format, "1/{}".format, "i={}".format, "i = {},0 : 1".format, "{:02}:01:00".format,
     lambda ratio: time(1, ratio), lambda ratio: timedelta(hours=ratio, minutes=1)],
)  # fmt: skip
def test_ratios_as_people_type_them(page, read, written):
    for cell in page["B"][1:]:
        cell.value = written(cell.value)
    catalog = read()
    assert (column(catalog), messages(catalog)) == (TORQUES, "")


@pytest.mark.parametrize("ratio", ["5:2", "5:00", time(5, 30), date(2026, 1, 5), "5/10"])
def test_what_is_no_ratio_gives_no_row(page, read, ratio):
    page["B2"], page["D2"], page["F2"] = ratio, None, None
    catalog = read()
    assert (column(catalog), "rows left out: 1" in messages(catalog)) == (without(("H40", 5)), True)


@pytest.mark.parametrize(
    "marked",
    [lambda text: raised(text, "1"), lambda text: raised(text, "2)"), "{}¹".format, "{} ²⁾".format, "{}*".format,
     "{} 1)".format, "{}1)".format, "{}(1)".format, "{} [2]".format],
)  # fmt: skip
def test_a_footnote_mark_joins_no_size_figure_or_title(page, read, marked):
    page["D1"] = raised("n2 min", "-1")
    for address in ("A4", "B3", "E3", "E1", "A1"):
        page[address] = marked(str(page[address].value))
    catalog = read()
    assert (column(catalog), messages(catalog)) == (TORQUES, "")
    (row,) = catalog.table("ratings").where(size="H40", ratio=10)
    assert row.cells["torque_nm"].mark


def test_rich_text_among_the_shared_strings(page, saved):
    """As Excel stores it; openpyxl writes it into the cell."""
    page["E3"] = "to be shared"
    runs = '<r><t>450</t></r><r><rPr><vertAlign val="superscript"/></rPr><t>1</t></r>'
    listed = f'<Override PartName="/xl/strings.xml" ContentType="{SHARED_STRINGS}"/></Types>'
    with zipfile.ZipFile(path := saved()) as old:
        parts = {name: old.read(name).decode() for name in old.namelist()}
    with zipfile.ZipFile(path, "w") as new:
        new.writestr("xl/strings.xml", f'<sst xmlns="{SHEET_MAIN_NS}"><si>{runs}</si></sst>')
        for name, xml in parts.items():
            changed = re.sub(r'<c r="E3".*?</c>', '<c r="E3" t="s"><v>0</v></c>', xml)
            new.writestr(name, changed.replace("</Types>", listed))
    assert column(read_catalog([path], "acme")) == TORQUES


VOID = {
    "struck": ({"font": Font(strike=True)}, "struck through"),
    "white": ({"font": Font(color="FFFFFF")}, "hidden"),
    "the theme's white": ({"font": Font(color=Color(theme=0))}, "hidden"),
    "its fill's colour": ({"font": Font(color="C00000"), "fill": PatternFill("solid", fgColor="C00000")}, "hidden"),
    "empty format": ({"number_format": ";;;"}, "hidden"),
    "white format": ({"number_format": "[White]0;;;[White]@"}, "hidden"),
}


@pytest.mark.parametrize(("style", "why"), VOID.values(), ids=VOID)
def test_what_is_cancelled_or_unseen_gives_no_rating(page, read, style, why):
    page.append(["H40", 5, 1400, 280, 400, 12.2])  # the row that was replaced
    for cell in (*page[6], page["E3"]):
        for name, value in style.items():
            setattr(cell, name, value)
    catalog = read()
    assert column(catalog) == TORQUES | {("H40", 10): None}
    assert [(f.place.line, why in f.message) for f in catalog.findings] == [(6, True), (3, True)]


def test_white_type_on_a_dark_fill_is_seen_and_a_struck_run_is_not_used(page, read):
    for cell in (*page[1], *page[2]):
        cell.font, cell.fill = Font(color="FFFFFF"), PatternFill("solid", fgColor="003366")
    page["E3"] = CellRichText(TextBlock(InlineFont(strike=True), "4"), "50")
    assert column(read()) == TORQUES | {("H40", 10): None}


def test_hidden_rows_and_columns(page, read):
    page.merge_cells("A2:A3")
    page.row_dimensions[2].hidden = page.row_dimensions[5].hidden = True
    page.column_dimensions["F"].hidden = True
    catalog = read()
    assert (column(catalog), column(catalog, "power_kw")) == (without(("H40", 5), ("H50", 40)), {})
    assert "hidden; rows left out: 2" in messages(catalog)
    assert 'column "power_kw" is left out, as it is hidden' in messages(catalog)


def test_a_users_own_list_keeps_filtered_rows_but_not_struck_ones(page, saved):
    page.delete_rows(1, 5)
    rows = [["designation", "output_power_kw", "output_speed_rpm"], ["A", raised("11", "1"), 48], ["B", 15, 48]]
    for number, row in enumerate(rows, start=1):
        for letter, value in zip("ABC", row, strict=True):
            page[f"{letter}{number}"] = value
    page.row_dimensions[2].hidden = True
    page["A3"].font = Font(strike=True)
    filtered, struck = read_enquiries(saved(), pytest.fail)
    assert (filtered.duty.output_power_kw, struck.duty, "struck through" in struck.problem) == (11, None, True)
    assert read_designations(saved()) == [(2, "A"), (3, "")]


@given(st.floats(-1e9, 1e9) | st.text(max_size=5), st.text('0#?.,;%"\\[]<>=$@/ EkH_*-', max_size=14))
def test_any_format_shows_some_text(value, number_format):
    assert isinstance(shown(value, number_format), str)


@given(st.integers(1, 10**9), st.sampled_from([".,", ",.", ", ", ".'"]))
def test_a_number_with_two_decimals_shows_its_mark_and_means_one_value(hundredths, marks):
    text = f"{hundredths / 100:,.2f}".translate(str.maketrans(".,", marks))
    assert [number.value for number in numbers_in(text)] == [hundredths / 100]
    assert decimal_mark_of([f"{text} Nm", "1.250", "12"]) == marks[0]
