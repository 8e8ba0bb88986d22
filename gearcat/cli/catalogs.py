"""Commands that fill the store and look into it."""

import sys
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

import gearcat
from gearcat.cli import reports
from gearcat.cli.options import AsJson, CatalogId, Db, EditionLabel, OutFolder, as_id, only_one
from gearcat.cli.printing import progress, say, say_error, say_json, say_table, warn
from gearcat.jobs.naming import named_catalog
from gearcat.schemas.errors import UntaughtError

app = typer.Typer()
_MAX_TRACES = 24
ProfileFile = Annotated[Path | None, typer.Option("--profile", metavar="FILE", help="Read by this profile.")]
Force = Annotated[bool, typer.Option("--force", help="Publish it even if it looks misread.")]


@app.command()
def init(
    samples: Annotated[bool, typer.Option("--samples", help="Ingest and publish the bundled samples.")] = False,
    db: Db = None,
) -> None:
    """Create the store."""
    if not samples:
        say(f"The store is ready; editions in it: {len(gearcat.list_editions(db=db))}")
        return
    for ingested in gearcat.load_samples(db=db, progress=progress):
        reports.say_ingested(ingested)


@app.command()
def ingest(
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="The catalog's files and sheets.")],
    names: Annotated[
        list[str] | None,
        typer.Option(
            "--catalog", metavar="NAME", help="Default: recognised by content. Under a new name, ratings are inferred."
        ),
    ] = None,
    edition: Annotated[str | None, typer.Option(metavar="LABEL", help="Default: today's date.")] = None,
    publish: Annotated[bool, typer.Option("--publish", help="Make it the current edition at once.")] = False,
    supplement: Annotated[
        bool, typer.Option("--supplement", help="Keep the current edition's rows that the files do not have.")
    ] = False,
    force: Force = False,
    profile: ProfileFile = None,
    infer: Annotated[bool, typer.Option("--infer", help="Ignore the last edition's profile.")] = False,
    scheduler: Annotated[str | None, typer.Option(metavar="ADDRESS", help="Read pages on this Dask cluster.")] = None,
    workers: Annotated[int | None, typer.Option(metavar="N", help="Pages read at once. Default: the cores.")] = None,
    db: Db = None,
) -> None:
    """Read a vendor's catalog into a draft edition."""
    from gearcat.jobs.questions import questions_after, write_questions

    catalog, title = named_catalog(only_one(names))
    try:
        ingested = gearcat.ingest_catalog(
            files,
            catalog=catalog,
            title=title,
            edition=edition,
            publish=publish,
            supplement=supplement,
            force=force,
            profile=profile,
            infer=infer,
            scheduler=scheduler,
            workers=workers,
            db=db,
            progress=progress,
        )
    except UntaughtError as refusal:
        say_error(refusal)
        reports.say_questions(questions_after(refusal, files, db=db))
        raise typer.Exit(refusal.exit_code) from None
    reports.say_ingested(ingested)
    stored = ingested.edition
    for result in ingested.examples:
        (progress if result.holds else warn)(str(result))
    if ingested.lacking:
        lacking = ", ".join(need.title.lower() for need in ingested.lacking)
        say(f"No duty can pass until its profile settles: {lacking}. See the catalog in 'gearcat serve'.", err=True)
    if stored.repaired or stored.suspect or stored.findings:
        say(
            f"See them with: gearcat findings {stored.catalog}; settle them with: gearcat review {stored.catalog}",
            err=True,
        )
    if stored.state == "draft":
        say(f"Selection uses it after: gearcat publish {stored.catalog} {stored.label}", err=True)
    reports.say_questions(write_questions(ingested.inferred_profile, db=db))


@app.command()
def remove(
    catalog: CatalogId, yes: Annotated[bool, typer.Option("--yes", help="Do not ask.")] = False, db: Db = None
) -> None:
    """Take a catalog out of the list and of selection."""
    from gearcat.jobs.browsing import editions_of

    _, others = editions_of(catalog, None, db=db)
    question = f"Remove {catalog}, with {len(others) + 1} edition{'s' * bool(others)}? Its quotes can still be reissued"
    try:
        is_meant = yes or typer.confirm(question, err=True)
    except typer.Abort:
        say(err=True)
        is_meant = False
    if not is_meant:
        raise gearcat.BadInputError(f"{catalog} is not removed", "Answer yes, or give --yes.")
    gearcat.remove_catalog(catalog, db=db)
    say(f"{catalog} is removed. Ingesting it again brings it back.")


@app.command()
def catalogs(as_json: AsJson = False, db: Db = None) -> None:
    """List the catalogs and their editions."""
    editions = gearcat.list_editions(db=db)
    if as_json:
        say_json([asdict(edition) for edition in editions])
    elif not editions:
        say("The store is empty. Run 'gearcat ingest FILE' or 'gearcat init --samples'.")
    else:
        counts = ("cells", "repaired", "suspect", "reviewed", "findings")
        rows = [
            (
                edition.catalog,
                edition.label,
                edition.state,
                *(getattr(edition, name) for name in counts),
                edition.ingested_at[:10],
                ", ".join(edition.sources),
            )
            for edition in editions
        ]
        say_table(("catalog", "edition", "state", *counts, "ingested", "sources"), rows, right=counts)


