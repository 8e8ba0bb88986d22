"""The one pandera schema of a table: its ranges, forms, key and laws. It names the cells that break them.

Catalogs, sheets, decisions and users' frames differ only in their `Reader`.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple, Self

import numpy as np
import pandas as pd
import pandera.pandas as pa
from pandera.config import ValidationDepth, config_context

from gearcat.schemas.cells import Value
from gearcat.schemas.columns import Column
from gearcat.schemas.expressions import Interval, compile_expression
from gearcat.schemas.laws import Kind, Law, Ref, Tie

UNIQUE_KEY = "the key is unique"
Rounded = tuple[Value | None, float]  # a value, and half a unit of its last significant digit
Breaches = Callable[[pd.DataFrame], Iterable[Ref]]  # the cells of a frame that break one rule, by row position


class Failure(NamedTuple):
    row: int
    column: str
    law: str


def table_frame(columns: Mapping[str, Column], rows: Sequence[Mapping[str, Rounded]]) -> pd.DataFrame:
    """Parsed values, each column beside its rounding. Nothing is coerced: pandas would take "1.250" for 1.25."""
    data: dict[str, object] = {}
    for name, column in columns.items():
        figures = [row.get(name, (None, 0.0)) for row in rows]
        values = [value for value, _ in figures]
        data[name] = pd.Series(values, dtype=object) if str in map(type, values) else np.array(values, dtype=float)
        if column.kind == "number":
            data[f"{name} ±"] = np.array([half for _, half in figures], dtype=float)
    return pd.DataFrame(data)


def values_in(frame: pd.DataFrame, name: str) -> list[Value | None]:
    """A column's values, with None for each that is missing."""
    if name not in frame:
        return [None] * len(frame)
    column = frame[name]
    is_missing = pd.isna(column.to_numpy()).tolist()
    return [None if missing else value for value, missing in zip(column.tolist(), is_missing, strict=True)]


class Reader:
    """Finds the figures and ties of a frame. This one reads a `table_frame` whose laws have been unfolded."""

    def __init__(self, ties: Iterable[Tie] = ()) -> None:
        self._ties: dict[str, list[Tie]] = {}
        for tie in ties:
            self._ties.setdefault(tie.law, []).append(tie)

    def __deepcopy__(self, memo: object) -> Self:
        return self  # pandera copies its checks at each validation, and would copy a whole catalog with them

    def ties(self, frame: pd.DataFrame, statement: str) -> Iterable[Tie]:
        return self._ties.get(statement, ())

    def values(self, frame: pd.DataFrame, name: str) -> list[Value | None]:
        return values_in(frame, name)

    def halves(self, frame: pd.DataFrame, name: str) -> list[float]:
        return list(frame[f"{name} ±"].tolist())

    def admits(self, name: str, column: Column, value: object) -> bool:
        return column.admits(value)

    def blamed(self, frame: pd.DataFrame, broken: Sequence[Tie]) -> Iterable[Ref]:
        """The cells that answer for these ties."""
        return (ref for tie in broken for ref in tie.refs)


def table_schema(
    name: str,
    columns: Mapping[str, Column],
    laws: Sequence[Law],
    reader: Reader,
    signs: Mapping[str, str] | None = None,
) -> pa.DataFrameSchema:
    """`signs` has, for each column that may be negative, the formula whose sign it shares."""
    fields = {}
    for label, column in columns.items():
        demand = column.demand(label)
        admitted = pa.Check(partial(reader.admits, label, column), element_wise=True, name=demand, error=demand)
        fields[label] = pa.Column(checks=admitted, nullable=True, required=False, description=column.unit or None)
    checks = [cell_check(statement, breaches) for statement, breaches in rules(columns, laws, reader, signs or {})]
    return pa.DataFrameSchema(fields, checks=checks, name=name)


