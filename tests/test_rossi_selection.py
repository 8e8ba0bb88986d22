"""Expected figures are worked by hand from the catalog's chapters 21 to 30."""

from dataclasses import replace

import pytest

from gearcat.catalog_db.diff import differences
from gearcat.schemas.catalog import Finding, Row
from gearcat.schemas.cells import Place
from gearcat.schemas.duty import Duty
from gearcat.selection.ranking import offers_of, select_units, verify_unit
from gearcat.selection.rossi_g import PROCEDURE
from tests.conftest import doubted, with_cells

WORKED = {
    "output_power_kw": 190, "output_speed_rpm": 29, "load": "moderate", "hours_per_day": 16, "starts_per_hour": 2,
    "ambient_c": 30,
}  # fmt: skip
BEVEL, HELICAL, SMALLER = "R C2I 401 UO2A/51,3", "R 3I 401 UP2A/52,1", "R C2I 400 UO2A/51,3"
FAST = "R 2I 401 UP2A/9,86"
M2 = 9550 * 190 / 29
P1 = 190 / 0.955


@pytest.fixture(scope="module")
def rossi(samples):
    return samples["rossi-g"]


def duty(**changes):
    return Duty.parse(WORKED | changes)


def named(catalog, code):
    return PROCEDURE.build_code(PROCEDURE.read_code(code), catalog)


def as_written(catalog, code, **changes):
    return verify_unit(catalog, named(catalog, code), duty(**changes))


def verified(catalog, code=BEVEL, **changes):
    """With the equipment that `select` adds to this code, if it offers the unit."""
    offers = offers_of(catalog, duty(**changes, speed_tolerance_pct=70))
    return next((unit for unit in offers if unit.designation.startswith(code)), None) or as_written(
        catalog, code, **changes
    )


def checks(catalog, code=BEVEL, **changes):
    return {check.id: check for check in verified(catalog, code, **changes).checks}


def order(catalog, code=BEVEL, **changes):
    unit = verified(catalog, code, **changes)
    text = PROCEDURE.order_text(named(catalog, unit.designation), duty(**changes), unit)
    return dict(text.supplements)


def cycle(*steps):
    names = ("duration_s", "output_speed_rpm", "output_torque_nm")
    return {"output_power_kw": None, "cycle": [dict(zip(names, step, strict=True)) for step in steps]}


def damaged(catalog, table, column, new=doubted, **key):
    def change(name, row, own_column, cell):
        return new(cell) if (name, own_column) == (table, column) and key.items() <= row.key.items() else cell

    return with_cells(catalog, change)


def test_the_worked_duty(rossi):
    selection = select_units([rossi], duty())
    assert [(candidate.designation, candidate.verdict, candidate.cooling) for candidate in selection.candidates] == [
        (HELICAL, "pass", "natural"),  # 28.79 rpm is nearer than 29.24
        (BEVEL, "pass", "natural"),
    ]
    figures = {
        check.id: (round(check.required, 1), round(check.allowed, 1)) for check in selection.candidates[1].checks
    }
    assert figures == {
        "torque": (93853.4, 98500), "peak": (round(3 * AVAILABLE, 1), 197000), "input_speed": (1500, 1800),
        "thermal": (199.0, 212.4),
    }  # fmt: skip
    assert selection.candidates[1].mass_kg == 2470
    assert {candidate.checks[0].allowed for candidate in selection.rejected} == {86100, 86200}


def test_at_40_degrees_a_fan_is_needed_and_nothing_is_derated_twice(rossi):
    assert checks(rossi, ambient_c=40, cooling="natural")["thermal"].allowed == pytest.approx(177)
    unit = verified(rossi, ambient_c=40)
    assert unit.designation == f"{BEVEL} fan cooling"
    assert (unit.verdict, unit.cooling, unit.workings["Pt"]) == ("pass", "fan", pytest.approx(177 * 1.8))


