"""A quote as a whole: its positions, and what a revision has changed."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from gearcat.schemas.duty import Duty
from gearcat.schemas.results import Candidate


@dataclass(frozen=True)
class QuotePosition:
    label: str  # as the duty states it, or else its number
    duty: Duty
    choice: Candidate
    series: str

    @property
    def total_mass_kg(self) -> float | None:
        return None if self.choice.mass_kg is None else self.choice.mass_kg * self.duty.quantity


@dataclass(frozen=True)
class Revision:
    number: int = 1
    revises: int | None = None  # in the store
    earlier_day: date | None = None
    changes: tuple[str, ...] = ()


def labels_of(stated: Sequence[str]) -> list[str]:
    return [label or str(number) for number, label in enumerate(stated, start=1)]
