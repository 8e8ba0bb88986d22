"""Expected figures are worked by hand from the catalog's chapter 4."""

from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gearcat.catalog_db.diff import differences
from gearcat.schemas.catalog import Row
from gearcat.schemas.cells import Status
from gearcat.schemas.duty import Duty
from gearcat.selection.ranking import select_units, verify_unit
from gearcat.selection.rexnord_c4 import PROCEDURE
from tests.conftest import CONVEYOR, SAMPLES, replaced, shared, values

UNIT = "CKZNK1C31,5I-/L-/M1/F1/W03"


def select(catalog, **changes):
    return select_units([catalog], Duty.parse(CONVEYOR | changes))


def checks(catalog, size="K", **changes):
    selection = select(catalog, **changes)
    unit = next(candidate for candidate in selection.candidates + selection.rejected if candidate.size == size)
    return {check.id: check for check in unit.checks}


def step(duration_s, speed_rpm, torque_nm):
    return {"duration_s": duration_s, "output_speed_rpm": speed_rpm, "output_torque_nm": torque_nm}


def unit(catalog, text):
    return PROCEDURE.build_code(PROCEDURE.read_code(text), catalog)


def verified(catalog, text=UNIT, **changes):
    return verify_unit(catalog, unit(catalog, text), Duty.parse(CONVEYOR | changes))


def test_the_worked_duty(rexnord):
    best = select(rexnord).candidates[0]
    assert (best.designation, best.verdict, best.ratio) == ("CKZNK1C31,5I-/L-/M1/F1/W03", "pass", 31.5)
    figures = {check.id: (round(check.required, 1), round(check.allowed, 1)) for check in best.checks}
    assert figures == {"torque": (30639.6, 31500), "peak": (34414.4, 63000), "thermal": (115.8, 180.4)}
    assert checks(rexnord, cooling=["natural"])["thermal"].allowed == pytest.approx(57.2)
    assert [(cited.table, cited.cell.raw) for cited in best.checks[0].sources] == [
        ("service_factor", "1.40"),
        ("ratings", "31,5"),
    ]


def test_the_worked_duty_with_a_direct_start(rexnord):
    selection = select(rexnord, start_method="direct")
    peak = selection.candidates[0].checks[1]
    assert (selection.candidates[0].size, round(peak.required), peak.allowed) == ("L", 79418, 80000)
    assert (selection.rejected[0].size, [c.id for c in selection.rejected[0].checks if c.verdict == "fail"]) == (
        "K",
        ["peak"],
    )


M2 = 9550 * 110 / 48
MOTOR_NM = 9550 * 132 / 1500


