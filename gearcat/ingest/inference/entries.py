"""The rows of a series, each with the size, input speed and motor power that hold for it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from statistics import median

from gearcat.ingest.inference.blocks import Filled, fill, merged, restarts_of, rows_of
from gearcat.ingest.inference.captions import Caption, captions_of, size_in
from gearcat.ingest.inference.grids import Column, Grid, Words
from gearcat.ingest.inference.series import Series
from gearcat.ingest.inference.spans import groups, is_stacked, run_under
from gearcat.ingest.inference.words import Word

Figure = tuple[float, float]  # a value in SI, and the share of it that rounding may have changed
_MOTOR = re.compile(
    r"(?<![\d.])(?:56|63|71|80|90|1[0368]0|112|132|2[058]0|225|315) ?(?:[A-Z]|/\d)|\b(?:IEC|P|PAM) ?\d\d"
)


@dataclass(eq=False)
class Entry:
    row: Word
    cells: dict[str, tuple[Column, Word]] = field(default_factory=dict)
    size: str = ""
    is_joint: bool = False  # its size is two designations, of which only one applies

    def figure(self, *names: str) -> Figure | None:
        """The first of these that it has a cell for."""
        for name in names:
            if own := self.cells.get(name):
                return own[0].figure(own[1])
        return None

    def value(self, *names: str) -> float | None:
        return own[0] if (own := self.figure(*names)) else None

    def state(self, caption: Caption) -> None:
        if caption.kind == "size":
            self.size = caption.value
        elif caption.kind != "hz":
            word = caption.word.part(caption.value)
            grouped = caption.kind == "n1_rpm" and re.search("[.,]", caption.value)
            decimal = ("," if grouped[0] == "." else ".") if grouped else ""
            self.cells[caption.kind] = Column([word], word.left, word.right, unit=caption.unit, decimal=decimal), word


def entries_of(series: Series) -> list[Entry]:
    columns = series.columns
    figures = [own for name, own in columns.items() if name in ("torque_nm", "ratio", "ratio_nominal", "n2_rpm")]
    figures += series.powers[:1]
    fullest = max(len(column.cells) for column in figures)
    rows = rows_of([column for column in figures if len(column.cells) > 0.6 * fullest])
    ratio = columns.get("ratio_nominal") or columns["ratio"]
    by_ratio = _filled(ratio, rows, _cycles(columns.get("n1_rpm"), rows), columns.get("n1_rpm") is not None)
    restarts = restarts_of([own[0] if (own := ratio.figure(cell)) else None for cell in by_ratio])
    filled: dict[str, Filled] = {}
    is_motor = "service_factor" in columns
    for name, column in (*columns.items(), *(("power_kw", own) for own in series.powers[:1])):
        if column is ratio:
            filled[name] = by_ratio
        elif name == "size":
            # A geared motor's ratios follow its output speed.
            cuts = set() if is_motor else _size_ends(columns.get("n1_rpm"), rows, restarts)
            filled[name] = fill(_without_motors(column), rows, cuts)
        elif name == "n1_rpm" or (name == "power_kw" and is_motor):
            cuts = set() if "size" in columns or is_motor else restarts
            filled[name] = fill(_without_horsepower(column), rows, cuts)
        elif len(set(by_ratio)) < 0.6 * len(rows) and len(column.cells) <= len(set(by_ratio)):
            filled[name] = _by_block(column, rows, by_ratio)
        elif name in ("mass_kg", "radial_load_n", "torque_nm"):
            filled[name] = merged(column, rows) if _spans_rows(column) else list(map(column.beside, rows))
        else:
            filled[name] = list(map(column.beside, rows))
    entries = []
    stated = _captions_over(series)
    for index, row in enumerate(rows):
        entry = Entry(row)
        _state_captions(entry, series, stated)
        for name, cells in filled.items():
            column = columns.get(name) or series.powers[0]
            if name == "size":
                entry.size = _size(cell.text, is_motor) if (cell := cells[index]) else ""
            elif (cell := cells[index]) and not cell.token.is_dash:
                entry.cells[name] = column, cell
            elif name == "n1_rpm" and len(column.cells) > 1:
                entry.cells.pop(name, None)
        if "_" in entry.size and (ratio_cell := entry.cells.get("ratio") or entry.cells.get("ratio_nominal")):
            entry.size = re.sub(rf"_ ?{re.escape(ratio_cell[1].text)}(?: .*)?$", "", entry.size)
        if _is_offered(entry, series, filled["torque_nm"][index]):
            entries.append(entry)
    return entries


def _is_offered(entry: Entry, series: Series, torque: Word | None) -> bool:
    """A row without a torque has lost it, if the figures that belong to this series alone are there."""
    if torque is not None:
        has_figures = any(word.digits for name, (_, word) in entry.cells.items() if name != "n1_rpm")
        is_remark = not re.search(r"[\d?]", torque.text)
        return not torque.token.is_dash and has_figures and not (is_remark and "power_kw" not in entry.cells)
    own = [name for name, (column, _) in entry.cells.items() if column.captions == series.torque.captions]
    return "power_kw" in own and "service_factor" not in series.columns and entry.figure("power_kw") is not None


def _size_ends(speeds: Column | None, rows: Words, restarts: set[int]) -> set[int]:
    """Ratios start over for each input speed too. Where the same speed is stated anew, another size begins."""
    if speeds is None:
        return restarts
    cells = fill(speeds, rows, set())
    same = {index for index, (a, b) in enumerate(pairwise(cells), start=1) if a and b and a.text == b.text}
    is_sparse = 2 * len(speeds.cells) < len(rows)
    return {index for index in same if index in restarts or (is_sparse and cells[index] is not cells[index - 1])}


def _spans_rows(column: Column) -> bool:
    return any(cell.ruled and len(cell.ruled.rows) > 1 for cell in column.cells)


def _filled(ratio: Column, rows: Words, cuts: set[int], has_speeds: bool) -> Filled:
    is_sparse = len(ratio.cells) <= 0.6 * len(rows) and (has_speeds or _spans_rows(ratio))
    return fill(ratio, rows, cuts) if is_sparse else list(map(ratio.beside, rows))


def _cycles(speeds: Column | None, rows: Words) -> set[int]:
    """Where the input speeds that are listed for each ratio start over."""
    values = [own[0] if speeds and (own := speeds.figure(speeds.beside(row))) else None for row in rows]
    return {index for index, value in enumerate(values) if index and value and value == values[0]}


def _by_block(column: Column, rows: Words, labels: Filled) -> Filled:
    """A figure that is printed once for each ratio."""
    ys: dict[Word | None, list[float]] = {}
    for row, label in zip(rows, labels, strict=True):
        ys.setdefault(label, []).append(row.y)
    inside = {
        label: [cell for cell in column.cells if own[0] - cell.size / 2 <= cell.y <= own[-1] + cell.size / 2]
        for label, own in ys.items()
    }
    return [
        inside[label][0] if label and len(inside[label]) == 1 else column.beside(row)
        for row, label in zip(rows, labels, strict=True)
    ]


def _without_horsepower(column: Column) -> Column:
    """Without the second figure where a motor's power is printed in kW and, right below, in hp."""
    if len(column.says.units) < 2:
        return column
    cells = column.cells[:1]
    for upper, cell in pairwise(column.cells):
        a, b = column.figure(upper), column.figure(cell)
        if not (a and b and upper in cells[-1:] and 1.2 < b[0] / a[0] < 1.5 and cell.y - upper.y < 2 * cell.size):
            cells.append(cell)
    return replace(column, cells=cells)


