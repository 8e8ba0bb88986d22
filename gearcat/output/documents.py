"""The datasheet, the order sheet and the comparison."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from gearcat.output import views
from gearcat.output.charts import charts
from gearcat.output.render import Pdf, lay_out, render_pdf, write_pdf
from gearcat.output.sandbox import render_html, wording_of
from gearcat.output.sketch import shaft_sketch
from gearcat.schemas.duty import Duty
from gearcat.schemas.papers import Description, Designation, OrderText
from gearcat.schemas.results import Candidate
from gearcat.schemas.style import Style


@dataclass(frozen=True)
class Heading:
    """What every paper says at its top."""

    series: str
    edition: str = ""
    duty: Duty | None = None
    candidate: Candidate | None = None
    day: date | None = None  # of the quote


def datasheet_html(heading: Heading, designation: Designation, description: Description, style: Style) -> str:
    duty, candidate, wording, settings = heading.duty, heading.candidate, wording_of(style), style.settings
    return render_html(
        "datasheet.html",
        style,
        **vars(heading),
        designation=designation,
        description=description,
        sketch=shaft_sketch(description.outline, wording, settings.tint_color),
        charts=charts(description, duty, candidate, wording, settings.accent_color) if duty and candidate else [],
        trace=views.trace(views.citations(description, [candidate] if candidate else [])),
    )


def datasheet_pdf(heading: Heading, designation: Designation, description: Description, style: Style) -> Pdf:
    return write_pdf(lay_out(datasheet_html(heading, designation, description, style), style), style)


def order_sheet_pdf(heading: Heading, designation: Designation, order: OrderText, style: Style) -> Pdf:
    return render_pdf("order.html", style, **vars(heading), designation=designation, order=order)


def comparison_pdf(
    heading: Heading, listed: Sequence[Candidate], misses: Sequence[Candidate], titles: Mapping[str, str], style: Style
) -> Pdf:
    """`listed` fit the duty, `misses` do not; `titles` names each catalog's series."""
    cited = views.citations(None, (*listed, *misses)) + [candidate.mass for candidate in listed if candidate.mass]
    context = {"listed": listed, "misses": misses, "titles": titles, "trace": views.trace(cited)}
    return render_pdf("comparison.html", style, **vars(heading), **context)
