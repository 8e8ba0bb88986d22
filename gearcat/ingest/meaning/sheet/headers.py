"""Tells by its header whether a text is a sheet, and which of the profile's tables a sheet holds."""

import re
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from gearcat.ingest.meaning.sheet.ratings import columns_of
from gearcat.ingest.profile import Profile, bundled_profiles
from gearcat.ingest.read.page import Page
from gearcat.ingest.read.sheet.cells import HEADER_REACH
from gearcat.ingest.read.sheet.delimited import first_rows
from gearcat.ingest.read.sheet.opening import is_sheet
from gearcat.ingest.read.sheet.titles import Listing, Titles, folded, listing_at
from gearcat.schemas.cells import DIMENSIONS_COLUMNS, TABLE_COLUMN, TRACE_COLUMNS
from gearcat.schemas.errors import BadInputError

DIMENSIONS = "dimensions"  # the long form, which holds many tables
ABOUT_THE_ROW = dict.fromkeys((TABLE_COLUMN, *TRACE_COLUMNS), "")
_SURELY_A_HEADER = 4  # titles of one table, whatever else the line holds
_SURELY_OURS = 3  # names with an underscore: a vendor may write "Torque Nm", but hardly several of gearcat's names


def find_table(page: Page, profile: Profile, file_name: str, where: str) -> tuple[str, Listing] | None:
    """The name of the worksheet or file decides between tables that have the same columns."""
    layouts, hint = _layouts(profile), re.sub(r"[\W_]+", "_", f" {page.title} {file_name} ".casefold())

    def merit(table: str, listing: Listing) -> tuple[int, ...]:
        names, fields = listing.known.units, {column.field for column in listing.columns.values()}
        lacking = set(profile.tables[table].keys if table != DIMENSIONS else ()) - fields
        below = [word.raw for row in listing.rows[:1] for word in row.words] if TABLE_COLUMN in fields else ()
        is_named = 2 * (table in below) + (f"_{table.casefold()}_" in hint)
        return (
            len(fields),
            sum(title in names for title in listing.titles.values()),
            -len(lacking),
            is_named,
            -len(names),
        )

    for index, line in enumerate(page.lines[:HEADER_REACH]):
        titles = [word.base for word in line.words]
        listings = {table: listing_at(page, index, known) for table, known in layouts.items() if known.count(titles)}
        if merits := {table: merit(table, listing) for table, listing in listings.items() if _is_header(listing)}:
            best, *alike = (table for table in merits if merits[table] == max(merits.values()))
            if alike:
                cause = f"The header of {where} fits the tables {' and '.join((best, *alike))} alike"
                raise BadInputError(cause, "Name the file or the worksheet after the table.")
            return best, listings[best]
    return None


def is_catalog_sheet(path: Path) -> bool:
    return is_sheet(path, has_export_header)


def known_names(titles: Sequence[str]) -> int:
    """How many of these are a column in any catalog."""
    return len(_all_names().keys() & map(folded, titles))


def has_export_header(text: str) -> bool:
    """Whether a text is plainly a sheet. A vendor's own tables are headed "Size" or "Factor" too."""
    tables = [spec for profile in bundled_profiles().values() for spec in profile.tables.values()]
    for number, titles in enumerate(first_rows(text, known_names)):
        names = {folded(title) for title in titles if title.strip()}
        if len(names) < 2 or 2 * known_names(titles) <= len(names):
            continue
        ours = [title for title in titles if "_" in _all_names().get(folded(title), "")]
        if (
            names >= set(DIMENSIONS_COLUMNS[:4])
            or names > set(TRACE_COLUMNS)
            or len(set(ours)) >= _SURELY_OURS
            or any("_" in title and "_n" not in title[:3].lower() for title in ours)  # but i_N is a vendor's symbol
            or (number == 0 and any({*map(str.strip, titles)} == {*t.stored} for t in tables if not t.dimensions))
        ):
            return True
    return False


def _is_header(listing: Listing) -> bool:
    fields = {column.field for column in listing.columns.values()}
    count, possible = len(fields - ABOUT_THE_ROW.keys()), len(listing.known.units) - len(ABOUT_THE_ROW)
    return count >= _SURELY_A_HEADER or (count >= min(2, possible) and 2 * len(fields) > len(listing.titles))


def _layouts(profile: Profile) -> dict[str, Titles]:
    has_dimensions = any(spec.dimensions for spec in profile.tables.values())
    units = {DIMENSIONS: dict.fromkeys(DIMENSIONS_COLUMNS, "")} if has_dimensions else {}
    for table, spec in profile.tables.items():
        units[table] = {name: field.unit for name, field in columns_of(table, spec).items()}
    return {table: Titles(by_name | ABOUT_THE_ROW) for table, by_name in units.items()}


@cache
def _all_names() -> dict[str, str]:
    """By their folded form."""
    layouts = (known for profile in bundled_profiles().values() for known in _layouts(profile).values())
    return {folded(name): name for known in layouts for name in known.units}
