"""The .po files against the source, and whole packs in each language."""

import ast
import re
from string import Formatter

import pytest
from jinja2 import Environment, nodes

import gearcat
from gearcat.output.wording import Wording, translations
from gearcat.schemas.duty import Duty
from gearcat.schemas.phrases import joined, phrase
from scripts import phrases
from tests.conftest import CONVEYOR, text_of

LANGUAGES = sorted(path.stem for path in phrases.LOCALES.glob("*.po") if path.stem != "en")
STEP = {"duration_s": 2, "output_speed_rpm": 160, "output_torque_nm": 100}
DUTIES = {
    "rexnord-c4": CONVEYOR,
    "rossi-g": {"output_power_kw": 160, "output_speed_rpm": 29, "load": "moderate", "radial_load_n": 50000},
    "renold-k": {"output_power_kw": 13, "output_speed_rpm": 45, "load": "uniform"},
    "redex-sr": {"output_torque_nm": 300, "output_speed_rpm": 167, "input_speed_rpm": 1000, "load": "moderate"},
    "stober-c": {"cycle": [STEP, STEP | {"output_speed_rpm": 80}], "radial_load_n": 1500},
}
# The customer's words and the catalogs' titles stay as they are.
NAMES = re.compile(r"belt conveyor|helical\s+geared\s+motors|[GK] series", re.IGNORECASE)


@pytest.fixture(scope="module")
def source():
    return {text for text, _, _ in phrases.occurrences()}


def placeholders(text):
    return {name for _, name, _, _ in Formatter().parse(text) if name is not None}


def words(text):
    return set(re.findall(r"[^\W\d]{3,}", re.sub(r"\{\w+\}", "", text).lower()))


def english_in(text, language):
    """Words of the phrases that no translation has."""
    said = translations(language)
    return words(NAMES.sub("", text)) & words(" ".join(said)) - words(" ".join(said.values()))


def on_paper(text):
    return translations("en").get(text, text)


def test_every_phrase_is_a_literal_that_the_tool_finds():
    literals = set()
    for path in phrases.PACKAGE.rglob("*.py"):
        for call in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(call, ast.Call) and ast.unparse(call.func).rpartition(".")[2] == "phrase":
                assert isinstance(call.args[0], ast.Constant), f"{path}:{call.lineno}"
                literals.add(call.args[0].value)
    for path in phrases.PACKAGE.glob("templates/*.html"):
        for call in Environment().parse(path.read_text("utf-8")).find_all(nodes.Call):
            if isinstance(call.node, nodes.Name) and call.node.name == "_":
                assert isinstance(call.args[0], nodes.Const), f"{path}:{call.lineno}"
                literals.add(call.args[0].value)
    assert literals == {text for text, path, _ in phrases.occurrences() if path.suffix != ".toml"}


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_phrase_is_translated(source, language):
    assert sorted(source - translations(language).keys()) == [], "run `make translations` and fill these in"


@pytest.mark.parametrize("language", ["en", *LANGUAGES])
def test_nothing_is_obsolete_and_the_tool_would_change_nothing(source, language):
    path = phrases.LOCALES / f"{language}.po"
    said = phrases.read(path)
    assert sorted(said.keys() - source) == [], "run `make translations`"
    assert phrases.updated(path, source, said).splitlines() == path.read_text("utf-8").splitlines()


def test_the_tool_adds_and_drops_phrases_and_keeps_the_rest(tmp_path):
    path = tmp_path / "es.po"
    path.write_text("# Spanish\n")
    path.write_text(phrases.updated(path, {"size", "new"}, {"size": "tamaño", "old": "viejo"}), "utf-8")
    assert phrases.read(path) == {"new": "", "size": "tamaño"}
    assert path.read_text("utf-8").startswith("# Spanish\n")


