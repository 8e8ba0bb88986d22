"""Against the vendors' full catalogs and their key, where ../shared is present."""

import pytest

import gearcat
from benchmarks.accuracy import damage_score
from benchmarks.scoring import score
from tests.conftest import CONVEYOR, SAMPLES, shared, values

CATALOGS = ["rexnord-c4", "stober-c", "redex-sr", "renold-k", "rossi-g"]


@pytest.mark.parametrize("catalog_id", CATALOGS)
def test_text_and_pdf_against_the_key_and_each_other(as_read, catalog_id):
    text, pdf = (as_read(shared(name)) for name in (f"catalogs/{catalog_id}.txt", f"pdfs/typeset/{catalog_id}.pdf"))
    for catalog in (text, pdf):
        result = score(catalog, damage_shows=catalog is text)
        assert (catalog.id, result.wrong, result.unknown_given, result.kept) == (catalog_id, [], [], result.clean)
        assert result.repaired >= 0.9 * result.damaged
    from_text, from_pdf = values(text), values(pdf)
    assert not [key for key in from_text.keys() & from_pdf.keys() if from_text[key][0] != from_pdf[key][0]]


@pytest.mark.parametrize("catalog_id", ["stober-c", "redex-sr", "renold-k"])
def test_a_sample_holds_all_that_its_catalog_gives(as_read, catalog_id):
    full = as_read(shared(f"catalogs/{catalog_id}.txt"))
    assert values(as_read(SAMPLES / "catalogs" / f"{catalog_id}.txt")) == values(full)


# Redex's only equation has a slack of 1 %, which leaves a swapped or lost last digit several readings.
@pytest.mark.parametrize(("catalog_id", "repaired_share"), [("rossi-g", 0.85), ("redex-sr", 0.7)])
def test_other_figures_with_seeded_damage(catalog_id, repaired_share):
    shared("key/ratings.csv")
    result = damage_score(catalog_id, range(101, 103))
    assert not result.far_off
    assert result.kept >= 0.97 * result.clean
    assert result.repaired >= repaired_share * result.damaged


def test_the_worked_duty_from_the_vendors_pdf():
    gearcat.ingest_catalog(shared("pdfs/typeset/rexnord-c4.pdf"), publish=True)
    assert gearcat.select(CONVEYOR).candidates[0].designation == "CKZNK1C31,5I-/L-/M1/F1/W03"


@pytest.mark.parametrize("source", ["motor-weg-w40.pdf", "boneng-c-helical.pdf"])
def test_another_vendors_pdf_is_refused(source):
    with pytest.raises(gearcat.BadInputError, match="no catalog that gearcat recognises"):
        gearcat.ingest_catalog(shared(f"pdfs/real/{source}"))
