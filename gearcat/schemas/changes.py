"""What differs between two editions, and what that does to recorded quotes."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, replace
from enum import StrEnum
from typing import Any

from gearcat.schemas.cells import Value, plain
from gearcat.schemas.results import Verdict

SPEED = "n1_rpm"  # a unit has a row of ratings for each


class Kind(StrEnum):
    """In the order of urgency."""

    REDUCED = "reduced"
    WITHDRAWN = "withdrawn"
    TABLE_MISSING = "table missing"
    BECAME_SUSPECT = "became suspect"
    BECAME_BLANK = "became blank"
    ON_REQUEST = "now on request"
    CHANGED = "changed"
    RAISED = "raised"
    FILLED = "filled in"
    ADDED = "added"
    TABLE_ADDED = "table added"
    # The rest say how well each edition could be read, not what the vendor changed.
    NOT_READ = "not read"
    COLUMN_MISSING = "column missing"
    COLUMN_ADDED = "column added"
    BECAME_SOUND = "became sound"
    NO_FIGURE = "still no figure"


@dataclass(frozen=True)
class Change:
    kind: Kind
    table: str
    key: Mapping[str, Value]  # empty for a whole table or column
    column: str | None = None  # None for a whole unit, row or table
    old: Value | None = None
    new: Value | None = None
    unit: str = ""
    old_place: str = ""
    new_place: str = ""
    note: str = ""

    @property
    def label(self) -> str:
        return " ".join(f"{name}={plain(value)}" for name, value in self.key.items() if value != "")

    @property
    def change_pct(self) -> float | None:
        if isinstance(self.old, float | int) and isinstance(self.new, float | int) and self.old:
            return round(100 * (self.new - self.old) / abs(self.old), 2)
        return None

    def to_dict(self) -> dict[str, Any]:
        return vars(self) | {"key": dict(self.key), "change_pct": self.change_pct}


def condensed(changes: Iterable[Change]) -> list[Change]:
    """For reading: a change that is the same at several input speeds of a unit stands once, and names them."""
    alike: dict[tuple[object, ...], list[Change]] = {}
    for change in changes:
        unit = tuple(item for item in change.key.items() if item[0] != SPEED)
        alike.setdefault(
            (change.kind, change.table, unit, change.column, change.old, change.new, change.note), []
        ).append(change)
    return [
        replace(group[0], key={**group[0].key, SPEED: "/".join(plain(one.key.get(SPEED)) for one in group)})
        if group[1:]
        else group[0]
        for group in alike.values()
    ]


@dataclass(frozen=True)
class CheckChange:
    id: str
    was: Verdict | None  # None where that edition had no such check
    now: Verdict | None
    unit: str
    required_was: float | None
    required_now: float | None
    allowed_was: float | None
    allowed_now: float | None
    reason: str


@dataclass(frozen=True)
class Proposal:
    catalog: str
    edition: str
    designation: str
    verdict: Verdict
    cooling: str

    def __str__(self) -> str:
        cooling = f", cooling: {self.cooling}" if self.cooling else ""
        return f"{self.designation} ({self.catalog}, {self.verdict}{cooling})"


@dataclass(frozen=True)
class AffectedQuote:
    reference: str
    was: Verdict  # as it was quoted
    now: Verdict
    number: int
    customer: str
    designation: str
    edition: str  # that it was quoted from
    reason: str
    checks: tuple[CheckChange, ...] = ()
    replacement: Proposal | None = None
    quoted_again_as: int | None = None  # the reference's latest quote, if that is another

    @property
    def advice(self) -> str:
        if self.replacement:
            return str(self.replacement)
        return "none found" if self.now.rank > self.was.rank else "none needed"


@dataclass(frozen=True)
class Comparison:
    catalog: str
    title: str
    old: str
    new: str
    changes: tuple[Change, ...]  # the most urgent first
    readings: tuple[Change, ...]  # differences in what could be read, which are no change of a figure
    quotes: tuple[AffectedQuote, ...]
    quotes_checked: int
    objections: tuple[str, ...]  # against publishing the new edition
    notes: tuple[str, ...] = ()  # quotes that could not be checked

    @property
    def counts(self) -> dict[str, int]:
        return dict(Counter(change.kind.value for change in self.changes))

    @property
    def summary(self) -> dict[str, int]:
        """A unit counts once, however many of its input speeds or figures have changed."""

        def units(kind: Kind) -> int:
            ratings = (change for change in self.changes if change.table == "ratings" and change.kind is kind)
            return len({tuple(item for item in change.key.items() if item[0] != SPEED) for change in ratings})

        return {
            "Units added": units(Kind.ADDED),
            "Units withdrawn": units(Kind.WITHDRAWN),
            "Ratings up": units(Kind.RAISED),
            "Ratings down": units(Kind.REDUCED),
            "Quotes broken": sum(quote.now.rank > quote.was.rank for quote in self.quotes),
        }

    def to_dict(self) -> dict[str, Any]:
        return vars(self) | {
            "changes": [change.to_dict() for change in self.changes],
            "readings": [change.to_dict() for change in self.readings],
            "quotes": [asdict(quote) for quote in self.quotes],
            "objections": list(self.objections),
            "notes": list(self.notes),
        }
