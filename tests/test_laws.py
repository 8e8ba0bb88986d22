import pytest
from hypothesis import given
from hypothesis import strategies as st

from gearcat.ingest.meaning.ratings import checked_ratings
from gearcat.ingest.profile import bundled_profiles, parse_profile
from gearcat.ingest.read.page import Notation, Origin, Word
from gearcat.ingest.records import Records
from gearcat.schemas.cells import Place
from gearcat.schemas.columns import Column
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.laws import Law, unfold
from gearcat.schemas.rounding import Rounding
from gearcat.schemas.tables import Reader, failing_cells, table_frame, table_schema

POWER = "power_kw = torque_nm * n2_rpm / 9550"
COLUMNS = {
    "size": Column(kind="text", key=True),
    **dict.fromkeys(("power_kw", "torque_nm", "n2_rpm"), Column(range=(0.01, 1e6))),
}
PROFILE = (
    'format = 1\nid = "x"\ntitle = "X"\nrecognise = ["X"]\n[tables.t]\nanchor = "a"\n{}\n[tables.t.fields]\na = {{}}'
)


def rejected(*rows):
    law = Law(formula=POWER)
    schema = table_schema("ratings", COLUMNS, [law], Reader(law.ties([{"size": row[0]} for row in rows])))
    figures = [dict(zip(COLUMNS, ((row[0], 0), *row[1:]), strict=True)) for row in rows]
    return set(failing_cells(schema, table_frame(COLUMNS, figures)))


def test_tolerance_follows_the_printed_digits():
    # 25 000 Nm at 9.0 rpm is 23.56 kW: "24" is its rounding, "24.0" is not.
    assert rejected(("J", (24, 0.5), (25000, 50), (9, 0.05))) == set()
    assert rejected(("J", (24, 0.05), (25000, 50), (9, 0.05))) == {
        (0, name, POWER) for name in ("power_kw", "torque_nm", "n2_rpm")
    }


def test_schema_names_the_cells_out_of_range_or_with_the_same_key():
    sound = ((24, 0.5), (25000, 50), (9, 0.05))
    assert rejected(("J", *sound), ("K", (None, 0), (2.5e7, 50), (9, 0.05))) == {
        (1, "torque_nm", "torque_nm lies within 0.01 to 1000000")
    }
    assert rejected(("J", *sound), ("K", *sound), ("J", *sound)) == {
        (row, "size", "the key is unique") for row in (0, 2)
    }


@given(st.floats(1000, 99000), st.floats(10, 300))
def test_rounding_never_breaks_a_law_and_a_power_of_ten_always_does(torque_nm, n2_rpm):
    (tie,) = Law(formula=POWER).ties([{}])
    power_kw = round(torque_nm * n2_rpm / 9550, 1)
    rest = [(round(torque_nm, -2) - 50, round(torque_nm, -2) + 50), (round(n2_rpm) - 0.5, round(n2_rpm) + 0.5)]
    assert tie.holds([(power_kw - 0.05, power_kw + 0.05), *rest])
    assert not tie.holds([(10 * power_kw - 0.5, 10 * power_kw + 0.5), *rest])


@given(st.floats(0.1, 1e6), st.sampled_from([1, 10, 1000, 0.113]))
def test_a_bare_float_covers_what_it_was_rounded_from(printed, scale):
    stored = float(f"{printed:.3g}") * scale
    half = Rounding(digits=3, scale=scale).half(stored)
    assert abs(stored - printed * scale) <= half * (1 + 1e-9)
    assert half <= 0.51 * stored


@given(st.permutations(["K2", "K9", "K10", "K11"]))
def test_typed_rows_meet_their_neighbours_in_any_order(sizes):
    ties = unfold([Law(rising=("torque_nm",), along="size")], COLUMNS, [{"size": size} for size in sizes], True)
    pairs = {tuple(sizes[row] for row, _ in tie.refs) for tie in ties}
    assert pairs == {("K2", "K9"), ("K9", "K10"), ("K10", "K11"), ("K2", "K10"), ("K9", "K11")}


def test_records_in_two_notations_are_checked_as_one_table():
    def record(size, ratio, torque, power, notation):
        texts = {"size": size, "ratio": ratio, "n1_rpm": "1400", "n2_rpm": str(1400 // int(ratio)), "power_kw": power}
        words = {name: Word(text, Place("")) for name, text in texts.items()}
        return words | {"torque_nm": Word(torque, Place(""), notation=notation)}

    # Each power is torque × 1400 / ratio / 9550 / 0.96, but for B at ratio 20, where 17.6 is misprinted.
    in_nm = [("5", "1.000", "30.5"), ("10", "1.100", "16.8"), ("20", "1.150", "8.78"), ("40", "1.200", "4.58")]
    in_knm = [("5", "2.000", "61.1"), ("10", "2.200", "33.6"), ("20", "2.300", "47.6"), ("40", "2.400", "9.16")]
    records = [record("A", *row, Notation(",")) for row in in_nm]
    records += [record("B", *row, Notation(".", 1000)) for row in in_knm]
    table, _, (_, efficiency) = checked_ratings([Records("ratings", [records], origin=Origin.PRINT)])
    assert efficiency.low < 0.96 < efficiency.high
    assert [row.cells["torque_nm"].value for row in table.where(ratio=10)] == [1100, 2200]
    assert [row.cells["power_kw"].value for row in table.where(ratio=20)] == [8.78, None]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("page = 13", "tables.t.page: a regular expression is a text"),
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
