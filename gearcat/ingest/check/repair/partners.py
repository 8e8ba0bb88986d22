"""Evidence must itself be sound: an equation vouches for none of its cells while one of them is in doubt.

That is so where a cell has no reading, and where its digits were changed to fit this one equation. Each of its
partners then needs other evidence: another equation, a copy, or the proportions of the figures around it.
"""

from collections.abc import Iterator, Sequence
from itertools import product
from math import prod

from gearcat.ingest.check.repair.equations import stand_in
from gearcat.ingest.check.repair.proportions import Proportions
from gearcat.ingest.check.repair.readings import LOST_SEPARATOR, Reading
from gearcat.ingest.check.repair.slots import Link, Slot

_MAX_COMBINATIONS = 5000  # of readings; among more, one would fit by chance
_RIVAL_REACH = LOST_SEPARATOR - 0.01  # an equation tests every digit, so only readings about as likely compete
_PINNED_SHARE = 0.01  # without its equation, a figure stands only if no reading further away than this fits too


def settle_partners(slots: Sequence[Slot]) -> set[Slot]:
    """Reads anew the cells of every equation that is in doubt. Returns those held back for a partner's sake."""
    stand_ins = {slot: reading for slot in slots if slot.reading is None and (reading := stand_in(slot))}
    for slot, reading in stand_ins.items():
        slot.reading = reading
    before = {slot: slot.reading for slot in slots}
    outvoted = [link for slot in stand_ins for link in slot.links if link.is_equation and link.holds() is False]
    for slot in [slot for link in outvoted for slot in link.slots if _is_exposed(slot, set(outvoted))]:
        slot.reading = None
    unsound = {slot for slot in slots if slot.equations and _is_unsound(slot)}
    doubted = {link for slot in unsound for link in slot.links if link.is_equation}
    exposed = [slot for slot in slots if slot in unsound or _is_exposed(slot, doubted)]
    verdicts = {slot: slot.reading for slot in exposed}
    for slot in exposed:
        slot.reading = None
    for name in {slot.name for slot in exposed}:
        column = [slot for slot in exposed if slot.name == name and not slot.column.key]
        proportions = Proportions((slot for slot in slots if slot.name == name), column)
        for slot in column:
            slot.expected = proportions.expected(slot)
    for group in _groups(exposed):
        _settle(group, verdicts)
    for slot in stand_ins:
        slot.reading = None
    return {slot for slot in exposed if before[slot] and slot.reading is None}


def _is_unsound(slot: Slot) -> bool:
    if slot.reading is None:
        return True
    held = slot.witnesses([link for link in slot.links if link.is_equation and link.holds()])
    return slot.reading.is_guess and held < 2 and not slot.printed_by(slot.reading)


def _is_exposed(slot: Slot, doubted: set[Link]) -> bool:
    """Whether it has no evidence but equations that are in doubt."""
    equations = [link for link in slot.links if link.is_equation]
    return bool(equations) and doubted.issuperset(equations) and not slot.stands_alone


def _groups(exposed: Sequence[Slot]) -> Iterator[list[Slot]]:
    """The cells that equations join, directly or through each other."""
    waiting = dict.fromkeys(exposed)
    for first in exposed:
        group = [first] if first in waiting else []
        waiting.pop(first, None)
        for slot in group:
            for other in (other for link in slot.links if link.is_equation for other in link.slots):
                if other in waiting:
                    del waiting[other]
                    group.append(other)
        if group:
            yield group


def _settle(group: list[Slot], before: dict[Slot, Reading | None]) -> None:
    if len(group) == 1 and not group[0].expected:  # its verdict already rests on sound partners alone
        group[0].reading = before[group[0]]
        return
    options = {slot: _options(slot) for slot in group}
    fits = _fits(group, options) if prod(map(len, options.values())) <= _MAX_COMBINATIONS else []
    if fits and all(fit == fits[0] for fit in fits):
        verdicts: list[Reading | None] = list(fits[0])
    else:
        verdicts = [_without_equation(slot, options[slot], {fit[n] for fit in fits}) for n, slot in enumerate(group)]
    for slot, reading in zip(group, verdicts, strict=True):
        slot.reading = reading


def _options(slot: Slot) -> list[Reading]:
    """The readings that the evidence from outside its group allows, cheapest first."""
    # Bending a figure that nothing else speaks against, to fit its partner, could make both wrong.
    if slot.as_printed and not slot.expected and not slot.tested_links(slot.as_printed)[1]:
        return [slot.as_printed]
    options: dict[float, Reading] = {}
    for reading in slot.candidates(guesses=True):
        if (not slot.expected or slot.is_expected(reading)) and not slot.tested_links(reading)[1]:
            options.setdefault(reading.value, reading)
    return list(options.values())


def _fits(group: list[Slot], options: dict[Slot, list[Reading]]) -> list[tuple[Reading, ...]]:
    """The likeliest combination of readings that keeps all laws, and its rivals."""
    links = {link for slot in group for link in slot.links}
    combinations = [(sum(reading.cost for reading in fit), fit) for fit in product(*options.values())]
    found: list[tuple[float, tuple[Reading, ...]]] = []
    is_supported = False
    for cost, fit in sorted(combinations, key=lambda combination: combination[0]):
        if found and cost > found[0][0] + _RIVAL_REACH:
            break
        for slot, reading in zip(group, fit, strict=True):
            slot.reading = reading
        if all(link.holds() is not False for link in links):
            found.append((cost, fit))
            is_supported = is_supported or _is_supported(group, fit)
    for slot in group:
        slot.reading = None
    return [fit for _, fit in found] if is_supported else []


def _is_supported(group: list[Slot], fit: tuple[Reading, ...]) -> bool:
    """One equation can bear one guess; each further one needs proportions that agree."""
    guessed = {slot: reading for slot, reading in zip(group, fit, strict=True) if reading.is_guess}
    is_proven = all(slot.is_proven(reading, slot.tested_links(reading)[0]) for slot, reading in guessed.items())
    return is_proven and (len(guessed) < 2 or all(slot.expected for slot in guessed))


def _without_equation(slot: Slot, options: list[Reading], fitting: set[Reading]) -> Reading | None:
    """Its printed digits, if the proportions confirm them. `fitting` are those that some reading of a partner fits."""
    if not slot.expected or not options or options[0].is_guess:
        return None
    best = options[0]
    rivals = fitting or options
    return best if all(abs(rival.value - best.value) <= _PINNED_SHARE * best.value for rival in rivals) else None
