"""The rows of a series as records, each with the cells of its block and what the captions state for it."""

import re
from dataclasses import replace
from itertools import pairwise

from gearcat.ingest.meaning.inferred.naming import RATIOS, NamedColumn, having
from gearcat.ingest.meaning.inferred.series import Series
from gearcat.ingest.meaning.inferred.stating import size_word, stated_for
from gearcat.ingest.meaning.laws import value
from gearcat.ingest.read.page import Word
from gearcat.ingest.records import Record
from gearcat.ingest.tables.blocks import Filled, fill, merged, restarts_of, rows_of, spans_rows
from gearcat.ingest.tables.captions import are_builds, size_in, units_named
from gearcat.ingest.tables.grid import Column, Words

_FULL_SHARE = 0.6  # of the rows: a column with fewer cells is printed once for several
_HP_PER_KW = (1.2, 1.5)  # as rounded
_MAX_SIZE_CHARS = 60
_STACKED = 2.2  # font sizes from one line of a label to the next
_MOTOR = re.compile(
    r"(?<![\d.])(?:56|63|71|80|90|1[0368]0|112|132|2[058]0|225|315) ?(?:[A-Z]|/\d)|\b(?:IEC|P|PAM) ?\d\d"
)
_MOTOR_AT_THE_END = re.compile(r"[-/+](?:Y\w*?|[A-Z]{0,3})(?:56|63|71|80|90|1[0368]0|112|132)[A-Z]\w*(?:[-/]\d)?$")


def records_of(series: Series) -> list[Record]:
    leading = [
        column for name, column in series.columns.items() if name in ("torque_nm", *RATIOS, "n2_rpm", "power_kw")
    ]
    fullest = max(len(column.cells) for column in leading)
    rows = rows_of([column for column in leading if len(column.cells) > _FULL_SHARE * fullest])
    cells = _cells_by_row(series, rows)
    records = stated_for(series, rows)
    designations = _designations_beside(series)
    for name, column in series.columns.items():
        for record, cell in zip(records, cells[name], strict=True):
            across = record.get("size") if name == "size" and "size" in series.captions else None
            if name == "size" or (name == "n1_rpm" and len(column.cells) > 1):
                record.pop(name, None)  # a row that its column leaves without one does not have the title's
            if cell and name == "size":
                size = _with_stages(_size(cell, series.is_of_motors), cell, designations)
                size = f"{size} {across.text}" if size and across and across.text not in size else size  # its type
                record |= {name: size_word(size, cell)} if size else {}
                if series.is_of_motors and designations and (whole := designations.beside(cell)):
                    record["type"] = whole
            elif cell and not cell.is_dash:
                record[name] = column.noted(cell)
    offered = zip(records, cells["torque_nm"], strict=True)
    return [_without_ratio_in_size(record) for record, torque in offered if _is_offered(record, torque, series)]


def _cells_by_row(series: Series, rows: Words) -> dict[str, Filled]:
    ratio, speeds = series.ratio, series.columns.get("n1_rpm")
    is_sparse = len(ratio.cells) <= _FULL_SHARE * len(rows) and (speeds or any(map(spans_rows, ratio.cells)))
    ratios = fill(ratio, rows, _speed_cycles(speeds, rows)) if is_sparse else list(map(ratio.beside, rows))
    # A geared motor's ratios follow its output speed, and start over anywhere.
    restarts = set() if series.is_of_motors else restarts_of(list(map(ratio.value, ratios)))
    ratio_count = len(set(ratios))

    def cells(name: str, column: NamedColumn) -> Filled:
        if column is ratio:
            return ratios
        if name == "size":
            ends = set() if series.is_of_motors else _size_ends(speeds, rows, restarts)
            return fill(_with_builds_joined(_designations(column), rows), rows, ends)
        if name == "n1_rpm" or (name == "power_kw" and series.is_of_motors):
            return fill(_without_horsepower(column), rows, set() if "size" in series.columns else restarts)
        if len(column.cells) <= ratio_count < _FULL_SHARE * len(rows):
            return _once_for_each(column, rows, ratios)
        if name == "mass_kg" and "size" in series.columns and len(column.cells) <= len(series.columns["size"].cells):
            sizes = cells("size", series.columns["size"])
            is_of_builds = any(len(units_named(size.plain)) > 1 for size in sizes if size)  # their masses differ
            return [None] * len(rows) if is_of_builds else _once_for_each(column, rows, sizes)
        if name in ("mass_kg", "radial_load_n", "torque_nm") and any(map(spans_rows, column.cells)):
            return merged(column, rows)
        return list(map(column.beside, rows))

    return {name: cells(name, column) for name, column in series.columns.items()}


def _is_offered(record: Record, torque: Word | None, series: Series) -> bool:
    """A row without a torque has lost it, if the power that belongs to this series alone is there."""
    if torque is None:
        power = series.columns.get("power_kw")
        is_its_power = power is not None and power.captions == series.torque.captions and not series.is_of_motors
        return is_its_power and value(record, "power_kw") is not None
    has_figures = any(word.digits for name, word in record.items() if name not in ("size", "n1_rpm"))
    is_remark = not re.search(r"[\d?]", torque.text) and "power_kw" not in record
    return has_figures and not torque.is_dash and not is_remark


