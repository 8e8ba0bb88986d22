"""Teaching and uploading in the workbench, mostly in a real browser."""

import csv
import html
import json
import re
import tomllib

import pytest

import gearcat
from gearcat.jobs import sessions
from tests.conftest import shared
from tests.test_web_catalogs import finished, upload
from tests.untaught import HEADERS, TORQUES, catalog, expected, rows, table, typeset

MAX_CLICKS = 9
HOSTILE = "<img src=x>\"'''\\ {{7*7}}"
COUNT_CLICKS = """for (const kind of ["pointerdown", "change"]) document.addEventListener(kind, (event) => {
    if (kind === "pointerdown" || event.target.matches("select")) countClicks(kind === "change" ? 2 : 1) }, true)"""


def ratings(name, edition=None):
    return json.loads(gearcat.export_table(name, "ratings", edition=edition, file_format="json"))


def torques(name, edition=None):
    return {(row["size"], row["ratio"]): row["torque_nm"] for row in ratings(name, edition)}


def send(page, files, name, edition=""):
    page.goto("/catalogs")
    page.get_by_label("Files", exact=True).set_input_files(files)
    page.get_by_label("Catalog", exact=True).fill(name)
    page.get_by_label("Edition", exact=True).fill(edition)
    page.get_by_role("button", name="Upload").click()


def counting_clicks(page):
    """From now on, as the browser sees them. A choice from a list takes two."""
    clicks = []
    page.wait_for_selector("#verdict")
    page.expose_function("countClicks", clicks.append)
    page.evaluate(COUNT_CLICKS)
    return clicks


def click(page, selector):
    page.locator(selector).first.click()
    settled(page)


def settled(page):
    page.wait_for_selector("body:not([aria-busy=true])")


def questions(page):
    return page.locator(".question h2").all_inner_texts()


def save(page):
    page.get_by_role("button", name="Confirm the columns and save").click()
    page.wait_for_selector("[data-state=done]")


def test_a_refused_catalog_is_taught_and_its_next_edition_is_read_unasked(open_page, tmp_path):
    first, second = catalog(tmp_path / "first.pdf"), catalog(tmp_path / "second.pdf", factor=2, speed_rpm=960)
    with open_page() as page:
        send(page, first, "", "2025")
        assert "in the field “Catalog”" in page.get_by_role("alert").inner_text()
        page.keyboard.type("Müller Getriebe\n")  # the file is still chosen
        clicks = counting_clicks(page)
        assert "No ratings yet" in page.inner_text("#verdict")
        assert "rated output torque" in questions(page)[0]
        click(page, "svg [data-column='3']")
        click(page, ".units [value=Nm]")
        click(page, "svg [data-column='1']")
        assert "15 ratings" in page.inner_text("#verdict")
        click(page, "[data-like^='Vaihde numero']")
        assert questions(page) == ["Which input speed are these ratings for?"]
        click(page, "[data-like^='Moottori']")
        assert questions(page) == []
        save(page)
        assert 6 == sum(clicks) <= MAX_CLICKS
        with page.expect_download() as download:
            page.get_by_role("link", name="Download the profile").click()
        profile = tomllib.loads(download.value.path().read_text("utf-8"))
        assert (profile["id"], profile["title"], len(profile["lessons"])) == ("muller-getriebe", "Müller Getriebe", 4)
        page.get_by_role("link", name="Columns").click()
        with page.expect_navigation():
            page.get_by_label("Page with tables").select_option(index=1)
        assert page.locator(".stored td").all_inner_texts()[:4] == ["45", "5", "1450", "610"]
        send(page, second, "müller getriebe", "2026")
        assert "Table findings: 0" in page.inner_text("[data-state=done]")
    assert torques("muller-getriebe", "2025") == expected()
    assert torques("muller-getriebe", "2026") == expected(factor=2)
    assert {row["n1_rpm"] for row in ratings("muller-getriebe", "2026")} == {960}


def test_marking_splitting_a_wrong_unit_and_undo(open_page, tmp_path):
    body = [(f"{i} / {n2}", m, p, 77) for i, n2, m, p in rows("30")]
    path = typeset(tmp_path / "a.pdf", table(body, ("Kerroin", "M2 [Nm]", "P1 [kW]", html.escape(HOSTILE))))
    with open_page() as page:
        send(page, path, "acme")
        page.wait_for_selector("#verdict")
        assert HOSTILE in page.inner_text("#panel") and not page.locator("img").count()
        frame, last = page.locator(".frame").bounding_box(), page.locator("[data-column='3'] .reach").bounding_box()
        page.mouse.move(frame["x"] - 9, frame["y"] - 9)
        page.mouse.down()
        page.mouse.move(last["x"] + last["width"] + 9, frame["y"] + frame["height"] + 9)
        page.mouse.up()
        settled(page)
        assert page.locator(".table").first.locator("form.meaning").count() == 3
        click(page, "[aria-label='Split Kerroin']")
        click(page, "svg [data-column='1']")
        assert "5 ratings" in page.inner_text("#verdict")
        page.get_by_label("Meaning of Kerroin (2)").select_option(label="Output speed")
        page.get_by_label("Unit of M2").select_option("kNm")
        settled(page)
        assert "efficiency" in page.inner_text(".table")
        assert "No ratings yet" in page.inner_text("#verdict")
        click(page, "#undo")
        page.get_by_label("Which size").fill(HOSTILE)
        click(page, ".question button")
        assert not page.locator("img").count()
        save(page)
    assert sorted(row["torque_nm"] for row in ratings("acme")) == sorted(TORQUES["30"])
    assert HOSTILE in [lesson.get("value") for lesson in tomllib.loads(gearcat.export_profile("acme"))["lessons"]]


