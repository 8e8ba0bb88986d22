"""Finds the least damage that explains a table's broken laws, and so which cells are at fault.

Each slot takes one of its likely readings, or none ("unreadable"). An explanation costs the damage that it assumes,
plus every equation that it leaves untested, since an equation that holds to the last digit does not do so by
chance. The search changes one slot at a time, or two that share a broken law.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from gearcat.ingest.check.repair.readings import Reading
from gearcat.ingest.check.repair.slots import Link, Slot
from gearcat.schemas.laws import Kind

UNREADABLE = 5.0
PER_LAW_OF_A_KEY = 0.5  # an unreadable key takes all its rows with it
_UNTESTED = {Kind.EQUATION: 3.0, Kind.ROUGH: 1.5}
BROKEN_LAW = 25.0
DOUBT = 2.99  # an explanation that costs less than this more than the best one cannot be ruled out

_MAX_CASCADE = 30
_SHARED_WIDELY = 12
_FIRM = 100
_BORROWED = 8  # a figure that its own table has checked is rarely the one at fault

_Move = tuple[tuple[Slot, Reading | None], ...]


def assign_blame(slots: Sequence[Slot]) -> set[Slot]:
    """Leaves the best explanation in each slot's `reading`; returns the slots on which a close rival differs."""
    for slot in slots:
        slot.reading = slot.as_printed
    # Figures that all lost their point look right to each other. So the magnitudes are fixed from the keys outwards,
    # then by the equations, and only then do the trends have a say.
    links = {link for slot in slots for link in slot.links}
    among_keys = {link for link in links if all(slot.column.key for slot in link.slots)}
    placed = {slot for link in among_keys for slot in link.slots}
    from_keys = {link for link in links if sum(slot not in placed for slot in link.slots) == 1 and len(link.slots) > 1}
    equations = {link for link in links if link.tie.kind in _UNTESTED}
    firm: set[Link] = set()
    for stage in (among_keys, from_keys & equations, equations):
        _Search(firm | stage, firm).descend([slot for slot in slots if stage.intersection(slot.links)])
        firm = firm | stage
    search = _Search(links, set())
    search.descend(slots)
    contested: set[Slot] = set()
    for slot in slots:
        if slot.is_blamed:
            for gain, move in search.moves(slot):
                # A rival that only rereads this slot is weighed later, against the evidence.
                if gain > -DOUBT and len(move) > 1 and move[0][1] is not None:
                    contested.update(changed for changed, _ in move)
    return contested