@pytest.mark.parametrize(
    ("changes", "fs"),
    [
        ({"hours_per_day": 9}, 1.5),
        ({"hours_per_day": 1, "starts_per_hour": 0}, 1.12),
        ({"load": "uniform", "starts_per_hour": 5}, 1.18 * 1.18),
        ({"prime_mover": "multi_cylinder"}, 1.5 * 1.25),
        ({"prime_mover": "combustion"}, 1.5 * 1.5),
        ({"brake_torque_nm": 100}, 1.5 * 1.06),
        ({"brake_torque_nm": 100, "start_method": "inverter"}, 1.5),
        ({"reliability": "high"}, 1.5 * 1.4),
        ({"output_speed_rpm": 150}, 1.5 * 1.12),
        ({"atex": "II 3 GD"}, 1.5 * 1.06),
        ({"atex": True}, 1.5 * 1.18),
        ({"service_factor": 1.3}, 1.3),
        ({"service_factor": 0.7}, 1),
        ({"load": "uniform", "starts_per_hour": 1, "peak_torque_nm": 90000}, 1.18),
        ({"load": "uniform", "peak_torque_nm": 90000, "peaks_per_hour": 20}, 1.5),
        ({"load": "uniform", "peak_torque_nm": 110000, "peaks_per_hour": 20}, 2),
        ({"load": "uniform", "peaks_per_hour": 20}, 1.5),
        ({"load": "uniform", **cycle((300, 29, 30000), (5, 29, 70000))}, 2),
        ({"load": "uniform", "hours_per_day": 8, **cycle((200, 29, 84000), (25, 0, 0))}, 1.25),
        ({"load": None, "application": "auger"}, 1.5),
        ({"service_factor": 0.8, "atex": "zone 2"}, 1.06),
        ({"load": None, "application": "Stone crushers"}, 2),
        ({"load": None, "application": "belt conveyor"}, 1.5),
        ({"load": "uniform", "application": "stone crusher"}, 1.18 * 1.06),
        ({"load": None, "application": "conveyor"}, None),
        ({"load": None}, None),
        ({"starts_per_hour": 33, "output_power_kw": 100}, None),
        ({"prime_mover": "hydraulic"}, None),
    ],
)
def test_service_factor(rossi, changes, fs):
    unit = verified(rossi, **changes)
    assert unit.workings["fs"] == pytest.approx(fs)
    assert fs or unit.checks[0].verdict == "unverified"


def test_an_unknown_factor_still_fails_what_the_others_fail(rossi):
    assert checks(rossi, SMALLER, starts_per_hour=99)["torque"].verdict == "fail"


@pytest.mark.parametrize(("n1", "torque"), [(1300, 98500), (1200, 99300), (50, 100000), (1900, None)])
def test_the_rating_is_the_lower_neighbours(rossi, n1, torque):
    assert PROCEDURE.rate(rossi, named(rossi, BEVEL), n1).torque_nm.value == torque


@pytest.mark.parametrize(("hours", "p", "fs"), [(8, 6.61, 1.25 * 1.06), (16, 3.33, 1.5 * 1.06)])
def test_a_load_cycle(rossi, hours, p, fs):
    """It starts four times an hour."""
    unit = verified(rossi, hours_per_day=hours, **cycle((540, 29, 40000), (270, 20, 60000), (90, 0, 0)))
    assert unit.checks[0].required == pytest.approx(fs * ((1740 * 40000**p + 600 * 60000**p) / 2340) ** (1 / p))
    assert unit.workings["n2eq"] == pytest.approx(23.4)
    cubes = 60 * (29 * 40000 / 9550) ** 3 + 30 * (20 * 60000 / 9550) ** 3
    assert unit.workings["P1th"] == pytest.approx((cubes / 100) ** (1 / 3) / 0.955 * 1500 / 51.3 / 29)


def test_a_rest_of_hours_does_not_cool_the_hours_of_work(rossi):
    unit = as_written(rossi, BEVEL, service_factor=1, **cycle((14400, 29, 80000), (72000, 0, 0)))
    assert unit.workings["P1th"] == pytest.approx(80000 * 1500 / 51.3 / 9550 / 0.955)


def test_an_overload_that_always_meets_the_same_teeth_is_continuous(rossi):
    in_step, drifting = (verified(rossi, **cycle((1, 30, 70000), (rest_s, 30, 20000))) for rest_s in (3, 3.3))
    assert drifting.workings["M2eq"] < in_step.workings["M2eq"] == 70000


