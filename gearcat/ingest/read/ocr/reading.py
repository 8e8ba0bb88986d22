"""Reads phrases, and marks each figure that it is not sure of."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gearcat.ingest.read.ocr.chinese import read_chinese
from gearcat.ingest.read.ocr.engine import FRAME_PX, LIKELY, SURE, recognise, strip_of
from gearcat.ingest.read.ocr.glyphs import box_of
from gearcat.ingest.read.ocr.masks import Pixels
from gearcat.ingest.read.ocr.phrases import Phrase
from gearcat.ingest.read.ocr.segments import MARKS, Segment, View, segments_of
from gearcat.ingest.read.ocr.spelling import FIGURE, fits_shapes, is_plain_figure, spelled
from gearcat.ingest.read.page import DOUBT

# Squeezed until a digit has just two of the model's frames, which "00" needs. It takes 0.6 of the first view's time.
_GLANCE = View(stretch=0.68, margin_px=2, padded_to_px=FRAME_PX)
_FIRST_VIEW = View()
_FURTHER_VIEWS = (View(cap_px=23, stretch=1.3), View(cap_px=33, stretch=1.05))
_SURE_AT_A_GLANCE = 0.98
_ILLEGIBLE = 1e-4  # as a script is that the model does not know
_MAX_CELL_CHARS = 14
_WORD_GAP = 0.36  # in heights of a capital


@dataclass(frozen=True)
class _Attempt:
    text: str
    confidence: float
    may_be_chinese: bool
    is_clear: bool  # enough for a glance: as good as certain, with a sign for each glyph


def read_phrases(phrases: Sequence[Phrase], ink: Pixels, labels: Pixels) -> dict[Phrase, str]:
    """Each phrase's raw text, such as "60<sub>m6</sub>"."""
    cut = {phrase: segments_of(phrase, labels) for phrase in phrases if not phrase.sideways and not phrase.is_dash}
    segments = [segment for parts in cut.values() for segment in parts if segment.kind not in MARKS]
    glances = _attempts(list(filter(is_plain_figure, segments)), _GLANCE, ink, labels)
    firsts = {segment: glance for segment, glance in glances.items() if glance.is_clear}
    firsts |= _attempts([segment for segment in segments if segment not in firsts], _FIRST_VIEW, ink, labels)
    attempts = {segment: [first] for segment, first in firsts.items()}
    hinted = {segment for segment, (first,) in attempts.items() if first.may_be_chinese}
    chinese = read_chinese([phrase for phrase, parts in cut.items() if not hinted.isdisjoint(parts)], ink)
    if chinese:  # the strokes of a sign may have passed for scripts
        chinese |= read_chinese(
            [phrase for phrase, parts in cut.items() if parts[1:] and hinted.isdisjoint(parts)], ink
        )
    for segment in (segment for phrase in chinese for segment in cut.pop(phrase)):
        attempts.pop(segment, None)
    unsure = [segment for segment, (first,) in attempts.items() if _is_worth_a_second_look(first)]
    for view in _FURTHER_VIEWS:
        for segment, attempt in _attempts(unsure, view, ink, labels).items():
            attempts[segment].append(attempt)
    texts = {segment: _verdict(tried, segment) for segment, tried in attempts.items()}
    return {
        phrase: _raw(cut[phrase], texts) if phrase in cut else _read_sideways(phrase, ink) if phrase.sideways else "–"
        for phrase in phrases
        if phrase not in chinese
    } | chinese


def _is_worth_a_second_look(first: _Attempt) -> bool:
    if len(first.text) <= _MAX_CELL_CHARS:
        return first.confidence < SURE
    return _ILLEGIBLE <= first.confidence < SURE and any(map(str.isdecimal, first.text))


def _attempts(segments: Sequence[Segment], view: View, ink: Pixels, labels: Pixels) -> dict[Segment, _Attempt]:
    attempts = {}
    strips = [view.strip(segment, ink, labels) for segment in segments]
    for segment, read in zip(segments, recognise(strips, view.padded_to_px), strict=True):
        text = spelled(read.text, [view.x_on_page_px(segment, x_px) for x_px in read.xs_px], segment, labels)
        misfit = not text or (FIGURE.fullmatch(text) and not segment.kind and not fits_shapes(text, segment))
        is_clear = not misfit and read.confidence >= _SURE_AT_A_GLANCE and len(text) == len(segment.glyphs)
        attempts[segment] = _Attempt(text, 0.0 if misfit else read.confidence, bool(read.chinese), is_clear)
    return attempts


