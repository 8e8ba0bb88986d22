"""The manual's commands run, its examples are valid, and its links lead somewhere."""

import io
import re
import shlex
import shutil
import tomllib
from pathlib import Path

import pytest
from typer.main import get_command

import gearcat
from gearcat.cli import app
from gearcat.ingest.profile import Profile
from gearcat.ingest.table_spec import Field, TableSpec
from gearcat.schemas.duty import Duty
from gearcat.schemas.roles import LIMITS, ROLE_COLUMNS
from gearcat.schemas.rules import CodePosition, DatasheetRules, Meaning, SelectionRules
from tests.conftest import SAMPLES, replaced, text_of
from tests.test_stober_selection import SHEET
from tests.test_vendors import boneng_pdf
from tests.typeset import EXCERPT, write_pdf

ROOT = Path(__file__).parents[1]
DOCS = ROOT / "docs"
SET_BY_GEARCAT = {"witness", "stands_in", "printed_scale"}  # of a field
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.MULTILINE | re.DOTALL)


def commands(page):
    lines = (shlex.split(line, comments=True) for block in blocks(page, "sh") for line in block.splitlines())
    return [words[words.index("gearcat") + 1 :] for words in lines if "gearcat" in words]


@pytest.fixture
def follow(cli, tmp_path):
    """Runs a page's commands as from a checkout. The workbench has its own tests, so `serve` is only parsed."""
    shutil.copytree(SAMPLES, tmp_path / "gearcat" / "samples")
    shutil.copytree(ROOT / "examples", tmp_path / "examples")

    def run(page):
        runs = [(words, cli(*words, *["--help"] * (words[0] == "serve"))) for words in commands(page)]
        assert runs and [(words, it.err) for words, it in runs if it.status] == []
        return "\n".join(it.out for _, it in runs)

    return run


def test_the_readme_reaches_a_quote(follow, tmp_path):
    follow(ROOT / "README.md")
    assert "CKZNK1C31,5I-/L-/M1/F1/W03" in text_of(tmp_path / "quote" / "quote.pdf")


def test_quoting(samples_store, follow, tmp_path):
    follow(DOCS / "quote.md")
    written = {path.name for path in (tmp_path / "quote").iterdir()}
    assert written == set(re.findall(r"`([\w-]+\.(?:pdf|csv|xlsx|json))`", (DOCS / "quote.md").read_text("utf-8"))) - {
        "summary.xlsx"
    }
    assert (tmp_path / "again" / "quote.pdf").read_bytes() == (tmp_path / "quotes/Q-3001/quote.pdf").read_bytes()


def test_republishing(samples_store, follow, tmp_path, monkeypatch):
    write_pdf(tmp_path / "c4-2027.pdf", replaced(EXCERPT.read_text("utf-8"), "$r = 1.43$", "$r = 1.5$"))
    (tmp_path / "ratings.csv").write_text(SHEET)
    monkeypatch.setattr("sys.stdin", io.StringIO())
    assert "r_reversing" in follow(DOCS / "republish.md")
    assert "renold-k" not in {edition.catalog for edition in gearcat.list_editions()}


def test_adding_a_vendor(follow, cli, tmp_path, monkeypatch):
    page = DOCS / "add-a-vendor.md"
    shutil.copy(boneng_pdf(), tmp_path)
    monkeypatch.setattr("sys.stdin", io.StringIO())
    assert "C210FA-C22-D101-AE5: pass" in follow(page)
    # The page's own pieces make a profile that serves too.
    pieces = replaced("\n".join(blocks(page, "toml")), "[selection]\n", "[selection]\nconfirmed = true\n")
    (tmp_path / "mine.toml").write_text(pieces, "utf-8")
    read = cli("ingest", "boneng-c-helical.pdf", "--profile", "mine.toml", "--edition", "mine", "--publish", "--force")
    assert "gives C307FA-C56-D1 (pass)" in read.out + read.err
    assert gearcat.select("examples/duties/boneng-c.toml").candidates[0].designation == "C210FA-C22-D1"


@pytest.mark.parametrize("page", [DOCS / "workbench.md", DOCS / "vendors.md"], ids=lambda page: page.name)
def test_the_other_pages_with_commands(samples_store, follow, page):
    follow(page)


def test_no_page_has_commands_that_no_test_runs():
    with_commands = {page.stem for page in PAGES if commands(page)}
    assert with_commands == {"README", "quote", "republish", "add-a-vendor", "workbench", "vendors"}


def test_the_python_example_and_the_house_style(samples_store, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    shutil.copy(samples_store, "trial.db")
    exec(*blocks(DOCS / "api.md", "python"), {})
    assert capsys.readouterr().out.split()[-1] == "pass"
    assert gearcat.load_style(tomllib.loads(*blocks(DOCS / "papers.md", "toml"))).settings.validity_days == 30


def test_every_option_that_the_docs_name_exists():
    def options(command):
        yield from (name for parameter in command.params for name in (*parameter.opts, *parameter.secondary_opts))
        for member in getattr(command, "commands", {}).values():
            yield from options(member)

    named = {name for page in PAGES for name in re.findall(r"(?<![\w-])--[a-z][a-z-]*", page.read_text("utf-8"))}
    assert named - set(options(get_command(app))) == {"--help", "--memory-limit", "--peer"}  # Dask's; a benchmark's


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("api", set(gearcat.__all__) - {"__version__"}),
        ("duty", Duty.model_fields),
        ("profiles", [*ROLE_COLUMNS, *LIMITS, *Field.model_fields.keys() - SET_BY_GEARCAT, *TableSpec.model_fields]),
        (
            "profiles",
            [
                name
                for it in (Profile, SelectionRules, DatasheetRules, CodePosition, Meaning)
                for name in it.model_fields
            ],
        ),
    ],
)
def test_a_reference_page_is_complete(page, names):
    text = (DOCS / f"{page}.md").read_text("utf-8")
    assert [name for name in names if not re.search(rf"\b{name}\b", text)] == []


def test_links_lead_somewhere():
    def exists(page, link):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        headings = (
            re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE) if anchor and target.exists() else []
        )
        return target.exists() and anchor in (
            "",
            *(re.sub(r"[^\w-]", "", it.lower().replace(" ", "-")) for it in headings),
        )

    links = [
        (page, link) for page in PAGES for link in re.findall(r'(?:\]\(|src=")([^)"]+)[)"]', page.read_text("utf-8"))
    ]
    for path in (*(ROOT / "gearcat").rglob("*.py"), *(ROOT / "examples").rglob("*.toml")):
        links += [(PAGES[0], link) for link in re.findall(r"docs/[\w/-]+\.md", path.read_text("utf-8"))]
    assert [(page.name, link) for page, link in links if not exists(page, link)] == []
