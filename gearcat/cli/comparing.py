"""The commands that compare editions and report on one."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from gearcat.cli.options import AsJson, CatalogId, Db, EditionLabel, OutFile, StyleFile
from gearcat.cli.printing import say, say_json, say_table, warn
from gearcat.schemas.cells import plain

if TYPE_CHECKING:
    from gearcat.schemas.changes import Change, Comparison

app = typer.Typer()
_MAX_OF_A_KIND = 40


@app.command()
def diff(
    catalog: CatalogId,
    old: Annotated[str | None, typer.Argument(metavar="[OLD]", help="Default: the current edition.")] = None,
    new: Annotated[str | None, typer.Argument(metavar="[NEW]", help="Default: the newest draft.")] = None,
    as_json: AsJson = False,
    out: Annotated[
        Path | None, typer.Option("--out", "-o", metavar="FILE", help="Write JSON, XLSX or a PDF, as FILE ends.")
    ] = None,
    everything: Annotated[bool, typer.Option("--all", help="Print every change, and what was read otherwise.")] = False,
    style: StyleFile = None,
    db: Db = None,
) -> None:
    """List what changed between two editions, and the quotes that it affects."""
    from gearcat.jobs.comparing import compare_editions

    comparison = compare_editions(catalog, old, new, out=out, style=style, warn=warn, db=db)
    for note in comparison.notes:
        warn(note)
    if as_json:
        say_json(comparison.to_dict())
    else:
        _say_comparison(comparison, with_changes=out is None, everything=everything)
    if out is not None:
        say(f"Wrote {out}", err=True)


@app.command()
def report(
    catalog: CatalogId, out: OutFile, edition: EditionLabel = None, style: StyleFile = None, db: Db = None
) -> None:
    """Write the newest edition's validation report: each finding beside its piece of the source."""
    from gearcat.jobs.reports import write_validation_report

    report = write_validation_report(catalog, out, edition=edition, style=style, warn=warn, db=db)
    counts = f"{report.suspect} suspect, {report.repaired} repaired; table findings: {report.findings}"
    say(f"Wrote {report.path} for {report.catalog}, edition {report.edition}: {counts}")


def _say_comparison(comparison: Comparison, with_changes: bool, everything: bool) -> None:
    summary = _counted(comparison.changes) or "no changes"
    say(f"{comparison.catalog}, from edition {comparison.old} to {comparison.new}: {summary}")
    if with_changes and comparison.changes:
        _say_changes(comparison.changes, everything)
    if comparison.readings:
        hint = "" if everything else " (see --all)"
        say(f"\nRead differently, which is no change{hint}: {_counted(comparison.readings)}")
        if everything:
            _say_changes(comparison.readings, everything)
    if comparison.quotes_checked:
        say(f"\nQuotes affected: {len(comparison.quotes)} of {comparison.quotes_checked}")
    for quote in comparison.quotes:
        again = f" (quoted again as #{quote.quoted_again_as})" if quote.quoted_again_as else ""
        who = ", ".join(filter(None, (f"#{quote.number} {quote.reference}".strip(), quote.customer, quote.designation)))
        say(f"  {who}: {quote.was} -> {quote.now}{again}\n      {quote.reason}\n      replacement: {quote.advice}")
    if comparison.objections:
        say("\nThe new edition may have been misread:")
    for objection in comparison.objections:
        say(f"  {objection}")


def _counted(changes: Sequence[Change]) -> str:
    return ", ".join(f"{count} {kind}" for kind, count in Counter(change.kind for change in changes).items())


def _say_changes(changes: Sequence[Change], everything: bool) -> None:
    from gearcat.schemas.changes import condensed

    changes = condensed(changes)
    seen: Counter[str] = Counter()
    rows = []
    for change in changes:
        seen[change.kind] += 1
        if everything or seen[change.kind] <= _MAX_OF_A_KIND:
            share = f"{change.change_pct:+.1f}" if change.change_pct else ""
            where = " -> ".join(filter(None, (change.old_place, change.new_place)))
            figures = (plain(change.old), plain(change.new), share)
            rows.append((change.kind, change.table, change.label, change.column or "", *figures, where, change.note))
    say()
    say_table(("kind", "table", "key", "column", "old", "new", "%", "place", "note"), rows, right=("old", "new", "%"))
    if len(rows) < len(changes):
        say(f"and {len(changes) - len(rows)} more: add --all, or write them to a file with -o")
