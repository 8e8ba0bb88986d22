"""A cell's kind, from evidence as released stores hold it."""

import pytest

from gearcat.schemas.cells import Cell, Place, Status
from gearcat.schemas.evidence import damage_of, doubt_of


def with_evidence(status, *lines):
    return Cell("", Place(""), status, evidence=lines)


@pytest.mark.parametrize(
    ("line", "kind"),
    [
        ('breaks "q1 - q0 is the same in a frame size"', "broken-law"),
        ('breaks "P = T n / 9550", with torque_nm = 31500, n2_rpm = 47.6', "broken-law"),
        ("its row breaks a law", "broken-law"),
        ('"9x4" is not plainly one number', "unreadable"),
        ('"82,1\n9x" is not plainly one number', "unreadable"),
        ("it does not have the expected form", "unreadable"),
        ("2325 lies outside 20 to 900 mm", "out-of-range"),
        ("140 lies outside 0.5 to 3", "out-of-range"),
        ("its copies differ", "copies-differ"),
        ('its copies differ: "22", "24"', "copies-differ"),
        ("it has more digits than the rest of its column, or is not of their series", "unlike-its-column"),
        ("the source has nothing here, where the table needs a figure", "missing"),
        ('it may have slipped with a figure that breaks "L rises with the size"', "slipped"),
        # Neither a vendor's text nor a chance word makes a kind.
        ('"see breaks" is not plainly one number', "unreadable"),
        ("the file breaks off in this row", "doubtful"),
    ],
)
def test_a_suspect_has_the_kind_of_its_first_doubt(line, kind):
    assert doubt_of(with_evidence(Status.SUSPECT, line, "its copies differ")) == kind


@pytest.mark.parametrize(
    ("lines", "damage"),
    [
        (['"2325" read as 232.5: lost decimal separator', 'keeps "a: b", with q1 = 309.5'], ["lost decimal separator"]),
        (['"14O." read as 140: stray mark, look-alike character'], ["stray mark", "look-alike character"]),
        (
            ['"7l" read as 71: look-alike character', '"7l" read as -71: lost sign'],
            ["look-alike character", "lost sign"],
        ),
        (['"1: 5" read as 15: stray mark'], ["stray mark"]),
        (['"M3O" read as M30', "the copy at line 12 prints it so"], []),
    ],
)
def test_a_repair_names_its_damage(lines, damage):
    assert damage_of(with_evidence(Status.REPAIRED, *lines)) == damage
