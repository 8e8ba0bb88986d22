"""Commands that settle suspects and repairs."""

from pathlib import Path
from typing import Annotated

import typer

from gearcat.cli import review_reports
from gearcat.cli.options import AsJson, CatalogId, Db, EditionLabel, as_id
from gearcat.cli.printing import say, say_json
from gearcat.schemas.errors import BadInputError

app = typer.Typer()
Terms = Annotated[
    list[str] | None, typer.Argument(metavar="[TERM...]", help="A table, keys and a column, as for explain.")
]
Reason = Annotated[str, typer.Option(metavar="TEXT", help="Why.", show_default=False)]
Author = Annotated[str | None, typer.Option(metavar="NAME", help="Default: $GEARCAT_AUTHOR, else your login name.")]
Force = Annotated[bool, typer.Option("--force", help="Decide even against a law, which is then recorded.")]


@app.command()
def review(
    catalog: Annotated[
        str | None, typer.Argument(metavar="[ID]", callback=as_id, help="Default: every catalog.")
    ] = None,
    terms: Terms = None,
    edition: EditionLabel = None,
    kind: Annotated[str | None, typer.Option("--kind", metavar="KIND", help="The open items of this kind.")] = None,
    as_list: Annotated[bool, typer.Option("--list", help="List the open items, and ask nothing.")] = False,
    accept: Annotated[bool, typer.Option("--accept", help="Take the repair or suggestion.")] = False,
    correct: Annotated[str | None, typer.Option(metavar="VALUE", help="In the stored unit, or with its own.")] = None,
    confirm: Annotated[bool, typer.Option("--confirm", help="Take the figure as it is printed.")] = False,
    supply: Annotated[str | None, typer.Option(metavar="VALUE", help="Add a figure that the source lacks.")] = None,
    tolerance: Annotated[str | None, typer.Option(metavar="TEXT", help="Default: the printed one.")] = None,
    every: Annotated[bool, typer.Option("--all", help="Accept or confirm all open items that the terms fit.")] = False,
    out: Annotated[Path | None, typer.Option("--out", "-o", metavar="FILE", help="Write an XLSX to fill in.")] = None,
    sheet: Annotated[Path | None, typer.Option("--import", metavar="FILE", help="Read a filled sheet.")] = None,
    reason: Reason = "",
    author: Author = None,
    force: Force = False,
    as_json: AsJson = False,
    db: Db = None,
) -> None:
    """Go through suspects and repairs, and decide on them."""
    from gearcat.cli.review_dialog import Dialog
    from gearcat.jobs import reviewing

    given: dict[str, object] = {
        "accept": accept or None,
        "correct": correct,
        "confirm": confirm or None,
        "supply": supply,
    }
    given |= {"list": as_list or None, "out": out, "import": sheet}
    mode, *others = [name for name, value in given.items() if value is not None] or [""]
    if others:
        raise BadInputError(f"--{mode} and --{others[0]} do not go together", "Give one of them.")
    if mode not in ("", "list") and not catalog:
        raise BadInputError(f"--{mode} needs a catalog's id", "Run 'gearcat catalogs' to see them.")
    if tolerance is not None and mode not in ("accept", "correct", "confirm", "supply"):
        raise BadInputError("--tolerance belongs to a decision", "Give it with --correct.")
    if sheet and (terms or kind):
        raise BadInputError("--import takes the whole sheet", "Give no terms and no --kind.")
    if catalog and mode not in ("", "list", "out"):
        if sheet:
            decided = reviewing.import_review_sheet(
                catalog, sheet, author=author, reason=reason, force=force, edition=edition, db=db
            )
        else:
            decided = reviewing.decide(
                catalog, mode, terms or (), value=correct or supply, tolerance=tolerance, reason=reason,
                author=author, kind=kind, every=every, force=force, edition=edition, db=db,
            )  # fmt: skip
        review_reports.say_decided(decided, as_json)
        return
    reviews = reviewing.list_review(catalog, terms or (), kind=kind, edition=edition, db=db)
    if out:
        say(f"{reviewing.write_review_sheet(reviews[0], out)}: open items: {len(reviews[0].items)}")
        back = ("review", reviews[0].catalog, "--edition", reviews[0].edition, "--import", str(out))
        say(f"Fill it in, then: {review_reports.command(*back)}", err=True)
    elif as_json:
        say_json([review.to_dict() for review in reviews])
    elif not reviews:
        say("The store is empty.")
    elif as_list or not Dialog(reason, author or "", force, db).run(reviews):
        for found in reviews:
            review_reports.say_review(found)


@app.command()
def undo(
    catalog: CatalogId,
    terms: Terms = None,
    number: Annotated[int | None, typer.Option("--number", "-n", metavar="N", help="As 'decisions' lists it.")] = None,
    edition: EditionLabel = None,
    reason: Reason = "",
    author: Author = None,
    as_json: AsJson = False,
    db: Db = None,
) -> None:
    """Undo a decision, by its cell or its number."""
    from gearcat.jobs.reviewing import undo_decision

    undone = undo_decision(catalog, terms or (), number=number, reason=reason, author=author, edition=edition, db=db)
    review_reports.say_decided(undone, as_json)


@app.command()
def decisions(
    catalog: CatalogId,
    edition: EditionLabel = None,
    out: Annotated[Path | None, typer.Option("--out", "-o", metavar="FILE", help="Export those that apply.")] = None,
    file: Annotated[Path | None, typer.Option("--import", metavar="FILE", help="Read exported decisions.")] = None,
    force: Force = False,
    as_json: AsJson = False,
    db: Db = None,
) -> None:
    """Show the history of a catalog's decisions, or export or import them as text."""
    from gearcat.jobs import reviewing

    if out and file:
        raise BadInputError("--out and --import do not go together", "Give one of them.")
    if file:
        decided = reviewing.import_decisions(catalog, file, force=force, edition=edition, db=db)
        review_reports.say_decided(decided, as_json)
    elif out:
        text = reviewing.export_decisions(catalog, edition=edition, out=out, db=db)
        say(f"{out}: decisions: {text.count(chr(10)) - 1}")
    elif as_json:
        say_json([entry.to_dict() for entry in reviewing.list_decisions(catalog, edition=edition, db=db)])
    else:
        review_reports.say_history(reviewing.list_decisions(catalog, edition=edition, db=db))
