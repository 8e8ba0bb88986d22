"""Catalogs without a profile or a procedure. Their ratings are invented."""

import pytest

import gearcat

GEAR_UNITS = """family,size,ratio,n1_rpm,n2_rpm,torque_nm,power_kw,radial_load_n,mass_kg
H2,100,31.5,1500,47.6,2000,10.4,9000,80
H2,100,31.5,1000,31.7,2200,7.6,11000,80
H2,125,31.2,1500,48.1,4100,21.5,15000,140
H2,125,31.2,1000,32.1,4400,15.4,17000,140
H2,125,40.3,1500,37.2,4300,17.5,16000,140
H2,125,40.3,1000,24.8,4500,12.2,18000,140
"""
GEARED_MOTORS = """family;size;ratio;n2_rpm;torque_nm;power_kw;service_factor
K;47;29,3;48;290;1,5;1,35
K;47;29,3;48;430;2,2;0,9
K;57;30,3;46;450;2,2;1,35
"""
DUTY = {"output_torque_nm": 1500, "output_speed_rpm": 48, "service_factor": 1.25}


@pytest.fixture
def publish(tmp_path):
    def ingest(text, catalog="acme-h"):
        (tmp_path / "ratings.csv").write_text(text)
        return gearcat.ingest_catalog(tmp_path / "ratings.csv", catalog=catalog, publish=True).edition

    return ingest


def checks(candidate):
    return {check.id: check for check in candidate.checks}


def test_torque_times_service_factor_with_the_thermal_check_unverified(publish):
    assert publish(GEAR_UNITS).suspect == 0
    small, large = gearcat.select(DUTY).candidates
    assert (small.designation, small.verdict, small.mass_kg) == ("acme-h H2 100 i=31.5", "unverified", 80)
    torque = checks(small)["torque"]
    assert (torque.required, torque.allowed, torque.verdict) == (1875, 2000, "pass")
    assert [cited.cell.place.line for cited in torque.sources] == [2]
    assert checks(small)["thermal"].verdict == "unverified"
    assert gearcat.select(DUTY | {"service_factor": 1.4}).candidates[0].designation == large.designation


def test_between_input_speeds_the_lower_rating_counts_and_outside_none(publish):
    publish(GEAR_UNITS)
    between = gearcat.select(DUTY | {"input_speed_rpm": 1200, "output_speed_rpm": 38, "radial_load_n": 9500})
    assert [(unit.size, checks(unit)["radial_load"].allowed) for unit in between.rejected] == [("100", 9000)]
    assert checks(between.candidates[0])["torque"].allowed == 4100
    outside = gearcat.select(DUTY | {"input_speed_rpm": 1800, "output_speed_rpm": 57, "output_torque_nm": 3000})
    assert outside.candidates[0].size == "125"
    assert "outside the table" in checks(outside.candidates[0])["torque"].reason


def test_an_unstated_input_speed_is_the_catalogs_four_pole_one(publish):
    publish("size,ratio,n1_rpm,torque_nm\n100,30,1450,2000\n125,30,1450,4000\n")
    best = gearcat.select(DUTY).candidates[0]
    assert (checks(best)["torque"].verdict, best.output_speed_rpm) == ("pass", 1450 / 30)
    assert "Input speed: 1 450 rpm" in [assumption.text for assumption in best.assumptions]
    assert checks(gearcat.select(DUTY | {"input_speed_rpm": 1500}).candidates[0])["torque"].verdict == "unverified"
    assert [offer.designation for offer in gearcat.find_replacements(best.designation).replacements] == [
        "acme-h 125 i=30"
    ]


def test_without_a_service_factor_only_the_bare_torque_decides(publish):
    publish(GEAR_UNITS)
    selection = gearcat.select({"output_torque_nm": 2100, "output_speed_rpm": 48})
    assert [unit.size for unit in selection.rejected] == ["100"]
    assert "state service_factor" in checks(selection.candidates[0])["torque"].reason


def test_a_torque_that_lost_its_point_never_passes(publish):
    publish(GEAR_UNITS.replace("47.6,2000,", "47.6,20000,"))
    selection = gearcat.select(DUTY | {"output_torque_nm": 3000})
    small = next(unit for unit in selection.candidates + selection.rejected if unit.size == "100")
    assert checks(small)["torque"].verdict != "pass"


def test_geared_motors_go_by_their_own_speed_and_service_factor(publish):
    assert publish(GEARED_MOTORS, "acme-k").suspect == 0
    selection = gearcat.select({"output_torque_nm": 400, "output_speed_rpm": 47, "service_factor": 1.2})
    assert [unit.designation for unit in selection.candidates] == ["acme-k K 57 i=30.3 P=2.2"]
    assert checks(selection.candidates[0])["service_factor"].required == pytest.approx(1.2 * 400 / 450)
    assert len(selection.rejected) == 2


def test_gear_units_and_geared_motors_in_one_table(publish):
    header = "size,variant,ratio,n1_rpm,n2_rpm,torque_nm,power_kw,service_factor\n"
    publish(header + "47,,30,1500,50,400,2.2,\n47,,30,1000,33.3,420,1.55,\n47,M90,30,1440,48,290,1.5,1.4\n")
    selection = gearcat.select({"output_torque_nm": 250, "output_speed_rpm": 49, "service_factor": 1.2})
    allowed = {unit.designation: checks(unit)["torque"].allowed for unit in selection.candidates}
    assert allowed == {"acme-h 47 i=30": 400, "acme-h 47 M90 i=30 P=1.5 n1=1440": 290}


@pytest.mark.parametrize("typed", ["acme-h H2 125 i=40.3", "ACME-H  h2125 I = 40,3"])
def test_a_general_name_round_trips(publish, typed):
    publish(GEAR_UNITS)
    parsed = gearcat.parse_designation(typed)
    assert (parsed.designation, parsed.fields) == (
        "acme-h H2 125 i=40.3",
        {"family": "H2", "size": "125", "ratio": 40.3},
    )
    assert gearcat.build_designation("acme-h", parsed.fields) == parsed


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("acme-h H2 100 i=40", "The nearest is acme-h H2 100 i=31.5"),
        ("acme-h H2 126 i=40.3", "The nearest is H2 125"),
        ("acme-h H2 125", "2 units of acme-h fit"),
        ("acme-h", "has no type"),
    ],
)
def test_a_general_name_that_is_no_unit(publish, typed, cause):
    publish(GEAR_UNITS)
    with pytest.raises(gearcat.BadInputError, match=cause):
        gearcat.parse_designation(typed)


def test_a_new_id_must_be_a_plain_word(publish):
    with pytest.raises(gearcat.BadInputError, match="is no catalog id"):
        publish(GEAR_UNITS, "../acme h")


def test_off_the_printed_speeds_a_unit_fails_where_no_rating_could_carry_the_load(publish):
    publish("size,ratio,n1_rpm,torque_nm\n100,30,1450,50\n")
    assert not gearcat.select({"output_torque_nm": 148_000, "output_speed_rpm": 49, "input_speed_rpm": 1470}).candidates


def test_a_stated_load_or_build_is_not_passed_over(publish):
    publish("size,ratio,n1_rpm,torque_nm\n100,30,1450,2000\n")
    stated = {"radial_load_n": 5000, "shaft": "hollow", "fixing": "flange", "ambient_c": 55}
    made = checks(gearcat.select(DUTY | stated).candidates[0])
    assert (made["radial_load"].required, made["radial_load"].verdict) == (5000, "unverified")
    assert {made[name].verdict for name in ("shaft", "fixing", "ambient")} == {"unverified"}
