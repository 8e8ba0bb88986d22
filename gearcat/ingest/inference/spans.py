"""Which columns a word above a table stands over, and so which a size or a speed holds for."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from gearcat.ingest.inference.captions import Caption, captions_of
from gearcat.ingest.inference.grids import Column, Grid, Words
from gearcat.ingest.inference.words import Word

_INPUT_RPM = (50, 12000)
_MECHANISM_GROUP = re.compile(r"M[3-8]")  # of ISO 4301: a duty class that looks like a size


def unrivalled(captions: Sequence[Caption]) -> list[Caption]:
    """Those of a line that states only one value of their kind."""
    return [own for own in captions if all(other.value == own.value for other in captions if other.kind == own.kind)]


def captions_in(line: Words, near: Sequence[Words]) -> list[Caption]:
    """Bare figures are sizes or input speeds if the nearest word that announces either says so."""
    found = [caption for word in line for caption in captions_of(word)]
    if any("class" in word.says.marks and not captions_of(word) for own in near for word in own):
        found = [own for own in found if not _MECHANISM_GROUP.fullmatch(own.word.text)]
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


def share_captions(captions: Sequence[Caption], grid: Grid) -> None:
    for kind in dict.fromkeys(caption.kind for caption in captions):
        own = sorted((caption for caption in captions if caption.kind == kind), key=lambda caption: caption.word.x)
        homes = [column for column in grid.columns if own[0].word in column.header]
        if len({caption.value for caption in own}) == 1 and not homes:
            under = columns_under(own[0].word, grid.columns)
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
        # Two columns that are alike in every way under one caption mean that another caption is lost.
        is_distinct = len({(column.title, caption) for column, caption in pairs.items()}) == len(pairs)
        offsets = [(column.x - caption.word.x) / (pitch or 1) for column, caption in pairs.items()]
        is_regular = bool(offsets) and max(offsets[::each]) - min(offsets[::each]) < 0.45
        if is_distinct and is_regular and min(offsets) > -0.6 and max(offsets) < 0.95:
            shared |= pairs
    spans = [sorted(column.x for column, caption in shared.items() if caption is own) for own in captions]
    if shared and any(a[-1] > b[0] for a, b in pairwise(spans)):
        shared = {}
    if len(shared) >= 2 * len(captions):  # groups of several columns: one amid them is not common to all
        first = min(column.x for column in shared)
        amid = [own for own in columns if own.x > first and {"torque", "power"} & own.says.quantities]
        shared = {
            own: min(captions, key=lambda c: abs(c.word.x - own.x)) for own in amid if _is_near(own, captions, pitch)
        } | shared
    if is_ruled or shared:
        return (ruled if is_ruled else {}) | shared
    runs = groups(columns)
    for caption in captions:
        run = run_under(caption.word, runs) if len(runs) > 1 else columns_under(caption.word, columns)
        others = [own for own in captions if own is not caption and run and run[0].left < own.word.x < run[-1].right]
        shared |= dict.fromkeys(columns_under(caption.word, columns) if others else run, caption)
    return shared


def _is_near(column: Column, captions: Sequence[Caption], pitch: float) -> bool:
    return any(abs(own.word.x - column.x) < 0.55 * pitch for own in captions)


def run_under(word: Word, runs: Sequence[list[Column]]) -> list[Column]:
    run = min(runs, key=lambda own: max(own[0].left - word.x, word.x - own[-1].right))
    return run if run[0].left - 2 * word.size < word.right and word.left < run[-1].right + 2 * word.size else []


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
    return frozenset(said.quantities - {"size"} or said.quantities), said.units, said.marks - {"class", "gear"}


def columns_under(word: Word, columns: Sequence[Column]) -> list[Column]:
    met = [own for own in columns if min(own.right, word.right) - max(own.left, word.left) > 0.25 * word.size]
    nearest = min(columns, key=lambda own: abs(own.x - word.x))
    if word.ruled:
        ruled = [own for own in columns if _in_ruled_span(own, word)]
        is_over = any(own in ruled for own in met or [nearest])
        if is_over and (len(ruled) == 1 or (ruled and len(word.ruled.columns) > 1 and len(ruled) < len(columns))):
            return ruled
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
