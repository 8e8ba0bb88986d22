import os
import subprocess
import sys
from itertools import pairwise
from pathlib import Path

import pdfplumber
import pypdfium2 as pdfium
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pypdf import PdfReader, PdfWriter
from pypdf.generic import ByteStringObject, NameObject, TextStringObject

import gearcat
from gearcat.intake.form_fields import form_fields
from gearcat.output import form_font
from gearcat.schemas.duty import Duty
from gearcat.schemas.forms import duty_of, field_values
from gearcat.schemas.machines import MACHINE_FIELDS
from gearcat.selection.questionnaire import questionnaire_for
from tests.conftest import CONVEYOR, replaced
from tests.form_filling import fill_with_pdfium, fill_with_pypdf, ink, stated_in, widget_of, widgets

EVERYTHING = {
    "quantity": 3, "position": "10", "tag": "CV-101", "layout": "parallel",
    "reference": "Q (7) \\ {{ x }}", "customer": "Машзавод Łódź <b>", "output_speed_rpm": 1.125, "output_power_kw": 11,
    "output_torque_nm": 93377.7777, "input_speed_rpm": 1480, "speed_tolerance_pct": 0, "application": "belt conveyor",
    "load": "heavy", "hours_per_day": 7.5, "starts_per_hour": 0, "peaks_per_hour": 1200, "start_method": "inverter",
    "start_factor": 2.2, "ambient_c": -17.5, "altitude_m": 1000, "site": "outdoors", "duty_percent": 60,
    "life_h": 1234567, "reversing": False, "motor_power_kw": 132, "prime_mover": "turbine", "service_factor": 1.375,
    "radial_load_n": 20000, "axial_load_n": 0, "shaft": "shrink_disc", "fixing": "torque_arm", "mounting": "B3 / Off",
    "motor_connection": "adapter", "backstop": "ccw", "cooling": ["natural", "oil_air_unit"], "atex": "II 2 GD",
    "reliability": "high", "peak_torque_nm": 150000, "emergency_torque_nm": 2e5, "load_inertia_kgm2": 800,
    "motor": "EZ401U", "motor_torque_nm": 2.8, "motor_inertia_kgm2": 3e-7, "motor_cooling": "forced",
    "brake_torque_nm": 900, "air_speed_m_s": 1.25, "environment": "dusty", "radial_load_position_mm": 120,
    "radial_load_angle_deg": 90, "radial_load_side": "wheel", "axial_load_offset_mm": 3, "output_drive": "flat_belt",
    "output_drive_diameter_mm": 600, "input_radial_load_n": 3000, "input_load_position_mm": 70, "input_drive": "chain",
    "input_drive_diameter_mm": 400, "direction": "same", "back_driving": True, "second_input_speed_rpm": -100,
    "stationary_casing": True, "options": ["oil heater, with thermostat", "paint"],
    "cycle": [{"duration_s": n + 0.5, "output_speed_rpm": n - 2, "output_torque_nm": -100 * n} for n in range(7)],
    "answers": {
        "industry": "cement", "motor_pulley_mm": 250, "motor_voltage": "400/690", "brake_safety": True, "own_note": 7,
        "remarks": "A long remark. " * 40 + "\nAnd a second line.",
    },
}  # fmt: skip
TYPED = {
    "customer": "Müller € Łódź", "output_speed_rpm": "47,5", "output_power_kw": "150 hp", "start_method": "/inverter",
    "reversing": "/true", "cooling_fan": "/fan",
}  # fmt: skip
BASE = {"output_speed_rpm": 50.0, "output_torque_nm": 9550.0}


def written(path, duty=None, catalog=None, **style):
    gearcat.write_questionnaire(path, duty=duty, catalog=catalog, style=style, db=path.parent / "store.db")
    return path


def text_of(path):
    with pdfplumber.open(path) as pdf:
        return " ".join(" ".join(page.extract_text() for page in pdf.pages).split())


@pytest.fixture(scope="module")
def blank(tmp_path_factory):
    return written(tmp_path_factory.mktemp("form") / "blank.pdf")


@pytest.fixture(scope="module")
def filled(tmp_path_factory):
    return written(tmp_path_factory.mktemp("form") / "filled.pdf", CONVEYOR | {"customer": "Ж", "cooling": "coil"})


