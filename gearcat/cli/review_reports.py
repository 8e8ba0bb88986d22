"""A review as people read it in a terminal."""

from __future__ import annotations

import shlex
from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING

from gearcat.cli.printing import say, say_json, say_table
from gearcat.schemas.cells import Status, plain

if TYPE_CHECKING:
    from gearcat.jobs.reviewing import Decided, HistoryLine, Item, Review
    from gearcat.schemas.decisions import Decision

_DECISIONS_SHOWN = 20


def command(*words: str) -> str:
    return shlex.join(("gearcat", *words))


def say_review(review: Review) -> None:
    say_overview(review)
    for item in review.items:
        say_item(item)


def say_overview(review: Review, err: bool = False) -> None:
    kinds = ", ".join(f"{count} {kind}" for kind, count in Counter(item.kind for item in review.items).items())
    state = "draft" if review.is_draft else "published"
    say(f"{review.catalog}, edition {review.edition} ({state}): {kinds or 'nothing to review'}", err)


def say_item(item: Item, prefix: str = "", err: bool = False) -> None:
    cell = item.cited.cell
    title = {Status.SUSPECT: "suggestion", Status.REPAIRED: "repair"}.get(cell.status, "read as")
    lines = [
        ("raw text", f'"{" ".join(cell.raw.split())}" {item.printed_unit}'.rstrip()),
        ("place", f"{item.cited.file}, {cell.place}"),
        *([("merged", f"over {len(item.also) + 1} rows, which are decided together")] if item.also else []),
        *(("evidence", line) for line in cell.evidence),
        *([(title, f"{plain(item.proposal)} {item.cited.unit}".rstrip())] if item.proposal is not None else []),
    ]
    say(f"\n{prefix}{item.name}: {cell.status}, {item.kind}", err)
    for label, text in lines:
        say(f"  {label:11}{text}", err)


def say_decisions(decided: Decided) -> None:
    for number, decision in enumerate(decided.decisions):
        if number < _DECISIONS_SHOWN or decision.breaks:
            untested = "" if decision.undoes or decision.guards or decision.breaks else " (no law could test it)"
            say(f"Decision {decision.number}: {decision.name}: {_outcome(decision)}{untested}")


def say_decided(decided: Decided, as_json: bool = False) -> None:
    if as_json:
        say_json(decided.to_dict())
    else:
        say_decisions(decided)
        for note in decided.notes:
            say(f"{note}.")
        before = f"; decided so before: {decided.unchanged}" if decided.unchanged else ""
        say(f"{decided.catalog}, edition {decided.edition}: new decisions: {len(decided.decisions)}{before}")
    say_next(decided)


def say_next(decided: Decided) -> None:
    if decided.is_new_revision:
        say(f"A published edition never changes, so this is its new revision {decided.edition}.", err=True)
    if decided.decisions:
        say(f"Selection uses it after: {command('publish', decided.catalog, decided.edition)}", err=True)


def say_history(entries: Sequence[HistoryLine]) -> None:
    if not entries:
        say("Nothing has been decided.")
        return
    rows = [
        (
            decision.number,
            entry.state,
            decision.decided_at,
            decision.author,
            decision.name,
            f'"{decision.raw}"',
            _outcome(decision),
            decision.reason,
        )
        for entry in entries
        for decision in (entry.decision,)
    ]
    say_table(("number", "state", "time", "author", "cell", "raw text", "decision", "reason"), rows, right=("number",))


def _outcome(decision: Decision) -> str:
    if decision.undoes:
        return f"undo {decision.undoes}"
    laws = "".join(f', against "{law}"' for law in decision.breaks)
    return f"{decision.action} {plain(decision.value)} {decision.tolerance}".rstrip() + laws
