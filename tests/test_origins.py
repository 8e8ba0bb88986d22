"""What OCR may have misread is repaired. The same characters in a PDF's own text are the vendor's misprint."""

import pytest

from gearcat.ingest.pipeline import read_catalog
from gearcat.schemas.cells import Status
from tests.conftest import cell, replaced
from tests.typeset import section, write_pdf

# As the catalog prints it, the misprint, and the key and value of that power.
MISPRINTS = [
    ("\t302\t", "\t802\t", {"size": "J", "n1_rpm": 1500}, 302),
    ("\t244\t", "\t2744\t", {"size": "K", "n1_rpm": 1200}, 244),
    ("\t323\t", "\t3Z3\t", {"size": "L", "n1_rpm": 1000}, 323),
]


def power(catalog, **key):
    return cell(catalog, "ratings", "power_kw", family="C", ratio_nominal=12.5, **key)


@pytest.fixture(scope="module")
def misprinted():
    """The first three ratios."""
    text = "\n".join(section("8.1").split("\n")[:23])
    for printed, misprint, _, _ in MISPRINTS:
        assert printed in text
        text = text.replace(printed, misprint, 1)
    return text


@pytest.fixture(scope="module")
def pdf(misprinted, tmp_path_factory):
    housing = replaced(section("9.1 "), "\t1094\t", "\t1094,\t")
    return write_pdf(tmp_path_factory.mktemp("misprinted") / "c4.pdf", f"{misprinted}\n\n{housing}")


def test_extracted_text_is_repaired(read, misprinted):
    catalog = read(misprinted, "rexnord-c4")
    for _, _, key, value in MISPRINTS:
        assert (power(catalog, **key).status, power(catalog, **key).value) == (Status.REPAIRED, value)


def test_a_misprint_in_a_pdf_is_held_back(pdf):
    catalog = read_catalog([pdf], "rexnord-c4")
    for _, _, key, value in MISPRINTS:
        assert power(catalog, **key).status is Status.SUSPECT
        assert power(catalog, **key).suggestion == pytest.approx(value, abs=1)
    assert power(catalog, size="J", n1_rpm=1800).value == 362
    assert cell(catalog, "housing", "L", size="J").status is Status.SUSPECT  # "1094," may have lost a decimal
    assert cell(catalog, "housing", "h", size="J").status is Status.SUSPECT  # "280.1" may be 280 with a tolerance


def test_print_and_ocr_in_one_table_keep_their_origins(pdf, tmp_path):
    (text := tmp_path / "part.txt").write_text(replaced(section("8.2"), "\t1800\t", "\t18O0\t"), "utf-8")
    catalog = read_catalog([pdf, text], "rexnord-c4")
    assert all(power(catalog, **key).status is Status.SUSPECT for _, _, key, _ in MISPRINTS)
    speed = cell(catalog, "ratings", "n1_rpm", family="C", ratio_nominal=31.5, size="J", n1_rpm=1800)
    assert (speed.raw, speed.status) == ("18O0", Status.REPAIRED)
