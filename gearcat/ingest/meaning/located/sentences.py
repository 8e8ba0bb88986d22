"""Figures in sentences, which may wrap in a column beside another language."""

import re
from collections.abc import Iterator
from dataclasses import replace

from gearcat.ingest.read.page import Page, Word

# In font sizes.
_WORD_GAP, _INDENT, _LEADING = 1.4, 2.0, 1.6
_MOST_LINES = 4


def figures_in_sentences(page: Page, phrase: re.Pattern[str]) -> Iterator[Word]:
    """The first group of each match, at the place of the word that holds it."""
    runs, seen = runs_of(page), set()
    for run in runs:
        words = wrapped(run, runs)
        text = " ".join(word.plain for word in words)
        match = phrase.search(text)
        if match and match.start() < sum(len(word.plain) + 1 for word in run) and match[bool(phrase.groups)]:
            group, end = int(bool(phrase.groups)), 0
            holder = next(word for word in words if (end := end + len(word.plain) + 1) > match.start(group))
            if holder not in seen:
                seen.add(holder)
                yield replace(holder.part(match[group]), doubt=holder.doubt)


def runs_of(page: Page) -> list[list[Word]]:
    """The words of a line that follow each other closely."""
    runs: list[list[Word]] = []
    for line in page.lines:
        for number, word in enumerate(line.words):
            is_close = number and word.left - runs[-1][-1].right <= _WORD_GAP * (word.size or 1)
            runs += [] if is_close else [[]]
            runs[-1].append(word)
    return runs


def wrapped(run: list[Word], runs: list[list[Word]]) -> list[Word]:
    """With the lines that continue it."""
    words, start = list(run), run[0]
    for _ in range(_MOST_LINES - 1):
        below = (it for it in runs if 0.5 * start.size < it[0].y - start.y <= _LEADING * start.size)
        if not (following := next((it for it in below if abs(it[0].left - start.left) <= _INDENT * start.size), None)):
            break
        words, start = words + following, following[0]
    return words
