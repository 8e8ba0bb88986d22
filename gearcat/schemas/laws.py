"""Laws: relations that the figures of a table must keep.

A law is declared once per table and unfolds into ties, each over a handful of cells.
"""

import re
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import lru_cache
from itertools import pairwise
from typing import Literal, Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

from gearcat.schemas.cells import Value, plain
from gearcat.schemas.columns import Column
from gearcat.schemas.expressions import Expression, Interval, compile_expression
from gearcat.schemas.ordering import natural_order
from gearcat.schemas.patterns import CasedPattern

Key = Mapping[str, Value | None]
Ref = tuple[int, str]  # row number and column
ROW = "row"  # a key that only numbers the rows
BOUNDS_ONLY = " (bounds only)"  # such a law catches a lost point, but not every wrong digit
_EPSILON = 1e-7
_PINNING_SLACK = 0.02
_REACH = 2  # tying each row to the next two keeps one lost cell from hiding its neighbours from each other
_ORDERED_LABELS = ("size", "type")  # kinds of load or cooling have no order but that of their rows
_RELATION = re.compile(r"(.+?)(<=|=)(.+)")


def guard_of(law: str, pins: bool) -> str:
    """How a cell records a law that it keeps. Stores hold this text, and only `law_in` and `is_pinning` read it."""
    return law if pins else sys.intern(law + BOUNDS_ONLY)  # one text for all the cells of a column


def law_in(guard: str) -> str:
    return guard.removesuffix(BOUNDS_ONLY)


def is_pinning(guard: str) -> bool:
    return not guard.endswith(BOUNDS_ONLY)


class Kind(Enum):
    EQUATION = auto()  # pins a figure to its last digit
    ROUGH = auto()  # an equation that holds only within some per cent
    BOUND = auto()  # only limits it
    TREND = auto()  # a bound that a vendor may really break


@dataclass(frozen=True, eq=False, slots=True)
class Tie:
    law: str
    kind: Kind
    refs: tuple[Ref, ...]
    residual: Callable[[Sequence[Interval]], Interval]  # must reach zero (equation) or below (the others)
    is_fitted: bool = False

    def holds(self, values: Sequence[Interval]) -> bool:
        low, high = self.residual(values)
        return low <= _EPSILON and (self.kind not in (Kind.EQUATION, Kind.ROUGH) or high >= -_EPSILON)


