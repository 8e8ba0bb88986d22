"""The questionnaire: its pages from a template, and a form field over each box that the template marks by its id."""

import re
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Any

from gearcat.output import form_font, views
from gearcat.output.documents import Heading
from gearcat.output.forms import Field, Spot, with_fields
from gearcat.output.render import Pdf, lay_out, write_pdf
from gearcat.output.sandbox import render_html, wording_of
from gearcat.output.wording import Wording
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.forms import STAMP_FIELD, VERSION, Stamp
from gearcat.schemas.papers import Question, Step
from gearcat.schemas.style import Style
from gearcat.schemas.units import to_unit

_PT_PER_PX = 0.75
_THIRD_PT, _GAP_PT = 168.0, 10.0  # a column of questionnaire.css on A4, the narrower paper
_TICK_PT = 18.0  # an option's mark and the space after its label
_OPTION_SIZE_PT = 7.5


def questionnaire_pdf(heading: Heading, steps: Sequence[Step], style: Style) -> Pdf:
    wording = wording_of(style)
    entries = [entry for step in steps for entry in step.all_entries]
    html = render_html(
        "questionnaire.html",
        style,
        **vars(heading),
        steps=steps,
        has_workings=not all(entry.name for entry in entries),
        span=lambda entry: _span(entry, wording),
        lines=lambda entry: _lines(entry, wording),
        trace=views.trace(views.citations(None, [heading.candidate] if heading.candidate else [])),
    )
    document = lay_out(html, style)
    spots = _take_spots(document)
    asked = [entry for entry in entries if entry.name]
    fields = [field for entry in asked for field in _fields(entry, spots, wording)]
    stamp = Stamp(
        version=VERSION,
        language=wording.language,
        fields=len(fields),
        units={entry.unit: wording.unit(entry.unit) for entry in asked if wording.converts(entry.unit)},
        exact={
            entry.name: (text, entry.value)
            for entry in asked
            if isinstance(entry.value, float)
            and (to_unit(text := _text(entry, wording), "") != entry.value or wording.converts(entry.unit))
        },
    )
    return with_fields(write_pdf(document, style), fields, {STAMP_FIELD: stamp.model_dump_json()})


def _take_spots(document: Any) -> dict[str, Spot]:
    """Where the boxes lie. Their anchors are taken out, or each would become a named destination."""
    spots = {}
    for number, page in enumerate(document.pages):
        for anchor in [name for name in page.anchors if name.startswith("field:")]:
            left, top, right, bottom = (edge * _PT_PER_PX for edge in page.anchors.pop(anchor))
            height = page.height * _PT_PER_PX
            spots[anchor] = Spot(number, (left, height - bottom, right, height - top))
    return spots


def _fields(entry: Question, spots: Mapping[str, Spot], wording: Wording) -> Iterator[Field]:
    try:
        option_spots = {word: spots[f"field:{entry.name}:{word}"] for word in entry.options or ("",)}
    except KeyError as error:
        cause = f"The style's questionnaire has no box for {entry.name}"
        raise BadInputError(cause, f"Its template needs an element with the id {error}.") from None
    label = wording.say(entry.label)
    ticked = entry.value if isinstance(entry.value, tuple) else ()
    if entry.multiple:
        for word, spot in option_spots.items():
            tooltip = f"{label}: {wording.say(entry.options[word])}"
            yield Field(f"{entry.name}_{word}", tooltip, word if word in ticked else "", {word: spot}, exclusive=False)
    elif entry.options:
        yield Field(entry.name, label, "".join(ticked), option_spots)
    else:
        tooltip = f"{label} [{wording.unit(entry.unit)}]" if entry.unit else label
        yield Field(entry.name, tooltip, _text(entry, wording), option_spots, _lines(entry, wording))


def _text(entry: Question, wording: Wording) -> str:
    """An answer as it can be read back: without group separators, and never like the ambiguous 1.500.

    >>> [_text(Question("", value), Wording("de")) for value in (21885.0, 0.75, 1.125, 1e-7, None)]
    ['21885', '0,75', '1,1250', '0,0000001', '']
    """
    if not isinstance(entry.value, int | float):
        return str(entry.value or "")
    value = round(wording.converted(entry.value, entry.unit), 12)
    digits = max(5 if wording.converts(entry.unit) else 6, len(f"{abs(value):.0f}"))
    text = f"{Decimal(f'{value:.{digits}g}'):f}"
    text += "0" if re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", text) else ""
    return text if wording.language == "en" else text.replace(".", ",")


def _span(entry: Question, wording: Wording) -> int:
    """How many thirds of the line an entry takes."""
    if entry.options:
        labels = map(wording.say, entry.options.values())
        needed_pt = sum(form_font.width_pt(label, _OPTION_SIZE_PT) + _TICK_PT for label in labels) + _GAP_PT
    else:
        text = wording.say(entry.value) if isinstance(entry.value, str) else ""
        needed_pt = form_font.width_pt(text) * (0.9 if entry.name else 1.1) + _GAP_PT  # a field's text can shrink
    return min(3, max(entry.width, 1 + int(needed_pt // _THIRD_PT)))


def _lines(entry: Question, wording: Wording) -> int:
    if not isinstance(entry.value, str):
        return 1
    room_pt = _span(entry, wording) * _THIRD_PT - _GAP_PT
    return min(40, len(list(form_font.wrapped(entry.value, room_pt, 0.9 * form_font.SIZE_PT))))
