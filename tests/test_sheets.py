"""CSV and XLSX in and out. Expected values are the catalog's, or follow from P = M·n/9550 and n2 = n1/i."""

import codecs
import csv
import io
import re
import zipfile
from datetime import date

import openpyxl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import gearcat
from gearcat.ingest.limits import MAX_UNPACKED_MB
from gearcat.ingest.pipeline import read_catalog
from gearcat.ingest.profile import bundled_profiles
from gearcat.ingest.read.sheet.cells import MAX_FILE_MB, MAX_ROWS
from gearcat.output.exports import encode, sheet_names, sheet_of
from tests.conftest import CONVEYOR, cell, replaced, shared, values
from tests.typeset import EXCERPT

HEADER = ["family", "size", "variant", "ratio", "n1_rpm", "n2_rpm", "torque_nm", "power_kw", "radial_load_n"]
ROWS = [
    ["C", "C002", "EZ301U", 3.835, 3000, 782.3, 3.5, 0.29, 1900],
    ["C", "C302", "EZ501U", 31.04, 3000, 96.6, 129, 1.3, 4350],
    ["C", "C612", "EZ802Ü", 49.277, 2000, 40.6, 1250, 5.3, 12500],
]
TYPED_HEADER = " Family|SIZE |Variant|Ratio|n1 [rpm]|N2 RPM|Torque (Nm)|Power kW|radial load, N"
EXPECTED = {(row[1], name): value for row in ROWS for name, value in zip(HEADER[3:], row[3:], strict=True)}
RENOLD = "family,size,variant,power_kw,ratio,n2_rpm,torque_nm,service_factor\n"


def as_csv(rows=ROWS, delimiter=",", number=str, header=HEADER):
    text = io.StringIO()
    lines = [[value if isinstance(value, str) else number(value) for value in row] for row in (header, *rows)]
    csv.writer(text, delimiter=delimiter, lineterminator="\n").writerows(lines)
    return text.getvalue()


def as_xlsx(**worksheets):
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for title, rows in worksheets.items():
        page = workbook.create_sheet(title)
        for row in rows:
            page.append(row)
        page.sheet_state = "hidden" if title == "hidden" else "visible"
    data = io.BytesIO()
    workbook.save(data)
    return data.getvalue()


def rezipped(data, change):
    out = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if "worksheets/" in name else old.read(name))
    return out.getvalue()


def german(number):
    return f"{number:,}".translate(str.maketrans(",.", ".,"))


def with_cell(size, column, value):
    index = HEADER.index(column)
    return [[*row[:index], value, *row[index + 1 :]] if row[1] == size else row for row in ROWS]


def figures(catalog):
    return {(row.key["size"], name): figure.value for row, name, figure in catalog.table("ratings").cells()}


def doubted(catalog):
    return {key for key, value in figures(catalog).items() if value is None}


def faults(catalog):
    return [finding.message for finding in catalog.findings if finding.place]


@pytest.fixture
def save(tmp_path):
    def write(content, name=None):
        data = content.encode() if isinstance(content, str) else content
        path = tmp_path / (name or ("sheet.xlsx" if data.startswith(b"PK") else "sheet.csv"))
        path.write_bytes(data)
        return path

    return write


@pytest.fixture
def sheet(save):
    return lambda content, catalog="stober-c", name=None: read_catalog([save(content, name)], catalog)


OFFICE = {
    "clean": as_csv(),
    "BOM, CRLF": codecs.BOM_UTF8 + as_csv().replace("\n", "\r\n").encode(),
    "UTF-16, tabs": as_csv(delimiter="\t").encode("utf-16"),
    "Windows-1252, German numbers": as_csv(delimiter=";", number=german).encode("cp1252"),
    "decimal commas in quotes": as_csv(number=german),
    "thousands commas": as_csv(number=lambda number: f"{number:,}"),
    "thousands spaces": as_csv(delimiter=";", number=lambda number: german(number).replace(".", "\u202f")),
    "apostrophes": as_csv(delimiter=";", number=lambda number: f"{number:_}".replace("_", "'")),
    "scientific": as_csv(number=lambda number: f"{number:.4E}"),
    "sep line": "sep=;\n" + as_csv(delimiter=";"),
    "titles, notes and empty rows": "Ratings, 2026\n\n,,,\n" + as_csv().replace("\n", "\n\n") + "Subject to change\n",
    "trailing columns": as_csv().replace("\n", ",,,\n"),
    "typed header": as_csv(header=TYPED_HEADER.split("|")),
    "units, repeated header": as_csv([["", "", "", "", "1/min", "[rpm]", "Nm", "kW", "N"], ROWS[0], HEADER, *ROWS[1:]]),
    "repeated row": as_csv([*ROWS, ROWS[0]]),
    "XLSX": as_xlsx(a=[["Ratings"], [], [None, *HEADER], *([None, *row] for row in ROWS)]),
    "XLSX, numbers as text": as_xlsx(a=[HEADER, *([*row[:3], *map(german, row[3:])] for row in ROWS)]),
}


