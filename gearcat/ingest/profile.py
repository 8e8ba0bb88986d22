"""Profiles: how to recognise a catalog and its tables, and what their columns mean. See docs/profiles.md."""

import re
import tomllib
from functools import cache, cached_property
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError, model_validator

from gearcat.ingest.cell_order import names_in
from gearcat.ingest.read.page import Word
from gearcat.schemas.columns import Column
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.laws import Law
from gearcat.schemas.lessons import Lesson
from gearcat.schemas.roles import Role
from gearcat.schemas.rules import CodeRules, DatasheetRules, Examples, SelectionRules

_FOLDER = Path(__file__).parent / "profiles"


def _any_case(pattern: Any) -> Any:
    try:
        return re.compile(pattern, re.IGNORECASE) if isinstance(pattern, str) else pattern
    except re.error as error:
        raise ValueError(f"bad regular expression: {error}") from None


NO_MEANING = "none"  # of a column that is left out
Pattern = Annotated[re.Pattern[str], BeforeValidator(_any_case)]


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

    role: Role | None = None  # it is found by this, beside ratings that are read by their columns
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
    fields: dict[str, Field]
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
                if data.get("dimensions") and "borrow" not in field:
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
        needs_anchor = not self.sheet_only and self.columns is None and not self.role
        if self.anchor and self.columns is not None:
            raise ValueError("a table has an anchor or columns, not both")
        if self.role and (self.anchor or self.columns is not None):
            raise ValueError("a table with a role has neither an anchor nor columns")
        if needs_anchor and not self.anchor and not all(field.phrase for field in self.fields.values()):
            raise ValueError("a table needs an anchor")
        if any(field.merged for field in self.fields.values()) and not self.restart and not self.rows:
            raise ValueError("a table with merged fields needs 'restart'")
        return self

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


class Profile(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    format: Literal[1, 2, 3]
    id: str
    title: str
    recognise: tuple[Pattern, ...]
    tables: dict[str, TableSpec]
    lessons: tuple[Lesson, ...] = ()
    selection: SelectionRules = SelectionRules()
    code: CodeRules | None = None
    datasheet: DatasheetRules = DatasheetRules()
    examples: Examples = ()

    @model_validator(mode="after")
    def _borrows_what_exists(self) -> Self:
        for source in (field.borrow for table in self.tables.values() for field in table.fields.values()):
            table, _, name = (source or "").partition(".")
            if source and (table not in self.tables or name not in self.tables[table].stored):
                raise ValueError(f"there is no field {source} to borrow")
        without_role = {name for name, table in self.tables.items() if not table.role}
        if self.is_inferred and without_role != {"ratings"}:
            raise ValueError("only ratings can be read by 'columns', and then every other table needs a role")
        if not self.is_inferred and len(without_role) < len(self.tables):
            raise ValueError("roles belong to a profile that lists columns")
        if self.lessons and not self.is_inferred:
            raise ValueError("lessons belong to a profile that lists columns")
        return self

    @property
    def is_inferred(self) -> bool:
        return any(table.columns is not None for table in self.tables.values())

    def landmarks(self) -> list[re.Pattern[str]]:
        """What marks a page as holding one of the tables."""
        return [
            pattern
            for table in self.tables.values()
            for pattern in (table.anchor, table.heading, *(field.phrase for field in table.fields.values()))
            if pattern
        ]


def parse_profile(text: str, name: str, *parts: str) -> Profile:
    """A profile from its TOML. Further parts hold more of its tables."""
    try:
        data = tomllib.loads(text)
        for part in parts:
            data["tables"] |= tomllib.loads(part)["tables"]
        return Profile.model_validate(data)
    except tomllib.TOMLDecodeError as error:
        raise BadInputError(f"Profile {name} is not valid TOML: {error}") from None
    except ValidationError as errors:
        first = errors.errors()[0]
        problem = "unknown key" if first["type"] in ("extra_forbidden", "unexpected_keyword_argument") else first["msg"]
        raise BadInputError(f"Profile {name}, {'.'.join(map(str, first['loc']))}: {problem}") from None


@cache
def bundled_ids() -> frozenset[str]:
    """Those of the bundled profiles, without the time that parsing them takes."""
    return frozenset(file.name.partition(".")[0] for file in _FOLDER.glob("*.toml"))


@cache
def bundled_profiles() -> dict[str, Profile]:
    """Those in the profiles folder. A long one continues in files named ID.PART.toml."""
    texts: dict[str, list[str]] = {}
    for file in sorted(_FOLDER.glob("*.toml"), key=lambda file: file.stem):
        texts.setdefault(file.name.partition(".")[0], []).append(file.read_text("utf-8"))
    return {name: parse_profile(text, name, *parts) for name, (text, *parts) in texts.items()}
