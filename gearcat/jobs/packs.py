"""The files of a quote: the customer's copy, the file copy, the vendors' order sheets, and the data."""

import json
import sqlite3
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple

from gearcat.jobs.drawings import drawing_of
from gearcat.jobs.papers import Warn
from gearcat.jobs.sample_marks import is_sample
from gearcat.output import documents, views
from gearcat.output.forms import with_fields
from gearcat.output.merging import merged_pdf
from gearcat.output.positions import position_sheets
from gearcat.output.questionnaires import questionnaire_pdf
from gearcat.output.render import Pdf
from gearcat.output.sandbox import wording_of
from gearcat.schemas.catalog import Catalog
from gearcat.schemas.forms import DUTY_FIELD
from gearcat.schemas.names import safe_name
from gearcat.schemas.phrases import joined, phrase
from gearcat.schemas.quotes import QuotePosition, Revision
from gearcat.schemas.results import Selection
from gearcat.schemas.style import Style
from gearcat.selection.questionnaire import questionnaire_for
from gearcat.selection.registry import description_of, procedure_for, unit_in

_ALTERNATIVES_PER_CATALOG = 3
Choosing = tuple[QuotePosition, Selection, Sequence[Catalog]]  # with the catalogs that were asked


class _Papers(NamedTuple):
    for_customer: Pdf
    datasheet: Pdf
    order: Pdf
    comparison: Pdf
    questionnaire: Pdf


@dataclass(frozen=True)
class Pack:
    connection: sqlite3.Connection
    choosings: Sequence[Choosing]
    revision: Revision
    style: Style
    day: date
    warn: Warn

    def files(self) -> dict[str, bytes]:
        positions = [position for position, *_ in self.choosings]
        shared = documents.shared_assumptions(positions)
        made = [self._papers(*choosing, shared) for choosing in self.choosings]
        papers = {position.label: papers for position, (papers, _) in zip(positions, made, strict=True)}
        has_samples, is_single = any(is_marked for _, is_marked in made), len(positions) == 1
        cover, file_cover = (
            documents.cover_pdf(positions, self.revision, self.day, self.style, has_samples, for_customer)
            for for_customer in (True, False)
        )
        if is_single:  # so that the file can be given wherever a duty is asked for
            cover = with_fields(cover, (), {DUTY_FIELD: positions[0].duty.model_dump_json(exclude_unset=True)})
        for text in dict.fromkeys(
            text for pdfs in (*papers.values(), [cover]) for pdf in pdfs for text in pdf.warnings
        ):
            self.warn(text)
        titles = {"for_customer": phrase("Datasheet"), "datasheet": phrase("Datasheet"), "order": phrase("Order sheet")}
        titles |= {"comparison": phrase("Alternatives"), "questionnaire": phrase("Selection questionnaire")}

        def bound(*kinds: str, cover: Pdf | None = None, vendor: str = "") -> bytes:
            parts: list[tuple[str, Pdf]] = [(phrase("Summary"), cover)] if cover else []
            for position in (position for position in positions if vendor in ("", position.choice.catalog)):
                prefix = "" if is_single else joined((position.label, position.duty.tag), " ")
                parts += [(joined((prefix, titles[it]), ": "), getattr(papers[position.label], it)) for it in kinds]
            named = [(wording_of(self.style).say(title), pdf.data) for title, pdf in parts]
            return merged_pdf(named) if named[1:] else named[0][1]

        vendors = list(dict.fromkeys(position.choice.catalog for position in positions))
        # Forms have the same names for their fields, so that one file can hold only one.
        forms = {
            "questionnaire.pdf" if is_single else f"questionnaire-{number}.pdf": papers[position.label].questionnaire
            for number, position in enumerate(positions, start=1)
        }
        filed = ("datasheet", "order", "comparison", *(["questionnaire"] if is_single else []))
        orders = {f"order-{safe_name(it)}.pdf" if vendors[1:] else "order.pdf": it for it in vendors}
        return {  # programs rely on the order of the first six
            "datasheet.pdf": bound("datasheet"),
            **{name: bound("order", vendor=vendor) for name, vendor in orders.items()},
            **{name: form.data for name, form in forms.items()},
            "selection.json": self._json(),
            "comparison.pdf": bound("comparison"),
            "quote.pdf": bound("for_customer", cover=cover),
            "file-copy.pdf": bound(*filed, cover=file_cover),
            **position_sheets(positions, self.revision.number),
        }

    def _papers(
        self, position: QuotePosition, selection: Selection, catalogs: Sequence[Catalog], shared: Sequence[str]
    ) -> tuple[_Papers, bool]:
        """And whether they rest on the samples."""
        duty, choice, style = position.duty, position.choice, self.style
        by_id = {catalog.id: catalog for catalog in catalogs}
        catalog = by_id[choice.catalog]
        procedure, unit = procedure_for(catalog), unit_in(catalog, choice.designation)
        description = description_of(catalog, unit, duty)
        is_marked = is_sample(catalog, views.citations(description, [choice]))
        drawing = drawing_of(self.connection, description, self.warn)
        heading = documents.Heading(catalog.title, catalog.edition, duty, choice, self.day, is_marked, drawing)
        # An alternative of which nothing is known is none.
        others = (
            candidate
            for candidate in selection.shortlist(_ALTERNATIVES_PER_CATALOG)
            if candidate is not choice and candidate.ratio and candidate.is_rated
        )
        listed = (choice, *others)
        offered = {candidate.catalog for candidate in listed}
        nearest = {it.catalog: it for it in reversed(selection.rejected) if it.catalog not in offered and it.ratio}
        misses = [nearest[catalog_id] for catalog_id in sorted(nearest)]
        shows_samples = any(is_sample(by_id[it.catalog], views.citations(None, [it])) for it in (*listed, *misses))
        titles = {catalog.id: catalog.title for catalog in catalogs}
        papers = _Papers(
            documents.datasheet_pdf(heading, unit, description, style, True, shared),
            documents.datasheet_pdf(heading, unit, description, style),
            documents.order_sheet_pdf(heading, unit, procedure.order_text(unit, duty, choice), style),
            documents.comparison_pdf(replace(heading, is_sample=shows_samples), listed, misses, titles, style),
            questionnaire_pdf(heading, questionnaire_for(procedure, duty, choice), style),
        )
        return papers, is_marked

    def _json(self) -> bytes:
        results = [
            {"duty": it.duty.model_dump(mode="json", exclude_unset=True), "choice": it.choice.to_dict()}
            | selection.to_dict()
            for it, selection, _ in self.choosings
        ]
        whole = {"positions": results} if results[1:] else results[0]
        return json.dumps(whole, indent=2, ensure_ascii=False).encode()