@pytest.mark.parametrize("content", OFFICE.values(), ids=OFFICE)
def test_sheets_as_offices_save_them(sheet, content):
    catalog = sheet(content)
    assert (figures(catalog), faults(catalog)) == (EXPECTED, [])
    assert catalog.table("ratings").distinct("variant") == ["EZ301U", "EZ501U", "EZ802Ü"]


def test_a_sheet_is_published_beside_the_catalogs_tables(cli, store, save):
    path = save(as_xlsx(Notes=[["Made by sales"]], Small=[HEADER, *ROWS[:2]], Large=[["Title"], HEADER, ROWS[2]]))
    assert cli("ingest", path, "--catalog", "stober-c", "--publish").status == 0
    assert 'sheet.xlsx, sheet "Large", line 3' in cli("explain", "stober-c", "ratings", "C612", "torque_nm").out
    (motor,) = gearcat.explain_value("stober-c", ["motor", "EZ802U", "q0"])
    assert (motor.cell.value, motor.carried_from) == (232.5, "first")


def test_a_sheet_replaces_that_table_of_a_text_in_the_same_call(save, rexnord):
    path = save("family,efficiency\nC,0.955\n", "efficiency.csv")
    catalog = read_catalog([path, EXCERPT])
    assert [figure.value for _, _, figure in catalog.table("efficiency").cells()] == [0.955]
    assert catalog.table("ratings") == rexnord.table("ratings")
    assert cell(catalog, "efficiency", "efficiency", family="C").place.line == 2


def test_tab_separated_text_goes_to_the_reader_that_its_header_calls_for(save, sheet, rexnord):
    assert figures(sheet(as_csv(delimiter="\t").encode("utf-16"), name="unicode.txt")) == EXPECTED
    assert values(read_catalog([save(EXCERPT.read_bytes(), "catalog.tsv")])) == values(rexnord)


def test_formulas_give_their_stored_result_and_floats_break_no_law(sheet):
    rows = [[*row[:5], row[4] / row[3], row[6], row[6] * row[4] / row[3] / 9549.3, "=1+1"] for row in ROWS]
    data = as_xlsx(a=[HEADER, *rows])
    computed = sheet(rezipped(data, lambda xml: re.sub(rb"</f><v ?/>|</f><v></v>", b"</f><v>2000</v>", xml)))
    assert figures(computed)["C612", "n2_rpm"] == pytest.approx(2000 / 49.277)
    assert (figures(computed)["C612", "radial_load_n"], doubted(computed)) == (2000, set())
    assert doubted(sheet(data)) == {(row[1], "radial_load_n") for row in ROWS}


@pytest.mark.parametrize("value", [date(2026, 5, 12), "#DIV/0!", "some", -4350, 4350000, True])
def test_what_is_no_plausible_figure_is_suspect_even_in_an_optional_column(sheet, value):
    catalog = sheet(as_xlsx(a=[HEADER, *with_cell("C302", "radial_load_n", value)]))
    assert doubted(catalog) == {("C302", "radial_load_n")}


def test_the_laws_decide_an_ambiguous_separator_or_it_is_suspect(sheet):
    header = "size;ratio;n1_rpm;n2_rpm;torque_nm;power_kw;radial_load_n\n"
    catalog = sheet(header + "A;50;2000;40;1.250;5;12.500\nB;2;3000;1500;6.250;1;\n")
    assert (figures(catalog)["A", "torque_nm"], figures(catalog)["B", "torque_nm"]) == (1250, 6.25)
    assert doubted(catalog) == {("A", "radial_load_n")}


def test_a_few_decimals_in_a_long_column_are_no_damage(sheet):
    rows = [["C", f"C{n}", "", 10, 3000, 300, 100 + n, "", ""] for n in range(80)]
    rows[5][6] = 105.25
    catalog = sheet(as_csv(rows))
    assert (figures(catalog)["C5", "torque_nm"], doubted(catalog)) == (105.25, set())