@pytest.mark.parametrize("language", ["en", *LANGUAGES])
def test_a_translation_keeps_placeholders_and_symbols(language):
    for text, said in translations(language).items():
        assert placeholders(said) == placeholders(on_paper(text)) <= placeholders(text), text
        symbols = re.findall(r"\b[A-Za-z]+\d\w*", re.sub(r"\{\w+\}", "", on_paper(text)))
        assert [symbol for symbol in symbols if symbol not in said] == [], text


@pytest.mark.parametrize("language", ["en", *LANGUAGES])
def test_a_paper_has_none_of_the_words_meant_for_the_terminal(source, language):
    fields = "|".join(Duty.model_fields)
    ours = re.compile(rf"[a-z]_[a-z]|\{{field\}}|gearcat|\bthe store\b|\bstate ({fields})\b", re.IGNORECASE)
    assert [said for text in source if ours.search(said := translations(language).get(text, text))] == []


def test_the_terminal_keeps_the_remedy_that_the_paper_rewords(samples_store, tmp_path):
    duty = {"output_power_kw": 110, "output_speed_rpm": 48}
    pack = gearcat.write_quote(duty, tmp_path / "quote", catalog="rexnord-c4")
    assert any("state application or service_factor" in check.reason for check in pack.choice.checks)
    text = text_of(tmp_path / "quote" / "quote.pdf")
    assert "neither is stated" in text and "service_factor" not in text


def test_french_has_a_space_before_a_colon_or_semicolon():
    text = joined((joined((phrase("Backstop"), phrase("yes")), ": "), phrase("fan")))
    assert Wording("fr").say(text) == "Antidévireur\xa0: oui\xa0; ventilateur"
    assert Wording("de").say(text) == "Rücklaufsperre: ja; Lüfter"


@pytest.mark.parametrize(
    ("language", "catalog", "term"),
    [
        ("de", "rexnord-c4", "Wärmegrenzleistung"),
        ("de", "stober-c", "Kippmoment"),
        ("fr", "redex-sr", "douille planétaire"),
        ("fr", "renold-k", "Facteur de service"),
        ("it", "rossi-g", "Forma costruttiva"),
        ("it", "stober-c", "Momento ribaltante"),
    ],
)
def test_a_pack_holds_no_english(samples_store, tmp_path, language, catalog, term):
    style = {"language": language}
    if catalog == "stober-c":  # without ratings there is no quote
        gearcat.write_datasheet("C202N0280EZ401U", tmp_path / "quote" / "quote.pdf", duty=DUTIES[catalog], style=style)
    else:
        gearcat.write_quote(DUTIES[catalog], tmp_path / "quote", catalog=catalog, style=style)
    text = text_of(tmp_path / "quote" / "quote.pdf")
    assert term in text
    assert english_in(text, language) == set()
    assert english_in(f"{text} Ask the vendor", language) == {"ask", "the", "vendor"}


@pytest.mark.parametrize(
    "unusual",
    [
        {"atex": True, "backstop": "cw", "ambient_c": 55, "altitude_m": 6000, "environment": "dusty"},
        {"shaft": "shrink_disc", "fixing": "torque_arm", "prime_mover": "combustion"},
        {"output_drive": "chain", "axial_load_n": 900, "input_radial_load_n": 500, "load_inertia_kgm2": 5000},
        {"direction": "same", "back_driving": True, "reversing": True, "starts_per_hour": 500, "options": ["xyz"]},
        {"mounting": "X9"},
    ],
)
def test_the_reasons_and_assumptions_of_unusual_duties_hold_no_english(samples_store, unusual):
    said = set()
    for catalog, duty in DUTIES.items():
        selection = gearcat.select(duty | unusual, catalog=catalog)
        for candidate in (*selection.candidates, *selection.rejected):
            texts = [assumption.text for assumption in candidate.assumptions]
            texts += [text for check in candidate.checks for text in (check.title, check.reason, check.formula)]
            said |= set(map(Wording("de").say, texts))
    assert len(said) > 50
    assert english_in(" ".join(said), "de") == set()
