"""Expected figures are read off the catalog or calculated from them. The imported ratings are invented."""

from dataclasses import replace

import pytest

from gearcat.catalog_db.diff import differences
from gearcat.ingest.pipeline import read_catalog
from gearcat.schemas.duty import Duty
from gearcat.selection.ranking import offers_of, verify_unit
from gearcat.selection.renold_k import PROCEDURE
from tests.conftest import SAMPLES, doubted, replaced, shared, values, with_cells

WORKED = {"application": "belt conveyor", "output_power_kw": 13, "output_speed_rpm": 45, "hours_per_day": 24}
UNIT = "K093232.BM____15.A--"
SAMPLE = SAMPLES / "catalogs" / "renold-k.txt"
SHEET = """size,variant,power_kw,ratio,n2_rpm,torque_nm,service_factor,radial_load_n
8,{},11,32.4,45,2190,1.2,16000
9,{},11,31.67,46,2140,1.76,35000
9,{},15,31.67,46,2920,1.29,35000
10,{},15,30.9,47,2860,2.5,43000
9,{},18.5,31.67,46,3600,1.05,35000
10,{},18.5,30.9,47,3520,2.03,43000
10,{},15,20.4,47.5,2830,2.4,43000
"""


@pytest.fixture(scope="module")
def renold(as_read):
    return as_read(SAMPLE)


@pytest.fixture(params=[("32",) * 6 + ("20",), ("",) * 7], ids=["with variants", "without"])
def imported(request, renold, tmp_path):
    path = tmp_path / "ratings.csv"
    path.write_text(SHEET.format(*request.param))
    sheet = read_catalog([path], "renold-k")
    tables, sources = {**renold.tables, **sheet.tables}, {**renold.sources, **sheet.sources}
    return type(renold)(renold.id, renold.title, tables, sources)


def duty(**changes):
    return Duty.parse(WORKED | changes)


def step(duration_s, speed_rpm, torque_nm):
    return {"duration_s": duration_s, "output_speed_rpm": speed_rpm, "output_torque_nm": torque_nm}


def verdict_of(catalog, text=UNIT, **changes):
    return verify_unit(catalog, unit(catalog, text), duty(**changes)).verdict


def unit(catalog, text=UNIT):
    return PROCEDURE.build_code(PROCEDURE.read_code(text), catalog)


def checks(catalog, text=UNIT, **changes):
    return {check.id: check for check in verify_unit(catalog, unit(catalog, text), duty(**changes)).checks}


def test_the_vendors_example(renold):
    (best,) = offers_of(renold, duty(mounting=1))
    assert (best.designation, best.verdict, best.output_speed_rpm, best.mass_kg) == (UNIT, "pass", 46, 318)
    figures = {check.id: (round(check.required, 2), check.allowed) for check in best.checks}
    assert figures == {"torque": (2758.89, 2995), "service_factor": (1.25, 1.26)}
    assert best.open_positions == unit(renold).open_positions == ("Column 11", "Column 12", "Column 13", "Column 14")
    assumed = [assumption.field for assumption in best.assumptions if assumption.field]
    assert len(assumed) == len(set(assumed)) and {"start_factor", "ambient_c", "starts_per_hour"} <= set(assumed)
    tables = [cited.table for cited in best.checks[1].sources]
    assert tables == ["load_class", "service_factor", "start_factor", "ratings"]


def test_the_input_speed_does_not_bind(renold):
    assert checks(renold, input_speed_rpm=750) == checks(renold)


