"""What follows from a cycle. Expected figures are counted by hand from the steps."""

import pytest

from gearcat.schemas.duty import Duty
from gearcat.selection.facts import Facts


def facts(*steps, **stated):
    names = ("duration_s", "output_speed_rpm", "output_torque_nm")
    return Facts(Duty.parse({"cycle": [dict(zip(names, step, strict=True)) for step in steps], **stated}))


def test_each_stop_and_each_change_of_direction_is_a_start():
    assert facts((200, 21, 100), (25, 0, 0)).starts_per_hour == 16
    assert facts((30, 21, 100), (30, -21, 100)).starts_per_hour == 120
    assert facts((200, 21, 100), (25, 0, 0), starts_per_hour=40).peaks_per_hour == 40


def test_an_overload_runs_on_into_the_next_cycle():
    assert facts((14, 21, 140), (3500, 21, 30), (14, 21, 140)).overloads_s(100) == [28]


def test_a_fast_step_turns_the_input_faster():
    assert facts((600, 48, 120), (20, 96, 20), output_speed_rpm=48).top_input_speed_rpm == 3000


def test_a_rest_longer_than_an_hour_cools_no_further():
    assert facts((600, 48, 120), (1200, 0, 0)).duty_percent == pytest.approx(100 / 3)
    assert facts((7200, 48, 120), (72000, 0, 0)).duty_percent == 100


def test_a_torque_that_changes_its_sign_reverses_without_turning_back():
    braking = facts((60, 48, 120), (5, 48, -80))
    assert (braking.reversing, braking.turns_both_ways) == (True, False)


def test_recurring_overloads_raise_the_load_class():
    assert facts((5, 21, 150), (55, 21, 100)).load_class(100, 1.6) == "moderate"
    assert facts((5, 21, 170), (55, 21, 100)).load_class(100, 1.6) == "heavy"
    assert facts((5, 21, 100), (55, 21, 90)).load_class(100, 1.6) is None
