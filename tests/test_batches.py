import contextlib
import json
import os
import re
import signal
import subprocess
import sys
import unicodedata
from datetime import date

import psutil
import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import Workbook, load_workbook
from pypdf import PdfReader

import gearcat
from gearcat.intake.designation_lists import read_designations
from gearcat.intake.enquiries import holds_enquiries, read_enquiries
from gearcat.intake.enquiry_columns import TITLES
from gearcat.output.names import Names
from gearcat.schemas.labels import FIELDS
from gearcat.schemas.names import safe_name
from gearcat.workers.batches import run_each
from gearcat.workers.worker import Failure
from tests.conftest import SAMPLES
from tests.worker_calls import fragile

HEADER = ["reference", "output_power_kw", "output_speed_rpm"]
REXNORD, ROSSI, REDEX = "CKZNK1C31,5I-/L-/M1/F1/W03", "R 3I 401 UP2A/52,1", "SR30.6.K-6.C73"
posix = pytest.mark.skipif(os.name != "posix", reason="needs links and process groups")


def text_file(folder, text, name="enquiries.csv", encoding="utf-8"):
    (folder / name).write_bytes(text.encode(encoding))
    return folder / name


def workbook(folder, formats=(), **sheets):
    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        page = book.create_sheet(title)
        for row in rows:
            page.append(row)
    for address, number_format in dict(formats).items():
        page[address].number_format = number_format
    book.save(folder / "enquiries.xlsx")
    return folder / "enquiries.xlsx"


def read(path):
    return read_enquiries(path, pytest.fail)


def summary(folder):
    header, *rows = load_workbook(folder / "summary.xlsx").active.values
    return [dict(zip(header, row, strict=True)) for row in rows]


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8-sig", "utf-16"])
def test_a_sheet_as_an_office_saves_it(tmp_path, encoding):
    text = (
        "Anfragen, KW 12;;;;;;\r\n;;;;;;\r\n"
        "REFERENCE;Customer;;Output power [hp];output speed;Input Speed (1/min);Reversing load\r\n"
        '007;"Müller\r\nWerk 2";;100;47,5;1.500;WAHR\r\n;;;;;;\r\nB;;;7,5 kW;48;;nein\r\n'
    )
    warnings = []
    first, second = read_enquiries(text_file(tmp_path, text, encoding=encoding), warnings.append)
    assert ["windows-1252" in text for text in warnings] == ([True] if encoding == "cp1252" else [])
    assert (first.row, second.row) == (4, 6)
    assert first.duty.stated() == {
        "reference": "007", "customer": "Müller Werk 2", "output_power_kw": pytest.approx(74.57, abs=0.001),
        "output_speed_rpm": 47.5, "input_speed_rpm": 1500, "reversing": True,
    }  # fmt: skip
    assert (second.duty.output_power_kw, second.duty.reversing) == (7.5, False)


def test_every_label_and_name_heads_its_field():
    for field, (title, unit) in FIELDS.items():
        for header in (field, field.upper().replace("_", " "), title, f"{title} [{unit}]"):
            assert TITLES.column_of(header).field == field, header


def test_units_in_a_row_below_the_header(tmp_path):
    (enquiry,) = read(text_file(tmp_path, "Output torque,Output speed,Ambient\nkNm,1/min,°F\n2,48,104\n"))
    assert enquiry.duty.stated() == {"output_torque_nm": 2000, "output_speed_rpm": 48, "ambient_c": 40}


@pytest.mark.parametrize(("other", "power_kw"), [("2,5", 1125), ("2.5", 1.125), ("2", None), ("2.5\t3,5", None)])
def test_other_figures_settle_an_ambiguous_number(tmp_path, other, power_kw):
    warnings = []
    path = text_file(tmp_path, f"output_power_kw\toutput_speed_rpm\n1.125\t48\n{other}\n")
    first, _ = read_enquiries(path, warnings.append)
    assert len(warnings) == (power_kw == 1.125)
    assert first.duty.output_power_kw == power_kw if power_kw else "can mean 1125" in first.problem


def test_a_stray_point_among_semicolons_does_not_make_thousands_a_fraction(tmp_path):
    first, _ = read(text_file(tmp_path, "output_torque_nm;output_speed_rpm\n1.500;48\n2.5;48\n"))
    assert "can mean 1500" in first.problem


@given(st.integers(1, 10**7), st.sampled_from([".,", ",.", ", ", ".'"]))
def test_numbers_in_any_office_s_spelling(tmp_path_factory, hundredths, marks):
    figure = f"{hundredths / 100:,.2f}".translate(str.maketrans(".,", marks))
    path = text_file(tmp_path_factory.mktemp("sheet"), f"output_torque_nm;output_speed_rpm\n{figure};48\n")
    assert read(path)[0].duty.output_torque_nm == hundredths / 100


