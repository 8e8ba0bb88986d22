"""Shares out the words above a table: to its columns, to groups of columns, and to its title."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from gearcat.ingest.read.page import Word
from gearcat.ingest.tables.captions import Caption, captions_of, unrivalled
from gearcat.ingest.tables.columns import with_decimal_marks
from gearcat.ingest.tables.grid import Column, Grid, Words
from gearcat.ingest.tables.sharing import captions_in, with_captions
from gearcat.ingest.tables.spans import columns_under
from gearcat.ingest.vocabulary import said
from gearcat.schemas.numbers import numbers_in

# In font sizes.
_HEADER_GAP = 4.2  # between two lines of one header
_LOWER_LINE = 0.3
_TITLE_SIZE = 1.35  # of the figures' type
_TORQUE_LINE = (-0.5, 2.5)  # from a label down to the torques that it names
# In characters.
_SPECK_CHARS, _SYMBOL_CHARS, _CAPTION_CHARS, _QUALIFIER_CHARS, _PROSE_CHARS = 1, 12, 40, 60, 70

_SIDE_REACH_PT, _SIDE_REACH_SHARE = 60.0, 0.2  # how far a header may stick out beside its table
_FAR_LINES = 8  # above a table, in which a title to one side of it may stand
_RANGE = re.compile(r"= ?\d[\d.,]* ?(?:-|–|…|\.\.+|~) ?\d")  # such as "i = 5 - 20" in a title
_AMOUNT = re.compile(r"(?!1[., ]?000 |10\^?3 |1 ?/)\d[\d., ]* ?[A-Za-z·.]{1,6}")  # such as "400 Nm" in a title bar
_SUBHEADER = re.compile(r"[A-Z]{1,3}\d?|[\d .,°%=≤≥<>-]+\w?")
_RATED = {"torque", "power"}


def with_header(grid: Grid[Column], header_top: float = -math.inf) -> Grid[Column]:
    """The grid with the header of each column, its titles, and the sizes and speeds that they state."""
    lines, titles = _header_lines(grid)
    if any(line[0].y >= header_top for line in lines):  # what stands above a marked header is a title
        titles += [line for line in lines if line[0].y < header_top]
        lines = [line for line in lines if line[0].y >= header_top]
    torques = _torque_line(lines)
    grid, spanning, stated = _with_single_headers(grid, lines, torques)
    grid = _with_spanning_headers(_with_thermal_label(grid), spanning)
    grid = replace(grid, titles=[*reversed(spanning), *(word for line in reversed(titles) for word in line)])
    speeds = {caption.value for captions in stated for caption in captions if caption.kind == "n1_rpm"}
    for captions in reversed(stated):
        grid = with_captions(grid, captions, has_several_speeds=len(speeds) > 1)
    grid = _with_title_captions(grid, titles, near=[word for line in (*lines, *titles) for word in line])
    grid = _with_torques(_with_headers_passed_on(grid), torques)
    return replace(grid, captions=[*grid.captions, *(caption for word in grid.notes for caption in captions_of(word))])


def _header_lines(grid: Grid[Column]) -> tuple[list[Words], list[Words]]:
    """The lines of the header, and those of the titles above it."""
    left, right = grid.columns[0].left, grid.columns[-1].right
    reach = max(_SIDE_REACH_PT, _SIDE_REACH_SHARE * (right - left))
    lines = [[word for word in line if word.right > left - reach and word.left < right + reach] for line in grid.above]
    lines = sorted((line for line in lines if line and line[0].y < grid.top), key=lambda line: line[0].y)
    start, below, has_names = len(lines), grid.top, False
    for line in reversed(lines):
        is_far = below - line[0].y > _HEADER_GAP * max(grid.columns[0].size, min(word.size for word in line))
        if has_names and (is_far or _is_title(line, grid) or _is_title_of_matrix(line, lines[start:])):
            break
        start, below = start - 1, line[0].y
        if has_names and _is_title_bar(line):
            break
        has_names |= sum(bool(said(word).quantities) and not captions_of(word) for word in line) > 1
    return lines[start:], lines[:start]


def _is_title(line: Words, grid: Grid[Column]) -> bool:
    if grid.page.is_scanned and not (line := [word for word in line if not _is_speck(word)]):
        return True
    is_prose = any(len(word.plain) > _PROSE_CHARS and word.left < grid.columns[0].right for word in line)
    is_large = all(word.size > _TITLE_SIZE * grid.columns[-1].size and len(word.plain) > _SYMBOL_CHARS for word in line)
    return len(line) <= 2 and (is_prose or is_large)


def _is_title_bar(line: Words) -> bool:
    """What names one size and its input speed is the top of its table."""
    kinds = [caption.kind for word in line for caption in captions_of(word) if caption.is_sure]
    return sorted(kinds) == ["n1_rpm", "size"]


def _is_speck(word: Word) -> bool:
    """What OCR makes of a logo or a drawing."""
    return not word.ruled and sum(map(str.isalnum, word.plain)) <= _SPECK_CHARS and not said(word).quantities


def _is_title_of_matrix(line: Words, below: Sequence[Words]) -> bool:
    """A torque that is named by itself over the header of the ratios."""
    naming = [word for words in below for word in words if said(word).quantities]
    if len(line) > 1 or "torque" not in said(line[0]).nouns or any("torque" in said(w).quantities for w in naming):
        return False
    return any("ratio" in said(word).named and line[0].left < word.x < line[0].right for word in naming)


def _with_single_headers(
    grid: Grid[Column], lines: Sequence[Words], torques: Words
) -> tuple[Grid[Column], Words, list[list[Caption]]]:
    """Each word that stands over one column joins its header. Also gives the others, and each line's captions."""
    grid = grid.copy()
    stated = [captions_in([w for w in line if w not in torques], lines[: at + 2]) for at, line in enumerate(lines)]
    spanning: Words = []
    first_named = next((index for index, line in enumerate(lines) if any(said(word).named for word in line)), 0)
    for index, whole in enumerate(lines):
        line = [word for word in whole if word not in torques]
        may_be_title = index < first_named and len(line) < len(grid.columns) / 2
        for word in (word for word in line if not _announces(word, stated[index + 1 :])):
            caption = next((caption for caption in stated[index] if caption.word is word), None)
            if not caption and ((may_be_title and not said(word).marks - {"gear"}) or _is_of_title_bar(word)):
                continue
            under = _columns_headed_by(word, line, grid.columns)
            if len(under) == 1 and (
                not caption or (said(word).named and caption.kind != "size" and _names_figures(word))
            ):
                under[0].header.append(word)
            elif not caption or _names_figures(word):
                spanning.append(word)
    captions = [caption.word for line in stated for caption in line]
    for column in grid.columns:
        column.header = _without_neighbours(column, captions)
        column.add_header()
    return grid, spanning, stated


