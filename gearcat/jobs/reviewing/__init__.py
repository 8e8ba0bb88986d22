"""Reviewing an edition: what needs a person's eyes, and that person's decisions. See docs/republish.md."""

from gearcat.jobs.reviewing.deciding import Decided, Raised, check_carried, decide, decide_together, undo_decision
from gearcat.jobs.reviewing.exchange import (
    HistoryLine,
    export_decisions,
    import_decisions,
    import_review_sheet,
    list_decisions,
    write_review_sheet,
)
from gearcat.jobs.reviewing.items import Item, Review, list_review

__all__ = [
    "Decided",
    "HistoryLine",
    "Item",
    "Raised",
    "Review",
    "check_carried",
    "decide",
    "decide_together",
    "export_decisions",
    "import_decisions",
    "import_review_sheet",
    "list_decisions",
    "list_review",
    "undo_decision",
    "write_review_sheet",
]
