"""Reads a small TOML or JSON file of names and values."""

import json
import re
import tomllib
from pathlib import Path
from typing import Any

from gearcat.schemas.errors import BadInputError
from gearcat.schemas.files import decode, read_bytes

_MAX_MB = 1
# A value that is a bare word, or a number with a decimal comma or a unit.
_UNQUOTED = re.compile(
    r'(?:(?m:^)[\w. \t-]+=|"[ \t]*:)[ \t]*(?:(?!true|false|null)[^\W\d]|-?[\d.]+(?:,\d|[ \t]*(?:[°%]|[^\W\de_])))'
)


def read_record(path: Path, kind: str) -> dict[str, Any]:
    data = read_bytes(path, _MAX_MB)
    text = None if data.startswith(b"%PDF") else decode(data)
    if text is None:
        raise BadInputError(f"{path} is no {kind}", "Give a TOML or JSON file, saved as UTF-8.")
    text = text.replace("\xa0", " ")  # text pasted from a mail or a web page
    is_json = text.lstrip().startswith("{") or path.suffix.lower() == ".json"
    try:
        fields = json.loads(text, object_pairs_hook=_without_repeats) if is_json else tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        hint = 'Write a decimal point, and put text and units in quotes: "110 kW".' if _UNQUOTED.search(text) else ""
        raise BadInputError(f"{path} is not valid {'JSON' if is_json else 'TOML'}: {error}", hint) from None
    if not isinstance(fields, dict):
        raise BadInputError(f"{path} is no {kind}", "It must be one object of names and values.")
    return fields


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for name, value in pairs:
        if name in fields:
            raise ValueError(f"{name} is given twice")
        fields[name] = value
    return fields
