"""Profiles: how to recognise a catalog and its tables, and what their columns mean. See docs/profiles.md."""

import re
import tomllib
from functools import cache, cached_property
from importlib import resources
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError, model_validator

from gearcat.schemas.columns import Column
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.laws import Law


def _any_case(pattern: Any) -> Any:
    try:
        return re.compile(pattern, re.IGNORECASE) if isinstance(pattern, str) else pattern
    except re.error as error:
        raise ValueError(f"bad regular expression: {error}") from None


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


class TableSpec(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    anchor: Pattern | None = None
    heading: Pattern | None = None
    groups: Pattern | None = None
    restart: str | None = None
    dimensions: bool = False
    sheet_only: bool = False  # the catalog does not print it legibly: its figures come from a spreadsheet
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
                if data.get("dimensions"):
                    length = {} if field.get("kind") == "text" else {"unit": "mm", "exact": True, "range": (0.1, 9000)}
                    field = length | {"header": f"[Ø□]?(?-i:{re.escape(name)})"} | field
            data["fields"][name] = field
        return data

    @model_validator(mode="after")
    def _refers_to_its_fields(self) -> Self:
        used = self.captured.union(*(law.columns() for law in self.laws), [self.restart] if self.restart else [])
        if unknown := used - self.fields.keys():
            raise ValueError(f"no field is called {', '.join(sorted(unknown))}")
        if not self.anchor and not self.sheet_only and not all(field.phrase for field in self.fields.values()):
            raise ValueError("a table needs an anchor")
        if any(field.merged for field in self.fields.values()) and not self.restart:
            raise ValueError("a table with merged fields needs 'restart'")
        return self

    @cached_property
    def captured(self) -> set[str]:
        """Fields that stand in a heading or header."""
        patterns = [self.heading, self.groups, *(field.header for field in self.fields.values())]
        return {name for pattern in patterns if pattern for name in pattern.groupindex}

    @cached_property
    def labels(self) -> dict[str, Field]:
        """Keys that are known by what they say, wherever they stand to the left of the figures."""
        return {
            name: field
            for name, field in self.fields.items()
            if field.key and not field.header and name not in self.captured
        }

    @cached_property
    def stored(self) -> dict[str, Field]:
        return {name: field for name, field in self.fields.items() if not field.skip}

    @cached_property
    def keys(self) -> tuple[str, ...]:
        return tuple(name for name, field in self.fields.items() if field.key)


class Profile(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    format: Literal[1]
    id: str
    title: str
    recognise: tuple[Pattern, ...]
    tables: dict[str, TableSpec]

    def landmarks(self) -> list[re.Pattern[str]]:
        """What marks a page as holding one of the tables."""
        return [
            pattern
            for table in self.tables.values()
            for pattern in (table.anchor, table.heading, *(field.phrase for field in table.fields.values()))
            if pattern
        ]


def parse_profile(text: str, name: str) -> Profile:
    try:
        return Profile.model_validate(tomllib.loads(text))
    except tomllib.TOMLDecodeError as error:
        raise BadInputError(f"Profile {name} is not valid TOML: {error}") from None
    except ValidationError as errors:
        first = errors.errors()[0]
        problem = "unknown key" if first["type"] == "extra_forbidden" else first["msg"]
        raise BadInputError(f"Profile {name}, {'.'.join(map(str, first['loc']))}: {problem}") from None


@cache
def bundled_profiles() -> dict[str, Profile]:
    files = sorted((resources.files("gearcat.ingest") / "profiles").iterdir(), key=lambda file: file.name)
    profiles = (parse_profile(file.read_text("utf-8"), file.name) for file in files if file.name.endswith(".toml"))
    return {profile.id: profile for profile in profiles}
