"""From located records to a table that its pandera schema accepts."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from gearcat.ingest.labels import read_label
from gearcat.ingest.locate.tables import Located
from gearcat.ingest.profile import TableSpec
from gearcat.ingest.repair.account import number_cell, text_cell
from gearcat.ingest.repair.readings import figure_of, readings
from gearcat.ingest.repair.slots import Link, Slot, learn_habits
from gearcat.ingest.repair.verdicts import mend, waive_real_trends
from gearcat.ingest.tokens import Token
from gearcat.schemas.catalog import Finding, Row, Table
from gearcat.schemas.cells import CONSULT, Cell, Place, Status, Value, plain
from gearcat.schemas.tables import Entry, failing_rows, table_frame, table_schema


@dataclass
class _Draft:
    """One row, with the tokens of all its copies."""

    key: dict[str, Value | None]
    tokens: dict[str, list[Token]] = field(default_factory=dict)
    slots: dict[str, Slot] = field(default_factory=dict)

    @property
    def place(self) -> Place:
        return next(reversed(self.tokens.values()))[0].place

    @property
    def label(self) -> str:
        return " ".join("?" if value is None else plain(value) for value in self.key.values())

    def adopt_repaired_key(self) -> bool:
        """Takes the numeric keys as they have been settled; returns whether that changed any."""
        settled = {name: slot.reading.value for name, slot in self.slots.items() if name in self.key and slot.reading}
        before, self.key = self.key, self.key | settled
        return before != self.key

    def entries(self) -> dict[str, Entry]:
        figures = {
            name: (s.reading.value, s.reading.half) if s.reading else (None, 0.0) for name, s in self.slots.items()
        }
        return {name: (value, 0.0) for name, value in self.key.items()} | figures


def validate(located: Located, spec: TableSpec) -> tuple[Table, list[Finding]]:
    drafts = _merge_copies(located, spec)
    slots = _make_slots(drafts, spec)
    contested, failures, waived = _settle(located.name, drafts, slots, spec)
    if [draft for draft in drafts if draft.adopt_repaired_key()]:
        # Laws between rows go by the keys, so rows with a mended key have yet to meet their neighbours.
        contested, failures, waived = _settle(located.name, drafts, slots, spec)
    findings = list(located.findings)
    for link in waived:
        rows = " and ".join(drafts[row].label for row, _ in link.tie.refs)
        message = f'"{link.tie.law}" does not hold between {rows}; kept, since equations confirm both figures'
        findings.append(Finding(located.name, message, link.slots[0].tokens[0].place))
    cells = {slot: number_cell(slot, slot in contested, lambda row: drafts[row].label) for slot in slots}
    rows_out = []
    left_out: Counter[Finding] = Counter()
    for number, draft in enumerate(drafts):
        key = {name: value for name, (value, _) in draft.entries().items() if name in spec.keys and value is not None}
        if len(key) < len(spec.keys):
            left_out[_unreadable_key(located.name, draft, next(name for name in spec.keys if name not in key))] += 1
        elif number in failures:
            left_out[Finding(located.name, f'fails "{failures[number]}"', draft.place)] += 1
        else:
            rows_out.append(Row(key, dict(_row_cells(draft, spec, cells))))
    findings += [Finding(f.table, f"{f.message}; rows left out: {count}", f.place) for f, count in left_out.items()]
    units = {name: column.unit for name, column in spec.stored.items()}
    return Table(located.name, spec.keys, units, tuple(rows_out), spec.dimensions), findings


def _settle(
    name: str, drafts: list[_Draft], slots: list[Slot], spec: TableSpec
) -> tuple[set[Slot], dict[int, str], list[Link]]:
    """Validates the figures as printed, mends them if the schema objects, and validates again.

    Returns the slots that were held back for a neighbour's sake, the rows that still fail, and the waived trends.
    """
    for slot in slots:
        slot.reading, slot.links = slot.as_printed, []
    links = _link(drafts, spec)
    waived = waive_real_trends(slots)
    schema = table_schema(name, spec.stored, [link.tie for link in links if link not in waived])

    def rejected() -> dict[int, str]:
        return failing_rows(schema, table_frame(spec.stored, [draft.entries() for draft in drafts]))

    if all(slot.reading for slot in slots) and not rejected():
        return set(), {}, waived
    return mend(slots), rejected(), waived


def _merge_copies(located: Located, spec: TableSpec) -> list[_Draft]:
    """Rows with the same key in different printings are copies. Within one printing, they are a fault."""
    drafts: list[_Draft] = []
    earlier: dict[tuple[Value | None, ...], _Draft] = {}
    for printing in located.printings:
        own: dict[tuple[Value | None, ...], _Draft] = {}
        for record in printing:
            key = {name: _key_as_printed(record.get(name), spec, name) for name in spec.keys}
            identity = tuple(key.values())
            draft = None if identity in own or None in identity else earlier.get(identity)
            if draft is None:
                drafts.append(draft := _Draft(key))
            own.setdefault(identity, draft)
            for name in spec.stored:
                if name in record:
                    draft.tokens.setdefault(name, []).append(record[name])
        earlier = own | earlier
    return drafts


def _key_as_printed(token: Token | None, spec: TableSpec, name: str) -> Value | None:
    column = spec.fields[name]
    if token is None or column.kind != "number":
        return read_label(token.text, column) if token else None
    return next((r.value for r in readings(figure_of(token, column).digits, column) if not r.damage), None)


def _make_slots(drafts: list[_Draft], spec: TableSpec) -> list[Slot]:
    """A merged cell is one slot in all its rows."""
    slots: dict[tuple[str | Token, ...], Slot] = {}
    for draft in drafts:
        for name, tokens in draft.tokens.items():
            column = spec.fields[name]
            if column.kind == "number" and not _says_consult(tokens, spec, name):
                draft.slots[name] = slots.setdefault((name, *tokens), Slot(name, column, tokens))
    learn_habits(slots.values())
    return list(slots.values())


def _says_consult(tokens: list[Token], spec: TableSpec, name: str) -> bool:
    pattern = spec.fields[name].consult
    return pattern is not None and any(pattern.fullmatch(token.text) for token in tokens)


def _link(drafts: list[_Draft], spec: TableSpec) -> list[Link]:
    """Binds the laws to the slots; each law binds the same cells once, however many rows share them."""
    links: dict[tuple[str | Slot, ...], Link] = {}
    for law in spec.laws:
        for tie in law.ties([draft.key for draft in drafts]):
            slots = tuple(slot for row, name in tie.refs if (slot := drafts[row].slots.get(name)))
            if len(slots) == len(tie.refs) and len(set(slots)) > 1 and (tie.law, *slots) not in links:
                links[tie.law, *slots] = link = Link(tie, slots)
                for slot in set(slots):
                    slot.links.append(link)
    return list(links.values())


def _row_cells(draft: _Draft, spec: TableSpec, cells: dict[Slot, Cell]) -> Iterator[tuple[str, Cell]]:
    for name, column in spec.stored.items():
        tokens = draft.tokens.get(name)
        if name in draft.slots:
            yield name, cells[draft.slots[name]]
        elif tokens and column.kind == "number":
            yield name, Cell(tokens[0].raw, tokens[0].place, Status.CLEAN, mark=CONSULT)
        elif tokens and not column.key:
            yield name, text_cell(tokens, column)


def _unreadable_key(table: str, draft: _Draft, name: str) -> Finding:
    token = draft.tokens.get(name, [Token("", draft.place)])[0]
    return Finding(table, f'{name} "{token.text}" is doubtful' if token.raw else f"{name} is missing", token.place)
