"""What in an edition needs a person's eyes."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from gearcat.catalog_db import editions
from gearcat.catalog_db.connection import open_store
from gearcat.jobs import PathLike
from gearcat.jobs.reviewing.desk import Desk
from gearcat.schemas.cells import Cell, Status, Value
from gearcat.schemas.decisions import Action, Address, Decision, address_of, cell_name
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.evidence import Doubt, damage_of, doubt_of
from gearcat.schemas.results import Citation

RAISED = "raised-again"


@dataclass(frozen=True)
class Item:
    """One printed figure to decide on."""

    cited: Citation
    kind: str  # of damage or doubt
    proposal: Value | None  # what accepting it means
    printed_unit: str = ""  # where the catalog prints another than the stored one
    also: tuple[Mapping[str, Value], ...] = ()  # the keys of the other rows under a merged cell
    earlier: Decision | None = None  # the decision that no longer holds, if it is raised again

    @property
    def name(self) -> str:
        """As one term, this names the cell to every job of a review."""
        return cell_name(self.cited.table, self.cited.key, self.cited.column)

    @property
    def unit_note(self) -> str:
        unit = self.cited.unit
        return f"{unit or 'a plain number'} (the catalog prints {self.printed_unit})" if self.printed_unit else unit

    def to_dict(self) -> dict[str, Any]:
        described = {"cell": self.name, "kind": self.kind, "proposal": self.proposal, "printed_unit": self.printed_unit}
        earlier = self.earlier.to_dict() if self.earlier else None
        return described | self.cited.to_dict() | {"also": list(self.also), "earlier": earlier}


@dataclass(frozen=True)
class Review:
    catalog: str
    edition: str
    is_draft: bool
    items: tuple[Item, ...]  # suspects before repairs; of each, ratings, then factors, then dimensions

    def to_dict(self) -> dict[str, Any]:
        items = [item.to_dict() for item in self.items]
        return {"catalog": self.catalog, "edition": self.edition, "is_draft": self.is_draft, "items": items}


def list_review(
    catalog: str | None = None,
    terms: Sequence[str] = (),
    *,
    kind: str | None = None,
    edition: str | None = None,
    db: PathLike | None = None,
) -> list[Review]:
    """The open items of one catalog or of all; of the newest draft or else the current edition, unless one is named."""
    with open_store(db) as connection:
        ids = [catalog] if catalog else []
        if not catalog:
            ids = [*dict.fromkeys(e.catalog for e in editions.list_editions(connection) if edition in (None, e.label))]
        if edition and not ids:
            raise BadInputError(f"No catalog has an edition '{edition}'", "Run 'gearcat catalogs' to see them.")
        desks = (Desk(connection, catalog_id, edition) for catalog_id in ids)
        return [
            Review(desk.catalog.id, desk.catalog.edition, desk.catalog.is_draft, tuple(open_items(desk, terms, kind)))
            for desk in desks
        ]


def open_items(desk: Desk, terms: Sequence[str] = (), kind: str | None = None) -> list[Item]:
    wanted = desk.addresses(terms) if terms else None
    items: list[Item] = []
    seen: set[Address] = set()
    for table in desk.catalog.tables.values():
        for row, column, cell in table.cells():
            if cell.status is Status.REVIEWED or (cell.status is Status.CLEAN and not desk.standing):
                continue
            address = address_of(table.name, row.key, column)
            earlier = desk.standing.get(address)
            if address in seen or (cell.status is Status.CLEAN and not earlier) or address not in (wanted or {address}):
                continue
            twins = desk.twins(table, row, column)
            seen.update(address_of(table.name, twin.key, column) for twin in twins)
            if earlier and earlier.action is Action.RAISE:
                on_cell = (d for d in reversed(desk.linked) if d.address == address and d.action is not Action.RAISE)
                proposal, earlier = earlier.value, next(on_cell, earlier)
            else:
                proposal = desk.figures.proposal(table.name, row, column)
            item = Item(
                Citation.of(desk.catalog, table.name, row, column),
                RAISED if earlier else _kind(cell),
                proposal,
                desk.figures.printed_unit(table.name, column, cell),
                tuple(twin.key for twin in twins if twin.key != row.key),
                earlier,
            )
            items.append(item)

    def urgency(item: Item) -> tuple[bool, bool, bool]:
        is_repair = item.cited.cell.status is Status.REPAIRED and not item.earlier
        return is_repair, desk.catalog.tables[item.cited.table].is_dimensions, item.cited.table != "ratings"

    return sorted((item for item in items if kind is None or item.kind == _slug(kind)), key=urgency)


def _kind(cell: Cell) -> str:
    if cell.status is Status.SUSPECT:
        return doubt_of(cell).value
    return "+".join(map(_slug, damage_of(cell))) or Doubt.COPIES_DIFFER.value


def _slug(text: str) -> str:
    return re.sub(r"[\s_]+", "-", text.strip().replace("Ø", "diameter sign").casefold())
