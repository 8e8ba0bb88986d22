"""The casing's driving details in an order code, such as 82HTD8x38: teeth or grooves, profile, width.

The catalog spells this one example. The other profiles follow its pattern.
"""

import re
from dataclasses import dataclass

from gearcat.schemas.catalog import Catalog, Row
from gearcat.schemas.cells import plain
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.phrases import joined, phrase, quantity
from gearcat.selection.codes import check_choice, nearest
from gearcat.selection.redex_sr.rules import BOOK

DRIVES = {"vee_belt": "v_belt", "poly_v_belt": "v_belt", "timing_belt": "timing_belt", "toothed_belt": "timing_belt"}
DOUBTS = _UNCHECKED, _OTHER_GROOVES = (
    phrase("The store has no sure figures for this housing, so it is unchecked."),
    phrase("The vendor must be consulted on a number of grooves other than the standard."),
)
# Poly-V profiles carry their ISO prefix P, since L is also a timing belt.
_TABLES = {
    **dict.fromkeys(("SPZ", "SPA", "SPB", "SPC"), "vee_belt"),
    **dict.fromkeys(("PJ", "PL", "PM"), "poly_v_belt"),
    **dict.fromkeys(("L", "H", "XH", "XXH"), "timing_belt"),
    **dict.fromkeys(("HTD8", "HTD14", "T5", "T10"), "toothed_belt"),
    "PILOT": "pilot",
}
_WIDTHS = {"timing_belt": ("B",), "toothed_belt": ("B1", "B2")}
_CODE = re.compile(r"([1-9][0-9]{0,2})?([A-Z]{1,5}?[0-9]{0,2})(?:[xX×*]([1-9][0-9]{0,2}))?")


@dataclass(frozen=True)
class Housing:
    count: str  # of teeth or grooves
    profile: str
    width_mm: str

    @classmethod
    def read(cls, code: str) -> "Housing":
        if not (match := _CODE.fullmatch(code)):
            raise BadInputError(f"'{code[:40]}' is no housing", "Write teeth, profile and width, as in 82HTD8x38.")
        housing = cls(match[1] or "", match[2], match[3] or "")
        check_choice("Housing profile", housing.profile, dict.fromkeys(_TABLES, ""))
        if (housing.width_mm and housing.table not in _WIDTHS) or (housing.count and housing.table == "pilot"):
            bare = cls("" if housing.table == "pilot" else housing.count, housing.profile, "")
            raise BadInputError(f"Housing {housing} cannot be ordered", f"The nearest is {bare}.")
        return housing

    def __str__(self) -> str:
        return f"{self.count}{self.profile}{'x' if self.width_mm else ''}{self.width_mm}"

    @property
    def table(self) -> str:
        return _TABLES[self.profile]

    @property
    def meaning(self) -> str:
        counted = phrase("{n} teeth", n=self.count) if self.table in _WIDTHS else phrase("{n} grooves", n=self.count)
        width = phrase("{width} wide", width=quantity(float(self.width_mm), "mm")) if self.width_mm else ""
        profile = "" if self.table == "pilot" else self.profile
        return joined((BOOK.rules.datasheet.titles[self.table], profile, counted if self.count else "", width), ", ")

    def rows(self, catalog: Catalog) -> list[Row]:
        """Those of its profile, for all sizes."""
        return [row for row in catalog.table(self.table).rows if _profile_code(self.table, row) == self.profile]


def settle(housing: Housing, size: str, catalog: Catalog | None) -> tuple[Housing, tuple[str, ...]]:
    """Refuses what the size lacks and fills in its standard count and narrowest width. Also gives the notes."""
    rows = housing.rows(catalog) if catalog else []
    # A profile whose counts are in doubt may stand beside the wrong sizes.
    if not catalog or not rows or any("N" in row.cells and not _number(row, "N") for row in rows):
        return housing, (_UNCHECKED,)
    size_row = next((row for row in rows if row.key["size"] == size), None)
    if size_row is None:
        offered = [code for code, table in _TABLES.items() if code in _profiles(catalog, table, size)]
        alike = [code for code in offered if _TABLES[code] == housing.table]
        hint = f"The nearest is {alike[0]}. " if alike else ""
        remedy = f"{hint}Choose from {', '.join(offered)}." if offered else "Leave it out for a plain casing."
        raise BadInputError(f"SR {size} is not made with housing {housing.profile}", remedy)
    standard = plain(_number(size_row, "N"))
    count = housing.count or standard
    if housing.table not in _WIDTHS:
        return Housing(count, housing.profile, ""), (_OTHER_GROOVES,) if standard and count != standard else ()
    # B1 and B2 are printed once for all sizes.
    printed = size_row if any(name in size_row.cells for name in _WIDTHS[housing.table]) else rows[0]
    widths = [width for name in _WIDTHS[housing.table] if (width := _number(printed, name))]
    if not standard or len(widths) < len(_WIDTHS[housing.table]):
        return housing, (_UNCHECKED,)
    valid = Housing(standard, housing.profile, plain(nearest(float(housing.width_mm or 0), widths)))
    if count != valid.count or housing.width_mm not in ("", valid.width_mm):
        raise BadInputError(f"SR {size} is not made with housing {housing}", f"The nearest is {valid}.")
    return valid, ()


def _number(row: Row, column: str) -> float | None:
    return row.cells[column].number if column in row.cells else None


def _profiles(catalog: Catalog, table: str, size: str) -> set[str]:
    return {_profile_code(table, row) for row in catalog.table(table).where(size=size)}


def _profile_code(table: str, row: Row) -> str:
    """ "SPZ/Z" is SPZ, "J" is PJ, "XH 22.22" is XH and "HTD 8" is HTD8."""
    printed = plain(row.key.get("profile", "PILOT")).upper()
    if table == "toothed_belt":
        return printed.replace(" ", "")
    return ("P" if table == "poly_v_belt" else "") + re.split("[ /]", printed)[0]
