"""What a header leaves unsaid, and the table's title, its other columns or the table before it say."""

import re
from dataclasses import replace
from itertools import pairwise
from statistics import median

from gearcat.ingest.tables.grid import Column, Grid
from gearcat.ingest.vocabulary import Says, said, together

# In font sizes.
_TITLE_REACH = 8  # above the nearest title
_TITLE_HEIGHT = 1.7  # a unit may stand on the line below
_IN_LINE = 1.2  # a column of figures, with that of the table before
_NEARLY_IN_LINE = 3  # a column of words, which are longer or shorter
_ONE_DESIGNATION = 2.5  # between its letters and its number

_LEAST_COLUMNS = 3  # fewer line up by chance
_UNIT_NOTE = re.compile(r"(?i)\W*(?:units?|einheit|unit[éeaà]|unidad|birim|[单單単]位)\b ?[:：]?")
_KEYS = {"ratio", "speed", "size"}
_RATED = {"torque", "power"}


def completed(grid: Grid[Column]) -> Grid[Column]:
    grid = _with_units_shared(_with_title_applied(_with_designations_joined(grid)))
    for number, column in enumerate(grid.columns, start=1):
        column.title = column.title or f"(column {number}, without a header)"
    return grid


def with_title_of(grid: Grid[Column], before: Grid[Column]) -> Grid[Column]:
    """Tables of one build may stand under one title, as those for 50 and 60 Hz do."""
    is_alike = grid.is_transposed == before.is_transposed and _keys(grid) == _keys(before)
    has_name = any(
        said(word).nouns or said(word).marks - {"gear"} for word in grid.titles if not said(word).quantities & _KEYS
    )
    if not is_alike or grid.page is not before.page or has_name:
        return grid
    notes = [word for word in grid.titles if _UNIT_NOTE.match(word.plain)]
    return replace(grid, titles=[word for word in before.titles if not (notes and said(word).units)] + notes)


def _keys(grid: Grid[Column]) -> set[str]:
    return {column.title for column in grid.columns if "ratio" in column.says.named}


def is_untitled(title: str) -> bool:
    return bool(re.fullmatch(r"\(column \d+, without a header\)", title))


def with_header_of(grid: Grid[Column], before: Grid[Column]) -> Grid[Column]:
    """A table without a header takes that of the table before it, if their columns of figures line up."""
    least = min(2, max(len(column.cells) for column in grid.columns))  # a single figure is a label, or a last row
    ours = [column for column in grid.columns if column.is_numeric and len(column.cells) >= least]
    theirs = [column for column in before.columns if column.is_numeric and len(column.cells) > 1]
    headed = sum(any(not word.digits for word in column.header) for column in ours)
    if 2 * headed > len(ours) or len(ours) != len(theirs) or len(ours) < _LEAST_COLUMNS:
        return grid
    pairs = list(zip(ours, theirs, strict=True))
    shift = median(column.x - model.x for column, model in pairs)
    if any(abs(column.x - model.x - shift) > _IN_LINE * column.size for column, model in pairs):
        return grid
    if any("size" in column.captions and "size" not in model.captions for column, model in pairs):
        return grid  # sizes or symbols head its columns: it is a table of something else
    grid = grid.copy()
    for column in grid.columns:
        model = min(before.columns, key=lambda other: abs(column.x - other.x - shift))
        if abs(column.x - model.x - shift) < _NEARLY_IN_LINE * column.size and column.is_numeric == model.is_numeric:
            column.title, column.says, column.captions = model.title, model.says, model.captions | column.captions
    return grid


def _with_designations_joined(grid: Grid[Column]) -> Grid[Column]:
    """A series' letters and the size's number, set as two columns."""
    columns = list(grid.columns)
    for letters, number in () if grid.is_transposed else pairwise(grid.columns):
        is_near = number.left - letters.right < _ONE_DESIGNATION * number.size
        is_free = letters.says.quantities | number.says.quantities <= {"size"} and number.is_numeric
        if is_near and is_free and all(re.fullmatch(r"[A-Z]{1,5}", cell.plain) for cell in letters.cells):
            pairs = ((cell, number.beside(cell)) for cell in letters.cells)
            if cells := [cell.part(f"{cell.plain} {other.plain}") for cell, other in pairs if other]:
                named = letters if letters.says.named else number
                columns[columns.index(letters)] = replace(named, cells=cells, left=letters.left, right=number.right)
                columns.remove(number)
    return replace(grid, columns=columns)


def _with_title_applied(grid: Grid[Column]) -> Grid[Column]:
    """In a table of one quantity, the title names it and the columns are headed by sizes or speeds."""
    grid = grid.copy()
    title, text = _rated_title(grid)
    if len(quantities := _RATED & title.quantities) != 1:
        return grid
    stated = [title, *(said(word) for word in grid.titles if _UNIT_NOTE.match(word.plain))]
    units = next((found for says in stated if (found := tuple(u for u in says.units if u.quantity in quantities))), ())
    is_named = any(quantities & set(column.says.named) for column in grid.columns)
    unnamed = [column for column in grid.columns if column.is_numeric and set(column.says.named) <= _announced(column)]
    for column in () if is_named else unnamed:
        if column.says.units and column.says.quantities == quantities:
            column.says = replace(column.says, nouns=tuple(quantities), marks=column.says.marks | title.marks)
        elif column.says.quantities <= _announced(column) and (column.captions or grid.is_transposed):
            column.says = replace(title, nouns=tuple(quantities), symbols=(), units=units)
            column.title = f"{text} {column.title}".strip()
    for column in grid.columns:
        if quantities <= set(column.says.named) and not column.says.units:
            column.says = replace(column.says, units=units)
    return grid


def _announced(column: Column) -> set[str]:
    """A header such as "Gear unit sizes" names the figure over the column, and not those in it."""
    return {"size"} & column.captions.keys()


def _rated_title(grid: Grid[Column]) -> tuple[Says, str]:
    """What the nearest title says that names a torque or a power, and its text."""
    name = next((word for word in grid.titles if _RATED & set(said(word).named)), None)
    if name is None or abs(name.y - grid.titles[0].y) > _TITLE_REACH * name.size:
        return Says(), ""
    near = (word for word in grid.titles if abs(word.y - name.y) < _TITLE_HEIGHT * name.size)
    words = sorted((word for word in near if word.y == name.y or not said(word).named), key=lambda word: word.left)
    return together(list(map(said, words))), " ".join(word.plain for word in words if said(word).quantities)


def _with_units_shared(grid: Grid[Column]) -> Grid[Column]:
    """Two units over two columns with the same header go in printed order. The law between them tests that."""
    grid = grid.copy()
    alike: dict[object, list[Column]] = {}
    for column in grid.columns:
        if len(column.says.units) == 2 and len({unit.quantity for unit in column.says.units}) == 1:
            alike.setdefault((column.says.units, column.says.marks, column.stated), []).append(column)
    for columns in (columns for columns in alike.values() if len(columns) % 2 == 0):
        for index, column in enumerate(columns):
            unit = column.says.units[index % 2]
            column.says, column.title = replace(column.says, units=(unit,)), f"{column.title} ({unit.name})"
    return grid
