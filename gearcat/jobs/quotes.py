"""Quotes: written, recorded, revised, listed and made again."""

import hashlib
import sqlite3
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from gearcat.catalog_db import quotes
from gearcat.catalog_db.connection import open_store, transaction
from gearcat.catalog_db.quotes import Recipe
from gearcat.jobs import PathLike
from gearcat.jobs.duties import DutyLike, load_duty
from gearcat.jobs.papers import Warn, python_warning
from gearcat.jobs.revising import changes_between, new_offers, recorded_offers
from gearcat.jobs.selecting import Catalogs, catalogs_to_ask, designation_in, ids_of, published
from gearcat.jobs.styles import StyleLike, load_style
from gearcat.jobs.topping_up import topped_up
from gearcat.output.files import staged
from gearcat.schemas.catalog import Catalog
from gearcat.schemas.duty import Duty
from gearcat.schemas.errors import BadInputError, GearcatError, NothingFitsError
from gearcat.schemas.listings import QuoteRecord
from gearcat.schemas.quotes import QuotePosition, Revision, labels_of
from gearcat.schemas.results import Candidate, Selection, Verdict
from gearcat.schemas.style import Style
from gearcat.selection.equipping import equipped
from gearcat.selection.ranking import missing_ratings, select_units, verify_unit
from gearcat.selection.registry import unit_in

if TYPE_CHECKING:
    from gearcat.jobs.packs import Choosing

MAX_POSITIONS = 200


@dataclass(frozen=True)
class Quote:
    choice: Candidate  # of its first position
    files: tuple[Path, ...]
    number: int  # in the store
    positions: tuple[QuotePosition, ...] = ()
    revision: int = 1
    changes: tuple[str, ...] = ()  # since the revision before


@dataclass(frozen=True)
class Request:
    """For one position."""

    duty: Duty
    catalog: Catalogs = None
    designation: str | None = None


def write_quote(
    duty: DutyLike | Sequence[DutyLike],
    out: PathLike,
    *,
    catalog: Catalogs = None,
    designation: str | None = None,
    revise: str | int | None = None,
    style: StyleLike = None,
    warn: Warn = python_warning,
    db: PathLike | None = None,
) -> Quote:
    """Writes the papers for the best unit, or the named one, into a folder, and records the quote.

    A list of duties gives one quote with a position for each. With `revise`, the number or reference of a quote, they
    replace that quote's positions of the same `position` or are added to them.
    """
    duties = [duty] if isinstance(duty, str) or not isinstance(duty, Sequence) else duty
    requests = [Request(load_duty(stated), catalog, designation) for stated in duties]
    if revise is not None:
        return revise_quote(revise, requests, out, style=load_style(style), warn=warn, db=db)
    house_style = load_style(style)
    with open_store(db) as connection:
        return write_positions(connection, choose_all(connection, requests), out, house_style, warn)


def revise_quote(
    quote: str | int,
    requests: Sequence[Request],
    out: PathLike,
    *,
    withdrawn: Collection[str] = (),
    style: Style,
    warn: Warn,
    db: PathLike | None,
) -> Quote:
    """The other positions keep their units, which are checked against today's editions."""
    with open_store(db) as connection:
        earlier = find_positions(connection, quote)
        offers = recorded_offers(earlier)
        revised = {label: Request(duty, None, code) for label, (duty, code, _) in offers.items()}
        for request in requests:
            if not request.duty.position and len(offers) > 1:
                raise BadInputError(f"Quote {quote} has several positions", "State which position the duty is for.")
            revised[request.duty.position or next(iter(offers))] = request
        kept = {label: request for label, request in revised.items() if label not in withdrawn}
        shared = {"reference": earlier[0].reference, "customer": earlier[0].customer}
        labelled = [
            replace(it, duty=Duty.parse(shared | it.duty.stated() | ({"position": label} if len(revised) > 1 else {})))
            for label, it in kept.items()
        ]
        return write_positions(connection, choose_all(connection, labelled), out, style, warn, earlier)


def choose_all(connection: sqlite3.Connection, requests: Sequence[Request]) -> list["Choosing"]:
    labels = labels_of([request.duty.position for request in requests])
    check_positions([request.duty for request in requests])
    choosings = []
    for label, request in zip(labels, requests, strict=True):
        try:
            choosings.append(choose(connection, request, label))
        except GearcatError as error:
            raise (type(error)(f"Position {label}: {error.cause}", error.remedy) if labels[1:] else error) from None
    return choosings


