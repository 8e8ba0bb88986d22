"""Validated tables and the edition of a catalog that holds them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from gearcat.schemas.cells import Cell, Place, Value, plain


@dataclass(frozen=True, slots=True)
class Source:
    sha256: str
    name: str
    size_bytes: int
    carried_from: str | None = None  # the earlier edition that it belongs to
    data: bytes = field(default=b"", compare=False, repr=False)  # only until it is stored


@dataclass(frozen=True, slots=True)
class Row:
    key: Mapping[str, Value]
    cells: Mapping[str, Cell]  # a blank that the vendor printed has no entry; numeric keys have one

    @property
    def label(self) -> str:
        return " ".join(f"{name}={plain(value)}" for name, value in self.key.items())


@dataclass(frozen=True)
class Table:
    name: str
    keys: tuple[str, ...]
    units: Mapping[str, str]  # every column, in order, with its unit
    rows: tuple[Row, ...] = ()
    is_dimensions: bool = False
    carried_from: str | None = None  # the earlier edition that supplied it
    _indexes: dict[tuple[str, ...], dict[tuple[Value | None, ...], list[Row]]] = field(
        default_factory=dict, init=False, repr=False, compare=False
    )

    def where(self, **key: Value) -> list[Row]:
        """The rows with these key values, in printed order."""
        return self._index(tuple(key)).get(tuple(key.values()), [])

    def first(self, **key: Value) -> Row | None:
        return next(iter(self.where(**key)), None)

    def distinct(self, name: str) -> list[Value]:
        return [value for (value,) in self._index((name,)) if value is not None]

    def _index(self, names: tuple[str, ...]) -> dict[tuple[Value | None, ...], list[Row]]:
        if names not in self._indexes:
            index: dict[tuple[Value | None, ...], list[Row]] = {}
            for row in self.rows:
                index.setdefault(tuple(row.key.get(name) for name in names), []).append(row)
            self._indexes[names] = index
        return self._indexes[names]

    def cells(self) -> Iterator[tuple[Row, str, Cell]]:
        for row in self.rows:
            for column, cell in row.cells.items():
                yield row, column, cell


@dataclass(frozen=True, slots=True)
class Finding:
    """Something wrong with a table rather than a cell: it is missing, or a row of it cannot be aligned."""

    table: str
    message: str
    place: Place | None = None


@dataclass(frozen=True)
class Catalog:
    """One edition. `edition` is empty until the store has given it a label."""

    id: str
    title: str
    tables: Mapping[str, Table]
    sources: Mapping[str, Source]
    findings: tuple[Finding, ...] = ()
    edition: str = ""
    is_draft: bool = False
    profile: str = ""  # the TOML that it was read with, unless that is a bundled one
    unread: tuple[str, ...] = ()  # each TABLE or TABLE.COLUMN that an earlier gearcat left out, and the files lack
    remembered: dict[Any, Any] = field(default_factory=dict, init=False, repr=False, compare=False)  # by selection

    def table(self, name: str) -> Table:
        """A table by name; an empty one if this edition lacks it, so that look-ups come out unverified."""
        return self.tables.get(name) or Table(name, (), {})

    def where_is(self, place: Place) -> str:
        return f"{self.sources[place.source].name}, {place}"
