"""Shows a batch: its progress on standard error, its result on standard output."""

import sys
from collections import Counter
from collections.abc import Callable
from contextlib import ExitStack
from typing import Any, NoReturn

import typer

from gearcat.cli.printing import progress, say, say_table, warn
from gearcat.schemas.batches import Batch, Outcome, RowStatus


def run_batch(job: Callable[..., Batch]) -> NoReturn:
    try:
        with ExitStack() as shown:
            batch = job(progress=_bar(shown) if sys.stderr.isatty() else _line, warn=warn)
    except KeyboardInterrupt:
        say("gearcat: Stopped. The summary sheet tells which rows are done.", err=True)
        raise typer.Exit(130) from None
    written = [(it.row, it.designation, ", ".join((it.verdict, *it.marks)), it.path) for it in batch.rows if it.path]
    if written:
        say_table(("row", "designation", "verdict", "written to"), written, right=("row",))
    counts = Counter(row.status for row in batch.rows)
    say(f"{', '.join(f'{status}: {counts[status]}' for status in RowStatus if counts[status])}. See {batch.summary}")
    for row in batch.rows:
        if row.status is not RowStatus.WRITTEN:
            name = f" ({row.reference[:40]})" if row.reference else ""
            say(f"gearcat: row {row.row}{name}: {' '.join(row.message.split())}", err=True)
    raise typer.Exit(batch.exit_code)


def _line(row: Outcome, done: int, total: int) -> None:
    progress(f"{done}/{total} row {row.row}: {row.status}")


def _bar(shown: ExitStack) -> Callable[[Outcome, int, int], None]:
    bar: Any = None

    def advance(row: Outcome, done: int, total: int) -> None:
        nonlocal bar
        if bar is None:
            bar = shown.enter_context(typer.progressbar(length=total, show_pos=True, file=sys.stderr))
        bar.update(1)
        if done == total:
            shown.close()  # warnings follow, on lines of their own

    return advance
