"""Holds each point and comma against its column: in small type the two differ by a pixel."""

import re
from collections.abc import Iterator
from itertools import pairwise

from gearcat.ingest.read.ocr.phrases import Phrase, text_lines
from gearcat.ingest.read.page import DOUBT

_SEPARATED = re.compile(r"(\d+)([.,]) ?(\d+)")
_CUT_OFF = re.compile(r"\d+[.,]")
_GROUPED = re.compile(r"\d{1,3} \d{3}")
_MIN_OVER_GAP = 2  # figures with a separator, in other rows
_POINT_ROOM = 1.5  # in heights of a capital
_MAJORITY = 4  # to one
_REACH = 16  # up and down, in heights of a capital


def with_agreed_separators(texts: dict[Phrase, str]) -> dict[Phrase, str]:
    """A stray mark follows its column where that keeps the value. Before three digits it may not, and is doubtful."""
    figures = [(phrase, phrase.box, match) for phrase, text in texts.items() if (match := _SEPARATED.fullmatch(text))]
    agreed = {phrase: text + DOUBT * bool(_CUT_OFF.fullmatch(text)) for phrase, text in texts.items()}
    for phrase, (left, top, right, _), figure in figures:
        may_group = _may_group_thousands(figure)
        marks = [
            other[2]
            for _, box, other in figures
            if box[0] < right and box[2] > left and abs(box[1] - top) < _REACH * phrase.cap_px
            if _may_group_thousands(other) == may_group
        ]
        if len(marks) >= (_MAJORITY + 1) * marks.count(figure[2]):
            usual = "," if figure[2] == "." else "."
            agreed[phrase] = figure[0] + DOUBT if may_group else figure[1] + usual + figure[3]
    for phrases, left, right in _gaps_in_figures(texts):
        foot, reach = phrases[0].baseline_px, _REACH * phrases[0].cap_px
        width_px = phrases[-1].box[2] - phrases[0].box[0] - _POINT_ROOM * phrases[0].cap_px  # a digit less will do
        over = [
            figure
            for _, box, figure in figures
            if box[0] < left and box[2] > right and box[2] - box[0] > width_px and abs(box[3] - foot) < reach
        ]
        if len(over) >= _MIN_OVER_GAP and (
            not _GROUPED.fullmatch(texts[phrases[0]]) or any(len(above[3]) == 3 for above in over)
        ):
            agreed |= {phrase: texts[phrase] + DOUBT for phrase in phrases}
    return agreed


def _gaps_in_figures(texts: dict[Phrase, str]) -> Iterator[tuple[tuple[Phrase, ...], int, int]]:
    """Where a point may be lost, as one is that stands on a rule: in or between whole numbers. With left and right."""
    for line in text_lines(texts):
        for one, other in pairwise(line):
            left, right = one.box[2], other.box[0]
            if texts[one].isdecimal() and texts[other].isdecimal() and right - left < _POINT_ROOM * one.cap_px:
                yield (one, other), left, right
        for phrase in (member for member in line if re.fullmatch(r"\d+ \d+", texts[member]) and member.glyphs[1:]):
            before, after = max(pairwise(phrase.glyphs), key=lambda pair: pair[1].left - pair[0].right)
            yield (phrase,), before.right, after.left


def _may_group_thousands(figure: re.Match[str]) -> bool:
    return len(figure[3]) == 3 and figure[1] != "0"
