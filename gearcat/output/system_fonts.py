"""Outlines of characters that the bundled font lacks, from the font that fontconfig finds for them."""

import subprocess
from functools import lru_cache
from typing import Any, NamedTuple

from fontTools.pens.basePen import BasePen  # type: ignore[import-untyped, unused-ignore]
from fontTools.ttLib import TTFont, TTLibError  # type: ignore[import-untyped, unused-ignore]

_SECONDS = 30  # the first call may have to build fontconfig's cache


class Outline(NamedTuple):
    """In thousandths of the size."""

    path: str  # PDF's operators, which fill it
    advance: float


class _PdfPen(BasePen):  # type: ignore[misc, unused-ignore]
    def __init__(self, glyphs: Any, scale: float) -> None:
        super().__init__(glyphs)
        self.scale, self.steps = scale, list[str]()

    def _add(self, operator: str, *points: tuple[float, float]) -> None:
        self.steps.append(" ".join((*(f"{value * self.scale:.0f}" for point in points for value in point), operator)))

    def _moveTo(self, point: tuple[float, float]) -> None:
        self._add("m", point)

    def _lineTo(self, point: tuple[float, float]) -> None:
        self._add("l", point)

    def _curveToOne(self, *points: tuple[float, float]) -> None:
        self._add("c", *points)


@lru_cache(maxsize=4096)
def outline_of(character: str) -> Outline | None:
    if not character or not character.isprintable():
        return None
    command = ["fc-match", "--format", "%{index} %{file}", f"sans-serif:charset={ord(character):x}"]
    try:
        index, _, file = subprocess.run(command, capture_output=True, text=True, timeout=_SECONDS).stdout.partition(" ")
        glyphs, names, scale = _font(file, int(index) & 0xFFFF)  # the upper bits name an instance
    except (OSError, ValueError, KeyError, TTLibError, subprocess.TimeoutExpired):
        return None
    if ord(character) not in names:  # fontconfig answers with its best font, even if that lacks the character
        return None
    glyph, pen = glyphs[names[ord(character)]], _PdfPen(glyphs, scale)
    glyph.draw(pen)
    return Outline(" ".join((*pen.steps, "f")) if pen.steps else "", glyph.width * scale)


@lru_cache(maxsize=4)
def _font(file: str, index: int) -> tuple[Any, dict[int, str], float]:
    font: Any = TTFont(file, fontNumber=index)
    return font.getGlyphSet(), font.getBestCmap() or {}, 1000 / font["head"].unitsPerEm
