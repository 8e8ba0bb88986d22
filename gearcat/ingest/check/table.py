"""From located records to a table that its pandera schema accepts."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache, partial
from threading import Lock

from gearcat.ingest.check.drafts import Draft, merge_copies, merge_mended
from gearcat.ingest.check.repair.account import number_cell, signed, text_cell
from gearcat.ingest.check.repair.slots import Link, Slot, learn_habits
from gearcat.ingest.check.repair.verdicts import mend, waive_real_trends
from gearcat.ingest.read.page import Origin, Word
from gearcat.ingest.records import Records
from gearcat.ingest.table_spec import TableSpec
from gearcat.schemas.catalog import Finding, Row, Table
from gearcat.schemas.cells import CONSULT, Cell, Status
from gearcat.schemas.evidence import SLIPPED
from gearcat.schemas.expressions import Interval
from gearcat.schemas.laws import Tie, unfold
from gearcat.schemas.rounding import Rounding
from gearcat.schemas.tables import Failure, Reader, failing_cells, table_frame, table_schema

_LOADING = Lock()


def load_back_end() -> None:
    """pandera imports much of itself at its first validation, which a thread may do ahead of time."""
    with _LOADING:
        _validate_nothing()


@cache
def _validate_nothing() -> None:
    failing_cells(table_schema("", {}, (), Reader()), table_frame({}, ()))


def check_table(located: Records, spec: TableSpec) -> tuple[Table, list[Finding]]:
    load_back_end()
    drafts = merge_copies(located, spec)
    _mend_keys(drafts, spec, located)
    slots = _make_slots(drafts, spec, located)
    contested, failures, waived = _settle(located, drafts, slots, spec)
    rekeyed = [draft for draft in drafts if draft.adopt_repaired_key()]
    merged = merge_mended(drafts)
    if rekeyed or len(merged) < len(drafts):
        # Laws between rows go by the keys, so rows with a mended key have yet to meet their neighbours.
        drafts = merged
        slots = _make_slots(drafts, spec, located)
        contested, failures, waived = _settle(located, drafts, slots, spec)
    slipped = _hold_slipped(drafts, slots, spec)
    findings = list(located.findings)
    for link in waived:
        rows = " and ".join(drafts[row].label for row, _ in link.tie.refs)
        message = f'"{link.tie.law}" does not hold between {rows}; kept, since equations confirm both figures'
        findings.append(Finding(located.name, message, link.slots[0].words[0].place))
    cells = {
        slot: number_cell(slot, slot in contested, lambda row: drafts[row].label)
        for slot in slots
        if not slot.column.borrow
    }
    cells |= {slot: replace(cells[slot], evidence=(why,), suggestion=None) for slot, why in slipped.items()}
    rows_out = []
    left_out: Counter[Finding] = Counter()
    for number, draft in enumerate(drafts):
        key = {name: value for name, (value, _) in draft.entries().items() if name in spec.keys and value is not None}
        if len(key) < len(spec.keys):
            left_out[_unreadable_key(located.name, draft, next(name for name in spec.keys if name not in key))] += 1
        elif number in failures:
            left_out[Finding(located.name, f'fails "{failures[number]}"', draft.place)] += 1
        else:
            rows_out.append(Row(key, _row_cells(draft, spec, cells)))
    findings += [Finding(f.table, f"{f.message}; rows left out: {count}", f.place) for f, count in left_out.items()]
    for slot in slots:
        slot.links.clear()  # as cycles, they would outlive a long catalog's next tables
    units = {name: column.unit for name, column in spec.stored.items()}
    return Table(located.name, spec.keys, units, tuple(rows_out), spec.dimensions), findings


def _mend_keys(drafts: list[Draft], spec: TableSpec, located: Records) -> None:
    """Puts rows beside their neighbours, by the laws that bear on keys, so that the table is seldom settled twice."""
    laws = [law for law in spec.laws if len(law.columns() - set(spec.keys)) <= bool(law.formula)]
    names = {name for law in laws for name in law.columns()}
    has_numeric_key = any(spec.fields[name].kind == "number" for name in names.intersection(spec.keys))
    if located.origin is not Origin.OCR or not has_numeric_key:
        return
    keys = [Draft(d.key, d.printing, {name: d.words[name] for name in d.words if name in names}) for d in drafts]
    slots = _make_slots(keys, spec, located)
    _link(keys, unfold(laws, spec.fields, [draft.key for draft in keys], any_order=False))
    mend(slots)
    for draft, mended in zip(drafts, keys, strict=True):
        mended.adopt_repaired_key()
        draft.key = mended.key


def _settle(
    located: Records, drafts: list[Draft], slots: list[Slot], spec: TableSpec
) -> tuple[set[Slot], dict[int, str], list[Link]]:
    """Validates the figures as printed, mends them if the schema objects, and validates again.

    Returns the slots that were held back for a neighbour's sake, the rows that still fail, and the waived trends.
    """
    if not drafts:  # a source often lacks most tables of its profile, and a schema takes its time even for no row
        return set(), {}, []
    for slot in slots:
        slot.reading = slot.as_printed
    links = _link(drafts, _ties(drafts, slots, spec, located.origin))
    waived = waive_real_trends(slots)
    columns = {name: column for name, column in spec.checked.items() if column.key or column.kind == "number"}
    schema = table_schema(located.name, columns, spec.laws, Reader(link.tie for link in links if link not in waived))

    def failures() -> list[Failure]:
        return failing_cells(schema, table_frame(columns, [draft.entries() for draft in drafts]))

    troubled = _with_tied_columns({slot.name for slot in slots if not slot.reading}, spec)
    if not troubled or any(slot.name not in troubled for slot in slots):  # else all is mended, whatever the schema says
        troubled = _with_tied_columns(troubled | {failure.column for failure in failures()}, spec)
    if not troubled:
        return set(), {}, waived
    contested = mend([slot for slot in slots if slot.name in troubled])
    return contested, {row: law for row, _, law in failures()}, waived


def _with_tied_columns(names: set[str], spec: TableSpec) -> set[str]:
    """Repair judges a cell by the rest of its column, and by the columns that laws tie to it."""
    groups = [law.columns() for law in spec.laws]
    while reached := {name for group in groups if group & names for name in group} - names:
        names = names | reached
    return names


def _ties(drafts: list[Draft], slots: list[Slot], spec: TableSpec, origin: Origin) -> Iterator[Tie]:
    ties = unfold(spec.laws, spec.fields, [draft.key for draft in drafts], any_order=origin is Origin.TYPED)
    if origin is not Origin.TYPED:
        return ties
    values: dict[str, list[float]] = {}
    for slot in slots:
        values.setdefault(slot.name, []).extend([slot.as_printed.value] if slot.as_printed else [])
    by_column = {name: Rounding.of(of_column, spec.fields[name]) for name, of_column in values.items()}
    roundings = {slot: by_column[slot.name].in_unit(slot.column.scale) for slot in slots}
    return (
        replace(tie, residual=partial(_residual, tie, [roundings[drafts[row].slots[name]] for row, name in tie.refs]))
        for tie in ties
        if all(name in drafts[row].slots for row, name in tie.refs)
    )


def _residual(tie: Tie, roundings: Sequence[Rounding], values: Sequence[Interval]) -> Interval:
    widened = []
    for rounding, (low, high) in zip(roundings, values, strict=True):
        if low < high:  # a point is an exact figure, or the search for a suggestion
            middle = (low + high) / 2
            half = rounding.half(middle)
            low, high = min(low, middle - half), max(high, middle + half)
        widened.append((low, high))
    return tie.residual(widened)


def _hold_slipped(drafts: list[Draft], slots: list[Slot], spec: TableSpec) -> dict[Slot, str]:
    """Some laws fail because figures slipped to another row or column, taking sound-looking ones with them."""
    slipped: dict[Slot, str] = {}
    for law in (law for law in spec.laws if law.shifts):
        names = law.statements()
        links = {link for slot in slots for link in slot.links if link.tie.law in names}
        for link in (link for link in links if link.holds_as_printed() is False):
            row = max(row for row, _ in link.tie.refs)
            held = list(drafts[row].slots.values())
            if law.shifts == "rest":
                run = (
                    d for d in drafts[row:] if all(d.key[k] == drafts[row].key[k] for k in spec.keys if k != law.along)
                )
                held = [draft.slots[name] for draft in run for _, name in link.tie.refs if name in draft.slots]
            why = SLIPPED(law=link.tie.law)
            slipped |= {slot: why for slot in held if slot.reading and not slot.column.key and not slot.column.borrow}
    for slot in slipped:
        slot.reading = None
    return slipped


def _make_slots(drafts: list[Draft], spec: TableSpec, located: Records) -> list[Slot]:
    """A merged cell is one slot in all its rows."""
    slots: dict[tuple[str | Word, ...], Slot] = {}
    for draft in drafts:
        for name, words in draft.words.items():
            column = spec.fields[name]
            if column.kind == "number" and not _says_consult(words, spec, name):
                slot = Slot(name, column.printed_as(words[0]), words, located.origin_of(words), draft.key)
                draft.slots[name] = slots.setdefault((name, *words), slot)
    if located.origin is not Origin.PRINT:  # print unlike its column is still print
        learn_habits(slots.values())
    return list(slots.values())


def _says_consult(words: list[Word], spec: TableSpec, name: str) -> bool:
    pattern = spec.fields[name].consult
    return pattern is not None and any(pattern.fullmatch(word.text) for word in words)


def _link(drafts: list[Draft], ties: Iterator[Tie]) -> list[Link]:
    """Binds the laws to the slots; each law binds the same cells once, however many rows share them."""
    links: dict[tuple[str | Slot, ...], Link] = {}
    for tie in ties:
        slots = tuple(slot for row, name in tie.refs if (slot := drafts[row].slots.get(name)))
        is_trivial = len(slots) > 1 and len(set(slots)) == 1  # a merged cell against itself
        if len(slots) == len(tie.refs) and not is_trivial and (tie.law, *slots) not in links:
            links[tie.law, *slots] = link = Link(tie, slots)
            for slot in set(slots):
                slot.links.append(link)
                slot.equations += link.is_equation
    return list(links.values())


def _row_cells(draft: Draft, spec: TableSpec, numbers: dict[Slot, Cell]) -> dict[str, Cell]:
    cells = {}
    for name, column in spec.stored.items():
        words = draft.words.get(name)
        if name in draft.slots:
            cells[name] = numbers[draft.slots[name]]
        elif words and (column.kind == "number" or _says_consult(words, spec, name)):
            cells[name] = Cell(words[0].raw, words[0].place, Status.CLEAN, mark=CONSULT)
        elif words and not column.key:
            alike = (other for other in draft.words if (spec.fields[other].borrow or "").endswith(f".{name}"))
            cells[name] = text_cell(words, [word for other in alike for word in draft.words[other]], column)
    for name, cell in cells.items():
        word = draft.words[name][0]
        if word.tolerance and cell.value is not None:
            cells[name] = replace(cell, tolerance=word.tolerance)
        if sign := spec.fields[name].sign:
            cells[name] = signed(cells[name], sign, cells, has_minus=word.text.startswith(("-", "−")))
    return cells


def _unreadable_key(table: str, draft: Draft, name: str) -> Finding:
    word = draft.words.get(name, [Word("", draft.place)])[0]
    return Finding(table, f'{name} "{word.text}" is doubtful' if word.raw else f"{name} is missing", word.place)
