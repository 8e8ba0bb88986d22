"""Many quote packs or datasheets in one run, with a summary sheet."""

import os
import sqlite3
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import count
from pathlib import Path

from gearcat.catalog_db import quotes
from gearcat.catalog_db.connection import open_store, store_path
from gearcat.jobs import PathLike
from gearcat.jobs.duties import DutyLike, load_duty
from gearcat.jobs.papers import Warn, python_warning, write_datasheet
from gearcat.jobs.quotes import Request, check_positions, choose, write_positions
from gearcat.jobs.selecting import Catalogs, catalogs_to_ask, designation_in, published
from gearcat.jobs.styles import StyleLike, load_style
from gearcat.output.files import write_atomically
from gearcat.output.names import Names
from gearcat.output.summaries import DATASHEET_COLUMNS, QUOTE_COLUMNS, summary_xlsx
from gearcat.schemas.batches import Batch, Outcome, RowStatus
from gearcat.schemas.duty import Duty
from gearcat.schemas.errors import BadInputError, CannotWriteError, GearcatError, NothingFitsError
from gearcat.schemas.listings import QuoteRecord
from gearcat.schemas.results import Candidate, Verdict
from gearcat.schemas.style import Style
from gearcat.workers.batches import run_each
from gearcat.workers.limits import usable_cores
from gearcat.workers.worker import Failure

Progress = Callable[[Outcome, int, int], None]  # the row that has ended, how many have, and of how many
_Rows = tuple[Outcome, ...]
_SUMMARY = "summary.xlsx"


@dataclass(frozen=True)
class _Task:
    """One datasheet, or one quote with a row for each position."""

    rows: tuple[Outcome, ...]  # what is known before the work; with a status, there is none to do
    path: Path
    duties: tuple[Duty | None, ...]
    catalog: Catalogs = None  # for the rows that name none
    revises: bool = False  # the latest quote with its reference and customer, if there is one


def is_enquiry_sheet(path: PathLike) -> bool:
    from gearcat.intake.enquiries import holds_enquiries

    return holds_enquiries(Path(path))


def write_quotes(
    enquiries: PathLike,
    out: PathLike,
    *,
    catalog: Catalogs = None,
    designation: str | None = None,
    encoding: str | None = None,
    style: StyleLike = None,
    workers: int | None = 1,
    progress: Progress | None = None,
    warn: Warn = python_warning,
    db: PathLike | None = None,
) -> Batch:
    """Writes a pack for each row of a CSV or XLSX file, each into a folder of its own, and summary.xlsx.

    Rows that share a reference and have a position form one quote, which revises an earlier one of that reference.
    `catalog` and `designation` hold for the rows that name none. A bad row is reported, not raised.
    `workers=None` takes one for each core.
    """
    from gearcat.intake.enquiries import Enquiry, read_enquiries

    house_style, summary = load_style(style), _summary_in(out, enquiries)
    with open_store(db) as connection:  # what would fail every row is said once
        catalogs_to_ask(connection, catalog)
        if designation:
            designation_in(connection, designation)
    groups: dict[object, list[Enquiry]] = {}
    for enquiry in read_enquiries(Path(enquiries), warn, encoding):
        groups.setdefault(enquiry.reference if enquiry.reference and enquiry.position else enquiry.row, []).append(
            enquiry
        )
    references = Counter(group[0].reference for group in groups.values())
    names, tasks = Names(Path(out), [_SUMMARY]), []
    for group in groups.values():
        rows = tuple(
            Outcome(
                enquiry.row,
                RowStatus.BAD if enquiry.problem else RowStatus.NOT_DONE,
                enquiry.reference,
                enquiry.customer,
                enquiry.designation or designation or "",
                enquiry.catalog.lower() or (catalog if isinstance(catalog, str) else ""),
                message=enquiry.problem,
                position=enquiry.position,
            )
            for enquiry in group
        )
        first, duties = group[0], tuple(enquiry.duty for enquiry in group)
        is_alone = bool(first.reference) and references[first.reference] == 1
        if first.position and first.reference and not is_alone:
            warn(f"rows of {first.reference} that have no position are quoted by themselves")
        # A bad row takes its name too, so that correcting it moves no other row's folder.
        tasks.append(_Task(_with_others_held(rows), names.place(first.reference, first.row), duties, catalog, is_alone))
    work = partial(_attempt, _pack, house_style, store_path(db))
    return _run(work, tasks, summary, QUOTE_COLUMNS, workers, progress, warn)


