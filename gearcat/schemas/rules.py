"""What a profile says about selecting and ordering a vendor's units. See docs/profiles.md."""

import tomllib
from collections.abc import Collection, Mapping
from difflib import get_close_matches
from fnmatch import fnmatchcase
from functools import cache, cached_property, lru_cache
from importlib.resources import files
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationInfo, model_validator

from gearcat.schemas.duty import Cooling, Duty
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.forms import words_of_field
from gearcat.schemas.papers import Measure
from gearcat.schemas.phrases import translatable
from gearcat.schemas.templates import MAX_TEMPLATE_CHARS, positions_in

BUNDLED_PROFILES = files("gearcat") / "profiles"
RULES_PART = "rules.toml"  # how the name ends of that part of a bundled profile which has its rules
_BUNDLED = "bundled"
_MOST = 200  # of any list


def _translated_if_bundled(text: str, info: ValidationInfo) -> str:
    return translatable(text) if text and info.context == _BUNDLED else text


_ONE_OR_MORE = BeforeValidator(lambda given: [given] if isinstance(given, str) else given)
_Code = Annotated[str, Field(max_length=60)]
Words = Annotated[str, Field(min_length=1, max_length=400)]
Names = Annotated[tuple[Words, ...], _ONE_OR_MORE, Field(max_length=_MOST)]
Wording = Annotated[Words, AfterValidator(_translated_if_bundled)]  # it is printed on the papers
Wordings = Annotated[tuple[Wording, ...], _ONE_OR_MORE, Field(max_length=20)]
ByField = dict[str, Wording | dict[str, Wording]]  # for a field of a duty, or for single values of it
# Codes, in which * stands for any characters, ? for one, and [1-3] for one of these.
Globs = Annotated[tuple[_Code, ...], _ONE_OR_MORE, Field(max_length=99)]
ColumnName = Annotated[str, Field(pattern=r"^[^.]+\.[^.]+$")]  # table.column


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
    option: Names = ()  # the words by which a duty's `options` ask for it
    note: Wordings = ()  # for the order sheet


class Meaning(Traits):
    meaning: Wording | Literal[""] = ""  # {code} and {stages} stand for these
    consult: Wording | None = None  # why the vendor must be asked about a unit with this code
    stages: Annotated[int, Field(ge=1, le=9)] | None = None
    frequency_hz: Literal[50, 60] | None = None  # of the motor's mains


class CodePosition(_Section):
    title: Wording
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

    @cached_property
    def listed(self) -> dict[str, Meaning]:
        """The codes that are spelt out."""
        return {code: meaning for code, meaning in self.codes.items() if not set(code) & set("*?[")}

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
    because: Wording

    @property
    def position(self) -> str:
        """The one that is blamed: the last of `when`."""
        return list(self.when)[-1]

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
    not_rated: dict[Literal["thermal", "start"], Wording] = {}  # with the catalog's reason
    mountings: dict[_Code, Names] = {}  # each position, with a duty's other names for it
    applications: dict[Words, Names] = {}  # listed machines, each with its other names
    # Each with the catalog's reason: fields that do not matter, that are for the vendor, and that rule a unit out.
    no_effect: dict[str, Wording] = {}
    consult: ByField = {}
    refuse: ByField = {}
    in_service_factor: Names = ()  # the fields that a stated service factor stands for
    assumptions: Wordings = ()
    assumptions_for: ByField = {}

    @model_validator(mode="after")
    def _names_fields_of_a_duty(self) -> Self:
        for key in ("no_effect", "consult", "refuse", "in_service_factor", "assumptions_for"):
            named = getattr(self, key)
            for name in named:
                check_known(name, (*Duty.model_fields, "service_factor_basis"), "field of a duty", key, name)
                for word in named[name] if isinstance(named, dict) and isinstance(named[name], dict) else ():
                    check_known(word, words_of_field(name), f"{name}", key, name, word)
        return self


class DatasheetRules(_Section):
    summary: Wording | None = None
    titles: dict[str, Wording] = {}  # of the tables of dimensions
    measures: dict[Measure, Annotated[tuple[ColumnName, ...], _ONE_OR_MORE]] = {}
    diameters: Globs = ()  # as table.column
    symbols: dict[str, _Code] = {}  # for a column that is printed otherwise than it is named; "" leaves it out
    notes: Wordings = ()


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


@cache
def bundled_rules(catalog_id: str) -> Rules:
    text = (BUNDLED_PROFILES / f"{catalog_id}.{RULES_PART}").read_text("utf-8")
    return Rules.model_validate(tomllib.loads(text), context=_BUNDLED)
