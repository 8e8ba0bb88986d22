"""pdfminer's layout of a page, with a quicker way through plain content: its parser takes a third of a page's time."""

import io
import re
from collections.abc import Sequence
from functools import cache
from typing import Any

from pdfminer.converter import PDFPageAggregator
from pdfminer.pdfinterp import PDFPageInterpreter
from pdfminer.pdftypes import stream_value
from pdfminer.psparser import PSBaseParser, PSKeyword

from gearcat.ingest.read.pdf.streams import STRING, is_plain

_TOKEN = re.compile(rb"/?[^\s/\[\]()<>]++|<<|>>|%b|\S" % STRING, re.DOTALL)
_SIMPLE = re.compile(rb"(-?\d+)|(-?\d*\.\d+)|\(([^\\()]*)\)|<((?:[0-9A-Fa-f]{2})*)>|(/\w+|[A-Za-z][A-Za-z*]*|['\"])")
_OPENING, _CLOSING = (b"[", b"<<"), (b"]", b">>")
_IN_METHOD_NAMES = str.maketrans({"*": "_a", '"': "_w", "'": "_q"})


def layout_of(page: Any) -> Any:
    """Of a page of pdfplumber's."""
    device = PDFPageAggregator(page.pdf.rsrcmgr)
    _Interpreter(page.pdf.rsrcmgr, device).process_page(page.page_obj)
    return device.get_result()


class _Interpreter(PDFPageInterpreter):
    def execute(self, streams: Sequence[object]) -> None:
        own = list(map(stream_value, streams))
        numbers = {stream.objid for stream in own if stream.objid and stream.objid not in self.parent_stream_ids}
        objects = _objects([stream.get_data() for stream in own]) if len(numbers) == len(own) else None
        if objects is None:
            return super().execute(streams)
        self.stream_ids = numbers

        @cache
        def method_for(keyword: Any) -> tuple[Any, int]:
            method = getattr(self, f"do_{keyword.name.decode().translate(_IN_METHOD_NAMES)}", None)
            return method, method.__code__.co_argcount - 1 if method else -1

        for item in objects:
            if type(item) is not PSKeyword:
                self.argstack.append(item)
                continue
            method, count = method_for(item)
            if method and len(arguments := self.pop(count)) == count:
                method(*arguments)


def _objects(contents: Sequence[bytes]) -> list[Any] | None:
    """None for anything odd, which is left to pdfminer."""
    if not all(map(is_plain, contents)):
        return None
    tokens = _TOKEN.findall(b"\n".join(contents))
    values = {token: _value(token) for token in set(tokens).difference(_OPENING, _CLOSING)}
    if None in values.values():
        return None
    objects: list[Any] = []
    start = 0  # plain content nests nothing
    for token in tokens:
        if token in values:
            objects.append(values[token])
        elif token in _OPENING:
            start = len(objects)
        else:
            inner = objects[start:]
            names = (name.name for name in inner[::2])
            objects[start:] = [inner if token == b"]" else dict(zip(names, inner[1::2], strict=True))]
    return objects


def _value(token: bytes) -> Any:
    match = _SIMPLE.fullmatch(token)
    if not match and token[:1] not in b"(<":
        return None
    kind = match.lastindex if match else None
    if match and kind in (1, 2, 3, 4):
        return (int, float, bytes, lambda digits: bytes.fromhex(digits.decode()))[kind - 1](match[kind])
    return PSBaseParser(io.BytesIO(token + b" ")).nexttoken()[1]
