from dataclasses import replace

import pytest
from pytest import approx

from gearcat.catalog_db.diff import differences
from gearcat.schemas.catalog import Row
from gearcat.schemas.duty import Duty
from gearcat.selection.ranking import offers_of, verify_unit
from gearcat.selection.redex_sr import PROCEDURE
from tests.conftest import SAMPLES, doubted, replaced, shared, values, with_cells

WORKED = {
    "output_torque_nm": 300, "output_speed_rpm": 167, "input_speed_rpm": 1000, "load": "moderate",
    "hours_per_day": 8, "life_h": 15000,
}  # fmt: skip
UNIT = "SR30.6.K-6.C73"
SAMPLE = SAMPLES / "catalogs" / "redex-sr.txt"


@pytest.fixture(scope="module")
def redex(as_read):
    return as_read(SAMPLE)


def duty(**changes):
    return Duty.parse(WORKED | changes)


def unit(catalog, text=UNIT):
    return PROCEDURE.build_code(PROCEDURE.read_code(text), catalog)


def select(catalog, **changes):
    return {candidate.designation: candidate for candidate in offers_of(catalog, duty(**changes))}


def checks(catalog, text=UNIT, **changes):
    return {check.id: check for check in verify_unit(catalog, unit(catalog, text), duty(**changes)).checks}


def verdict_of(catalog, text=UNIT, **changes):
    return verify_unit(catalog, unit(catalog, text), duty(**changes)).verdict


def step(duration_s, speed_rpm, torque_nm):
    return {"duration_s": duration_s, "output_speed_rpm": speed_rpm, "output_torque_nm": torque_nm}


def outcome(check):
    return check.verdict, check.required, check.allowed


def test_the_worked_duty(redex):
    answer = select(redex)
    best = next(candidate for candidate in answer.values() if candidate.verdict == "pass")
    assert (best.designation, best.size, best.variant, best.ratio, best.mass_kg) == (UNIT, "30", "6", -6, 15)
    assert best.output_speed_rpm == approx(1000 / 6)
    torque, thermal = best.checks
    assert outcome(torque) == ("pass", approx(425.4, abs=0.05), 588)
    assert torque.calculation == "300 · 1.17 · 1.2 · 1 · 1.01 ≤ 588"
    tables = {"load_factor", "life_factor", "time_factor", "dynamic_factor", "ratings"}
    assert {cited.table for cited in torque.sources} == tables
    assert outcome(thermal) == ("pass", approx(5.25, abs=0.005), 7.11)
    assert outcome(answer["SR30.4.K-6.C73"].checks[0]) == ("fail", approx(425.4, abs=0.05), 392)
    assert [candidate.verdict for candidate in answer.values()][:9] == ["fail"] * 9


def test_more_planets_than_enough_are_not_listed(redex):
    assert [
        candidate.variant for candidate in select(redex, output_torque_nm=200).values() if candidate.size == "30"
    ] == ["2", "3"]


def test_the_vendors_thermal_example(redex):
    # 4.04 kW is sc of SR 30. With the casing held, the sleeve drives: n3 = 0.5 · 1000.
    stated = {"output_torque_nm": None, "output_power_kw": 4.5, "output_speed_rpm": 500, "stationary_casing": True}
    found = checks(redex, "SR30.2.K+2.C81", **stated, duty_percent=85)
    assert outcome(found["thermal"]) == ("pass", approx(3.825), 4.04)
    assert outcome(found["torque"])[::2] == ("pass", 196)
    assert "output_speed" not in found
    assert checks(redex, "SR30.2.K+2.C81", **stated)["thermal"].verdict == "fail"


def test_a_stationary_casing_does_not_reduce_by_i(redex):
    assert checks(redex, stationary_casing=True)["output_speed"].verdict == "fail"


@pytest.mark.parametrize(
    ("changes", "factor"),
    [
        ({"load": "heavy", "hours_per_day": 24, "life_h": 50000}, 1.6 * 1.37 * 1.33 * 1.18),
        ({"hours_per_day": 9, "life_h": 8001}, 1.17 * 1.2 * 1.27 * 1.13),
        ({"load": "uniform", "hours_per_day": 2, "life_h": 1000, "starts_per_hour": 4.9}, 1.01),
        ({"load": None, "service_factor": 1.5, "starts_per_hour": 100}, 1.5),
    ],
)
def test_factors(redex, changes, factor):
    assert checks(redex, **changes)["torque"].required == approx(300 * factor)


