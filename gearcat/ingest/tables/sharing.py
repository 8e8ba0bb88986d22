"""Sizes and speeds that stand across a header: which they are, and which columns each holds for."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from gearcat.ingest.read.page import Word
from gearcat.ingest.tables.captions import Caption, captions_of, is_stacked
from gearcat.ingest.tables.grid import Column, Grid, Words, stated_by
from gearcat.ingest.tables.spans import columns_under, in_ruled_span, kind_of, repeating_runs, run_under
from gearcat.ingest.vocabulary import said

_INPUT_RPM = (50, 12000)
_MECHANISM_GROUP = re.compile(r"M[3-8]")  # of ISO 4301: a duty class that looks like a size
_IN_BRACKETS = re.compile(r"^[(\[]|[)\]]$")
_LIKE_WATTS = re.compile(r"\d+W")  # a size, where a header says so
_BARE_SIZE = re.compile(r"[A-Z]{1,2}|\d+[A-Z]")
# In font sizes, from a line of bare figures to the word that says what they are.
_BESIDE, _BELOW, _NEAR_ABOVE, _PAST_THE_ENDS = 0.7, 1.5, 3.5, 2
# In distances between two captions.
_OFFSETS = (-0.6, 0.95)  # of a column from its caption, which may be centred or flush left
_REGULAR = 0.45  # how much the offsets of like columns differ
_AMID = 0.55

_Shares = dict[Column, Caption]


def captions_in(line: Words, near: Sequence[Words]) -> list[Caption]:
    """Bare figures are sizes or input speeds if the nearest word that announces either says so."""
    found = [caption for word in line for caption in captions_of(word)]
    others = [word for words in near for word in words if not captions_of(word)]
    if any("class" in said(word).marks for word in others):
        found = [caption for caption in found if not _MECHANISM_GROUP.fullmatch(caption.word.plain)]
    bare = [word for word in line if word.digits or _BARE_SIZE.fullmatch(word.plain)]
    in_watts = [word for word in bare if _LIKE_WATTS.fullmatch(word.plain)]
    bare = [word for word in bare if word in in_watts or not (said(word).quantities or captions_of(word))]
    for *_, kind in sorted(clue for word in others if bare and (clue := _announcement(word, bare))):
        if kind == "size":
            return [c for c in found if c.word not in bare] + [Caption(kind, word.plain, word) for word in bare]
        speeds = [Caption(kind, word.digits, word) for word in bare if word.digits]
        if speeds and all(_INPUT_RPM[0] <= speed.number <= _INPUT_RPM[1] for speed in speeds):
            return found + speeds
    return found


def _announcement(word: Word, bare: Words) -> tuple[bool, float, str] | None:
    """What a word says that these figures are, after what ranks it: one over them counts first, then the nearest."""
    says, first, last = said(word), bare[0], bare[-1]
    if "speed" in says.quantities and says.marks & {"input", "motor"} and "max" not in says.marks:
        kind = "n1_rpm"
    elif "size" in says.nouns and "motor" not in says.marks:
        kind = "size"
    else:
        return None
    rise = first.y - word.y
    beside = abs(rise) < _BESIDE * word.size and word.right < last.left and -rise <= _BELOW * first.size
    reach = max(_PAST_THE_ENDS * word.size, (last.x - first.x) / max(1, len(bare) - 1) / 2)
    over = rise > 0 and word.right > first.left - reach and word.left < last.right + reach
    # Far above, only a word over the middle of the figures is meant for them.
    is_meant = rise < _NEAR_ABOVE * word.size or first.right < word.x < last.left
    return (not over, abs(rise), kind) if beside or (over and is_meant) else None


def with_captions(grid: Grid[Column], captions: Sequence[Caption], has_several_speeds: bool = False) -> Grid[Column]:
    """Of one line: a value that stands alone holds for the table, and several share its columns out."""
    grid = grid.copy()
    conditions = _conditions(captions, grid.columns) if has_several_speeds else {}
    for column, caption in conditions.items():
        column.captions[caption.kind] = caption
    captions = [caption for caption in captions if caption not in conditions.values()]
    for kind in dict.fromkeys(caption.kind for caption in captions):
        row = sorted((caption for caption in captions if caption.kind == kind), key=lambda caption: caption.word.x)
        heads_a_column = any(row[0].word in column.header for column in grid.columns)
        if len({caption.value for caption in row}) == 1 and not heads_a_column:
            grid.captions += [] if _is_motor_frame(row[0], grid.columns) else row[:1]
            continue
        for column, caption in _shares(row, grid.columns).items():
            held = column.captions.setdefault(kind, caption)
            if held is not caption and kind == "size" and is_stacked(caption, held):
                column.captions[kind] = replace(held, value=f"{caption.value}/{held.value}")
    return grid


def _conditions(captions: Sequence[Caption], columns: Sequence[Column]) -> _Shares:
    """An input speed in brackets under one column's name, as in "M2 (n1 = 1450)", holds for that column."""
    bracketed = [c for c in captions if c.kind == "n1_rpm" and _IN_BRACKETS.search(c.word.plain)]
    under = {caption: columns_under(caption.word, columns) for caption in bracketed}
    is_apart = len({caption.value for caption in bracketed}) == 1
    return {met[0]: caption for caption, met in under.items() if is_apart and len(met) == 1 and met[0].says.named}


