"""Writes a settled slot down as a cell, with the reasons for its status."""

import re
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import replace

from gearcat.ingest.check.repair.equations import predicted
from gearcat.ingest.check.repair.readings import Damage, Reading
from gearcat.ingest.check.repair.slots import Link, Slot
from gearcat.ingest.labels import label_as_printed, one_edit_apart
from gearcat.ingest.read.page import Word
from gearcat.ingest.table_spec import Field
from gearcat.schemas import evidence as says
from gearcat.schemas.cells import Cell, Printed, Status, plain
from gearcat.schemas.expressions import compile_expression
from gearcat.schemas.laws import guard_of

COPIES_AGREE = "copies agree"
IN_PROPORTION = "in proportion to the figures around it"
_KEEPS_WITH = says.Wording('keeps "{law}", with {partners}')
_MAX_LAWS_QUOTED = 3


def number_cell(slot: Slot, contested: bool, row_label: Callable[[int], str]) -> Cell:
    reading = slot.reading
    if reading is None:
        return replace(
            _cell(slot.words, 0, Status.SUSPECT),
            evidence=_doubts(slot, contested, row_label),
            suggestion=predicted(slot),
        )
    kept = [link for link in slot.links if link.holds()]
    sound = slot.printed_by(reading) if reading.damage else slot.words
    guards = tuple(
        dict.fromkeys(
            [
                *(guard_of(link.tie.law, link.pins(slot)) for link in kept),
                *([IN_PROPORTION] if slot.is_expected(reading) else []),
                *([COPIES_AGREE] if len(sound) > 1 else []),
            ]
        )
    )
    # A repaired cell shows the copy that needed it.
    shown = next((index for index, word in enumerate(slot.words) if word not in sound and word.raw), None)
    if not reading.damage or shown is None:
        shown, status, evidence = next(i for i, figure in enumerate(slot.figures) if figure.digits), Status.CLEAN, []
    else:
        status, raw = Status.REPAIRED, slot.words[shown].text
        evidence = [says.REPAIRED(raw=raw, value=_printed(reading, slot.column), damage=_named(reading))]
        evidence += [f"the copy at {word.place} prints it so" for word in sound[:1]]
        evidence += _quote(kept, slot, _KEEPS_WITH, row_label)
        evidence += [f"it is {IN_PROPORTION}"] if slot.is_expected(reading) else []
    return Cell(
        slot.words[shown].raw,
        slot.words[shown].place,
        status,
        reading.value,
        tolerance=next((figure.tolerance for figure in slot.figures if figure.tolerance), ""),
        mark=(slot.column.mark or "") if Damage.MARK_AS_DIGIT in reading.damage else slot.figures[shown].mark,
        evidence=tuple(evidence),
        guards=guards,
        copies=_copies(slot.words, shown),
    )


def text_cell(words: list[Word], witnesses: list[Word], column: Field) -> Cell:
    """A thread or key. Its copies decide by majority; another table that prints it mends one stray character."""
    printed = [(word, _label(word, column)) for word in words if word.raw and not word.doubt]
    votes = Counter(value for _, value in printed if value).most_common()
    others = {value for word in witnesses if (value := _label(word, column))}
    if len(votes) == 1 and votes[0][1] == len(printed) and (not others or votes[0][0] in others):
        guards = (COPIES_AGREE,) if others or len(printed) > 1 else ()
        return replace(_cell(words, words.index(printed[0][0]), Status.CLEAN), value=votes[0][0], guards=guards)
    if votes and len(printed) > 1 and votes[0][1] >= 2 * sum(count for _, count in votes[1:]) and not others:
        value, source = votes[0][0], next(word for word, label in printed if label == votes[0][0])
    elif not votes and printed and len(others) == 1 and one_edit_apart(printed[0][0].text, min(others)):
        value, source = min(others), next(word for word in witnesses if _label(word, column))
    else:
        why = says.LABELS_DIFFER() if votes else says.MISSHAPEN() if printed else words[0].doubt
        return replace(_cell(words, 0, Status.SUSPECT), evidence=(why or says.LOST(),))
    wrong = next(word for word, label in printed if label != value)
    evidence = (f'"{wrong.text}" read as {value}', f"the copy at {source.place} prints it so")
    return replace(_cell(words, words.index(wrong), Status.REPAIRED), value=value, evidence=evidence)


