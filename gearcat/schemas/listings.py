"""What the store lists: editions and quotes."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Edition:
    catalog: str
    label: str
    state: str  # "draft", "published" or "current"
    ingested_at: str
    sources: tuple[str, ...]
    cells: int
    repaired: int
    suspect: int
    findings: int
    reviewed: int = 0


@dataclass(frozen=True)
class QuoteRecord:
    """One position of a quote."""

    number: int
    reference: str
    customer: str
    quoted_at: str
    catalog: str
    edition: str
    designation: str
    verdict: str
    stated: Mapping[str, Any]  # the duty's fields
    quote: int = 0  # the number of the whole quote, which is that of its first position
    revision: int = 1
    revises: int | None = None  # the quote that this one took the place of

    @property
    def position(self) -> str:
        return str(self.stated.get("position", ""))

    def to_dict(self) -> dict[str, Any]:
        return {"duty" if name == "stated" else name: value for name, value in vars(self).items()}
