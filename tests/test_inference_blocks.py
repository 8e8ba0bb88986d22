"""Rows that stand for several, legends and notes. Powers are worked out from P = M · n1 / (i · 9550 · 0.96)."""

import random

import pytest

import gearcat
from gearcat.ingest.meaning.inferred.saving import with_lessons
from gearcat.ingest.pipeline import read_catalog
from gearcat.ingest.read.page import Word
from gearcat.schemas.cells import Place
from gearcat.schemas.errors import UntaughtError
from gearcat.schemas.lessons import Act, Lesson
from tests import test_inference_layouts
from tests.test_inference_layouts import figures
from tests.untaught import table, typeset

infer = test_inference_layouts.infer

SPEEDS = """
Type     Ratio    Rated torque Nm          Input power kW
                  (n1=1400rpm)       n1=2800     n1=1400     n1=700
AT40         5        300              14.0        9.16       4.58
BT40        10        340              8.10        5.19       2.60
            16        360              5.50        3.44       1.72
            25        380              4.64        2.32       1.50
            40        400              3.05        1.53       0.76
"""


def test_a_block_that_names_two_builds_gives_its_rows_to_each(infer):
    torques = figures(infer(SPEEDS))
    for size in ("AT40", "BT40"):
        assert [torques[size, ratio, 1400] for ratio in (5, 10, 16, 25, 40)] == [300, 340, 360, 380, 400]


def test_a_torque_holds_at_another_speed_only_where_that_power_confirms_it(infer):
    catalog = infer(SPEEDS)
    torques, powers = figures(catalog), figures(catalog, "power_kw")
    assert [powers["AT40", 10, speed] for speed in (2800, 1400, 700)] == [8.1, 5.19, 2.6]
    assert [torques.get(("AT40", 10, speed)) for speed in (2800, 700)] == [None, 340]
    assert [torques.get(("AT40", 25, speed)) for speed in (2800, 700)] == [380, None]


def test_a_speed_with_a_power_alone_rates_no_unit(tmp_path):
    (tmp_path / "new.txt").write_text(SPEEDS, "utf-8")
    gearcat.ingest_catalog(tmp_path / "new.txt", catalog="new", publish=True)

    def allowed_nm(**duty):
        best = gearcat.select({"output_torque_nm": 300, "service_factor": 1} | duty).candidates[0]
        return best.ratio, next(check.allowed for check in best.checks if check.id == "torque")

    assert allowed_nm(output_speed_rpm=140) == (10, 340)
    assert allowed_nm(output_speed_rpm=280, input_speed_rpm=2800) == (10, None)


def test_a_torque_in_doubt_is_lent_to_no_other_speed(infer):
    torques = figures(infer(SPEEDS.replace(" 360 ", " 860 ")))
    assert [torques.get(("AT40", 16, speed)) for speed in (1400, 700)] == [None, None]


def test_a_column_that_is_empty_on_a_page_gives_its_header_to_no_other(infer):
    text = """
Gear unit AB 40      n1 = 1400 rpm

Ratio   Type   Power kW    Torque Nm
    5           9.16          300
   10           5.19          340
   16           3.44          360
"""
    assert figures(infer(text), "power_kw")["AB 40", 10, 1400] == 5.19


LEGEND = "R = gear ratio; Cs = rated output torque [daNm]; Cd = starting torque [daNm]"


def test_a_legend_explains_symbols(infer):
    text = f"""
Gear unit AB 40    n1 = 1400 rpm

    R       Cd      Cs
    5       60      30
   10       68      34
   16       72      36

{LEGEND}
"""
    assert figures(infer(text)) == {("AB 40", 5, 1400): 300, ("AB 40", 10, 1400): 340, ("AB 40", 16, 1400): 360}


@pytest.mark.parametrize(("note", "speed"), [("All figures hold for", (1400,)), ("Consult us above", ())])
def test_a_note_gives_the_input_speed_unless_it_is_a_limit(tmp_path, note, speed):
    rows = table([(5, 60, 30), (10, 68, 34), (16, 72, 36)], ("R", "Cd", "Cs"))
    page = f"<h1>Gear unit AB 40</h1>{rows}<p>{LEGEND}</p><p>{note} an input speed of 1400 rpm.</p>"
    torques = figures(read_catalog([typeset(tmp_path / "new.pdf", page)], "new"))
    assert torques == {("AB 40", 5, *speed): 300, ("AB 40", 10, *speed): 340, ("AB 40", 16, *speed): 360}


OVERVIEW = """
Model                      AB40         AB50         AB60
Rated torque Nm            245          412          612
Ratio                    {}
Weight kg                  3.8          6.3          8.1
"""


def test_one_torque_serves_each_ratio_of_its_list(infer):
    torques = figures(infer(OVERVIEW.format("41, 81       41, 81, 105    53/121")))
    lists = {("AB40", 245): (41, 81), ("AB50", 412): (41, 81, 105), ("AB60", 612): (53, 121)}
    assert torques == {(size, ratio): torque for (size, torque), ratios in lists.items() for ratio in ratios}


def test_a_range_of_ratios_gives_ratings_only_for_those_that_a_person_lists(infer):
    text = OVERVIEW.format(" 14-40        18-50        25-63")
    with pytest.raises(UntaughtError, match="only ranges of ratios") as refusal:
        infer(text)
    assert "For which ratios" in refusal.value.profile
    profile = with_lessons(refusal.value.profile, [Lesson(Act.STATE, meaning="ratio", value="20, 45")])
    expected = {("AB40", 20): 245, ("AB50", 20): 412, ("AB50", 45): 412, ("AB60", 45): 612}
    assert figures(infer(text, profile)) == expected


def test_a_list_of_torques_is_no_figure(infer):
    text = """
Gear unit AB 40   n1 = 1400 rpm
Ratio    Torque Nm
    5       300
   10   340/360
   16       360
   25       380
"""
    assert figures(infer(text))["AB 40", 10, 1400] is None


def test_sizes_take_their_type_where_two_types_have_the_same_numbers(infer):
    page = """
Type {}    n1 = 1500 rpm
Nominal output torques in kNm
              Gear unit sizes
iN          4        5        6
 8        {}      9.5     13.5
10        6.7      9.5     13.5
12.5      6.7      9.5     13.5
"""
    torques = figures(infer(page.format("H2", "6.7") + page.format("B2", "6.2")))
    assert (torques["H2 4", 8, 1500], torques["B2 4", 8, 1500]) == (6700, 6200)


def test_figures_without_a_header_are_not_dropped_silently(infer):
    text = """
Gear unit AB 40   n1 = 1400 rpm
Ratio    Torque Nm
    5       300                           610
   10       340                           660
   16       360                           700
"""
    assert "no header was found are left out: 1" in " ".join(finding.message for finding in infer(text).findings)


def test_any_rising_list_is_read_back_and_no_single_number_is_a_list():
    chance = random.Random(13)
    for _ in range(200):
        ratios = [str(ratio) for ratio in sorted(chance.sample(range(2, 100), chance.randint(2, 6)))]
        assert Word(chance.choice([", ", "/", " / ", "; "]).join(ratios), Place("")).listed == tuple(ratios)
        number = chance.choice(["{:,.0f}", "{:,.2f}", "{:.1f}"]).format(chance.uniform(1, 10 ** chance.randint(1, 7)))
        assert not Word(number, Place("")).listed
        assert not Word(number.translate(str.maketrans(",.", ".,")), Place("")).listed