def _verdict(attempts: Sequence[_Attempt], segment: Segment) -> str:
    """The text with the most support. Its digits stand only if no view is as good as sure of others."""
    best = max(
        attempts,
        key=lambda one: (sum(attempt.confidence for attempt in attempts if attempt.text == one.text), one.text),
    )
    digits = _digits(best.text)
    if segment.kind or (best.text and not digits):
        return best.text
    agreeing = [attempt.confidence for attempt in attempts if _digits(attempt.text) == digits]
    rival = max((attempt.confidence for attempt in attempts if _digits(attempt.text) != digits), default=0.0)
    if FIGURE.fullmatch(best.text) or not best.text:
        sound = max(agreeing) >= LIKELY and 2 * len(agreeing) > len(attempts) and rival < 0.5
        return best.text if sound else best.text + DOUBT
    if len(attempts) == 1 and best.confidence < _ILLEGIBLE:
        return re.sub(r"\d(?:[\d.,]*\d)?", rf"\g<0>{DOUBT}", best.text)
    # Among letters, low confidence is mostly about them; only a contradiction tells against the digits.
    if rival > 0.5 * max(agreeing):
        return re.sub(r"\d(?:[\d.,]*\d)?", lambda run: run[0] + DOUBT * _is_disputed(run[0], attempts), best.text)
    return best.text


def _digits(text: str) -> list[str]:
    return re.findall(r"\d(?:[\d.]*\d)?", text.replace(",", ".").replace(" ", ""))


def _is_disputed(figure: str, attempts: Sequence[_Attempt]) -> bool:
    """Whether a view saw other digits. One that saw a letter for a 0 or a 1 saw the same shape."""
    same_shape = str.maketrans("ØOoIl|,", "000111.", " ")
    return any(figure.translate(same_shape) not in attempt.text.translate(same_shape) for attempt in attempts)


def _raw(segments: Sequence[Segment], texts: dict[Segment, str]) -> str:
    raw = ""
    right_px = None
    for segment in segments:
        left_px, _, end_px, _ = box_of(segment.glyphs)
        text = texts.get(segment, segment.kind)
        if len(segment.glyphs) == 1 and (closing := _closing_bracket(raw, segment)):
            raw += closing
        elif text == "*" or segment.kind == MARKS[0]:
            raw += text
        elif segment.kind in ("sub", "sup"):
            raw += f"<{segment.kind}>{text or '?'}</{segment.kind}>"
        else:
            raw += " " * (right_px is not None and left_px - right_px > _WORD_GAP * segment.cap_px) + text
        right_px = end_px
    raw = re.sub(r"(?<=\d\d)<sub>1</sub>(?= )", ",", raw)  # a bold comma after a designation
    # A script between digits is more likely a comma. Without it, they would close up into another figure.
    return re.sub(r"(?<=\d)(<su[bp]>[^<]?</su[bp]> ?\d)", rf"{DOUBT}\1", raw)


def _closing_bracket(before: str, segment: Segment) -> str:
    """Alone after a script, as in [min⁻¹], a bracket reads as a 1. But it hangs below the baseline."""
    opened = re.search(r"([(\[])[^)\]]*</su[bp]>$", before)
    hangs = segment.glyphs[0].bottom > segment.baseline_px + 0.08 * segment.cap_px
    is_tall = segment.glyphs[0].height > 0.95 * segment.cap_px
    return {"(": ")", "[": "]"}[opened[1]] if opened and not segment.kind and (hangs or is_tall) else ""


def _read_sideways(phrase: Phrase, ink: Pixels) -> str:
    left, top, right, bottom = phrase.box
    strip = strip_of(np.rot90(ink[top:bottom, left:right], -1), (right - left) // 6 + 1)
    best = max(recognise([strip, strip[::-1, ::-1]]), key=lambda read: read.confidence)
    text = best.text.strip()
    return text + DOUBT * (not text or (best.confidence < SURE and FIGURE.fullmatch(text) is not None))
