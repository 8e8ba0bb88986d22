"""One table of a sheet as located records, with the profile's table as it applies to a sheet."""

import re
from collections.abc import Sequence
from dataclasses import replace

from gearcat.ingest.meaning.sheet.ratings import RATINGS, Fitted, filled_in, fit_ratings
from gearcat.ingest.meaning.sheet.spelling import DASH, MAX_DIGITS, is_blank
from gearcat.ingest.read.page import Origin
from gearcat.ingest.read.sheet.cells import place_of
from gearcat.ingest.records import Record, Records
from gearcat.ingest.table_spec import Field, TableSpec
from gearcat.schemas.cells import CONSULT, Status
from gearcat.schemas.columns import Column
from gearcat.schemas.errors import BadInputError

# What a field says about its meaning. The rest is about how the catalog prints it, and a sheet does not follow that.
_MEANING = {*Column.model_fields, "optional", "skip", "borrow", "on", "witness", "sign"} - {"scale"}
_SOUND = (Status.CLEAN, Status.REPAIRED, Status.REVIEWED)


def located_in_sheet(table: str, rows: Sequence[Record], spec: TableSpec, where: str) -> tuple[Records, TableSpec]:
    fitted = fit_ratings(rows, spec) if table == RATINGS else Fitted(dict(spec.fields))
    stored = {name: column for name, column in fitted.fields.items() if not column.skip and not column.borrow}
    for name, column in stored.items():
        for row in (row for row in rows if column.value and (name not in row or is_blank(row[name]))):
            row[name] = filled_in(column.value or "", row)
    for name in (name for name, column in stored.items() if column.key and name not in fitted.empty_keys):
        if not any(row[name].text for row in rows if name in row):
            remedy = f"Each row of {table} needs {', '.join(spec.keys)}."
            raise BadInputError(f"{where} gives no {name} for table {table}", remedy)
    located = Records(table, origin=Origin.TYPED)
    absent = [name for name, column in stored.items() if not column.optional and not any(name in row for row in rows)]
    for note in fitted.notes + [f"its header has no column for {', '.join(absent)}"] * bool(absent):
        located.report(note, place_of(rows[0].values()))
    # A row that is repeated as it stands says nothing new; one with other figures is reported by `check`.
    unique: dict[tuple[object, ...], Record] = {}
    for record in (_record(row, stored, fitted.empty_keys, table != RATINGS) for row in rows):
        if any(not stored[name].key for name in record):
            content = ((name, word.text, word.notation.scale, word.doubt) for name, word in record.items())
            unique.setdefault(tuple(content), record)
    located.printings = [list(unique.values())]
    return located, _sheet_spec(spec, fitted)


def _record(row: Record, stored: dict[str, Field], empty_keys: set[str], has_printed_dashes: bool) -> Record:
    """Without its blanks, and with an empty word for each figure that is lost."""
    status = row["status"].text.lower() if "status" in row else ""
    # An export leaves a printed dash empty. Beside other figures, in a row that it calls sound, it is one again.
    is_whole = (
        has_printed_dashes and status in _SOUND and any(row[n].text for n in row if n in stored and not stored[n].key)
    )
    record: Record = {}
    for name, column in stored.items():
        word = row.get(name)
        if word is None:
            record |= {} if column.optional or column.key else {name: filled_in("", row)}
        elif word.doubt or not is_blank(word) or word.text in column.values or name in empty_keys:
            record[name] = word
        elif word.text == DASH or column.key or is_whole:
            continue
        elif status == CONSULT and column.consult:
            record[name] = filled_in(CONSULT, row)
        elif not column.optional:
            record[name] = word
        elif status == Status.SUSPECT:
            record[name] = replace(word, doubt="it is empty, and its row is marked suspect")
    return record


def _sheet_spec(spec: TableSpec, fitted: Fitted) -> TableSpec:
    fields = {}
    for name, column in fitted.fields.items():
        meaning = {key: value for key, value in column if key in _MEANING}
        meaning["values"] = {word: re.compile(re.escape(word)) for word in column.values}
        meaning["consult"] = (
            None if column.key else "|".join([CONSULT, *([column.consult.pattern] if column.consult else [])])
        )
        meaning["take"] = column.sign and "^[-−](.*)"  # `check` tests the sign apart
        if name in fitted.empty_keys:
            meaning |= {"optional": True, "pattern": _or_empty(column.pattern)}
        meaning["exact"] = column.exact and name not in fitted.stand_ins
        meaning |= {"printed_scale": column.scale, "stands_in": name in fitted.stand_ins}
        # A figure with more decimals than its neighbours is no sign of damage here, and the laws know its rounding.
        fields[name] = Field(**meaning, digits=MAX_DIGITS)
    return TableSpec(sheet_only=True, fields=fields, laws=spec.laws).model_copy(update={"dimensions": spec.dimensions})


def _or_empty(pattern: re.Pattern[str] | None) -> re.Pattern[str] | None:
    return pattern and re.compile(f"|{pattern.pattern}", pattern.flags)