@pytest.mark.parametrize(
    ("changes", "check_id", "seconds", "verdict"),
    [
        (cycle((14, 29, 140000), (3500, 29, 30000)), "overload_time", 14, "pass"),
        (cycle((14, 29, 140000), (3500, 29, 30000), (14, 29, 140000)), "overload_time", 28, "unverified"),
        (cycle((2, 29, 140000), (3500, 29, 30000), (99, 0, 0)), "start_time", 2, "pass"),
        (cycle((8, 29, 140000), (3500, 29, 30000), (99, 0, 0)), "start_time", 8, "unverified"),
        (cycle((5, 15, 60000), (3500, 29, 30000), (99, 0, 0)), "start_time", 5, "unverified"),
        # 100 kg·m² at the motor · 157.08 / s / (2 · 1273.3 − 1277.1) Nm
        ({"load_inertia_kgm2": 100 * 51.3**2, "start_factor": 2}, "start_time", 12.37, "unverified"),
    ],
)
def test_long_overloads_and_starts_need_the_vendor(rossi, changes, check_id, seconds, verdict):
    check = checks(rossi, **changes)[check_id]
    assert (check.required, check.verdict) == (pytest.approx(seconds, abs=0.01), verdict)


def test_recurring_overloads_beyond_the_heavy_class_need_the_vendor(rossi):
    shocks = {"output_power_kw": 100, "peak_torque_nm": 100000, "peaks_per_hour": 20}
    assert verified(rossi, **shocks).verdict == verified(rossi, service_factor=2, **shocks).verdict == "unverified"


def test_a_longer_day_does_not_rescue_a_cycle(rossi):
    spiky = cycle((100, 29, 20000), (2, 29, 160000))
    assert [checks(rossi, hours_per_day=hours, **spiky)["torque"].verdict for hours in (8, 9)] == ["fail", "fail"]


def test_every_step_is_checked(rossi):
    assert checks(rossi, **cycle((900, 29, 9000), (1, 0, -200000)))["peak"].verdict == "fail"
    assert "overload_time" not in checks(rossi, **cycle((900, 29, 9000), (60, 1, 99000)))
    assert checks(rossi, **cycle((9, 29, 9000), (1, 40, 9000)))["input_speed"].verdict == "fail"


AVAILABLE = 9550 * 200 / 1500 * 0.955 * 51.3
INERTIAS = {"load_inertia_kgm2": 12 * 51.3**2, "motor_inertia_kgm2": 4}


@pytest.mark.parametrize(
    ("changes", "required", "verdict"),
    [
        ({"start_factor": 3.2}, 3.2 * AVAILABLE, "fail"),
        ({"start_factor": 3.2, **INERTIAS}, (3.2 * AVAILABLE - M2) * 0.75 + M2, "pass"),
        ({"motor_power_kw": 710}, AVAILABLE * 710 / 200, "fail"),
        ({"brake_torque_nm": 4000}, 4000 / 0.955 * 51.3, "fail"),
        ({"brake_torque_nm": 4000, "start_factor": 2, **INERTIAS}, (4000 / 0.955 * 51.3 + M2) * 0.75 - M2, "pass"),
        ({"brake_torque_nm": 5000, **INERTIAS}, (5000 / 0.955 * 51.3 + M2) * 0.75 - M2, "unverified"),
        ({"peak_torque_nm": 180000, "start_factor": 2}, 180000, "pass"),
        ({"peak_torque_nm": 180000, "backstop": "cw"}, 180000, "fail"),
        ({"emergency_torque_nm": 198000}, 198000, "fail"),
    ],
)
def test_peaks(rossi, changes, required, verdict):
    peak = checks(rossi, **changes)["peak"]
    assert (peak.required, peak.verdict) == (pytest.approx(required), verdict)


def test_without_a_start_factor_the_start_is_cautious(rossi):
    (text,) = (assumption.text for assumption in verified(rossi).assumptions if assumption.field == "start_factor")
    assert "3 times" in text
    for motor in ({"output_power_kw": 150, "motor_power_kw": 315}, {"output_power_kw": 200}):  # the second takes 250 kW
        starts = ({}, {"start_factor": 1.8}, {"start_factor": 3}, {"start_method": "star_delta"})
        verdicts = [checks(rossi, **motor, **start)["peak"].verdict for start in starts]
        assert verdicts == ["unverified", "pass", "fail", "pass"]


