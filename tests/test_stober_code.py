"""The type designation of the catalog's chapter 7.4."""

from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gearcat.schemas.cells import plain
from gearcat.schemas.errors import BadInputError
from gearcat.selection.stober_c import PROCEDURE
from tests.test_stober_selection import SHEET, UNIT, imported, parse


@pytest.fixture(scope="module")
def rated(_samples_file, tmp_path_factory):
    return imported(_samples_file, tmp_path_factory.mktemp("stober"), SHEET)


def build(catalog, **fields):
    return PROCEDURE.build_code({name: plain(value) for name, value in fields.items()}, catalog)


def test_the_catalogs_example(rated, samples):
    unit = parse(rated, UNIT)
    assert unit.fields == {
        "family": "C", "size": "C2", "generation": "0", "stages": "2", "housing": "N", "ratio": 28, "variant": "EZ401U",
    }  # fmt: skip
    assert [position.code for position in unit.positions] == ["C", "2", "0", "2", "N", "0280", "EZ401U"]
    assert (unit.is_rated, unit.notes) == (True, ())
    for catalog in (samples["stober-c"], None):
        assert (parse(catalog, UNIT).fields, parse(catalog, UNIT).is_rated) == (unit.fields, False)


@pytest.mark.parametrize("text", ["c 2 0 2 n 0280 ez401u", "C2O2NO28OEZ4O1U", "C202–N-0280_EZ401U"])
def test_as_people_type_it(text):
    assert parse(None, text).designation == UNIT


@pytest.mark.parametrize("text", ["", "K913AF0320EZ805U", "CKZNM1C22,4I-/L/W-/M1/F2/W03", "SR30.6.K-6.C73", "C202"])
def test_other_texts_are_left_to_other_vendors(text):
    assert PROCEDURE.read_code(text) is None


@pytest.mark.parametrize("text", ["C20?N????EZ????", "C71?F????EZ802U", "C202N0280EZ301U", "C302N0310EZ401U"])
def test_open_and_unrated_codes_are_explained(rated, text):
    unit = parse(rated, text)
    assert (unit.designation, unit.is_rated) == (text, False) and unit.notes


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("C712Q0280EZ802U", "not made in size C7. The nearest is F"),
        ("C202X0280EZ401U", "Housing 'X'"),
        ("C212N0280EZ401U", "The nearest is C202"),
        ("C204N0280EZ401U", "Stages '4'"),
        ("C003N0280EZ401U", "The nearest is C002"),
        ("C202N0282EZ401U", "The nearest is 0280"),
        ("C202N0810EZ401U", "The nearest is 0350"),
        ("C202N280EZ401U", "four digits"),
        ("C202N0000EZ401U", "no nominal ratio"),
        ("C202N0280EZ403U", "The nearest is EZ"),
    ],
)
def test_refusals(rated, text, message):
    with pytest.raises(BadInputError, match=message):
        parse(rated, text)


def test_building(rated):
    assert build(rated, size=2, ratio=28, motor="ez401u").designation == UNIT
    assert build(None, size="C612", ratio="0125", housing="round flange").designation == "C612F0125EZ????"
    with pytest.raises(BadInputError, match="cannot be computed"):
        build(rated, size="C202", ratio=28.24)
    with pytest.raises(BadInputError, match="not made in size C7"):
        build(None, size="C7", housing="Q")


FIELDS = st.fixed_dictionaries(
    {"size": st.sampled_from(["C1", "2", "C2", "C4", "C6", "9"])},
    optional={
        "stages": st.sampled_from("23?"),
        "housing": st.sampled_from(["N", "G", "flange"]),
        "ratio": st.sampled_from([28, 12.5, "?"]) | st.integers(10, 9999).map(lambda code: code / 10),
        "variant": st.sampled_from(["EZ401U", "EZ802U", "?"]),
        "ratio_exact": st.sampled_from([28.24, 12.583333]),
    },
)


@given(FIELDS, st.booleans())
def test_round_trips(rated, fields, has_store):
    catalog = rated if has_store else None
    try:
        unit = build(catalog, **fields)
    except BadInputError as error:
        assert has_store and "has no ratio code" in str(error)
    else:
        assert parse(catalog, unit.designation) == unit == build(catalog, **unit.fields)


@given(st.integers(0, len(UNIT)), st.integers(0, 3), st.text("C0129?NQEZUI=.,- ²", max_size=4))
def test_a_mistyped_code_raises_nothing_but_bad_input(rated, start, length, typed):
    with suppress(BadInputError):
        if fields := PROCEDURE.read_code(UNIT[:start] + typed + UNIT[start + length :]):
            PROCEDURE.build_code(fields, rated)
