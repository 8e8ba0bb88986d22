"""Gathers the rows of all tables into one table of ratings, and says what was left out."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from gearcat.ingest.inference.entries import Entry
from gearcat.ingest.inference.tables import Found
from gearcat.ingest.meaning.laws import Fit
from gearcat.ingest.meaning.ratings import TABLE, checked_ratings
from gearcat.ingest.read.page import Notation, Origin, Word
from gearcat.ingest.records import Record, Records
from gearcat.schemas.catalog import Finding, Table
from gearcat.schemas.cells import Place

_SHOWN_SIZES = 6


@dataclass
class Gathered:
    table: Table = field(default_factory=lambda: Table(TABLE, (), {}))
    findings: list[Finding] = field(default_factory=list)
    fits: list[Fit] = field(default_factory=list)  # each with the sizes that it was fitted to
    rows: list[Entry] = field(default_factory=list)


def gather(tables: Sequence[Found]) -> Gathered:
    result = Gathered()
    printed: list[Records] = []
    has_speeds = any("n1_rpm" in entry.cells for table in tables for entry in table.entries)
    # A table of highest torques beside one of rated torques is one of peak torques.
    rated = {e.size for t in tables for series, own in t.series.items() if not series.is_highest for e in own}
    for table in tables:
        place = table.grid.columns[-1].cells[0].token.place
        result.findings += [
            Finding(TABLE, f"a table is left out: {why}", place) for why in dict.fromkeys(table.problems)
        ]
        entries, left_out = [], Counter[str]()
        for series, own in table.series.items():
            is_peak = series.is_highest and "η" not in series.torque.why
            for entry in own:
                why = (
                    "the size has a table of rated torques, and this one gives its highest"
                    if is_peak and entry.size in rated
                    else _lack(entry, has_speeds)
                )
                left_out.update([why] if why else [])
                entries += [] if why else [entry]
        result.findings += [Finding(TABLE, f"{why}; rows left out: {count}", place) for why, count in left_out.items()]
        if entries:
            origin = Origin.OCR if table.grid.page.is_scanned else Origin.PRINT
            printed.append(Records(TABLE, [_records(entries)], list(_remarks(table, entries, place)), origin))
            result.rows += entries
    result.table, findings, result.fits = checked_ratings(printed)
    result.findings += findings
    highest = (
        own for table in tables for own, rows in table.series.items() if own.is_highest and rows[0] in result.rows
    )
    if untested := next((own.torque for own in highest if "η" not in own.torque.why), None):
        message = f'"{untested.title}" is taken for the rating, as no other torque is printed; make sure that it is one'
        result.findings.append(Finding(TABLE, message, untested.cells[0].token.place))
    return result


def _records(entries: Sequence[Entry]) -> list[Record]:
    words: dict[tuple[Word, Notation], Word] = {}  # a merged cell stays one word in all its rows
    records = []
    for entry in entries:
        record = {"size": Word(entry.size, entry.row.token.place, parts=(entry.size, entry.size, ""))}
        for name, (column, word) in entry.cells.items():
            notation = Notation(column.decimal, column.unit.scale)
            record[name] = words.setdefault((word.token, notation), replace(word.token, y=word.y, notation=notation))
        records.append(record)
    return records


def _lack(entry: Entry, has_speeds: bool) -> str:
    if not entry.size:
        return "no column, title or heading establishes the size"
    if not {"ratio", "ratio_nominal"} & entry.cells.keys():
        return "the ratio is missing"
    if "service_factor" in entry.cells and "power_kw" not in entry.cells and "n1_rpm" not in entry.cells:
        return "no column or heading establishes the motor's power"
    depends_on_speed = has_speeds or {"n2_rpm", "power_kw"} & entry.cells.keys()
    if "n1_rpm" not in entry.cells and "service_factor" not in entry.cells and depends_on_speed:
        return "no column, title or heading establishes an input speed that fits the figures"
    return ""


def _remarks(table: Found, entries: Sequence[Entry], place: Place) -> Iterator[Finding]:
    if joint := list(dict.fromkeys(entry.size for entry in entries if entry.is_joint)):
        names = ", ".join(joint[:_SHOWN_SIZES])
        yield Finding(
            TABLE, f"two designations share a column, and the page says which applies to a ratio: {names}", place
        )
    for series in [own for own in table.series if "torque_2_nm" in own.columns][:1]:
        others = ", ".join(f'{n} is "{own.title}"' for n, own in series.columns.items() if n[7:8].isdigit())
        yield Finding(TABLE, f'torque_nm is the least favourable class, "{series.torque.title}"; {others}', place)
    if not any({"n1_rpm", "service_factor"} & entry.cells.keys() for entry in entries):
        yield Finding(TABLE, "the table does not say at which input speed its torques hold", place)