def write_datasheets(
    designations: PathLike | Iterable[str],
    out: PathLike,
    *,
    duty: DutyLike | None = None,
    style: StyleLike = None,
    workers: int | None = 1,
    progress: Progress | None = None,
    warn: Warn = python_warning,
    db: PathLike | None = None,
) -> Batch:
    """Writes a datasheet for each designation, and summary.xlsx. A text or a path names a file that lists them."""
    stated, house_style = None if duty is None else load_duty(duty), load_style(style)
    if isinstance(designations, str | os.PathLike):
        from gearcat.intake.designation_lists import read_designations

        listed, summary = read_designations(Path(designations)), _summary_in(out, designations)
    else:
        listed, summary = list(enumerate(designations, start=1)), Path(out) / _SUMMARY
    with open_store(db) as connection:
        catalogs_to_ask(connection, None)
    names, tasks = Names(Path(out), [_SUMMARY]), []
    for number, code in listed:
        row = Outcome(number, designation=code) if code else Outcome(number, RowStatus.BAD, message="No designation.")
        tasks.append(_Task((row,), names.place(code, number, ".pdf"), (stated,)))
    work = partial(_attempt, _datasheet, house_style, store_path(db))
    return _run(work, tasks, summary, DATASHEET_COLUMNS, workers, progress, warn)


def _summary_in(out: PathLike, source: PathLike) -> Path:
    summary = Path(out) / _SUMMARY
    if os.path.isfile(summary) and os.path.isfile(source) and summary.samefile(source):  # noqa: PTH113, never raises
        raise BadInputError(f"The summary would replace {source}", "Rename it, or name another folder.")
    return summary


def _run(
    work: Callable[[_Task], _Rows],
    tasks: Sequence[_Task],
    summary: Path,
    columns: tuple[str, ...],
    workers: int | None,
    progress: Progress | None,
    warn: Warn,
) -> Batch:
    if workers is not None and workers < 1:
        raise BadInputError(f"There cannot be {workers} workers", "Ask for one or more.")
    rows = dict(sorted((row.row, row) for task in tasks for row in task.rows))
    to_do = [task for task in tasks if task.rows[0].status is RowStatus.NOT_DONE]
    ended, crashed = count(1), []

    def report(outcome: Outcome) -> None:
        rows[outcome.row] = outcome
        if progress:
            progress(outcome, next(ended), len(rows))

    def done(index: int, result: _Rows | Failure) -> None:
        if isinstance(result, Failure):
            crashed.append(to_do[index].path)
            message = f"gearcat failed: {result.cause}"
            result = tuple(replace(row, status=RowStatus.FAILED, message=message) for row in to_do[index].rows)
        for outcome in result:
            report(outcome)

    if os.path.islink(summary):  # noqa: PTH114, never raises
        raise BadInputError(f"{summary} is a link", "Remove it, or name another folder.")
    write_atomically(summary, summary_xlsx(list(rows.values()), columns))  # finds an unwritable folder before the work
    try:
        for row in [row for row in rows.values() if row.status is not RowStatus.NOT_DONE]:
            report(row)
        run_each(work, to_do, workers or usable_cores(), done)
    finally:
        for path in crashed:  # a killed process could not remove what it was writing
            for temporary in (path if path.is_dir() else path.parent).glob(".gearcat-*.tmp"):
                temporary.unlink(missing_ok=True)
        write_atomically(summary, summary_xlsx(list(rows.values()), columns))
    for row in rows.values():
        for text in row.warnings:
            warn(f"row {row.row}: {text}")
    return Batch(tuple(rows.values()), summary)


