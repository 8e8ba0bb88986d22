"""The workbench's catalog pages: upload, tables, diff and publishing."""

import html
import io
import re
import tempfile
import time
import urllib.request

import openpyxl
import pytest

import gearcat
from gearcat.jobs import background
from gearcat.web import catalogs
from tests.conftest import CONVEYOR, text_of
from tests.editions import ratings_of, rerated
from tests.workbench import served

REXNORD = {"catalog": "rexnord-c4", "edition": "first"}
HOSTILE = "<img src=x>&\"'"


def states():
    return {edition.label: edition.state for edition in gearcat.list_editions() if edition.catalog == "rexnord-c4"}


def until(condition):
    deadline = time.monotonic() + 120
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.1)
    return result


def upload(client, data, name, **form):
    return client.post("/catalogs/upload", data={"files": (io.BytesIO(data), name), **form})


def finished(client, response):
    assert response.status_code == 303
    until(lambda: re.search('data-state="(done|failed)"', client.get(response.location).text))
    return client.get(response.location).text


def draft(tmp_path, text, label):
    (tmp_path / "new.txt").write_text(text, "utf-8")
    gearcat.ingest_catalog(tmp_path / "new.txt", edition=label)
    return REXNORD | {"edition": label}


@pytest.fixture
def temporary(tmp_path, monkeypatch):
    """The folder in which this process and its children make their temporary ones."""
    (folder := tmp_path / "temporary").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    monkeypatch.setenv("TMPDIR", str(folder))
    return folder


def test_a_rerated_edition_is_uploaded_compared_and_published(store, open_page, tmp_path):
    quote = gearcat.write_quote(CONVEYOR | {"reference": "Q-17"}, tmp_path / "pack", catalog="rexnord-c4")
    (tmp_path / "spring.txt").write_text(rerated(dict.fromkeys("JKLM", 0.7)), "utf-8")
    with open_page() as page:
        page.goto("/catalogs")
        page.get_by_label("Files", exact=True).set_input_files(tmp_path / "spring.txt")
        page.get_by_label("Edition", exact=True).fill("second")
        page.get_by_role("button", name="Upload").click()
        page.wait_for_selector('[data-state="done"]')
        page.get_by_role("link", name="See the changes and publish").click()
        affected = page.locator("#affected tbody tr").inner_text()
        assert all(text in affected for text in ("Q-17", quote.choice.designation, "fail"))
        assert "-30.0 %" in page.locator(".changes").inner_text()
        assert states() == {"first": "current", "second": "draft"}
        page.get_by_role("button", name="Publish").click()
        page.get_by_text("This edition is current").wait_for()
        assert "from spring.txt" in page.inner_text("main")
    assert states() == {"first": "published", "second": "current"}


@pytest.mark.floors
def test_a_bad_upload_is_explained_by_its_own_name_and_leaves_nothing(client, temporary):
    assert "Load the samples" in client.get("/catalogs").text
    nothing = client.post("/catalogs/upload", data={"edition": HOSTILE})
    assert (nothing.status_code, "No file was chosen" in nothing.text, "<img" in nothing.text) == (400, True, False)
    empty, prose = upload(client, b"", "../../<b>.txt"), upload(client, b"Dear customer", "letter.txt")
    assert "Failed: b.txt is empty" in finished(client, empty)
    assert "in the field “Catalog”" in finished(client, prose)
    assert not list(temporary.iterdir())
    assert gearcat.list_editions() == []


def test_an_upload_past_the_limit_is_refused(client, temporary, monkeypatch):
    monkeypatch.setattr(catalogs, "MAX_FILE_MB", 1)
    body = b"x" * 3 * 2**20
    response = client.post("/catalogs/upload", data=body, content_type="multipart/form-data; boundary=b")
    assert (response.status_code, "limit of 1 MB" in response.text) == (413, True)
    assert not list(temporary.iterdir())


def test_ingests_take_turns_in_a_bounded_queue(client, excerpt, monkeypatch):
    monkeypatch.setattr(background, "MAX_OPEN_TASKS", 2)
    first, second, third = (upload(client, excerpt.encode(), "c4.txt") for _ in range(3))
    assert 'data-state="queued"' in client.get(second.location).text
    assert (third.status_code, "Try again" in third.text) == (400, True)
    assert first.location in client.get("/catalogs").text
    assert "had been read before" in finished(client, second)
    assert list(states().values()) == ["draft"]


