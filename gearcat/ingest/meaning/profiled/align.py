"""Puts the words of one line into the lanes of a header."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from statistics import median

from gearcat.ingest.labels import read_label
from gearcat.ingest.meaning.profiled.header import Header, Lane
from gearcat.ingest.read.page import Layout, Line, Word
from gearcat.ingest.table_spec import Field, TableSpec

_MAX_LETTERS = 4  # in a damaged figure, or one with a tolerance


@dataclass(eq=False)
class BodyRow:
    line: Line
    lanes: Sequence[Lane]
    labels: dict[str, Word] = field(default_factory=dict)
    cells: dict[Lane, Word] = field(default_factory=dict)
    lost: set[Lane] = field(default_factory=set)  # not blank in print: the extractor dropped them
    label_tier: int = 0  # which of its lines a merged label stands on
    carrier: bool = False  # no row of its own: merged cells, centred between two rows


class Aligner:
    def __init__(self, header: Header, spec: TableSpec) -> None:
        self._header, self._spec = header, spec
        self._drifting = [lane for lane in header.lanes if any(spec.fields[name].drifts for name in lane.fields)]
        self._lanes = [lane for lane in header.lanes if lane not in self._drifting]
        self._per_row = [lane for lane in self._lanes if not any(spec.fields[name].merged for name in lane.fields)]
        self._wordy = {lane for lane in header.lanes if any(self._is_words(name) for name in lane.fields)}
        self._shift = 0.0  # of the body against the header: a table may continue on a page with other margins

    def row(self, line: Line, skip: int = 0) -> BodyRow | None:
        """The line as a row of this table, after `skip` words; None if it is not one or cannot be aligned."""
        if line.layout is not self._header.anchor.layout:
            return None
        row = BodyRow(line, self._header.lanes)
        if any(column.prefix and column.prefix.fullmatch(line.words[0].text) for column in self._spec.labels.values()):
            skip = max(skip, 1)  # the first line of a label that wraps
        for name, column in self._spec.labels.items():
            for index, word in enumerate(line.words[skip:], start=skip):
                if read_label(word.unmarked().text, column) and self._may_be_label(word, column):
                    row.labels[name], skip = word, index + 1
                    break
        words = line.words[skip:]
        if not words and line.layout is Layout.FREE:
            row.carrier = all(self._spec.fields[name].merged for name in row.labels)
            return row if row.carrier else None
        if any(not column.merged and name not in row.labels for name, column in self._spec.labels.items()):
            row.carrier = line.layout is Layout.FREE and line.words[-1].span[1] < self._lanes[0].title.span[0]
            return row if row.carrier and row.labels else None
        count = len(self._drifting)
        merged = any(self._spec.fields[lane.fields[0]].merged for lane in self._drifting)
        has_drift = 0 < count < len(words) and (not merged or self._spec.labels.keys() <= row.labels.keys())
        words, last = (words[:-count], words[-count:]) if has_drift else (words, ())
        if not words or not self._place(row, words, line.words[skip - 1] if skip else None):
            return None
        row.cells |= dict(zip(self._drifting, last, strict=False))
        figures = [(lane, word) for lane, word in row.cells.items() if lane not in self._wordy and lane.fields]
        if 2 * sum(_could_be_figure(word) or self._is_tick(lane, word) for lane, word in figures) <= len(figures):
            return None
        row.carrier = not any(lane in row.cells for lane in self._per_row)
        if not row.carrier and self._has_slipped(row):
            return None
        keys = (lane for lane in self._per_row if lane in self._wordy and self._spec.fields[lane.fields[0]].key)
        return row if row.carrier or all(lane in row.cells for lane in keys) else None

    def wordy_lane(self, word: Word) -> Lane | None:
        """The lane of words, not figures, that holds all of this word."""
        lane = min(self._lanes, key=lambda lane: self._distance(word, lane, self._shift))
        others = (other for other in self._lanes if other is not lane)
        alone = all(self._distance(word, other, self._shift)[0] > 0 for other in others)
        return lane if lane in self._wordy and alone else None

    def _may_be_label(self, word: Word, column: Field) -> bool:
        """A label stands left of the figures, or pushed into their first column. With a prefix, it may be a number."""
        first = self._lanes[0].title.span
        if column.prefix and not column.prefix.match(word.text):  # the prefix may have wrapped to another line
            return self._header.anchor.layout is Layout.FREE and word.span[1] < first[0] + self._shift
        return self._header.anchor.layout is Layout.WORDS or word.span[0] <= first[1] + abs(self._shift)

    def _has_slipped(self, row: BodyRow) -> bool:
        """A row that lost a cell has its figures in the lanes of merged cells, though it starts no block."""
        merged = [lane for lane in self._lanes if lane not in self._per_row]
        keys = [lane for lane in merged if self._spec.fields[lane.fields[0]].key]
        is_whole = all(lane in row.cells for lane in self._per_row)
        starts_block = not keys or any(lane in row.cells for lane in keys)
        return not is_whole and not starts_block and any(lane in row.cells for lane in merged)

    def _is_tick(self, lane: Lane, word: Word) -> bool:
        """A sign that stands in place of a figure, as the X of what is offered."""
        return any(sign.fullmatch(word.text) for sign in self._spec.fields[lane.fields[0]].values.values())

    def _is_words(self, name: str) -> bool:
        column = self._spec.fields[name]
        return column.kind == "text" and (column.key or column.skip)

    def _place(self, row: BodyRow, words: Sequence[Word], label: Word | None) -> bool:
        layout = row.line.layout
        shift = self._shift
        if layout is Layout.GRID and label:
            # A label under a heading for figures shows how far the extractor pushed the row to the right.
            shift = max(0.0, label.span[1] - self._lanes[0].title.span[0])
        placed = {} if layout is Layout.WORDS else self._by_position(words, layout, shift)
        pushed = sum(lane.title.span[0] + shift < label.x for lane in self._lanes) if label else 0
        if layout is Layout.FREE and pushed and placed and len(words) < len(self._per_row):
            row.cells = {
                lane: placed[right]
                for lane, right in zip(self._lanes, self._lanes[pushed:], strict=False)
                if right in placed
            }
            row.lost = set(self._lanes[-pushed:])
            return len(row.cells) == len(words)
        if all(lane in placed for lane in self._per_row):
            row.cells = placed
            return True
        for lanes in (self._lanes, self._per_row):
            # As many words as lanes leave no doubt, except that a grid knows its blanks.
            if len(words) == len(lanes) and (lanes is self._lanes or not placed or layout is not Layout.GRID):
                row.cells = dict(zip(lanes, words, strict=True))
                if layout is Layout.FREE:
                    self._shift = median(word.x - lane.title.x for lane, word in row.cells.items())
                return True
        row.cells = placed
        if layout is Layout.GRID and shift:
            last = words[-1].span[1]
            row.lost = {lane for lane in self._lanes if lane.title.span[0] + shift >= last}
        return bool(placed)

    def _by_position(self, words: Sequence[Word], layout: Layout, shift: float) -> dict[Lane, Word]:
        """Each word in the lane that it stands in; nothing if two share one or, in a grid, one stands in none."""
        placed: dict[Lane, Word] = {}
        for word in words:
            lane = min(self._lanes, key=lambda lane: self._distance(word, lane, shift))
            if lane in placed or (layout is Layout.GRID and self._distance(word, lane, shift)[0] >= 0):
                return {}
            placed[lane] = word
        return placed

    @staticmethod
    def _distance(word: Word, lane: Lane, shift: float) -> tuple[float, float]:
        """The gap between a word and a lane's title (negative where they overlap), then that of their middles."""
        (start, end), (left, right) = word.span, lane.title.span
        left, right = left + shift, right + shift
        return max(left, start) - min(right, end), abs((start + end) / 2 - (left + right) / 2)


def _could_be_figure(word: Word) -> bool:
    return word.is_dash or (any(map(str.isdigit, word.text)) and sum(map(str.isalpha, word.text)) <= _MAX_LETTERS)
