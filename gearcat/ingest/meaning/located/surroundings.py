"""The geometry of one page: which words share a row, a column, a cell or a panel."""

import math
import re
import unicodedata
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from gearcat.ingest.read.frames import around
from gearcat.ingest.read.page import Page, Span, Word
from gearcat.schemas.cells import Box
from gearcat.schemas.numbers import numbers_in

# In font sizes.
_TOUCHING, _SAME_LINE, _STACKED, _HEADER_HEIGHT = 0.15, 0.6, 1.8, 3.0
_BODY_SHARE = 0.94  # of a page's height: its foot stands lower
_PANEL_SHARE = 0.6  # of the longest rule: one this long parts two panels


class Surroundings:
    def __init__(self, page: Page) -> None:
        self.page, self.words = page, page.words
        self._rules = sorted((top, left, right) for left, top, right, _ in page.edges)
        self._rule_ys = [y for y, _, _ in self._rules]
        self._columns: dict[Word, tuple[Span, float] | None] = {}

    @cached_property
    def text(self) -> str:
        return " ".join(word.plain for word in self.words)

    @cached_property
    def _touching(self) -> list[tuple[Word, Word]]:
        """A change of font cuts a label such as 2~10 in two."""
        ordered = sorted((word for word in self.words if not word.is_turned), key=lambda word: word.left)
        lefts = [word.left for word in ordered]
        return [
            (word, other)
            for word in ordered
            for gap in [_TOUCHING * word.size]
            for other in ordered[bisect_left(lefts, word.right - gap) : bisect_right(lefts, word.right + gap)]
            if other is not word and abs(other.y - word.y) <= _SAME_LINE * word.size
        ]

    def matching(self, pattern: re.Pattern[str]) -> list[Word]:
        """Whole words, two that touch, or the pieces of a word between its blanks."""
        found, joined = [], set()
        for first, second in self._touching:
            if pattern.fullmatch(text := unicodedata.normalize("NFKC", first.text + second.text)):
                box = around([box for box in (first.place.box, second.place.box) if box])
                whole = replace(first.part(text), span=(first.left, second.right), place=replace(first.place, box=box))
                found.append(replace(whole, doubt=first.doubt or second.doubt))
                joined |= {first, second}
        for word in (word for word in self.words if word not in joined):
            if pattern.fullmatch(word.plain):
                found.append(word)
            elif " " in word.plain and not word.is_turned and not numbers_in(word.plain):
                found += [piece for piece in _pieces(word) if pattern.fullmatch(piece.plain)]
        return found

    def band(self, word: Word) -> Span:
        """The level rules above and below it."""
        start = bisect_left(self._rule_ys, word.y)
        above, below = (
            next((self._rules[n][0] for n in numbers if self._rules[n][1] <= word.x <= self._rules[n][2]), end)
            for numbers, end in ((range(start - 1, -1, -1), -math.inf), (range(start, len(self._rules)), math.inf))
        )
        return above, below

    def stacks(self, words: Sequence[Word]) -> list[list[Word]]:
        """Those that stand one right below the other, with no rule between, are one label."""
        stacks: list[list[Word]] = []
        for word in sorted(words, key=lambda word: word.y):
            near = (it for it in reversed(stacks) if 0 < word.y - it[-1].y <= _STACKED * word.size)
            stack = next((it for it in near if it[-1].overlaps(word) and self.band(it[-1]) == self.band(word)), None)
            if stack and math.isfinite(sum(self.band(word))):  # without rules they are the rows of a table
                stack.append(word)
            else:
                stacks.append([word])
        return stacks

    def is_in_row(self, stack: Sequence[Word], word: Word, is_merged: bool = False) -> bool:
        reach = _SAME_LINE * max(word.size, stack[0].size)
        if stack[0].y - reach <= word.y <= stack[-1].y + reach:
            return True
        top, bottom = self.band(stack[0]) if is_merged else (0, 0)
        return math.isfinite(top + bottom) and top < word.y < bottom

    def is_under(self, word: Word, header: Word) -> bool:
        """By the header's ruled cell if it has one, which may be wider than its text or span columns."""
        if word.y <= header.y:
            return False
        if header not in self._columns:
            self._columns[header] = self._cell_of(header)
        if (cell := self._columns[header]) and word.y > cell[1]:
            return cell[0][0] <= word.x <= cell[0][1]
        return word.overlaps(header)

    def end_of_column(self, header: Word, pattern: re.Pattern[str]) -> float:
        """Where another header takes over: a text under it that is not one of its cells."""
        start_y = min(self.band(header)[1], header.y + _HEADER_HEIGHT * header.size)
        texts = (word for word in self.words if word.y > start_y and word.plain[:1].isalpha())
        others = (word for word in texts if self.is_under(word, header))
        return min((word.y for word in others if not all(map(pattern.fullmatch, word.plain.split()))), default=math.inf)

    def _cell_of(self, word: Word) -> tuple[Span, float] | None:
        """Its left and right, and its bottom."""
        for lattice in sorted(self.page.lattices, key=lambda one: len(one.xs) * len(one.ys), reverse=True):
            if (owner := lattice.cell_at(word.x, word.y)) and len(lattice.xs) > 2:
                row = bisect_right(lattice.ys, word.y) - 1
                columns = [number for number, other in enumerate(lattice.owners[row]) if other == owner]
                if len(columns) < len(lattice.xs) - 1:
                    return (lattice.xs[columns[0]], lattice.xs[columns[-1] + 1]), lattice.ys[row + 1]
        return None

    def panel(self, word: Word) -> Box | None:
        """Between the long rules above and below it; the last of a page may end with the page's text."""
        longest = max((right - left for _, left, right in self._rules), default=0)
        long = [it for it in self._rules if it[2] - it[1] >= _PANEL_SHARE * longest and it[1] <= word.x <= it[2]]
        above, below = [it for it in long if it[0] < word.y], [it for it in long if it[0] > word.y]
        if not above:
            return None
        top, left, right = above[-1]
        body = (other for other in self.words if other is word or other.y < _BODY_SHARE * self.page.height_pt)
        return left, top, right, below[0][0] if below else max(other.bottom + other.size for other in body)


def _pieces(word: Word) -> Iterator[Word]:
    char_width = (word.right - word.left) / len(word.plain)
    for piece in re.finditer(r"\S+", word.plain):
        span = word.left + piece.start() * char_width, word.left + piece.end() * char_width
        yield replace(word.part(piece[0]), span=span, doubt=word.doubt, is_piece=True)
