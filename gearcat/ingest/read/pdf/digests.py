"""Hashes what a page of a PDF shows, however a program has written it down.

Object numbers, compression, white space, the spelling of numbers and strings, the names of resources and resources that
the page does not use make no difference. What is not understood is hashed as it stands: a miss, never a false match.
"""

import hashlib
import re
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from functools import cache
from typing import Any

import pikepdf
from pikepdf import Array, Dictionary, Name, Stream

from gearcat.ingest.read.pdf.glyphs import speller
from gearcat.ingest.read.pdf.streams import STRING, unpack
from gearcat.workers.worker import Digests, PageError

_UNSEEN = {"/Type", "/Metadata", "/PieceInfo", "/LastModified", "/StructParent", "/StructParents", "/ProcSet"}
_PACKING = {"/Length", "/Filter", "/DecodeParms", "/DL"}
_MAX_UNPACKED_BYTES = 32 * 2**20
_MAX_REFERENCES = 20_000
_NAME = rb"/[^\s\0/\[\]()<>{}%]*+"
_TOKEN = re.compile(rb"(<<|>>|%b|%b(?:\s++[-+.\d]++\s++Tf)?|q|Q|BI|\(|%%[^\r\n]*+)" % (STRING, _NAME), re.DOTALL)
_FRACTION = re.compile(rb"\.\d*+(?<=[.0])(?= )")  # one that ends in a zero, or in its point
_MARKS = {mark: Digests(mark, mark) for mark in (b"q", b"Q", b"<<", b">>")}

_Font = Callable[[bytes], Digests]


class _NotUnderstoodError(Exception):
    pass


