import pytest
from hypothesis import given
from hypothesis import strategies as st

from gearcat.ingest.check.repair.readings import figure_of, readings
from gearcat.ingest.read.markup import split_scripts
from gearcat.ingest.read.page import Word
from gearcat.ingest.read.text import read_text
from gearcat.ingest.table_spec import Field
from gearcat.schemas.bands import parse_band
from gearcat.schemas.cells import Place

LENGTH = Field(unit="mm", exact=True)


def as_printed(raw, field=LENGTH):
    figure = figure_of(Word(raw, Place("", line=1)), field)
    return sorted(r.value for r in readings(figure.digits, field) if not r.damage), figure.tolerance, figure.mark


@pytest.mark.parametrize(
    ("raw", "expected"),
    [
        ("60 <sub>m6</sub>", ([60], "m6", "")),
        ("60 m6", ([60], "m6", "")),
        ("$130^{H7}$", ([130], "H7", "")),
        ("367<sub>−1</sub>", ([367], "-1", "")),
        ("1,06<sup>4)</sup>", ([1.06], "", "4)")),
        ("1,06⁴⁾", ([1.06], "", "4)")),
        ("22,5*", ([22.5], "", "*")),
        ("**208,5**", ([208.5], "", "")),
        ("Ø 140", ([140], "", "")),
        ("1\u2009480", ([1480], "", "")),
        ("1.250", ([1.25, 1250], "", "")),
        ("0,355", ([0.355], "", "")),
        ("0195", ([], "", "")),
        ("20,", ([], "", "")),
        ("-5", ([], "", "")),
    ],
)
def test_what_a_token_plainly_says(raw, expected):
    assert as_printed(raw) == expected


def test_each_end_of_a_printed_range():
    assert as_printed("1,5...1,9)*", Field(end="low"))[0] == [1.5]
    assert as_printed("1.5…1.9)*", Field(end="high"))[0] == [1.9]
    assert as_printed("3,0", Field(end="high"))[0] == [3]


@given(st.integers(1, 9999), st.integers(0, 99), st.sampled_from(".,"))
def test_a_number_reads_as_printed_and_survives_a_lost_separator(whole, hundredths, separator):
    value = (100 * whole + hundredths) / 100
    first = readings(f"{whole}{separator}{hundredths:02}", Field())[0]
    assert (first.value, first.half, first.damage) == (value, pytest.approx(0.005), ())
    assert value in [reading.value for reading in readings(f"{whole}{hundredths:02}", Field())]


@given(st.text("0123456789.,-+ OlS%$<>/subp{}^_\\\n\t|*²e", max_size=24))
def test_any_text_is_read_without_error_and_keeps_its_line(text):
    assert all(reading.value >= 0 for reading in readings(split_scripts(text)[1], Field(), guesses=True))
    for line in read_text(text, "").lines:
        assert all(word.raw in text.split("\n")[word.place.line - 1] for word in line.words)


@given(st.sampled_from(["<", "<=", ">", ">=", "≤", "≥", "", "7 - ", "0,5…"]), st.integers(0, 9999))
def test_a_band_parses_back_from_its_stored_spelling(prefix, number):
    band = parse_band(f"{prefix}{number}")
    assert parse_band(str(band)) == band
    assert (number in band) == (prefix not in ("<", ">"))
