import csv
import io
import json
import random
import sqlite3
from contextlib import closing
from dataclasses import replace
from datetime import date

import openpyxl
import pytest

import gearcat
from gearcat.catalog_db import editions, quotes
from gearcat.catalog_db.connection import open_store, transaction
from gearcat.catalog_db.diff import differences
from gearcat.catalog_db.guards import objections
from gearcat.jobs.comparing import compare_editions
from gearcat.schemas.cells import CONSULT, Status
from gearcat.schemas.duty import Duty
from gearcat.schemas.style import Style
from tests.conftest import CONVEYOR, doubted, shared, text_of, with_cells
from tests.editions import ratings_of, rerated

IDS = ["rexnord-c4", "stober-c", "redex-sr", "renold-k", "rossi-g"]
FIRST = {"family": "C", "size": "J", "ratio_nominal": 12.5, "n1_rpm": 1800}  # printed with 24,0 kNm and 362 kW
ROSSI = {"output_power_kw": 190, "output_speed_rpm": 29, "load": "moderate", "hours_per_day": 16, "ambient_c": 30}
MIXER = {**CONVEYOR, "output_power_kw": 40}


def with_first(catalog, column, change):
    return with_cells(
        catalog, lambda _, row, name, figure: change(figure) if (row.key, name) == (FIRST, column) else figure
    )


def with_rows(catalog, name, keep):
    table = replace(catalog.tables[name], rows=tuple(row for row in catalog.tables[name].rows if keep(row.key)))
    return replace(catalog, tables={**catalog.tables, name: table})


def scaled(catalog, table, column, factor):
    def change(name, row, its_column, figure):
        return (
            replace(figure, value=figure.value * factor)
            if (name, its_column) == (table, column) and figure.value
            else figure
        )

    return with_cells(catalog, change)


def stored(catalog, label="second"):
    with open_store(None) as connection, transaction(connection):
        editions.add_draft(connection, catalog, label)


def recorded(duties, catalog="rexnord-c4"):
    """Records each duty's best unit as `quote` does, without the papers."""
    choices = [gearcat.select(duty, catalog=catalog).candidates[0] for duty in duties]
    with open_store(None) as connection, transaction(connection):
        for duty, choice in zip(duties, choices, strict=True):
            recipe = quotes.Recipe({catalog: choice.edition}, Style(), date.today())
            quotes.record_quote(connection, Duty.parse(duty), choice, recipe, {})
    return choices


def test_a_rerated_edition_lists_exactly_the_changed_figures_reduced_torques_first(rexnord, excerpt, read):
    text = rerated({"J": 0.8, "M": 1.05})
    before, after = ratings_of(excerpt), ratings_of(text)
    expected = {key: (before[key][0], after[key][0]) for key in before if before[key][0] != after[key][0]}
    changes, readings = differences(rexnord, read(text))
    assert {(*change.key.values(), change.column): (change.old, change.new) for change in changes} == expected
    kinds = [change.kind for change in changes]
    assert kinds == sorted(kinds, reverse=True)  # reduced, then raised
    assert all((change.kind == "reduced") == (change.new < change.old) for change in changes)
    assert (changes[0].column, readings) == ("torque_nm", [])


@pytest.mark.parametrize(
    ("change", "kind", "new", "back"),
    [
        (doubted, "became suspect", None, None),
        (lambda figure: None, "became blank", None, "filled in"),
        (lambda figure: replace(figure, value=None, mark=CONSULT), "now on request", None, "filled in"),
        (lambda figure: replace(figure, value=23000.0), "reduced", 23000, "raised"),
    ],
)
def test_a_suspect_is_told_from_a_blank_and_from_a_change(rexnord, change, kind, new, back):
    other = with_first(rexnord, "torque_nm", change)
    (found,), _ = differences(rexnord, other)
    assert (found.kind, found.key, found.column, found.old, found.new) == (kind, FIRST, "torque_nm", 24000, new)
    assert found.old_place == "rexnord-c4.txt, line 127"
    changes, readings = differences(other, rexnord)
    assert [found.kind for found in changes + readings] == [back or "became sound"]
    assert bool(changes) == bool(back)


def test_a_tolerance_counts_only_where_both_editions_give_one(rexnord):
    shaft, bore = (
        with_first(rexnord, "power_kw", lambda figure, t=t: replace(figure, tolerance=t)) for t in ("h6", "H6")
    )
    assert differences(rexnord, shaft) == ([], [])
    assert [change.note for change in differences(shaft, bore)[0]] == ["tolerance h6 is now H6"]


