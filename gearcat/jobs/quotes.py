"""Quote packs: written, recorded, listed and made again."""

import hashlib
import json
import sqlite3
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from gearcat.catalog_db import quotes
from gearcat.catalog_db.connection import open_store, transaction
from gearcat.catalog_db.quotes import Recipe
from gearcat.jobs import PathLike
from gearcat.jobs.duties import DutyLike, load_duty
from gearcat.jobs.papers import Warn, python_warning
from gearcat.jobs.selecting import catalogs_to_ask, designation_in, published
from gearcat.jobs.styles import StyleLike, load_style
from gearcat.jobs.topping_up import topped_up
from gearcat.output.files import write_atomically
from gearcat.schemas.catalog import Catalog
from gearcat.schemas.duty import Duty
from gearcat.schemas.errors import BadInputError, NothingFitsError
from gearcat.schemas.listings import QuoteRecord
from gearcat.schemas.phrases import phrase
from gearcat.schemas.results import Candidate, Selection, Verdict
from gearcat.selection.equipping import equipped
from gearcat.selection.questionnaire import questionnaire_for
from gearcat.selection.ranking import missing_ratings, select_units, verify_unit
from gearcat.selection.registry import description_of, procedure_for, unit_in

_ALTERNATIVES_PER_CATALOG = 3


@dataclass(frozen=True)
class Quote:
    choice: Candidate
    files: tuple[Path, ...]
    number: int  # in the store


def write_quote(
    duty: DutyLike,
    out: PathLike,
    *,
    catalog: str | None = None,
    designation: str | None = None,
    style: StyleLike = None,
    warn: Warn = python_warning,
    db: PathLike | None = None,
) -> Quote:
    """Writes the papers for the best unit, or the named one, into a folder, and records the quote."""
    stated, house_style = load_duty(duty), load_style(style)
    with open_store(db) as connection:
        catalogs = catalogs_to_ask(connection, catalog)
        selection = select_units(catalogs, stated)
        if designation is not None:
            unit = designation_in(connection, designation)
            if catalog not in (None, unit.catalog):
                raise BadInputError(f"{unit.designation} belongs to {unit.catalog}, not to {catalog}")
            asked = next((catalog for catalog in catalogs if catalog.id == unit.catalog), None)
            choice = _named(asked or published(connection, unit.catalog), unit.designation, selection)
            if choice.verdict is Verdict.FAIL:
                raise NothingFitsError(f"{choice.designation} fails {choice.failures()}")
        elif selection.candidates:
            choice = selection.candidates[0]
        else:
            raise NothingFitsError(selection.why_nothing_fits())
        if not choice.is_rated:
            raise NothingFitsError(missing_ratings(published(connection, choice.catalog)))
        recipe = Recipe({catalog.id: catalog.edition for catalog in catalogs}, house_style, date.today())
        papers = _pack(catalogs, selection, choice, recipe, warn)
        # No pack without its record, and no record without its pack.
        with transaction(connection):
            number = quotes.record_quote(connection, stated, choice, recipe, _digests(papers))
            return Quote(choice, _written(papers, out), number)


def list_quotes(*, db: PathLike | None = None) -> list[QuoteRecord]:
    with open_store(db) as connection:
        return quotes.list_quotes(connection)


def reissue_quote(quote: str | int, out: PathLike, *, warn: Warn = python_warning, db: PathLike | None = None) -> Quote:
    """Makes a recorded pack again, from the editions and the style of then: by its number, or a reference's latest."""
    with open_store(db) as connection:
        record = _find(connection, quote)
        recipe, digests = quotes.recipe_of(connection, record)
        catalogs = {
            catalog_id: topped_up(connection, catalog_id, label) for catalog_id, label in recipe.editions.items()
        }
        selection = select_units(list(catalogs.values()), Duty.parse(record.stated))
        quoted = catalogs[record.catalog]
        choice = _named(quoted, record.designation, selection)
        if choice.verdict is Verdict.FAIL:
            choice = _named(quoted, equipped(quoted, record.designation, selection.duty).designation, selection)
        papers = _pack(list(catalogs.values()), selection, choice, recipe, warn)
    if differing := [name for name, digest in _digests(papers).items() if digests.get(name) != digest]:
        warn(f"{', '.join(differing)}: not the bytes first written, since gearcat, a library or a font has changed")
    if choice.verdict != record.verdict:
        warn(f"the verdict was {record.verdict}, and this version of gearcat finds {choice.verdict}")
    return Quote(choice, _written(papers, out), record.number)


