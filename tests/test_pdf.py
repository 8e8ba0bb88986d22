"""Real PDFs, typeset in many styles from the excerpt, must give what the excerpt's text gives."""

import pdfplumber
import pytest
from pypdf import PdfWriter
from pypdf.constants import UserAccessPermissions

from gearcat.ingest.pipeline import read_catalog
from gearcat.ingest.read.pdf.survey import pages_worth_reading
from tests.conftest import SAMPLES, cell, values
from tests.typeset import Style, section, write_pdf

SAMPLE = SAMPLES / "catalogs" / "rexnord-c4.pdf"
STYLES = {
    "rules between rows only": Style("horizontal", "serif", 9, "right"),
    "no rules, fixed width": Style("none", "monospace", 6, "left", "top", page="Letter"),
    "shaded, header not repeated": Style("shaded", page="A5 landscape", repeat_header=False),
    "grid broken inside merged cells": Style(size_pt=9, padding_pt=1.5, break_in_blocks=True, repeat_header=False),
    "rules round blocks only": Style("blocks", break_in_blocks=True),
    "wrapped labels": Style("horizontal", size_pt=7.5, page="165mm 210mm", padding_pt=2.5, css="table { width: 100% }"),
}


@pytest.mark.parametrize("style", STYLES.values(), ids=STYLES)
def test_other_fonts_rules_and_page_breaks(tmp_path, rexnord, style):
    assert values(read_catalog([write_pdf(tmp_path / "next.pdf", style=style)])) == values(rexnord)


def test_the_bundled_pdf_and_the_boxes_of_its_cells(as_read, rexnord):
    catalog = as_read(SAMPLE)
    assert values(catalog) == values(rexnord)
    torque = cell(catalog, "ratings", "torque_nm", size="K", ratio_nominal=16, n1_rpm=750)
    with pdfplumber.open(SAMPLE) as pdf:
        left, top, right, bottom = torque.place.box
        page = pdf.pages[torque.place.page - 1]
        assert page.within_bbox((left - 0.5, top - 0.5, right + 0.5, bottom + 0.5)).extract_text() == "30,8"
    assert [(finding.table, finding.message) for finding in catalog.findings] == [
        ("thermal_power", 'column "M" is blank throughout')
    ]


@pytest.fixture(scope="module")
def shafts(tmp_path_factory):
    path = write_pdf(tmp_path_factory.mktemp("shafts") / "open.pdf", section("9.1.2"))
    return path, values(read_catalog([path]))


@pytest.mark.parametrize("algorithm", ["RC4-128", "AES-256"])
def test_a_copy_protected_pdf_opens(tmp_path, shafts, algorithm):
    path, expected = shafts
    writer = PdfWriter(clone_from=path)
    writer.encrypt("", "owner", permissions_flag=UserAccessPermissions.PRINT, algorithm=algorithm)
    writer.write(tmp_path / "protected.pdf")
    assert values(read_catalog([tmp_path / "protected.pdf"])) == expected != {}


def test_pages_of_prose_are_not_read():
    prose, table = "Gear units are delivered without oil.", " ".join(map(str, range(100, 130)))
    assert pages_worth_reading([prose, prose, table, prose, prose], []) == [3, 4]
