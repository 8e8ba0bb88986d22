"""The invented vendors' truth obeys the laws and stands on their pages."""

import re

import pypdfium2
import pytest

from benchmarks.vendors.figures import Book
from benchmarks.vendors.marking import Marks, Truth, mark
from benchmarks.vendors.sets import SETS, lacks_font, pdf_of, vendors_of

RATIO_ROUNDING = 0.01  # of a ratio printed as 5.0
FIGURE_END = r"(?:\d\)|(?!\d))"  # a footnote mark such as 2) may follow, and no other digit

each_vendor = pytest.mark.parametrize(
    "vendor", [vendor for name in SETS for vendor in vendors_of(name)], ids=lambda v: v.name
)


@each_vendor
def test_printed_figures_obey_the_laws(vendor):
    for rating in vendor.make()[1].truth:
        printed = {name: [figure.value for figure in figures] for name, figures in rating.printed.items()}
        speeds = [rating.n1_rpm / ratio for ratio in printed["ratio"]]
        for n2 in rating.printed.get("n2_rpm", ()):
            half_digit = 0.5 / 10 ** len(f"{n2.value:g}".partition(".")[2])
            assert any(abs(n2.value - speed) <= half_digit + RATIO_ROUNDING * speed for speed in speeds)
        assert max(printed["torque_nm"]) == pytest.approx(min(printed["torque_nm"]), rel=0.01)
        output_kw = printed["torque_nm"][0] * rating.n1_rpm / rating.exact / 9550
        assert 0.4 < rating.efficiency <= 1
        if rating.is_capped:
            assert max(printed.pop("power_kw")) <= output_kw / rating.efficiency
        for kw in printed.get("power_kw", ()):
            assert any(kw == pytest.approx(output_kw / eta, rel=0.05, abs=0.006) for eta in (1, rating.efficiency))


@each_vendor
def test_the_truth_stands_in_the_pdf(vendor):
    if lacks_font(vendor):
        pytest.skip("no Chinese font is installed")
    with pypdfium2.PdfDocument(pdf_of(vendor)) as pdf:
        assert 1 <= len(pdf) <= 3
        text = " ".join(word for page in pdf for word in page.get_textpage().get_text_range().split())
    truth = vendor.make()[1].truth
    expected = {figure.text for rating in truth for figures in rating.printed.values() for figure in figures}
    expected |= {rating.size for rating in truth} | {rating.misprint for rating in truth}
    assert text
    patterns = {printed: rf"(?<!\d){re.escape(printed)}{FIGURE_END}" for printed in expected - {""}}
    assert [printed for printed, pattern in patterns.items() if not re.search(pattern, text)] == []


def test_a_speed_with_only_a_power_may_be_left_out_but_not_be_wrong():
    book = Book("any")
    (rated,) = book.gears("G30", 200, [10], 1400, spread=0, flat=True)
    slower = rated.at(700)
    rated.i(), rated.n1(), rated.m2(), slower.i(), slower.n1(), slower.p1()
    truths = [Truth.of(rating) for rating in (*book.truth, *book.powers_only)]
    row = {"size": "G30", "ratio": 10, "n1_rpm": 1400, "torque_nm": 200}
    assert mark([row], truths) == mark([row, row | {"n1_rpm": 700}], truths) == Marks(rows=1, right=1)
    assert len(mark([row, row | {"n1_rpm": 700, "torque_nm": 400}], truths).wrong_torque) == 1
