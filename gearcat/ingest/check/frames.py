"""The schema of a table for frames with the export's columns, whose figures are bare floats in rows of any order."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from numbers import Real

import pandas as pd
import pandera.pandas as pa

from gearcat.ingest.check.figures import Figures, lender_of
from gearcat.ingest.table_spec import TableSpec
from gearcat.schemas.catalog import Row
from gearcat.schemas.cells import Value, plain
from gearcat.schemas.columns import Column
from gearcat.schemas.laws import Key, Law, Ref, Tie, unfold
from gearcat.schemas.tables import UNIQUE_KEY, Breaches, Reader, cell_check, rules, table_schema, values_in

_DIMENSION_KEY = ("part", "key", "symbol")
# Units of many stages have exact ratios 16 % off the nominal ones, and print the speeds of the nominal ones.
_NOMINAL_SLACK = 0.25
_BY_NOMINAL_RATIO = (
    Law(formula="torque_nm * n1_rpm / ratio_nominal / 9550 <= 1.5 * power_kw"),
    Law(formula="0.2 * power_kw <= torque_nm * n1_rpm / ratio_nominal / 9550"),
)


def for_any_vendor(ratings: TableSpec) -> TableSpec:
    """A sheet's laws hold a figure back for review. A schema refuses the frame, so it must not doubt a real catalog."""
    laws = (law.model_copy(update={"slack": _NOMINAL_SLACK}) if law.slack else law for law in ratings.laws)
    return ratings.model_copy(update={"laws": (*laws, *_BY_NOMINAL_RATIO)})


def export_schema(figures: Figures, name: str, general: TableSpec | None = None) -> pa.DataFrameSchema:
    """For one table of a catalog that has its decisions laid over it. `general` adds columns and laws to its own."""
    reader = _ExportReader(figures, name, general)
    columns = {label: column for label, column in reader.columns.items() if not column.lender}
    schema = table_schema(name, columns, reader.laws, reader, figures.signs(name))
    schema.checks.append(_has_any_of(list(columns)))
    return schema


def dimensions_schema(figures: Figures, name: str, parts: Sequence[str]) -> pa.DataFrameSchema:
    """For tables of dimensions, which an export lists with one figure in each row."""
    known = {(part, symbol) for part in parts for symbol in figures.catalog.table(part).units}
    checks = [cell_check(UNIQUE_KEY, _listed_twice), cell_check("the part has this symbol", partial(_unknown, known))]
    for part in parts:
        reader = _ExportReader(figures, part)
        symbols = {label: column for label, column in reader.columns.items() if not column.key and not column.lender}
        demands: list[tuple[str, Breaches]] = [
            (column.demand(label), partial(reader.refused, label)) for label, column in symbols.items()
        ]
        for statement, breaches in (*demands, *rules(symbols, reader.laws, reader, figures.signs(part))):
            checks.append(cell_check(f"{part}: {statement}", partial(_breaking_in_list, reader, breaches)))
    columns = {label: pa.Column(nullable=label == "value") for label in (*_DIMENSION_KEY, "value")}
    return pa.DataFrameSchema(columns, checks=checks, name=name)


class _ExportReader(Reader):
    """Figures that are the catalog's own have been weighed already, by ingest or by the person who forced them."""

    def __init__(self, figures: Figures, name: str, general: TableSpec | None = None) -> None:
        super().__init__()
        self.figures, self.table = figures, figures.catalog.table(name)
        self.columns = dict(figures.columns(name))
        self.laws = list(figures.laws(name) if name in figures.catalog.tables else ())
        if general:
            self.laws += general.laws
            for label, field in general.fields.items():
                self.columns.setdefault(label, field.model_copy(update={"key": False}))

    def ties(self, frame: pd.DataFrame, statement: str) -> Iterable[Tie]:
        has_keys = all(name in frame for name in self.table.keys)  # without them, no row is another's neighbour
        laws = [law for law in self.laws if statement in law.statements() and (law.formula or has_keys)]
        return (tie for tie in unfold(laws, self.columns, self._keys(frame), any_order=True) if tie.law == statement)

    def values(self, frame: pd.DataFrame, name: str) -> list[Value | None]:
        column = self.columns[name]
        if column.lender:
            lender = self.figures.catalog.table(column.lender)
            lent = (lender_of(key, column, lender) for key in self._keys(frame))
            return [found[0].cells[found[1]].value if found else None for found in lent]
        values = [_as_stored(value, column) for value in values_in(frame, name)]
        # An export leaves a key empty that does not apply to its row.
        return ["" if value is None else value for value in values] if column.key and name in frame else values

    def halves(self, frame: pd.DataFrame, name: str) -> list[float]:
        rounding = self.figures.rounding(self.table.name, name)
        return [rounding.half(value) if isinstance(value, float) else 0.0 for value in self.values(frame, name)]

    def admits(self, name: str, column: Column, value: object) -> bool:
        stored = _as_stored(value, column)
        return column.admits(stored) or any(_value_of(row, name) == stored for row in self.table.rows)

    def refused(self, name: str, frame: pd.DataFrame) -> Iterator[Ref]:
        values = enumerate(values_in(frame, name))
        return (
            (row, name)
            for row, value in values
            if value is not None and not self.admits(name, self.columns[name], value)
        )

    def blamed(self, frame: pd.DataFrame, broken: Sequence[Tie]) -> Iterator[Ref]:
        keys = self._keys(frame) if broken else []
        names = {name for tie in broken for _, name in tie.refs if name in frame}
        values = {name: self.values(frame, name) for name in names}
        for tie in broken:
            for number in {number for number, _ in tie.refs}:
                tied = {name: values[name][row] for row, name in tie.refs if row == number and name in frame}
                stored = self.table.where(**{name: value for name, value in keys[number].items() if value is not None})
                if not any(all(_value_of(row, name) == value for name, value in tied.items()) for row in stored):
                    yield from ((number, name) for name in tied)

    def _keys(self, frame: pd.DataFrame) -> list[Key]:
        columns = {name: self.values(frame, name) for name in self.figures.key_names(self.table.name)}
        return [{name: values[row] for name, values in columns.items()} for row in range(len(frame))]


