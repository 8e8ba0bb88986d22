"""Asks every catalog and puts the answers in order."""

import heapq
import math
from collections.abc import Iterable, Mapping, Sequence

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.duty import Duty
from gearcat.schemas.papers import Designation
from gearcat.schemas.results import Candidate, Selection, Verdict
from gearcat.selection.accounting import Account, demands_of
from gearcat.selection.facts import Facts
from gearcat.selection.registry import procedure_for


def can_select(catalog: Catalog) -> bool:
    return "ratings" in catalog.tables or not procedure_for(catalog).needs_ratings


def select_units(catalogs: Sequence[Catalog], duty: Duty) -> Selection:
    facts = Facts(duty)
    demands = demands_of(facts)
    offers = [offer for catalog in filter(can_select, catalogs) for offer in _offers(catalog, facts, demands)]
    fitting = in_order(offer for offer in offers if offer.verdict is not Verdict.FAIL)
    failing = [offer for offer in offers if offer.verdict is Verdict.FAIL]
    if len(catalogs) > 1:
        # A catalog's smallest mere size is shown last; it is no reason to say that something fits.
        rated = [offer for offer in fitting if offer.is_rated]
        sizes = {offer.catalog: offer for offer in reversed(fitting) if not offer.is_rated}
        fitting = [*rated, *sizes.values()] if rated else []
        failing = [offer for offer in failing if offer.is_rated]
    return Selection(duty, tuple(fitting), tuple(sorted(failing, key=_shortfall)), notes_on(catalogs))


def class_of(candidate: Candidate) -> tuple[bool, bool, int]:
    """Units that fit come before oversized ones, and then those that pass before unverified ones."""
    return not candidate.is_rated, candidate.oversized, candidate.verdict.rank


def in_order(candidates: Iterable[Candidate]) -> list[Candidate]:
    """Within a class each catalog keeps its order, and the catalogs are merged by how little they are oversized."""
    classes: dict[tuple[bool, bool, int], dict[str, list[Candidate]]] = {}
    for candidate in candidates:
        classes.setdefault(class_of(candidate), {}).setdefault(candidate.catalog, []).append(candidate)
    return [
        candidate
        for rank in sorted(classes)
        for candidate in heapq.merge(*classes[rank].values(), key=lambda candidate: -candidate.utilisation)
    ]


def notes_on(catalogs: Sequence[Catalog]) -> tuple[str, ...]:
    notes = []
    for catalog in catalogs:
        if not can_select(catalog):
            notes.append(f"{catalog.id} was not asked: edition {catalog.edition} has no ratings to select from")
            continue
        if catalog.is_draft:
            notes.append(f"edition {catalog.edition} of {catalog.id} is a draft")
        if not catalog.table("ratings").rows:
            notes.append(missing_ratings(catalog))
        if catalog.unread:
            notes.append(_unread_figures(catalog))
    return tuple(notes)


def missing_ratings(catalog: Catalog) -> str:
    remedy = f"import them with 'gearcat ingest SHEET --catalog {catalog.id}'"
    return f"{catalog.id} has no unit to quote, since its ratings are missing from edition {catalog.edition}: {remedy}"


def _unread_figures(catalog: Catalog) -> str:
    tables = ", ".join(dict.fromkeys(name.partition(".")[0] for name in catalog.unread))
    return (
        f"edition {catalog.edition} of {catalog.id} was read by an earlier gearcat and lacks figures of {tables}, so "
        f"checks that need them are unverified: run 'gearcat ingest FILE --catalog {catalog.id} --publish' "
        "with the whole catalog"
    )


def verify_unit(catalog: Catalog, designation: Designation, duty: Duty) -> Candidate:
    procedure, facts = procedure_for(catalog), Facts(duty)
    return Account(procedure, catalog, facts, demands_of(facts)).settle(procedure.verify(catalog, designation, facts))


def offers_of(catalog: Catalog, duty: Duty) -> list[Candidate]:
    """Every unit near the duty's speed, failing ones too, in the vendor's order."""
    facts = Facts(duty)
    return _offers(catalog, facts, demands_of(facts))


def _offers(catalog: Catalog, facts: Facts, demands: Mapping[str, bool]) -> list[Candidate]:
    procedure = procedure_for(catalog)
    account = Account(procedure, catalog, facts, demands)
    return [account.settle(candidate) for candidate in procedure.select(catalog, facts)]


def _shortfall(candidate: Candidate) -> list[float]:
    # A speed is missed by a share of itself, not of its tolerance.
    failed = (check for check in candidate.checks if check.verdict is Verdict.FAIL)
    shares = (
        1 + (check.required or 0) / 100 if check.id == "output_speed" else check.utilisation or math.inf
        for check in failed
    )
    return sorted(shares, reverse=True)
