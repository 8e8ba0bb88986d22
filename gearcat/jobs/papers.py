"""Writing datasheets, questionnaires and quote packs."""

import json
from dataclasses import dataclass
from pathlib import Path

from gearcat.catalog_db.connection import open_store, transaction
from gearcat.catalog_db.quotes import record_quote
from gearcat.jobs import PathLike
from gearcat.jobs.duties import DutyLike, load_duty
from gearcat.jobs.selecting import catalogs_to_ask, designation_in, published
from gearcat.output.files import write_atomically
from gearcat.schemas.errors import BadInputError, NothingFitsError
from gearcat.schemas.results import Candidate
from gearcat.selection.ranking import select_units, verify_unit
from gearcat.selection.registry import procedure_for, procedures


@dataclass(frozen=True)
class Quote:
    choice: Candidate
    files: tuple[Path, ...]


def write_datasheet(
    designation: str, out: PathLike, *, duty: DutyLike | None = None, db: PathLike | None = None
) -> Candidate | None:
    """Writes the unit's datasheet. With a duty, it shows the checks, which are returned."""
    from gearcat.output.documents import datasheet_pdf

    stated = None if duty is None else load_duty(duty)
    with open_store(db) as connection:
        unit = designation_in(connection, designation)
        catalog, procedure = published(connection, unit.catalog), procedure_for(unit.catalog)
        if not unit.is_rated and procedure.needs_ratings:
            raise BadInputError(f"No datasheet for {unit.designation}", " ".join(unit.notes))
        candidate = verify_unit(catalog, unit, stated) if stated else None
        pdf = datasheet_pdf(catalog, unit, procedure.describe(catalog, unit), stated, candidate)
    write_atomically(Path(out), pdf)
    return candidate


def write_questionnaire(
    out: PathLike, *, duty: DutyLike | None = None, catalog: str | None = None, db: PathLike | None = None
) -> None:
    """Writes a vendor's questionnaire: blank, or filled from the duty and worked through for the best unit."""
    from gearcat.output.documents import questionnaire_pdf

    stated = None if duty is None else load_duty(duty)
    candidate = None
    if stated:
        with open_store(db) as connection:
            selection = select_units(catalogs_to_ask(connection, catalog), stated)
        candidate = (*selection.candidates, *selection.rejected)[0]
        catalog = candidate.catalog
    if catalog is None and len(procedures()) > 1:
        raise BadInputError("A blank questionnaire needs a catalog", f"Choose from {', '.join(procedures())}.")
    procedure = procedure_for(catalog or next(iter(procedures())))
    assert procedure.questionnaire
    write_atomically(
        Path(out), questionnaire_pdf(procedure.title, procedure.questionnaire(stated, candidate), stated, candidate)
    )


def write_quote(duty: DutyLike, out: PathLike, *, catalog: str | None = None, db: PathLike | None = None) -> Quote:
    """Writes the papers for the best unit into a folder, and records the quote under the duty's reference."""
    from gearcat.output.documents import datasheet_pdf, order_sheet_pdf, questionnaire_pdf

    stated = load_duty(duty)
    with open_store(db) as connection:
        selection = select_units(catalogs_to_ask(connection, catalog), stated)
        if not selection.candidates:
            raise NothingFitsError(selection.why_nothing_fits())
        choice = selection.candidates[0]
        edition, procedure = published(connection, choice.catalog), procedure_for(choice.catalog)
        unit = designation_in(connection, choice.designation)
        assert procedure.questionnaire
        papers = {
            "datasheet.pdf": datasheet_pdf(edition, unit, procedure.describe(edition, unit), stated, choice),
            "order.pdf": order_sheet_pdf(edition, unit, procedure.order_text(unit, stated, choice), stated, choice),
            "questionnaire.pdf": questionnaire_pdf(
                procedure.title, procedure.questionnaire(stated, choice), stated, choice
            ),
            "selection.json": json.dumps(selection.to_dict(), indent=2, ensure_ascii=False).encode(),
        }
        # No pack without its record, and no record without its pack.
        with transaction(connection):
            record_quote(connection, stated, choice)
            files = tuple(write_atomically(Path(out) / name, data) for name, data in papers.items())
    return Quote(choice, files)
