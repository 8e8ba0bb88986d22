"""What was proposed for a page, in the form that is drawn over its image."""

from collections.abc import Sequence

from gearcat.ingest.meaning.inferred.gathering import gather
from gearcat.ingest.meaning.inferred.naming import NamedColumn
from gearcat.ingest.meaning.inferred.proposing import Proposal
from gearcat.ingest.meaning.laws import value
from gearcat.ingest.meaning.ratings import TABLE, checked_ratings
from gearcat.ingest.meaning.roles.figures import Found
from gearcat.ingest.meaning.roles.finding import find_roles
from gearcat.ingest.read.page import Page
from gearcat.ingest.records import Records
from gearcat.ingest.tables.blocks import merged, rows_of
from gearcat.ingest.tables.grid import Words, box_around
from gearcat.schemas.catalog import Row
from gearcat.schemas.cells import Status, plain
from gearcat.schemas.layouts import ColumnLayout, PageLayout, TableLayout, TextLayout

_SHOWN_CELLS, _SHOWN_ROWS = 8, 3
_SHOWN_DIGITS = 6  # of a figure that was converted from another unit
_SHOWN_TEXTS = 400  # a sheet or a text may have any number


def page_layouts(proposals: Sequence[Proposal], pages: Sequence[Page]) -> list[PageLayout]:
    """One for each page number, also where it has tables both ways up, or is several worksheets."""
    roles = find_roles(proposals)
    gathered = dict(zip(proposals, gather(proposals), strict=True))
    by_number: dict[tuple[str, int], list[Page]] = {}
    for page in pages:
        by_number.setdefault((page.lines[0].place.source, page.number or 0), []).append(page)
    layouts = []
    for (source, number), parts in by_number.items():
        tables = [proposal for proposal in proposals if any(proposal.grid.page is part for part in parts)]
        # A designation in a table without ratings may name the size of one with them.
        cells = {
            cell.place
            for table in tables
            for column in table.grid.columns
            for cell in (column.cells if table.series or column.is_numeric or not number else ())
        }
        texts = [TextLayout(w.plain, w.place.box) for part in parts for w in part.words if w.place not in cells]
        described = tuple(_table_layout(table, gathered[table], roles.get(table, Found())) for table in tables)
        layouts.append(PageLayout(number, described, source, tuple(texts[:_SHOWN_TEXTS])))
    return layouts


def _table_layout(proposal: Proposal, gathered: Records, found: Found) -> TableLayout:
    columns, records = [column for column in proposal.grid.columns if not column.is_borrowed], list(gathered.rows())
    checked = checked_ratings([gathered])
    rows = rows_of(columns)[:_SHOWN_CELLS]
    suspects = (cell for _, _, cell in checked.table.cells() if cell.status is Status.SUSPECT)
    return TableLayout(
        box_around([word for column in columns for word in (*column.cells, *column.header)]),
        tuple(_column_layout(column, rows) for column in columns),
        tuple(dict.fromkeys(record["size"].text for record in records)),
        tuple(dict.fromkeys(speed for record in records if (speed := value(record, "n1_rpm")))),
        len(proposal.records),
        tuple(dict.fromkeys(proposal.problems)),
        proposal.grid.is_transposed,
        TABLE if proposal.series else proposal.role or found.role,
        tuple(proposal.questions),
        sum(all(cell.status is not Status.SUSPECT for cell in row.cells.values()) for row in checked.table.rows),
        (*(finding.message for finding in checked.findings), *(message for _, message in found.remarks())),
        tuple(dict.fromkeys(TextLayout(f'"{c.raw}": {"; ".join(c.evidence[:1])}', c.place.box) for c in suspects)),
        tuple(map(_row_texts, checked.table.rows[:_SHOWN_ROWS])),
        tuple(proposal.lessons),
        len(checked.table.rows),
    )


def _row_texts(row: Row) -> dict[str, str]:
    figures = {name: "?" if cell.status is Status.SUSPECT else cell.value for name, cell in row.cells.items()}
    return {
        name: plain(float(f"{figure:.{_SHOWN_DIGITS}g}") if isinstance(figure, float) else figure)
        for name, figure in {**row.key, **figures}.items()
        if figure is not None
    }


def _column_layout(column: NamedColumn, rows: Words) -> ColumnLayout:
    size, speed = column.captions.get("size"), column.captions.get("n1_rpm")
    return ColumnLayout(
        box_around(column.cells),
        column.title,
        column.meaning or None,
        column.printed_unit,
        column.evidence,
        size.value if size else None,
        speed.number if speed else None,
        tuple(cell.plain if cell else "" for cell in merged(column, rows)),
    )