def test_a_unit_a_single_speed_and_a_table_are_one_entry_each(rexnord):
    unit = {"family": "C", "size": "K", "ratio_nominal": 14}
    fewer = with_rows(rexnord, "ratings", lambda key: key != FIRST and not unit.items() <= key.items())
    fewer = with_rows(fewer, "housing", lambda key: False)
    expected = [("withdrawn", FIRST), ("withdrawn", unit), ("table missing", {})]
    assert [(change.kind, change.key) for change in differences(rexnord, fewer)[0]] == expected
    assert [change.kind for change in differences(fewer, rexnord)[0]] == ["added", "added", "table added"]


def test_the_typeset_sample_is_no_change_from_its_text(rexnord, samples):
    assert differences(rexnord, samples["rexnord-c4"])[0] == differences(samples["rexnord-c4"], rexnord)[0] == []


@pytest.mark.parametrize("catalog", ["renold-k", "stober-c"])
def test_the_typeset_catalog_changes_no_figure_of_the_text(as_read, catalog):
    text, pdf = (as_read(shared(name)) for name in (f"catalogs/{catalog}.txt", f"pdfs/typeset/{catalog}.pdf"))
    assert [change for change in differences(text, pdf)[0] if change.column] == []


@pytest.mark.parametrize("catalog", ["rexnord-c4", "renold-k", "redex-sr"])
def test_an_export_in_another_order_is_no_change(samples_store, tmp_path, catalog):
    header, *rows = gearcat.export_table(catalog, "ratings").decode().splitlines()
    random.Random(1).shuffle(rows)
    (tmp_path / "r.csv").write_text("\n".join([header, *rows]))
    gearcat.ingest_catalog(tmp_path / "r.csv", catalog=catalog)
    comparison = compare_editions(catalog)
    assert (comparison.changes, comparison.objections) == ((), ())


def test_rows_match_under_other_keys_and_spellings_with_the_mass_in_another_table(rexnord):
    def as_in_a_sheet(row):
        (mass,) = rexnord.tables["mass"].where(size=row.key["size"])
        key = {"variant": "", **row.key, "size": f" {row.key['size'].lower()}"}
        return replace(row, key=key, cells={**row.cells, "mass_kg": mass.cells["mass_kg"]})

    ratings = rexnord.tables["ratings"]
    rows, units = tuple(map(as_in_a_sheet, ratings.rows)), {**ratings.units, "mass_kg": "kg"}
    tables = {**rexnord.tables, "ratings": replace(ratings, keys=("variant", *ratings.keys), units=units, rows=rows)}
    del tables["mass"]
    sheet = replace(rexnord, tables=tables)
    assert differences(rexnord, sheet) == differences(sheet, rexnord) == ([], [])
    assert {change.column for change in differences(rexnord, scaled(sheet, "ratings", "mass_kg", 1.1))[0]} == {
        "mass_kg"
    }


def test_the_guard_lets_a_revision_pass(rexnord):
    assert objections(rexnord, scaled(rexnord, "ratings", "torque_nm", 0.5)) == []
    assert objections(rexnord, with_rows(rexnord, "ratings", lambda key: key["size"] != "M")) == []  # just a quarter


def test_the_guard_objects_to_lost_rows(rexnord):
    halved = with_rows(rexnord, "ratings", lambda key: key["size"] in "JK")
    assert objections(rexnord, halved) == ["ratings lost 468 of its 936 usable rows (468 gone)"]
    unreadable = with_cells(
        rexnord, lambda _, row, column, figure: doubted(figure) if column == "torque_nm" else figure
    )
    assert objections(rexnord, unreadable) == ["ratings lost 936 of its 936 usable rows (936 now suspect)"]
    small = replace(rexnord, tables={name: rexnord.tables[name] for name in ("mass", "efficiency")})
    assert objections(small, with_rows(small, "mass", lambda key: False)) == ["the edition lost 4 of its 8 usable rows"]


@pytest.mark.parametrize("value", [240000.0, 2400.0, 168000.0])
def test_the_guard_objects_to_a_power_of_ten_unless_it_was_decided(rexnord, value):
    (reason,) = objections(rexnord, with_first(rexnord, "torque_nm", lambda figure: replace(figure, value=value)))
    assert f"from 24000 to {value:.0f} (rexnord-c4.txt, line 127)" in reason
    decided = with_first(rexnord, "torque_nm", lambda figure: replace(figure, value=value, status=Status.REVIEWED))
    assert objections(rexnord, decided) == []


