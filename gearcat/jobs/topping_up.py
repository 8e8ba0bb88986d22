"""Gives an edition that an earlier gearcat stored the figures that today's profile reads from its files."""

import hashlib
import sqlite3
import tempfile
import threading
from contextlib import nullcontext
from functools import cache
from pathlib import Path

from gearcat.catalog_db import additions, decisions, editions
from gearcat.catalog_db.additions import Addition
from gearcat.catalog_db.connection import file_of, transaction, waiting_briefly
from gearcat.catalog_db.gaps import Rereading, missing_from
from gearcat.catalog_db.sources import files_by_ingest, files_not_kept, source_bytes
from gearcat.schemas.catalog import Catalog, Source
from gearcat.schemas.errors import BadInputError, GearcatError
from gearcat.schemas.rules import BUNDLED_PROFILES, RULES_PART

_PROFILES = Path(str(BUNDLED_PROFILES))
_SAMPLES = Path(__file__).resolve().parent.parent / "samples" / "catalogs"
# The checksums of the samples in earlier releases. Today's sample is read in their place.
_FORMER_SAMPLES = {
    "13662b74ea78148aeeb52bc4d84eae5438ae03a59300cc71a88470eac6685199": "redex-sr",
    "72653c4969a67f895b578c7e92bd0949e5143c026b1ac2ea9a48093b2024aa7a": "renold-k",
    "e9ae946781df0b981cc308522e26a94bb25e863d608d8630c523f8f6e3001ae6": "rexnord-c4",
    "5de48b06558b19c8a42864da1b32b92d61f484b434fc9856154138c26ec63f27": "rossi-g",
    "3ef2b4cdbf007d90702eafd33c54e7ce0b73aad74d235d18a7ae0239a90310c5": "stober-c",
    "5b0f62c4ba4e894fc9433104236b5cd3e4ac4c768fb40006307f4cc35efefefc": "stober-c",
}

_one_at_a_time = threading.Lock()


def topped_up(connection: sqlite3.Connection, catalog_id: str, label: str | None) -> Catalog:
    """The edition, as selection and papers need it."""
    top_up(connection, catalog_id, label)
    return editions.load(connection, catalog_id, label)


def current_or_newest(connection: sqlite3.Connection, catalog_id: str, label: str | None) -> Catalog:
    return topped_up(connection, catalog_id, label or editions.current_labels(connection).get(catalog_id))


def top_up(connection: sqlite3.Connection, catalog_id: str, label: str | None) -> None:
    """Reads the edition's files again, unless today's profile has read them."""
    edition = editions.find_edition(connection, catalog_id, label)
    if not _reading_due(connection, edition):
        return
    with _one_at_a_time:
        if not (reading := _reading_due(connection, edition)):
            return
        files = files_by_ingest(connection, edition["id"])
        try:
            rereadings = [_read_again(connection, catalog_id, sources, carried) for carried, sources in files.items()]
        except (GearcatError, OSError):  # the machine's fault, so the next process tries again
            additions.keep_in_memory(connection, edition, reading, _missing(connection, edition, []))
            return
        addition = _missing(connection, edition, rereadings)
        try:
            with waiting_briefly(connection), nullcontext() if connection.in_transaction else transaction(connection):
                additions.keep(connection, edition, reading, addition)
        except sqlite3.OperationalError:  # read-only, full or busy
            additions.keep_in_memory(connection, edition, reading, addition)


def mark_as_read_today(connection: sqlite3.Connection, catalog_id: str, label: str) -> None:
    """For a draft that has just been made, in the caller's transaction."""
    edition = editions.find_edition(connection, catalog_id, label)
    if reading := _reading_due(connection, edition):
        additions.keep(connection, edition, reading, Addition())


def _reading_due(connection: sqlite3.Connection, edition: sqlite3.Row) -> str | None:
    """A name for today's profile together with the files at hand, unless the edition has had that reading."""
    if not (profile := _profile_checksum(edition["catalog"])) or editions.profile_of(connection, edition["id"]):
        return None
    reading = " without ".join((profile, *files_not_kept(connection, edition["id"])))
    return None if reading in additions.additions_of(connection, edition) else reading


@cache
def _profile_checksum(catalog_id: str) -> str:
    """Of the bundled profile and sample, without importing the readers. Empty for a catalog that has none."""
    files = [file for file in _files_of(catalog_id, _PROFILES) if not file.name.endswith(RULES_PART)]
    files += _files_of(catalog_id, _SAMPLES)
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest() if files else ""


def _files_of(catalog_id: str, folder: Path) -> list[Path]:
    return sorted(file for file in folder.iterdir() if file.name.partition(".")[0] == catalog_id)


def _read_again(
    connection: sqlite3.Connection, catalog_id: str, sources: list[Source], carried_from: str | None
) -> Rereading:
    from gearcat.ingest.pipeline import read_catalog
    from gearcat.jobs.inferring import page_reading

    known_as = {source.sha256 for source in sources}
    with tempfile.TemporaryDirectory(prefix="gearcat-") as folder:
        paths = []
        for source in sources:
            if _FORMER_SAMPLES.get(source.sha256) == catalog_id:
                paths += _files_of(catalog_id, _SAMPLES)
            elif data := source_bytes(connection, source.sha256):
                paths.append(Path(folder, source.sha256[:16], Path(source.name).name))
                paths[-1].parent.mkdir()
                paths[-1].write_bytes(data)
            else:
                return Rereading(frozenset(known_as), carried_from, None)
        try:
            with page_reading(file_of(connection)):
                read = read_catalog(paths, catalog_id)
        except BadInputError:
            return Rereading(frozenset(known_as), carried_from, None)
    return Rereading(frozenset(known_as.union(read.sources)), carried_from, read)


def _missing(connection: sqlite3.Connection, edition: sqlite3.Row, rereadings: list[Rereading]) -> Addition:
    from gearcat.ingest.profile import bundled_profiles

    stored = editions.load_as_read(connection, edition["catalog"], edition["label"])
    expected = {
        name: [
            column
            for column, field in table.stored.items()
            if not field.key and (field.phrase or (not field.optional and column not in stored.table(name).units))
        ]
        for name, table in bundled_profiles()[stored.id].tables.items()
        if not table.sheet_only
    }
    return missing_from(stored, decisions.linked(connection, edition["id"]), rereadings, expected)
