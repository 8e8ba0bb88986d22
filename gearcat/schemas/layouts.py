"""What inference saw on a page: its tables, and what each column was taken to mean."""

from dataclasses import asdict, dataclass
from typing import Any

from gearcat.schemas.cells import Box, plain


@dataclass(frozen=True)
class ColumnLayout:
    box: Box | None  # of its figures, which run across the page in a transposed table; a text has no boxes
    header: str
    meaning: str | None  # None if it is left out
    unit: str  # as printed
    evidence: str  # for its meaning, or the reason for leaving it out
    size: str | None = None  # where sizes stand side by side
    input_speed_rpm: float | None = None  # where speeds do


@dataclass(frozen=True)
class TableLayout:
    box: Box | None  # with its header
    columns: tuple[ColumnLayout, ...]
    sizes: tuple[str, ...] = ()
    input_speeds_rpm: tuple[float, ...] = ()
    rows: int = 0  # of ratings, before they are validated
    problems: tuple[str, ...] = ()
    is_transposed: bool = False

    @property
    def summary(self) -> str:
        parts = (
            f"{self.rows} rows of ratings",
            f"sizes {', '.join(self.sizes)}" if self.sizes else "",
            f"input speeds {', '.join(map(plain, self.input_speeds_rpm))} rpm" if self.input_speeds_rpm else "",
        )
        return "; ".join(filter(None, parts))


@dataclass(frozen=True)
class PageLayout:
    page: int
    tables: tuple[TableLayout, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)
