"""What the codes in a PDF's strings stand for, so that two subsets of one font can be told to print the same."""

import io
import re
from collections.abc import Callable
from typing import Any

from pdfminer.cmapdb import CMapParser, FileUnicodeMap
from pdfminer.pdffont import get_widths
from pikepdf import Array, Dictionary, Name, Stream

_SUBSET_TAG = re.compile(r"^/[A-Z]{6}\+")
_LATIN_ENCODINGS = (Name.WinAnsiEncoding, Name.MacRomanEncoding)
_SPACE = 32  # word spacing applies to this code, whatever it prints

Speller = Callable[[bytes], bytes | None]


def speller(font: Any) -> Speller:
    """Gives the typeface, letters and widths of a string; None where only the font's program could tell."""
    try:
        return _speller(font)
    except Exception:  # whatever is odd about a font, its bytes still identify it
        return lambda _: None


def _speller(font: Any) -> Speller:
    is_composite = font.Subtype == Name.Type0
    own = font.DescendantFonts[0] if is_composite else font
    encoding = font.get("/Encoding")
    if font.Subtype == Name.Type3 or (is_composite and encoding != Name("/Identity-H")):
        return lambda _: None
    if is_composite:
        widths = get_widths([list(map(float, w)) if isinstance(w, Array) else _number(w) for w in own.get("/W", [])])
        usual_width = float(own.get("/DW", 1000))
    else:
        widths = {int(own.FirstChar) + index: float(width) for index, width in enumerate(own.Widths)}
        usual_width = float(own.FontDescriptor.get("/MissingWidth", 0))
    letters: dict[int, str] = {}
    if isinstance(to_unicode := font.get("/ToUnicode"), Stream):
        CMapParser(parsed := FileUnicodeMap(), io.BytesIO(to_unicode.read_bytes())).run()
        letters = parsed.cid2unichr
    elif not isinstance(encoding, Dictionary) and encoding in _LATIN_ENCODINGS:
        letters = {code: f"{encoding} {code}" for code in range(256)}
    face = _SUBSET_TAG.sub("/", str(own.BaseFont)), float(own.FontDescriptor.get("/Descent", 0))

    def spell(string: bytes) -> bytes | None:
        step = 2 if is_composite else 1
        codes = [int.from_bytes(string[at : at + step]) for at in range(0, len(string), step)]
        if len(string) % step or not all(code in letters for code in codes):
            return None
        glyphs = [(letters[c], float(widths.get(c, usual_width)), c == _SPACE and not is_composite) for c in codes]
        return ascii((face, glyphs)).encode()

    return spell


def _number(value: Any) -> int | float:
    return int(value) if value == int(value) else float(value)