@pytest.mark.parametrize(
    ("changes", "factor"),
    [
        ({"hours_per_day": 2.9}, 0.8),
        ({"hours_per_day": 3}, 1),
        ({"hours_per_day": 10}, 1),
        ({"hours_per_day": 10.5, "load": "heavy"}, 2),
        ({"application": "stone crusher", "load": "uniform"}, 1.25),
        ({"prime_mover": "hydraulic"}, 1.25),
        ({"prime_mover": "multi_cylinder"}, 1.5),
        ({"prime_mover": "combustion"}, 1.75),
        ({"starts_per_hour": 0.5}, 1.25),
        ({"starts_per_hour": 5, "hours_per_day": 2}, 0.8),
        ({"starts_per_hour": 5, "hours_per_day": 2.5}, 0.8 * 1.03),
        ({"peaks_per_hour": 60}, 1.25 * 1.15),
        ({"cycle": [step(5, 45, 2700), step(4, 0, 0)], "starts_per_hour": 1}, 1.25 * 1.2),  # 400 starts an hour
        ({"service_factor": 0.7}, 1),
        ({"starts_per_hour": 25}, 1.25 * 1.08),
        ({"starts_per_hour": 900}, 1.25 * 1.2),
        ({"starts_per_hour": 900, "service_factor": 1.1}, 1.1),
        # 31.67² · 0.1 = 100.3 kg·m² at the output is a mass acceleration factor of 1.
        ({"load_inertia_kgm2": 20, "motor_inertia_kgm2": 0.1}, 1.25),
        ({"load_inertia_kgm2": 21, "motor_inertia_kgm2": 0.1, "load": "uniform"}, 1.5),
        ({"load_inertia_kgm2": 310, "motor_inertia_kgm2": 0.1}, 2),
        ({"load_inertia_kgm2": 1, "motor_inertia_kgm2": 0.1, "load": "heavy"}, 2),
    ],
)
def test_the_service_factor(renold, changes, factor):
    assert checks(renold, **changes)["service_factor"].required == pytest.approx(factor)


@pytest.mark.parametrize(
    ("application", "factor"),
    [
        ("Uniformly loaded belt conveyor", 1.25),
        ("heavy-duty belt conveyors", 1.5),
        ("Brick presses", 2),
        ("crusher", 2),
        ("lobe blower", 1.5),
        ("Paper industry: conveyors", 1.25),
        ("log conveyor", 2),
        ("rotary kiln", 2),
        ("oil industry rotary kiln", 1.5),
        ("ball mill", 2),
        ("clay working machinery", 1.5),
        *((vague, None) for vague in ("conveyor", "pump", "mixer", "dryer", "press", "belt", "belt conveyer", "-")),
        *((asked, None) for asked in ("crane", "passenger lift", "live roll conveyor", "batcher", None)),
    ],
)
def test_applications(renold, application, factor):
    check = checks(renold, application=application)["service_factor"]
    assert check.required == factor
    assert factor or check.verdict == "unverified"


@pytest.mark.parametrize("stated", [{}, {"load": "uniform"}, {"service_factor": 1.2}])
@pytest.mark.parametrize("application", ["crane", "overhead crane", "cooling tower fan", "reciprocating pump"])
def test_a_dagger_stays_whatever_is_stated(renold, application, stated):
    assert verdict_of(renold, application=application, **stated) == "unverified"


@pytest.mark.parametrize(
    "changes",
    [
        *({"application": name, "load": "uniform"} for name in ("test rig", "batcher", "crane knife", "mixer")),
        {"ambient_c": 35, "site": "small_room", "altitude_m": 800, "hours_per_day": 8, "starts_per_hour": 30},
        {"motor_power_kw": 15, "input_speed_rpm": 1450, "start_method": "star_delta", "start_factor": 2},
        {"service_factor": 1.2, "starts_per_hour": 10, "answers": {"service_factor_basis": "installed"}},
        {"layout": "right_angle", "fixing": "flange", "shaft": "hollow", "mounting": "Vertical", "backstop": "cw"},
        {"radial_load_n": 9000, "radial_load_angle_deg": 90, "output_drive": "chain", "cooling": "natural"},
        {"cycle": [step(3000, 45, 2700), step(600, 0, 0)]},
    ],
)
def test_ordinary_duties_pass(renold, changes):
    best = offers_of(renold, duty(**changes))[0]
    assert best.verdict == verdict_of(renold, best.designation, **changes) == "pass"


