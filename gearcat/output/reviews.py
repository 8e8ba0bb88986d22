"""The review sheet that goes out and comes back, and the file of decisions."""

import io
import json
from collections.abc import Iterable, Mapping

from gearcat.output.exports import Sheet, encode
from gearcat.schemas.cells import Value
from gearcat.schemas.decisions import CHOICES, LEAVE, Decision

_WIDTHS = {
    "cell": 48, "printed": 14, "proposal": 11, "action": 11, "value": 12, "unit": 20, "reason": 30, "kind": 24,
    "place": 28, "evidence": 90, "author": 14, "catalog": 14,
}  # fmt: skip
_TO_FILL = ("action", "value", "reason", "author")
_HELP = "accept the proposal, correct (give value and reason), confirm as printed (give a reason), or leave"
_OPTIONAL = ("tolerance", "mark", "lacks", "breaks")


def review_sheet(rows: Iterable[Mapping[str, Value | None]], file_format: str) -> bytes:
    sheet = Sheet("review", tuple(_WIDTHS), [dict.fromkeys(_WIDTHS) | dict(row) for row in rows], _TO_FILL)
    data = encode(sheet, file_format)
    return _to_fill_in(data) if file_format == "xlsx" else data


def _to_fill_in(data: bytes) -> bytes:
    from openpyxl import load_workbook
    from openpyxl.styles import Alignment, PatternFill
    from openpyxl.worksheet.datavalidation import DataValidation

    workbook = load_workbook(io.BytesIO(data))
    page = workbook.active
    page.freeze_panes, page.auto_filter.ref = "B2", page.dimensions
    choices = DataValidation(
        type="list", formula1=f'"{",".join((*CHOICES, LEAVE))}"', allow_blank=True, prompt=_HELP,
        showErrorMessage=True, showInputMessage=True,
    )  # fmt: skip
    page.add_data_validation(choices)
    yellow, wrapped = PatternFill("solid", fgColor="FFF8DC"), Alignment(wrap_text=True, vertical="top")
    for head, *cells in page.iter_cols():
        page.column_dimensions[head.column_letter].width = _WIDTHS[head.value]
        if head.value == "action":
            choices.add(f"{head.column_letter}2:{head.column_letter}{page.max_row + 100}")
        for cell in cells:
            cell.alignment = wrapped
            if head.value in _TO_FILL:
                cell.fill, cell.number_format = yellow, "@"  # or a spreadsheet takes 12.5 for a date
    out = io.BytesIO()
    workbook.save(out)
    return out.getvalue()


def decisions_text(catalog_id: str, decisions: Iterable[Decision]) -> str:
    """JSON lines, sorted by cell and without the store's numbers, so that one decision changes one line."""
    lines = [f"# gearcat decisions on {catalog_id}"]
    for decision in sorted(decisions, key=lambda made: (made.table, made.name)):
        record = {"catalog": catalog_id}
        record |= {name: getattr(decision, name) for name in ("table", "key", "column", "raw", "action", "value")}
        record |= {name: getattr(decision, name) for name in _OPTIONAL if getattr(decision, name)}
        record |= {name: getattr(decision, name) for name in ("author", "decided_at", "reason")}
        lines.append(json.dumps(record, ensure_ascii=False))
    return "\n".join(lines) + "\n"
