"""Takes out the watermarks that are level or upright. Slanted text is not read at all."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from gearcat.ingest.read.frames import Frame
from gearcat.ingest.read.pdf.tokens import Token
from gearcat.ingest.read.pdf.typeset import Shows
from gearcat.schemas.cells import Box

_PALE = 0.65  # of the contrast of the page's other text
# All in multiples of the size of the text that a watermark meets.
_LARGE = 1.8
_LARGER = 1.25
_NOT_SMALLER = 0.9
_ACROSS = 0.45  # both ways: the boxes of lines that are set tight overlap less
_SAME_LINE = 0.2
_NO_ROW_BETWEEN = 1.05  # from the middle of a word to that of a row


def without_watermarks(tokens: Sequence[Token], frames: Sequence[Frame], main: Frame) -> list[Token]:
    """A watermark is larger or paler than the text about it, and lies across that or among a table's figures."""
    if not (seen := [token for token in tokens if any(char.shows is Shows.WHOLE for char in token.chars)]):
        return list(tokens)
    text = _Text(seen, [main.upright(frames[token.turns].unturned(token.box)) for token in seen])
    suspects = np.flatnonzero(text.is_pale | (text.size >= _LARGER * np.median(text.size))).tolist()
    marks: set[Token] = set()
    for index in suspects:
        if seen[index] not in marks and (text.lies_across(index) or text.lies_among_figures(index)):
            marks.update(seen[other] for other in suspects if _is_same(seen[index], seen[other], text.is_pale[other]))
    return [token for token in tokens if token not in marks]


class _Text:
    def __init__(self, tokens: Sequence[Token], boxes: Sequence[Box]) -> None:
        self.left, self.top, self.right, self.bottom = np.array(boxes).T
        self.size = np.array([token.size for token in tokens])
        self.has_digit = np.array([token.has_digit for token in tokens])
        contrast = np.array([max(char.contrast for char in token.chars) for token in tokens])
        self.is_pale: Any = contrast <= _PALE * np.quantile(contrast, 0.75)

    def lies_across(self, index: int) -> bool:
        times = self.size[index] / self.size
        lesser = times >= _LARGE
        if not self.has_digit[index]:  # a greyed or enlarged figure is still a figure
            lesser |= self.has_digit & (times >= _LARGER)
            lesser |= self.is_pale[index] & ~self.is_pale & (times >= _NOT_SMALLER)
        width = np.minimum(self.right, self.right[index]) - np.maximum(self.left, self.left[index])
        height = np.minimum(self.bottom, self.bottom[index]) - np.maximum(self.top, self.top[index])
        return bool((lesser & (np.minimum(width, height) >= _ACROSS * self.size)).any())

    def lies_among_figures(self, index: int) -> bool:
        """A pale word with figures on both sides, which has no row of its own and is not set as their cells are."""
        if self.has_digit[index] or not self.is_pale[index]:
            return False
        distance = abs(self.top + self.bottom - self.top[index] - self.bottom[index]) / 2 / self.size
        near = self.has_digit & ~self.is_pale & (distance <= _NO_ROW_BETWEEN)
        is_cell = (near & (distance <= _SAME_LINE) & (self.size[index] < _LARGER * self.size)).any()
        is_among = (near & (self.right < self.left[index])).any() and (near & (self.left > self.right[index])).any()
        return bool(is_among and not is_cell and self.size[index] > self.size[near].max())


def _is_same(mark: Token, token: Token, is_pale: bool) -> bool:
    """The rest of its line, and its pale copies. Other large type is a heading."""
    styles = {(one.chars[0].font, round(one.size), one.turns) for one in (mark, token)}
    return len(styles) == 1 and (abs(mark.box[1] - token.box[1]) < 1 or (is_pale and mark.text == token.text))
