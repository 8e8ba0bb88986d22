"""Further kinds of layout. The figures are worked out by hand from P = M · n1 / (i · 9550 · 0.96)."""

import pytest

from gearcat.ingest.pipeline import read_catalog
from gearcat.ingest.profile import bundled_ids, bundled_profiles
from gearcat.schemas.errors import BadInputError


@pytest.fixture
def infer(tmp_path):
    def read(text, column="torque_nm"):
        (tmp_path / "new.txt").write_text(text, "utf-8")
        rows = read_catalog([tmp_path / "new.txt"], "new").table("ratings").rows
        return {tuple(row.key.values()): row.cells[column].value for row in rows if column in row.cells}

    return read


def test_size_in_the_corner_does_not_make_sizes_of_output_speeds(infer):
    text = """
Input speed n1 = 1400 rpm

Size     Output speed rpm       280     140      70      35
         Ratio                    5      10      20      40
AB 40    Output torque Nm       300     340     360     400
AB 50    Output torque Nm       600     680     720     800
"""
    assert infer(text)["AB 50", 10, 1400] == 680
    speeds = {5: 280, 10: 140, 20: 70, 40: 35}
    assert infer(text, "n2_rpm") == {(size, i, 1400): n2 for size in ("AB 40", "AB 50") for i, n2 in speeds.items()}


def test_mechanism_groups_are_classes_and_a_static_torque_is_no_rating(infer):
    text = """
n1 = 1500 rpm

Size      Ratio     Output torque Nm, mechanism group     Stat. torque Nm
                       M5          M6          M7
AB 40       16        500         450         400              900
AB 40       20        520         470         420              900
AB 40       25        540         490         440              900
"""
    assert infer(text) == {("AB 40", 16, 1500): 400, ("AB 40", 20, 1500): 420, ("AB 40", 25, 1500): 440}
    assert infer(text, "torque_3_nm")["AB 40", 16, 1500] == 500


def test_a_matrix_with_its_title_over_the_ratios_and_a_label_amid_its_sizes(infer):
    text = """
n1 = 1500 rpm
Rated torque (Nm)
    Ratio                      Gear unit size
                     AB 40     AB 50     AB 60     AB 70
      16              400       800      1600      3200
      20              420       840      1680      3360
      25              440       880      1760      3520
"""
    sizes = {"AB 40": 1, "AB 50": 2, "AB 60": 4, "AB 70": 8}
    expected = {(size, i, 1500): k * nm for size, k in sizes.items() for i, nm in ((16, 400), (20, 420), (25, 440))}
    assert infer(text) == expected


def test_a_thermal_label_reaches_the_header_of_figures_set_flush_right(infer):
    text = """
AB 40    n1 = 1400 rpm

                                             Thermal limits
Ratio    Input kW    Output torque Nm    Input kW    Output torque Nm
    5         9.2                 300         8.2                 270
   10         5.2                 340         4.7                 306
   16         3.4                 360         3.1                 324
"""
    assert infer(text) == {("AB 40", 5, 1400): 300, ("AB 40", 10, 1400): 340, ("AB 40", 16, 1400): 360}


def test_a_table_for_several_input_speeds_keeps_its_size_while_its_ratios_go_on(infer):
    header = """
          n1 = 1400 rpm       n1 = 900 rpm
Ratio     M2 Nm    P1 kW     M2 Nm    P1 kW
"""
    first = """\
   10      340      5.2       360      3.5
   16      360      3.4       380      2.3
   25      380      2.3       400      1.6
"""
    rest = """\
   32      400      1.9       420      1.3
   40      400      1.5       420      1.0
   50      400      1.2       420     0.82
"""
    torques = infer(f"Gear unit AB 40\n{header}{first}{header}{rest}")
    assert (torques["AB 40", 40, 1400], torques["AB 40", 40, 900], len(torques)) == (400, 420, 12)
    sizes = [size for size, _, _ in infer(f"Gear unit AB 40\n{header}{rest}{header}{first}")]
    assert (sizes.count("AB 40"), sizes.count("unnamed")) == (6, 6)


BLOCKS = """
n1 = 3000 rpm

Size                          AB 40     AB 50      i
                                 30        60      3
Emergency stop torque   Nm       36        72      5
                                 39        78     10
                                 10        20      3
Rated output torque     Nm       12        24      5
                                 13        26     10
"""


def test_blocks_of_rows_are_named_once_at_the_left(infer):
    rated = {3: 10, 5: 12, 10: 13}
    expected = {(size, i, 3000): k * nm for size, k in (("AB 40", 1), ("AB 50", 2)) for i, nm in rated.items()}
    assert infer(BLOCKS) == expected


def test_a_block_without_a_label_is_not_guessed(infer):
    with pytest.raises(BadInputError, match="no gear ratings found"):
        infer(BLOCKS.replace("Rated output torque     Nm", " " * 26))


def test_the_bundled_ids_are_those_of_the_profiles():
    assert bundled_ids() == {profile.id for profile in bundled_profiles().values()}
