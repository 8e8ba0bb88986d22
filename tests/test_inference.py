"""Inference on whole files: real pages against their key, invented vendors' pages, and the saved profile."""

import csv
import tomllib

import pikepdf
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gearcat.ingest.meaning.inferred.saving import profile_columns, with_meaning
from gearcat.ingest.pipeline import read_catalog
from gearcat.ingest.profile import parse_profile
from gearcat.ingest.tables.captions import size_in
from gearcat.ingest.teaching import explain_pages
from gearcat.ingest.vocabulary import says
from gearcat.schemas.cells import Status
from gearcat.schemas.errors import BadInputError
from tests import test_inference_layouts
from tests.conftest import SAMPLES, cell, replaced, shared, values
from tests.test_inference_layouts import PLAIN, figures
from tests.typeset import EXCERPT

infer = test_inference_layouts.infer


@pytest.fixture(scope="module")
def spread(tmp_path_factory):
    """Two facing pages of a real catalog."""
    path = tmp_path_factory.mktemp("spread") / "spread.pdf"
    with pikepdf.open(shared("pdfs/real/boneng-c-helical.pdf")) as whole, pikepdf.new() as part:
        part.pages.extend(whole.pages[10:12])
        part.save(path)
    return path


@pytest.fixture(scope="module")
def boneng(spread):
    return read_catalog([spread], "boneng-c")


def test_real_rows_agree_with_the_key(boneng):
    key = csv.DictReader(shared("key/real-ratings.csv").read_text("utf-8").splitlines())
    rows = [row for row in key if row["file"].startswith("boneng")]
    assert len(rows) == 12
    for row in rows:
        where = {"size": row["size"], "ratio": float(row["ratio"]), "n1_rpm": float(row["n1_rpm"])}
        for column in ("n2_rpm", "torque_nm", "power_kw"):
            assert cell(boneng, "ratings", column, **where).value == float(row[column])


def test_the_right_page_takes_its_speeds_from_the_left_one(boneng):
    (row,) = boneng.table("ratings").where(size="C109", ratio=2.79, n1_rpm=960)
    assert (row.cells["torque_nm"].value, row.cells["torque_nm"].place.page) == (650, 2)
    assert (row.cells["n2_rpm"].value, row.cells["n2_rpm"].place.page) == (343, 1)


def test_a_power_that_the_vendor_copied_from_another_speed_is_suspect(boneng):
    # 220 Nm at 960 / 2.84 rpm are 7.8 kW; the page prints the 11.8 kW of 1450 rpm.
    assert cell(boneng, "ratings", "power_kw", size="C107", ratio=2.84, n1_rpm=960).status is Status.SUSPECT


def test_a_file_reads_the_same_with_its_own_profile(boneng, spread):
    assert read_catalog([spread], profile=boneng.profile) == boneng


def test_pages_are_explained(spread):
    (page,) = explain_pages(spread, None, [1])
    (table,) = (found for found in page.tables if found.rows)
    assert (table.sizes, table.input_speeds_rpm) == (("C103", "C104", "C106"), (1450, 960))
    meanings = [column.meaning for column in table.columns]
    assert meanings == ["n1_rpm", "n2_rpm", None, "ratio_nominal", *["torque_nm", "ratio", "power_kw"] * 3]
    torque = table.columns[4]
    assert (torque.unit, torque.size) == ("Nm", "C103")
    assert table.box[0] < torque.box[0] < torque.box[2] < table.box[2]
    with pytest.raises(BadInputError, match="has no page 3"):
        explain_pages(spread, None, [3])


def test_a_motor_catalog_has_no_gear_ratings():
    with pytest.raises(BadInputError, match="no gear ratings found"):
        read_catalog([shared("pdfs/real/motor-weg-w40.pdf")], "weg")


def test_an_unknown_file_without_an_id_says_how_to_read_it(tmp_path):
    (tmp_path / "new.txt").write_text(PLAIN)
    with pytest.raises(BadInputError, match="--catalog NEW-ID"):
        read_catalog([tmp_path / "new.txt"])