def _is_motor_frame(caption: Caption, columns: Sequence[Column]) -> bool:
    """A size in the header of a column for motors is not the gear unit's."""
    under = columns_under(caption.word, columns)
    in_header = len(under) == 1 and any(word.y < caption.word.y for word in under[0].header)
    return caption.kind == "size" and in_header and not under[0].says.quantities - {"other", "mass"}


def _shares(captions: Sequence[Caption], columns: Sequence[Column]) -> _Shares:
    """By the headers that they stand in, by rules and by equal shares, or else by where they stand."""
    if all(any(caption.word in column.header for column in columns) for caption in captions):
        return {column: caption for caption in captions for column in columns if caption.word in column.header}
    return _by_rules(captions, columns) | _in_equal_shares(captions, columns) or _by_position(captions, columns)


def _by_rules(captions: Sequence[Caption], columns: Sequence[Column]) -> _Shares:
    shares = {column: caption for caption in captions for column in columns if in_ruled_span(column, caption.word)}
    cells = {caption.word.ruled for caption in captions} - {None}
    return shares if len(cells) == len(captions) and set(shares.values()) == set(captions) else {}


def _in_equal_shares(captions: Sequence[Caption], columns: Sequence[Column]) -> _Shares:
    """Columns of one kind go to the captions in their order, if that gives each as many, at like distances."""
    kinds: dict[object, list[Column]] = {}
    for column in filter(kind_of, columns):
        others = stated_by(caption for caption in column.captions.values() if caption.kind != captions[0].kind)
        kinds.setdefault((kind_of(column), others), []).append(column)
    pitch = min((right.word.x - left.word.x for left, right in pairwise(captions)), default=0)
    shares: _Shares = {}
    for alike in (alike for alike in kinds.values() if len(alike) % len(captions) == 0):
        each = len(alike) // len(captions)
        pairs = {column: captions[index // each] for index, column in enumerate(alike)}
        # Two columns that are alike in every way under one caption mean that another caption is lost.
        is_distinct = len({(column.title, caption) for column, caption in pairs.items()}) == len(pairs)
        offsets = [(column.x - caption.word.x) / (pitch or 1) for column, caption in pairs.items()]
        is_regular = max(offsets[::each]) - min(offsets[::each]) < _REGULAR
        if is_distinct and is_regular and _OFFSETS[0] < min(offsets) <= max(offsets) < _OFFSETS[1]:
            shares |= pairs
    groups = [sorted(column.x for column in shares if shares[column] is caption) for caption in captions]
    if not shares or any(left[-1] > right[0] for left, right in pairwise(groups)):
        return {}
    if len(shares) >= 2 * len(captions):  # groups of several columns: one amid them is not common to all
        for column in (c for c in columns if c.x > groups[0][0] and {"torque", "power"} & c.says.quantities):
            nearest = min(captions, key=lambda caption: abs(caption.word.x - column.x))
            if abs(nearest.word.x - column.x) < _AMID * pitch:
                shares.setdefault(column, nearest)
    return shares


def _by_position(captions: Sequence[Caption], columns: Sequence[Column]) -> _Shares:
    is_matrix = not any(column.says.quantities & {"torque", "power"} for column in columns)
    runs = [] if is_matrix else repeating_runs(columns)
    shares: _Shares = {}
    for caption in captions:
        under = columns_under(caption.word, columns)
        run = run_under(caption.word, runs) if len(runs) > 1 else under
        is_shared = any(
            other is not caption and run and run[0].left < other.word.x < run[-1].right for other in captions
        )
        shares |= dict.fromkeys(under if is_shared else run, caption)
    return shares
