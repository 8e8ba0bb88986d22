"""Open questions on the command line, and names in place of ids."""

import json
import re
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gearcat.ingest.meaning.sheet.blanks import check_id
from gearcat.jobs.naming import catalog_id_of, named_catalog
from tests.untaught import catalog, expected


def answered(profile, question, **answers):
    """As a person fills in the blanks of the lesson with this question."""
    before, lesson = profile.read_text("utf-8").split(question)
    for name, answer in answers.items():
        lesson = re.sub(rf'(?m)^{name} = ""$', f'{name} = "{answer}"', lesson, count=1)
    profile.write_text(before + question + lesson, "utf-8")


def test_a_refusal_and_a_doubt_end_with_questions_and_a_profile_to_complete(cli, tmp_path):
    ingest = ("ingest", catalog(tmp_path / "a.pdf", ["30"]), "--catalog", "Müller Getriebe")
    refused = cli(*ingest)
    assert (refused.status, refused.err.splitlines()[-1].startswith("gearcat: a.pdf: no gear ratings")) == (2, True)
    assert "Which column is the ratio?" in refused.out and "Kerroin | Välys" in refused.out
    first = Path(refused.out.splitlines()[-1])
    assert cli(*ingest).out.splitlines()[-1] == str(first)
    answered(first, "rated output torque, and", header="Kuorma", unit="Nm")
    answered(first, "is the ratio?", header="Kerroin")
    edited = first.read_bytes()

    doubtful = cli(*ingest, "--profile", first)
    second = Path(doubtful.out.splitlines()[-1])
    assert (doubtful.status, "Which size" in doubtful.out, first.read_bytes()) == (0, True, edited)
    answered(second, "Which size", value="30")
    answered(second, "Which input speed", value="1450")
    done = cli(*ingest[:2], "--profile", second)
    assert (done.status, "questions" in done.out) == (0, False)
    rows = json.loads(cli("export", "Müller Getriebe", "ratings", "--format", "json").out)
    assert {(row["size"], row["ratio"]): row["torque_nm"] for row in rows} == expected(["30"])
    assert 'title = "Müller Getriebe"' in cli("profile", "muller-getriebe").out


@given(st.text(min_size=1, max_size=80).filter(lambda name: name[0].isalnum()))
def test_any_name_gives_an_id_that_stands_for_itself(name):
    check_id(catalog_id := catalog_id_of(name))
    assert catalog_id_of(catalog_id) == catalog_id


@pytest.mark.parametrize("name", ["rexnord-c4", "Rexnord C4", " REXNORD-C4 ", "Rexnord-Stephan C4"])
def test_a_bundled_catalog_is_known_by_its_name(name):
    assert named_catalog(name)[0] == "rexnord-c4"
