"""What a new edition takes over from the current one."""

from dataclasses import replace

from gearcat.schemas.catalog import Catalog, Table
from gearcat.schemas.errors import SupplementError


def with_carried(catalog: Catalog, last: Catalog, supplement: bool) -> Catalog:
    """Adds the tables that the new source lacks altogether; to a supplement also the rows that it lacks.

    A table that the source has, but that could not be read, is not replaced: its old figures may be outdated.
    """
    unreadable = {finding.table for finding in catalog.findings if finding.place}
    carried = {
        name: replace(table, carried_from=table.carried_from or last.edition)
        for name, table in last.tables.items()
        if name not in catalog.tables and name not in unreadable
    }
    tables = {**catalog.tables, **carried}
    if supplement:
        tables |= {
            name: _updated(last.tables[name], table) for name, table in catalog.tables.items() if name in last.tables
        }
    # What was wrong with a table stays wrong with it.
    kept = tables.keys() & last.tables.keys() if supplement else carried.keys()
    inherited = tuple(finding for finding in last.findings if finding.table in kept and finding.place)
    used = {finding.place.source for finding in inherited if finding.place} | {
        place.source
        for table in tables.values()
        for _, _, cell in table.cells()
        for place in (cell.place, *(copy.place for copy in cell.copies))
    }
    findings = tuple(
        replace(finding, message=f"{finding.message}; carried over from edition {carried[finding.table].carried_from}")
        if finding.table in carried
        else finding
        for finding in catalog.findings
    )
    sources = {
        sha256: replace(source, carried_from=source.carried_from or last.edition)
        for sha256, source in last.sources.items()
        if sha256 in used
    }
    return replace(catalog, tables=tables, sources=sources | dict(catalog.sources), findings=findings + inherited)


def _updated(old: Table, new: Table) -> Table:
    """The old rows in their order, each replaced by the new one of its key; then the other new ones."""
    if set(old.keys) != set(new.keys):
        cause = f"The supplement's {new.name} goes by {', '.join(new.keys)}, the edition's by {', '.join(old.keys)}"
        raise SupplementError(cause, "Ingest it as a whole table, without --supplement.")
    rows = {tuple(row.key[name] for name in old.keys): row for row in (*old.rows, *new.rows)}
    return replace(new, units={**old.units, **new.units}, rows=tuple(rows.values()))