def test_a_shaft_mounted_unit_is_ordered_hollow_with_a_torque_bracket(renold):
    stated = duty(output_drive="shaft_mounted")
    (best,) = offers_of(renold, stated)
    assert (best.designation, best.verdict) == ("K093232.TM____15.A--", "pass")
    order = PROCEDURE.order_text(unit(renold, best.designation), stated, best)
    assert ("Output shaft", "hollow, with key") in order.supplements


@pytest.mark.parametrize(
    ("text", "changes", "verdict"),
    [
        ("K093232_M_15.A--", {}, "pass"),
        ("K093232_M_15.A--", {"fixing": "flange"}, "unverified"),
        ("K093232.BM____15._--", {}, "unverified"),
        ("K093232.BM____15.AX-", {}, "unverified"),
        ("K093232.BMC-1B15.A--", {}, "pass"),
        ("K093232.BMC-1B15.A--", {"shaft": "hollow"}, "unverified"),
        ("K093232.BMH-1B15.A--", {"radial_load_n": 9000}, "unverified"),
        ("K093232.BWC-1-------", {"backstop": "cw"}, "fail"),
    ],
)
def test_the_code_is_checked_as_written(renold, text, changes, verdict):
    assert verdict_of(renold, text, **changes) == verdict


def test_utilisation_follows_the_load(renold):
    full, light = (offers_of(renold, duty(output_power_kw=kw))[0] for kw in (13, 1.3))
    share = 13 * 9550 / 45 * 1.25 / (2995 * 1.26)
    assert (full.utilisation, light.utilisation) == pytest.approx((share, share / 10))
    assert (full.oversized, light.oversized) == (False, True)


INERTIA = {"motor_inertia_kgm2": 0.1, "hours_per_day": 2}


@pytest.mark.parametrize(
    ("old", "new", "changes", "before", "after"),
    [
        ("above 40°C", "above 30°C", {"ambient_c": 35}, "pass", "unverified"),
        ("of 10 times", "of 200 times", {"starts_per_hour": 5}, "fail", "pass"),
        ("100% overload", "50% overload", {"peak_torque_nm": 7000}, "pass", "fail"),
        ("speed) >10", "speed) >2", INERTIA | {"load_inertia_kgm2": 250}, "pass", "unverified"),
        ("≤ 3\t", "≤ 2\t", INERTIA | {"load_inertia_kgm2": 250}, "pass", "fail"),
        ("Belt\tU\tLight duty", "Belt\t†\tLight duty", {"load": "uniform"}, "pass", "unverified"),
    ],
)
def test_an_edition_with_another_figure(renold, read, old, new, changes, before, after):
    edition = read(replaced(SAMPLE.read_text("utf-8"), old, new))
    assert (verdict_of(renold, **changes), verdict_of(edition, **changes)) == (before, after)
    assert len(differences(renold, edition)[0]) == 1


@pytest.mark.parametrize("name", ["catalogs/renold-k.txt", "pdfs/typeset/renold-k.pdf"])
def test_the_limits_are_read_from_the_catalog(as_read, name):
    figures = {key[2]: value for key, (value, _) in values(as_read(shared(name))).items() if key[0] == "limits"}
    assert figures == {
        "overload_pct": 100, "overload_hours_per_day": 10, "starts_per_day": 10, "inertia_ratio_max": 10,
        "ambient_max_c": 40, "mass_acceleration_uniform": 0.2, "mass_acceleration_moderate": 3,
        "mass_acceleration_heavy": 10,
    }  # fmt: skip