@pytest.mark.parametrize(
    ("changes", "check", "side", "expected"),
    [
        ({"hours_per_day": 3}, "torque", "required", M2 * 1.10),
        ({"hours_per_day": 10}, "torque", "required", M2 * 1.25),
        ({"hours_per_day": 10.5}, "torque", "required", M2 * 1.40),
        ({"application": "Bucket elevator", "hours_per_day": 2}, "torque", "required", M2 * 1.40),
        ({"application": "ball mill", "hours_per_day": 2}, "torque", "required", M2 * 2),
        ({"service_factor": 1.1}, "torque", "required", M2 * 1.1),
        ({"reversing": True}, "torque", "required", M2 * 1.4 * 1.43),
        ({"reversing": True}, "peak", "allowed", 31500 * 2 / 1.43),
        ({"shaft": "hollow", "peaks_per_hour": 30}, "peak", "allowed", 31500 * 1.6 / 1.3),
        ({"peaks_per_hour": 5.5}, "peak", "allowed", 31500 * 2 / 1.2),
        ({"peaks_per_hour": 0}, "peak", "allowed", 31500 * 2),
        ({"peaks_per_hour": 500}, "peak", "allowed", 31500),
        ({"start_method": "soft_starter"}, "peak", "required", MOTOR_NM * 1.9 * 31.5),
        ({"start_method": "soft_starter", "start_factor": 1.5}, "peak", "required", MOTOR_NM * 1.5 * 31.5),
        ({"motor_power_kw": 160}, "peak", "required", 9550 * 160 / 1500 * 1.3 * 31.5),
        ({"ambient_c": 31}, "thermal", "allowed", 205 * 0.75),
        ({"altitude_m": 999}, "thermal", "allowed", 205 * 0.88),
        ({"altitude_m": 1500}, "thermal", "allowed", 205 * 0.88 * 0.91),
        ({"input_speed_rpm": 1480}, "thermal", "allowed", 205 * 0.9 * 0.88),
        ({"site": "outdoors", "cooling": ["natural"]}, "thermal", "allowed", 65 * 0.88 * 1.35),
        ({"site": "small_room"}, "thermal", "allowed", 205 * 0.88),
        ({"air_speed_m_s": 0.5, "cooling": ["natural"]}, "thermal", "allowed", 65 * 0.88 * 0.7),
        ({"air_speed_m_s": 2.9, "cooling": ["natural"]}, "thermal", "allowed", 65 * 0.88),
        ({"output_speed_rpm": 46}, "thermal", "required", 110 / 0.95 * 1500 / 31.5 / 46),
        ({"starts_per_hour": 60}, "peak", "allowed", 31500 * 2 / 1.6),
        ({"cycle": [step(100, 48, 20000), step(20, 0, 0)]}, "peak", "allowed", 31500 * 2 / 1.3),
        ({"service_factor": 0.7}, "torque", "required", M2),
        ({"answers": {"service_factor_basis": "installed"}}, "torque", "required", M2 * 1.4 * 132 / 110),
        ({"answers": {"motor_start_torque_nm": 2000}}, "peak", "required", 2000 * 31.5),
    ],
)
def test_each_factor(rexnord, changes, check, side, expected):
    assert getattr(checks(rexnord, **changes)[check], side) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("changes", "check", "reason"),
    [
        ({"application": "roller table"}, "torque", "must be consulted"),
        ({"application": "conveyor"}, "torque", "it knows belt conveyor"),
        ({"application": None, "load": "uniform"}, "torque", "state application or service_factor"),
        ({"input_speed_rpm": 3000, "output_speed_rpm": 96}, "torque", "outside the table"),
        ({"ambient_c": 55}, "thermal", "outside the table"),
        ({"altitude_m": 4500}, "thermal", "outside the table"),
        ({"radial_load_n": 5000}, "radial_load", "consulted"),
        ({"axial_load_n": 5000}, "axial_load", "consulted"),
        ({"prime_mover": "multi_cylinder"}, "prime_mover", "consulted"),
        ({"atex": True}, "atex", "consulted"),
        ({"mounting": "M4"}, "mounting", "consulted"),
        ({"application": "roller table", "service_factor": 1.2}, "torque", "must be consulted"),
        ({"application": "turntable no. 2", "service_factor": 1.2}, "torque", "must be consulted"),
        ({"application": "test rig", "service_factor": 1.2}, "torque", "other applications"),
        ({"cycle": [step(600, 48, 12000), step(20, 96, 2000)]}, "peak_input_speed", "outside the table"),
        ({"size": "J", "output_power_kw": 170, "output_speed_rpm": 120}, "motor", "up to 160"),
        ({"size": "L", "output_power_kw": 20, "motor_connection": "adapter"}, "motor_connection", "frame 180"),
        ({"ambient_c": -60}, "ambient", "consulted"),
        ({"options": ["gold plating"]}, "options", "confirm"),
        ({"size": "M"}, "thermal", "size M"),
    ],
)
def test_what_cannot_be_verified_says_why(rexnord, changes, check, reason):
    result = checks(rexnord, **changes)[check]
    assert result.verdict == "unverified"
    assert reason in result.reason


