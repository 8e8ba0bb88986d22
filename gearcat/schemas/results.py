"""What selection hands to output: checks, candidates and the description of a unit."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

from gearcat.schemas.builds import UNKNOWN_BUILD, Build
from gearcat.schemas.catalog import Catalog, Row
from gearcat.schemas.cells import Cell, Value
from gearcat.schemas.duty import Duty
from gearcat.schemas.labels import CHECKS, label_of


class Verdict(StrEnum):
    PASS = "pass"
    UNVERIFIED = "unverified"
    FAIL = "fail"

    @property
    def rank(self) -> int:
        return _RANKS[self]


_RANKS = {verdict: rank for rank, verdict in enumerate(Verdict)}
OVERSIZED_BELOW = 1 / 3
_SIZING_CHECKS = frozenset((
    "torque", "peak", "start", "acceleration_torque", "emergency_torque", "step_torque", "thermal", "radial_load",
    "axial_load", "input_radial_load", "peak_radial_load", "tilting_moment", "peak_tilting_moment",
))  # fmt: skip


@dataclass(frozen=True, slots=True)
class Citation:
    """A cell, with what is needed to find it again."""

    table: str
    key: Mapping[str, Value]
    column: str
    cell: Cell
    unit: str
    file: str
    carried_from: str | None = None

    @classmethod
    def of(cls, catalog: Catalog, table: str, row: Row, column: str) -> "Citation":
        cell, stored = row.cells[column], catalog.tables[table]
        source = catalog.sources[cell.place.source]
        return cls(
            table, row.key, column, cell, stored.units[column], source.name, stored.carried_from or source.carried_from
        )

    @classmethod
    def if_printed(cls, catalog: Catalog, table: str, row: Row | None, column: str) -> "Citation | None":
        return cls.of(catalog, table, row, column) if row and column in row.cells else None

    def to_dict(self) -> dict[str, Any]:
        cell, place = self.cell, self.cell.place
        return {
            "table": self.table, "key": dict(self.key), "column": self.column, "value": cell.value, "unit": self.unit,
            "status": cell.status, "raw": cell.raw, "file": self.file, "sha256": place.source, "page": place.page,
            "box": place.box, "line": place.line, "sheet": place.sheet,
            "carried_from": self.carried_from, "tolerance": cell.tolerance,
            "evidence": list(cell.evidence), "suggestion": cell.suggestion, "checked_by": list(cell.guards),
        }  # fmt: skip


@dataclass(frozen=True, slots=True)
class Check:
    id: str
    verdict: Verdict
    required: float | None = None
    allowed: float | None = None
    unit: str = ""
    reason: str = ""
    formula: str = ""  # in symbols
    calculation: str = ""  # the same with its numbers
    sources: tuple[Citation, ...] = ()
    uses: frozenset[str] = frozenset()  # the facts of the duty that it accounts for
    least_share: float | None = None  # the lowest that the utilisation can be, while a figure is unknown

    def using(self, *facts: str) -> "Check":
        return Check(
            self.id, self.verdict, self.required, self.allowed, self.unit, self.reason, self.formula, self.calculation,
            self.sources, self.uses.union(facts), self.least_share,
        )  # fmt: skip

    @property
    def title(self) -> str:
        return label_of(CHECKS, self.id)

    @property
    def utilisation(self) -> float | None:
        if self.required is None or self.allowed is None or self.allowed < 1e-9:
            return None
        return self.required / self.allowed

    @property
    def margin_pct(self) -> float | None:
        """The share of the allowed value that is left."""
        return None if self.utilisation is None else 100 * (1 - self.utilisation)

    def to_dict(self) -> dict[str, Any]:
        names = ("id", "required", "allowed", "unit", "verdict", "reason", "margin_pct", "formula", "calculation")
        return {name: getattr(self, name) for name in names} | {"sources": [cited.to_dict() for cited in self.sources]}


@dataclass(frozen=True, slots=True)
class Assumption:
    text: str  # for a customer to read
    field: str = ""  # of the duty, that would replace it

    def __str__(self) -> str:
        return f"{self.text} [{self.field}]" if self.field else self.text


@dataclass(frozen=True, slots=True)
class Candidate:
    catalog: str
    edition: str
    family: str
    size: str
    variant: str | None
    ratio: float | None  # None where the store has no ratings to take it from
    output_speed_rpm: float
    designation: str
    cooling: str
    checks: tuple[Check, ...]
    assumptions: tuple[Assumption, ...] = ()
    workings: Mapping[str, float | None] = field(default_factory=dict)  # intermediate figures, by the vendor's symbols
    mass: Citation | None = None
    build: Build = UNKNOWN_BUILD  # as it would be ordered
    open_positions: tuple[str, ...] = ()  # the titles of those that the designation leaves open
    is_rated: bool = True  # False for a mere size, of which the store has no ratings
    gear_share: float | None = None  # of a geared motor whose checks do not show how far the load uses its gears

    @property
    def verdict(self) -> Verdict:
        return worst(check.verdict for check in self.checks)

    @property
    def utilisation(self) -> float:
        """Of the mechanical rating, by the vendor's factors: the measure of how oversized a unit is. 0 if unknown."""
        if self.gear_share:
            return self.gear_share
        # A geared motor's torque is that of its motor; the service factor says how far the gears are used.
        for check_id in ("service_factor", "torque"):
            for check in self.checks:
                if check.id == check_id and (used := check.utilisation or check.least_share):
                    return used
        return 0.0

    @property
    def oversized(self) -> bool:
        """Torque, peak, heat and shaft loads each take less than a third of what is allowed."""
        shares = (check.utilisation or check.least_share or 0 for check in self.checks if check.id in _SIZING_CHECKS)
        return 0 < self.utilisation < OVERSIZED_BELOW and all(share < OVERSIZED_BELOW for share in shares)

    @property
    def incomplete(self) -> bool:
        return bool(self.open_positions)

    @property
    def marks(self) -> tuple[str, ...]:
        """What qualifies the verdict, for a list."""
        marked = {"oversized": self.oversized, "incomplete": self.incomplete, "no ratings": not self.is_rated}
        return tuple(word for word, is_so in marked.items() if is_so)

    @property
    def limiting_check(self) -> Check:
        """Of the checks with the worst verdict, the one that is used most."""
        return max(self.checks, key=lambda check: (check.verdict.rank, check.utilisation or 0.0))

    def failures(self) -> str:
        return "; ".join(f"{check.id} ({check.reason})" for check in self.checks if check.verdict is Verdict.FAIL)

    @property
    def mass_kg(self) -> float | None:
        return self.mass.cell.number if self.mass else None

    def to_dict(self) -> dict[str, Any]:
        names = (
            "catalog", "edition", "family", "size", "variant", "ratio", "output_speed_rpm", "designation", "verdict",
            "cooling", "mass_kg", "oversized", "incomplete",
        )  # fmt: skip
        return {name: getattr(self, name) for name in names} | {
            "utilisation": self.utilisation or None,
            "limiting_check": self.limiting_check.id,
            "assumptions": list(map(str, self.assumptions)),
            "checks": [check.to_dict() for check in self.checks],
        }


