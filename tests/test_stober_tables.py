"""STOBER's OCR text. Expected figures are read off the catalog, or follow from DIN 6885."""

import pytest

from gearcat.schemas.cells import Status
from tests.conftest import SAMPLES, cell, replaced

SAMPLE = SAMPLES / "catalogs" / "stober-c.txt"


@pytest.fixture(scope="module")
def stober(as_read):
    return as_read(SAMPLE)


@pytest.mark.parametrize(
    ("table", "size", "symbol", "raw", "value"),
    [
        ("gear_unit_G", "C6", "a4", "1180", 180),  # Ø read as a digit
        ("gear_unit_G", "C5", "d", "406", 40),  # tolerance read as a digit
        ("gear_unit_G", "C7", "d", "60,6", 60),
        ("gear_unit_G", "C0", "l1", "8", 3),  # the other housings have the same shaft
        ("gear_unit_G", "C5", "f", "315", 3.5),
        ("gear_unit_F", "C1", "b1", "1305", 130),
        ("gear_unit_F", "C0", "u", "ABx6x32", "A6x6x32"),
        ("gear_unit_Q", "C1", "d", "2", 25),  # its label reads "(03"
        ("gear_unit_N", "C9", "t", "950", 95),  # in the half of the row that came nine lines later
        ("gear_unit_N", "C0", "n1", '1"', 11),
    ],
)
def test_repairs(stober, table, size, symbol, raw, value):
    found = cell(stober, table, symbol, size=size)
    assert (found.raw, found.value, found.status) == (raw, value, Status.REPAIRED)


@pytest.mark.parametrize(
    ("table", "size", "symbol"),
    [
        ("gear_unit_N", "C0", "n2"),
        ("gear_unit_N", "C3", "a3"),
        ("gear_unit_N", "C4", "l1"),
        ("gear_unit_G", "C7", "f"),
        ("gear_unit_Q", "C2", "c1"),
    ],
)
def test_what_the_evidence_does_not_decide(stober, table, size, symbol):
    assert cell(stober, table, symbol, size=size).status is Status.SUSPECT


@pytest.mark.parametrize(
    ("table", "key", "column", "value"),
    [
        ("gear_unit_N", {"size": "C4"}, "n1", 19),  # right of the column that the text lost
        ("gear_unit_N", {"size": "C4"}, "l", 80),
        ("gear_unit_Q", {"size": "C0"}, "a2", 160),
        ("extra_flange", {"size": "C8", "a1": 450}, "e1", 400),
        ("shaft_loads", {"size": "C2"}, "F2rad20", 4200),
        ("oil_tank", {"type": "C612", "motor": "EZ8"}, "lab", 112),
        ("housings", {"size": "C4", "housing": "Q"}, "available", "yes"),
        ("housings", {"size": "C7", "housing": "Q"}, "available", "no"),
        ("efficiency", {"stages": "3"}, "efficiency", 0.96),
        ("mounting_factor", {"positions": "EL3, 4"}, "factor", 1.1),
        ("operating_factor", {"mode": "reversing"}, "factor", 1.4),
        ("runtime_factor", {"max_hours_per_day": 16}, "factor", 1.15),
        ("temperature_factor", {"motor_cooling": "convection", "max_ambient_c": 40}, "factor", 1.25),
    ],
)
def test_figures(stober, table, key, column, value):
    assert cell(stober, table, column, **key).value == value


def test_the_destroyed_table_is_reported(stober):
    assert "geared_motor" not in stober.tables
    assert any(finding.table == "geared_motor" and "blank cells" in finding.message for finding in stober.findings)


def test_a_row_that_lost_a_word_gives_no_figure_to_the_wrong_symbol(read, stober):
    catalog = read(
        replaced(
            SAMPLE.read_text("utf-8"),
            "C6 300 230 225 17 50, 265 4.0 195.0 310.0",
            "C6 300 230 225 17 50, 265 4.0 310.0",
        )
    )
    (row,), (sound,) = (edition.table("gear_unit_F").where(size="C6") for edition in (catalog, stober))
    assert all(found.value in (None, sound.cells[symbol].value) for symbol, found in row.cells.items())
    assert (row.cells["h"].value, row.cells["u"].value) == (None, "A14x9x90")