def _without_neighbours(column: Column, captions: Words) -> Words:
    """A column that is empty on this page leaves its header beside that of the next."""
    over = [word for word in (*column.header, *captions) if column.meets(word)]
    beside = [word for word in column.header if not column.meets(word) and not any(map(word.overlaps, over))]
    named, stray = ({name for word in words for name in said(word).named} for words in (over, beside))
    is_other = named and stray and not named & stray
    return [word for word in column.header if not (is_other and word in beside)]


def _columns_headed_by(word: Word, line: Words, columns: Sequence[Column]) -> list[Column]:
    """Rules that are drawn out of line must not give a column its neighbour's header."""
    under = columns_under(word, columns)
    if len(under) > 1:
        others = [other for other in line if other is not word]
        under = [
            column for column in under if not any(other.left < column.x < other.right for other in others)
        ] or under
    if len(under) == 2:
        under = [column for column in under if min(line, key=lambda other: abs(other.x - column.x)) is word] or under
    return under


def _announces(word: Word, below: Sequence[Sequence[Caption]]) -> bool:
    """Whether it is a "Size" amid designations, or an "Input speed" amid speeds: it names those, not the figures."""
    says = said(word)
    kind = "size" if says.quantities == {"size"} else "n1_rpm" if says.quantities == {"speed"} else ""
    if not kind or captions_of(word) or (kind == "n1_rpm" and "input" not in says.marks):
        return False
    # Saved profiles know the columns under bare numbers by the word that makes those sizes.
    lines = ([c.word for c in line if c.kind == kind and (kind != "size" or captions_of(c.word))] for line in below)
    return any(len(stated) > 2 and stated[0].left < word.x < stated[-1].right for stated in lines)


def _is_of_title_bar(word: Word) -> bool:
    return bool(_RANGE.search(word.plain) or (_AMOUNT.fullmatch(word.plain) and said(word).units))


def _names_figures(word: Word) -> bool:
    """As "P1 [kW] at 1400 rpm" does, besides stating a speed."""
    names = _RATED & said(word).quantities or "output" in said(word).marks
    return bool(names) and not any(caption.kind in ("size", "power_kw") for caption in captions_of(word))


def _is_headed_below(column: Column, word: Word) -> bool:
    return all(other.y > word.y + _LOWER_LINE * word.size for other in column.header)


def _with_thermal_label(grid: Grid[Column]) -> Grid[Column]:
    """Over figures that are set flush right, a group's label may reach a column's header and miss its figures."""
    grid = grid.copy()
    words = (word for column in grid.columns for word in column.header)
    for label in [word for word in words if "thermal" in said(word).marks and not said(word).quantities]:
        for column in grid.columns:
            if _is_headed_below(column, label) and any(map(label.overlaps, column.header)):
                column.add_header([label])
    return grid


def _with_spanning_headers(grid: Grid[Column], spanning: Words) -> Grid[Column]:
    """The lowest first. Then a name over one column may turn out to stand in the middle of several."""
    grid = grid.copy()
    for word in reversed(spanning):
        for column in _columns_served(word, columns_under(word, grid.columns), grid.columns):
            column.add_header([word])
    for home in grid.columns:
        for word in [word for word in home.header if said(word).named]:
            for column in _columns_served(word, [home], grid.columns):
                column.add_header([word])
    return grid


