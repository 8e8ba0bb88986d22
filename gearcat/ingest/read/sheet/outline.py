"""What openpyxl does not tell of a worksheet that it streams: merged, hidden and rich cells, and unsaved formulas.

Loading it whole would tell, but makes an object of every cell that a merged range or a hyperlink covers.
"""

from dataclasses import dataclass, field
from typing import IO, Any
from xml.etree.ElementTree import Element, iterparse

from openpyxl.cell.rich_text import CellRichText
from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries
from openpyxl.xml.constants import MAX_ROW, SHEET_MAIN_NS

from gearcat.ingest.read.page import Position, Ruled
from gearcat.ingest.read.sheet.cells import MAX_COLUMNS

_ROW, _COLUMN, _MERGED, _VALUE, _FORMULA, _INLINE, _RUN = (
    f"{{{SHEET_MAIN_NS}}}{tag}" for tag in ("row", "col", "mergeCell", "v", "f", "is", "r")
)


@dataclass
class Outline:
    """Rows count from 1, as the spreadsheet shows them, and columns from 0."""

    filled_rows: set[int] = field(default_factory=set)
    width: int = 0  # up to the last column that holds anything
    merged: list[Ruled] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    rich_texts: dict[Position, Any] = field(default_factory=dict)
    unsaved_formulas: dict[Position, str] = field(default_factory=dict)

    def hides(self, rows: range, columns: range) -> bool:
        return self.hidden_rows.issuperset(rows) or self.hidden_columns.issuperset(columns)


def outline_of(xml: IO[bytes], max_rows: int) -> Outline:
    """It stops at the first filled row beyond `max_rows`."""
    outline, row = Outline(), 0
    for _, element in iterparse(xml):
        if element.tag == _ROW:
            row = int(float(element.get("r", row + 1)))
            _add_row(outline, element, row)
            element.clear()
            if len(outline.filled_rows) > max_rows:
                break
        elif element.tag == _COLUMN and _is_hidden(element, "width"):
            first, last = int(element.attrib["min"]), int(element.attrib["max"])
            outline.hidden_columns.update(range(max(first - 1, 0), min(last, MAX_COLUMNS)))
        elif element.tag == _MERGED:
            left, top, right, bottom = range_boundaries(element.attrib["ref"])
            columns = range((left or 1) - 1, min(right or MAX_COLUMNS, MAX_COLUMNS))
            outline.merged.append(Ruled(0, columns, range(top or 1, (bottom or MAX_ROW) + 1)))
    return outline


def _add_row(outline: Outline, element: Element, row: int) -> None:
    if _is_hidden(element, "ht"):
        outline.hidden_rows.add(row)
    column = -1
    for cell in element:
        column = coordinate_to_tuple(address)[1] - 1 if (address := cell.get("r")) else column + 1
        if not len(cell) or column >= MAX_COLUMNS or row > MAX_ROW:
            continue
        outline.filled_rows.add(row)
        outline.width = max(outline.width, column + 1)
        if (inline := cell.find(_INLINE)) is not None and inline.find(_RUN) is not None:
            outline.rich_texts[row, column] = CellRichText.from_tree(inline)
        elif (formula := cell.find(_FORMULA)) is not None and not cell.findtext(_VALUE) and cell.get("t", "n") == "n":
            outline.unsaved_formulas[row, column] = f"={formula.text or ''}"


def _is_hidden(element: Element, size: str) -> bool:
    return element.get("hidden") in ("1", "true") or float(element.get(size, 1)) == 0
