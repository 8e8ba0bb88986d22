"""What a profile says about selecting and ordering a vendor's units. See docs/standard-procedure.md."""

import tomllib
from collections.abc import Collection, Mapping
from difflib import get_close_matches
from fnmatch import fnmatchcase
from functools import cached_property, lru_cache
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from gearcat.schemas.duty import Cooling, Duty
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.papers import Measure
from gearcat.schemas.templates import MAX_TEMPLATE_CHARS, positions_in

Words = Annotated[str, Field(min_length=1, max_length=400)]
_Code = Annotated[str, Field(max_length=60)]
# Codes, in which * stands for any characters, ? for one, and [1-3] for one of these.
Globs = Annotated[
    tuple[_Code, ...], BeforeValidator(lambda given: [given] if isinstance(given, str) else given), Field(max_length=99)
]
ColumnName = Annotated[str, Field(pattern=r"^[^.]+\.[^.]+$")]  # table.column
_MOST = 200  # of any list


class MisplacedError(ValueError):
    """A fault that is found in a whole section, with the path of the key at which to mend it."""

    def __init__(self, problem: str, *path: str | int) -> None:
        super().__init__(problem)
        self.path = path


def check_known(name: str, known: Collection[str], kind: str, *path: str | int) -> None:
    if name not in known:
        near = get_close_matches(name, known, 1, cutoff=0)
        raise MisplacedError(
            f"there is no {kind} '{name[:60]}'" + (f"; did you mean {near[0]}?" if near else ""), *path
        )


def is_among(code: str, globs: Collection[str]) -> bool:
    return any(fnmatchcase(code, glob) for glob in globs)


class _Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class Traits(_Section):
    """What holds for all of a vendor's units, for a form of the code, or for one code of a position."""

    layout: Literal["inline", "parallel", "right_angle"] | None = None
    shaft: Literal["solid", "hollow", "shrink_disc"] | None = None
    fixing: Literal["foot", "flange", "torque_arm"] | None = None
    motor_connection: Literal["shaft", "adapter", "motor"] | None = None
    cooling: Cooling | None = None
    backstop: Literal["", "cw", "ccw", "yes"] | None = None
    atex: str | None = None
    option: Words | None = None  # the word by which a duty's `options` ask for it
    note: Words | None = None  # for the order sheet


class Meaning(Traits):
    meaning: Annotated[str, Field(max_length=400)] = ""
    stages: Annotated[int, Field(ge=1, le=9)] | None = None
    frequency_hz: Literal[50, 60] | None = None  # of the motor's mains


class CodePosition(_Section):
    title: Words
    codes: Annotated[
        dict[_Code, Annotated[Meaning, BeforeValidator(lambda it: {"meaning": it} if isinstance(it, str) else it)]],
        Field(max_length=_MOST),
    ] = {}
    source: ColumnName | None = None  # the codes that exist, for each unit
    needs: Annotated[tuple[str, ...], Field(max_length=3)] = ()  # tables that must have a row with the same keys
    default: Globs = ()  # the first that can be ordered
    is_motor: bool = False  # it names the motor that comes with the unit

    @model_validator(mode="after")
    def _has_codes(self) -> Self:
        if not self.source and not self.codes:
            raise ValueError("a position needs codes, or the source of them")
        if not self.source and (self.needs or self.is_motor):
            raise ValueError("needs and is_motor belong to a position with a source")
        for glob in () if self.source else self.default:
            check_known(glob, self.codes, "code", "default")
        return self

    @cached_property
    def table(self) -> str:
        return (self.source or "").partition(".")[0]

    @cached_property
    def column(self) -> str:
        return (self.source or "").partition(".")[2]

    def meaning_of(self, code: str) -> Meaning:
        found = (meaning for glob, meaning in self.codes.items() if fnmatchcase(code, glob))
        return self.codes.get(code) or next(found, _NO_MEANING)


_NO_MEANING = Meaning()


