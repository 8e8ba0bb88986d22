"""What a vendor's procedure says about a unit, ready to be laid out."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from gearcat.schemas.cells import Value
from gearcat.schemas.results import Citation


@dataclass(frozen=True)
class Position:
    """One position of an order code."""

    title: str
    code: str
    meaning: str


@dataclass(frozen=True)
class Designation:
    catalog: str
    designation: str  # in the vendor's own spelling
    fields: Mapping[str, Value]
    positions: tuple[Position, ...]
    notes: tuple[str, ...] = ()  # such as that the store has no ratings to check it against

    def to_dict(self) -> dict[str, Any]:
        return {
            "catalog": self.catalog,
            "designation": self.designation,
            "fields": dict(self.fields),
            "positions": [vars(position) for position in self.positions],
            "notes": list(self.notes),
        }


@dataclass(frozen=True)
class Figures:
    """A small table of catalog figures. None stands where the catalog has no figure."""

    title: str
    columns: tuple[str, ...]
    rows: tuple[tuple[str, tuple[Citation | None, ...]], ...]  # a label and its figures
    note: str = ""


@dataclass(frozen=True)
class Description:
    """The catalog's data on one unit."""

    summary: str
    headline: tuple[tuple[str, Citation | None], ...]
    ratings: tuple[Figures, ...]
    dimensions: tuple[Figures, ...]
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class OrderText:
    supplements: tuple[tuple[str, str], ...]  # what the vendor wants beside the code
    open_points: tuple[str, ...]  # what the vendor still needs to be told or asked


@dataclass(frozen=True)
class Entry:
    """One line of a questionnaire: a value, or a choice among `options`."""

    label: str
    value: Value | None = None
    unit: str = ""
    options: tuple[str, ...] = ()
    computed: bool = False  # worked out by gearcat, not stated by the customer


@dataclass(frozen=True)
class Step:
    title: str
    entries: tuple[Entry, ...]
