"""What holds for every procedure, whatever the duty."""

from dataclasses import fields, is_dataclass, replace
from re import findall

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gearcat.schemas.catalog import Row
from gearcat.schemas.duty import Duty
from gearcat.schemas.phrases import Amount, Listing, Phrase
from gearcat.schemas.results import Citation
from gearcat.selection.ranking import offers_of, verify_unit
from gearcat.selection.registry import procedures, unit_in
from tests.conftest import doubted

# For each catalog a duty that one of its units nearly uses up.
DUTIES = {
    "rexnord-c4": {"output_torque_nm": 20000, "output_speed_rpm": 48, "start_method": "star_delta"},
    "rossi-g": {"output_torque_nm": 55000, "output_speed_rpm": 29, "start_method": "star_delta"},
    "renold-k": {"output_torque_nm": 2600, "output_speed_rpm": 45},
    "redex-sr": {"output_torque_nm": 280, "output_speed_rpm": 167, "input_speed_rpm": 1000, "hours_per_day": 8},
    "stober-c": {"output_torque_nm": 100, "output_speed_rpm": 160, "radial_load_n": 1900, "axial_load_n": 300},
}
TYPICAL = {"application": "belt conveyor", "load": "uniform"}
CATALOGS = [catalog_id for catalog_id in DUTIES if catalog_id in procedures()]
VARIATIONS = [
    {},
    {"load": "moderate", "reversing": True, "starts_per_hour": 4, "ambient_c": 35, "altitude_m": 1500},
    {"radial_load_n": 1500, "axial_load_n": 200, "duty_percent": 60, "hours_per_day": 8, "life_h": 8000},
    {"output_drive": "chain", "output_drive_diameter_mm": 900, "input_radial_load_n": 500, "backstop": "cw"},
    {"shaft": "hollow", "atex": True, "mounting": "V5", "peak_torque_nm": 300, "prime_mover": "multi_cylinder"},
]


def duty_for(catalog_id, *changes):
    stated = TYPICAL | DUTIES[catalog_id]
    for change in changes:
        stated |= change
    return Duty.parse(stated)


def best_units(catalog, duty, count=2):
    answer = offers_of(catalog, duty)
    return sorted(answer, key=lambda candidate: candidate.verdict.rank)[:count]


def with_one_cell(catalog, cited, new):
    table = catalog.tables[cited.table]
    rows = []
    for row in table.rows:
        cells = {**row.cells, cited.column: new} if row.key == cited.key else row.cells
        rows.append(Row(row.key, {column: figure for column, figure in cells.items() if figure}))
    return replace(catalog, tables={**catalog.tables, cited.table: replace(table, rows=tuple(rows))})


@pytest.mark.parametrize("catalog_id", CATALOGS)
@pytest.mark.parametrize("variation", VARIATIONS)
def test_no_check_passes_once_a_cell_that_it_used_is_suspect(samples, catalog_id, variation):
    catalog, duty = samples[catalog_id], duty_for(catalog_id, variation)
    for candidate in best_units(catalog, duty, 1):
        unit = unit_in(catalog, candidate.designation)
        for check in (made for made in candidate.checks if made.verdict == "pass"):
            for cited in check.sources:
                changed = with_one_cell(catalog, cited, doubted(cited.cell))
                again = verify_unit(changed, unit, duty)
                # Another cooling has other cells, and may pass on those.
                passed = [other for other in again.checks if other.id == check.id and other.verdict == "pass"]
                assert not passed or again.cooling != candidate.cooling, (check.id, cited.table, cited.key)


@pytest.mark.parametrize("catalog_id", CATALOGS)
@settings(max_examples=25)
@given(data=st.data())
def test_suspect_and_missing_cells_never_yield_a_pass(samples, catalog_id, data):
    """Whatever is damaged, no unit passes that did not before, and no passing check rests on a damaged cell."""
    catalog, duty = samples[catalog_id], duty_for(catalog_id, data.draw(st.sampled_from(VARIATIONS)))
    before = offers_of(catalog, duty)
    used = [cited for unit in before[:12] for check in unit.checks for cited in check.sources]
    damaged = catalog
    for index in data.draw(st.sets(st.integers(0, len(used) - 1), min_size=1, max_size=3)) if used else ():
        damaged = with_one_cell(damaged, used[index], doubted(used[index].cell) if data.draw(st.booleans()) else None)
    lost = data.draw(st.sets(st.sampled_from(list(catalog.tables)), max_size=1))
    damaged = replace(damaged, tables={name: table for name, table in damaged.tables.items() if name not in lost})
    unsound = {unit.designation for unit in before if unit.verdict != "pass"}
    for candidate in offers_of(damaged, duty):
        assert candidate.verdict != "pass" or candidate.designation not in unsound
        passed = (check for check in candidate.checks if check.verdict == "pass")
        assert all(cited.cell.value is not None for check in passed for cited in check.sources)


