"""What a page task returns, as JSON. Loading runs no code, and builds only the classes that are listed here."""

import json
from dataclasses import fields
from enum import Enum
from typing import Any

from gearcat.ingest.read.leaves import Leaf
from gearcat.ingest.read.page import Lattice, Layout, Line, Notation, Origin, Page, Word
from gearcat.ingest.read.pdf.survey import Layer, PdfPage
from gearcat.schemas.cells import Place

_RECORDS = {kind: fields(kind) for kind in (Leaf, Page, Line, Word, Lattice, Notation, Place, PdfPage)}
_KINDS: dict[str, Any] = {kind.__name__: kind for kind in (*_RECORDS, Origin, Layout, Layer)}


def dumps(result: object) -> bytes:
    return json.dumps(result, default=_plain, separators=(",", ":")).encode()


def loads(data: bytes) -> Any:
    return json.loads(data, object_hook=_built)


def _plain(value: Any) -> Any:
    if isinstance(value, Enum):
        return {"": type(value).__name__, "value": value.value}
    if type(value) in _RECORDS:
        parts = ((field, getattr(value, field.name)) for field in _RECORDS[type(value)])
        return {"": type(value).__name__} | {field.name: part for field, part in parts if part != field.default}
    if getattr(value, "ndim", None) == 0:  # one of numpy's numbers
        return value.item()
    raise TypeError(f"{type(value)} is no part of a page's result")


def _built(record: dict[str, Any]) -> Any:
    if (kind := record.pop("", None)) not in _KINDS:
        raise TypeError(f"{kind} is no part of a page's result")
    return _KINDS[kind](**{name: _tuples(part) if type(part) is list else part for name, part in record.items()})


def _tuples(parts: list[Any]) -> tuple[Any, ...]:
    return tuple([_tuples(part) if type(part) is list else part for part in parts])
