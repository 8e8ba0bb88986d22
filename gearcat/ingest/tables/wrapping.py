"""Joins the lines of cells that wrap, in tables whose rules do not draw a grid."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

from gearcat.ingest.read.frames import around
from gearcat.ingest.read.page import Line, Word

# Distances between lines, in multiples of the font size.
_SET_SOLID = 1.27
_BETWEEN_RULES = 1.7
_RULE_REACH = 4.0
_MAX_LINES = 7


def join_wrapped(lines: Sequence[Line], rules_y: Sequence[float]) -> Iterator[Line]:
    """Lines that stand closer than rows do are one row, unless that would put two figures into one cell."""
    cluster: list[Line] = []
    for line in lines:
        if cluster and not _is_close(cluster[-1], line, rules_y):
            yield from _as_row(cluster)
            cluster = []
        cluster.append(line)
    yield from _as_row(cluster)


def _is_close(above: Line, line: Line, rules_y: Sequence[float]) -> bool:
    size = min(above.font_size, line.font_size)
    if any(above.y < y < line.y for y in rules_y):
        return False
    ruled = any(0 < above.y - y < _RULE_REACH * size for y in rules_y) and any(
        0 < y - line.y < _RULE_REACH * size for y in rules_y
    )
    return line.y - above.y <= size * (_BETWEEN_RULES if ruled else _SET_SOLID)


def _as_row(cluster: list[Line]) -> list[Line]:
    if not 2 <= len(cluster) <= _MAX_LINES:
        return cluster
    cells: list[list[tuple[Line, Word]]] = []
    pieces = [(line, word) for line in cluster for word in line.words]
    for line, word in sorted(pieces, key=lambda piece: piece[1].span):
        if not cells or not any(word.overlaps(other) for _, other in cells[-1]):
            cells.append([])
        cells[-1].append((line, word))
    for (line, word), (other_line, other) in (pair for cell in cells for pair in combinations(cell, 2)):
        if line is other_line or (word.is_figure and other.is_figure):
            return cluster
    if len(cells) < 2:  # a paragraph
        return cluster
    words = tuple(joined([[word] for _, word in sorted(cell, key=lambda pair: pair[0].y)]) for cell in cells)
    return [
        replace(
            cluster[0],
            words=words,
            text="",
            y=(cluster[0].y + cluster[-1].y) / 2,
            height=cluster[-1].y - cluster[0].y,
        )
    ]


def joined(lines: Sequence[Sequence[Word]]) -> Word:
    """The lines of one cell as one word."""
    words = [word for line in lines for word in line]
    if len(words) == 1:
        return words[0]
    return replace(
        words[0],
        raw="\n".join(" ".join(word.raw for word in line) for line in lines),
        place=replace(words[0].place, box=around([word.place.box for word in words if word.place.box])),
        span=(min(word.left for word in words), max(word.right for word in words)),
        doubt=next((word.doubt for word in words if word.doubt), ""),
    )
