import io
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

import gearcat
from gearcat.catalog_db.connection import open_store, transaction
from gearcat.ingest.check.figures import Figures
from gearcat.jobs import reviewing
from gearcat.schemas.decisions import Request
from gearcat.schemas.errors import BadInputError
from tests.conftest import CONVEYOR, replaced, text_of
from tests.typeset import EXCERPT

REXNORD = "rexnord-c4"
KEYWAY = ("hollow_shaft", "L", "T3")  # prints 159,4; DIN 6885 gives 150 + 8.4
KEYWAY_LINE = "\tL\t150 <sup>H7</sup>\t36\t159,4\t250\t240"
WEIGHTS = "Weight [kg]\t800\t850\t900\t1050"


def explained(*terms, edition="first-r2", catalog=REXNORD):
    (cited,) = gearcat.explain_value(catalog, terms, edition=edition)
    return cited.cell


def items(catalog=REXNORD, **options):
    return reviewing.list_review(catalog, **options)[0].items


def labels():
    return [edition.label for edition in gearcat.list_editions() if edition.catalog == REXNORD]


def correct(terms, value, catalog=REXNORD, **options):
    return reviewing.decide(catalog, "correct", terms, value=value, reason="erratum", **options)


@pytest.fixture
def reprint(store, excerpt, tmp_path):
    """Ingests the excerpt with one change, as a new draft."""

    def ingest(label, old=WEIGHTS, new=WEIGHTS):
        path = tmp_path / f"{label}.txt"
        path.write_text(replaced(excerpt, old, new) + f"\n\n{label}\n", "utf-8")
        gearcat.ingest_catalog(path, edition=label)
        with open_store(None) as connection, transaction(connection):
            return reviewing.check_carried(connection, REXNORD, label)

    return ingest


def test_suspects_come_before_repairs_and_factors_before_dimensions(samples_store, samples, cli):
    (review,) = json.loads(cli("review", "rossi-g", "--json").out)
    tables = samples["rossi-g"].tables
    order = [(item["status"] == "repaired", tables[item["table"]].is_dimensions) for item in review["items"]]
    assert order == sorted(order)
    assert len(set(order)) > 2
    listed = cli("review", REXNORD, *KEYWAY, "--list").out
    assert all(text in listed for text in ('"159,4"', "page 7", "T3 = over_keyway(D3)", "suggestion 158.4 mm"))


def test_a_decision_makes_a_revision_and_leaves_the_published_edition(store, cli, monkeypatch, tmp_path):
    monkeypatch.setenv("GEARCAT_AUTHOR", "Ada")
    assert "gearcat publish rexnord-c4 first-r2" in cli("review", REXNORD, *KEYWAY, "--accept").err
    cli("review", REXNORD, "housing", "J", "B", "--correct", "367,0 -1", "--reason", "drawing", "--edition", "first")
    assert labels() == ["first", "first-r2"]
    width = explained("housing", "J", "B")
    assert (width.status, width.value, width.tolerance, width.raw) == ("reviewed", 367, "-1", "367.1")
    assert "corrected by Ada" in width.evidence[0]
    assert explained(*KEYWAY, edition="first").value is None
    first, revision = (edition for edition in gearcat.list_editions() if edition.catalog == REXNORD)
    assert (revision.suspect, revision.reviewed, revision.cells) == (first.suspect - 2, 2, first.cells)
    gearcat.publish_edition(REXNORD, "first-r2")
    assert "hollow_shaft,L,T3,158.4,,reviewed" in cli("export", REXNORD, "dimensions").out
    again = gearcat.ingest_catalog(EXCERPT, publish=True)
    assert (again.is_new, again.edition.label, again.edition.state) == (False, "first-r2", "current")
    assert correct(("mass", "J", "mass_kg"), "810").edition == "first-r3"


