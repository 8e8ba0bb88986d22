"""Groups blobs of ink into phrases, the cells and runs of words of a page, without reading them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from statistics import median

import numpy as np

from gearcat.ingest.read.ocr.glyphs import Glyph, box_of, find_glyphs
from gearcat.ingest.read.ocr.masks import Pixels

# In multiples of the height of a capital.
_PHRASE_GAP = 0.8
_GAP_AFTER_POINT = 1.15  # in fixed-width type, a point stands at the left of a digit's room
_SPECK = 0.45
_SAME_BASELINE = 0.3
_BARS_IN_LINE = 60  # as in a column of dashes


@dataclass(frozen=True, eq=False)
class Phrase:
    glyphs: tuple[Glyph, ...]  # from the left
    baseline_px: float
    cap_px: float  # the height of a capital
    sideways: bool = False

    @cached_property
    def box(self) -> tuple[int, int, int, int]:
        return box_of(self.glyphs)

    @property
    def middle_px(self) -> tuple[float, float]:
        left, top, right, bottom = self.box
        return (left + right) / 2, (top + bottom) / 2 if self.sideways else self.baseline_px - self.cap_px / 2

    @property
    def is_dash(self) -> bool:
        left, top, right, bottom = self.box
        return bottom - top < 0.3 * self.cap_px and right - left >= 1.5 * (bottom - top)


def find_phrases(ink: Pixels, rules_down: Pixels, type_px: float) -> tuple[list[Phrase], Pixels]:
    """The phrases, and for each pixel the label of its glyph."""
    glyphs, labels = find_glyphs(ink, type_px)
    specks = [glyph for glyph in glyphs if glyph.height < _SPECK * type_px]
    letters = [phrase_of([glyph]) for glyph in glyphs if glyph.height >= _SPECK * type_px]
    phrases = _joined(letters, rules_down, type_px)
    for _ in range(3):  # a comma bridges two digits, and the dots of an ellipsis each other
        phrases, specks = _with_specks(phrases, specks, rules_down)
        phrases = _joined(phrases, rules_down, type_px)
    if signs := _equals_signs(specks, type_px):
        phrases = _joined(phrases + signs, rules_down, type_px)
        specks = [speck for speck in specks if not any(speck in sign.glyphs for sign in signs)]
    phrases, sideways, specks = _split_off_sideways(phrases, specks, type_px)
    lines = text_lines(phrases)
    phrases = [_sized_like(phrase, line, type_px) for line in lines for phrase in line]
    return phrases + _dashes(specks, lines, type_px) + sideways, labels


def text_lines(phrases: Iterable[Phrase]) -> list[list[Phrase]]:
    """Phrases on one baseline, from the top down and from the left."""
    lines: list[list[Phrase]] = []
    for phrase in sorted(phrases, key=lambda phrase: phrase.baseline_px):
        if (
            not lines
            or phrase.baseline_px - lines[-1][len(lines[-1]) // 2].baseline_px > _SAME_BASELINE * phrase.cap_px
        ):
            lines.append([])
        lines[-1].append(phrase)
    return [sorted(line, key=lambda phrase: phrase.glyphs[0].left) for line in lines]


def phrase_of(glyphs: Iterable[Glyph]) -> Phrase:
    """The first letter is no subscript, so the baseline is its foot, or just above if it has a descender."""
    ordered = tuple(sorted(glyphs))
    tallest = max(glyph.height for glyph in ordered)
    letters = [glyph for glyph in ordered if glyph.height >= 0.52 * tallest]
    first = letters[0]
    if len(letters) > 1 and letters[1].top <= first.top + 2 and letters[1].height > 1.45 * first.height:
        first = letters[1]  # after the mark of a footnote

    def may_stand_on_baseline(glyph: Glyph) -> bool:
        rise = (first.bottom - glyph.bottom) / first.height
        no_superscript = glyph.height >= 0.85 * first.height or glyph.top >= first.top - 1
        return abs(rise) < 0.14 or (0 < rise < 0.36 and no_superscript)

    feet = sorted(glyph.bottom for glyph in letters if may_stand_on_baseline(glyph))
    baseline = feet[len(feet) // 3]
    tops = sorted(glyph.top for glyph in letters if abs(glyph.bottom - baseline) <= 0.14 * tallest)
    return Phrase(ordered, baseline, baseline - tops[len(tops) // 10])


def _bands(phrases: Sequence[Phrase]) -> Pixels:
    """Left, right, top of the capitals and baseline, each as an array."""
    rows = [
        (phrase.box[0], phrase.box[2], phrase.baseline_px - phrase.cap_px, phrase.baseline_px) for phrase in phrases
    ]
    return np.array(rows, dtype=float).reshape(-1, 4).T


def _ruled_between(rules_down: Pixels, y_px: float, one_px: float, other_px: float) -> bool:
    return bool(rules_down[int(y_px), int(min(one_px, other_px)) : int(max(one_px, other_px))].any())


def _joined(phrases: list[Phrase], rules_down: Pixels, type_px: float) -> list[Phrase]:
    phrases = sorted(phrases, key=lambda phrase: phrase.baseline_px)
    bands = _bands(phrases)
    links = []
    for index, (left, right, top, foot) in enumerate(bands.T):
        cap = foot - top
        start, end = np.searchsorted(bands[3], [top, foot + 2 * cap])
        lefts, _, tops, feet = bands[:, start:end]
        larger, smaller = np.maximum(feet - tops, cap), np.minimum(feet - tops, cap)
        overlap = (np.minimum(feet, foot) - np.maximum(tops, top)) / smaller
        gap = (lefts - right) / larger
        beside = (overlap >= 0.6) | ((overlap >= 0.15) & (gap >= -0.3))  # the second is a sub- or superscript
        # Neither a small letter nor its subscript is as high as a capital.
        reach = np.where((feet > foot + 0.25 * cap) & (larger < 0.88 * type_px), 1.25, 1) * _PHRASE_GAP
        if _ends_in_point(phrases[index]):
            reach = np.where(larger < 1.15 * smaller, _GAP_AFTER_POINT, reach)
        for other in start + np.flatnonzero(beside & (gap <= reach) & (lefts >= left) & (larger <= 2.4 * smaller)):
            if other != index and not _ruled_between(rules_down, foot - cap / 2, right - 1, bands[0, other]):
                links.append((index, int(other)))
    return [
        phrase_of(glyph for index in group for glyph in phrases[index].glyphs) if len(group) > 1 else phrases[group[0]]
        for group in _linked(len(phrases), links)
    ]


def _ends_in_point(phrase: Phrase) -> bool:
    """After what may be digits: glyphs that are all as high as a capital, and narrower."""
    *digits, last = phrase.glyphs
    is_point = last.top > phrase.baseline_px - 0.3 * phrase.cap_px and last.bottom < phrase.baseline_px + 3
    return (
        is_point and 0 < len(digits) < 5 and all(digit.width < 0.85 * phrase.cap_px < digit.height for digit in digits)
    )


def _linked(count: int, links: Iterable[tuple[int, int]]) -> list[list[int]]:
    group_of = [[index] for index in range(count)]
    for one, other in links:
        small, large = sorted((group_of[one], group_of[other]), key=len)
        if small is not large:
            large += small
            for index in small:
                group_of[index] = large
    return [group for index, group in enumerate(group_of) if group[0] == index]


def _with_specks(phrases: list[Phrase], specks: list[Glyph], rules_down: Pixels) -> tuple[list[Phrase], list[Glyph]]:
    """Gives points, commas, accents and hyphens to their phrases. The specks that are left come second."""
    if not phrases:
        return phrases, specks
    lefts, rights, tops, feet = _bands(phrases)
    caps = feet - tops
    # The comma of a headline is as large as a letter elsewhere.
    lone = {phrase.glyphs[0]: index for index, phrase in enumerate(phrases) if len(phrase.glyphs) == 1}
    dotted = _ellipses(specks)
    gained: dict[int, list[Glyph]] = {}
    rest, absorbed = [], set()
    for speck in (*specks, *lone):
        x_px, y_px = (speck.left + speck.right) / 2, (speck.top + speck.bottom) / 2
        gap = np.maximum(np.maximum(lefts - speck.right, speck.left - rights), 0) / caps
        off = np.maximum(np.maximum((tops - y_px) / 2, y_px - feet), 0) / caps
        reach = _PHRASE_GAP if speck in dotted else 0.65 if speck.width >= 1.3 * speck.height else 0.48
        near = (gap <= reach) & (off <= 0.25)
        if speck in lone:
            near &= (caps > 2.4 * speck.height) & (lone[speck] not in gained)
        host = int(np.argmin(np.where(near, gap + 3 * off, np.inf)))
        inside_px = np.clip(x_px, lefts[host], rights[host])
        if near[host] and host not in absorbed and not _ruled_between(rules_down, y_px, x_px, inside_px):
            gained.setdefault(host, []).append(speck)
            absorbed.add(lone.get(speck))
        elif speck not in lone:
            rest.append(speck)
    grown = [
        replace(phrase, glyphs=tuple(sorted((*phrase.glyphs, *gained[index])))) if index in gained else phrase
        for index, phrase in enumerate(phrases)
        if index not in absorbed
    ]
    return grown, rest


def _equals_signs(specks: Sequence[Glyph], type_px: float) -> list[Phrase]:
    """One with wide blanks around it is too far from its phrase to be taken for a speck of it."""
    bars = sorted(speck for speck in specks if speck.width >= max(2.5 * speck.height, 0.5 * type_px))
    return [
        Phrase((upper, lower), (upper.top + lower.bottom + type_px) / 2, type_px)
        for at, upper in enumerate(bars)
        for lower in bars[max(0, at - _BARS_IN_LINE) : at + _BARS_IN_LINE]
        if abs(upper.left - lower.left) + abs(upper.right - lower.right) <= 2
        and 0 < lower.top - upper.bottom < _SPECK * type_px
    ]


def _ellipses(specks: Sequence[Glyph]) -> set[Glyph]:
    """Points in a row, which stand further apart than a point and its digit."""
    by_foot: dict[int, list[Glyph]] = {}
    for speck in specks:
        by_foot.setdefault(speck.bottom, []).append(speck)
    return {
        speck
        for speck in specks
        for foot in (speck.bottom - 1, speck.bottom, speck.bottom + 1)
        for other in by_foot.get(foot, ())
        if speck.width < abs(other.left - speck.left) <= 5 * speck.width and abs(other.width - speck.width) <= 2
    }


def _split_off_sideways(
    phrases: list[Phrase], specks: list[Glyph], type_px: float
) -> tuple[list[Phrase], list[Phrase], list[Glyph]]:
    """A stack of letters that stand closer than lines do is a heading set on its side."""
    narrow = [phrase for phrase in phrases if phrase.box[2] - phrase.box[0] <= 1.6 * type_px]
    glyphs = [glyph for phrase in narrow for glyph in phrase.glyphs]
    glyphs += [speck for speck in specks if speck.width > _SPECK * type_px]
    lefts, tops, rights, _, _ = np.array(glyphs).reshape(-1, 5).T
    links = [
        (index, int(other))
        for index, member in enumerate(glyphs)
        for other in np.flatnonzero(
            (lefts < member.right)
            & (rights > member.left)
            & (tops >= member.top)
            & (tops - member.bottom < 0.65 * type_px)
        )
    ]
    sideways = []
    for group in (group for group in _linked(len(glyphs), links) if len(group) >= 4):
        stack = sorted((glyphs[index] for index in group), key=lambda glyph: glyph.top)
        lying = sum(glyph.width > glyph.height for glyph in stack)
        if median(b.top - a.bottom for a, b in pairwise(stack)) < 0.25 * type_px and 2 * lying >= len(stack):
            sideways.append(Phrase(tuple(stack), stack[-1].bottom, type_px, sideways=True))
    taken = {glyph for phrase in sideways for glyph in phrase.glyphs}
    level = [phrase for phrase in phrases if taken.isdisjoint(phrase.glyphs)]
    return level, sideways, [speck for speck in specks if speck not in taken]


def _sized_like(phrase: Phrase, line: Sequence[Phrase], type_px: float) -> Phrase:
    """A phrase without a capital or an ascender has the size of its line: that tells "c" from "C"."""
    caps = sorted(other.cap_px for other in line)
    usual_px = caps[len(caps) * 3 // 4] if len(line) > 1 else type_px
    letters = sum(glyph.height > 0.8 * phrase.cap_px for glyph in phrase.glyphs)
    is_low = 0.6 < phrase.cap_px / usual_px < 0.85 and (letters <= 3 or len(line) > 1)
    is_beside_icon = phrase.cap_px > 0.88 * type_px and sum(cap > 1.15 * phrase.cap_px for cap in caps) <= 2
    return replace(phrase, cap_px=usual_px) if is_low and not is_beside_icon else phrase


def _dashes(specks: Sequence[Glyph], lines: Sequence[Sequence[Phrase]], type_px: float) -> list[Phrase]:
    """Dashes that stand alone, on the line in whose middle they are. Other specks are dust."""
    bands = [
        (median(member.baseline_px for member in line), median(member.cap_px for member in line)) for line in lines
    ]
    dashes = []
    for speck in specks:
        if bands and speck.width >= max(1.5 * speck.height, 0.25 * type_px) and speck.width < 2 * type_px:
            y_px = (speck.top + speck.bottom) / 2
            baseline_px, cap_px = min(bands, key=lambda band: abs(band[0] - 0.4 * band[1] - y_px))
            if abs(baseline_px - 0.4 * cap_px - y_px) < 0.25 * cap_px:
                dashes.append(Phrase((speck,), baseline_px, cap_px))
            elif 0.55 * type_px < speck.width < 1.5 * type_px:  # centred in a cell of two lines
                dashes.append(Phrase((speck,), y_px + 0.4 * type_px, type_px))
    return [dash for dash in dashes if dash.is_dash]