def _as_stored(value: object, column: Column) -> Value | None:
    """Whole numbers are numbers too, and pandas reads a size such as 102 as one."""
    if isinstance(value, Real) and not isinstance(value, bool):
        return float(value) if column.kind == "number" else plain(float(value))
    return None if value is None else str(value)


def _value_of(row: Row, name: str) -> Value | None:
    return row.key[name] if name in row.key else row.cells[name].value if name in row.cells else None


def _has_any_of(names: Sequence[str]) -> pa.Check:
    """A frame under other headers would pass without a figure being tested."""
    demand = f"the frame has one of the columns {', '.join(names)}"
    return pa.Check(lambda frame: any(name in frame for name in names), name=demand, error=demand)


def _breaking_in_list(reader: _ExportReader, breaches: Breaches, listed: pd.DataFrame) -> Iterator[Ref]:
    """Sets one part's figures out as its table, and finds those that break a rule in the list again."""
    if not {*_DIMENSION_KEY, "value"} <= set(listed.columns):
        return  # the schema says which is missing
    known = {" ".join(map(plain, row.key.values())): row.key for row in reader.table.rows}
    positions = (listed["part"] == reader.table.name).fillna(False).to_numpy(bool).nonzero()[0].tolist()
    of_part = listed.iloc[positions]
    rows: dict[str, dict[str, object]] = {}
    places: dict[tuple[str, str], int] = {}
    for position, *line in zip(
        positions, *(values_in(of_part, name) for name in ("key", "symbol", "value")), strict=True
    ):
        key, symbol, value = plain(line[0]), plain(line[1]), line[2]
        if column := reader.columns.get(symbol):
            rows.setdefault(key, dict(known.get(key) or _key_in(key, reader)))[symbol] = _listed_value(value, column)
            places[key, symbol] = position
    keys = list(rows)
    for row, symbol in breaches(pd.DataFrame(list(rows.values()), dtype=object)):
        if (keys[row], symbol) in places:
            yield places[keys[row], symbol], "value"


def _key_in(text: str, reader: _ExportReader) -> dict[str, Value | None]:
    """That of a row which the catalog does not have."""
    labels = zip(reader.table.keys, text.split(" ", len(reader.table.keys) - 1), strict=False)
    return {name: _listed_value(label, reader.columns[name]) for name, label in labels}


def _listed_value(value: Value | None, column: Column) -> Value | None:
    """Beside threads such as M12, pandas reads all the lengths of an exported file as text."""
    if column.kind == "number" and isinstance(value, str) and value.lstrip("-").replace(".", "", 1).isdecimal():
        return float(value)
    return value


def _unknown(known: set[tuple[str, str]], listed: pd.DataFrame) -> Iterator[Ref]:
    pairs = zip(values_in(listed, "part"), values_in(listed, "symbol"), strict=True)
    return ((position, "symbol") for position, pair in enumerate(pairs) if None not in pair and pair not in known)


def _listed_twice(listed: pd.DataFrame) -> Iterator[Ref]:
    if set(_DIMENSION_KEY) <= set(listed.columns):
        for position in listed.duplicated(list(_DIMENSION_KEY), keep=False).to_numpy().nonzero()[0].tolist():
            yield from ((position, name) for name in _DIMENSION_KEY)
