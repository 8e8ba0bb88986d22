"""Finds the text that a line strikes out, and tells that line from an underline and from a table's rule."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from gearcat.ingest.read.pdf.content import Segment
from gearcat.ingest.read.pdf.tokens import Places, Token

STRUCK = "it is struck out"

# In multiples of the font size. Digits stand between 0.1 and 0.8 from the top of their box.
_THROUGH = (0.24, 0.7)
_LEAST_CUT = 0.4  # most of one digit
_NEXT_ROW = 3.2
_SAME_CELL = 0.9

_ROW_FIGURES = 3  # at least, in a table's row


class Struck(NamedTuple):
    tokens: list[Token]
    lines: list[Segment]


def find_strikes(places: Places, lines: Sequence[Segment], shows: Callable[[Segment], bool]) -> Struck:
    """`lines` are in the frame where the tokens stand upright."""
    is_struck, strikes = np.zeros(len(places.tokens), bool), []
    through_top, through_bottom = (places.top + share * places.size for share in _THROUGH)
    heights = np.sort(places.y)
    reach = float(places.size.max(initial=0)) * (0.5 - _THROUGH[0])
    for line in lines:
        (left, right), y = sorted(line[::2]), line[1]
        if left == right:
            continue
        if y != line[3]:
            hit = _under_diagonal(places, line)
        elif heights.searchsorted(y - reach) == heights.searchsorted(y + reach):  # most rules are far from any text
            continue
        else:
            cut = np.minimum(places.right, right) - np.maximum(places.left, left)
            hit = (through_top <= y) & (y <= through_bottom) & (cut >= _LEAST_CUT * places.size)
            if hit.any() and _is_rule(places, hit, cut > 0, y):
                continue
        if hit.any() and shows(_part_over(line, places.left[hit].min(), places.right[hit].max())):
            is_struck |= hit
            strikes.append(line)
    return Struck(places.those(is_struck), strikes)


def _is_rule(places: Places, hit: Any, in_span: Any, y: float) -> bool:
    """A rule between two rows may run through a label that stands for both. A strike meets most of what a row holds."""
    distance = (places.y - y) / places.size[hit].max()
    above, below = ((in_span & ~hit & (side > 0) & (side < _NEXT_ROW / 2)).sum() for side in (-distance, distance))
    return bool(2 * hit.sum() < min(above, below))


def _under_diagonal(places: Places, line: Segment) -> Any:
    """It stands for all in the rectangle that it spans, if it runs through a table's figures or between them."""
    x0, y0, x1, y1 = line
    (left, right), (top, bottom) = sorted((x0, x1)), sorted((y0, y1))
    margin = places.size * (0.5 - _THROUGH[0])
    spanned = (places.right > left) & (places.left < right) & (places.y > top - margin) & (places.y < bottom + margin)
    if not (figures := spanned & places.has_digit).any():
        return figures
    at_left, at_right = (y0 + (x.clip(left, right) - x0) * (y1 - y0) / (x1 - x0) for x in (places.left, places.right))
    below, above = np.maximum(at_left, at_right) < places.y - margin, np.minimum(at_left, at_right) > places.y + margin
    is_well_in = np.minimum(places.right, right) - np.maximum(places.left, left) >= _LEAST_CUT * places.size

    def cells(chosen: Any) -> int:
        return sum(map(places.is_cell, places.those(figures & is_well_in & chosen)))

    return spanned & (cells(~below & ~above) > 0 or min(cells(below), cells(above)) >= _ROW_FIGURES)


def _part_over(line: Segment, left: float, right: float) -> Segment:
    x0, y, x1, end_y = line
    return (max(left, min(x0, x1)), y, min(right, max(x0, x1)), y) if y == end_y else line


def without_struck(places: Places, struck: Sequence[Token]) -> list[Token]:
    """Drops a row that is struck out, and a figure with its correction beside it. Other struck text is put in doubt."""
    gone = set(struck)
    stands = np.array([token not in gone for token in places.tokens], bool)
    for token in struck:
        row = places.on_line(token)
        is_whole_row = (row & places.has_digit).sum() >= _ROW_FIGURES and not (row & stands & places.has_digit).any()
        is_corrected = token.has_digit and (places.beside(token, _SAME_CELL) & stands & places.has_digit).any()
        if not (is_corrected or (is_whole_row and not _speaks_for_others(places, row, stands))):
            token.put_in_doubt(STRUCK)
            gone.remove(token)
    return [token for token in places.tokens if token not in gone]


def _speaks_for_others(places: Places, row: Any, stands: Any) -> bool:
    """Whether the next row is blank under one of its cells. Without this row, it would pass for an earlier size."""
    tokens = places.those(row)
    lower = stands & places.has_digit & (places.y > places.y[row].max())
    if not lower.any():
        return False
    following = places.on_line(places.tokens[int(np.where(lower, places.y, np.inf).argmin())])
    is_row = (following & places.has_digit).sum() >= _ROW_FIGURES - 1
    return bool(is_row and not all((following & places.in_line_with(token)).any() for token in tokens))
