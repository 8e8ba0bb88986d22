import pytest
from hypothesis import given
from hypothesis import strategies as st

import gearcat
from gearcat.selection.rexnord_c4.code import build_code, read_code

EXAMPLE = "CKZNM1C22,4I-/L/W-/M1/F2/W03"


@pytest.mark.parametrize("typed", [EXAMPLE, "ckznm1c22.4i-/l/w-/m1/f2/w03", "C K Z N M 1 C 22,4 I – /W/L – /M1/F2/W03"])
def test_the_catalogs_example(store, typed):
    parsed = gearcat.parse_designation(typed)
    assert (parsed.catalog, parsed.designation) == ("rexnord-c4", EXAMPLE)
    assert (
        parsed.fields.items() >= {"size": "M", "family": "C", "ratio": 22.4, "cooling": "L/W", "surface": "F2"}.items()
    )


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("CKZNK1C80I-/K-/M1/F1/W03", "no ratio 80. The nearest is 71; 80 comes with stages D"),
        ("CKZNX1C20I-/K-/M1/F1/W03", "Size 'X' does not exist"),
        ("CKZDK1C20I-/K-/M1/F1/W03", "Output shaft 'D' cannot be ordered"),
        ("CKDNK1C20I-/K-/M1/F1/W03", "hollow shafts only"),
        ("CKZNK1C20I-/K-/M1/F5/W03", "F5 carries the input shaft"),
        ("CKZNK1C20I-/K/L-/M1/F1/W03", "Cooling 'K/L' cannot be ordered"),
        ("CKZNK1C20I-/K-/M1/M2/W03", "two codes for the mounting position"),
        ("gearbox", "no designation"),
    ],
)
def test_a_code_that_cannot_be_ordered(store, code, cause):
    with pytest.raises(gearcat.BadInputError, match=cause):
        gearcat.parse_designation(code)


def test_building_fills_in_the_standard_options_and_the_stages(store):
    built = gearcat.build_designation("rexnord-c4", {"size": "k", "ratio": 80, "cooling": "fan", "shaft": "hollow"})
    assert built.designation == "CKZHK1D80I-/L-/M1/F1/W03"


def test_without_ratings_a_code_is_explained_and_marked():
    assert "no ratings" in gearcat.parse_designation(EXAMPLE).notes[0]


@given(
    st.fixed_dictionaries(
        {"fixing": st.sampled_from("ZFD"), "shaft": st.sampled_from("HS"), "size": st.sampled_from("JKLM"),
         "ratio": st.sampled_from(["12.5", "35,5", "71", "315", "2240"]), "input": st.sampled_from("IU"),
         "cooling": st.sampled_from(["K", "L", "F", "W", "O", "L/W"]), "mounting": st.sampled_from(["M1", "M6"]),
         "shaft_position": st.sampled_from(["W03", "W034"])}
    )
)  # fmt: skip
def test_building_and_parsing_round_trip(rexnord, fields):
    built = build_code(fields, rexnord)
    assert build_code(read_code(built.designation), rexnord) == built
    assert all(built.fields[name] == code for name, code in fields.items() if name != "ratio")
