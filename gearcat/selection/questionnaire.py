"""The questionnaire for a vendor that has none of its own."""

from gearcat.schemas.duty import Duty
from gearcat.schemas.labels import FIELDS
from gearcat.schemas.papers import Entry, Step
from gearcat.schemas.phrases import phrase
from gearcat.schemas.results import Candidate
from gearcat.selection.procedure import Procedure


def questionnaire_for(procedure: Procedure | None, duty: Duty | None, candidate: Candidate | None) -> tuple[Step, ...]:
    if procedure and procedure.questionnaire:
        return procedure.questionnaire(duty, candidate)
    answers = duty.stated() if duty else {}
    entries = (Entry(title, answers.get(name), unit) for name, (title, unit) in FIELDS.items() if name != "cycle")
    return (Step(phrase("Duty"), tuple(entries)),)
