"""Cuts phrases that ran together because their columns stand no further apart than words do."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from gearcat.ingest.read.ocr.glyphs import Glyph, box_of
from gearcat.ingest.read.ocr.masks import Pixels
from gearcat.ingest.read.ocr.phrases import Phrase, phrase_of, text_lines

_REACH = 12  # lines up and down
# At most, in heights of a capital.
_LINE_PITCH = 4.0
_THIN_SPACE = 0.45

_Span = tuple[int, int]


@dataclass(eq=False)
class _Gap:
    before: _Span
    after: _Span
    is_border: bool


def words_of(glyphs: Sequence[Glyph], cap_px: float) -> list[list[Glyph]]:
    """A narrow 1 leaves a gap too, but does not push its neighbour away as a space does."""
    words = [[glyphs[0]]]
    last = glyphs[0]
    for glyph in glyphs[1:]:
        gap = (glyph.left - last.right) / cap_px
        pitch = (glyph.left + glyph.right - last.left - last.right) / 2 / cap_px
        if gap > 0.6 or (gap > 0.36 and pitch > 1.05):
            words.append([])
        words[-1].append(glyph)
        last = max(last, glyph, key=lambda other: other.right)
    return words


def cut_tight_columns(phrases: Sequence[Phrase], rules_down: Pixels) -> list[Phrase]:
    lines = text_lines(phrase for phrase in phrases if not phrase.sideways)
    words = {phrase: words_of(phrase.glyphs, phrase.cap_px) for line in lines for phrase in line}
    gaps = [_gaps(line, words, rules_down) for line in lines]
    result = [phrase for phrase in phrases if phrase.sideways]
    for index, line in enumerate(lines):
        cuts = {gap.after[0] for gap in gaps[index] if not gap.is_border and _leads_to_border(gap, index, gaps, lines)}
        for phrase in line:
            cells = [list(words[phrase][0])]
            spaces = 0
            for before, word in pairwise(words[phrase]):
                if word[0].left in cuts:
                    cells.append([])
                else:
                    spaces += word[0].left - box_of(before)[2] > _THIN_SPACE * phrase.cap_px
                cells[-1] += word
            # Words that span several columns have a space over a border here and there, but not all of them.
            result += [phrase] if len(cells) == 1 or spaces else [cell_of(run, phrase) for run in cells]
    return result


def cell_of(glyphs: list[Glyph], phrase: Phrase) -> Phrase:
    joined = phrase_of(glyphs)
    baseline_px = joined.baseline_px if joined.cap_px > 0.85 * phrase.cap_px else phrase.baseline_px
    return Phrase(joined.glyphs, baseline_px, phrase.cap_px)


def _gaps(line: Sequence[Phrase], words: dict[Phrase, list[list[Glyph]]], rules_down: Pixels) -> list[_Gap]:
    """Without those that a rule runs through: where columns are ruled, what crosses them is one cell."""
    ruled = rules_down[int(line[0].middle_px[1])]
    spans = [(phrase, box_of(word)[::2]) for phrase in line for word in words[phrase]]
    gaps = (_Gap(before, after, one is not other) for (one, before), (other, after) in pairwise(spans))
    return [gap for gap in gaps if not ruled[gap.before[1] : gap.after[0]].any()]


def _leads_to_border(gap: _Gap, index: int, gaps: Sequence[list[_Gap]], lines: Sequence[list[Phrase]]) -> bool:
    """Whether it is part of a white channel through a table, which parts two cells in a row of as many words."""
    cap_px = lines[index][0].cap_px
    length, confirmed = 1, False
    for step in (-1, 1):
        left, right = gap.before[1], gap.after[0]
        for other in range(index + step, index + step * (_REACH + 1), step):
            if not 0 <= other < len(lines):
                break
            if abs(lines[other][0].baseline_px - lines[other - step][0].baseline_px) > _LINE_PITCH * cap_px:
                break
            if not 0.87 < lines[other][0].cap_px / cap_px < 1.15:  # a caption is no row
                break
            open_px = {gap: min(right, gap.after[0]) - max(left, gap.before[1]) for gap in gaps[other]}
            if not open_px:
                continue
            if open_px[through := max(open_px, key=open_px.__getitem__)] < 0.3 * cap_px:
                break
            left, right = max(left, through.before[1]), min(right, through.after[0])
            if _overlap(through.before, gap.before) and _overlap(through.after, gap.after):
                length += 1
                confirmed |= through.is_border and len(gaps[other]) == len(gaps[index])
    return confirmed and length >= 3


def _overlap(one: _Span, other: _Span) -> bool:
    return min(one[1], other[1]) > max(one[0], other[0])