@pytest.mark.parametrize(
    ("changes", "reason", "mildest"),
    [
        ({"load": "uniform", "hours_per_day": 24}, "Ks", 1.2 * 1.1 * 1.18),
        ({"starts_per_hour": 5}, "Kd", 1.17 * 1.2 * 1.01),
        ({"life_h": 60000}, "Ki", 1.17 * 1.37 * 1.01),
        ({"load": None, "application": "belt conveyor"}, "state load", 1.2 * 1.01),
    ],
)
def test_an_unknown_factor_is_unverified_unless_its_mildest_value_fails(redex, changes, reason, mildest):
    below, above = (checks(redex, **changes, output_torque_nm=588 / mildest + off)["torque"] for off in (-1, 1))
    assert (below.verdict, above.verdict) == ("unverified", "fail")
    assert reason in below.reason


@pytest.mark.parametrize(
    ("text", "n1", "torque", "verdict", "allowed"),
    [
        (UNIT, 700, 300, "pass", 618),
        (UNIT, 1200, 300, "pass", 530),
        (UNIT, 1800, 300, "unverified", None),
        (UNIT, 1800, 400, "fail", 530),
        (UNIT, 50, 300, "unverified", None),
        (UNIT, 50, 600, "fail", 735),
        ("SR42.2.K-6.C73", 1000, 300, "unverified", None),
        ("SR42.2.K-6.C73", 1000, 500, "fail", 680),
    ],
)
def test_the_torque_table_by_casing_speed(redex, text, n1, torque, verdict, allowed):
    check = checks(redex, text, input_speed_rpm=n1, output_torque_nm=torque)["torque"]
    assert (check.verdict, check.allowed) == (verdict, allowed)


def test_the_maximum_torque_caps_a_rating(redex):
    def raised(table, _, column, figure):
        return (
            replace(figure, value=900.0) if (table, column, figure.value) == ("ratings", "torque_nm", 588) else figure
        )

    assert checks(with_cells(redex, raised))["torque"].allowed == 735


@pytest.mark.parametrize(("peak", "verdict"), [(588, "pass"), (700, "unverified"), (736, "fail")])
def test_peaks(redex, peak, verdict):
    assert checks(redex, peak_torque_nm=peak)["peak"].verdict == verdict
    assert checks(redex, emergency_torque_nm=peak)["emergency_torque"].verdict == verdict


@pytest.mark.parametrize(
    ("ambient", "torque", "verdict"), [(25, 300, "pass"), (26, 300, "unverified"), (40, 410, "fail")]
)
def test_the_thermal_power_holds_up_to_25_degrees(redex, ambient, torque, verdict):
    assert checks(redex, ambient_c=ambient, output_torque_nm=torque)["thermal"].verdict == verdict


@pytest.mark.parametrize("check_id", ["radial_load", "input_radial_load"])
@pytest.mark.parametrize(
    ("text", "n1", "load", "life", "verdict", "allowed"),
    [
        (UNIT, 500, 1300, 15000, "pass", 1300),  # Δn = 500 + 83 takes the column 630
        (UNIT, 500, 1301, 15000, "fail", 1300),
        (UNIT, 500, 1300, 25000, "unverified", 1300),
        (UNIT, 1000, 800, 15000, "unverified", None),  # F2 ends at 800 rpm
        (UNIT, 1000, 900, 15000, "fail", 870),
        ("SR240.6.K+33.C36", 63, 1000, 15000, "pass", 160000),  # here F2 is the lower
    ],
)
def test_radial_loads(redex, check_id, text, n1, load, life, verdict, allowed):
    check = checks(redex, text, input_speed_rpm=n1, life_h=life, **{f"{check_id}_n": load})[check_id]
    assert (check.verdict, check.allowed) == (verdict, allowed)