@app.command()
def findings(
    catalog: Annotated[
        str | None, typer.Argument(metavar="[ID]", callback=as_id, help="Default: every catalog.")
    ] = None,
    edition: EditionLabel = None,
    as_json: AsJson = False,
    db: Db = None,
) -> None:
    """Show the newest edition's repairs, suspects and tables that could not be read."""
    results = gearcat.list_findings(catalog, edition=edition, db=db)
    if as_json:
        say_json([result.to_dict() for result in results])
        return
    for result in results:
        reports.say_findings(result)
    if not results:
        say("The store is empty.")


@app.command()
def explain(
    catalog: CatalogId,
    terms: Annotated[list[str], typer.Argument(metavar="TERM...", help="A table, keys and a column: motor EZ802U q0.")],
    edition: EditionLabel = None,
    as_json: AsJson = False,
    db: Db = None,
) -> None:
    """Trace a value to its place in the catalog."""
    cells = gearcat.explain_value(catalog, terms, edition=edition, db=db)
    if as_json:
        say_json([cited.to_dict() for cited in cells])
        return
    for cited in cells[:_MAX_TRACES]:
        reports.say_trace(cited)
    if len(cells) > _MAX_TRACES:
        say(f"{len(cells) - _MAX_TRACES} more cells fit. Add terms to narrow them down.", err=True)


@app.command()
def publish(
    catalog: CatalogId, edition: Annotated[str, typer.Argument(metavar="EDITION")], force: Force = False, db: Db = None
) -> None:
    """Make an edition immutable, and the one that selection uses."""
    published = gearcat.publish_edition(catalog, edition, force=force, db=db)
    say(f"{published.catalog}, edition {published.label} is current.")


@app.command()
def export(
    catalog: CatalogId,
    table: Annotated[str, typer.Argument(metavar="TABLE", help="ratings, dimensions, or a factor table.")],
    edition: EditionLabel = None,
    file_format: Annotated[
        str | None,
        typer.Option(
            "--format",
            metavar="FORMAT",
            help="csv, json, xlsx, excel-csv or excel-csv-semicolon. Default: as FILE ends, else csv.",
        ),
    ] = None,
    out: Annotated[Path | None, typer.Option("--out", "-o", metavar="FILE", help="Default: standard output.")] = None,
    blank: Annotated[bool, typer.Option("--blank", help="An empty sheet to fill in and ingest.")] = False,
    db: Db = None,
) -> None:
    """Write a table in SI units. A suspect is empty."""
    if out is None and (file_format or "").lower() == "xlsx" and sys.stdout.isatty():
        raise gearcat.BadInputError("XLSX cannot be shown in a terminal", "Name a file with -o.")
    data = gearcat.export_table(catalog, table, edition=edition, file_format=file_format, out=out, blank=blank, db=db)
    if out is None:
        typer.echo(data, nl=False)


@app.command(name="profile")
def save_profile(
    catalog: CatalogId,
    edition: EditionLabel = None,
    out: Annotated[Path | None, typer.Option("--out", "-o", metavar="FILE", help="Default: standard output.")] = None,
    db: Db = None,
) -> None:
    """Write the profile that an ingest inferred, to edit and reuse."""
    text = gearcat.export_profile(catalog, edition=edition, out=out, db=db)
    say(str(out) if out else text.rstrip())


@app.command()
def draw(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A catalog, as PDF or page image.")],
    out: Annotated[Path, typer.Option("--out", "-o", metavar="FILE", help="A PNG for one page, or a PDF.")],
    page: Annotated[list[int] | None, typer.Option(metavar="N", help="Default: those with ratings.")] = None,
    profile: ProfileFile = None,
    as_json: AsJson = False,
    db: Db = None,
) -> None:
    """Draw a page with the tables and column meanings that are found on it."""
    layouts = gearcat.draw_pages(file, out, pages=page or (), profile=profile, db=db, progress=progress)
    if as_json:
        say_json([layout.to_dict() for layout in layouts])
        return
    for layout in layouts:
        for table in layout.tables:
            say(f"page {layout.page}: {table.summary}")
    say(str(out))


@app.command()
def sources(catalog: CatalogId, out: OutFolder, edition: EditionLabel = None, db: Db = None) -> None:
    """Write out the files that an edition was read from."""
    for path in gearcat.export_sources(catalog, out, edition=edition, db=db):
        say(str(path))


@app.command()
def backup(out: Annotated[Path, typer.Argument(metavar="FILE")], db: Db = None) -> None:
    """Copy the whole store to one file."""
    gearcat.back_up_store(out, db=db)
    say(str(out))


@app.command()
def restore(backup: Annotated[Path, typer.Argument(metavar="FILE")], db: Db = None) -> None:
    """Make the store what a backup holds."""
    former = gearcat.restore_store(backup, db=db)
    say(f"Restored from {backup}." + (f" The former store is kept as {former}" if former else ""))