@pytest.mark.parametrize("motor", [{"motor_power_kw": 200}, {}])
def test_the_motors_whole_power_counts_when_starts_are_frequent(rossi, motor):
    """165 kW take 173 kW. 75 036 Nm · 1.12 fit size 400, but not with 200 / 173."""
    case = {"load": "uniform", "hours_per_day": 8, "output_power_kw": 165, "output_speed_rpm": 21, "start_factor": 1.5}
    for starts, verdict in ((1, "pass"), (4, "unverified")):
        offers = offers_of(rossi, duty(**case, **motor, starts_per_hour=starts))
        assert min((unit.checks[0].verdict for unit in offers if unit.size == "400"), key=lambda v: v.rank) == verdict


def test_a_shrink_disc_holds_the_peak(rossi):
    assert checks(rossi, shaft="shrink_disc")["shaft"].allowed == 285000
    assert checks(rossi, f"{BEVEL} shrink_disc_opposite, ATEX II 3 GD")["shaft"].allowed == pytest.approx(254000 / 1.06)


def test_speed_limit_and_forced_lubrication(rossi):
    marked = {"output_speed_rpm": 182, "input_speed_rpm": 1800}
    assert checks(rossi, FAST, output_speed_rpm=152)["input_speed"].allowed == 1600
    assert checks(rossi, FAST, **marked)["input_speed"].verdict == "pass"
    assert order(rossi, FAST, **marked)["Lubrication"] == "forced lubrication with motor pump"
    assert order(rossi, FAST, ambient_c=20, **marked)["Options and accessories"] == "oil heater; oil temperature probe"
    assert "Lubrication" not in order(rossi) and "Lubrication" in order(
        rossi, "R C2I 401 UO2A/19,7", output_speed_rpm=76
    )
    lost = checks(damaged(rossi, "ratings", "power_kw"), FAST, **marked)
    assert (lost["input_speed"].verdict, lost["lubrication"].verdict) == ("unverified", "unverified")
    too_fast = [(1900, 100), (1900, 50), (2300, 50)]
    verdicts = [checks(rossi, input_speed_rpm=n1, duty_percent=share)["input_speed"].verdict for n1, share in too_fast]
    assert verdicts == ["fail", "unverified", "fail"]


@pytest.mark.parametrize(
    ("changes", "allowed"),
    [
        ({"ambient_c": 21, "duty_percent": 50}, 236 * 1.06),
        ({"ambient_c": 5}, 236 * 1.12),
        ({"altitude_m": 1000}, 236 * 0.9),
        ({"altitude_m": 2500}, 236 * 0.9 * 0.9),
        ({"site": "small_room"}, 236 * 0.9 * 0.71),
        ({"air_speed_m_s": 1.2}, 236 * 0.9 * 0.9),
        ({"mounting": "b7"}, 236 * 0.9 * 0.8),
        ({"mounting": "V6"}, 236 * 0.9 * 0.8),
        ({"input_speed_rpm": 1100}, 236 * 0.9 * 1.03),
        ({"input_speed_rpm": 1000, "atex": "2GD"}, 236 * 0.9 * 0.8),
        ({"air_speed_m_s": 0.5}, None),
        ({"ambient_c": 51, "output_power_kw": 100}, None),
    ],
)
def test_thermal_factors(rossi, changes, allowed):
    assert checks(rossi, cooling="natural", **changes)["thermal"].allowed == pytest.approx(allowed)


