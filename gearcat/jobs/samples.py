"""The bundled samples, and the demo that runs them through the whole pipeline."""

from dataclasses import dataclass, replace
from pathlib import Path

from gearcat.catalog_db import editions
from gearcat.catalog_db.connection import open_store, transaction
from gearcat.jobs import PathLike, Progress
from gearcat.jobs.catalogs import Ingested, add_draft, summary
from gearcat.jobs.quotes import Quote, write_quote
from gearcat.jobs.selecting import select
from gearcat.jobs.tracing import Findings, list_findings
from gearcat.output.files import write_atomically
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.results import Selection

SAMPLES = Path(__file__).resolve().parent.parent / "samples"
_LABEL = "samples"


@dataclass(frozen=True)
class Demo:
    store: Path
    ingested: list[Ingested]
    findings: list[Findings]
    duty_file: Path
    selection: Selection
    quote: Quote


def load_samples(*, db: PathLike | None = None, progress: Progress = lambda _: None) -> list[Ingested]:
    """Ingests and publishes the samples. Where the store has a real edition of a catalog, that one stays current."""
    from gearcat.ingest.pipeline import read_catalog

    catalogs = [read_catalog([path], path.stem, progress) for path in sorted((SAMPLES / "catalogs").iterdir())]
    results = []
    with open_store(db) as connection, transaction(connection):
        current = editions.current_labels(connection)
        for catalog in catalogs:
            ingested = add_draft(connection, catalog, None, _LABEL)
            label = ingested.edition.label
            if current.get(catalog.id, _LABEL).startswith(_LABEL):
                editions.publish(connection, catalog.id, label)
            results.append(replace(ingested, edition=summary(connection, catalog.id, label)))
    return results


def duty_template(out: Path | None) -> str:
    """A duty with every field explained; also written to `out`, unless that would replace a file."""
    text = (SAMPLES / "blank-duty.toml").read_text("utf-8")
    if out is not None:
        if out.is_file():
            raise BadInputError(f"{out} exists already", "Name another file.")
        if out.suffix.lower() == ".json":
            raise BadInputError("JSON cannot hold comments", f"Name it {out.with_suffix('.toml')}.")
        write_atomically(out, text.encode())
    return text


def run_demo(out: Path, progress: Progress) -> Demo:
    store = out / "demo.db"
    duty_file = write_atomically(out / "demo-duty.toml", (SAMPLES / "conveyor.toml").read_bytes())
    ingested = load_samples(db=store, progress=progress)
    progress("writing the PDFs")
    quote = write_quote(duty_file, out, db=store)
    return Demo(store, ingested, list_findings(db=store), duty_file, select(duty_file, db=store), quote)
