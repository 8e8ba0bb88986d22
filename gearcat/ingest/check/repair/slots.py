"""A slot is one figure of a table: its printings, and the readings that they allow."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from operator import attrgetter

from gearcat.ingest.check.repair.readings import (
    ANY_DECIMALS,
    Damage,
    Figure,
    Reading,
    figure_of,
    plain_readings,
    readings,
)
from gearcat.ingest.read.page import Origin, Word
from gearcat.ingest.table_spec import Field
from gearcat.schemas.expressions import Interval
from gearcat.schemas.laws import Key, Kind, Tie
from gearcat.schemas.standards import is_preferred_number

UNEXPLAINED_COPY = 6.0
UNUSUAL_FORM = 4.0
_USUAL_SHARE = 0.85
_RARE_SHARE = 0.04
_LONG_COLUMN = 50
_COST = attrgetter("cost")

_TIGHT = 0.035  # an equation confirms a figure if one that is this much off breaks it


@dataclass(eq=False)
class Slot:
    name: str
    column: Field
    words: list[Word]  # one for each copy of the table
    origin: Origin = Origin.OCR
    key: Key = field(default_factory=dict)  # of the first row that has it
    links: list["Link"] = field(default_factory=list)
    equations: int = 0  # among its links
    reading: Reading | None = None  # what is believed so far
    decimals: range = ANY_DECIMALS  # how many the column prints
    keeps_series: bool = False  # this edition really prints preferred numbers in the column
    usual: frozenset[float] = frozenset()  # the values, in a column that keeps repeating a few
    expected: Interval | None = None  # by the proportions of its neighbours, where its equations are in doubt

    @cached_property
    def figures(self) -> list[Figure]:
        return [figure_of(word, self.column) for word in self.words]

    @cached_property
    def weights(self) -> dict[str, float]:
        """OCR damages like print alike, so further copies with the same digits count only half."""
        printed = [figure.digits for figure in self.figures if figure.digits]
        return {digits: (1 + printed.count(digits)) / 2 for digits in printed}

    @cached_property
    def as_printed(self) -> Reading | None:
        """What every copy plainly says, if that is one value, in the column's range and form."""
        if len(self.weights) == 1:  # the usual case, which needs no weighing of damaged readings
            low, high = self.column.range
            plain = [reading for reading in self.plain(*self.weights) if low <= reading.value <= high]
        else:
            plain = [reading for reading in self.candidates() if not reading.damage]
        return plain[0] if len({r.value for r in plain}) == 1 and not self.is_odd(plain[0]) else None

    @cached_property
    def likely(self) -> list[Reading]:
        """What blame may assume. A typist drops a point no sooner than a digit, so that points at no cell."""
        is_typed = self.origin is Origin.TYPED
        return [r for r in self.candidates() if not (is_typed and Damage.LOST_SEPARATOR in r.damage)]

    @property
    def is_blamed(self) -> bool:
        """Whether it is believed to be something other than what it plainly says."""
        return self.reading is None or self.reading != self.as_printed

    def plain(self, digits: str) -> tuple[Reading, ...]:
        return plain_readings(digits, self.column, self.origin)

    def is_expected(self, reading: Reading) -> bool:
        if self.expected is None:
            return False
        return self.expected[0] - reading.half <= reading.value <= self.expected[1] + reading.half

    def is_odd(self, reading: Reading) -> bool:
        outside_series = self.keeps_series and not is_preferred_number(reading.value)
        return reading.is_odd or outside_series or reading.decimals not in self.decimals

    def tested_links(self, reading: Reading) -> tuple[list["Link"], list["Link"]]:
        """The laws that this reading would keep and break, among those whose other cells have a reading."""
        held, self.reading = self.reading, reading
        results = [(link, link.holds()) for link in self.links]
        self.reading = held
        return [link for link, holds in results if holds], [link for link, holds in results if holds is False]

    def keeps(self, reading: Reading, links: list["Link"], at_least: int) -> bool:
        """Whether this reading would keep so many of these links. It tests no more of them than it must."""
        held, self.reading = self.reading, reading
        spare = len(links) - at_least
        for link in links:
            if spare < 0:
                break
            spare -= not link.holds()
        self.reading = held
        return spare >= 0

    @property
    def stands_alone(self) -> bool:
        """Whether it is believed without any equation: a key, a figure that its own table has checked, or copies."""
        return bool(self.column.key or self.column.firm or self.column.borrow) or len(self.words) > 1

    def witnesses(self, equations: list["Link"]) -> int:
        """How many of them count. All that go through one partner, which only this slot guards, count as one."""
        shared = set.intersection(*(set(link.slots) for link in equations)) - {self} if equations else set()
        hangs_on_one = any(
            not other.stands_alone and all(self in link.slots for link in other.links if link.is_equation)
            for other in shared
        )
        return 1 if hangs_on_one else len(equations)

    def is_proven(self, reading: Reading, kept: list["Link"]) -> bool:
        """Whether these laws test a reading's digits well enough to store it.

        With any digit for any other, one equation alone could be made to hold: that takes a second witness.
        """
        if not reading.is_guess:
            return any(link.pins(self) for link in kept)
        if reading.damage == (Damage.UNSURE,):  # no digit is changed, so a fitted law will do, if it is tight
            nearby = [reading._replace(value=reading.value * (1 + step)) for step in (-_TIGHT, _TIGHT)]
            return all(any(link.is_equation for link in self.tested_links(other)[1]) for other in nearby)
        proofs = self.witnesses([link for link in kept if link.proves(self)])
        has_witness = proofs > 1 or bool(self.column.series) or self.is_expected(reading)
        return proofs > 0 and (has_witness or Damage.OTHER_DIGIT not in reading.damage)

    def printed_by(self, reading: Reading) -> list[Word]:
        """The copies that plainly say this."""
        return [
            word
            for word, figure in zip(self.words, self.figures, strict=True)
            if any(plain.value == reading.value for plain in self.plain(figure.digits))
        ]

    def candidates(self, guesses: bool = False, decimals: range | None = None) -> list[Reading]:
        """The readings in range, cheapest first. One that a copy cannot have come from pays for that copy."""
        low, high = self.column.range
        if len(self.weights) == 1:  # the usual case, with no copies to reconcile
            ((digits, weight),) = self.weights.items()
            possible = readings(digits, self.column, guesses, decimals or self.decimals, self.origin)
            return sorted((self._at(r, r.cost * weight) for r in possible if low <= r.value <= high), key=_COST)
        by_copy: dict[str, dict[float, list[Reading]]] = {digits: {} for digits in self.weights}
        for digits, by_value in by_copy.items():
            for reading in readings(digits, self.column, guesses, decimals or self.decimals, self.origin):
                if low <= reading.value <= high:
                    by_value.setdefault(reading.value, []).append(reading)
        found: dict[tuple[float, int], Reading] = {}
        for digits, by_value in by_copy.items():
            for reading in (reading for same in by_value.values() for reading in same):
                others = {other: same[reading.value][0] for other, same in by_copy.items() if reading.value in same}
                priced = self._priced(others | {digits: reading})
                found.setdefault((priced.value, priced.decimals), priced)
        return sorted(found.values(), key=_COST)

    def _priced(self, by_copy: dict[str, Reading]) -> Reading:
        nearest = min(by_copy.values(), key=_COST)
        costs = {digits: by_copy[digits].cost if digits in by_copy else UNEXPLAINED_COPY for digits in self.weights}
        cost = sum(cost * self.weights[digits] for digits, cost in costs.items())
        damages = (by_copy[digits].damage if digits in by_copy else (Damage.COPY_DIFFERS,) for digits in self.weights)
        return self._at(nearest, cost)._replace(
            damage=tuple(dict.fromkeys(kind for kinds in damages for kind in kinds))
        )

    def _at(self, reading: Reading, cost: float) -> Reading:
        if self.is_odd(reading) or (reading.damage and self.usual and reading.value not in self.usual):
            cost += UNUSUAL_FORM
        return reading if cost == reading.cost else reading._replace(cost=cost)


