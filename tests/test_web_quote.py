import html
import io
import json
import re
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

import gearcat
from gearcat.schemas.duty import Duty
from gearcat.web.duty_form import DutyForm
from tests.conftest import CONVEYOR, text_of

MARKUP = '"><script>alert(1)</script>'


def test_quote_in_the_browser(store, open_page, tmp_path):
    returned = tmp_path / "returned.pdf"
    gearcat.write_questionnaire(returned, duty=CONVEYOR | {"reference": "Q-17", "answers": {"remarks": "by May"}})
    with open_page() as page:
        page.goto("/")
        dropped = page.evaluate_handle(
            """bytes => { const own = new DataTransfer();
                own.items.add(new File([new Uint8Array(bytes)], "returned.pdf")); return own; }""",
            list(returned.read_bytes()),
        )
        with page.expect_navigation():
            page.dispatch_event("main", "drop", {"dataTransfer": dropped})
        assert page.get_by_label("Absorbed power").input_value() == "110"
        page.get_by_label("Customer").fill("Müller & Söhne")
        page.get_by_label("Ambient temperature").fill("warm")
        page.keyboard.press("Enter")
        assert page.locator("#ambient_c-note").inner_text() == "'warm' is not a number."
        page.get_by_label("Ambient temperature").fill("86 °F")
        page.keyboard.press("Enter")
        page.locator(".unit > summary").first.click()
        check = page.locator(".check", has_text="Torque").first
        check.locator("summary").click()
        assert check.get_by_text("Calculation").is_visible()
        assert check.get_by_role("link").first.get_attribute("href").startswith("/source?catalog=rexnord")
        button = page.get_by_role("button", name="Download pack").nth(1)
        designation = button.get_attribute("value")
        with page.expect_download() as first:
            button.dblclick()
        with zipfile.ZipFile(first.value.path()) as pack:
            paper, result = pack.read("quote.pdf"), json.loads(pack.read("selection.json"))
        assert result["choice"]["designation"] == designation
        assert result["duty"]["ambient_c"] == 30
        assert result["duty"]["answers"]["remarks"] == "by May"

        page.get_by_role("navigation").get_by_role("link", name="Quotes").click()
        page.get_by_role("searchbox").fill("MÜLLER q-17")
        with page.expect_navigation():
            page.keyboard.press("Enter")
        page.get_by_role("link", name="Quote 1").click()
        with page.expect_download() as again:
            page.get_by_role("link", name="Download again").click()
        with zipfile.ZipFile(again.value.path()) as pack:
            assert pack.read("quote.pdf") == paper
        page.get_by_role("link", name="Copy into a new quote").click()
        assert page.get_by_label("Customer").input_value() == "Müller & Söhne"
    assert len(gearcat.list_quotes()) == 1


def test_an_empty_store_offers_the_samples_and_every_field_has_a_box(client):
    page = client.get("/").text
    assert 'action="/catalogs/samples"' in page
    assert set(Duty.model_fields) - set(re.findall(r'name="(\w+)"', page)) == {"cycle", "answers"}
    assert 'name="input_speed_rpm" value="" placeholder="1500"' in page
    assert 'value="110"' in client.get("/select", query_string=CONVEYOR).text


@given(st.floats(0.001, 30000) | st.integers(1, 999_999).map(lambda thousandths: thousandths / 1000), st.booleans())
def test_a_duty_survives_the_form(number, flag):
    step = {"duration_s": number, "output_speed_rpm": -number, "output_torque_nm": 5}
    fields = {"output_speed_rpm": number, "reversing": flag, "atex": flag, "cooling": ["fan", "coil"], "cycle": [step]}
    fields |= {"options": ["paint, matt"], "cooling": "any"} if flag else {"options": ["a, b", "c"]}
    duty = Duty.parse(fields | {"answers": {"motor_speed_rpm": number, "own_note": "a\nb"}})
    assert DutyForm.of(duty.stated()).duty().stated() == duty.stated()


