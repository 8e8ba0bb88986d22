"""Laws: relations that the figures of a table must keep.

A law is declared once per table and unfolds into ties, each over a handful of cells.
"""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from itertools import pairwise
from typing import Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

from gearcat.schemas.cells import Value, plain
from gearcat.schemas.expressions import Expression, Interval, compile_expression

Key = Mapping[str, Value | None]
Ref = tuple[int, str]  # row number and column
_EPSILON = 1e-7
_RELATION = re.compile(r"(.+?)(<=|=)(.+)")


class Kind(Enum):
    EQUATION = auto()  # pins a figure to its last digit
    BOUND = auto()  # only limits it
    TREND = auto()  # a bound that a vendor may really break


@dataclass(frozen=True, eq=False)
class Tie:
    law: str
    kind: Kind
    refs: tuple[Ref, ...]
    residual: Callable[[Sequence[Interval]], Interval]  # must reach zero (equation) or below (the others)

    def holds(self, values: Sequence[Interval]) -> bool:
        low, high = self.residual(values)
        return low <= _EPSILON and (self.kind is not Kind.EQUATION or high >= -_EPSILON)


class Law(BaseModel):
    """One of `formula`, `constant`, `rising`, `falling` and `steady`; docs/profiles.md describes them."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    formula: str | None = None
    constant: str | None = None
    rising: tuple[str, ...] = ()
    falling: tuple[str, ...] = ()
    steady: tuple[str, ...] = ()
    along: str | None = None
    within: re.Pattern[str] | None = None
    max_step: float = Field(default=3.0, gt=1)

    @model_validator(mode="after")
    def _well_formed(self) -> Self:
        if sum(map(bool, (self.formula, self.constant, self.rising, self.falling, self.steady))) != 1:
            raise ValueError("a law has exactly one of formula, constant, rising, falling and steady")
        if not self.formula and not self.along:
            raise ValueError("a law between rows needs 'along'")
        self.columns()
        return self

    def columns(self) -> set[str]:
        expression = self._expression()
        named = expression.names if expression else self.rising + self.falling + self.steady
        return {*named, *([self.along] if self.along else [])}

    def ties(self, keys: Sequence[Key]) -> Iterator[Tie]:
        """The ties of this law in a table whose rows have these keys (None where a key is unreadable)."""
        expression = self._expression()
        if self.formula and expression:
            kind = Kind.BOUND if "<=" in self.formula else Kind.EQUATION
            for row in range(len(keys)):
                yield Tie(self.formula, kind, tuple((row, name) for name in expression.names), expression.evaluate)
            return
        for run in self._runs(keys):
            # Tying each row to the next two keeps one lost cell from hiding its neighbours from each other.
            for distance in (1, 2):
                for first, second in zip(run, run[distance:], strict=False):
                    if expression:
                        yield self._constant_tie(expression, first, second)
                    else:
                        yield from self._order_ties(first, second, distance)

    def _expression(self) -> Expression | None:
        if self.formula:
            if not (sides := _RELATION.fullmatch(self.formula)):
                raise ValueError(f"'{self.formula}' needs = or <=")
            return compile_expression(f"({sides[1]}) - ({sides[3]})")
        return compile_expression(self.constant) if self.constant else None

    def _runs(self, keys: Sequence[Key]) -> Iterator[list[int]]:
        """Rows that differ only in `along`, in printed order; reversed where a numeric key is printed downwards."""
        assert self.along
        runs: dict[tuple[Value | None, ...], list[int]] = {}
        for row, key in enumerate(keys):
            group = [value for name, value in key.items() if name != self.along]
            if self.within:
                match = self.within.search(plain(key[self.along]))
                group.append(match[0] if match else None)
            if None not in group:
                runs.setdefault(tuple(group), []).append(row)
        for run in runs.values():
            numbers = [value for row in run if isinstance(value := keys[row][self.along], float)]
            descents = sum((b < a) - (b > a) for a, b in pairwise(numbers))
            yield run[::-1] if descents > 0 else run

    def _constant_tie(self, expression: Expression, first: int, second: int) -> Tie:
        count = len(expression.names)

        def difference(values: Sequence[Interval]) -> Interval:
            a, b = expression.evaluate(values[:count]), expression.evaluate(values[count:])
            return a[0] - b[1], a[1] - b[0]

        refs = tuple((row, name) for row in (first, second) for name in expression.names)
        scope = "within its group" if self.within else f"along {self.along}"
        return Tie(f"{self.constant} is constant {scope}", Kind.EQUATION, refs, difference)

    def _order_ties(self, first: int, second: int, distance: int) -> Iterator[Tie]:
        step = self.max_step**distance

        def leap(values: Sequence[Interval]) -> Interval:
            a, b = values
            excess = max(a[0] - step * b[1], b[0] - step * a[1])
            return excess, excess

        for column in self.rising + self.falling + self.steady:
            refs = ((first, column), (second, column))
            if self.rising:
                yield Tie(f"{column} rises along {self.along}", Kind.TREND, refs, _first_minus_second)
            if self.falling:
                yield Tie(f"{column} falls along {self.along}", Kind.TREND, refs[::-1], _first_minus_second)
            if column != self.along:
                yield Tie(f"{column} changes at most {self.max_step:g}-fold along {self.along}", Kind.BOUND, refs, leap)


def _first_minus_second(values: Sequence[Interval]) -> Interval:
    return values[0][0] - values[1][1], values[0][1] - values[1][0]
