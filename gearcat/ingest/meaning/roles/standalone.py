"""The figures of a printed table that holds no ratings."""

import re
from collections import Counter
from typing import NamedTuple

from gearcat.ingest.meaning.roles import keys
from gearcat.ingest.meaning.roles.arranging import QUANTITY, Arranged, labels_by_row
from gearcat.ingest.meaning.roles.figures import (
    STORED,
    Figure,
    Found,
    Keys,
    holds_figures,
    is_blank,
    noted,
    role_named,
    says_of,
    symbol_in,
    terms_of,
    unit_in,
)
from gearcat.ingest.read.page import Word
from gearcat.ingest.tables.blocks import merged, rows_of
from gearcat.ingest.tables.grid import Column, Words
from gearcat.ingest.vocabulary import said
from gearcat.schemas.cells import plain
from gearcat.schemas.roles import Role
from gearcat.schemas.units import PLAIN, US_UNITS, Unit

_TITLE_LINES, _TITLE_CHARS = 12, 90  # a longer text is prose
_LEAST_SYMBOLS = 2  # of a table of dimensions
_SAME_COLUMN = 3  # font sizes from a column to that of the table before
_MOUNTING = re.compile(r"(?:[A-Z]{1,2} ?\d{1,2}[A-Z]?[ ,/-]*)+")
_DUTY = {"hours_per_day", "starts_per_hour"}


class Meaning(NamedTuple):
    role: Role
    words: Words  # that say so


class _Reading(NamedTuple):
    """What holds for the figures of one column and quantity."""

    role: Role
    name: str
    keys: Keys
    unit: Unit | None
    basis: str  # for the unit, where none is printed


Meanings = dict[Column, Meaning]


def meanings_of(table: Arranged, taught: Role | None, before: tuple[Arranged, Meanings] | None) -> Meanings:
    """By its own header, by the same column of the table before, or by the title. Rows may name their own."""
    title = _title(table, taught)
    meanings: Meanings = {}
    for column in table.columns:
        header, head = table.header(column), table.heads.get(column)
        role = role_named(header) if holds_figures(column) else None
        if role is Role.OIL_QUANTITIES and symbol_in(head) and not unit_in(role, header[-1:]):
            role = role if _MOUNTING.fullmatch(symbol_in(head)) else None  # a drawing's note above a dimension
        if role:
            meanings[column] = Meaning(role, header)
        elif (earlier := _meaning_before(table, column, before)) and (not title or title.role is Role.DIMENSIONS):
            meanings[column] = earlier
        elif title and _is_under(title.role, table, column):
            meanings[column] = Meaning(title.role, [*title.words, *header])
    return {column: meaning for column, meaning in meanings.items() if taught in (None, meaning.role)}


def figures_of(table: Arranged, meanings: Meanings, stated: Keys) -> Found:
    by_rows = QUANTITY in table.labels
    columns = [column for column in table.columns if column in meanings or (by_rows and holds_figures(column))]
    found = Found()
    if not (rows := rows_of([column for column in columns if holds_figures(column)])):
        return found
    labels = labels_by_row(table, rows)
    for column in columns:
        of_whole_size = _is_once_for_each_size(column, labels.get("size", []))
        readings: dict[tuple[Word, ...], _Reading | None] = {}  # by the words with which a row names its quantity
        for index, cell in enumerate(merged(column, rows)):
            row = {key: words[index] for key, words in labels.items() if not (of_whole_size and key == "ratio")}
            if (named := tuple(row.pop(QUANTITY, ()))) not in readings:
                readings[named] = _reading(table, column, list(named), meanings, stated)
            if cell and not is_blank(cell) and (reading := readings[named]):
                _add(found, reading, noted(cell, column, reading.unit or PLAIN, reading.basis), row)
    return found


