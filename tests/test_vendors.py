"""Vendors that are one file of data, from their real pages. The figures are those that the pages print."""

import re
import shutil
import tomllib
from pathlib import Path

import pytest
from pypdf import PdfReader

import gearcat
from tests.conftest import replaced, shared, text_of
from tests.test_scan import needs_ocr

EXAMPLES = Path(__file__).parents[1] / "examples"
BONENG = {
    "output_power_kw": 20, "output_speed_rpm": 70, "input_speed_rpm": 1450, "load": "moderate", "hours_per_day": 8,
    "starts_per_hour": 15, "radial_load_n": 14000, "fixing": "flange", "ambient_c": 30,
}  # fmt: skip
YILMAZ = {
    "output_torque_nm": 6000, "output_speed_rpm": 44, "input_speed_rpm": 1400, "service_factor": 1.4, "start_factor": 1,
    "radial_load_n": 60000,
}  # fmt: skip


def boneng_pdf():
    return shared("pdfs/real/boneng-c-helical.pdf")


def stored(built_once, tmp_path, name, files):
    def build(folder):
        gearcat.ingest_catalog(files, profile=EXAMPLES / f"{name}.toml", publish=True, db=folder / "store.db")

    shutil.copytree(built_once(name, build), tmp_path, dirs_exist_ok=True)  # with the pages that were read


@pytest.fixture
def boneng(built_once, tmp_path):
    stored(built_once, tmp_path, "boneng-c", boneng_pdf())


@pytest.fixture
def yilmaz(built_once, tmp_path):
    stored(built_once, tmp_path, "yilmaz-h", [shared(f"real-pages/yilmaz-h/p{page}.webp") for page in (106, 108)])


def first(duty, **changes):
    return gearcat.select({name: value for name, value in (duty | changes).items() if value is not None}).candidates[0]


def figures(candidate):
    return {it.id: (round(it.required, 2), it.allowed) for it in candidate.checks if it.required and it.allowed}


def test_bonengs_worked_duty_goes_from_its_pages_to_a_pack(boneng, tmp_path):
    quote = gearcat.write_quote(BONENG, tmp_path / "quote")
    unit = quote.choice
    assert (unit.designation, unit.verdict, unit.ratio, unit.mass_kg) == ("C210FA-C22-D101-AE5", "pass", 20.7, 165)
    found = figures(unit)
    assert found["torque"] == (pytest.approx(9550 * 20 / 70 * 1.5, abs=1), 4500)
    assert (found["power"], found["radial_load"]) == ((31.25, 33), (14000, 15570))
    text = text_of(tmp_path / "quote" / "quote.pdf")
    assert [it for it in ("70 m6", "11 l", "pages 9, 15, 21–22, 53", "42 k6") if it not in text] == []
    assert text.count("The vendor does not rate heat") == 1 and "Sample data" not in text
    (drawing,) = PdfReader(tmp_path / "quote" / "datasheet.pdf").pages[-1].images
    assert 2.5 < drawing.image.width / drawing.image.height < 3.5  # one panel of the page's three
    assert first(BONENG, options=["motor"]).designation == "C210FA-C22-D101-MH180L4C22AC4-A0N00-011"


def test_the_red_line_parts_two_stages_from_three(boneng):
    ratings = gearcat.read_table("boneng-c", "ratings").query("n1_rpm == 1450")
    highest = ratings.groupby("size")["ratio_nominal"].max()
    lowest = ratings.groupby("size")["ratio_nominal"].min()
    parted = {size: (highest[f"C2{size}"], lowest[f"C3{size}"]) for size in ("08", "09", "10", "12", "13", "16")}
    assert parted == {
        "08": (18, 20), "09": (25, 28), "10": (22.4, 25), "12": (18, 20), "13": (22.4, 25), "16": (25, 28),
    }  # fmt: skip


