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
    number: int
    reference: str
    customer: str
    quoted_at: str
    catalog: str
    edition: str
    designation: str
    verdict: str
    stated: Mapping[str, Any]  # the duty's fields

    def to_dict(self) -> dict[str, Any]:
        return {"duty" if name == "stated" else name: value for name, value in vars(self).items()}
