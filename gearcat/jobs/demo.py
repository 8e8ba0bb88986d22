"""The demo, which runs the samples through the whole pipeline."""

from dataclasses import dataclass
from pathlib import Path

from gearcat.jobs import Progress
from gearcat.jobs.catalogs import Ingested
from gearcat.jobs.quotes import Quote, write_quote
from gearcat.jobs.sample_marks import SAMPLES
from gearcat.jobs.samples import load_samples
from gearcat.jobs.selecting import select
from gearcat.jobs.tracing import Findings, list_findings
from gearcat.output.files import write_atomically
from gearcat.schemas.results import Selection


@dataclass(frozen=True)
class Demo:
    store: Path
    ingested: list[Ingested]
    findings: list[Findings]
    duty_file: Path
    selection: Selection
    quote: Quote


def run_demo(out: Path, progress: Progress) -> Demo:
    store = out / "demo.db"
    duty_file = write_atomically(out / "demo-duty.toml", (SAMPLES / "conveyor.toml").read_bytes())
    ingested = load_samples(db=store, progress=progress)
    progress("writing the PDFs")
    quote = write_quote(duty_file, out, db=store)
    return Demo(store, ingested, list_findings(db=store), duty_file, select(duty_file, db=store), quote)
