"""A day's work in the workbench, in a real browser at a laptop's width."""

import re
import time
import zipfile

from playwright.sync_api import expect

import gearcat
from tests.conftest import CONVEYOR, SAMPLES, text_of
from tests.editions import ratings_of, rerated
from tests.form_filling import fill_with_pypdf
from tests.workbench import served

UNLABELLED = """() => [...document.querySelectorAll("input:not([type=hidden]), select, textarea, button, a, progress")]
    .filter(it => !it.labels?.length && !it.ariaLabel)
    .filter(it => it.matches("input, select, textarea") || !it.textContent.trim())
    .map(it => it.outerHTML)"""


def downloaded(page, role, name, to):
    with page.expect_download() as download:
        page.get_by_role(role, name=name).first.click()
    download.value.save_as(to)
    return to


def looked_at(page, tmp_path):
    assert page.evaluate(UNLABELLED) == []
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    page.screenshot(path=tmp_path / f"{re.sub(r'[^A-Za-z]+', '-', page.title())}png".replace("-gearcat", "."))


def test_a_spreadsheet_with_five_positions_becomes_one_pdf_and_is_revised(samples_store, open_page, tmp_path):
    (sheet := tmp_path / "plant.csv").write_bytes(
        ((SAMPLES / "plant.csv").read_text() + "Total,,,,9,,,547.5,,,,\n")
        .replace("Sample quarry", "Dişli A.Ş.")
        .encode("cp1254")
    )
    with open_page() as page:
        page.goto("/")
        page.get_by_role("link", name="Spreadsheet").click()
        looked_at(page, tmp_path)
        page.get_by_label("Enquiries").set_input_files(sheet)
        page.get_by_role("button", name="Quote them").press("Enter")
        expect(page.get_by_role("progressbar", name="Rows done")).to_be_visible()
        page.get_by_text("Finished: 5 of 5 rows").wait_for()
        expect(page.get_by_text("row 7 is skipped")).to_be_visible()
        expect(page.get_by_text("as windows-1254")).to_be_visible()
        looked_at(page, tmp_path)
        text = text_of(downloaded(page, "link", "Q-3001.pdf", tmp_path / "quote.pdf"))
        assert all(part in text for part in ("Dişli A.Ş.", "CV-101", "MX-301", "Total mass 9"))
        everything = zipfile.ZipFile(downloaded(page, "link", "Download all papers", tmp_path / "all.zip"))
        assert {"summary.xlsx", "Q-3001/positions.xlsx"} < set(everything.namelist())

        page.goto("/quotes/1")
        page.get_by_role("link", name="Revise the duty of position 2").click()
        page.get_by_label("Quantity").fill("6")
        page.keyboard.press("Enter")
        downloaded(page, "button", "Download pack", tmp_path / "revised.zip")
        page.goto("/quotes/1")
        page.get_by_role("link", name="Quote 6").click()
        assert page.locator("#changes li").all_inner_texts() == ["Position 2: Quantity 6, was 1"]
        looked_at(page, tmp_path)
        downloaded(page, "button", "Revise without position 5", tmp_path / "fewer.zip")
    assert [(it.revision, it.position) for it in gearcat.list_quotes()[10:]] == [(3, label) for label in "1234"]


def test_a_blank_questionnaire_comes_back_half_filled(store, open_page, tmp_path):
    with open_page() as page:
        page.goto("/")
        blank = downloaded(page, "button", "Download the questionnaire", tmp_path / "blank.pdf")
        values = {"customer": "Mill \U000f0000", "output_power_kw": "110", "hours_per_day": "all day"}
        fill_with_pypdf(blank, tmp_path / "half.pdf", values)
        page.get_by_label("Drop a returned questionnaire").set_input_files(tmp_path / "half.pdf")
        expect(page.get_by_text("filled as far as the questionnaire goes")).to_be_visible()
        expect(page.get_by_label("Absorbed power")).to_have_value("110")
        expect(page.locator("#hours_per_day-note")).to_contain_text("all day")
        looked_at(page, tmp_path)
        page.get_by_label("Running time per day").fill("24")
        page.locator("#output_speed_rpm").fill("48")
        page.get_by_label("Application").focus()
        expect(page.locator("#applications option[value='belt conveyors']")).to_have_count(1)
        page.keyboard.type("belt conveyor")
        page.keyboard.press("Enter")
        downloaded(page, "button", "Download pack", tmp_path / "pack.zip")
        expect(page.locator("#warnings")).to_contain_text("no font has a glyph for U+F0000")
        looked_at(page, tmp_path)


def test_a_publish_shows_in_the_diff_and_the_quotes_and_a_catalog_can_go(store, open_page, tmp_path, excerpt):
    for label, factors in (("level", {}), ("second", {"K": 0.9})):
        (tmp_path / "new.txt").write_text(rerated(factors), "utf-8")
        gearcat.ingest_catalog(tmp_path / "new.txt", edition=label, publish=not factors)
    gearcat.write_quote(CONVEYOR, tmp_path / "quote")
    with open_page() as page:
        page.goto("/catalogs/diff?catalog=rexnord-c4&edition=second")
        summary = dict(text.split("\n") for text in page.locator("#summary div").all_inner_texts())
        units = {key[:3] for key in ratings_of(excerpt) if key[1] == "K"}
        assert summary == {
            "Units added": "0", "Units withdrawn": "0", "Ratings up": "0", "Ratings down": str(len(units)),
            "Quotes broken": "1",
        }  # fmt: skip
        looked_at(page, tmp_path)
        page.get_by_role("button", name="Publish").click()
        page.get_by_role("link", name="Quotes", exact=True).click()
        expect(page.get_by_role("cell", name="fails today; quoted as “pass”")).to_be_visible()
        looked_at(page, tmp_path)

        page.goto("/review?catalog=stober-c&edition=first")
        shown = page.locator("main").inner_text()
        assert "None" not in shown and not re.search(r"[a-z]_[a-z]", shown)
        looked_at(page, tmp_path)

        page.goto("/catalogs")
        looked_at(page, tmp_path)
        page.get_by_role("link", name="Remove Rexnord").press("Enter")
        page.get_by_role("button", name="Remove rexnord-c4").press("Enter")
        page.wait_for_url("**/catalogs")
        expect(page.get_by_role("link", name="second")).to_have_count(0)
        page.goto("/quotes/1")
        assert zipfile.is_zipfile(downloaded(page, "link", "Download again", tmp_path / "again.zip"))


def test_wrong_passwords_are_slowed_down(open_page, tmp_path, monkeypatch):
    with open_page() as page:
        monkeypatch.setenv("GEARCAT_PASSWORD", "a long password")
        with served(tmp_path / "other.db") as address:

            def status(password):
                credentials = {"username": "", "password": password, "send": "always"}
                with page.context.browser.new_context(http_credentials=credentials) as context:
                    return context.request.get(f"{address}/catalogs").status

            guesses = [status(f"guess {number}") for number in range(8)]
            assert guesses[0] == 401 and 429 in guesses
            deadline = time.monotonic() + 60
            while status("a long password") != 200:
                assert time.monotonic() < deadline
                time.sleep(0.3)
