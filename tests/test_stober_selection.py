"""Expected figures are worked from the catalog's chapter 7.6. The ratings are invented."""

import json
import shutil
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

import gearcat
from gearcat.catalog_db import editions
from gearcat.catalog_db.connection import open_store
from gearcat.catalog_db.diff import differences
from gearcat.schemas.duty import Duty
from gearcat.selection.ranking import offers_of, select_units, verify_unit
from gearcat.selection.stober_c import PROCEDURE
from tests.conftest import SAMPLES, doubted, replaced, with_cells

SHEET = """\
family,size,variant,ratio_nominal,ratio,n1_rpm,torque_nm,service_factor,mass_kg,acceleration_torque_nm,\
emergency_torque_nm,n1_max_continuous_rpm,n1_max_cyclic_rpm,thermal_parameter
C,C102,EZ401U,28,28.07,3000,76,1.2,14,138,240,4000,6500,3
C,C202,EZ401U,28,28.24,3000,77,2.4,18,230,400,4000,6000,2
C,C202,EZ501U,28,28.24,3000,118,1.6,19,230,400,4000,6000,4
C,C202,EZ401U,35,35.18,3000,96,2,18,230,400,4000,6000,2
C,C203,EZ401U,81,80.62,3000,217,0.9,21,230,400,4000,6000,2
C,C612,EZ802U,12.5,12.58,2000,450,2.9,110,1380,2400,2800,4500,20
"""
UNIT = "C202N0280EZ401U"
STEADY = {"output_torque_nm": 60, "output_speed_rpm": 100, "motor_torque_nm": 3}


def cycle(*steps):
    return [dict(zip(("duration_s", "output_speed_rpm", "output_torque_nm"), step, strict=True)) for step in steps]


INDEXING = {"cycle": cycle((1, 50, 150), (4, 100, 40), (1, 50, -90), (2, 0, 0)), "motor_torque_nm": 3}


def only(*columns):
    header, *rows = (line.split(",") for line in SHEET.splitlines())
    return "\n".join(",".join(row[header.index(name)] for name in columns) for row in (header, *rows))


def imported(base, folder, sheet):
    db = shutil.copy(base, folder / "rated.db")
    (folder / "ratings.csv").write_text(sheet)
    gearcat.ingest_catalog(folder / "ratings.csv", catalog="stober-c", publish=True, db=db)
    with open_store(db) as connection:
        stored = editions.load(connection, "stober-c", None)
        return replace(stored, tables=dict(stored.tables))


@pytest.fixture(scope="module")
def rated(_samples_file, tmp_path_factory):
    return imported(_samples_file, tmp_path_factory.mktemp("stober"), SHEET)


@pytest.fixture
def bare(samples):
    return samples["stober-c"]


def parse(catalog, text):
    return PROCEDURE.build_code(PROCEDURE.read_code(text), catalog)


def verify(catalog, duty, text=UNIT):
    return verify_unit(catalog, parse(catalog, text), Duty.parse(duty))


def checks(catalog, duty, text=UNIT):
    return {check.id: check for check in verify(catalog, duty, text).checks}


def select(catalog, duty):
    candidates = offers_of(catalog, Duty.parse(duty))
    assert all(verify(catalog, duty, candidate.designation).checks == candidate.checks for candidate in candidates)
    return candidates


def test_the_worked_duty(bare):
    duty = {"output_torque_nm": 100, "output_speed_rpm": 160, "radial_load_n": 2000, "axial_load_n": 500}
    best = select_units([bare], Duty.parse(duty)).candidates[0]
    assert (best.designation, best.verdict, best.ratio) == ("C20?N????EZ????", "unverified", None)
    assert best.output_speed_rpm == 160
    assert {check.id: (check.required, check.allowed) for check in best.checks if check.verdict == "pass"} == {
        "axial_load": (500, 525),
        "radial_load": (2000, 2100),
        "peak_radial_load": (2000, 4200),
        "tilting_moment": (120, 130),
        "peak_tilting_moment": (120, 260),
    }
    assert any("unconfirmed" in assumption.text for assumption in best.assumptions)
    assert [candidate.size for candidate in select(bare, duty) if candidate.verdict == "fail"] == ["C0", "C1"]


