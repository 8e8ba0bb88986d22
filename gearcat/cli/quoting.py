"""Commands that select units and read their designations."""

from pathlib import Path
from typing import Annotated

import typer

import gearcat
from gearcat.cli import comparisons, reports
from gearcat.cli.options import AsJson, Catalogs, Db, DutyFile, EditionLabel, as_id
from gearcat.cli.printing import progress, say, say_json

app = typer.Typer()
designation = typer.Typer(help="Explain an order code, or build one.")
app.add_typer(designation, name="designation")


@app.command()
def select(
    duty: DutyFile,
    catalog: Catalogs = None,
    edition: EditionLabel = None,
    include_rejected: Annotated[bool, typer.Option("--all", help="List every candidate, failed ones too.")] = False,
    as_json: AsJson = False,
    db: Db = None,
) -> None:
    """Select gear units for a duty, by each vendor's own procedure."""
    selection = gearcat.select(duty, catalog=catalog, edition=edition, db=db)
    if as_json:
        say_json(selection.to_dict(include_rejected))
    else:
        comparisons.say_selection(selection, include_rejected)
    if not selection.candidates:
        raise gearcat.NothingFitsError(selection.why_nothing_fits())


@app.command()
def replace(
    code: Annotated[list[str], typer.Argument(metavar="DESIGNATION", help="Of the installed unit.")],
    duty: Annotated[Path | None, typer.Option(metavar="DUTY", help="Select for this duty, not by rating.")] = None,
    input_speed: Annotated[str | None, typer.Option(metavar="RPM", help="Default: a four-pole motor's.")] = None,
    tolerance: Annotated[str | None, typer.Option(metavar="PCT", help="Of the output speed. Default: 8.")] = None,
    catalog: Catalogs = None,
    as_json: AsJson = False,
    db: Db = None,
) -> None:
    """Find units that can replace an installed one, and how they differ from it."""
    found = gearcat.find_replacements(
        " ".join(code), duty=duty, input_speed_rpm=input_speed, speed_tolerance_pct=tolerance, catalog=catalog, db=db
    )
    if as_json:
        say_json(found.to_dict())
    else:
        comparisons.say_replacements(found)
    if not found.replacements:
        need = "serves the duty" if duty else "turns as fast and is rated as high"
        raise gearcat.NothingFitsError(f"No other unit {need}", "Try a wider --tolerance.")


@app.command(name="duty")
def blank_duty(
    out: Annotated[Path | None, typer.Option("--out", "-o", metavar="FILE", help="Default: standard output.")] = None,
) -> None:
    """Write a commented duty to start from."""
    from gearcat.jobs.samples import duty_template

    text = duty_template(out)
    say(str(out) if out else text.rstrip())


@designation.command()
def parse(text: Annotated[list[str], typer.Argument(metavar="TEXT")], as_json: AsJson = False, db: Db = None) -> None:
    """Explain an order code, position by position."""
    parsed = gearcat.parse_designation(" ".join(text), db=db)
    if as_json:
        say_json(parsed.to_dict())
    else:
        reports.say_designation(parsed)


@designation.command()
def build(
    catalog: Annotated[str, typer.Argument(metavar="ID", callback=as_id)],
    fields: Annotated[
        list[str], typer.Argument(metavar="FIELD=VALUE...", help="Such as size=K ratio=31.5 cooling=fan.")
    ],
    as_json: AsJson = False,
    db: Db = None,
) -> None:
    """Build an order code from its fields."""
    if malformed := [field for field in fields if "=" not in field]:
        raise gearcat.BadInputError(f"'{malformed[0]}' is not of the form FIELD=VALUE")
    built = gearcat.build_designation(catalog, dict(field.split("=", 1) for field in fields), db=db)
    if as_json:
        say_json(built.to_dict())
        return
    say(built.designation)
    for note in built.notes:
        say(note, err=True)


@app.command()
def demo(
    out: Annotated[
        Path, typer.Option("--out", "-o", metavar="DIR", help="For the PDFs and the demo's own store.")
    ] = Path("gearcat-demo"),
) -> None:
    """Run the bundled samples through the whole pipeline."""
    from gearcat.jobs.demo import run_demo

    result = run_demo(out, progress)
    say("\n1. Ingested the sample catalogs\n")
    for ingested in result.ingested:
        reports.say_ingested(ingested)
    say("\n2. Repaired on evidence, or held back\n")
    for findings in result.findings:
        reports.say_repairs(findings)
    say(f"\nThe whole list: gearcat findings --db {result.store}")
    say(f"\n3. Selected for {result.duty_file}\n")
    comparisons.say_selection(result.selection, include_rejected=False)
    say("\n4. Wrote the quote\n")
    reports.say_quote(result.quote)
