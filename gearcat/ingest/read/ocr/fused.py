"""Parts figures whose columns stand so close in every row that only their text tells them apart."""

import re
from itertools import pairwise

from gearcat.ingest.read.ocr.columns import cell_of, words_of
from gearcat.ingest.read.ocr.glyphs import Glyph, box_of
from gearcat.ingest.read.ocr.phrases import Phrase
from gearcat.ingest.read.page import DOUBT

_FIGURES = re.compile(r"\d+(?:[.,]\d+)?(?: \d+(?:[.,]\d+)?)+")
_THOUSANDS = re.compile(r"\d{1,3} \d{3}(?:[.,]\d+)?")
_MIN_ROWS = 3
_REACH = 12  # up and down, in heights of a capital


def with_figures_parted(texts: dict[Phrase, str]) -> dict[Phrase, str]:
    """Only where other rows have the gap too: on its own, it may be a point that was lost."""
    cells = {
        phrase: split for phrase, text in texts.items() if len(split := _cells(phrase, text.removesuffix(DOUBT))) > 1
    }
    gaps = {
        phrase: [(box_of(a)[2], b[0].left) for (_, a), (_, b) in pairwise(parts)] for phrase, parts in cells.items()
    }
    parted = dict(texts)
    for phrase, split in cells.items():
        near = [gaps[other] for other in cells if abs(other.baseline_px - phrase.baseline_px) < _REACH * phrase.cap_px]
        rows = (sum(any(a < right and b > left for a, b in row) for row in near) for left, right in gaps[phrase])
        if min(rows) >= _MIN_ROWS:
            doubt = DOUBT * parted.pop(phrase).endswith(DOUBT)
            parted |= {cell_of(glyphs, phrase): text + doubt for text, glyphs in split}
    return parted


def _cells(phrase: Phrase, text: str) -> list[tuple[str, list[Glyph]]]:
    figures = text.split(" ")
    if not _FIGURES.fullmatch(text) or (len(figures) == 2 and not re.search("[.,]", text)):
        return []
    words = words_of(phrase.glyphs, phrase.cap_px)
    if len(words) != len(figures):
        return []
    gaps_px = [after[0].left - box_of(before)[2] for before, after in pairwise(words)]
    may_group = [bool(_THOUSANDS.fullmatch(" ".join(pair))) for pair in pairwise(figures)]
    borders_px = [gap_px for gap_px, unsure in zip(gaps_px, may_group, strict=True) if not unsure]
    cells = [(figures[0], words[0])]
    for figure, word, gap_px, unsure in zip(figures[1:], words[1:], gaps_px, may_group, strict=True):
        # A space between thousands is narrower than a border between columns.
        if unsure and (not borders_px or gap_px < 0.8 * min(borders_px)):
            cells[-1] = (f"{cells[-1][0]} {figure}", cells[-1][1] + word)
        else:
            cells.append((figure, word))
    return cells
