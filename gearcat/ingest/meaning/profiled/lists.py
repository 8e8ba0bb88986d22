"""Lists side by side, each of entries and their classes under headings."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from gearcat.ingest.labels import label_as_printed
from gearcat.ingest.meaning.profiled.landmarks import anchors
from gearcat.ingest.read.page import SET_SOLID, Layout, Line, Word
from gearcat.ingest.records import Record, Records
from gearcat.ingest.table_spec import Field, TableSpec

_SAME_COLUMN_PT = 12.0


@dataclass
class _ListItem:
    row: int
    line: Line
    text: Word | None
    mark: Word | None


def read_lists(lines: Sequence[Line], spec: TableSpec, found: Records) -> None:
    """The table's fields are the heading, the entry and its class, in this order."""
    heading, entry, grade = spec.fields
    for anchor in anchors(lines, spec)[:1]:
        end = next((n for n in range(anchor + 1, len(lines)) if spec.stop and lines[n].search(spec.stop)), len(lines))
        body = [line for line in lines[anchor + 1 : end] if not line.in_margin and line.layout is not Layout.WORDS]
        records: list[Record] = []
        for items in _lists(body, spec.fields[grade]):
            records += ({heading: path, entry: text, grade: mark} for path, text, mark in _under_headings(items, body))
        found.printings += [records] if records else []


def _is_class(word: Word, column: Field) -> bool:
    return bool(label_as_printed(word.text, column) or (column.consult and column.consult.fullmatch(word.text)))


def _lists(body: Sequence[Line], column: Field) -> list[list[_ListItem]]:
    """Each list ends, on the right, with its column of classes."""
    lists: dict[int, list[_ListItem]] = {}
    for page in dict.fromkeys(line.place.page for line in body):
        on_page = [(row, line) for row, line in enumerate(body) if line.place.page == page]
        edges: list[float] = []
        classes = [(line, word) for _, line in on_page for word in line.words if _is_class(word, column)]
        for line, word in sorted(classes, key=lambda pair: pair[1].span):
            near = edges and word.span[1] - edges[-1] < (_SAME_COLUMN_PT if line.layout is Layout.FREE else 1)
            edges[len(edges) - bool(near) :] = [word.span[1]]
        for row, line in on_page:
            for word in line.words:
                entries = lists.setdefault(sum(edge <= word.span[0] for edge in edges), [])
                _add(entries, row, line, word, _is_class(word, column))
    return [lists[number] for number in sorted(lists)]


def _add(entries: list[_ListItem], row: int, line: Line, word: Word, is_class: bool) -> None:
    last = entries[-1] if entries else None
    wraps = last and line.layout is Layout.FREE and 0 <= line.y - last.line.y <= SET_SOLID * line.font_size
    if last is None or not (last.row == row or wraps) or (is_class and last.mark):
        entries.append(last := _ListItem(row, line, None, None))
    last.row, last.line = row, line
    if is_class:
        last.mark = word
    else:
        last.text = last.text.part(f"{last.text.text} {word.text}") if last.text else word


def _under_headings(entries: Sequence[_ListItem], body: Sequence[Line]) -> Iterator[tuple[Word, Word, Word]]:
    """An entry without a class is a heading, which holds down to the next gap; one without a heading is its own."""
    heading: Word | None = None
    previous: _ListItem | None = None
    for entry in (entry for entry in entries if entry.text):
        assert entry.text
        if previous and _gap(previous, entry, body):
            heading = None
        if entry.mark:
            yield heading or entry.text, entry.text, entry.mark
        elif heading and previous and not previous.mark:
            yield heading, entry.text, entry.text.part("")
        else:
            heading = entry.text.part(f"{heading.text.split(' / ')[0]} / {entry.text.text}") if heading else entry.text
        previous = entry


def _gap(above: _ListItem, entry: _ListItem, body: Sequence[Line]) -> bool:
    """Whether a whole row of the other lists lies between two entries."""
    if entry.line.layout is Layout.GRID or above.line.place.page != entry.line.place.page:
        return entry.row - above.row > 1
    assert entry.text and entry.text.place.box
    top = entry.text.place.box[1]
    return any(
        above.line.y + line.font_size < line.y < top - line.font_size / 2 for line in body[above.row : entry.row]
    )
