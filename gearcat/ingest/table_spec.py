"""What a profile says of one table: where it is printed, and what its columns mean. See docs/profiles.md."""

import re
from functools import cached_property
from typing import Any, Literal, Self

from pydantic import BaseModel, ConfigDict, model_validator

from gearcat.ingest.cell_order import names_in
from gearcat.ingest.read.page import Word
from gearcat.schemas.columns import Column
from gearcat.schemas.laws import Law
from gearcat.schemas.patterns import Pattern
from gearcat.schemas.roles import ROLE_COLUMNS, Role
from gearcat.schemas.rules import (
    MisplacedError,
    check_known,
)


class Field(Column):
    """A column, and where on the page it is printed."""

    header: Pattern | None = None
    grouped: bool = False  # repeats under each of the table's group headers
    merged: bool = False  # printed once for a block of rows
    optional: bool = False  # the vendor may leave it blank
    skip: bool = False  # printed, but not stored
    row: Pattern | None = None  # read from the row with this label
    phrase: Pattern | None = None  # read from a sentence: the first group is the figure
    values: dict[str, Pattern] = {}  # noqa: RUF012 (pydantic copies it)
    consult: Pattern | None = None  # what the vendor prints for "ask us"
    end: Literal["low", "high"] | None = None  # of a printed range
    decimal: Literal[".", ","] | None = None
    take: Pattern | None = None  # its first group is the part of the cell that holds the figure
    prefix: Pattern | None = None  # printed before a label, and not stored
    value: str | None = None  # the same in every row, and printed in none
    centred: bool = False  # a merged label that stands in the middle of its block
    rises: bool = False  # within a block; as `restart`, it starts a block wherever it does not
    firm: bool = False  # like a key, it is blamed for a broken law only after the other cells
    drifts: bool = False  # among the last figures of its row, under whichever header the extractor left it
    # Of a located table: what the word looks like, and where it stands from the table's first such field.
    match: Pattern | None = None  # its first group, if it has one, is the value
    at: Literal["same", "left", "right", "above", "panel", "page"] | None = None
    under: Pattern | None = None  # a header above its `header`
    # How the column prints, which tells readings of a damaged figure apart.
    decimals: int | None = None
    digits: int | None = None
    series: Literal["R40"] | None = None
    fit: bool = False  # a tolerance is set small after each figure
    diameter: bool = False  # a Ø or □ stands before each figure
    mark: str | None = None  # a sign that may follow a figure
    sign: str | None = None  # a formula with the figure's sign, where the source lost it
    # Figures of other tables, for laws to use.
    borrow: str | None = None
    witness: bool = False  # the borrowed figure is no more trustworthy than the one that it should equal
    on: dict[str, str] = {}  # noqa: RUF012

    @property
    def lender(self) -> str:
        """The table that it is borrowed from, if any."""
        return (self.borrow or "").partition(".")[0]

    @property
    def form(self) -> str:
        return " or ".join(self.values) or super().form

    def admits(self, value: object) -> bool:
        if value == "":  # a key that does not apply to its row
            return self.key and self.optional
        if self.values and self.kind == "text":
            return value in self.values
        return super().admits(abs(value) if self.sign and isinstance(value, float) else value)

    def printed_as(self, word: Word) -> Self:
        """With the decimal separator and the unit that the page gives this word."""
        stated = {name: value for name, value in vars(word.notation).items() if value and value != getattr(self, name)}
        return self.model_copy(update=stated) if stated else self


class RowSpec(BaseModel):
    """A kind of row in a table that is read by the order of its figures."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    match: Pattern = re.compile("")
    until: Pattern | None = None
    cells: str = ""
    below: str = ""
    keys: dict[str, str] = {}


class ColumnSpec(BaseModel):
    """A printed column of a table that is read by inference."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    header: str
    meaning: str
    unit: str = ""  # as printed
    evidence: str = ""  # for the reader only
    proposed: bool = False  # gearcat left it out, and nobody has said so: it may be read once more is known