def _attempt(write: Callable[[_Task, Style, Path, Warn], _Rows], style: Style, db: Path, task: _Task) -> _Rows:
    warnings: list[str] = []
    try:
        first, *others = write(task, style, db, warnings.append)
    except GearcatError as error:
        return tuple(_refused(row, error) for row in task.rows)
    return replace(first, warnings=tuple(warnings)), *others


def _refused(row: Outcome, error: GearcatError) -> Outcome:
    statuses = {CannotWriteError: RowStatus.FAILED, NothingFitsError: RowStatus.NO_FIT, BadInputError: RowStatus.BAD}
    status = next((meant for kind, meant in statuses.items() if isinstance(error, kind)), RowStatus.FAILED)
    return replace(row, status=status, message=str(error))


def _with_others_held(rows: _Rows) -> _Rows:
    """A quote that lacked a position would look whole to its customer."""
    if not (faulty := [str(row.row) for row in rows if row.status is not RowStatus.NOT_DONE]):
        return rows
    message = f"Its quote waits for row {', '.join(faulty)}. Correct that, or delete it."
    held = partial(replace, status=RowStatus.HELD, message=message)
    return tuple(held(row) if row.status is RowStatus.NOT_DONE else row for row in rows)


def _pack(task: _Task, style: Style, db: Path, warn: Warn) -> _Rows:
    duties, rows, choosings = [duty for duty in task.duties if duty], list(task.rows), []
    check_positions(duties)
    with open_store(db) as connection:
        for index, (row, duty) in enumerate(zip(task.rows, duties, strict=True)):
            request = Request(duty, row.catalog or task.catalog, row.designation or None)
            try:
                choosings.append(choose(connection, request, duty.position or "1"))
            except GearcatError as error:
                rows[index] = _refused(row, error)
        if len(choosings) < len(rows):
            return _with_others_held(tuple(rows))
        earlier = _earlier_quote(connection, duties) if task.revises else []
        quote = write_positions(connection, choosings, task.path, style, warn, earlier)
    return tuple(_written(_with_choice(row, it.choice), task) for row, it in zip(rows, quote.positions, strict=True))


def _earlier_quote(connection: sqlite3.Connection, duties: Sequence[Duty]) -> list[QuoteRecord]:
    heading = duties[0].reference, next((duty.customer for duty in duties if duty.customer), "")
    alike = [record for record in quotes.list_quotes(connection) if (record.reference, record.customer) == heading]
    return [record for record in alike if record.quote == alike[-1].quote]


def _datasheet(task: _Task, style: Style, db: Path, warn: Warn) -> _Rows:
    (row,), (duty,) = task.rows, task.duties
    if checked := write_datasheet(row.designation, task.path, duty=duty, style=style, warn=warn, db=db):
        return (_written(_with_choice(row, checked), task),)
    with open_store(db) as connection:
        unit = designation_in(connection, row.designation)
        edition = published(connection, unit.catalog).edition
    return (_written(replace(row, designation=unit.designation, catalog=unit.catalog, edition=edition), task),)


def _written(row: Outcome, task: _Task) -> Outcome:
    return replace(row, status=RowStatus.WRITTEN, path=task.path)


def _with_choice(row: Outcome, choice: Candidate) -> Outcome:
    open_checks = (f"{check.id}: {check.reason}" for check in choice.checks if check.verdict is not Verdict.PASS)
    return replace(
        row,
        designation=str(choice.designation),
        catalog=choice.catalog,
        edition=choice.edition,
        verdict=choice.verdict.value,
        marks=choice.marks,
        utilisation=choice.utilisation or None,
        limiting_check=choice.limiting_check.id,
        message="; ".join((*choice.marks, *open_checks)),
    )
