"""What a person may do to a grid that was found wrongly: split a column, join two, or turn the whole table."""

import re
from dataclasses import replace

from gearcat.ingest.read.page import Word
from gearcat.ingest.tables.blocks import merged, rows_of
from gearcat.ingest.tables.captions import captions_of
from gearcat.ingest.tables.columns import with_decimal_marks
from gearcat.ingest.tables.grid import Column, Grid, Words, box_around
from gearcat.ingest.vocabulary import said
from gearcat.schemas.cells import Box

# Where a cell comes apart, the likeliest first.
_SEAMS = tuple(map(re.compile, (r"\s*[/|;]\s*", r"\s*\(|\)", r"\s+", r"(?<=\w)[-–_](?=\w)")))


def split(grid: Grid[Column], index: int) -> Grid[Column]:
    """A cell that does not come apart goes to the side that it stands on."""
    column = grid.columns[index]
    seam = max(_SEAMS, key=lambda seam: sum(bool(seam.search(cell.plain)) for cell in column.cells))
    sides: tuple[Words, Words] = ([], [])
    for cell in column.cells:
        if len(texts := seam.split(cell.plain, maxsplit=1)) == 2:
            halves = zip(((cell.left, cell.x), (cell.x, cell.right)), _boxes_of(cell, texts), strict=True)
            for side, text, (span, box) in zip(sides, texts, halves, strict=True):
                side += [_piece(cell, text.rstrip(")"), span, box)] if text else []
        else:
            sides[cell.x > column.x + cell.size / 2].append(cell)
    spans = ((column.left, column.x), (column.x, column.right))
    parts = [
        replace(column.copy(), cells=cells, left=left, right=right, title=f"{column.title} ({number})")
        for number, (cells, (left, right)) in enumerate(zip(sides, spans, strict=True), start=1)
        if cells
    ]
    return _with_columns(grid, index, 1, parts) if len(parts) == 2 else grid


def joined(grid: Grid[Column], index: int) -> Grid[Column]:
    """With the column to its right. Their cells may stand in the same rows, or in turns."""
    if index + 1 >= len(grid.columns):
        return grid
    first, second = grid.columns[index : index + 2]
    cells = [cell for cell in second.cells if not first.beside(cell)]
    for cell in first.cells:
        other = second.beside(cell)
        gap = " " * bool(other and other.plain[0] not in ".," and cell.plain[-1] not in ".,")
        if other:
            cell = _piece(cell, f"{cell.plain}{gap}{other.plain}", (cell.left, other.right), box_around([cell, other]))
        cells.append(cell)
    column = Column(
        sorted(cells, key=lambda cell: cell.y), first.left, second.right, captions=second.captions | first.captions
    )
    column.add_header(dict.fromkeys((*first.header, *second.header)))
    column.title = column.title or first.title
    return _with_columns(grid, index, 2, [column])


def turned(grid: Grid[Column]) -> Grid[Column]:
    """Each row becomes a column under its label, and the headers of the figures become the first column."""
    count = next((index for index, column in enumerate(grid.columns) if column.is_numeric), 0)
    labels, figures = grid.columns[:count], grid.columns[count:]
    rows = rows_of(figures)
    names = [merged(column, rows) for column in labels]

    def column_of(cells: list[Word | None], y: float) -> Column:
        placed = ((cell, column.x) for cell, column in zip(cells, figures, strict=True) if cell)
        return Column([cell.copy(span=(y - 1, y + 1), y=x, ruled=None) for cell, x in placed], y - 1, y + 1)

    heads = [_key_of(column) for column in figures]
    columns = [column_of(heads, grid.top - 1).add_header(word for column in labels for word in column.header)]
    for number, row in enumerate(rows):
        column = column_of([column.beside(row) for column in figures], row.y)
        column.add_header(word for cells in names if (word := cells[number]))
        column.captions = {
            c.kind: c for word in column.header for c in captions_of(word) if c.kind != "size" or not said(word).named
        }
        columns.append(column)
    columns = with_decimal_marks([column for column in columns if column.cells])
    return replace(grid, columns=columns, is_transposed=not grid.is_transposed)


def _key_of(column: Column) -> Word | None:
    """What tells a column of figures from the next: its size, or else the header that stands nearest."""
    if size := column.captions.get("size"):
        return size.word.part(size.value)
    return column.header[-1] if column.header else None


def _boxes_of(cell: Word, texts: list[str]) -> tuple[Box | None, Box | None]:
    """Of its two parts, by their lengths. On a page that is shown turned, both keep the whole cell's."""
    box = cell.place.box
    if not box or box[2] - box[0] < box[3] - box[1]:
        return box, box
    left, top, right, bottom = box
    first, second = ((right - left) * len(text) / len(cell.plain) for text in texts)
    return (left, top, round(left + first, 1), bottom), (round(right - second, 1), top, right, bottom)


def _piece(cell: Word, text: str, span: tuple[float, float], box: Box | None) -> Word:
    return replace(cell, raw=text, place=replace(cell.place, box=box), span=span, parts=(text, text, ""))


def _with_columns(grid: Grid[Column], index: int, count: int, columns: list[Column]) -> Grid[Column]:
    return replace(grid, columns=[*grid.columns[:index], *with_decimal_marks(columns), *grid.columns[index + count :]])
