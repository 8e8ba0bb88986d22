"""The cover, the datasheet, the order sheet and the comparison."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta

from gearcat.output import views
from gearcat.output.charts import charts
from gearcat.output.render import Pdf, lay_out, render_pdf, write_pdf
from gearcat.output.sandbox import render_html, wording_of
from gearcat.output.sketch import shaft_sketch
from gearcat.schemas.duty import Duty
from gearcat.schemas.papers import Description, Designation, OrderText
from gearcat.schemas.quotes import QuotePosition, Revision
from gearcat.schemas.results import Candidate
from gearcat.schemas.stated import OF_THE_HEADING, stated_in_words
from gearcat.schemas.style import Style


@dataclass(frozen=True)
class Heading:
    """What every paper says at its top."""

    series: str
    edition: str = ""
    duty: Duty | None = None
    candidate: Candidate | None = None
    day: date | None = None  # of the quote
    is_sample: bool = False
    drawing: str = ""  # the vendor's, as a data URL


def datasheet_html(
    heading: Heading,
    designation: Designation,
    description: Description,
    style: Style,
    for_customer: bool = False,
    assumed_before: Collection[str] = (),
) -> str:
    """`assumed_before` are the assumptions that the cover of its quote lists."""
    duty, candidate = heading.duty, heading.candidate
    wording, settings = wording_of(style, for_customer), style.settings
    cited = views.citations(description, [candidate] if candidate else [])
    stated = stated_in_words(duty) if duty else {}
    assumed = [assumption.text for assumption in candidate.assumptions] if candidate else []
    notes = tuple(note for note in description.notes if note.removesuffix(".") not in assumed)
    return render_html(
        "datasheet.html",
        style,
        **vars(heading),
        for_customer=for_customer,
        designation=designation,
        description=replace(description, notes=notes),
        sketch="" if heading.drawing else shaft_sketch(description.outline, wording, settings.tint_color),
        charts=charts(description, duty, candidate, wording, settings.accent_color) if duty and candidate else [],
        stated=[row for name, row in stated.items() if name not in OF_THE_HEADING],
        assumed=[text for text in assumed if text not in assumed_before],
        trace=views.trace(() if for_customer else cited),
        pages=views.pages_by_edition(cited, heading.edition),
    )


def datasheet_pdf(
    heading: Heading,
    designation: Designation,
    description: Description,
    style: Style,
    for_customer: bool = False,
    assumed_before: Collection[str] = (),
) -> Pdf:
    html = datasheet_html(heading, designation, description, style, for_customer, assumed_before)
    return write_pdf(lay_out(html, style), style)


def shared_assumptions(positions: Sequence[QuotePosition]) -> list[str]:
    """Those of every position of several, which the cover lists once."""
    first, *others = ([assumption.text for assumption in position.choice.assumptions] for position in positions)
    return [text for text in first if others and all(text in other for other in others)]


def cover_pdf(
    positions: Sequence[QuotePosition], revision: Revision, day: date, style: Style, is_sample: bool, for_customer: bool
) -> Pdf:
    return render_pdf(
        "cover.html",
        style,
        **vars(Heading("", duty=positions[0].duty, day=day, is_sample=is_sample)),
        for_customer=for_customer,
        positions=positions,
        revision=revision,
        valid_until=day + timedelta(days=style.settings.validity_days),
        mass_kg=sum(position.total_mass_kg or 0 for position in positions),
        unweighed=[position.label for position in positions if position.total_mass_kg is None],
        assumed=shared_assumptions(positions),
    )


def order_sheet_pdf(heading: Heading, designation: Designation, order: OrderText, style: Style) -> Pdf:
    return render_pdf("order.html", style, **vars(heading), designation=designation, order=order)


def comparison_pdf(
    heading: Heading, listed: Sequence[Candidate], misses: Sequence[Candidate], titles: Mapping[str, str], style: Style
) -> Pdf:
    """`listed` fit the duty, `misses` do not; `titles` names each catalog's series."""
    cited = views.citations(None, (*listed, *misses)) + [candidate.mass for candidate in listed if candidate.mass]
    context = {"listed": listed, "misses": misses, "titles": titles, "trace": views.trace(cited)}
    return render_pdf("comparison.html", style, **vars(heading), **context)
