"""The output shaft from the side and from its end, drawn from the stored dimensions."""

import math

from markupsafe import Markup

from gearcat.output import views
from gearcat.output.drawing import INK, MUTED, Drawing, Point
from gearcat.output.wording import Wording
from gearcat.schemas.papers import Measure, Outline
from gearcat.schemas.phrases import phrase

_WIDTH, _HEIGHT = 236, 128
_AXIS_Y = 66
_SHOULDER_X, _END_VIEW_X = 22, 180
_LONGEST, _THICKEST = 88, 54
_CENTRE_LINE = "7 2 1 2"


def shaft_sketch(outline: Outline, wording: Wording, tint: str) -> Markup | None:
    """To scale where a dimension is given. None without a sound diameter, which sets the scale."""
    mm = {name: cited.cell.number for name, cited in outline.measures.items() if cited.cell.number}
    if "shaft_diameter" not in mm:
        return None

    def label(name: Measure) -> str:
        cited = outline.measures[name]
        return views.marked_figure(cited, wording) if cited.cell.value is not None else "?"

    diameter_mm, is_solid = mm["shaft_diameter"], outline.shaft == "solid"
    length_mm = mm.get("shaft_length", 1.7 * diameter_mm)
    scale = min(_LONGEST / length_mm, _THICKEST / diameter_mm / (1 if is_solid else 1.35))
    radius, end_x = scale * diameter_mm / 2, _SHOULDER_X + scale * length_mm
    top, bottom, outer = _AXIS_Y - radius, _AXIS_Y + radius, radius * (1 if is_solid else 1.45)
    sketch = Drawing(_WIDTH, _HEIGHT, wording.say(phrase("Output shaft")))
    has_key = "key_width" in mm or "over_key" in mm
    rise = scale * (mm["over_key"] - diameter_mm) if "over_key" in mm else 0.12 * radius
    half_key = scale * mm["key_width"] / 2 if "key_width" in mm else 0.26 * radius

    if is_solid:
        sketch.box((4, top - 14), (_SHOULDER_X - 6, bottom + 14), tint, MUTED, 0.5)
        sketch.box((_SHOULDER_X - 6, top - 4), (_SHOULDER_X, bottom + 4), "white")
        corners = [(end_x - 2, top), (end_x, top + 2), (end_x, bottom - 2), (end_x - 2, bottom)]
        sketch.path((_SHOULDER_X, top), *corners, (_SHOULDER_X, bottom), width=0.8, fill="white")
        sketch.circle((_END_VIEW_X, _AXIS_Y), radius, "white")
    else:
        sketch.box((_SHOULDER_X, _AXIS_Y - outer), (end_x, _AXIS_Y + outer), tint)
        sketch.box((_SHOULDER_X, top), (end_x, bottom), "white")
        sketch.circle((_END_VIEW_X, _AXIS_Y), outer, tint)
        sketch.circle((_END_VIEW_X, _AXIS_Y), radius, "white")

    if has_key:
        seat_y = _AXIS_Y - math.sqrt(max(radius**2 - half_key**2, 0))
        left, right, key_top = _END_VIEW_X - half_key, _END_VIEW_X + half_key, top - rise
        if is_solid:
            inset = scale * (length_mm - min(mm.get("key_length", 0.8 * length_mm), length_mm)) / 2
            sketch.box((_SHOULDER_X + inset, key_top), (end_x - inset, top), tint)
            sketch.box((left, key_top), (right, top + 1.5 * rise), tint)
            if "key_length" in outline.measures:
                _across(sketch, _SHOULDER_X + inset, end_x - inset, key_top, top - 18, label("key_length"))
        else:
            sketch.box((_SHOULDER_X, key_top), (end_x, top), "white")
            sketch.box((left, key_top), (right, seat_y + 1), "white", "none")
            sketch.path((left, seat_y), (left, key_top), (right, key_top), (right, seat_y), width=0.8)
        if "key_width" in outline.measures:
            _across(sketch, left, right, key_top, _AXIS_Y - outer - 18, label("key_width"))
        if "over_key" in outline.measures:
            _upward(sketch, key_top, bottom, _END_VIEW_X, _END_VIEW_X + outer + 18, label("over_key"))

    if is_solid and "thread" in outline.measures:
        hole = 0.22 * radius
        corners = [(end_x, _AXIS_Y - hole), (end_x - 4 * hole, _AXIS_Y - hole), (end_x - 4 * hole, _AXIS_Y + hole)]
        sketch.path(*corners, (end_x, _AXIS_Y + hole), dash="2 1.2")
        sketch.circle((_END_VIEW_X, _AXIS_Y), hole, width=0.5)
        sketch.path((_END_VIEW_X - hole / 2, _AXIS_Y + hole), (_END_VIEW_X - 10, bottom + 11))
        sketch.text((_END_VIEW_X - 10, bottom + 18), label("thread"))

    sketch.path((0, _AXIS_Y), (end_x + 5, _AXIS_Y), stroke=MUTED, dash=_CENTRE_LINE)
    sketch.path((_END_VIEW_X - outer - 4, _AXIS_Y), (_END_VIEW_X + outer + 4, _AXIS_Y), stroke=MUTED, dash=_CENTRE_LINE)
    sketch.path((_END_VIEW_X, top - rise - 4), (_END_VIEW_X, _AXIS_Y + outer + 4), stroke=MUTED, dash=_CENTRE_LINE)
    _upward(sketch, top, bottom, end_x, end_x + 20, f"Ø{label('shaft_diameter')}")
    if "shaft_length" in outline.measures:
        _across(sketch, _SHOULDER_X, end_x, _AXIS_Y + outer, _AXIS_Y + outer + 22, label("shaft_length"))
    return sketch.to_markup()


def _across(sketch: Drawing, left: float, right: float, from_y: float, y: float, text: str) -> None:
    past = math.copysign(2, y - from_y)
    for x in (left, right):
        sketch.path((x, from_y + past / 2), (x, y + past), stroke=MUTED, width=0.3)
    _arrows(sketch, (left, y), (right, y))
    sketch.text(((left + right) / 2, y - 3), text)


def _upward(sketch: Drawing, top: float, bottom: float, from_x: float, x: float, text: str) -> None:
    for y in (top, bottom):
        sketch.path((from_x + 1, y), (x + 2, y), stroke=MUTED, width=0.3)
    _arrows(sketch, (x, top), (x, bottom))
    sketch.text((x - 3, (top + bottom) / 2), text, upright=True)


def _arrows(sketch: Drawing, start: Point, end: Point) -> None:
    sketch.path(start, end)
    length = math.dist(start, end)
    for (x, y), other in ((start, end), (end, start)) if length else ():
        along, up = (other[0] - x) / length, (other[1] - y) / length
        wings = ((x + 4 * along + side * up, y + 4 * up - side * along) for side in (1, -1))
        sketch.path((x, y), *wings, stroke="none", fill=INK)
