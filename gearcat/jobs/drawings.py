"""Cuts a vendor's drawing out of the source that the store keeps."""

import sqlite3
from collections.abc import Callable

from gearcat.catalog_db.sources import source_bytes
from gearcat.schemas.papers import Description

_DPI = 260


def drawing_of(connection: sqlite3.Connection, description: Description, warn: Callable[[str], None]) -> str:
    """As a data URL; empty if the unit has none."""
    if not description.drawing or not (place := description.drawing.cell.place).box or not place.page:
        return ""
    from gearcat.ingest.read.rendering import rendered_within_limits
    from gearcat.output.crops import drawing_url
    from gearcat.workers.worker import Failure

    data = source_bytes(connection, place.source)
    page = rendered_within_limits(data, place.page, _DPI) if data else Failure("the store does not hold the file")
    if isinstance(page, Failure):
        warn(f"the drawing on page {place.page} of {description.drawing.file} is left out: {page.cause}")
        return ""
    return drawing_url(*page, place.box)
