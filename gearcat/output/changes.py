"""A comparison of two editions as a change report or a workbook."""

import io
from collections.abc import Sequence
from itertools import groupby
from typing import Any

from gearcat.output.render import Pdf, render_pdf
from gearcat.schemas.cells import plain
from gearcat.schemas.changes import Change, Comparison, condensed
from gearcat.schemas.style import Style

_MAX_PRINTED = 300  # of one kind; nobody reads more on paper, and the workbook has them all
_MAX_WIDTH = 70  # of a column, in characters
_MAX_CELL_CHARS = 2000
_CHANGE_COLUMNS = ("kind", "table", "key", "column", "old", "new", "unit", "change %", "old place", "new place", "note")
_QUOTE_COLUMNS = (
    "number", "reference", "customer", "designation", "quoted from", "was", "now", "reason", "replacement",
    "quoted again as",
)  # fmt: skip


def changes_pdf(comparison: Comparison, style: Style, is_sample: bool = False) -> Pdf:
    def by_kind(changes: Sequence[Change]) -> list[tuple[str, int, list[Change]]]:
        groups = ((kind.value, list(group)) for kind, group in groupby(changes, key=lambda change: change.kind))
        return [(kind, len(group), condensed(group)) for kind, group in groups]

    context = {"kinds": by_kind(comparison.changes), "readings": by_kind(comparison.readings), "most": _MAX_PRINTED}
    return render_pdf(
        "changes.html", style, comparison=comparison, plain=plain, duty=None, is_sample=is_sample, **context
    )


def changes_xlsx(comparison: Comparison) -> bytes:
    from openpyxl import Workbook

    quotes = [
        (
            quote.number, quote.reference, quote.customer, quote.designation, quote.edition,
            quote.was, quote.now, quote.reason,
            quote.advice, quote.quoted_again_as,
        )
        for quote in comparison.quotes
    ]  # fmt: skip
    summary = [
        ("catalog", comparison.catalog),
        ("old edition", comparison.old),
        ("new edition", comparison.new),
        *comparison.counts.items(),
        ("quotes checked", comparison.quotes_checked),
        *(("objection", text) for text in comparison.objections),
        *(("note", text) for text in comparison.notes),
    ]
    workbook = Workbook()
    workbook.remove(workbook.active)
    _fill(workbook.create_sheet("changes"), _CHANGE_COLUMNS, list(map(_row, comparison.changes)))
    _fill(workbook.create_sheet("quotes"), _QUOTE_COLUMNS, quotes)
    _fill(workbook.create_sheet("readings"), _CHANGE_COLUMNS, list(map(_row, comparison.readings)))
    _fill(workbook.create_sheet("summary"), ("subject", "value"), summary)
    data = io.BytesIO()
    workbook.save(data)
    return data.getvalue()


def _row(change: Change) -> tuple[object, ...]:
    figures = (change.old, change.new, change.unit, change.change_pct)
    return (
        change.kind,
        change.table,
        change.label,
        change.column,
        *figures,
        change.old_place,
        change.new_place,
        change.note,
    )


def _fill(page: Any, columns: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    from openpyxl.styles import Font

    for line, row in enumerate((columns, *rows), start=1):
        for number, value in enumerate(row, start=1):
            if not isinstance(value, str):
                page.cell(line, number, value)
            elif value:
                text = "".join(sign if sign.isprintable() else " " for sign in value[:_MAX_CELL_CHARS])
                cell = page.cell(line, number, text)
                cell.data_type, cell.number_format = "s", "@"  # never a formula, even once it is edited
    for cells in page.columns:
        cells[0].font = Font(bold=True)
        longest = max(len(str(cell.value or "")) for cell in cells)
        page.column_dimensions[cells[0].column_letter].width = min(_MAX_WIDTH, 4 + longest)
    page.freeze_panes, page.auto_filter.ref = "A2", page.dimensions
