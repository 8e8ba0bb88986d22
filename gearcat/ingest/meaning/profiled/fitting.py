"""Fits a row's words into its cells where blanks are lost: OCR adds, drops, splits and fuses words."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import product
from typing import Literal

from gearcat.ingest.check.repair.readings import CHANGED_DIGIT, figure_of, plain_readings, readings
from gearcat.ingest.labels import read_label
from gearcat.ingest.read.page import Word
from gearcat.ingest.table_spec import Field
from gearcat.schemas.cells import Place

# Costs on the scale of those of readings.
_SPACED_THOUSANDS = 0.3
_SPECK = 0.5
_RULE_AS_ONE = 3.5
_FUSED = 4.5
_MISFIT = 8.0
_STRAY_FIGURE = 10.0
LOST = 12.0
_DOUBT = 2.9
_FIRST_REACH = 1.5  # what a row with a few specks costs
_FLOAT_NOISE = 1e-6
_LABEL_CHARS = 4
_AMBIGUOUS = "its row has more or fewer words than cells, so it may belong to another column"


@dataclass(frozen=True, eq=False)
class Berth:
    """A cell that a row should have. It has no field if its content is not read."""

    column: Field | None
    optional: bool = False


@dataclass(frozen=True)
class Fit:
    cost: float
    words: list[Word | None]  # one for each berth; None where there is nothing


_State = tuple[int, int]  # words and berths used up
_Step = tuple[_State, float, tuple[Word | None, ...]]


def solid(words: Sequence[Word]) -> list[Word]:
    """The words that are more than specks."""
    return [word for word in words if word.is_dash or re.search(r"\w", word.text)]


def fit_row(words: Sequence[Word], berths: Sequence[Berth], lost: int | None = None) -> Fit:
    """As `fit_words`, with a column that is known to be lost, and a block's label that may stand in front."""
    if lost is not None:
        fit = fit_words(words, [*berths[:lost], *berths[lost + 1 :]])
        return Fit(fit.cost, [*fit.words[:lost], None, *fit.words[lost:]])
    column = berths[0].column if berths and berths[0].optional else None
    if not (words and column and column.kind == "text"):
        return fit_words(words, berths)
    first, has_spare_word = words[0], len(solid(words)) >= len(berths)
    if read_label(first.text, column):
        is_label = has_spare_word or not first.is_figure
    else:
        is_label = has_spare_word and len(first.text) <= _LABEL_CHARS and sum(map(str.isdigit, first.text)) < 2
    fit = fit_words(words[is_label:], berths[1:])
    return Fit(fit.cost, [first if is_label else None, *fit.words])


def fit_words(words: Sequence[Word], berths: Sequence[Berth]) -> Fit:
    """The least unlikely fit. A cell that another, nearly as likely fit fills differently is marked as doubtful."""
    # Where a cell is lost, ranges alone place the rest: that needs a clearer lead.
    doubt = _DOUBT * (2 if len(words) < sum(not berth.optional for berth in berths) else 1)
    uses = [_uses(words, w) for w in range(len(words))]
    # Trying every word in every cell is slow, so the search widens only until it holds the best fit and its rivals.
    limit = doubt + _FIRST_REACH
    while (best := (reach := _within(limit, uses, berths)).remaining.get((0, 0), math.inf)) + doubt > limit:
        limit = min(2 * limit, best + doubt)
    spent = {(0, 0): 0.0}
    options: list[list[tuple[float, Word | None]]] = [[] for _ in berths]
    for state in (state for state in reach.steps if state in spent):
        for after, cost, filled in reach.steps[state]:
            if (total := spent[state] + cost + reach.remaining.get(after, math.inf)) <= best + doubt:
                spent[after] = min(spent.get(after, math.inf), spent[state] + cost)
                for offset, word in enumerate(filled):
                    options[state[1] + offset].append((total, word))
    return Fit(best, [_agreed(choices) for choices in options])


def cell_cost(word: Word, berth: Berth) -> float:
    """How badly a word suits a cell, by the cell's range or form alone."""
    return _cell_cost(word.raw, word.fused, berth)


