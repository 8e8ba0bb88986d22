"""Tables as pandas frames, and the pandera schemas that validate such frames."""

from dataclasses import replace

import pandas as pd
import pandera.pandas as pa

from gearcat.catalog_db.connection import open_store
from gearcat.ingest.check.figures import Figures
from gearcat.ingest.check.frames import dimensions_schema, export_schema, for_any_vendor
from gearcat.ingest.meaning.sheet.blanks import blank_catalog, sheet_profile_of
from gearcat.ingest.profile import bundled_profiles
from gearcat.jobs import PathLike
from gearcat.jobs.topping_up import current_or_newest
from gearcat.output.exports import sheet_of
from gearcat.schemas.catalog import Catalog
from gearcat.schemas.cells import DIMENSIONS_COLUMNS, RATINGS_COLUMNS
from gearcat.schemas.errors import BadInputError

_RATINGS, _DIMENSIONS = "ratings", "dimensions"
_RATINGS_FIGURES = set(RATINGS_COLUMNS) - {"family", "size", "variant"}


def read_table(catalog: str, table: str, *, edition: str | None = None, db: PathLike | None = None) -> pd.DataFrame:
    """A table with the columns of its export. A suspect figure is missing."""
    stored = _load(catalog, edition, db)
    sheet = sheet_of(stored, table)
    fields = Figures(stored, ()).columns(table)
    numbers = {name for name, field in fields.items() if field.kind == "number"}
    if sheet.columns[: len(DIMENSIONS_COLUMNS)] == DIMENSIONS_COLUMNS:  # lengths, and perhaps threads among them
        numbers = set() if any(isinstance(row["value"], str) for row in sheet.rows) else {"value"}
    elif table == _RATINGS:
        numbers |= _RATINGS_FIGURES - fields.keys()
    columns = {name: [row[name] for row in sheet.rows] for name in sheet.columns}
    return pd.DataFrame({name: _series(values, name in numbers) for name, values in columns.items()})


def table_schema(table: str, *, catalog: str | None = None, db: PathLike | None = None) -> pa.DataFrameSchema:
    """The ranges, key and laws of a catalog's table. Without a catalog, those of any vendor's ratings."""
    general = for_any_vendor(sheet_profile_of("general").tables[_RATINGS])
    if catalog is None:
        if table != _RATINGS:
            raise BadInputError(f"Only {_RATINGS} has laws that hold for any vendor, not '{table}'", "Name a catalog.")
        return export_schema(Figures(Catalog("general", "general", {}, {}), ()), table, general)
    stored = _load(catalog, None, db)
    sheet_of(stored, table)  # refuses an unknown table, in the words of an export
    parts = [name for name, part in stored.tables.items() if part.is_dimensions and table in (_DIMENSIONS, name)]
    if parts or table == _DIMENSIONS:
        return dimensions_schema(Figures(stored, ()), table, parts)
    return export_schema(Figures(stored, ()), table, general if table == _RATINGS else None)


def _load(catalog: str, edition: str | None, db: PathLike | None) -> Catalog:
    """As in an export, a table of the profile that the edition lacks is empty."""
    profile = bundled_profiles().get(catalog)
    empty = blank_catalog(profile).tables if profile else {}
    with open_store(db) as connection:
        stored = current_or_newest(connection, catalog, edition)
        return replace(stored, tables={**empty, **stored.tables})


def _series(values: list[float | str | None], is_number: bool) -> pd.Series:
    has_numbers = any(isinstance(value, float) for value in values)
    return pd.Series(values, dtype=float if is_number else object if has_numbers else "string")
