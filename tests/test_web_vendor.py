"""From a vendor's PDF and no profile to a passing quote, in a real browser."""

import tomllib
import zipfile

from playwright.sync_api import expect

from tests.conftest import text_of
from tests.test_vendors import BONENG, boneng_pdf

POSITIONS = {
    "size": "the size", "variant": "the gear unit on the input", "ratio_code": "the code of the ratio",
    "housing": [("H", "foot-mounted", "Fixing: on feet"), ("F", "flange-mounted", "Fixing: by flange")],
    "mounting": [("D1", "horizontal", None), ("D2", "output shaft up", None)],
}  # fmt: skip


def read_again(page, button):
    page.get_by_role("button", name=button).click()
    page.get_by_role("link", name="Rules and order code").click()


def point(page, link, number, words):
    """By the keyboard's way, the lists."""
    page.get_by_role("link", name=link).click()
    page.get_by_label("Page, of 81").fill(str(number))
    page.get_by_role("button", name="Show").click()
    for slot, text in words.items():
        page.get_by_label(slot).first.select_option(label=text)


def test_boneng_is_taught_from_its_pdf_to_a_passing_quote(open_page, tmp_path):
    pdf = boneng_pdf()
    with open_page() as page:
        page.goto("/catalogs")
        page.get_by_label("Files", exact=True).set_input_files(pdf)
        page.get_by_label("Catalog", exact=True).fill("Boneng C")
        page.get_by_role("button", name="Upload").click()
        page.wait_for_url("**/review/columns*")
        page.goto("/catalogs/edition?catalog=boneng-c")
        expect(page.get_by_text("No duty can pass yet. Missing: heat, confirmation.")).to_be_visible()

        page.get_by_role("link", name="Point to service factor").click()
        expect(page.get_by_label("Page, of 81")).to_have_value("9")
        page.locator("rect", has_text="1.00").nth(1).click()  # the first figure of 1.00(1.00), by the mouse
        page.locator("rect", has_text="1.00").nth(2).click()
        words = {"Its hours a day": "≤2", "uniform load": "Uniform", "moderate load": "Moderate", "heavy load": "Heavy"}
        for slot, text in (words | {"every page": "Operating hours"}).items():
            page.get_by_label(slot).select_option(label=text)
        page.screenshot(path=tmp_path / "point.png")
        read_again(page, "Read this table")
        limits = {"Starts an hour": "10", "Highest input speed": "1800 in ≤1800rpm Consult us"}
        point(page, "Point to frequent starts", 9, {"Highest input speed": limits["Highest input speed"]})
        starts = page.get_by_label("Starts an hour")
        texts = starts.locator("option").all_inner_texts()
        starts.select_option(index=texts.index("are") + 1)
        read_again(page, "Read this table")
        point(
            page,
            "Point to the codes of the ratios",
            15,
            {"One code": "B32", "nominal ratio": "3.15", "every page": "Code"},
        )
        read_again(page, "Read this table")
        mass = {"One mass": "165 in Weight: 165kg(Without motor and oil)", "Its size": "C210 in C210F"}
        point(page, "Point to mass", 53, mass | {"its fixing": "F in C210F", "every page": "Flange-mounted"})
        read_again(page, "Read this table")

        page.get_by_label("Template").fill("{size}{housing}A[/{variant}]-{ratio_code}-{mounting}")
        page.get_by_role("button", name="Show its positions").click()
        for name, codes in POSITIONS.items():
            if isinstance(codes, str):
                page.get_by_role("group", name=name, exact=True).get_by_label("Comes from").select_option(label=codes)
            for number, (code, meaning, build) in enumerate(() if isinstance(codes, str) else codes, start=1):
                page.get_by_label(f"{name}: code {number}").fill(code)
                page.get_by_label(f"{name}: meaning {number}").fill(meaning)
                page.get_by_label(f"{name}: build {number}").select_option(
                    label=build or "says nothing about the build"
                )
        page.get_by_label("rates no heat").fill("the catalog asks for no thermal check")
        page.get_by_label("no starting torque").fill("f1 allows for starts")
        for rule in ("a coloured line", "with B on its input", "I have held"):
            page.get_by_label(rule).check()
        example = {"Absorbed power": "1.6", "Output speed": "26", "Input speed": "1450", "Running time": "6"}
        for label, text in (example | {"The unit that it arrives at": "C307FA-C56"}).items():
            page.get_by_role("textbox", name=label).fill(text)
        page.get_by_label("Nature of load").select_option("moderate")
        page.locator("[name='example.fixing']").select_option("flange")
        read_again(page, "Save and read again")
        expect(page.get_by_text("A duty can pass with this catalog.")).to_be_visible()
        expect(page.get_by_text("gives C307FA-C56-D1 (pass), as it should")).to_be_visible()
        page.screenshot(path=tmp_path / "vendor.png", full_page=True)

        with page.expect_download() as download:
            page.get_by_role("link", name="Download the profile").click()
        download.value.save_as(profile := tmp_path / "boneng.toml")
        assert "165" not in str(tomllib.loads(profile.read_text("utf-8"))["tables"]["masses"])
        page.goto("/catalogs")  # as a colleague would
        page.get_by_label("Files", exact=True).set_input_files(pdf)
        page.get_by_label("Profile, if a colleague").set_input_files(profile)
        page.get_by_role("button", name="Upload").click()
        page.get_by_role("link", name="See the changes and publish").click()
        page.get_by_role("button", name="Publish").click()

        page.goto("/select?" + "&".join(f"{name}={value}" for name, value in BONENG.items()))
        with page.expect_download() as download:
            page.get_by_role("button", name="Download pack for C210FA-C22-D1", exact=True).click()
        zipfile.ZipFile(download.value.path()).extractall(tmp_path / "pack")
    text = text_of(tmp_path / "pack" / "quote.pdf")
    assert [it for it in ("Verified.", "4,093 Nm 4,500 Nm", "14,000 N 15,570 N", "165 kg") if it not in text] == []
