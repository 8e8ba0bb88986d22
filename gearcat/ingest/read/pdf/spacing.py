"""Closes the gaps in words that are set with wide letter spacing, and no gap between columns."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from gearcat.ingest.read.pdf.typeset import WORD_GAP, Char
from gearcat.schemas.cells import Box

# All in multiples of the font size.
_LEAST = 0.1
_MOST = 1.25
_EVEN = 0.09  # kerning makes the gaps of one word differ by this much
_TIGHTEST_COLUMNS = 0.6  # no table sets columns of single digits closer
_SPACE = (0.18, 0.4)  # the width of one, in most fonts

# What a row of one-character cells does not spell.
_SURELY_A_WORD = re.compile(r"\d[.,]\d|[A-Za-z][a-z]{2}|^[A-Z]+\d\d|^[1-9]\d*00$")
_DIGITS = re.compile(r"\d{3}")


def close_letter_spacing(chars: Sequence[Char], rules: Mapping[int, Sequence[Box]]) -> None:
    """Widens each spaced letter up to the next. `chars` are in the order of painting; `rules` by turns, upright."""
    gaps = [*(_gap(char, following) for char, following in pairwise(chars)), None]
    chains = [
        (start, end, gap)
        for start, end, gap in _evenly_spaced(gaps)
        if not _is_ruled(chars[start], chars[end], rules[chars[start].turns])
    ]
    # "40" may be two cells. It is one if its font is spaced just so in what can only be a word.
    proven = {(chars[start].font, round(gap, 2)) for start, end, gap in chains if _is_word(chars[start : end + 1], gap)}
    for start, end, gap in chains:
        if any(font == chars[start].font and abs(gap - spacing) <= _EVEN for font, spacing in proven):
            for char, following in pairwise(chars[start : end + 1]):
                char.right = following.left
            if (after := gaps[end]) is not None and _SPACE[0] <= after - 2 * gap <= _SPACE[1]:  # a space, not printed
                last, following = chars[end : end + 2]
                if not ((last.text + following.text).isdigit() or _is_ruled(last, following, rules[last.turns])):
                    last.right = following.left - 1.5 * WORD_GAP * last.size


def _gap(char: Char, following: Char) -> float | None:
    """None unless the two are set on one line in one type."""
    size = char.size
    is_alike = (char.font, char.turns) == (following.font, following.turns) and abs(
        following.size - size
    ) < _EVEN * size
    gap = (following.left - char.right) / size
    return gap if is_alike and abs(following.top - char.top) < _EVEN * size and gap > -WORD_GAP else None


def _evenly_spaced(gaps: Sequence[float | None]) -> Iterator[tuple[int, int, float]]:
    """The first and last character of each chain with one gap throughout, and no narrower one at either end."""
    start = 0
    while start < len(gaps):
        end, gap = start + 1, gaps[start]
        if gap is not None and _LEAST <= gap <= _MOST:
            while (following := gaps[end]) is not None and abs(following - gap) <= _EVEN:
                end += 1
            if all(outer is None or outer > gap for outer in (gaps[start - 1], gaps[end])):
                yield start, end, gap
        start = end


def _is_ruled(first: Char, last: Char, rules: Sequence[Box]) -> bool:
    return any(first.right <= x == right <= last.left and top <= first.y <= bottom for x, top, right, bottom in rules)


def _is_word(chain: Sequence[Char], gap: float) -> bool:
    text = "".join(char.text for char in chain)
    is_figure = _DIGITS.search(text) or (text.isdigit() and chain[0].run == chain[-1].run)
    return bool(_SURELY_A_WORD.search(text) or (gap < _TIGHTEST_COLUMNS and is_figure))
