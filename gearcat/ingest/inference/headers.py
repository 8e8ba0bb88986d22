"""Shares out the words above a table: to its columns, to groups of columns, and to its title."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from gearcat.ingest.inference.captions import Caption, captions_of
from gearcat.ingest.inference.grids import Column, Grid, Words, settle_decimals
from gearcat.ingest.inference.vocabulary import Says, says, together
from gearcat.ingest.inference.words import Word

_HEADER_GAP = 4.2  # font sizes between two lines of one header
_PROSE_CHARS = 70
_RANGE = re.compile(r"= ?\d[\d.,]* ?(?:-|–|…|\.\.+|~) ?\d")  # such as "i = 5 - 20" in a title
_AMOUNT = re.compile(r"(?!1[., ]?000 |10\^?3 |1 ?/)\d[\d., ]* ?[A-Za-z·.]{1,6}")  # such as "400 Nm" in a title bar
_INPUT_RPM = (50, 12000)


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
        captions = _captions(line, lines[: index + 2])
        stated.append(captions)
        for word in line:
            own = [caption for caption in captions if caption.word is word]
            under = _columns_under(word, grid.columns)
            if index < first_named and not own and not word.says.marks - {"gear"} and len(line) < len(grid.columns) / 2:
                continue  # a title or a picture
            if len(under) > 1:  # rules that are drawn out of line must not give a column its neighbour's header
                under = [c for c in under if not any(o is not word and o.left < c.x < o.right for o in line)] or under
            if not own and (_RANGE.search(word.text) or (_AMOUNT.fullmatch(word.text) and word.says.units)):
                continue
            if len(under) == 1 and (not own or (word.says.named and own[0].kind != "size" and _names_figures(word))):
                under[0].header.append(word)
            elif not own or _names_figures(word):
                spanning.append(word)
    for column in grid.columns:
        describe(column)
    for word in reversed(spanning):
        _spread(word, _columns_under(word, grid.columns), grid.columns)
    for column in list(grid.columns):
        for word in [word for word in column.header if word.says.named]:
            _spread(word, [column], grid.columns)
    grid.titles = [word for line in reversed(titles) for word in line]
    grid.titles[:0] = reversed(spanning)
    for captions in reversed(stated):
        _share_captions(captions, grid)
    for line in reversed(titles):
        captions = _captions(line, [])
        if line is titles[-1] and all(len(own.word.text) < 40 for own in captions):
            _share_captions(captions, grid)
        else:
            grid.captions += unrivalled(captions)
    if not any(own.kind == "size" for own in grid.captions):
        grid.captions += _far_captions(grid, [word for line in (*lines, *titles) for word in line])
    _inherit_sideways(grid.columns)
    _add_torques(torques, grid)
    grid.captions += [caption for word in grid.notes for caption in captions_of(word)]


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
        for power in _columns_under(word, grid.columns)[:1]:
            cells = [replace(word, y=cell.y, ruled=None) for cell in power.cells if not cell.token.is_dash]
            added.append(Column(cells, power.left, power.right, [words[0]], captions=dict(power.captions)))
            describe(added[-1])
    added = [column for column in added if column.cells]
    settle_decimals(added)
    grid.columns = sorted([*grid.columns, *added], key=lambda column: column.left)


def unrivalled(captions: Sequence[Caption]) -> list[Caption]:
    """Those of a line that states only one value of their kind."""
    return [own for own in captions if all(other.value == own.value for other in captions if other.kind == own.kind)]


def describe(column: Column) -> None:
    column.header.sort(key=lambda word: (word.y, word.left))
    column.title = " ".join(" ".join(word.text for word in column.header).split())
    whole = says(column.title)
    # Nearest the figures first. Words and symbols may wrap, but a unit is never put together from two lines.
    column.says = together([*(word.says for word in reversed(column.header)), replace(whole, units=())])
    if "other" in whole.nouns:
        column.says = replace(column.says, nouns=whole.nouns)


def groups(columns: Sequence[Column]) -> list[list[Column]]:
    """The runs of columns that repeat. Those before the first run are shared, and belong to none."""
    kinds = [_kind(column) for column in columns]
    repeated = [index for index, kind in enumerate(kinds) if kind and kind in kinds[index + 1 :]]
    runs: list[list[Column]] = []
    for column, kind in list(zip(columns, kinds, strict=True))[repeated[0] if repeated else 0 :]:
        if not runs or (kind and kind in map(_kind, runs[-1])):
            runs.append([])
        runs[-1].append(column)
    return runs


def _kind(column: Column) -> object:
    said = column.says
    if not said.quantities or column.is_borrowed:
        return None
    return frozenset(said.quantities), said.units, said.marks - {"class", "gear"}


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
        start, below = start - 1, line[0].y
        has_names |= sum(bool(word.says.quantities) and not captions_of(word) for word in line) > 1
    return lines[start:], lines[:start]


def _is_title(line: Words, grid: Grid) -> bool:
    size = grid.columns[-1].cells[0].size
    if len(line) > 2:
        return False
    is_prose = any(len(word.text) > _PROSE_CHARS and word.left < grid.columns[0].right for word in line)
    return is_prose or all(word.size > 1.35 * size and len(word.text) > 12 for word in line)


def _columns_under(word: Word, columns: Sequence[Column]) -> list[Column]:
    met = [own for own in columns if min(own.right, word.right) - max(own.left, word.left) > 0.25 * word.size]
    if word.ruled:
        ruled = [own for own in columns if _in_ruled_span(own, word)]
        is_over = not met or any(own in ruled for own in met)
        if is_over and (len(ruled) == 1 or (ruled and len(word.ruled.columns) > 1 and len(ruled) < len(columns))):
            return ruled
    nearest = min(columns, key=lambda own: abs(own.x - word.x))
    if len(met) > 1:
        return [nearest] if abs(nearest.x - word.x) < 0.25 * abs(met[1].x - met[0].x) and len(met) == 2 else met
    gaps = sorted((max(own.left - word.right, word.left - own.right), index) for index, own in enumerate(columns))
    if met or gaps[0][0] > 5 * word.size:
        return met
    if len(gaps) > 1 and gaps[1][0] - gaps[0][0] < 0.6 * word.size:
        return [columns[index] for index in sorted((gaps[0][1], gaps[1][1]))]
    return [columns[gaps[0][1]]]


def _in_ruled_span(column: Column, word: Word) -> bool:
    own = column.ruled
    if not own or not own.columns or not word.ruled or own.block != word.ruled.block:
        return False
    shared = set(own.columns) & set(word.ruled.columns)
    return len(shared) == len(own.columns) or (bool(shared) and word.left < column.right and column.left < word.right)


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


def _captions(line: Words, near: Sequence[Words]) -> list[Caption]:
    """Bare figures are sizes or input speeds if the nearest word that announces either says so."""
    found = [caption for word in line for caption in captions_of(word)]
    bare = [word for word in line if word.digits or re.fullmatch(r"[A-Z]{1,2}|\d+[A-Z]", word.text)]
    bare = [word for word in bare if not word.says.quantities and not captions_of(word)]
    if not bare:
        return found
    clues = []
    for word in (word for own in near for word in own if word.y <= line[0].y + 1.5 * line[0].size):
        said = word.says
        kind = "size" if "size" in said.nouns and "motor" not in said.marks else ""
        if "speed" in said.quantities and said.marks & {"input", "motor"} and "max" not in said.marks:
            kind = "n1_rpm"
        beside = abs(word.y - line[0].y) < 0.7 * word.size and word.right < bare[-1].left
        reach = max(2 * word.size, (bare[-1].x - bare[0].x) / max(1, len(bare) - 1) / 2)
        over = word.y < line[0].y and word.right > bare[0].left - reach and word.left < bare[-1].right + reach
        # Far above, only a word over the middle of the figures is meant for them.
        is_meant = line[0].y - word.y < 3.5 * word.size or bare[0].right < word.x < bare[-1].left
        if kind and (beside or (over and is_meant)) and not captions_of(word):
            clues.append((not over, abs(word.y - line[0].y), kind))
    for _, _, kind in sorted(clues):
        if kind == "size":
            return found + [Caption(kind, word.text, word) for word in bare]
        speeds = [Caption(kind, word.digits, word) for word in bare if word.digits]
        if speeds and all(_INPUT_RPM[0] <= own.number <= _INPUT_RPM[1] for own in speeds):
            return found + speeds
    return found


def _share_captions(captions: Sequence[Caption], grid: Grid) -> None:
    for kind in dict.fromkeys(caption.kind for caption in captions):
        own = sorted((caption for caption in captions if caption.kind == kind), key=lambda caption: caption.word.x)
        homes = [column for column in grid.columns if own[0].word in column.header]
        if len({caption.value for caption in own}) == 1 and not homes:
            under = _columns_under(own[0].word, grid.columns)
            # A frame size in the header of a column for motors is not the gear unit's.
            is_foreign = len(under) == 1 and any(word.y < own[0].word.y for word in under[0].header)
            if not (kind == "size" and is_foreign and not under[0].says.quantities - {"other", "mass"}):
                grid.captions.append(own[0])
            continue
        for column, caption in _partition(own, grid.columns).items():
            held = column.captions.setdefault(kind, caption)
            if held is not caption and kind == "size" and is_stacked(caption, held):
                column.captions[kind] = replace(held, value=f"{caption.value}/{held.value}")


def is_stacked(upper: Caption, lower: Caption) -> bool:
    """Two designations of the same make, one right above the other."""
    shapes = {re.sub(r"\d", "0", own.value) for own in (upper, lower)}
    is_near = 0 < lower.word.y - upper.word.y < 1.8 * lower.word.size and abs(upper.word.x - lower.word.x) < 10
    return is_near and len(shapes) == 1 and upper.value != lower.value


def _partition(captions: Sequence[Caption], columns: Sequence[Column]) -> dict[Column, Caption]:
    """Which columns each of the captions in one line stands over."""
    if all(any(own.word in column.header for column in columns) for own in captions):
        return {column: own for own in captions for column in columns if own.word in column.header}
    ruled = {column: own for own in captions for column in columns if _in_ruled_span(column, own.word)}
    cells = [own.word.ruled for own in captions]
    is_ruled = None not in cells and len(set(cells)) == len(cells) and set(ruled.values()) == set(captions)
    classes: dict[object, list[Column]] = {}
    for column in columns:
        if kind := _kind(column):
            stated = frozenset((name, own.value) for name, own in column.captions.items() if name != captions[0].kind)
            classes.setdefault((kind, stated), []).append(column)
    pitch = min((b.word.x - a.word.x for a, b in pairwise(captions)), default=0)
    shared: dict[Column, Caption] = {}
    for own in classes.values():
        each, rest = divmod(len(own), len(captions))
        pairs = {} if rest else {column: captions[index // each] for index, column in enumerate(own)}
        if all(abs(column.x - caption.word.x) < 0.95 * pitch for column, caption in pairs.items()):
            shared |= pairs
    if is_ruled or shared:
        return (ruled if is_ruled else {}) | shared
    runs = groups(columns)
    for caption in captions:
        run = run_under(caption.word, runs) if len(runs) > 1 else _columns_under(caption.word, columns)
        others = [own for own in captions if own is not caption and run and run[0].left < own.word.x < run[-1].right]
        shared |= dict.fromkeys(_columns_under(caption.word, columns) if others else run, caption)
    return shared


def run_under(word: Word, runs: Sequence[list[Column]]) -> list[Column]:
    run = min(runs, key=lambda own: max(own[0].left - word.x, word.x - own[-1].right))
    return run if run[0].left - 2 * word.size < word.right and word.left < run[-1].right + 2 * word.size else []


def title_says(grid: Grid) -> tuple[Says, str]:
    """What the nearest title says that names a torque or a power, for figures without a header of their own."""
    named = next((word for word in grid.titles if {"torque", "power"} & set(word.says.named)), None)
    if named is None or abs(named.y - grid.titles[0].y) > 8 * named.size:
        return Says(), ""
    words = sorted((word for word in grid.titles if abs(word.y - named.y) < 1.7 * named.size), key=lambda own: own.left)
    words = [word for word in words if word.y == named.y or not word.says.named]
    return together(word.says for word in words), " ".join(word.text for word in words if word.says.quantities)
