"""No field of a duty goes unnoticed by any procedure, and the duties that once passed wrongly."""

import tomllib

import pytest

import gearcat
from gearcat.schemas.duty import Duty
from gearcat.schemas.labels import FIELDS
from gearcat.selection.ranking import offers_of, select_units, verify_unit
from gearcat.selection.registry import unit_in
from tests.conftest import shared
from tests.test_selection_laws import DUTIES, TYPICAL

ON_PAPER = {"reference", "customer", "quantity", "position", "tag"}
# They give speed and torque; tests/test_machines.py and tests/test_answers.py walk the machines and the answers.
ELSEWHERE = {
    "output_speed_rpm", "output_torque_nm", "output_power_kw", "speed_tolerance_pct", "answers", "belt_speed_m_s",
    "belt_pull_n", "drum_diameter_mm", "hoist_load_kg", "hoist_speed_m_min", "reeving",
}  # fmt: skip
HARSH = {
    "input_speed_rpm": 1750, "application": "stone crusher", "load": "heavy", "hours_per_day": 24,
    "starts_per_hour": 300, "peaks_per_hour": 300, "start_method": "direct", "start_factor": 4, "ambient_c": 55,
    "altitude_m": 4000, "site": "small_room", "duty_percent": 100, "life_h": 200_000, "reversing": True,
    "motor_power_kw": 900, "prime_mover": "single_cylinder", "service_factor": 4, "radial_load_n": 900_000,
    "axial_load_n": 900_000, "layout": "right_angle", "shaft": "shrink_disc", "fixing": "torque_arm",
    "motor_connection": "adapter", "mounting": "upside down", "backstop": "cw", "atex": "II 2G", "reliability": "high",
    "peak_torque_nm": 900_000, "emergency_torque_nm": 900_000, "load_inertia_kgm2": 1e6, "motor": "XY999",
    "motor_torque_nm": 9000, "motor_inertia_kgm2": 900, "motor_cooling": "forced", "brake_torque_nm": 90_000,
    "air_speed_m_s": 0, "environment": "dusty", "radial_load_position_mm": 900, "radial_load_angle_deg": 90,
    "radial_load_side": "opposite", "axial_load_offset_mm": 900, "output_drive": "flat_belt",
    "output_drive_diameter_mm": 20, "input_radial_load_n": 900_000, "input_load_position_mm": 900,
    "input_drive": "v_belt", "input_drive_diameter_mm": 20, "direction": "reverse", "back_driving": True,
    "second_input_speed_rpm": 500, "stationary_casing": True, "options": ["gold plating"], "cooling": ["natural"],
    "cycle": [
        {"duration_s": 2, "output_speed_rpm": 400, "output_torque_nm": 300_000},
        {"duration_s": 2, "output_speed_rpm": -400, "output_torque_nm": 10},
    ],
}  # fmt: skip
# The milder values that the harsh ones are held against, where the default is the harsh one.
MILD = {"hours_per_day": 2, "duty_percent": 20, "start_method": "star_delta"}


def noticed(catalog, mild, harsh, field):
    """Whether the harsh value changes a check of the first unit that the mild duty is offered, or is declared."""
    offer = min(offers_of(catalog, Duty.parse(mild)), key=lambda unit: unit.verdict.rank)
    unit = unit_in(catalog, offer.designation)
    before, after = (verify_unit(catalog, unit, Duty.parse(fields)) for fields in (mild, harsh))
    shown = [
        [(it.id, it.verdict, it.required, it.allowed, it.reason) for it in side.checks] for side in (before, after)
    ]
    declared = (it.text for side in (before, after) for it in side.assumptions if it.text.startswith("Not checked"))
    is_used = any(field in check.uses for check in after.checks)
    is_built = getattr(after.build, field, None) in (harsh[field] if field == "cooling" else [harsh[field]])
    return shown[0] != shown[1] or is_used or is_built or any(FIELDS[field].title in text for text in declared)


def test_every_field_has_a_harsh_value():
    assert set(Duty.model_fields) - ON_PAPER - ELSEWHERE == set(HARSH)


