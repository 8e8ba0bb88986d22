"""Looks up recorded quotes, and the catalogs that a new one would come from."""

from typing import NamedTuple

from gearcat.catalog_db import editions
from gearcat.catalog_db.connection import open_store
from gearcat.jobs import PathLike
from gearcat.jobs.quotes import list_quotes
from gearcat.schemas.listings import QuoteRecord


class Series(NamedTuple):
    title: str
    edition: str


def current_series(*, db: PathLike | None = None) -> dict[str, Series]:
    """The published catalogs by their ids."""
    with open_store(db) as connection:
        labels = editions.current_labels(connection)
        return {
            catalog_id: Series(editions.load(connection, catalog_id, label).title, label)
            for catalog_id, label in labels.items()
        }


def search_quotes(words: str = "", *, db: PathLike | None = None) -> list[QuoteRecord]:
    """Those with every word in their reference, customer or designation, in any case; the newest first."""
    wanted = words.casefold().split()

    def has_words(record: QuoteRecord) -> bool:
        text = f"{record.reference} {record.customer} {record.designation} {record.designation.replace(' ', '')}"
        return all(word in text.casefold() for word in wanted)

    return list(filter(has_words, reversed(list_quotes(db=db))))


def find_quote(number: int, *, db: PathLike | None = None) -> QuoteRecord | None:
    return next((record for record in list_quotes(db=db) if record.number == number), None)