def test_a_reduced_rating_names_the_quote_that_it_breaks(store, cli, tmp_path):
    big, small = recorded([{**CONVEYOR, "reference": "Q-1", "customer": "=Quarry <b>"}, {**MIXER, "reference": "Q-2"}])
    assert big.size != small.size
    (tmp_path / "new.txt").write_text(rerated({big.size: 0.7}), "utf-8")
    gearcat.ingest_catalog(tmp_path / "new.txt", edition="second")
    result = json.loads(cli("diff", "rexnord-c4", "first", "second", "--json", "-o", "d.json").out)
    assert result == json.loads((tmp_path / "d.json").read_text("utf-8"))
    assert {"table", "key", "column", "old", "new"} <= result["changes"][0].keys()
    (quote,) = result["quotes"]
    assert (quote["reference"], quote["was"], quote["now"], result["quotes_checked"]) == ("Q-1", "pass", "fail", 2)
    torque = next(check for check in quote["checks"] if check["id"] == "torque")
    assert torque["allowed_now"] == pytest.approx(0.7 * torque["allowed_was"], abs=50)

    shown = cli("diff", "rexnord-c4").out
    assert "pass -> fail" in shown and "add --all" in shown and "n1_rpm=1800/1500/1200/1000/900/750" in shown
    assert cli("diff", "rexnord-c4", "-o", "d.xlsx").status == 0
    book = openpyxl.load_workbook(tmp_path / "d.xlsx")
    assert book["changes"].max_row == 1 + len(result["changes"])
    assert (book["quotes"]["C2"].value, book["quotes"]["C2"].data_type) == ("=Quarry <b>", "s")

    gearcat.publish_edition("rexnord-c4", "second")
    assert quote["replacement"]["designation"] == gearcat.select(CONVEYOR).candidates[0].designation != big.designation


def test_a_withdrawn_unit_fails_and_the_change_report_says_so(store, rexnord, tmp_path):
    (choice,) = recorded([{**CONVEYOR, "reference": "Q-1", "customer": "A <b> & Co"}])
    stored(
        with_rows(rexnord, "ratings", lambda key: (key["size"], key["ratio_nominal"]) != (choice.size, choice.ratio))
    )
    (quote,) = compare_editions("rexnord-c4", out=tmp_path / "d.pdf").quotes
    assert (quote.now, quote.replacement.edition) == ("fail", "second")
    text = text_of(tmp_path / "d.pdf")
    for part in ("A <b> & Co", "the unit is withdrawn", f"size={choice.size} ratio_nominal={choice.ratio:g}"):
        assert part in text


def test_another_vendor_steps_in_where_the_new_edition_has_nothing(samples_store, samples):
    recorded([{**CONVEYOR, "load": "moderate"}])
    stored(scaled(samples["rexnord-c4"], "ratings", "torque_nm", 0.3))
    (quote,) = compare_editions("rexnord-c4").quotes
    assert quote.replacement.catalog == "rossi-g"


def test_a_bare_code_is_checked_with_the_cooling_that_was_quoted(samples_store, samples):
    (choice,) = recorded([ROSSI], "rossi-g")
    stored(scaled(samples["rossi-g"], "thermal_power", "power_kw", 0.5))
    (quote,) = compare_editions("rossi-g").quotes
    assert (quote.was, quote.now, [check.id for check in quote.checks]) == (choice.verdict, "fail", ["thermal"])
    assert "now needs" in quote.reason
    assert quote.replacement.designation.startswith(f"{choice.designation} ")
    stored(scaled(samples["rossi-g"], "thermal_power", "power_kw", 3), "third")
    assert compare_editions("rossi-g").quotes == ()


def test_a_quote_whose_fan_stood_in_the_order_text_keeps_its_fan(samples_store, samples, tmp_path):
    duty, bare = ROSSI | {"ambient_c": 40}, "R 3I 401 UP2A/52,1"
    choice = replace(gearcat.select(duty, catalog="rossi-g").candidates[0], designation=bare)
    with open_store(None) as connection, transaction(connection):
        recipe = quotes.Recipe({"rossi-g": choice.edition}, Style(), date.today())
        number = quotes.record_quote(connection, Duty.parse(duty), choice, recipe, {})
    again = gearcat.reissue_quote(number, tmp_path / "again", warn=lambda _: None).choice
    assert (again.designation, again.verdict) == (f"{bare} fan cooling", "pass")
    with pytest.raises(gearcat.NothingFitsError, match="thermal"):
        gearcat.write_quote(duty, tmp_path / "new", designation=bare)
    for label, factor in (("same", 1), ("cooler", 2)):
        stored(scaled(samples["rossi-g"], "thermal_power", "power_kw", factor), label)
        assert compare_editions("rossi-g").quotes == ()
    stored(scaled(samples["rossi-g"], "thermal_power", "power_kw", 0.7), "hotter")
    (quote,) = compare_editions("rossi-g").quotes
    assert quote.now == "fail" and "quoted with fan cooling; now needs water cooling by coil" in quote.reason


