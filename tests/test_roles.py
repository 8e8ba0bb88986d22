"""The tables beside the ratings, in the manner of many vendors. Each expected figure stands in the table above it."""

import json

import pytest

import gearcat
from benchmarks import real_pages
from gearcat.ingest.meaning.inferred.reading import pages_passed_over, pages_to_read
from gearcat.ingest.meaning.inferred.saving import blank_profile, with_lessons
from gearcat.ingest.pipeline import read_catalog
from gearcat.ingest.profile import parse_profile
from gearcat.ingest.teaching import Study
from gearcat.schemas.errors import BadInputError, UntaughtError
from gearcat.schemas.lessons import Act, Lesson
from tests.conftest import shared
from tests.typeset import Style, html_of

RATINGS = """Gear unit AB 40,  n1 = 1400 rpm
i|n2 [rpm]|M2 [Nm]|P1 [kW]
5|280|300|9.2
10|140|340|5.2
16|88|360|3.4
25|56|380|2.3"""
FACTORS = """Service factor
Load class|Hours per day|Starts per hour*3
||up to 10|10 - 100|> 100
Uniform|≤ 8|1.0|1.1|1.2
Uniform|> 8|1.2|1.3|1.4
Heavy shocks|≤ 8|1.5|1.6|1.7
Heavy shocks|> 8|1.8|1.9|2.0"""
THERMAL = """Thermal power [kW] at an ambient temperature of 20 °C
Size|Without cooling|With fan|With fan and cooling coil
AB 40|4.5|9|14
AB 50|7|14|22
AB 63|11|21|35"""
RADIAL = """Permissible radial load Fr2 [kN]
n2 [rpm]|AB 40|AB 50|AB 63
25|4.1|6.3|9.5
50|3.3|5.0|7.6
100|2.6|4.0|6.0"""
MASSES = """Weights and oil
Size|Weight [lb]|Oil quantity [gal]
AB 40|22|0.25
AB 50|40|0.5
AB 63|75|1"""
OIL = """Ölmenge [l]
Baugröße|B3|B8|V5
AB 40|0,4|0,7|0,9
AB 50|0,8|1,2|1,5
AB 63|1,5|2,1|2,8"""
DIMENSIONS = """Dimensions in mm
Size|A|B|d|s
AB 40|120|95|25 k6|M10
AB 50|150|118|30 k6|M12
AB 63|185|140|40 k6|M16"""


def html_table(text):
    title, *rows = text.replace("<", "&lt;").split("\n")
    cells = ((cell.partition("*") for cell in row.split("|")) for row in rows)
    body = "".join(f"<tr>{''.join(f'<td colspan={n or 1}>{cell}</td>' for cell, _, n in row)}</tr>" for row in cells)
    return f"<h2>{title}</h2><table>{body}</table>"


def pdf(path, *pages, rules="grid", headline="Helical gear units"):
    from weasyprint import HTML

    body = (f"<h1 style='break-before: page'>{headline}</h1>{''.join(map(html_table, page))}" for page in pages)
    HTML(string=html_of("Catalog", Style(rules=rules)).partition("</style>")[0] + "</style>" + "".join(body)).write_pdf(
        path
    )
    return path


def text(path, *tables, headline="Helical gear units"):
    def aligned(table):
        title, *rows = table.split("\n")
        return "\n".join([title, *("".join(f"{cell:<34}" for cell in row.split("|")) for row in rows)])

    path.write_text("\n\n".join([headline, *map(aligned, tables)]), "utf-8")
    return path


@pytest.fixture
def read(tmp_path):
    def of_text(*tables, profile=None, **options):
        return read_catalog([text(tmp_path / "new.txt", *tables, **options)], "new", profile=profile)

    return of_text


def figures(catalog, table):
    return {tuple(row.key.values()): cell.value for row, _, cell in catalog.table(table).cells()}


def said(catalog):
    return " ".join(finding.message for finding in catalog.findings)