def check_positions(duties: Sequence[Duty]) -> None:
    if not 0 < len(duties) <= MAX_POSITIONS:
        raise BadInputError(f"A quote has 1 to {MAX_POSITIONS} positions, not {len(duties)}")
    labels = labels_of([duty.position for duty in duties])
    if twice := next((label for label in labels if labels.count(label) > 1), None):
        raise BadInputError(f"Position {twice} stands twice in one quote", "Give each drive its own.")
    for name in ("reference", "customer"):
        if (values := list(dict.fromkeys(getattr(duty, name) for duty in duties if getattr(duty, name))))[1:]:
            raise BadInputError(f"The positions of one quote have two {name}s: '{values[0]}' and '{values[1]}'")


def choose(connection: sqlite3.Connection, request: Request, label: str) -> "Choosing":
    catalogs = catalogs_to_ask(connection, request.catalog)
    selection = select_units(catalogs, request.duty)
    if request.designation is not None:
        unit, asked = designation_in(connection, request.designation), ids_of(request.catalog)
        if asked and unit.catalog not in asked:
            raise BadInputError(f"{unit.designation} belongs to {unit.catalog}, not to {', '.join(asked)}")
        stored = next((catalog for catalog in catalogs if catalog.id == unit.catalog), None)
        choice = _named(stored or published(connection, unit.catalog), unit.designation, selection)
        if choice.verdict is Verdict.FAIL:
            raise NothingFitsError(f"{choice.designation} fails {choice.failures()}")
    elif selection.candidates:
        choice = selection.candidates[0]
    else:
        raise NothingFitsError(selection.why_nothing_fits())
    if not choice.is_rated:
        raise NothingFitsError(missing_ratings(published(connection, choice.catalog)))
    return _choosing(label, selection, choice, catalogs)


def write_positions(
    connection: sqlite3.Connection,
    choosings: Sequence["Choosing"],
    out: PathLike,
    style: Style,
    warn: Warn,
    earlier: Sequence[QuoteRecord] = (),
) -> Quote:
    from gearcat.jobs.packs import Pack

    choosings = _under_one_heading(choosings)
    positions, day = [position for position, *_ in choosings], date.today()
    revision = _revision(connection, earlier, positions)
    papers = Pack(connection, choosings, revision, style, day, warn).files()
    # No pack without its record, and no record without its pack.
    with staged({Path(out) / name: data for name, data in papers.items()}), transaction(connection):
        numbers = []
        for position, _, catalogs in choosings:
            recipe = Recipe({catalog.id: catalog.edition for catalog in catalogs}, style, day)
            numbers.append(quotes.record_quote(connection, position.duty, position.choice, recipe, _digests(papers)))
        quotes.bind(connection, numbers, revision.number, revision.revises)
    if earlier:
        _remove_outdated(Path(out), quotes.recipe_of(connection, earlier[0])[1], papers)
    return _quote(positions, papers, out, numbers[0], revision)


def list_quotes(*, db: PathLike | None = None) -> list[QuoteRecord]:
    """One record for each position."""
    with open_store(db) as connection:
        return quotes.list_quotes(connection)


def reissue_quote(quote: str | int, out: PathLike, *, warn: Warn = python_warning, db: PathLike | None = None) -> Quote:
    """Makes a recorded pack again, from the editions and the style of then: by its number, or a reference's latest."""
    from gearcat.jobs.packs import Pack

    with open_store(db) as connection:
        records = find_positions(connection, quote)
        labels = labels_of([record.position for record in records])
        choosings = [_chosen_again(connection, *pair) for pair in zip(labels, records, strict=True)]
        recipe, digests = quotes.recipe_of(connection, records[0])
        revision = recorded_revision(connection, records)
        papers = Pack(connection, choosings, revision, recipe.style, recipe.day, warn).files()
    positions = [position for position, *_ in choosings]
    if differing := [name for name, digest in _digests(papers).items() if digests.get(name) != digest]:
        warn(f"{', '.join(differing)}: not the bytes first written, since gearcat, a library or a font has changed")
    for record, position in zip(records, positions, strict=True):
        if (verdict := position.choice.verdict) != record.verdict:
            where = f"position {position.label}: " if records[1:] else ""
            warn(f"{where}the verdict was {record.verdict}, and this version of gearcat finds {verdict}")
    with staged({Path(out) / name: data for name, data in papers.items()}):
        return _quote(positions, papers, out, records[0].quote, revision)