def test_the_profile_is_an_ordinary_one_with_fitted_laws(infer):
    profile = parse_profile(infer(PLAIN).profile, "new")
    table = profile.tables["ratings"]
    assert (profile.id, table.keys) == ("new", ("size", "ratio", "n1_rpm"))
    assert "torque_nm * n2_rpm / 9550 = 0.96 * power_kw" in [law.formula for law in table.laws]


def test_editing_a_profile_overrides_inference(infer):
    text = replaced(PLAIN, "M2      P1", "Q       P1")
    text = replaced(text, "Nm      kW", "        kW") + "\n\n" + PLAIN.replace("AB 40", "AB 50")
    first = infer(text)
    assert {key[0] for key in figures(first)} == {"AB 50"}
    assert ("Q", "none") in [(column.header, column.meaning) for column in profile_columns(first.profile)]
    edited = with_meaning(with_meaning(first.profile, "Q", "torque_nm", "N·m"), "P1 kW", "none")
    second = infer(text, edited)
    assert figures(second)["AB 40", 16, 1400] == 360
    assert not figures(second, "power_kw")
    assert values(infer(text, second.profile)) == values(second)


def test_a_corrected_profile_of_format_1_reads_the_next_edition(infer):
    profile = (EXCERPT.parent / "inferred-profile-1.toml").read_text("utf-8")  # its output speeds were left out by hand
    catalog = infer(PLAIN.replace("360     3.4", "380     3.6"), profile)
    assert figures(catalog)["AB 40", 16, 1400] == 380
    assert not figures(catalog, "n2_rpm")
    assert values(infer(PLAIN, catalog.profile)) == values(infer(PLAIN, profile))


def test_editing_a_unit_changes_the_figures(infer):
    text = "Size 7    n1 = 1450 rpm\nRatio    Torque [Nm]\n   10         24\n   20         26\n   30         27\n"
    edited = replaced(infer(text).profile, 'meaning = "torque_nm"\nunit = "Nm"', 'meaning = "torque_nm"\nunit = "daNm"')
    assert figures(infer(text, edited))["7", 20, 1450] == 260


def test_the_next_edition_may_have_other_rows_and_columns(infer):
    profile = with_meaning(infer(PLAIN).profile, "n2 rpm", "none")
    lines = PLAIN.replace("360     3.4", "380     3.6").splitlines()[:-1]
    lines[3:] = [line + more for line, more in zip(lines[3:], ["     Fr2", "       N", *["    4000"] * 5], strict=True)]
    catalog = infer("\n".join(lines), profile)
    assert figures(catalog)["AB 40", 16, 1400] == 380
    assert set(figures(catalog, "radial_load_n").values()) == {4000}
    assert not figures(catalog, "n2_rpm")


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('meaning = "torque_nm"', 'meaning = "tork"', "'tork' is no meaning"),
        ('meaning = "torque_nm"\nunit = "Nm"', 'meaning = "torque_nm"\nunit = "kW"', "cannot have the unit 'kW'"),
        ('meaning = "ratio"', 'meening = "ratio"', "columns.0"),
        ("format = 2", "format =", "not valid TOML"),
        ('header = "i"', 'header = "P1 kW"', "twice"),
    ],
)
def test_a_faulty_profile_is_refused(infer, old, new, cause):
    with pytest.raises(BadInputError, match=cause):
        infer(PLAIN, replaced(infer(PLAIN).profile, old, new))


def test_a_vendors_text_stays_text_in_the_profile(infer):
    profile = infer(PLAIN.replace("      P1", """    P1"'\\""")).profile
    assert any("\"'\\" in column["header"] for column in tomllib.loads(profile)["tables"]["ratings"]["columns"])


def test_a_hand_written_profile_gives_the_id(rexnord):
    text = (SAMPLES.parent / "profiles/rexnord-c4.toml").read_text("utf-8").replace('"rexnord-c4"', '"mine"')
    catalog = read_catalog([EXCERPT], profile=text)
    assert (catalog.id, catalog.profile, values(catalog)) == ("mine", text, values(rexnord))


@given(st.text("MTPni12NmkWhp[]()/=.,· -ratioqueRSK0456", max_size=30))
def test_any_text_can_be_a_header(text):
    assert says(text).quantities <= {
        "ratio",
        "torque",
        "power",
        "speed",
        "force",
        "mass",
        "size",
        "service",
        "efficiency",
        "other",
    }
    assert size_in(text) in text
