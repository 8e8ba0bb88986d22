"""Finds every printing of one of a profile's tables."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from gearcat.ingest.meaning.profiled.align import BodyRow
from gearcat.ingest.meaning.profiled.body import Body, is_page_break, read_body, read_named_rows
from gearcat.ingest.meaning.profiled.borrowing import borrow
from gearcat.ingest.meaning.profiled.dumps import find_dumps
from gearcat.ingest.meaning.profiled.header import AlignmentError, Header, read_header
from gearcat.ingest.meaning.profiled.landmarks import anchors, heading_above
from gearcat.ingest.meaning.profiled.lists import read_lists
from gearcat.ingest.meaning.profiled.merged import fill_merged
from gearcat.ingest.meaning.profiled.ordered import read_in_order
from gearcat.ingest.meaning.profiled.respelling import with_known_headers
from gearcat.ingest.meaning.profiled.rows import row_records
from gearcat.ingest.profile import Profile
from gearcat.ingest.read.page import Layout, Line, Origin, Page
from gearcat.ingest.records import Record, Records
from gearcat.ingest.table_spec import TableSpec
from gearcat.ingest.tables.lines import ways_of_reading


@dataclass
class _Printing:
    context: Record
    end: int
    rows: list[BodyRow] = field(default_factory=list)


class TableFinder:
    """Searches the pages of an edition's documents, in each way of putting their words into lines."""

    def __init__(self, documents: Sequence[Sequence[Page]], profile: Profile) -> None:
        self._profile = profile
        origins = {
            (page.lines[0].place.source, page.number, page.origin)
            for pages in documents
            for page in pages
            if page.lines
        }
        self._typeset_pages = frozenset(
            (source, number) for source, number, _ in origins if (source, number, Origin.OCR) not in origins
        )
        ways = [[self._lines(pages, way) for way in ways_of_reading(pages)] for pages in documents]
        count = max(map(len, ways), default=1)
        # For each way, the lines of each document. One with fewer ways repeats its last.
        self._ways = [[lines[min(way, len(lines) - 1)] for lines in ways] for way in range(count)]
        self._found: dict[tuple[int, str], Records] = {}  # a table that lends its figures is asked for again

    def readings(self, name: str) -> list[Records]:
        """The table as each way finds it, where that differs from the ways before."""
        readings: list[Records] = []
        seen: list[object] = []
        for documents in self._ways:
            parts = [self._with_borrowed(lines, name) for lines in documents]
            printings = [printing for part in parts for printing in part.printings]
            findings = [finding for part in parts for finding in part.findings]
            texts = [[{field: word.text for field, word in row.items()} for row in rows] for rows in printings]
            if (texts or findings) not in seen:  # where no way finds the table, they still differ in what they report
                seen.append(texts or findings)
                found = Records(name, printings, findings, typeset_pages=self._typeset_pages)
                found.origin = found.origin_of(word for row in found.rows() for word in row.values())
                readings.append(found)
        return readings

    def _lines(self, pages: Sequence[Page], way: Sequence[list[Line]]) -> list[Line]:
        return [
            line
            for page, lines in zip(pages, way, strict=True)
            for line in (with_known_headers(lines, self._profile) if page.is_scanned else lines)
        ]

    def _with_borrowed(self, lines: Sequence[Line], name: str) -> Records:
        spec, printed = self._profile.tables[name], self._printed(lines, name)
        found = Records(name, [[_with_keys(row, spec) for row in rows] for rows in printed.printings], printed.findings)
        lenders = {column.borrow.partition(".")[0] for column in spec.fields.values() if column.borrow}
        for lender in sorted(lenders) if found.printings else ():
            borrow(found, spec, self._printed(lines, lender), self._profile.tables[lender])
        return found

    def _printed(self, lines: Sequence[Line], name: str) -> Records:
        if (id(lines), name) not in self._found:
            self._found[id(lines), name] = _locate(lines, self._profile, name)
        return self._found[id(lines), name]


def _with_keys(record: Record, spec: TableSpec) -> Record:
    """With the values that are the same in every row, and with no footnote mark on a label."""
    first = next(iter(record.values()))
    labels = {
        name: record[name].unmarked() for name in spec.keys if name in record and spec.fields[name].kind != "number"
    }
    return record | labels | {name: first.part(column.value) for name, column in spec.fields.items() if column.value}


def _locate(lines: Sequence[Line], profile: Profile, name: str) -> Records:
    spec = profile.tables[name]
    found = Records(name)
    if spec.sheet_only:
        return found
    if not spec.anchor:
        _read_phrases(lines, spec, found)
    elif spec.destroyed:
        for anchor in (
            index for index in anchors(lines, spec) if heading_above(lines, index, index - 2, spec) is not None
        ):
            why = (
                spec.destroyed if lines[anchor].layout is Layout.WORDS else "the profile does not describe its columns"
            )
            found.report(f"cannot be read: {why}", lines[anchor].place)
    elif spec.rows:
        read_in_order(lines, spec, found)
    elif spec.lists:
        read_lists(lines, spec, found)
    elif any(column.row for column in spec.fields.values()):
        _read_named_rows(lines, spec, found)
    else:
        _read_rows(lines, profile, spec, found)
        for dump in find_dumps(lines, spec):
            found.printings.append(dump.records)
            if dump.missing:
                found.report(f"this copy's columns {', '.join(dump.missing)} cannot be aligned", dump.start.place)
    return found


