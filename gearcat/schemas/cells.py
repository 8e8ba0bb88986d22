"""A cell: one printed figure, what became of it, and where it stands."""

import re
from dataclasses import dataclass, replace
from enum import StrEnum

Value = float | str
Box = tuple[float, float, float, float]

CONSULT = "consult"
_NUMBERS = (float, int)

# How cells stand in a sheet, for both writing and reading one.
RATINGS_COLUMNS = (
    "family", "size", "variant", "ratio_nominal", "ratio", "n1_rpm", "n2_rpm", "torque_nm", "power_kw",
    "service_factor", "radial_load_n", "mass_kg",
)  # fmt: skip
DIMENSIONS_COLUMNS = ("part", "key", "symbol", "value", "tolerance")
TRACE_COLUMNS = ("status", "source")
TABLE_COLUMN = "table"  # names a table whose columns are those of another
ESCAPED_IN_CSV = re.compile(r"'*(?:[=@\t\r]|[-+](?!\d+(?:\.\d+)?$))")  # a spreadsheet would run it as a formula


class Status(StrEnum):
    CLEAN = "clean"
    REVIEWED = "reviewed"
    REPAIRED = "repaired"
    SUSPECT = "suspect"


@dataclass(frozen=True, slots=True)
class Place:
    """A line of a text, or a box (left, top, right, bottom, in points) on a page. Both count from 1."""

    source: str  # SHA-256 of the file
    page: int | None = None
    box: Box | None = None
    line: int | None = None  # or the row of a sheet
    sheet: str | None = None  # the worksheet, where the file has several

    def __str__(self) -> str:
        if self.sheet:
            return f'sheet "{self.sheet}", line {self.line}'
        return f"page {self.page}" if self.page else f"line {self.line}"


@dataclass(frozen=True, slots=True)
class Printed:
    raw: str
    place: Place


@dataclass(frozen=True, slots=True)
class Cell:
    raw: str
    place: Place
    status: Status
    value: Value | None = None
    tolerance: str = ""
    mark: str = ""  # a footnote mark, or CONSULT where the vendor prints one instead of a figure
    evidence: tuple[str, ...] = ()  # why it was repaired, or why it is suspect
    suggestion: float | None = None
    guards: tuple[str, ...] = ()  # the laws that it was checked against, besides its range
    copies: tuple[Printed, ...] = ()  # its other printings, where the table is repeated

    def __post_init__(self) -> None:
        if self.status is Status.SUSPECT and self.value is not None:
            raise ValueError("a suspect cell has no value")

    @property
    def number(self) -> float | None:
        return self.value if isinstance(self.value, _NUMBERS) else None

    def doubted(self, *evidence: str) -> "Cell":
        return replace(self, status=Status.SUSPECT, value=None, evidence=evidence, guards=())


def plain(value: Value | None) -> str:
    """A value as exports and keys spell it: decimal point, no exponent, no trailing zeros.

    >>> plain(31500.0), plain(232.5), plain(None), plain("M30")
    ('31500', '232.5', '', 'M30')
    """
    if value is None or isinstance(value, str):
        return value or ""
    return f"{value:.9f}".rstrip("0").rstrip(".")
