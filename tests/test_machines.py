"""Duties that are stated as a conveyor or a hoist."""

import pytest

import gearcat
from gearcat.intake.enquiries import read_enquiries
from gearcat.schemas.duty import Duty
from gearcat.schemas.forms import duty_of
from gearcat.selection.accounting import demands_of
from gearcat.selection.facts import Facts
from tests.conftest import text_of
from tests.form_filling import fill_with_pypdf

# A drum of 0.5 m has 1.5708 m around: 60 rpm. 20 kN on its radius are 5000 Nm, and 31.416 kW at the belt.
BELT = {"belt_speed_m_s": 1.5708, "drum_diameter_mm": 500, "belt_pull_n": 20000}
# The rope runs at 24 m/min, so a drum of 0.4 m turns at 19.099 rpm. Each of the falls bears 24 525 N: 4905 Nm.
HOIST = {"hoist_load_kg": 10000, "hoist_speed_m_min": 6, "drum_diameter_mm": 400, "reeving": 4}
HOIST_EFFICIENCY = 0.96 * (1 - 0.98**4) / (4 * 0.02)


@pytest.mark.parametrize(
    ("fields", "speed_rpm", "torque_nm"),
    [
        (BELT, 60, 5000 / 0.96),
        (BELT | {"belt_pull_n": None, "output_power_kw": 30}, 60, 4775),
        (BELT | {"belt_speed_m_s": None, "output_speed_rpm": 45}, 45, 5000 / 0.96),
        (BELT | {"drum_diameter_mm": None, "output_speed_rpm": 60}, 60, 5000 / 0.96),
        (BELT | {"output_speed_rpm": 61, "output_torque_nm": 5500}, 61, 5500),
        (BELT | {"output_drive": "chain", "output_speed_rpm": 120}, 120, 2500 / 0.96 / 0.95),
        ({"belt_speed_m_s": "309.2 fpm", "drum_diameter_mm": "19.6850 in", "belt_pull_n": "20 kN"}, 60, 5000 / 0.96),
        (HOIST, 19.099, 4905 / HOIST_EFFICIENCY),
        (HOIST | {"hoist_load_kg": "10 t", "reeving": "8/2"}, 19.099, 4905 / HOIST_EFFICIENCY),
        (HOIST | {"reeving": None}, 4.775, 19620 / 0.96),
        (HOIST | {"drum_diameter_mm": None, "output_speed_rpm": 19.099}, 19.099, 4905 / HOIST_EFFICIENCY),
    ],
)
def test_speed_torque_and_power(fields, speed_rpm, torque_nm):
    facts = Facts(duty := Duty.parse(fields))
    expected = speed_rpm, torque_nm, torque_nm * speed_rpm / 9550
    assert (facts.speed_rpm, facts.torque_nm, facts.power_kw) == pytest.approx(expected, rel=1e-3)
    assert set(duty.stated()) == {name for name, value in fields.items() if value is not None}
    assert Duty.parse(duty.stated()) == duty
    assert Duty.parse(duty.model_dump()).torque_nm == duty.torque_nm


@pytest.mark.parametrize(
    ("fields", "first", "second"),
    [
        (BELT | {"output_speed_rpm": 48}, "belt_speed_m_s", "output_speed_rpm"),
        (BELT | {"output_power_kw": 25}, "belt_pull_n", "output_power_kw"),
        (BELT | {"output_torque_nm": 7000}, "belt_pull_n", "output_torque_nm"),
        (HOIST | {"output_speed_rpm": 4.8}, "hoist_speed_m_min", "output_speed_rpm"),
        (HOIST | {"output_power_kw": 5}, "hoist_load_kg", "output_power_kw"),
        (BELT | {"hoist_load_kg": 5}, "belt_speed_m_s", "hoist_load_kg"),
        (BELT | {"reeving": 2}, "belt_speed_m_s", "reeving"),
        (BELT | {"drum_diameter_mm": None}, "belt_speed_m_s", "drum_diameter_mm"),
        (BELT | {"belt_speed_m_s": None}, "belt_pull_n", "belt_speed_m_s"),
        (BELT | {"belt_pull_n": None}, "belt_pull_n", "output_power_kw"),
        (BELT | {"output_drive": "chain"}, "output_drive", "output_speed_rpm"),
        (BELT | {"belt_speed_m_s": 100, "drum_diameter_mm": 1}, "belt_speed_m_s", "drum_diameter_mm"),
        (HOIST | {"backstop": "cw"}, "backstop", "hoist_load_kg"),
        (HOIST | {"reeving": 2.5}, "reeving", "2.5"),
        ({"output_speed_rpm": 5, "output_power_kw": 5, "drum_diameter_mm": 400}, "drum_diameter_mm", "belt_speed_m_s"),
        ({"output_speed_rpm": 5, "output_power_kw": 5, "reeving": 2}, "reeving", "hoist_load_kg"),
    ],
)
def test_one_error_names_both_fields(fields, first, second):
    with pytest.raises(gearcat.BadInputError) as raised:
        Duty.parse(fields)
    assert first in str(raised.value) and second in str(raised.value)


