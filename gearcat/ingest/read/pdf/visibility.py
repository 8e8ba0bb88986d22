"""Sorts a page's text into what a reader sees, what is hidden from them, and what they cannot be sure of."""

from collections import defaultdict
from collections.abc import Sequence
from statistics import median

import numpy as np

from gearcat.ingest.read.frames import Frame
from gearcat.ingest.read.pdf.tokens import Places, Token
from gearcat.ingest.read.pdf.typeset import Char, Shows
from gearcat.schemas.cells import Box

PARTLY_HIDDEN = "a part of it is covered or cut off"
OVERPRINTED = "another figure is printed over it"
UNDER_ANNOTATION = "an annotation that cannot be read stands over it"

_LARGE = 1.8  # times the size of the text that a watermark lies across
_PALE = 0.65  # of that text's contrast
_NOT_SMALLER = 0.9  # of its size
_ACROSS = 0.45  # of its size, both ways: the boxes of lines that are set tight overlap less
_SAME_SPOT = 0.5  # of a character's width and height
_NEXT_COLUMN = 8  # font sizes


def without_watermarks(tokens: Sequence[Token], frames: Sequence[Frame]) -> list[Token]:
    """A watermark lies across other text, and is much larger than that or paler. Slanted ones never came this far."""
    seen = [token for token in tokens if any(char.shows is Shows.WHOLE for char in token.chars)]
    if not seen:
        return list(tokens)
    left, top, right, bottom = np.array([frames[token.turns].unturned(token.box) for token in seen]).T
    sizes = np.array([token.size for token in seen])
    contrasts = np.array([max(char.contrast for char in token.chars) for token in seen])
    is_large = sizes >= _LARGE * median(sizes.tolist())
    is_pale = contrasts <= _PALE * np.quantile(contrasts, 0.75)
    marks: set[Token] = set()
    suspects = np.flatnonzero(is_large | is_pale).tolist()
    for index in suspects:
        token = seen[index]
        lesser = sizes * _LARGE <= sizes[index]
        if is_pale[index] and not token.text[0].isdigit():  # a greyed figure is still a figure
            lesser |= ~is_pale & (sizes * _NOT_SMALLER <= sizes[index])
        width = np.minimum(right, right[index]) - np.maximum(left, left[index])
        height = np.minimum(bottom, bottom[index]) - np.maximum(top, top[index])
        if token not in marks and (lesser & (np.minimum(width, height) >= _ACROSS * sizes)).any():
            marks.update(seen[other] for other in suspects if _is_same_mark(token, seen[other], is_pale[other]))
    return [token for token in tokens if token not in marks]


def _is_same_mark(mark: Token, token: Token, is_pale: bool) -> bool:
    """The rest of its line, and its pale copies. Other large type is a heading."""
    is_alike = (mark.chars[0].font, round(mark.size), mark.turns) == (
        token.chars[0].font,
        round(token.size),
        token.turns,
    )
    return is_alike and (abs(mark.box[1] - token.box[1]) < 1 or (is_pale and mark.text == token.text))


def sort_out(tokens: Sequence[Token], stand_ins: Sequence[tuple[str, Box]]) -> tuple[list[Token], list[Token]]:
    """The tokens of one frame that show, and those that do not. One that shows in part is put in doubt."""
    whole = _Spots([char for token in tokens for char in token.chars if char.shows is Shows.WHOLE])
    shown, hidden = [], []
    for token in tokens:
        if all(char.shows is Shows.WHOLE for char in token.chars):
            shown.append(token)
        elif rest := _what_is_left(token, whole):
            shown.append(rest)
        else:
            hidden.append(token)
    for char in whole.overprinted_digits():
        char.doubt = OVERPRINTED
    for kind, box in stand_ins:
        seen, unseen = Places(shown), Places(hidden)
        covered = [token for token in unseen.those(unseen.within(box)) if not any(map(whole.has, token.chars))]
        for token in covered + (seen.those(seen.within(box)) if kind == "Redact" else []):
            token.put_in_doubt(UNDER_ANNOTATION)
        shown, hidden = shown + covered, [token for token in hidden if token not in covered]
    return shown, hidden


def _what_is_left(token: Token, whole: "_Spots") -> Token | None:
    chars = [char for char in token.chars if char.shows is not Shows.BLANK]
    letters = [char for char in chars if char.text.isalnum()] or chars
    replaced = [char for char in chars if char.shows is not Shows.WHOLE and whole.has(char)]
    if not any(char.shows is Shows.WHOLE or (char.shows is Shows.PART and not replaced) for char in letters):
        return None
    rest = Token([char for char in chars if char not in replaced])
    if any(char.shows is not Shows.WHOLE and char.text.isascii() and char.text.isalnum() for char in rest.chars):
        rest.put_in_doubt(PARTLY_HIDDEN)
    return rest


def hidden_cells(shown: Sequence[Token], hidden: Sequence[Token]) -> list[Token]:
    """The hidden figures that stand in a table that shows. A page may hide much else, such as its facing page."""
    if not (figures := [token for token in hidden if token.has_digit]):
        return []
    seen, every = Places(shown), Places([*shown, *hidden])
    return [
        token
        for token in figures
        if (seen.has_digit & (seen.in_column(token) | seen.beside(token, _NEXT_COLUMN))).any()
        and every.is_cell(token)
        and token.text not in (twin.text for twin in seen.those(seen.beside(token, 0)))
    ]


class _Spots:
    """Characters by where they stand."""

    _CELL_PT = 12

    def __init__(self, chars: Sequence[Char]) -> None:
        self._chars = chars
        self._cells: dict[tuple[float, float], list[Char]] = defaultdict(list)
        for char in chars:
            self._cells[self._cell(char)].append(char)

    def has(self, char: Char) -> bool:
        return bool(self._on(char))

    def overprinted_digits(self) -> list[Char]:
        piled = (char for char in self._chars if char.is_piled and char.text.isdigit())
        pairs = ((char, other) for char in piled for other in self._on(char) if other.text.isdigit())
        return [char for pair in pairs if pair[0].text != pair[1].text for char in pair]

    def _cell(self, char: Char) -> tuple[float, float]:
        return char.left // self._CELL_PT, (char.top - char.sag) // self._CELL_PT

    def _on(self, char: Char) -> list[Char]:
        column, row = self._cell(char)
        near = (other for x in (-1, 0, 1) for y in (-1, 0, 1) for other in self._cells.get((column + x, row + y), ()))
        return [other for other in near if other is not char and _share_a_spot(char, other)]


def _share_a_spot(one: Char, other: Char) -> bool:
    width = min(one.right, other.right) - max(one.left, other.left)
    height = min(one.glyph_box[3], other.glyph_box[3]) - max(one.glyph_box[1], other.glyph_box[1])
    least_width = _SAME_SPOT * 0.9 * min(one.right - one.left, other.right - other.left)  # set off by half a digit
    return width > least_width and height > _SAME_SPOT * max(one.size, other.size)
