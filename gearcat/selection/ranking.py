"""Asks every catalog and puts the answers in order."""

import heapq
import math
from collections.abc import Sequence
from dataclasses import replace

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.duty import Duty
from gearcat.schemas.papers import Designation
from gearcat.schemas.phrases import phrase
from gearcat.schemas.results import Candidate, Selection, Verdict
from gearcat.selection.accounting import Account, demands_of
from gearcat.selection.checks import consult, refused
from gearcat.selection.facts import Facts
from gearcat.selection.registry import procedure_for


def can_select(catalog: Catalog) -> bool:
    return "ratings" in catalog.tables or not procedure_for(catalog.id).needs_ratings


def select_units(catalogs: Sequence[Catalog], duty: Duty) -> Selection:
    """Passing units before unverified ones; each vendor's own order, merged by how little they are oversized."""
    answers, undecided, notes = [], [], []
    facts = Facts(duty)
    demands = demands_of(facts)
    for catalog in catalogs:
        if not can_select(catalog):
            notes.append(f"{catalog.id} was not asked: edition {catalog.edition} has no ratings to select from")
            continue
        if catalog.is_draft:
            notes.append(f"edition {catalog.edition} of {catalog.id} is a draft")
        procedure = procedure_for(catalog.id)
        account = Account(procedure, catalog, facts, demands)
        answer = [account.settle(_completed(candidate, duty)) for candidate in procedure.select(catalog, facts)]
        if answer and len(catalogs) > 1 and all(map(_is_undecided, answer)):
            undecided.append(answer[0])
        else:
            answers.append(answer)
    fitting: list[Candidate] = []
    for verdict in (Verdict.PASS, Verdict.UNVERIFIED):
        lists = ([candidate for candidate in answer if candidate.verdict is verdict] for answer in answers)
        fitting += heapq.merge(*lists, key=lambda candidate: -candidate.utilisation)
    failing = [candidate for answer in answers for candidate in answer if candidate.verdict is Verdict.FAIL]
    # A catalog that could check nothing is shown once, last; it is no reason to say that something fits.
    if fitting or not failing:
        fitting += undecided
    else:
        notes += [f"{candidate.catalog} could check nothing: {candidate.checks[0].reason}" for candidate in undecided]
    return Selection(duty, tuple(fitting), tuple(sorted(failing, key=_shortfall)), tuple(notes))


def verify_unit(catalog: Catalog, designation: Designation, duty: Duty) -> Candidate:
    procedure, facts = procedure_for(catalog.id), Facts(duty)
    candidate = _completed(procedure.verify(catalog, designation, facts), duty)
    return Account(procedure, catalog, facts, demands_of(facts)).settle(candidate)


def offers_of(catalog: Catalog, duty: Duty) -> list[Candidate]:
    """Every unit near the duty's speed, failing ones too, in the vendor's order."""
    procedure, facts = procedure_for(catalog.id), Facts(duty)
    account = Account(procedure, catalog, facts, demands_of(facts))
    return [account.settle(_completed(candidate, duty)) for candidate in procedure.select(catalog, facts)]


def _completed(candidate: Candidate, duty: Duty) -> Candidate:
    """With a check for each demand that the vendor's procedure does not know."""
    if procedure_for(candidate.catalog).waivers:
        return candidate
    if duty.second_input_speed_rpm is None and not duty.direction and not duty.back_driving:
        return candidate
    checks, known = list(candidate.checks), {check.id for check in candidate.checks}
    if duty.second_input_speed_rpm is not None and not procedure_for(candidate.catalog).has_differentials:
        checks.append(refused("differential", phrase("the unit has no second input")))
    elif duty.direction and "direction" not in known:
        checks.append(consult("direction", phrase("the vendor must confirm the direction of rotation")))
    if duty.back_driving and "back_driving" not in known:
        checks.append(consult("back_driving", phrase("the vendor must confirm that the load may drive the unit back")))
    return replace(candidate, checks=tuple(checks))


def _is_undecided(candidate: Candidate) -> bool:
    return candidate.ratio is None and all(check.verdict is Verdict.UNVERIFIED for check in candidate.checks)


def _shortfall(candidate: Candidate) -> list[float]:
    # A speed is missed by a share of itself, not of its tolerance.
    failed = (check for check in candidate.checks if check.verdict is Verdict.FAIL)
    shares = (
        1 + (check.required or 0) / 100 if check.id == "output_speed" else check.utilisation or math.inf
        for check in failed
    )
    return sorted(shares, reverse=True)