def learn_habits(slots: Iterable[Slot]) -> None:
    """Notes how each column prints: in a series, with how many decimals at most, repeating a few keys."""
    columns: dict[str, list[Slot]] = {}
    for slot in slots:
        columns.setdefault(slot.name, []).append(slot)
    for fellows in columns.values():
        plain = [r for slot in fellows for digits in slot.weights for r in slot.plain(digits)]
        if fellows[0].column.series and fellows[0].column.exact:
            preferred = sum(is_preferred_number(reading.value) for reading in plain)
            for slot in fellows:
                slot.keeps_series = preferred >= _USUAL_SHARE * len(plain)
        if len(plain) < _LONG_COLUMN or fellows[0].column.digits or fellows[0].column.series:
            continue
        most = sorted((reading.decimals for reading in plain), reverse=True)[int(_RARE_SHARE * len(plain))]
        most = max(most, any(reading.decimals for reading in plain))  # the few may be those that kept their point
        counts = Counter(reading.value for reading in plain)
        usual = frozenset(value for value, count in counts.items() if count > _RARE_SHARE * len(plain))
        repeats = fellows[0].column.key and sum(counts[value] for value in usual) >= _USUAL_SHARE * len(plain)
        for slot in fellows:
            slot.decimals, slot.usual = range(most + 1), usual if repeats else frozenset()


@dataclass(eq=False, slots=True)
class Link:
    """A law's tie, bound to slots."""

    tie: Tie
    slots: tuple[Slot, ...]
    # The search asks again and again. The readings are kept with each verdict, so that their ids stay theirs.
    _known: dict[tuple[int, ...], tuple[bool, list[Reading]]] = field(default_factory=dict)

    @property
    def is_equation(self) -> bool:
        return self.tie.kind is Kind.EQUATION

    def pins(self, slot: Slot) -> bool:
        """Whether it tests a slot's digits. A rough equation is enough to tell one preferred number from the next."""
        return self.is_equation or (self.tie.kind is Kind.ROUGH and slot.column.series is not None)

    def proves(self, slot: Slot) -> bool:
        """Whether it may change a slot's digits. A law that was fitted to the table is not known well enough."""
        return self.pins(slot) and not self.tie.is_fitted

    def can_test(self, slot: Slot) -> bool:
        """Whether all its other cells have a reading."""
        return all(other.reading or other is slot for other in self.slots)

    def holds_as_printed(self) -> bool | None:
        """As `holds`, but a slot without a reading counts as it is printed."""
        printed = [slot.reading or slot.as_printed for slot in self.slots]
        values = [(reading.value - reading.half, reading.value + reading.half) for reading in printed if reading]
        return self.tie.holds(values) if len(values) == len(printed) else None

    def holds(self) -> bool | None:
        """For the readings believed now; None while one of the slots has none."""
        # By identity, because hashing floats took a tenth of a table's time.
        identities: tuple[int, ...] = ()
        for slot in self.slots:
            if (reading := slot.reading) is None:
                return None
            identities += (id(reading),)
        if (known := self._known.get(identities)) is None:
            believed = [slot.reading for slot in self.slots if slot.reading]
            verdict = self.tie.holds([(r.value - r.half, r.value + r.half) for r in believed])
            known = self._known[identities] = verdict, believed
        return known[0]