def test_shaft_loads_off_centre_and_at_low_speed(bare):
    loads = {"radial_load_n": 3000, "radial_load_position_mm": 50, "axial_load_n": 400, "axial_load_offset_mm": 40}
    found = checks(bare, STEADY | loads | {"output_speed_rpm": 10})
    assert found["radial_load"].allowed == 4200
    assert (found["tilting_moment"].required, found["tilting_moment"].verdict) == (32 + 240, "fail")


@pytest.mark.parametrize(("diameter_mm", "verdict"), [(200, "unverified"), (40, "fail"), (None, "unverified")])
def test_a_drive_pulls_with_at_least_its_tangential_force(bare, diameter_mm, verdict):
    duty = STEADY | {"output_drive": "chain", "output_drive_diameter_mm": diameter_mm}
    assert checks(bare, duty)["radial_load"].verdict == verdict


def test_a_cycle_with_ratings(rated):
    found = checks(rated, INDEXING | {"emergency_torque_nm": 300, "hours_per_day": 16, "ambient_c": 25})
    n1m = 500 / 8 * 28.24
    expected = {
        "torque": (((50 * 150**3 + 400 * 40**3 + 50 * 90**3) / 500) ** (1 / 3), 77 * 2.4 / (1.4 * 1.15)),
        "acceleration_torque": (150, 230),
        "input_speed": (n1m, 4000 / 1.1),
        "peak_input_speed": (2824, 6000 / 1.1),
        "emergency_torque": (300, 400),
        "thermal": (((150**2 + 4 * 40**2 + 90**2) / 8) ** 0.5, 3 * 28.24 * (0.95 - 0.002 * 1.1 * (n1m / 1000) ** 3)),
    }
    assert {name: (check.required, check.allowed) for name, check in found.items()} == {
        name: pytest.approx(pair) for name, pair in expected.items()
    }
    assert [candidate.designation for candidate in select(rated, INDEXING) if candidate.verdict == "pass"] == [
        UNIT,
        "C202N0280EZ501U",
    ]


@pytest.mark.parametrize(("running_s", "n2m"), [(359, 100 * 359 / 759), (360, 100)])
def test_the_rest_does_not_count_after_six_minutes(bare, running_s, n2m):
    assert verify(bare, {"cycle": cycle((running_s, 100, 50), (400, 0, 0))}).workings["n2m*"] == pytest.approx(n2m)


@pytest.mark.parametrize(
    ("changes", "check", "allowed"),
    [
        ({"hours_per_day": 8}, "torque", 184.8),
        ({"hours_per_day": 8.5}, "torque", 184.8 / 1.15),
        ({"starts_per_hour": 10}, "torque", 184.8 / 1.25 / 1.2),
        ({"load": "heavy"}, "torque", 184.8 / 1.25 / 1.2),
        ({"reversing": True}, "torque", 184.8 / 1.4 / 1.2),
        ({"service_factor": 2}, "torque", 92.4),
        ({"motor_cooling": "forced"}, "input_speed", 4000),  # the motor in the code has no fan
        ({"ambient_c": 40}, "input_speed", 4000 / 1.25),
        ({"mounting": "IM B7"}, "thermal", 3 * 28.24 * (0.95 - 0.002 * 1.1 * 3**3)),
        ({"duty_percent": 50}, "motor_power", 3 * 28.24 * 0.97),
    ],
)
def test_factors(rated, changes, check, allowed):
    assert checks(rated, STEADY | changes)[check].allowed == pytest.approx(allowed)


def test_the_thermal_limit_applies_above_half_duty(rated):
    assert "thermal" not in checks(rated, STEADY | {"duty_percent": 50})
    assert "thermal" not in checks(rated, {"cycle": cycle((5, 100, 50), (5, 0, 0))})
    assert "thermal" in checks(rated, {"cycle": cycle((900, 100, 50), (3600, 0, 0))})


def test_the_motor_is_checked_below_half_duty(rated):
    # 3 Nm · 28.24 · 0.97 = 82 Nm, against 140 Nm · √0.4 = 89 Nm.
    duty = {"cycle": cycle((4, 100, 140), (6, 0, 0))}
    verdicts = [checks(rated, duty | {"motor_torque_nm": nm})["motor_power"].verdict for nm in (3.3, 3, None)]
    assert verdicts == ["pass", "fail", "unverified"]


