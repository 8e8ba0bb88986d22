"""Ratios that a person lists for a table which prints none, or only their ranges."""

from dataclasses import replace

from gearcat.ingest.meaning.inferred.naming import NamedColumn, NamedGrid, having
from gearcat.ingest.read.page import Word
from gearcat.ingest.tables.captions import Caption
from gearcat.ingest.tables.overviews import range_in
from gearcat.schemas.numbers import numbers_in


def ranges_of(grid: NamedGrid) -> list[NamedColumn]:
    return [column for column in grid.columns if "ratio" in column.says.named and any(map(range_in, column.cells))]


def add_ratios(grid: NamedGrid, stated: Caption) -> None:
    """Each row gets those that lie in one of its ranges, as a list."""
    listed = stated.word.part(stated.value).listed or (stated.value,)
    values = {ratio: numbers[-1].value for ratio in listed if (numbers := numbers_in(ratio))}
    columns = ranges_of(grid)

    def cell_beside(torque: Word) -> Word:
        ranges = [ends for column in columns if (cell := column.beside(torque)) and (ends := range_in(cell))]
        fitting = (text for text, ratio in values.items() if not columns or any(a <= ratio <= b for a, b in ranges))
        return replace(torque.part(", ".join(fitting)), basis=stated.word.basis, ruled=None)

    for torques in having(grid, "torque_nm")[:1]:
        if cells := [cell for cell in map(cell_beside, torques.cells) if cell.raw]:
            ratios = NamedColumn(cells, torques.left, torques.right, title="(ratios, as stated)", is_borrowed=True)
            ratios.name("ratio_nominal", "stated in the profile")
            grid.columns.append(ratios)
