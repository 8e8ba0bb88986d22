"""Opened sheets in, validated tables out."""

from collections.abc import Sequence

from gearcat.ingest.check.table import check_table
from gearcat.ingest.meaning.profiled.borrowing import borrow
from gearcat.ingest.meaning.sheet.headers import find_table
from gearcat.ingest.meaning.sheet.ratings import RATINGS, take_masses
from gearcat.ingest.meaning.sheet.records import located_in_sheet
from gearcat.ingest.meaning.sheet.rows import Rows
from gearcat.ingest.profile import Profile
from gearcat.ingest.read.sheet.cells import HEADER_REACH, place_of
from gearcat.ingest.read.sheet.opening import SheetFile
from gearcat.schemas.catalog import Finding, Table
from gearcat.schemas.errors import BadInputError, NoHeaderError

_MASS = "mass"
_FIGURES_IN_NOTES = 3  # a cover sheet may have a date and a telephone number


def sheet_tables(files: Sequence[SheetFile], profile: Profile) -> tuple[dict[str, Table], list[Finding]]:
    rows = Rows(profile)
    for file in files:
        _add_file(rows, file)
    if RATINGS in rows.tables and _MASS in profile.tables and "mass_kg" not in profile.tables[RATINGS].stored:
        masses = take_masses(rows.tables[RATINGS], profile.tables[_MASS])
        rows.tables |= {_MASS: rows.tables.get(_MASS, masses)} if masses else {}
    file_names = {file.source.sha256: file.source.name for file in files}
    places = {name: place_of(records[0].values()) for name, records in rows.tables.items()}
    found = {
        name: located_in_sheet(name, records, profile.tables[name], file_names[places[name].source])
        for name, records in rows.tables.items()
    }
    tables, findings = {}, rows.findings
    for name, (located, spec) in found.items():
        for lender, lender_spec in found.values():
            borrow(located, spec, lender, lender_spec)
        tables[name], faults = check_table(located, spec)
        findings += faults if faults or tables[name].rows else [Finding(name, "its rows hold no figures", places[name])]
    return tables, findings


def _add_file(rows: Rows, file: SheetFile) -> None:
    name, profile = file.source.name, rows.profile
    rows_before, findings_before = sum(map(len, rows.tables.values())), len(rows.findings)
    pages, has_header = [page for page in file.pages if page.lines], False
    for page in pages:
        place = page.lines[0].place
        where = f'{name}, sheet "{place.sheet}",' if place.sheet else name
        if found := None if page.is_hidden else find_table(page, profile, name, where):
            has_header, (table, listing) = True, found
            for section in listing.sections():
                rows.add(table, section, where)
        elif sum(word.raw[:1].isdigit() for word in page.words) > _FIGURES_IN_NOTES:
            why = "is hidden" if page.is_hidden else "has no header that the profile knows"
            rows.report("", f"this worksheet {why}, and is left out", place)
    if pages and not has_header:
        remedy = f"Get an empty sheet with: gearcat export {profile.id} ratings --blank"
        raise NoHeaderError(f"{name} has no header of a table of {profile.id}{_widest_row(file)}", remedy)
    if sum(map(len, rows.tables.values())) == rows_before:
        fault = next((f" ({finding.place}: {finding.message})" for finding in rows.findings[findings_before:]), "")
        cause = f"{name} has no rows{' that can be used' if fault else ''}{fault}"
        raise BadInputError(cause, "Fill it in below the header.")


def _widest_row(file: SheetFile) -> str:
    lines = (line for page in file.pages if not page.is_hidden for line in page.lines[:HEADER_REACH])
    texts = max(([word.raw for word in line.words] for line in lines), key=len, default=[])
    shown = "".join(char for char in ", ".join(texts)[:80] if char.isprintable())
    return f' (it has "{shown}")' if shown else ""
