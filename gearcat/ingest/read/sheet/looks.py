"""One cell of a workbook as a reader sees it: its format, its raised marks, and whether it is struck out or unseen."""

from datetime import date, time, timedelta
from typing import Any, NamedTuple

from openpyxl.cell.rich_text import CellRichText
from openpyxl.styles.colors import COLOR_INDEX
from openpyxl.utils.datetime import to_excel

from gearcat.ingest.read.sheet.cells import Parts, parts_of, parts_of_runs
from gearcat.ingest.read.sheet.formats import shown
from gearcat.schemas.cells import plain

_Colour = tuple[float, ...] | str  # red, green and blue; or the name of a theme's colour
_WHITE, _BLACK = (255.0,) * 3, (0.0,) * 3
_LEAST_CONTRAST = 16  # of 255; "white, darker 5 %" on white is not read by anyone
_MINUTES_A_DAY = 1440
_MAX_RATIO_HOURS = 10_000  # a spreadsheet takes no more for a time
_LAST_DAY_OF_RATIOS = date(1901, 3, 1)  # that many hours after its calendar begins


class Style(NamedTuple):
    number_format: str
    ground: _Colour
    is_struck: bool
    is_unseen: bool  # its type has the colour of its ground


class Look(NamedTuple):
    raw: str
    parts: Parts
    is_number: bool = False
    doubt: str = ""
    is_struck: bool = False
    is_unseen: bool = False


def style_of(cell: Any) -> Style:
    pattern = getattr(cell.fill, "patternType", "gradient")
    ground = _WHITE if pattern is None else _colour(cell.fill.fgColor) if pattern == "solid" else pattern
    return Style(cell.number_format, ground, bool(cell.font.strike), _vanishes(cell.font.color, ground))


def look_of(value: Any, style: Style, is_error: bool) -> Look:
    if isinstance(value, CellRichText):
        return _rich_look(value, style)
    is_number = isinstance(value, int | float) and not isinstance(value, bool)
    doubt = "it is a formula that failed" if is_error else ""
    if isinstance(value, date | time | timedelta):
        raw = str(value).removesuffix(" 00:00:00")
        text = _typed_ratio(value) or raw
        doubt = "the spreadsheet turned it into a date" if text == raw else ""
    elif is_number:
        raw = plain(float(value)).zfill(len(style.number_format) if set(style.number_format) == {"0"} else 0)
        text = raw if style.number_format == "General" else shown(float(value), style.number_format)
    else:
        raw = str(value).strip()
        text = shown(raw, style.number_format)
    return Look(raw, parts_of(text or raw), is_number, doubt, style.is_struck, style.is_unseen or not text)


def _rich_look(value: Any, style: Style) -> Look:
    """Its raw text has the marks as markup, so that 450¹ is not 4501. A run's font replaces the cell's."""
    runs: list[tuple[str, bool]] = []
    raw, is_struck, is_unseen = "", False, not shown(str(value), style.number_format)
    for run in value:
        text, font = str(run), getattr(run, "font", None)
        position = font and font.vertAlign
        # A lowered text is a tolerance after a figure, and part of a symbol after a letter.
        is_script = position == "superscript" or (position == "subscript" and raw.rstrip()[-1:].isdigit())
        runs.append((text, is_script))
        raw += f"<sup>{text}</sup>" if is_script and text[:1] in "0123456789(" else text
        if text.strip():
            is_struck |= bool(font.strike) if font else style.is_struck
            is_unseen |= _vanishes(font.color, style.ground) if font else style.is_unseen
    return Look(raw.strip(), parts_of_runs(runs), is_struck=is_struck, is_unseen=is_unseen)


def _typed_ratio(value: date | time | timedelta) -> str:
    """A spreadsheet takes 5:1 and 1:5 for times.

    >>> _typed_ratio(time(5, 1)), _typed_ratio(timedelta(hours=40, minutes=1)), _typed_ratio(time(5, 30))
    ('5:1', '40:1', '')
    """
    if isinstance(value, date) and value.toordinal() > _LAST_DAY_OF_RATIOS.toordinal():
        return ""
    hours, minutes = divmod(round(to_excel(value) * _MINUTES_A_DAY, 3), 60)
    is_ratio = 1 in (hours, minutes) and 0 < hours < _MAX_RATIO_HOURS and minutes > 0 and minutes.is_integer()
    return f"{hours:.0f}:{minutes:.0f}" if is_ratio else ""


def _vanishes(ink: Any, ground: _Colour) -> bool:
    if ink is None:
        return False  # the automatic colour
    colour = _colour(ink)
    if isinstance(colour, str) or isinstance(ground, str):
        return colour == ground
    return all(abs(a - b) < _LEAST_CONTRAST for a, b in zip(colour, ground, strict=True))


def _colour(colour: Any) -> _Colour:
    """The first two colours of a theme are its ground and its type."""
    if colour.type == "theme" and colour.theme in (0, 1):
        channels: tuple[float, ...] = _BLACK if colour.theme else _WHITE
    elif colour.type == "rgb" or (colour.type == "indexed" and colour.indexed < len(COLOR_INDEX)):
        channels = tuple(bytes.fromhex((colour.rgb if colour.type == "rgb" else COLOR_INDEX[colour.indexed])[-6:]))
    else:
        return f"{colour.type} {colour.value} {colour.tint}"
    towards = 255 if colour.tint > 0 else 0
    return tuple(channel + abs(colour.tint) * (towards - channel) for channel in channels)
