"""Every answer of a questionnaire changes a check, leaves the unit unverified, or is declared not to matter."""

import pytest

from gearcat.schemas.answers import ANSWERS, LEVELS
from gearcat.schemas.duty import Duty
from gearcat.schemas.forms import duty_of
from gearcat.selection import answers
from gearcat.selection.accounting import Account, demands_of
from gearcat.selection.facts import Facts
from gearcat.selection.lookup import Figure
from gearcat.selection.motor import Motor
from gearcat.selection.registry import procedure_for

DUTIES = {
    "rexnord-c4": {"output_power_kw": 110, "output_speed_rpm": 48, "application": "belt conveyor"},
    "rossi-g": {"output_power_kw": 190, "output_speed_rpm": 29, "load": "moderate", "hours_per_day": 16},
    "renold-k": {"output_power_kw": 13, "output_speed_rpm": 45, "load": "uniform"},
    "redex-sr": {"output_torque_nm": 300, "output_speed_rpm": 167, "input_speed_rpm": 1000, "load": "moderate"},
    "stober-c": {"output_torque_nm": 100, "output_speed_rpm": 160, "radial_load_n": 2000},
}
HARSH = {
    "location": "outdoors", "duty_type": "S4", "cycle_attached": True, "motor_kind": "direct_current",
    "motor_frequency": "60", "brake_parking": True, "brake_working": True, "brake_safety": True, "motor_encoder": True,
    "motor_tachometer": True, "rotation_arrow": "both", "backstop": "cw", "backstop_arrow": "white",
    "axial_load_sense": "inwards", "service_factor_basis": "installed", "mounting_surface": "F2",
    "shaft_arrangement": "W04", "ambient_c_min": -60,
}  # fmt: skip
BASE = {"output_power_kw": 50, "output_speed_rpm": 50}


def outcome(catalog, fields):
    procedure, facts = procedure_for(catalog), Facts(Duty.parse(fields))
    account = Account(procedure, catalog, facts, demands_of(facts))
    units = [account.settle(unit) for unit in procedure.select(catalog, facts)]
    checks = [[(it.id, it.verdict, it.required, it.allowed, it.reason) for it in unit.checks] for unit in units]
    return checks, {assumed.text for unit in units for assumed in unit.assumptions}


@pytest.mark.parametrize("catalog_id", DUTIES)
def test_every_answer_is_accounted_for(catalog_id, samples):
    catalog, duty = samples[catalog_id], DUTIES[catalog_id]
    plain, usual = outcome(catalog, duty)
    for key in sorted(ANSWERS.keys() - answers.FOR_THE_PAPERS | {"own_name"}):
        checks, notes = outcome(catalog, duty | {"answers": {key: HARSH.get(key, 900000)}})
        is_declared = any(note.startswith("Not checked") for note in notes - usual)
        # These enter STOBER's check of the torque, which the sample has no ratings for.
        is_beyond_the_sample = catalog_id == "stober-c" and key in ("rotation_arrow", "service_factor_basis")
        assert checks != plain or is_declared or is_beyond_the_sample, key


def test_a_form_with_ranges_leaves_nothing_open():
    ranges = {"output_speed_rpm": (25, 50, 60), "output_power_kw": (30, 50, 70), "ambient_c": (0, 20, 35)}
    ranges |= {"motor_power_kw": (55, 75, 90), "input_speed_rpm": (750, 1500, 1800), "load_inertia_kgm2": (1, 2, 3)}
    form = {
        name if level == "nominal" else f"answers_{name}_{level}": value
        for name, values in ranges.items()
        for level, value in zip(LEVELS, values, strict=True)
    }
    form |= {"answers_motor_speed_rpm": 1470, "answers_duty_type": "S1", "answers_motor_frequency": "50"}
    form |= {"answers_brake_safety": "false", "backstop": "none", "answers_input_space": "none"}
    assert answers.checks(Facts(duty_of(form, "form"))) == []


@pytest.mark.parametrize(
    ("given", "field", "value"),
    [
        ({"brake_working": "Yes"}, "brake_torque_nm", 300),
        ({"ambient_c_max": 45}, "ambient_c", 45),
        ({"duty_type": "S4 40 %"}, "starts_per_hour", 60),
        ({"motor_speed_rpm": 2950}, "input_speed_rpm", 3000),
        ({"motor_speed_rpm": 740}, "input_speed_rpm", 750),
        ({"axial_load_sense": "inwards"}, "axial_load_n", 500),
    ],
)
def test_the_reason_names_the_field_that_settles_it(given, field, value):
    (check,) = answers.checks(Facts(Duty.parse(BASE | {"answers": given})))
    assert check.verdict == "unverified" and field in check.reason
    assert answers.checks(Facts(Duty.parse(BASE | {"answers": given, field: value}))) == []


def motor_of(duty):
    return Motor(Facts(duty), Figure(0.95))


def test_the_installed_power_counts_once():
    form = BASE | {"service_factor": 1.2, "answers_service_factor_basis": "installed"}
    read = duty_of(form | {"motor_power_kw": 75}, "form")
    typed = BASE | {"service_factor": 1.2, "motor_power_kw": 75, "answers": {"service_factor_basis": "Installed"}}
    for duty, motor_kw in (
        (read, 75),
        (Duty.parse(typed), 75),
        (duty_of(form, "form"), 55),
        (Duty.parse(read.stated() | {"motor_power_kw": 110}), 110),
        (Duty.parse(read.stated() | {"motor_power_kw": None}), 75),
    ):
        basis = motor_of(duty).basis
        assert duty.service_factor * (basis.value if basis else 1) == pytest.approx(1.2 * motor_kw / 50)


@pytest.mark.parametrize(
    ("fields", "at_input_nm"),
    [
        ({}, 900),
        ({"motor_power_kw": 55}, 900),
        ({"motor_power_kw": 55, "answers_motor_speed_rpm": 1470}, 900),
        (
            {"motor_power_kw": 55, "answers_motor_speed_rpm": 1470, "input_drive": "v_belt", "input_speed_rpm": 735},
            1800,
        ),
        ({"answers_motor_speed_rpm": 1470, "input_drive": "v_belt", "input_speed_rpm": 735}, 1800),
        ({"input_drive": "v_belt", "input_drive_diameter_mm": 600, "answers_motor_pulley_mm": 200}, 2700),
    ],
)
def test_the_starting_torque_counts_once(fields, at_input_nm):
    motor = motor_of(duty_of(BASE | fields | {"answers_motor_start_torque_nm": 900}, "form"))
    assert motor.start_factor.value * motor.torque_nm.value == pytest.approx(at_input_nm, rel=1e-3)


def test_a_starting_torque_through_a_belt_of_unknown_ratio():
    duty = duty_of(BASE | {"input_drive": "v_belt", "answers_motor_start_torque_nm": 900}, "form")
    assert "motor_speed_rpm" in answers.checks(Facts(duty))[0].reason
