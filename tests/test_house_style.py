"""Logo, colours, templates, paper, units, number formats and PDF/A; and what rendering may not read."""

import pypdfium2
import pytest
from PIL import Image
from pypdf import PdfReader

import gearcat
from tests.conftest import CONVEYOR, text_of

CODE = "CKZNK1C31,5I-/L-/M1/F1/W03"


@pytest.fixture
def sheet(store, tmp_path):
    def write(duty=CONVEYOR, **settings):
        gearcat.write_datasheet(CODE, tmp_path / "sheet.pdf", duty=duty, style=settings)
        return tmp_path / "sheet.pdf"

    return write


@pytest.fixture
def templates(tmp_path):
    def folder(**files):
        (tmp_path / "own").mkdir(exist_ok=True)
        for name, text in files.items():
            (tmp_path / "own" / name.replace("_", ".")).write_text(text)
        return str(tmp_path / "own")

    return folder


def test_company_logo_colour_and_footer_come_from_a_file(cli, store, tmp_path):
    (tmp_path / "brand").mkdir()
    Image.new("RGB", (300, 100), "#00ff00").save(tmp_path / "brand" / "mark.png")
    settings = 'Company = "A & <B>"\nlogo = "mark.png"\naccent_colour = "#FF00FF"\nfooter = "VAT 1 \\"</style>"\n'
    (tmp_path / "brand" / "style.toml").write_text(settings, "utf-16")
    assert cli("datasheet", CODE, "-o", "a.pdf", "--style", "brand/style.toml", "--paper", "Letter").status == 0
    assert "A & <B>" in text_of(tmp_path / "a.pdf") and 'VAT 1 "</style>' in text_of(
        tmp_path / "a.pdf", slice(-1, None)
    )
    page = pypdfium2.PdfDocument(tmp_path / "a.pdf")[0]
    assert page.get_size() == (612, 792)
    colors = {color for _, color in page.render(scale=2).to_pil().convert("RGB").getcolors(10**6)}
    assert colors >= {(0, 255, 0), (255, 0, 255)}


def test_the_environment_names_the_default_style(store, tmp_path, monkeypatch):
    (tmp_path / "style.json").write_text('{"company": "Drives Ltd"}')
    monkeypatch.setenv("GEARCAT_STYLE", str(tmp_path / "style.json"))
    gearcat.write_datasheet(CODE, tmp_path / "a.pdf")
    assert "Drives Ltd" in text_of(tmp_path / "a.pdf")


def test_us_units(sheet):
    text = text_of(sheet(units="US"))
    # 31 500 Nm, 110 kW, 850 kg, 30 °C and 150 mm
    assert all(part in text for part in ("278,800 lbf·in", "147.5 hp", "1,874 lb", "86 °F", "5.9055", "150 m6 mm"))
    assert "21,885 · 1.4 · 1 ≤ 31,500" in text and "SI units" in text


@pytest.mark.parametrize(
    ("language", "figures"),
    [
        ("de", ["30.640 Nm", "115,8 kW", "21.885 · 1,4 · 1", "47,62 min⁻¹", "208,5"]),
        ("fr", ["30 640 Nm", "115,8 kW", "47,62 tr/min"]),
        ("Italian", ["30.640 Nm", "115,8 kW", "47,62 giri/min"]),
    ],
)
@pytest.mark.floors
def test_number_formats(sheet, language, figures):
    text = text_of(sheet(language=language))
    assert [part for part in [*figures, CODE] if part not in text] == []


def test_pdf_a_on_request(store, tmp_path):
    for path in gearcat.write_quote(CONVEYOR, tmp_path / "quote", style={"pdf_a": True}).files:
        if path.suffix == ".pdf":
            reader = PdfReader(path)
            assert (reader.xmp_metadata.pdfaid_part, reader.xmp_metadata.pdfaid_conformance) == ("3", "B")
            assert reader.root_object["/OutputIntents"][0].get_object()["/DestOutputProfile"].get_data()
            assert len(reader.trailer["/ID"]) == 2


def test_a_template_can_extend_the_one_that_it_overrides(sheet, templates):
    folder = templates(
        datasheet_html='{% extends "gearcat/datasheet.html" %}{% block notes %}<p>Our terms apply</p>{% endblock %}',
        house_css="h1::after { content: ' (ours)' }",
    )
    text = text_of(sheet(templates=folder))
    assert "Our terms apply" in text and "(ours)" in text and "Notes" not in text and "31,500 Nm" in text


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ('<link rel="stylesheet" href="../outside.css">', "outside the template folder"),
        ('<img src="{outside}">', "outside the template folder"),
        ('<a rel="attachment" href="{outside}">x</a>', "outside the template folder"),
        (
            '<svg width="9" height="9"><image width="9" height="9" href="{outside}"/></svg>',
            "outside the template folder",
        ),
        ('<img src="https://example.invalid/logo.png">', "outside the template folder"),
        ('<img src="lost.png">', "lost.png is not in the template folder"),
        ('{% include "../outside.css" %}', "outside.css"),
        ("{{ designation.__class__.__mro__ }}", "unsafe"),
        ("{{ duty.parse_file('outside.css') }}", "unsafe"),
        ("{% if %}", "datasheet.html, line 1"),
        ("{{ price }}", "'price' is undefined"),
    ],
)
def test_a_template_that_reaches_outside_or_is_broken_gets_one_error(sheet, templates, tmp_path, body, cause):
    (tmp_path / "outside.css").write_text("p { color: red }")
    folder = templates(datasheet_html=body.replace("{outside}", (tmp_path / "outside.css").as_uri()))
    with pytest.raises(gearcat.BadInputError, match=cause):
        sheet(templates=folder)
    assert not (tmp_path / "sheet.pdf").exists()


def test_a_link_out_of_the_template_folder_is_refused(sheet, templates, tmp_path):
    (tmp_path / "outside.css").write_text("p { color: red }")
    folder = templates()
    (tmp_path / "own" / "house.css").symlink_to(tmp_path / "outside.css")
    with pytest.raises(gearcat.BadInputError, match="link to a file outside"):
        sheet(templates=folder)


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"logo": "gone.png"}, "logo gone.png does not exist"),
        ({"logo": __file__}, "damaged, or no PNG"),
        ({"templates": "gone"}, "folder gone does not exist"),
        ({"accent_color": "red; background: url(x)"}, "must be a colour"),
        ({"langauge": "de"}, "did you mean language"),
        ({"language": "es"}, "'en', 'de', 'fr' or 'it'"),
    ],
)
def test_a_bad_style_gets_one_error(sheet, settings, cause):
    with pytest.raises(gearcat.BadInputError, match=cause):
        sheet(**settings)


def test_a_glyph_that_no_font_has_is_reported(cli, store, tmp_path):
    (tmp_path / "duty.toml").write_text('customer = "A\\U000F1234"\noutput_power_kw = 9\noutput_speed_rpm = 48')
    run = cli("datasheet", CODE, "--duty", "duty.toml", "-o", "a.pdf")
    assert run.status == 0 and "no font has a glyph for U+F1234" in run.err
