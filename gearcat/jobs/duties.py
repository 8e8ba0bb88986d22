"""Reads a duty from a file."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from gearcat.jobs import PathLike
from gearcat.jobs.records import read_record
from gearcat.schemas.duty import Duty

DutyLike = Duty | Mapping[str, Any] | PathLike


def load_duty(duty: DutyLike) -> Duty:
    """A duty from a TOML or JSON file, or from a mapping of its fields."""
    if isinstance(duty, Duty):
        return duty
    if isinstance(duty, Mapping):
        return Duty.parse(duty)
    return Duty.parse(read_record(Path(duty), "duty"), str(Path(duty)))
