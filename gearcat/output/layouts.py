"""A page with the tables and column meanings that inference found drawn over it."""

import io
import textwrap
from collections.abc import Iterator, Sequence

from PIL import Image, ImageDraw, ImageFont

from gearcat.output.sandbox import TEMPLATES
from gearcat.schemas.cells import plain
from gearcat.schemas.layouts import ColumnLayout, PageLayout

_FONT = TEMPLATES / "fonts" / "DejaVuSans.ttf"
_PAGE_PX, _LEGEND_PX, _LINE_PX, _LEGEND_CHARS = 1800, 760, 22, 78
_INK, _LEFT_OUT = (22, 34, 44), (120, 120, 120)
_COLORS = {
    "torque": (200, 30, 30), "power": (200, 110, 0), "ratio": (20, 120, 60), "n1": (20, 80, 190), "n2": (0, 140, 170),
}  # fmt: skip
_OTHER = (130, 50, 160)
_Color = tuple[int, int, int]


def drawn_page(page: Image.Image, pt_per_px: float, layout: PageLayout) -> Image.Image:
    """Each column is tinted and numbered; the legend beside the page says what it was taken for, and why."""
    zoom = _PAGE_PX / max(page.size)
    shown = page.resize((max(1, round(page.width * zoom)), max(1, round(page.height * zoom))), Image.Resampling.LANCZOS)
    legend = list(_legend(layout))
    canvas = Image.new("RGB", (shown.width + _LEGEND_PX, max(shown.height, (len(legend) + 2) * _LINE_PX)), "white")
    canvas.paste(shown, (0, 0))
    draw, font = ImageDraw.Draw(canvas, "RGBA"), ImageFont.truetype(str(_FONT), 16)
    for table in layout.tables:
        if table.box:
            draw.rectangle([edge / pt_per_px * zoom for edge in table.box], outline=_INK, width=3)
        for number, column in enumerate(table.columns, start=1):
            if column.box:
                left, top, right, bottom = (edge / pt_per_px * zoom for edge in column.box)
                color = _color(column)
                draw.rectangle((left - 2, top - 2, right + 2, bottom + 2), (*color, 40), color, 2)
                x, y = (left - 16, (top + bottom) / 2) if table.is_transposed else ((left + right) / 2, top - 13)
                draw.rectangle((x - 13, y - 10, x + 13, y + 10), color)
                draw.text((x, y), str(number), "white", font, "mm")
    for line, (text, color) in enumerate(legend, start=1):
        draw.text((shown.width + 16, line * _LINE_PX), text, color, font)
    return canvas


def encoded(pages: Sequence[Image.Image], as_pdf: bool) -> bytes:
    if as_pdf:
        pages[0].save(out := io.BytesIO(), "PDF", save_all=True, append_images=pages[1:], resolution=150, quality=85)
    else:
        pages[0].save(out := io.BytesIO(), "PNG")
    return out.getvalue()


def _color(column: ColumnLayout) -> _Color:
    if column.meaning is None:
        return _LEFT_OUT
    return _COLORS.get(column.meaning.partition("_")[0], _OTHER)


def _legend(layout: PageLayout) -> Iterator[tuple[str, _Color]]:
    def wrapped(text: str, color: _Color, indent: str = "") -> Iterator[tuple[str, _Color]]:
        lines = textwrap.wrap(text, _LEGEND_CHARS, initial_indent=indent, subsequent_indent="      ", max_lines=4)
        return ((line, color) for line in lines)

    yield f"Page {layout.page}" + ("" if layout.tables else ": no table of figures"), _INK
    for count, table in enumerate(layout.tables, start=1):
        yield "", _INK
        yield from wrapped(f"Table {count}: {table.summary}", _INK)
        for problem in table.problems:
            yield from wrapped(problem, _COLORS["torque"])
        for number, column in enumerate(table.columns, start=1):
            yield from wrapped(f"{number:2}  {column_summary(column)}", _color(column))
            yield from wrapped(column.evidence, _LEFT_OUT, "      ")


def column_summary(column: ColumnLayout) -> str:
    speed = f"at {plain(column.input_speed_rpm)} rpm" if column.input_speed_rpm else ""
    printed = f"printed in {column.unit}" if column.unit and column.meaning else ""
    return ", ".join(filter(None, (column.meaning or "left out", printed, column.size, speed)))