@pytest.mark.parametrize("catalog", [None, "rossi-g", "rexnord-c4"])
def test_a_blank_form_has_two_pages_and_no_answers(catalog, tmp_path):
    reader = PdfReader(path := written(tmp_path / "blank.pdf", catalog=catalog, paper="letter"))
    assert len(reader.pages) == 2
    assert stated_in(path) == {}
    assert "/NeedAppearances" not in reader.root_object["/AcroForm"]
    assert all(entry["/TU"] for name, entry in reader.get_fields().items() if name != "gearcat_form")
    assert len(reader.get_fields()) == len(reader.root_object["/AcroForm"]["/Fields"])  # no name twice
    assert len({(name, page) for name, page, _ in widgets(reader)}) == len(reader.get_fields())  # no group is split
    order = [(page, -round(widget["/Rect"][1] / 30)) for _, page, widget in widgets(reader) if widget["/Rect"][0]]
    assert all(a[0] < b[0] or a[1] <= b[1] + 1 for a, b in pairwise(order))  # the tab order runs down the pages
    assert "edition" not in text_of(path)


def test_the_general_form_asks_for_every_field():
    names = {entry.name for step in questionnaire_for(None, None, None) for entry in step.all_entries}
    assert set(Duty.model_fields) - names == {"cycle", "answers"}


@pytest.mark.parametrize(
    ("catalog", "style"),
    [(None, {"language": "de"}), ("rossi-g", {"units": "us"}), ("rexnord-c4", {"language": "fr", "units": "us"})],
)
def test_every_stated_field_comes_back(catalog, style, tmp_path):
    assert set(EVERYTHING) == set(Duty.model_fields) - set(MACHINE_FIELDS)  # test_machines.py has those
    path = written(tmp_path / "form.pdf", EVERYTHING, catalog, **style)
    assert gearcat.load_duty(path).stated() == Duty.parse(EVERYTHING).stated()
    assert stated_in(path)["hours_per_day"] == ("7,5" if "language" in style else "7.5")


def test_a_pack_holds_the_answers_alone_and_prints_the_workings(store, tmp_path):
    gearcat.write_quote(CONVEYOR, tmp_path, catalog="rexnord-c4")
    assert gearcat.load_duty(tmp_path / "quote.pdf").stated() == CONVEYOR
    for path in (tmp_path / "questionnaire.pdf", tmp_path / "file-copy.pdf"):
        assert gearcat.load_duty(path).stated() == CONVEYOR  # neither a default, nor the fan that the unit needs
        assert ink(path, "pdfium", "start_method", "star_delta") and ink(path, "pdfium", "output_power_kw")
    text = text_of(tmp_path / "questionnaire.pdf")
    assert all(part in text for part in ("Fan", "34,414", "180.4", "CKZNK1C31,5I-/L-/M1/F1/W03"))


def test_doubtful_figures_are_marked(tmp_path, excerpt):
    (tmp_path / "ocr.txt").write_text(replaced(excerpt, "57,1\t25,0\t150\t31,5", "57,1\t25,0\t150\t315"), "utf-8")
    gearcat.ingest_catalog(tmp_path / "ocr.txt", publish=True)
    text = text_of(written(tmp_path / "repaired.pdf", CONVEYOR))
    assert "31,500†" in text and "“315”" in text
    text = text_of(written(tmp_path / "open.pdf", CONVEYOR | {"application": "unheard-of machine"}))
    assert "Unverified." in text and text.count("to be confirmed") >= 3  # the exact ratio, SF and Mn,min


@pytest.mark.parametrize("viewer", ["pdfium", "poppler"])
def test_values_and_ticks_are_visible(viewer, filled):
    for shown in (("customer",), ("start_method", "star_delta"), ("cooling_coil",)):
        assert ink(filled, viewer, *shown) > 8
    for empty in (("reference",), ("start_method", "direct"), ("cooling_fan",)):
        assert ink(filled, viewer, *empty) == 0


@given(st.text(max_size=300), st.integers(60, 500))
def test_text_fits_its_box(text, room_pt):
    lines, size_pt = form_font.fitted(text.replace("\n", " "), room_pt, 11)
    assert max(form_font.width_pt(line, size_pt) for line in lines) <= room_pt + size_pt
    assert "".join(lines).replace(" ", "") == text.replace("\n", "").replace(" ", "")


def test_a_missing_glyph_is_reported_and_the_value_kept(tmp_path):
    warnings = []
    gearcat.write_questionnaire(tmp_path / "form.pdf", duty=BASE | {"customer": "住友"}, warn=warnings.append)
    assert len(warnings) == 1 and "U+4F4F" in warnings[0]
    assert gearcat.load_duty(tmp_path / "form.pdf").customer == "住友"


