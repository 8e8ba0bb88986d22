"""A few seeded cases of each fuzzer, and the inputs with which longer runs found faults."""

import json

import pytest

import gearcat
from tests.fuzzing import run_case

DUTY = {"output_torque_nm": 62000, "output_speed_rpm": 29, "load": "uniform"}


@pytest.mark.parametrize(
    ("target", "count"), [("numbers", 1500), ("designations", 400), ("duties", 150), ("tables", 15), ("sheets", 30)]
)
def test_mutated_input_is_read_or_refused(samples_store, tmp_path, target, count):
    assert [fault for seed in range(count) if (fault := run_case(target, seed, tmp_path, samples_store))] == []


def step(duration_s, speed_rpm, torque_nm):
    return {"duration_s": duration_s, "output_speed_rpm": speed_rpm, "output_torque_nm": torque_nm}


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        (DUTY | {"duty_percent": "1\ud8000"}, "half of a Unicode character"),
        (DUTY | {"cycle": [step(1e308, 29, 40), step(1e308, 0, 40)]}, "duration_s"),
        ({"cycle": [step(1, 4.8e-319, 40)]}, "a cycle that moves"),
        ({"cycle": [step(1, 29, 2e-316)]}, "the load is missing"),
    ],
)
def test_duties_that_once_crashed(fields, cause):
    with pytest.raises(gearcat.BadInputError, match=cause):
        gearcat.load_duty(fields)


def test_a_vanishing_tolerance_gives_valid_json(samples_store):
    selection = gearcat.select(DUTY | {"speed_tolerance_pct": 1e-320})
    assert selection.rejected and json.dumps(selection.to_dict(True), allow_nan=False)
