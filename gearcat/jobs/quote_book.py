"""Looks up recorded quotes, and the catalogs that a new one would come from."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from gearcat.catalog_db import editions, quotes
from gearcat.catalog_db.connection import open_store
from gearcat.jobs import PathLike
from gearcat.jobs.impact import verdicts_today
from gearcat.jobs.quotes import find_positions, list_quotes, recorded_revision
from gearcat.jobs.topping_up import topped_up
from gearcat.schemas.listings import QuoteRecord
from gearcat.schemas.quotes import Revision, labels_of
from gearcat.schemas.results import Verdict
from gearcat.selection.applications import normal_name
from gearcat.selection.registry import procedure_for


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
    """Those with every word in their reference, customer, tag or designation, in any case; the newest first."""
    wanted = words.casefold().split()

    def has_words(record: QuoteRecord) -> bool:
        text = f"{record.reference} {record.customer} {record.designation} {record.designation.replace(' ', '')}"
        text += f" {record.stated.get('tag', '')}"
        return all(word in text.casefold() for word in wanted)

    return list(filter(has_words, reversed(list_quotes(db=db))))


@dataclass(frozen=True)
class RecordedQuote:
    positions: dict[str, QuoteRecord]  # by their labels
    revision: Revision
    revised_by: int | None

    @property
    def first(self) -> QuoteRecord:
        return next(iter(self.positions.values()))


def find_quote(number: int, *, db: PathLike | None = None) -> RecordedQuote | None:
    """By the number of any of its positions."""
    with open_store(db) as connection:
        every = quotes.list_quotes(connection)
        if number not in (record.number for record in every):
            return None
        records = find_positions(connection, number)
        later = next((record.quote for record in reversed(every) if record.revises == records[0].quote), None)
        labels = labels_of([record.position for record in records])
        return RecordedQuote(dict(zip(labels, records, strict=True)), recorded_revision(connection, records), later)


def changed_verdicts(records: Sequence[QuoteRecord], *, db: PathLike | None = None) -> dict[int, Verdict]:
    """What the current edition says, for each record to which it gives another verdict."""
    with open_store(db) as connection:
        return verdicts_today(connection, records)


def known_applications(*, db: PathLike | None = None) -> list[str]:
    """Those that a published catalog lists."""
    with open_store(db) as connection:
        catalogs = [topped_up(connection, *current) for current in editions.current_labels(connection).items()]
        names = {normal_name(name): name for it in catalogs for name in procedure_for(it).applications(it)}
    return sorted(names.values(), key=str.casefold)
