"""What was proposed for a page, in the form that is drawn over its image."""

from collections.abc import Sequence

from gearcat.ingest.meaning.inferred.gathering import gather
from gearcat.ingest.meaning.inferred.naming import NamedColumn
from gearcat.ingest.meaning.inferred.proposing import Proposal
from gearcat.ingest.meaning.laws import value
from gearcat.ingest.meaning.ratings import TABLE, checked_ratings
from gearcat.ingest.read.page import Page
from gearcat.ingest.records import Records
from gearcat.ingest.tables.grid import box_around
from gearcat.schemas.cells import Status
from gearcat.schemas.layouts import ColumnLayout, PageLayout, TableLayout, TextLayout

_SHOWN_CELLS = 8
_SHOWN_TEXTS = 400  # a sheet or a text may have any number


def page_layouts(proposals: Sequence[Proposal], pages: Sequence[Page]) -> list[PageLayout]:
    """One for each page number, also where it has tables both ways up, or is several worksheets."""
    gathered = dict(zip(proposals, gather(proposals), strict=True))
    by_number: dict[tuple[str, int], list[Page]] = {}
    for page in pages:
        by_number.setdefault((page.lines[0].place.source, page.number or 0), []).append(page)
    layouts = []
    for (source, number), parts in by_number.items():
        tables = [proposal for proposal in proposals if any(proposal.grid.page is part for part in parts)]
        cells = {cell.place for table in tables for column in table.grid.columns for cell in column.cells}
        texts = [TextLayout(w.plain, w.place.box) for part in parts for w in part.words if w.place not in cells]
        described = tuple(_table_layout(table, gathered[table]) for table in tables)
        layouts.append(PageLayout(number, described, source, tuple(texts[:_SHOWN_TEXTS])))
    return layouts


def _table_layout(proposal: Proposal, gathered: Records) -> TableLayout:
    columns, records = [column for column in proposal.grid.columns if not column.is_borrowed], list(gathered.rows())
    checked = checked_ratings([gathered])
    return TableLayout(
        box_around([word for column in columns for word in (*column.cells, *column.header)]),
        tuple(map(_column_layout, columns)),
        tuple(dict.fromkeys(record["size"].text for record in records)),
        tuple(dict.fromkeys(speed for record in records if (speed := value(record, "n1_rpm")))),
        len(proposal.records),
        tuple(dict.fromkeys(proposal.problems)),
        proposal.grid.is_transposed,
        TABLE if proposal.series else "",
        tuple(proposal.questions),
        sum(all(cell.status is not Status.SUSPECT for cell in row.cells.values()) for row in checked.table.rows),
        tuple(finding.message for finding in checked.findings),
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
        tuple(cell.plain for cell in column.cells[:_SHOWN_CELLS]),
    )
