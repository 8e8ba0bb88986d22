"""Follows a table's rows from its header to its end, over page breaks."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from gearcat.ingest.meaning.profiled.align import Aligner, BodyRow
from gearcat.ingest.meaning.profiled.header import Header, Lane
from gearcat.ingest.read.page import SET_SOLID, Layout, Line, Word
from gearcat.ingest.table_spec import TableSpec

_MAX_INTERRUPTION = 10  # lines of footnotes, running foot and head between two rows
_NUMBERED_HEADING = re.compile(r"#|\d+(?:\.\d+)+\.? +\D")
_NARROW_TABLE = 5  # columns: a line with one figure may be a row of it
_MAX_REACH = 20  # lines from a header to a row that is picked by its label


@dataclass
class Body:
    end: int  # the line after its last row
    rows: list[BodyRow] = field(default_factory=list)
    unaligned: list[Line] = field(default_factory=list)


def read_body(lines: Sequence[Line], header: Header, spec: TableSpec, starts_table: Callable[[Line], bool]) -> Body:
    aligner = Aligner(header, spec)
    body = Body(header.end)
    scraps: list[tuple[Line, Lane, Word]] = []
    previous = lines[header.end - 1]
    interruption = 0
    for index in range(header.end, len(lines)):
        line = lines[index]
        row = aligner.row(line)
        if any(mark and line.search(mark) for mark in (spec.anchor, spec.heading, spec.stop)) or (
            not row and starts_table(line)
        ):
            break
        if line.in_margin and (row is None or row.carrier or 2 * len(row.cells) < len(header.lanes)):
            continue
        adjacent = line.follows(previous) and not interruption
        if row and (adjacent or 2 * len(row.cells) >= len(header.lanes)):
            body.rows.append(row)
        elif adjacent and _is_mostly_figures(line, header):
            body.unaligned.append(line)
        elif adjacent and (words := _wrapped_words(line, aligner)):
            scraps += words
        else:
            interruption += 1
            if not is_page_break(lines[body.end : index + 1], header):
                break
            continue
        previous, interruption, body.end = line, 0, index + 1
    _absorb_carriers(body)
    _absorb_scraps(body, scraps)
    return body


def is_page_break(between: Sequence[Line], header: Header) -> bool:
    """Whether these lines can stand inside a table: a few of them, and neither a heading nor another table."""
    inner = [line for line in between if not line.in_margin]
    cells = max(3, len(header.lanes) // 3)
    tabular = any(line.layout is not Layout.WORDS and len(line.words) >= cells for line in inner)
    return (
        len(inner) <= _MAX_INTERRUPTION
        and not tabular
        and not any(_NUMBERED_HEADING.match(line.text) for line in inner)
    )


def read_named_rows(lines: Sequence[Line], header: Header, spec: TableSpec) -> dict[str, BodyRow]:
    """For each field that names its row, that row."""
    rows: dict[str, BodyRow] = {}
    for line in lines[header.end : header.end + _MAX_REACH]:
        for name, column in spec.fields.items():
            if not column.row or name in rows:
                continue
            # The label is one word in a table, but several in a line of words.
            for count in range(1, len(line.words)):
                label = " ".join(word.text for word in line.words[:count])
                if column.row.fullmatch(label) and (row := Aligner(header, spec).row(line, skip=count)):
                    rows[name] = row
    return rows


def _is_mostly_figures(line: Line, header: Header) -> bool:
    return 2 * line.figures >= len(line.words) and (line.figures > 1 or len(header.lanes) <= _NARROW_TABLE)


def _wrapped_words(line: Line, aligner: Aligner) -> list[tuple[Line, Lane, Word]]:
    lanes = [aligner.wordy_lane(word) for word in line.words] if line.layout is Layout.FREE else [None]
    return [(line, lane, word) for lane, word in zip(lanes, line.words, strict=False) if lane] if all(lanes) else []


def _nearest(rows: Sequence[BodyRow], line: Line) -> BodyRow | None:
    same_page = (row for row in rows if row.line.place.page == line.place.page)
    return min(same_page, key=lambda row: abs(row.line.y - line.y), default=None)


def _absorb_carriers(body: Body) -> None:
    carriers = [row for row in body.rows if row.carrier]
    body.rows = [row for row in body.rows if not row.carrier]
    for carrier in carriers:
        row = _nearest(body.rows, carrier.line) if carrier.line.layout is Layout.FREE else None
        if row is None or row.cells.keys() & carrier.cells.keys() or row.labels.keys() & carrier.labels.keys():
            body.unaligned.append(carrier.line)
        else:
            row.cells |= carrier.cells
            row.labels |= carrier.labels


def _absorb_scraps(body: Body, scraps: Sequence[tuple[Line, Lane, Word]]) -> None:
    """The further lines of a label that wraps belong to the row next to them."""
    for line, lane, word in scraps:
        row = _nearest(body.rows, line)
        if row and abs(row.line.y - line.y) <= SET_SOLID * line.font_size and (known := row.cells.get(lane)):
            first, second = (known, word) if line.y > row.line.y else (word, known)
            row.cells[lane] = first.part(f"{first.raw} {second.raw}")