class TableSpec(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    role: str | None = None  # what it is for; without a description, it is found by this beside inferred ratings
    page: Pattern | None = None  # a few words on each page of a located table
    anchor: Pattern | None = None
    heading: Pattern | None = None
    heading_reach: int | None = None
    groups: Pattern | None = None
    restart: str | None = None
    dimensions: bool = False
    sheet_only: bool = False  # the catalog does not print it legibly: its figures come from a spreadsheet
    stop: Pattern | None = None
    destroyed: str | None = None  # why a text that has this table cannot give its figures
    same_length: bool = False
    lists: bool = False
    rows: tuple[RowSpec, ...] = ()
    across: dict[str, Pattern] = {}
    reach: int = 4
    columns: tuple[ColumnSpec, ...] | None = None
    fields: dict[str, Field] = {}
    laws: tuple[Law, ...] = ()

    @model_validator(mode="before")
    @classmethod
    def _apply_defaults(cls, data: Any) -> Any:
        """A dimension needs no more than its symbol: it is an exact length, headed by that symbol."""
        if not isinstance(data, dict) or not isinstance(fields := data.get("fields"), dict):
            return data
        data = dict(data)
        shared = data.pop("defaults", {})
        data["fields"] = {}
        for name, field in fields.items():
            if isinstance(field, dict) and isinstance(shared, dict) and not field.get("key"):
                field = shared | field
                if data.get("dimensions") and "page" in data and ("at" in field or not data["fields"]):
                    field = ({} if field.get("kind") == "text" else {"unit": "mm", "exact": True}) | field
                elif data.get("dimensions") and "borrow" not in field:
                    length = {} if field.get("kind") == "text" else {"unit": "mm", "exact": True, "range": (0.1, 9000)}
                    field = length | {"header": f"[Ø□]?(?-i:{re.escape(name)})"} | field
            data["fields"][name] = field
            if isinstance(field, dict):
                _add_witnesses(name, data)
        return data

    @model_validator(mode="after")
    def _refers_to_its_fields(self) -> Self:
        used = self.captured.union(*(law.columns() for law in self.laws), [self.restart] if self.restart else [])
        used |= {name for row in self.rows for name in (*row.keys, *names_in(f"{row.cells} {row.below}"))} | set(
            self.across
        )
        if unknown := used - self.fields.keys():
            raise ValueError(f"no field is called {', '.join(sorted(unknown))}")
        if self.anchor and self.columns is not None:
            raise ValueError("a table has an anchor or columns, not both")
        if self.role and self.columns is not None:
            raise ValueError("a table with columns has no role")
        if self.role:
            check_known(self.role, ROLE_COLUMNS, "role", "role")
        if self.is_located:
            self._has_its_places()
        elif not (self.is_described or self.columns is not None or self.role in tuple(Role)):
            raise ValueError("a table needs an anchor, or a page and fields with a match")
        elif self.anchor and not self.fields:
            raise ValueError("a table needs fields")
        elif any(field.merged for field in self.fields.values()) and not self.restart and not self.rows:
            raise ValueError("a table with merged fields needs 'restart'")
        return self

    def _has_its_places(self) -> None:
        if self.anchor or not self.page:
            raise ValueError("a table whose fields have a match needs a page, and no anchor")
        for number, (name, field) in enumerate(self.fields.items()):
            if not (field.match or field.values or field.value or field.at == "panel" or (field.header and number)):
                raise MisplacedError("it needs a match", "fields", name)
            if not number and (field.at or field.value):
                raise MisplacedError("the first field is the one that the others stand beside", "fields", name)
            if number and not (field.at or field.header or field.value):
                raise MisplacedError("it needs at, or a header", "fields", name)

    @cached_property
    def is_located(self) -> bool:
        return any(field.match or field.at for field in self.fields.values())

    @cached_property
    def is_of_phrases(self) -> bool:
        return not self.anchor and bool(self.fields) and all(field.phrase for field in self.fields.values())

    @cached_property
    def is_described(self) -> bool:
        """The profile says where its figures are, so that nothing about it is inferred."""
        return bool(self.anchor or self.sheet_only or self.is_located or self.is_of_phrases)

    @cached_property
    def captured(self) -> set[str]:
        """Fields that stand in a heading or header."""
        patterns = [self.heading, self.groups, *(field.header for field in self.fields.values())]
        patterns += [row.match for row in self.rows]
        return {name for pattern in patterns if pattern for name in pattern.groupindex}

    @cached_property
    def labels(self) -> dict[str, Field]:
        """Keys that are known by what they say, wherever they stand to the left of the figures."""
        return {
            name: field
            for name, field in self.fields.items()
            if field.key and not field.header and field.value is None and name not in self.captured
        }

    @cached_property
    def stored(self) -> dict[str, Field]:
        return {name: field for name, field in self.checked.items() if not field.borrow}

    @cached_property
    def checked(self) -> dict[str, Field]:
        return {name: field for name, field in self.fields.items() if not field.skip}

    @cached_property
    def keys(self) -> tuple[str, ...]:
        return tuple(name for name, field in self.fields.items() if field.key)


def _add_witnesses(name: str, table: dict[str, Any]) -> None:
    """Spells `like = ["other.d"]` out as borrowed fields, each with the law that it equals this one."""
    field = table["fields"][name] = dict(table["fields"][name])
    for source in field.pop("like", ()):
        witness = str(source).replace(".", "_")
        table["fields"][witness] = {key: value for key, value in field.items() if key not in ("header", "merged")}
        table["fields"][witness] |= {"borrow": source, "witness": True, "optional": True}
        if field.get("kind", "number") == "number":
            table["laws"] = [*table.get("laws", ()), {"formula": f"{name} = {witness}"}]