@pytest.mark.parametrize("rules", ["grid", "none"])
def test_every_role_from_typeset_pages(tmp_path, rules):
    pages = [FACTORS], [RATINGS], [THERMAL, RADIAL], [MASSES], [DIMENSIONS]
    catalog = read_catalog([pdf(tmp_path / "new.pdf", *pages, rules=rules)], "new")
    counts = {name: len(table.rows) for name, table in catalog.tables.items()}
    assert counts == {
        "ratings": 4, "service_factors": 12, "thermal_ratings": 9, "radial_loads": 9, "masses": 3, "oil_quantities": 3,
        "dimensions": 3,
    }  # fmt: skip
    assert not catalog.findings
    factors, thermal = figures(catalog, "service_factors"), figures(catalog, "thermal_ratings")
    assert (factors["uniform", "<=8", "<=10"], factors["heavy", ">8", "10..100"]) == (1.0, 1.9)
    assert [thermal["AB 50", "20", cooling] for cooling in ("natural", "fan", "fan_coil")] == [7, 14, 22]
    assert figures(catalog, "radial_loads")["AB 63", "50", "output"] == 7600
    assert figures(catalog, "masses")["AB 50",] == pytest.approx(18.144, abs=0.001)
    assert figures(catalog, "oil_quantities")["AB 63",] == pytest.approx(3.785, abs=0.001)
    (row,) = catalog.table("dimensions").where(size="AB 50")
    assert {symbol: cell.value for symbol, cell in row.cells.items()} == {"A": 150, "B": 118, "d": 30, "s": "M12"}
    assert (row.cells["d"].tolerance, row.cells["d"].place.page) == ("k6", 5)
    assert row.cells["d"].place.box


def test_oil_by_mounting_position(read):
    assert figures(read(OIL), "oil_quantities")["AB 50", "V5"] == 1.5


def test_sizes_across_and_quantities_down(read):
    catalog = read("Dimensions [in]\nSize|40|50|63\nA|4|5|6\nB|2|3|4\nH|7|8|10\nWeight [kg]|10|18|34")
    assert figures(catalog, "masses") == {("40",): 10, ("50",): 18, ("63",): 34}
    (row,) = catalog.table("dimensions").where(size="63")
    assert {symbol: cell.value for symbol, cell in row.cells.items()} == pytest.approx(
        {"A": 152.4, "B": 101.6, "H": 254}
    )


def test_bare_sizes_over_ambient_temperatures(read):
    table = "Thermal power [kW]\nAir|40|50\n68 °F|9|14\n86 °F|8|12\n104 °F|7|10"
    thermal = figures(read(RATINGS, RATINGS.replace("AB 40", "AB 50"), table), "thermal_ratings")
    assert [thermal["50", degrees] for degrees in ("20", "30", "40")] == [14, 12, 10]


def test_service_factors_by_application(read):
    table = (
        "Service factors\nApplication|≤ 3 h|≤ 10 h|> 10 h\nCrushers|1.5|1.75|2.0\nFans|1.0|1.1|1.25\nHoists|1.2|1.4|1)"
    )
    catalog = read(RATINGS, table)
    assert figures(catalog, "service_factors")["Fans", ">10"] == 1.25
    assert catalog.table("service_factors").where(application="Hoists", hours_per_day=">10")[0].cells["factor"].mark


def test_thermal_ratings_and_input_loads_beside_the_ratings(read):
    added = ["|Pt [kW] no fan|Pt [kW] with fan|Fr1 [N]", "|4.0|8|500", "|3.6|7|550", "|-|6|600", "|2.9|5|640"]
    title, *rows = RATINGS.split("\n")
    catalog = read("\n".join([title, *(row + more for row, more in zip(rows, added, strict=True))]))
    thermal = figures(catalog, "thermal_ratings")
    assert (thermal["AB 40", "10", "1400", "natural"], thermal["AB 40", "16", "1400", "fan"]) == (3.6, 6)
    assert len(thermal) == 7
    assert figures(catalog, "radial_loads")["AB 40", "25", "1400", "input"] == 640


def test_a_lost_decimal_mark_costs_the_cell(read):
    loads = figures(read(RADIAL.replace("5.0", "50")), "radial_loads")
    assert (loads["AB 50", "50", "output"], loads["AB 40", "50", "output"]) == (None, 3300)


def test_copies_that_differ_are_not_believed(read):
    masses = figures(read(MASSES, MASSES.replace("|40|", "|48|")), "masses")
    assert masses["AB 50",] is None
    assert masses["AB 40",] == pytest.approx(9.979, abs=0.001)


def test_another_drawing_with_the_same_symbols_is_another_table(read):
    flanged = "Dimensions in mm\nSize|A|B|F\nAB 40|160|110|9\nAB 50|200|130|11\nAB 63|250|180|14"
    catalog = read(DIMENSIONS, flanged)
    assert [catalog.table(name).rows[0].cells["A"].value for name in ("dimensions", "dimensions_2")] == [120, 160]