@pytest.mark.parametrize(
    ("code", "changes", "wording", "allowed"),
    [
        (HELICAL, {"output_power_kw": 250}, "fan cooling", 212.4 * 1.32),
        (HELICAL, {"output_power_kw": 300}, "water cooling by coil", 212.4 * 2),
        (BEVEL, {"output_power_kw": 400}, "water cooling by coil", 212.4 * 2),
        (BEVEL, {"output_power_kw": 600}, "fan cooling, water cooling by coil", 212.4 * 1.8 * 1.8),
        (BEVEL, {"cooling": "heat_exchanger"}, "independent cooling with internal exchanger", 212.4 * 2),
        (BEVEL, {"output_power_kw": 320, "mounting": "V5"}, "independent cooling with internal exchanger", 360.2304),
        ("R 4I 401 UP2A/125", {}, "water cooling by coil", 180 * 0.9 * 2),
        # (700 / 0.955 - 212.4) · 0.045 · 1.18 = 27.6 kW
        (BEVEL, {"output_power_kw": 700}, "independent oil-air cooling unit UR O/A 30", 30),
        (BEVEL, {"output_power_kw": 700, "altitude_m": 1500}, "independent oil-air cooling unit UR O/A 40", 34),
        (
            BEVEL,
            {"output_power_kw": 700, "cooling": "oil_water_unit"},
            "independent oil-water cooling unit UR O/W 31",
            31,
        ),
    ],
)
def test_the_simplest_cooling_that_passes(rossi, code, changes, wording, allowed):
    thermal = checks(rossi, code, **changes)["thermal"]
    assert (order(rossi, code, **changes)["Cooling"], thermal.verdict) == (wording, "pass")
    assert thermal.allowed == pytest.approx(allowed)


def test_the_power_of_an_independent_unit(rossi):
    thermal = checks(rossi, output_power_kw=700, cooling="heat_exchanger")["thermal"]
    assert thermal.required == pytest.approx((700 / 0.955 - 212.4) * 0.045 * 1.18)
    assert checks(rossi, output_power_kw=1300)["thermal"].verdict == "fail"


@pytest.mark.parametrize(
    ("changes", "check_id", "supplements"),
    [
        ({"output_power_kw": 280, "service_factor": 1, "start_factor": 1.5}, "thermal", "fan cooling"),
        ({"mounting": "B7", "ambient_c": 10}, "mounting", "mounting position B7"),
        ({"backstop": "cw", "start_factor": 2}, "backstop", "backstop device, clockwise"),
        ({"atex": "zone 2", "output_power_kw": 150}, "atex", "design ATEX II 3 GD T4"),
        ({"shaft": "shrink_disc"}, "shaft", "hollow low speed shaft with shrink disc, on machine side"),
        (
            {"mounting": "B6", "ambient_c": 20},
            "mounting",
            "mounting position B6, bearing lubrication pump, oil heater, oil temperature probe",
        ),
    ],
)
def test_a_bare_code_has_no_equipment_and_an_offer_spells_it(rossi, changes, check_id, supplements):
    assert check_id in as_written(rossi, BEVEL, **changes).failures()
    offer = verified(rossi, **changes)
    assert (offer.designation, offer.verdict) == (f"{BEVEL} {supplements}", "pass")
    assert as_written(rossi, offer.designation, **changes).checks == offer.checks


def test_a_pump_that_is_needed_must_be_named(rossi):
    assert "lubrication" in as_written(rossi, f"{BEVEL} B6", output_power_kw=150).failures()


@pytest.mark.parametrize("supplement", ["backstop device", "UR O/A"])
def test_a_code_with_an_open_position_is_never_verified(rossi, supplement):
    unit = as_written(rossi, f"{BEVEL} {supplement}", start_factor=2)
    assert (unit.incomplete, unit.verdict) == (True, "unverified")


def test_two_fans_need_a_second_shaft_end(rossi):
    hot = {"output_power_kw": 300, "cooling": ["natural", "fan"], "service_factor": 1, "start_factor": 1}
    offer = verified(rossi, "R 3I 401", **hot)
    assert offer.designation == "R 3I 401 UP2D/52,1 fan cooling pos. 1 and 2"
    assert (offer.checks[3].verdict, offer.checks[3].allowed) == ("unverified", pytest.approx(212.4 * 1.8))
    assert "double extension" in as_written(rossi, f"{HELICAL} two_fans", **hot).failures()


