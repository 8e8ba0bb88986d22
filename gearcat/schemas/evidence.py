"""The lines of a cell's evidence that tell its kind.

A store holds evidence only as text. So each such line is written from a `Wording`, and known again by the same one.
Released stores hold these very words: to change one, add a wording and keep the old one for reading.
"""

import re
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from string import Formatter

from gearcat.schemas.cells import Cell


class Doubt(StrEnum):
    BROKEN_LAW = "broken-law"
    UNREADABLE = "unreadable"
    OUT_OF_RANGE = "out-of-range"
    COPIES_DIFFER = "copies-differ"
    UNLIKE_ITS_COLUMN = "unlike-its-column"
    MISSING = "missing"
    SLIPPED = "slipped"
    OTHER = "doubtful"


@dataclass(frozen=True)
class Wording:
    template: str

    def __call__(self, **parts: str) -> str:
        return self.template.format(**parts)

    def parts_of(self, line: str) -> dict[str, str] | None:
        """None unless the whole line is of this wording, so that a vendor's text within a line decides nothing."""
        match = self._pattern.fullmatch(line)
        return match.groupdict() if match else None

    @cached_property
    def _pattern(self) -> re.Pattern[str]:
        pieces = Formatter().parse(self.template)
        return re.compile(
            "".join(re.escape(words) + (f"(?P<{part}>.*)" if part else "") for words, part, *_ in pieces), re.DOTALL
        )


REPAIRED = Wording('"{raw}" read as {value}: {damage}')  # several kinds of damage are joined by ", "
BREAKS = Wording('breaks "{law}"')
BREAKS_WITH = Wording('breaks "{law}", with {partners}')
NO_NUMBER = Wording('"{raw}" is not plainly one number')
MISSHAPEN = Wording("it does not have the expected form")
OUTSIDE = Wording("{value} lies outside {low} to {high}")
LABELS_DIFFER = Wording("its copies differ")
FIGURES_DIFFER = Wording("its copies differ: {copies}")
ODD = Wording("it has more digits than the rest of its column, or is not of their series")
LOST = Wording("the source has nothing here, where the table needs a figure")
SLIPPED = Wording('it may have slipped with a figure that breaks "{law}"')

_DOUBTS = {
    BREAKS: Doubt.BROKEN_LAW,
    BREAKS_WITH: Doubt.BROKEN_LAW,
    Wording("its row breaks a law"): Doubt.BROKEN_LAW,  # only in the sheets of released stores
    NO_NUMBER: Doubt.UNREADABLE,
    MISSHAPEN: Doubt.UNREADABLE,
    OUTSIDE: Doubt.OUT_OF_RANGE,
    LABELS_DIFFER: Doubt.COPIES_DIFFER,
    FIGURES_DIFFER: Doubt.COPIES_DIFFER,
    ODD: Doubt.UNLIKE_ITS_COLUMN,
    LOST: Doubt.MISSING,
    SLIPPED: Doubt.SLIPPED,
}


def doubt_of(suspect: Cell) -> Doubt:
    """By its first line, which gives the main reason."""
    first = suspect.evidence[0] if suspect.evidence else ""
    return next((doubt for wording, doubt in _DOUBTS.items() if wording.parts_of(first) is not None), Doubt.OTHER)


def damage_of(repaired: Cell) -> list[str]:
    """Empty for a label, which only its copies can repair."""
    repairs = filter(None, map(REPAIRED.parts_of, repaired.evidence))
    return [damage for parts in repairs for damage in parts["damage"].split(", ")]
