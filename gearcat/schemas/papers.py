"""What a vendor's procedure says about a unit, ready to be laid out."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from gearcat.schemas.builds import UNKNOWN_BUILD, Build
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
    notes: tuple[str, ...] = ()
    is_rated: bool = True  # False, with a note, if the store has no ratings to check it against
    build: Build = UNKNOWN_BUILD  # as far as the code spells it
    open_positions: tuple[str, ...] = ()  # the titles of those that must be filled in before it can be ordered

    def to_dict(self) -> dict[str, Any]:
        return {
            "catalog": self.catalog,
            "designation": self.designation,
            "fields": dict(self.fields),
            "positions": [vars(position) for position in self.positions],
            "notes": list(self.notes),
            "is_rated": self.is_rated,
            "open_positions": list(self.open_positions),
        }


@dataclass(frozen=True)
class Figures:
    """A small table of catalog figures. None stands where a figure is wanted and the catalog has none.

    Ratings: `columns` heads the labels and then each column, and a row has one unit, which the paper adds to its label.
    Dimensions: `columns` are the symbols, and there is one row, without a label.
    """

    title: str
    columns: tuple[str, ...]
    rows: tuple[tuple[str, tuple[Citation | None, ...]], ...]  # a label and its figures
    note: str = ""


Measure = Literal[
    "shaft_diameter", "shaft_length", "key_width", "key_length", "over_key", "thread", "centre_height",
    "foot_pitch_length", "foot_pitch_width", "foot_hole", "flange_diameter", "flange_pitch_circle", "flange_spigot",
]  # fmt: skip


@dataclass(frozen=True)
class Outline:
    """Where a unit meets the machine, in no vendor's symbols. A measure is listed only if its meaning is certain.

    Of a hollow shaft, `shaft_diameter` is the bore and `over_key` the bore with its keyway.
    """

    shaft: str = "solid"  # as in a duty; empty if unknown
    measures: Mapping[Measure, Citation] = field(default_factory=dict)


@dataclass(frozen=True)
class Description:
    """The catalog's data on one unit."""

    summary: str
    headline: tuple[tuple[str, Citation | None], ...]
    ratings: tuple[Figures, ...]
    dimensions: tuple[Figures, ...]
    notes: tuple[str, ...] = ()
    outline: Outline = Outline()
    curve: tuple[tuple[float, Citation], ...] = ()  # each printed output speed in rpm, with the rated torque there
    drawing: Citation | None = None  # the vendor's own, which stands in its cell's box


@dataclass(frozen=True)
class OrderText:
    supplements: tuple[tuple[str, str], ...]  # what the vendor wants beside the code
    open_points: tuple[str, ...]  # what the vendor still needs to be told or asked


@dataclass(frozen=True)
class Question:
    """One box of a questionnaire, or one choice among `options`."""

    label: str
    value: Value | tuple[str, ...] | None = None  # of a choice, the words that are ticked
    unit: str = ""
    options: Mapping[str, str] = field(default_factory=dict)  # each word with its label
    name: str = ""  # of the form field; a figure that gearcat works out has none, and is printed
    multiple: bool = False  # several options may be ticked
    width: int = 1  # at least, in thirds of the line
    sources: tuple[Citation, ...] = ()  # of a worked figure
    is_open: bool = False  # a worked figure that the catalog leaves in doubt


@dataclass(frozen=True)
class Step:
    """A part of a questionnaire: a table, if it has `rows`, and then its entries."""

    title: str
    entries: tuple[Question, ...]
    note: str = ""
    columns: tuple[str, ...] = ()
    rows: tuple[tuple[str, tuple[Question, ...]], ...] = ()

    @property
    def all_entries(self) -> tuple[Question, ...]:
        return (*(entry for _, entries in self.rows for entry in entries), *self.entries)
