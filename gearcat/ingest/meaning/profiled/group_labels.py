"""Labels of rows in tables that are read by order."""

from collections.abc import Sequence
from dataclasses import replace

from gearcat.ingest.labels import read_label
from gearcat.ingest.read.page import Word
from gearcat.ingest.table_spec import Field


def by_elimination(labels: Sequence[Word], column: Field) -> list[Word]:
    """Replaces an unreadable label where its readable neighbours leave exactly one of the field's values."""
    order = list(column.values)
    read = [read_label(label.text, column) for label in labels]
    mended = list(labels)
    for index, label in enumerate(labels):
        before, after = read[index - 1] if index else "", read[index + 1] if index + 1 < len(read) else ""
        if read[index] or not order or before is None or after is None or not (before or after):
            continue
        low, high = order.index(before) + 1 if before else 0, order.index(after) if after else len(order)
        if high - low == 1:
            mended[index] = replace(label, raw=order[low])
    return mended
