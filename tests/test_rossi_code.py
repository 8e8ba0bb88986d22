from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gearcat.schemas.cells import plain
from gearcat.schemas.errors import BadInputError
from gearcat.selection.rossi_g import designs
from gearcat.selection.rossi_g.code import build_code, read_code

CODE = "R C2I 401 UO2A/51,3"


@pytest.fixture(scope="module")
def rossi(samples):
    return samples["rossi-g"]


def parse(text, catalog):
    return build_code(read_code(text), catalog)


def test_the_catalogs_example(rossi):
    unit = parse(CODE, rossi)
    assert (unit.designation, unit.is_rated, unit.notes) == (CODE, True, ())
    assert [position.code for position in unit.positions] == ["R", "C2I", "401", "U", "O", "2", "A", "51,3"]
    assert unit == build_code({"family": "c2i", "size": "401", "ratio": "51.3"}, rossi) == parse(CODE, rossi)


@pytest.mark.parametrize(
    ("typed", "spelt"),
    [
        ("r c2l 401 uo2a / 51.3", CODE),
        ("RC21401U02A/51,3", CODE),
        ("R C2I 400 UO 2 A – 25,8 B3", "R C2I 400 UO2A/25,8 mounting position B3"),
        ("R C2I 401 UO2Nsin/51,3", "R C2I 401 UO2N sin/51,3"),
        (
            "R 21 400 UP2A/17,6 mounting position V5, n1 = 900 min⁻¹",
            "R 2I 400 UP2A/17,6 mounting position V5, n1 = 900 min-1",
        ),
        (f"{CODE}, n1 = 2 000 ÷ 600 min-1", f"{CODE} n1 = 2000 ÷ 600 min-1"),
        (f"{CODE} b6-20°b3/b6-65°b8 oscillatory", f"{CODE} mounting position B6 - 20° B3 / B6 - 65° B8 oscillatory"),
        (f"{CODE} coil; heater; fan", f"{CODE} fan cooling, water cooling by coil, oil heater"),
        (f"{CODE} UR O/W 21", f"{CODE} independent oil-water cooling unit UR O/W 21"),
        (f"{CODE} ATEX II 3G", f"{CODE} design ATEX II 3 GD T4"),
    ],
)
def test_codes_as_people_type_them(rossi, typed, spelt):
    assert parse(typed, rossi).designation == spelt


@pytest.mark.parametrize("text", ["", "CKZNM1C22,4I", "SR30.4.K-6.C73", "C202N0280EZ401U", "K093232", "R" + "1" * 9999])
def test_other_texts_are_not_claimed(text):
    assert read_code(text) is None


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("R C2I 401 UO2A/50", "nearest is 51,3; the code takes the exact ratio"),
        ("R 2I 401 UP2A/52,1", "nearest is 22,5; 52,1 comes with train 3I"),
        ("R C2I 401 UO2A", "needs ratio"),
        ("R C2I 402 UO2A/51,3", "nearest is 401"),
        ("R CI 400 UO2A/5", "Train of gears 'CI'"),
        ("R C2I 401 UP2A/51,3", "Write UO"),
        ("R C3I 401 UO2V/130", "design 'V'"),
        ("R C2I 401 UO3A/51,3", "Model '3'"),
        ("MR C2I 401 UO2A/51,3", "Machine 'MR'"),
        (f"{CODE} B8", "UO2V"),
        (f"{CODE} B3 B6", "twice"),
        (f"{CODE} gold plated", "no part of"),
        (f"{CODE} UR O/A 15", "nearest is UR O/A 16"),
        (f"{CODE} n1 = 1.450", "can mean"),
        ("R 4I 401 UP2A/125 fan cooling", "has no fan cooling"),
        ("R 2I 401 UP2A/9,86 backstop device", "nearest is 12,4"),
        (f"{CODE} thermostat, ATEX II 2 GD", "ATEX 2GD excludes the bi-metal type thermostat"),
        (f"{CODE} UR O/A 16, ATEX II 3 GD", "ATEX 3GD excludes the independent oil-air cooling unit"),
        (f"{CODE} ATEX II 1 G", "Choose 2GD or 3GD"),
    ],
)
def test_what_cannot_be_ordered_is_refused(rossi, text, message):
    with pytest.raises(BadInputError, match=message):
        parse(text, rossi)


def test_an_illegible_atex_sign_is_noted(rossi):
    assert "must confirm" in parse(f"{CODE} shrink_disc, ATEX II 2 GD", rossi).notes[0]


def test_a_unit_without_ratings_is_explained_and_marked(rossi):
    for text, catalog in (("R ICI 160 UO3A/63,5", rossi), ("R 3I 250 UP2A/50", rossi), (CODE, None)):
        unit = parse(text, catalog)
        assert (unit.designation, unit.is_rated, len(unit.positions), len(unit.notes)) == (text, False, 8, 1)


SUPPLEMENTS = {
    "mounting": st.sampled_from([*designs.MOUNTINGS, "standard", "B6-20°B3"]),
    "input_speed_rpm": st.sampled_from(["900", "1487.5"]),
    "min_input_speed_rpm": st.just("600"),
    "shaft": st.sampled_from(list(designs.SHAFTS)),
    "backstop": st.sampled_from(list(designs.BACKSTOPS)),
    "cooling": st.sampled_from(list(designs.COOLINGS)),
    "options": st.sets(st.sampled_from(list(designs.ACCESSORIES)), max_size=5).map(",".join),
    "atex": st.sampled_from(["2GD", "zone 22", "true", "false"]),
}


@settings(max_examples=200)
@given(data=st.data(), extras=st.fixed_dictionaries({}, optional=SUPPLEMENTS))
def test_building_and_parsing_round_trip(rossi, data, extras):
    row = data.draw(
        st.sampled_from(range(len(rossi.tables["ratings"].rows))).map(rossi.tables["ratings"].rows.__getitem__)
    )
    fields = {"family": row.key["family"], "size": row.key["size"], "ratio": plain(row.cells["ratio"].value)}
    fields["design"] = data.draw(st.sampled_from(designs.DESIGNS[fields["family"]]))
    try:
        unit = build_code(fields | extras, rossi)
    except BadInputError:
        return
    assert parse(unit.designation, rossi) == unit
    assert build_code({name: plain(value) for name, value in unit.fields.items()}, rossi) == unit


@given(st.text(max_size=30), st.sampled_from(["size", "family", "design", "ratio", "cooling_unit", *SUPPLEMENTS]))
def test_no_text_raises_anything_but_bad_input(rossi, text, name):
    with suppress(BadInputError):
        build_code(read_code(CODE + text) or {}, rossi)
    with suppress(BadInputError):
        build_code(read_code(CODE) | {name: text}, rossi)
