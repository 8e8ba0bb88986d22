"""Ranking and replacing across the five samples. Expected figures are the catalogs'."""

import json
import re
import tomllib

import pytest

import gearcat
from gearcat.schemas.duty import Duty
from gearcat.schemas.labels import FIELDS
from gearcat.schemas.machines import MACHINE_FIELDS
from tests.conftest import CONVEYOR

INSTALLED = "CKZNK1C31,5I-/L-/M1/F1/W03"


def test_passing_units_come_first_and_the_least_oversized_leads(samples_store):
    listed = gearcat.select(CONVEYOR | {"load": "uniform"}).candidates
    assert listed[0].designation == INSTALLED
    assert {"rexnord-c4", "rossi-g"} <= {unit.catalog for unit in listed if unit.verdict == "pass"}
    verdicts = [unit.verdict for unit in listed]
    assert verdicts == sorted(verdicts, key=["pass", "unverified"].index)
    leaders = {unit.catalog: unit.utilisation for unit in reversed(listed) if unit.verdict == "pass"}
    assert leaders["rexnord-c4"] == pytest.approx(9550 * 110 / 48 * 1.4 / 31500)
    assert leaders["rossi-g"] < 0.5


def test_the_table_sets_the_vendors_side_by_side(cli, samples_store, tmp_path):
    (tmp_path / "duty.json").write_text(json.dumps(CONVEYOR | {"load": "uniform"}))
    out = cli("select", "duty.json").out
    assert re.search(rf"{re.escape(INSTALLED)} +rexnord-c4 +47\.62 +97 % +torque 97 % +fan +\S.* pass", out)
    assert "rossi-g" in out


def test_a_catalog_that_could_check_nothing_does_not_make_a_duty_fit(samples_store):
    selection = gearcat.select({"output_power_kw": 9000, "output_speed_rpm": 48, "load": "uniform"})
    assert not [unit for unit in selection.candidates if unit.catalog == "stober-c"]
    assert any("stober-c has no unit to quote" in note for note in selection.notes)


def test_only_a_differential_serves_a_second_input(samples_store):
    duty = {"output_torque_nm": 100, "output_speed_rpm": 50, "input_speed_rpm": 1000, "load": "uniform"}
    assert {unit.catalog for unit in gearcat.select(duty | {"second_input_speed_rpm": 20}).candidates} == {"redex-sr"}


def test_a_direction_that_a_procedure_does_not_check_is_unverified(samples_store):
    best = gearcat.select(CONVEYOR | {"direction": "same"}, catalog="rexnord-c4").candidates[0]
    assert (best.verdict, best.limiting_check.id) == ("unverified", "direction")


def differences(replacement):
    return {
        trait.name: (trait.installed.value, trait.replacement.value)
        for trait in replacement.ratings + replacement.dimensions
    }


def test_replacements_are_rated_as_high_and_show_their_differences(samples_store):
    found = gearcat.find_replacements(INSTALLED).replacements
    assert [offer.designation[:7] for offer in found[:2]] == ["CKZNL1C", "CKZNM1C"]
    assert (
        differences(found[0]).items()
        >= {
            "torque_nm": (31500, 40000),
            "ratio": (31.5, 31.5),
            "shaft_diameter": (150, 160),
            "foot_hole": (28, 35),
        }.items()
    )
    assert differences(found[0])["Housing and mounting: b"] == (700, 800)
    other = differences(next(offer for offer in found if offer.catalog == "rossi-g"))
    assert other["shaft_diameter"][0] == 150 < other["shaft_diameter"][1]
    assert not [name for name in other if ":" in name]  # two vendors' symbols do not mean the same
    for differing in map(differences, found):
        assert differing["torque_nm"][1] >= 31500
        assert abs(differing["output_speed_rpm"][1]) == pytest.approx(1500 / 31.5, rel=0.08)


def test_the_same_size_with_more_planets_replaces_without_a_change_of_dimensions(samples_store):
    first = gearcat.find_replacements("SR30.4.K-6.C73", input_speed_rpm=1000).replacements[0]
    assert (first.designation, differences(first)["torque_nm"]) == ("SR30.6.K-6.C73", (392, 588))
    assert first.dimensions and all(dimension.is_same for dimension in first.dimensions)


def test_with_a_duty_a_smaller_unit_may_replace(samples_store):
    found = gearcat.find_replacements(INSTALLED, duty=CONVEYOR | {"output_power_kw": 75}).replacements
    assert (found[0].designation[:5], found[0].checked.verdict) == ("CKZNJ", "pass")
    assert not [offer for offer in found if offer.designation.startswith("CKZNK1C31,5")]


def test_replace_on_the_command_line(cli, samples_store):
    out = cli("replace", INSTALLED.lower()).out
    assert "40 000 (+27 %)" in out and re.search(r"shaft diameter +150 m6 +160 m6 +\+10", out)
    first = json.loads(cli("replace", INSTALLED, "--json").out)["replacements"][0]
    assert first["ratings"][0]["replacement"]["sources"][0]["raw"] == "40,0"
    nothing = cli("replace", "CKZNM1C31,5I-/L-/M1/F1/W03", "--catalog", "rexnord-c4")
    assert nothing.status == 1 and "No other unit" in nothing.err
    assert cli("replace", "C202N0280EZ401U").refused("--duty")


def test_the_commented_duty_selects_and_explains_every_field(cli, samples_store, tmp_path):
    assert cli("duty", "-o", "new.toml").status == 0
    assert cli("select", "new.toml").status == 0
    lines = re.findall(
        r"^#? ?((\w+) = .*)", (tmp_path / "new.toml").read_text().partition("[[cycle]]")[0], re.MULTILINE
    )
    assert {name for _, name in lines} | {"cycle"} == set(Duty.model_fields) == set(FIELDS)
    machines = {name for _, name in lines} & set(MACHINE_FIELDS)  # they stand in place of the speed and the power
    for line, name in (pair for pair in lines if pair[1] not in machines):
        shown = getattr(Duty.parse({"output_speed_rpm": 48, "output_power_kw": 110} | tomllib.loads(line)), name)
        assert "# example" in line or name in CONVEYOR or shown == Duty.model_fields[name].default
