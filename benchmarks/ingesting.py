"""Times the whole `gearcat ingest` of a PDF, beside the table extraction alone of pdfplumber and of tuned camelot.

Usage: python -m benchmarks.ingesting [PART...] [--pdf FILE] [--catalog ID]
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import pikepdf
import psutil

from benchmarks.long_catalog import ROWS_PER_PAGE, long_catalog
from benchmarks.republishing import multiplied, republished
from gearcat import read_table
from gearcat.cli.printing import say_table
from gearcat.workers.limits import PAGE_MEMORY_MB

PARTS = ("cold", "profile", "pdfplumber", "republished", "tenfold", "long")
LONG_PAGES = 500
COLD_SHARE, PROFILE_SHARE, REPUBLISHED_SHARE = 0.5, 1, 0.2  # of the time that tuned camelot takes
BONENG = Path(__file__).resolve().parents[2] / "shared" / "pdfs" / "real" / "boneng-c-helical.pdf"
EXAMPLES = Path(__file__).resolve().parents[1] / "examples"
GEARCAT = "from gearcat.cli import main; main()"
HEADS = ["run", "seconds", "CPU seconds", "main MB", "worker MB", "result", "target"]
# Prints the seconds and CPU seconds of the work, without starting Python or getting ready.
TIMED = """
import pathlib, psutil, sys, time
def cpu_seconds():
    return sum(sum(process.cpu_times()[:4]) for process in (psutil.Process(), *psutil.Process().children()))
