"""Lends one table's printed figures to another, whose laws then test both."""

import re

from gearcat.ingest.labels import read_label
from gearcat.ingest.records import Record, Records
from gearcat.ingest.table_spec import TableSpec


def borrow(found: Records, spec: TableSpec, lender: Records, lender_spec: TableSpec) -> None:
    for name, column in spec.fields.items():
        table, _, source = (column.borrow or "").partition(".")
        if table != lender.name:
            continue
        lent: dict[tuple[str | None, ...], Record] = {}
        for record in lender.rows():
            if source in record and record[source].raw:
                lent.setdefault(tuple(_key(record, lender_spec, key) for key in lender_spec.keys), record)
        for record in found.rows():
            key = tuple(_key(record, spec, column.on.get(key, key)) for key in lender_spec.keys)
            if None not in key and key in lent:
                record[name] = lent[key][source]


def _key(record: Record, spec: TableSpec, reference: str) -> str | None:
    """A key's label; "name[0]" is its first character."""
    name, *index = re.findall(r"\w+", reference)
    label = read_label(record[name].text, spec.fields[name]) if name in record else None
    return label[int(index[0]) : int(index[0]) + 1] if label and index else label
