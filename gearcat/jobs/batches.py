"""Many quote packs or datasheets in one run, with a summary sheet."""

import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import count
from pathlib import Path

from gearcat.catalog_db.connection import open_store, store_path
from gearcat.jobs import PathLike
from gearcat.jobs.duties import DutyLike, load_duty
from gearcat.jobs.papers import Warn, python_warning, write_datasheet
from gearcat.jobs.quotes import write_quote
from gearcat.jobs.selecting import catalogs_to_ask, designation_in, published
from gearcat.jobs.styles import StyleLike, load_style
from gearcat.output.files import write_atomically
from gearcat.output.names import Names
from gearcat.output.summaries import DATASHEET_COLUMNS, QUOTE_COLUMNS, summary_xlsx
from gearcat.schemas.batches import Batch, Outcome, RowStatus
from gearcat.schemas.duty import Duty
from gearcat.schemas.errors import BadInputError, GearcatError, NothingFitsError
from gearcat.schemas.results import Candidate, Verdict
from gearcat.schemas.style import Style
from gearcat.workers.batches import run_each
from gearcat.workers.limits import usable_cores
from gearcat.workers.worker import Failure

Progress = Callable[[Outcome, int, int], None]  # the row that has ended, how many have, and of how many
_SUMMARY = "summary.xlsx"


@dataclass(frozen=True)
class _Task:
    row: Outcome  # what is known before the work; with a status, there is none to do
    path: Path
    duty: Duty | None


def is_enquiry_sheet(path: PathLike) -> bool:
    from gearcat.intake.enquiries import holds_enquiries

    return holds_enquiries(Path(path))


def write_quotes(
    enquiries: PathLike,
    out: PathLike,
    *,
    catalog: str | None = None,
    designation: str | None = None,
    style: StyleLike = None,
    workers: int | None = 1,
    progress: Progress | None = None,
    warn: Warn = python_warning,
    db: PathLike | None = None,
) -> Batch:
    """Writes a pack for each row of a CSV or XLSX file, each into a folder of its own, and summary.xlsx.

    `catalog` and `designation` hold for the rows that name none. A bad row is reported, not raised.
    `workers=None` takes one for each core.
    """
    from gearcat.intake.enquiries import read_enquiries

    house_style, summary = load_style(style), _summary_in(out, enquiries)
    with open_store(db) as connection:  # what would fail every row is said once
        catalogs_to_ask(connection, catalog)
        if designation:
            designation_in(connection, designation)
    names, tasks = Names(Path(out), [_SUMMARY]), []
    for enquiry in read_enquiries(Path(enquiries), warn):
        row = Outcome(
            enquiry.row,
            RowStatus.BAD if enquiry.problem else RowStatus.NOT_DONE,
            enquiry.reference,
            enquiry.customer,
            enquiry.designation or designation or "",
            enquiry.catalog.lower() or catalog or "",
            message=enquiry.problem,
        )
        # A bad row takes its name too, so that correcting it moves no other row's folder.
        tasks.append(_Task(row, names.place(enquiry.reference, enquiry.row), enquiry.duty))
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
        tasks.append(_Task(row, names.place(code, number, ".pdf"), stated))
    work = partial(_attempt, _datasheet, house_style, store_path(db))
    return _run(work, tasks, summary, DATASHEET_COLUMNS, workers, progress, warn)


def _summary_in(out: PathLike, source: PathLike) -> Path:
    summary = Path(out) / _SUMMARY
    if os.path.isfile(summary) and os.path.isfile(source) and summary.samefile(source):  # noqa: PTH113, never raises
        raise BadInputError(f"The summary would replace {source}", "Rename it, or name another folder.")
    return summary


def _run(
    work: Callable[[_Task], Outcome],
    tasks: Sequence[_Task],
    summary: Path,
    columns: tuple[str, ...],
    workers: int | None,
    progress: Progress | None,
    warn: Warn,
) -> Batch:
    if workers is not None and workers < 1:
        raise BadInputError(f"There cannot be {workers} workers", "Ask for one or more.")
    rows = {task.row.row: task.row for task in tasks}
    to_do = [task for task in tasks if task.row.status is RowStatus.NOT_DONE]
    ended, crashed = count(1), []

    def report(outcome: Outcome) -> None:
        rows[outcome.row] = outcome
        if progress:
            progress(outcome, next(ended), len(tasks))

    def done(index: int, result: Outcome | Failure) -> None:
        if isinstance(result, Failure):
            crashed.append(to_do[index].path)
            result = replace(to_do[index].row, status=RowStatus.FAILED, message=f"gearcat failed: {result.cause}")
        report(result)

    if os.path.islink(summary):  # noqa: PTH114, never raises
        raise BadInputError(f"{summary} is a link", "Remove it, or name another folder.")
    write_atomically(summary, summary_xlsx(list(rows.values()), columns))  # finds an unwritable folder before the work
    try:
        for task in tasks:
            if task.row.status is not RowStatus.NOT_DONE:
                report(task.row)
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


def _attempt(write: Callable[[_Task, Style, Path, Warn], Outcome], style: Style, db: Path, task: _Task) -> Outcome:
    warnings: list[str] = []
    try:
        row = write(task, style, db, warnings.append)
    except GearcatError as error:
        statuses = {NothingFitsError: RowStatus.NO_FIT, BadInputError: RowStatus.BAD}
        status = next((meant for kind, meant in statuses.items() if isinstance(error, kind)), RowStatus.FAILED)
        return replace(task.row, status=status, message=str(error))
    return replace(row, status=RowStatus.WRITTEN, path=task.path, warnings=tuple(warnings))


def _pack(task: _Task, style: Style, db: Path, warn: Warn) -> Outcome:
    assert task.duty is not None
    catalog, designation = task.row.catalog or None, task.row.designation or None
    quote = write_quote(task.duty, task.path, catalog=catalog, designation=designation, style=style, warn=warn, db=db)
    return _with_choice(task.row, quote.choice)


def _datasheet(task: _Task, style: Style, db: Path, warn: Warn) -> Outcome:
    if checked := write_datasheet(task.row.designation, task.path, duty=task.duty, style=style, warn=warn, db=db):
        return _with_choice(task.row, checked)
    with open_store(db) as connection:
        unit = designation_in(connection, task.row.designation)
        edition = published(connection, unit.catalog).edition
    return replace(task.row, designation=unit.designation, catalog=unit.catalog, edition=edition)


def _with_choice(row: Outcome, choice: Candidate) -> Outcome:
    open_checks = (f"{check.id}: {check.reason}" for check in choice.checks if check.verdict is not Verdict.PASS)
    return replace(
        row,
        designation=str(choice.designation),
        catalog=choice.catalog,
        edition=choice.edition,
        verdict=choice.verdict.value,
        utilisation=choice.utilisation or None,
        limiting_check=choice.limiting_check.id,
        message="; ".join(open_checks),
    )
