"""The Rexnord excerpt as text. Expected figures are read off the catalog."""

import re

import pytest

from gearcat.schemas.cells import CONSULT, Status
from tests.conftest import cell, replaced, values
from tests.editions import ratings_of, rerated


def rating_values(catalog):
    return {
        (*row.key.values(), column): rating.value
        for row, column, rating in catalog.tables["ratings"].cells()
        if column not in row.key
    }


def test_every_rating_and_its_line(rexnord, excerpt):
    expected = ratings_of(excerpt)
    assert len(expected) == 39 * 6 * 4 * 3
    assert rating_values(rexnord) == {key: value for key, (value, _, _) in expected.items()}
    for _, _, rating in rexnord.tables["ratings"].cells():
        assert rating.status is Status.CLEAN
        assert rating.raw in excerpt.split("\n")[rating.place.line - 1].split("\t")


@pytest.mark.parametrize(
    ("table", "key", "column", "expected"),
    [
        ("service_factor", {"machine": "belt conveyors", "hours_per_day": ">10"}, "factor", 1.4),
        ("service_factor", {"machine": "Slewing gear", "hours_per_day": "<=10"}, "factor", 1.55),
        ("efficiency", {"family": "E"}, "efficiency", 0.93),
        ("load_factors", {}, "r_reversing", 1.43),
        ("load_factors", {}, "r2_hollow", 1.6),
        ("peak_factor", {"peaks_per_hour": "41..100"}, "factor", 1.6),
        ("start_factor", {"start_method": "inverter"}, "factor_min", 1.3),
        ("start_factor", {"start_method": "inverter"}, "factor_max", 2),
        ("thermal_power", {"family": "C", "cooling": "fan_coil", "size": "L"}, "power_kw", 405),
        ("thermal_power", {"family": "E", "cooling": "natural", "size": "J"}, "power_kw", 50),
        ("speed_factor", {"cooling": "fan", "n1_rpm": 1000}, "factor", 0.81),
        ("ambient_factor", {"ambient_c": 50}, "factor", 0.63),
        ("altitude_factor", {"altitude_m": 2000}, "factor", 0.91),
        ("site_factor", {"site": "outdoors"}, "factor_natural", 1.35),
        ("mass", {"size": "M"}, "mass_kg", 1050),
        ("flange", {"size": "L"}, "b1", 560),
        ("housing", {"size": "L"}, "H", 640),
        ("housing", {"size": "L"}, "s1", "M30x37"),
        ("input_shaft", {"size": "M", "ratios": "71..315"}, "l1", 110),
        ("solid_shaft", {"size": "J"}, "W", 208.5),
        ("shrink_disc", {"size": "K"}, "O4", 318),
    ],
)
def test_factors_and_dimensions(rexnord, table, key, column, expected):
    assert cell(rexnord, table, column, **key).value == expected


def test_a_subscript_is_a_tolerance(rexnord):
    shaft = cell(rexnord, "input_shaft", "d1", size="J", ratios="12.5..71")
    assert (shaft.value, shaft.tolerance) == (60, "m6")


def test_blanks_consults_and_lost_figures_are_told_apart(rexnord):
    assert [row.key["hours_per_day"] for row in rexnord.table("service_factor").where(machine="ball mill")] == [">10"]
    ask = cell(rexnord, "service_factor", "factor", machine="roller table and turntable drive", hours_per_day="<=3")
    assert (ask.value, ask.mark, ask.status) == (None, CONSULT, Status.CLEAN)
    assert cell(rexnord, "thermal_power", "power_kw", family="C", cooling="fan", size="M").status is Status.SUSPECT


def test_the_catalogs_own_doubtful_figures_are_held_back(rexnord):
    keyway = cell(rexnord, "hollow_shaft", "T3", size="L")
    assert (keyway.status, keyway.value, keyway.suggestion) == (Status.SUSPECT, None, 150 + 8.4)
    assert cell(rexnord, "hollow_shaft", "D3", size="L").value == 150
    assert cell(rexnord, "housing", "h", size="J").value is None


def test_an_edition_with_other_figures(read):
    text = rerated({"J": 1.1, "K": 0.9, "L": 1.07, "M": 1.2})
    catalog = read(text)
    assert rating_values(catalog) == {key: value for key, (value, _, _) in ratings_of(text).items()}
    assert any("torque_nm rises along size" in finding.message for finding in catalog.findings)  # K fell below J


