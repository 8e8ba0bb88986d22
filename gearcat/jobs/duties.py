"""Reads a duty from a file."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from gearcat.jobs import PathLike
from gearcat.jobs.records import read_record
from gearcat.schemas.duty import Duty
from gearcat.schemas.errors import BadInputError

DutyLike = Duty | Mapping[str, Any] | PathLike
_SHEETS = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")


def load_duty(duty: DutyLike) -> Duty:
    """A duty from a TOML or JSON file, a filled questionnaire, or a mapping of its fields."""
    if isinstance(duty, Duty):
        return duty
    if isinstance(duty, Mapping):
        return Duty.parse(duty)
    if _is_pdf(path := Path(duty)):
        from gearcat.intake.forms import read_form

        return read_form(path)
    if path.suffix.lower() in _SHEETS:
        raise BadInputError(
            f"{path} is a sheet, not one duty", "For a pack per row, run 'gearcat quote FILE --out DIR'."
        )
    return Duty.parse(read_record(path, "duty"), str(path))


def partial_duty(path: Path) -> Mapping[str, Any]:
    """What a questionnaire states that gives no whole duty; nothing if the file is none."""
    from gearcat.intake.forms import read_as_far_as_it_goes

    try:
        return read_as_far_as_it_goes(path) if _is_pdf(path) else {}
    except BadInputError:
        return {}


def _is_pdf(path: Path) -> bool:
    try:
        if not path.is_file():  # a pipe can be read only once
            return False
        with path.open("rb") as file:
            return path.suffix.lower() == ".pdf" or file.read(1024).lstrip().startswith(b"%PDF-")
    except OSError:
        return False  # reading it says why