@pytest.mark.parametrize(
    ("change", "errors"),
    [
        ({"hours_per_day": "25", "altitude_m": "3 kW"}, {"hours_per_day": "24", "altitude_m": "converted to m"}),
        ({"output_speed_rpm": ""}, {"output_speed_rpm": "Output speed is missing"}),
        ({"output_torque_nm": "5"}, {"output_power_kw": "disagree"}),
        ({"cycle_3_duration_s": "2"}, {"cycle_3_output_speed_rpm": "missing", "cycle_3_output_torque_nm": "missing"}),
        ({"answers_motor_speed_rpm": "fast"}, {"answers_motor_speed_rpm": "not a number"}),
        ({"cooling": "ice"}, {"cooling": "not ice"}),
    ],
)
def test_errors_stand_beside_their_fields(client, store, change, errors):
    answer = client.get("/select", query_string=CONVEYOR | change)
    shown = dict(re.findall(r'id="(\w+)-note" class="error">([^<]*)', answer.text))
    assert answer.status_code == 400
    assert shown.keys() == errors.keys()
    assert all(text in shown[name] for name, text in errors.items())


@pytest.mark.parametrize("change", [{"colour": "red"}, {"cycle": "x"}, {"answers": "x"}, {"answers_": "x"},
                                    {"language": "xx"}, {"designation": "?"}, {"output_power_kw": 90000}])  # fmt: skip
def test_a_refused_quote_is_not_recorded(client, store, change):
    answer = client.post("/quotes", data=CONVEYOR | change)
    assert answer.status_code == 400
    assert 'role="alert"' in answer.text
    assert gearcat.list_quotes() == []


def test_nothing_fits(client, store):
    page = client.get("/select", query_string=CONVEYOR | {"output_power_kw": 90000}).text
    assert "The nearest misses" in page
    assert "Download pack" not in page


@pytest.mark.parametrize(("name", "data"), [("a.pdf", b"%PDF-1.4 cut"), ("../a.toml", b"= ="), ("..", b""), ("", b"")])
def test_a_file_that_is_no_duty(client, name, data):
    answer = client.post("/duty", data={"file": (io.BytesIO(data), name)})
    assert answer.status_code == 400
    assert 'role="alert"' in answer.text
    assert "gearcat-" not in answer.text


def test_text_stays_text_and_warnings_reach_the_user(client, store):
    duty = CONVEYOR | {"customer": MARKUP, "reference": "\U00013000", "answers_remarks": f"</textarea>{MARKUP}"}
    answer = client.post("/quotes", data=duty | {"language": "de"})
    assert "quote-1-READ-WARNINGS.zip" in answer.headers["Content-Disposition"]
    with zipfile.ZipFile(io.BytesIO(answer.data)) as pack:
        assert pack.read("WARNINGS.txt")
        assert "Datenblatt" in text_of(io.BytesIO(pack.read("datasheet.pdf"))).title()
    asked = {"/": duty, "/select": duty, "/quotes": {"q": MARKUP}, "/quotes/1": {}, "/designation": {"code": MARKUP}}
    for path, query in asked.items():
        page = client.get(path, query_string=query).text
        assert "<script>" not in page
        assert MARKUP in html.unescape(page)
    assert "Quote 1" in client.get("/quotes?page=99").text
    assert "Quote 1" not in client.get("/quotes?q=nobody&page=x").text
    assert client.get(f"/quotes/{10**30}/pack").status_code == 404


def test_designation(client, samples_store):
    code = gearcat.select(CONVEYOR).candidates[0].designation
    page = client.get("/designation", query_string={"code": code.lower()}).text
    assert all(text in page for text in (code, "Meaning", "installed", "Dimensions:", "/source?"))
    sheet = client.get("/designation/datasheet", query_string={"code": code})
    assert code in text_of(io.BytesIO(sheet.data))
    slow = client.get("/designation", query_string={"code": code, "input_speed_rpm": "slow"})
    assert slow.status_code == 400
    assert 'id="input_speed_rpm-note" class="error"' in slow.text
    assert client.get("/designation/datasheet?code=nothing").status_code == 400
    unrated = client.get("/designation", query_string={"code": "SR240.10.K+29.C39"}).text
    assert "no rating to compare" in unrated
    assert "--duty" not in unrated
