"""Against the vendors' full catalogs and their key, where ../shared is present."""

import csv
import io

import pytest

import gearcat
from tests.conftest import CONVEYOR, shared


def key_rows(name, catalog):
    with shared(f"key/{name}.csv").open(encoding="utf-8") as file:
        return [row for row in csv.DictReader(file) if row["catalog"] == catalog]


def exported(catalog, table):
    return list(csv.DictReader(io.StringIO(gearcat.export_table(catalog, table).decode())))


@pytest.mark.parametrize("source", ["catalogs/rexnord-c4.txt", "pdfs/typeset/rexnord-c4.pdf"])
def test_rexnord_equals_the_key(source):
    gearcat.ingest_catalog(shared(source), publish=True)
    rows = {(r["family"], r["size"], r["ratio_nominal"], r["n1_rpm"]): r for r in exported("rexnord-c4", "ratings")}
    assert len(rows) == 936
    for key in key_rows("ratings", "rexnord-c4"):
        for size in key["size"] or "JKLM":
            assert rows[key["family"], size, key["ratio_nominal"], key["n1_rpm"]][key["column"]] == key["value"], key
    dimensions = {
        (r["part"], r["key"], r["symbol"]): (r["value"], r["tolerance"]) for r in exported("rexnord-c4", "dimensions")
    }
    for key in key_rows("dimensions", "rexnord-c4"):
        assert dimensions[key["part"], key["key"], key["symbol"]] == (key["value"], key["tolerance"]), key
    assert gearcat.select(CONVEYOR).candidates[0].designation == "CKZNK1C31,5I-/L-/M1/F1/W03"


@pytest.mark.parametrize("source", ["catalogs/stober-c.txt", "pdfs/typeset/stober-c.pdf"])
def test_stober_motors_equal_the_key(source):
    gearcat.ingest_catalog(shared(source))
    got = {(r["key"], r["symbol"]): r["value"] for r in exported("stober-c", "dimensions") if r["part"] == "motor"}
    assert got == {
        (r["key"], r["symbol"]): r["value"] for r in key_rows("dimensions", "stober-c") if r["part"] == "motor"
    }


@pytest.mark.parametrize("source", ["motor-weg-w40.pdf", "boneng-c-helical.pdf"])
def test_another_vendors_pdf_is_refused(source):
    with pytest.raises(gearcat.BadInputError, match="no catalog that gearcat recognises"):
        gearcat.ingest_catalog(shared(f"pdfs/real/{source}"))
