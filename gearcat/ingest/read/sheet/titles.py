"""Finds a sheet's header among its lines, and tells by each title which field a column holds, and in which unit."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

from gearcat.ingest.read.page import Line, Page, Word
from gearcat.ingest.read.sheet.cells import HEADER_REACH, cells_of
from gearcat.schemas.units import unit_for

LONGEST_TITLE = 100
BRACKETED = re.compile(r"(.+?)\s*[\[(]([^\[(]*)[\])]")
UNIT_IN_NAME = re.compile(r"_(?:rpm|kw|nm|pct|percent|c|m|h|n|mm|kg|kgm2|m_s|m_min|deg)$")
_SAYS_NOTHING = re.compile(r"[-–]?|1?/h|per hour|y(?:es)?/no?|optional|required|i|: ?1", re.IGNORECASE)
_FOOTNOTE = re.compile(r"(?<=\S)\s*(?:\*+\)?|[†‡▲△]+|\([1-9*]\)|\[[1-9]\]| \(?[a-f]\))$")
_OPEN_FOOTNOTE = re.compile(r"(?<=\S)\s*[1-9]\)$")
_FIGURE = re.compile(r"[-+−]?[.,]?\d(?!/min)")
_MAX_HEADER_LINES = 3  # groups, titles and units


class Column(NamedTuple):
    field: str
    unit: str = ""  # of the numbers that name none; empty where the title does not say


@dataclass(frozen=True, eq=False)
class Titles:
    """Those that one kind of sheet may have."""

    units: Mapping[str, str]  # by field, the unit that it is stored in
    aliases: Mapping[str, str] = field(default_factory=dict)  # further titles, each with its field
    names_bind: bool = False  # a title such as "power_kw [hp]" says two things, and is not understood

    @cached_property
    def fields(self) -> dict[str, str]:
        """By folded title. Case counts only where it has to, as between the dimensions h and H."""
        counts = Counter(map(folded, self.units))
        titles = {folded(name): name for name in self.units}
        for title, name in (*((UNIT_IN_NAME.sub("", name), name) for name in self.units), *self.aliases.items()):
            titles.setdefault(folded(title), name)
        return {title: name for title, name in titles.items() if title and counts[title] < 2}

    def column_of(self, title: str) -> Column | None:
        """
        >>> titles = Titles({"torque_nm": "Nm"})
        >>> titles.column_of("TORQUE in kNm *"), titles.column_of("Torque").unit, titles.column_of("Torque (kW)")
        (Column(field='torque_nm', unit='kNm'), '', None)
        """
        title = " ".join(title.split()).rstrip(":*? ")
        if len(title) > LONGEST_TITLE or title.startswith("#"):
            return None
        for stem, unit in _readings(title):
            if (name := stem if stem in self.units else self.fields.get(folded(stem))) is None:
                continue
            stored, is_full_name = self.units[name], folded(stem) == folded(name)
            if _SAYS_NOTHING.fullmatch(unit):
                return Column(name, stored if is_full_name else "")
            given = unit_for(unit := re.sub(r"^h/d(?:ay)?$", "h", unit), stored)
            is_bound = self.names_bind and is_full_name and UNIT_IN_NAME.search(name)
            if given and not (is_bound and (given.scale, given.zero) != (1, 0)):
                return Column(name, unit)
        return None

    def count(self, titles: Sequence[str]) -> int:
        return len({column.field for title in titles if title and (column := self.column_of(title))})


@dataclass(frozen=True)
class Listing:
    """A header of one or more lines, and the rows below it."""

    page: Page
    known: Titles
    header: tuple[Line, ...]
    titles: Mapping[int, str]  # by column, with what all lines of the header say
    body: range  # of the page's lines

    @cached_property
    def columns(self) -> dict[int, Column]:
        return {index: column for index, title in self.titles.items() if (column := self.known.column_of(title))}

    @cached_property
    def rows(self) -> list[Line]:
        """Printed lists repeat the header, and rule it off with dashes."""
        repeats = {line.text for line in self.header}
        lines = self.page.lines[self.body.start : self.body.stop]
        return [line for line in lines if line.text not in repeats and line.text.strip("-–= ")]

    def sections(self) -> Iterator["Listing"]:
        """Parted wherever other titles or units begin to hold."""
        section = self
        for index in self.body:
            line = self.page.lines[index]
            if index < section.body.start or _has_figure(line) or line.text in {old.text for old in section.header}:
                continue
            if all(word.is_void for word in line.words):
                continue
            if self.known.count([word.base for word in line.words]) >= max(2, len(section.columns) - 1):
                following = listing_at(self.page, index, self.known)
            elif _has_units(line, section):
                first = section.header[0]
                following = _with_line(replace(section, header=(first,), titles=_titles_of(first)), index)
            else:
                continue
            yield replace(section, body=range(section.body.start, index))
            section = following
        yield section


def find_listing(page: Page, known: Titles, least: int) -> Listing | None:
    """Under the first of those lines near the top that have the most known titles, and at least `least`."""
    counts = [known.count([word.base for word in line.words]) for line in page.lines[:HEADER_REACH]]
    return listing_at(page, counts.index(max(counts)), known) if max(counts, default=0) >= least else None


def listing_at(page: Page, index: int, known: Titles) -> Listing:
    """The header goes on below this line where cells are merged down, or where units or more titles follow."""
    first = page.lines[index]
    listing = Listing(page, known, (first,), _titles_of(first), range(index + 1, len(page.lines)))
    for below in listing.body[: _MAX_HEADER_LINES - 1]:
        line = page.lines[below]
        if _has_figure(line):
            break
        longer = _with_line(listing, below)
        is_merged = not set(line.words).isdisjoint(first.words)
        if not (is_merged or _has_units(line, listing) or len(longer.columns) > len(listing.columns)):
            break
        listing = longer
    return listing


@lru_cache(maxsize=4096)
def folded(text: str) -> str:
    """
    >>> folded(" Torque [N·m] "), folded("n₁ RPM")
    ('torquenm', 'n1rpm')
    """
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", text).casefold())


def split_footnote(text: str) -> tuple[str, str]:
    """The text, and the mark that is typed after it.

    >>> split_footnote("H50 (1)"), split_footnote("4501)"), split_footnote("450**"), split_footnote("n (min-1)")
    (('H50', '(1)'), ('450', '1)'), ('450', '**'), ('n (min-1)', ''))
    """
    if text[-1:].isalnum() or text.startswith("*"):
        return text, ""
    mark = _FOOTNOTE.search(text) or (text.count(")") > text.count("(") and _OPEN_FOOTNOTE.search(text))
    return (text[: mark.start()], mark[0].strip()) if mark else (text, "")


@lru_cache(maxsize=4096)
def _readings(title: str) -> tuple[tuple[str, str], ...]:
    """Each way to part a title into a name and a unit."""
    readings = []
    for text in dict.fromkeys((split_footnote(title)[0], title)):
        if bracketed := BRACKETED.fullmatch(text):
            readings.append((bracketed[1], bracketed[2].strip().removeprefix("in ")))
        readings.append((text, ""))
        gaps = re.finditer(r" in | / |[ _,]+", text)
        readings += [(text[: gap.start()], text[gap.end() :].replace("_", " ")) for gap in gaps]
    return tuple(readings)


def _titles_of(line: Line) -> dict[int, str]:
    return {int(word.left): word.base for word in line.words}


def _with_line(listing: Listing, index: int) -> Listing:
    line, titles = listing.page.lines[index], dict(listing.titles)
    above = cells_of(listing.header[-1])
    for word in line.words:
        column = int(word.left)
        if above.get(column) is not word:
            upper = listing.titles.get(column) or (above[column].base if column in above else "")
            titles[column] = _joined(upper, word, listing.known)
    return replace(listing, header=(*listing.header, line), titles=titles, body=range(index + 1, listing.body.stop))


def _joined(upper: str, word: Word, known: Titles) -> str:
    """What stands below a quantity and is not understood may be its unit, so then the column is not understood."""
    upper, lower = split_footnote(upper)[0], split_footnote(word.base)[0]
    with_unit = f"{upper} [{lower.strip('[]()')}]"
    for title in (with_unit, f"{upper} {lower}", lower) if upper else (lower,):
        if known.column_of(title):
            return title
    if column := known.column_of(upper):
        stored = known.units[column.field]
        if (
            not stored
            or not folded(lower)
            or (column.unit and unit_for(lower, stored) == unit_for(column.unit, stored))
        ):
            return upper
    return with_unit if upper else lower


def _has_figure(line: Line) -> bool:
    return any(_FIGURE.match(word.base) for word in line.words)


def _has_units(line: Line, listing: Listing) -> bool:
    cells = cells_of(line)
    stored = {index: listing.known.units[column.field] for index, column in listing.columns.items()}
    texts = ((cells[index].base, unit) for index, unit in stored.items() if unit and index in cells)
    return any(unit_for(text, unit) or text.startswith("[") for text, unit in texts)
