"""Tables that an OCR program wrote out column by column, one cell to a line."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from gearcat.ingest.labels import read_label
from gearcat.ingest.read.page import Layout, Line
from gearcat.ingest.records import Record
from gearcat.ingest.table_spec import Field, TableSpec

_MIN_ROWS = 3


@dataclass(frozen=True)
class Dump:
    start: Line
    records: list[Record]
    missing: list[str]


def find_dumps(lines: Sequence[Line], spec: TableSpec) -> Iterator[Dump]:
    """A dump is a run of keys, and further down each column's header with exactly as many figures under it.

    Columns of a neighbouring table may lie between. A column with more or fewer figures is left out, because
    nothing says which row lost or gained one.
    """
    if len(spec.keys) != 1 or not spec.labels:
        return
    (key,) = spec.keys
    runs = list(_key_runs(lines, spec.fields[key]))
    for run, following in zip(runs, [*runs[1:], range(len(lines), len(lines))], strict=False):
        records: list[Record] = [{key: lines[index].words[0]} for index in run]
        missing = []
        position = run.stop
        for name, column in spec.fields.items():
            if not column.header:
                continue
            starts = range(position, following.start - len(run))
            start = next((index for index in starts if _is_column(lines, index, len(run), column)), None)
            if start is None:
                missing.append(name)
                continue
            position = start + 1 + len(run)
            for record, line in zip(records, lines[start + 1 : position], strict=True):
                record[name] = line.words[0]
        if len(records[0]) > 1:
            yield Dump(lines[run.start], records, missing)


def _is_cell(line: Line) -> bool:
    return line.layout is Layout.WORDS and len(line.words) == 1


def _key_runs(lines: Sequence[Line], key: Field) -> Iterator[range]:
    """Paragraphs of single words that are mostly keys. A garbled one among them keeps its row."""
    start = 0
    for end in range(1, len(lines) + 1):
        if (
            end < len(lines)
            and lines[end].block == lines[start].block
            and _is_cell(lines[end])
            and _is_cell(lines[start])
        ):
            continue
        known = [index for index in range(start, end) if _is_cell(lines[index]) and read_label(lines[index].text, key)]
        if len(known) >= _MIN_ROWS and 2 * len(known) > end - start:
            yield range(start if any(map(str.isdigit, lines[start].text)) else known[0], end)
        start = end


def _is_column(lines: Sequence[Line], start: int, count: int, column: Field) -> bool:
    assert column.header
    end = start + 1 + count
    return bool(
        column.header.fullmatch(lines[start].text)
        and lines[start - 1].block != lines[start].block
        and all(map(_is_cell, lines[start:end]))
        and (end == len(lines) or lines[end].block != lines[end - 1].block or not _is_cell(lines[end]))
    )
