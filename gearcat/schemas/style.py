"""The house style: how a company's papers look and read."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from difflib import get_close_matches
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError

from gearcat.schemas.errors import BadInputError

_LANGUAGES = {
    "english": "en", "german": "de", "deutsch": "de", "french": "fr", "français": "fr", "italian": "it",
    "italiano": "it",
}  # fmt: skip


def _word(value: Any) -> Any:
    return value.strip().lower() if isinstance(value, str) else value


def _language(value: Any) -> Any:
    return _LANGUAGES.get(word, word) if isinstance(word := _word(value), str) else value


def _color(value: Any) -> Any:
    if not isinstance(value, str) or not re.fullmatch(r"#(?:[0-9a-f]{3}){1,2}", _word(value)):
        raise ValueError('it must be a colour such as "#17496b"')
    return _word(value)


class Settings(BaseModel):
    """docs/papers.md describes the fields."""

    model_config = ConfigDict(extra="forbid", frozen=True, str_strip_whitespace=True)

    company: Annotated[str, Field(max_length=120)] = ""
    address: Annotated[str, Field(max_length=300)] = ""  # of the sender, on a quote's cover
    validity_days: Annotated[int, Field(ge=1, le=3650)] = 30
    footer: Annotated[str, Field(max_length=300)] = ""
    logo: str = ""
    templates: str = ""
    accent_color: Annotated[str, BeforeValidator(_color)] = "#17496b"
    tint_color: Annotated[str, BeforeValidator(_color)] = "#eef3f6"
    paper: Annotated[Literal["a4", "letter"], BeforeValidator(_word)] = "a4"
    units: Annotated[Literal["si", "us"], BeforeValidator(_word)] = "si"
    language: Annotated[Literal["en", "de", "fr", "it"], BeforeValidator(_language)] = "en"
    pdf_a: bool = False

    @classmethod
    def parse(cls, fields: Mapping[str, Any], name: str) -> Self:
        stated = {
            re.sub(r"[\s/-]+", "_", str(key).strip().lower()).replace("colour", "color"): value
            for key, value in fields.items()
        }
        try:
            return cls.model_validate(stated)
        except ValidationError as errors:
            error = errors.errors()[0]
            key = str(error["loc"][0])
            if error["type"] == "extra_forbidden":
                nearest = get_close_matches(key, cls.model_fields, 1, cutoff=0)[0]
                raise BadInputError(f"{name}: there is no setting '{key}'; did you mean {nearest}?") from None
            problem = error["msg"].replace("Input should", "it must").removeprefix("Value error, ")
            raise BadInputError(f"{name}: {key}: {problem}, not {str(error['input'])[:40]}") from None


@dataclass(frozen=True)
class Style:
    """The settings with the files that they name, so that rendering reads no others and a quote can keep them.

    `files` holds the overriding templates by their paths in the folder, and the logo under `settings.logo`.
    """

    settings: Settings = field(default_factory=Settings)
    files: tuple[tuple[str, bytes], ...] = field(default=(), repr=False)
