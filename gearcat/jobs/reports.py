"""The validation report of an edition."""

from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from gearcat.catalog_db.connection import open_store
from gearcat.catalog_db.sources import source_bytes
from gearcat.jobs import PathLike
from gearcat.jobs.papers import Warn, python_warning
from gearcat.jobs.sample_marks import is_sample
from gearcat.jobs.styles import StyleLike, load_style
from gearcat.jobs.topping_up import topped_up
from gearcat.output.files import write_atomically
from gearcat.schemas.cells import Printed, Status
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.results import Citation


@dataclass(frozen=True)
class ValidationReport:
    catalog: str
    edition: str
    path: Path
    findings: int  # on tables
    suspect: int
    repaired: int

    def to_dict(self) -> dict[str, Any]:
        return asdict(self) | {"path": str(self.path)}


def write_validation_report(
    catalog: str,
    out: PathLike,
    *,
    edition: str | None = None,
    style: StyleLike = None,
    warn: Warn = python_warning,
    db: PathLike | None = None,
) -> ValidationReport:
    """Writes a PDF of the newest edition's findings, or the named one's, each beside its piece of the source."""
    from gearcat.jobs.excerpts import OpenSource, page_turns
    from gearcat.output.crops import Excerpt
    from gearcat.output.validation import spots_of, validation_pdf

    if Path(out).suffix.lower() in (".json", ".xlsx", ".csv"):
        raise BadInputError(f"The validation report is a PDF, which {out} is not", "End the name in .pdf.")
    house_style = load_style(style, language="en")
    with open_store(db) as connection:
        stored = topped_up(connection, catalog, edition)
        cited = [
            Citation.of(stored, name, row, column)
            for name, table in stored.tables.items()
            for row, column, cell in table.cells()
            if cell.status in (Status.SUSPECT, Status.REPAIRED)
        ]
        turns = page_turns(stored)
        spots = spots_of(cited, turns)
        wanted = [[Printed("", finding.place)] if finding.place else [] for finding in stored.findings]
        wanted += [[Printed(one.cell.raw, one.cell.place) for one, _ in spot.entries] for spot in spots]
        excerpts = [Excerpt()] * len(wanted)
        for sha256 in stored.sources:  # one file in memory at a time, and each of its pages rendered once
            here = [
                (cells[0].place.page, n) for n, cells in enumerate(wanted) if cells and cells[0].place.source == sha256
            ]
            source = OpenSource(source_bytes(connection, sha256) if here else None)
            for page, index in sorted(here, key=lambda pair: pair[0] or 0):
                excerpts[index] = source.excerpt(wanted[index], turns.get((sha256, page), 0))
        tables = list(zip(stored.findings, excerpts, strict=False))
        cells = list(zip(spots, excerpts[len(tables) :], strict=True))
        pdf = validation_pdf(stored, tables, cells, house_style, is_sample(stored))
    for text in pdf.warnings:
        warn(text)
    suspect = sum(one.cell.status is Status.SUSPECT for one in cited)
    path = write_atomically(Path(out), pdf.data)
    return ValidationReport(stored.id, stored.edition, path, len(stored.findings), suspect, len(cited) - suspect)