def test_an_ingest_ends_with_the_server(tmp_path, temporary):
    with served(tmp_path / "store.db") as address:
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with opener.open(f"{address}/catalogs/samples", b"") as response:
            assert b"Reading the samples" in response.read()
        assert list(temporary.iterdir())
    until(lambda: not list(temporary.iterdir()))
    assert gearcat.list_editions() == []


def test_a_table_is_filtered_paged_and_linked_to_its_source(store, client, excerpt):
    def shown(**query):
        return client.get("/catalogs/table", query_string=REXNORD | {"table": "ratings"} | query).text

    torques = {key[:4]: rating[0] for key, rating in ratings_of(excerpt).items() if key[4] == "torque_nm"}
    (family, size, ratio, speed), torque_nm = next(iter(torques.items()))
    one = shown(text=f"{family} {size.lower()} ratio_nominal={ratio:g} {speed:g}")
    assert f"1 of {len(torques)} rows" in one
    assert re.search(rf'href="/source\?[^"]*column=torque_nm"\s*>{torque_nm}</a>', one)
    last = -(-len(torques) // 100)
    assert f"Page {last} of {last}" in shown(page=999)
    assert "No row fits" in shown(status="reviewed")


def test_doubtful_cells_are_marked_not_only_coloured(samples_store, client):
    found = next(
        review for review in gearcat.list_findings() if any(one.cell.status == "suspect" for one in review.cells)
    )
    table = next(one.table for one in found.cells if one.cell.status == "suspect")
    query = {"catalog": found.catalog, "table": table, "status": "suspect"}
    assert 'aria-label="suspect">?</span> suspect</a>' in client.get("/catalogs/table", query_string=query).text


def test_a_misread_edition_is_published_only_anyway_and_can_be_taken_back(store, client, tmp_path, excerpt):
    lines = excerpt.split("\n")
    start = next(n for n, line in enumerate(lines) if "stage (D)" in line)
    part = draft(tmp_path, "\n".join(lines[:start]), HOSTILE)
    refused = client.post("/catalogs/publish", data=part)
    assert (refused.status_code, "Publish anyway" in refused.text, "--force" in refused.text) == (409, True, False)
    assert states()[HOSTILE] == "draft"
    for page in ("", "/edition", "/table", "/diff"):
        text = client.get(f"/catalogs{page}", query_string=part | {"text": HOSTILE}).text
        assert (HOSTILE in html.unescape(text), "<img" in text) == (True, False)
    client.post("/catalogs/publish", data=part | {"force": "yes"})
    assert states()[HOSTILE] == "current"
    assert "Make current" in client.get("/catalogs/diff", query_string=REXNORD).text
    client.post("/catalogs/publish", data=REXNORD)
    assert states() == {"first": "current", HOSTILE: "published"}


@pytest.mark.floors
def test_downloads(store, client, tmp_path, excerpt):
    query = draft(tmp_path, rerated({"M": 1.1}), "../second") | {"old": "first"}

    def got(page):
        return io.BytesIO(client.get(f"/catalogs/{page}", query_string=query).data)

    rows = sum(key[4] == "torque_nm" for key in ratings_of(excerpt))
    assert openpyxl.load_workbook(got("export"))["ratings"].max_row == rows + 1
    assert "raised" in [cell.value for cell in openpyxl.load_workbook(got("changes.xlsx"))["changes"]["A"]]
    assert "from edition first to edition ../second" in text_of(got("changes.pdf"), slice(1))
    assert "../second" in text_of(got("validation"), slice(1))


@pytest.mark.parametrize("page", ["edition", "table", "export", "validation", "diff", "changes.pdf", "progress"])
def test_what_does_not_exist_is_refused(store, client, page):
    for query in ({}, {"catalog": HOSTILE}, REXNORD | {"edition": "\0" + HOSTILE}):
        response = client.get(f"/catalogs/{page}", query_string=query)
        assert (response.status_code in (400, 404), "<img" in response.text) == (True, False)
    odd = REXNORD | {"table": HOSTILE, "old": HOSTILE, "page": "x", "status": "x"}
    assert page == "validation" or client.get(f"/catalogs/{page}", query_string=odd).status_code < 500
