"""The Rossi profile on raw OCR text. Expected values are read off the catalog."""

import pytest

from gearcat.ingest.check.table import check_table
from gearcat.ingest.meaning.profiled.finding import TableFinder
from gearcat.ingest.profile import bundled_profiles
from gearcat.ingest.read.text import read_text
from gearcat.schemas.cells import CONSULT, Status
from tests.conftest import SAMPLES, cell, replaced, shared, values

SAMPLE = SAMPLES / "catalogs" / "rossi-g.txt"
DESTROYED = {"housing_2I", "oil_grade", "swing_base_gear_unit"}

# Table, its number of rows, the key of one of them, and cells of that row.
PRINTED = [
    ("ratings", 460, ("2I", "400", 10, 1500), {"ratio": 9.86, "power_kw": 1260, "torque_nm": 79000}),
    ("limits", 1, (), {"peak_factor": 2, "coil_beside_fan": 1.8, "overload_s": 15, "start_s": 3, "atex_min_c": -20}),
    ("limits", 1, (), {"thin_air_factor": 0.85, "thinner_air_factor": 0.71, "short_day_exponent": 6.61}),
    ("drive_pull", 7, ("gear",), {"constant": 20.32}),
    ("load_class", 49, ("hoist",), {"load": "uniform_moderate"}),
    ("time_factor", 15, ("heavy", 24), {"factor": 2.24}),
    ("start_factor", 18, ("moderate", 16), {"factor": 1.18}),
    ("motor_factor", 4, ("brake_motor",), {"factor": 1.06}),
    ("reliability_factor", 3, ("average",), {"factor": 1.25}),
    ("speed_factor", 6, (560,), {"factor": 1.32}),
    ("thermal_power", 6, ("3", 20), {"power_kw": 236}),
    ("ambient_factor", 25, (40, 60), {"factor": 0.9}),
    ("input_speed_factor", 25, ("2I", 1800), {"factor": 0.85}),
    ("input_speed_factor", 25, ("C3I", 1200), {"factor": 1.03}),
    ("fan_factor", 25, ("3I", "1", 1500), {"factor": 1.32}),
    ("fan_factor", 25, ("C2I", "1", 1500), {"factor": 1.8}),
    ("coil_factor", 1, (), {"factor": 2}),
    ("exchanger_factor", 6, ("B7",), {"factor": 2.24}),
    ("mounting_factor", 27, ("C2I", "UO2A", "wheel_down"), {"factor": 0.8}),
    ("mounting_factor", 27, ("C3I", "all", "wheel_down"), {"factor": 0.9}),
    ("altitude_factor", 5, (3000,), {"factor": 0.85}),
    ("air_speed_factor", 6, (2.5,), {"factor": 1.18}),
    ("speed_limits", 7, ("C2I", "low"), {"ratio_limit": 25, "n1_max_rpm": 1500, "n1_peak_rpm": 2240}),
    ("speed_limits", 7, ("4I", "all"), {"n1_max_rpm": 1800, "n1_peak_rpm": 2360}),
    ("efficiency", 5, ("C2I",), {"efficiency": 0.955}),
    ("sound_level", 9, ("4I", "high"), {"ratio_limit": 200, "sound_power_dba": 92, "sound_pressure_dba": 80}),
    ("fan_sound", 1, (), {"one_fan_dba": 3, "two_fans_dba": 5}),
    ("atex_factor", 2, ("2GD",), {"service_factor": 1.18, "thermal_factor": 0.8}),
    ("atex_limits", 1, (), {"n1_max_rpm": 1500}),
    ("atex_accessories", 16, ("cooling_unit", "3GD"), {"available": "no"}),
    ("cooling_units", 17, ("water", 31), {"power_kw": 31, "pump_kw": 2.2, "oil_flow_l_min": 56, "mass_kg": 55}),
    ("fouling_factor", 1, (), {"factor": 1.18}),
    ("bearing_pump", 25, ("C2I", "UO2V", "B3"), {"pump": "needed"}),
    ("input_radial_load", 45, ("C2I", 1000), {"load_n": 15000}),
    ("output_load_limits", 4, ("wheel", "401"), {"radial_n": 200000, "axial_a_n": 40000, "axial_b_n": 80000}),
    ("output_radial_load", 1595, ("opposite", "400", 900000, 80000, "a", 90), {"load_n": 40000}),
    ("output_radial_load", 1595, ("wheel", "401", 1120000, 47500, "b", 45), {"load_n": 180000}),
    ("output_axial_load", 200, ("opposite", "400", 4500000, 28000, "b"), {"load_n": 56000}),
    ("load_offset", 2, ("401",), {"y_mm": 554}),
    ("backstop", 1, (), {"peak_factor": 1.7, "helical_from_ratio": 12.5, "bevel_from_ratio": 11.2}),
    ("housing_3I", 1, ("all",), {"a": 900, "c": 325, "F": "M36", "W2": 1525, "mass_kg": 2300}),
    ("housing_4I", 1, ("all",), {"d1": 48, "e1": 110, "F": "M36", "mass_kg": 2280}),
    ("housing_C2I", 1, ("all",), {"a": 700, "c": 480, "Q": 6, "V": 293, "mass_kg": 2470}),
    ("housing_C3I", 1, ("all",), {"c": 282, "P": 800, "T": 1525, "mass_kg": 2520}),
    ("input_shaft", 8, ("4I", "low"), {"ratio_limit": 160, "d": 55, "e": 110}),
    ("input_shaft", 8, ("C3I", "high"), {"ratio_limit": 250, "d": 38, "e": 80, "Y1": 1712}),
    ("solid_shaft", 2, ("400",), {"D": 190, "E": 280, "double_added_mass_kg": 220}),
    ("hollow_shaft", 2, ("401",), {"D": 200, "parallel_key": "45 x 25 x 600", "t": 15}),
    ("stepped_shaft", 2, ("400",), {"D2": 210, "E": 620, "l": 600}),
    ("shrink_disc", 4, ("400", "machine"), {"E0": 607, "screws": 14, "torque_nm": 285000}),
    ("shrink_disc", 4, ("401", "opposite"), {"E": 788, "P1": 450, "torque_nm": 254000}),
    ("oil_quantity", 27, ("2I", "wheel_up"), {"oil_l": 325}),
    ("oil_quantity", 27, ("C3I", "B8"), {"oil_l": 180}),
    ("oil_change", 4, (80,), {"mineral_h": 4000, "synthetic_h": 18000}),
    ("tightening_torque", 29, ("M45", "12.9"), {"torque_nm": 8400}),
    ("swing_base_flexible", 45, ("6", 132), {"frame": 315, "O": 240, "L": 1255, "mass_kg": 1100}),
    ("swing_base_hydraulic", 42, ("4", 560), {"L_CCKR": 2505, "L_KR_60hz": 2259, "mass_kg": 3100}),
]


