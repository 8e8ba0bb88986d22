"""Re-runs recorded quotes on another edition."""

import json
import sqlite3
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import get_args

from gearcat.catalog_db import editions, quotes
from gearcat.catalog_db.matching import match_rows
from gearcat.jobs.topping_up import topped_up
from gearcat.schemas.catalog import Catalog
from gearcat.schemas.changes import AffectedQuote, CheckChange, Proposal
from gearcat.schemas.duty import Cooling, Duty
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.listings import QuoteRecord
from gearcat.schemas.results import Candidate, Check, Verdict
from gearcat.selection.equipping import equipped
from gearcat.selection.ranking import can_select, select_units, verify_unit
from gearcat.selection.registry import procedure_for, unit_in

_EQUIPMENT = ("Cooling", "Lubrication")  # lines of the order that a procedure settles, and a code may leave open
_NAMES = ("reference", "customer", "position", "tag")  # of a duty's fields, those that decide nothing


@dataclass(frozen=True)
class Impact:
    affected: tuple[AffectedQuote, ...]  # the worst first
    checked: int
    notes: tuple[str, ...]


@dataclass(frozen=True)
class _Outcome:
    now: Verdict
    reason: str
    checks: tuple[CheckChange, ...] = ()
    replacement: Proposal | None = None


def impact_of(connection: sqlite3.Connection, new: Catalog) -> Impact:
    """A customer may hold any offer made to them, so only an exact repeat gives way to its latest record."""
    recorded = quotes.list_quotes(connection)
    latest = {(record.reference, record.position): record.number for record in recorded if record.reference}
    offers = {
        (record.designation, json.dumps(record.stated, sort_keys=True)): record
        for record in recorded
        if record.catalog == new.id
    }
    rerun = _Rerun(connection, new)
    affected, notes = [], []
    for record in offers.values():
        try:
            outcome = rerun.outcome(record)
        except sqlite3.Error:
            raise
        except Exception as error:  # one quote that this version cannot read must not hide the others
            notes.append(f"Quote {record.number} ({record.reference}) could not be checked: {str(error)[:300]}")
            continue
        if outcome:
            again = latest.get((record.reference, record.position))
            affected.append(
                AffectedQuote(
                    reference=record.reference,
                    was=Verdict(record.verdict),
                    number=record.number,
                    customer=record.customer,
                    designation=record.designation,
                    edition=record.edition,
                    quoted_again_as=None if again == record.number else again,
                    **vars(outcome),
                )
            )
    affected.sort(key=lambda quote: (-quote.now.rank, quote.number))
    return Impact(tuple(affected), len(offers) - len(notes), tuple(notes))


def verdicts_today(connection: sqlite3.Connection, records: Sequence[QuoteRecord]) -> dict[int, Verdict]:
    """By their numbers, of those quotes to which the current edition gives another verdict."""
    current, verdicts = editions.current_labels(connection), dict[int, Verdict]()
    outdated = [record for record in records if current.get(record.catalog, record.edition) != record.edition]
    for catalog_id in {record.catalog for record in outdated}:
        rerun = _Rerun(connection, topped_up(connection, catalog_id, current[catalog_id]))
        for record in (record for record in outdated if record.catalog == catalog_id):
            try:
                outcome = rerun.outcome(record)
            except BadInputError:
                outcome = _Outcome(Verdict.UNVERIFIED, "this version cannot read the quote")
            verdicts |= {record.number: outcome.now} if outcome and outcome.now != record.verdict else {}
    return verdicts


