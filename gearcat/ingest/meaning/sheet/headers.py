"""Finds the header of a sheet, and tells by it which of the profile's tables the sheet holds."""

import re
import unicodedata
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache

from gearcat.ingest.profile import Profile, bundled_profiles
from gearcat.schemas.cells import DIMENSIONS_COLUMNS, RATINGS_COLUMNS, TABLE_COLUMN, TRACE_COLUMNS
from gearcat.schemas.errors import BadInputError

DIMENSIONS = "dimensions"  # the long form, which holds many tables
RATINGS = "ratings"
HEADER_REACH = 50  # rows that are not empty
ABOUT_THE_ROW = {TABLE_COLUMN, *TRACE_COLUMNS}


@dataclass(frozen=True)
class Header:
    row: int  # among those that are not empty
    table: str
    columns: dict[str, int]
    titles: Sequence[str]


def find_header(rows: Sequence[Sequence[str]], profile: Profile, hint: str, where: str) -> Header | None:
    """`hint` is the name of the worksheet or file, which decides between tables that have the same columns."""
    layouts = dict(_layouts(profile))
    headers = []
    for number, titles in enumerate(rows[:HEADER_REACH]):
        for table, names in layouts.items():
            found = {name: index for index, title in enumerate(titles) if (name := _column(title, names))}
            own = len(found.keys() - ABOUT_THE_ROW)
            if own >= 4 or (own >= min(2, len(names) - len(ABOUT_THE_ROW)) and 2 * len(found) > sum(map(bool, titles))):
                headers.append(Header(number, table, found, titles))
        if headers:
            break
    if not headers:
        return None

    def merit(header: Header) -> tuple[int, ...]:
        names = layouts[header.table]
        keys = profile.tables[header.table].keys if header.table != DIMENSIONS else ()
        exact = sum(title in names for title in header.titles)
        below = rows[header.row + 1] if TABLE_COLUMN in header.columns and header.row + 1 < len(rows) else ()
        is_named = 2 * (header.table in below) + (f"_{_folded(header.table)}_" in f"_{_folded(hint)}_")
        return len(header.columns), exact, -len(set(keys) - header.columns.keys()), is_named, -len(names)

    best = max(headers, key=merit)
    if len(alike := [header.table for header in headers if merit(header) == merit(best)]) > 1:
        remedy = "Name the file or the worksheet after the table."
        raise BadInputError(f"The header of {where} fits the tables {' and '.join(alike)} alike", remedy)
    named = [name for title in best.titles if (name := _column(title, layouts[best.table]))]
    if twice := next((name for name in named if named.count(name) > 1), None):
        raise BadInputError(f"{where} has two columns headed {twice}", "Delete or rename one.")
    return best


def known_names(titles: Sequence[str]) -> int:
    """How many of these are a column in any catalog."""
    return len({_folded(title) for title in titles} & _all_names())


def has_export_header(rows: Sequence[Sequence[str]]) -> bool:
    """Whether a text is plainly a sheet. A vendor's own tables are headed "Size" or "Factor" too."""
    for number, titles in enumerate(rows):
        names = {_folded(title) for title in titles if title.strip()}
        if len(names) < 2 or 2 * known_names(titles) <= len(names):
            continue
        if names >= set(DIMENSIONS_COLUMNS[:4]) or names > set(TRACE_COLUMNS):
            return True
        # A vendor may write "Torque Nm", but hardly several of gearcat's own names.
        own = {name for name in names if "_" in name} & _all_names()
        if len(own) >= 3 or any(
            "_" in title and _folded(title) in own and "_n" not in title[:3].lower() for title in titles
        ):
            return True
        tables = (spec for profile in bundled_profiles().values() for spec in profile.tables.values())
        if number == 0 and any(
            set(map(str.strip, titles)) == spec.stored.keys() and not spec.dimensions for spec in tables
        ):
            return True
    return False


def _layouts(profile: Profile) -> Iterator[tuple[str, Collection[str]]]:
    if any(spec.dimensions for spec in profile.tables.values()):
        yield DIMENSIONS, {*DIMENSIONS_COLUMNS, *ABOUT_THE_ROW}
    for name, spec in profile.tables.items():
        yield name, {*spec.stored, *ABOUT_THE_ROW, *(RATINGS_COLUMNS if name == RATINGS else ())}


def _column(title: str, names: Collection[str]) -> str | None:
    """Case counts only where it has to, as between the dimensions h and H."""
    if not title or title in names:
        return title or None
    folded = _folded(title)
    alike = [name for name in names if _folded(name).replace("_", "") == folded.replace("_", "")]
    return alike[0] if len(alike) == 1 else None


@lru_cache(maxsize=4096)
def _folded(title: str) -> str:
    """
    >>> _folded(" Torque [Nm] "), _folded("N1 RPM")
    ('torque_nm', 'n1_rpm')
    """
    return re.sub(r"[\W_]+", "_", unicodedata.normalize("NFKC", title).casefold()).strip("_")


@cache
def _all_names() -> frozenset[str]:
    return frozenset(
        _folded(name) for own in bundled_profiles().values() for _, names in _layouts(own) for name in names
    )