@pytest.mark.parametrize(
    ("table", "column", "value", "code", "changes", "check_id", "allowed"),
    [
        ("limits", "coil_beside_fan", 1.3, f"{BEVEL} fan_coil", {}, "thermal", 212.4 * 1.8 * 1.3),
        ("limits", "peak_factor", 1.5, BEVEL, {}, "peak", 1.5 * 98500),
        ("limits", "hall_m_s", 1.0, BEVEL, {}, "thermal", 212.4 * 0.9),
        ("limits", "thinner_air_factor", 0.5, f"{BEVEL} UR O/A 30", {"altitude_m": 2600}, "thermal", 15),
        ("limits", "axial_beside_radial", 0.3, BEVEL, {"axial_load_n": 9, "radial_load_n": 9}, "axial_load", 12000),
        ("limits", "overload_s", 30.0, BEVEL, cycle((20, 29, 140000), (3500, 29, 30000)), "overload_time", 30),
    ],
)
def test_a_figure_in_a_sentence_comes_from_the_edition(rossi, table, column, value, code, changes, check_id, allowed):
    edition = damaged(rossi, table, column, lambda cell: replace(cell, value=value))
    (check,) = (check for check in as_written(edition, code, **changes).checks if check.id == check_id)
    assert check.allowed == pytest.approx(allowed)
    assert [(change.table, change.column, change.new) for change in differences(rossi, edition)[0]] == [
        (table, column, value)
    ]
    lost = as_written(damaged(rossi, table, column, lambda cell: None), code, **changes)
    assert {check.id: check.verdict for check in lost.checks}[check_id] == "unverified"


def test_a_designation_is_held_to_what_it_names(rossi):
    assert checks(rossi, f"{BEVEL} natural cooling", ambient_c=40)["thermal"].verdict == "fail"
    assert checks(rossi, f"{BEVEL} UR O/A 5", output_power_kw=700)["thermal"].verdict == "fail"
    assert checks(rossi, f"{BEVEL} fan cooling", cooling="coil")["cooling"].verdict == "fail"
    assert checks(rossi, f"{BEVEL} B6", mounting="B3")["mounting"].verdict == "fail"
    assert checks(rossi, f"{BEVEL} ATEX II 3 GD", atex="zone 1")["atex"].verdict == "fail"
    assert checks(rossi, f"{BEVEL} n1 = 1200 rpm")["torque"].allowed == 99300


# n2 · Lh = 725 000 and 62.6 kNm take the line 900 000, 67 kNm of size 401, and 80 kNm of size 400.
@pytest.mark.parametrize(
    ("code", "changes", "allowed"),
    [
        (BEVEL, {}, 150000),
        (BEVEL, {"radial_load_side": "opposite"}, 200000),
        (BEVEL, {"radial_load_angle_deg": 90}, 160000),
        (BEVEL, {"radial_load_angle_deg": 340}, 190000),
        (BEVEL, {"radial_load_position_mm": 240}, 150000 * (140 + 554) / (240 + 554)),
        (BEVEL, {"radial_load_position_mm": 0, "radial_load_side": "opposite"}, 200000),
        (SMALLER, {"radial_load_side": "opposite"}, 35500),
        (SMALLER, {}, 0),
        (SMALLER, {"radial_load_side": "wheel", "radial_load_angle_deg": 135}, 33500),
        (BEVEL, {"life_h": 200000}, None),
        (BEVEL, {"shaft": "hollow"}, None),
    ],
)
def test_permitted_radial_load(rossi, code, changes, allowed):
    check = checks(rossi, code, radial_load_n=30000, **changes)["radial_load"]
    assert check.allowed == pytest.approx(allowed)
    assert check.verdict == {0: "fail", None: "unverified"}.get(allowed, "pass")


def test_radial_loads_near_and_above_the_maximum(rossi):
    assert checks(rossi, radial_load_n=190000, radial_load_side="opposite")["radial_load"].verdict == "unverified"
    assert checks(rossi, radial_load_n=210000, life_h=200000)["radial_load"].verdict == "fail"


def test_a_damaged_cell_is_no_dash_and_never_helps(rossi):
    for new in (doubted, lambda cell: None):
        broken = damaged(rossi, "output_radial_load", "load_n", new, angle_deg=45.0)
        verdicts = [checks(broken, radial_load_n=load)["radial_load"].verdict for load in (1000, 155000, 170000)]
        assert verdicts == ["unverified", "unverified", "fail"]
    gappy = replace(rossi, findings=(Finding("output_radial_load", "rows left out", Place("", line=1)),))
    assert checks(gappy, SMALLER, radial_load_n=1000)["radial_load"].verdict == "unverified"


