"""Selecting units, and reading and building their designations."""

import sqlite3
from collections.abc import Mapping

from gearcat.catalog_db import editions
from gearcat.catalog_db.connection import open_store
from gearcat.jobs import PathLike
from gearcat.jobs.duties import DutyLike, load_duty
from gearcat.schemas.catalog import Catalog
from gearcat.schemas.cells import Value, plain
from gearcat.schemas.duty import Duty
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.papers import Designation
from gearcat.schemas.results import Selection
from gearcat.selection.procedure import Procedure, procedures
from gearcat.selection.ranking import select_units


def select(duty: DutyLike, *, catalog: str | None = None, db: PathLike | None = None) -> Selection:
    """The units of one published catalog, or of all, that can serve the duty, and those that cannot."""
    stated = load_duty(duty)
    with open_store(db) as connection:
        return select_from(connection, stated, catalog)


def parse_designation(text: str, *, db: PathLike | None = None) -> Designation:
    """Recognises the vendor, checks the code against the current edition and explains it."""
    with open_store(db) as connection:
        return designation_in(connection, text)


def build_designation(catalog: str, fields: Mapping[str, Value], *, db: PathLike | None = None) -> Designation:
    """The code for these fields, which are those that `parse_designation` returns. Standard options may be left out."""
    procedure = procedure_for(catalog)
    with open_store(db) as connection:
        return procedure.build_code(
            {name: plain(value) for name, value in fields.items()}, _current(connection, catalog)
        )


def select_from(connection: sqlite3.Connection, duty: Duty, catalog: str | None) -> Selection:
    ids = [catalog] if catalog else list(editions.current_labels(connection))
    if not ids:
        remedy = "Run 'gearcat ingest FILE --publish', 'gearcat publish' or 'gearcat init --samples'."
        raise BadInputError("The store has no published catalog", remedy)
    selection = select_units([published(connection, catalog_id) for catalog_id in ids], duty)
    if len(selection.notes) == len(ids):
        raise BadInputError("; ".join(selection.notes), f"It selects from {', '.join(procedures())}.")
    return selection


def designation_in(connection: sqlite3.Connection, text: str) -> Designation:
    for procedure in procedures().values():
        if (fields := procedure.read_code(text)) is not None:
            return procedure.build_code(fields, _current(connection, procedure.catalog))
    raise BadInputError(
        f"'{text[:80]}' is no designation of {', '.join(procedures())}", "Check it against the nameplate."
    )


def procedure_for(catalog: str) -> Procedure:
    if catalog not in procedures():
        raise BadInputError(f"There is no procedure for catalog '{catalog}'", f"Choose from {', '.join(procedures())}.")
    return procedures()[catalog]


def published(connection: sqlite3.Connection, catalog: str) -> Catalog:
    if current := _current(connection, catalog):
        return current
    draft = editions.find_edition(connection, catalog, None)["label"]
    raise BadInputError(f"{catalog} has no published edition", f"Run 'gearcat publish {catalog} {draft}'.")


def _current(connection: sqlite3.Connection, catalog: str) -> Catalog | None:
    label = editions.current_labels(connection).get(catalog)
    return None if label is None else editions.load(connection, catalog, label)