def test_a_workbook_is_read_as_it_is_shown(tmp_path):
    path = workbook(
        tmp_path,
        {"D3": "0%", "B3": '0 "hp"', "E3": "0%"},
        Notes=[["Customer", "Reference"], ["Acme", "x"]],
        Sheet2=[
            ["Week 12"],
            [*HEADER, "duty_percent", "service_factor", "reversing", "Nature of load"],
            [1042, 100, 1.125, 0.4, 1.5, True, "Heavy shocks"],
            ["B", date(2026, 5, 7), 48],
            ["C", "=1+1", 48],
        ],
    )
    good, dated, formula = read(path)
    assert good.duty.stated() == {
        "reference": "1042", "output_power_kw": pytest.approx(74.57, abs=0.001), "output_speed_rpm": 1.125,
        "duty_percent": 40, "service_factor": 1.5, "reversing": True, "load": "heavy",
    }  # fmt: skip
    assert (dated.row, dated.duty, "date" in dated.problem, "formula" in formula.problem) == (4, None, True, True)


def test_two_worksheets_of_enquiries_are_not_guessed_between(tmp_path):
    rows = [HEADER, ["A", 1, 48]]
    with pytest.raises(gearcat.BadInputError, match="'May', 'June'"):
        read(workbook(tmp_path, May=rows, June=rows))


@pytest.mark.parametrize(
    ("title", "nearest"),
    [("ambiant_c", "ambient_c"), ("Temperature °C", "ambient_c"), ("Hours", "hours_per_day"),
     ("Radial load [bar]", "radial_load_n"), ("motor_power_kw [hp]", "motor_power_kw")],
)  # fmt: skip
def test_a_near_miss_of_a_field_is_refused(tmp_path, title, nearest):
    with pytest.raises(gearcat.BadInputError, match=f"did you mean {nearest}"):
        read(text_file(tmp_path, f"{','.join(HEADER)},{title}\nA,1,48,5\n"))


def test_other_columns_are_left_out_with_a_warning(tmp_path):
    warnings = []
    path = text_file(tmp_path, f"{','.join(HEADER)},Notes,Price,Empty,# Hours\nA,1,48,urgent,1,,5\n")
    assert read_enquiries(path, warnings.append)[0].duty.stated().keys() == set(HEADER)
    assert [text.split("'")[1] for text in warnings] == ["Notes", "Price"]


def test_a_decimal_comma_that_shifts_the_cells_is_that_row_s_error(tmp_path):
    path = text_file(tmp_path, f"{','.join(HEADER)},ambient_c\nA,7,5,48,\nB,7.5,48,\n")
    shifted, good = read(path)
    assert "more cells" in shifted.problem
    assert good.duty.output_power_kw == 7.5


def test_sheets_are_told_from_duty_files(tmp_path):
    assert holds_enquiries(text_file(tmp_path, "\t".join(HEADER) + "\nA\t1\t48\n", "export.txt", "utf-16"))
    assert not any(holds_enquiries(SAMPLES / name) for name in ("conveyor.toml", "blank-duty.toml"))
    assert all(enquiry.duty for enquiry in read(SAMPLES / "enquiries.csv"))


@given(st.text(max_size=300) | st.text("./\\ conul1:é", max_size=8))
def test_any_text_gives_a_name_that_every_system_takes(text):
    name = safe_name(text)
    assert len(name.encode()) <= 100
    assert not re.search(r'[\x00-\x1f<>:"/\\|?*]|^[.-]|[. ]$', name)
    assert name.split(".")[0].upper() not in ("CON", "NUL", "COM1")


def test_names_that_a_file_system_would_confuse_are_kept_apart(tmp_path):
    names = Names(tmp_path, ["summary.xlsx"])
    texts = ["Q/1", "q_1", "Café", unicodedata.normalize("NFD", "Café"), "", "..", "SUMMARY.xlsx", "row6"]
    assert [names.place(text, row).name for row, text in enumerate(texts, start=2)] == [
        "Q_1", "q_1_row3", "Café", "Café_row5", "row6", "row7", "SUMMARY.xlsx_row8", "row6_row9",
    ]  # fmt: skip


@posix
def test_a_pack_for_each_row_and_none_outside_the_folder(store, cli, tmp_path):
    out, elsewhere = tmp_path / "out", tmp_path / "elsewhere"
    out.mkdir(), elsewhere.mkdir(), (out / "x").symlink_to(elsewhere)
    text = (
        f"{','.join(HEADER)},customer,application,ambient_c,start_method,catalog\n"
        "A,many,48,,,,,\n"
        "../x,110,48,=1+1,belt conveyor,30,star-delta,Rexnord-C4\n"
        "C,90000,48,,belt conveyor,,,rexnord-c4\n"
    )
    run = cli("quote", text_file(tmp_path, text), "--out", out)
    assert run.status == 2
    assert "gearcat: row 2 (A): output_power_kw: 'many' is not a number" in run.err
    assert "  3/3 row 4: no fit" in run.err
    bad, written, unfit = summary(out)
    assert [(row["row"], row["status"]) for row in (bad, written, unfit)] == [
        (2, "bad row"), (3, "written"), (4, "no fit"),
    ]  # fmt: skip
    assert (written["designation"], written["edition"], written["verdict"]) == (REXNORD, "first", "pass")
    assert written["utilisation"] == pytest.approx(9550 * 110 / 48 * 1.4 / 31500, rel=1e-3)
    customer = load_workbook(out / "summary.xlsx").active["C3"]
    assert (customer.value, customer.data_type) == ("=1+1", "s")
    assert json.loads((out / written["folder"] / "selection.json").read_bytes())["duty"]["reference"] == "../x"
    assert sorted(os.listdir(out)) == ["summary.xlsx", "x", "x_row3"]  # noqa: PTH208
    assert not any(elsewhere.iterdir())
    assert [quote.reference for quote in gearcat.list_quotes()] == ["../x"]


