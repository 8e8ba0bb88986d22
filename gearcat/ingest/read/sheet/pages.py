"""A worksheet or CSV file as rows of entries, before anything is known about its columns."""

from dataclasses import dataclass, field

from gearcat.schemas.catalog import Source
from gearcat.schemas.cells import Place
from gearcat.schemas.errors import BadInputError

MAX_FILE_MB = 20
MAX_ROWS = 20_000
MAX_COLUMNS = 200


@dataclass(frozen=True, slots=True)
class Entry:
    raw: str = ""
    is_number: bool = False  # stored as one, so its separator is a decimal point
    doubt: str = ""  # why it cannot be used, whatever it says
    shown: str = ""  # a number with what its format adds: a percent sign, a unit, a prefix


@dataclass(frozen=True)
class PageRow:
    place: Place
    entries: list[Entry]
    number: int = 0  # as a spreadsheet counts; a cell of a CSV file may take several lines

    def at(self, index: int) -> Entry:
        return self.entries[index] if index < len(self.entries) else Entry()


@dataclass(frozen=True)
class Page:
    rows: list[PageRow]  # without the empty ones
    title: str = ""
    delimiter: str = ""
    is_hidden: bool = False


@dataclass(frozen=True)
class SheetFile:
    source: Source
    pages: list[Page] = field(default_factory=list)


def too_many_rows(name: str) -> BadInputError:
    return BadInputError(f"{name} has more than the limit of {MAX_ROWS} rows", "Delete the rows that you do not need.")