def test_a_figure_that_is_off_tenfold_does_not_bend_its_neighbour(sheet):
    catalog = sheet(as_csv(with_cell("C302", "power_kw", 0.13)))
    assert doubted(catalog) == {("C302", "torque_nm"), ("C302", "power_kw")}


def test_a_lost_separator_is_repaired_where_only_that_cell_can_be_wrong(sheet):
    repaired = cell(sheet(as_csv(with_cell("C302", "n2_rpm", 966))), "ratings", "n2_rpm", size="C302")
    assert (repaired.raw, repaired.value, repaired.status) == ("966", 96.6, "repaired")


@settings(max_examples=25, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.lists(st.tuples(st.floats(3, 200), st.sampled_from([1500, 3000]), st.floats(30, 1500)), min_size=2, max_size=6),
    st.sampled_from(["n2_rpm", "torque_nm", "power_kw"]),
    st.sampled_from([1, 0.1, 10, 1.4]),
    st.sampled_from([(",", str), (";", german)]),
)
def test_rounded_rows_are_clean_and_a_wrong_figure_never_passes(sheet, units, column, factor, style):
    def rounded(value):
        return float(f"{value:.3g}")

    rows = [
        ["C", f"C{n}", "EZ", round(i, 2), n1, rounded(n1 / i), rounded(torque), rounded(torque * n1 / i / 9550), ""]
        for n, (i, n1, torque) in enumerate(units)
    ]
    truth = {(row[1], name): value for row in rows for name, value in zip(HEADER[3:8], row[3:8], strict=True)}
    rows[0][HEADER.index(column)] = rounded(truth["C0", column] * factor)
    got = figures(sheet(as_csv(rows, *style)))
    for key, value in truth.items():
        assert got.get(key) == value or (got.get(key) is None and key[0] == "C0" and factor != 1)


def test_empty_keys_and_the_other_ratio(sheet):
    catalog = sheet("size,ratio_nominal,n1_rpm,n2_rpm,torque_nm\nC002,4,3000,782.3,3.5\nC002,4,1500,391,3.5\n")
    assert [dict(row.key) for row in catalog.table("ratings").rows] == [
        {"family": "", "size": "C002", "variant": "", "ratio": 4, "n1_rpm": n1_rpm} for n1_rpm in (3000, 1500)
    ]
    assert (doubted(catalog), faults(catalog)) == (set(), ["ratio is empty, so ratio_nominal stands in for it"])
    other = sheet("family,size,ratio,n1_rpm,n2_rpm,torque_nm,power_kw\nD,K,200,1500,7.5,31500,25\n", "rexnord-c4")
    assert cell(other, "ratings", "torque_nm", size="K", ratio_nominal=200).value == 31500


def test_rows_without_a_variant_are_told_apart_by_their_ratio(sheet):
    catalog = sheet(RENOLD + ",9,,7.5,20,72,930,3\n,9,,7.5,40,36,1860,1.8\n", "renold-k")
    assert [(*row.key.values(), row.cells["torque_nm"].value) for row in catalog.table("ratings").rows] == [
        ("K", "09", "", 7.5, 20, 930),
        ("K", "09", "", 7.5, 40, 1860),
    ]


def test_columns_and_worksheets_that_the_profile_lacks_are_not_dropped_silently(sheet):
    header = ["family", "size", "ratio_nominal", "n1_rpm", "n2_rpm", "torque_nm", "power_kw", "radial_load_n", "Price"]
    row = ["D", "K", 200, 1500, 7.5, 31500, 25, 90000, 100]
    catalog = sheet(as_xlsx(a=[header, row], hidden=[header, row], prices=[[1, 2], [3, 4]]), "rexnord-c4")
    assert figures(catalog)["K", "radial_load_n"] == 90000
    for word, message in zip(("Price", "is hidden", "no header", "radial_load_n"), faults(catalog), strict=True):
        assert word in message


def test_shifted_and_cut_off_rows_give_no_figures(sheet):
    shifted = sheet(replaced(as_csv(), "31.04", "31,04"))
    assert shifted.table("ratings").distinct("size") == ["C002", "C612"]
    assert "more cells than the header" in faults(shifted)[0]
    cut = sheet("size,ratio,torque_nm,mass_kg\nA,5,120,9\nB,5,340,12\nC,5,12")
    assert doubted(cut) == {("C", "torque_nm")}


