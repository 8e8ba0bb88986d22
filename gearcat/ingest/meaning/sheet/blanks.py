"""A profile's tables without rows: the sheets that a vendor can fill in."""

import re
from pathlib import Path

from gearcat.ingest.profile import Profile, bundled_profile, bundled_profiles
from gearcat.schemas.catalog import Catalog, Table
from gearcat.schemas.errors import BadInputError


def check_id(catalog_id: str) -> None:
    if not re.fullmatch(r"[a-z0-9][a-z0-9._-]{0,39}", catalog_id):
        remedy = f"A new one has up to 40 small letters, digits and hyphens. Known: {', '.join(bundled_profiles())}."
        raise BadInputError(f"'{catalog_id[:60]}' is no catalog id", remedy)


def sheet_profile_of(catalog_id: str) -> Profile:
    """The catalog's own, or else one that takes any table of ratings."""
    if catalog_id in bundled_profiles():
        return bundled_profiles()[catalog_id]
    check_id(catalog_id)
    general = bundled_profile(Path(__file__).with_name("general.toml").read_text("utf-8"))
    return general.model_copy(update={"id": catalog_id, "title": catalog_id})


def blank_catalog(profile: Profile) -> Catalog:
    tables = {
        name: Table(name, spec.keys, {column: field.unit for column, field in spec.stored.items()}, (), spec.dimensions)
        for name, spec in profile.tables.items()
    }
    return Catalog(profile.id, profile.title, tables, {})


def text_columns(profile: Profile, table: str) -> set[str]:
    fields = profile.tables[table].stored if table in profile.tables else {}
    return {name for name, field in fields.items() if field.kind != "number"}