def _speed_cycles(speeds: Column | None, rows: Words) -> set[int]:
    """Where the input speeds that are listed for each ratio start over."""
    values = [speeds.value(speeds.beside(row)) for row in rows] if speeds else []
    return {index for index, speed in enumerate(values) if index and speed and speed == values[0]}


def _size_ends(speeds: Column | None, rows: Words, restarts: set[int]) -> set[int]:
    """Ratios start over for each input speed too. Where the same speed is stated anew, another size begins."""
    if speeds is None:
        return restarts
    is_sparse = 2 * len(speeds.cells) < len(rows)
    return {
        index
        for index, (above, cell) in enumerate(pairwise(fill(speeds, rows, set())), start=1)
        if above and cell and above.plain == cell.plain and (index in restarts or (is_sparse and cell is not above))
    }


def _once_for_each(column: Column, rows: Words, labels: Filled) -> Filled:
    """Where it has one cell for all the rows of a ratio or a size."""
    ys: dict[Word | None, list[float]] = {}
    for row, label in zip(rows, labels, strict=True):
        ys.setdefault(label, []).append(row.y)
    inside = {
        label: [cell for cell in column.cells if block[0] - cell.size / 2 <= cell.y <= block[-1] + cell.size / 2]
        for label, block in ys.items()
    }
    return [
        inside[label][0] if label and len(inside[label]) == 1 else cell
        for cell, label in zip(merged(column, rows), labels, strict=True)
    ]


def _without_horsepower(column: NamedColumn) -> NamedColumn:
    """Without the second figure where a motor's power is printed in kW and, right below, in hp."""
    if len(column.says.units) < 2:
        return column
    cells = column.cells[:1]
    for upper, cell in pairwise(column.cells):
        first, second = column.value(upper), column.value(cell)
        is_right_below = upper is cells[-1] and cell.y - upper.y < 2 * cell.size
        if not (first and second and is_right_below and _HP_PER_KW[0] < second / first < _HP_PER_KW[1]):
            cells.append(cell)
    return replace(column, cells=cells)


def _designations(column: NamedColumn) -> NamedColumn:
    """Without the words in a column of designations that are none."""
    return replace(column, cells=[cell for cell in column.cells if re.search(r"[\d?]", cell.plain)] or column.cells)


def _with_builds_joined(column: NamedColumn, rows: Words) -> NamedColumn:
    """Designations that stand one above the other beside a block of rows are one label."""
    stacks: list[Words] = []
    for cell in column.cells:
        is_below = stacks and cell.y - stacks[-1][-1].y < _STACKED * cell.size
        names = [size_in(word.plain) for word in (*stacks[-1], cell)] if is_below else []
        if is_below and are_builds(names) and len(set(names)) == len(names):
            stacks[-1].append(cell)
        else:
            stacks.append([cell])
    if len(column.cells) == len(rows) and all(map(column.beside, rows)):
        return column  # each row has its own
    is_on_top = bool(stacks) and stacks[0][0].y <= rows[0].y + rows[0].size / 2
    labels = [
        stack[0]
        if len(stack) == 1
        else replace(
            stack[0].part("/".join(size_in(word.plain) for word in stack)),
            y=stack[0].y if is_on_top else (stack[0].y + stack[-1].y) / 2,
        )
        for stack in stacks
    ]
    return replace(column, cells=labels)


def _size(cell: Word, is_of_motor: bool) -> str:
    """A type designation without what it says about the build or the motor. Empty if it is doubtful."""
    text = " ".join(re.sub(r"[*†]|\d\)$", "", cell.plain).split())
    if cell.doubt or "?" in text or len(text) > _MAX_SIZE_CHARS:
        return ""
    name = size_in(text)
    rest = text.removeprefix(name)
    if rest != text and (rest[:1] in "□☐■_" or (is_of_motor and _MOTOR.search(rest))):
        text = name
    return _MOTOR_AT_THE_END.sub("", text) if is_of_motor else text


def _designations_beside(series: Series) -> Column | None:
    others = (column for column in having(series.grid, "size") if column is not series.columns.get("size"))
    return next((column for column in others if not column.is_numeric), None)


def _with_stages(size: str, cell: Word, designations: Column | None) -> str:
    """A full designation such as "SK 1AB63/H10 - 71L" may show that the size has a second gear unit before it."""
    designation = designations.beside(cell) if designations else None
    match = re.search(rf"{re.escape(size)}/[A-Z]?\d+(?![\w.])", designation.plain) if size and designation else None
    return match[0] if match else size


def _without_ratio_in_size(record: Record) -> Record:
    """As in "AB 40_12.5 P71", or "AB 40 2 12.5", where OCR has lost the low line."""
    size, ratio = record.get("size"), record.get("ratio") or record.get("ratio_nominal")
    if not size or not ratio or ratio.plain not in size.text:
        return record
    printed = re.escape(ratio.plain)
    name = re.sub(rf"_ ?{printed}(?: .*)?$|(?<=\d \d) {printed}$", "", size.text)
    return record | {"size": size_word(name, size)} if name != size.text else record