def test_rows_that_nothing_fits_give_status_1(store, cli, tmp_path):
    path = text_file(tmp_path, f'{",".join(HEADER)},load,designation\nA,900,48,heavy,"{REXNORD}"\n')
    run = cli("quote", path, "--out", "out")
    assert (run.status, f"{REXNORD} fails" in run.err) == (1, True)


def test_the_summary_never_replaces_the_enquiries(store, cli, tmp_path):
    path = workbook(tmp_path, Sheet=[HEADER, ["A", 1, 48]]).rename(tmp_path / "summary.xlsx")
    assert cli("quote", path, "--out", ".").refused("would replace")


def test_lists_of_designations(tmp_path):
    lists = [
        text_file(tmp_path, f"# stock\n{REXNORD}\n\n{ROSSI}", "list.txt"),
        text_file(tmp_path, f'Designation\n"{REXNORD}"\n\n{ROSSI}\n', "one.csv"),
        text_file(tmp_path, f"Qty;DESIGNATION\n1;{REXNORD}\n;\n2;{ROSSI}\n", "two.csv"),
        workbook(tmp_path, Stock=[["qty", "designation"], [1, REXNORD], [], [2, ROSSI]]),
    ]
    assert [read_designations(path) for path in lists] == 4 * [[(2, REXNORD), (4, ROSSI)]]


def test_datasheets_on_two_workers(samples_store, cli, tmp_path):
    codes = [REXNORD, "no such unit", ROSSI, REDEX, REDEX, "../../x"]
    path = text_file(tmp_path, "\n".join(codes), "list.txt")
    run = cli("datasheets", path, "--out", "out", "--workers", 2, "--paper", "letter")
    rows = summary(tmp_path / "out")
    assert (run.status, [row["row"] for row in rows if row["status"] == "bad row"]) == (2, [2, 6])
    files = {row["file"]: code for row, code in zip(rows, codes, strict=True) if row["file"]}
    assert len(files) == 4
    assert {path.name for path in (tmp_path / "out").iterdir()} == {"summary.xlsx", *files}
    for name, code in files.items():
        page = PdfReader(tmp_path / "out" / name).pages[0]
        assert (code in page.extract_text(), page.mediabox.width) == (True, 612)


def test_a_datasheet_s_failed_check_is_in_the_summary(store, tmp_path):
    duty = {"output_power_kw": 900, "output_speed_rpm": 48, "application": "belt conveyor"}
    (row,) = gearcat.write_datasheets([REXNORD], tmp_path / "out", duty=duty).rows
    assert (row.verdict, row.path.is_file(), "torque" in row.message) == ("fail", True, True)


def test_neither_an_exception_nor_a_dying_worker_stops_the_rest():
    results, before = {}, set(psutil.Process().children())
    run_each(fragile, range(7), 2, results.__setitem__)
    assert "ZeroDivisionError" in results.pop(0).cause
    died = Failure("its worker process died with status 9")
    assert results == {1: 12, 2: died, 3: died, 4: died, 5: 2, 6: 2}
    assert set(psutil.Process().children()) <= before


@posix
def test_ctrl_c_leaves_whole_files_and_a_true_summary(store, tmp_path, monkeypatch):
    (scratch := tmp_path / "scratch").mkdir()
    monkeypatch.setenv("TMPDIR", str(scratch))
    path, out = text_file(tmp_path, f"{REXNORD}\n" * 200, "list.txt"), tmp_path / "out"
    command = [sys.executable, "-m", "gearcat", "datasheets", path, "--out", out, "--workers", "2"]
    with subprocess.Popen(
        command,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a background job ignores it
    ) as process:
        try:
            assert "1/200" in process.stderr.readline()
            os.killpg(process.pid, signal.SIGINT)
            said = process.communicate(timeout=60)[1]
        finally:
            with contextlib.suppress(ProcessLookupError):
                process.kill()
    assert (process.returncode, "Traceback" in said, "Stopped" in said) == (130, False, True)
    assert not any(scratch.iterdir())
    rows = summary(out)
    assert {row["status"] for row in rows} == {"written", "not done"}
    assert {path.name for path in out.iterdir()} == {"summary.xlsx", *(row["file"] for row in rows if row["file"])}
