"""The three papers of a quote, as PDF."""

from collections.abc import Sequence

from gearcat.output import views
from gearcat.output.render import render_pdf
from gearcat.schemas.catalog import Catalog
from gearcat.schemas.duty import Duty
from gearcat.schemas.papers import Description, Designation, OrderText, Step
from gearcat.schemas.results import Candidate


def datasheet_pdf(
    catalog: Catalog, designation: Designation, description: Description, duty: Duty | None, candidate: Candidate | None
) -> bytes:
    cited = views.citations(description, candidate)
    return render_pdf(
        "datasheet.html",
        **_heading(catalog.title, catalog.edition, duty, candidate),
        designation=designation,
        description=description,
        sources=views.sources(cited),
        amended=views.amended(cited),
    )


def order_sheet_pdf(
    catalog: Catalog, designation: Designation, order: OrderText, duty: Duty, candidate: Candidate
) -> bytes:
    heading = _heading(catalog.title, catalog.edition, duty, candidate)
    return render_pdf("order.html", **heading, designation=designation, order=order)


def questionnaire_pdf(title: str, steps: Sequence[Step], duty: Duty | None, candidate: Candidate | None) -> bytes:
    cited = views.citations(None, candidate)
    heading = _heading(title, candidate.edition if candidate else "", duty, candidate)
    return render_pdf(
        "questionnaire.html", **heading, steps=steps, sources=views.sources(cited), amended=views.amended(cited)
    )


def _heading(title: str, edition: str, duty: Duty | None, candidate: Candidate | None) -> dict[str, object]:
    return {"series": title, "edition": edition, "duty": duty, "candidate": candidate}
