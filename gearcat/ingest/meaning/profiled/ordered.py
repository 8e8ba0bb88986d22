"""Tables whose header OCR has garbled: the profile gives the order of a row's cells, and the header only its keys."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, pairwise

from gearcat.ingest.cell_order import Item, parse_order
from gearcat.ingest.meaning.profiled.align import BodyRow
from gearcat.ingest.meaning.profiled.fitting import LOST, Berth, Fit, cell_cost, fit_row, solid
from gearcat.ingest.meaning.profiled.group_labels import by_elimination
from gearcat.ingest.meaning.profiled.header import AlignmentError, Lane
from gearcat.ingest.meaning.profiled.landmarks import anchors, heading_above
from gearcat.ingest.meaning.profiled.rows import row_records
from gearcat.ingest.read.page import Layout, Line, Word
from gearcat.ingest.records import Record, Records
from gearcat.ingest.table_spec import RowSpec, TableSpec
from gearcat.ingest.tables.blocks import centred_blocks

_HEADER_LINES = 3  # above and below the anchor, where the keys across the table may stand
_WORST_COST_PER_CELL = 3.5
_COLUMN_LOST_MARGIN = 1.5  # per row


@dataclass
class _Plan:
    """One kind of row, spelt out with the keys of one header."""

    spec: RowSpec
    lanes: list[list[Lane]]  # of its first line, and of the line below
    berths: list[list[Berth]]


@dataclass(eq=False)
class _Row:
    line: Line
    plan: _Plan
    labels: Record
    words: list[list[Word]]
    fits: list[Fit] = field(default_factory=list)
    is_misfit: bool = False


def read_in_order(lines: Sequence[Line], spec: TableSpec, found: Records) -> None:
    starts = anchors(lines, spec)
    floor = 0
    for anchor, end in zip(starts, [*starts[1:], len(lines)], strict=False):
        context = heading_above(lines, anchor + 1, 0 if spec.heading_reach else floor, spec)
        if spec.heading and context is None:
            continue  # the same header heads another table of the profile
        floor = anchor + 1
        try:
            keys = _across(lines, anchor, spec)
            plans = [_plan(row, keys, spec, lines[anchor]) for row in spec.rows]
            rows = _fit_rows(_rows(lines[anchor + 1 : end], plans, spec), found)
            records = _records_of(rows, spec)
        except AlignmentError as error:
            found.report(f"cannot be aligned: {error}", lines[anchor].place)
            continue
        if records:
            found.printings.append([(context or {}) | record for record in records])


def _words(line: Line) -> list[Word]:
    """The line's cells, or its words without the rules that OCR wrote between them."""
    if line.layout is not Layout.WORDS:
        return list(line.words)
    pieces = (word.part(piece) for word in line.words for piece in re.split(r"[|\\‘]", word.raw))
    return [piece for piece in pieces if piece.text]


def _between(words: Sequence[Word], start: int, end: int) -> list[Word]:
    """The words in this stretch of their joined text, cut where it ends inside one."""
    found = []
    for word, offset in zip(words, accumulate((len(word.text) + 1 for word in words), initial=0), strict=False):
        if text := word.text[max(0, start - offset) : max(0, end - offset)].strip():
            found.append(word if text == word.text else word.part(text))
    return found


def _captured(words: Sequence[Word], match: re.Match[str], group: str | int) -> Word:
    inside = _between(words, *match.span(group))
    return inside[0] if len(inside) == 1 else inside[0].part(match[group])


def _across(lines: Sequence[Line], anchor: int, spec: TableSpec) -> dict[str, list[Word]]:
    keys = {}
    near = sorted(
        range(max(0, anchor - _HEADER_LINES), min(len(lines), anchor + _HEADER_LINES)), key=lambda i: abs(i - anchor)
    )
    for name, pattern in spec.across.items():
        for words in (_words(lines[index]) for index in near):
            matches = pattern.finditer(" ".join(word.text for word in words))
            if found := [_captured(words, match, match.lastindex or 0) for match in matches]:
                period = next((n for n in range(1, len(found)) if found[n].text == found[0].text), len(found))
                repeats = all(word.text == found[n % period].text for n, word in enumerate(found))
                keys[name] = found[:period] if repeats else found
                break
        else:
            raise AlignmentError(f"its header gives no {name}")
    return keys


