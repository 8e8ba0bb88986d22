"""Redex's Markdown. Expected figures are read off the catalog."""

import pytest

from gearcat.schemas.cells import Status
from tests.conftest import SAMPLES, cell

SAMPLE = SAMPLES / "catalogs" / "redex-sr.txt"


@pytest.fixture(scope="module")
def redex(as_read):
    return as_read(SAMPLE)


def torque(catalog, size, planets, n1_rpm):
    return cell(catalog, "ratings", "torque_nm", size=size, variant=int(planets), n1_rpm=n1_rpm)


def test_each_size_gets_the_rows_that_its_maximum_torque_belongs_to(redex):
    assert torque(redex, "42", "4", 100).value == 1370  # the text labels this row "SR 56"
    for size, top_danm in {"18": 6, "20": 24.5, "30": 73.5, "56": 471, "95": 2384, "165": 10004, "240": 28254}.items():
        assert (
            max(row.cells["torque_nm"].value for row in redex.table("ratings").where(size=size, n1_rpm=100))
            == top_danm * 10
        )


def test_labels_that_cannot_be_counted_out_are_not_guessed(read):
    catalog = read(SAMPLE.read_text("utf-8").replace("| SR 75          | 3 ", "|                | 3 ", 1))
    assert "ratings" not in catalog.tables
    assert any("size is missing" in finding.message for finding in catalog.findings)


def test_a_real_cap_is_clean_and_a_stray_figure_is_not(redex):
    assert torque(redex, "20", "6", 100).value == 245  # six planets would bear 294
    assert (torque(redex, "20", "3", 1500).value, torque(redex, "20", "4", 1500).value) == (None, 157)


def test_a_shift_of_unknown_direction_holds_back_only_what_it_would_change(redex):
    for planets, plateau in (("2", 680), ("6", 2060)):
        assert [torque(redex, "42", planets, n1).value for n1 in (650, 800, 1000, 1500)] == [plateau, None, None, None]


def test_ratios_get_their_sign_back(redex):
    reversing, direct = (
        cell(redex, "ratios", "ratio", size="30", combination=combination) for combination in ("73", "25")
    )
    assert (reversing.value, reversing.status, direct.value, direct.status) == (
        -6,
        Status.REPAIRED,
        15.42,
        Status.CLEAN,
    )
    assert "rho = A * b / (a * B)" in cell(redex, "ratios", "rho", size="30", combination="25").guards


@pytest.mark.parametrize(
    ("table", "key", "column", "value"),
    [
        ("ratings", {"size": "30", "variant": 6, "n1_rpm": 1000}, "torque_nm", 588),
        ("ratings", {"size": "30", "variant": 6, "n1_rpm": 1000}, "mass_kg", 15),
        ("ratios", {"size": "30", "combination": "73"}, "rotating_kw", 7.11),
        ("ratios", {"size": "240", "combination": "69"}, "stationary_kw", 196),
        ("teeth", {"gear": "5"}, "planet_teeth", 23),
        ("load_factor", {"load": "moderate"}, "factor", 1.17),
        ("life_factor", {"life_h": 15000}, "factor", 1.2),
        ("time_factor", {"load": "uniform", "hours_per_day": 16}, "factor", 1.1),  # its row is shifted
        ("time_factor", {"load": "uniform", "hours_per_day": 24}, "factor", None),
        ("dynamic_factor", {"starts_per_hour": "<5", "hours_per_day": 8}, "factor", 1.01),
        ("radial_loads", {"size": "20", "force": "F1", "relative_speed_rpm": 1600}, "load_n", 640),
        ("radial_loads", {"size": "75", "force": "F2", "relative_speed_rpm": 10}, "b_mm", 45),
        ("radial_loads", {"size": "56", "force": "F2", "relative_speed_rpm": 500}, "load_n", None),  # slipped left
        ("basic", {"size": "75"}, "Z", "125 x 31 x 3.75"),
        ("basic", {"size": "130"}, "G", None),
        ("vee_belt", {"size": "240", "profile": "SPC/C"}, "Dp", 1290),
        ("poly_v_belt", {"size": "56", "profile": "L"}, "Dp_min", 326),
        ("timing_belt", {"size": "75", "profile": "XXH 31.75"}, "N", 44),
        ("toothed_belt", {"size": "30", "profile": "HTD 8"}, "N", 82),
        ("toothed_belt", {"size": "30", "profile": "HTD 14"}, "N", None),  # printed one row too high
        ("pilot", {"size": "240"}, "F", 0),
        ("reaction_plate", {"size": "20"}, "d", 6.6),
        ("clamp_plate", {"size": "18"}, "D", 15.5),
        ("torque_arm", {"size": "42"}, "A", 50.5),
        ("torque_limiter", {"size": "165"}, "U", 790),
    ],
)
def test_figures(redex, table, key, column, value):
    assert cell(redex, table, column, **key).value == value
