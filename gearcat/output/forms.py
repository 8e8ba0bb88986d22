"""Lays form fields over a finished PDF.

WeasyPrint's own fields leave their drawing to the viewer, which shows no ticks in poppler and is no PDF/A.
"""

import io
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from pypdf import PdfReader, PdfWriter, generic

from gearcat.output import form_font
from gearcat.output.render import Pdf, missing_glyphs

PADDING_PT = 3.0
_READ_ONLY, _MULTILINE, _RADIO = 1, 1 << 12, 1 << 15
_PRINT = 4
_INK = "0.05 0.15 0.45"
_Name = generic.NameObject


class Spot(NamedTuple):
    page: int
    rect: tuple[float, float, float, float]  # in points from the lower left


@dataclass(frozen=True)
class Field:
    name: str
    tooltip: str
    value: str  # the text, or the word that is ticked
    spots: Mapping[str, Spot]  # of a choice, by word; a box has one, under ""
    lines: int = 1
    exclusive: bool = True  # a radio group, not a check box


def with_fields(pdf: Pdf, fields: Sequence[Field], hidden: Mapping[str, str]) -> Pdf:
    """The fields' order is the tab order."""
    reader = PdfReader(io.BytesIO(pdf.data))
    writer = PdfWriter(clone_from=reader)
    writer.pdf_header = reader.pdf_header
    characters = {character for field in fields if "" in field.spots for character in _drawn(field.value)} - {"\n"}
    form = _Form(writer, characters)
    added = [form.box(field) if "" in field.spots else form.choice(field) for field in fields]
    added += [form.hidden(name, value) for name, value in hidden.items()]
    entries = {"Fields": added, "DR": {"Font": form.fonts}, "DA": _typing(form_font.SIZE_PT)}
    writer.root_object[_Name("/AcroForm")] = form.add(entries)
    writer.write(out := io.BytesIO())
    missing = {character for character in characters if not form_font.has_glyph(character)}
    return Pdf(out.getvalue(), tuple(dict.fromkeys(pdf.warnings + missing_glyphs(missing))))


