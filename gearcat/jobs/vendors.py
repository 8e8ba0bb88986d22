"""A vendor's profile beyond its ratings: what it can check, and changes to its rules, order code and examples."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import tomlkit

from gearcat.catalog_db import editions
from gearcat.catalog_db.connection import open_store
from gearcat.ingest.profile import parse_profile
from gearcat.jobs import PathLike
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.readiness import ExampleResult, Need
from gearcat.schemas.rules import Rules, rules_in
from gearcat.selection.examples import run_examples
from gearcat.selection.registry import procedures
from gearcat.selection.standard import vendor_of
from gearcat.selection.standard.readiness import needs_of

_Path = tuple[str, ...]
_CODE_SOURCES = {
    "ratings.size": "the size", "ratings.variant": "the gear unit on the input", "ratings.ratio": "the exact ratio",
    "ratings.ratio_nominal": "the nominal ratio", "ratio_codes.ratio_code": "the code of the ratio",
}  # fmt: skip
_HEADED_DEPTH = {"tables": 3, "code": 3}  # below it, a table is written on one line


@dataclass(frozen=True)
class VendorState:
    needs: tuple[Need, ...]
    examples: tuple[ExampleResult, ...]
    rules: Rules
    written: Mapping[str, Any]  # the profile as TOML has it
    cooling_labels: tuple[str, ...]
    code_sources: Mapping[str, str]  # each TABLE.COLUMN that a position of the code can come from, in words


def vendor_state(catalog: str, edition: str | None, *, db: PathLike | None = None) -> VendorState | None:
    """None for a vendor that has a procedure of its own."""
    if catalog in procedures():
        return None
    with open_store(db) as connection:
        stored = editions.load(connection, catalog, edition)
        vendor = vendor_of(stored)
        sources = {name: words for name, words in _CODE_SOURCES.items() if name.partition(".")[0] in stored.tables}
        return VendorState(
            tuple(needs_of(vendor)),
            tuple(run_examples(stored)),
            rules_in(stored.profile),
            tomllib.loads(stored.profile),
            tuple(vendor.tables.labels("thermal_ratings", "cooling")),
            sources,
        )


def checked_profile(text: str, name: str) -> str:
    parse_profile(text, name)
    return text


def edited(profile: str, changes: Mapping[_Path, Any]) -> str:
    """With a value at each path, or without the key where that is None. Comments stay."""
    document: Any = tomlkit.parse(profile)
    document["format"] = 3
    for path, value in changes.items():
        if value is not None and path[0] == "tables" and len(path) == 2:
            document = _reparsed(_without(document, path))
        if value is None:
            _without(document, path)
        else:
            holder = document
            for key in path[:-1]:
                if key not in holder:
                    holder[key] = tomlkit.table(is_super_table=key in ("tables", "code") or None)
                holder = holder[key]
            holder[path[-1]] = _item(value, len(path) - _HEADED_DEPTH.get(path[0], 2))
        document = _reparsed(document)
    text = str(document.as_string())
    try:
        return checked_profile(text, "")
    except BadInputError as error:  # its lines are not before the user's eyes
        raise BadInputError(f"That does not fit the profile: {error.cause.partition(', ')[2] or error.cause}") from None


def _reparsed(document: Any) -> Any:
    """tomlkit loses track of tables that stand apart once they have been changed."""
    return tomlkit.parse(document.as_string())


def _without(document: Any, path: _Path) -> Any:
    holder = document
    for key in path[:-1]:
        holder = holder.get(key, {})
    if path[-1] in holder:
        del holder[path[-1]]
    return document


def _item(value: Any, depth: int) -> Any:
    if isinstance(value, Mapping):
        table = tomlkit.inline_table() if depth > 0 else tomlkit.table()
        table.update({key: _item(member, depth + 1) for key, member in value.items()})
        return table
    if isinstance(value, list) and value and isinstance(value[0], Mapping):
        tables: Any = tomlkit.array() if depth > 0 else tomlkit.aot()
        for member in value:
            tables.append(_item(member, depth + 1 if depth > 0 else 0))
        return tables
    is_pattern = isinstance(value, str) and "\\" in value and "'" not in value and value.isprintable()
    return tomlkit.string(value, literal=True) if is_pattern else value