@pytest.mark.parametrize(
    ("drive", "k"), [("chain", 19.1), ("timing_belt", 28.65), ("v_belt", 47.75), ("gear", 20.32), ("flat_belt", None)]
)
def test_the_pull_of_a_drive(rossi, drive, k):
    check = checks(rossi, output_drive=drive, output_drive_diameter_mm=900)["radial_load"]
    assert check.required == pytest.approx(k and 1000 * k * 190 / (0.9 * 29))
    assert checks(rossi, output_drive=drive)["radial_load"].verdict == "unverified"


@pytest.mark.parametrize(
    ("changes", "allowed", "verdict"),
    [
        ({"axial_load_n": 30000}, 40000, "pass"),
        ({"axial_load_n": 50000}, 40000, "fail"),
        ({"axial_load_n": 8000, "radial_load_n": 1000}, 8000, "pass"),
        ({"axial_load_n": 9000, "radial_load_n": 1000}, 8000, "unverified"),
        ({"axial_load_n": 9000, "axial_load_offset_mm": 50}, 40000, "unverified"),
    ],
)
def test_axial_load(rossi, changes, allowed, verdict):
    check = checks(rossi, **changes)["axial_load"]
    assert (check.allowed, check.verdict) == (allowed, verdict)


@pytest.mark.parametrize(("x_mm", "allowed"), [(None, 13200), (40, 16500), (70, 13200), (100, 10560), (130, None)])
def test_radial_load_at_the_input(rossi, x_mm, allowed):
    belt = {"input_drive": "v_belt", "input_drive_diameter_mm": 500, "input_load_position_mm": x_mm}
    check = checks(rossi, **belt)["input_radial_load"]
    assert (check.required, check.allowed) == pytest.approx((47750 * P1 / (0.5 * 1500), allowed))


@pytest.mark.parametrize(
    ("code", "changes", "check_id", "verdict"),
    [
        (BEVEL, {"backstop": "cw"}, "backstop", "pass"),
        (FAST, {"backstop": "cw", "output_speed_rpm": 152}, "backstop", "fail"),
        (BEVEL, {"atex": "II 2 GD T4", "options": "oil heater"}, "atex", "pass"),
        (BEVEL, {"atex": True, "options": "thermostat"}, "atex", "fail"),
        (BEVEL, {"atex": True, "cooling": "oil_air_unit"}, "atex", "fail"),
        (BEVEL, {"atex": True, "output_power_kw": 700}, "thermal", "fail"),
        (BEVEL, {"atex": True, "shaft": "shrink_disc"}, "atex", "unverified"),
        (BEVEL, {"atex": True, "input_speed_rpm": 1600}, "atex", "unverified"),
        (BEVEL, {"atex": True, "ambient_c": 45}, "atex", "fail"),
        (BEVEL, {"atex": True, "ambient_c": -5, "mounting": "V5"}, "atex", "fail"),
        (BEVEL, {"atex": "zone 0"}, "atex", "fail"),
        (BEVEL, {"ambient_c": 45}, "ambient", "unverified"),
        (BEVEL, {"mounting": "B6"}, "lubrication", "pass"),
        (BEVEL, {"mounting": "M4"}, "mounting", "unverified"),
        (HELICAL, {"mounting": "B8"}, "mounting", "fail"),
        (BEVEL, {"fixing": "torque_arm", "shaft": "solid"}, "fixing", "fail"),
        (BEVEL, {"options": "housing_hole"}, "options", "pass"),
        (BEVEL, {"options": "housing_hole", "mounting": "V5"}, "options", "fail"),
        (BEVEL, {"options": "washer"}, "options", "pass"),
        (BEVEL, {"options": "washer", "shaft": "solid"}, "options", "fail"),
        (BEVEL, {"options": "thermostatic_valve"}, "options", "fail"),
        (BEVEL, {"options": "thermostatic_valve", "cooling": "coil"}, "options", "pass"),
        (BEVEL, {"options": "level_switch"}, "options", "unverified"),
        (BEVEL, {"options": "output_labyrinth", "shaft": "shrink_disc"}, "options", "unverified"),
        (BEVEL, {"options": "heater", "mounting": "B7"}, "options", "unverified"),
        (BEVEL, {"layout": "parallel"}, "layout", "fail"),
        (BEVEL, {"options": "cup holder"}, "options", "unverified"),
        (BEVEL, {"motor_power_kw": 160}, "motor_power", "fail"),
        ("R C2I 401 UO2H/51,3", {}, "thermal", "unverified"),
        ("R C2I 250 UO2A/51,3", {}, "thermal", "unverified"),
    ],
)
def test_further_checks(rossi, code, changes, check_id, verdict):
    assert checks(rossi, code, **changes)[check_id].verdict == verdict


