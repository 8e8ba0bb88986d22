"""The values of a PDF's form fields, wherever the program that saved it has put them."""

import io
import logging
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from pypdf import PdfReader
from pypdf.generic import DictionaryObject, NullObject, StreamObject, create_string_object

from gearcat.schemas.errors import BadInputError

_MAX_DEPTH = 20
logging.getLogger("pypdf").addHandler(logging.NullHandler())  # or its remarks on a damaged file reach the terminal


@dataclass
class _Traces:
    """What the objects of one field say."""

    texts: set[str] = field(default_factory=set)
    values: set[str] = field(default_factory=set)  # of a choice: V
    shown: set[str] = field(default_factory=set)  # AS
    initial: str = ""  # DV


def form_fields(data: bytes, source: str) -> dict[str, str]:
    """Each field's text, or the word that is ticked; "" where it is blank."""
    damaged = BadInputError(f"{source} is a damaged PDF", "Have it saved and sent again.")
    # pypdf would read an update that is cut short as the version before it.
    if b"%%EOF" not in data or b" obj" in data.rpartition(b"%%EOF")[2]:
        raise damaged
    try:
        reader = PdfReader(io.BytesIO(data))
        if reader.is_encrypted and not reader.decrypt(""):
            raise BadInputError(f"{source} is protected by a password", "Save a copy without it.")
        traces = _traces(reader)
    except BadInputError:
        raise
    except Exception:  # pypdf meets a broken file with errors of every kind
        raise damaged from None
    return {name: _value(trace, name, source) for name, trace in traces.items()}


def _traces(reader: PdfReader) -> dict[str, _Traces]:
    traces: dict[str, _Traces] = {}
    for node in _nodes(reader):
        line = [node]
        while isinstance(parent := _get(line[-1], "/Parent"), DictionaryObject) and len(line) < _MAX_DEPTH:
            line.append(parent)
        # A program that binds PDFs together may put the fields under a parent; gearcat's names have one part.
        if (name := _inherited(line, "/T")) is None or _inherited(line, "/FT") not in ("/Tx", "/Btn"):
            continue
        trace, value = traces.setdefault(_text(name), _Traces()), _get(node, "/V")
        if _inherited(line, "/FT") == "/Tx":
            # Where a widget has a text of its own, that is the one shown.
            if not any(_get(kid.get_object(), "/V") is not None for kid in _get(node, "/Kids") or ()):
                trace.texts.add(_text(value) if value is not None or "/Kids" in node else _text(_inherited(line, "/V")))
            continue
        exports = _inherited(line, "/Opt") or ()
        trace.values |= set() if value is None else {_word(value, exports)}
        trace.shown |= {_word(node["/AS"], exports)} if "/AS" in node else set()
        trace.initial = _word(_inherited(line, "/DV"), exports) or trace.initial
    return traces


def _nodes(reader: PdfReader) -> Iterator[Any]:
    """Fields and widgets: from the form's tree, and from the pages, since some programs drop the tree."""
    waiting = list(_get(_get(reader.root_object, "/AcroForm"), "/Fields") or ())
    waiting += [annotation for page in reader.pages for annotation in _get(page, "/Annots") or ()]
    seen: set[int] = set()
    while waiting:
        node = waiting.pop().get_object()
        if isinstance(node, DictionaryObject) and id(node) not in seen and node.get("/Subtype", "/Widget") == "/Widget":
            seen.add(id(node))
            waiting += _get(node, "/Kids") or ()
            waiting += [node["/Parent"]] if "/Parent" in node else []
            yield node


def _value(traces: _Traces, name: str, source: str) -> str:
    found = traces.texts or (traces.values - {""} or traces.values) | (traces.shown - {""} or traces.shown)
    if len(found) > 1 and not traces.texts:
        found = found - {traces.initial}  # the stale one, where a program has changed only V or only AS
    if len(found) > 1:
        found = found - {""}
    if len(found) > 1:
        first, second, *_ = (text[:40] for text in sorted(found))
        raise BadInputError(f"{source} gives both '{first}' and '{second}' for {name[:60]}", "Set it again and save.")
    return "".join(found)


def _get(node: Any, key: str) -> Any:
    value = node[key] if isinstance(node, DictionaryObject) and key in node else None
    return None if isinstance(value, NullObject) else value


def _inherited(line: list[Any], key: str) -> Any:
    return next((value for node in line if (value := _get(node, key)) is not None), None)


def _text(value: Any) -> str:
    if isinstance(value, StreamObject):
        value = create_string_object(value.get_data())
    raw = value if isinstance(value, bytes) else getattr(value, "original_bytes", b"")
    if raw.startswith(b"\xef\xbb\xbf"):  # PDF 2.0
        value = raw[3:].decode("utf-8", "replace")
    elif isinstance(value, bytes):
        value = value.decode("cp1252", "replace")
    return "" if value is None else str(value).replace("\r\n", "\n").replace("\r", "\n").strip("\0\ufeff").strip()


def _word(value: Any, exports: Any) -> str:
    word = _text(value).removeprefix("/")
    if word.isdecimal() and int(word) < len(exports):
        return _text(exports[int(word)].get_object())
    return "" if word == "Off" else word
