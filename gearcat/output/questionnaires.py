"""The questionnaire."""

from collections.abc import Sequence

from gearcat.output import views
from gearcat.output.documents import Heading
from gearcat.output.render import Pdf, render_pdf
from gearcat.schemas.papers import Step
from gearcat.schemas.style import Style


def questionnaire_pdf(heading: Heading, steps: Sequence[Step], style: Style) -> Pdf:
    trace = views.trace(views.citations(None, [heading.candidate] if heading.candidate else []))
    return render_pdf("questionnaire.html", style, **vars(heading), steps=steps, trace=trace)
