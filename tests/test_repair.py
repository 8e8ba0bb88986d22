import re

import pytest

from gearcat.schemas.cells import Status
from tests.conftest import SAMPLES, cell, replaced, values
from tests.editions import damaged, ratings_of, rerated

STOBER = (SAMPLES / "catalogs" / "stober-c.txt").read_text("utf-8")
SYMBOLS = ("g", "q0", "q1", "w1", "x0", "z0")
# The row-wise copy, with its four misreadings put right.
ROWS = re.findall(r"(?m)^(EZ\d{3}U) (.*)$", STOBER)
RIGHT = {"2325": "232.5", "2735": "273.5", "5515": "55.5", "5615": "55.5"}
MOTORS = {motor: [RIGHT.get(text, text) for text in figures.split()] for motor, figures in ROWS}


def motor_table(changes=None):
    """One row-wise copy, so that no other copy can help."""
    rows = (
        " ".join(
            [
                motor,
                *((changes or {}).get((motor, symbol), text) for symbol, text in zip(SYMBOLS, figures, strict=True)),
            ]
        )
        for motor, figures in MOTORS.items()
    )
    return "Dimensions of motors\nType Og q0 q1 wi x0 20\n" + "\n".join(rows)


def motor_values(catalog):
    return {row.key["type"]: [row.cells[symbol].value for symbol in SYMBOLS] for row in catalog.tables["motor"].rows}


EXPECTED = {motor: list(map(float, figures)) for motor, figures in MOTORS.items()}


def test_2325_becomes_232_5_on_evidence(read):
    catalog = read(STOBER)
    q0 = cell(catalog, "motor", "q0", type="EZ802U")
    assert (q0.raw, q0.value, q0.status) == ("2325", 232.5, Status.REPAIRED)
    assert [copy.raw for copy in q0.copies] == ["2325"] * 3
    assert any("q1 - q0" in line and "309.5" in line for line in q0.evidence)
    assert motor_values(catalog) == EXPECTED


def test_the_column_dumps_alone(read):
    catalog = read(STOBER[: STOBER.index("7.3.4")])
    got = motor_values(catalog)
    assert got["EZ802U"] == [190, 232.5, 309.5, 156.5, 22, 178.5]
    assert got["EZ805U"] == [190, 355.5, 432.5, 156.5, 22, 301.5]
    assert got["EZ203U"][0] in (55, None)
    assert len(cell(catalog, "motor", "x0", type="EZ404U").copies) == 2


def test_a_dumped_column_that_lost_a_line_is_left_out_not_shifted(read):
    catalog = read(STOBER.replace("\n143.5\n", "\n", 1))
    assert motor_values(catalog) == EXPECTED
    assert "q0" in catalog.findings[0].message


@pytest.mark.parametrize("symbol", ["q0", "q1", "w1", "z0"])
def test_a_lost_point_is_mended_in_any_cell(read, symbol):
    for motor, figures in MOTORS.items():
        catalog = read(motor_table({(motor, symbol): figures[SYMBOLS.index(symbol)].replace(".", "")}))
        assert cell(catalog, "motor", symbol, type=motor).status is Status.REPAIRED, motor
        assert motor_values(catalog) == EXPECTED


def test_without_evidence_a_cell_has_no_value(read):
    catalog = read("Type Og q0 q1 wi x0 20\nEZ802U 190 2325 309.5 156.5 22 178.5")
    q0 = cell(catalog, "motor", "q0", type="EZ802U")
    assert (q0.status, q0.value) == (Status.SUSPECT, None)


def test_a_value_that_a_law_only_predicts_is_a_suggestion(read):
    q0 = cell(read(motor_table({("EZ502U", "q0"): "9x4"})), "motor", "q0", type="EZ502U")
    assert (q0.status, q0.value, q0.suggestion) == (Status.SUSPECT, None, 137)


def test_two_cells_that_may_equally_be_wrong_are_both_held(read):
    # 142 for 137: bending q1 from 191.5 to the look-alike 196.5 would satisfy the law too.
    got = motor_values(read(motor_table({("EZ502U", "q0"): "142.0"})))
    assert got == EXPECTED | {"EZ502U": [115, None, None, 100, 22, 102.5]}


def test_a_cell_is_not_trusted_for_want_of_a_readable_partner(read):
    # q0 is plainly damaged, and none of its readings fits q1: so q1, misread from 191.5, is not confirmed either.
    got = motor_values(read(motor_table({("EZ502U", "q0"): "1370", ("EZ502U", "q1"): "194.5"})))
    assert got == EXPECTED | {"EZ502U": [115, None, None, 100, 22, 102.5]}


def test_copies_that_disagree_decide_only_by_majority(read):
    other = motor_table({("EZ404U", "x0"): "24"})
    assert cell(read(f"{motor_table()}\n\n{other}"), "motor", "x0", type="EZ404U").value is None
    outvoted = cell(read("\n\n".join([other, *[motor_table()] * 3])), "motor", "x0", type="EZ404U")
    assert (outvoted.value, outvoted.status, outvoted.raw) == (22, Status.REPAIRED, "24")


def test_a_wrong_power_is_blamed_alone(read, rexnord, excerpt):
    catalog = read(replaced(excerpt, "\t1500\t47,6\t\t125\t\t157", "\t1500\t47,6\t\t125\t\t142"))
    lost = values(rexnord).keys() - values(catalog).keys()
    assert lost == {("ratings", "family=C size=K ratio_nominal=31.5 n1_rpm=1500", "power_kw")}


