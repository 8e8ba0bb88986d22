"""Tells the gap between two tight columns from a thin space in a number, where no rule stands in it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from gearcat.ingest.read.pdf.typeset import WORD_GAP, Char

Run = list[Char]

_THIN_SPACE = 0.23  # at most, in font sizes
_REACH = 12  # lines up and down
_FIGURES = re.compile(r"\d[\d.,]* \d[\d.,]*")
_THOUSANDS = re.compile(r"\d{1,3} \d{3}(?:[.,]\d+)?")


@dataclass(eq=False)
class _Gap:
    """Between two words of a line."""

    before: Run
    after: Run
    parts: bool | None  # None: the lines above and below have to tell

    @property
    def x(self) -> float:
        return (self.before[-1].right + self.after[0].left) / 2


def cut_tight_columns(lines: Sequence[list[Run]]) -> list[list[Run]]:
    """Cuts the phrases of each line where a narrow gap without a space character is a border between columns."""
    has_spaces = any(char.text == " " for line in lines for run in line for char in run)
    words = [[_words(run) for run in line] for line in lines]
    gaps = [_gaps(line, has_spaces) for line in words]
    cuts = {
        id(gap.after[0])
        for index, line_gaps in enumerate(gaps)
        for gap in line_gaps
        if gap.parts or (gap.parts is None and _is_border(gap, index, gaps, words))
    }
    return [[part for run in line for part in _cut(run, cuts)] for line in lines]


def _words(run: Run) -> list[Run]:
    """A phrase, cut where it has a gap but no space character."""
    words = [[run[0]]]
    for last, char in pairwise(run):
        is_gap = char.left - last.right > WORD_GAP * last.size
        if is_gap and not (char.script or char.text.isspace() or last.text.isspace()):
            words.append([])
        words[-1].append(char)
    return words


def _gaps(line: list[list[Run]], has_spaces: bool) -> list[_Gap]:
    gaps = [_Gap(before[-1], after[0], True) for before, after in pairwise(line)]
    for before, after in (pair for words in line for pair in pairwise(words)):
        text = f"{_baseline(before[::-1])[::-1]} {_baseline(after)}"
        is_thin = after[0].left - before[-1].right <= _THIN_SPACE * after[0].size
        if _FIGURES.fullmatch(text) and not _THOUSANDS.fullmatch(text):
            gaps.append(_Gap(before, after, True))
        elif not is_thin and (_THOUSANDS.fullmatch(text) or (has_spaces and not before[-1].script)):
            # Some PDFs set every space as a gap, and the space after a subscript is not kept.
            gaps.append(_Gap(before, after, None))
    return gaps


def _baseline(chars: Run) -> str:
    """Up to the first space that could not be part of a number."""
    return re.split(r"\s", "".join(char.text for char in chars if not char.script))[0]


def _is_border(gap: _Gap, index: int, gaps: Sequence[list[_Gap]], words: Sequence[list[list[Run]]]) -> bool:
    """Whether it leads, past no ink, to a line that plainly has one cell over each of its two words."""
    for step in (-1, 1):
        for other in range(index + step, index + step * (_REACH + 1), step):
            if not 0 <= other < len(gaps):
                break
            if any(word[0].left < gap.x < word[-1].right for run in words[other] for word in run):
                break
            for known in gaps[other]:
                if known.parts and _overlap(known.before, gap.before) and _overlap(known.after, gap.after):
                    return True
    return False


def _overlap(one: Run, other: Run) -> bool:
    return min(one[-1].right, other[-1].right) > max(one[0].left, other[0].left)


def _cut(run: Run, cuts: set[int]) -> list[Run]:
    starts = [index for index, char in enumerate(run) if not index or id(char) in cuts]
    return [run[start:end] for start, end in pairwise([*starts, len(run)])]
