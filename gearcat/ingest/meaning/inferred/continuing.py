"""A table that a page break has cut goes on with the next ratio, and with the cells that its block has in common."""

from collections.abc import Sequence
from itertools import pairwise, takewhile

from gearcat.ingest.meaning.inferred.naming import RATIOS
from gearcat.ingest.meaning.inferred.series import Series
from gearcat.ingest.meaning.laws import value
from gearcat.ingest.records import Record
from gearcat.ingest.tables.grid import stated_by

_NEXT_RATIO = (0.75, 1.7)  # from one to the next, also where the number of stages changes
_WIDER_STEP = 1.15  # beyond the widest one of a table that has wider ones
_NEXT_TORQUE = (0.7, 1.45)
_TORQUE_OF_THE_SAME_SIZE = (0.5, 2.0)


def carry_on(series: Series, records: list[Record], last: Sequence[Series]) -> None:
    """Gives the first rows what they lack from the last row of the table before, whose series are `last`."""
    alike = [other for other in reversed(last) if other.torque.title == series.torque.title]
    if not alike or not records:
        return
    stated = stated_by(series.captions.values())
    before = next((other for other in alike if stated_by(other.captions.values()) == stated), alike[0])
    end = before.records[-1]
    if "n1_rpm" in series.columns and {"n2_rpm", "power_kw"} & series.columns.keys():  # the laws test these
        for name in RATIOS:
            _lend(name, end, records if len(before.ratio.cells) < len(before.records) else [])
    goes_on = _goes_on(before.records, records)
    has_title = any(c.kind == "size" and c.is_sure and c.word.y < series.grid.top for c in series.grid.captions)
    if (goes_on or _is_cut_cell(before, records)) and not has_title and not series.is_of_motors and _is_one_unit(last):
        _lend("size", end, records)
        if "size" in series.columns:  # a label in the middle of its block may have fallen on the later page
            _lend("size", records[0], before.records[::-1])
    if series.is_of_motors:
        _lend("power_kw", end, records)
    _lend("n1_rpm", end, [record for record in records if series.is_of_motors or goes_on or "n2_rpm" in record])


def _lend(name: str, source: Record, records: Sequence[Record]) -> None:
    """To those that lack it, up to the first that has it."""
    for record in takewhile(lambda record: name in source and name not in record, records):
        record[name] = source[name]


def _is_one_unit(last: Sequence[Series]) -> bool:
    """Series for several input speeds go on together. Those of tables side by side do not."""
    sizes = {series.records[-1]["size"].text if "size" in series.records[-1] else "" for series in last}
    return len(sizes) == 1 and len({stated_by(series.captions.values()) for series in last}) == len(last)


def _goes_on(before: Sequence[Record], records: Sequence[Record]) -> bool:
    ratios = [ratio for record in before if (ratio := value(record, *RATIOS))]
    end, first = value(before[-1], *RATIOS), value(records[0], *RATIOS)
    if not end or not first:
        return False
    direction = -1 if sum((ratio > earlier) - (ratio < earlier) for earlier, ratio in pairwise(ratios)) < 0 else 1
    steps = ((ratio / earlier) ** direction for earlier, ratio in pairwise(ratios))
    widest = max([_NEXT_RATIO[1], *(_WIDER_STEP * step for step in steps if step < _NEXT_RATIO[1] ** 2)])
    return _NEXT_RATIO[0] < (first / end) ** direction < widest and _has_like_torque(
        before[-1], records[0], _NEXT_TORQUE
    )


def _is_cut_cell(before: Series, records: Sequence[Record]) -> bool:
    """Under a column of sizes, rows without one are of the last size if they give it another input speed."""
    if "size" not in before.columns or "size" not in (end := before.records[-1]):
        return False
    of_size = (record for record in before.records if record.get("size") and record["size"].text == end["size"].text)
    speeds = {value(record, "n1_rpm") for record in of_size}
    is_other_speed = value(records[0], "n1_rpm") not in (None, *speeds)
    return is_other_speed and _has_like_torque(end, records[0], _TORQUE_OF_THE_SAME_SIZE)


def _has_like_torque(one: Record, other: Record, shares: tuple[float, float]) -> bool:
    first, second = value(one, "torque_nm"), value(other, "torque_nm")
    return bool(first and second and shares[0] < second / first < shares[1])