def _plan(row: RowSpec, keys: dict[str, list[Word]], spec: TableSpec, header: Line) -> _Plan:
    title = header.words[0]
    berths: dict[Item, Berth] = {}  # shared between like cells, so that what a word costs in one is worked out once

    def spell(items: Sequence[Item], context: Record) -> Iterator[tuple[Lane, Berth]]:
        for item in items:
            if item.inside is None:
                column = spec.fields.get(item.name)
                yield (
                    Lane(title.part(item.name), [item.name] if column else [], context),
                    berths.setdefault(item, Berth(column, item.optional)),
                )
            else:
                for key in [title.part(item.value)] if item.value else keys[item.name]:
                    yield from spell(item.inside, context | {item.name: key})

    tiers = [list(spell(parse_order(text), {})) for text in (row.cells, row.below)[: 2 if row.below else 1]]
    return _Plan(row, [[lane for lane, _ in tier] for tier in tiers], [[berth for _, berth in tier] for tier in tiers])


def _rows(lines: Sequence[Line], plans: Sequence[_Plan], spec: TableSpec) -> list[_Row]:
    rows: list[_Row] = []
    scraps: list[list[Word]] = []
    idle = 0
    for line in lines:
        if idle > spec.reach or (spec.stop and line.search(spec.stop)):
            break
        words = _words(line)
        if rows and rows[-1].plan.spec.below and _continues(rows[-1], line, words):
            continue
        found = [row for plan in plans if (row := _row(line, words, plan))]
        rows += found
        idle = 0 if found else idle + (not line.in_margin)
        if rows and not found:
            scraps.append(words)
    _rejoin_cut_rows(rows, scraps)
    return rows


def _continues(row: _Row, line: Line, words: list[Word]) -> bool:
    """Adds a line to a row of two lines: its second one, or cells on the left that are centred beside them."""
    if line.layout is Layout.FREE and line.follows(row.line) and words[-1].span[1] < row.words[-1][0].span[0]:
        row.words[-1][:0] = words
        return True
    upper, lower = map(len, row.plan.lanes)
    if len(row.words) == 1 and abs(len(words) - lower) < abs(len(words) - upper) and 3 * line.figures >= lower:
        row.words.append(words)
        return True
    return False


def _row(line: Line, words: list[Word], plan: _Plan) -> _Row | None:
    tiers = [words]
    if plan.spec.below and any("\n" in word.raw and word.base[:1].isdecimal() for word in words):
        parts = [word.raw.split("\n", 1) if word.base[:1].isdecimal() else [word.raw] for word in words]
        tiers = [
            [word if len(halves) == 1 else word.part(halves[0]) for word, halves in zip(words, parts, strict=True)],
            [word.part(halves[1]) for word, halves in zip(words, parts, strict=True) if len(halves) > 1],
        ]
    text = " ".join(word.text for word in tiers[0])
    if not (match := plan.spec.match.search(text)):
        return None
    cut = plan.spec.until.search(text, match.end()) if plan.spec.until else None
    labels = {name: _captured(tiers[0], match, name) for name, caught in match.groupdict().items() if caught}
    labels |= {name: line.words[0].part(value) for name, value in plan.spec.keys.items()}
    tiers[0] = _between(tiers[0], match.end(), cut.start() if cut else len(text)) if plan.spec.cells else []
    figures = sum(word.is_dash or any(map(str.isdigit, word.text)) for word in tiers[0])
    if (
        2 * figures < max(len(tiers[0]), sum(not berth.optional for berth in plan.berths[0]))
        and not labels.keys() - plan.spec.keys.keys()
    ):
        return None
    return _Row(line, plan, labels, tiers) if figures or not plan.spec.cells or tiers[0] else None


def _rejoin_cut_rows(rows: list[_Row], scraps: list[list[Word]]) -> None:
    """OCR may read the right half of some rows after all the left halves. They must match in number and length."""
    full = max((len(solid(row.words[0])) for row in rows), default=0)
    short = [row for row in rows if len(solid(row.words[0])) < full - 2]
    halves = scraps[: len(short)]
    if len(short) > 1 and [len(solid(row.words[0] + half)) for row, half in zip(short, halves, strict=False)] == [
        full
    ] * len(short):
        for row, half in zip(short, halves, strict=True):
            row.words[0] += half