def test_columns_that_nothing_tells_apart_are_left_out(read):
    catalog = read(RATINGS, THERMAL.replace("With fan|", "Option X|").replace("With fan and cooling coil", "Option Y"))
    assert set(figures(catalog, "thermal_ratings").values()) == {4.5, 7, 11}
    assert "figures left out: 6" in said(catalog)


def test_thermal_factors_are_no_thermal_ratings(read):
    factors = "Thermal factor\nSize|10 °C|20 °C|30 °C\nAB 40|1.1|1|0.9\nAB 50|1.1|1|0.8\nAB 63|1.2|1|0.8"
    assert len(read(THERMAL, factors).table("thermal_ratings").rows) == 9


def test_a_unit_is_assumed_only_on_a_metric_page(read):
    bare = DIMENSIONS.replace(" in mm", "")
    assert "mm is assumed" in said(read(bare))
    catalog = read(MASSES, bare.replace("A|B|d|s", "A|B|d|s (lb)"))
    assert "dimensions" not in catalog.tables


@pytest.mark.parametrize(
    "headline",
    ["Three-phase motors", "Gear couplings", "Couplings for gearboxes", "Seals for gear units", "Price list"],
)
def test_pages_of_other_products_are_refused(read, headline):
    with pytest.raises(UntaughtError, match="no gear ratings found"):
        read(FACTORS.replace("*3", ""), MASSES, DIMENSIONS, headline=headline)


def test_a_table_in_line_with_the_ratings_does_not_continue_them(read):
    catalog = read(RATINGS, RADIAL)
    assert (len(catalog.table("ratings").rows), len(catalog.table("radial_loads").rows)) == (4, 9)


def test_selection_passes_over_a_catalog_without_ratings(tmp_path):
    db = tmp_path / "store.db"
    gearcat.ingest_catalog(text(tmp_path / "a.txt", RATINGS), catalog="rated", publish=True, db=db)
    gearcat.ingest_catalog(text(tmp_path / "b.txt", MASSES), catalog="bare", publish=True, db=db)
    selection = gearcat.select({"output_torque_nm": 200, "output_speed_rpm": 140, "input_speed_rpm": 1400}, db=db)
    assert {candidate.catalog for candidate in selection.candidates} == {"rated"}
    assert "bare was not asked" in selection.notes[0]


def test_the_motors_of_a_gear_catalog_are_not_its_units(read):
    motors = "Weights\nMotor size|Weight [kg]|L|AC\n71|7|240|140\n80|10|270|160\n90|15|300|180"
    assert list(read(RATINGS, motors).tables) == ["ratings"]


def test_other_tables_do_not_hide_ratings_that_were_not_read(read):
    with pytest.raises(UntaughtError) as refusal:
        read(RATINGS.replace("M2 [Nm]", "Q"), MASSES)
    assert "Which column is the rated output torque" in refusal.value.profile


def test_a_taught_role_wins(tmp_path, read):
    (page,) = Study([text(tmp_path / "study.txt", DIMENSIONS)]).layouts(None)

    def taught(role):
        return with_lessons(read(RATINGS).profile, [Lesson(Act.ROLE, page.tables[0].headers, meaning=role)])

    def roles(profile, headline):
        study = Study([text(tmp_path / "study.txt", DIMENSIONS, headline=headline)], profile)
        return [table.role for page in study.layouts(profile) for table in page.tables]

    assert roles(None, "Gear units") == roles(taught("dimensions"), "Series AB") == ["dimensions"]
    assert roles(None, "Series AB") == [""]
    assert list(read(RATINGS, DIMENSIONS, profile=taught("none")).tables) == ["ratings"]
    assert list(read(DIMENSIONS, profile=taught("dimensions"), headline="Series AB").tables) == ["dimensions"]
    assert "masses" not in read(RATINGS, DIMENSIONS, profile=taught("masses")).tables


def test_the_profile_lists_the_roles_and_misses_a_table(read):
    profile = read(RATINGS, THERMAL, DIMENSIONS).profile
    assert {name: table.role for name, table in parse_profile(profile, "new").tables.items()} == {
        "ratings": None, "thermal_ratings": "thermal_ratings", "dimensions": "dimensions",
    }  # fmt: skip
    assert read(RATINGS, THERMAL, DIMENSIONS, profile=profile).profile == profile
    assert [finding.table for finding in read(RATINGS, DIMENSIONS, profile=profile).findings] == ["thermal_ratings"]
    with pytest.raises(BadInputError, match=r"tables\.dimensions\.role"):
        parse_profile(profile.replace('role = "dimensions"', 'role = "sketches"'), "new")


