"""The workbench's review, its columns page, and a figure in its source."""

import html
import io
import json
import re
from urllib.parse import urlencode

import pytest
from PIL import Image

import gearcat
from tests.test_new_catalog import typeset
from tests.typeset import EXCERPT

HOSTILE = '<script>alert("x")</script>'
HOUSING_B = {"catalog": "rexnord-c4", "table": "housing", "key": '{"size": "J"}', "column": "B"}


def form_of(response):
    """The address and the hidden fields of the page's decision."""
    address, body = re.search(r'(?s)action="([^"]+)" id="decision"(.*?)</form>', response.text).groups()
    fields = re.findall(r'type="hidden" name="(\w+)" value="([^"]*)"', body)
    return html.unescape(address), {name: html.unescape(value) for name, value in fields}


def answer(client, shown, action, **typed):
    address, fields = form_of(shown)
    return client.post(address, data=fields | {"action": action, "author": "Ada"} | typed, follow_redirects=True)


def in_force(catalog):
    return [line.decision for line in gearcat.list_decisions(catalog) if line.state == "applies"]


def open_count(catalog):
    return len(gearcat.list_review(catalog)[0].items)


@pytest.fixture
def acme(tmp_path):
    gearcat.ingest_catalog(typeset(tmp_path / "first.pdf", {"AB40": 1, "AB50": 2}), catalog="acme", edition="first")
    (tmp_path / "first.pdf").unlink()


def test_a_review_by_keyboard_alone(samples_store, open_page):
    with open_page() as page:

        def press(key):
            with page.expect_navigation():
                page.keyboard.press(key)

        def fill(*texts):
            for text in texts[:-1]:
                page.keyboard.type(text)
                page.keyboard.press("Enter")
            page.keyboard.type(texts[-1])
            press("Enter")

        page.goto("/review?catalog=rexnord-c4")
        assert page.inner_text("#position") == "1 of 13" and "draft revision" in page.inner_text("main")
        assert page.locator(".excerpt img").evaluate("own => own.naturalWidth") > 300
        for key, position in (("s", 2), ("ArrowRight", 3), ("ArrowLeft", 2), ("ArrowLeft", 1)):
            press(key)
            assert page.inner_text("#position") == f"{position} of 13"
        page.keyboard.press("c")
        fill("367 -1", "as the drawing says", "Åsa Ng")
        assert page.inner_text("#position") == "1 of 12" and "Draft samples-r2" in page.inner_text("main")
        page.keyboard.press("p")
        fill("plain to see")
        assert [decision.value for decision in in_force("rexnord-c4")] == [367, 274.1]
        press("u")
        assert page.inner_text("#position") == "1 of 12"
        page.keyboard.press("c")
        fill("99999", "a letter")
        assert "breaks" in page.inner_text("#refusal") and "--force" not in page.inner_text("#refusal")
        assert len(in_force("rexnord-c4")) == 1
        page.wait_for_selector("#refusal:focus")
        page.keyboard.press("Tab")
        press("Enter")
        for _ in range(10):
            press("s")
        press("a")
        assert "Still open: 10" in page.inner_text("#end")
        assert page.get_by_role("link", name="publish samples-r2").get_attribute("href") == "/catalogs"
    corrected, forced, accepted = in_force("rexnord-c4")
    assert (corrected.name, corrected.tolerance, corrected.reason) == ("housing size=J B", "-1", "as the drawing says")
    assert (forced.name, forced.value, bool(forced.breaks)) == ("housing size=J C", 99999, True)
    assert (accepted.name, accepted.action, accepted.author) == ("hollow_shaft size=L T3", "accept", "Åsa Ng")


def test_a_decision_hits_the_figure_that_was_shown(samples_store, client):
    first, second = (client.get(f"/review?catalog=rexnord-c4&at={at}") for at in (1, 2))
    answer(client, first, "correct", value="367", reason="drawing")
    late = answer(client, first, "correct", value="368", reason="guess", author="Bob")
    assert late.status_code == 409 and "corrected by Ada" in late.text
    assert answer(client, second, "correct", value="274", reason="drawing").status_code == 200
    assert [(decision.column, decision.value) for decision in in_force("rexnord-c4")] == [("B", 367), ("C", 274)]


def test_no_revision_of_an_edition_that_was_replaced_meanwhile(samples_store, client):
    first, second = (client.get(f"/review?catalog=rexnord-c4&at={at}") for at in (1, 2))
    answer(client, first, "correct", value="367", reason="drawing")
    gearcat.publish_edition("rexnord-c4", "samples-r2")
    late = answer(client, second, "correct", value="274", reason="drawing")
    assert late.status_code == 409 and "Go to edition samples-r2" in late.text


def test_a_kind_is_accepted_and_undone_as_one(samples_store, client):
    kinds = [item.kind for item in gearcat.list_review("stober-c")[0].items]
    shown = client.get(f"/review?catalog=stober-c&at={kinds.index('tolerance-read-as-digits') + 1}")
    done = answer(client, shown, "accept-kind")
    assert open_count("stober-c") == len(kinds) - kinds.count("tolerance-read-as-digits")
    assert answer(client, shown, "accept-kind").status_code == 409
    assert "is undone" in answer(client, done, "undo").text
    assert open_count("stober-c") == len(kinds)
    assert answer(client, done, "undo").status_code == 409