def test_every_panel_gives_its_mass_and_its_drawing(boneng):
    masses = gearcat.read_table("boneng-c", "masses").set_index(["size", "housing"])["mass_kg"]
    assert len(masses) == len(gearcat.read_table("boneng-c", "drawings")) == 7 * 2 + 12 * 3 + 2 * 2
    assert (masses["C110", "F"], masses["C210/C310", "H"], masses["C210/C310", "S"]) == (84, 150, 158)


def test_bonengs_limits_and_factors_decide(boneng):
    factors = {(1, "uniform", 2): 1.0, (10, "uniform", 8): 1.25, (9, "heavy", 16): 1.75, (10, "heavy", 16): 2.0}
    for (starts, load, hours), factor in factors.items():
        assert first(BONENG, starts_per_hour=starts, load=load, hours_per_day=hours).workings["SF"] == factor
    for beyond in ({"ambient_c": 41}, {"ambient_c": -21}, {"altitude_m": 1100}, {"input_speed_rpm": 1900},
                   {"axial_load_n": 100}, {"environment": "dusty"}, {"load": None}):  # fmt: skip
        assert first(BONENG, **beyond).verdict == "unverified", beyond
    assert first(BONENG, ambient_c=-20).verdict == "pass"
    assert first(BONENG, radial_load_n=15600).size == "C312"
    assert first(BONENG, input_speed_rpm=1750, options=["motor"]).designation.endswith("AC6-A0N00-011")  # 60 Hz
    assert not gearcat.select(BONENG | {"shaft": "hollow"}).candidates


def test_bonengs_codes_are_read_built_and_refused(boneng):
    printed = (
        "C308HA-C32-D101-AE3", "C308HA-C32-D101-AP132-MH132S4B55FC3-A0N10-011",
        "C308HA/C205-D28-D100-MH080M4A75AL1-A0N00-011", "C307FA-C56-D100-MS100M4B22AL2-A0N00-011",
    )  # fmt: skip
    for code in printed:
        parsed = gearcat.parse_designation(code.lower())
        assert parsed.designation == gearcat.build_designation("boneng-c", parsed.fields).designation == code
    impossible = {
        "C310FA-C22-D101-AE5": "no ratio code", "C210FA-C22-D101-AE2": "AE2", "C216SA-C22-D101-AE6": "'S'",
        "C210FA-C22-D101-MH180L4C22AL4-A0N00-011": "cast iron", "C210FA-C22-D101-MH180L4C22AC2-A0N00-011": "voltage",
    }  # fmt: skip
    for code, cause in impossible.items():
        with pytest.raises(gearcat.BadInputError, match=cause):
            gearcat.parse_designation(code)
    assert gearcat.parse_designation("C210FA-C22").open_positions == ("Input shaft",)
    replacement = gearcat.find_replacements("C210FA-C22-D201-AE5").replacements[0]
    assert replacement.to_dict()["designation"] == "C312FA-C22-D201-AE5"


def test_the_example_runs_on_each_edition_and_an_unconfirmed_profile_gives_no_pass(boneng, tmp_path):
    kept = gearcat.export_profile("boneng-c")
    assert "# the note under the ratings" in kept
    (path := tmp_path / "unsure.toml").write_text(replaced(kept, "confirmed = true", "confirmed = false"), "utf-8")
    ingested = gearcat.ingest_catalog(boneng_pdf(), profile=path, edition="unsure")
    assert [(it.holds, it.found[-12:]) for it in ingested.examples] == [(False, "(unverified)")]
    assert [need.title for need in ingested.lacking] == ["Confirmation"]
    assert tomllib.loads(ingested.inferred_profile) == tomllib.loads(path.read_text("utf-8"))
    assert {unit.verdict for unit in gearcat.select(BONENG, edition="unsure").candidates} == {"unverified"}
    with pytest.raises(gearcat.BadInputError, match="Type selection and example"):
        gearcat.publish_edition("boneng-c", "unsure")