@pytest.mark.parametrize(
    ("changes", "verdict"),
    [
        ({}, "pass"),
        ({"starts_per_hour": 30, "hours_per_day": 8}, "pass"),
        ({"starts_per_hour": 30}, "unverified"),
        ({"starts_per_hour": 30, "load": "heavy"}, "fail"),
        ({"peak_torque_nm": 7000}, "unverified"),
        ({"ambient_c": 35}, "unverified"),
        (INERTIA | {"load_inertia_kgm2": 10}, "unverified"),
    ],
)
def test_an_edition_without_limits_is_unverified_where_they_matter(renold, changes, verdict):
    older = replace(renold, tables={name: table for name, table in renold.tables.items() if name != "limits"})
    assert verdict_of(older, **changes) == verdict


def test_a_unit_fails_without_a_load_class_if_the_lightest_is_too_much(renold):
    assert checks(renold, "K093236_M_15.A--", application=None)["service_factor"].verdict == "fail"


@pytest.mark.parametrize(
    ("changes", "check_id", "verdict"),
    [
        ({"output_power_kw": 14.2}, "torque", "fail"),
        ({"output_power_kw": 15, "output_speed_rpm": 49}, "motor_power", "fail"),
        ({"motor_power_kw": 11}, "motor_power", "fail"),
        ({"motor_power_kw": 22}, "motor", "unverified"),
        ({"motor_power_kw": "20 hp"}, "motor", None),
        ({"output_speed_rpm": 51}, "output_speed", "fail"),
        ({"radial_load_n": 35345}, "radial_load", "pass"),
        ({"radial_load_n": 35346}, "radial_load", "fail"),
        ({"radial_load_n": 9000, "radial_load_position_mm": 200}, "radial_load", "unverified"),
        ({"output_drive": "coupling"}, "radial_load", None),
        ({"output_drive": "chain"}, "radial_load", "unverified"),
        ({"output_drive": "chain", "output_drive_diameter_mm": 160}, "radial_load", "unverified"),
        ({"output_drive": "chain", "output_drive_diameter_mm": 150}, "radial_load", "fail"),  # 36 785 N
        ({"peak_torque_nm": 7547}, "peak", "pass"),  # 2 · 2995 · 1.26 = 7547.4
        ({"peak_torque_nm": 7548}, "peak", "fail"),
        ({"start_factor": 2.6, "peak_torque_nm": 3000}, "peak", "fail"),
        ({"brake_torque_nm": 240}, "peak", "fail"),
        ({"emergency_torque_nm": 7548}, "emergency_torque", "fail"),
        ({"load_inertia_kgm2": 1000, "motor_inertia_kgm2": 0.1}, "inertia", "pass"),
        ({"load_inertia_kgm2": 1010, "motor_inertia_kgm2": 0.1}, "inertia", "unverified"),
        ({"load_inertia_kgm2": 1}, "inertia", "unverified"),
        ({"ambient_c": 40}, "ambient", None),
        ({"ambient_c": 41}, "ambient", "unverified"),
        ({"ambient_c": -60}, "ambient", "unverified"),
        ({"altitude_m": 3000}, "altitude", "unverified"),
        ({"reversing": True}, "reversing", "unverified"),
        ({"layout": "inline"}, "layout", "fail"),
        ({"start_method": "fluid_coupling"}, "start_method", "unverified"),
        ({"cycle": [step(60, 45, 2000), step(5, 90, 100)]}, "peak_input_speed", "unverified"),
        # 15 kW at 46 · 31.67 rpm is 98.3 Nm, whatever input speed is stated; 2 · 1.26 times that is 247.8 Nm.
        ({"answers": {"motor_start_torque_nm": 245}, "input_speed_rpm": 750}, "peak", "pass"),
        ({"answers": {"motor_start_torque_nm": 250}, "input_speed_rpm": 750}, "peak", "fail"),
        ({"environment": "dusty"}, "environment", "unverified"),
        ({"axial_load_n": 1}, "axial_load", "unverified"),
        ({"input_drive": "v_belt"}, "input_radial_load", "unverified"),
        ({"prime_mover": "turbine"}, "prime_mover", "unverified"),
        ({"atex": "zone 21"}, "atex", "unverified"),
        ({"atex": "Zone 20"}, "atex", "fail"),
        ({"shaft": "shrink_disc"}, "shaft", "unverified"),
        ({"mounting": "V5"}, "mounting", "unverified"),
        ({"fixing": "flange"}, "fixing", "fail"),
    ],
)
def test_each_rule(renold, changes, check_id, verdict):
    check = checks(renold, **changes).get(check_id)
    assert (check and check.verdict) == verdict


