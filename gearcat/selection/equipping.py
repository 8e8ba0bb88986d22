"""Finds the equipment that a recorded code needs. Older quotes name a fan or a pump in the order text only."""

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.duty import Duty
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.results import Candidate, Verdict
from gearcat.selection.ranking import offers_of, verify_unit
from gearcat.selection.registry import procedure_for, unit_in


def equipped(catalog: Catalog, code: str, duty: Duty) -> Candidate:
    """The unit as written; if that fails, the offer of the same unit whose designation extends the code."""
    unit = unit_in(catalog, code)
    as_written = verify_unit(catalog, unit, duty)
    if as_written.verdict is not Verdict.FAIL:
        return as_written
    names = procedure_for(catalog).unit_fields
    for offer in offers_of(catalog, duty):
        if offer.designation != unit.designation and offer.designation.startswith(unit.designation):
            try:
                fields = unit_in(catalog, offer.designation).fields
            except BadInputError:
                continue  # it cannot be ordered with this equipment
            if all(fields.get(name) == unit.fields.get(name) for name in names):
                return offer
    return as_written