def _label(word: Word, column: Field) -> str | None:
    return label_as_printed(re.sub(r"\s*\[\d\]$", "", word.text), column)  # without its footnote


def signed(cell: Cell, formula: str, row: Mapping[str, Cell], has_minus: bool = False) -> Cell:
    """Gives a figure the sign that its source lost, or tests its minus. If the sign is in doubt, so is the figure."""
    expression = compile_expression(formula)
    values = [value for name in expression.names if name in row and (value := row[name].number) is not None]
    if cell.number is None:
        return cell
    is_positive = len(values) == len(expression.names) and expression.evaluate([(v, v) for v in values])[0] >= 0
    if has_minus and is_positive:
        return replace(cell, status=Status.SUSPECT, value=None, evidence=(f"it is negative, but {formula} is not",))
    if has_minus:
        return replace(cell, value=-cell.number)
    if len(values) < len(expression.names):
        return replace(
            cell, status=Status.SUSPECT, value=None, evidence=(f"its sign is that of {formula}, which is in doubt",)
        )
    if is_positive:
        return cell
    repair = says.REPAIRED(raw=cell.raw, value=f"-{plain(cell.value)}", damage="lost sign")
    evidence = (*cell.evidence, repair, f"{formula} is negative")
    return replace(cell, status=Status.REPAIRED, value=-cell.number, evidence=evidence)


def _cell(words: list[Word], shown: int, status: Status) -> Cell:
    return Cell(words[shown].raw, words[shown].place, status, copies=_copies(words, shown))


def _copies(words: list[Word], shown: int) -> tuple[Printed, ...]:
    return tuple(Printed(word.raw, word.place) for index, word in enumerate(words) if index != shown)


def _printed(reading: Reading, column: Field) -> str:
    return f"{reading.value / column.scale:.{reading.decimals}f}"


def _named(reading: Reading) -> str:
    return ", ".join(reading.damage) or "as printed"


def _doubts(slot: Slot, contested: bool, row_label: Callable[[int], str]) -> tuple[str, ...]:
    if not slot.weights:
        return (slot.words[0].doubt or says.LOST(),)
    plain_readings = slot.plain(next(iter(slot.weights)))
    if len(slot.weights) > 1:
        doubts = [says.FIGURES_DIFFER(copies=", ".join(f'"{digits}"' for digits in slot.weights))]
    elif slot.as_printed:
        doubts = _quote(slot.tested_links(slot.as_printed)[1], slot, says.BREAKS_WITH, row_label)
        with_suspects = dict.fromkeys(link.tie.law for link in slot.links if link.holds_as_printed() is False)
        doubts = doubts or [says.BREAKS(law=law) for law in with_suspects][:_MAX_LAWS_QUOTED]
    elif len(plain_readings) == 1 and slot.is_odd(plain_readings[0]):
        doubts = [says.ODD()]
    elif len(plain_readings) == 1:
        low, high = slot.column.range
        highest = f"{plain(high)} {slot.column.unit}".strip()
        doubts = [says.OUTSIDE(value=plain(plain_readings[0].value), low=plain(low), high=highest)]
    else:
        doubts = [says.NO_NUMBER(raw=slot.words[0].text)]
    if contested and slot.as_printed and not doubts:
        return ("its equation cannot be tested while another of its cells is suspect, and nothing else confirms it",)
    if contested and slot.as_printed:
        return (*doubts, "the fault may lie in this cell or in another that the law ties to it")
    fitting = [r for r in slot.candidates() if r != slot.as_printed and not slot.tested_links(r)[1]]
    if fitting:
        options = " or ".join(f"{_printed(r, slot.column)} ({_named(r)})" for r in fitting[:3])
        return (*doubts, f"it may be {options}, but the evidence does not single out one reading")
    return (*doubts, "the evidence supports no single reading of it")


def _quote(links: list[Link], slot: Slot, wording: says.Wording, row_label: Callable[[int], str]) -> list[str]:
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
        lines.append(wording(law=law, partners=", ".join(others)))
    return lines