@needs_ocr
def test_yilmazs_worked_duty_goes_from_page_images_to_a_pack(yilmaz, tmp_path):
    unit = gearcat.write_quote(YILMAZ, tmp_path / "quote").choice
    assert (unit.designation, unit.verdict, unit.cooling) == ("HT0523 i=32.06", "pass", "natural")
    found = figures(unit)
    assert (found["torque"], found["radial_load"]) == ((8400, 9000), (60000, 69000))
    assert found["thermal"] == (pytest.approx(29, abs=0.5), 37)
    assert "page 108" in text_of(tmp_path / "quote" / "quote.pdf")
    assert first(YILMAZ, radial_load_n=75000).designation == "HT0623 i=30.48"
    hot = first(YILMAZ, output_torque_nm=7000, output_speed_rpm=177)
    assert (hot.designation, figures(hot)["thermal"][1]) == ("HT0622 i=7.91 +fan", 170)
    duty = YILMAZ | {"output_torque_nm": 7000, "output_speed_rpm": 177}
    assert gearcat.write_datasheet("HT0622 i=7.91", tmp_path / "bare.pdf", duty=duty).verdict == "fail"
    for beyond in ({"ambient_c": 25}, {"service_factor": None}, {"input_speed_rpm": 1470}):
        assert first(YILMAZ, **beyond).verdict == "unverified", beyond


def test_a_list_of_geared_motors_gives_the_vendors_type():
    sheet = shared("real-pages/nord-flexbloc/selection.csv")
    gearcat.ingest_catalog(sheet, catalog="nord", publish=True)
    unit = first({"output_torque_nm": 80, "output_speed_rpm": 58, "service_factor": 1.25})
    printed, ratio = re.fullmatch(r"(SK .*) i=(\d+)", unit.designation).groups()
    (line,) = (it for it in sheet.read_text().splitlines() if f",{printed}," in it and f",{ratio}.0,{ratio}.0," in it)
    assert line.split(",")[1] == "1.0"  # hp: 80 Nm at 58 rpm through a worm gear need more than 0.75
    assert figures(unit)["service_factor"][1] == float(line.split(",")[6])
    assert gearcat.parse_designation(unit.designation).catalog == "nord"


RULES = """
[selection.consult]
environment.humid = "ask about the paint"
[selection.refuse]
axial_load_n = "the bearings take no thrust"
[selection.assumptions_for]
site.outdoors = "It stands under a roof"
[selection.mountings]
D4 = ["V1", "hanging"]
[selection.not_rated]"""


def test_a_users_profile_has_the_rules_that_the_bundled_ones_have(boneng, tmp_path):
    text = replaced((EXAMPLES / "boneng-c.toml").read_text("utf-8"), "\n[selection.not_rated]", RULES)
    text = replaced(
        text, 'codes.D3 = "upside down"', 'codes.D3 = { meaning = "over", consult = "{code} needs a pump" }'
    )
    (tmp_path / "mine.toml").write_text(text, "utf-8")
    gearcat.ingest_catalog(boneng_pdf(), profile=tmp_path / "mine.toml", edition="mine", publish=True)

    def open_points(**changes):
        return [it.reason for it in first(BONENG, **changes).checks if it.verdict != "pass"]

    assert open_points(environment="humid") == ["ask about the paint"]
    assert open_points(mounting="D3") == ["D3 needs a pump"]
    assert "it lists D1, D2, D3, D4, D5, D6" in open_points(mounting="B3")[0]
    assert first(BONENG, mounting="IM V1").designation == "C210FA-C22-D401-AE5"
    assert "It stands under a roof" in [it.text for it in first(BONENG, site="outdoors").assumptions]
    refused = gearcat.select(BONENG | {"axial_load_n": 100})
    assert not refused.candidates and refused.rejected[0].limiting_check.reason == "the bearings take no thrust"
