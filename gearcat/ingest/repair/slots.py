"""A slot is one figure of a table: its printings, and the readings that they allow."""

from collections import Counter
from dataclasses import dataclass, field, replace
from functools import cached_property

from gearcat.ingest.profile import Field
from gearcat.ingest.repair.readings import Figure, Reading, figure_of, readings
from gearcat.ingest.tokens import Token
from gearcat.schemas.laws import Kind, Tie

UNEXPLAINED_COPY = 6.0


@dataclass(eq=False)
class Slot:
    name: str
    column: Field
    tokens: list[Token]  # one for each copy of the table
    links: list["Link"] = field(default_factory=list)
    reading: Reading | None = None  # what is believed so far

    @cached_property
    def figures(self) -> list[Figure]:
        return [figure_of(token, self.column) for token in self.tokens]

    @cached_property
    def weights(self) -> dict[str, float]:
        """OCR damages like print alike, so further copies with the same digits count only half."""
        counts = Counter(figure.digits for figure in self.figures if figure.digits)
        return {digits: (1 + count) / 2 for digits, count in counts.items()}

    @cached_property
    def as_printed(self) -> Reading | None:
        """What every copy plainly says, if that is one value and lies in the column's range."""
        plain = [reading for reading in self.candidates() if not reading.damage]
        return plain[0] if len(plain) == 1 else None

    @cached_property
    def likely(self) -> list[Reading]:
        return self.candidates()

    def printed_by(self, reading: Reading) -> list[Token]:
        """The copies that plainly say this."""
        return [
            token
            for token, figure in zip(self.tokens, self.figures, strict=True)
            if any(own.value == reading.value and not own.damage for own in readings(figure.digits, self.column))
        ]

    def candidates(self, guesses: bool = False) -> list[Reading]:
        """The readings in range, cheapest first. One that a copy cannot have come from pays for that copy."""
        low, high = self.column.range
        by_copy = {digits: {r.value: r for r in readings(digits, self.column, guesses)} for digits in self.weights}
        found = []
        for value in dict.fromkeys(value for own in by_copy.values() for value in own if low <= value <= high):
            own = [by_copy[digits].get(value) for digits in self.weights]
            costs = [UNEXPLAINED_COPY if reading is None else reading.cost for reading in own]
            damage = dict.fromkeys("a copy differs" if reading is None else reading.damage for reading in own)
            nearest = min(filter(None, own), key=lambda reading: reading.cost)
            cost = sum(cost * weight for cost, weight in zip(costs, self.weights.values(), strict=True))
            found.append(replace(nearest, cost=cost, damage=", ".join(filter(None, damage))))
        return sorted(found, key=lambda reading: reading.cost)


@dataclass(frozen=True, eq=False)
class Link:
    """A law's tie, bound to slots."""

    tie: Tie
    slots: tuple[Slot, ...]

    @property
    def is_equation(self) -> bool:
        return self.tie.kind is Kind.EQUATION

    def holds(self) -> bool | None:
        """For the readings believed now; None while one of the slots has none."""
        values = []
        for slot in self.slots:
            if slot.reading is None:
                return None
            values.append((slot.reading.value - slot.reading.half, slot.reading.value + slot.reading.half))
        return self.tie.holds(values)