def rising(*values):
    return st.lists(st.sampled_from(values), min_size=2, max_size=2).map(lambda two: sorted(two, key=values.index))


def between(low, high):
    return st.lists(st.floats(low, high), min_size=2, max_size=2).map(sorted)


# Each field's easy and hard value. Loads are shares of the catalog's typical duty.
HARDER = {
    "output_torque_nm": between(0.3, 2),
    "radial_load_n": between(0, 20),
    "axial_load_n": between(0, 5),
    "peak_torque_nm": between(2, 5),
    "hours_per_day": between(1, 24),
    "starts_per_hour": between(0, 300),
    "peaks_per_hour": between(0, 200),
    "ambient_c": between(20, 60),
    "altitude_m": between(0, 5000),
    "duty_percent": between(10, 100),
    "life_h": between(1000, 60000),
    "service_factor": between(1, 3),
    "load": rising("uniform", "moderate", "heavy"),
    "site": rising("outdoors", "hall", "small_room"),
    "reliability": rising("normal", "medium", "high"),
    "prime_mover": rising("electric", "multi_cylinder", "single_cylinder"),
    "reversing": rising(False, True),
    "atex": rising(False, True),
}
SHARES = ("output_torque_nm", "radial_load_n", "axial_load_n", "peak_torque_nm")


@pytest.mark.parametrize("catalog_id", CATALOGS)
@settings(max_examples=80)
@given(st.sets(st.sampled_from(list(HARDER)), min_size=1, max_size=6), st.data())
def test_a_harder_duty_never_turns_a_fail_into_a_pass(samples, catalog_id, names, data):
    catalog, torque_nm = samples[catalog_id], DUTIES[catalog_id]["output_torque_nm"]
    pairs = {name: data.draw(HARDER[name], label=name) for name in sorted(names | {"output_torque_nm"})}
    pairs |= {name: [share * torque_nm for share in pairs[name]] for name in SHARES if name in pairs}
    easy, hard = (duty_for(catalog_id, {name: pair[side] for name, pair in pairs.items()}) for side in (0, 1))
    for candidate in [unit for unit in offers_of(catalog, hard) if unit.verdict == "pass"][:4]:
        assert verify_unit(catalog, unit_in(catalog, candidate.designation), easy).verdict != "fail"


@pytest.mark.parametrize("catalog_id", CATALOGS)
@pytest.mark.parametrize("variation", VARIATIONS)
def test_a_candidates_designation_gives_the_same_checks(samples, catalog_id, variation):
    catalog, duty = samples[catalog_id], duty_for(catalog_id, variation)
    for candidate in best_units(catalog, duty):
        unit = unit_in(catalog, candidate.designation)
        assert unit.designation == candidate.designation
        assert verify_unit(catalog, unit, duty).checks == candidate.checks


@pytest.mark.parametrize("catalog_id", CATALOGS)
@pytest.mark.parametrize("variation", VARIATIONS)
def test_a_check_shows_its_working_or_its_reason(samples, catalog_id, variation):
    for candidate in best_units(samples[catalog_id], duty_for(catalog_id, variation)):
        for check in candidate.checks:
            assert check.reason
            if check.verdict == "pass" and check.allowed is not None:
                assert check.required is not None and check.formula and check.calculation, check.id


def untranslatable(value):
    """Plain strings that hold words. Codes, symbols and formulas have no word of five small letters."""
    if isinstance(value, Phrase):
        parts = [member for member in value.values.values() if isinstance(member, Phrase | Listing) or len(member) > 40]
    elif isinstance(value, str) and not isinstance(value, Listing):
        return [] if isinstance(value, Amount) or not findall(r"\b[A-Za-z][a-z]{4,}\b", value) else [value]
    elif isinstance(value, Listing):
        parts = value.parts
    elif is_dataclass(value) and not isinstance(value, Citation):
        names = {"id", "verdict", "field", "outline", "code"}
        parts = [getattr(value, attribute.name) for attribute in fields(value) if attribute.name not in names]
    else:
        parts = value if isinstance(value, tuple | list) else ()
    return [text for part in parts for text in untranslatable(part)]


@pytest.mark.parametrize("catalog_id", CATALOGS)
@pytest.mark.parametrize("variation", VARIATIONS)
def test_all_wording_for_the_papers_can_be_translated(samples, catalog_id, variation):
    catalog, duty, procedure = samples[catalog_id], duty_for(catalog_id, variation), procedures()[catalog_id]
    for candidate in best_units(catalog, duty):
        unit = unit_in(catalog, candidate.designation)
        said = [candidate.checks, candidate.assumptions, unit.positions, unit.notes, procedure.describe(catalog, unit)]
        texts = untranslatable([*said, procedure.order_text(unit, duty, candidate)])
        assert [text for text in texts if text != duty.application] == []
