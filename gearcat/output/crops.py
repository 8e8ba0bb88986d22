"""A piece of a source with the cells in question marked: a crop of its page, or its lines."""

import base64
import io
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from PIL import Image, ImageDraw, ImageOps

from gearcat.schemas.cells import Box

_ABOVE_PT, _BESIDE_PT = 22.0, 110.0  # some two rows, and some three columns
_TYPE_PT = 9.0
_MAX_WIDTH_PX = 1400
_GREYS = 15  # with the outline, four bits a pixel
_OUTLINE_RGB = (200, 30, 30)
_MAX_LINE_CHARS = 400
_NEIGHBOUR_CHARS = 150


@dataclass(frozen=True)
class SourceLine:
    number: int
    parts: tuple[tuple[str, bool], ...]  # its text in pieces, and whether each is marked
    is_cited: bool


@dataclass(frozen=True)
class Excerpt:
    """One of a picture, lines, or a note that says why there is neither."""

    png: bytes = b""
    width_pt: float = 0.0  # at which the picture's type has about its printed size
    lines: tuple[SourceLine, ...] = ()
    note: str = ""

    @property
    def data_url(self) -> str:
        return f"data:image/png;base64,{base64.b64encode(self.png).decode()}" if self.png else ""

    def to_dict(self) -> dict[str, Any]:
        return {"image": self.data_url, "lines": list(map(asdict, self.lines)), "note": self.note}


def page_crop(page: Image.Image, pt_per_px: float, boxes: Sequence[Box], turns: int = 0) -> Excerpt:
    """The surroundings of these boxes on a grey page, turned anticlockwise by `turns` quarters."""
    boxes_px = [[edge / pt_per_px for edge in box] for box in boxes]
    lefts, tops, rights, bottoms = zip(*boxes_px, strict=True)
    if min(lefts) >= page.width or min(tops) >= page.height or max(rights) <= 0 or max(bottoms) <= 0:
        return Excerpt(note="The cell lies beyond the edge of the page.")
    # A photograph does not say how large its page is, but its type does.
    type_px = min(box[2] - box[0] if turns % 2 else box[3] - box[1] for box in boxes_px)
    px_per_pt = max(type_px / _TYPE_PT, 1.0) if pt_per_px == 1 else 1 / pt_per_px
    x_px, y_px = (reach * px_per_pt for reach in (_BESIDE_PT, _ABOVE_PT)[:: -1 if turns % 2 else 1])
    left, top = int(max(0, min(lefts) - x_px)), int(max(0, min(tops) - y_px))
    grey = page.crop((left, top, int(min(page.width, max(rights) + x_px)), int(min(page.height, max(bottoms) + y_px))))
    width_pt = (grey.height if turns % 2 else grey.width) / px_per_pt
    zoom = min(1.0, _MAX_WIDTH_PX / max(grey.size), 2.5 / px_per_pt)
    grey = grey.resize((max(1, round(grey.width * zoom)), max(1, round(grey.height * zoom))), Image.Resampling.LANCZOS)
    crop = grey.point(lambda level: round(level * (_GREYS - 1) / 255))
    crop.putpalette([*(level * 255 // (_GREYS - 1) for level in range(_GREYS) for _ in "rgb"), *_OUTLINE_RGB])
    gap_px = 2.2 * px_per_pt
    for x0, y0, x1, y1 in boxes_px:
        edges = (x0 - gap_px - left, y0 - gap_px - top, x1 + gap_px - left, y1 + gap_px - top)
        ImageDraw.Draw(crop).rectangle([edge * zoom for edge in edges], outline=_GREYS, width=2)
    data = io.BytesIO()
    crop.rotate(90 * turns, expand=True).save(data, "PNG")
    return Excerpt(data.getvalue(), width_pt)


def marked_lines(lines: Mapping[int, str], number: int, raws: Collection[str]) -> Excerpt:
    """A line between its neighbours. A place names no column, so each token that reads like a cell is marked."""
    if number not in lines:
        return Excerpt(note=f"The source has no line {number}.")
    text = _shown(lines[number])
    patterns = []
    for raw in sorted(filter(str.strip, raws), key=len, reverse=True):
        loose = r"\s*".join(map(re.escape, raw.split()))
        whole = rf"(?<!\w)(?<!\d[.,]){loose}(?![.,]?\d)(?!\w)"
        patterns.append(whole if re.search(whole, text) else loose)
    pieces = re.split(f"({'|'.join(patterns)})", text) if patterns else [text]
    if len(text) > _MAX_LINE_CHARS:
        pieces[::2] = [piece if len(piece) <= 100 else f"{piece[:45]} … {piece[-45:]}" for piece in pieces[::2]]
    cited = SourceLine(number, tuple((piece, index % 2 == 1) for index, piece in enumerate(pieces) if piece), True)

    def neighbour(line_number: int) -> list[SourceLine]:
        text = _shown(lines.get(line_number, ""))
        cut = text if len(text) <= _NEIGHBOUR_CHARS else f"{text[:_NEIGHBOUR_CHARS]} …"
        return [SourceLine(line_number, ((cut, False),), False)] if text else []

    return Excerpt(lines=(*neighbour(number - 1), cited, *neighbour(number + 1)))


def _shown(line: str) -> str:
    return " ".join(line.rstrip().replace("\t", " │ ").split())


def drawing_url(page: Image.Image, pt_per_px: float, box: Box) -> str:
    """What stands inside the frame of a drawing, without its white margin."""
    left, top, right, bottom = (edge + inset for edge, inset in zip(box, (3, 3, -3, -3), strict=True))
    inside = page.crop((int(left / pt_per_px), int(top / pt_per_px), int(right / pt_per_px), int(bottom / pt_per_px)))
    inked = inside.crop(ImageOps.invert(inside).getbbox())
    ImageOps.posterize(ImageOps.expand(inked, 4, "white"), 4).point(lambda level: level * 255 // 240).save(
        data := io.BytesIO(), "PNG"
    )
    return Excerpt(data.getvalue()).data_url
