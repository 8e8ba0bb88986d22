"""Turns an aligned row into records, one for each key that its headers give."""

from collections.abc import Sequence

from gearcat.ingest.meaning.profiled.align import BodyRow
from gearcat.ingest.meaning.profiled.header import Lane
from gearcat.ingest.read.page import Word
from gearcat.ingest.records import Record
from gearcat.ingest.table_spec import TableSpec


def row_records(row: BodyRow, spec: TableSpec) -> list[Record]:
    """A row across four sizes gives four records; a lane under no size, such as the ratio, serves them all."""
    lanes = [lane for lane in row.lanes if lane.fields]
    keys = {lane: frozenset((name, word.text) for name, word in lane.context.items()) for lane in lanes}
    lost = {lane: Word("", row.line.place) for lane in lanes if lane not in row.cells}
    records = []
    for key in dict.fromkeys(keys.values()):
        keyed = [lane for lane in lanes if keys[lane] == key]
        if any(key < other for other in keys.values()) or _not_offered(row, keyed, spec):
            continue
        record = dict(row.labels)
        for lane in (lane for lane in lanes if keys[lane] <= key):
            record |= lane.context
            for name in lane.fields:
                if word := row.cells.get(lane):
                    record |= {} if word.is_dash else {name: word}
                elif lane in row.lost or not spec.fields[name].optional:
                    record[name] = lost[lane]
        records.append(record)
    return records


def _not_offered(row: BodyRow, lanes: Sequence[Lane], spec: TableSpec) -> bool:
    """Whether the vendor left this whole combination blank, or struck it out with dashes."""
    figures = [lane for lane in lanes if not spec.fields[lane.fields[0]].key and not spec.fields[lane.fields[0]].skip]
    if row.lost.intersection(figures):
        return False
    per_row = [lane for lane in figures if not spec.fields[lane.fields[0]].merged]
    if per_row and all(lane in row.cells and row.cells[lane].is_dash for lane in per_row):
        return True
    may_be_blank = len(figures) > 1 or all(spec.fields[lane.fields[0]].optional for lane in figures)
    return may_be_blank and all(lane not in row.cells or row.cells[lane].is_dash for lane in figures)