def test_a_real_page_that_is_refused_is_taught(open_page):
    """It prints a torque for each size, and ranges of ratios. The figures here were read off its image by a model."""
    printed_nm = (12800, 16000, 22000, 27500, 36000, 45000, 58000, 65000, 79000, 90000, 112000)
    with open_page() as page:
        send(page, shared("real-pages/sew-x-hoist/p42.webp"), "Hoist units")
        clicks = counting_clicks(page)
        assert gearcat.list_editions() == []
        page.get_by_label("For which ratios").click()
        page.keyboard.type("63, 71, 80\n")
        page.get_by_role("button", name="The catalog does not say").click()
        page.get_by_text("Input speed: not printed").wait_for()
        save(page)
        assert 3 == sum(clicks) <= MAX_CLICKS
    found = {(row["size"], row["ratio_nominal"]): row["torque_nm"] for row in ratings("hoist-units")}
    assert found == {(f"X{120 + 10 * at}", i): nm for at, nm in enumerate(printed_nm) for i in (63, 71, 80)}


def test_a_real_page_that_names_no_size_is_taught(open_page):
    path = shared("real-pages/sas-hypoid/750w.pdf")
    with shared("real-pages/key.csv").open(encoding="utf-8") as file:
        key = [row for row in csv.DictReader(file) if row["source"] == "sas-hypoid"]
    with open_page() as page:
        send(page, path, "SAS hypoid")
        clicks = counting_clicks(page)
        assert "Which size" in questions(page)[0]
        page.get_by_label("Which size").click()
        page.keyboard.type("F3-750\n")
        page.get_by_text("Size: F3-750").wait_for()
        save(page)
        assert 2 == sum(clicks) <= MAX_CLICKS
    assert {row["size"] for row in ratings("sas-hypoid")} == {"F3-750"}
    assert sorted(row["torque_nm"] for row in ratings("sas-hypoid")) == sorted(float(row["torque_nm"]) for row in key)


def test_an_upload_is_cancelled_and_keeps_its_files(open_page, tmp_path, excerpt):
    (tmp_path / "c4.txt").write_text(excerpt, "utf-8")
    with open_page() as page:
        send(page, tmp_path / "c4.txt", "")
        page.get_by_role("button", name="Cancel").click()
        assert "cancelled" in page.get_by_role("alert").inner_text()
        assert gearcat.list_editions() == []
        page.get_by_role("button", name="Upload").click()
        page.wait_for_selector("[data-state=done]")
    assert len(gearcat.list_editions()) == 1


@pytest.fixture
def sheet():
    lines = [("Malli", *HEADERS[:3], "<img src=x>"), *((size, *row) for size in TORQUES for row in rows(size))]
    return "\n".join(",".join(map(str, line)) for line in lines).encode()


def opened(client, data, name="acme"):
    progress = finished(client, upload(client, data, "list.csv", catalog=name))
    return client.get(html.unescape(re.search(r'id="teach"[^>]* href="([^"]+)"', progress)[1]))


def post(client, shown, form="steps", **data):
    address = html.unescape(re.search(rf'id="{form}"[^>]* action="([^"]+)"', shown.text)[1])
    table_id = re.search(r'name="table" value="([^"]+)"', shown.text)[1]
    return client.post(address, data={"table": table_id, **data}, follow_redirects=form == "steps")


def test_a_sheet_is_shown_as_a_table_and_bad_changes_are_refused(client, sheet):
    shown = opened(client, sheet)
    assert ("<svg" in shown.text, "<img" in shown.text, ">225</td>" in shown.text) == (False, False, True)
    for data, cause in (
        ({"action": "x"}, "no change"),
        ({"action": "mark", "box": "nan 1 2"}, "no change"),
        ({"action": "mark", "box": "0 0 9 9"}, "no "),
        ({"action": "turn", "table": "0-0"}, "has changed meanwhile"),
        ({"action": "mean", "column": "9", "meaning": "ratio"}, "No column"),
        ({"action": "mean", "column": "1", "meaning": HOSTILE}, "is no meaning"),
        ({"action": "mean", "column": "1", "meaning": "torque_nm"}, "a unit of torque"),
        ({"action": "state", "meaning": "n1_rpm", "value": "fast"}, "is no number"),
        ({"action": "join", "column": "5"}, "none after it"),
        ({"action": "forget", "lesson": "1"}, "no lesson 1"),
        ({"form": "save"}, "No table gives ratings yet"),
    ):
        refused = post(client, shown, **data)
        assert (refused.status_code, cause in refused.text, "<img" in refused.text) == (400, True, False), data
    for column, meaning in ((1, "size"), (2, "ratio"), (4, "torque_nm")):
        shown = post(client, shown, action="mean", column=column, meaning=meaning, unit="Nm")
    assert "Teaching acme" in client.get("/catalogs").text
    assert 'data-state="done"' in finished(client, post(client, shown, "save"))
    assert torques("acme") == expected()
    assert "not open any more" in post(client, shown, do="undo").text


def test_the_open_pages_are_bounded_and_changes_are_kept_longest(client, sheet, monkeypatch):
    monkeypatch.setattr(sessions, "MAX_SESSIONS", 2)
    changed, idle = opened(client, sheet, "a"), opened(client, sheet, "b")
    post(client, changed, action="mean", column=2, meaning="ratio")
    assert post(client, idle, do="undo").status_code == 200
    newest = opened(client, sheet, "c")
    assert [post(client, shown, do="judge").status_code for shown in (changed, idle, newest)] == [200, 400, 200]