def test_no_quote_of_any_vendor_is_affected_by_its_own_edition(samples_store):
    duties = [
        {**CONVEYOR, "load": "uniform", "output_power_kw": power_kw, "output_speed_rpm": speed_rpm}
        for power_kw, speed_rpm in ((1, 50), (10, 72), (110, 48), (300, 30))
    ]
    for catalog in set(IDS) - {"stober-c"}:  # its sample has no ratings
        fitting = [duty for duty in duties if gearcat.select(duty, catalog=catalog).candidates]
        recorded(fitting, catalog)
        comparison = compare_editions(catalog, "samples", "samples")
        assert (comparison.quotes, comparison.notes, comparison.quotes_checked) == ((), (), len(fitting))
        assert fitting


def test_repeats_count_once_and_a_broken_quote_stops_nothing(store, rexnord):
    first, other = {**CONVEYOR, "reference": "Q-1"}, {**MIXER, "reference": "Q-1"}
    recorded([first, first, other])
    with closing(sqlite3.connect(store)) as connection, connection:
        copy = "INSERT INTO quotes SELECT NULL, ?, quoted_at, json_set(duty, ?, ?), edition, designation, verdict"
        connection.execute(f"{copy} FROM quotes WHERE id = 1", ("Q-bad", "$.output_speed_rpm", "fast"))
    stored(scaled(rexnord, "ratings", "torque_nm", 0.4))
    comparison = compare_editions("rexnord-c4")
    assert [(quote.number, quote.quoted_again_as) for quote in comparison.quotes] == [(2, 3), (3, None)]
    (note,) = comparison.notes
    assert note.startswith("Quote 4 (Q-bad) could not be checked")


def test_a_thousand_quotes_are_all_checked(store, rexnord):
    recorded([CONVEYOR])
    with closing(sqlite3.connect(store)) as connection, connection:
        copy = """INSERT INTO quotes SELECT NULL, ?, quoted_at, json_set(duty, '$.output_power_kw', ?), edition,
                  designation, verdict FROM quotes WHERE id = 1"""
        connection.executemany(copy, ((f"Q-{n}", 110 - n / 1000) for n in range(1, 1000)))
    stored(scaled(rexnord, "ratings", "torque_nm", 0.7))
    assert len(compare_editions("rexnord-c4").quotes) == 1000


def test_a_catalog_without_a_profile_is_compared_too(tmp_path):
    def ingest(rows, **options):
        text = io.StringIO()
        csv.writer(text).writerows([("size", "ratio", "n1_rpm", "torque_nm"), *rows])
        (tmp_path / "h.csv").write_text(text.getvalue())
        gearcat.ingest_catalog(tmp_path / "h.csv", catalog="acme-h", **options)

    ingest([("H1", 30, 1500, 1000), ("H2", 30, 1500, 2000), ("H3", 30, 1500, 4000)], publish=True)
    recorded([{"output_torque_nm": 900, "output_speed_rpm": 50, "service_factor": 1}], "acme-h")
    ingest([("H2", 30, 1500, 1900), ("H3", 30, 1500, 4000)])
    comparison = compare_editions("acme-h")
    assert [(change.kind, change.key["size"]) for change in comparison.changes] == [
        ("reduced", "H2"),
        ("withdrawn", "H1"),
    ]
    assert comparison.quotes[0].now == "fail" and "H2" in comparison.quotes[0].replacement.designation


def test_refusals_and_no_change(store, cli):
    assert cli("diff", "rexnord-c4").refused("has no draft")
    assert cli("diff", "rexnord-c4", "first", "third").refused("no edition 'third'")
    assert cli("diff", "acme").refused("no catalog 'acme'")
    assert cli("diff", "rexnord-c4", "first", "first", "-o", "d.doc").refused("names no format")
    assert "no changes" in cli("diff", "rexnord-c4", "first", "first").out


def test_a_column_that_a_sheet_leaves_out_is_one_line_and_no_change(store, tmp_path):
    rows = list(csv.reader(io.StringIO(gearcat.export_table("rexnord-c4", "ratings").decode())))
    left_out = rows[0].index("n2_rpm")
    with (tmp_path / "r.csv").open("w", newline="") as file:
        csv.writer(file).writerows(row[:left_out] + row[left_out + 1 :] for row in rows)
    gearcat.ingest_catalog(tmp_path / "r.csv", catalog="rexnord-c4")
    comparison = compare_editions("rexnord-c4")
    assert comparison.changes == ()
    assert [(change.kind, change.column) for change in comparison.readings] == [("column missing", "n2_rpm")]