def _fit_rows(rows: list[_Row], found: Records) -> list[_Row]:
    """The rows from the first to the last that fits. One between them that does not keeps its place, but no cells."""
    lost = _lost_column(rows)
    for row in rows:
        for tier, berths in enumerate(row.plan.berths):
            words = row.words[tier] if tier < len(row.words) else []
            row.fits.append(fit_row(words, berths, lost if tier == 0 else None))
        if sum(fit.cost for fit in row.fits) > LOST + _WORST_COST_PER_CELL * sum(map(len, row.plan.berths)):
            row.is_misfit = True
            found.report(f'a row cannot be aligned and is left out: "{row.line.text}"', row.line.place)
    fitting = [number for number, row in enumerate(rows) if not row.is_misfit]
    return rows[fitting[0] : fitting[-1] + 1] if fitting else []


def _lost_column(rows: Sequence[_Row]) -> int | None:
    """The column that every row lacks, if the rows together leave no doubt which one it is."""
    if len(rows) < 3 or any(
        row.plan is not rows[0].plan or len(solid(row.words[0])) != len(row.plan.berths[0]) - 1 for row in rows
    ):
        return None
    berths = rows[0].plan.berths[0]
    if any(berth.optional for berth in berths):
        return None
    costs = sorted(
        (sum(sum(map(cell_cost, solid(row.words[0]), [*berths[:lost], *berths[lost + 1 :]])) for row in rows), lost)
        for lost in range(len(berths))
    )
    return costs[0][1] if costs[1][0] - costs[0][0] >= _COLUMN_LOST_MARGIN * len(rows) else None


def _records_of(rows: Sequence[_Row], spec: TableSpec) -> list[Record]:
    bodies = [_body_row(row, spec) for row in rows]
    for name, column in spec.fields.items():
        labelled = [body for body in bodies if name in body.labels]
        if column.values and column.key:
            words = list(dict.fromkeys(body.labels[name] for body in labelled))
            mended = dict(zip(words, by_elimination(words, column), strict=True))
            for body in labelled:
                body.labels[name] = mended[body.labels[name]]
        if column.merged and len(labelled) < len(bodies):
            _fill_blocks(bodies, name, column.centred)
    records: list[Record] = []
    by_key: dict[tuple[str, ...], list[Record]] = {}
    for body in (body for body, row in zip(bodies, rows, strict=True) if not row.is_misfit):
        for record in row_records(body, spec) if any(lane.fields for lane in body.lanes) else [dict(body.labels)]:
            # Rows that give other fields of the same key, such as a row of sun gears and one of planets, are one.
            same = by_key.setdefault(tuple(record[key].text for key in spec.keys if key in record), [])
            if partner := next((other for other in same if not (other.keys() & record.keys()) - set(spec.keys)), None):
                partner |= record
            else:
                same.append(record)
                records.append(record)
    return records


def _body_row(row: _Row, spec: TableSpec) -> BodyRow:
    body = BodyRow(row.line, [], dict(row.labels))
    lanes = []
    for tier, (tier_lanes, berths, fit) in enumerate(zip(row.plan.lanes, row.plan.berths, row.fits, strict=True)):
        for lane, berth, word in zip(tier_lanes, berths, fit.words, strict=True):
            if berth.column and berth.column.merged:
                body.labels |= {lane.fields[0]: word} if word else {}
                body.label_tier = tier if word else body.label_tier
                continue
            lanes.append(lane)
            if word:
                body.cells[lane] = word
            elif not berth.optional:
                body.lost.add(lane)
    body.lanes = lanes
    return body


def _fill_blocks(bodies: Sequence[BodyRow], name: str, centred: bool) -> None:
    places = [number for number, body in enumerate(bodies) if name in body.labels]
    if not centred:
        for above, body in pairwise(bodies):
            if name not in body.labels and name in above.labels:
                body.labels[name] = above.labels[name]
        return
    # OCR puts what is centred in a row on its first line, and what stands between two rows on the line above.
    sizes = centred_blocks([place + bodies[place].label_tier / 2 for place in places], range(len(bodies)), reach=0)
    if not sizes:
        raise AlignmentError(f"its {name} labels do not stand in the middle of blocks of rows")
    labels = [bodies[place].labels[name] for place, size in zip(places, sizes, strict=True) for _ in range(size)]
    for body, label in zip(bodies, labels, strict=True):
        body.labels[name] = label
