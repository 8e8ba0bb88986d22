"""A sheet of enquiries as duties. See docs/duty.md."""

import json
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from gearcat.ingest.read.page import Line, Page, Word
from gearcat.ingest.read.sheet.cells import cells_of, is_stored_number
from gearcat.ingest.read.sheet.opening import has_titles, is_sheet, open_sheet
from gearcat.ingest.read.sheet.titles import Column, Listing, find_listing, folded
from gearcat.intake.enquiry_columns import NUMBERS, SWITCHES, TEXTS, TITLES, nearest_field
from gearcat.schemas.duty import Duty
from gearcat.schemas.encodings import as_utf8, guess_code_page
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.labels import CHOICES
from gearcat.schemas.numbers import decimal_mark_of, is_ambiguous, split_quantity
from gearcat.schemas.units import US_UNITS

_YES_OR_NO = {
    **dict.fromkeys(("yes", "y", "x", "1", "true", "ja", "j", "wahr", "oui", "vrai", "si", "sì", "vero"), True),
    **dict.fromkeys(("no", "n", "0", "false", "nein", "falsch", "non", "faux", "falso"), False),
}
_CHOICES = {folded(label): word for word, label in CHOICES.items() if isinstance(word, str)}
_NAMED_AS_ENQUIRIES = re.compile("[ei]nquir|anfrage|demande|richiest", re.IGNORECASE)
_TOTAL = re.compile(
    r"(?:(?:grand |sub[- ]?)?total[se]?|sum|(?:zwischen|gesamt)?summe|gesamt|(?:genel )?toplam|[合总]计|Σ)\W*",
    re.IGNORECASE,
)
_IF_GARBLED = "If that is garbled, name another with --encoding"
_NEEDED = (
    ("output_speed_rpm", "belt_speed_m_s", "hoist_speed_m_min", "cycle"),
    ("output_power_kw", "output_torque_nm", "belt_pull_n", "hoist_load_kg", "cycle"),
)


@dataclass(frozen=True)
class Enquiry:
    row: int
    reference: str = ""
    customer: str = ""
    catalog: str = ""
    designation: str = ""
    duty: Duty | None = None
    position: str = ""
    problem: str = ""  # why the row cannot be used


def holds_enquiries(path: Path) -> bool:
    return is_sheet(path, lambda text: has_titles(text, TITLES.count))


def read_enquiries(path: Path, warn: Callable[[str], None], encoding: str | None = None) -> list[Enquiry]:
    """What is wrong with a row is that enquiry's problem; what is wrong with the header is raised."""

    def recode(data: bytes) -> bytes:
        if encoding or not (guess := guess_code_page(data)):
            return as_utf8(data, encoding, str(path)) if encoding else data
        warn(f"{path.name} names no encoding; as {guess.encoding} it reads '{guess.example}'. {_IF_GARBLED}")
        return data.decode(guess.encoding, "replace").encode()

    table = _the_table(open_sheet(path, TITLES.count, unhide=True, recode=recode).pages, path, warn)
    if encoding and not table.page.delimiter:
        warn(f"{path.name} is a workbook, which knows its own encoding; {encoding} is not used")
    _check_columns(table, path, warn)
    decimal_mark = _decimal_mark(table, warn)
    usual_width = Counter(row.width for row in (table.header[0], *table.rows)).most_common(1)[0][0]
    stated = (row for row in table.rows if any(word.raw for word in _stated(row, table).values()))
    enquiries = []
    for row in stated:
        if label := _total_label(row, table):
            warn(f"row {row.number} is skipped, since '{label}' marks it as a sum of other rows")
        else:
            enquiries.append(_enquiry(row, table, decimal_mark, usual_width))
    if not enquiries:
        raise BadInputError(f"{path} has no enquiry below its header", "Give each enquiry a row.")
    return enquiries


def _total_label(row: Line, table: Listing) -> str:
    """A customer may be called Total too, but then the row has a reference or a position of its own."""
    texts = {word.text: table.columns.get(int(word.left)) for word in row.words if word.raw and not word.digits}
    label = next((text for text in texts if _TOTAL.fullmatch(text.strip())), "")
    names = (word for column, word in _stated(row, table).items() if column.field in ("reference", "position"))
    field = (texts.get(label) or Column("", "")).field
    is_sum = field in ("reference", "position", "tag") or all(word.text == label for word in names)
    return label if is_sum and (field != "customer" or "reference" in _fields(table) or row is table.rows[-1]) else ""


def _stated(row: Line, table: Listing) -> dict[Column, Word]:
    return {table.columns[index]: word for index, word in cells_of(row).items() if index in table.columns and word.raw}


def _fields(table: Listing) -> set[str]:
    return {column.field for column in table.columns.values()}


def _decimal_mark(table: Listing, warn: Callable[[str], None]) -> str:
    """Stricter than for ratings, since no law would catch 1.500 Nm taken for 1.5: a delimiter alone settles nothing."""
    cells = (word for row in table.rows for column, word in _stated(row, table).items() if column.field in NUMBERS)
    texts = [word.base for word in cells if not is_stored_number(word)]
    mark = decimal_mark_of(texts)
    if (mark, table.page.delimiter) == (".", ";"):  # semicolons speak for decimal commas
        return ""
    figures = (quantity.digits for quantity in map(split_quantity, texts) if quantity)
    if mark and (first := next((digits for digits in figures if is_ambiguous(digits) and mark in digits), None)):
        warn(f"numbers such as {first} are taken as fractions, not as thousands, as the sheet's other figures suggest")
    return mark