def test_a_long_rest_does_not_cool_the_run_before_it(rated):
    thermal = checks(rated, {"cycle": cycle((3600, 100, 100), (36000, 0, 0)), "motor_torque_nm": 3})["thermal"]
    assert (thermal.verdict, thermal.required) == ("fail", pytest.approx(100))


def test_without_ratings_only_a_shaft_load_names_a_size(bare):
    duty = {"output_torque_nm": 150000, "output_speed_rpm": 20}
    selection = select_units([bare], Duty.parse(duty))
    assert not selection.candidates and "ratings" in " ".join(selection.notes)
    assert {candidate.is_rated for candidate in select(bare, duty | {"radial_load_n": 1000})} == {False}


@pytest.mark.parametrize(
    "changes",
    [
        {"application": "belt conveyor", "hours_per_day": 16, "starts_per_hour": 30, "ambient_c": 30},
        {"layout": "inline", "fixing": "flange", "mounting": "B5", "start_method": "inverter", "altitude_m": 500},
        {"service_factor": 1.5, "reversing": True, "duty_percent": 40, "radial_load_n": 1000, "options": "brake"},
    ],
)
def test_ordinary_duties_pass(rated, changes):
    assert "pass" in [candidate.verdict for candidate in select(rated, STEADY | changes)]


@pytest.mark.parametrize(
    ("old", "new", "changes", "check"),
    [
        ("0l95", "0,65", {}, "thermal"),
        ("> 50%", "> 30%", {"duty_percent": 40, "output_torque_nm": 100}, "thermal"),
        ("<20 rpm", "<10 rpm", {"radial_load_n": 2200}, "radial_load"),
    ],
)
def test_an_edition_with_another_figure(rated, bare, read, old, new, changes, check):
    edition = read(replaced((SAMPLES / "catalogs" / "stober-c.txt").read_text("utf-8"), old, new))
    assert len(differences(bare, edition)[0]) == 1
    others = {name: table for name, table in rated.tables.items() if name != "limits"}
    older = replace(rated, tables=others)
    changed = replace(
        rated, tables=others | {"limits": edition.table("limits")}, sources={**rated.sources, **edition.sources}
    )
    assert [verify(catalog, STEADY | changes).verdict for catalog in (rated, older)] == ["pass", "unverified"]
    assert checks(changed, STEADY | changes)[check].verdict == "fail"


def test_inertia_adds_to_the_ramps_and_a_brake_to_the_emergency_torque(rated):
    ramps = {"cycle": cycle((0.2, 50, 20), (3, 100, 20), (0.5, 50, 20), (2, 0, 0)), "load_inertia_kgm2": 2}
    assert checks(rated, ramps)["acceleration_torque"].required == pytest.approx(2 * 100 / (9.55 * 0.2) + 20)
    jumps = ramps | {"cycle": cycle((3, 100, 20), (2, 0, 0))}
    assert checks(rated, jumps)["acceleration_torque"].verdict == "unverified"
    assert checks(rated, STEADY | {"brake_torque_nm": 8})["emergency_torque"].required == pytest.approx(
        8 * 28.24 / 0.97
    )


@pytest.mark.parametrize(
    ("changes", "check", "verdict"),
    [
        ({"motor_torque_nm": None}, "thermal", "unverified"),
        ({"motor_torque_nm": None, "output_speed_rpm": 300}, "thermal", "fail"),
        ({"ambient_c": 41}, "input_speed", "unverified"),
        ({"ambient_c": 41, "output_speed_rpm": 114}, "input_speed", "fail"),
        ({"peak_torque_nm": 231}, "acceleration_torque", "fail"),
        ({"output_speed_rpm": 90}, "output_speed", "fail"),
        ({"motor_power_kw": 0.5}, "motor_power", "fail"),
        ({"atex": True}, "atex", "fail"),
        ({"layout": "right_angle"}, "layout", "fail"),
        ({"ambient_c": -60}, "ambient", "unverified"),
        ({"start_factor": 3.1}, "start", "fail"),
        ({"shaft": "hollow"}, "shaft", "fail"),
        ({"backstop": "cw"}, "backstop", "fail"),
        ({"prime_mover": "hydraulic"}, "prime_mover", "fail"),
        ({"fixing": "flange"}, "fixing", "fail"),
        ({"fixing": "torque_arm"}, "fixing", "fail"),
        ({"motor": "EZ501U"}, "motor", "fail"),
        ({"motor_cooling": "forced"}, "cooling", "unverified"),
        ({"direction": "same"}, "direction", "pass"),
        ({"direction": "reverse"}, "direction", "fail"),
        ({"mounting": "M4"}, "mounting", "unverified"),
        ({"options": "gold paint"}, "options", "unverified"),
        ({"options": "oil expansion tank"}, "options", "fail"),
    ],
)
def test_verdicts(rated, changes, check, verdict):
    assert checks(rated, STEADY | changes)[check].verdict == verdict


