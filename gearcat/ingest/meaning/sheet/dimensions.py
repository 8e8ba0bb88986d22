"""Turns the long form of dimensions, with a row for each symbol, into one record for each part and key."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import combinations, pairwise

from gearcat.ingest.meaning.sheet.ratings import filled_in
from gearcat.ingest.meaning.sheet.spelling import DASH, label_of
from gearcat.ingest.profile import Profile
from gearcat.ingest.read.page import Word
from gearcat.ingest.read.sheet.cells import parts_of
from gearcat.ingest.records import Record
from gearcat.ingest.table_spec import Field, TableSpec
from gearcat.schemas.cells import CONSULT, Place, Status
from gearcat.schemas.numbers import numbers_in

_MAX_KEY_WORDS = 12


def widened(
    rows: Sequence[Record], profile: Profile, report: Callable[[str, str, Place], None]
) -> dict[str, list[Record]]:
    """A symbol without a row is a printed blank, and a row without a value is suspect."""
    parts = {name.casefold(): name for name, spec in profile.tables.items() if spec.dimensions}
    wide: dict[str, dict[str, Record]] = {}
    for row in rows:
        part, symbol, value = parts.get(row["part"].text.casefold().replace(" ", "_")), row["symbol"].text, row["value"]
        if part is None:
            report("", f'the profile has no part "{row["part"].text}"; its rows are left out', value.place)
            continue
        spec = profile.tables[part]
        if symbol not in spec.stored or symbol in spec.keys:
            report(part, f'the profile has no symbol "{symbol}"; its rows are left out', value.place)
            continue
        if (record := wide.setdefault(part, {}).get(row["key"].text)) is None:
            record = wide[part][row["key"].text] = dict.fromkeys(spec.stored, filled_in(DASH, row))
            record |= _keys(row["key"], spec) | {"status": filled_in(Status.SUSPECT, row)}
        if not value.raw and spec.fields[symbol].consult and "status" in row and row["status"].text == CONSULT:
            value = filled_in(CONSULT, row)
        doubt = next((word.doubt for word in row.values() if word.doubt), "")
        value = replace(value, tolerance=row["tolerance"].text if "tolerance" in row else "", doubt=doubt)
        known = record[symbol]
        if not known.is_dash and (known.text, known.tolerance) != (value.text, value.tolerance):
            value = replace(value, doubt=f"{known.place} gives it as {known.text}")
        record[symbol] = value
    return {part: list(records.values()) for part, records in wide.items()}


def _keys(cell: Word, spec: TableSpec) -> Record:
    """An export joins the keys with spaces, which a key may hold too."""
    if len(spec.keys) == 1:
        return {spec.keys[0]: cell}
    words = cell.text.split()[:_MAX_KEY_WORDS]
    for cuts in combinations(range(1, len(words)), len(spec.keys) - 1):
        texts = [" ".join(words[start:end]) for start, end in pairwise((0, *cuts, len(words)))]
        if all(_fits(text, spec.fields[name]) for name, text in zip(spec.keys, texts, strict=True)):
            return {
                name: replace(cell, raw=text, parts=parts_of(text)) for name, text in zip(spec.keys, texts, strict=True)
            }
    return dict.fromkeys(spec.keys, replace(cell, doubt="it does not name all keys"))


def _fits(text: str, field: Field) -> bool:
    return bool(numbers_in(text) if field.kind == "number" else label_of(text, field))