def test_a_misprint_is_confirmed_only_by_force(store, cli):
    confirm = ("review", REXNORD, *KEYWAY, "--confirm", "--reason", "the vendor insists")
    assert cli(*confirm).refused('breaks "T3 = over_keyway(D3)", with D3 = 150')
    assert labels() == ["first"]
    assert cli(*confirm, "--force").status == 0
    assert explained(*KEYWAY).value == 159.4
    assert 'forced, though it breaks "T3 = over_keyway(D3)"' in explained(*KEYWAY).evidence


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("mass", "J", "--correct", "810"), "give a reason"),
        (("mass", "J", "--correct", "5", "--reason", "x"), "within 20 to 50000 kg"),
        (("mass", "J", "--correct", "1000", "--reason", "x"), "mass_kg rises along size"),
        (("mass", "M", "--correct", "1,060", "--reason", "x"), "can mean 1060"),
        (("mass", "J", "--correct", "1e999", "--reason", "x", "--force"), "cannot be"),
        (("mass", "--correct", "810", "--reason", "x"), "4 cells fit"),
        (("housing", "J", "s1", "--correct", "big", "--reason", "x"), "has the form"),
        (("housing", "J", "B", "--accept"), "no repair or suggestion"),
        (("ambient_factor", "ambient_c=20", "ambient_c", "--correct", "21", "--reason", "x"), "is a key"),
        (("thermal_power", "C", "fan", "M", "--confirm", "--reason", "x"), "not plainly one number"),
        (("mass", "size=Z", "--supply", "2000", "--reason", "x"), "no size 'Z'"),
        (("mass", "size=J", "--supply", "810", "--reason", "x"), "Correct it instead"),
        (("--kind", "nonsense", "--accept"), "The open kinds are: missing"),
        (("--accept", "--confirm"), "do not go together"),
    ],
)
def test_a_bad_decision_is_refused_and_changes_nothing(store, cli, arguments, cause):
    assert cli("review", REXNORD, *arguments).refused(cause)
    assert labels() == ["first"]


def test_a_merged_figure_in_another_unit_is_decided_for_all_its_rows(store):
    torque = ("ratings", "family=C", "size=J", "ratio_nominal=20", "torque_nm")
    confirmed = reviewing.decide(REXNORD, "confirm", torque, reason="seen")
    assert [decision.value for decision in confirmed.decisions] == [25_000] * 6
    with pytest.raises(BadInputError, match="9550"):
        correct(torque, "27 kNm")
    assert len(reviewing.undo_decision(REXNORD, number=confirmed.decisions[2].number).decisions) == 6
    assert explained(*torque, "n1_rpm=1500").status == "clean"


def test_decisions_of_one_call_are_checked_together(store):
    # DIN 6885: a bore of 160 mm has a key 40 mm wide, and a keyway 9.4 mm deep.
    bore = [("D3", "160"), ("U3", "40"), ("T3", "169,4")]
    requests = [Request("correct", ("hollow_shaft", "L", name), value, reason="erratum") for name, value in bore]
    with pytest.raises(BadInputError, match="key_width"):
        reviewing.decide_together(REXNORD, requests[:1])
    reviewing.decide_together(REXNORD, requests)
    assert explained("hollow_shaft", "L", "D3").tolerance == "H7"
    reviewing.undo_decision(REXNORD, ("hollow_shaft", "L", "D3"))
    assert explained(*KEYWAY).status == "suspect"


def test_laws_reach_across_tables_and_hold_signs(samples_store):
    with pytest.raises(BadInputError, match=r"rho = A \* b"):
        correct(("teeth", "gear=1", "sun_teeth"), "47", "redex-sr")
    negative = items("redex-sr", kind="lost sign")[0]
    with pytest.raises(BadInputError, match="has the sign of 1 - rho"):
        reviewing.decide("redex-sr", "confirm", [negative.name], reason="seen")


def test_every_repair_of_a_kind_keeps_the_laws(samples_store):
    kind = "lost-decimal-separator"
    before = items("rossi-g")
    wanted = [item for item in before if item.kind == kind and item.cited.table == "ratings"]
    reviewing.decide("rossi-g", "accept", ["ratings"], kind=kind)
    assert wanted
    assert {item.name for item in before} - {item.name for item in items("rossi-g")} == {item.name for item in wanted}


