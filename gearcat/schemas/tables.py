"""pandera schemas: the types, ranges, keys and laws that a table must pass."""

from collections.abc import Mapping, Sequence
from functools import partial

import pandas as pd
import pandera.pandas as pa

from gearcat.schemas.cells import Value
from gearcat.schemas.columns import Column
from gearcat.schemas.laws import Tie

# A value, and half a unit of its last printed digit.
Entry = tuple[Value | None, float]


def _rounding(column: str) -> str:
    return f"{column} ±"


def table_frame(columns: Mapping[str, Column], rows: Sequence[Mapping[str, Entry]]) -> pd.DataFrame:
    """A frame of parsed values. Nothing is coerced here: pandas would take "1.250" for 1.25."""
    data = {}
    for name, column in columns.items():
        entries = [row.get(name, (None, 0.0)) for row in rows]
        data[name] = pd.Series([value for value, _ in entries], dtype=float if column.kind == "number" else "string")
        data[_rounding(name)] = pd.Series([half for _, half in entries], dtype=float)
    return pd.DataFrame(data)


def table_schema(name: str, columns: Mapping[str, Column], ties: Sequence[Tie]) -> pa.DataFrameSchema:
    fields = {}
    for label, column in columns.items():
        if column.kind == "number":
            fields[label] = pa.Column(float, pa.Check.in_range(*column.range), nullable=True)
        else:
            shape = [pa.Check.str_matches(f"(?:{column.pattern.pattern})$")] if column.pattern else []
            fields[label] = pa.Column("string", shape, nullable=True)
    by_law: dict[str, list[Tie]] = {}
    for tie in ties:
        by_law.setdefault(tie.law, []).append(tie)
    checks = [pa.Check(partial(_keeps_law, own), name=law, ignore_na=False) for law, own in by_law.items()]
    if keys := [label for label, column in columns.items() if column.key]:
        checks.append(pa.Check(partial(_has_unique_key, keys), name="the key is unique", ignore_na=False))
    return pa.DataFrameSchema(fields, checks=checks, name=name)


def failing_rows(schema: pa.DataFrameSchema, frame: pd.DataFrame) -> dict[int, str]:
    """The rows that the schema rejects, each with one check that it fails."""
    try:
        schema.validate(frame, lazy=True)
    except pa.errors.SchemaErrors as errors:
        cases = errors.failure_cases
        if cases["index"].isna().any():  # not about a row: the frame was built wrongly
            raise
        return {int(row): str(check) for row, check in zip(cases["index"], cases["check"], strict=True)}
    return {}


def _has_unique_key(keys: list[str], frame: pd.DataFrame) -> pd.Series:
    return ~frame.duplicated(keys, keep=False) | frame[keys].isna().any(axis=1)


def _keeps_law(ties: Sequence[Tie], frame: pd.DataFrame) -> pd.Series:
    names = {name for tie in ties for _, name in tie.refs}
    low = {name: (frame[name] - frame[_rounding(name)]).tolist() for name in names}
    high = {name: (frame[name] + frame[_rounding(name)]).tolist() for name in names}
    keeps = [True] * len(frame)
    for tie in ties:
        values = [(low[name][row], high[name][row]) for row, name in tie.refs]
        if not any(pd.isna(value) for value, _ in values) and not tie.holds(values):
            for row, _ in tie.refs:
                keeps[row] = False
    return pd.Series(keeps, index=frame.index)
