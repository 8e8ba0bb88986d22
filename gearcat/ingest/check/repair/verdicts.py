"""Accepts a repair only where evidence outside the cell supports exactly one reading."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence

from gearcat.ingest.check.repair.blame import DOUBT, assign_blame
from gearcat.ingest.check.repair.equations import propose_readings
from gearcat.ingest.check.repair.partners import settle_partners
from gearcat.ingest.check.repair.readings import CHANGED_DIGIT, LOST_SEPARATOR, Damage, Reading
from gearcat.ingest.check.repair.slots import Link, Slot
from gearcat.ingest.read.page import Origin
from gearcat.schemas.laws import Kind

_ROUNDS = 4
_UNIFORM_SHARE = 0.98


def mend(slots: Sequence[Slot]) -> set[Slot]:
    """Leaves in each slot the reading that may be stored, or None. Returns those held back for a neighbour's sake."""
    for slot in slots:
        propose_readings(slot)
    contested = assign_blame(slots)
    if [slot for slot in slots if propose_readings(slot)]:  # mended neighbours make more equations testable
        contested = assign_blame(slots)
    for slot in slots:
        if slot in contested or (slot.reading and Damage.STAND_IN in slot.reading.damage):
            slot.reading = None
    decimals = _usual_decimals(slots)
    # Where it is unclear which of two cells is wrong, bending either to fit the other could make both wrong.
    damaged = [slot for slot in slots if slot.is_blamed and not (slot in contested and slot.as_printed)]
    damaged.sort(key=lambda slot: slot.reading is not None)
    for _ in range(_ROUNDS):
        before = [slot.reading for slot in damaged]
        for slot in damaged:
            slot.reading = _only_reading(slot, decimals.get(slot.name))
        if before == [slot.reading for slot in damaged]:
            break
    # A repair stands only while what it rests on stands.
    while fallen := [s for s in damaged if s.reading and s.reading != _only_reading(s, decimals.get(s.name))]:
        for slot in fallen:
            slot.reading = None
    # Print and typing are what their author wrote, whatever became of the cell beside them.
    unvouched = settle_partners([slot for slot in slots if slot.origin is Origin.OCR])
    return {slot for slot in contested | unvouched if slot.reading is None}


def waive_real_trends(slots: Sequence[Slot]) -> list[Link]:
    """Unlinks broken trends between figures that several equations each confirm: the vendor really prints that."""

    def confirmed(slot: Slot) -> bool:
        results = [link.holds() for link in slot.links if link.is_equation]
        return results.count(True) >= 2 and results.count(True) > 2 * results.count(False)

    trends = dict.fromkeys(link for slot in slots for link in slot.links if link.tie.kind is Kind.TREND)
    waived = [link for link in trends if link.holds() is False and all(map(confirmed, link.slots))]
    for link in waived:
        for slot in set(link.slots):
            slot.links.remove(link)
    return waived


def _by_cost(slot: Slot, decimals: range | None, is_wanted: Callable[[float], bool]) -> Iterator[Reading]:
    """Its candidates, cheapest first. Guesses are many and seldom needed, so they are made only when they are."""
    least_guess = CHANGED_DIGIT if len(slot.weights) == 1 else 0.0
    yield from (reading for reading in slot.candidates(decimals=decimals) if reading.cost < least_guess)
    if is_wanted(least_guess):
        yield from (reading for reading in slot.candidates(True, decimals) if reading.cost >= least_guess)


def _only_reading(slot: Slot, usual_decimals: int | None) -> Reading | None:
    fitting: list[tuple[Reading, bool, bool]] = []
    form = None if usual_decimals is None else range(usual_decimals, usual_decimals + 1)

    def can_compete(cost: float) -> bool:
        return not fitting or cost <= fitting[0][0].cost + _rival_reach(slot, fitting[0][1])

    for reading in _by_cost(slot, form, can_compete):
        if not can_compete(reading.cost):
            break
        copied = bool(slot.printed_by(reading))
        kept, broken = slot.tested_links(reading)
        # A figure that is unlike its column is believed only if it is tested to its last digit.
        unproven = slot.is_odd(reading) and len(slot.words) == 1 and not any(link.is_equation for link in kept)
        if not broken and not unproven and all(reading.value != other.value for other, _, _ in fitting):
            pinned = slot.is_proven(reading, kept) or (copied and len(slot.words) > 1)
            fitting.append((reading, pinned, bool(kept)))
    if len(fitting) != 1:
        return None
    reading, pinned, bounded = fitting[0]
    if reading == slot.as_printed or pinned or (bounded and not reading.is_guess):
        return reading
    return None


def _rival_reach(slot: Slot, pinned: bool) -> float:
    """How much less likely a second reading may be and still count as a rival.

    An equation tests every digit, so only readings that are about as likely compete. Bounds test only the
    magnitude, so an added digit competes with a lost separator.
    """
    if pinned and len(slot.weights) > 1:
        return DOUBT
    return max(slot.weights.values()) * (LOST_SEPARATOR - 0.01 if pinned else CHANGED_DIGIT - LOST_SEPARATOR)


def _usual_decimals(slots: Sequence[Slot]) -> dict[str, int]:
    """The number of decimals of each column whose figures, but for one that is damaged, nearly all have the same."""
    columns: dict[str, list[tuple[int, bool]]] = {}
    for slot in slots:
        if slot.reading and not slot.reading.is_guess:
            columns.setdefault(slot.name, []).append((slot.reading.decimals, slot.reading == slot.as_printed))
    usual = {}
    for name, figures in columns.items():
        decimals, count = Counter(decimals for decimals, _ in figures).most_common(1)[0]
        sound = [printed == decimals for printed, is_sound in figures if is_sound]
        if count >= _UNIFORM_SHARE * (len(figures) - 1) and sum(sound) >= max(3, _UNIFORM_SHARE * len(sound)):
            usual[name] = decimals
    return usual
