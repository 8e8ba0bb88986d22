"""pdfplumber: the characters and the straight edges of a page, in points from the top left of what is shown."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from gearcat.ingest.read.frames import Frame
from gearcat.ingest.read.pdf.operators import layout_of
from gearcat.ingest.read.pdf.typeset import Char, phrases, text_lines
from gearcat.schemas.cells import Box

_RULE_WIDTH_PT = 2.5
_STRAIGHT_PT = 0.5
_MAX_SLOPE = 0.1  # text at other angles is a watermark or part of a drawing


@dataclass
class Content:
    width_pt: float
    height_pt: float
    chars: dict[Frame, list[Char]] = field(default_factory=dict)  # each in the frame where it stands upright
    rules: list[Box] = field(default_factory=list)  # without width or without height
    shading: list[Box] = field(default_factory=list)  # the edges of filled areas, in the same form


def read_content(page: Any) -> Content:
    # The layout objects, because turning them into pdfplumber's dictionaries takes as long as parsing the page.
    left, low, right, high = _shown_area(page.page_obj)
    content = Content(right - left, high - low)
    frames = [Frame(turns, content.width_pt, content.height_pt) for turns in range(4)]
    by_turns: list[list[Char]] = [[] for _ in frames]
    layout = layout_of(page)
    for item in _leaves(layout):
        box = (item.x0 - left, high - item.y1, item.x1 - left, high - item.y0)
        if hasattr(item, "adv"):
            if (turns := _turns(item)) is not None:
                char = Char(item.get_text(), *frames[turns].upright(box))
                if char.text and char.size > 0:
                    by_turns[turns].append(char)
        elif hasattr(item, "pts"):
            _add_shape(content, item, box)
    # Text that runs off an uncropped page is a table too wide for it; what a crop box hides is meant to be hidden.
    is_cropped = content.width_pt * content.height_pt < layout.width * layout.height - 1
    for frame, chars in zip(frames, by_turns, strict=True):
        if shown := _within(chars, frame.upright((0, 0, content.width_pt, content.height_pt))) if is_cropped else chars:
            content.chars[frame] = shown
    page.close()  # pdfplumber keeps every page's objects until it is told not to
    return content


def _shown_area(page: Any) -> Box:
    """The crop box in pdfminer's coordinates, which start at a corner of the media box and follow /Rotate."""
    x0, y0, x1, y1 = page.mediabox
    (left, right), (low, high) = sorted((x0, x1)), sorted((y0, y1))
    (crop_left, crop_right), (crop_low, crop_high) = sorted(page.cropbox[::2]), sorted(page.cropbox[1::2])
    if max(left, crop_left) < min(right, crop_right) and max(low, crop_low) < min(high, crop_high):
        left, low, right, high = max(left, crop_left), max(low, crop_low), min(right, crop_right), min(high, crop_high)
    return {
        90: (low - y0, x1 - right, high - y0, x1 - left),
        180: (x1 - right, y1 - high, x1 - left, y1 - low),
        270: (y1 - high, left - x0, y1 - low, right - x0),
    }.get(page.rotate, (left - x0, low - y0, right - x0, high - y0))


def _within(chars: list[Char], area: Box) -> list[Char]:
    """Whole phrases, so that the edge cuts no digit off a number."""
    left, top, right, bottom = area
    runs = (
        run for line in text_lines(char for char in chars if top <= char.y <= bottom) for run in phrases(line.chars)
    )
    return [char for run in runs if run[-1].right > left and run[0].left < right for char in run]


def _leaves(container: Any) -> Iterator[Any]:
    for item in container:
        if hasattr(item, "__iter__"):
            yield from _leaves(item)
        else:
            yield item


def _turns(char: Any) -> int | None:
    across, up = char.matrix[:2]
    if char.adv < 0:  # a negative font size turns the text round
        across, up = -across, -up
    if abs(up) <= _MAX_SLOPE * abs(across):
        return 0 if across > 0 else 2
    if abs(across) <= _MAX_SLOPE * abs(up):
        return 1 if up > 0 else 3
    return None


def _add_shape(content: Content, shape: Any, box: Box) -> None:
    left, top, right, bottom = box
    thickness_pt, length_pt = sorted((right - left, bottom - top))
    if length_pt <= _STRAIGHT_PT:
        return
    if thickness_pt <= (_STRAIGHT_PT if len(shape.pts) == 2 else _RULE_WIDTH_PT):
        x, y = (left + right) / 2, (top + bottom) / 2
        if length_pt > 1.5 * thickness_pt:  # a square is a dot, or the joint of two rules
            content.rules.append((left, y, right, y) if right - left > bottom - top else (x, top, x, bottom))
    elif type(shape).__name__ == "LTRect":
        edges = [(left, y, right, y) for y in (top, bottom)] + [(x, top, x, bottom) for x in (left, right)]
        (content.rules if shape.stroke else content.shading).extend(edges)
