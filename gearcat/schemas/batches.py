"""What became of each row of a sheet of enquiries or a list of designations."""

from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path


class RowStatus(StrEnum):
    WRITTEN = "written"
    NO_FIT = "no fit"
    BAD = "bad row"
    FAILED = "failed"  # not by the row's fault
    HELD = "held back"  # another position of its quote is bad, or has no fit
    NOT_DONE = "not done"  # the run was stopped before it


@dataclass(frozen=True)
class Outcome:
    row: int  # as the user's sheet numbers it
    status: RowStatus = RowStatus.NOT_DONE
    reference: str = ""
    customer: str = ""
    designation: str = ""
    catalog: str = ""
    edition: str = ""
    verdict: str = ""
    utilisation: float | None = None
    limiting_check: str = ""
    path: Path | None = None  # the pack's folder, or the datasheet
    message: str = ""
    warnings: tuple[str, ...] = ()
    position: str = ""
    marks: tuple[str, ...] = ()  # what qualifies the verdict


@dataclass(frozen=True)
class Batch:
    rows: tuple[Outcome, ...]
    summary: Path

    @property
    def exit_code(self) -> int:
        codes = {RowStatus.WRITTEN: 0, RowStatus.NO_FIT: 1, RowStatus.HELD: 1}
        return max((codes.get(row.status, 2) for row in self.rows), default=0)
