"""What the equations around a slot say about it."""

from collections.abc import Sequence

from gearcat.ingest.check.repair.readings import CHANGED_DIGIT, Damage, Reading
from gearcat.ingest.check.repair.slots import Link, Slot
from gearcat.ingest.read.page import Origin

_SHARED = 3  # equations
_SOLVED = 5  # of a suspect's equations; the others only have to agree
_AGREEMENT = 0.005  # the rounding of three digits
_BISECTIONS = 60


def propose_readings(slot: Slot) -> bool:
    """Adds to a slot that many equations share, such as a ratio, the readings that most of them support.

    Left unreadable, it would switch those equations off, and damage in their other cells would pass unseen. If no
    single reading fits, the value that they agree on stands in while blame is assigned; it is never stored.
    """
    equations = [link for link in slot.links if link.pins(slot)]
    if slot.origin is not Origin.OCR or len(equations) < _SHARED or all(link.holds() for link in equations):
        return False
    testable = [link for link in equations if link.can_test(slot)]

    def supported(reading: Reading) -> bool:
        return slot.keeps(reading, testable, at_least=max(len(testable), _SHARED) // 2 + 1)

    trusted = slot.reading is not None and supported(slot.reading)
    if trusted and slot.reading == slot.as_printed:
        return False
    known = {reading.value for reading in slot.likely}
    proposals = [r for r in slot.candidates(guesses=True) if r.value not in known and supported(r)]
    if proposals and not trusted:
        proposals = [_covering(proposals)]
    elif not trusted and not any(map(supported, slot.likely)):
        solutions = sorted(value for link in testable if (value := _solve(link, slot)) is not None)
        middles = solutions[len(solutions) // 2 :][:1]
        proposals = [
            r
            for v in middles
            if supported(r := Reading(v, 0.01 * v, 0, 2 * CHANGED_DIGIT, (Damage.STAND_IN,), is_guess=True))
        ]
    slot.likely += proposals
    return bool(proposals)


def stand_in(slot: Slot) -> Reading | None:
    """The value on which most of a suspect's equations agree. Six powers vouch for each other without their torque."""
    testable = [link for link in slot.links if link.is_equation and link.can_test(slot)]
    if len(testable) < 2:
        return None
    best, most = None, max(1, len(testable) // 2)
    for value in filter(None, (_solve(link, slot) for link in testable[:_SOLVED])):
        reading = Reading(value, _AGREEMENT * value, 0, damage=(Damage.STAND_IN,))
        kept = slot.tested_links(reading)[0]
        if (count := slot.witnesses([link for link in kept if link.is_equation])) > most:
            best, most = reading, count
    return best


def predicted(slot: Slot) -> float | None:
    """The value that an equation gives for a slot: a suggestion for the reviewer, never a repair."""
    for link in slot.links:
        # What is no figure at all may be predicted from partners that are held back for its sake.
        if link.is_equation and (link.can_test(slot) or not slot.as_printed):
            value = _solve(link, slot)
            low, high = slot.column.range
            if value is not None and low <= value <= high and not slot.tested_links(Reading(value, 0, 0))[1]:
                return float(f"{value:.4g}") if not slot.column.exact else round(value, 3)
    return None


def _covering(readings: Sequence[Reading]) -> Reading:
    """Neighbouring values fit alike; which of them is right is decided later, on all the evidence."""
    cheapest = [reading for reading in readings if reading.cost == readings[0].cost]
    if len(cheapest) == 1:
        return cheapest[0]
    low, high = min(r.value - r.half for r in cheapest), max(r.value + r.half for r in cheapest)
    return Reading((low + high) / 2, (high - low) / 2, 0, readings[0].cost, (Damage.STAND_IN,), is_guess=True)


def _solve(link: Link, slot: Slot) -> float | None:
    """The root of the equation in this slot, by bisection: every law is monotonic in each of its cells."""

    known = {
        other: reading.value
        for other in link.slots
        if other is not slot and (reading := other.reading or other.as_printed)
    }
    if len(known) < len(set(link.slots)) - 1:
        return None

    def residual(value: float) -> float:
        points = (known.get(other, value) for other in link.slots)
        return link.tie.residual([(point, point) for point in points])[0]

    low, high = max(slot.column.range[0], 1e-9), slot.column.range[1]
    rising = residual(low) < 0
    if rising == (residual(high) < 0):
        return None
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        low, high = (middle, high) if (residual(middle) < 0) == rising else (low, middle)
    return high