class _Form:
    def __init__(self, writer: PdfWriter, characters: set[str]) -> None:
        self.writer = writer
        self.ticks: dict[tuple[float, bool], Any] = {}
        name, program, self.glyphs = form_font.program(frozenset(characters - set(form_font.WIN_ANSI)))
        self.fonts = self._fonts(_Name(f"/{name}"), program)

    def add(self, entries: Mapping[str, Any], data: bytes | None = None) -> Any:
        dictionary = _object(entries)
        if data is not None:
            stream = generic.DecodedStreamObject()
            stream.update(dictionary)
            stream.set_data(data)
            dictionary = stream.flate_encode()
        return self.writer._add_object(dictionary)  # pypdf has no public way to add an object

    def box(self, field: Field) -> Any:
        spot = field.spots[""]
        width, height = _size(spot)
        lines, size = form_font.fitted(_drawn(field.value), width - 2 * PADDING_PT, height - 1)
        leading = size * form_font.LEADING
        top = (height + (len(lines) - 1) * leading) / 2 - 0.36 * size
        shown = (
            operator
            for number, line in enumerate(lines)
            for operator in form_font.operators(line, PADDING_PT, top - number * leading, size, self.glyphs)
        )
        text = f"q {_INK} rg {' '.join(shown)} Q"
        drawing = self._drawing(width, height, f"/Tx BMC {text if field.value else ''} EMC")
        entries = {"FT": _Name("/Tx"), "T": field.name, "TU": field.tooltip, "V": field.value, "AP": {"N": drawing}}
        # At size 0 a viewer shrinks what is typed until it fits.
        typing = {"DA": _typing(size), "Ff": _MULTILINE} if field.lines > 1 else {"DA": _typing(0)}
        return self._widget(spot, entries | typing)

    def choice(self, field: Field) -> Any:
        state = _Name(f"/{field.value or 'Off'}")
        # DV lets the reader tell which of V and AS a program has changed, if it changes only one.
        entries = {"FT": _Name("/Btn"), "T": field.name, "TU": field.tooltip, "V": state, "DV": state}
        if not field.exclusive:
            ((word, spot),) = field.spots.items()
            return self._widget(spot, entries | self._tick(field, word))
        group = self.add(entries | {"Ff": _RADIO})
        kids = [self._widget(spot, {"Parent": group} | self._tick(field, word)) for word, spot in field.spots.items()]
        group.get_object()[_Name("/Kids")] = _object(kids)
        return group

    def hidden(self, name: str, value: str) -> Any:
        """PDF/A forbids the flag that hides a field, so this one is a blank speck in a corner."""
        entries = {"FT": _Name("/Tx"), "T": name, "V": value, "Ff": _READ_ONLY, "DA": "/Typed 1 Tf 1 g"}
        return self._widget(Spot(0, (0, 0, 1, 1)), entries | {"AP": {"N": self._drawing(1, 1, "")}})

    def _tick(self, field: Field, word: str) -> dict[str, Any]:
        side = min(_size(field.spots[word]))
        if (side, field.exclusive) not in self.ticks:
            middle, low, high = (f"{side * share:.2f}" for share in (0.5, 0.25, 0.75))
            dot = f"{side * 0.55:.2f} w {middle} {middle} m {side * 0.5 + 0.01:.2f} {middle} l"
            cross = f"1.2 w {low} {low} m {high} {high} l {low} {high} m {high} {low} l"
            marked = self._drawing(side, side, f"q {_INK} RG 1 J {dot if field.exclusive else cross} S Q")
            self.ticks[side, field.exclusive] = marked, self._drawing(side, side, "")
        marked, blank = self.ticks[side, field.exclusive]
        return {
            "AS": _Name(f"/{word if word == field.value else 'Off'}"),
            "AP": {"N": {word: marked, "Off": blank}},
            "MK": {"CA": "l" if field.exclusive else "8"},  # a dot or a cross, for a viewer that draws its own
        }

    def _widget(self, spot: Spot, entries: Mapping[str, Any]) -> Any:
        page: Any = self.writer.pages[spot.page]
        common = {"Type": _Name("/Annot"), "Subtype": _Name("/Widget"), "F": _PRINT, "P": page.indirect_reference}
        widget = self.add({**common, "Rect": spot.rect, **entries})
        page.setdefault(_Name("/Annots"), generic.ArrayObject()).get_object().append(widget)
        return widget

    def _drawing(self, width: float, height: float, content: str) -> Any:
        resources = {"Font": self.fonts} if "Tf" in content else {}
        entries = {"Type": _Name("/XObject"), "Subtype": _Name("/Form"), "BBox": (0, 0, width, height)}
        return self.add(entries | {"Resources": resources}, content.encode())

    def _fonts(self, name: Any, program: bytes) -> Any:
        """One program under two encodings: by glyph for what gearcat shows, and WinAnsi for what people type."""
        descriptor = {
            "Type": _Name("/FontDescriptor"), "FontName": name, "FontBBox": (-1021, -463, 1794, 1233), "StemV": 80,
            "ItalicAngle": 0, "Ascent": 928, "Descent": -236, "CapHeight": 729, "Flags": 32,
            "FontFile2": self.add({"Length1": len(program)}, program),
        }  # fmt: skip
        font = {"Type": _Name("/Font"), "BaseFont": name}
        described = font | {"FontDescriptor": self.add(descriptor)}
        characters = {glyph: character for character, glyph in reversed(self.glyphs.items())}
        by_glyph = described | {
            "Subtype": _Name("/CIDFontType2"), "CIDToGIDMap": _Name("/Identity"),
            "CIDSystemInfo": {"Registry": "Adobe", "Ordering": "Identity", "Supplement": 0},
            "W": [0, [form_font.advance(characters.get(glyph, "")) for glyph in range(max(characters) + 1)]],
        }  # fmt: skip
        shown = font | {
            "Subtype": _Name("/Type0"), "Encoding": _Name("/Identity-H"), "DescendantFonts": [self.add(by_glyph)],
            "ToUnicode": self.add({}, _to_unicode(characters)),
        }  # fmt: skip
        typed = described | {
            "Subtype": _Name("/TrueType"), "Encoding": _Name("/WinAnsiEncoding"), "FirstChar": 32, "LastChar": 255,
            "Widths": [form_font.advance(character) for character in form_font.WIN_ANSI],
        }  # fmt: skip
        return self.add({"Shown": self.add(shown), "Typed": self.add(typed)})


def _to_unicode(characters: Mapping[int, str]) -> bytes:
    pairs = [
        f"<{glyph:04x}> <{character.encode('utf-16-be').hex()}>" for glyph, character in sorted(characters.items())
    ]
    blocks = (pairs[start : start + 100] for start in range(0, len(pairs), 100))  # the most that a block may hold
    lines = (
        "/CIDInit /ProcSet findresource begin 12 dict begin begincmap",
        "/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def",
        "/CMapName /Adobe-Identity-UCS def /CMapType 2 def",
        "1 begincodespacerange\n<0000> <ffff>\nendcodespacerange",
        *("\n".join((f"{len(block)} beginbfchar", *block, "endbfchar")) for block in blocks),
        "endcmap CMapName currentdict /CMap defineresource pop end end",
    )
    return "\n".join(lines).encode()


def _drawn(text: str) -> str:
    return "\n".join(unicodedata.normalize("NFC", text).replace("\t", " ").splitlines())


def _typing(size_pt: float) -> str:
    return f"/Typed {size_pt:g} Tf {_INK} rg"


def _size(spot: Spot) -> tuple[float, float]:
    left, bottom, right, top = spot.rect
    return round(right - left, 1), round(top - bottom, 1)


def _object(value: Any) -> Any:
    if isinstance(value, generic.PdfObject):
        return value
    if isinstance(value, Mapping):
        return generic.DictionaryObject({_Name(f"/{key}"): _object(member) for key, member in value.items()})
    if isinstance(value, list | tuple):
        return generic.ArrayObject(map(_object, value))
    if isinstance(value, str):
        return generic.TextStringObject(value)
    return generic.NumberObject(value) if isinstance(value, int) else generic.FloatObject(round(value, 2))