def _columns_served(word: Word, under: list[Column], columns: list[Column]) -> list[Column]:
    """A header over several columns serves those that name no other quantity."""
    says = said(word)
    qualifies = not says.quantities and bool(says.marks - {"gear"} or word.digits)
    qualifies = qualifies and len(word.plain) < _QUALIFIER_CHARS and len(under) < len(columns) - 1
    spans_table = len(under) > max(3, len(columns) // 2)

    def serves(column: Column) -> bool:
        if word in column.header or (spans_table and (column.says.named or len(word.plain) > _PROSE_CHARS)):
            return False  # a title, rather than a header
        # A header that is not understood may well name another quantity.
        is_free = not column.says.quantities and all(_is_subheader(w) for w in column.header if w.y > word.y)
        return qualifies or bool(says.quantities and (is_free or column.says.quantities & says.quantities))

    return list(filter(serves, _reach_of(word, under, columns))) if under else []


def _reach_of(word: Word, under: list[Column], columns: list[Column]) -> list[Column]:
    """The name of a torque or a power reaches past the columns under it, as far as it stands in their middle."""
    quantities = said(word).quantities

    def is_open(index: int) -> bool:
        if not 0 <= index < len(columns):
            return False
        says = columns[index].says
        fits = not says.quantities or (says.quantities <= quantities and not says.nouns)
        return fits and columns[index].is_numeric and _is_headed_below(columns[index], word)

    first, last = columns.index(under[0]), columns.index(under[-1])
    if quantities & _RATED and not (word.ruled and len(word.ruled.columns) == len(under) > 1):
        while is_open(first - 1) and is_open(last + 1):
            first, last = first - 1, last + 1
        # One that is set flush left serves the columns to its right that have a unit or a class, and no name.
        while (
            is_open(last + 1) and not (says := columns[last + 1].says).named and (says.units or "class" in says.marks)
        ):
            last += 1
    return columns[first : last + 1]


def _is_subheader(word: Word) -> bool:
    return bool(word.digits or said(word).marks or _SUBHEADER.fullmatch(word.plain))


def _with_title_captions(grid: Grid[Column], titles: Sequence[Words], near: Words) -> Grid[Column]:
    grid = grid.copy()
    for line in reversed(titles):
        captions = captions_in(line, [])
        if line is titles[-1] and all(len(caption.word.plain) < _CAPTION_CHARS for caption in captions):
            grid = with_captions(grid, captions)
        else:
            grid.captions += unrivalled(captions)
    if not any(caption.kind == "size" for caption in grid.captions):  # it may stand well to one side of a narrow table
        seen = set(near)
        for line in grid.above[-_FAR_LINES:]:
            words = (word for word in line if word not in seen and not word.in_margin)
            grid.captions += unrivalled([caption for word in words for caption in captions_of(word) if caption.is_sure])
    return grid


def _with_headers_passed_on(grid: Grid[Column]) -> Grid[Column]:
    """Columns that only a line of speeds or sizes heads are of one quantity."""
    grid = grid.copy()
    for named, column in (*pairwise(grid.columns), *pairwise(grid.columns[::-1])):
        if column.header or not column.is_numeric or not _RATED & named.says.quantities:
            continue
        for kind, caption in column.captions.items():
            if (other := named.captions.get(kind)) and other.word.y == caption.word.y and other.value != caption.value:
                column.add_header(word for word in named.header if word.y < other.word.y)
                break
    return grid


def _torque_line(lines: Sequence[Words]) -> Words:
    """A label and a torque for each size, in the header of a table of powers."""
    words = [word for line in lines for word in line]
    labels = [word for word in words if "torque" in said(word).named]
    for line in lines if len(labels) == 1 else ():
        figures = [word for word in line if numbers_in(word.digits)]
        values = [numbers_in(word.digits)[0].value for word in figures]
        is_labelled = _TORQUE_LINE[0] < (line[0].y - labels[0].y) / labels[0].size < _TORQUE_LINE[1]
        heads_powers = any(word.y > line[0].y and "power" in said(word).quantities for word in words)
        if (
            len(figures) > 1
            and is_labelled
            and heads_powers
            and 0 < values[0] < values[-1]
            and values == sorted(values)
        ):
            return [*labels, *figures]
    return []


def _with_torques(grid: Grid[Column], torques: Words) -> Grid[Column]:
    """Each becomes a column beside the powers of its size, which then test it."""
    added = []
    for torque in torques[1:]:
        for power in columns_under(torque, grid.columns)[:1]:
            if cells := [replace(torque, y=cell.y, ruled=None) for cell in power.cells if not cell.is_dash]:
                added.append(Column(cells, power.left, power.right, captions=power.captions).add_header(torques[:1]))
    return replace(grid, columns=sorted([*grid.columns, *with_decimal_marks(added)], key=lambda column: column.left))
