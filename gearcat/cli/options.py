"""Options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

from gearcat.jobs.naming import named_catalog
from gearcat.schemas.errors import BadInputError


def _here_or_before_the_command(context: typer.Context, value: Path | None) -> Path | None:
    return value or context.find_root().params.get("db")


def as_id(name: str | None) -> str | None:
    return named_catalog(name)[0] if name else name


def _as_ids(names: list[str] | None) -> list[str]:
    return [as_id(name) or name for name in names or () if name]


def only_one(names: list[str] | None) -> str | None:
    """For a command that cannot serve several catalogs, so that none is dropped in silence."""
    if names and set(names[1:]) - {names[0]}:
        raise BadInputError(f"This command takes one --catalog, not {' and '.join(dict.fromkeys(names))}")
    return names[0] if names else None


Db = Annotated[
    Path | None,
    typer.Option(
        "--db",
        metavar="FILE",
        callback=_here_or_before_the_command,
        help="The store. Default: $GEARCAT_DB, else a file in your data folder.",
    ),
]
CatalogId = Annotated[
    str, typer.Argument(metavar="ID", callback=as_id, help="A catalog's id, as 'gearcat catalogs' lists it.")
]
Catalogs = Annotated[
    list[str] | None,
    typer.Option("--catalog", metavar="ID", callback=_as_ids, help="Use this catalog only. Repeat it for several."),
]
EditionLabel = Annotated[str | None, typer.Option("--edition", metavar="LABEL", help="Use this edition.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]
OutFile = Annotated[Path, typer.Option("--out", "-o", metavar="FILE", help="The PDF to write.")]
DutyFile = Annotated[Path, typer.Argument(metavar="DUTY", help="A TOML or JSON file, or a filled questionnaire.")]
OutFolder = Annotated[Path, typer.Option("--out", "-o", metavar="DIR", help="The folder to write into.")]
StyleFile = Annotated[
    Path | None, typer.Option("--style", metavar="FILE", help="The house style. Default: $GEARCAT_STYLE.")
]
Language = Annotated[str | None, typer.Option("--language", metavar="en|de|fr|it", help="Of the papers.")]
Units = Annotated[str | None, typer.Option("--units", metavar="si|us", help="Of the papers.")]
Paper = Annotated[str | None, typer.Option("--paper", metavar="a4|letter", help="The page size.")]
PdfA = Annotated[bool | None, typer.Option("--pdf-a/--no-pdf-a", help="Write PDF/A-3b, for archives.")]