def find_positions(connection: sqlite3.Connection, quote: str | int) -> list[QuoteRecord]:
    """Of the quote that has a position with this number, or of a reference's latest."""
    records = quotes.list_quotes(connection)
    found = [record for record in records if record.reference == quote] or [
        record for record in records if str(record.number) == str(quote).removeprefix("#")
    ]
    if not found:
        raise BadInputError(f"The store has no quote '{str(quote)[:80]}'", "'gearcat quotes' lists them.")
    return [record for record in records if record.quote == found[-1].quote]


def recorded_revision(connection: sqlite3.Connection, records: Sequence[QuoteRecord]) -> Revision:
    if not (revises := records[0].revises):
        return Revision()
    earlier = find_positions(connection, revises)
    changes = changes_between(recorded_offers(earlier), recorded_offers(records))
    return Revision(records[0].revision, revises, _day(connection, earlier[0]), changes)


def _revision(
    connection: sqlite3.Connection, earlier: Sequence[QuoteRecord], positions: Sequence[QuotePosition]
) -> Revision:
    """A quote that changes nothing is the same revision once more."""
    if not earlier:
        return Revision()
    if changes := changes_between(recorded_offers(earlier), new_offers(positions)):
        return Revision(earlier[0].revision + 1, earlier[0].quote, _day(connection, earlier[0]), changes)
    return recorded_revision(connection, earlier)


def _day(connection: sqlite3.Connection, record: QuoteRecord) -> date:
    return quotes.recipe_of(connection, record)[0].day


def _under_one_heading(choosings: Sequence["Choosing"]) -> list["Choosing"]:
    """A reference or a customer that one position states holds for all."""
    duties = [position.duty for position, *_ in choosings]
    shared = {name: text for duty in duties for name in ("reference", "customer") if (text := getattr(duty, name))}
    return [
        (replace(position, duty=position.duty.model_copy(update=shared)), selection, catalogs)
        for position, selection, catalogs in choosings
    ]


def _chosen_again(connection: sqlite3.Connection, label: str, record: QuoteRecord) -> "Choosing":
    editions = quotes.recipe_of(connection, record)[0].editions
    catalogs = {catalog_id: topped_up(connection, catalog_id, edition) for catalog_id, edition in editions.items()}
    selection = select_units(list(catalogs.values()), Duty.parse(record.stated))
    quoted = catalogs[record.catalog]
    choice = _named(quoted, record.designation, selection)
    if choice.verdict is Verdict.FAIL:
        choice = _named(quoted, equipped(quoted, record.designation, selection.duty).designation, selection)
    return _choosing(label, selection, choice, list(catalogs.values()))


def _choosing(label: str, selection: Selection, choice: Candidate, catalogs: Sequence[Catalog]) -> "Choosing":
    series = next(catalog.title for catalog in catalogs if catalog.id == choice.catalog)
    return QuotePosition(label, selection.duty, choice, series), selection, catalogs


def _named(catalog: Catalog, designation: str, selection: Selection) -> Candidate:
    listed = (
        candidate
        for candidate in selection.candidates
        if (candidate.catalog, candidate.designation) == (catalog.id, designation)
    )
    return next(listed, None) or verify_unit(catalog, unit_in(catalog, designation), selection.duty)


def _digests(papers: Mapping[str, bytes]) -> dict[str, str]:
    return {name: hashlib.sha256(data).hexdigest() for name, data in papers.items()}


def _remove_outdated(folder: Path, earlier: Mapping[str, str], papers: Collection[str]) -> None:
    """Such as the order sheet of a vendor that a revision has dropped; only if it is still as gearcat wrote it."""
    for path in (folder / Path(name).name for name in earlier if name not in papers):
        with suppress(OSError):
            if hashlib.sha256(path.read_bytes()).hexdigest() == earlier.get(path.name):
                path.unlink()


def _quote(
    positions: Sequence[QuotePosition], papers: Collection[str], out: PathLike, number: int, revision: Revision
) -> Quote:
    files = tuple(Path(out) / name for name in papers)
    return Quote(positions[0].choice, files, number, tuple(positions), revision.number, revision.changes)
