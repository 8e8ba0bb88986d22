"""A quick look, without OCR, at whether a picture shows print rather than a photograph or a drawing."""

from gearcat.ingest.read.ocr.phrases import Phrase, find_phrases, text_lines
from gearcat.ingest.read.ocr.pictures import Picture
from gearcat.ingest.read.ocr.rules import find_rules, without_rules
from gearcat.ingest.read.ocr.upright import levelled

_TYPE_PX = 14
_WORDS_OF_A_ROW = 3
_GLYPHS_OF_A_SENTENCE = 30
_MIN_ROWS = 2


def may_hold_table(picture: Picture) -> bool:
    """Whether it has rows of cells, or sentences, which may state a factor."""
    if (sheet := levelled(picture.grey, _TYPE_PX)) is None:
        return False
    rules = find_rules(sheet.ink, sheet.type_px)
    phrases, _ = find_phrases(without_rules(sheet.ink, rules), rules.down, sheet.type_px)
    rows = 0
    for line in text_lines(phrases):
        words = [phrase for phrase in line if _is_type(phrase)]
        is_full = len(words) >= _WORDS_OF_A_ROW or sum(len(word.glyphs) for word in words) >= _GLYPHS_OF_A_SENTENCE
        rows += is_full and 2 * len(words) >= len(line)
    return rows >= _MIN_ROWS


def _is_type(phrase: Phrase) -> bool:
    """Letters stand on one baseline and are not much wider than high; the blobs of a photograph do as they like."""
    standing = [
        glyph
        for glyph in phrase.glyphs
        if abs(glyph.bottom - phrase.baseline_px) <= 0.1 * phrase.cap_px
        and 0.6 < glyph.height / phrase.cap_px < 1.15
        and glyph.width < 2.5 * phrase.cap_px
    ]
    return len(standing) >= max(2, 0.6 * len(phrase.glyphs))