def test_another_process_writes_the_same_bytes_as_pdf_a(tmp_path):
    duty = BASE | {"customer": "Жуков"}
    call = f"import gearcat; gearcat.write_questionnaire('other.pdf', duty={duty!a}, style={{'pdf_a': True}})"
    subprocess.run([sys.executable, "-c", call], cwd=tmp_path, env=os.environ | {"PYTHONHASHSEED": "7"}, check=True)
    path = written(tmp_path / "own.pdf", duty, pdf_a=True)
    assert path.read_bytes() == (tmp_path / "other.pdf").read_bytes()
    reader = PdfReader(path)
    assert "/ID" in reader.trailer and {"/OutputIntents", "/Metadata"} <= set(reader.root_object)
    assert all(widget["/F"] == 4 and "/AP" in widget for _, _, widget in widgets(reader))


@pytest.mark.parametrize(
    "fill", [fill_with_pypdf, lambda *given: fill_with_pypdf(*given, incremental=True), fill_with_pdfium]
)
@pytest.mark.floors
def test_another_program_fills_and_changes_it(fill, blank, filled, tmp_path):
    expected = {
        "customer": "Müller € Łódź", "output_speed_rpm": 47.5, "output_power_kw": pytest.approx(111.855, abs=1e-3),
        "start_method": "inverter", "reversing": True, "cooling": ("fan",),
    }  # fmt: skip
    assert gearcat.load_duty(fill(blank, tmp_path / "a.pdf", TYPED)).stated() == expected
    changed = gearcat.load_duty(fill(filled, tmp_path / "b.pdf", TYPED | {"ambient_c": ""})).stated()
    assert changed == expected | {"application": "belt conveyor", "hours_per_day": 24, "cooling": ("fan", "coil")}
    assert ink(tmp_path / "b.pdf", "pdfium", "start_method", "inverter")
    assert not ink(tmp_path / "b.pdf", "pdfium", "start_method", "star_delta")


@pytest.mark.parametrize("where", ["/AS", "/V", "field", "no tree"])
def test_a_tick_is_found_wherever_it_was_put(where, filled, tmp_path):
    writer = PdfWriter(clone_from=filled)
    _, widget = widget_of(writer, "start_method", "inverter")
    target, key = (widget, where) if where.startswith("/") else (widget["/Parent"], "/V")
    target[NameObject(key)] = TextStringObject("inverter") if where == "field" else NameObject("/inverter")
    if where == "no tree":
        del writer.root_object["/AcroForm"]
    writer.write(tmp_path / "saved.pdf")
    assert gearcat.load_duty(tmp_path / "saved.pdf").start_method == "inverter"


@pytest.mark.parametrize("raw", [b"M\xfcller \xa0", "\ufeffMüller €".encode("utf-16-be"), "\ufeffMüller €".encode()])
def test_strings_in_each_encoding(raw, filled, tmp_path):
    writer = PdfWriter(clone_from=filled)
    widget_of(writer, "customer")[1][NameObject("/V")] = ByteStringObject(raw)
    writer.write(tmp_path / "saved")
    assert gearcat.load_duty(tmp_path / "saved").customer == "Müller €"


@pytest.mark.floors
def test_a_stored_form_of_version_1():
    """Written in US units, then changed with pdfium: 104 for the highest ambient, and 20 kN as the radial load."""
    duty = gearcat.load_duty(Path(__file__).parent / "data" / "questionnaire-v1.pdf")
    assert duty.stated() == {
        "customer": "Müller", "output_speed_rpm": 29, "output_power_kw": 190, "load": "moderate", "ambient_c": 40,
        "radial_load_n": 20000, "cooling": ("natural", "fan"),
        "cycle": ({"duration_s": 30, "output_speed_rpm": 29, "output_torque_nm": 60000},),
        "answers": {"ambient_c_max": 40, "ambient_c_nominal": 30, "industry": "cement"},
    }  # fmt: skip