def _without_motors(column: Column) -> Column:
    """Without the words in a column of designations that are none."""
    named = [cell for cell in column.cells if re.search(r"\d|\?", cell.text)]
    return Column(named or column.cells, column.left, column.right)


def _size(text: str, is_motor: bool) -> str:
    text = " ".join(re.sub(r"[*†]|\d\)$", "", text).split())
    if "?" in text or len(text) > 60:
        return ""
    name = size_in(text)
    rest = text.removeprefix(name)
    if name and rest != text and (rest[:1] in "□☐■_" or (is_motor and _MOTOR.search(rest))):
        text = name
    return (
        re.sub(r"[-/+](?:Y\w*?|[A-Z]{0,3})(?:56|63|71|80|90|1[0368]0|112|132)[A-Z]\w*(?:[-/]\d)?$", "", text)
        if is_motor
        else text
    )


def _captions_over(series: Series) -> list[Caption]:
    """Those between the rows that stand over this series, and those in the title; from the top down."""
    grid = series.grid
    labelled = [own for own in grid.columns if own.captions.get("size") and own.captions["size"].value]
    by_size: dict[Word, list[Column]] = {}
    for column in labelled:
        by_size.setdefault(column.captions["size"].word, []).append(column)
    runs = list(by_size.values()) if len(by_size) > 1 else groups(grid.columns)
    has_torque = [run for run in runs if any(own.meaning == "torque_nm" for own in run)]
    is_split = len(has_torque) > 1 and (len(by_size) > 1 or not any(own.captions for own in grid.having("torque_nm")))

    def applies(caption: Caption) -> bool:
        if not is_split or grid.is_transposed:
            return True
        run = run_under(caption.word, has_torque)
        if caption.word.y < grid.top:  # a title serves the table beside it only if that goes on with other ratios
            return caption.kind != "size" or not run or series.torque in run or not _overlap(series, run)
        return series.torque in run or (caption.kind == "n1_rpm" and len(by_size) > 1) or not run

    own = [caption for caption in grid.captions if applies(caption) and not _is_cell(caption, grid)]
    has_sure_size = any(caption.kind == "size" and caption.is_sure for caption in own) or "size" in series.captions
    own = [caption for caption in own if caption.is_sure or (caption.kind == "size" and not has_sure_size)]
    # A title bar that states the input speed also names the unit, whatever else stands nearer.
    bars = [
        c
        for c in own
        if c.kind == "size" and c.word.y < grid.top and any(o.kind == "n1_rpm" and o.word is c.word for o in own)
    ]
    own = [c for c in own if not bars or c in bars or c.kind != "size" or c.word.y >= grid.top]
    return sorted(own, key=lambda caption: (caption.word.y, -caption.word.x))


