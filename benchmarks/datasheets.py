"""Times 100 datasheets on two workers, against bare WeasyPrint on the same HTML in one process.

Usage: python -m benchmarks.datasheets [STORE]

STORE holds the five samples; without it, one is built first. Linux and macOS.
"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain, zip_longest
from pathlib import Path

import psutil

import gearcat
from benchmarks.selecting import duties
from gearcat.catalog_db.connection import open_store
from gearcat.cli.printing import say, say_table
from gearcat.jobs.papers import datasheet_content

DATASHEETS = 100
WORKERS = 2
WARM = 20  # datasheets after which memory has to stay flat
TARGET_RATIO = 0.5
TARGET_GROWTH = 1.1


def designations(db: Path) -> list[str]:
    """Different units that selection offers, from each catalog in turn for as long as it has any."""
    offered: dict[str, dict[str, None]] = {}
    for duty in duties(200):
        for candidate in gearcat.select(duty, db=db).shortlist(1):
            offered.setdefault(candidate.catalog, {})[candidate.designation] = None
    in_turn = chain.from_iterable(zip_longest(*(offered[catalog] for catalog in sorted(offered))))
    codes = [code for code in in_turn if code][:DATASHEETS]
    if len(codes) < DATASHEETS or len(offered) < 5:
        sys.exit(f"The store offers only {len(codes)} units of {len(offered)} catalogs.")
    return codes


@contextmanager
def _timed() -> Iterator[list[float]]:
    """Seconds by the clock, and of CPU in this process and its ended children."""
    seconds: list[float] = []
    wall, cpu = time.perf_counter(), sum(os.times()[:4])
    yield seconds
    seconds += [time.perf_counter() - wall, sum(os.times()[:4]) - cpu]


def _ours(codes: list[str], folder: Path, db: Path) -> tuple[list[float], dict[int, float]]:
    memory_mb = {}

    def measure(_: object, done: int, total: int) -> None:
        if done in (WARM, total):
            memory_mb[done] = sum(worker.memory_info().rss for worker in psutil.Process().children()) / 2**20

    with _timed() as seconds:
        batch = gearcat.write_datasheets(codes, folder, style={}, workers=WORKERS, progress=measure, db=db)
    if len(list(folder.glob("*.pdf"))) != len(codes):
        sys.exit(f"Not every datasheet was written: {[row.message for row in batch.rows if not row.path]}")
    return seconds, memory_mb


def _bare(codes: list[str], db: Path) -> list[float]:
    """Importing WeasyPrint, making the HTML and writing files are not counted here."""
    from weasyprint import HTML

    from gearcat.output.documents import datasheet_html
    from gearcat.output.sandbox import TEMPLATES

    with open_store(db) as connection:
        pages = [datasheet_html(*datasheet_content(connection, code, None), gearcat.load_style({})) for code in codes]
    with _timed() as seconds:
        for page in pages:
            HTML(string=page, base_url=f"{TEMPLATES}/").write_pdf()
    return seconds


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        db = Path(sys.argv[1]) if sys.argv[1:] else Path(folder) / "samples.db"
        if not sys.argv[1:]:  # in a process of its own: the tables' libraries would slow this one's garbage collection
            subprocess.run([sys.executable, "-m", "gearcat", "init", "--samples", "--db", db], check=True)
        codes = designations(db)
        ours, memory_mb = _ours(codes, Path(folder) / "datasheets", db)
        bare = _bare(codes, db)
    rows = [
        ("bare WeasyPrint, one process", *(f"{seconds:.1f}" for seconds in bare), "1", ""),
        (
            f"write_datasheets, {WORKERS} workers",
            *(f"{seconds:.1f}" for seconds in ours),
            f"{ours[0] / bare[0]:.2f}",
            f"at most {TARGET_RATIO}",
        ),
    ]
    figures = ("seconds", "CPU seconds", "ratio")
    say_table((f"{DATASHEETS} datasheets", *figures, "target"), rows, right=figures)
    warm_mb, last_mb = memory_mb[WARM], memory_mb[DATASHEETS]
    say(
        f"\nThe workers' resident memory: {warm_mb:.0f} MB after {WARM} datasheets, {last_mb:.0f} MB after the last; "
        f"ratio {last_mb / warm_mb:.2f}, target at most {TARGET_GROWTH}"
    )


if __name__ == "__main__":
    main()
