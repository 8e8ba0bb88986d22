"""Holds each point and comma against its column: in small type the two differ by a pixel."""

import re

from gearcat.ingest.readers.ocr.engine import DOUBT
from gearcat.ingest.readers.ocr.phrases import Phrase

_SEPARATED = re.compile(r"(\d+)([.,]) ?(\d+)")
_CUT_OFF = re.compile(r"\d+[.,]")
_MAJORITY = 4  # to one
_REACH = 16  # up and down, in heights of a capital


def with_agreed_separators(texts: dict[Phrase, str]) -> dict[Phrase, str]:
    """A stray mark follows its column where that keeps the value. Before three digits it may not, and is doubtful."""
    figures = [(phrase, phrase.box, own) for phrase, text in texts.items() if (own := _SEPARATED.fullmatch(text))]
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
    return agreed


def _may_group_thousands(figure: re.Match[str]) -> bool:
    return len(figure[3]) == 3 and figure[1] != "0"
