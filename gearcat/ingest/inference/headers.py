"""Shares out the words above a table: to its columns, to groups of columns, and to its title."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from gearcat.ingest.inference.captions import Caption, captions_of
from gearcat.ingest.inference.grids import Column, Grid, Words, settle_decimals
from gearcat.ingest.inference.spans import captions_in, columns_under, share_captions, unrivalled
from gearcat.ingest.inference.words import Word
from gearcat.ingest.vocabulary import Says, says, together

_HEADER_GAP = 4.2  # font sizes between two lines of one header
_PROSE_CHARS = 70
_RANGE = re.compile(r"= ?\d[\d.,]* ?(?:-|–|…|\.\.+|~) ?\d")  # such as "i = 5 - 20" in a title
_AMOUNT = re.compile(r"(?!1[., ]?000 |10\^?3 |1 ?/)\d[\d., ]* ?[A-Za-z·.]{1,6}")  # such as "400 Nm" in a title bar


def read_header(grid: Grid) -> None:
    lines, titles = _header_lines(grid)
    stated: list[list[Caption]] = []
    spanning: Words = []
    torques = _torque_line(lines)
    first_named = next((i for i, line in enumerate(lines) if any(word.says.named for word in line)), 0)
    for index, line in enumerate(lines):
        line = [word for word in line if word not in torques]
        if not line:
            continue
        captions = captions_in(line, lines[: index + 2])
        stated.append(captions)
        for word in line:
            if _announces_sizes(word, lines[index + 1 : index + 3]):
                continue
            own = [caption for caption in captions if caption.word is word]
            under = columns_under(word, grid.columns)
            if index < first_named and not own and not word.says.marks - {"gear"} and len(line) < len(grid.columns) / 2:
                continue  # a title or a picture
            if len(under) > 1:  # rules that are drawn out of line must not give a column its neighbour's header
                under = [c for c in under if not any(o is not word and o.left < c.x < o.right for o in line)] or under
            if len(under) == 2:
                under = [c for c in under if min(line, key=lambda o: abs(o.x - c.x)) is word] or under
            if not own and (_RANGE.search(word.text) or (_AMOUNT.fullmatch(word.text) and word.says.units)):
                continue
            if len(under) == 1 and (not own or (word.says.named and own[0].kind != "size" and _names_figures(word))):
                under[0].header.append(word)
            elif not own or _names_figures(word):
                spanning.append(word)
    _share_thermal_label(grid.columns)
    for column in grid.columns:
        describe(column)
    for word in reversed(spanning):
        _spread(word, columns_under(word, grid.columns), grid.columns)
    for column in list(grid.columns):
        for word in [word for word in column.header if word.says.named]:
            _spread(word, [column], grid.columns)
    grid.titles = [word for line in reversed(titles) for word in line]
    grid.titles[:0] = reversed(spanning)
    for captions in reversed(stated):
        share_captions(captions, grid)
    for line in reversed(titles):
        captions = captions_in(line, [])
        if line is titles[-1] and all(len(own.word.text) < 40 for own in captions):
            share_captions(captions, grid)
        else:
            grid.captions += unrivalled(captions)
    if not any(own.kind == "size" for own in grid.captions):
        grid.captions += _far_captions(grid, [word for line in (*lines, *titles) for word in line])
    _inherit_sideways(grid.columns)
    _add_torques(torques, grid)
    grid.captions += [caption for word in grid.notes for caption in captions_of(word)]


def _announces_sizes(word: Word, below: Sequence[Words]) -> bool:
    """Whether it is a "Size" amid a line of designations, which names them and not the figures under them."""
    if word.says.quantities != {"size"} or captions_of(word):
        return False
    lines = ([own for own in line if any(c.kind == "size" for c in captions_of(own))] for line in below)
    return any(len(sizes) > 2 and sizes[0].left < word.x < sizes[-1].right for sizes in lines)


def _share_thermal_label(columns: Sequence[Column]) -> None:
    """Over figures that are set flush right, a group's label may reach a column's header and miss its figures."""
    labels = {w for own in columns for w in own.header if "thermal" in w.says.marks and not w.says.quantities}
    for label, column in ((label, column) for label in labels for column in columns):
        is_below = all(own.y > label.y + 0.3 * label.size for own in column.header)
        if is_below and any(own.left < label.right and label.left < own.right for own in column.header):
            column.header.append(label)


def _far_captions(grid: Grid, near: Words) -> list[Caption]:
    """A title that stands well to one side of a narrow table."""
    seen = set(near)
    lines = [[word for word in line if word not in seen and not word.in_margin] for line in grid.above[-8:]]
    return [own for line in lines for own in unrivalled([c for word in line for c in captions_of(word) if c.is_sure])]


def _inherit_sideways(columns: Sequence[Column]) -> None:
    """Columns that only a line of speeds or sizes heads are of one quantity."""
    for named, column in (*pairwise(columns), *pairwise(columns[::-1])):
        alike = [kind for kind, own in column.captions.items() if kind in named.captions
                 and named.captions[kind].word.y == own.word.y and named.captions[kind].value != own.value]  # fmt: skip
        if alike and not column.header and column.is_numeric and {"torque", "power"} & named.says.quantities:
            above = named.captions[alike[0]].word.y
            column.header += [word for word in named.header if word.y < above]
            describe(column)


def _torque_line(lines: Sequence[Words]) -> Words:
    """A label and a torque for each size, in the header of a table of powers."""
    if not any("power" in word.says.quantities for line in lines for word in line):
        return []
    named = [word for line in lines for word in line if "torque" in word.says.named]
    for line in lines if len(named) == 1 else ():
        figures = [word for word in line if word.digits]
        if len(figures) > 1 and -0.5 < (line[0].y - named[0].y) / named[0].size < 2.5:
            values = [float(re.sub(r"\D", "", re.split(r"[.,](?!\d{3})", word.digits)[0])) for word in figures]
            is_headed = any(word.y > line[0].y and "power" in word.says.quantities for own in lines for word in own)
            if is_headed and values == sorted(values):
                return [named[0], *figures]
    return []


def _add_torques(words: Words, grid: Grid) -> None:
    """Each becomes a column beside the powers of its size, which then test it."""
    added = []
    for word in words[1:]:
        for power in columns_under(word, grid.columns)[:1]:
            cells = [replace(word, y=cell.y, ruled=None) for cell in power.cells if not cell.token.is_dash]
            added.append(Column(cells, power.left, power.right, [words[0]], captions=dict(power.captions)))
            describe(added[-1])
    added = [column for column in added if column.cells]
    settle_decimals(added)
    grid.columns = sorted([*grid.columns, *added], key=lambda column: column.left)


def describe(column: Column) -> None:
    column.header.sort(key=lambda word: (word.y, word.left))
    column.title = " ".join(" ".join(word.text for word in column.header).split())
    whole = says(column.title)
    # Nearest the figures first. Words and symbols may wrap, but a unit is never put together from two lines.
    column.says = together([*(word.says for word in reversed(column.header)), replace(whole, units=())])
    if "other" in whole.nouns:
        column.says = replace(column.says, nouns=whole.nouns)


def _names_figures(word: Word) -> bool:
    """As "P1 [kW] at 1400 rpm" does, besides stating a speed."""
    return bool({"power", "torque"} & word.says.quantities or "output" in word.says.marks) and not any(
        own.kind in ("size", "power_kw") for own in captions_of(word)
    )


def _header_lines(grid: Grid) -> tuple[list[Words], list[Words]]:
    left, right = grid.columns[0].left, grid.columns[-1].right
    reach = max(60.0, 0.2 * (right - left))
    lines = [[word for word in line if word.right > left - reach and word.left < right + reach] for line in grid.above]
    lines = sorted((line for line in lines if line and line[0].y < grid.top), key=lambda line: line[0].y)
    start, below, has_names = len(lines), grid.top, False
    for line in reversed(lines):
        size = max(grid.columns[0].cells[0].size, min(word.size for word in line))
        if has_names and (below - line[0].y > _HEADER_GAP * size or _is_title(line, grid)):
            break
        if has_names and _heads_ratios(line, lines[start:]):
            break
        start, below = start - 1, line[0].y
        has_names |= sum(bool(word.says.quantities) and not captions_of(word) for word in line) > 1
    return lines[start:], lines[:start]


def _is_title(line: Words, grid: Grid) -> bool:
    size = grid.columns[-1].cells[0].size
    if len(line) > 2:
        return False
    is_prose = any(len(word.text) > _PROSE_CHARS and word.left < grid.columns[0].right for word in line)
    return is_prose or all(word.size > 1.35 * size and len(word.text) > 12 for word in line)


def _heads_ratios(line: Words, below: Sequence[Words]) -> bool:
    """A torque that is named by itself over the header of the ratios is the title of a matrix."""
    named = [word for own in below for word in own if word.says.quantities]
    if len(line) > 1 or "torque" not in line[0].says.nouns or any("torque" in own.says.quantities for own in named):
        return False
    return any("ratio" in own.says.named and line[0].left < own.x < line[0].right for own in named)


def _spread(word: Word, under: list[Column], columns: list[Column]) -> None:
    """A header over several columns serves those that name no other quantity, as far as it stands in their middle."""
    if not under:
        return
    quantities = word.says.quantities

    def is_open(column: Column) -> bool:
        is_below = all(own.y > word.y + 0.3 * word.size for own in column.header)
        fits = not column.says.quantities or (column.says.quantities <= quantities and not column.says.nouns)
        return is_below and fits and column.is_numeric

    first, last = columns.index(under[0]), columns.index(under[-1])
    if quantities & {"torque", "power"} and not (word.ruled and len(word.ruled.columns) == len(under) > 1):
        while first > 0 and last + 1 < len(columns) and is_open(columns[first - 1]) and is_open(columns[last + 1]):
            first, last = first - 1, last + 1
        # One that is set flush left serves the columns to its right that have a unit or a class, and no name.
        while last + 1 < len(columns) and is_open(after := columns[last + 1]) and not after.says.named:
            if not (after.says.units or "class" in after.says.marks):
                break
            last += 1
    for column in columns[first : last + 1]:
        own = column.says.quantities
        is_qualifier = (
            not quantities
            and (word.says.marks - {"gear"} or word.digits)
            and len(word.text) < 60
            and len(under) < len(columns) - 1
        )
        # A header that is not understood may well name another quantity.
        is_free = not own and all(_is_subheader(other) for other in column.header if other.y > word.y)
        if word not in column.header and (is_qualifier or (quantities and (is_free or own & quantities))):
            if (column.says.named or len(word.text) > _PROSE_CHARS) and len(under) > max(3, len(columns) // 2):
                continue  # a title, rather than a header
            column.header.append(word)
            describe(column)


def _is_subheader(word: Word) -> bool:
    return bool(word.digits or word.says.marks or re.fullmatch(r"[A-Z]{1,3}\d?|[\d .,°%=≤≥<>-]+\w?", word.text))


def title_says(grid: Grid) -> tuple[Says, str]:
    """What the nearest title says that names a torque or a power, for figures without a header of their own."""
    named = next((word for word in grid.titles if {"torque", "power"} & set(word.says.named)), None)
    if named is None or abs(named.y - grid.titles[0].y) > 8 * named.size:
        return Says(), ""
    words = sorted((word for word in grid.titles if abs(word.y - named.y) < 1.7 * named.size), key=lambda own: own.left)
    words = [word for word in words if word.y == named.y or not word.says.named]
    return together(word.says for word in words), " ".join(word.text for word in words if word.says.quantities)
