"""Sorts a page's text into what a reader sees, what is hidden from them, and what they cannot be sure of."""

from collections import defaultdict
from collections.abc import Sequence

from gearcat.ingest.read.pdf.tokens import Places, Token
from gearcat.ingest.read.pdf.typeset import Char, Shows
from gearcat.schemas.cells import Box

PARTLY_HIDDEN = "a part of it is covered or cut off"
OVERPRINTED = "another figure is printed over it"
UNDER_ANNOTATION = "an annotation that cannot be read stands over it"

_SAME_SPOT = 0.5  # of a character's width and height
_NEXT_COLUMN = 8  # font sizes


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
