"""Results as people read them in a terminal."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby
from textwrap import shorten
from typing import TYPE_CHECKING

from gearcat.cli.printing import say, say_table
from gearcat.schemas.cells import CONSULT, Status, plain
from gearcat.schemas.papers import Designation
from gearcat.schemas.phrases import quantity
from gearcat.schemas.results import Candidate, Check, Citation, Verdict

if TYPE_CHECKING:
    from gearcat.jobs.catalogs import Ingested
    from gearcat.jobs.questions import Questions
    from gearcat.jobs.quotes import Quote
    from gearcat.jobs.tracing import Findings

_REPAIRS_SHOWN = 4
_HEADER_CHARS = 200


def say_ingested(ingested: Ingested) -> None:
    edition = ingested.edition
    before = "" if ingested.is_new else "Already ingested: "
    say(
        f"{before}{edition.catalog}, edition {edition.label} ({edition.state}), from {', '.join(edition.sources)}: "
        f"{edition.cells} cells, {edition.repaired} repaired, {edition.suspect} suspect; "
        f"table findings: {edition.findings}{f'; reviewed: {edition.reviewed}' if edition.reviewed else ''}"
    )
    if ingested.carried_decisions:
        say(f"Decisions taken over: {ingested.carried_decisions}")
    for name in ingested.raised_again:
        say(f"  to be decided again: {name}")


def say_questions(questions: Questions | None) -> None:
    if not questions:
        return
    say("Open questions:")
    for layout, lessons in groupby(questions.lessons, lambda lesson: lesson.layout):
        say("  On the table headed " + shorten(" | ".join(layout), _HEADER_CHARS))
        for lesson in lessons:
            say(f"    {lesson.question}")
    say("Answer them on the page's image with 'gearcat serve', or complete this profile and give it with --profile:")
    say(str(questions.profile))


def say_findings(findings: Findings) -> None:
    say(f"{findings.catalog}, edition {findings.edition}")
    for finding in findings.tables:
        say(f"  table     {finding.table}{f', {finding.place}' if finding.place else ''}: {finding.message}")
    for cited in sorted(findings.cells, key=lambda cited: cited.cell.status is Status.REPAIRED):
        _say_outcome(cited, cited.cell.evidence)
    if not findings.tables and not findings.cells:
        say("  Nothing was repaired, and nothing is in doubt.")


def say_repairs(findings: Findings) -> None:
    """In brief: the first few repairs with their main evidence, and one of the suspects."""
    say(findings.catalog)
    repaired = [cited for cited in findings.cells if cited.cell.status is Status.REPAIRED]
    suspects = [cited for cited in findings.cells if cited.cell.status is Status.SUSPECT]
    for cited in repaired[:_REPAIRS_SHOWN]:
        _say_outcome(cited, cited.cell.evidence[1:2])
    for cited in suspects[-1:]:
        _say_outcome(cited, cited.cell.evidence[:1])
    if repaired[_REPAIRS_SHOWN:] or suspects[1:]:
        say(f"  and more: {len(repaired[_REPAIRS_SHOWN:])} repaired, {len(suspects[1:])} suspect")


def _say_outcome(cited: Citation, evidence: Sequence[str]) -> None:
    cell = cited.cell
    outcome = f" -> {plain(cell.value)} {cited.unit}".rstrip() if cell.value is not None else ""
    suggestion = f" (suggestion: {plain(cell.suggestion)})" if cell.suggestion is not None else ""
    say(f'  {cell.status:9} {_address(cited)}, {cell.place}: "{" ".join(cell.raw.split())}"{outcome}{suggestion}')
    for line in evidence:
        say(f"{'':12}{line}")


def say_trace(cited: Citation) -> None:
    cell, place = cited.cell, cited.cell.place
    value = "none: ask the vendor" if cell.mark == CONSULT else f"{plain(cell.value)} {cited.unit} {cell.tolerance}"
    box = f", box {' '.join(map(plain, place.box))} pt" if place.box else ""
    say(_address(cited))
    lines = [
        ("value", "none" if cell.status is Status.SUSPECT else " ".join(value.split())),
        ("status", cell.status),
        ("raw text", f'"{" ".join(cell.raw.split())}"'),
        ("source", f"{cited.file}, {place}{box} (SHA-256 {place.source[:12]})"),
        *([("carried", f"over from edition {cited.carried_from}")] if cited.carried_from else []),
        *(("copy", f'{copy.place}: "{copy.raw}"') for copy in cell.copies),
        *(("evidence", line) for line in cell.evidence),
        *([("suggestion", plain(cell.suggestion))] if cell.suggestion is not None else []),
    ]
    if cell.value is not None:
        lines += [("checked by", law) for law in cell.guards or ("its range or form only; no law guards it",)]
    for label, text in lines:
        say(f"  {label:11}{text}")


def outcome_of(candidate: Candidate) -> str:
    return ", ".join((candidate.verdict, *candidate.marks))


def say_checks(candidate: Candidate) -> None:
    say(f"{candidate.designation} ({candidate.catalog}, edition {candidate.edition}): {outcome_of(candidate)}")
    _say_open(candidate.open_positions)
    rows = [
        (
            check.id,
            check.verdict,
            *(_figure(check, value) for value in (check.required, check.allowed)),
            _percent(check),
            check.formula if check.verdict is Verdict.PASS and check.formula else check.reason,
        )
        for check in candidate.checks
    ]
    say_table(
        ("check", "verdict", "required", "allowed", "margin", "why"), rows, right=("required", "allowed", "margin")
    )


def say_designation(designation: Designation) -> None:
    say(f"{designation.designation} ({designation.catalog})")
    say_table(
        ("code", "position", "meaning"),
        [(position.code, position.title, position.meaning) for position in designation.positions],
    )
    _say_open(designation.open_positions)
    for note in designation.notes:
        say(note)


def _say_open(positions: Sequence[str]) -> None:
    if positions:
        say(f"The designation is incomplete. Still open: {', '.join(positions)}.")


def say_quote(quote: Quote) -> None:
    for position in quote.positions:
        label = f"Position {position.label}: " if quote.positions[1:] else ""
        say(f"{label}{position.choice.designation}: {outcome_of(position.choice)}")
        for check in position.choice.checks:
            if check.verdict is not Verdict.PASS:
                say(f"  {check.id}: {check.reason}")
    for change in quote.changes:
        say(f"Revision {quote.revision}. {change}")
    for file in quote.files:
        say(f"  {file}")


def _address(cited: Citation) -> str:
    return " ".join((cited.table, *(f"{name}={plain(value)}" for name, value in cited.key.items()), cited.column))


def _figure(check: Check, value: float | None) -> str:
    return "" if value is None and check.verdict is not Verdict.UNVERIFIED else quantity(value, check.unit)


def _percent(check: Check) -> str:
    return "" if check.margin_pct is None else f"{check.margin_pct:+.1f} %"