class Law(BaseModel):
    """One of `formula`, `constant`, `rising`, `falling` and `steady`; docs/profiles.md describes them."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    formula: str | None = None
    constant: str | None = None
    rising: tuple[str, ...] = ()
    falling: tuple[str, ...] = ()
    steady: tuple[str, ...] = ()
    along: str | None = None
    within: CasedPattern | None = None
    max_step: float = Field(default=3.0, gt=1)
    only: dict[str, CasedPattern] = {}
    slack: float = Field(default=0.0, ge=0, lt=1)  # where the vendor's figures keep it only roughly
    fitted: bool = False  # found in the table's own figures, not stated by the vendor: it changes no digit
    unless: str | None = None
    shifts: Literal["row", "rest"] | None = None  # what has probably slipped where the law fails

    @model_validator(mode="after")
    def _well_formed(self) -> Self:
        if sum(map(bool, (self.formula, self.constant, self.rising, self.falling, self.steady))) != 1:
            raise ValueError("a law has exactly one of formula, constant, rising, falling and steady")
        if not self.formula and not self.along:
            raise ValueError("a law between rows needs 'along'")
        if self.unless and not self.constant:
            raise ValueError("'unless' belongs to a constant")
        self.columns()
        return self

    def columns(self) -> set[str]:
        expression = self._expression()
        named = expression.names if expression else self.rising + self.falling + self.steady
        return {
            *named,
            *self.only,
            *([self.along] if self.along else []),
            *(_relation(self.unless).names if self.unless else ()),
        }

    def statements(self) -> list[str]:
        """What its ties are called."""
        if self.formula:
            return [self.formula]
        expression = self._expression()
        return [
            tie.law for tie in ([self._constant_tie(expression, 0, 1)] if expression else self._order_ties(0, 1, 1))
        ]

    def ties(self, keys: Sequence[Key]) -> Iterator[Tie]:
        """The ties of this law in a table whose rows have these keys (None where a key is unreadable)."""
        expression = self._expression()
        if self.formula and expression:
            kind = Kind.BOUND if "<=" in self.formula else self._equation_kind()
            for row in (row for row, key in enumerate(keys) if self._applies(key)):
                refs = tuple((row, name) for name in expression.names)
                yield Tie(self.formula, kind, refs, expression.evaluate, self.fitted)
            return
        for run in self._runs(keys):
            for distance in range(1, _REACH + 1):
                for first, second in zip(run, run[distance:], strict=False):
                    if expression:
                        yield self._constant_tie(expression, first, second)
                    else:
                        yield from self._order_ties(first, second, distance)

    def _applies(self, key: Key) -> bool:
        return all(pattern.fullmatch(plain(key.get(name))) for name, pattern in self.only.items())

    def _equation_kind(self) -> Kind:
        return Kind.EQUATION if self.slack <= _PINNING_SLACK else Kind.ROUGH

    def _expression(self) -> Expression | None:
        if self.formula:
            return _relation(self.formula, self.slack)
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
            if None not in group and self._applies(key):
                runs.setdefault(tuple(group), []).append(row)
        for run in runs.values():
            numbers = [value for row in run if isinstance(value := keys[row][self.along], float)]
            descents = sum((b < a) - (b > a) for a, b in pairwise(numbers))
            yield run[::-1] if descents > 0 else run

    def _constant_tie(self, expression: Expression, first: int, second: int) -> Tie:
        exempt = _relation(self.unless) if self.unless else None
        names = expression.names + (exempt.names if exempt else ())
        count, in_constant = len(names), len(expression.names)

        def difference(values: Sequence[Interval]) -> Interval:
            if exempt and any(
                low <= 0 <= high
                for low, high in map(exempt.evaluate, (values[in_constant:count], values[count + in_constant :]))
            ):
                return 0.0, 0.0
            return _apart(expression.evaluate(values[:count]), expression.evaluate(values[count:]), self.slack)

        refs = tuple((row, name) for row in (first, second) for name in names)
        scope = "within its group" if self.within else f"along {self.along}"
        return Tie(f"{self.constant} is constant {scope}", self._equation_kind(), refs, difference, self.fitted)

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
            if column != self.along or (len(self.rising) == 1 and "max_step" in self.model_fields_set):
                scope = "from row to row" if self.along == ROW else f"along {self.along}"
                yield Tie(f"{column} changes at most {self.max_step:g}-fold {scope}", Kind.BOUND, refs, leap)


def unfold(laws: Sequence[Law], columns: Mapping[str, Column], keys: Sequence[Key], any_order: bool) -> Iterator[Tie]:
    """The ties of a table's laws. Rows that were typed come in any order, and some may be absent."""
    for law in laws:
        if any_order and law.along and (columns[law.along].kind != "text" or law.along in _ORDERED_LABELS):
            yield from _ties_of_sorted_rows(law, law.along, keys)
        else:
            yield from law.ties(keys)


def _ties_of_sorted_rows(law: Law, along: str, keys: Sequence[Key]) -> Iterator[Tie]:
    values = [key.get(along) for key in keys]
    order = sorted(range(len(keys)), key=lambda row: natural_order(values[row]))
    numbers = sorted({value for value in values if isinstance(value, float)})
    steps: dict[Value | None, int] = {value: step for step, value in enumerate(numbers)}
    for tie in law.ties([keys[row] for row in order]):
        refs = tuple((order[row], name) for row, name in tie.refs)
        spanned = [steps[values[row]] for row, _ in refs if values[row] in steps]
        tests_order = all(name == along for _, name in refs)  # that in which the catalog prints its keys
        # A limit from row to row says nothing across rows that the sheet lacks.
        spans_gap = tie.kind is Kind.BOUND and spanned and max(spanned) - min(spanned) > _REACH
        if not tests_order and not spans_gap:
            yield replace(tie, refs=refs)


@lru_cache(maxsize=1024)
def _relation(formula: str, slack: float = 0.0) -> Expression:
    """The left side of a formula minus its right side."""
    if not (sides := _RELATION.fullmatch(formula)):
        raise ValueError(f"'{formula}' needs = or <=")
    left = compile_expression(sides[1])
    right = compile_expression(sides[3], left.names)
    return Expression(right.names, lambda values: _apart(left.evaluate(values), right.evaluate(values), slack))


def _apart(a: Interval, b: Interval, slack: float) -> Interval:
    extra = slack * abs(b[0] + b[1]) / 2 if slack else 0.0
    return a[0] - b[1] - extra, a[1] - b[0] + extra


def _first_minus_second(values: Sequence[Interval]) -> Interval:
    """Rounding keeps the order of figures, so a "1" counts as 1 here, not as anything up to 1.5."""
    a, b = ((low + high) / 2 for low, high in values)
    rounding = min(_PINNING_SLACK * abs(b), sum(high - low for low, high in values) / 2)
    return a - b - rounding, a - b + rounding