class Digester:
    """For the pages of one open PDF, whose fonts and images it hashes once."""

    def __init__(self) -> None:
        self._known: dict[tuple[int, int], Digests] = {}
        self._fonts: dict[tuple[int, int], _Font] = {}
        self._open: list[tuple[int, int]] = []
        self._scopes: list[dict[str, Any]] = []  # the resources of the page, and of the forms that are being drawn
        self._references = 0  # to something outside the object that is being hashed

    def page(self, page: Any, contents: Sequence[Any], layers: Any) -> Digests:
        self._references = 0
        box = page.get("/MediaBox")
        entries = {"/CropBox": box, "/Rotate": 0, "/UserUnit": 1, "/Annots": Array()} | dict(page.items())
        entries.pop("/Contents", None)
        drawn = self._drawing(contents, entries.pop("/Resources", None))
        return _joined([drawn, self._entries(entries), self._of(layers)])

    def _of(self, value: Any) -> Digests:
        if isinstance(value, int | Decimal | float) and not isinstance(value, bool):
            return _both(b"%r" % float(value))
        if not isinstance(value, Array | Dictionary | Stream):
            return _both(value.unparse(resolved=True) if isinstance(value, pikepdf.Object) else b"%r" % value)
        if not value.is_indirect:
            return self._container(value)
        if (number := value.objgen) in self._known:
            return self._known[number]
        if number in self._open:
            self._references += 1
            return _both(b"up %d" % (len(self._open) - self._open.index(number)))
        references = self._references
        self._open.append(number)
        try:
            digests = self._container(value)
        finally:
            self._open.pop()
        if references == self._references:  # else it depends on where it was reached from
            self._known[number] = digests
        elif self._references > _MAX_REFERENCES:
            raise RecursionError
        return digests

    def _container(self, value: Any) -> Digests:
        if isinstance(value, Array):
            return _joined([_both(b"["), *map(self._of, value)])
        entries = dict(value.items())
        if not isinstance(value, Stream):
            return self._entries(entries)
        if entries.get("/Subtype") == Name.Form:
            data = self._drawing([value], entries.pop("/Resources", None))
        else:
            data = self._data(value)
        return _joined([data, self._entries({key: own for key, own in entries.items() if key not in _PACKING})])

    def _entries(self, entries: dict[str, Any]) -> Digests:
        keys = sorted(key for key, value in entries.items() if key not in _UNSEEN and value is not None)
        return _joined([_both(ascii(keys).encode()), *(self._of(entries[key]) for key in keys)])

    def _data(self, stream: Any) -> Digests:
        if (data := _unpacked(stream)) is not None:
            return _joined([_both(data)])
        packing = (stream.get(key) for key in ("/Filter", "/DecodeParms"))
        single = (own[0] if isinstance(own, Array) and len(own) == 1 else own for own in packing)
        return _joined([_both(stream.read_raw_bytes()), *map(self._of, single)])

    def _drawing(self, streams: Sequence[Any], resources: Any) -> Digests:
        contents = [_unpacked(stream) for stream in streams]
        if None in contents:
            raise _NotUnderstoodError
        content = b"\n".join(filter(None, contents))
        self._scopes.append({key: own for key, own in (resources or {}).items() if isinstance(own, Dictionary)})
        try:
            return self._operations(content)
        except _NotUnderstoodError:
            self._references += 1
            return _joined([_both(content), *map(self._entries, list(self._scopes))])
        finally:
            self._scopes.pop()

    def _resources(self, name: bytes, are_fonts: bool) -> list[Any]:
        """A form borrows what it lacks from whatever draws it."""
        key = pikepdf.Object.parse(name)
        for scope in reversed(self._scopes):
            kinds = (own for kind, own in sorted(scope.items()) if (kind == "/Font") == are_fonts)
            if found := [own[key] for own in kinds if key in own]:
                return found
            self._references += len(self._scopes) > 1
        return []

    def _operations(self, content: bytes) -> Digests:
        @cache
        def named(name: bytes) -> Digests:
            found = self._resources(name, are_fonts=False)
            if any(isinstance(own, Dictionary) and "/Font" in own for own in found):
                raise _NotUnderstoodError  # a graphics state that sets the font
            return _joined(map(self._of, found)) if found else _both(name)

        @cache
        def font_set_by(operation: bytes) -> tuple[_Font, Digests]:
            name, size, _ = operation.split()
            return self._font(next(iter(self._resources(name, are_fonts=True)), None)), _both(_spelled(size))

        parts = _TOKEN.split(content)
        spaces = self._scopes[-1].get("/ColorSpace", {})
        digests = [self._of(spaces.get(f"/Default{space}")) for space in ("Gray", "RGB", "CMYK")]
        digests.append(_both(_spelled(b" | ".join(parts[::2]))))
        font: _Font | None = None
        saved: list[_Font | None] = []
        depth = 0  # of dictionaries, whose strings are not printed
        for token in parts[1::2]:
            if token in _MARKS:
                depth += (token == b"<<") - (token == b">>")
                if token == b"q":
                    saved.append(font)
                elif token == b"Q" and saved:
                    font = saved.pop()
                digests.append(_MARKS[token])
            elif token[0] in b"(<" and len(token) > 1 and (font or depth):
                digests.append(font(token) if font and not depth else _both(token))
            elif token[0] == ord("/") and len(token.split()) > 1:
                font, size = font_set_by(token)
                digests.append(size)
            elif token[0] == ord("/"):
                digests.append(named(token))
            elif token[0] == ord("%"):
                digests.append(_both(b"%"))
            else:  # an inline image, deep brackets, or text in a font that is set elsewhere
                raise _NotUnderstoodError
        return _joined(digests)

    def _font(self, font: Any) -> _Font:
        if not isinstance(font, Dictionary):
            raise _NotUnderstoodError
        if font.objgen in self._fonts:
            return self._fonts[font.objgen]
        spell, whole = speller(font), self._of(font).exact

        @cache
        def printed(token: bytes) -> Digests:
            string = bytes(pikepdf.Object.parse(token))
            return Digests(spell(string) or whole + string, whole + string)

        if font.is_indirect:
            self._fonts[font.objgen] = printed
        return printed


def _unpacked(stream: Any) -> bytes | None:
    """None if it is damaged, very large or packed with loss."""
    try:
        content, checksum_holds = unpack(stream, _MAX_UNPACKED_BYTES)
    except PageError:
        return None
    return content if checksum_holds else None


def _spelled(operations: bytes) -> bytes:
    """Numbers and operators in one spelling.

    >>> _spelled(b"1.50 .5\\n-.25 10.0 100[3.]")
    b' 1.5 0.5 -0.25 10 100 [ 3 ] '
    """
    spaced = b" %b " % b" ".join(operations.replace(b"[", b" [ ").replace(b"]", b" ] ").split())
    padded = spaced.replace(b" .", b" 0.").replace(b"-.", b"-0.")
    return _FRACTION.sub(lambda match: match[0].rstrip(b"0").rstrip(b"."), padded)


def _both(data: bytes) -> Digests:
    return Digests(data, data)


def _joined(parts: Iterable[Digests]) -> Digests:
    sides = zip(*parts, strict=True)
    return Digests(*(hashlib.sha256(b"%a%b" % (list(map(len, side)), b"".join(side))).digest() for side in sides))