def test_supplying_a_thermal_limit_makes_size_m_verifiable(samples_store, tmp_path):
    def size_m():
        candidates = gearcat.select(CONVEYOR | {"cooling": ["fan"]}, catalog=REXNORD).candidates
        return next(candidate for candidate in candidates if candidate.size == "M")

    limit = ("thermal_power", "family=C", "cooling=fan", "size=m")
    assert size_m().verdict == "unverified"
    with pytest.raises(BadInputError, match="rises along size"):  # size L has 270 kW
        reviewing.decide(REXNORD, "supply", limit, value="200", reason="letter")
    reviewing.decide(REXNORD, "supply", limit, value="280", reason="letter")
    gearcat.publish_edition(REXNORD, "samples-r2")
    assert size_m().verdict == "pass"
    gearcat.write_datasheet(size_m().designation, tmp_path / "m.pdf", duty=CONVEYOR | {"cooling": ["fan"]})
    assert "‡ Settled in review" in text_of(tmp_path / "m.pdf")


def test_a_supplied_row_meets_its_neighbours_on_both_sides(store):
    with pytest.raises(BadInputError, match="falls along ambient_c"):
        reviewing.decide(REXNORD, "supply", ("ambient_factor", "ambient_c=22"), value="0,7", reason="letter")
    reviewing.decide(REXNORD, "supply", ("ambient_factor", "ambient_c=22"), value="0,97", reason="letter")
    rows = json.loads(gearcat.export_table(REXNORD, "ambient_factor", edition="first-r2", file_format="json"))
    temperatures = [row["ambient_c"] for row in rows]
    assert 22 in temperatures
    assert temperatures == sorted(temperatures)


def test_a_sheet_without_a_profile_is_reviewed_in_its_own_units(tmp_path):
    sheet = tmp_path / "acme.csv"
    sheet.write_text("size,ratio,n1_rpm,n2_rpm,torque_nm\nA,10,1500,150,400\nB,10,1500,150,tbd\n")
    gearcat.ingest_catalog(sheet, catalog="acme-h", edition="one")
    assert correct(("B", "torque_nm"), "0,8 kNm", "acme-h").decisions[0].value == 800
    with pytest.raises(BadInputError, match="breaks"):
        correct(("B", "n2_rpm"), "15", "acme-h")


def test_a_figure_from_a_sheet_is_confirmed_without_the_catalogs_scale(store, tmp_path):
    gearcat.export_table(REXNORD, "ratings", out=tmp_path / "ratings.csv")
    gearcat.ingest_catalog(tmp_path / "ratings.csv", catalog=REXNORD, edition="sheet")
    torque = ("ratings", "family=C", "size=J", "ratio_nominal=20", "n1_rpm=1500", "torque_nm")
    assert [decision.value for decision in reviewing.decide(REXNORD, "confirm", torque, reason="x").decisions] == [
        25_000
    ]


def test_piped_answers_are_stored_one_by_one(store, cli, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.StringIO("c\n367 -1\ndrawing\n\np\nseen\nc 9000\ntypo\na\n"))
    run = cli("review", REXNORD, "housing")
    assert run.status == 2
    assert [explained("housing", *terms).value for terms in ("JB", "JC", "Jh", "KB")] == [367, None, 280.1, None]
    monkeypatch.setattr("sys.stdin", io.StringIO("p!\nthe vendor insists\n"))
    assert cli("review", REXNORD, *KEYWAY).status == 0
    assert explained(*KEYWAY).value == 159.4
    assert "housing size=M h" in cli("review", REXNORD).out  # nobody answers


def test_undo_restores_the_decision_before(store, cli):
    mass = ("mass", "J", "mass_kg")
    correct(mass, "810")
    correct(mass, "820")
    assert "Decision 1 on mass size=J mass_kg applies again" in cli("undo", REXNORD, "mass", "J").out
    assert explained(*mass).value == 810
    cli("undo", REXNORD, "--number", 1)
    assert (explained(*mass).status, explained(*mass).value) == ("clean", 800)
    assert [decision["state"] for decision in json.loads(cli("decisions", REXNORD, "--json").out)] == [
        "undone",
        "undone",
        "",
        "",
    ]
    assert cli("undo", REXNORD, "--number", 1).refused("no decision 1")


