"""Commands that write papers."""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

import gearcat
from gearcat.cli import reports
from gearcat.cli.batches import run_batch
from gearcat.cli.options import (
    AsJson,
    Catalogs,
    Db,
    EditionLabel,
    Language,
    OutFile,
    OutFolder,
    Paper,
    PdfA,
    StyleFile,
    Units,
    only_one,
)
from gearcat.cli.printing import say, say_json, say_table, warn

app = typer.Typer()
Workers = Annotated[
    int | None, typer.Option("--workers", metavar="N", min=1, help="Processes for a batch. Default: one per core.")
]


@app.command()
def datasheet(
    code: Annotated[list[str], typer.Argument(metavar="DESIGNATION")],
    out: OutFile,
    duty: Annotated[Path | None, typer.Option(metavar="DUTY", help="Check the unit against this duty.")] = None,
    edition: EditionLabel = None,
    for_customer: Annotated[bool, typer.Option("--for-customer", help="Leave out how the catalog was read.")] = False,
    style: StyleFile = None,
    language: Language = None,
    units: Units = None,
    paper: Paper = None,
    pdf_a: PdfA = None,
    db: Db = None,
) -> None:
    """Write a unit's datasheet."""
    house_style = gearcat.load_style(style, language=language, units=units, paper=paper, pdf_a=pdf_a)
    if candidate := gearcat.write_datasheet(
        " ".join(code), out, duty=duty, edition=edition, for_customer=for_customer, style=house_style, warn=warn, db=db
    ):
        reports.say_checks(candidate)
    say(str(out))


@app.command()
def datasheets(
    listed: Annotated[
        Path, typer.Argument(metavar="LIST", help="One designation to a line, or a sheet with a column 'designation'.")
    ],
    out: OutFolder,
    duty: Annotated[Path | None, typer.Option(metavar="DUTY", help="Check each unit against this duty.")] = None,
    style: StyleFile = None,
    language: Language = None,
    units: Units = None,
    paper: Paper = None,
    pdf_a: PdfA = None,
    workers: Workers = None,
    db: Db = None,
) -> None:
    """Write a datasheet for each unit of a list."""
    house_style = gearcat.load_style(style, language=language, units=units, paper=paper, pdf_a=pdf_a)
    job = partial(gearcat.write_datasheets, listed, out, duty=duty)
    run_batch(partial(job, style=house_style, workers=workers, db=db))


@app.command()
def questionnaire(
    out: OutFile,
    duty: Annotated[Path | None, typer.Argument(metavar="[DUTY]", help="Default: leave it blank.")] = None,
    catalog: Catalogs = None,
    style: StyleFile = None,
    language: Language = None,
    units: Units = None,
    paper: Paper = None,
    pdf_a: PdfA = None,
    db: Db = None,
) -> None:
    """Write a selection questionnaire, as a PDF form."""
    house_style = gearcat.load_style(style, language=language, units=units, paper=paper, pdf_a=pdf_a)
    gearcat.write_questionnaire(out, duty=duty, catalog=only_one(catalog), style=house_style, warn=warn, db=db)
    say(str(out))


@app.command()
def quote(
    duty: Annotated[Path, typer.Argument(metavar="DUTY", help="A duty, or a CSV or XLSX with one to a row.")],
    out: OutFolder,
    catalog: Catalogs = None,
    designation: Annotated[str | None, typer.Option(metavar="CODE", help="Quote this unit, not the best.")] = None,
    revise: Annotated[
        str | None, typer.Option(metavar="QUOTE", help="Change or add this duty's position in a recorded quote.")
    ] = None,
    encoding: Annotated[str | None, typer.Option(metavar="NAME", help="Of a CSV file. Default: detected.")] = None,
    style: StyleFile = None,
    language: Language = None,
    units: Units = None,
    paper: Paper = None,
    pdf_a: PdfA = None,
    workers: Workers = None,
    db: Db = None,
) -> None:
    """Write the whole pack for the best unit, and record the quote."""
    from gearcat.jobs.batches import is_enquiry_sheet

    house_style = gearcat.load_style(style, language=language, units=units, paper=paper, pdf_a=pdf_a)
    if is_enquiry_sheet(duty):
        if revise:
            raise gearcat.BadInputError("A sheet revises the quotes whose references it has", "Leave out --revise.")
        job = partial(gearcat.write_quotes, duty, out, catalog=catalog, designation=designation, encoding=encoding)
        run_batch(partial(job, style=house_style, workers=workers, db=db))
    if encoding:
        raise gearcat.BadInputError(f"--encoding is for a CSV file, which {duty} is not")
    written = gearcat.write_quote(
        duty, out, catalog=catalog, designation=designation, revise=revise, style=house_style, warn=warn, db=db
    )
    reports.say_quote(written)


@app.command()
def quotes(as_json: AsJson = False, db: Db = None) -> None:
    """List the recorded quotes."""
    from gearcat.jobs.quote_book import changed_verdicts

    records = gearcat.list_quotes(db=db)
    today = changed_verdicts(records, db=db)
    if as_json:
        say_json([record.to_dict() | {"verdict_today": today.get(record.number, record.verdict)} for record in records])
        return
    rows = [
        (
            f"#{record.number}",
            record.quoted_at[:10],
            record.reference + (f" rev. {record.revision}" if record.revision > 1 else ""),
            record.position,
            record.customer,
            record.designation,
            record.edition,
            f"{today[record.number]} today, was {record.verdict}" if record.number in today else record.verdict,
        )
        for record in records
    ]
    say_table(("quote", "day", "reference", "pos.", "customer", "designation", "edition", "verdict"), rows)


@app.command()
def reissue(
    recorded: Annotated[str, typer.Argument(metavar="QUOTE", help="A reference, for its latest quote; or a number.")],
    out: OutFolder,
    db: Db = None,
) -> None:
    """Make a recorded quote's pack again, byte for byte."""
    reports.say_quote(gearcat.reissue_quote(recorded, out, warn=warn, db=db))
