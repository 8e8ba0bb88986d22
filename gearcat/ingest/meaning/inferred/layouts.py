"""What was proposed for a page, in the form that is drawn over its image."""

from collections.abc import Sequence

from gearcat.ingest.meaning.inferred.naming import NamedColumn
from gearcat.ingest.meaning.inferred.proposing import Proposal
from gearcat.ingest.meaning.laws import value
from gearcat.ingest.tables.grid import box_around
from gearcat.schemas.layouts import ColumnLayout, PageLayout, TableLayout


def page_layouts(proposals: Sequence[Proposal], numbers: Sequence[int]) -> list[PageLayout]:
    """Of these pages; by default of those with ratings, or with what looks like them."""
    numbers = numbers or sorted({table.grid.page.number or 0 for table in proposals if table.series or table.problems})
    return [
        PageLayout(number, tuple(_table_layout(table) for table in proposals if table.grid.page.number == number))
        for number in numbers
    ]


def _table_layout(proposal: Proposal) -> TableLayout:
    columns, records = [column for column in proposal.grid.columns if not column.is_borrowed], proposal.records
    return TableLayout(
        box_around([word for column in columns for word in (*column.cells, *column.header)]),
        tuple(map(_column_layout, columns)),
        tuple(dict.fromkeys(record["size"].text for record in records if "size" in record)),
        tuple(dict.fromkeys(speed for record in records if (speed := value(record, "n1_rpm")))),
        len(records),
        tuple(dict.fromkeys(proposal.problems)),
        proposal.grid.is_transposed,
    )


def _column_layout(column: NamedColumn) -> ColumnLayout:
    size, speed = column.captions.get("size"), column.captions.get("n1_rpm")
    return ColumnLayout(
        box_around(column.cells),
        column.title,
        column.meaning or None,
        column.printed_unit,
        column.evidence,
        size.value if size else None,
        speed.number if speed else None,
    )