def _reading(table: Arranged, column: Column, named: Words, meanings: Meanings, stated: Keys) -> _Reading | None:
    if not (meaning := Meaning(role, named) if (role := role_named(named)) else meanings.get(column)):
        return None
    name, stored = STORED[meaning.role]
    unit = unit_in(meaning.role, meaning.words) or unit_in(meaning.role, table.around) if stored else PLAIN
    is_assumed = not unit and meaning.role in (Role.DIMENSIONS, Role.OIL_QUANTITIES) and not _has_us_units(table)
    return _Reading(
        meaning.role,
        name or symbol_in(named[0] if named else table.heads.get(column)),
        stated | _keys_of_column(table, column, meaning, meanings),
        PLAIN if is_assumed else unit,
        f"no unit is printed; {stored} is assumed" if is_assumed else "",
    )


def _add(found: Found, reading: _Reading, word: Word, row: dict[str, Words]) -> None:
    """One row may serve several sizes."""
    role, wanted = reading.role, keys.KEYS[reading.role]
    sizes = [keys.label_in([size], "size") for size in row.get("size", [])] or [reading.keys.get("size", "")]
    of_row = {key: keys.label_in(words, key) for key, words in row.items() if key != "size" and key in wanted}
    if not reading.name:
        found.doubts.append((role, "no symbol is legible for it"))
    elif not reading.unit:
        found.doubts.append((role, "no unit is known for it"))
    elif not all(of_row.values()) or ("size" in wanted and not all(sizes)):
        found.doubts.append((role, "its size or another label is missing or doubtful"))
    else:
        for given in (reading.keys | of_row | {"size": size} for size in sizes):
            found.figures.append(Figure(role, reading.name, {key: given[key] for key in wanted if key in given}, word))


def _has_us_units(table: Arranged) -> bool:
    units = says_of(table.grid.page.words if table.grid.page.number else table.around).units
    return any(unit.name in US_UNITS.values() for unit in units)


def _title(table: Arranged, taught: Role | None) -> Meaning | None:
    lines = [[w for w in line if len(w.plain) <= _TITLE_CHARS] for line in table.grid.above[-_TITLE_LINES:]]
    heads = {word for column in table.columns for word in column.header if said(word).units}
    lone = [word for word in heads if sum(word in column.header for column in table.columns) == 1]
    head_y = min((word.y for word in table.heads.values()), default=table.grid.top)
    if taught:
        return Meaning(taught, [word for line in lines for word in line if role_named([word]) is taught])
    if _is_of_service_factors(table):
        return Meaning(Role.SERVICE_FACTORS, [])
    for line in reversed(lines):
        words = [word for word in line if word not in lone or len(line) == 1]
        named = {role: word for word in words if (role := role_named([word]))}
        is_of_other_table = sum(bool(word.digits) for word in line) > 1 and line[0].y < head_y
        if terms_of(words) & {"dimensions", "factor"} or is_of_other_table:
            break
        if "oil" in terms_of(words) and "mounting" in terms_of(w for c in table.labels.values() for w in c.header):
            return Meaning(Role.OIL_QUANTITIES, words)
        if len(named) == 1 and not _has_symbols_of_a_drawing(table):
            return Meaning(min(named), words)
    page = table.grid.page.words if table.grid.page.number else table.around
    is_of_lengths = "dimensions" in terms_of(page) or unit_in(Role.DIMENSIONS, table.around)
    return Meaning(Role.DIMENSIONS, []) if is_of_lengths and _has_symbols_of_a_drawing(table) else None


def _has_symbols_of_a_drawing(table: Arranged) -> bool:
    """Mounting positions and sizes are numbered too, but all with the same letter."""
    words = table.labels[QUANTITY].cells if QUANTITY in table.labels else table.heads.values()
    letters = {symbol[0] for word in words if (symbol := symbol_in(word))}
    is_of_mountings = all(_MOUNTING.fullmatch(word.plain) for word in words) and letters <= set("BVHM")
    are_sizes = "size" not in table.labels and QUANTITY not in table.labels
    return len(letters) >= _LEAST_SYMBOLS and not is_of_mountings and not are_sizes


