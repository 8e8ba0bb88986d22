"""pdfplumber: the characters and straight lines of a page, seen or not, in points from the top left of the page."""

import io
import logging
import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

import pdfplumber
from pdfminer.layout import LTChar, LTContainer, LTCurve, LTRect

from gearcat.ingest.read.frames import Frame
from gearcat.ingest.read.pdf.typeset import Char
from gearcat.schemas.cells import Box

Point = tuple[float, float]
Segment = tuple[float, float, float, float]  # from x, y to x, y

_RULE_WIDTH_PT = 2.5
_STRAIGHT_PT = 0.5
_WAVER_PT = 5.0  # of a line that is drawn by hand, and meant to be straight
_LEAST_STROKE_PT = 6.0  # shorter ones are lettering, arrowheads and hatching
_COLOURED = 0.5  # between the strongest and the weakest ink
_MAX_SLOPE = 0.1  # text at other angles is a watermark or part of a drawing
_DESCENT = 0.2  # of the font size, in most fonts
_SLANT = 0.4  # of the font size: italics begin no further left of their origin

# It logs every oddity of a file, which tells a user nothing.
logging.getLogger("pdfminer").setLevel(logging.CRITICAL)


@dataclass
class Content:
    frames: list[Frame]  # by their turns
    chars: list[Char] = field(default_factory=list)  # as they are painted, each in the frame where it stands upright
    origins: list[Point] = field(default_factory=list)  # of each run: what one operator prints
    rules: list[Box] = field(default_factory=list)  # without width or without height
    shading: list[Box] = field(default_factory=list)  # the edges of filled areas, in the same form
    coloured: set[Box] = field(default_factory=set)  # those of the rules that are neither black nor grey
    strokes: list[Segment] = field(default_factory=list)  # other lines: slanted, or drawn by hand
    stand_ins: list[tuple[str, Box]] = field(default_factory=list)  # for annotations that could not be read


def read_content(data: bytes) -> Content:
    """Of a PDF of one page."""
    with pdfplumber.open(io.BytesIO(data)) as document:
        page = document.pages[0]
        left, low, right, high = _shown_area(page.page_obj)
        content = Content([Frame(turns, right - left, high - low) for turns in range(4)])
        state = None
        # The layout objects, because turning them into pdfplumber's dictionaries takes as long as parsing the page.
        for item in _leaves(page.layout):
            box = (item.x0 - left, high - item.y1, item.x1 - left, high - item.y0)
            if isinstance(item, LTChar):
                origin = item.matrix[4] - left, high - item.matrix[5]
                if item.graphicstate is not state:  # the characters of one operator share theirs
                    state = item.graphicstate
                    content.origins.append(origin)
                _add_char(content, item, box, origin)
            elif isinstance(item, LTCurve):
                _add_shape(content, item, box, [(x - left, high - y) for x, y in item.pts])
        for annotation in page.annots:
            x0, y0, x1, y1 = _turned(page.page_obj, annotation["data"]["Rect"])
            content.stand_ins.append((annotation["data"]["Subtype"].name, (x0 - left, high - y1, x1 - left, high - y0)))
    return content


def _shown_area(page: Any) -> Box:
    media, crop = _turned(page, page.mediabox), _turned(page, page.cropbox)
    left, low, right, high = *map(max, media[:2], crop[:2]), *map(min, media[2:], crop[2:])
    return (left, low, right, high) if left < right and low < high else media


def _turned(page: Any, rectangle: Any) -> Box:
    """In pdfminer's coordinates, which start at a corner of the media box and follow /Rotate."""
    x0, y0, x1, y1 = page.mediabox
    (left, right), (low, high) = sorted(rectangle[::2]), sorted(rectangle[1::2])
    return {
        90: (low - y0, x1 - right, high - y0, x1 - left),
        180: (x1 - right, y1 - high, x1 - left, y1 - low),
        270: (y1 - high, left - x0, y1 - low, right - x0),
    }.get(page.rotate, (left - x0, low - y0, right - x0, high - y0))


def _leaves(container: Any) -> Iterator[Any]:
    for item in container:
        if isinstance(item, LTContainer):
            yield from _leaves(item)
        else:
            yield item


def _add_char(content: Content, item: LTChar, box: Box, origin: Point) -> None:
    if (turns := _turns(item)) is None:
        return
    frame = content.frames[turns]
    char = Char(item.get_text(), *frame.upright(box), turns, item.fontname, len(content.origins) - 1)
    if char.text and char.size > 0:
        x, baseline = frame.upright(origin * 2)[:2]
        if abs(x - char.left) < _SLANT * char.size:  # else it is vertical writing, which has no baseline
            char.sag = char.bottom - baseline - _DESCENT * char.size
        content.chars.append(char)


def _turns(char: LTChar) -> int | None:
    across, up = char.matrix[:2]
    if char.adv < 0:  # a negative font size turns the text round
        across, up = -across, -up
    if abs(up) <= _MAX_SLOPE * abs(across):
        return 0 if across > 0 else 2
    if abs(across) <= _MAX_SLOPE * abs(up):
        return 1 if up > 0 else 3
    return None


def _add_shape(content: Content, shape: LTCurve, box: Box, points: list[Point]) -> None:
    left, top, right, bottom = box
    thickness_pt, length_pt = sorted((right - left, bottom - top))
    if length_pt <= _STRAIGHT_PT:
        return
    x, y = (left + right) / 2, (top + bottom) / 2
    axis = (left, y, right, y) if right - left > bottom - top else (x, top, x, bottom)
    if thickness_pt <= (_STRAIGHT_PT if len(points) == 2 else _RULE_WIDTH_PT):
        if length_pt > 1.5 * thickness_pt:  # a square is a dot, or the joint of two rules
            content.rules.append(axis)
            if _is_coloured(shape.stroking_color if shape.stroke else shape.non_stroking_color):
                content.coloured.add(axis)
    elif isinstance(shape, LTRect):
        edges = [(left, y, right, y) for y in (top, bottom)] + [(x, top, x, bottom) for x in (left, right)]
        (content.rules if shape.stroke else content.shading).extend(edges)
    elif (shape.stroke and points[0] != points[-1]) or _is_sliver(points):
        steps = [axis] if thickness_pt <= _WAVER_PT else [(*start, *end) for start, end in pairwise(points)]
        content.strokes += [step for step in steps if math.dist(step[:2], step[2:]) >= _LEAST_STROKE_PT]


def _is_coloured(colour: Any) -> bool:
    """Of RGB or CMYK."""
    inks = colour[:3] if isinstance(colour, tuple | list) and len(colour) in (3, 4) else ()
    return all(isinstance(ink, int | float) for ink in inks) and bool(inks) and max(inks) - min(inks) > _COLOURED


def _is_sliver(points: list[Point]) -> bool:
    """A slanted line that is drawn as a thin rectangle."""
    sides = sorted(math.dist(start, end) for start, end in pairwise(points)) if len(points) in (4, 5) else []
    return bool(sides) and sides[-3] <= _RULE_WIDTH_PT