def rules(
    columns: Mapping[str, Column], laws: Sequence[Law], reader: Reader, signs: Mapping[str, str]
) -> Iterator[tuple[str, Breaches]]:
    """What must hold between the cells of a table, each with the way to find those that break it."""
    for statement in dict.fromkeys(statement for law in laws for statement in law.statements()):
        yield statement, partial(_breaking_law, statement, reader, signs)
    for name, formula in signs.items():
        statement = f"{name} has the sign of {formula}"
        yield statement, partial(_breaking_sign, statement, name, formula, reader)
    if keys := [name for name, column in columns.items() if column.key]:
        yield UNIQUE_KEY, partial(_sharing_a_key, keys, reader)


def cell_check(statement: str, breaches: Breaches) -> pa.Check:
    return pa.Check(partial(_verdicts, breaches), name=statement, error=statement, ignore_na=False)


def failing_cells(schema: pa.DataFrameSchema, frame: pd.DataFrame) -> list[Failure]:
    """pandera's failure cases for a `table_frame`, in the order of the rows."""
    try:
        # Other programs switch pandera off through the environment. The context holds for this thread alone.
        with config_context(validation_enabled=True, validation_depth=ValidationDepth.SCHEMA_AND_DATA):
            schema.validate(frame, lazy=True, inplace=True)
    except pa.errors.SchemaErrors as errors:
        cases = errors.failure_cases
        if cases["index"].isna().any():  # not about a row: the frame was built wrongly
            raise
        failures = [
            Failure(int(row), name, law)
            for row, column, law, case in cases[["index", "column", "check", "failure_case"]].to_numpy()
            for name in (case if isinstance(case, dict) else [column])  # a check of the frame gives a row's cells
        ]
        order = {check.name: number for number, check in enumerate(schema.checks)}
        return sorted(failures, key=lambda failure: (failure.row, order.get(failure.law, -1)))
    return []


def _verdicts(breaches: Breaches, frame: pd.DataFrame) -> bool | pd.DataFrame | pd.Series:
    if not (cells := set(breaches(frame))):
        return True
    keeps = np.full(frame.shape, True)
    places = {name: number for number, name in enumerate(frame.columns)}
    for row, name in cells:
        keeps[row, places[name]] = False
    verdicts = pd.DataFrame(keeps, index=frame.index, columns=frame.columns)
    # Under an index of several levels, pandera can name rows but not cells.
    return verdicts.all(axis="columns") if isinstance(frame.index, pd.MultiIndex) else verdicts


def _breaking_law(statement: str, reader: Reader, signs: Mapping[str, str], frame: pd.DataFrame) -> Iterable[Ref]:
    ties = list(reader.ties(frame, statement))
    intervals: dict[str, list[Interval | None]] = {}
    for name in {name for tie in ties for _, name in tie.refs}:
        values = reader.values(frame, name)
        if name in signs:  # laws are about magnitudes
            values = [abs(value) if isinstance(value, float) else value for value in values]
        intervals[name] = [
            (value - half, value + half) if isinstance(value, float) else None
            for value, half in zip(values, reader.halves(frame, name), strict=True)
        ]
    broken = []
    for tie in ties:
        figures = [interval for row, name in tie.refs if (interval := intervals[name][row])]
        if len(figures) == len(tie.refs) and not tie.holds(figures):
            broken.append(tie)
    return reader.blamed(frame, broken)


def _breaking_sign(statement: str, name: str, formula: str, reader: Reader, frame: pd.DataFrame) -> Iterable[Ref]:
    expression = compile_expression(formula)
    names = (name, *expression.names)
    broken = []
    for row, values in enumerate(zip(*(reader.values(frame, column) for column in names), strict=True)):
        points = [(value, value) for value in values if isinstance(value, float)]
        if len(points) == len(names) and values[0] and (points[0][0] < 0) != (expression.evaluate(points[1:])[0] < 0):
            broken.append(Tie(statement, Kind.BOUND, tuple((row, column) for column in names), expression.evaluate))
    return reader.blamed(frame, broken)


def _sharing_a_key(keys: Sequence[str], reader: Reader, frame: pd.DataFrame) -> Iterator[Ref]:
    rows: dict[tuple[Value | None, ...], list[int]] = {}
    for row, key in enumerate(zip(*(reader.values(frame, name) for name in keys), strict=True)):
        if None not in key:
            rows.setdefault(key, []).append(row)
    return ((row, name) for same in rows.values() if len(same) > 1 for row in same for name in keys)
