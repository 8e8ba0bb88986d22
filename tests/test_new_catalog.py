"""A catalog without a profile, from its first ingest to a quote and its next edition. The figures are invented."""

import json

import pytest
from PIL import Image
from weasyprint import HTML

import gearcat
from tests.conftest import text_of

TORQUES_NM = {5: 300, 10: 340, 16: 360, 25: 380, 40: 400, 63: 400}
DUTY = {"output_torque_nm": 250, "output_speed_rpm": 56, "input_speed_rpm": 1400, "service_factor": 1.4}


def typeset(path, factors):
    """A page for each size, whose torques are the above times its factor."""
    pages = []
    for size, factor in factors.items():
        figures = [(i, 1400 / i, round(torque * factor)) for i, torque in TORQUES_NM.items()]
        rows = "".join(f"<tr><td>{i}<td>{n2:.1f}<td>{m2}<td>{m2 * n2 / 9550 / 0.96:.2f}" for i, n2, m2 in figures)
        pages.append(
            f"<h2 style='break-before: page'>Gear unit {size}, n1 = 1400 rpm</h2>"
            "<p>The torque and the power are for the speed of the motor.</p><table cellpadding=6 width=400>"
            f"<tr><td>Ratio i<td>n2 [rpm]<td>M2 [Nm]<td>P1 [kW]{rows}</table>"
        )
    HTML(string=f"<body style='font: 10pt sans-serif'>{''.join(pages)}").write_pdf(path)
    return path


@pytest.fixture
def first(tmp_path):
    path = typeset(tmp_path / "first.pdf", {"AB40": 1, "AB50": 2})
    gearcat.ingest_catalog(path, catalog="acme", edition="first", publish=True)
    return path


def test_it_serves_select_replace_datasheet_and_quote(first, tmp_path):
    best = gearcat.select(DUTY).candidates[0]
    assert (best.designation, best.checks[0].required, best.checks[0].allowed) == ("acme AB40 i=25", 350, 380)
    other = gearcat.find_replacements(best.designation, input_speed_rpm=1400).replacements[0]
    assert (other.designation, other.ratings[0].replacement.value) == ("acme AB50 i=25", 760)
    text = text_of(gearcat.write_quote(DUTY, tmp_path / "quote").files[0])
    assert all(part in text for part in ("350 Nm 380 Nm", "Unverified.", "first.pdf: page 1"))


def test_an_edited_profile_is_kept_for_the_next_edition(cli, first, tmp_path):
    assert "Already ingested" in cli("ingest", first, "--catalog", "acme").out
    assert cli("profile", "acme", "-o", "acme.toml").status == 0
    assert "Already ingested" in cli("ingest", first, "--profile", "acme.toml").out
    text = (tmp_path / "acme.toml").read_text("utf-8")
    edited = text.replace('meaning = "power_kw"', 'meaning = "none"').replace('title = "acme"', 'title = "Acme AB"')
    (tmp_path / "acme.toml").write_text(edited, "utf-16")
    assert cli("ingest", first, "--profile", "acme.toml", "--edition", "edited").status == 0
    run = cli(
        "ingest", typeset(tmp_path / "next.pdf", {"AB40": 0.9, "AB50": 2}), "--catalog", "acme", "--edition", "next"
    )
    assert "1 page read, 1 known from before" in run.err
    rows = json.loads(gearcat.export_table("acme", "ratings", edition="next", file_format="json"))
    assert [(row["torque_nm"], row["power_kw"]) for row in rows if row["ratio"] == 25] == [(342, None), (760, None)]
    assert 'title = "Acme AB"' in gearcat.export_profile("acme")
    assert cli("ingest", "next.pdf", "--catalog", "acme", "--infer", "--edition", "afresh").status == 0
    assert 'meaning = "power_kw"' in gearcat.export_profile("acme")


def test_a_decision_is_checked_against_the_fitted_laws(first):
    with pytest.raises(gearcat.BadInputError, match="9550"):
        gearcat.decide("acme", "correct", ["AB40", "ratio=25", "torque_nm"], value=480, reason="a guess")


def test_a_page_is_drawn_with_its_columns(cli, first, tmp_path):
    (page,) = json.loads(cli("draw", first, "--page", "2", "-o", "page.png", "--json").out)
    (table,) = page["tables"]
    assert [column["meaning"] for column in table["columns"]] == ["ratio", "n2_rpm", "torque_nm", "power_kw"]
    left, top, right, bottom = table["columns"][2]["box"]
    picture = Image.open(tmp_path / "page.png")
    column = picture.crop([edge * picture.height / 842 for edge in (left, top, right, bottom)])
    red, green, blue = column.resize((1, 1), Image.Resampling.BOX).getpixel((0, 0))
    assert red > green + 15 and red > blue + 15  # a torque is tinted red
    assert cli("draw", first, "--page", "9", "-o", "page.png").refused("has no page 9")
    assert cli("draw", first, "-o", first).refused("the catalog itself")
