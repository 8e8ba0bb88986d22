"""The edition under review, and how a person names its cells."""

import re
import sqlite3
from collections.abc import Sequence
from functools import cached_property

from gearcat.catalog_db import decisions, editions, revisions
from gearcat.catalog_db.sources import source_bytes
from gearcat.ingest.check.figures import Figures, is_sheet_data
from gearcat.ingest.labels import label_as_printed
from gearcat.ingest.read.sheet.cells import MAX_FILE_MB
from gearcat.jobs.topping_up import topped_up
from gearcat.jobs.tracing import cells_fitting
from gearcat.schemas.catalog import Row, Table
from gearcat.schemas.cells import Value, plain
from gearcat.schemas.decisions import Address, Decision, address_of, cell_name, newest, row_with
from gearcat.schemas.errors import BadInputError

Spot = tuple[Table, Row, str]  # with the decisions laid over it


def comparable(text: str) -> str:
    """As it comes back from a spreadsheet, whose CSV may have lost the characters outside Windows-1252."""
    return " ".join(text.split()).encode("cp1252", "replace").decode("cp1252")


def _name(spot: Spot) -> str:
    table, row, column = spot
    return cell_name(table.name, row.key, column)


class Desk:
    def __init__(self, connection: sqlite3.Connection, catalog_id: str, label: str | None) -> None:
        self.connection = connection
        self.edition = revisions.under_review(connection, catalog_id, label)
        self.catalog = topped_up(connection, catalog_id, self.edition["label"])
        self.as_read = editions.load_as_read(connection, catalog_id, self.edition["label"])
        self.linked = decisions.linked(connection, self.edition["id"])
        self.standing = newest(self.linked)

    @cached_property
    def figures(self) -> Figures:
        small = (source for source in self.as_read.sources.values() if source.size_bytes <= MAX_FILE_MB * 2**20)
        sheets = {s.sha256 for s in small if is_sheet_data(s.name, source_bytes(self.connection, s.sha256) or b"")}
        return Figures(self.as_read, sheets)

    def row_as_read(self, table: str, row: Row) -> Row | None:
        return row_with(self.as_read.table(table), row.key)

    def applies(self, decision: Decision) -> bool:
        table = self.as_read.table(decision.table)
        fits = decision.key.keys() == set(table.keys) and decision.fits(row_with(table, decision.key))
        return fits and decision.column in table.units

    def twins(self, table: Table, row: Row, column: str) -> list[Row]:
        return self.figures.twins(table, row, column)

    def fitting(self, terms: Sequence[str]) -> list[Spot]:
        if len(terms) == 1 and (spot := self._named(terms[0])):
            return [spot]
        cited = ((self.catalog.tables[address.table], address) for address in cells_fitting(self.catalog, terms))
        return [(table, table.where(**address.key)[0], address.column) for table, address in cited]

    def addresses(self, terms: Sequence[str]) -> set[Address]:
        return {address_of(table.name, row.key, column) for table, row, column in self.fitting(terms)}

    def one(self, terms: Sequence[str]) -> Spot:
        """The one printed figure that the terms fit. A key counts only where nothing else does."""
        if not any(terms):
            raise BadInputError("No cell is named", "Name its table, keys and column, as for 'gearcat explain'.")
        spots = self.fitting(terms)
        spots = [(table, row, column) for table, row, column in spots if column not in table.keys] or spots
        first = spots[0]
        same = {address_of(first[0].name, row.key, first[2]) for row in self.twins(*first)}
        for table, row, column in spots:
            if address_of(table.name, row.key, column) not in same:
                names = f"'{_name(first)}' and '{_name((table, row, column))}'"
                raise BadInputError(f"{len(spots)} cells fit, such as {names}", "Add terms, or use --all or --kind.")
        return first

    def lacking(self, terms: Sequence[str]) -> Spot:
        """A cell that need not exist: its table, each key as NAME=VALUE, and its column."""
        if len(terms) == 1:
            head, _, column = " ".join(terms[0].split()).rpartition(" ")
            terms = [*re.split(r" (?=\w+=)", head), column]
        table = self.catalog.table(terms[0] if terms else "")
        if not table.rows:
            remedy = f"Name one of {', '.join(self.catalog.tables)} first; ingest a whole table as a sheet."
            raise BadInputError(f"Edition {self.catalog.edition} has no table '{table.name}'", remedy)
        given = [term.partition("=")[::2] for term in terms[1:] if "=" in term]
        figures = [name for name in table.units if name not in table.keys]
        columns = [term for term in terms[1:] if "=" not in term] or figures
        if sorted(name for name, _ in given) != sorted(table.keys) or len(columns) > 1 or columns[0] not in figures:
            form = " ".join((table.name, *(f"{name}=..." for name in table.keys), "|".join(figures)))
            raise BadInputError("A figure to supply needs its table, every key and its column", f"Write: {form}")
        key = {name: self.key_value(table, name, dict(given)[name]) for name in table.keys}
        return table, row_with(table, key) or Row(key, {}), columns[0]

    def key_value(self, table: Table, name: str, text: str) -> Value:
        """A label must be one that the catalog has somewhere, or a slip of the hand would add a row."""
        field = self.figures.field(table.name, name)
        if field.kind == "number":
            if text in (printed := {plain(value): value for value in table.distinct(name)}):
                return printed[text]
            value = float(self.figures.typed(table.name, name, text)[0])
            if not field.range[0] <= value <= field.range[1]:
                raise BadInputError(f"{name} lies within {plain(field.range[0])} to {plain(field.range[1])}")
            return value
        known = [*field.values, *(plain(v) for other in self.catalog.tables.values() for v in other.distinct(name))]
        label = label_as_printed(text, field) if field.kind == "band" else None
        label = text if text in known else label or next((k for k in known if k.casefold() == text.casefold()), None)
        if label is None:
            raise BadInputError(
                f"The catalog has no {name} '{text}'", f"It has: {', '.join([*dict.fromkeys(known)][:20])}."
            )
        return label

    def _named(self, name: str) -> Spot | None:
        spots = self._by_name.get(comparable(name), [])
        spots = [spot for spot in spots if _name(spot) == name] or spots
        return spots[0] if len(spots) == 1 else None

    @cached_property
    def _by_name(self) -> dict[str, list[Spot]]:
        spots: dict[str, list[Spot]] = {}
        for table in self.catalog.tables.values():
            for row, column, _ in table.cells():
                spots.setdefault(comparable(cell_name(table.name, row.key, column)), []).append((table, row, column))
        return spots
