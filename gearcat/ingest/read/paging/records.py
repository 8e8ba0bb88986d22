"""What a page task returns, as JSON. Loading runs no code, and builds only the readers' own dataclasses."""

import importlib
import json
from dataclasses import fields, is_dataclass
from enum import Enum
from functools import cache
from typing import Any

from gearcat.schemas.cells import Place

_SCALARS = {str, int, float, bool, type(None)}
_HOMES = ("gearcat.ingest.read.", "gearcat.schemas.cells")


def dumps(result: object) -> bytes:
    """An object that occurs twice is written once: a cell that spans rows has to stay one word."""
    objects: list[list[Any]] = []
    numbers: dict[object, int] = {}

    def plain(value: Any) -> Any:
        if type(value) in _SCALARS:
            return value
        if (key := value if type(value) is Place else id(value)) in numbers:  # each reading has the same places
            return {"object": numbers[key]}
        if isinstance(value, tuple):
            return [own if type(own) in _SCALARS else plain(own) for own in value]
        if isinstance(value, Enum):
            return {"enum": [_name_of(type(value)), value.name]}
        if isinstance(value, list):
            return {"list": [plain(own) for own in value]}
        if not is_dataclass(value):
            if getattr(value, "ndim", None) == 0:  # one of numpy's numbers
                return value.item()
            raise TypeError(f"{type(value)} is no part of a page's result")
        shape: Any = type(value)
        values = [plain(getattr(value, name)) for name in _fields_of(shape)]
        numbers[key] = len(objects)
        objects.append([_name_of(shape), *values])
        return {"object": len(objects) - 1}

    return json.dumps([objects, plain(result)], separators=(",", ":")).encode()


def loads(data: bytes) -> Any:
    objects: list[object] = []

    def built(value: Any) -> Any:
        if isinstance(value, list):
            return tuple([own if type(own) in _SCALARS else built(own) for own in value])
        if not isinstance(value, dict):
            return value
        if "object" in value:
            return objects[value["object"]]
        if "list" in value:
            return [built(own) for own in value["list"]]
        return _class_of(value["enum"][0])[value["enum"][1]]

    records, result = json.loads(data)
    for name, *values in records:
        objects.append(_class_of(name)(*map(built, values)))
    return built(result)


@cache
def _fields_of(kind: Any) -> list[str]:
    return [own.name for own in fields(kind)]


@cache
def _name_of(kind: type) -> str:
    return f"{kind.__module__}:{kind.__name__}"


@cache
def _class_of(name: str) -> Any:
    module, _, own = name.partition(":")
    kind = getattr(importlib.import_module(module), own) if module.startswith(_HOMES) else None
    if not isinstance(kind, type) or _name_of(kind) != name or not (is_dataclass(kind) or issubclass(kind, Enum)):
        raise TypeError(f"{name} is no part of a page's result")
    return kind
