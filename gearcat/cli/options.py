"""Options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

from gearcat.jobs.naming import named_catalog


def _here_or_before_the_command(context: typer.Context, value: Path | None) -> Path | None:
    return value or context.find_root().params.get("db")


def as_id(name: str | None) -> str | None:
    return named_catalog(name)[0] if name else name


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
OnlyCatalog = Annotated[
    str | None, typer.Option("--catalog", metavar="ID", callback=as_id, help="Use this catalog only.")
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
