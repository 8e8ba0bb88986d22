"""What an order code's positions can hold for one unit, and which of that to choose."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from gearcat.schemas.builds import UNKNOWN_BUILD, Build
from gearcat.schemas.catalog import Row
from gearcat.schemas.cells import Value, plain
from gearcat.schemas.rules import CodeForm, CodePosition, CodeRules, Traits, is_among
from gearcat.selection.codes import compact
from gearcat.selection.lookup import Figure, Lookup
from gearcat.selection.rulebook import TRAITS, Rulebook, options_of
from gearcat.selection.spelling import OPEN
from gearcat.selection.standard.fitting import Case, RoleTables
from gearcat.selection.standard.units import Unit, is_by_ratio

# Of a motor with p poles: 6000 / p at 50 Hz less its slip, up to 7200 / p at 60 Hz.
_POLE_SPEEDS_RPM = (5300, 7200)


@dataclass(frozen=True)
class Offer:
    """One code that a table lists for a unit."""

    code: str
    power_kw: Figure | None  # of the motor that it is, or the largest that it takes
    poles: float | None

    def turns_at(self, speed_rpm: float) -> bool:
        return not self.poles or _POLE_SPEEDS_RPM[0] <= speed_rpm * self.poles <= _POLE_SPEEDS_RPM[1]


@dataclass(frozen=True)
class Wishes:
    build: Build = UNKNOWN_BUILD
    options: Collection[str] = field(default=())  # by their normal names
    motor_kw: float | None = None
    motor: str = ""
    input_speed_rpm: float | None = None


@dataclass(frozen=True)
class Order:
    """A unit with the codes of one form."""

    rules: CodeRules
    form: CodeForm
    codes: Mapping[str, str]

    @property
    def open_positions(self) -> tuple[str, ...]:
        return tuple(self.rules.positions[name].title for name, code in self.codes.items() if code == OPEN)


class Coding:
    def __init__(self, rules: CodeRules, book: Rulebook, tables: RoleTables) -> None:
        self.rules, self._book, self._tables, self._input_unit = rules, book, tables, book.selection.input_unit
        self.of_unit = {
            name: it.column
            for name, it in rules.positions.items()
            if it.table == "ratings" or is_by_ratio(tables.catalog, it)
        }
        self._offers: dict[object, list[Offer] | None] = {}

    def case(self, unit: Unit, codes: Mapping[str, str]) -> dict[str, Value]:
        chosen = {name: code for name, code in codes.items() if code != OPEN and name not in self.of_unit}
        columns = {self.rules.positions[name].column or name: code for name, code in chosen.items()}
        return {**unit.case, **chosen, **columns}

    def offers(self, name: str, unit: Unit, codes: Mapping[str, str]) -> list[Offer] | None:
        """Beside the positions before it. None if the store cannot tell."""
        position, catalog = self.rules.positions[name], self._tables.catalog
        names = (position.table, *position.needs)
        keys = {key for table in names for key in catalog.table(table).keys} - {position.column}
        before = list(codes)[: list(codes).index(name)] if name in codes else codes
        case = self.case(unit, {earlier: codes[earlier] for earlier in before})
        question = name, unit, *(case.get(key) for key in sorted(keys))
        if question not in self._offers:
            has_powers = any("power_kw" in catalog.table(table).units for table in names)
            is_combined = has_powers and self._input_unit in unit.labels  # its input is that of the other unit
            is_known = position.source and not is_combined and all(table in catalog.tables for table in names)
            self._offers[question] = self._listed(position, case) if is_known else None
        return self._offers[question]

    def _listed(self, position: CodePosition, case: Case) -> list[Offer] | None:
        joined: list[list[tuple[str, Row]]] = [[]]
        for table in (position.table, *position.needs):
            rows = self._tables.rows(table, case)
            if self._tables.may_have_lost(table, case):
                return None
            joined = [[*parts, (table, row)] for parts in joined for row in rows if _agree(parts, row, case)]
        offers = []
        for parts in joined:
            lookups = ((Lookup(self._tables.catalog, table, "power_kw", position.title), row) for table, row in parts)
            power = next((lookup.of(row) for lookup, row in lookups if "power_kw" in row.cells), None)
            poles = next((plain(row.key["poles"]) for _, row in parts if "poles" in row.key), "")
            labels = _text(parts[0][1], position.column).split("/")
            offers += [Offer(code, power, float(poles) if poles.isdecimal() else None) for code in labels if code]
        # A table of masses or the like that lacks a unit does not say that it has no housing.
        return offers if offers or not position.codes or position.needs else None

    def complete(self, form: CodeForm, unit: Unit, given: Mapping[str, str], wishes: Wishes) -> Order:
        codes = {name: unit.text(column) for name, column in self.of_unit.items() if name in form.positions}
        for name in (name for name in form.positions if name not in codes):
            codes[name] = given[name] if name in given else self._choice(name, unit, codes, given, wishes)
        return Order(self.rules, form, {name: codes[name] for name in form.positions})

    def _choice(self, name: str, unit: Unit, codes: Mapping[str, str], given: Mapping[str, str], wishes: Wishes) -> str:
        """The code that meets most wishes; then the smallest that takes the motor; then the first default."""
        position, offers = self.rules.positions[name], self.offers(name, unit, codes)
        if offers is None:
            offers = [Offer(code, None, None) for code in position.listed]
        ranked = []
        for offer in offers:
            power_kw = (offer.power_kw.value or 0) if offer.power_kw else 0
            if offer.power_kw and (power_kw < (wishes.motor_kw or math.inf) - 1e-9):
                continue
            if not offer.turns_at(wishes.input_speed_rpm or 0):
                continue
            met = wishes_met(position.meaning_of(offer.code), wishes)
            if (hertz := position.meaning_of(offer.code).frequency_hz) and hertz != mains_hz(wishes.input_speed_rpm):
                continue
            met += name == "mounting" and offer.code == wishes.build.mounting
            met += position.is_motor and compact(offer.code) == compact(wishes.motor)
            usual = next((rank for rank, glob in enumerate(position.default) if is_among(offer.code, [glob])), None)
            if met > 0 or power_kw or usual is not None:
                ranked.append((-met, power_kw, len(position.default) if usual is None else usual, offer.code))
        allowed = (code for *_, code in sorted(ranked) if not self._book.refusal({**given, **codes, name: code}))
        return next(allowed, OPEN)


def mains_hz(motor_rpm: float | None) -> int:
    """
    >>> mains_hz(1450), mains_hz(960), mains_hz(1750), mains_hz(1150)
    (50, 50, 60, 60)
    """
    return 60 if any(6000 < (motor_rpm or 0) * poles <= _POLE_SPEEDS_RPM[1] for poles in (2, 4, 6)) else 50


def wishes_met(traits: Traits, wishes: Wishes) -> int:
    """Less those that it goes against."""
    pairs = ((getattr(traits, name), getattr(wishes.build, name)) for name in TRAITS)
    met = sum(1 if built == asked else -1 for built, asked in pairs if asked and built is not None)
    return met + 2 * bool(options_of(traits).intersection(wishes.options))


def _text(row: Row, column: str) -> str:
    return plain(row.key.get(column) or (row.cells[column].value if column in row.cells else ""))


def _agree(parts: list[tuple[str, Row]], row: Row, case: Case) -> bool:
    """In each key that they share, and that the case has not settled."""
    shared = ((plain(other.key[key]), key) for _, other in parts for key in other.key.keys() & row.key.keys())
    return all(label == plain(row.key[key]) for label, key in shared if key not in case)
