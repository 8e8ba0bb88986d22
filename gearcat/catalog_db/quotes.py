"""What was quoted, to whom and from which edition, with all that it takes to make the pack again."""

import json
import sqlite3
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from gearcat.catalog_db import blobs
from gearcat.catalog_db.editions import find_edition, now
from gearcat.schemas.duty import Duty
from gearcat.schemas.listings import QuoteRecord
from gearcat.schemas.results import Candidate
from gearcat.schemas.style import Settings, Style


@dataclass(frozen=True)
class Recipe:
    """Besides the duty and the choice."""

    editions: Mapping[str, str]  # every catalog that was asked
    style: Style
    day: date


def record_quote(
    connection: sqlite3.Connection, duty: Duty, choice: Candidate, recipe: Recipe, digests: Mapping[str, str]
) -> int:
    edition = find_edition(connection, choice.catalog, choice.edition)["id"]
    stated = duty.model_dump_json(exclude_unset=True)
    number = connection.execute(
        "INSERT INTO quotes VALUES (NULL, ?, ?, ?, ?, ?, ?)",
        (duty.reference, now(), stated, edition, choice.designation, choice.verdict),
    ).lastrowid
    assert number is not None
    files = {name: blobs.keep(connection, data) for name, data in recipe.style.files}
    columns = (recipe.editions, recipe.style.settings.model_dump(), files, digests)
    connection.execute(
        "INSERT INTO quote_packs VALUES (?, ?, ?, ?, ?, ?)", (number, recipe.day.isoformat(), *map(json.dumps, columns))
    )
    return number


def bind(connection: sqlite3.Connection, numbers: Sequence[int], revision: int, revises: int | None) -> None:
    """Makes these records the positions of one quote."""
    rows = ((number, numbers[0], revision, revises) for number in numbers)
    connection.executemany("INSERT INTO quote_positions VALUES (?, ?, ?, ?)", rows)


def list_quotes(connection: sqlite3.Connection) -> list[QuoteRecord]:
    query = """SELECT quotes.id AS number, reference, coalesce(json_extract(duty, '$.customer'), '') AS customer,
                      quoted_at, catalog, label AS edition, designation, verdict, duty AS stated,
                      coalesce(head, quotes.id) AS quote, coalesce(revision, 1) AS revision, quote_positions.revises
               FROM quotes JOIN editions ON editions.id = quotes.edition
                           LEFT JOIN quote_positions ON quote_positions.quote = quotes.id
               ORDER BY quotes.id"""
    return [QuoteRecord(**{**row, "stated": json.loads(row["stated"])}) for row in connection.execute(query)]


def recipe_of(connection: sqlite3.Connection, record: QuoteRecord) -> tuple[Recipe, dict[str, str]]:
    """With the SHA-256 of each file as it was first written. A quote from format 1 has none."""
    row = connection.execute("SELECT * FROM quote_packs WHERE quote = ?", (record.number,)).fetchone()
    if row is None:
        return Recipe({record.catalog: record.edition}, Style(), date.fromisoformat(record.quoted_at[:10])), {}
    files = tuple((name, blobs.fetch(connection, sha256)) for name, sha256 in json.loads(row["style_files"]).items())
    style = Style(Settings.model_validate_json(row["style"]), files)
    return Recipe(json.loads(row["editions"]), style, date.fromisoformat(row["day"])), json.loads(row["digests"])