@pytest.mark.parametrize(
    "changes",
    [
        {"application": "conveyor", "service_factor": 1.4},
        {"application": None, "service_factor": 1.4, "load": "moderate", "hours_per_day": 16},
        {"motor_power_kw": 132, "motor_connection": "adapter", "input_speed_rpm": 1480, "starts_per_hour": 10},
        {"shaft": "shrink_disc", "fixing": "torque_arm", "layout": "right_angle", "backstop": "cw"},
        {"load": "uniform", "site": "outdoors", "environment": "dusty", "altitude_m": 600, "options": ["heater"]},
        {"cycle": [step(3000, 48, 20000), step(600, 0, 0)]},
    ],
)
def test_ordinary_duties_pass(rexnord, changes):
    best = select(rexnord, **changes).candidates[0]
    assert best.verdict == verified(rexnord, best.designation, **changes).verdict == "pass"


@pytest.mark.parametrize(
    ("changes", "failed"),
    [
        ({"shaft": "hollow", "fixing": "torque_arm", "mounting": "M3"}, {"shaft", "fixing", "mounting"}),
        ({"output_drive": "shaft_mounted"}, {"shaft", "fixing"}),
        ({"layout": "parallel"}, {"layout"}),
        ({"cooling": ["natural", "coil"]}, {"cooling"}),
        ({"options": ["shrink disc"]}, {"options"}),
        ({"backstop": "cw", "cycle": [step(600, 48, 8000), step(600, -48, 8000)]}, {"backstop", "torque"}),
    ],
)
def test_the_code_is_checked_as_written(rexnord, changes, failed):
    assert {check.id for check in verified(rexnord, **changes).checks if check.verdict == "fail"} == failed


def test_what_has_no_code_reaches_the_order_text(rexnord):
    asked = {"backstop": "ccw", "atex": "zone 22", "options": ["heater"], "output_drive": "shaft_mounted"}
    best = select(rexnord, **asked).candidates[0]
    order = PROCEDURE.order_text(unit(rexnord, best.designation), Duty.parse(CONVEYOR | asked), best)
    said = dict(order.supplements)
    assert best.designation.startswith("CKDH")
    assert (said["ATEX"], said["Options and accessories"]) == ("zone 22", "heater")
    assert "anticlockwise" in said["Backstop"]


@pytest.mark.parametrize(
    ("old", "new", "changes", "after"),
    [
        ("5,5 160\t5,5 200", "5,5 110\t5,5 110", {}, "unverified"),
        ("<= 1000m", "<= 500m", {"altitude_m": 800, "ambient_c": 50, "output_power_kw": 120}, "fail"),
        ("1.43", "1.9", {"reversing": True, "output_power_kw": 70}, "fail"),
    ],
)
def test_an_edition_with_another_figure(rexnord, excerpt, read, old, new, changes, after):
    edition, changes = read(replaced(excerpt, old, new)), changes | {"service_factor": 1.2}
    assert (verified(rexnord, **changes).verdict, verified(edition, **changes).verdict) == ("pass", after)
    assert differences(rexnord, edition)[0]


@pytest.mark.parametrize("name", ["catalogs/rexnord-c4.txt", "pdfs/typeset/rexnord-c4.pdf", None])
def test_the_limits_are_read_from_the_catalog(as_read, name):
    figures = values(as_read(shared(name) if name else SAMPLES / "catalogs" / "rexnord-c4.pdf"))
    assert [value for key, (value, _) in figures.items() if key[0] == "motor_limit"] == [160, 200, 200, 250]
    assert sum(key[0] == "motor_adapter" for key in figures) == 22
    assert {key[2]: value for key, (value, _) in figures.items() if key[0] == "limits"} == {
        "thermal_ambient_c": 20, "thermal_speed_rpm": 1500, "thermal_altitude_m": 1000, "water_flow_l_min": 11,
    }  # fmt: skip


def test_an_edition_without_the_largest_motors_names_the_remedy(rexnord):
    older = replace(rexnord, tables={name: table for name, table in rexnord.tables.items() if name != "motor_limit"})
    assert "ingest" in checks(older)["motor"].reason
    assert verified(older, output_power_kw=40).verdict == "pass"