def test_b8_takes_the_design_that_has_it(rossi):
    assert [candidate.designation for candidate in select_units([rossi], duty(mounting="B8")).candidates] == [
        "R C2I 401 UO2V/51,3 mounting position B8"
    ]


@pytest.mark.parametrize(("speed", "ratio"), [(1, 325), (900, 9.86)])
def test_the_nearest_miss_in_speed(rossi, speed, ratio):
    answer = offers_of(rossi, duty(output_speed_rpm=speed))
    assert {(candidate.ratio, candidate.checks[-1].id) for candidate in answer} == {(ratio, "output_speed")}


def test_a_doubtful_ratio_is_offered_as_the_nominal_one(rossi):
    broken = damaged(rossi, "ratings", "ratio", family="C2I", ratio_nominal=50.0)
    (unit,) = (
        candidate for candidate in offers_of(broken, duty()) if (candidate.family, candidate.size) == ("C2I", "401")
    )
    assert (unit.designation, unit.verdict) == ("R C2I 401 UO2A/50", "unverified")
    assert verified(broken, unit.designation).checks == unit.checks


def test_the_tables_of_400_and_401_do_not_serve_an_imported_size(rossi):
    table = rossi.tables["ratings"]
    rows = tuple(Row({**row.key, "size": "360"}, row.cells) for row in table.where(size="401"))
    catalog = replace(rossi, tables=rossi.tables | {"ratings": replace(table, rows=table.rows + rows)})
    first = offers_of(catalog, duty())[0]
    verdicts = {check.id: check.verdict for check in first.checks}
    assert (first.size, verdicts["torque"], verdicts["thermal"], first.mass) == ("360", "pass", "unverified", None)


def test_no_lost_or_doubted_table_raises(rossi):
    everything = duty(
        radial_load_n=9000, radial_load_position_mm=100, axial_load_n=900, input_radial_load_n=900, atex=True,
        input_load_position_mm=50, backstop="cw", start_factor=2, brake_torque_nm=900, mounting="V5",
    )  # fmt: skip
    broken = [replace(rossi, tables={k: v for k, v in rossi.tables.items() if k != name}) for name in rossi.tables]
    broken += [with_cells(rossi, lambda *arguments: doubted(arguments[-1])), with_cells(rossi, lambda *arguments: None)]
    for catalog in broken:
        offers_of(catalog, everything)
        for code in (BEVEL, f"{BEVEL} shrink_disc, UR O/W 9", "R CI 100 UO2A/6,3"):
            unit = named(catalog, code)
            PROCEDURE.order_text(unit, everything, verify_unit(catalog, unit, everything))
            PROCEDURE.describe(catalog, unit)


def test_the_datasheets_figures(rossi):
    said = PROCEDURE.describe(rossi, named(rossi, f"{BEVEL} B7, solid shaft"))
    assert [cited.cell.value for _, cited in said.headline] == [98500, 51.3, 0.955, 2470]
    first_rows = {table.title: [cited.cell.value for cited in table.rows[0][1] if cited] for table in said.ratings}
    assert (first_rows["Oil"], first_rows["Sound"], first_rows["Thermal limits"]) == ([224], [98, 86, 3], [236, 180])
    assert [table.title for table in said.dimensions] == ["Solid output shaft", "Input shaft", "Housing and mounting"]
    assert [cited.cell.value for cited in said.dimensions[1].rows[0][1]] == [70, 140, 1770]
    assert [said.outline.measures[measure].cell.value for measure in ("shaft_diameter", "shaft_length")] == [200, 280]
    assert said.curve[-1][0] == pytest.approx(1800 / 51.3)
