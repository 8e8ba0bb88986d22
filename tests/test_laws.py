import pytest
from hypothesis import given
from hypothesis import strategies as st

from gearcat.ingest.profile import bundled_profiles, parse_profile
from gearcat.schemas.columns import Column
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.laws import Law
from gearcat.schemas.tables import failing_rows, table_frame, table_schema

POWER = "power_kw = torque_nm * n2_rpm / 9550"
COLUMNS = {
    "size": Column(kind="text", key=True),
    **dict.fromkeys(("power_kw", "torque_nm", "n2_rpm"), Column(range=(0.01, 1e6))),
}
PROFILE = (
    'format = 1\nid = "x"\ntitle = "X"\nrecognise = ["X"]\n[tables.t]\nanchor = "a"\n{}\n[tables.t.fields]\na = {{}}'
)


def rejected(*rows):
    ties = list(Law(formula=POWER).ties([{"size": row[0]} for row in rows]))
    entries = [dict(zip(COLUMNS, ((row[0], 0), *row[1:]), strict=True)) for row in rows]
    return failing_rows(table_schema("ratings", COLUMNS, ties), table_frame(COLUMNS, entries))


def test_tolerance_follows_the_printed_digits():
    # 25 000 Nm at 9.0 rpm is 23.56 kW: "24" is its rounding, "24.0" is not.
    assert rejected(("J", (24, 0.5), (25000, 50), (9, 0.05))) == {}
    assert rejected(("J", (24, 0.05), (25000, 50), (9, 0.05))) == {0: POWER}


def test_schema_names_the_rows_out_of_range_or_with_the_same_key():
    sound = ((24, 0.5), (25000, 50), (9, 0.05))
    assert rejected(("J", *sound), ("K", (None, 0), (2.5e7, 50), (9, 0.05))).keys() == {1}
    assert rejected(("J", *sound), ("K", *sound), ("J", *sound)).keys() == {0, 2}


@given(st.floats(1000, 99000), st.floats(10, 300))
def test_rounding_never_breaks_a_law_and_a_power_of_ten_always_does(torque_nm, n2_rpm):
    (tie,) = Law(formula=POWER).ties([{}])
    power_kw = round(torque_nm * n2_rpm / 9550, 1)
    rest = [(round(torque_nm, -2) - 50, round(torque_nm, -2) + 50), (round(n2_rpm) - 0.5, round(n2_rpm) + 0.5)]
    assert tie.holds([(power_kw - 0.05, power_kw + 0.05), *rest])
    assert not tie.holds([(10 * power_kw - 0.5, 10 * power_kw + 0.5), *rest])


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("page = 13", "tables.t.page: unknown key"),
        ('laws = [{ formula = "a = b" }]', "no field is called b"),
        ("laws = [{ formula = \"a = __import__('os')\" }]", "not allowed in a law"),
        ('laws = [{ rising = ["a"] }]', "needs 'along'"),
        ('heading = "("', "bad regular expression"),
    ],
)
def test_a_faulty_profile_is_refused(line, cause):
    assert parse_profile(PROFILE.format(""), "x.toml").id == "x"
    with pytest.raises(BadInputError, match=cause):
        parse_profile(PROFILE.format(line), "x.toml")


@pytest.mark.parametrize("profile", bundled_profiles().values(), ids=lambda profile: profile.id)
def test_every_figure_of_a_profile_has_a_range(profile):
    for name, table in profile.tables.items():
        unbounded = [
            label for label, field in table.stored.items() if field.kind == "number" and field.range == Column().range
        ]
        assert not unbounded, name
