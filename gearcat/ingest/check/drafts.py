"""Gathers the printings of a table into rows, each with the words of all its copies."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from gearcat.ingest.check.repair.readings import figure_of, plain_readings
from gearcat.ingest.check.repair.slots import Slot
from gearcat.ingest.labels import read_label
from gearcat.ingest.read.page import Origin, Word
from gearcat.ingest.records import Record, Records
from gearcat.ingest.table_spec import Field, TableSpec
from gearcat.schemas.cells import Place, Value, plain
from gearcat.schemas.tables import Rounded

_Identity = tuple[Value | None, ...]
_SAME_TABLE_SHARE = 0.6


@dataclass(eq=False)
class Draft:
    key: dict[str, Value | None]
    printing: int  # the first that has it
    words: dict[str, list[Word]] = field(default_factory=dict)
    slots: dict[str, Slot] = field(default_factory=dict)

    @property
    def place(self) -> Place:
        return next(iter(self.words.values()))[0].place

    @property
    def label(self) -> str:
        return " ".join("?" if value is None else plain(value) for value in self.key.values())

    def adopt_repaired_key(self) -> bool:
        """Takes the numeric keys as they have been settled; returns whether that changed any."""
        settled = {name: slot.reading.value for name, slot in self.slots.items() if name in self.key and slot.reading}
        before, self.key = self.key, self.key | settled
        return before != self.key

    def entries(self) -> dict[str, Rounded]:
        figures = {
            name: (s.reading.value, s.reading.half) if s.reading else (None, 0.0) for name, s in self.slots.items()
        }
        return {name: (value, 0.0) for name, value in self.key.items()} | figures


def merge_copies(located: Records, spec: TableSpec) -> list[Draft]:
    """Rows with the same key in different printings are copies. Within one printing, they are a fault."""
    drafts: list[Draft] = []
    earlier: list[dict[int, tuple[_Identity, Draft]]] = []
    for index, printing in enumerate(located.printings):
        identities = [
            tuple(_key_as_printed(record.get(name), spec.fields[name], located.origin) for name in spec.keys)
            for record in printing
        ]
        twin = next((rows for rows in earlier if _is_same_table(identities, [key for key, _ in rows.values()])), None)
        by_key = {key: draft for rows in reversed(earlier) for key, draft in rows.values() if None not in key}
        rows = {}
        for number, (record, identity) in enumerate(zip(printing, identities, strict=True)):
            draft = twin[number][1] if twin else by_key.pop(identity, None)
            if draft is None or (not twin and located.origin is Origin.OCR and _is_other_row(draft, record, spec)):
                drafts.append(draft := Draft(dict(zip(spec.keys, identity, strict=True)), index))
            _add(draft, record, spec)
            rows[number] = (identity, draft)
        earlier.append(rows)
    for draft in drafts:
        draft.key = {
            name: _voted_key(draft.words.get(name, []), spec.fields[name], located.origin) for name in spec.keys
        }
    return drafts


def merge_mended(drafts: list[Draft]) -> list[Draft]:
    """Joins the copies that a misread key had kept apart, now that it is mended."""
    kept: list[Draft] = []
    by_key: dict[_Identity, Draft] = {}
    for draft in drafts:
        first = by_key.setdefault(tuple(draft.key.values()), draft)
        if first.printing == draft.printing or None in draft.key.values():
            kept.append(draft)
        else:
            for name, words in draft.words.items():
                first.words.setdefault(name, []).extend(words)
    return kept


def _add(draft: Draft, record: Record, spec: TableSpec) -> None:
    for name in spec.checked:
        if name in record and not (spec.fields[name].borrow and name in draft.words):
            draft.words.setdefault(name, []).append(record[name])


def _is_other_row(draft: Draft, record: Record, spec: TableSpec) -> bool:
    """Where most figures differ, a misread key is likelier than a copy. They are joined later, if the keys stand."""
    if all(spec.fields[name].kind != "number" for name in spec.keys):
        return False
    shared = [name for name in draft.words if name in record and name not in spec.keys]
    differing = sum(draft.words[name][0].text != record[name].text for name in shared)
    return differing > max(1, len(shared) / 2)


def _is_same_table(keys: Sequence[_Identity], others: Sequence[_Identity]) -> bool:
    """Copies are matched row by row, so that one whose key is misread still meets its fellows."""
    if len(keys) != len(others):
        return False
    differing = [(a, b) for a, b in zip(keys, others, strict=True) if a != b]
    # Rows that merely changed places are no misreading.
    reordered = bool(differing) and any(a in others and b in keys for a, b in differing)
    return not reordered and len(differing) <= (1 - _SAME_TABLE_SHARE) * len(keys)


def _voted_key(words: Sequence[Word], column: Field, origin: Origin) -> Value | None:
    if len(words) == 1:
        return _key_as_printed(words[0], column, origin)
    votes = Counter(
        value for word in words if (value := _key_as_printed(word, column, origin)) is not None
    ).most_common(2)
    return votes[0][0] if len(votes) == 1 or (votes and votes[0][1] > votes[1][1]) else None


def _key_as_printed(word: Word | None, column: Field, origin: Origin) -> Value | None:
    if word is None or word.doubt:
        return None
    if column.kind != "number":
        return "" if column.optional and not word.text else read_label(word.text, column)
    column = column.printed_as(word)
    return next((r.value for r in plain_readings(figure_of(word, column).digits, column, origin)), None)
