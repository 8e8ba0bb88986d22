"""What a page's legend says that its symbols mean."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from gearcat.ingest.read.page import Layout, Line, Page, Word
from gearcat.ingest.tables.grid import Column, Grid
from gearcat.ingest.vocabulary import Says, says
from gearcat.schemas.units import take_units

Legend = Mapping[str, Says]  # by the symbol, without blanks

_SYMBOL = r"[^\W\d_][\w'.]{0,5}(?: ?\d| [a-z]{1,3}(?= ?[=:\[(]))?"
_UNIT = r"(?: ?[\[(][^\])]{1,10}[\])])?"
_EXPLAINED = re.compile(rf"(?:^|[;,.:)] |\s\s)({_SYMBOL})({_UNIT}) ?(?:[=:]| [-–]) ?(?=[^\W\d])")
_ALONE = re.compile(rf"({_SYMBOL})({_UNIT}) ?[=:]?")
_LEAST_CHARS = 5  # of an explanation
_MOST_WORDS = 6  # of a line of a legend, which may explain two symbols


def legend_of(page: Page, grids: Sequence[Grid[Column]]) -> dict[str, Says]:
    """From the text outside its tables. A symbol that is explained in two ways is not explained."""
    taken = {word.place for grid in grids for column in grid.columns for word in (*column.header, *column.cells)}
    meanings: dict[str, list[Says]] = {}
    for symbol, text in _explanations([line for line in page.lines if taken.isdisjoint(w.place for w in line.words)]):
        meaning = says(text)
        if meaning.nouns and len(text) >= _LEAST_CHARS and not says(symbol).nouns and not says(symbol).units:
            meanings.setdefault(symbol.replace(" ", ""), []).append(replace(meaning, nouns=_subject(text), symbols=()))
    return {symbol: found[0] for symbol, found in meanings.items() if len({one.nouns for one in found}) == 1}


def with_legend(grid: Grid[Column], legend: Legend) -> Grid[Column]:
    """The legend speaks for a column that is headed by a symbol alone. Its title stays as printed."""
    grid = grid.copy()
    for column in (column for column in grid.columns if not column.says.nouns):
        meaning = next((legend[symbol] for word in column.header if (symbol := _bare(word)) in legend), None)
        if meaning and {unit.quantity for unit in column.says.units} <= meaning.quantities:
            marks = meaning.marks | (column.says.marks if meaning.nouns == column.says.symbols else frozenset())
            column.says = replace(meaning, units=column.says.units or meaning.units, marks=marks)
    return grid


def _explanations(lines: Sequence[Line]) -> Iterator[tuple[str, str]]:
    """As "Tr = rated torque", several in a row; or as a symbol with its text beside it, perhaps after its unit."""
    for line in (line for line in lines if not line.figures):
        for text in [line.text] if line.layout is Layout.WORDS else [word.plain for word in line.words]:
            matches = list(_EXPLAINED.finditer(text))
            for match, end in zip(matches, [*(later.start() for later in matches[1:]), None], strict=False):
                yield match[1], f"{text[match.end() : end]} {match[2]}"
        words = [word for word in line.words if word.plain not in "=:–-"]
        units = {before: word.plain for before, word in pairwise(words) if not _bare(word)}
        for symbol, name in pairwise([word for word in words if _bare(word) and len(words) <= _MOST_WORDS]):
            if (alone := _ALONE.fullmatch(symbol.plain)) and " " in name.plain.strip():
                yield alone[1], f"{name.plain} {alone[2]} {units.get(symbol, '')} {units.get(name, '')}"


def _subject(text: str) -> tuple[str, ...]:
    """In "output torque at the input speed", the torque."""
    words = text.split()
    return next(found for count in range(1, len(words) + 1) if (found := says(" ".join(words[:count])).nouns))


def _bare(word: Word) -> str:
    """Without its unit and blanks."""
    return re.sub(r"[\s\[\]()/,]", "", take_units(word.plain)[1])
