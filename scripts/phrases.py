"""Brings the .po files in line with the phrases in the source: `make translations`."""

import io
from collections.abc import Iterator
from contextlib import redirect_stderr
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_file
from babel.messages.pofile import read_po, write_po
from pydantic import BaseModel

from gearcat.schemas.phrases import Phrase
from gearcat.schemas.rules import RULES_PART, bundled_rules

PACKAGE = Path(__file__).resolve().parent.parent / "gearcat"
LOCALES = PACKAGE / "templates" / "locale"
_HEADER = 'msgid ""\nmsgstr "Content-Type: text/plain; charset=utf-8\\n"\n\n'


def occurrences() -> Iterator[tuple[str, Path, int]]:
    """Each use of a phrase, with its file and line."""
    for pattern, method, keyword in (("**/*.py", "python", "phrase"), ("templates/*.html", "jinja2", "_")):
        for path in sorted(PACKAGE.glob(pattern)):
            with redirect_stderr(io.StringIO()):  # Babel warns of an f-string even where it is a value, not the phrase
                found = extract_from_file(method, path, {keyword: None}, options={"silent": "false"})
            yield from ((str(text), path, line) for line, text, *_ in found)
    for path in sorted((PACKAGE / "profiles").glob(f"*.{RULES_PART}")):
        yield from ((text, path, 0) for text in _wording_in(bundled_rules(path.name.partition(".")[0])))


def _wording_in(value: object) -> Iterator[str]:
    if isinstance(value, Phrase):
        yield value.template
    elif isinstance(value, BaseModel | dict | tuple):
        for member in value.items() if isinstance(value, dict) else value:
            yield from _wording_in(member)


def read(path: Path) -> dict[str, str]:
    with path.open("rb") as file:
        return {str(message.id): str(message.string) for message in read_po(file) if message.id}


def updated(path: Path, phrases: set[str], said: dict[str, str]) -> str:
    """The file's opening comment, then the texts in a fixed order, so that a diff shows only new wording."""
    catalog = Catalog()
    for text in sorted(phrases, key=lambda phrase: (phrase.casefold(), phrase)):
        if said.get(text) or path.stem != "en":  # English lists only what it rewords
            catalog.add(text, said.get(text, "")).flags.clear()
    entries = io.BytesIO()
    write_po(entries, catalog, width=0, omit_header=True)
    comment = path.read_text("utf-8").partition("msgid")[0]
    return comment + _HEADER + entries.getvalue().decode().rstrip() + "\n"


def main() -> None:
    phrases = {text for text, _, _ in occurrences()}
    for path in sorted(LOCALES.glob("*.po")):
        said = read(path)
        path.write_text(updated(path, phrases, said), "utf-8", newline="\n")
        missing = 0 if path.stem == "en" else sum(not said.get(text) for text in phrases)
        print(f"{path.name}: {missing} to translate, {len(said.keys() - phrases)} dropped")


if __name__ == "__main__":
    main()
