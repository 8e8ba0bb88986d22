"""Finds the rows of a table that hold for a unit and a duty, whichever keys the vendor printed it by."""

import math
from collections.abc import Mapping, Sequence
from functools import lru_cache

from gearcat.schemas.bands import Band, parse_band
from gearcat.schemas.catalog import Catalog, Row
from gearcat.schemas.cells import Value, plain
from gearcat.schemas.phrases import phrase
from gearcat.schemas.results import Citation
from gearcat.schemas.rules import Rules
from gearcat.selection.codes import compact
from gearcat.selection.lookup import Figure, Lookup, Worse, unknown, worse_of

# What is known of the case. A key of a table that it lacks does not narrow the rows, so that the worst of them counts.
Case = Mapping[str, Value]
_RATIOS = ("ratio", "ratio_nominal")
_MILDER_BELOW = ("ambient_c", "altitude_m", "hours_per_day", "starts_per_hour", "duty_percent")


class RoleTables:
    def __init__(self, catalog: Catalog, rules: Rules) -> None:
        self.catalog, self._rules = catalog, rules
        self._of_size: dict[tuple[str, Value], Sequence[Row]] = {}

    def named(self, role: str) -> list[str]:
        """The tables of this edition that have the role."""
        listed = self._rules.tables
        return [name for name in self.catalog.tables if ((name in listed and listed[name].role) or name) == role]

    def expects(self, role: str, column: str) -> bool:
        """Whether the profile or the edition has such a figure."""
        listed = (spec.fields for name, spec in self._rules.tables.items() if (spec.role or name) == role)
        stored = (self.catalog.tables[name].units for name in self.named(role))
        return any(column in columns for columns in (*listed, *stored))

    def labels(self, role: str, key: str) -> list[str]:
        return [plain(label) for name in self.named(role) for label in self.catalog.tables[name].distinct(key) if label]

    def rows(self, name: str, case: Case) -> Sequence[Row]:
        table, size = self.catalog.table(name), case.get("size", "")
        if (name, size) not in self._of_size:
            is_sized = size and "size" in table.keys
            self._of_size[name, size] = _narrowed(table.rows, "size", case) if is_sized else table.rows
        rows = self._of_size[name, size]
        keys = [key for key in table.keys if key != "size" and (key in case or (key in _RATIOS and "ratio" in case))]
        # Neighbours are sought last, among the rows that hold in every other respect.
        for key in sorted(keys, key=lambda key: not (key in _RATIOS or isinstance(case[key], str))):
            rows = _narrowed(rows, key, case)
        return rows

    def may_have_lost(self, name: str, case: Case) -> bool:
        """Whether the table has no row of this size, while some of it could not be read."""
        has_fault = any(finding.table == name for finding in self.catalog.findings)
        return has_fault and not self.rows(name, {"size": case.get("size", "")})

    def cited(self, role: str, column: str, case: Case) -> list[Citation]:
        return [
            Citation.of(self.catalog, name, row, column)
            for name in self.named(role)
            for row in self.rows(name, case)
            if column in row.cells
        ]

    def single(self, role: str, column: str, case: Case) -> Citation | None:
        """A figure to show, if the case leaves no choice of it."""
        found = self.cited(role, column, case)
        return found[0] if len({cited.cell.value for cited in found}) == 1 else None

    def figure(self, role: str, column: str, title: str, worse: Worse, case: Case) -> Figure:
        """The least favourable that holds. Outside the table it is unknown, and at best the most favourable there."""
        if not (names := self.named(role)):
            return missing(title, role)

        def found(case: Case) -> list[Figure]:
            lookups = (Lookup(self.catalog, name, column, title) for name in names)
            return [lookup.of(row) for lookup in lookups for row in self.rows(lookup.table, case)]

        if figures := found(case):
            return worse_of(worse, figures)
        nearby = found({key: value for key, value in case.items() if key in _RATIOS or isinstance(value, str)})
        reason = phrase("table {table} has no {figure} for this unit and duty", table=role, figure=title)
        best = worse_of(max if worse is min else min, nearby) if nearby else unknown("")
        return Figure(None, best.sources, reason, best.value)


def missing(title: str, table: str) -> Figure:
    return unknown(phrase("the store has no {figure}: table {table} would settle it", figure=title, table=table))


def _narrowed(rows: Sequence[Row], key: str, case: Case) -> list[Row]:
    """A row that leaves the key empty holds wherever no other does."""
    keyed = [row for row in rows if row.key.get(key, "") != ""]
    if key in _RATIOS:
        found = [row for row in keyed if _has_ratio(_band(row.key[key]), case)]
    elif isinstance(wanted := case[key], str):
        found = [row for row in keyed if _labels(wanted) <= _labels(plain(row.key[key]))]
    else:
        found = _around(keyed, key, wanted)
    return found or [row for row in rows if row.key.get(key, "") == ""]


def _has_ratio(band: Band | None, case: Case) -> bool:
    """Ranges are of nominal ratios; a single ratio may be either."""
    exact = float(case["ratio"])
    return band is not None and (float(case.get("ratio_nominal", exact)) in band or band.low == band.high == exact)


def _around(rows: Sequence[Row], key: str, value: float) -> list[Row]:
    """Those whose band has the value, or else the neighbours on both sides."""
    banded = [(band, row) for row in rows if (band := _band(row.key[key]))]
    if within := [(band, row) for band, row in banded if value in band]:
        up_to = min((band.high for band, _ in within if band.low == -math.inf), default=None)
        return [row for band, row in within if up_to is None or band.high == up_to]
    below = max((band.high for band, _ in banded if band.high <= value), default=None)
    above = min((band.low for band, _ in banded if band.low >= value), default=None)
    if above is None or (below is None and key not in _MILDER_BELOW):
        return []
    return [row for band, row in banded if band.high == below or band.low == above]


@lru_cache(maxsize=4096)
def _band(label: Value) -> Band | None:
    if isinstance(label, str):
        return parse_band(label)
    return Band(label, label)


@lru_cache(maxsize=4096)
def _labels(text: str) -> frozenset[str]:
    """Of a label such as C208/C308, which serves several."""
    return frozenset(compact(text).split("/"))
