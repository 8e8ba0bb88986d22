"""Two editions side by side: what changed, and which quotes that touches."""

import json
import sqlite3
from pathlib import Path

from gearcat.catalog_db import editions
from gearcat.catalog_db.connection import open_store
from gearcat.catalog_db.diff import differences
from gearcat.jobs import PathLike
from gearcat.jobs.catalogs import doubts_about
from gearcat.jobs.impact import impact_of
from gearcat.jobs.papers import Warn, python_warning
from gearcat.jobs.sample_marks import is_sample
from gearcat.jobs.styles import StyleLike, load_style
from gearcat.jobs.topping_up import topped_up
from gearcat.output.files import write_atomically
from gearcat.schemas.changes import Comparison
from gearcat.schemas.errors import BadInputError

_ENDINGS = (".json", ".xlsx", ".pdf")


def compare_editions(
    catalog: str,
    old: str | None = None,
    new: str | None = None,
    *,
    out: PathLike | None = None,
    style: StyleLike = None,
    warn: Warn = python_warning,
    db: PathLike | None = None,
) -> Comparison:
    """By default the current edition against the newest draft. Also written to `out`, as JSON, XLSX or PDF."""
    if out is not None and Path(out).suffix.lower() not in _ENDINGS:
        raise BadInputError(f"The ending of {out} names no format of a diff", f"Use {', '.join(_ENDINGS)}.")
    with open_store(db) as connection:
        before, after = (topped_up(connection, catalog, label) for label in _labels(connection, catalog, old, new))
        changes, readings = differences(before, after)
        has_sample = is_sample(before, ()) or is_sample(after, ())
        impact = impact_of(connection, after)
        comparison = Comparison(
            catalog=catalog,
            title=after.title,
            old=before.edition,
            new=after.edition,
            changes=tuple(changes),
            readings=tuple(readings),
            quotes=impact.affected,
            quotes_checked=impact.checked,
            objections=tuple(doubts_about(after, before)),
            notes=impact.notes,
        )
    if out is not None:
        write_atomically(Path(out), _encoded(comparison, Path(out).suffix.lower(), style, warn, has_sample))
    return comparison


def _labels(connection: sqlite3.Connection, catalog: str, old: str | None, new: str | None) -> tuple[str, str]:
    if old is not None and new is not None:
        return old, new
    editions.find_edition(connection, catalog, None)  # refuses an unknown catalog
    listed = [edition for edition in editions.list_editions(connection) if edition.catalog == catalog]
    remedy = f"Name two editions of: {', '.join(edition.label for edition in listed)}."
    old = editions.current_labels(connection).get(catalog) if old is None else old
    if old is None:
        raise BadInputError(f"{catalog} has no published edition to compare with", remedy)
    new = (
        next((edition.label for edition in reversed(listed) if edition.state == "draft"), None) if new is None else new
    )
    if new is None:
        raise BadInputError(f"{catalog} has no draft to compare with edition {old}", remedy)
    return old, new


def _encoded(comparison: Comparison, ending: str, style: StyleLike, warn: Warn, has_sample: bool) -> bytes:
    if ending == ".json":
        return json.dumps(comparison.to_dict(), indent=2, ensure_ascii=False).encode() + b"\n"
    from gearcat.output.changes import changes_pdf, changes_xlsx

    if ending == ".xlsx":
        return changes_xlsx(comparison)
    pdf = changes_pdf(comparison, load_style(style, language="en"), has_sample)
    for text in pdf.warnings:
        warn(text)
    return pdf.data
