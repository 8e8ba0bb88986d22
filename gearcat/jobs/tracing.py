"""What was repaired or held back, and where a figure comes from."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from gearcat.catalog_db import editions
from gearcat.catalog_db.connection import open_store
from gearcat.jobs import PathLike
from gearcat.jobs.topping_up import current_or_newest, topped_up
from gearcat.schemas.catalog import Catalog, Finding
from gearcat.schemas.cells import Status, plain
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.results import Citation


@dataclass(frozen=True)
class Findings:
    catalog: str
    edition: str
    cells: tuple[Citation, ...]  # repaired and suspect ones
    tables: tuple[Finding, ...]

    def to_dict(self) -> dict[str, Any]:
        cells, tables = [cited.to_dict() for cited in self.cells], [asdict(finding) for finding in self.tables]
        return {"catalog": self.catalog, "edition": self.edition, "cells": cells, "tables": tables}


def list_findings(
    catalog: str | None = None, *, edition: str | None = None, db: PathLike | None = None
) -> list[Findings]:
    """The findings of one catalog or of all; of the newest edition, unless one is named."""
    with open_store(db) as connection:
        known = (record for record in editions.list_editions(connection) if edition in (None, record.label))
        ids = [catalog] if catalog else list(dict.fromkeys(record.catalog for record in known))
        if edition and not ids:
            raise BadInputError(f"No catalog has an edition '{edition}'", "Run 'gearcat catalogs' to see them.")
        results = []
        for stored in (topped_up(connection, catalog_id, edition) for catalog_id in ids):
            doubtful = (cited for cited in _citations(stored) if cited.cell.status in (Status.REPAIRED, Status.SUSPECT))
            results.append(Findings(stored.id, stored.edition, tuple(doubtful), stored.findings))
        return results


def explain_value(
    catalog: str, terms: Sequence[str], *, edition: str | None = None, db: PathLike | None = None
) -> list[Citation]:
    """The cells that every term fits. A term is a table, a key's value, a column, or `key=value`."""
    with open_store(db) as connection:
        stored = current_or_newest(connection, catalog, edition)
        return cells_fitting(stored, terms)


def cells_fitting(stored: Catalog, terms: Sequence[str]) -> list[Citation]:
    catalog, cited = stored.id, list(_citations(stored))
    dimension_tables = {name for name, table in stored.tables.items() if table.is_dimensions}

    def names(cell: Citation) -> set[str]:
        keys = {text for name, value in cell.key.items() for text in (plain(value), f"{name}={plain(value)}")}
        parts = {
            "dimensions",
            f"part={cell.table}",
            f"key={' '.join(map(plain, cell.key.values()))}",
            f"symbol={cell.column}",
        }
        return keys | {cell.table, cell.column} | (parts if cell.table in dimension_tables else set())

    for number, term in enumerate(terms):
        spelt = {term, term.replace(",", ".")}
        # Symbols differ by case (h and H), so case is ignored only where nothing else fits.
        exact = [cell for cell in cited if spelt & names(cell)]
        cited = exact or [cell for cell in cited if {s.casefold() for s in spelt} & {n.casefold() for n in names(cell)}]
        if not cited:
            scope = f" together with {' '.join(terms[:number])}" if number else ""
            raise BadInputError(f"No cell of {catalog} fits '{term}'{scope}", f"See 'gearcat export {catalog} TABLE'.")
    return cited


def _citations(catalog: Catalog) -> Iterator[Citation]:
    for table in catalog.tables.values():
        for row, column, _ in table.cells():
            yield Citation.of(catalog, table.name, row, column)