@pytest.mark.parametrize(
    ("boxes", "expected"),
    [
        ({"ambient_c": 20, "answers_ambient_c_min": -10, "answers_ambient_c_max": 45}, {"ambient_c": 45}),
        ({"answers_load_inertia_kgm2_max": 80}, {"load_inertia_kgm2": 80}),
        ({"output_torque_nm": None, "peak_torque_nm": 12000}, {"output_torque_nm": 12000, "peak_torque_nm": 12000}),
        # The ratio of 30 and the torque stay, at the highest speed.
        (
            {"input_speed_rpm": 1500, "output_power_kw": 50, "answers_output_speed_rpm_max": 60},
            {"input_speed_rpm": 1800, "output_speed_rpm": 60, "output_torque_nm": 9550, "output_power_kw": 60},
        ),
        # Half the speed at the same power is twice the torque.
        (
            {"output_power_kw": 50, "answers_output_power_kw_min": 50, "answers_output_speed_rpm_min": 25},
            {"output_speed_rpm": 50, "output_torque_nm": 19100},
        ),
        ({"answers_output_power_kw_max": 75}, {"output_torque_nm": 14325}),
        # 55 kW at 955 rpm are 550 Nm.
        (
            {"motor_power_kw": 55, "answers_motor_speed_rpm": 955, "answers_motor_start_torque_nm": 1375},
            {"input_speed_rpm": 955, "start_factor": 2.5},
        ),
        ({"answers_motor_speed_rpm": 955, "input_drive": "v_belt"}, {"input_speed_rpm": 1500}),
        (
            {"motor_power_kw": 75, "service_factor": 1.2, "answers_service_factor_basis": "installed"},
            {"service_factor": 1.8},
        ),
        ({"backstop": "none"}, {"backstop": None}),
    ],
)
def test_the_less_favourable_reaches_the_duty_and_the_form_fills_as_before(boxes, expected):
    boxes = {name: value for name, value in (BASE | boxes).items() if value is not None}
    duty = duty_of(boxes, "form")
    assert {name: getattr(duty, name) for name in expected} == expected
    assert field_values(Duty.parse(duty.stated())) == boxes


def test_a_duty_changed_since_shows_its_own_figure():
    duty = duty_of(BASE | {"ambient_c": 20, "answers_ambient_c_max": 45}, "form")
    assert field_values(Duty.parse(duty.stated() | {"ambient_c": 50}))["ambient_c"] == 50


@pytest.mark.parametrize(
    ("boxes", "cause"),
    [
        ({"answers_ambient_c_min": 30, "answers_ambient_c_max": 10}, "above its maximum"),
        ({"output_power_kw": 20, "answers_output_power_kw_max": 50}, "disagree"),
        ({"answers_backstop_arrow": "white"}, "arrow alone"),
        ({"cycle_3_duration_s": 5}, "step 3 of the load cycle lacks output_speed_rpm"),
    ],
)
def test_answers_that_cannot_stand(boxes, cause):
    with pytest.raises(gearcat.BadInputError, match=cause):
        duty_of(BASE | boxes, "form")


def test_select_takes_a_form_and_refuses_what_is_none(cli, store, blank, filled, tmp_path):
    assert "CKZNK1C31,5I-/W-" in cli("select", filled, "--catalog", "rexnord-c4").out

    def changed(change):
        change(writer := PdfWriter(clone_from=filled))
        writer.write(tmp_path / "changed.pdf")
        return tmp_path / "changed.pdf"

    def refused(path, cause):
        return cli("select", path).refused(cause)

    def typed(**values):
        return fill_with_pypdf(filled, tmp_path / "typed.pdf", values)

    def without_form(writer):
        writer.remove_annotations("/Widget")
        del writer.root_object["/AcroForm"]

    def without_second_page(writer):
        del writer.root_object["/AcroForm"]
        writer.remove_page(1)

    assert refused(blank, "nothing filled in")
    assert refused(typed(input_speed_rpm="1.500"), "input_speed_rpm: '1.500' can mean 1500")
    assert refused(typed(ambient_c="warm"), "ambient_c: 'warm' is not a number")
    assert refused(typed(gearcat_form='{"version": 2}'), "later gearcat")
    assert refused(typed(gearcat_form=""), "units are unknown")
    assert refused(changed(without_form), "flattened")
    assert refused(changed(without_second_page), "has lost")
    assert refused(changed(lambda writer: writer.encrypt("secret", algorithm="RC4-128")), "password")
    update = fill_with_pypdf(filled, tmp_path / "cut.pdf", {"ambient_c": "50"}, incremental=True)
    update.write_bytes(update.read_bytes()[:-200])
    assert refused(update, "damaged")
    update.write_bytes(b"%PDF-1.7" + bytes(21 * 2**20))
    assert refused(update, "limit of 20 MB")
    other = pdfium.PdfDocument.new()
    other.new_page(100, 100)
    other.save(tmp_path / "other.pdf")
    assert refused(tmp_path / "other.pdf", "no questionnaire")


@given(st.binary(max_size=60))
def test_any_bytes_give_one_error(junk):
    with pytest.raises(gearcat.BadInputError, match="damaged"):
        form_fields(b"%PDF-1.7\n" + junk + b"\n%%EOF", "form")
