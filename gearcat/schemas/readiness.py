"""What a catalog can be checked for by the standard procedure, and whether its own examples come out."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Need:
    title: str
    state: Literal["ready", "declared", "missing"]
    text: str  # where it comes from, the catalog's reason, or what follows from its lack
    table: str = ""  # that would supply it
    column: str = ""  # of the limits
    blocks_pass: bool = False  # no duty can pass while it is missing


@dataclass(frozen=True)
class ExampleResult:
    title: str
    expected: str
    found: str
    holds: bool

    def __str__(self) -> str:
        outcome = f"gives {self.found}" + ("" if self.holds else f", and not {self.expected}")
        return f'the example "{self.title}" {outcome}'
