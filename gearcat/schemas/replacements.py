"""An installed unit, and how the units that could replace it differ from it."""

from dataclasses import dataclass
from typing import Any

from gearcat.schemas.cells import Value
from gearcat.schemas.results import Candidate, Citation


@dataclass(frozen=True)
class Trait:
    """One figure of a unit."""

    value: Value | None
    unit: str = ""
    tolerance: str = ""
    sources: tuple[Citation, ...] = ()

    @classmethod
    def of(cls, cited: Citation) -> "Trait":
        return cls(cited.cell.value, cited.unit, cited.cell.tolerance, (cited,))

    def to_dict(self) -> dict[str, Any]:
        sources = [cited.to_dict() for cited in self.sources]
        return {"value": self.value, "unit": self.unit, "tolerance": self.tolerance, "sources": sources}


@dataclass(frozen=True)
class Difference:
    name: str
    installed: Trait
    replacement: Trait

    @property
    def is_known(self) -> bool:
        return self.installed.value is not None and self.replacement.value is not None

    @property
    def is_same(self) -> bool:
        old, new = self.installed, self.replacement
        return self.is_known and (old.value, old.tolerance) == (new.value, new.tolerance)

    @property
    def change(self) -> float | None:
        old, new = self.installed.value, self.replacement.value
        return round(new - old, 9) if isinstance(old, float | int) and isinstance(new, float | int) else None

    def to_dict(self) -> dict[str, Any]:
        sides = {"installed": self.installed.to_dict(), "replacement": self.replacement.to_dict()}
        return {"name": self.name, **sides, "change": self.change, "same": self.is_same if self.is_known else None}


@dataclass(frozen=True)
class Replacement:
    catalog: str
    edition: str
    designation: str
    ratings: tuple[Difference, ...]  # torque_nm, ratio, output_speed_rpm, mass_kg
    dimensions: tuple[Difference, ...]
    checked: Candidate | None = None  # against the duty, if one was given
    build: tuple[Difference, ...] = ()  # where it cannot be built as the installed unit is

    def to_dict(self) -> dict[str, Any]:
        return {
            "catalog": self.catalog,
            "edition": self.edition,
            "designation": self.designation,
            "build": [difference.to_dict() for difference in self.build],
            "ratings": [rating.to_dict() for rating in self.ratings],
            "dimensions": [dimension.to_dict() for dimension in self.dimensions],
            "verdict": self.checked.verdict if self.checked else None,
            "checks": [check.to_dict() for check in self.checked.checks] if self.checked else [],
        }


@dataclass(frozen=True)
class Replacements:
    catalog: str
    designation: str  # of the installed unit
    replacements: tuple[Replacement, ...]  # those of the same build first, then the least oversized
    notes: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        listed = [replacement.to_dict() for replacement in self.replacements]
        return {
            "catalog": self.catalog,
            "designation": self.designation,
            "replacements": listed,
            "notes": [*self.notes],
        }
