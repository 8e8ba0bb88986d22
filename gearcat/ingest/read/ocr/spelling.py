"""Holds what the recogniser says against the shapes on the page, which settle what it cannot know."""

import re
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from gearcat.ingest.read.ocr.columns import words_of
from gearcat.ingest.read.ocr.glyphs import Glyph, box_of
from gearcat.ingest.read.ocr.masks import Pixels, blobs
from gearcat.ingest.read.ocr.segments import Segment, shape_of

FIGURE = re.compile(r"[\d.,\s]*\d[\d.,\s]*")
_SAME_IN_BOTH_CASES = "cosuvwxz"
_POINT_ROOM = 0.3  # in heights of a capital; digits stand closer, even beside a 1
_SHORT = 6  # characters; a longer text is words, where the recogniser has enough to go by


def spelled(text: str, xs_px: Sequence[float], segment: Segment, labels: Pixels) -> str:
    """`xs_px` says where on the page each character of the text was seen."""
    if len(segment.glyphs) == 2 and all(glyph.width > 2.2 * glyph.height for glyph in segment.glyphs):
        one, other = segment.glyphs
        if abs(one.left - other.left) < one.width / 3:
            return "="
    text = _spaced(text, xs_px, segment)
    letters = _letters(segment)
    signs = [index for index, sign in enumerate(text) if sign not in " .,-–"]
    if len(signs) == len(letters) <= _SHORT:
        for index, glyph in zip(signs, letters, strict=True):
            text = text[:index] + _by_shape(text, index, glyph, segment, labels) + text[index + 1 :]
    if segment.kind and _starts_with_dotted_stem(segment):  # no fit is named i, and rules cut off the tail of the j
        text = re.sub(r"^[ijlI1J.,:;]?(?=s?\d$)", "j", text)
    elif segment.kind:
        text = re.sub(r"^i(?=s?\d)", "j", text)
        text = re.sub(r"^[Il|](?=[A-Z]?$)", "1", text)  # an index, as in n1 and P1N
    text = re.sub(r"^[ıíìîïİ]$", "i", text.replace("...", "…"))
    text = re.sub(r"(?<=\d)[×X](?=\d)", "x", text)
    if re.search("[ışğŞĞİ]", text):
        text = re.sub("(?<=[a-zçışğ])I", "ı", text)
    text = re.sub(r"^([a-z])O$", r"\g<1>0", text)
    if not FIGURE.fullmatch(text):
        return text
    return re.sub(r"^(\d+\.) (?=\d+$)", r"\1", _with_separators(text, segment))  # the gap of fixed-width type


def is_plain_figure(segment: Segment) -> bool:
    """Whether its glyphs have the size of single digits or separators, and leave no room for a point that faded."""
    fitting = (glyph.height > 0.8 * segment.cap_px or glyph.top >= _low_px(segment) for glyph in segment.glyphs)
    pitches_px = [(b.left + b.right - a.left - a.right) / 2 for a, b in pairwise(segment.glyphs)]
    widest_px = max(glyph.width for glyph in segment.glyphs)
    has_room = max(pitches_px, default=0) - widest_px >= _POINT_ROOM * segment.cap_px
    return not segment.kind and all(fitting) and widest_px < 0.95 * segment.cap_px and not has_room


def fits_shapes(figure: str, segment: Segment) -> bool:
    """Whether the page has ink for these digits and separators, and for no more."""
    digits = sum(map(str.isdecimal, figure))
    letters = _letters(segment)
    if not letters or len(letters) > digits or len(_separators(segment)) > len(re.findall("[.,]", figure)):
        return False
    # Digits are all of one height: a lower or shorter one is a script that was not told apart, or a letter.
    heads = [glyph.top for glyph in letters]
    if max(heads) - min(heads) > 0.22 * segment.cap_px or min(glyph.height for glyph in letters) < 0.8 * segment.cap_px:
        return False
    widths = [glyph.width for glyph in letters]
    if len(letters) == digits and set(figure[1:]) & set("023456789") and widths[0] > 1.35 * max(widths[1:], default=0):
        return False  # a diameter sign
    inked = sum(glyph.width for glyph in letters) / segment.cap_px
    return 0.3 * (digits - figure.count("1")) < inked < 0.95 * digits + 0.4 * (len(figure) - digits)


