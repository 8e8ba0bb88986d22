"""pikepdf: prints a page's annotations and form fields into its content, where every reader finds them.

One that has no appearance gets a plain one, as it does in a viewer. One that cannot be read leaves a stand-in: a hidden
annotation of the kind Redact if all text under it is in doubt, of the kind Stamp if only the text that it covers is.
"""

import re
from typing import Any

import pikepdf
from pikepdf import AnnotationFlag, Array, Dictionary, Name, Stream

_UNSEEN = int(AnnotationFlag.hidden | AnnotationFlag.no_view)
_ASIDES = ("/Link", "/Popup", "/Text", "/FileAttachment", "/Sound")  # icons and frames, which are no part of the page
_MAY_BE_PICTURES = ("/Stamp", "/FreeText", "/Widget", "/Ink", "/Watermark")
_OPEN_STATES = 16  # content may leave graphics states open; closing too many does no harm
_MAX_PARENTS = 32
_USUAL_SIZE_PT = 10.0
_DIGIT_WIDTH = 0.556  # of Helvetica, in font sizes
_LEADING = 1.15
_PADDING_PT = 2.0
_PASSWORD = 1 << 13  # among a field's flags
_COLOUR_OPERATORS = {1: "g", 3: "rg", 4: "k"}
HELVETICA = {
    "/Type": Name.Font,
    "/Subtype": Name.Type1,
    "/BaseFont": Name.Helvetica,
    "/Encoding": Name.WinAnsiEncoding,
}


def flatten(pdf: pikepdf.Pdf, page: Any, contents: list[Any], annotations: Any) -> None:
    """Changes only `page`, which is a copy."""
    forms: dict[str, Any] = {}
    printed, stand_ins = [], []
    for annotation in annotations if isinstance(annotations, Array) else ():
        if not _is_shown(annotation):
            continue
        try:
            form = _form(pdf, annotation)
        except (pikepdf.PdfError, AttributeError, TypeError, ValueError):  # it is malformed, or its text is not Latin
            form, kind = None, "/Redact"
        else:
            kind = str(annotation.get("/Subtype"))
        if form is not None:
            forms[name := f"/GearcatAnnotation{len(forms)}"] = form
            printed.append(f"q {name} Do Q")
        if kind == "/Redact" or (kind == "/Stamp" and form is None):
            stand_ins.append(_stand_in(annotation, Name.Redact))
        elif kind in _MAY_BE_PICTURES and form is not None and _has_picture(form):
            stand_ins.append(_stand_in(annotation, Name.Stamp))
    if stand_ins:
        page.Annots = Array(stand_ins)
    if forms:
        resources = dict(page.get("/Resources", {}).items())
        page.Resources = Dictionary(resources | {"/XObject": dict(resources.get("/XObject", {}).items()) | forms})
        closing = "\n" + "Q " * _OPEN_STATES + " ".join(printed)
        page.Contents = Array([pdf.make_stream(b"q\n"), *contents, pdf.make_stream(closing.encode())])


def _is_shown(annotation: Any) -> bool:
    if not isinstance(annotation, Dictionary) or str(annotation.get("/Subtype")) in _ASIDES:
        return False
    flags = annotation.get("/F")
    return len(_numbers(annotation.get("/Rect"))) == 4 and not (isinstance(flags, int) and flags & _UNSEEN)


def _stand_in(annotation: Any, kind: Name) -> Dictionary:
    return Dictionary(Subtype=kind, Rect=_numbers(annotation.Rect), F=int(AnnotationFlag.hidden))


def _form(pdf: pikepdf.Pdf, annotation: Any) -> Any:
    """A form that prints the annotation in its place on the page; None if it prints nothing."""
    rectangle = pikepdf.Rectangle(annotation.Rect)
    appearance = pikepdf.Annotation(annotation).get_appearance_stream(Name.N) if "/AP" in annotation else None
    fields: Any = pdf.Root.get("/AcroForm", {})
    is_text_field = annotation.get("/Subtype") == Name.Widget and _inherited(annotation, "/FT") in (Name.Tx, Name.Ch)
    resources: dict[str, Any] = {"/Font": {"/F": HELVETICA}}
    if isinstance(appearance, Stream) and not (is_text_field and fields.get("/NeedAppearances") is True):
        appearance.Subtype = Name.Form
        content, resources = _placed(appearance, rectangle), {"/XObject": {"/Appearance": appearance}}
    elif is_text_field:
        content = _field(annotation, rectangle, fields)
    else:
        content = _markup(annotation, rectangle)
        opacity = annotation.get("/CA", 1)
        content, resources["/ExtGState"] = content and f"/G gs {content}", {"/G": {"/ca": opacity, "/CA": opacity}}
    if not content:
        return None
    box = [rectangle.llx - 1, rectangle.lly - 1, rectangle.urx + 1, rectangle.ury + 1]
    form = pdf.make_stream(content.encode(), Subtype=Name.Form, BBox=box, Resources=resources)
    if "/OC" in annotation:  # its layer may be hidden
        form.OC = annotation.OC
    return form


def _placed(appearance: Any, rectangle: pikepdf.Rectangle) -> str:
    """An appearance is stretched to fill its annotation."""
    matrix = pikepdf.Matrix(appearance.Matrix) if "/Matrix" in appearance else pikepdf.Matrix()
    box = matrix.transform(pikepdf.Rectangle(appearance.BBox))
    if not (box.width and box.height):
        return ""
    across, up = rectangle.width / box.width, rectangle.height / box.height
    return (
        f"{across:f} 0 0 {up:f} {rectangle.llx - across * box.llx:f} {rectangle.lly - up * box.lly:f} cm /Appearance Do"
    )


