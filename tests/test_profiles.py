"""Every profile that comes with gearcat, and what a faulty one is told."""

import re
import tomllib
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import gearcat
from gearcat.ingest.profile import bundled_profiles, parse_profile
from gearcat.schemas.patterns import BoundedPattern
from gearcat.schemas.rules import rules_in
from gearcat.selection import spelling
from tests.conftest import replaced

ROOT = Path(__file__).parents[1]
EXAMPLES = sorted((ROOT / "examples").glob("*.toml"))
BUNDLED = sorted((ROOT / "gearcat" / "profiles").glob("*.toml"))
BONENG = (ROOT / "examples" / "boneng-c.toml").read_text("utf-8")
# The keys whose numbers describe a column or a law, and are no figure of a catalog.
_OF_FORM = {
    "format", "range", "scale", "slack", "max_step", "decimals", "digits", "reach", "heading_reach", "stages",
    "frequency_hz",
}  # fmt: skip


def leaves(value, path=()):
    if isinstance(value, dict):
        return [leaf for key, member in value.items() for leaf in leaves(member, (*path, key))]
    if isinstance(value, list):
        return [leaf for member in value for leaf in leaves(member, path)]
    return [(path, value)]


@pytest.mark.parametrize("path", [*BUNDLED, *EXAMPLES], ids=lambda path: path.name)
def test_a_profile_is_valid_and_holds_no_figure_and_no_page_number(path):
    text, name = path.read_text("utf-8"), path.name.partition(".")[0]
    profile = parse_profile(text, path.name) if path in EXAMPLES else bundled_profiles()[name]
    assert profile.id == name and "ratings" in profile.tables
    written = [(keys, value) for keys, value in leaves(tomllib.loads(text)) if keys[0] != "examples"]
    assert [keys for keys, value in written if type(value) in (int, float) and keys[-1] not in _OF_FORM] == []
    assert [value for _, value in written if re.search(r"\bpages? \d", str(value))] == []


@pytest.mark.parametrize(
    ("old", "new", "problem"),
    [
        ("confirmed = true", "confirmd = true", "selection.confirmd: unknown key; did you mean confirmed?"),
        ("mass_kg = { match", "mass_kg = { mach", "tables.masses.fields.mass_kg.mach: unknown key; did you mean match"),
        ("ambient_min_c = {", "ambient_min = {", "no limit 'ambient_min'; did you mean ambient_min_c?"),
        ("[tables.masses.fields]\nmass_kg", "[tables.masses.fields]\nweight", "masses needs the column mass_kg"),
        ('{oil}-{input_shaft}"', '{oil}-{input_shft}"', "no position 'input_shft'; did you mean input_shaft?"),
        ('{oil}-{input_shaft}"', '{oil.__class__}"', "'{' is out of place"),
        ('source = "masses.housing"', 'source = "masses.fixing"', "no column 'fixing'"),
        ("match = 'AE\\d' }\n\n[tables.masses]", "match = 'AE(' }\n\n[tables.masses]", "bad regular expression"),
        ('backstop = ""', 'consult.site.outside = "ask"', "no site 'outside'; did you mean outdoors?"),
        ('backstop = ""', 'refuse.axial_load = "no"', "no field of a duty 'axial_load'; did you mean axial_load_n?"),
        ("match = 'D[1-6]'", "match = '((D{999}){999}){999}'", "it repeats too often"),
        ('load = "moderate"', 'load = "mild"', "examples.0.duty: the duty: load"),
    ],
)  # fmt: skip
def test_a_fault_gets_one_error_with_its_place(cli, tmp_path, old, new, problem):
    (tmp_path / "mine.toml").write_text(text := replaced(BONENG, old, new), "utf-8")
    line = text[: text.index(new)].count("\n") + 1
    (tmp_path / "catalog.txt").write_text("a catalog")
    run = cli("ingest", "catalog.txt", "--profile", "mine.toml")
    assert run.refused(problem) and f"mine.toml, line {line}," in run.err


def test_a_pattern_that_would_run_without_end_is_stopped(tmp_path):
    (tmp_path / "catalog.txt").write_text("a" * 60 + "! 1\n")
    profile = "format = 1\nid = 'x'\ntitle = 'X'\nrecognise = []\n[tables.ratings.fields]\n"
    (tmp_path / "x.toml").write_text(profile + "torque_nm = { phrase = '^(a|aa|a?)+(\\d)$' }\n")
    with pytest.raises(gearcat.BadInputError, match="takes too long"):
        gearcat.ingest_catalog(tmp_path / "catalog.txt", profile=tmp_path / "x.toml")


@given(st.text("abAB1 .,-", max_size=12), st.sampled_from([r"(\d+)[.,]?", r"(?<!a)b+", r"(?-i:A)\w*", r"^-?\d$"]))
def test_a_bounded_pattern_finds_what_re_finds(text, pattern):
    ours, theirs = BoundedPattern(pattern, re.IGNORECASE, "x"), re.compile(pattern, re.IGNORECASE)
    assert [it.span() for it in ours.finditer(text)] == [it.span() for it in theirs.finditer(text)]
    assert bool(ours.fullmatch(text)) == bool(theirs.fullmatch(text))


_CODE = rules_in(BONENG).code
_KNOWN = {name: tuple(it for it in position.codes if "?" not in it) for name, position in _CODE.positions.items()} | {
    "size": ("C103", "C210", "C308"), "variant": ("C205",), "ratio_code": ("B32", "C22", "D10"),
    "input_shaft": ("AE5",), "input_flange": ("AP132",), "motor": ("MH180L4C22",), "flanged_motor": ("MS090S4B11",),
}  # fmt: skip


@given(st.sampled_from(_CODE.forms), st.fixed_dictionaries({name: st.sampled_from(it) for name, it in _KNOWN.items()}))
def test_what_a_template_spells_it_reads_back(form, codes):
    spelt = spelling.spell(form.template, codes)
    assert spelling.read(form.template, spelt.lower(), _KNOWN) == (0, {name: codes[name] for name in form.positions})
