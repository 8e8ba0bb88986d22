"""Cells that are printed once for a block of rows."""

from collections.abc import Sequence

from gearcat.ingest.locate.align import BodyRow
from gearcat.ingest.profile import TableSpec
from gearcat.ingest.tokens import Token

_Slot = str | tuple[str, ...]  # a label's field, or a lane's meaning


def fill_merged(rows: Sequence[BodyRow], spec: TableSpec) -> None:
    """Gives each row the merged cells of its block, whether they stand in its first row or in its middle.

    Nothing is filled from one block into the next: a figure that a block lacks stays missing.
    """
    for block in _blocks(rows, spec):
        current: dict[_Slot, Token] = {}
        for row in reversed(block):
            current |= _merged_cells(row, spec)
        for row in block:
            for slot, token in _merged_cells(row, spec).items():
                if token.raw != current[slot].raw:
                    current[slot] = token
            row.labels |= {name: current[name] for name in spec.labels if name in current}
            row.cells |= {lane: current[lane.meaning] for lane in row.lanes if lane.meaning in current}


def _merged_cells(row: BodyRow, spec: TableSpec, keys_only: bool = False) -> dict[_Slot, Token]:
    def wanted(name: str) -> bool:
        return spec.fields[name].merged and (spec.fields[name].key or not keys_only)

    cells: dict[_Slot, Token] = {name: token for name, token in row.labels.items() if wanted(name)}
    return cells | {lane.meaning: token for lane, token in row.cells.items() if any(map(wanted, lane.fields))}


def _blocks(rows: Sequence[BodyRow], spec: TableSpec) -> list[list[BodyRow]]:
    """A block ends where its `restart` field starts over, or where another merged key appears."""
    blocks: list[list[BodyRow]] = []
    seen: dict[_Slot, Token] = {}
    for row in rows:
        keys = _merged_cells(row, spec, keys_only=True)
        other_key = any(seen.get(slot, token).text != token.text for slot, token in keys.items())
        if not blocks or other_key or _restart_text(row, spec) == _restart_text(blocks[-1][0], spec):
            blocks.append([])
            seen = {}
        blocks[-1].append(row)
        seen |= keys
    return blocks


def _restart_text(row: BodyRow, spec: TableSpec) -> str | BodyRow:
    tokens = [token for name, token in row.labels.items() if name == spec.restart]
    tokens += [token for lane, token in row.cells.items() if spec.restart in lane.fields]
    return tokens[0].text if tokens else row