def test_a_long_catalog_has_only_some_pages_read():
    def page(table):
        return table.replace("|", " ")

    prose = "Our gear units are built to last, whatever their size and weight. " * 40 + page(MASSES)
    texts = [prose] * 100 + [page(DIMENSIONS)] * 200 + [page(RATINGS), page(THERMAL), page(FACTORS)]
    numbers = pages_to_read(texts, blank_profile("new"))
    assert numbers == [*range(101, 159), 301, 302, 303]
    assert pages_passed_over(texts, blank_profile("new")) == list(range(159, 301))


def test_they_are_stored_compared_and_reviewed(tmp_path):
    db, tables = tmp_path / "store.db", (RATINGS, THERMAL, RADIAL.replace("5.0", "50"), MASSES, DIMENSIONS)
    duty = {"output_torque_nm": 200, "output_speed_rpm": 140, "input_speed_rpm": 1400}
    gearcat.ingest_catalog(text(tmp_path / "a.txt", RATINGS), catalog="new", edition="a", publish=True, db=db)
    alone = gearcat.select(duty, db=db)
    gearcat.ingest_catalog(text(tmp_path / "b.txt", *tables), catalog="new", edition="b", publish=True, db=db)
    before, after = (selection.candidates[0].checks for selection in (alone, gearcat.select(duty, db=db)))
    heat = [(c.verdict, c.allowed) for checks in (before, after) for c in checks if c.id == "thermal"]
    assert heat == [("unverified", None), ("pass", 4.5)]
    for name in ("thermal_ratings", "radial_loads", "masses", "oil_quantities", "dimensions"):
        frame = gearcat.read_table("new", name, db=db)
        assert len(gearcat.table_schema(name, catalog="new", db=db).validate(frame)) >= 3
    changed = [table.replace("|7|14|", "|6|14|") for table in tables]
    gearcat.ingest_catalog(text(tmp_path / "c.txt", *changed), catalog="new", edition="c", db=db)
    exported = json.loads(gearcat.export_table("new", "thermal_ratings", edition="c", file_format="json", db=db))
    assert [row["thermal_kw"] for row in exported if row["cooling"] == "natural"] == [4.5, 6, 11]
    (change,) = gearcat.compare_editions("new", "b", "c", db=db).changes
    assert change.table == "thermal_ratings"
    terms = ["radial_loads", "AB 50", "n2_rpm=50"]
    gearcat.decide("new", "correct", terms, value="5 kN", reason="as printed", edition="c", db=db)
    assert [cited.cell.value for cited in gearcat.explain_value("new", terms, edition="c", db=db)] == [5000]


def test_real_pages_with_dimensions_masses_and_oil_but_no_ratings():
    catalog = read_catalog(sorted(shared("real-pages/flender-h2").iterdir()), "flender-h2")
    assert set(catalog.tables) == {"dimensions", "masses", "oil_quantities"}
    assert "no gear ratings found" in said(catalog)
    score = real_pages.score(catalog, [])
    assert (score.right_other, score.wrong_other) == (real_pages.keyed_figures("flender-h2", []), [])


def test_a_real_page_with_six_kinds_of_cooling():
    catalog = read_catalog([shared("real-pages/yilmaz-h/p104.webp")], "yilmaz-h")
    score = real_pages.score(catalog, real_pages.key_of("yilmaz-h", ("HT0321", "HT0521", "HT0721")))
    assert (score.right_other["thermal_kw"], score.wrong_other) == (35, [])
    thermal = figures(catalog, "thermal_ratings")
    assert [thermal["HT0721", "1.61", "1400", "20", f"Pt{n}"] for n in range(1, 7)] == [19, 442, 530, 856, 1008, 1160]


def test_radial_loads_and_oil_of_a_whole_catalog():
    catalog = read_catalog([shared("pdfs/real/boneng-c-helical.pdf")], "acme")
    assert set(catalog.tables) == {"ratings", "radial_loads", "oil_quantities"}  # and no motor's mass
    loads, oil = figures(catalog, "radial_loads"), figures(catalog, "oil_quantities")
    assert (loads["C210/C310", "63..71", "output"], loads["C200/C300", "355..500", "output"]) == (15570, 210)
    assert (oil["C103F", "D1"], oil["C209F/S", "D2"], oil["C309F/S", "D2"]) == (0.52, 12.2, 12.2)
