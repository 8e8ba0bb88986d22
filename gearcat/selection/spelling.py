"""Writes the codes of an order code's positions into its template, and reads them back."""

import re
from collections.abc import Collection, Iterator, Mapping
from functools import cache, lru_cache

from gearcat.schemas.templates import runs_of
from gearcat.selection.codes import compact

OPEN = "?"  # a position of the code that nothing settles yet
_Reading = tuple[int, dict[str, str]]  # how many of its codes do not exist, and each position's


def spell(template: str, codes: Mapping[str, str]) -> str:
    """
    >>> spell("{size}A[/{variant}]-{ratio}", {"size": "C308", "variant": "", "ratio": "C32"})
    'C308A-C32'
    """
    runs = (run for run in runs_of(template) if not run.is_optional or all(codes[name] for name in run.positions))
    return "".join(codes[text] if is_position else text for run in runs for text, is_position in run.pieces)


def as_typed(text: str) -> str:
    return compact(text).replace(",", ".")


def read(template: str, text: str, known: Mapping[str, Collection[str]]) -> _Reading | None:
    """The best reading of a text, which may stop early. A code that only looks like a known one is read too."""
    typed, runs = as_typed(text), runs_of(template)

    def codes_at(name: str, start: int) -> Iterator[tuple[int, str, int]]:
        codes, shapes = _lexicon(tuple(known[name]))
        for end in range(min(len(typed), start + max(map(len, codes), default=0) + 2), start, -1):
            if (part := typed[start:end]) in codes or part == OPEN:
                yield 0, codes.get(part, OPEN), end
            elif _shape(part) in shapes:
                yield 1, part, end
        if "" in codes:
            yield 0, "", start

    @cache  # so that the work grows with the product of the two lengths, and no faster
    def rest(run: int, piece: int, start: int) -> _Reading | None:
        if start == len(typed):
            return 0, {}
        if run == len(runs):
            return None
        if piece == len(runs[run].pieces):
            return rest(run + 1, 0, start)
        text, is_position = runs[run].pieces[piece]
        readings = [rest(run + 1, 0, start)] if runs[run].is_optional and not piece else []
        if is_position:
            for faults, code, end in codes_at(text, start):
                if after := rest(run, piece + 1, end):
                    readings.append((faults + after[0], {text: code} | after[1]))
        elif typed.startswith(printed := as_typed(text), start):
            readings.append(rest(run, piece + 1, start + len(printed)))
        return min(filter(None, readings), key=lambda reading: reading[0], default=None)

    return rest(0, 0, 0) if typed else None


@lru_cache(maxsize=256)
def _lexicon(codes: tuple[str, ...]) -> tuple[dict[str, str], set[str]]:
    typed = {as_typed(code): code for code in codes}
    return typed, set(map(_shape, typed))


def _shape(code: str) -> str:
    """A number of any length is one shape; in a code with letters, each character counts."""
    if "." in code and re.fullmatch(r"[0-9]+\.[0-9]+", code):
        return "9.9"
    return re.sub("[A-Z]", "A", re.sub("[0-9]", "9", code))