def test_milli_is_not_mega():
    powers = [Duty.parse({"output_speed_rpm": 1, "output_power_kw": text}).power_kw for text in ("1 mW", "1 MW")]
    assert powers == pytest.approx([1e-6, 1000])
    with pytest.raises(gearcat.BadInputError, match="mW or MW"):
        Duty.parse({"output_speed_rpm": 1, "output_power_kw": "1 mw"})


def test_a_hoist_turns_both_ways_unless_it_is_said_not_to():
    hoist = Facts(Duty.parse(HOIST))
    assert hoist.turns_both_ways and demands_of(hoist) == {"reversing": True}
    assert hoist.duty.application == "hoist"
    assert not Facts(Duty.parse(HOIST | {"reversing": False, "backstop": "cw"})).reversing
    assert demands_of(Facts(Duty.parse(BELT | {"quantity": 3}))) == {}


def test_every_vendor_answers_as_for_the_speed_and_torque(samples_store):
    service = {"application": "belt conveyor", "start_method": "inverter"}
    answers = [
        gearcat.select(service | load) for load in (BELT, {"output_speed_rpm": 60.00014, "output_torque_nm": 5208.333})
    ]
    machine, direct = ([(unit.designation, unit.verdict) for unit in it.candidates + it.rejected] for it in answers)
    assert machine == direct and machine[0][1] == "pass"


def test_the_papers_show_the_calculation_and_the_quantity(samples_store, tmp_path):
    duty = BELT | {"application": "belt conveyor", "quantity": "12 pcs"}
    gearcat.write_quote(duty, tmp_path, catalog="rexnord-c4")
    datasheet = " ".join(text_of(tmp_path / "datasheet.pdf").split())
    assert "60000 · 1.571 / (π · 500) = 60 rpm" in datasheet
    assert "20,000 · 500 / (2000 · 0.96) = 5,208 Nm" in datasheet
    assert "Efficiency η of 0.96" in datasheet and "Quantity 12" in datasheet
    assert " ".join(text_of(tmp_path / "order.pdf").split()).count("Quantity 12") == 2


@pytest.mark.parametrize(("catalog", "machine"), [(None, BELT), ("rossi-g", HOIST), ("rexnord-c4", HOIST)])
def test_a_form_holds_the_machine_and_nothing_derived(catalog, machine, tmp_path):
    gearcat.write_questionnaire(tmp_path / "form.pdf", duty=machine, catalog=catalog, style={"units": "us"})
    assert gearcat.load_duty(tmp_path / "form.pdf").stated() == machine


def test_a_blank_form_takes_a_machine(tmp_path):
    gearcat.write_questionnaire(blank := tmp_path / "blank.pdf", catalog="rossi-g")
    typed = {"hoist_load_kg": "10 t", "hoist_speed_m_min": "6", "drum_diameter_mm": "400", "reeving": "4/1"}
    duty = gearcat.load_duty(fill_with_pypdf(blank, tmp_path / "a.pdf", typed | {"peak_torque_nm": "9000"}))
    assert duty.stated() == HOIST | {"peak_torque_nm": 9000}
    with pytest.raises(gearcat.BadInputError, match="both belt_speed_m_s and a range"):
        duty_of(BELT | {"input_speed_rpm": 1500, "answers_input_speed_rpm_max": 1800}, "form")


def test_a_sheet_with_ordinary_headers(tmp_path):
    (path := tmp_path / "enquiries.csv").write_text(
        "Qty,Belt speed (m/min),Drum Ø [m],Effective pull kN,SWL (t),Lifting speed m/min,Falls\n"
        "2,94.2480,0.5,20,,,\n"
        ",,0.4,,10,6,4/1\n"
        "1,90,,20,,,\n",
        "utf-8",
    )
    belt, hoist, lacking = read_enquiries(path, pytest.fail)
    assert belt.duty.stated() == BELT | {"quantity": 2}
    assert hoist.duty.stated() == HOIST
    assert lacking.problem == "belt_speed_m_s needs drum_diameter_mm."


def test_in_the_browser(samples_store, open_page):
    with open_page() as page:
        page.goto("/")
        page.get_by_text("Conveyor or hoist", exact=True).click()
        page.get_by_label("Application").fill("belt conveyor")
        page.get_by_label("Belt speed").fill("1.5708")
        page.get_by_label("Belt pull").fill("20 kN")
        page.keyboard.press("Enter")
        page.locator("#drum_diameter_mm-note", has_text="Belt speed needs drum diameter.").wait_for()
        page.get_by_label("Drum diameter").fill("500")
        page.keyboard.press("Enter")
        page.locator(".unit").first.wait_for()
        assert "(2000 · 0.96) = 5 208 Nm" in page.locator("main").inner_text()
