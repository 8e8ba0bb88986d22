"""The rows under a sheet's header, as records by table. Whatever is left out is reported."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import permutations

from gearcat.ingest.meaning.sheet.dimensions import widened
from gearcat.ingest.meaning.sheet.headers import ABOUT_THE_ROW, DIMENSIONS
from gearcat.ingest.meaning.sheet.ratings import RATINGS, columns_of, fill_twins
from gearcat.ingest.meaning.sheet.spelling import FigureColumn, spell_labels
from gearcat.ingest.profile import Profile
from gearcat.ingest.read.page import Line, Word
from gearcat.ingest.read.sheet.cells import cells_of, is_stored_number, place_of
from gearcat.ingest.read.sheet.titles import Listing
from gearcat.ingest.records import Record
from gearcat.ingest.table_spec import Field
from gearcat.schemas.catalog import Finding
from gearcat.schemas.cells import DIMENSIONS_COLUMNS, Place
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.numbers import decimal_mark_of, split_quantity
from gearcat.schemas.units import PLAIN, unit_for

_LONG_FORM = {name: Field(kind="number" if name == "value" else "text") for name in DIMENSIONS_COLUMNS}
_SHIFTED = "a row has more cells than the header, as from a decimal comma without quotes, and is left out"
_UNITS_THAT_GO_WITHOUT_SAYING = ("", "rpm")
_LETTERS_OF_A_NOTE = 4  # a figure has fewer, as in "60 m6" or "n/a"


@dataclass
class Rows:
    profile: Profile
    tables: dict[str, list[Record]] = field(default_factory=dict)  # each with an export's `status`, if it has one
    findings: list[Finding] = field(default_factory=list)
    _reported: set[tuple[str, str, str, str | None]] = field(default_factory=set)

    def add(self, table: str, listing: Listing, where: str) -> None:
        is_long = table == DIMENSIONS
        fields = _LONG_FORM if is_long else columns_of(table, self.profile.tables[table])
        table = "" if is_long else table
        lines = list(self._lines(table, listing))
        cells = [cells_of(line) for line in lines]
        columns = self._columns(table, listing, cells, fields, where)
        records = [self._record(table, row, columns, fields, line) for row, line in zip(cells, lines, strict=True)]
        records = [record for record in records if not _is_caption(record, fields)]
        figures = (word for row in records for name, word in row.items() if _is_figure(name, fields))
        typed = (word.base for word in figures if not is_stored_number(word) and not word.doubt)
        # A locale with decimal commas takes another delimiter.
        decimal_mark = decimal_mark_of(typed, "." if listing.page.delimiter == "," else "")
        if is_long and records and (lacking := [name for name in DIMENSIONS_COLUMNS[:4] if name not in columns]):
            remedy = f"Dimensions need {', '.join(DIMENSIONS_COLUMNS)}."
            raise BadInputError(f"{where} has no column {lacking[0]}", remedy)
        units = {} if is_long else {name: listing.columns[index].unit for name, index in columns.items()}
        for name, rows in (widened(records, self.profile, self.report) if is_long else {table: records}).items():
            if rows:
                self._spell(name, rows, units, decimal_mark)
                self.tables.setdefault(name, []).extend(rows)

    def report(self, table: str, message: str, place: Place) -> None:
        """Once for each worksheet."""
        if (table, message, place.source, place.sheet) not in self._reported:
            self._reported.add((table, message, place.source, place.sheet))
            self.findings.append(Finding(table, message, place))

    def _lines(self, table: str, listing: Listing) -> Iterator[Line]:
        named = max(listing.titles) + 1
        widest = max(listing.header[0].width, min((line.width for line in listing.rows), default=0))
        void: dict[str, list[Line]] = {}
        for line in listing.rows:
            # A cell that is merged down is seen in its other rows.
            cells = [word for word in line.words if word.left in listing.columns and not _is_merged_down(word)]
            if listing.page.delimiter == "," and (line.width > widest or line.words[-1].left >= named):
                self.findings.append(Finding(table, _SHIFTED, line.place))
            elif cells and all(word.is_void for word in cells):
                void.setdefault(cells[0].doubt, []).append(line)
            else:
                yield line
        for why, lines in void.items():
            self.report(
                table, f"this row cannot be used, as {why}; rows left out: {len(lines)}", place_of(lines[0].words)
            )

    def _columns(
        self, table: str, listing: Listing, rows: Sequence[Mapping[int, Word]], fields: Mapping[str, Field], where: str
    ) -> dict[str, int]:
        """By field. Of two columns for one field, that in the stored unit counts."""
        filled: dict[int, list[Word]] = {}
        for index, word in (cell for row in rows for cell in row.items()):
            filled.setdefault(index, []).append(word)
        left_out = {index: "the profile does not know it" for index in filled if index not in listing.columns}
        usable = {}
        for index, column in listing.columns.items():
            words, stored = filled.get(index, []), listing.known.units[column.field]
            unit = unit_for(column.unit or stored, stored) or PLAIN
            quantities = (split_quantity(word.base) for word in words)
            if words and all(word.is_void for word in words):
                left_out[index] = words[0].doubt
            elif unit.scale != 1 and not _is_figure(column.field, fields):
                left_out[index] = f"its ranges are not in {stored}"
            elif column.unit or stored in _UNITS_THAT_GO_WITHOUT_SAYING or any(q and q.rest for q in quantities):
                usable[index] = column.field, unit.scale
            else:
                left_out[index] = "it names no unit"
        if twice := next((name for (name, _), count in Counter(usable.values()).items() if count > 1), None):
            raise BadInputError(f"{where} has two columns headed {twice}", "Delete or rename one.")
        columns: dict[str, int] = {}
        for index, (name, _) in sorted(usable.items(), key=lambda item: item[1][1] != 1):
            if columns.setdefault(name, index) != index:
                left_out[index] = f"another gives {name}"
        for index, why in sorted(left_out.items()):
            if words := [word for word in filled.get(index, ()) if word.left == index]:
                title = f'"{listing.titles[index]}"' if index in listing.titles else f"{index + 1} (no header)"
                self.report(table, f"column {title} is left out, as {why}", words[0].place)
        return columns

    def _record(
        self, table: str, cells: Mapping[int, Word], columns: Mapping[str, int], fields: Mapping[str, Field], line: Line
    ) -> Record:
        empty = Word("", place_of(line.words), parts=("", "", ""))
        record = {
            name: cells.get(index, empty) for name, index in columns.items() if name in fields or name == "status"
        }
        for name, word in record.items():
            if word.is_void:
                self.report(table, f'{name} "{word.text}" cannot be used, as {word.doubt}', word.place)
        wide = [(name, word) for name, word in record.items() if word.ruled and name in fields and word.is_figure]
        for (name, word), (other, same) in permutations(wide, 2):
            if word is same and (fields[name].unit, fields[name].kind) != (fields[other].unit, fields[other].kind):
                record[name] = replace(word, doubt=f"it is merged with {other}")
        return record

    def _spell(self, table: str, rows: Sequence[Record], units: Mapping[str, str], decimal_mark: str) -> None:
        spec = self.profile.tables[table]
        if table == RATINGS:
            fill_twins(rows, spec)
        for name, column in columns_of(table, spec).items():
            words = dict.fromkeys(row[name] for row in rows if name in row)
            if column.kind == "number":
                unsaid = PLAIN if column.unit in _UNITS_THAT_GO_WITHOUT_SAYING else None
                unit = unit_for(units.get(name, column.unit), column.unit) or unsaid
                spelled = FigureColumn(name, column, unit, decimal_mark, partial(self.report, table)).spell(words)
            else:
                spelled = spell_labels(words, name, column)
            for row in (row for row in rows if name in row):
                row[name] = spelled[row[name]]


def _is_merged_down(word: Word) -> bool:
    return word.ruled is not None and len(word.ruled.rows) > 1


def _is_figure(name: str, fields: Mapping[str, Field]) -> bool:
    return name in fields and fields[name].kind == "number"


def _is_caption(record: Record, fields: Mapping[str, Field]) -> bool:
    """A subheading or a note: one cell of words, or none in the table's columns."""
    filled = {word: name for name, word in reversed(record.items()) if word.text and name in fields}
    if len(filled) != 1 or ("status" in record and record["status"].text):
        return not filled
    ((word, name),) = filled.items()
    is_note = not _is_figure(name, fields) or sum(map(str.isalpha, word.text)) >= _LETTERS_OF_A_NOTE
    return is_note and len(record.keys() - ABOUT_THE_ROW.keys()) > 2
