"""Writing datasheets and questionnaires."""

import sqlite3
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from gearcat.catalog_db import editions
from gearcat.catalog_db.connection import open_store
from gearcat.jobs import PathLike
from gearcat.jobs.drawings import drawing_of
from gearcat.jobs.duties import DutyLike, load_duty
from gearcat.jobs.sample_marks import is_sample
from gearcat.jobs.selecting import catalogs_to_ask, designation_in, edition_of, known_procedure, published
from gearcat.jobs.styles import StyleLike, load_style
from gearcat.output.files import write_atomically
from gearcat.schemas.duty import Duty
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.papers import Description, Designation
from gearcat.schemas.phrases import phrase
from gearcat.schemas.results import Candidate
from gearcat.selection.questionnaire import questionnaire_for
from gearcat.selection.ranking import select_units, verify_unit
from gearcat.selection.registry import description_of, procedure_for

if TYPE_CHECKING:
    from gearcat.output.documents import Heading

Warn = Callable[[str], None]


def python_warning(text: str) -> None:
    warnings.warn(text, stacklevel=3)


def write_datasheet(
    designation: str,
    out: PathLike,
    *,
    duty: DutyLike | None = None,
    edition: str | None = None,
    for_customer: bool = False,
    style: StyleLike = None,
    warn: Warn = python_warning,
    db: PathLike | None = None,
) -> Candidate | None:
    """Writes the unit's datasheet. With a duty, it shows the checks, which are returned.

    `for_customer` leaves out how the catalog was read, as a quote does.
    """
    from gearcat.output.documents import datasheet_pdf

    stated, house_style = None if duty is None else load_duty(duty), load_style(style)
    with open_store(db) as connection:
        heading, unit, description = datasheet_content(connection, designation, stated, edition, warn)
    pdf = datasheet_pdf(heading, unit, description, house_style, for_customer)
    write_atomically(Path(out), pdf.data)
    for text in pdf.warnings:
        warn(text)
    return heading.candidate


def datasheet_content(
    connection: sqlite3.Connection,
    designation: str,
    duty: Duty | None,
    edition: str | None = None,
    warn: Warn = python_warning,
) -> tuple["Heading", Designation, Description]:
    from gearcat.output.documents import Heading
    from gearcat.output.views import citations

    unit = designation_in(connection, designation, edition)
    catalog = edition_of(connection, unit.catalog, edition)
    description = description_of(catalog, unit, duty)
    if not unit.is_rated and not description.dimensions and not any(figure for _, figure in description.headline):
        raise BadInputError(f"No datasheet for {unit.designation}", " ".join(unit.notes))
    candidate = verify_unit(catalog, unit, duty) if duty else None
    label = phrase("{label} (draft)", label=catalog.edition) if catalog.is_draft else catalog.edition
    is_marked = is_sample(catalog, citations(description, [candidate] if candidate else []))
    drawing = drawing_of(connection, description, warn)
    return Heading(catalog.title, label, duty, candidate, is_sample=is_marked, drawing=drawing), unit, description


def write_questionnaire(
    out: PathLike,
    *,
    duty: DutyLike | None = None,
    catalog: str | None = None,
    style: StyleLike = None,
    warn: Warn = python_warning,
    db: PathLike | None = None,
) -> None:
    """Writes a questionnaire: blank, or filled from the duty and worked through for the best unit.

    It is that of the named catalog, else of the best unit's, else the general one.
    """
    from gearcat.output.documents import Heading
    from gearcat.output.questionnaires import questionnaire_pdf
    from gearcat.output.views import citations

    stated, house_style = None if duty is None else load_duty(duty), load_style(style)
    heading = Heading("", duty=stated)
    with open_store(db) as connection:
        procedure = known_procedure(connection, catalog) if catalog else None
        stored = editions.current_labels(connection)
        if stated and (catalog in stored or (stored and not catalog)):
            selection = select_units(catalogs_to_ask(connection, catalog), stated)
            for best in (selection.candidates or (selection.rejected if catalog else ()))[:1]:
                edition = published(connection, best.catalog)
                procedure = procedure_for(edition)
                is_marked = is_sample(edition, citations(None, [best]))
                heading = Heading(edition.title, best.edition, stated, best, is_sample=is_marked)
    if procedure and not heading.series:
        heading = Heading(procedure.title, duty=stated)
    pdf = questionnaire_pdf(heading, questionnaire_for(procedure, stated, heading.candidate), house_style)
    write_atomically(Path(out), pdf.data)
    for text in pdf.warnings:
        warn(text)