@pytest.mark.parametrize("column", ["n2_rpm", "torque_nm", "service_factor", "factor", "load"])
@pytest.mark.parametrize("damage", [doubted, lambda _: None])
def test_damage_leaves_the_unit_unverified(renold, column, damage):
    damaged = with_cells(renold, lambda _table, _row, name, figure: damage(figure) if name == column else figure)
    assert {candidate.designation: candidate.verdict for candidate in offers_of(damaged, duty())}[UNIT] == "unverified"


def test_the_nearest_unit_is_named_when_no_speed_fits(renold):
    (miss,) = offers_of(renold, duty(output_speed_rpm=200))
    assert (miss.variant, miss.limiting_check.id) == ("20", "output_speed")


def test_rating_and_papers(renold):
    rating = PROCEDURE.rate(renold, unit(renold), 1000)
    assert (rating.torque_nm.value, rating.ratio, rating.output_speed_rpm) == (pytest.approx(3773.7), 31.67, 46)
    assert [cited.cell.value for _, cited in PROCEDURE.describe(renold, unit(renold)).headline] == [2995, 46, 1.26, 15]
    stated = duty(mounting=1, backstop="cw")
    order = PROCEDURE.order_text(unit(renold), stated, verify_unit(renold, unit(renold), stated))
    assert {("Mounting position", "1"), ("Output speed", "46 rpm")} <= set(order.supplements)
    assert "11, 12, 13, 14" in order.open_points[0]


def test_a_unit_without_ratings_is_unverified(renold):
    reducer = unit(renold, "K083250.BRC-1-------")
    candidate = verify_unit(renold, reducer, duty())
    assert {check.verdict for check in candidate.checks} == {"unverified"}
    assert PROCEDURE.rate(renold, reducer, 1500).torque_nm.value is None
    assert not PROCEDURE.describe(renold, reducer).ratings
    assert PROCEDURE.order_text(reducer, duty(), candidate).open_points


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"output_power_kw": 9}, [("08", 11, "fail"), ("09", 11, "pass")]),
        ({}, [("09", 15, "pass"), ("10", 15, "pass"), ("10", 15, "unverified")]),
        ({"motor_power_kw": 18.5}, [("09", 18.5, "fail"), ("10", 18.5, "pass")]),
        # 2971 Nm is more than any motor of 15 kW gives.
        (
            {"output_power_kw": 14},
            [("09", 15, "fail"), ("10", 15, "fail"), ("10", 15, "fail"), ("09", 18.5, "fail"), ("10", 18.5, "pass")],
        ),
        ({"output_power_kw": 30}, [("09", 18.5, "fail"), ("10", 18.5, "fail")]),
    ],
)
def test_imported_ratings(imported, changes, expected):
    stated = duty(**changes)
    candidates = offers_of(imported, stated)
    assert [(candidate.size, candidate.workings["motor"], candidate.verdict) for candidate in candidates] == expected
    for candidate in candidates:
        parsed = unit(imported, candidate.designation)
        assert parsed.is_rated and verify_unit(imported, parsed, stated) == candidate
        assert PROCEDURE.describe(imported, parsed).curve


def test_a_slower_motor_comes_last_and_does_not_get_the_four_pole_code(imported):
    candidates = offers_of(imported, duty())
    assert candidates[-1].designation == "K103220.BM____15._--"
    is_provisional = any("provisional" in assumption.text for assumption in candidates[0].assumptions)
    assert is_provisional == (candidates[0].variant is None)
