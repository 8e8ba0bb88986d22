"""Which columns a word above a table stands over."""

from collections.abc import Sequence

from gearcat.ingest.read.page import Word
from gearcat.ingest.tables.grid import AnyColumn, Column

# In font sizes.
_OVERLAP = 0.25  # that makes a word stand over a column
_REACH = 5  # of a word that stands over none
_AS_NEAR = 0.6  # a second column that is no further off than this shares the word
_BESIDE_A_RUN = 2

_CENTRED = 0.25  # of the distance between two columns: a word this near the middle of one is that one's alone


def columns_under(word: Word, columns: Sequence[AnyColumn]) -> list[AnyColumn]:
    met = [c for c in columns if min(c.right, word.right) - max(c.left, word.left) > _OVERLAP * word.size]
    nearest = min(columns, key=lambda column: abs(column.x - word.x))
    if word.ruled:
        ruled = [column for column in columns if in_ruled_span(column, word)]
        is_over = any(column in ruled for column in met or [nearest])
        if is_over and (len(ruled) == 1 or (len(word.ruled.columns) > 1 and len(ruled) < len(columns))):
            return ruled
    if len(met) == 2 and abs(nearest.x - word.x) < _CENTRED * abs(met[1].x - met[0].x):
        return [nearest]
    gaps = sorted((max(c.left - word.right, word.left - c.right), index) for index, c in enumerate(columns))
    if met or gaps[0][0] > _REACH * word.size:
        return met
    shares = len(gaps) > 1 and gaps[1][0] - gaps[0][0] < _AS_NEAR * word.size
    return [columns[index] for index in sorted(index for _, index in gaps[: 1 + shares])]


def in_ruled_span(column: Column, word: Word) -> bool:
    cell = column.ruled
    if not cell or not cell.columns or not word.ruled or cell.block != word.ruled.block:
        return False
    shared = set(cell.columns) & set(word.ruled.columns)
    return len(shared) == len(cell.columns) or (bool(shared) and column.meets(word))


def repeating_runs(columns: Sequence[AnyColumn]) -> list[list[AnyColumn]]:
    """The runs of columns that repeat. Those before the first run are shared, and belong to none."""
    kinds = list(map(kind_of, columns))
    first = next((index for index, kind in enumerate(kinds) if kind and kind in kinds[index + 1 :]), 0)
    runs: list[list[AnyColumn]] = []
    for column, kind in zip(columns[first:], kinds[first:], strict=True):
        if not runs or (kind and kind in map(kind_of, runs[-1])):
            runs.append([])
        runs[-1].append(column)
    return runs


def run_under(word: Word, runs: Sequence[list[AnyColumn]]) -> list[AnyColumn]:
    run = min(runs, key=lambda run: max(run[0].left - word.x, word.x - run[-1].right))
    reach = _BESIDE_A_RUN * word.size
    return run if run[0].left - reach < word.right and word.left < run[-1].right + reach else []


def kind_of(column: Column) -> object:
    """Equal for columns whose headers say the same, but for a size or a class. None if they name no quantity."""
    says = column.says
    if not says.quantities:
        return None
    return frozenset(says.quantities - {"size"} or says.quantities), says.units, says.marks - {"class", "gear"}