def _is_of_service_factors(table: Arranged) -> bool:
    """By hours or starts, and by the load or under that name."""
    given = set(table.labels)
    for column in table.columns:
        given |= _keys_of_column(table, column, Meaning(Role.SERVICE_FACTORS, table.header(column)), {}).keys()
    terms = terms_of([*table.grid.titles, *(word for column in table.grid.columns for word in column.header)])
    is_named = "service" in terms or bool(given & {"load", "application"})
    return bool(given & _DUTY) and is_named and "size" not in given and "thermal" not in terms


def _is_under(role: Role, table: Arranged, column: Column) -> bool:
    """Whether a title with this role is meant for the column."""
    head = table.heads.get(column)
    if role is Role.DIMENSIONS:
        units = says_of(table.header(column)).units
        has_other_unit = any(unit.quantity != "other" and len(unit.name) > 1 for unit in units)
        has_digits = all(re.search(r"\d", cell.plain) or is_blank(cell) for cell in column.cells)
        is_unheaded = head is None and len(set(column.values())) > 1 and "?" not in column.cells[0].raw
        return has_digits and not has_other_unit and bool(symbol_in(head) or QUANTITY in table.labels or is_unheaded)
    if role is Role.SERVICE_FACTORS:
        of_column = _keys_of_column(table, column, Meaning(role, table.header(column)), {})
        return holds_figures(column) and (bool(of_column) or len(table.columns) == 1)
    named = says_of(table.header(column)).quantities - {"size", "speed", "ratio", "power", "force", "mass"}
    is_label = head and (keys.band_in(head, "") or _MOUNTING.fullmatch(head.plain))
    return holds_figures(column) and bool(is_label or not (named or (head and said(head).quantities - {"size"})))


def _meaning_before(table: Arranged, column: Column, before: tuple[Arranged, Meanings] | None) -> Meaning | None:
    """A table may go on with the last line of its header alone."""
    if not before or column not in table.heads or not holds_figures(column):
        return None
    earlier, meanings = before
    for other, meaning in meanings.items():
        has_same_head = other in earlier.heads and earlier.heads[other].plain == table.heads[column].plain
        if has_same_head and abs(other.x - column.x) < _SAME_COLUMN * column.size:
            return None if meaning.role is Role.DIMENSIONS else meaning
    return None


def _keys_of_column(table: Arranged, column: Column, meaning: Meaning, meanings: Meanings) -> Keys:
    role, header = meaning.role, table.header(column)
    captions = {caption.kind: caption for caption in table.grid.captions if caption.is_sure} | column.captions
    found = keys.keys_in_header(role, meaning.words, table.around)
    if role in (Role.SERVICE_FACTORS, Role.THERMAL_RATINGS, Role.RADIAL_LOADS):
        stated = {caption.word for caption in column.captions.values()}
        bands = [word for word in header if word not in stated]
        found |= dict(keys.bands_in_header(bands, table.around, list(table.labels)))
    if role is Role.SERVICE_FACTORS:
        return found
    if "size" in captions and "size" not in table.labels:
        found["size"] = captions["size"].value
    if "n1_rpm" in captions:
        found["n1_rpm"] = plain(captions["n1_rpm"].number)
    alike = [other.words for other in meanings.values() if other.role is role]
    if role in (Role.MASSES, Role.OIL_QUANTITIES) and "size" in table.labels and (text := _difference(meaning, alike)):
        found["mounting" if role is Role.OIL_QUANTITIES and _MOUNTING.fullmatch(text) else "build"] = text
    return found


def _difference(meaning: Meaning, alike: list[Words]) -> str:
    """The words of a header that not all columns of its role have."""
    counts = Counter(text for words in alike for text in {word.plain for word in words})
    words = [word for word in meaning.words if counts[word.plain] < len(alike) and not word.plain.endswith(":")]
    return keys.label_in([word for word in words if not role_named([word]) and "oil" not in terms_of([word])], "")


def _is_once_for_each_size(column: Column, sizes: list[Words]) -> bool:
    names = {tuple(word.plain for word in words) for words in sizes}
    return len(column.cells) == len(names) < len(sizes)
