"""Which cells of a new reading of an edition's files the edition lacks."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from gearcat.catalog_db.additions import Addition
from gearcat.catalog_db.cells import with_added
from gearcat.schemas.catalog import Catalog, Finding, Row, Table
from gearcat.schemas.decisions import Decision, address_of, row_with


@dataclass(frozen=True)
class Rereading:
    """Of the files that were once ingested together."""

    files: frozenset[str]  # the checksums that the edition knows them by
    carried_from: str | None
    catalog: Catalog | None  # None if they are not kept, or cannot be read


def missing_from(
    stored: Catalog,
    decisions: Iterable[Decision],
    rereadings: Sequence[Rereading],
    expected: Mapping[str, Collection[str]],
) -> Addition:
    """`stored` is the edition as read, and `rereadings` has its own files first, then those carried over, newest first.

    `expected` has the tables that the whole catalog prints, with their columns.
    """
    supplied = {decision.address for decision in decisions if decision.lacks}
    tables, added, findings = dict(stored.tables), [], []
    names = dict.fromkeys(name for read in rereadings if read.catalog for name in read.catalog.tables)
    for name in dict.fromkeys((*expected, *names)):
        if name in tables:
            parts = _missing_parts(tables[name], rereadings, supplied)
        else:
            parts, found = _missing_table(name, stored, rereadings)
            findings += found
        for part in parts:
            tables[name] = with_added(tables.get(name), part)
        added += parts
    places = [finding.place for finding in findings if finding.place]
    cells = [cell for table in added for _, _, cell in table.cells()]
    places += (place for cell in cells for place in (cell.place, *(copy.place for copy in cell.copies)))
    cited = {place.source for place in places} - stored.sources.keys()
    sources = {
        sha256: replace(source, carried_from=read.carried_from)
        for read in reversed(rereadings)
        for sha256, source in (read.catalog.sources.items() if read.catalog else ())
        if sha256 in cited
    }
    # A table with a finding is one that the earlier gearcat looked for too.
    sought = {finding.table for finding in stored.findings} - tables.keys() - set(stored.unread)
    unread = _unread(tables, {name: columns for name, columns in expected.items() if name not in sought})
    return Addition(tuple(added), tuple(sources.values()), tuple(findings), unread)


def _missing_table(name: str, stored: Catalog, rereadings: Sequence[Rereading]) -> tuple[list[Table], list[Finding]]:
    """From the newest files that print it. Older ones do not stand in for files that may print other figures."""
    was_unreadable = any(finding.table == name and finding.place for finding in stored.findings)
    for read in rereadings:
        if read.catalog is None or (read.carried_from and was_unreadable):
            break
        faults = [finding for finding in read.catalog.findings if finding.table == name and finding.place]
        if name in read.catalog.tables:
            return [replace(read.catalog.tables[name], carried_from=read.carried_from)], faults
        if faults:
            return [], [] if was_unreadable else faults
    return [], []


def _missing_parts(table: Table, rereadings: Sequence[Rereading], supplied: Collection[object]) -> list[Table]:
    """A row is completed only from the files that it came from, and only if they are read alike again."""
    parts = []
    for read in rereadings:
        again = read.catalog.tables.get(table.name) if read.catalog else None
        if again is None or set(again.keys) != set(table.keys):
            continue
        if not (rows := [row for row in table.rows if _is_from(row, read.files)]):
            continue
        # A row that is gone may have come back under another key. The units on offer are those that were published.
        takes_rows = table.name != "ratings" and all(row_with(again, row.key) for row in rows)
        same_unit = {name for name, unit in again.units.items() if table.units.get(name, unit) == unit}
        missing = []
        for row in again.rows:
            was = row_with(table, row.key)
            is_open = _is_from(was, read.files) and _agree(was, row) if was else takes_rows
            cells = {
                name: cell
                for name, cell in row.cells.items()
                if is_open and name in same_unit and not (was and name in was.cells)
            }
            decided = {name for name in cells if address_of(table.name, row.key, name) in supplied}
            if was or not decided:  # what a person supplied stands
                missing.append(Row(row.key, {name: cell for name, cell in cells.items() if name not in decided}))
        if any(row.cells for row in missing):
            parts.append(replace(again, rows=tuple(missing)))
            table = with_added(table, parts[-1])
    return parts


def _is_from(row: Row, files: Collection[str]) -> bool:
    return any(cell.place.source in files for cell in row.cells.values())


def _agree(was: Row, now: Row) -> bool:
    return all(
        name in now.cells and cell.raw.split() == now.cells[name].raw.split() for name, cell in was.cells.items()
    )


def _unread(tables: Mapping[str, Table], expected: Mapping[str, Collection[str]]) -> tuple[str, ...]:
    unread = [name for name in expected if name not in tables]
    for name in (name for name in expected if name in tables):
        given = {column for _, column, cell in tables[name].cells() if cell.raw or cell.value is not None}
        unread += [f"{name}.{column}" for column in expected[name] if column not in given]
    return tuple(unread)
