"""Tells running heads and feet from the body of a page."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from gearcat.ingest.read.page import Layout, Line

_MARGIN_SHARE = 0.12


def mark_margins(lines: Sequence[Line], height_pt: float) -> list[Line]:
    """Marks the one or two lines at either end of a page that stand apart from the rest."""
    marked = list(lines)
    for order in (range(len(lines)), range(len(lines) - 1, -1, -1)):
        for depth, (index, inner) in enumerate(pairwise(order[:3])):
            line = lines[index]
            if line.layout is not Layout.FREE or min(line.y, height_pt - line.y) > _MARGIN_SHARE * height_pt:
                break
            if abs(lines[inner].y - line.y) - (line.height + lines[inner].height) / 2 > 2 * line.font_size:
                for outer in order[: depth + 1]:
                    marked[outer] = replace(lines[outer], in_margin=True)
    return marked
