"""Selecting units and replacements, and reading and building their designations."""

import sqlite3
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from gearcat.catalog_db import editions
from gearcat.catalog_db.connection import open_store, resting_state, store_path
from gearcat.catalog_db.listing import catalog_ids
from gearcat.jobs import PathLike
from gearcat.jobs.duties import DutyLike, load_duty
from gearcat.jobs.topping_up import topped_up
from gearcat.schemas.catalog import Catalog
from gearcat.schemas.cells import Value, plain
from gearcat.schemas.duty import Duty
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.papers import Designation
from gearcat.schemas.replacements import Replacements
from gearcat.schemas.results import Selection
from gearcat.selection import replacing
from gearcat.selection.procedure import Procedure
from gearcat.selection.ranking import can_select, select_units
from gearcat.selection.registry import procedure_for, procedures, recognise

Catalogs = str | Sequence[str] | None  # one id, several, or all that are published


@dataclass
class _Asked:
    """What this process has of the catalogs that a selection asks."""

    is_repeated: bool = False
    at_rest: tuple[tuple[int, ...], list[Catalog]] | None = None  # a state of the store, and the catalogs in it


@lru_cache(maxsize=8)
def _asked(store: Path, catalog: tuple[str, ...], edition: str | None) -> _Asked:
    return _Asked()


def select(
    duty: DutyLike, *, catalog: Catalogs = None, edition: str | None = None, db: PathLike | None = None
) -> Selection:
    """The units of the named published catalogs, or of all, that can serve the duty, and those that cannot.

    With `edition`, that edition is asked, be it a draft; of the named catalog, or of each that has one of this label.
    """
    stated, store = load_duty(duty), store_path(db)
    asked, state = _asked(store, ids_of(catalog), edition), resting_state(store)
    if (at_rest := asked.at_rest) and at_rest[0] == state:
        return select_units(at_rest[1], stated)
    with open_store(store) as connection:
        catalogs = catalogs_to_ask(connection, catalog, edition)
        if asked.is_repeated:  # a single duty is quicker with only the tables that it needs
            catalogs = [editions.load_whole(connection, stored.id, stored.edition) for stored in catalogs]
            asked.at_rest = (state, catalogs) if state else None
        asked.is_repeated = True
        return select_units(catalogs, stated)


def find_replacements(
    designation: str,
    *,
    duty: DutyLike | None = None,
    input_speed_rpm: float | str | None = None,
    speed_tolerance_pct: float | str | None = None,
    catalog: Catalogs = None,
    db: PathLike | None = None,
) -> Replacements:
    """Other units for an installed one: those rated at least as high or, with a duty, those that serve it."""
    speeds = {"input_speed_rpm": input_speed_rpm, "speed_tolerance_pct": speed_tolerance_pct}
    stated = {"output_speed_rpm": 1, "output_torque_nm": 1} if duty is None else load_duty(duty).stated()
    wanted = Duty.parse(
        stated | {name: speed for name, speed in speeds.items() if speed is not None}, "The replacement"
    )
    with open_store(db) as connection:
        unit = designation_in(connection, designation)
        catalogs = catalogs_to_ask(connection, catalog)
        stored = _current(connection, unit.catalog) or Catalog(unit.catalog, unit.catalog, {}, {})
        if duty is not None:
            return replacing.by_duty(stored, unit, catalogs, wanted)
        speed_rpm = wanted.input_speed_rpm if wanted.is_stated("input_speed_rpm") else None
        return replacing.by_rating(stored, unit, catalogs, speed_rpm, wanted.speed_tolerance_pct)


def parse_designation(text: str, *, db: PathLike | None = None) -> Designation:
    """Recognises the vendor, checks the code against the current edition and explains it."""
    with open_store(db) as connection:
        return designation_in(connection, text)


def build_designation(catalog: str, fields: Mapping[str, Value], *, db: PathLike | None = None) -> Designation:
    """The code for these fields, which are those that `parse_designation` returns. Standard options may be left out."""
    given = {name.strip().lower(): plain(value) for name, value in fields.items()}
    with open_store(db) as connection:
        return known_procedure(connection, catalog).build_code(given, _current(connection, catalog))


def ids_of(catalog: Catalogs) -> tuple[str, ...]:
    return tuple(dict.fromkeys(filter(None, [catalog] if isinstance(catalog, str) else catalog or ())))


def catalogs_to_ask(connection: sqlite3.Connection, catalog: Catalogs, edition: str | None = None) -> list[Catalog]:
    if catalog:
        catalogs = [edition_of(connection, catalog_id, edition) for catalog_id in ids_of(catalog)]
    elif edition:
        if not (
            catalogs := [topped_up(connection, catalog_id, edition) for catalog_id in catalog_ids(connection, edition)]
        ):
            raise BadInputError(f"No catalog has an edition '{edition}'", "Run 'gearcat catalogs' to see them.")
    elif not (catalogs := [topped_up(connection, *current) for current in editions.current_labels(connection).items()]):
        remedy = "Run 'gearcat ingest FILE --publish', 'gearcat publish' or 'gearcat init --samples'."
        raise BadInputError("The store has no published catalog", remedy)
    if not any(map(can_select, catalogs)):
        ids = ", ".join(listed.id for listed in catalogs)
        raise BadInputError(f"{ids} has no ratings to select from", "Ingest them; a sheet will do.")
    return catalogs


def designation_in(connection: sqlite3.Connection, text: str, edition: str | None = None) -> Designation:
    ids = [catalog for catalog in catalog_ids(connection) if catalog not in procedures()]
    labels = editions.current_labels(connection) | dict.fromkeys(
        catalog_ids(connection, edition) if edition else (), edition
    )
    # A draft tells whose code it is, so that the refusal can say what to publish.
    procedure, fields = recognise(text, [editions.load(connection, catalog, labels.get(catalog)) for catalog in ids])
    if edition or procedure.catalog in ids:
        return procedure.build_code(fields, edition_of(connection, procedure.catalog, edition))
    return procedure.build_code(fields, _current(connection, procedure.catalog))


def known_procedure(connection: sqlite3.Connection, catalog: str) -> Procedure:
    known = dict.fromkeys((*procedures(), *editions.current_labels(connection)))
    if catalog not in known:
        raise BadInputError(f"There is no procedure for catalog '{catalog}'", f"Choose from {', '.join(known)}.")
    return procedures().get(catalog) or procedure_for(published(connection, catalog))


def edition_of(connection: sqlite3.Connection, catalog: str, label: str | None) -> Catalog:
    return topped_up(connection, catalog, label) if label else published(connection, catalog)


def published(connection: sqlite3.Connection, catalog: str) -> Catalog:
    if current := _current(connection, catalog):
        return current
    draft = editions.find_edition(connection, catalog, None)["label"]
    raise BadInputError(f"{catalog} has no published edition", f"Run 'gearcat publish {catalog} {draft}'.")


def _current(connection: sqlite3.Connection, catalog: str) -> Catalog | None:
    label = editions.current_labels(connection).get(catalog)
    return None if label is None else topped_up(connection, catalog, label)