def test_a_withdrawn_unit_has_no_rows_and_inherits_nothing(read, excerpt):
    lines = excerpt.split("\n")
    start = next(index for index, line in enumerate(lines) if line.startswith("14\t1800"))
    for index in range(start, start + 6):
        cells = lines[index].split("\t")
        lines[index] = "\t".join([*cells[:5], "", "", *cells[7:]])
    catalog = read("\n".join(lines))
    assert {row.key["size"] for row in catalog.table("ratings").where(ratio_nominal=14)} == {"J", "L", "M"}
    assert cell(catalog, "ratings", "torque_nm", ratio_nominal=14, size="L", n1_rpm=750).value == 40000


def test_a_lost_torque_is_not_filled_from_the_block_above(read, excerpt):
    torque = cell(
        read(replaced(excerpt, "\n20\t1800\t90,0\t25,0", "\n20\t1800\t90,0\t")),
        "ratings",
        "torque_nm",
        ratio_nominal=20,
        size="J",
        n1_rpm=900,
    )
    assert (torque.status, torque.value) == (Status.SUSPECT, None)


@pytest.mark.parametrize("garbled", ["Notes\tNotes\tNotes", "8.5 i = 315 ... 2240 5 sta9e (E"])
def test_a_table_without_its_heading_is_reported_and_not_filed_under_the_last(read, excerpt, garbled):
    catalog = read(re.sub(r"(?m)^.*8\.5 .*$", garbled, excerpt))
    assert not catalog.table("ratings").where(ratio_nominal=450)
    assert any("no heading" in finding.message for finding in catalog.findings)


def test_a_row_that_lost_a_cell_does_not_pass_its_powers_off_as_torques(read, rexnord, excerpt):
    catalog = read(replaced(excerpt, "\t900\t18,0\t\t47\t\t59", "\t900\t\t47\t\t59"))
    assert values(catalog).items() < values(rexnord).items()
    assert cell(catalog, "ratings", "torque_nm", ratio_nominal=50, size="J", n1_rpm=750).value == 25000
    assert "cannot be aligned" in catalog.findings[0].message


def test_a_missing_table_and_a_garbled_row_are_findings(read, excerpt):
    text = replaced(replaced(excerpt, "F4\t1,11", "Fx\t1,11"), "\tK\t150 <sub>", "\t??\t150 <sub>")
    messages = {finding.table: finding.message for finding in read(text).findings}
    assert "does not have" in messages["ambient_factor"]
    assert "cannot be aligned" in messages["solid_shaft"]


def as_markdown(text):
    def table(match):
        rows = ["| " + " | ".join(line.split("\t")) + " |" for line in match[0].rstrip("\n").split("\n")]
        return "\n".join([rows[0], "|---" * (rows[0].count("|") - 1) + "|", *rows[1:]]) + "\n"

    return re.sub(r"(?m)(?:^.*\t.*\n)+", table, text)


def with_page_breaks(text, repeat_header):
    footnotes = "Subject to change.\n" * 6
    header = re.search(r"(?m)^\$i_N\$.*\n.*\n.*\n", text)[0] if repeat_header else ""
    return re.sub(
        r"(?m)^(?=\t1000\t(?:62,5|7,1)\t)", lambda _: f"\n{footnotes}Rexnord-Stephan 27\n\n---\n\f\n{header}", text
    )


@pytest.mark.parametrize(
    ("change", "encoding"),
    [
        (as_markdown, "utf-8"),
        (lambda text: text.replace("\n", "\r\n"), "utf-16"),
        (lambda text: text.replace("\n", "\r"), "utf-8-sig"),
        (lambda text: text, "cp1252"),
        (lambda text: re.sub(r"(?m)\t+$", "\t", text), "utf-16-le"),
        (lambda text: with_page_breaks(text, repeat_header=True), "utf-8"),
        (lambda text: with_page_breaks(text, repeat_header=False), "utf-8"),
        (lambda text: re.sub(r"(?<=\d),(?=\d)", ".", text), "utf-8"),
    ],
)
def test_other_forms_of_the_text_give_the_same_values(read, rexnord, excerpt, change, encoding):
    assert values(read(change(excerpt), encoding=encoding)) == values(rexnord)
