"""Footnote marks and page breaks in typeset pages. The powers are P = M · n1 / (i · 9550 · 0.96)."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from weasyprint import HTML

from benchmarks.vendors.marking import Truth, mark
from benchmarks.vendors.sets import SETS, lacks_font, pdf_of, vendors_of
from gearcat.ingest.pipeline import read_catalog
from gearcat.ingest.read.markup import split_footnotes
from gearcat.output.exports import sheet_of
from gearcat.schemas.errors import BadInputError, UntaughtError
from tests.conftest import replaced, values
from tests.test_inference_layouts import figures, said
from tests.typeset import FONTS, FOOTER

RATIOS = (5, 10, 20, 40)
TORQUES = {"G30": (210, 225, 235, 240), "G45": (610, 660, 690, 710), "G60": (1500, 1610, 1680, 1720)}
EXPECTED = {
    (size, ratio, 1450): torque
    for size, torques in TORQUES.items()
    for ratio, torque in zip(RATIOS, torques, strict=True)
}
HEADER = "<tr><th>Size<th>i<th>n1 [rpm]<th>n2 [rpm]<th>M2 [Nm]<th>P1 [kW]"
RULED, UNRULED = "td, th { border: .5pt solid }", "td { vertical-align: top }"


def table(keys, header=HEADER, unlabelled=None):
    """With one merged cell for each size."""
    rows = ""
    for size in TORQUES:
        block = [key for key in keys if key[0] == size]
        for key in block:
            label = f"<td rowspan={len(block)}>{'' if size == unlabelled else size}" if key == block[0] else ""
            power_kw = EXPECTED[key] * 1450 / key[1] / 9550 / 0.96
            rows += f"<tr>{label}<td>{key[1]}<td>1450<td>{1450 / key[1]:.1f}<td>{EXPECTED[key]}<td>{power_kw:.3g}"
    return f"<table>{header}{rows}</table>"


@pytest.fixture
def read_pages(tmp_path):
    def read(*pages, css=RULED):
        style = f"""@font-face {{ font-family: Page; src: url({(FONTS / "DejaVuSans.ttf").as_uri()}) }}
        @page {{ @bottom-left {{ content: "{FOOTER}"; font: 8pt Page }} }}
        table {{ border-collapse: collapse; font: 8pt Page; break-before: page; table-layout: fixed; width: 150mm }}
        td, th {{ padding: 3pt; text-align: center }} sup {{ font-size: 65%; line-height: 0 }} {css}"""
        HTML(string=f"<style>{style}</style>{''.join(pages)}").write_pdf(tmp_path / "new.pdf")
        return read_catalog([tmp_path / "new.pdf"], "new")

    return read


@pytest.mark.parametrize("footnote", ["<sup>1</sup>", "<sup>2)</sup>", "¹", "<sup>a</sup>", "<sup>1,2</sup>"])
def test_a_footnote_mark_joins_no_size_figure_or_header(read_pages, footnote):
    page = table(list(EXPECTED))
    for text in (">G45", ">660", ">20", ">M2", ">i"):
        page = replaced(
            page, f"{text}{' ' if text == '>M2' else '<'}", f"{text}{footnote}{' ' if text == '>M2' else '<'}"
        )
    catalog = read_pages(page)
    assert figures(catalog) == EXPECTED
    assert "size G45 bears the footnote mark" in said(catalog)


def test_a_footnote_mark_joins_no_size_or_speed_of_a_title(read_pages):
    rows = "<tr><th>i<th>M2 [Nm]<tr><td>5<td>210<tr><td>10<td>225<tr><td>20<td>235"
    catalog = read_pages(f"<table><caption>Size G30<sup>1</sup>, n1 = 950<sup>2</sup> rpm</caption>{rows}</table>")
    assert figures(catalog) == {("G30", 5, 950): 210, ("G30", 10, 950): 225, ("G30", 20, 950): 235}


def test_a_footnote_mark_joins_no_label_or_header_under_a_profile(read, excerpt, rexnord):
    marked = replaced(excerpt, "\tK\t", "\tK¹\t")
    assert values(read(marked)) == values(rexnord)


@given(
    st.from_regex(r"[A-Z]{1,3} ?\d{2,4}|\d{3,5}", fullmatch=True), st.sampled_from(["1", "2", "3)", "*", "(4)", "b"])
)
def test_a_mark_comes_off_any_size_or_figure(text, footnote):
    assert split_footnotes(f"{text}<sup>{footnote}</sup>") == (text, footnote)


@pytest.mark.parametrize("text", ["min⁻¹", "min<sup>-1</sup>", "kg·m²", "10³ Nm", "Nm × 10³", "60<sup>H7</sup>", "¹⁾"])
def test_an_exponent_or_a_tolerance_is_no_footnote_mark(text):
    assert split_footnotes(text) == (text, "")


@pytest.mark.parametrize(
    ("cut", "css", "header"),
    [
        (5, RULED, HEADER),
        (7, RULED, HEADER),
        (6, UNRULED, HEADER),
        (6, RULED, ""),
        (10, RULED, HEADER),
        (10, RULED, ""),
    ],
)
def test_a_merged_size_goes_on_across_a_page_break(read_pages, cut, css, header):
    keys = list(EXPECTED)
    catalog = read_pages(table(keys[:cut]), table(keys[cut:], header, unlabelled=keys[cut][0]), css=css)
    assert figures(catalog) == EXPECTED


def test_a_merged_size_may_fall_on_the_later_page(read_pages):
    keys = list(EXPECTED)
    assert figures(read_pages(table(keys[:5], unlabelled="G45"), table(keys[5:]))) == EXPECTED


def test_a_block_that_begins_without_its_size_does_not_take_the_last_one(read_pages):
    keys = list(EXPECTED)
    catalog = read_pages(table(keys[:4]), table(keys[4:], unlabelled="G45"))
    assert figures(catalog) == {key: torque for key, torque in EXPECTED.items() if key[0] != "G45"}
    assert "establishes the size; rows left out: 4" in said(catalog)


ASKED_ABOUT = {"angouleme": "Which size", "tsu": "Which column is the ratio"}
VENDORS = [vendor for name in SETS for vendor in vendors_of(name)]


@pytest.mark.parametrize("vendor", [vendor for vendor in VENDORS if vendor.name in ASKED_ABOUT], ids=lambda v: v.name)
def test_a_generated_vendor_that_is_not_read_whole_gets_its_question(vendor):
    try:
        profile = read_catalog([pdf_of(vendor)], "new").profile
    except UntaughtError as error:
        profile = error.profile
    assert f'question = "{ASKED_ABOUT[vendor.name]}' in profile


@pytest.mark.parametrize("vendor", [v for v in VENDORS if v.name not in ASKED_ABOUT], ids=lambda v: v.name)
def test_a_generated_vendor_is_read_right(vendor):
    if lacks_font(vendor):
        pytest.skip("no Chinese font is installed")
    book = vendor.make()[1]
    ratings = book.truth
    if not ratings:
        if vendor.name == "decoy_dimensions":
            assert not read_catalog([pdf_of(vendor)], "new").table("ratings").rows
            return
        with pytest.raises(BadInputError, match="no gear ratings found"):
            read_catalog([pdf_of(vendor)], "new")
        return
    truths = [Truth.of(rating) for rating in (*ratings, *book.powers_only)]
    marks = mark(sheet_of(read_catalog([pdf_of(vendor)], "new"), "ratings").rows, truths)
    assert (marks.wrong_torque, marks.wrong_other, marks.invented) == ([], [], [])
    assert marks.right >= len(ratings) - sum(bool(rating.misprint) for rating in ratings)
