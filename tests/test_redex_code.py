import re
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gearcat.schemas.cells import plain
from gearcat.schemas.errors import BadInputError
from gearcat.selection.redex_sr.code import build_code, read_code

EXAMPLE = "SR30.4.K-6.C73.82HTD8x38.DP"


@pytest.fixture(scope="module")
def redex(samples):
    return samples["redex-sr"]


def parse(text, catalog):
    return build_code(read_code(text), catalog)


def test_the_catalogs_example(redex):
    unit = parse(EXAMPLE, redex)
    assert (unit.designation, unit.notes, unit.is_rated) == (EXAMPLE, (), True)
    assert unit.fields == {
        "family": "SR", "size": "30", "variant": "4", "backlash": "", "ratio": -6, "combination": "73",
        "mounting": "", "housing": "82HTD8x38", "side": "DP",
    }  # fmt: skip
    meanings = " / ".join(position.meaning for position in unit.positions)
    assert all(words in meanings for words in ("4 planets", "against the casing", "82 teeth", "38 mm wide"))


@pytest.mark.parametrize(
    ("typed", "spelt"),
    [
        ("sr 30 .4 .k−6 .c73 .82htd8×38 .dp", EXAMPLE),
        ("SR 30 4 K-6 C73 82 HTD 8 x 38 DP", EXAMPLE),
        ("SR30.4.K-6.82HTD8x38", EXAMPLE),
        ("SR30.4.-.K6.C73.-.HTD8", EXAMPLE),
        ("SR42.3.S5.K15,42.VB", "SR42.3.S5.K+15.42.C25.VB"),
        ("SR42.3.C63.SPB.MP", "SR42.3.K-43.33.C63.6SPB.MP"),
        ("SR42.3.K2.T10x90", "SR42.3.K+2.C81.86T10x90.DP"),
        ("SR18.3.K2.L", "SR18.3.K+2.C81.40Lx63.DP"),
        ("SR165.10.K8.pilot", "SR165.10.K+8.C47.PILOT.DP"),
    ],
)
def test_codes_as_people_type_them(redex, typed, spelt):
    assert parse(typed, redex).designation == spelt


def test_building_fills_in_the_combination_and_the_sign(redex):
    fields = {"size": "30", "planets": "6", "ratio": "6", "mounting": "horizontal", "shaft": "hollow"}
    assert build_code(fields, redex).designation == "SR30.6.K-6.C73"


@pytest.mark.parametrize(
    ("text", "reason", "remedy"),
    [
        ("SR30.12.K-6.C73", "not made with 12 planets", "nearest is 6"),
        ("SR30.K-6.C73", "needs its number of planets", "2, 3, 4, 6"),
        ("SR35.4.K-6.C73", "Size '35' does not exist", "nearest is 30"),
        ("SR30.4.K-6.C75", "C75 gives K-10.5", "K-6.C73"),
        ("SR30.4.K+6", "no ratio K+6", "K-6.C73"),
        ("SR18.3.K+15.42", "no ratio K+15.42", "K-10.5.C75"),
        ("SR30.4.C99", "no combination C99", "K+2.C81"),
        ("SR165.6.K+50.C34", "no ratio K+50", "nearest"),
        ("SR30.4", "needs ratio or combination", ""),
        ("SR30.4.S7.K-6", "backlash 'S7'", "S5"),
        ("SR30.4.K-6.C73.VA", "position 'VA'", "VB"),
        ("SR30.4.K-6.C73.80HTD8x38", "not made with housing", "82HTD8x38"),
        ("SR30.4.K-6.C73.82HTD8x55", "not made with housing", "82HTD8x50"),
        ("SR20.4.K-6.C73.SPC", "not made with housing SPC", "nearest is SPZ"),
        ("SR30.4.K-6.C73.HTD9", "profile 'HTD9'", "nearest is HTD8"),
    ],
)
def test_refusals(redex, text, reason, remedy):
    with pytest.raises(BadInputError, match=f"{re.escape(reason)}.*{re.escape(remedy)}"):
        parse(text, redex)


@pytest.mark.parametrize("text", ["SR165.6.K+112.C34", "SR30.4.K-6.C73.47HTD14x50.DP", "SR30.4.K-6.C73.3SPZ.DP"])
def test_what_the_store_cannot_vouch_for_gets_a_note(redex, text):
    unit = parse(text, redex)
    assert (unit.designation, len(unit.notes), unit.is_rated) == (text, 1, True)


def test_without_a_catalog_a_code_is_explained_and_marked():
    unit = parse(EXAMPLE, None)
    assert (unit.designation, unit.is_rated, bool(unit.notes)) == (EXAMPLE, False, True)


@pytest.mark.parametrize("text", ["", "SR", "C202N0280EZ401U", "R C2I 401 UO2A/51,3", "CKZNK1C31,5I-/L-/M1/F1/W03"])
def test_other_text_is_not_taken(text):
    assert read_code(text) is None


@given(st.data())
def test_round_trips(redex, data):
    row = data.draw(st.sampled_from(redex.table("ratios").rows))
    rating = data.draw(st.sampled_from(redex.table("ratings").where(size=row.key["size"])))
    options = {"backlash": ["", "S5", "S6"], "mounting": ["", "VB", "VC"], "side": ["", "DP", "MP"]}
    options["housing"] = ["", "PILOT", "HTD14"]
    fields = {**row.key, "variant": plain(rating.key["variant"])}
    unit = build_code(fields | {name: data.draw(st.sampled_from(choices)) for name, choices in options.items()}, redex)
    assert parse(unit.designation, redex) == unit
    assert build_code({name: plain(value) for name, value in unit.fields.items()}, redex) == unit


def mistyped(start, length, typo, catalog):
    """None if it is refused."""
    with suppress(BadInputError):
        fields = read_code(EXAMPLE[:start] + typo + EXAMPLE[start + length :])
        return fields and build_code(fields, catalog)


def test_of_all_digits_only_the_planets_that_are_made_are_taken(redex):
    taken = [unit.designation for digit in "0123456789" if (unit := mistyped(5, 1, digit, redex))]
    assert taken == [f"SR30.{planets}.K-6.C73.82HTD8x38.DP" for planets in (2, 3, 4, 6)]


@given(st.integers(0, len(EXAMPLE)), st.integers(0, 9), st.text("SRKCVDPLTx.,-+ 0146²٣\n", max_size=6), st.booleans())
def test_a_mistyped_code_is_refused_or_round_trips(redex, start, length, typo, has_catalog):
    catalog = redex if has_catalog else None
    in_lower_case = mistyped(start, length, EXAMPLE[start : start + length].lower(), catalog)
    assert in_lower_case.designation == EXAMPLE
    if unit := mistyped(start, length, typo, catalog):
        assert parse(unit.designation, catalog) == unit