@pytest.fixture(scope="module")
def rossi(as_read):
    return as_read(SAMPLE)


def cells_of(catalog, name, key):
    table = catalog.table(name)
    (row,) = table.where(**dict(zip(table.keys, key, strict=True)))
    return row.cells


def one_table(name, old, new):
    profile = bundled_profiles()["rossi-g"]
    page = read_text(replaced(SAMPLE.read_text("utf-8"), old, new), "sample")
    (records,) = TableFinder([[page]], profile).readings(name)
    return check_table(records, profile.tables[name])[0]


@pytest.mark.parametrize(("table", "rows", "key", "expected"), PRINTED, ids=[case[0] for case in PRINTED])
def test_tables_read_as_printed(rossi, table, rows, key, expected):
    cells = cells_of(rossi, table, key)
    assert {name: cells[name].value for name in expected} == expected
    assert len(rossi.table(table).rows) == rows


def test_every_table_is_read_or_reported_as_destroyed(rossi):
    assert set(rossi.tables) == {case[0] for case in PRINTED} == bundled_profiles()["rossi-g"].tables.keys() - DESTROYED
    assert {finding.table for finding in rossi.findings if finding.message.startswith("cannot be read")} == DESTROYED


@pytest.mark.parametrize(
    ("table", "key", "column", "raw", "value"),
    [
        ("ratings", ("2I", "400", 10, 1800), "torque_nm", "773", 77300),
        ("time_factor", ("heavy", 2), "factor", "14", 1.4),
        ("mounting_factor", ("4I", "all", "V5"), "factor", "08", 0.8),
        ("speed_limits", ("2I", "low"), "ratio_limit", "<112", 11.2),
        ("speed_limits", ("2I", "high"), "n1_max_rpm", "180", 1800),
        ("sound_level", ("2I", "low"), "ratio_limit", "125", 12.5),
        ("sound_level", ("3I", "high"), "sound_pressure_dba", "8", 86),
        ("cooling_units", ("air", 40), "pump_kw", "22", 2.2),
        ("input_radial_load", ("2I", 0), "load_n", "3315", 33500),
        ("output_radial_load", ("wheel", "400", 900000, 80000, "b", 135), "load_n", "335", 33500),
        ("output_axial_load", ("wheel", "401", 4500000, 33500, "a"), "torque_nm", "335", 33500),
        ("housing_4I", ("all",), "A", "900650", 650),
        ("hollow_shaft", ("400",), "t1", "2104", 210.4),
        ("swing_base_flexible", ("4", 5.5), "power_kw", "55", 5.5),
    ],
)
def test_laws_repair_damage(rossi, table, key, column, raw, value):
    found = cells_of(rossi, table, key)[column]
    assert (found.raw, found.value, found.status) == (raw, value, Status.REPAIRED)