def test_the_order_of_the_rows_does_not_matter(sheet, rexnord):
    header, *rows = encode(sheet_of(rexnord, "ratings"), "csv").decode().splitlines()
    rows = sorted((row for row in rows if row.startswith("D,")), key=lambda row: row[::-1])
    got = values(sheet("\n".join([header, *rows, ""]), "rexnord-c4"))
    assert got == {
        key: value
        for key, value in values(rexnord).items()
        if key[0] == "mass" or " ".join(key).startswith("ratings family=D")
    }


def round_trip(sheet, catalog, name, file_format):
    def cells(edition):
        tables = [
            table for table in edition.tables.values() if name == ("dimensions" if table.is_dimensions else table.name)
        ]
        return {
            (table.name, row.label, column): (
                one.value,
                one.value and one.tolerance,
                one.status == "suspect",
                one.mark == "consult",
            )
            for table in tables
            for row, column, one in table.cells()
        }

    if (exported := sheet_of(catalog, name)).rows:
        again, before = cells(sheet(encode(exported, file_format), catalog.id)), cells(catalog)
        assert {key: again.get(key) for key in before} == before
        assert all(state[0] is None for key, state in again.items() if key not in before)


def test_every_table_comes_back_as_it_was_exported(sheet, rexnord):
    for name in sheet_names(rexnord):
        round_trip(sheet, rexnord, name, "csv")
    for file_format in ("xlsx", "excel-csv", "excel-csv-semicolon"):
        for name in ("dimensions", "service_factor", "peak_factor"):
            round_trip(sheet, rexnord, name, file_format)


@pytest.mark.parametrize("catalog_id", ["stober-c", "redex-sr", "renold-k"])
def test_the_other_catalogs_come_back_too(as_read, sheet, catalog_id):
    catalog = as_read(shared(f"pdfs/typeset/{catalog_id}.pdf"))
    for name in sheet_names(catalog):
        round_trip(sheet, catalog, name, "csv")


def test_a_suspect_in_an_optional_column_consult_and_formula_text_survive(sheet):
    text = "machine,hours_per_day,factor,status\n'=Crusher,<=3,,suspect\nMill,<=3,,consult\nFan,<=3,,\n"
    catalog = sheet(text, "rexnord-c4")
    assert {
        row.key["machine"]: (factor.status, factor.mark) for row, _, factor in catalog.table("service_factor").cells()
    } == {
        "=Crusher": ("suspect", ""),
        "Mill": ("clean", "consult"),
    }


def test_a_printed_dash_stays_blank_and_a_deleted_rating_does_not(sheet):
    oil = sheet("max_oil_c,mineral_h,synthetic_h,status\n95,2000,12500,clean\n110,,9000,clean\n", "rossi-g")
    assert [set(row.cells) for row in oil.table("oil_change").where(max_oil_c=110)] == [{"max_oil_c", "synthetic_h"}]
    assert doubted(sheet("size,ratio,torque_nm,mass_kg,status\nC0,5,,9,clean\n")) == {("C0", "torque_nm")}


def test_tables_with_the_same_columns_are_told_apart(sheet):
    both = sheet(as_xlsx(coil_factor=[["factor"], [2]], fouling_factor=[["factor"], [1.18]]), "rossi-g")
    again = sheet(encode(sheet_of(both, "fouling_factor"), "csv"), "rossi-g")
    assert values(again) == {("fouling_factor", "", "factor"): (1.18, "")}
    with pytest.raises(gearcat.BadInputError, match="fits the tables"):
        sheet("factor\n1.18\n", "rossi-g")


def test_a_sign_is_kept_and_checked(sheet):
    header = "size,combination,ratio,rho,efficiency,stationary_kw,rotating_kw\n"
    ratios = [
        cell(sheet(f"{header}18,25,{ratio},{rho},0.9,1,1\n", "redex-sr"), "ratios", "ratio", size="18")
        for ratio, rho in ((-4, 1.25), (5, 0.8), (-5, 0.8))
    ]
    assert [(ratio.value, ratio.status) for ratio in ratios] == [(-4, "clean"), (5, "clean"), (None, "suspect")]


def test_selection_follows_an_edited_export(store, save):
    assert gearcat.select(CONVEYOR).candidates[0].size == "K"
    lines = gearcat.export_table("rexnord-c4", "ratings").decode().splitlines(keepends=True)
    path = save("".join(line for line in lines if line.startswith(("family", "C,L,", "C,M,"))))
    gearcat.ingest_catalog(path, catalog="rexnord-c4", publish=True, force=True)
    assert gearcat.select(CONVEYOR).candidates[0].size == "L"


COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(504)
REFUSED = {
    "old .xls format": ("a.xls", lambda: COMPOUND_FILE + "Workbook".encode("utf-16-le")),
    "password-protected": ("a.xlsx", lambda: COMPOUND_FILE + "EncryptedPackage".encode("utf-16-le")),
    "damaged": ("a.xlsx", lambda: as_xlsx(a=[HEADER, *ROWS])[:-300]),
    "is no XLSX": ("a.xlsx", lambda: rezipped(as_xlsx(a=[HEADER, *ROWS]), lambda xml: xml[:-200])),
    'no header of a table of stober-c (it has "Name, Price")': ("a.csv", lambda: "Name,Price\nC002,120\n"),
    "has no rows": ("a.csv", lambda: as_csv([])),
    "gives no size": ("a.csv", lambda: "ratio,n1_rpm,torque_nm\n5,3000,12\n"),
    "two columns headed torque_nm": ("a.csv", lambda: "size,ratio,torque_nm,Torque Nm\nC0,5,12,13\n"),
    "line 2, is not valid CSV": ("a.csv", lambda: replaced(as_csv(), "C002", '"C002')),
    f"{MAX_ROWS} rows": ("a.csv", lambda: as_csv(ROWS * MAX_ROWS)),
    f"limit of {MAX_FILE_MB} MB": ("a.csv", lambda: as_csv() + " " * (MAX_FILE_MB * 2**20)),
    "unpacks to": ("a.xlsx", lambda: rezipped(as_xlsx(a=[HEADER]), lambda xml: xml + b" " * (MAX_UNPACKED_MB * 2**20))),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_bad_sheet_is_refused_in_one_line(cli, store, save, cause):
    name, content = REFUSED[cause]
    before = store.read_bytes()
    assert cli("ingest", save(content(), name), "--catalog", "stober-c", "--publish").refused(cause)
    assert store.read_bytes() == before


def test_a_sheet_needs_its_catalog_named(cli, save):
    assert cli("ingest", save(as_csv())).refused("--catalog")


def test_a_blank_sheet_can_be_filled_in_on_an_empty_store(cli, tmp_path):
    assert cli("export", "stober-c", "ratings", "--blank", "-o", "blank.xlsx").status == 0
    workbook = openpyxl.load_workbook(tmp_path / "blank.xlsx")
    (header,) = workbook.active.values
    assert set(header) >= {"mass_kg", "acceleration_torque_nm"}
    assert workbook.active.column_dimensions["B"].number_format == "@"
    for row in ROWS:
        workbook.active.append([dict(zip(HEADER, row, strict=True)).get(name) for name in header])
    workbook.save(tmp_path / "filled.xlsx")
    assert figures(read_catalog([tmp_path / "filled.xlsx"], "stober-c")) == EXPECTED
    assert cli("export", "stober-c", "dimensions", "--blank").out == "part,key,symbol,value,tolerance\n"
    assert cli("export", "stober-c", "prices", "--blank").refused("no table 'prices'")


@pytest.mark.parametrize("profile", bundled_profiles().values(), ids=bundled_profiles())
def test_the_header_of_each_blank_sheet_is_known(sheet, profile):
    for name in profile.tables:
        with pytest.raises(gearcat.BadInputError, match="has no rows"):
            sheet(gearcat.export_table(profile.id, name, blank=True), profile.id, f"{name}.csv")


def test_a_table_without_rows_exports_the_profiles_columns(store):
    (header,) = gearcat.export_table("stober-c", "ratings").decode().splitlines()
    assert {"emergency_torque_nm", "status"} <= set(header.split(","))


def test_exports_for_excel_keep_text_as_text(store, save, tmp_path):
    gearcat.ingest_catalog(save(RENOLD + "K,09,5.0,7.5,5.05,287,232,3\n", "größe.csv"), catalog="renold-k")
    line = gearcat.export_table("renold-k", "ratings", file_format="excel-csv-semicolon").split(b"\r\n")
    assert line[0].startswith(codecs.BOM_UTF8 + b"family;size;")
    assert line[1].startswith(b'K;"=""09""";"=""5.0""";;5,05;;287;232;7,5;')
    plain = gearcat.export_table("renold-k", "ratings", out=tmp_path / "out.csv")
    assert plain.startswith(b"family,size,") and b"\nK,09,5.0,,5.05,,287," in plain
    assert (tmp_path / "out.csv").read_bytes() == codecs.BOM_UTF8 + plain
    workbook = gearcat.export_table("renold-k", "ratings", file_format="xlsx")
    size = openpyxl.load_workbook(io.BytesIO(workbook)).active["B2"]
    assert (size.value, size.number_format) == ("09", "@")