class _Rerun:
    """One new edition, with what its many quotes share."""

    def __init__(self, connection: sqlite3.Connection, new: Catalog) -> None:
        self._connection, self._new = connection, new
        current = editions.current_labels(connection).items()
        self._others = [
            topped_up(connection, catalog_id, label) for catalog_id, label in current if catalog_id != new.id
        ]
        self._editions: dict[str, tuple[Catalog, set[str]]] = {}
        self._outcomes: dict[str, _Outcome | None] = {}

    def outcome(self, record: QuoteRecord) -> _Outcome | None:
        """None if the quote stands."""
        stated = {name: value for name, value in record.stated.items() if name not in _NAMES}
        case = json.dumps([record.edition, record.designation, record.verdict, stated], sort_keys=True)
        if case not in self._outcomes:
            self._outcomes[case] = self._work_out(record, Duty.parse(stated))
        return self._outcomes[case]

    def _work_out(self, record: QuoteRecord, duty: Duty) -> _Outcome | None:
        was, code = Verdict(record.verdict), record.designation
        old, withdrawn = self._edition(record.edition)
        before = equipped(old, code, duty)
        try:
            free = equipped(self._new, code, duty)
            quoted = unit_in(self._new, before.designation)
        except BadInputError as error:
            return self._without_unit(duty, was, f"{error}")
        rows = _rating_rows(before)
        if rows and rows <= withdrawn and not _rating_rows(free):
            return self._without_unit(duty, was, f"edition {self._new.edition} has no ratings for it")
        after = free if free.designation == quoted.designation else verify_unit(self._new, quoted, duty)
        if after.cooling != before.cooling and before.cooling in get_args(Cooling):
            # The code leaves the cooling open, but the customer was offered this one.
            as_quoted = duty.model_copy(update={"cooling": (before.cooling,)})
            after = verify_unit(self._new, quoted, as_quoted)
        quoted_with, needed = _equipment(old, before, duty), _equipment(self._new, after, duty)
        if after.verdict is was and (quoted_with == needed or free.verdict is Verdict.FAIL):
            return None
        checks = tuple(_changed_checks(before, after))
        reasons = list(map(_in_words, checks))
        is_refitted = free.verdict is not Verdict.FAIL and (free is not after or quoted_with != needed)
        if is_refitted:
            reasons.append(f"quoted with {quoted_with}; now needs {_equipment(self._new, free, duty)}")
        if is_refitted and free.verdict.rank <= was.rank:
            replacement: Proposal | None = replace(_proposal(free), cooling=_equipment(self._new, free, duty))
        else:
            replacement = self._replacement(duty, after.verdict) if after.verdict.rank > was.rank else None
        reason = "; ".join(reasons) or "this version of gearcat judges the quoted edition's figures otherwise"
        return _Outcome(after.verdict, reason, checks, replacement)

    def _edition(self, label: str) -> tuple[Catalog, set[str]]:
        """With the keys of its ratings that the new edition lacks."""
        if label not in self._editions:
            old = topped_up(self._connection, self._new.id, label)
            withdrawn = match_rows(old.table("ratings"), self._new.table("ratings")).withdrawn
            self._editions[label] = old, {repr(dict(row.key)) for row in withdrawn}
        return self._editions[label]

    def _without_unit(self, duty: Duty, was: Verdict, cause: str) -> _Outcome | None:
        if self._new.table("ratings").rows:
            return _Outcome(Verdict.FAIL, f"the unit is withdrawn: {cause}", (), self._replacement(duty, Verdict.FAIL))
        reason = "the new edition has no ratings that could be read"
        now = Verdict.UNVERIFIED
        return None if was is now else _Outcome(now, reason, (), self._replacement(duty, now))

    def _replacement(self, duty: Duty, to_beat: Verdict) -> Proposal | None:
        """From the new edition; from another catalog only if that has a better verdict."""
        best = _best([self._new], duty)
        if best is None or best.verdict is not Verdict.PASS:
            other = _best(self._others, duty)
            best = other if other and (best is None or other.verdict is Verdict.PASS) else best
        return _proposal(best) if best and best.verdict.rank < to_beat.rank else None


def _best(catalogs: Sequence[Catalog], duty: Duty) -> Candidate | None:
    candidates = select_units(list(filter(can_select, catalogs)), duty).candidates
    return next(
        (candidate for candidate in candidates if candidate.ratio), None
    )  # without one, nothing is known of the unit


def _proposal(candidate: Candidate) -> Proposal:
    return Proposal(candidate.catalog, candidate.edition, candidate.designation, candidate.verdict, candidate.cooling)


def _rating_rows(candidate: Candidate) -> set[str]:
    return {repr(dict(cited.key)) for check in candidate.checks for cited in check.sources if cited.table == "ratings"}


def _equipment(catalog: Catalog, candidate: Candidate, duty: Duty) -> str:
    """As the order spells it, which also tells one fan from two."""
    order = procedure_for(catalog).order_text(unit_in(catalog, candidate.designation), duty, candidate)
    return ", ".join(text for title, text in order.supplements if title in _EQUIPMENT) or candidate.cooling


def _changed_checks(before: Candidate, after: Candidate) -> Iterator[CheckChange]:
    old, new = ({check.id: check for check in candidate.checks} for candidate in (before, after))
    absent = Check("", Verdict.PASS)
    for name in dict.fromkeys((*new, *old)):
        was, now = old.get(name, absent), new.get(name, absent)
        if was.verdict is not now.verdict:
            verdicts = (None if side is absent else side.verdict for side in (was, now))
            figures = (was.required, now.required, was.allowed, now.allowed)
            yield CheckChange(name, next(verdicts), next(verdicts), now.unit or was.unit, *figures, str(now.reason))


def _in_words(check: CheckChange) -> str:
    def figures(what: str, was: float | None, now: float | None) -> str:
        old, new = ("unknown" if figure is None else f"{figure:.6g} {check.unit}".strip() for figure in (was, now))
        return "" if was is None and now is None else f"{what} {new}" + (f" (was {old})" if old != new else "")

    parts = (
        figures("required", check.required_was, check.required_now),
        figures("allowed", check.allowed_was, check.allowed_now),
        check.reason if check.now is Verdict.UNVERIFIED or check.allowed_now is None else "",
    )
    return f"{check.id}: {', '.join(filter(None, parts)) or check.now or 'no longer applies'}"