@dataclass(frozen=True)
class Selection:
    duty: Duty
    candidates: tuple[Candidate, ...]  # those that pass or are unverified, the best first
    rejected: tuple[Candidate, ...]  # those that fail, the nearest miss first
    notes: tuple[str, ...] = ()  # catalogs that could not be asked

    @property
    def assumptions(self) -> tuple[str, ...]:
        """Those of each catalog's best candidate, or else of the nearest miss. Every candidate also lists its own."""
        best = self.shortlist(1) or self.rejected[:1]
        return tuple(dict.fromkeys(str(assumption) for candidate in best for assumption in candidate.assumptions))

    def shortlist(self, per_catalog: int) -> tuple[Candidate, ...]:
        """Each catalog's first few candidates, in their order."""
        counts: Counter[str] = Counter()
        listed = []
        for candidate in self.candidates:
            counts[candidate.catalog] += 1
            listed += [candidate] if counts[candidate.catalog] <= per_catalog else []
        return tuple(listed)

    def why_nothing_fits(self) -> str:
        if not self.rejected:
            return f"Nothing fits: {'; '.join(self.notes) or 'no catalog has a unit to offer'}"
        miss = self.rejected[0]
        return f"Nothing fits. The nearest miss is {miss.designation}, which fails {miss.failures()}"

    def to_dict(self, include_rejected: bool = False) -> dict[str, Any]:
        listed = self.candidates + self.rejected if include_rejected else self.candidates
        return {
            "assumptions": list(self.assumptions),
            "candidates": [candidate.to_dict() for candidate in listed],
            "nearest_miss": self.rejected[0].to_dict() if self.rejected and not self.candidates else None,
            "notes": list(self.notes),
        }


def worst(verdicts: Iterable[Verdict]) -> Verdict:
    return max(verdicts, key=lambda verdict: verdict.rank)
