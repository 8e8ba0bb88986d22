"""A profile's tables without rows: the sheets that a vendor can fill in."""

from gearcat.ingest.profile import Profile, bundled_profiles
from gearcat.schemas.catalog import Catalog, Table
from gearcat.schemas.errors import BadInputError


def profile_of(catalog_id: str) -> Profile:
    profiles = bundled_profiles()
    if catalog_id not in profiles:
        raise BadInputError(
            f"There is no profile for catalog '{catalog_id}'", f"Known catalogs: {', '.join(profiles)}."
        )
    return profiles[catalog_id]


def blank_catalog(profile: Profile) -> Catalog:
    tables = {
        name: Table(name, spec.keys, {own: field.unit for own, field in spec.stored.items()}, (), spec.dimensions)
        for name, spec in profile.tables.items()
    }
    return Catalog(profile.id, profile.title, tables, {})


def text_columns(profile: Profile, table: str) -> set[str]:
    fields = profile.tables[table].stored if table in profile.tables else {}
    return {name for name, field in fields.items() if field.kind != "number"}
