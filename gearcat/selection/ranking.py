"""Asks every catalog and puts the answers in order."""

import heapq
import math
from collections.abc import Sequence

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.duty import Duty
from gearcat.schemas.results import Candidate, Selection, Verdict
from gearcat.selection.procedure import procedures


def select_units(catalogs: Sequence[Catalog], duty: Duty) -> Selection:
    """Passing units before unverified ones; each vendor's own order, merged by how little they are oversized."""
    answers, notes = [], []
    for catalog in catalogs:
        if catalog.id not in procedures():
            notes.append(f"{catalog.id} was not asked: gearcat has no selection procedure for it")
        elif "ratings" not in catalog.tables and procedures()[catalog.id].needs_ratings:
            notes.append(f"{catalog.id} was not asked: edition {catalog.edition} has no ratings to select from")
        else:
            answers.append(procedures()[catalog.id].select(catalog, duty))
    fitting: list[Candidate] = []
    for verdict in (Verdict.PASS, Verdict.UNVERIFIED):
        lists = ([candidate for candidate in answer if candidate.verdict is verdict] for answer in answers)
        fitting += heapq.merge(*lists, key=lambda candidate: -candidate.utilisation)
    failing = [candidate for answer in answers for candidate in answer if candidate.verdict is Verdict.FAIL]
    return Selection(duty, tuple(fitting), tuple(sorted(failing, key=_shortfall)), tuple(notes))


def _shortfall(candidate: Candidate) -> list[float]:
    return sorted(
        (check.utilisation or math.inf for check in candidate.checks if check.verdict is Verdict.FAIL), reverse=True
    )