def test_a_wrong_torque_is_blamed_rather_than_its_six_powers(read, rexnord, excerpt):
    catalog = read(replaced(excerpt, "57,1\t25,0\t150\t31,5", "57,1\t25,0\t150\t34,9"))
    assert {column for _, _, column in values(rexnord).keys() - values(catalog).keys()} == {"torque_nm"}


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("57,1\t25,0\t150\t31,5", "57,1\t25,0\t150\t315"),
        ("57,1\t25,0\t150\t31,5", "57,1\t25,0\t150\t34,5"),
        ("\n31,5\t1800", "\n315\t1800"),
        ("\t1500\t47,6", "\t15OO\t476"),
        ("belt conveyors\t1.10\t1.25\t1.40", "belt conveyors\t1.10\t1.25\t140"),
        ("1,00\t0,88", "1,00\t088"),
        ("148\tM30\t208,5", "148\tM30\t2085"),
        ("32\t137,4", "32\t1374"),
    ],
)
def test_the_same_rules_mend_other_tables_and_keys(read, rexnord, excerpt, old, new):
    assert values(read(replaced(excerpt, old, new))) == values(rexnord)


@pytest.mark.parametrize("seed", [101, 102, 103])
def test_seeded_damage_lets_no_wrong_rating_through(read, seed):
    sound = rerated(dict.fromkeys("JKLM", 1.08))
    text, hit = damaged(sound, 0.1, seed, first_column=0)
    got = {(*row.key.values(), column): rating.value for row, column, rating in read(text).tables["ratings"].cells()}
    right = {True: [], False: []}
    for key, (value, *position) in ratings_of(sound).items():
        assert got.get(key) is None or got[key] == pytest.approx(value, rel=0.01), key
        right[tuple(position) in hit].append(got.get(key) == value)
    assert sum(right[False]) >= 0.97 * len(right[False])
    assert sum(right[True]) >= 0.8 * len(right[True])


def rossi_table(changes):
    """Two sizes at five speeds, whose powers follow from torque, speed and ratio. `changes` are {(row, text): text}."""
    speeds, torques_knm = (1800, 1500, 1180, 1000, 90), (77.3, 79, 79.8, 81.3, 90)
    lines = ["Rossi", " ".join(f"n1= {n1} min" for n1 in speeds), " | ".join(["400 401 nN2"] * 5)]
    rows = {
        10: (180, 150, 118, 100, 9), 12.5: (140, 118, 95, 80, 7.1), 16: (112, 95, 75, 63, 5.6),
        20: (90, 75, 60, 50, 4.5), 25: (71, 60, 47.5, 40, 3.55),
    }  # fmt: skip
    for ratio, outputs in rows.items():
        upper, lower = [ratio, ratio], []
        for n1, torque_knm, n2 in zip(speeds, torques_knm, outputs, strict=True):
            pair = [float(f"{torque_knm * factor:.3g}") for factor in (1.03, 1.18)]
            upper += [*(float(f"{torque * n1 / ratio / 9.55:.3g}") for torque in pair), n2]
            lower += pair
        for line in (upper, lower):
            lines.append(" ".join(changes.get((ratio, f"{figure:g}"), f"{figure:g}") for figure in line))
    lines[7] = f"2I {lines[7]}"
    return "\n".join([*lines, "A Necessary forced lubrication"])


@pytest.mark.parametrize(
    ("ratio", "size", "n1_rpm", "torque", "power", "misread"),
    [
        (10, "400", 1500, "81.4", "1280", "1230"),
        (25, "400", 1000, "83.7", "351", "3%1"),
        (20, "400", 1000, "83.7", "438", "4%8"),
    ],
)
def test_a_misread_power_does_not_pass_beside_a_destroyed_torque(read, ratio, size, n1_rpm, torque, power, misread):
    catalog = read(rossi_table({(ratio, torque): "8x#", (ratio, power): misread}))
    key = {"size": size, "ratio_nominal": ratio, "n1_rpm": n1_rpm}
    assert cell(catalog, "ratings", "torque_nm", **key).status is Status.SUSPECT
    got = cell(catalog, "ratings", "power_kw", **key)
    assert got.raw == misread
    assert got.value == (351 if misread == "3%1" else None)  # only there does a look-alike give the true figure


def test_the_other_speeds_pin_a_sound_power_beside_a_destroyed_torque(read):
    catalog = read(rossi_table({(20, "83.7"): "8x#"}))
    power = cell(catalog, "ratings", "power_kw", size="400", ratio_nominal=20, n1_rpm=1000)
    assert (power.value, power.status) == (438, Status.CLEAN)
    assert "in proportion to the figures around it" in power.guards


def test_the_other_speeds_tell_which_side_has_the_swapped_digit(read):
    sound = values(read(rossi_table({})))
    assert values(read(rossi_table({(20, "438"): "458", (16, "83.7"): "82.7"}))) == sound
    # 1270 keeps the equation as well as 1280 does, so the power is held back, and its torque is not.
    lost = sound.items() - values(read(rossi_table({(10, "1280"): "1230"}))).items()
    assert [key for key, _ in lost] == [("ratings", "family=2I size=400 ratio_nominal=10 n1_rpm=1500", "power_kw")]


def test_a_cell_whose_only_equation_cannot_be_tested_is_suspect(read):
    assert motor_values(read(motor_table({("EZ502U", "q0"): "9x4"})))["EZ502U"][1:3] == [None, None]


def test_six_powers_vouch_for_each_other_but_not_for_a_misread_one(read, rexnord, excerpt):
    text = replaced(excerpt, "57,1\t25,0\t150\t31,5", "57,1\t25,0\t150\tx#x")
    got = values(read(replaced(text, "\t1500\t47,6\t\t125\t\t157", "\t1500\t47,6\t\t125\t\t151")))
    assert got.items() <= values(rexnord).items()
    assert len([key for key in values(rexnord).keys() - got.keys() if key[2] == "power_kw"]) <= 1