def _overlap(series: Series, run: Sequence[Column]) -> bool:
    own = (series.columns.get("ratio") or series.columns["ratio_nominal"]).values()
    theirs = [value for column in run if column.meaning.startswith("ratio") for value in column.values()]
    return bool(own and theirs) and min(theirs) < median(own) < max(theirs)


def _is_cell(caption: Caption, grid: Grid) -> bool:
    return caption.kind == "size" and any(caption.word in column.cells for column in grid.columns)


def _state_captions(entry: Entry, series: Series, stated: Sequence[Caption]) -> None:
    grid = series.grid
    is_motor = "service_factor" in series.columns
    in_title = [own for own in stated if grid.is_transposed or own.word.y < grid.top]
    between = [own for own in stated if not grid.is_transposed and grid.top <= own.word.y <= entry.row.y + 1]
    if "hz" in series.captions:  # a speed in the title is that of one frequency only
        in_title = [own for own in in_title if own.kind != "n1_rpm"]
        in_title += _speed_at(series.captions["hz"], grid.page.words if grid.page.number else grid.titles)
    last: Caption | None = None
    for caption in (*in_title, *series.captions.values(), *between):
        if caption.kind == "power_kw" and not is_motor:
            continue
        entry.state(caption)
        if caption.kind == "size":
            entry.is_joint = caption.value not in caption.word.text.upper() and "/" in caption.value
            if last and is_stacked(last, caption):
                entry.size, entry.is_joint = f"{last.value}/{caption.value}", True
            last = caption


def _speed_at(frequency: Caption, words: Words) -> list[Caption]:
    """The speed that the page states next to this frequency, as in "50 Hz: 1500 r/min"."""
    lines: dict[float, list[tuple[float, int, Caption]]] = {}
    for word in words:
        for own in (own for own in captions_of(word) if own.kind in ("hz", "n1_rpm")):
            at = re.search(rf"(?<!\d){re.escape(own.value)}(?!\d)", word.text)
            lines.setdefault(word.y, []).append((word.left, at.start() if at else 0, own))
    found = []
    for line in lines.values():
        stated = [own for *_, own in sorted(line, key=lambda own: own[:2])]
        for pair in zip(stated[::2], stated[1::2], strict=False):
            by_kind = {own.kind: own for own in pair}
            if len(by_kind) == 2 and by_kind["hz"].value == frequency.value:
                found.append(by_kind["n1_rpm"])
    return found[:1] if len({own.number for own in found}) == 1 else []


def speed_from_page(entries: Sequence[Entry], words: Words) -> Caption | None:
    """An input speed that the page states anywhere, if it is what output speed times ratio gives."""
    pairs = ((entry.value("n2_rpm"), entry.value("ratio", "ratio_nominal")) for entry in entries)
    products = [n2 * ratio for n2, ratio in pairs if n2 and ratio]
    if len(products) < 2:
        return None
    usual = median(products)
    stated = [own for word in words for own in captions_of(word) if own.kind == "n1_rpm" and own.number]
    best = min(stated, key=lambda own: (abs(own.number / usual - 1), not own.is_sure), default=None)
    return best if best and abs(best.number / usual - 1) < 0.02 else None
