"""The rows under a sheet's header, by table and column name."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations, pairwise

from gearcat.ingest.meaning.sheet.headers import ABOUT_THE_ROW, DIMENSIONS, Header
from gearcat.ingest.meaning.sheet.spelling import decimal_mark, is_unit, key_fits, tidy
from gearcat.ingest.profile import Field, Profile, TableSpec
from gearcat.ingest.read.sheet.pages import Entry, Page, PageRow
from gearcat.schemas.catalog import Finding
from gearcat.schemas.cells import CONSULT, DIMENSIONS_COLUMNS, Place, Status
from gearcat.schemas.errors import BadInputError

_MAX_KEY_WORDS = 12


@dataclass(frozen=True)
class SheetCell:
    entry: Entry
    place: Place
    decimal: str  # the separator that its page uses; empty if that cannot be told
    status: str = ""  # what an export said about its row
    tolerance: str = ""

    @property
    def text(self) -> str:
        return tidy(self.entry.raw)

    @property
    def is_dash(self) -> bool:
        return bool(self.text) and not self.text.strip("-–—−")

    @property
    def is_blank(self) -> bool:
        return not self.text or self.is_dash


SheetRow = dict[str, SheetCell]


@dataclass
class Rows:
    tables: dict[str, list[SheetRow]] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)

    def add(self, page: Page, header: Header, profile: Profile, where: str) -> None:
        table = "" if header.table == DIMENSIONS else header.table
        body = list(self._body(page, header, table))
        self._report_unknown_columns(body, header, table)
        fields = profile.tables[table].fields if table else {}
        words = {name for name, own in fields.items() if own.kind != "number"} | {"size", "family", "variant"}
        words |= {*ABOUT_THE_ROW, *DIMENSIONS_COLUMNS} - {"value"}
        figures = [row.at(index) for row in body for name, index in header.columns.items() if name not in words]
        decimal = decimal_mark(figures, page.delimiter)
        rows = []
        for row in body:
            status = row.at(header.columns["status"]).raw.lower() if "status" in header.columns else ""
            named = ((name, index) for name, index in header.columns.items() if name not in ABOUT_THE_ROW)
            rows.append({name: SheetCell(row.at(index), row.place, decimal, status) for name, index in named})
        rows = [row for row in rows if not _is_caption(row, words)]
        if table and rows and _is_units(rows[0], fields, where):
            del rows[0]
        if table and rows:
            self.tables.setdefault(table, []).extend(rows)
        elif rows:
            if lacking := [name for name in DIMENSIONS_COLUMNS[:4] if name not in header.columns]:
                raise BadInputError(
                    f"{where} has no column {lacking[0]}", f"Dimensions need {', '.join(DIMENSIONS_COLUMNS)}."
                )
            self._add_dimensions(rows, profile)

    def _body(self, page: Page, header: Header, table: str) -> Iterator[PageRow]:
        rows = page.rows[header.row + 1 :]
        named = max(index for index, title in enumerate(header.titles) if title) + 1
        longest = max(len(header.titles), min((len(row.entries) for row in rows), default=0))
        for row in rows:
            titles = [entry.raw for entry in row.entries]
            if titles[:named] == header.titles[:named]:
                continue  # repeated for the next printed page
            if page.delimiter == "," and (len(titles) > longest or any(titles[named:])):
                message = (
                    "a row has more cells than the header, as from a decimal comma without quotes, and is left out"
                )
                self.findings.append(Finding(table, message, row.place))
            else:
                yield row

    def _report_unknown_columns(self, body: Sequence[PageRow], header: Header, table: str) -> None:
        known = set(header.columns.values())
        filled = {i: row.place for row in reversed(body) for i, e in enumerate(row.entries) if e.raw and i not in known}
        for index, place in sorted(filled.items()):
            title = f'"{header.titles[index]}"' if any(header.titles[index : index + 1]) else f"{index + 1} (no header)"
            self.findings.append(Finding(table, f"the profile does not know column {title}, which is left out", place))

    def _add_dimensions(self, rows: Sequence[SheetRow], profile: Profile) -> None:
        """Turns the long form into one row for each key. A symbol without a row is a printed blank."""
        parts = {name.casefold(): name for name, spec in profile.tables.items() if spec.dimensions}
        wide: dict[tuple[str, str], SheetRow] = {}
        unknown: dict[tuple[str, str], Place] = {}
        for row in rows:
            part, symbol, value = (
                parts.get(row["part"].text.casefold().replace(" ", "_")),
                row["symbol"].text,
                row["value"],
            )
            if part is None:
                unknown.setdefault(("", f'the profile has no part "{row["part"].text}"'), value.place)
                continue
            spec = profile.tables[part]
            if symbol not in spec.stored or symbol in spec.keys:
                unknown.setdefault((part, f'the profile has no symbol "{symbol}"'), value.place)
                continue
            if (own := wide.get((part, row["key"].text))) is None:
                blank = replace(value, entry=Entry("-"), status="")
                own = wide[part, row["key"].text] = dict.fromkeys(spec.stored, blank) | _keys(row["key"], spec)
            value = replace(value, tolerance=row["tolerance"].text if "tolerance" in row else "")
            value = replace(value, status=value.status if value.status == CONSULT else Status.SUSPECT)
            known = own[symbol]
            if not known.is_dash and (known.entry, known.tolerance) != (value.entry, value.tolerance):
                value = replace(value, entry=replace(value.entry, doubt=f"{known.place} gives it as {known.text}"))
            own[symbol] = value
        for (part, _), own in wide.items():
            self.tables.setdefault(part, []).append(own)
        self.findings += [
            Finding(part, f"{what}; its rows are left out", place) for (part, what), place in unknown.items()
        ]


def _keys(cell: SheetCell, spec: TableSpec) -> SheetRow:
    """An export joins the keys with spaces, which a key may hold too."""
    if len(spec.keys) == 1:
        return {spec.keys[0]: cell}
    words = cell.text.split()[:_MAX_KEY_WORDS]
    for cuts in combinations(range(1, len(words)), len(spec.keys) - 1):
        texts = [" ".join(words[start:end]) for start, end in pairwise((0, *cuts, len(words)))]
        if all(key_fits(text, spec.fields[name]) for name, text in zip(spec.keys, texts, strict=True)):
            return {name: replace(cell, entry=Entry(text)) for name, text in zip(spec.keys, texts, strict=True)}
    return dict.fromkeys(spec.keys, replace(cell, entry=Entry(cell.text, doubt="it does not name all keys")))


def _is_units(row: SheetRow, fields: Mapping[str, Field], where: str) -> bool:
    """A second line of the header. Other units than the stored ones would make every figure wrong."""
    texts = {name: cell.text for name, cell in row.items() if name in fields and fields[name].kind == "number"}
    if not any(is_unit(text, fields[name].unit) for name, text in texts.items()):
        return False
    if any(text[:1].isdigit() and not is_unit(text, fields[name].unit) for name, text in texts.items()):
        return False
    for name, text in texts.items():
        if (unit := fields[name].unit) and any(map(str.isalpha, text)) and not is_unit(text, unit):
            raise BadInputError(f'{where} gives {name} in "{text}"', f"Convert that column to {unit}.")
    return True


def _is_caption(row: SheetRow, words: set[str]) -> bool:
    """A subheading or a note: one cell of words, or none in the table's columns."""
    filled = {name: cell for name, cell in row.items() if cell.text}
    if len(filled) != 1 or any(cell.status for cell in row.values()):
        return not filled
    ((name, cell),) = filled.items()
    return len(row) > 2 and (name in words or sum(map(str.isalpha, cell.text)) > 3)
