"""Profiles: how to recognise a catalog and its tables, and what their columns mean. See docs/profiles.md."""

import re
import tomllib
from collections.abc import Mapping
from difflib import get_close_matches
from functools import cache
from typing import Any, Literal, Self

from pydantic import BaseModel, ConfigDict, PrivateAttr, ValidationError, model_validator

from gearcat.ingest.table_spec import Field, TableSpec
from gearcat.schemas.cells import RATINGS_COLUMNS
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.laws import Law
from gearcat.schemas.lessons import Lesson
from gearcat.schemas.patterns import FROM_A_USER, Pattern
from gearcat.schemas.roles import ROLE_COLUMNS, check_role, with_role_defaults
from gearcat.schemas.rules import (
    BUNDLED_PROFILES,
    CodePosition,
    CodeRules,
    DatasheetRules,
    Examples,
    Meaning,
    MisplacedError,
    Refusal,
    SelectionRules,
    WorkedExample,
    check_known,
)
from gearcat.schemas.toml_lines import line_of

NO_MEANING = "none"  # of a column that is left out
RATINGS = "ratings"
_WRITTEN = ("selection", "code", "datasheet", "examples")
_UNKNOWN_KEY = ("extra_forbidden", "unexpected_keyword_argument")


class Profile(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    format: Literal[1, 2, 3]
    id: str
    title: str
    recognise: tuple[Pattern, ...] = ()
    # Where two sizes head one column of inferred ratings, the first holds above this line and the second below.
    sizes_parted_by: Literal["coloured_rule"] | None = None
    tables: dict[str, TableSpec]
    lessons: tuple[Lesson, ...] = ()
    selection: SelectionRules = SelectionRules()
    code: CodeRules | None = None
    datasheet: DatasheetRules = DatasheetRules()
    examples: Examples = ()
    _text: str = PrivateAttr("")

    @model_validator(mode="before")
    @classmethod
    def _apply_defaults(cls, data: Any) -> Any:
        """From format 3 on, ratings that are not described are inferred, and a role knows its columns' units."""
        if not isinstance(data, dict) or data.get("format") != 3 or not isinstance(data.get("tables", {}), dict):
            return data
        tables = {name: with_role_defaults(name, table) for name, table in data.get("tables", {}).items()}
        return data | {"tables": {RATINGS: {"columns": []}} | tables}

    @model_validator(mode="after")
    def _borrows_what_exists(self) -> Self:
        for source in (field.borrow for table in self.tables.values() for field in table.fields.values()):
            table, _, name = (source or "").partition(".")
            if source and (table not in self.tables or name not in self.tables[table].stored):
                raise ValueError(f"there is no field {source} to borrow")
        for name, spec in self.tables.items():
            if spec.columns is not None and name != RATINGS:
                raise MisplacedError("only ratings can be read by 'columns'", "tables", name)
            if spec.role and not spec.is_described and not self.is_inferred:
                raise MisplacedError("a table is found by its role only beside inferred ratings", "tables", name)
            if self.format > 2 and spec.is_described and (spec.role or name) in ROLE_COLUMNS:
                check_role(spec.role or name, spec.keys, spec.stored, "tables", name)
        if (self.lessons or self.sizes_parted_by) and not self.is_inferred:
            raise ValueError("lessons and sizes_parted_by belong to a profile that lists columns")
        return self

    @model_validator(mode="after")
    def _cites_what_exists(self) -> Self:
        def check_column(source: str, *path: str) -> None:
            table, _, column = source.partition(".")
            check_known(table, self.tables, "table", *path)
            spec = self.tables[table]
            if spec.is_described or table == RATINGS:
                check_known(column, {*spec.stored, *(() if spec.is_described else RATINGS_COLUMNS)}, "column", *path)

        for name, position in self.code.positions.items() if self.code else ():
            for source in filter(None, [position.source]):
                check_column(source, "code", "positions", name, "source")
            for table in position.needs:
                check_known(table, self.tables, "table", "code", "positions", name, "needs")
        if self.code and not any(position.table == RATINGS for position in self.code.positions.values()):
            raise MisplacedError("no position has the ratings as its source, so none names a unit", "code", "positions")
        for measure, sources in self.datasheet.measures.items():
            for source in sources:
                check_column(source, "datasheet", "measures", measure)
        for table in self.datasheet.titles:
            check_known(table, self.tables, "table", "datasheet", "titles", table)
        return self

    @property
    def described(self) -> dict[str, TableSpec]:
        return {name: spec for name, spec in self.tables.items() if spec.is_described}

    def written_part(self) -> str:
        """The TOML that a person wrote beside the inferred tables, with its comments. Each reading hands it on."""
        if not (self.described or self.model_fields_set.intersection(_WRITTEN)):
            return ""
        import tomlkit

        document: Any = tomlkit.parse(self._text)
        for name in [name for name in document.get("tables", {}) if name not in self.described]:
            del document["tables"][name]
        for key in [key for key in document if key not in _WRITTEN and not (key == "tables" and self.described)]:
            del document[key]
        return str(document.as_string())

    @property
    def is_inferred(self) -> bool:
        return any(table.columns is not None for table in self.tables.values())

    def landmarks(self) -> list[re.Pattern[str]]:
        """What marks a page as holding one of the tables."""
        return [
            pattern
            for table in self.tables.values()
            for pattern in (table.anchor, table.heading, table.page, *(field.phrase for field in table.fields.values()))
            if pattern
        ]


def parse_profile(text: str, name: str) -> Profile:
    """A user's profile from its TOML."""
    try:
        profile = Profile.model_validate(tomllib.loads(text), context={FROM_A_USER: name})
        profile._text = text
        return profile
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise BadInputError(f"Profile {name} is not valid TOML: {error}") from None
    except ValidationError as errors:
        # A misspelt key is also a missing one.
        first = min(errors.errors(), key=lambda error: error["type"] not in _UNKNOWN_KEY)
        path = (*first["loc"], *getattr(first.get("ctx", {}).get("error"), "path", ()))
        line = line_of(text, path)
        place = ", ".join(filter(None, (name, f"line {line}" if line else "", ".".join(map(str, path)))))
        raise BadInputError(f"Profile {place}: {_problem(first)}") from None


def _problem(error: Mapping[str, Any]) -> str:
    if error["type"] not in _UNKNOWN_KEY:
        return str(error["msg"]).removeprefix("Value error, ")
    sections = Profile, TableSpec, Field, Law, SelectionRules, CodeRules, CodePosition, Meaning, Refusal, WorkedExample
    known = {key for section in (*sections, DatasheetRules) for key in section.model_fields} | {"template"}
    near = get_close_matches(key := str(error["loc"][-1])[:60], known - {key}, 1, cutoff=0.75)
    return "unknown key" + (f"; did you mean {near[0]}?" if near else "")


def bundled_profile(text: str, *parts: str) -> Profile:
    """Further parts hold more of its tables, or its rules."""
    data = tomllib.loads(text)
    for part in map(tomllib.loads, parts):
        data |= part | {"tables": data["tables"] | part.get("tables", {})}
    return Profile.model_validate(data)


@cache
def bundled_ids() -> frozenset[str]:
    """Those of the bundled profiles, without the time that parsing them takes."""
    return frozenset(file.name.partition(".")[0] for file in BUNDLED_PROFILES.iterdir())


@cache
def bundled_profiles() -> dict[str, Profile]:
    """Those in the profiles folder. A long one continues in files named ID.PART.toml."""
    texts: dict[str, list[str]] = {}
    for file in sorted(BUNDLED_PROFILES.iterdir(), key=lambda file: file.name.removesuffix(".toml")):
        texts.setdefault(file.name.partition(".")[0], []).append(file.read_text("utf-8"))
    return {name: bundled_profile(*parts) for name, parts in texts.items()}