def test_decisions_carry_while_the_raw_text_stays(reprint):
    reviewing.decide(REXNORD, "accept", KEYWAY)
    correct(("mass", "J", "mass_kg"), "810")
    correct(("housing", "J", "B"), "367")
    gearcat.publish_edition(REXNORD, "first-r2")
    reviewing.undo_decision(REXNORD, ("housing", "J", "B"))
    correct(("housing", "K", "B"), "367")
    raised = reprint("second", WEIGHTS, WEIGHTS.replace("800", "820"))
    assert (raised.carried, raised.cells) == (2, ("mass size=J mass_kg",))
    cells = (KEYWAY, ("mass", "J", "mass_kg"), ("housing", "J", "B"), ("housing", "K", "B"))
    assert [explained(*terms, edition="second").value for terms in cells] == [158.4, 820, None, 367]
    (item,) = items(kind="raised-again")
    assert (item.cited.cell.status, item.earlier.value) == ("clean", 810)
    assert 'when it read "800", 810 was corrected' in item.cited.cell.evidence[-1]
    reviewing.decide(REXNORD, "accept", [item.name])
    assert not items(kind="raised-again")


def test_a_carried_decision_that_breaks_a_law_is_suspect(reprint):
    correct(("mass", "J", "mass_kg"), "845")
    assert reprint("second", WEIGHTS, WEIGHTS.replace("850", "810")).cells == ("mass size=J mass_kg",)
    mass = explained("mass", "J", "mass_kg", edition="second")
    assert (mass.status, mass.suggestion) == ("suspect", 845)
    assert 'it now breaks "mass_kg rises along size"' in mass.evidence
    reviewing.undo_decision(REXNORD, ("mass", "J"))
    assert explained("mass", "J", "mass_kg", edition="second").value == 800


def test_a_carried_decision_that_lost_its_equation_is_suspect(reprint):
    reviewing.decide(REXNORD, "accept", KEYWAY)
    reprint("second", KEYWAY_LINE, KEYWAY_LINE.replace("150", "???"))
    assert explained(*KEYWAY, edition="second").status == "suspect"


def test_a_forced_decision_carries_with_its_decided_neighbour(reprint):
    reviewing.decide(REXNORD, "confirm", ("hollow_shaft", "L", "D3"), reason="seen")
    reviewing.decide(REXNORD, "confirm", KEYWAY, reason="the vendor insists", force=True)
    assert reprint("second") == reviewing.Raised(2)


def test_a_carried_table_is_copied_as_read(store, tmp_path):
    correct(("mass", "J", "mass_kg"), "810")
    gearcat.publish_edition(REXNORD, "first-r2")
    gearcat.export_table(REXNORD, "efficiency", out=tmp_path / "efficiency.csv")
    gearcat.ingest_catalog(tmp_path / "efficiency.csv", catalog=REXNORD, edition="second")
    assert explained("mass", "J", "mass_kg", edition="second").value == 810
    reviewing.undo_decision(REXNORD, ("mass", "J"))
    assert explained("mass", "J", "mass_kg", edition="second").value == 800


@given(st.integers(1, 899_999), st.sampled_from(".,"), st.sampled_from(["", "H7", "-1", "±0,2", "+0.2/-0.1"]))
def test_a_typed_length_keeps_its_value_and_tolerance(rexnord, hundredths, separator, tolerance):
    text = f"{hundredths // 100}{separator}{hundredths % 100:02} {tolerance}"
    assert Figures(rexnord, ()).typed("housing", "B", text) == (hundredths / 100, tolerance or None)


@given(st.text("0123456789.,-+e kNmH±٣", max_size=12))
def test_any_typed_text_is_a_positive_number_or_refused(rexnord, text):
    try:
        value, _ = Figures(rexnord, ()).typed("housing", "B", text)
    except BadInputError:
        return
    assert 0 < value < float("inf")