def _read_rows(lines: Sequence[Line], profile: Profile, spec: TableSpec, found: Records) -> None:
    marks = [mark for table in profile.tables.values() for mark in (table.anchor, table.heading) if mark]
    printings: list[_Printing] = []
    end = 0
    for anchor in anchors(lines, spec):
        if anchor < end:
            continue
        try:
            header = read_header(lines, anchor, spec)
            body = read_body(lines, header, spec, lambda line: any(line.search(mark) for mark in marks))
            floor, end = end, body.end
            if body.rows:
                _printing_for(lines, header, floor, spec, printings, body).rows.extend(body.rows)
        except AlignmentError as error:
            found.report(f"cannot be aligned: {error}", lines[anchor].place)
            continue
        _report_header(header, found)
        for line in body.unaligned:
            found.report(f'a row cannot be aligned and is left out: "{line.text}"', line.place)
    for printing in printings:
        if spec.restart:
            for message, line in fill_merged(printing.rows, spec):
                found.report(message, line.place)
        _report_blank_lanes(printing.rows, found)
        found.printings.append(
            [printing.context | record for row in printing.rows for record in row_records(row, spec)]
        )


def _printing_for(
    lines: Sequence[Line], header: Header, floor: int, spec: TableSpec, printings: list[_Printing], body: Body
) -> _Printing:
    """The printing that this header continues after a page break, or else a new one under its own heading."""
    context = heading_above(lines, header.end, floor, spec)
    continues = (
        context is None
        and printings
        and printings[-1].end == floor
        and is_page_break(lines[floor : header.first], header)
    )
    if not continues or _starts_over(printings[-1].rows[0], body.rows[0], spec):
        if spec.heading and context is None:
            raise AlignmentError(f"no heading above it gives its {', '.join(spec.heading.groupindex)}")
        printings.append(_Printing(context or {}, body.end))
    printings[-1].end = body.end
    return printings[-1]


def _starts_over(first: BodyRow, row: BodyRow, spec: TableSpec) -> bool:
    """Whether a row has the keys that the table began with: then it begins a copy."""

    def keys(body_row: BodyRow) -> list[str]:
        in_lanes = (word for lane, word in body_row.cells.items() if set(lane.fields) & set(spec.keys))
        return [word.text for word in (*body_row.labels.values(), *in_lanes)]

    return not spec.restart and keys(first) == keys(row)


def _read_named_rows(lines: Sequence[Line], spec: TableSpec, found: Records) -> None:
    taken: set[Line] = set()
    for anchor in reversed(anchors(lines, spec)):  # a row belongs to the nearest header above it
        try:
            header = read_header(lines, anchor, spec)
        except AlignmentError:
            continue  # such anchors are short and match elsewhere too; a table that is found nowhere is reported
        rows = {name: row for name, row in read_named_rows(lines, header, spec).items() if row.line not in taken}
        taken.update(row.line for row in rows.values())
        merged: dict[tuple[str, ...], Record] = {}
        for name, row in rows.items():
            for record in row_records(row, spec):
                cells = {label: word for label, word in record.items() if label == name or label in spec.keys}
                merged.setdefault(tuple(record[key].text for key in spec.keys), {}).update(cells)
        if merged:
            found.printings.insert(0, list(merged.values()))
            _report_header(header, found)


def _read_phrases(lines: Sequence[Line], spec: TableSpec, found: Records) -> None:
    record: Record = {}
    for name, column in spec.fields.items():
        assert column.phrase
        for line in lines:
            if match := line.search(column.phrase):
                holder = next((word for word in line.words if match[1] in word.text), line.words[0])
                record[name] = holder.part(match[1])
                break
    if record:
        found.printings.append([record])
        if missing := [name for name in spec.fields if name not in record]:
            found.report(f"not found: {', '.join(missing)}", next(iter(record.values())).place)


def _report_header(header: Header, found: Records) -> None:
    if header.missing:
        found.report(f"its header has no column for {', '.join(header.missing)}", header.anchor.place)
    if unknown := [f'"{lane.title.text}"' for lane in header.lanes if not lane.fields]:
        found.report(f"the profile does not know column {', '.join(unknown)}, which is left out", header.anchor.place)


def _report_blank_lanes(rows: Sequence[BodyRow], found: Records) -> None:
    filled = {lane.meaning for row in rows for lane in (*row.cells, *row.lost)}
    for lane in rows[0].lanes:
        if lane.fields and lane.meaning not in filled:
            found.report(f'column "{lane.title.text}" is blank throughout', lane.title.place)
