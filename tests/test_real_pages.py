"""A page of each real layout, against the key beside it. tests/test_roles.py has the pages of other tables."""

import pytest

from benchmarks.real_pages import key_of, score
from gearcat.ingest.pipeline import read_catalog
from gearcat.schemas.errors import UntaughtError
from tests.conftest import shared
from tests.test_scan import needs_ocr


def read(source, name):
    return read_catalog([shared(f"real-pages/{source}/{name}")], source)


@needs_ocr
@pytest.mark.parametrize(
    ("source", "name", "sizes"),
    [
        ("yilmaz-h", "p108.webp", ["HT0523", "HT0622", "HT0623"]),
        ("yilmaz-d", "p253.webp", ["DT273", "DT275", "DT276"]),
        ("sew-rks", "p577.webp", ["S37"]),
        ("sas-hypoid", "750w.pdf", []),
    ],
)
def test_nine_in_ten_key_rows_are_read_and_none_is_wrong(source, name, sizes):
    catalog = read(source, name)
    key = key_of(source, sizes)
    result = score(catalog, key)
    assert (result.wrong_torque, result.wrong_other) == ([], [])
    assert len(result.right) >= 0.9 * len(key) > 0
    if source == "sas-hypoid":  # and none from its motor tables
        assert len(catalog.table("ratings").rows) == 17
    if source == "yilmaz-d":
        rows = catalog.table("ratings").where(size="DT273", ratio=25.44)
        powers = {row.key["n1_rpm"]: row.cells["power_kw"].value for row in rows}
        assert powers == {2900: 4.4, 1450: 2.8, 950: 1.9, 725: 1.4, 475: 0.94, 360: 0.71}


def test_a_gear_unit_bears_the_least_of_its_geared_motors():
    rows = read("nord-flexbloc", "selection.csv").table("ratings").where(size="SI63", ratio=30)
    assert [row.cells["torque_nm"].value for row in rows if not row.key["power_kw"]] == [154.6]
    assert len(rows) == 1 + 9


@needs_ocr
def test_ranges_of_ratios_give_a_question_and_no_rating():
    try:
        catalog = read("sew-x-hoist", "p42.webp")
        profile = catalog.profile
        assert not catalog.table("ratings").rows
    except UntaughtError as refusal:
        profile = refusal.profile
    assert 'question = "For which ratios' in profile


def test_a_product_list_without_torques_gives_no_rating():
    with pytest.raises(UntaughtError, match="no gear ratings found"):
        read("mitsubishi-list", "products.pdf")
