"""Characters that are painted one after the other and touch: a word or a figure, before lines are known."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from gearcat.ingest.read.frames import around
from gearcat.ingest.read.pdf.typeset import WORD_GAP, Char
from gearcat.schemas.cells import Box

# All in multiples of the font size.
_KERNING = 0.25  # letters that overlap more are printed over each other
_SAME_LINE = 0.3
_COLUMN_REACH = 8  # up and down: some rows of a table that is set wide

_FELLOWS = 2  # the other figures that a table has in a row, and in a column


@dataclass(eq=False)
class Token:
    chars: list[Char]

    @cached_property
    def text(self) -> str:
        return "".join(char.text for char in self.chars)

    @cached_property
    def box(self) -> Box:
        """In the frame where it stands upright."""
        return around([char.glyph_box for char in self.chars])

    @property
    def turns(self) -> int:
        return self.chars[0].turns

    @property
    def size(self) -> float:
        return self.chars[0].size

    @property
    def has_digit(self) -> bool:
        return any(map(str.isdigit, self.text))

    def put_in_doubt(self, doubt: str) -> None:
        for char in self.chars:
            char.doubt = char.doubt or doubt


def tokens_of(chars: Iterable[Char]) -> list[Token]:
    tokens: list[Token] = []
    last: Char | None = None
    for char in chars:
        if char.text.isspace():
            last = None
            continue
        if not (last and _touches(last, char)):
            tokens.append(Token([]))
        tokens[-1].chars.append(last := char)
    return tokens


def _touches(last: Char, char: Char) -> bool:
    size = min(last.size, char.size)
    is_level = last.turns == char.turns and abs(char.y - last.y) <= _SAME_LINE * size
    return is_level and -_KERNING * size <= char.left - last.right <= WORD_GAP * size


class Places:
    """Tokens of one frame, to be asked where they stand. Each answer has a truth value for each of them."""

    def __init__(self, tokens: Sequence[Token]) -> None:
        self.tokens = tokens
        self.left, self.top, self.right, self.bottom = np.array([token.box for token in tokens]).reshape(-1, 4).T
        self.x, self.y, self.size = (self.left + self.right) / 2, (self.top + self.bottom) / 2, self.bottom - self.top
        self.has_digit = np.array([token.has_digit for token in tokens], bool)

    def those(self, chosen: Any) -> list[Token]:
        return [self.tokens[index] for index in np.flatnonzero(chosen).tolist()]

    def within(self, box: Box) -> Any:
        left, top, right, bottom = box
        return (left <= self.x) & (self.x <= right) & (top <= self.y) & (self.y <= bottom)

    def on_line(self, token: Token) -> Any:
        return abs(self.y - (token.box[1] + token.box[3]) / 2) <= _SAME_LINE * token.size

    def in_line_with(self, token: Token) -> Any:
        """Above it or below it, near or far."""
        return (self.left < token.box[2]) & (self.right > token.box[0]) & ~self.on_line(token)

    def in_column(self, token: Token) -> Any:
        return self.in_line_with(token) & (abs(self.top - token.box[1]) <= _COLUMN_REACH * token.size)

    def beside(self, token: Token, reach: float) -> Any:
        """On its line, and at most `reach` font sizes away."""
        left, _, right, _ = token.box
        return self.on_line(token) & (np.maximum(self.left - right, left - self.right) <= reach * token.size)

    def is_cell(self, token: Token) -> bool:
        """Whether one of these tokens is a figure in a table."""
        in_row, in_column = self.on_line(token) & self.has_digit, self.in_column(token) & self.has_digit
        return bool(token.has_digit and in_row.sum() > _FELLOWS and in_column.sum() >= _FELLOWS)
