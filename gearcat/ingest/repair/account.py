"""Writes a settled slot down as a cell, with the reasons for its status."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import replace

from gearcat.ingest.labels import label_as_printed
from gearcat.ingest.profile import Field
from gearcat.ingest.repair.equations import predicted
from gearcat.ingest.repair.readings import Reading, readings
from gearcat.ingest.repair.slots import Link, Slot
from gearcat.ingest.tokens import Token
from gearcat.schemas.cells import Cell, Printed, Status, plain

COPIES_AGREE = "copies agree"
_MAX_LAWS_QUOTED = 3


def number_cell(slot: Slot, contested: bool, row_label: Callable[[int], str]) -> Cell:
    reading = slot.reading
    if reading is None:
        return replace(
            _cell(slot.tokens, 0, Status.SUSPECT),
            evidence=_doubts(slot, contested, row_label),
            suggestion=predicted(slot),
        )
    kept = [link for link in slot.links if link.holds()]
    sound = slot.printed_by(reading) if reading.damage else slot.tokens
    guards = tuple(dict.fromkeys([*(link.tie.law for link in kept), *([COPIES_AGREE] if len(sound) > 1 else [])]))
    # A repaired cell shows the copy that needed it.
    shown = next((index for index, token in enumerate(slot.tokens) if token not in sound and token.raw), None)
    if not reading.damage or shown is None:
        shown, status, evidence = next(i for i, token in enumerate(slot.tokens) if token.raw), Status.CLEAN, []
    else:
        status = Status.REPAIRED
        evidence = [f'"{slot.tokens[shown].text}" read as {_printed(reading, slot.column)}: {reading.damage}']
        evidence += [f"the copy at {token.place} prints it so" for token in sound[:1]]
        evidence += _quote(kept, slot, "keeps", row_label)
    return replace(
        _cell(slot.tokens, shown, status),
        value=reading.value,
        tolerance=next((figure.tolerance for figure in slot.figures if figure.tolerance), ""),
        mark=slot.figures[shown].mark,
        evidence=tuple(evidence),
        guards=guards,
    )


def text_cell(tokens: list[Token], column: Field) -> Cell:
    values = Counter(label_as_printed(token.text, column) for token in tokens if token.raw)
    if len(values) == 1 and None not in values:
        guards = (COPIES_AGREE,) if len(tokens) > 1 else ()
        return replace(_cell(tokens, 0, Status.CLEAN), value=next(iter(values)), guards=guards)
    why = "its copies differ" if len(values) > 1 else "it does not have the expected form" if values else _LOST
    return replace(_cell(tokens, 0, Status.SUSPECT), evidence=(why,))


_LOST = "the source has nothing here, where the table needs a figure"


def _cell(tokens: list[Token], shown: int, status: Status) -> Cell:
    copies = tuple(Printed(token.raw, token.place) for index, token in enumerate(tokens) if index != shown)
    return Cell(tokens[shown].raw, tokens[shown].place, status, copies=copies)


def _printed(reading: Reading, column: Field) -> str:
    return f"{reading.value / column.scale:.{reading.decimals}f}"


def _doubts(slot: Slot, contested: bool, row_label: Callable[[int], str]) -> tuple[str, ...]:
    if not slot.weights:
        return (_LOST,)
    plain_readings = [r for r in readings(next(iter(slot.weights)), slot.column) if not r.damage]
    if len(slot.weights) > 1:
        doubts = ["its copies differ: " + ", ".join(f'"{digits}"' for digits in slot.weights)]
    elif slot.as_printed:
        doubts = _quote(slot.tested_links(slot.as_printed)[1], slot, "breaks", row_label)
        doubts = doubts or [f"breaks {law}" for law in dict.fromkeys(_untested_laws(slot))][:_MAX_LAWS_QUOTED]
    elif len(plain_readings) == 1 and plain_readings[0].decimals not in slot.decimals:
        doubts = ["it has more decimals than the rest of its column"]
    elif len(plain_readings) == 1:
        low, high = slot.column.range
        doubts = [
            f"{plain(plain_readings[0].value)} lies outside {plain(low)} to {plain(high)} {slot.column.unit}".strip()
        ]
    else:
        doubts = [f'"{slot.tokens[0].text}" is not plainly one number']
    if contested and slot.as_printed:
        return (*doubts, "the fault may lie in this cell or in another that the law ties to it")
    fitting = [r for r in slot.candidates() if r != slot.as_printed and not slot.tested_links(r)[1]]
    if fitting:
        options = " or ".join(f"{_printed(r, slot.column)} ({r.damage or 'as printed'})" for r in fitting[:3])
        return (*doubts, f"it may be {options}, but the evidence does not single out one reading")
    return (*doubts, "the evidence supports no single reading of it")


def _untested_laws(slot: Slot) -> Iterable[str]:
    """The laws that this cell and its fellow suspects break as they are printed."""
    for link in slot.links:
        printed = [other.reading or other.as_printed for other in link.slots]
        values = [(reading.value - reading.half, reading.value + reading.half) for reading in printed if reading]
        if len(values) == len(printed) and not link.tie.holds(values):
            yield link.tie.law


def _quote(links: list[Link], slot: Slot, verb: str, row_label: Callable[[int], str]) -> list[str]:
    """One tie of each law, with the figures of the other cells in it. Equations come first."""
    by_law: dict[str, Link] = {}
    for link in sorted(links, key=lambda link: not link.is_equation):
        by_law.setdefault(link.tie.law, link)
    lines = []
    for law, link in list(by_law.items())[:_MAX_LAWS_QUOTED]:
        own_row = link.tie.refs[link.slots.index(slot)][0]
        others = [
            f"{name} = {plain(other.reading.value)}" + ("" if row == own_row else f" of {row_label(row)}")
            for (row, name), other in zip(link.tie.refs, link.slots, strict=True)
            if other is not slot and other.reading
        ]
        lines.append(f'{verb} "{law}", with {", ".join(others)}')
    return lines
