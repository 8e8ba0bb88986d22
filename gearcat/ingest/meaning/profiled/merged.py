"""Cells that are printed once for a block of rows."""

from collections.abc import Sequence
from dataclasses import replace

from gearcat.ingest.labels import one_edit_apart
from gearcat.ingest.meaning.profiled.align import BodyRow
from gearcat.ingest.read.page import Line, Word
from gearcat.ingest.table_spec import TableSpec

_Slot = str | tuple[str, ...]  # a label's field, or a lane's meaning


def fill_merged(rows: list[BodyRow], spec: TableSpec) -> list[tuple[str, Line]]:
    """Gives each row the merged cells of its block, whether they stand in its first row or in its middle.

    Nothing is filled from one block into the next: a figure that a block lacks stays missing. Returns what it had
    to rearrange or doubt.
    """
    remarks = _relabel_in_order(rows, spec)
    for block in _blocks(rows, spec):
        remarks += _doubt_shifts(block, spec)
        current: dict[_Slot, Word] = {}
        for row in reversed(block):
            current |= _merged_cells(row, spec)
        for row in block:
            for slot, word in _merged_cells(row, spec).items():
                if word.raw != current[slot].raw:
                    current[slot] = word
            row.labels |= {name: current[name] for name in spec.labels if name in current}
            row.cells |= {lane: current[lane.meaning] for lane in row.lanes if lane.meaning in current}
    return remarks


def _relabel_in_order(rows: list[BodyRow], spec: TableSpec) -> list[tuple[str, Line]]:
    """Extractors put centred labels on wrong rows, but in the right order: the nth label heads the nth block."""
    if not spec.fields[spec.restart or ""].rises:
        return []
    remarks = []
    for name in (name for name, column in spec.labels.items() if column.merged):
        printed = [row.labels[name] for row in rows if name in row.labels]
        labels = [
            next(label for label in printed if label.text == text) for text in dict.fromkeys(p.text for p in printed)
        ]
        blocks = _blocks(rows, spec, by_keys=False)
        if all(len({row.labels[name].text for row in block if name in row.labels}) <= 1 for block in blocks):
            continue
        numbers = _block_numbers(rows, spec, len(labels))
        for row in rows:
            row.labels.pop(name, None)
            row.labels |= {name: labels[numbers[row]]} if row in numbers else {}
        if numbers:
            message = f"its {name} labels stand beside wrong rows; given to the {len(labels)} blocks in their order"
            remarks.append((message, rows[0].line))
            remarks += [(f"a row whose {name} is unclear is left out", row.line) for row in rows if row not in numbers]
            rows[:] = [row for row in rows if row in numbers]
    return remarks


def _block_numbers(rows: Sequence[BodyRow], spec: TableSpec, count: int) -> dict[BodyRow, int]:
    """Which of `count` blocks each row is in, if need be without one row whose restart field is misread.

    Leaving out more could merge two blocks, and so make up for a label that is missing.
    """
    rows = [row for row in rows if str(_restart_text(row, spec)).isdecimal()]
    for trials in ([rows], [[row for row in rows if row is not misread] for misread in rows]):
        fitting = (blocks for trial in trials if len(blocks := _blocks(trial, spec, by_keys=False)) == count)
        if ways := [{row: number for number, block in enumerate(blocks) for row in block} for blocks in fitting]:
            return {row: number for row, number in ways[0].items() if all(way.get(row) == number for way in ways)}
    return {}


def _doubt_shifts(block: Sequence[BodyRow], spec: TableSpec) -> list[tuple[str, Line]]:
    """Rows of a block that should end in the same column, and do not, have lost or gained a cell somewhere.

    A figure is still safe where a shift would not change it: where its neighbour on that side prints the same.
    """
    if not spec.same_length:
        return []
    series = {row: [lane for lane in row.lanes if lane.context or not lane.fields] for row in block}
    lengths = {row: sum(lane in row.cells for lane in lanes) for row, lanes in series.items()}
    if len(set(lengths.values())) == 1:
        return []
    longest = max(lengths.values())
    doubt = "the rows of its block differ in length, so it may stand one column off"
    for row, lanes in series.items():
        texts = [row.cells[lane].text if lane in row.cells else "" for lane in lanes]
        shifted = [*texts[1:], ""] if lengths[row] == longest else [texts[0], *texts[:-1]]
        for lane, text, other in zip(lanes[:longest], texts, shifted, strict=False):
            if not text:
                row.lost.add(lane)
            elif not _same_but_for_damage(text, other):
                row.cells[lane] = replace(row.cells[lane], doubt=doubt)
    return [("the rows of a block differ in length; figures that a shift would change are held back", block[0].line)]


def _same_but_for_damage(a: str, b: str) -> bool:
    two_figures = len(a) == len(b) and a.isdecimal() and b.isdecimal()
    return a == b or (bool(b) and not two_figures and one_edit_apart(a, b))


def _merged_cells(row: BodyRow, spec: TableSpec, keys_only: bool = False) -> dict[_Slot, Word]:
    def wanted(name: str) -> bool:
        return spec.fields[name].merged and (spec.fields[name].key or not keys_only)

    cells: dict[_Slot, Word] = {name: word for name, word in row.labels.items() if wanted(name)}
    return cells | {lane.meaning: word for lane, word in row.cells.items() if any(map(wanted, lane.fields))}


def _blocks(rows: Sequence[BodyRow], spec: TableSpec, by_keys: bool = True) -> list[list[BodyRow]]:
    """A block ends where its `restart` field starts over, or where another merged key appears."""
    blocks: list[list[BodyRow]] = []
    seen: dict[_Slot, Word] = {}
    for row in rows:
        keys = _merged_cells(row, spec, keys_only=True)
        other_key = by_keys and any(seen.get(slot, word).text != word.text for slot, word in keys.items())
        if not blocks or other_key or _starts_over(row, blocks[-1], spec):
            blocks.append([])
            seen = {}
        blocks[-1].append(row)
        seen |= keys
    return blocks


def _starts_over(row: BodyRow, block: Sequence[BodyRow], spec: TableSpec) -> bool:
    text = _restart_text(row, spec)
    if not spec.fields[spec.restart or ""].rises:
        return text == _restart_text(block[0], spec)
    earlier = [before for other in block if str(before := _restart_text(other, spec)).isdecimal()]
    return str(text).isdecimal() and bool(earlier) and int(str(text)) <= int(str(earlier[-1]))


def _restart_text(row: BodyRow, spec: TableSpec) -> str | BodyRow:
    words = [word for name, word in row.labels.items() if name == spec.restart]
    words += [word for lane, word in row.cells.items() if spec.restart in lane.fields]
    return words[0].text if words else row