def _is_template(template: str) -> str:
    names = positions_in(template)
    if twice := [name for name in names if names.count(name) > 1]:
        raise ValueError(f"{{{twice[0]}}} stands twice")
    return template


class CodeForm(Traits):
    template: Annotated[str, Field(min_length=1, max_length=MAX_TEMPLATE_CHARS), AfterValidator(_is_template)]

    @cached_property
    def positions(self) -> list[str]:
        return positions_in(self.template)


class Refusal(_Section):
    """A combination that cannot be ordered: all of `when` hold, and not all of `unless`."""

    when: Annotated[dict[str, Globs], Field(min_length=1)]
    unless: dict[str, Globs] = {}
    because: Words

    def applies(self, codes: Mapping[str, str]) -> bool:
        if not all(name in codes and is_among(codes[name], globs) for name, globs in self.when.items()):
            return False
        differing = (name in codes and not is_among(codes[name], globs) for name, globs in self.unless.items())
        return not self.unless or any(differing)


class CodeRules(_Section):
    forms: Annotated[tuple[CodeForm, ...], Field(min_length=1, max_length=20)]
    positions: Annotated[dict[str, CodePosition], Field(max_length=60)]
    refusals: Annotated[tuple[Refusal, ...], Field(max_length=_MOST)] = ()

    @model_validator(mode="after")
    def _names_its_positions(self) -> Self:
        for number, form in enumerate(self.forms):
            for name in form.positions:
                check_known(name, self.positions, "position", "forms", number, "template")
        for name in self.positions:
            if not any(name in form.positions for form in self.forms):
                raise MisplacedError("no template has this position", "positions", name)
        for number, refusal in enumerate(self.refusals):
            for name in (*refusal.when, *refusal.unless):
                check_known(name, self.positions, "position", "refusals", number)
        return self


class SelectionRules(Traits):
    confirmed: bool = False  # a person has held the profile against the catalog
    torque_at_any_input_speed: bool = False  # the vendor says that the rated torque holds up to the highest speed
    input_unit: Literal["variant"] | None = None  # the label that names a second gear unit, fitted to the input
    coolings: dict[str, Cooling] = {}  # each printed symbol, the simplest first
    not_rated: dict[Literal["thermal", "start"], Words] = {}  # with the catalog's reason
    no_effect: dict[str, Words] = {}  # fields of a duty, with the catalog's reason

    @model_validator(mode="after")
    def _names_fields_of_a_duty(self) -> Self:
        for name in self.no_effect:
            check_known(name, Duty.model_fields, "field of a duty", "no_effect", name)
        return self


class DatasheetRules(_Section):
    summary: Words | None = None
    titles: dict[str, Words] = {}  # of the tables of dimensions
    measures: dict[Measure, ColumnName] = {}
    notes: Annotated[tuple[Words, ...], Field(max_length=20)] = ()


def _is_duty(fields: dict[str, Any]) -> dict[str, Any]:
    try:
        Duty.parse(fields, "the duty")
    except BadInputError as error:
        raise ValueError(error.cause) from None
    return fields


class WorkedExample(_Section):
    """The catalog's own, which every edition must reproduce."""

    title: Words = "The catalog's example"
    duty: Annotated[dict[str, Any], AfterValidator(_is_duty)]
    designation: Words  # that of the first unit offered, or its beginning
    verdict: Literal["pass", "unverified"] = "pass"


Examples = Annotated[tuple[WorkedExample, ...], Field(max_length=20)]


class _TableRole(BaseModel):
    role: str | None = None
    fields: dict[str, Any] = {}


class Rules(BaseModel):
    model_config = ConfigDict(frozen=True)

    selection: SelectionRules = SelectionRules()
    code: CodeRules | None = None
    datasheet: DatasheetRules = DatasheetRules()
    examples: Examples = ()
    tables: dict[str, _TableRole] = {}


@lru_cache(maxsize=64)
def rules_in(profile: str) -> Rules:
    """Those of the profile that an edition was read with, and that was checked then."""
    return Rules.model_validate(tomllib.loads(profile))
