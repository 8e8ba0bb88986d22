"""Code pages, sum rows and scripts that enquiries come with."""

import subprocess
import sys

import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen

import gearcat
from gearcat.intake.enquiries import read_enquiries
from tests.conftest import shared
from tests.form_filling import ink

HEADER = "reference,customer,output_power_kw,output_speed_rpm\n"


def read(path, encoding=None):
    warnings = []
    return read_enquiries(path, warnings.append, encoding), " ".join(warnings)


@pytest.mark.parametrize(
    ("name", "encoding", "called"),
    [
        ("Müller Fördertechnik", "cp1252", "windows-1252"), ("Société Générale", "cp1252", "windows-1252"),
        ("Çelik Döküm A.Ş.", "cp1254", "windows-1254"), ("Zakłady Górnicze Łęczna", "cp1250", "windows-1250"),
        ("Třinecké železárny", "cp1250", "windows-1250"), ("Уралмаш завод", "cp1251", "windows-1251"),
        ("博能传动有限公司", "gbk", "gb18030"), ("株式会社みどり", "cp932", "cp932"),
    ],
)  # fmt: skip
def test_a_code_page_is_detected_and_named_as_a_guess(tmp_path, name, encoding, called):
    (path := tmp_path / "in.csv").write_bytes(f"{HEADER}Q-1,{name},12.5,45\n".encode(encoding))
    (enquiry,), warnings = read(path)
    assert enquiry.customer == name and called in warnings and "--encoding" in warnings
    assert read(path, encoding) == ([enquiry], "")
    path.write_text(f"{HEADER}Q-1,{name},12.5,45\n", "utf-8")
    assert read(path) == ([enquiry], "")


def test_the_real_faults():
    assert read(shared("faults/enquiries-turkish.csv"))[0][0].customer == "Yılmaz Dişli Sanayi"
    enquiries, warnings = read(shared("faults/enquiries-total-row.csv"))
    assert [it.reference for it in enquiries] == ["E-301", "E-302", "E-303"] and "row 5 is skipped" in warnings


@pytest.mark.parametrize(
    ("encoding", "cause"), [("klingon", "no encoding"), ("utf-8", "not in the encoding"), ("hex", "no enc")]
)
def test_a_wrong_encoding_is_refused(tmp_path, encoding, cause):
    (path := tmp_path / "in.csv").write_bytes(f"{HEADER}Q-1,Müller,12.5,45\n".encode("cp1252"))
    with pytest.raises(gearcat.BadInputError, match=cause):
        read(path, encoding)


@pytest.mark.parametrize(
    ("row", "is_sum"),
    [("TOTAL:,,37,", True), (",Summe,37,73", True), ("Sub-total,Acme,37,73", True), ("Q-2,Total,37,73", False),
     ("Total-7,Acme,37,73", False)],
)  # fmt: skip
def test_a_sum_is_skipped_and_a_customer_of_that_name_is_not(tmp_path, row, is_sum):
    (path := tmp_path / "in.csv").write_text(f"{HEADER}Q-1,Acme,12.5,45\n{row}\n")
    enquiries, warnings = read(path)
    assert (len(enquiries), "row 3 is skipped" in warnings) == (2 - is_sum, is_sum)


def font_with(character, path):
    """Its one glyph is a full square."""
    pen, builder = TTGlyphPen(None), FontBuilder(1000, isTTF=True)
    for draw, point in zip((pen.moveTo, *[pen.lineTo] * 3), ((0, 0), (0, 800), (950, 800), (950, 0)), strict=True):
        draw(point)
    pen.closePath()
    builder.setupGlyphOrder([".notdef", "square"])
    builder.setupCharacterMap({ord(character): "square"})
    builder.setupGlyf({".notdef": TTGlyphPen(None).glyph(), "square": pen.glyph()})
    builder.setupHorizontalMetrics({".notdef": (500, 0), "square": (1000, 0)})
    builder.setupHorizontalHeader(ascent=800, descent=-200)
    builder.setupNameTable({"familyName": "Squares", "styleName": "Regular"})
    builder.setupOS2()
    builder.setupPost()
    builder.save(path)


def test_a_form_field_takes_a_glyph_from_a_font_of_the_system(tmp_path, monkeypatch):
    (tmp_path / "fonts.conf").write_text(
        f"<fontconfig><dir>{tmp_path}</dir><cachedir>{tmp_path}</cachedir></fontconfig>"
    )
    font_with("博", tmp_path / "squares.ttf")
    monkeypatch.setenv("FONTCONFIG_FILE", str(tmp_path / "fonts.conf"))
    said, inked = {}, {}
    for name in ("博博博博", "能能能能"):
        (tmp_path / "duty.toml").write_text(f'customer = "{name}"\noutput_power_kw = 1\noutput_speed_rpm = 50', "utf-8")
        command = [sys.executable, "-m", "gearcat", "questionnaire", "duty.toml", "-o", "form.pdf"]
        said[name] = subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, text=True).stderr
        inked[name] = ink(tmp_path / "form.pdf", "pdfium", "customer")
        assert gearcat.load_duty(tmp_path / "form.pdf").customer == name
    assert said["博博博博"] == "" and "U+80FD" in said["能能能能"]
    assert inked["博博博博"] > 2 * inked["能能能能"]  # full squares, against empty boxes