def _find(connection: sqlite3.Connection, quote: str | int) -> QuoteRecord:
    records = quotes.list_quotes(connection)
    found = [record for record in records if record.reference == quote] or [
        record for record in records if str(record.number) == str(quote).removeprefix("#")
    ]
    if not found:
        raise BadInputError(f"The store has no quote '{str(quote)[:80]}'", "'gearcat quotes' lists them.")
    return found[-1]


def _named(catalog: Catalog, designation: str, selection: Selection) -> Candidate:
    listed = (
        candidate
        for candidate in selection.candidates
        if (candidate.catalog, candidate.designation) == (catalog.id, designation)
    )
    return next(listed, None) or verify_unit(catalog, unit_in(catalog, designation), selection.duty)


def _pack(
    catalogs: Sequence[Catalog], selection: Selection, choice: Candidate, recipe: Recipe, warn: Warn
) -> dict[str, bytes]:
    from gearcat.output import documents
    from gearcat.output.merging import merged_pdf
    from gearcat.output.questionnaires import questionnaire_pdf
    from gearcat.output.sandbox import wording_of

    catalog = next(catalog for catalog in catalogs if catalog.id == choice.catalog)
    duty, style, procedure = selection.duty, recipe.style, procedure_for(catalog)
    unit = unit_in(catalog, choice.designation)
    heading = documents.Heading(catalog.title, catalog.edition, duty, choice, recipe.day)
    # An alternative of which nothing is known is none that a customer should be shown.
    others = (
        candidate
        for candidate in selection.shortlist(_ALTERNATIVES_PER_CATALOG)
        if candidate is not choice and candidate.ratio and candidate.is_rated
    )
    listed = (choice, *others)
    offered = {candidate.catalog for candidate in listed}
    misses = {
        candidate.catalog: candidate
        for candidate in reversed(selection.rejected)
        if candidate.catalog not in offered and candidate.ratio
    }
    titles = {catalog.id: catalog.title for catalog in catalogs}
    datasheet = documents.datasheet_pdf(heading, unit, description_of(catalog, unit, duty), style)
    order = documents.order_sheet_pdf(heading, unit, procedure.order_text(unit, duty, choice), style)
    questionnaire = questionnaire_pdf(heading, questionnaire_for(procedure, duty, choice), style)
    comparison = documents.comparison_pdf(
        heading, listed, [misses[catalog_id] for catalog_id in sorted(misses)], titles, style
    )
    bound = {
        phrase("Datasheet"): datasheet,
        phrase("Order sheet"): order,
        phrase("Alternatives"): comparison,
        phrase("Selection questionnaire"): questionnaire,
    }
    for text in dict.fromkeys(text for pdf in bound.values() for text in pdf.warnings):
        warn(text)
    result = {
        "duty": duty.model_dump(mode="json", exclude_unset=True),
        "choice": choice.to_dict(),
        **selection.to_dict(),
    }
    return {
        "datasheet.pdf": datasheet.data,
        "order.pdf": order.data,
        "questionnaire.pdf": questionnaire.data,
        "selection.json": json.dumps(result, indent=2, ensure_ascii=False).encode(),
        "comparison.pdf": comparison.data,
        "quote.pdf": merged_pdf([(wording_of(style).say(title), pdf.data) for title, pdf in bound.items()]),
    }


def _digests(papers: Mapping[str, bytes]) -> dict[str, str]:
    return {name: hashlib.sha256(data).hexdigest() for name, data in papers.items()}


def _written(papers: Mapping[str, bytes], out: PathLike) -> tuple[Path, ...]:
    return tuple(write_atomically(Path(out) / name, data) for name, data in papers.items())
