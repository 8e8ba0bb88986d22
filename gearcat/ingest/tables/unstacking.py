"""Columns that hold several quantities, one above the other, become one column for each."""

from dataclasses import replace

from gearcat.ingest.tables.grid import Column, Grid, Words
from gearcat.ingest.vocabulary import said

_RATED = {"torque", "power"}
_NEAREST_TITLES = 6  # words
_PAIRED_SHARE = 0.6  # of the ratios, that have a pair of figures
_LEVEL_PT = 1


def unstacked(grid: Grid[Column]) -> Grid[Column]:
    labels = [
        column
        for column in grid.columns
        if not column.is_numeric and sum("torque" in said(cell).quantities for cell in column.cells) > 1
    ]
    return _by_labels(grid, max(labels, key=lambda column: len(column.cells))) if labels else _by_pairs(grid)


def _by_labels(grid: Grid[Column], lead: Column) -> Grid[Column]:
    """A column of labels names each row's quantity. A group of rows begins wherever the first label comes again."""
    starts = [cell for cell in lead.cells if cell.plain == lead.cells[0].plain]
    labels = [c for c in grid.columns if not c.is_numeric and any(said(cell).quantities for cell in c.cells)]
    columns: list[Column] = []
    for column in (column for column in grid.columns if column not in labels):
        is_key = column.x < lead.x or "ratio" in column.says.named
        parts: dict[str, Column] = {}
        for cell in column.cells:
            y = max((start.y for start in starts if start.y <= cell.y + cell.size / 2), default=starts[0].y)
            label = [] if is_key else [word for other in labels if (word := other.beside(cell))]
            if (name := " ".join(word.plain for word in label)) not in parts:
                parts[name] = replace(column.copy(), cells=[]).add_header(label)
            parts[name].cells.append(replace(cell, y=y, ruled=None))
        columns += parts.values()
    return replace(grid, columns=columns)


def _by_pairs(grid: Grid[Column]) -> Grid[Column]:
    """Two figures for each ratio, one above the other, as the header names two units. A law tests the order."""
    ratios = [column.cells for column in grid.columns if "ratio" in column.says.named and column.is_numeric]
    if not ratios:
        return grid
    rows = max(ratios, key=len)
    columns = []
    for column in grid.columns:
        if len(heads := _unit_words(column.header)) != 2:
            heads = _unit_words([*column.header, *grid.titles[:_NEAREST_TITLES]])
        parts = _pair_of_columns(column, heads, rows) if len(heads) == 2 else []
        columns += parts or [_level_with(column, rows)]
    return replace(grid, columns=columns)


def _pair_of_columns(column: Column, heads: Words, rows: Words) -> list[Column]:
    """None unless each pair of figures has exactly one ratio beside it, and none is level with the lower figure."""
    pairs = list(zip(column.cells[::2], column.cells[1::2], strict=False))
    beside = [[row for row in rows if upper.y <= row.y + _LEVEL_PT <= lower.y] for upper, lower in pairs]
    if len(column.cells) % 2 or len(pairs) <= max(1, _PAIRED_SHARE * len(rows)) or any(len(b) != 1 for b in beside):
        return []
    if any(abs(row.y - lower.y) < _LEVEL_PT for row in rows for _, lower in pairs):
        return []
    parts = []
    for index, head in enumerate(heads):
        cells = [replace(pair[index], y=row.y, ruled=None) for pair, (row,) in zip(pairs, beside, strict=True)]
        rest = [word for word in column.header if word not in heads and said(word).quantities <= said(head).quantities]
        part = replace(column.copy(), cells=cells, header=[head, *rest]).add_header()
        part.says = replace(part.says, units=tuple(unit for unit in part.says.units if unit.quantity in _RATED))
        parts.append(part)
    return parts


def _level_with(column: Column, rows: Words) -> Column:
    """A speed may stand on the upper line of its row."""
    if "speed" not in column.says.named or len(column.cells) != len(rows):
        return column
    level = zip(column.cells, rows, strict=True)
    return replace(column, cells=[replace(c, y=row.y) if 0 < abs(c.y - row.y) < c.size else c for c, row in level])


def _unit_words(words: Words) -> Words:
    """Those with the unit of a torque or a power, from the top, if each has a line to itself."""
    found = {word for word in words if _RATED & {unit.quantity for unit in said(word).units}}
    return sorted(found, key=lambda word: word.y) if len({word.y for word in found}) == len(found) else []
