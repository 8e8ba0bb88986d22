"""The font of a form's fields: measured, fitted into a box, and embedded."""

import hashlib
import io
from collections.abc import Iterator, Mapping
from functools import cache, lru_cache
from itertools import groupby
from typing import Any

from fontTools import subset  # type: ignore[import-untyped, unused-ignore]
from fontTools.ttLib import TTFont  # type: ignore[import-untyped, unused-ignore]

from gearcat.output.sandbox import TEMPLATES
from gearcat.output.system_fonts import outline_of

SIZE_PT = 8.0
LEADING = 1.2
# What a viewer can draw with when someone types. It takes other characters from a font of its own.
WIN_ANSI = bytes(range(32, 256)).decode("cp1252", "replace")
_FILE = TEMPLATES / "fonts" / "DejaVuSans.ttf"


@cache
def _widths() -> dict[str, float]:
    """In thousandths of the size. The empty key is the box that stands for a missing glyph."""
    font: Any = TTFont(io.BytesIO(_FILE.read_bytes()))
    glyphs = {chr(code): glyph for code, glyph in font.getBestCmap().items()} | {"": ".notdef"}
    return {
        character: round(1000 * font["hmtx"][glyph][0] / font["head"].unitsPerEm, 1)
        for character, glyph in glyphs.items()
    }


def has_glyph(character: str) -> bool:
    return character in _widths() or outline_of(character) is not None


def advance(character: str) -> float:
    if character not in _widths() and (outline := outline_of(character)):
        return outline.advance
    return _widths().get(character, _widths()[""])


def operators(line: str, x_pt: float, y_pt: float, size_pt: float, glyphs: Mapping[str, int]) -> Iterator[str]:
    """What draws the line. A character that only a font of the system has is drawn as its outline."""
    for is_text, run in groupby(line, lambda character: character in _widths() or not has_glyph(character)):
        characters = "".join(run)
        if is_text:
            codes = "".join(f"{glyphs.get(character, 0):04x}" for character in characters)
            yield f"BT /Shown {size_pt:g} Tf {x_pt:.2f} {y_pt:.2f} Td <{codes}> Tj ET"
            x_pt += width_pt(characters, size_pt)
        for outline in () if is_text else filter(None, map(outline_of, characters)):
            yield f"q {size_pt / 1000:g} 0 0 {size_pt / 1000:g} {x_pt:.2f} {y_pt:.2f} cm {outline.path} Q"
            x_pt += outline.advance * size_pt / 1000


def width_pt(text: str, size_pt: float = SIZE_PT) -> float:
    return sum(map(advance, text)) * size_pt / 1000


def wrapped(text: str, room_pt: float, size_pt: float = SIZE_PT) -> Iterator[str]:
    """Lines that fit the room, broken at blanks where there are any."""
    for paragraph in text.split("\n"):
        line, used_pt = "", 0.0
        for character in paragraph:
            if line and used_pt + width_pt(character, size_pt) > room_pt:
                head, _, tail = line.rpartition(" ")
                yield head or line
                line = tail if head else ""
                used_pt = width_pt(line, size_pt)
            line, used_pt = line + character, used_pt + width_pt(character, size_pt)
        yield line


def fitted(text: str, room_pt: float, height_pt: float) -> tuple[list[str], float]:
    """The lines, and the largest size at which they fit the box."""
    size_pt = SIZE_PT
    while len(lines := list(wrapped(text, room_pt, size_pt))) * size_pt * LEADING > height_pt and size_pt > 1:
        size_pt -= 0.25
    return lines, size_pt


@lru_cache(maxsize=16)
def program(further: frozenset[str]) -> tuple[str, bytes, dict[str, int]]:
    """The name and the bytes of a subset with `WIN_ANSI` and further characters, and each character's glyph."""
    font: Any = TTFont(io.BytesIO(_FILE.read_bytes()), recalcTimestamp=False, recalcBBoxes=False)
    options = subset.Options(hinting=False, notdef_outline=True)
    options.drop_tables = [*options.drop_tables, "GSUB", "GPOS", "GDEF", "MATH", "FFTM", "kern"]
    subsetter = subset.Subsetter(options)
    subsetter.populate(text=WIN_ANSI + "".join(sorted(further)))
    subsetter.subset(font)
    font.save(out := io.BytesIO())
    tag = "".join(chr(65 + byte % 26) for byte in hashlib.sha256(out.getvalue()).digest()[:6])
    glyphs = {chr(code): font.getGlyphID(glyph) for code, glyph in sorted(font.getBestCmap().items())}
    return f"{tag}+DejaVuSans", out.getvalue(), glyphs
