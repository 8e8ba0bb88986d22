"""Tells papers that rest on the bundled samples, which are excerpts and must not be quoted from."""

import hashlib
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.results import Citation

SAMPLES = Path(__file__).resolve().parent.parent / "samples"
LABEL = "samples"  # of their editions, also where an earlier gearcat brought other files


def is_sample(catalog: Catalog, cited: Iterable[Citation] | None = None) -> bool:
    """Tables that a real edition has carried over from the samples count only where they are `cited`."""
    used = catalog.sources.keys() if cited is None else {citation.cell.place.source for citation in cited}
    sources = (it for it in catalog.sources.values() if not it.carried_from or it.sha256 in used)
    return any(
        it.sha256 in _checksums() or (it.name.partition(".")[0] == catalog.id and label.startswith(LABEL))
        for it in sources
        for label in [it.carried_from or catalog.edition]
    )


@cache
def _checksums() -> frozenset[str]:
    return frozenset(hashlib.sha256(path.read_bytes()).hexdigest() for path in (SAMPLES / "catalogs").iterdir())