@pytest.mark.parametrize(
    ("action", "typed", "cause"),
    [
        ("correct", {"value": "367"}, "give a reason"),
        ("correct", {"reason": "why"}, "give its value"),
        ("correct", {"value": "367", "reason": "why", "author": " "}, "Give your name"),
        ("correct", {"value": HOSTILE, "reason": HOSTILE}, "Give it in mm"),
        ("confirm", {"value": "367", "reason": "why"}, "give no value"),
        (HOSTILE, {}, "is no action"),
    ],
)
def test_a_bad_answer_is_refused_beside_the_form(samples_store, client, action, typed, cause):
    refused = answer(client, client.get("/review?catalog=rexnord-c4"), action, **typed)
    assert refused.status_code == 400 and cause in refused.text and 'id="decision"' in refused.text
    assert HOSTILE not in refused.text and "Overrule" not in refused.text and not in_force("rexnord-c4")


def test_a_figure_is_shown_in_its_source_and_corrected_from_there(samples_store, client):
    shown = client.get("/source", query_string=HOUSING_B)
    assert all(part in shown.text for part in ("367.1", "Suspect", "rexnord-c4.pdf, page 6", "data:image/png"))
    address = html.unescape(re.search(r'href="([^"]+)">Correct this', shown.text)[1])
    answer(client, client.get(address), "correct", value="367", reason=HOSTILE, author=HOSTILE)
    after = client.get("/source", query_string=HOUSING_B | {"edition": "samples-r2"}).text
    assert "367 mm" in after and "&lt;script&gt;" in after and HOSTILE not in after
    assert "Suspect" in client.get("/source", query_string=HOUSING_B).text


def test_a_text_is_shown_as_lines(client, excerpt, tmp_path):
    lines = excerpt.split("\n")
    lines[88] += " <i>"  # the thermal powers of family C, which lack size M
    (tmp_path / "a<i>.txt").write_text("\n".join(lines), "utf-8")
    gearcat.ingest_catalog(tmp_path / "a<i>.txt")
    shown = client.get("/review?catalog=rexnord-c4")
    assert "90 &lt;i&gt;" in shown.text and "a&lt;i&gt;.txt, line 89" in shown.text and "<i>" not in shown.text
    answer(client, shown, "correct", value="90", reason="a letter")
    assert [(decision.key["size"], decision.value) for decision in in_force("rexnord-c4")] == [("M", 90)]
    address = {"catalog": "rexnord-c4", "table": "hollow_shaft", "key": '{"size": "L"}', "column": "T3"}
    assert "<mark>159,4</mark>" in client.get("/source", query_string=address).text


def test_bad_addresses(store, client):
    keys = ("", "[", "[" * 5000, '{"size": []}', '{"self": 1}', "{}", '{"size": "none"}')
    for change in (*({"key": key} for key in keys), *({name: HOSTILE} for name in (*HOUSING_B, "edition"))):
        for path in ("/source", "/review"):
            response = client.get(f"{path}?{urlencode(HOUSING_B | change)}")
            assert response.status_code == 400 and HOSTILE not in response.text
    for query in ("at=-1", "at=x", f"at={10**30}", "last=x-", f"last=0-{10**30}"):
        assert client.get(f"/review?catalog=stober-c&{query}").status_code == 200
    assert client.post("/review").status_code == 400
    assert "not inferred" in client.get("/review/columns?catalog=stober-c").text


def test_the_overview(client):
    assert "/catalogs/samples" in client.get("/review").text
    gearcat.ingest_catalog(EXCERPT)
    assert f"Review {open_count('rexnord-c4')} items" in client.get("/review").text


def test_columns_are_drawn_and_confirmed(acme, client):
    address = "/review/columns?catalog=acme"
    picture = client.get("/review/columns/picture?catalog=acme&page=2")
    assert Image.open(io.BytesIO(picture.data)).height == 1800
    assert client.get("/review/columns/picture?catalog=acme&page=9").status_code == 400
    for data, cause in (({"unit-2": "kW"}, "a unit of torque"), ({"title": ""}, "A title"), ({"meaning-0": "x"}, "no")):
        refused = client.post(address, data=data)
        assert refused.status_code == 400 and cause in refused.text
    assert "confirmed as they were read" in client.post(address, follow_redirects=True).text
    assert len(gearcat.list_editions()) == 1


def test_a_changed_column_gives_a_new_draft(acme, open_page):
    with open_page() as page:
        page.goto("/review/columns?catalog=acme")
        page.get_by_role("button", name="Confirm the columns").click()
        page.get_by_role("link", name="Check what its columns mean").click()
        page.get_by_label("title").fill(HOSTILE)
        page.get_by_label("Meaning of P1").select_option(label="Leave it out")
        page.get_by_label("Unit of M2").select_option("daNm")
        page.get_by_role("button", name="Confirm the columns").click()
        page.wait_for_selector("[data-state=done]")
        page.goto("/review/columns?catalog=acme")
        assert page.inner_text("h1") == f"Columns: {HOSTILE}"
    assert [(edition.state, edition.sources) for edition in gearcat.list_editions()] == [("draft", ("first.pdf",))] * 2
    rows = json.loads(gearcat.export_table("acme", "ratings", file_format="json"))
    assert [(row["torque_nm"], row["power_kw"]) for row in rows if row["ratio"] == 25] == [(3800, None), (7600, None)]