@lru_cache(maxsize=2**16)
def _cell_cost(raw: str, fused: Literal["", "head", "tail"], berth: Berth) -> float:
    word, column = Word(raw, Place(""), fused=fused), berth.column
    if column is None:
        return _SPECK
    if word.is_dash or (column.consult and column.consult.fullmatch(word.text)):
        return 0.0
    if column.kind != "number":
        if read_label(word.text, column):
            return 0.0 if not word.is_figure else _SPECK
        return _MISFIT if 2 * sum(map(str.isdigit, word.text)) > len(word.text) + 1 or word.is_figure else _MISFIT / 2
    low, high = column.range
    digits = figure_of(word, column).digits
    if any(low <= r.value <= high and not r.is_odd for r in plain_readings(digits, column)):
        return 0.0
    return min(
        (r.cost + 2 * r.is_odd for r in readings(digits, column) if low <= r.value <= high),
        default=CHANGED_DIGIT if word.is_figure and len(word.text) < 5 else _MISFIT,
    )


def _agreed(options: list[tuple[float, Word | None]]) -> Word | None:
    chosen = min(options, key=lambda option: option[0])[1]
    if len({word and (word.raw, word.fused) for _, word in options}) == 1:
        return chosen
    return replace(chosen or next(word for _, word in options if word), doubt=_AMBIGUOUS)


@dataclass(frozen=True)
class _Uses:
    """What can become of a word."""

    drop_cost: float
    fillings: list[tuple[int, float, tuple[Word, ...]]]  # words used up, cost, and a word for each cell


def _uses(words: Sequence[Word], w: int) -> _Uses:
    word = words[w]
    fillings: list[tuple[int, float, tuple[Word, ...]]] = [(1, 0.0, (word,))]
    for count in (2, 3):
        raw = " ".join(part.raw for part in words[w : w + count])
        if w + count <= len(words) and re.fullmatch(r"[1-9]\d{0,3}(?: \d{3})+\D?", raw):
            fillings.append((count, _SPACED_THOUSANDS, (replace(word, raw=re.sub(r"^(\d)(\d{3})", r"\1 \2", raw)),)))
    if len(word.text) > 3 and not word.script:
        fillings.append((1, _FUSED, (word.copy(fused="head"), word.copy(fused="tail"))))
    return _Uses(
        _RULE_AS_ONE if word.text == "1" else _STRAY_FIGURE if re.search(r"\w", word.text) else _SPECK, fillings
    )


@dataclass(frozen=True)
class _Reach:
    steps: dict[_State, list[_Step]]  # in the order of the states
    remaining: dict[_State, float]  # the least cost from each state to the end of the row


def _within(limit: float, uses: Sequence[_Uses], berths: Sequence[Berth]) -> _Reach:
    """Holds every fit that costs no more than `limit`."""
    needed = [sum(not berth.optional for berth in berths[b:]) for b in range(len(berths) + 1)]

    def least_to_come(w: int, b: int) -> float:
        words_left, berths_left = len(uses) - w, len(berths) - b
        return max(0.0, _FUSED * (needed[b] - words_left), _SPACED_THOUSANDS / 2 * (words_left - berths_left))

    spent = {(0, 0): 0.0}
    steps: dict[_State, list[_Step]] = {}
    for state in filter(spent.__contains__, product(range(len(uses) + 1), range(len(berths) + 1))):
        steps[state] = []
        for after, cost, filled in _steps(uses, berths, *state):
            spare = limit + _FLOAT_NOISE - spent[state] - least_to_come(*after)
            if cost <= spare and (words := [word for word in filled if word]):
                cost += sum(map(cell_cost, words, berths[state[1] : after[1]])) / len(words)
            if cost <= spare:
                steps[state].append((after, cost, filled))
                spent[after] = min(spent.get(after, math.inf), spent[state] + cost)
    remaining = {(len(uses), len(berths)): 0.0}
    for state, onward in reversed(steps.items()):
        if costs := [cost + remaining[after] for after, cost, _ in onward if after in remaining]:
            remaining[state] = min(costs)
    return _Reach(steps, remaining)


def _steps(uses: Sequence[_Uses], berths: Sequence[Berth], w: int, b: int) -> Iterator[_Step]:
    """With their costs before it is known how the words suit their cells."""
    if b < len(berths):
        yield (w, b + 1), 0.0 if berths[b].optional else LOST, (None,)
    if w < len(uses):
        yield (w + 1, b), uses[w].drop_cost, ()
        for count, cost, words in uses[w].fillings:
            if (end := b + len(words)) <= len(berths):
                yield (w + count, end), cost, words
