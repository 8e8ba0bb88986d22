"""What inference saw on a page: its tables, what each column was taken to mean, and what it has to ask."""

from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any, NamedTuple

from gearcat.schemas.cells import Box, plain
from gearcat.schemas.lessons import Lesson
from gearcat.schemas.roles import Role

PageKey = tuple[str, int]  # the SHA-256 of a file, and the number of a page; 0 in a text or a sheet


class StudiedFile(NamedTuple):
    path: Path
    page_count: int  # 0 for a text or a sheet

    def has(self, number: int) -> bool:
        return min(1, self.page_count) <= number <= self.page_count


@dataclass(frozen=True)
class TextLayout:
    text: str
    box: Box | None


@dataclass(frozen=True)
class ColumnLayout:
    box: Box | None  # of its figures, which run across the page in a transposed table; a text or sheet has no boxes
    header: str
    meaning: str | None  # None if it is left out
    unit: str  # as printed
    evidence: str  # for its meaning, or the reason for leaving it out
    size: str | None = None  # where sizes stand side by side
    input_speed_rpm: float | None = None  # where speeds do
    cells: tuple[str, ...] = ()  # of the first few rows, as printed


@dataclass(frozen=True)
class TableLayout:
    box: Box | None  # with its header
    columns: tuple[ColumnLayout, ...]
    sizes: tuple[str, ...] = ()
    input_speeds_rpm: tuple[float, ...] = ()
    rows: int = 0  # of ratings, before they are validated
    problems: tuple[str, ...] = ()
    is_transposed: bool = False
    role: str = ""  # "ratings", another table's role, or empty
    questions: tuple[Lesson, ...] = ()
    sound_rows: int = 0  # that pass the laws with no suspect cell
    findings: tuple[str, ...] = ()  # of those laws
    doubts: tuple[TextLayout, ...] = ()  # why a cell is suspect, and where it stands
    first_rows: tuple[dict[str, str], ...] = ()  # as they would be stored; a suspect is a question mark
    lessons: tuple[Lesson, ...] = ()  # that took effect on it
    stored_rows: int = 0  # sound or not

    @property
    def summary(self) -> str:
        if self.role in tuple(Role):
            return self.role.replace("_", " ")
        parts = (
            f"{self.rows} rows of ratings",
            f"sizes {', '.join(self.sizes)}" if self.sizes else "",
            f"input speeds {', '.join(map(plain, self.input_speeds_rpm))} rpm" if self.input_speeds_rpm else "",
        )
        return "; ".join(filter(None, parts))

    @property
    def runs_across(self) -> bool:
        """Whether its columns lie across the page as it is shown: it is transposed, or set on its side."""
        if len(boxes := [column.box for column in self.columns if column.box]) < 2:
            return self.is_transposed
        across, down = ([box[axis] + box[axis + 2] for box in boxes] for axis in (0, 1))
        return max(down) - min(down) > max(across) - min(across)

    @property
    def headers(self) -> tuple[str, ...]:
        """The layout that a lesson about this table names."""
        return tuple(column.header for column in self.columns)


@dataclass(frozen=True)
class PageLayout:
    page: int  # 0 for a text or a sheet
    tables: tuple[TableLayout, ...] = ()
    source: str = ""  # SHA-256 of the file
    texts: tuple[TextLayout, ...] = ()  # outside the figures of the tables; each may state a value for one

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)
