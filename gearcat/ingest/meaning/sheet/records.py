"""One table of a sheet as located records, with the profile's table as it applies to a sheet."""

import re
from collections.abc import Sequence
from dataclasses import replace

from gearcat.ingest.check.rounding import Rounding, SheetLaw
from gearcat.ingest.meaning.sheet.columns import NO_KEY, column_words
from gearcat.ingest.meaning.sheet.headers import RATINGS
from gearcat.ingest.meaning.sheet.ratings import Fitted, fit_ratings
from gearcat.ingest.meaning.sheet.rows import SheetRow
from gearcat.ingest.meaning.sheet.spelling import MAX_DIGITS
from gearcat.ingest.profile import Field, TableSpec
from gearcat.ingest.read.page import Origin
from gearcat.ingest.read.sheet.pages import Entry
from gearcat.ingest.records import Record, Records
from gearcat.schemas.cells import CONSULT, Status
from gearcat.schemas.columns import Column
from gearcat.schemas.errors import BadInputError

# What a field says about its meaning. The rest is about how the catalog prints it, and a sheet does not follow that.
_MEANING = {*Column.model_fields, "optional", "skip", "borrow", "on", "witness"} - {"scale"}
_SOUND = (Status.CLEAN, Status.REPAIRED, Status.REVIEWED)
_NOMINAL_SHARE = 0.08  # between a nominal ratio and the exact one


def located_in_sheet(name: str, rows: Sequence[SheetRow], spec: TableSpec, where: str) -> tuple[Records, TableSpec]:
    fitted = fit_ratings(rows, spec) if name == RATINGS else Fitted(dict(spec.fields))
    for key in fitted.empty_keys:
        fitted.fields[key] = _allowing_no_key(fitted.fields[key])
    located = Records(name, origin=Origin.TYPED)
    place = next(iter(rows[0].values())).place
    for note in fitted.notes:
        located.report(note, place)
    stored = {own: column for own, column in fitted.fields.items() if not column.skip and not column.borrow}
    _fill_constants(rows, stored)
    if lacking := [
        own for own, column in stored.items() if column.key and not any(row[own].text for row in rows if own in row)
    ]:
        remedy = f"Each row of {name} needs {', '.join(spec.keys)}."
        raise BadInputError(f"{where} gives no {lacking[0]} for table {name}", remedy)
    if absent := [own for own, column in stored.items() if not column.optional and not any(own in row for row in rows)]:
        located.report(f"its header has no column for {', '.join(absent)}", place)
    if name != RATINGS:
        _mark_printed_blanks(rows, stored)
    records = _records(rows, stored, fitted.empty_keys)
    located.printings = [records]
    return located, _sheet_spec(spec, fitted, records)


def _allowing_no_key(column: Field) -> Field:
    pattern = column.pattern and re.compile(f"{NO_KEY}|{column.pattern.pattern}", column.pattern.flags)
    values = column.values and column.values | {NO_KEY: re.compile(NO_KEY)}
    return column.model_copy(update={"pattern": pattern, "values": values})


def _fill_constants(rows: Sequence[SheetRow], stored: dict[str, Field]) -> None:
    for name, column in stored.items():
        for row in (row for row in rows if column.value and (name not in row or row[name].is_blank)):
            row[name] = replace(next(iter(row.values())), entry=Entry(column.value or ""))


def _mark_printed_blanks(rows: Sequence[SheetRow], stored: dict[str, Field]) -> None:
    """An export leaves a printed dash empty. Beside other figures, in a row that it calls sound, it is one again."""
    for row in rows:
        cells = {name: cell for name, cell in row.items() if name in stored and not stored[name].key}
        if any(cell.text for cell in cells.values()):
            empty = (name for name, cell in cells.items() if not cell.text and cell.status in _SOUND)
            row |= {name: replace(row[name], entry=Entry("-")) for name in empty}


def _records(rows: Sequence[SheetRow], stored: dict[str, Field], empty_keys: set[str]) -> list[Record]:
    records: list[Record] = [{} for _ in rows]
    nothing = [replace(next(iter(row.values())), entry=Entry(), status="") for row in rows]
    for name, column in stored.items():
        cells = [row.get(name, blank) for row, blank in zip(rows, nothing, strict=True)]
        for record, word in zip(records, column_words(cells, column, name in empty_keys), strict=True):
            if word:
                record[name] = word
    # A row that is repeated as it stands says nothing new; one with other figures is reported by validation.
    unique: dict[tuple[tuple[str, str], ...], Record] = {}
    for record in records:
        if any(not stored[name].key for name in record):
            unique.setdefault(tuple((name, word.text) for name, word in record.items()), record)
    return list(unique.values())


def _sheet_spec(spec: TableSpec, fitted: Fitted, records: Sequence[Record]) -> TableSpec:
    fields, roundings = {}, {}
    for name, column in fitted.fields.items():
        meaning = {key: value for key, value in column if key in _MEANING}
        meaning["values"] = {word: re.compile(re.escape(word)) for word in column.values}
        meaning["consult"] = (
            None if column.key else "|".join([CONSULT, *([column.consult.pattern] if column.consult else [])])
        )
        meaning["exact"] = column.exact and name not in fitted.stand_ins
        # A figure with more decimals than its neighbours is no sign of damage here, and the laws know its rounding.
        fields[name] = Field(**meaning, digits=MAX_DIGITS)
        if column.kind == "number":
            rounding = Rounding.of((record[name].text for record in records if name in record), column.scale)
            roundings[name] = replace(rounding, least_share=_NOMINAL_SHARE) if name in fitted.stand_ins else rounding
    laws = [
        SheetLaw(
            **law.model_dump(exclude_unset=True),
            roundings=roundings,
            sort=bool(law.along) and _has_order(law.along or "", fields),
        )
        for law in spec.laws
    ]
    return TableSpec(sheet_only=True, fields=fields, laws=tuple(laws)).model_copy(
        update={"dimensions": spec.dimensions}
    )


def _has_order(name: str, fields: dict[str, Field]) -> bool:
    """Kinds of load or cooling have none but that of their rows."""
    return fields[name].kind != "text" or name in ("size", "type")