@pytest.mark.parametrize("catalog_id", DUTIES)
def test_every_field_changes_a_check_or_is_declared_not_to_matter(samples, catalog_id):
    base = TYPICAL | DUTIES[catalog_id]
    unnoticed = [
        field
        for field, value in HARSH.items()
        for plain in [base | {"radial_load_n": None} if field == "output_drive" else base]  # a stated load is its pull
        for mild in [plain | {field: MILD[field]} if field in MILD else plain]
        if not noticed(samples[catalog_id], mild, plain | {field: value}, field)
    ]
    assert unnoticed == []


@pytest.mark.parametrize("catalog_id", DUTIES)
@pytest.mark.parametrize(
    "field",
    [
        "radial_load_n", "axial_load_n", "input_radial_load_n", "peak_torque_nm", "emergency_torque_nm",
        "brake_torque_nm", "cycle", "options", "mounting",
    ],
)  # fmt: skip
def test_no_unit_passes_what_none_could_bear(samples, catalog_id, field):
    duty = Duty.parse(TYPICAL | DUTIES[catalog_id] | {field: HARSH[field]})
    assert [unit.designation for unit in offers_of(samples[catalog_id], duty) if unit.verdict == "pass"] == []


def no_pass(selection):
    return all(unit.verdict != "pass" for unit in selection.candidates)


def no_fit(selection):
    return not selection.candidates


def first_to_pass(selection):
    return next(unit for unit in selection.candidates if unit.verdict == "pass")


def passing(selection, **attributes):
    units = (unit for unit in selection.candidates if unit.verdict == "pass")
    return [unit for unit in units if all(getattr(unit, name) == value for name, value in attributes.items())]


# What each case's `right` says, in the file's order.
RIGHT = [
    no_fit,
    no_fit,
    no_pass,
    no_pass,
    no_fit,
    lambda found: first_to_pass(found).size == "L",
    lambda found: found.candidates[0].cooling == "fan",
    lambda found: not passing(found, size="J"),
    lambda found: all((unit.build.shaft, unit.build.fixing) == ("hollow", "torque_arm") for unit in found.candidates),
    no_pass,
    lambda found: not passing(found, size="400"),
    lambda found: not [unit for unit in passing(found) if "UP2A" in unit.designation and "V2" in unit.designation],
    no_pass,
    lambda found: not passing(found, size="30"),
    lambda found: not [unit for unit in passing(found, size="30") if unit.ratio == 6],
    no_pass,
    no_pass,
    no_pass,
    lambda found: no_fit(found) and any("ratings are missing" in note for note in found.notes),
    lambda found: found.candidates and all(unit.oversized for unit in found.candidates),
]


@pytest.fixture(scope="module")
def faults():
    return tomllib.loads(shared("faults/duties.toml").read_text("utf-8"))["case"]


@pytest.mark.parametrize("number", range(len(RIGHT)))
def test_a_duty_that_once_got_a_wrong_verdict(faults, as_read, number):
    case = faults[number]
    selection = select_units([as_read(shared(f"catalogs/{case['catalog']}.txt"))], Duty.parse(case["duty"]))
    assert RIGHT[number](selection), case["right"]


def test_a_replacement_keeps_the_build(samples_store):
    found = gearcat.find_replacements("CKDSJ1D100U-/W-/M3/F2/W04").replacements
    assert found[0].designation == "CKDSK1D100U-/W-/M3/F2/W04"


def test_a_datasheet_checks_the_build_that_is_written(samples):
    duty = Duty.parse(TYPICAL | DUTIES["rexnord-c4"] | {"shaft": "hollow", "fixing": "torque_arm", "mounting": "M3"})
    checked = verify_unit(samples["rexnord-c4"], unit_in(samples["rexnord-c4"], "CKZNK1C50I-/K-/M1/F1/W03"), duty)
    assert {"shaft", "fixing", "mounting"} <= {check.id for check in checked.checks if check.verdict == "fail"}


def test_oversized_units_come_after_those_that_fit(samples_store):
    listed = gearcat.select({"output_power_kw": 13, "output_speed_rpm": 45} | TYPICAL).candidates
    marks = [unit.oversized for unit in listed if unit.is_rated]
    assert listed[0].catalog == "renold-k"
    assert marks == sorted(marks)
    assert True in marks