def _the_table(pages: Sequence[Page], path: Path, warn: Callable[[str], None]) -> Listing:
    def merit(table: Listing) -> tuple[bool, int, bool]:
        return bool(table.rows), sum(bool(_fields(table) & set(needed)) for needed in _NEEDED), not table.page.is_hidden

    if not (tables := [table for page in pages if (table := find_listing(page, TITLES, least=2))]):
        remedy = "Head its columns with the duty's fields, such as reference, output_speed_rpm and output_power_kw."
        raise BadInputError(f"{path} has no header of enquiries", remedy)
    best = max(map(merit, tables))
    if not best[0]:
        raise BadInputError(f"{path} has no enquiry below its header", "Give each enquiry a row.")
    alike = [table for table in tables if merit(table) == best]
    named = [table for table in alike if _NAMED_AS_ENQUIRIES.search(table.page.title)] or alike
    if len(named) > 1:
        titles = ", ".join(f"'{table.page.title}'" for table in named)
        raise BadInputError(f"{path} has enquiries on several worksheets: {titles}", "Hide or delete all but one.")
    for other in tables:
        if other is not named[0] and other.rows and merit(other)[1] and not other.page.is_hidden:
            warn(f"worksheet '{other.page.title}' is not read; the enquiries are those of '{named[0].page.title}'")
    return named[0]


def _check_columns(table: Listing, path: Path, warn: Callable[[str], None]) -> None:
    filled: dict[int, list[Word]] = {}
    for word in (word for row in table.rows for word in row.words if word.raw):
        filled.setdefault(int(word.left), []).append(word)
    fields = [table.columns[index].field for index in filled if index in table.columns]
    if twice := next((field for field in fields if fields.count(field) > 1), None):
        raise BadInputError(f"{path} has two columns for {twice}", "Delete one, or put # before its title.")
    notes = []
    for index, words in sorted(filled.items()):
        title = table.titles.get(index, "")[:80]
        if column := table.columns.get(index):
            unit = NUMBERS.get(column.field, "")
            quantities = filter(None, (split_quantity(word.base) for word in words))
            if unit in US_UNITS and not column.unit and not all(quantity.rest for quantity in quantities):
                notes.append(f"column '{title}' names no unit; its numbers are taken as {unit}")
        elif title.startswith("#"):
            continue
        elif nearest := nearest_field(title, fields):
            remedy = "Rename it, or put # before its title to leave it out."
            raise BadInputError(f"{path}: there is no field '{title}'; did you mean {nearest}?", remedy)
        elif title:
            notes.append(f"column '{title}' is no field of the duty, and is left out")
        else:
            notes.append(f"column {index + 1} has no title, and is left out")
    for needed in _NEEDED:
        if not set(needed) & _fields(table):
            raise BadInputError(f"{path} has no column {' or '.join(needed[:-1])}", "Add it.")
    for note in notes:
        warn(note)


def _enquiry(row: Line, table: Listing, decimal_mark: str, usual_width: int) -> Enquiry:
    cells = _stated(row, table)
    texts = defaultdict(str, {column.field: cell.text for column, cell in cells.items()})
    enquiry = Enquiry(row.number, texts["reference"], texts["customer"], texts["catalog"], texts["designation"])
    enquiry = replace(enquiry, position=texts["position"])
    width = table.header[0].width
    if table.page.delimiter and (row.width > max(width, usual_width) or row.words[-1].right > width):
        problem = f"It has more cells than the header. Put a value that holds '{table.page.delimiter}' in quotes."
        return replace(enquiry, problem=problem)
    if table.page.delimiter and row.words[-1].doubt:
        return replace(enquiry, problem="The file breaks off in this row. If the row is whole, add a line end.")
    try:
        return replace(enquiry, duty=_duty(cells, decimal_mark))
    except BadInputError as error:
        return replace(enquiry, problem=str(error).removeprefix(": "))


def _duty(cells: Mapping[Column, Word], decimal_mark: str) -> Duty:
    for column, cell in cells.items():
        if cell.doubt:
            raise BadInputError(f"{column.field}: '{cell.raw[:40]}' cannot be used, as {cell.doubt}")
    stated = {column.field: _value(cell, column, decimal_mark) for column, cell in cells.items()}
    return Duty.parse({name: value for name, value in stated.items() if name in Duty.model_fields}, "")


def _value(cell: Word, column: Column, decimal_mark: str) -> Any:
    text = cell.text
    if column.field in NUMBERS:
        # A factor of 1.5 may be shown as 150%.
        is_plain_share = not NUMBERS[column.field] and is_stored_number(cell) and text.endswith("%")
        return _quantity(cell.raw if is_plain_share else cell.base, column.unit, cell.notation.decimal or decimal_mark)
    if column.field in SWITCHES:
        return _YES_OR_NO.get(text.casefold(), text)
    if column.field == "cycle":
        try:
            return json.loads(text)
        except (ValueError, RecursionError):
            raise BadInputError("cycle: it must be a JSON list of steps, as in a duty file") from None
    if column.field in TEXTS:
        return text
    if column.field == "backstop" and _YES_OR_NO.get(text.casefold()) is False:
        return None
    return _CHOICES.get(folded(text), text)


def _quantity(text: str, unit: str, decimal_mark: str) -> str:
    """In a spelling that the duty reads in one way only, if the sheet's decimal mark is known.

    >>> _quantity("1.500", "hp", ","), _quantity("1.500 kW", "hp", "."), _quantity("1.500", "", "")
    ('1500 hp', '1.5000 kW', '1.500')
    """
    if not (quantity := split_quantity(text)):
        return text
    digits = quantity.digits
    if decimal_mark and is_ambiguous(digits):
        digits = f"{digits}0" if decimal_mark in digits else re.sub("[.,]", "", digits)
    return f"{'-' * quantity.is_negative}{digits} {quantity.rest or unit}".strip()