def _has_picture(form: Any, depth: int = 0) -> bool:
    """Whether it may show figures that are not text: an image, or curves."""
    inner = form.get("/Resources", {}).get("/XObject", {}).values()
    if form.get("/Subtype") == Name.Image or depth > _MAX_PARENTS:
        return True
    return bool(pikepdf.parse_content_stream(form, "c BI ID EI")) or any(
        _has_picture(part, depth + 1) for part in inner
    )


def _field(widget: Any, rectangle: pikepdf.Rectangle, fields: Any) -> str:
    value, flags, looks = _inherited(widget, "/V"), _inherited(widget, "/Ff") or 0, widget.get("/MK", {})
    text = "" if value is None or flags & _PASSWORD else _text_of(value)
    style, alignment = (_inherited(widget, key) or fields.get(key) for key in ("/DA", "/Q"))
    printed = _text(text, rectangle, str(style), int(alignment or 0), int(looks.get("/R", 0)), is_centred=True)
    return _filled(rectangle, looks.get("/BG")) + printed


def _markup(annotation: Any, rectangle: pikepdf.Rectangle) -> str:
    kind, colour = annotation.get("/Subtype"), annotation.get("/C")
    if kind == Name.FreeText:
        text = _text_of(annotation.get("/Contents", "")) or re.sub("<[^>]*>", "", _text_of(annotation.get("/RC", "")))
        style, alignment, degrees = str(annotation.get("/DA")), annotation.get("/Q", 0), annotation.get("/Rotate", 0)
        ground = _filled(rectangle, annotation.get("/IC", colour))
        return ground + _text(text, rectangle, style, int(alignment), int(degrees), is_centred=False)
    if kind in (Name.Square, Name.Circle, Name.Redact):
        return _filled(rectangle, annotation.get("/IC"))
    if kind == Name.StrikeOut:
        left, low, right, high = _numbers(rectangle.as_array())
        corners = _numbers(annotation.get("/QuadPoints")) or [left, high, right, high, left, low, right, low]
        paths = [_middle_line(corners[start : start + 8]) for start in range(0, len(corners), 8)]
    elif kind == Name.Ink:
        paths = [_numbers(path) for path in annotation.get("/InkList", [])]
    else:
        paths = [_numbers(annotation.get("/L" if kind == Name.Line else "/Vertices"))] * (kind != Name.Polygon)
    steps = [[f"{x:f} {y:f}" for x, y in zip(path[::2], path[1::2], strict=True)] for path in paths if len(path) > 2]
    return " ".join(f"{_colour(colour).upper()} {first} m {' l '.join(rest)} l S" for first, *rest in steps)


def _middle_line(corners: list[float]) -> list[float]:
    """Of a quadrilateral whose first two corners lie along the text. Programs give the other two in either order."""
    first, second, third, fourth = (complex(x, y) for x, y in zip(corners[::2], corners[1::2], strict=True))
    shift = (third + fourth - first - second) / 4
    return [part for end in (first + shift, second + shift) for part in (end.real, end.imag)]


def _text(text: str, rectangle: pikepdf.Rectangle, style: str, alignment: int, degrees: int, is_centred: bool) -> str:
    """`alignment` is 0 for left, 1 for centre and 2 for right."""
    if not (lines := text.strip().expandtabs().splitlines()):
        return ""
    width, height = (rectangle.height, rectangle.width) if degrees % 180 else (rectangle.width, rectangle.height)
    stated = re.search(r"(\d*\.?\d+)\s+Tf", style)
    size = (stated and float(stated[1])) or _USUAL_SIZE_PT
    size = min(size, height / (_LEADING * len(lines)), width / (_DIGIT_WIDTH * max(map(len, lines))))
    spare = height - _LEADING * size * len(lines)
    top = height / 2 - (spare / 2 if is_centred else min(spare / 2, _PADDING_PT))
    middle = (rectangle.llx + rectangle.urx) / 2, (rectangle.lly + rectangle.ury) / 2
    turned = pikepdf.Matrix().translated(*middle).rotated(degrees)
    colour = re.search(r"(?:[\d.]+\s+){4}k|(?:[\d.]+\s+){3}rg|[\d.]+\s+g", style)
    steps = [f"{turned.encode().decode()} cm {colour[0] if colour else '0 g'} BT /F {size:f} Tf"]
    for number, line in enumerate(lines):
        slack = width - _DIGIT_WIDTH * size * len(line)
        padding = min(_PADDING_PT, slack / 2)
        x, y = padding + alignment * (slack / 2 - padding) - width / 2, top - size * (0.9 + _LEADING * number)
        steps.append(f"1 0 0 1 {x:f} {y:f} Tm <{line.encode('cp1252').hex()}> Tj")
    return " ".join([*steps, "ET"])


def _filled(rectangle: pikepdf.Rectangle, colour: Any) -> str:
    fill = _colour(colour)
    return fill and f"{fill} {rectangle.llx:f} {rectangle.lly:f} {rectangle.width:f} {rectangle.height:f} re f "


def _colour(colour: Any) -> str:
    parts = _numbers(colour)
    operator = _COLOUR_OPERATORS.get(len(parts))
    return " ".join([*(f"{part:f}" for part in parts), operator]) if operator else ""


def _text_of(value: Any) -> str:
    if isinstance(value, Array):
        return "\n".join(map(str, value))
    return str(pikepdf.String(value.read_bytes()) if isinstance(value, Stream) else value)


def _numbers(array: Any) -> list[float]:
    try:
        return [float(number) for number in array] if isinstance(array, Array) else []
    except (TypeError, ValueError):
        return []


def _inherited(field: Any, key: str) -> Any:
    for _ in range(_MAX_PARENTS):
        if key in field or not isinstance(field.get("/Parent"), Dictionary):
            break
        field = field.Parent
    return field.get(key)