@dataclass(frozen=True)
class _Search:
    links: set[Link]
    firm: set[Link]  # those that an earlier stage has settled
    _by_slot: dict[Slot, list[Link]] = field(default_factory=dict)

    def descend(self, slots: Sequence[Slot]) -> None:
        """Applies the most rewarding moves first, until none is left."""
        pending = [slot for slot in slots if self._is_troubled(slot)]
        while pending:
            ranked = sorted(((*self._best(slot), slot) for slot in dict.fromkeys(pending)), key=lambda best: -best[0])
            pending = []
            for promised, move, slot in ranked:
                if promised <= 0:
                    break
                pending.append(slot)
                if self._apply(move, promised):
                    near = (other for changed, _ in move for link in self._links(changed) for other in link.slots)
                    pending += [other for other in dict.fromkeys(near) if self._is_troubled(other)]

    def _apply(self, move: _Move, promised: float) -> bool:
        """Makes the move, unless those made since it was found have lessened its gain."""
        held, gain = [(slot, slot.reading) for slot, _ in move], 0.0
        for slot, reading in move:
            gain += self._cost(slot)
            slot.reading = reading
            gain -= self._cost(slot)
        if round(gain, 6) >= promised:
            return True
        for slot, reading in held:
            slot.reading = reading
        return False

    def moves(self, slot: Slot) -> Iterator[tuple[float, _Move]]:
        """Every change of this slot, alone or with a partner that mends a law that it leaves broken, with its gain."""
        found: list[tuple[float, _Move]] = []
        held, before = slot.reading, self._cost(slot)
        for reading in (*slot.likely, None):
            if reading == held:
                continue
            slot.reading = reading
            gain = before - self._cost(slot)
            found.append((gain, ((slot, reading),)))
            for partner in self._partners(slot, gain):
                partner_held, partner_before = partner.reading, self._cost(partner)
                for other in (*partner.likely, None):
                    if other != partner_held:
                        partner.reading = other
                        both = ((slot, reading), (partner, other))
                        found.append((gain + partner_before - self._cost(partner), both))
                partner.reading = partner_held
            if held is None and self._broken(slot):
                found.append(self._cascade(slot, gain))
        slot.reading = held
        return iter(found)

    def _cascade(self, slot: Slot, gain: float) -> tuple[float, _Move]:
        """Keeps this slot's trial reading and mends every law that it breaks in some other cell.

        Two damaged powers under one torque look like a wrong torque, until both are changed at once.
        """
        held: dict[Slot, Reading | None] = {}
        while len(held) < _MAX_CASCADE:
            near = [other for changed in (slot, *held) for link in self._broken(changed) for other in link.slots]
            # A cell that was blamed for one that has now changed may be sound after all.
            near += [
                other for changed in held for link in self._links(changed) for other in link.slots if other.is_blamed
            ]
            options = [
                option
                for other in dict.fromkeys(near)
                if other is not slot
                and other not in held
                # Giving up or rereading a cell that many more equations share would only move the problem.
                and (other.is_blamed or other.equations <= 2 * slot.equations + _SHARED_WIDELY)
                for option in self._improvements(other, may_give_up=other.equations <= max(1, slot.equations // 2))
            ]
            if not options:
                break
            best, other, reading = max(options, key=lambda option: option[0])
            held[other], other.reading = other.reading, reading
            gain += best
        move = tuple((changed, changed.reading) for changed in (slot, *held))
        for other, reading in held.items():
            other.reading = reading
        return gain, move

    def _improvements(self, slot: Slot, may_give_up: bool) -> list[tuple[float, Slot, Reading | None]]:
        held, before = slot.reading, self._cost(slot)
        found = []
        for reading in (*slot.likely, *([None] if may_give_up else [])):
            slot.reading = reading
            if reading is not held and (gain := before - self._cost(slot, give_up_at=before)) > 0:
                found.append((gain, slot, reading))
        slot.reading = held
        return found

    def _partners(self, slot: Slot, gain: float) -> list[Slot]:
        """The slots whose share in the broken laws is large enough to make up for the loss."""
        shared: dict[Slot, int] = {}
        for link in self._broken(slot):
            for other in set(link.slots) - {slot}:
                shared[other] = shared.get(other, 0) + 1
        ordered = dict.fromkeys(other for link in slot.links for other in link.slots if other in shared)
        return [other for other in ordered if gain + shared[other] * BROKEN_LAW + self._reading_cost(other) > -DOUBT]

    def _best(self, slot: Slot) -> tuple[float, _Move]:
        gain, move = max(self.moves(slot), key=lambda pair: round(pair[0], 6), default=(0.0, ()))
        return round(gain, 6), move

    def _is_troubled(self, slot: Slot) -> bool:
        return slot.is_blamed or bool(self._broken(slot))

    def _links(self, slot: Slot) -> list[Link]:
        if (links := self._by_slot.get(slot)) is None:
            links = self._by_slot[slot] = [link for link in slot.links if link in self.links]
        return links

    def _broken(self, slot: Slot) -> list[Link]:
        return [link for link in self._links(slot) if link.holds() is False]

    def _cost(self, slot: Slot, give_up_at: float = math.inf) -> float:
        cost = self._reading_cost(slot)
        for link in self._links(slot):
            if cost >= give_up_at:
                break
            holds = link.holds()
            if holds is False:
                cost += BROKEN_LAW * (_FIRM if link in self.firm else 1)
            elif holds is None:
                cost += _UNTESTED.get(link.tie.kind, 0.0)
        return cost

    @staticmethod
    def _reading_cost(slot: Slot) -> float:
        if slot.reading is not None:
            return slot.reading.cost
        if slot.column.borrow and not slot.column.witness and slot.as_printed:
            return _BORROWED * UNREADABLE
        as_key = (slot.column.key or slot.column.firm) * (2 + PER_LAW_OF_A_KEY * len(slot.links))
        return (UNREADABLE + as_key) * max(1.0, sum(slot.weights.values()))
