"""Gathers words into columns by where they stand."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from gearcat.ingest.read.page import Word
from gearcat.ingest.tables.grid import Column, Words
from gearcat.schemas.numbers import is_ambiguous, numbers_in

# In font sizes: two stacks this close, with no row in common, are one column of short and long figures.
_TOUCHING = 0.3
_IN_ONE_RULED_CELL = 1.5


@dataclass(eq=False)
class _Stack:
    left: float
    right: float
    words: Words = field(default_factory=list)
    ys: set[float] = field(default_factory=set)

    def take(self, words: Words) -> None:
        self.words += words
        self.ys.update(word.y for word in words)
        for word in words:
            self.left, self.right = min(self.left, word.left), max(self.right, word.right)


def cluster(words: Iterable[Word]) -> list[Column]:
    """Words that overlap from row to row are a column. Narrow ones go first, so that a wide one cannot join two."""
    stacks: list[_Stack] = []
    for word in sorted(words, key=lambda word: (not word.digits, word.is_piece, word.right - word.left)):
        _add(word, stacks)
    stacks.sort(key=lambda stack: stack.left)
    for first, second in list(pairwise(stacks))[::-1]:
        if _are_one_column(first, second):
            first.take(second.words)
            stacks.remove(second)
    return [Column(_one_a_row(stack.words), stack.left, stack.right) for stack in stacks]


def with_decimal_marks(columns: Sequence[Column]) -> list[Column]:
    """Whether 1.250 is a fraction follows from the other figures of its column, or else of its table."""
    of_table = _decimal_marks([cell for column in columns for cell in column.cells])
    settled = [column.copy() for column in columns]
    for column in settled:
        if grouped := [cell.digits for cell in column.cells if _may_group_thousands(cell.digits)]:
            has_hundreds = any(re.fullmatch(r"\d{3}", cell.digits) for cell in column.cells)
            seen = _decimal_marks(column.cells) or ([] if has_hundreds else of_table)
            column.decimal = max(".,", key=seen.count) if seen else "." if "," in grouped[0][:4] else ","
    return settled


def _may_group_thousands(digits: str) -> bool:
    return is_ambiguous(digits) or len(re.findall("[.,]", digits)) > 1


def _decimal_marks(cells: Words) -> list[str]:
    readings = (numbers_in(cell.digits) for cell in cells)
    return [numbers[0].decimal_mark for numbers in readings if len(numbers) == 1 and numbers[0].decimals]


def _add(word: Word, stacks: list[_Stack]) -> None:
    left, right = word.span
    met = [stack for stack in stacks if stack.left < right and left < stack.right]
    if not met:
        stacks.append(_Stack(left, right, [word], {word.y}))
    elif len(met) == 1 or sum(len(stack.ys) for stack in met) == len(set().union(*(stack.ys for stack in met))):
        for other in met[1:]:
            met[0].take(other.words)
            stacks.remove(other)
        met[0].take([word])
    # Stacks that share rows are different columns, and a word across them widens neither.
    elif home := next((stack for stack in met if stack.left <= word.x <= stack.right and word.y not in stack.ys), None):
        home.words.append(word)
        home.ys.add(word.y)


def _are_one_column(first: _Stack, second: _Stack) -> bool:
    one, other = first.words[0], second.words[0]
    in_one_cell = one.ruled and other.ruled and one.ruled[:2] == other.ruled[:2] and len(one.ruled.columns) == 1
    is_close = second.left - first.right < (_IN_ONE_RULED_CELL if in_one_cell else _TOUCHING) * one.size
    return is_close and first.ys.isdisjoint(second.ys) and bool(one.digits) == bool(other.digits)


def _one_a_row(words: Words) -> Words:
    """Two words in one place of a column are one cell, which then is no plain figure."""
    cells: Words = []
    for word in sorted(words, key=lambda word: (word.y, word.left)):
        if cells and cells[-1].y == word.y:
            cells[-1] = cells[-1].part(f"{cells[-1].raw} {word.raw}")
        else:
            cells.append(word)
    return cells