def _letters(segment: Segment) -> list[Glyph]:
    """The glyphs that are no punctuation, with the parts of a broken one put together."""
    letters: list[Glyph] = []
    for glyph in segment.glyphs:
        last = letters[-1] if letters else None
        if last and last.right - glyph.left > 0.4 * min(last.width, glyph.width) and glyph.top < _low_px(segment):
            top, bottom = min(last.top, glyph.top), max(last.bottom, glyph.bottom)
            letters[-1] = Glyph(last.left, top, max(last.right, glyph.right), bottom, 0)
        elif glyph.top < _low_px(segment):
            letters.append(glyph)
    return [glyph for glyph in letters if glyph.height > 0.5 * segment.cap_px]


def _low_px(segment: Segment) -> float:
    return segment.baseline_px - 0.33 * segment.cap_px


def _separators(segment: Segment) -> list[Glyph]:
    """Specks on the baseline that have a place of their own between two letters."""
    low = [
        glyph for glyph in segment.glyphs if glyph.top >= _low_px(segment) and glyph.bottom >= segment.baseline_px - 2
    ]
    return [
        speck
        for speck in low
        if any(a.right - 1 <= (speck.left + speck.right) / 2 <= b.left + 1 for a, b in pairwise(_letters(segment)))
    ]


def _spaced(text: str, xs_px: Sequence[float], segment: Segment) -> str:
    """A space wherever the page has a gap. In a figure, nowhere else: it is a lost point or parts two figures."""
    words = [box_of(word) for word in words_of(segment.glyphs, segment.cap_px)]
    gaps_px = [(before[2] + after[0]) / 2 for before, after in pairwise(words)]
    keep_spaces = not FIGURE.fullmatch(text) and len(text) > 3
    signs = [(sign, x_px) for sign, x_px in zip(text, xs_px, strict=True) if keep_spaces or sign != " "]
    spaced = signs[0][0] if signs else ""
    for (_, before_px), (sign, x_px) in pairwise(signs):
        spaced += " " * any(before_px < gap_px <= x_px for gap_px in gaps_px) + sign
    return " ".join(spaced.split())


def _by_shape(text: str, index: int, glyph: Glyph, segment: Segment, labels: Pixels) -> str:
    sign, shape = text[index], shape_of(glyph, labels)
    if sign in "O0Q" and glyph.width > 0.82 * glyph.height and len(blobs(~np.pad(shape, 1))[1]) >= 3:
        return "Ø"  # wider than a slashed zero, and with two holes
    head = (segment.baseline_px - glyph.top) / segment.cap_px
    if sign.lower() in _SAME_IN_BOTH_CASES and not segment.kind:
        is_zero = sign in "oO" and head > 0.87 and glyph.width < 0.76 * glyph.height and not text[index + 1 :].isalpha()
        return "0" if is_zero else sign.lower() if head < 0.87 else sign.upper()
    if text == "0" and glyph.width > 0.85 * glyph.height:
        return "O" if head > 0.87 else "o"
    if sign == "1" and re.fullmatch(r"[\d., ]{3,}", text):  # a small 1 loses its flag
        return sign
    if sign in "1lI|" and _is_bare_stem(shape) and not segment.kind:
        return "I" if re.fullmatch(r"[A-Z\d]+", text[:index]) else "l" if sign != "I" or len(text) <= 2 else sign
    return sign


def _starts_with_dotted_stem(segment: Segment) -> bool:
    if len(segment.glyphs) < 3:
        return False
    dot, stem = sorted(segment.glyphs[:2], key=lambda glyph: glyph.top)
    is_above = dot.bottom <= stem.top and dot.left < stem.right and stem.left < dot.right
    return is_above and dot.height < 0.4 * stem.height and stem.width < 0.5 * stem.height


def _is_bare_stem(shape: Pixels) -> bool:
    """A 1 has a flag."""
    widths = shape.sum(axis=1)
    return bool(widths.min() > 0 and widths.max() <= np.median(widths) + 1 and widths.max() < 0.35 * len(widths))


def _with_separators(figure: str, segment: Segment) -> str:
    """A comma hangs below the baseline, and a point does not."""
    specks = _separators(segment)
    if len(specks) != len(re.findall("[.,]", figure)):
        return figure
    drops = iter((speck.bottom - segment.baseline_px) / segment.cap_px for speck in specks)
    return re.sub("[.,]", lambda seen: "," if (drop := next(drops)) > 0.11 else "." if drop < 0.03 else seen[0], figure)
