"""Finds the least damage that explains a table's broken laws, and so which cells are at fault.

Each slot takes one of its likely readings, or none ("unreadable"). An explanation costs the damage that it assumes,
plus every equation that it leaves untested, since an equation that holds to the last digit does not do so by
chance. The search changes one slot at a time, or two that share a broken law.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from operator import itemgetter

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

_GAIN = itemgetter(0)

_Option = tuple[float, Slot, Reading | None]  # with its gain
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
            for gain, move in search.moves(slot, above=-DOUBT):
                # A rival that only rereads this slot is weighed later, against the evidence.
                if gain > -DOUBT and len(move) > 1 and move[0][1] is not None:
                    contested.update(changed for changed, _ in move)
    return contested


@dataclass(frozen=True)
class _Search:
    links: set[Link]
    firm: set[Link]  # those that an earlier stage has settled
    _by_slot: dict[Slot, list[Link]] = field(default_factory=dict)
    _around: dict[Slot, list[Slot]] = field(default_factory=dict)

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
                    near = (other for changed, _ in move for other in self._tied(changed))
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

    def moves(self, slot: Slot, above: float) -> list[tuple[float, _Move]]:
        """Every change of this slot, alone or with a partner that mends a law that it leaves broken, with its gain.

        Pairs are many, so only those that gain more than `above` are listed, and of each partner the best.
        """
        found: list[tuple[float, _Move]] = []
        held, before = slot.reading, self._cost(slot)
        for reading in (*slot.likely, None):
            if reading == held:
                continue
            slot.reading = reading
            cost = self._cost(slot)
            found.append((gain := before - cost, ((slot, reading),)))
            if cost < BROKEN_LAW or not (broken := self._broken(slot)):
                continue
            for partner in self._partners(slot, broken, gain):
                if option := self._best_change(partner, may_give_up=True, above=above - gain):
                    found.append((gain + option[0], ((slot, reading), (partner, option[2]))))
            if held is None:
                found.append(self._cascade(slot, broken, gain))
        slot.reading = held
        return found

    def _cascade(self, slot: Slot, broken: list[Link], gain: float) -> tuple[float, _Move]:
        """Keeps this slot's trial reading and mends every law that it breaks in some other cell.

        Two damaged powers under one torque look like a wrong torque, until both are changed at once.
        """
        held: dict[Slot, Reading | None] = {}
        still_broken = {slot: broken}
        options: dict[Slot, _Option | None] = {}  # each holds until a slot that is tied to it changes
        while len(held) < _MAX_CASCADE:
            near = [other for links in still_broken.values() for link in links for other in link.slots]
            # A cell that was blamed for one that has now changed may be sound after all.
            near += [other for changed in held for other in self._tied(changed) if other.is_blamed]
            near = [other for other in dict.fromkeys(near) if other not in still_broken]
            options |= {other: self._mending(other, slot) for other in near if other not in options}
            if not (best := max(filter(None, map(options.get, near)), key=_GAIN, default=None)):
                break
            more, other, reading = best
            held[other], other.reading = other.reading, reading
            gain += more
            for tied in self._tied(other):
                options.pop(tied, None)
                if tied in still_broken or tied is other:
                    still_broken[tied] = self._broken(tied)
        move = tuple((changed, changed.reading) for changed in (slot, *held))
        for other, reading in held.items():
            other.reading = reading
        return gain, move

    def _mending(self, other: Slot, slot: Slot) -> _Option | None:
        """Giving up or rereading a cell that many more equations share than `slot` would only move the problem."""
        if not other.is_blamed and other.equations > 2 * slot.equations + _SHARED_WIDELY:
            return None
        return self._best_change(other, may_give_up=other.equations <= max(1, slot.equations // 2), above=0.0)

    def _best_change(self, slot: Slot, may_give_up: bool, above: float) -> _Option | None:
        """Of this slot alone, if it gains more than `above`."""
        held, before = slot.reading, self._cost(slot)
        best, least = None, before - above
        if least <= 0:  # as for most slots, which are sound
            return None
        for reading in (*slot.likely, *([None] if may_give_up else [])):
            slot.reading = reading
            if reading != held and (cost := self._cost(slot, give_up_at=least)) < least:
                best, least = (before - cost, slot, reading), cost
        slot.reading = held
        return best

    def _partners(self, slot: Slot, broken: list[Link], gain: float) -> list[Slot]:
        """The slots whose share in the broken laws is large enough to make up for the loss."""
        shared: dict[Slot, int] = {}
        for link in broken:
            for other in set(link.slots) - {slot}:
                shared[other] = shared.get(other, 0) + 1
        able = {other for other in shared if gain + shared[other] * BROKEN_LAW + self._reading_cost(other) > -DOUBT}
        if len(able) < 2:
            return list(able)
        return list(dict.fromkeys(other for link in slot.links for other in link.slots if other in able))

    def _best(self, slot: Slot) -> tuple[float, _Move]:
        gain, move = max(self.moves(slot, above=0.0), key=lambda pair: round(pair[0], 6), default=(0.0, ()))
        return round(gain, 6), move

    def _is_troubled(self, slot: Slot) -> bool:
        return slot.is_blamed or bool(self._broken(slot))

    def _links(self, slot: Slot) -> list[Link]:
        if (links := self._by_slot.get(slot)) is None:
            links = self._by_slot[slot] = [link for link in slot.links if link in self.links]
        return links

    def _tied(self, slot: Slot) -> list[Slot]:
        """The slots that share a link with this one, itself among them."""
        if (tied := self._around.get(slot)) is None:
            tied = self._around[slot] = list(dict.fromkeys(other for link in self._links(slot) for other in link.slots))
        return tied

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