path, *_ = paths = [pathlib.Path(name) for name in sys.argv[1:]]
{ready}
begun, cpu = time.perf_counter(), cpu_seconds()
{work}
print(time.perf_counter() - begun, cpu_seconds() - cpu)
"""
EXTRACTIONS = {
    "camelot": "camelot.read_pdf(path, pages='all', flavor='lattice', engine='vector', "
    "layout_kwargs={'boxes_flow': None})",
    "pdfplumber": "for page in pdfplumber.open(path).pages: page.extract_tables(); page.close()",
}


@dataclass(frozen=True)
class Run:
    seconds: float
    cpu_seconds: float  # of all its processes
    main_mb: float = 0
    worker_mb: float = 0  # the largest
    progress: str = ""


def timed(ready: str, work: str, paths: list[Path]) -> Run:
    command = [sys.executable, "-c", TIMED.format(ready=ready, work=work), *map(str, paths)]
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"A timed program failed:\n{done.stderr}")
    return Run(*map(float, done.stdout.split()[-2:]))


def extract(library: str, pdf: Path) -> Run:
    return timed(f"import {library}", EXTRACTIONS[library], [pdf])


def ingest(paths: list[Path], catalog: str, folder: Path, *options: str) -> Run:
    """In a process of its own. A new folder means a new store and an empty page cache."""
    folder.mkdir(exist_ok=True)
    command = [sys.executable, "-c", GEARCAT, "ingest", *map(str, paths), "--catalog", catalog, *options]
    environment = os.environ | {"GEARCAT_DB": str(folder / "store.db")}
    peaks_mb: dict[int, float] = {}
    with (folder / "log").open("w") as log:
        before, begun = os.times(), time.perf_counter()
        process = psutil.Popen(command, stdout=log, stderr=log, env=environment)
        while process.poll() is None:
            with suppress(psutil.Error, OSError):
                for member in (process, *process.children()):
                    peaks_mb[member.pid] = max(peaks_mb.get(member.pid, 0), _peak_mb(member))
            time.sleep(0.05)
        seconds, after = time.perf_counter() - begun, os.times()
    printed = (folder / "log").read_text()
    if process.returncode:
        sys.exit(f"The ingest of {paths[0]} failed:\n{printed}")
    cpu_seconds = after.children_user + after.children_system - before.children_user - before.children_system
    return Run(seconds, cpu_seconds, peaks_mb.pop(process.pid), max(peaks_mb.values(), default=0), printed)


def _peak_mb(process: psutil.Process) -> float:
    """Linux keeps the peak; elsewhere it is the largest that was seen."""
    if sys.platform == "linux" and (
        peak := re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())
    ):
        return int(peak[1]) / 1024
    return process.memory_info().rss / 2**20


def row(name: str, run: Run, figure: str = "", target: str = "", is_met: bool = True) -> list[str]:
    memory = [f"{mb:.0f}" if mb else "" for mb in (run.main_mb, run.worker_mb)]
    verdict = target and f"{target}: {'met' if is_met else 'MISSED'}"
    return [name, f"{run.seconds:.1f}", f"{run.cpu_seconds:.1f}", *memory, figure, verdict]


def median(runs: list[Run]) -> Run:
    return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]


def measure(parts: list[str], pdf: Path, catalog: str, rounds: int, folder: Path) -> list[list[str]]:
    with pikepdf.open(pdf) as opened:
        count = len(opened.pages)
    cold = median([ingest([pdf], catalog, folder / f"cold{number}") for number in range(rounds)])
    seconds = cold.seconds
    rows = [row(f"gearcat, cold, {count} pages", cold)]
    camelot = (
        median([extract("camelot", pdf) for _ in range(rounds)])
        if {"cold", "profile", "republished"} & set(parts)
        else cold
    )
    if "cold" in parts:
        ratio = seconds / camelot.seconds
        figure = f"gearcat takes {ratio:.2f} of it"
        rows.append(row("camelot, tuned", camelot, figure, f"at most {COLD_SHARE}", ratio <= COLD_SHARE))
    if "profile" in parts and (profile := EXAMPLES / f"{catalog}.toml").exists():
        run = median([ingest([pdf], catalog, folder / f"all{n}", "--profile", str(profile)) for n in range(rounds)])
        ratio = run.seconds / camelot.seconds
        figure = f"{ratio:.2f} of camelot's time"
        rows.append(row("gearcat, cold, by profile", run, figure, f"at most {PROFILE_SHARE}", ratio <= PROFILE_SHARE))
    if "pdfplumber" in parts:
        plumber = extract("pdfplumber", pdf)
        rows.append(row("pdfplumber's tables", plumber, f"gearcat takes {seconds / plumber.seconds:.2f} of it"))
    if "republished" in parts:
        changed = range(min(12, count), count + 1, 20)
        run = ingest([republished(pdf, folder / "republished.pdf", changed)], catalog, folder / "cold0")
        read = int(said[1]) if (said := re.search(r"(\d+) pages? read,", run.progress)) else count
        name = f"gearcat, republished, {len(changed)} pages changed"
        ratio = run.seconds / camelot.seconds
        figure = f"{read} pages read again, in {ratio:.2f} of camelot's time"
        is_met = read == len(changed) and ratio <= REPUBLISHED_SHARE
        rows.append(row(name, run, figure, f"{len(changed)}, at most {REPUBLISHED_SHARE}", is_met))
    if "tenfold" in parts:
        run = ingest([multiplied(pdf, folder / "tenfold.pdf", 10)], catalog, folder / "tenfold")
        ratio, peak_mb = run.seconds / seconds, max(run.main_mb, run.worker_mb)
        figure, target = f"{ratio:.1f} times as long", f"at most 11, under {PAGE_MEMORY_MB} MB"
        rows.append(
            row(f"gearcat, cold, {10 * count} pages", run, figure, target, ratio <= 11 and peak_mb < PAGE_MEMORY_MB)
        )
    return rows


def measure_long(folder: Path) -> list[str]:
    run = ingest([long_catalog(folder / "long.pdf", LONG_PAGES)], "acme", folder / "long")
    rows = len(read_table("acme", "ratings", db=folder / "long" / "store.db"))
    is_met = max(run.main_mb, run.worker_mb) < PAGE_MEMORY_MB and rows == LONG_PAGES * ROWS_PER_PAGE
    name = f"gearcat, no profile, {LONG_PAGES} pages of ratings"
    return row(name, run, f"{rows} rows", f"all, under {PAGE_MEMORY_MB} MB", is_met)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)}; by default all")
    parser.add_argument("--pdf", type=Path, default=BONENG)
    parser.add_argument("--catalog", default="boneng-c")
    parser.add_argument("--rounds", type=int, default=3, help="of the cold runs; the median counts")
    options = parser.parse_args()
    if set(options.parts) - set(PARTS) or options.rounds < 1:
        parser.error(f"the parts are {', '.join(PARTS)}, and it takes at least one round")
    if not options.pdf.is_file():
        parser.error(f"{options.pdf} is absent; name a catalog with --pdf")
    parts = options.parts or list(PARTS)
    with tempfile.TemporaryDirectory() as folder:
        rows = [] if parts == ["long"] else measure(parts, options.pdf, options.catalog, options.rounds, Path(folder))
        rows += [measure_long(Path(folder))] if "long" in parts else []
    say_table(HEADS, rows)


if __name__ == "__main__":
    main()