@pytest.mark.parametrize(
    ("changes", "check_id", "verdict"),
    [
        ({"axial_load_n": 1}, "axial_load", "fail"),
        ({"output_drive": "chain"}, "radial_load", "unverified"),
        ({"input_drive": "v_belt"}, "input_radial_load", "unverified"),
        ({"direction": "reverse"}, "direction", "pass"),
        ({"direction": "same"}, "direction", "fail"),
        ({"shaft": "solid"}, "shaft", "fail"),
        ({"fixing": "foot"}, "fixing", "fail"),
        ({"motor_connection": "adapter"}, "motor_connection", "fail"),
        ({"motor_power_kw": 5.5}, "motor_power", "fail"),  # 5.25 / 0.9 = 5.83
        ({"prime_mover": "combustion"}, "prime_mover", "unverified"),
        ({"atex": True}, "atex", "fail"),
        ({"backstop": "cw"}, "backstop", "fail"),
        ({"mounting": "V5"}, "mounting", "unverified"),
        ({"mounting": "VB"}, "mounting", "fail"),
        ({"options": ["S5"]}, "options", "fail"),
        ({"layout": "right_angle"}, "layout", "fail"),
        ({"ambient_c": -60}, "ambient", "unverified"),
        ({"altitude_m": 3000}, "altitude", "unverified"),
        ({"reversing": True}, "reversing", "unverified"),
        ({"cycle": [step(60, 167, 300), step(60, 0, 0)]}, "torque", "unverified"),  # 30 starts an hour
        # TN is 735 Nm at a standstill, and so is the maximum.
        ({"brake_torque_nm": 120}, "brake", "pass"),
        ({"brake_torque_nm": 1000}, "brake", "fail"),
        # 7.5 kW at 1000 rpm give 71.6 · 6 · 0.9 = 387 Nm, 11 kW give 567, and 15 kW give 774.
        ({"start_factor": 1.8}, "start", "pass"),
        ({"start_factor": 2}, "start", "fail"),
        ({"answers": {"motor_start_torque_nm": 150}}, "start", "fail"),
        ({"motor_power_kw": 11}, "start", "unverified"),
        ({"motor_power_kw": 15}, "start", "fail"),
        ({"options": ["heater"]}, "options", "unverified"),
    ],
)
def test_further_conditions(redex, changes, check_id, verdict):
    assert checks(redex, **changes)[check_id].verdict == verdict


def test_options_reach_the_code_and_the_order(redex):
    stated = {"mounting": "vb", "options": ["s5", "torque limiter"], "shaft": "hollow"}
    best = select(redex, **stated)["SR30.6.S5.K-6.C73.VB"]
    assert best.verdict == "pass"
    order = PROCEDURE.order_text(unit(redex, best.designation), duty(**stated), best)
    assert dict(order.supplements)["Options and accessories"] == "friction torque limiter"


@pytest.mark.parametrize(
    "changes",
    [
        {"application": "belt conveyor", "motor_power_kw": 7.5, "starts_per_hour": 3, "ambient_c": 25},
        {"layout": "inline", "shaft": "hollow", "output_drive": "shaft_mounted", "mounting": "horizontal"},
        {"load": None, "service_factor": 1.5, "starts_per_hour": 20, "altitude_m": 500, "start_method": "inverter"},
        {"cycle": [step(3000, 167, 300), step(600, 0, 0)]},
    ],
)
def test_ordinary_duties_pass(redex, changes):
    assert select(redex, **changes)[UNIT].verdict == verdict_of(redex, **changes) == "pass"


def test_heat_is_checked_at_the_speed_that_the_unit_turns(redex):
    thermal = checks(redex, load="uniform", output_torque_nm=420, output_speed_rpm=155)["thermal"]
    assert outcome(thermal) == ("fail", approx(420 * 1000 / 6 / 9550), 7.11)


def test_a_long_rest_earns_no_more_than_an_hour(redex):
    cycle = [step(7200, 167, 420), step(72000, 0, 0)]
    assert checks(redex, output_torque_nm=None, cycle=cycle)["thermal"].verdict == "fail"


@pytest.mark.parametrize(
    ("old", "new", "changes", "after"),
    [
        ("of 25°C", "of 20°C", {"ambient_c": 25}, "unverified"),
        ("> 43.33 the", "> 4.7 the", {"back_driving": True}, "fail"),
        (
            "life 15 000",
            "life 8 000",
            {"radial_load_n": 900, "input_speed_rpm": 600, "output_speed_rpm": 100},
            "unverified",
        ),
    ],
)
def test_an_edition_with_another_figure(redex, read, old, new, changes, after):
    edition = read(replaced(SAMPLE.read_text("utf-8"), old, new))
    older = replace(redex, tables={name: table for name, table in redex.tables.items() if name != "limits"})
    assert [verdict_of(catalog, **changes) for catalog in (redex, edition, older)] == ["pass", after, "unverified"]
    assert len(differences(redex, edition)[0]) == 1
    assert verdict_of(older) == "pass"


@pytest.mark.parametrize("name", ["catalogs/redex-sr.txt", "pdfs/typeset/redex-sr.pdf"])
def test_the_limits_are_read_from_the_catalog(as_read, name):
    figures = values(as_read(shared(name)))
    assert {key[2]: value for key, (value, _) in figures.items() if key[0] in ("limits", "backlash")} == {
        "thermal_ambient_c": 25, "radial_life_h": 15000, "reversible_ratio": 43.33, "standard": 30, "S6": 12, "S5": 6,
    }  # fmt: skip


