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
from gearcat.ingest.meaning.profiled.rows import row_records
from gearcat.ingest.profile import Profile, TableSpec
from gearcat.ingest.read.page import Layout, Line
from gearcat.ingest.records import Record, Records


@dataclass
class _Printing:
    context: Record
    end: int
    rows: list[BodyRow] = field(default_factory=list)


def locate(lines: Sequence[Line], profile: Profile, name: str) -> Records:
    located = _locate(lines, profile, name)
    spec = profile.tables[name]
    for record in located.rows():
        first = next(iter(record.values()))
        record |= {label: first.part(column.value) for label, column in spec.fields.items() if column.value}
    lenders = {column.borrow.partition(".")[0] for column in spec.fields.values() if column.borrow}
    for lender in sorted(lenders) if located.printings else ():
        borrow(located, spec, _locate(lines, profile, lender), profile.tables[lender])
    return located


def _locate(lines: Sequence[Line], profile: Profile, name: str) -> Records:
    spec = profile.tables[name]
    located = Records(name)
    if spec.sheet_only:
        return located
    if not spec.anchor:
        _read_phrases(lines, spec, located)
    elif spec.destroyed:
        for anchor in (
            index for index in anchors(lines, spec) if heading_above(lines, index, index - 2, spec) is not None
        ):
            why = (
                spec.destroyed if lines[anchor].layout is Layout.WORDS else "the profile does not describe its columns"
            )
            located.report(f"cannot be read: {why}", lines[anchor].place)
    elif spec.rows:
        read_in_order(lines, spec, located)
    elif spec.lists:
        read_lists(lines, spec, located)
    elif any(column.row for column in spec.fields.values()):
        _read_named_rows(lines, spec, located)
    else:
        _read_rows(lines, profile, spec, located)
        for dump in find_dumps(lines, spec):
            located.printings.append(dump.records)
            if dump.missing:
                located.report(f"this copy's columns {', '.join(dump.missing)} cannot be aligned", dump.start.place)
    return located


def _read_rows(lines: Sequence[Line], profile: Profile, spec: TableSpec, located: Records) -> None:
    marks = [mark for table in profile.tables.values() for mark in (table.anchor, table.heading) if mark]
    printings: list[_Printing] = []
    end = 0
    for anchor in anchors(lines, spec):
        if anchor < end:
            continue
        try:
            header = read_header(lines, anchor, spec)
            body = read_body(lines, header, spec, lambda line: any(mark.search(line.text) for mark in marks))
            floor, end = end, body.end
            if body.rows:
                _printing_for(lines, header, floor, spec, printings, body).rows.extend(body.rows)
        except AlignmentError as error:
            located.report(f"cannot be aligned: {error}", lines[anchor].place)
            continue
        _report_header(header, located)
        for line in body.unaligned:
            located.report(f'a row cannot be aligned and is left out: "{line.text}"', line.place)
    for printing in printings:
        if spec.restart:
            for message, line in fill_merged(printing.rows, spec):
                located.report(message, line.place)
        _report_blank_lanes(printing.rows, located)
        located.printings.append(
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

    def keys(own: BodyRow) -> list[str]:
        in_lanes = (word for lane, word in own.cells.items() if set(lane.fields) & set(spec.keys))
        return [word.text for word in (*own.labels.values(), *in_lanes)]

    return not spec.restart and keys(first) == keys(row)


def _read_named_rows(lines: Sequence[Line], spec: TableSpec, located: Records) -> None:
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
                own = {label: word for label, word in record.items() if label == name or label in spec.keys}
                merged.setdefault(tuple(record[key].text for key in spec.keys), {}).update(own)
        if merged:
            located.printings.insert(0, list(merged.values()))
            _report_header(header, located)


def _read_phrases(lines: Sequence[Line], spec: TableSpec, located: Records) -> None:
    record: Record = {}
    for name, column in spec.fields.items():
        assert column.phrase
        for line in lines:
            if match := column.phrase.search(line.text):
                holder = next((word for word in line.words if match[1] in word.text), line.words[0])
                record[name] = holder.part(match[1])
                break
    if record:
        located.printings.append([record])
        if missing := [name for name in spec.fields if name not in record]:
            located.report(f"not found: {', '.join(missing)}", next(iter(record.values())).place)


def _report_header(header: Header, located: Records) -> None:
    if header.missing:
        located.report(f"its header has no column for {', '.join(header.missing)}", header.anchor.place)
    if unknown := [f'"{lane.title.text}"' for lane in header.lanes if not lane.fields]:
        located.report(f"the profile does not know column {', '.join(unknown)}, which is left out", header.anchor.place)


def _report_blank_lanes(rows: Sequence[BodyRow], located: Records) -> None:
    filled = {lane.meaning for row in rows for lane in (*row.cells, *row.lost)}
    for lane in rows[0].lanes:
        if lane.fields and lane.meaning not in filled:
            located.report(f'column "{lane.title.text}" is blank throughout', lane.title.place)
