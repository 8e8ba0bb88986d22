"""Asks about each open item in turn. An answer is stored before the next question."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import typer

from gearcat.cli import review_reports
from gearcat.cli.printing import say
from gearcat.jobs.reviewing import Decided, Item, Review, decide_together
from gearcat.schemas.decisions import LEAVE, Action, Request
from gearcat.schemas.errors import BadInputError, BrokenLawError

_OVERRULING = "Nothing was changed. If it is right all the same, put ! after the letter."

_QUIT = "quit"
_ANSWERS = {
    "a": Action.ACCEPT, "c": Action.CORRECT, "p": Action.CONFIRM, "printed": Action.CONFIRM, "l": LEAVE, "": LEAVE,
    "q": _QUIT,
}  # fmt: skip


@dataclass
class Dialog:
    reason: str
    author: str
    force: bool
    db: Path | None
    _was_answered: bool = False

    def run(self, reviews: Sequence[Review]) -> bool:
        """False if nobody is there to answer."""
        try:
            for review in reviews:
                self._go_through(review)
        except (EOFError, KeyboardInterrupt):
            say(err=True)
        return self._was_answered or _is_terminal()

    def _go_through(self, review: Review) -> None:
        review_reports.say_overview(review, err=True)
        made = Decided(review.catalog, review.edition, ())
        try:
            for number, item in enumerate(review.items, start=1):
                review_reports.say_item(item, f"[{number}/{len(review.items)}] ", err=True)
                if settled := self._settle(made, item):
                    review_reports.say_decisions(settled)
                    is_new = made.is_new_revision or settled.is_new_revision
                    made = replace(settled, decisions=made.decisions + settled.decisions, is_new_revision=is_new)
        finally:
            if made.decisions:
                say(f"\n{made.catalog}, edition {made.edition}: new decisions: {len(made.decisions)}")
                review_reports.say_next(made)

    def _settle(self, made: Decided, item: Item) -> Decided | None:
        while True:
            try:
                request, force = self._request(item)
                if request is None:
                    return None
                return decide_together(made.catalog, [request], force=force, edition=made.edition, db=self.db)
            except BadInputError as error:
                if not _is_terminal():  # the next piped answer is meant for another item
                    raise
                say(f"  {error.advising(_OVERRULING) if isinstance(error, BrokenLawError) else error}", err=True)

    def _request(self, item: Item) -> tuple[Request | None, bool]:
        accept = "[a]ccept, " if item.proposal is not None else ""
        word, _, value = self._ask(f"{accept}[c]orrect, confirm as [p]rinted, [l]eave, [q]uit").partition(" ")
        force, word = self.force or word.endswith("!"), word.rstrip("!").casefold()
        action = _ANSWERS.get(word, word)
        if action == _QUIT:
            raise EOFError
        if action == LEAVE:
            return None, False
        if action not in _ANSWERS.values():
            raise BadInputError(f"'{word}' is no answer", "Answer a, c, p, l or q.")
        if action == Action.CORRECT and not value:
            value = self._ask(f"Value{f', in {item.unit_note}' if item.unit_note else ''}")
        reason = self.reason or ("" if action == Action.ACCEPT else self._ask("Reason"))
        return Request(action, (item.name,), value or None, None, reason, self.author, item.cited.cell.raw), force

    def _ask(self, question: str) -> str:
        typer.echo(f"  {question}: ", nl=False, err=True)
        try:
            line = sys.stdin.readline() if sys.stdin else ""
        except UnicodeDecodeError:
            raise BadInputError("The answer is not text in the terminal's encoding") from None
        if not line:
            raise EOFError
        self._was_answered = True
        if not _is_terminal():
            say(line.strip(), err=True)
        return line.lstrip("\ufeff").strip()


def _is_terminal() -> bool:
    return bool(sys.stdin and sys.stdin.isatty())
