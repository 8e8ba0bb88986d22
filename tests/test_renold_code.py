"""The 20-column designation. The examples are the catalog's."""

from contextlib import suppress
from string import ascii_uppercase

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gearcat.schemas.cells import plain
from gearcat.schemas.errors import BadInputError
from gearcat.selection.renold_k import PROCEDURE

SOUND = "K093232.BMC-1B15.A--"
PRINTED = [
    "* K 0 8 3 2 5 0 . B M C - 1 B 7 . 5 A - -",
    "K 0 8 5 2 1 2 C B R C - 1 - - - - - - -",
    "K 0 9 3 1 5 0 . F R H - 1 - - - - - - -",
    "* K 0 8 5 2 1 2 C B M C - 1 B . 2 5 A - -",
    "K 0 8 3 2 5 0 . T R H - 1 - - - - - - -",
]


@pytest.fixture(scope="module")
def renold(samples):
    return samples["renold-k"]


def parse(text, catalog=None):
    return PROCEDURE.build_code(PROCEDURE.read_code(text), catalog)


def rebuilt(unit, catalog):
    return PROCEDURE.build_code({name: plain(value) for name, value in unit.fields.items()}, catalog)


@pytest.mark.parametrize("text", PRINTED)
def test_the_printed_examples(renold, text):
    unit = parse(text, renold)
    assert unit.designation == text.strip("*").replace(" ", "") == "".join(position.code for position in unit.positions)
    assert unit == parse(text) == rebuilt(unit, renold)
    assert not unit.is_rated and unit.notes


def test_only_what_the_catalog_explains_is_explained():
    unit = parse(PRINTED[3])
    assert [unit.fields[name] for name in ("size", "stages", "ratio", "motor_power_kw")] == ["08", "5", "12C", 0.25]
    as_given = [position.code for position in unit.positions if "kept as given" in position.meaning]
    assert as_given == ["2", "12C", "C", "-", "1", "B", "-", "-"]


@pytest.mark.parametrize(
    "text", ["K093232_M_15.A--", "K093232_M_ _ 15.A--", "k093232 m 15,a—", "K093232…M…15.A--", "K093232._M____15.A--"]
)
def test_the_tables_spelling(renold, text):
    unit = parse(text, renold)
    assert (unit.designation, unit.fields["ratio"], unit.is_rated) == ("K093232._M____15.A--", 32, True)


@pytest.mark.parametrize("text", ["K083250.BRC-1", "K083250.BMC-1B7,5A", "K083250BMC-1B7.5A--"])
def test_closing_dashes_and_the_ratios_point_may_be_left_out(text):
    assert parse(text).designation in ("K083250.BRC-1-------", "K083250.BMC-1B7.5A--")


@pytest.mark.parametrize(
    ("fields", "designation"),
    [
        ({"size": "9", "ratio": "32"}, "K093232.BM____15.A--"),
        ({"size": "K09", "ratio": "31,67", "fixing": "torque_arm"}, "K093232.TM____15.A--"),
        ({"size": "12", "variant": "8", "power_kw": "18.5"}, "K12328.0BM____18.A--"),
        ({"size": "8", "ratio": "250", "unit_type": "r"}, "K0852250BR___-------"),
    ],
)
def test_building(renold, fields, designation):
    assert PROCEDURE.build_code(fields, renold).designation == designation


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("K113232_M_15.A--", "nearest is 10"),
        ("K093233_M_15.A--", "nearest is 32"),
        ("K0932250BM____15.A--", "nearest is 160"),
        ("K09325.0BM____15.A--", "nearest is 8"),
        ("K094232_M_15.A--", "Stages '4'"),
        ("K093232.XM____15.A--", "Version 'X'"),
        ("K093232.BR____15.A--", "has no motor"),
        ("K093232.BMC-1-------", "needs a motor"),
        ("K183232_M_200A--", "nearest is 160"),
        ("K093232", "20 columns"),
    ],
)
def test_refusals(renold, text, message):
    with pytest.raises(BadInputError, match=message):
        parse(text, renold)


@pytest.mark.parametrize("text", ["", "C202N0280EZ401U", "SR30.6.K-6.C73", "CKZNK1C31,5I", "K202"])
def test_other_vendors_codes_are_left_alone(text):
    assert PROCEDURE.read_code(text) is None


@given(
    size=st.sampled_from(["3", "08", "K12", "18"]),
    ratio=st.sampled_from(["8", "9,5", "50", "160", "900", "12c"]),
    version=st.sampled_from("BFHTQ_"),
    drive=st.sampled_from([("M", "0.12"), ("H", "18.5"), ("D", "4"), ("N", "20"), ("M", "110"), ("G", ""), ("Z", "")]),
    column_11=st.sampled_from("CH_-1"),
)
def test_round_trips(renold, drive, **fields):
    unit = PROCEDURE.build_code(fields | {"unit_type": drive[0], "motor_power_kw": drive[1]}, renold)
    assert len(unit.designation) == 20
    assert parse(unit.designation, renold) == parse(" ".join(unit.designation.lower()), renold) == unit
    assert rebuilt(unit, renold) == unit


def mistyped(start, length, typed, catalog):
    """None if it is refused."""
    with suppress(BadInputError):
        fields = PROCEDURE.read_code(SOUND[:start] + typed + SOUND[start + length :])
        return fields and PROCEDURE.build_code(fields, catalog)


def test_of_all_letters_only_the_catalogs_versions_are_taken(renold):
    taken = [unit.designation for letter in ascii_uppercase if (unit := mistyped(8, 1, letter, renold))]
    assert taken == [f"K093232.{version}MC-1B15.A--" for version in "BFHQT"]


@given(st.integers(0, 19), st.integers(0, 3), st.text("0159.,_-CMR é٣", max_size=3))
def test_a_mistyped_code_is_refused_or_round_trips(renold, start, length, typed):
    in_lower_case = mistyped(start, length, SOUND[start : start + length].lower(), renold)
    assert in_lower_case.designation == SOUND
    if unit := mistyped(start, length, typed, renold):
        assert rebuilt(unit, renold) == unit == parse(unit.designation, renold)