def test_an_unknown_service_factor_does_not_save_a_unit_that_is_too_small(rexnord):
    assert checks(rexnord, size="J", application=None, output_power_kw=150)["torque"].verdict == "fail"


def test_a_motor_that_is_too_weak_fails(rexnord):
    assert checks(rexnord, motor_power_kw=110)["motor_power"].verdict == "fail"


def test_the_simplest_cooling_that_passes(rexnord):
    assert select(rexnord, output_power_kw=50).candidates[0].cooling == "natural"
    assert select(rexnord, cooling=["coil", "fan_coil"]).candidates[0].cooling == "coil"
    # 173.7 kW at 50 °C: a fan gives 129, a coil 132, both 198. Size J takes no motor of 200 kW.
    hot = select(rexnord, output_power_kw=165, output_speed_rpm=94, ambient_c=50).candidates[0]
    assert hot.designation == "CKZNK1C16I-/L/W-/M1/F1/W03"


def test_positions_ticked_on_the_questionnaire_reach_the_designation(rexnord):
    ticked = {"mounting_surface": "F2", "shaft_arrangement": "W04"}
    assert select(rexnord, answers=ticked).candidates[0].designation.endswith("/M1/F2/W04")


def test_order_of_candidates(rexnord):
    listed = select(rexnord, output_power_kw=30, output_speed_rpm=21).candidates
    assert [(candidate.size, candidate.family, candidate.verdict) for candidate in listed[:3]] == [
        ("J", "C", "pass"),
        ("J", "D", "pass"),
        ("K", "C", "pass"),
    ]
    assert [candidate.verdict for candidate in listed[-2:]] == ["unverified"] * 2


def test_when_nothing_fits_the_nearest_miss_is_named(rexnord):
    too_heavy, too_fast = select(rexnord, output_power_kw=200), select(rexnord, output_speed_rpm=200)
    assert not too_heavy.candidates and not too_fast.candidates
    assert "CKZNM1C31,5" in too_heavy.why_nothing_fits() and "torque" in too_heavy.why_nothing_fits()
    assert "C12,5" in too_fast.why_nothing_fits() and "output_speed" in too_fast.why_nothing_fits()


def test_defaults_are_listed_and_stated_values_are_not(rexnord):
    fields = {assumption.field for assumption in select(rexnord).candidates[0].assumptions}
    assert fields >= {"input_speed_rpm", "altitude_m", "site", "peaks_per_hour", "reversing", "motor_power_kw"}
    assert not fields & {"ambient_c", "start_method", "hours_per_day"}


def test_no_check_passes_on_a_suspect_cell(rexnord):
    for check in select(rexnord, cooling=["fan"], reversing=True, output_power_kw=70).candidates[0].checks:
        for cited in check.sources:
            table = rexnord.tables[cited.table]
            doubted = {cited.column: replace(cited.cell, status=Status.SUSPECT, value=None)}
            rows = tuple(Row(row.key, row.cells | doubted) if row.key == cited.key else row for row in table.rows)
            catalog = replace(rexnord, tables=rexnord.tables | {cited.table: replace(table, rows=rows)})
            assert (
                checks(catalog, cooling=["fan"], reversing=True, output_power_kw=70)[check.id].verdict == "unverified"
            )


HARDER = {
    "output_power_kw": (1, 250),
    "hours_per_day": (1, 24),
    "ambient_c": (0, 60),
    "altitude_m": (0, 5000),
    "peaks_per_hour": (0, 200),
}


@given(st.fixed_dictionaries({name: st.tuples(st.floats(*span), st.floats(*span)) for name, span in HARDER.items()}))
def test_a_harder_duty_never_turns_a_fail_into_a_pass(rexnord, pairs):
    easy, hard = (select(rexnord, **{name: pick(pair) for name, pair in pairs.items()}) for pick in (min, max))
    assert not {candidate.size for candidate in easy.rejected} & {
        candidate.size for candidate in hard.candidates if candidate.verdict == "pass"
    }
