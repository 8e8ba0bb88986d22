"""Signs that a new edition was misread rather than revised."""

from collections.abc import Iterator

from gearcat.catalog_db.matching import Matching, match_rows
from gearcat.schemas.catalog import Catalog, Row, Table
from gearcat.schemas.cells import Status, plain

_MAX_LOST_SHARE = 0.25
_MIN_ROWS = 10  # in a smaller table, a few withdrawn sizes are a large share
_POWER_OF_TEN = 7.0  # a slipped point on top of a real revision falls short of 10


def objections(old: Catalog, new: Catalog) -> list[str]:
    """Short reasons against publishing `new` in place of `old`; none if it looks like a revision."""
    reasons: list[str] = []
    jumps: list[str] = []
    usable = lost = 0
    for name, table in old.tables.items():
        if name in new.unread:
            continue
        matching = match_rows(table, new.table(name))
        table_usable, gone, doubted = _losses(table, matching)
        usable, lost = usable + table_usable, lost + gone + doubted
        if len(table.rows) >= _MIN_ROWS and gone + doubted > _MAX_LOST_SHARE * table_usable:
            how = ", ".join(f"{count} {what}" for count, what in ((gone, "gone"), (doubted, "now suspect")) if count)
            reasons.append(f"{name} lost {gone + doubted} of its {table_usable} usable rows ({how})")
        jumps += _jumps(name, matching, new)
    if not reasons and lost > _MAX_LOST_SHARE * usable:
        reasons.append(f"the edition lost {lost} of its {usable} usable rows")
    if jumps:
        count = f"{len(jumps)} figures" if jumps[1:] else "1 figure"
        reasons.append(f"{count} moved by about a power of ten or more{', such as' if jumps[1:] else ':'} {jumps[0]}")
    return reasons


def _losses(table: Table, matching: Matching) -> tuple[int, int, int]:
    """How many old rows were usable, and how many of those are gone, or are no longer usable."""
    gone = sum(map(_is_usable, matching.withdrawn))
    doubted = 0
    for before, after in matching.pairs:
        if _is_usable(before):
            doubted += not _is_usable(after)
            gone += _is_usable(after) and _has_torque(before) and not _has_torque(after)
    return sum(map(_is_usable, table.rows)), gone, doubted


def _is_usable(row: Row) -> bool:
    figures = [name for name in row.cells if name not in row.key]
    suspects = [name for name in figures if row.cells[name].status is Status.SUSPECT]
    return "torque_nm" not in suspects and 2 * len(suspects) <= len(figures)


def _has_torque(row: Row) -> bool:
    return "torque_nm" in row.cells and row.cells["torque_nm"].value is not None


def _jumps(table: str, matching: Matching, new: Catalog) -> Iterator[str]:
    for before, after in matching.pairs:
        for column, cell in after.cells.items():
            was = before.cells[column].number if column in before.cells else None
            if was and cell.number and cell.status is not Status.REVIEWED:
                low, high = sorted((abs(was), abs(cell.number)))
                if high >= _POWER_OF_TEN * low:
                    what = " ".join(filter(None, (table, after.label, column)))
                    yield f"{what}, from {plain(was)} to {plain(cell.number)} ({new.where_is(cell.place)})"