def test_the_duty_chooses_motor_and_housing(rated, bare):
    duty = STEADY | {"motor": "ez 501u", "fixing": "flange"}
    assert [candidate.designation for candidate in select(rated, duty)] == ["C202F0280EZ501U"]
    square = select(bare, duty | {"options": "square flange", "radial_load_n": 100})
    assert [candidate.designation for candidate in square] == [f"C{size}0?Q????EZ501U" for size in range(5)]
    (miss,) = select(rated, STEADY | {"output_speed_rpm": 20})
    assert (miss.designation, miss.verdict) == ("C203N0810EZ401U", "fail")


def test_the_oil_expansion_tank(rated):
    text, duty = "C612N0125EZ802U", {"output_torque_nm": 300, "output_speed_rpm": 160, "mounting": "EL5"}

    def ordered(**changes):
        stated = duty | changes
        order = PROCEDURE.order_text(parse(rated, text), Duty.parse(stated), verify(rated, stated, text))
        return [value for _, value in order.supplements[:3]]

    assert ordered() == ["EL5", "270°", "recommended"]
    assert ordered(output_speed_rpm=130, cycle=cycle((60, 130, 300)))[2] == "no"
    assert ordered(options="plug at 90°") == ["EL5", "90°", "no"]
    assert ordered(options="tank, plug 180", mounting="standard") == ["EL1", "180°", "yes"]
    assert checks(rated, duty | {"options": "tank"}, text)["options"].verdict == "pass"
    assert checks(rated, duty | {"options": "tank, plug 90"}, text)["options"].verdict == "fail"


def test_a_motor_with_forced_ventilation(_samples_file, tmp_path):
    catalog, duty = (
        imported(_samples_file, tmp_path, SHEET.replace("EZ501U", "EZ501B")),
        STEADY | {"motor_cooling": "forced"},
    )
    best = select_units([catalog], Duty.parse(duty)).candidates[0]
    assert (best.designation, best.verdict, best.workings["fBT"]) == ("C202N0280EZ501B", "pass", 0.9)
    assert checks(catalog, duty | {"cooling": "natural"}, best.designation)["cooling"].verdict == "fail"


def test_a_sheet_with_few_columns_decides_what_it_can(_samples_file, tmp_path):
    catalog = imported(_samples_file, tmp_path, only("size", "variant", "ratio", "n1_rpm", "torque_nm"))
    unit = select(catalog, STEADY)[1]
    assert unit.designation == "C202N????EZ401U i=28.24"
    assert {check.id: check.allowed for check in unit.checks if check.verdict != "unverified"} == {"torque": 77 / 1.2}
    assert any("load value S" in assumption.text for assumption in unit.assumptions)
    assert verify(catalog, STEADY).ratio == 28.24


def test_a_sheet_of_bare_sizes_with_several_speeds(_samples_file, tmp_path):
    sheet = "size,ratio,n1_rpm,torque_nm\n2,28.24,3000,150\n2,28.24,1500,160\n2,29.5,3000,150\nX9,30,3000,900\n"
    catalog = imported(_samples_file, tmp_path, sheet)
    assert [candidate.designation for candidate in select(catalog, STEADY)] == [
        f"C20?N????EZ???? i={i}" for i in (29.5, 28.24)
    ]
    slow = select(catalog, STEADY | {"output_speed_rpm": 53, "motor": "EZ401U"})[0]
    assert (slow.designation, slow.workings["M2N"]) == ("C20?N????EZ401U i=28.24", 160)
    assert any("left out" in assumption.text for assumption in slow.assumptions)


