"""The summary sheet of a batch."""

from collections.abc import Sequence

from gearcat.output.exports import Sheet, encode
from gearcat.schemas.batches import Outcome
from gearcat.schemas.cells import Value

_CHOICE = ("designation", "catalog", "edition", "verdict", "utilisation", "limiting check")
QUOTE_COLUMNS = ("row", "reference", "customer", "status", *_CHOICE, "folder", "message", "position")
DATASHEET_COLUMNS = ("row", "status", *_CHOICE, "file", "message")
_LONGEST_TEXT = 1000


def summary_xlsx(outcomes: Sequence[Outcome], columns: tuple[str, ...]) -> bytes:
    return encode(Sheet("summary", columns, list(map(_row, outcomes)), percent_columns=("utilisation",)), "xlsx")


def _row(outcome: Outcome) -> dict[str, Value | None]:
    place = outcome.path.name if outcome.path else ""
    texts = {
        "reference": outcome.reference, "customer": outcome.customer, "status": outcome.status.value,
        "designation": outcome.designation, "catalog": outcome.catalog, "edition": outcome.edition,
        "verdict": outcome.verdict, "limiting check": outcome.limiting_check, "folder": place, "file": place,
        "position": outcome.position,
        "message": "; ".join(filter(None, (outcome.message, *outcome.warnings))),
    }  # fmt: skip
    figures = {"row": outcome.row, "utilisation": outcome.utilisation}
    return {**figures, **{name: text[:_LONGEST_TEXT] or None for name, text in texts.items()}}
