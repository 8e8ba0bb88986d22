"""Opened sheets in, validated tables out."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from gearcat.ingest.check.repair.account import signed
from gearcat.ingest.check.repair.rivals import hold_rivals
from gearcat.ingest.check.table import check_table
from gearcat.ingest.locate.borrowing import borrow
from gearcat.ingest.meaning.sheet.columns import NO_KEY, SheetWord, Words
from gearcat.ingest.meaning.sheet.headers import HEADER_REACH, RATINGS, find_header
from gearcat.ingest.meaning.sheet.ratings import take_masses
from gearcat.ingest.meaning.sheet.records import located_in_sheet
from gearcat.ingest.meaning.sheet.rows import Rows
from gearcat.ingest.profile import Profile, TableSpec
from gearcat.ingest.read.sheet.pages import Page, SheetFile
from gearcat.ingest.records import Records
from gearcat.schemas.catalog import Finding, Row, Table
from gearcat.schemas.cells import Cell, Status
from gearcat.schemas.errors import BadInputError, NoHeaderError

_MASS = "mass"


def sheet_tables(files: Sequence[SheetFile], profile: Profile) -> tuple[dict[str, Table], list[Finding]]:
    rows = Rows()
    for file in files:
        _add_file(rows, file, profile)
    if RATINGS in rows.tables and _MASS in profile.tables and "mass_kg" not in profile.tables[RATINGS].stored:
        masses = take_masses(rows.tables[RATINGS], profile.tables[_MASS])
        rows.tables |= {_MASS: rows.tables.get(_MASS, masses)} if masses else {}
    names = {file.source.sha256: file.source.name for file in files}
    found = {
        name: located_in_sheet(name, own, profile.tables[name], names[next(iter(own[0].values())).place.source])
        for name, own in rows.tables.items()
    }
    tables, findings = {}, rows.findings
    for name, (located, spec) in found.items():
        for lender, lender_spec in found.values():
            borrow(located, spec, lender, lender_spec)
        table, own = check_table(located, spec)
        words = _words(located)
        table, left_out = hold_rivals(table, spec, words)
        tables[name] = _as_in_sheet(table, words, profile.tables[name])
        own += left_out
        findings += own
        if not table.rows and not own:
            findings.append(Finding(name, "its rows hold no figures", next(iter(rows.tables[name][0].values())).place))
    return tables, findings


def _add_file(rows: Rows, file: SheetFile, profile: Profile) -> None:
    name = file.source.name
    before = sum(map(len, rows.tables.values())), len(rows.findings)
    has_header = False
    for page in (page for page in file.pages if page.rows):
        place = page.rows[0].place
        where = f'{name}, sheet "{place.sheet}",' if place.sheet else name
        titles = [[entry.raw for entry in row.entries] for row in page.rows[:HEADER_REACH]]
        header = None if page.is_hidden else find_header(titles, profile, f"{page.title} {name}", where)
        if header:
            has_header = True
            rows.add(page, header, profile, where)
        elif _holds_figures(page):
            why = "is hidden" if page.is_hidden else "has no header that the profile knows"
            rows.findings.append(Finding("", f"this worksheet {why}, and is left out", place))
    if not has_header and any(page.rows for page in file.pages):
        remedy = f"Get an empty sheet with: gearcat export {profile.id} ratings --blank"
        raise NoHeaderError(f"{name} has no header of a table of {profile.id}{_widest_row(file)}", remedy)
    if sum(map(len, rows.tables.values())) == before[0]:
        fault = next((f" ({own.place}: {own.message})" for own in rows.findings[before[1] :]), "")
        raise BadInputError(
            f"{name} has no rows{' that can be used' if fault else ''}{fault}", "Fill it in below the header."
        )


def _holds_figures(page: Page) -> bool:
    return sum(entry.raw[:1].isdigit() for row in page.rows for entry in row.entries) > 3


def _widest_row(file: SheetFile) -> str:
    rows = (row for page in file.pages if not page.is_hidden for row in page.rows[:HEADER_REACH])
    texts = max(([entry.raw for entry in row.entries if entry.raw] for row in rows), key=len, default=[])
    shown = "".join(char for char in ", ".join(texts)[:80] if char.isprintable())
    return f' (it has "{shown}")' if shown else ""


def _as_in_sheet(table: Table, words: Words, spec: TableSpec) -> Table:
    """With what validation does not read: tolerances, signs and empty keys."""
    rows = []
    for row in table.rows:
        cells = {name: _restored(name, row.cells, words, spec) for name in row.cells}
        rows.append(Row({name: "" if value == NO_KEY else value for name, value in row.key.items()}, cells))
    return replace(table, rows=tuple(rows))


def _restored(name: str, row: Mapping[str, Cell], words: Words, spec: TableSpec) -> Cell:
    cell = row[name]
    word = words.get((name, cell.place))
    if word is None or cell.value is None:
        return cell
    cell = replace(cell, tolerance=word.tolerance or cell.tolerance)
    formula = spec.fields[name].sign if name in spec.fields else None
    if not formula or cell.number is None:
        return cell
    by_formula = signed(cell, formula, row)
    if not word.is_negative:
        return by_formula
    if by_formula.number is not None and by_formula.number > 0:
        return replace(cell, status=Status.SUSPECT, value=None, evidence=(f"it is negative, but {formula} is not",))
    return replace(cell, value=-cell.number)


def _words(located: Records) -> Words:
    pairs = (pair for record in located.rows() for pair in record.items())
    return {(name, word.place): word for name, word in pairs if isinstance(word, SheetWord)}