@pytest.mark.parametrize(
    ("table", "key", "column", "raw"),
    [
        ("fan_factor", ("C2I", "1", 750), "factor", "122"),
        ("oil_quantity", ("C2I", "B6"), "oil_l", "280"),
        ("atex_accessories", ("shrink_disc", "2GD"), "available", "o"),
        ("swing_base_flexible", ("4", 55), "power_60hz_kw", "44,4"),
        ("swing_base_hydraulic", ("4", 160), "L_CCKR_60hz", "1588"),
    ],
)
def test_what_the_text_does_not_decide_stays_suspect(rossi, table, key, column, raw):
    found = cells_of(rossi, table, key)[column]
    assert (found.raw, found.value, found.status) == (raw, None, Status.SUSPECT)


def test_what_the_text_has_lost_is_absent(rossi):
    assert "Q" not in cells_of(rossi, "housing_C3I", ("all",))
    assert "ratio_limit" not in cells_of(rossi, "speed_limits", ("C2I", "high"))
    assert rossi.table("mounting_factor").distinct("designs") == ["all", "UO2A"]
    assert 59 not in rossi.table("swing_base_hydraulic").distinct("power_kw")
    assert {"mounting_factor", "swing_base_hydraulic"} <= {f.table for f in rossi.findings if "left out" in f.message}


def test_a_dash_gives_no_load_and_shifts_none(rossi):
    rows = rossi.table("output_radial_load").where(
        side="wheel", size="400", n2_lh=2240000, torque_nm=56000, rotation="b"
    )
    loads = {row.key["angle_deg"]: row.cells["load_n"].value / 1000 for row in rows}
    assert loads == {0: 37.5, 135: 53, 180: 132, 225: 200, 270: 190, 315: 100}


def test_garbled_family_labels_cover_their_ratios(rossi):
    ratings = rossi.table("ratings")
    spans = {}
    for family in ratings.distinct("family"):
        ratios = [row.key["ratio_nominal"] for row in ratings.where(family=family)]
        spans[family] = (min(ratios), max(ratios))
    assert spans == {"2I": (10, 22.4), "3I": (25, 100), "4I": (125, 315), "C2I": (20, 100), "C3I": (125, 315)}


def test_marks_and_tolerances_are_kept(rossi):
    powers = [cells_of(rossi, "ratings", ("2I", "400", 10, n1))["power_kw"] for n1 in (1800, 1500)]
    assert [(power.value, power.mark or None) for power in powers] == [(1480, "▲"), (1260, None)]
    assert cell(rossi, "air_speed_factor", "factor", air_speed_m_s=0).mark == CONSULT
    assert cell(rossi, "solid_shaft", "D", size="401").tolerance == "m6"


def test_clean_wording_gives_the_designs_that_ocr_garbled():
    table = one_table("mounting_factor", "iorlab Lozt 0.9 08 0.71", "UO2H, UO2M sin 0,9 0,8 0,71")
    assert [row.cells["factor"].value for row in table.where(designs="UO2H")] == [0.9, 0.8, 0.71]


def test_an_edition_gives_its_own_figure_in_a_footnote():
    (row,) = one_table("limits", "multiply the values by 1,8", "multiply the values by 1,3").rows
    assert row.cells["coil_beside_fan"].value == 1.3


def test_a_misread_dimension_is_caught_by_the_other_trains():
    (row,) = one_table("housing_3I", "| 6 | 618 |1525| 330 | 2300", "| 6 | 678 |1525| 330 | 2300").rows
    assert row.cells["U"].value in (618, None)


def test_the_sample_gives_the_values_of_the_full_text(as_read, rossi):
    assert values(as_read(shared("catalogs/rossi-g.txt"))) == values(rossi)
