"""Renold's tab-separated text. Expected figures are read off the catalog."""

import pytest

from gearcat.schemas.cells import CONSULT, Status
from tests.conftest import SAMPLES, cell, values

SAMPLE = SAMPLES / "catalogs" / "renold-k.txt"


@pytest.fixture(scope="module")
def renold(as_read):
    return as_read(SAMPLE)


def test_four_copies_give_seven_rows_and_outvote_the_wrong_one(renold):
    assert [row.key["variant"] for row in renold.tables["ratings"].rows] == ["20", "25", "28", "32", "36", "40", "45"]
    factor = cell(renold, "ratings", "service_factor", variant="28")
    assert (factor.raw, factor.value, factor.status) == ("1.26", 1.44, Status.REPAIRED)


@pytest.mark.parametrize(
    ("old", "new"), [("\t2995\t", "\t299S\t"), ("15.0kW", "150kW"), ("\t31.67\t", "\t3167\t"), ("K093232_", "K093282_")]
)
def test_damage_in_one_copy_changes_nothing(read, renold, old, new):
    assert values(read(SAMPLE.read_text("utf-8").replace(old, new, 1))) == values(renold)


@pytest.mark.parametrize(
    ("table", "key", "column", "value"),
    [
        ("ratings", {"size": "09", "variant": "32", "power_kw": 15}, "torque_nm", 2995),
        ("ratings", {"variant": "32"}, "motor_frame", "160L"),
        ("service_factor", {"prime_mover": "electric", "hours_per_day": ">10", "load": "uniform"}, "factor", 1.25),
        ("service_factor", {"prime_mover": "single_cylinder", "hours_per_day": "<3", "load": "heavy"}, "factor", 2),
        ("start_factor", {"starts_per_hour": 200}, "factor", 1.2),
        ("load_class", {"group": "Conveyors- Light duty uniform load", "machine": "Belt"}, "load", "uniform"),
        ("load_class", {"group": "Conveyors - Heavy duty uniform load", "machine": "Belt"}, "load", "moderate"),
        ("load_class", {"machine": "Hammer mills"}, "load", "heavy"),
        ("load_class", {"machine": "Batchers"}, "load", None),
    ],
)
def test_figures(renold, table, key, column, value):
    assert cell(renold, table, column, **key).value == value


def test_a_dagger_means_consult(renold):
    assert cell(renold, "load_class", "load", machine="Passenger lifts").mark == CONSULT