def test_no_check_passes_on_a_suspect_or_missing_cell(rated):
    duty = INDEXING | {"radial_load_n": 900, "axial_load_n": 100, "brake_torque_nm": 8}
    for check in verify(rated, duty).checks:
        assert check.verdict == "pass" and check.sources
        for cited in check.sources:
            for damage in (doubted, lambda figure: None):
                damaged = with_cells(
                    rated,
                    lambda _t, _r, _c, figure: damage(figure) if figure is cited.cell else figure,  # noqa: B023
                )
                assert checks(damaged, duty)[check.id].verdict == "unverified"


def test_any_table_may_be_missing(rated):
    duty = INDEXING | {"radial_load_n": 900, "options": "tank", "mounting": "EL5", "brake_torque_nm": 8}
    for lost in [*([name] for name in rated.tables), rated.tables]:
        catalog = replace(rated, tables={name: table for name, table in rated.tables.items() if name not in lost})
        candidate = select(catalog, duty)[0]
        unit = parse(catalog, candidate.designation)
        assert PROCEDURE.describe(catalog, unit) and PROCEDURE.order_text(unit, Duty.parse(duty), candidate)


HARDER = {
    "output_torque_nm": (20, 250), "hours_per_day": (1, 24), "starts_per_hour": (0, 5), "ambient_c": (10, 50),
    "duty_percent": (10, 100), "radial_load_n": (0, 4000), "axial_load_n": (0, 900), "peak_torque_nm": (50, 300),
}  # fmt: skip


@given(st.fixed_dictionaries({name: st.tuples(*[st.floats(*span)] * 2) for name, span in HARDER.items()}))
def test_a_harder_duty_never_turns_a_failed_check_into_a_passed_one(rated, pairs):
    easy, hard = (checks(rated, STEADY | {name: end(pair) for name, pair in pairs.items()}) for end in (min, max))
    failed = {"thermal" if name == "motor_power" else name for name, check in easy.items() if check.verdict == "fail"}
    assert not any(hard[name].verdict == "pass" for name in failed & hard.keys())


def test_the_description_has_the_dimensions_of_the_variant(bare, rated):
    description = PROCEDURE.describe(bare, parse(bare, "C612F0125EZ802U"))
    housing, motor, tank = (dict(zip(table.columns, table.rows[0][1], strict=True)) for table in description.dimensions)
    assert (housing["a1"].cell.value, tank["lab"].cell.value) == (300, 112)
    assert (motor["q0"].cell.value, motor["q0"].cell.status) == (232.5, "repaired")
    assert {name: cited.cell.value for name, cited in description.outline.measures.items()} == {
        "shaft_diameter": 50, "shaft_length": 100, "over_key": 53.5, "thread": "M16", "key_width": 14, "key_length": 90,
        "flange_diameter": 300, "flange_pitch_circle": 265, "flange_spigot": 230,
    }  # fmt: skip
    assert len(PROCEDURE.describe(bare, parse(bare, "C20?N????EZ????")).dimensions) == 1
    ((speed, torque),) = PROCEDURE.describe(rated, parse(rated, UNIT)).curve
    assert (speed, torque.cell.value) == (pytest.approx(3000 / 28.24), 77)


def test_the_rating_is_that_of_the_gears(rated, bare):
    rating = PROCEDURE.rate(rated, parse(rated, "C203N0810EZ401U"), 1500)
    assert (rating.torque_nm.value, rating.ratio, rating.input_speed_rpm) == (pytest.approx(195.3), -80.62, 3000)
    assert PROCEDURE.rate(bare, parse(bare, UNIT), 1500).torque_nm.value is None


def test_from_the_command_line(cli, samples_store, tmp_path):
    (tmp_path / "duty.json").write_text(json.dumps(INDEXING))
    (tmp_path / "ratings.csv").write_text(SHEET)
    assert cli("ingest", "ratings.csv", "--catalog", "stober-c", "--publish").status == 0
    best = json.loads(cli("select", "duty.json", "--catalog", "stober-c", "--json").out)["candidates"][0]
    assert (best["designation"], best["verdict"], best["mass_kg"]) == (UNIT, "pass", 18)