@pytest.mark.parametrize(("text", "verdict"), [("SR30.6.K-43.33.C63", "pass"), ("SR30.6.K+67.85.C46", "fail")])
def test_irreversibility(redex, text, verdict):
    assert checks(redex, text, back_driving=True)["back_driving"].verdict == verdict


def test_a_differential(redex):
    # n3 = 7/6 · 400 − 1000 / 6 = 300, now turning with the casing.
    found = select(redex, second_input_speed_rpm=400, output_speed_rpm=300, direction="same", back_driving=True)[UNIT]
    assert found.output_speed_rpm == approx(300)
    verdicts = {check.id: check.verdict for check in found.checks}
    assert verdicts == {"torque": "pass", "thermal": "unverified", "direction": "pass", "back_driving": "unverified"}


def test_a_sleeve_that_turns_against_the_casing_lowers_the_rating(redex):
    assert checks(redex, second_input_speed_rpm=-400)["torque"].allowed == 530


def test_without_a_near_ratio_the_nearest_fails(redex):
    answer = select(redex, output_speed_rpm=900).values()
    assert {candidate.ratio for candidate in answer} == {2}
    assert all(
        "output_speed" in [check.id for check in candidate.checks if check.verdict == "fail"] for candidate in answer
    )


def test_a_doubtful_ratio_is_left_out_of_the_code(redex):
    found = select(redex, input_speed_rpm=300, output_speed_rpm=2.68, output_torque_nm=20000)["SR165.6.C34"]
    assert (found.verdict, found.ratio, found.limiting_check.id) == ("unverified", None, "output_speed")
    assert unit(redex, found.designation).designation == found.designation


def with_rating_keys(catalog, **keys):
    table = catalog.tables["ratings"]
    rows = tuple(Row({**row.key, **keys}, row.cells) for row in table.where(variant=6.0))
    ratings = replace(table, keys=tuple(dict.fromkeys((*table.keys, *keys))), rows=rows)
    return replace(catalog, tables={**catalog.tables, "ratings": ratings})


def test_imported_ratings(redex):
    by_ratio = with_rating_keys(redex, family="", variant="", ratio=6.0)
    assert select(by_ratio)["SR30.K-6.C73"].verdict == "pass"
    assert checks(by_ratio, "SR30.K-6.C73")["torque"].allowed == 588
    assert checks(by_ratio, "SR30.K+2.C81")["torque"].verdict == "unverified"


def test_damaged_editions_raise_nothing(redex):
    editions = [replace(redex, tables={n: t for n, t in redex.tables.items() if n != lost}) for lost in redex.tables]
    editions += [with_cells(redex, lambda *arguments: doubted(arguments[-1])), with_cells(redex, lambda *_: None)]
    stated = duty(radial_load_n=100, peak_torque_nm=400, motor_power_kw=7.5, direction="reverse", back_driving=True)
    for catalog in editions:
        assert all(unit(catalog, candidate.designation) for candidate in offers_of(catalog, stated))
        checked = unit(catalog, "SR30.4.K-6.C73.82HTD8x38.DP")
        PROCEDURE.order_text(checked, stated, verify_unit(catalog, checked, stated))
        PROCEDURE.describe(catalog, checked)
        PROCEDURE.rate(catalog, checked, 1000)


def test_rating(redex):
    rating = PROCEDURE.rate(redex, unit(redex), 1500)
    assert (rating.torque_nm.value, rating.ratio, rating.output_speed_rpm) == (530, -6, 250)


def test_description(redex):
    described = PROCEDURE.describe(redex, unit(redex, "SR30.4.K-6.C73.82HTD8x38.DP"))
    assert [cited.cell.value for _, cited in described.headline] == [490, -6, 0.9, 13.6]
    assert [cited.cell.value for cited in described.ratings[0].rows[0][1]] == [490, 475, 460, 440, 420, 412, 392, 354]
    assert all(len(table.columns) <= 10 for table in described.ratings)
    measures = {name: cited.cell.value for name, cited in described.outline.measures.items()}
    assert measures == {"shaft_diameter": 30, "key_width": 8, "over_key": 33.3}
    assert [cited.cell.value for cited in described.dimensions[1].rows[0][1]] == [82, 207.44]
    assert (described.curve[-1][0], described.curve[-1][1].cell.value) == (250, 354)
