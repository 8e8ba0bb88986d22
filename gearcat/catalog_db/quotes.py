"""What was quoted, to whom, from which edition."""

import sqlite3

from gearcat.catalog_db.editions import find_edition, now
from gearcat.schemas.duty import Duty
from gearcat.schemas.results import Candidate


def record_quote(connection: sqlite3.Connection, duty: Duty, choice: Candidate) -> None:
    edition = find_edition(connection, choice.catalog, choice.edition)["id"]
    stated = duty.model_dump_json(exclude_unset=True)
    connection.execute(
        "INSERT INTO quotes VALUES (NULL, ?, ?, ?, ?, ?, ?)",
        (duty.reference, now(), stated, edition, choice.designation, choice.verdict),
    )
