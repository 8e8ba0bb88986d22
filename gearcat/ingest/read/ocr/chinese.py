"""Reads Chinese, whose signs fall into strokes that have neither a baseline nor the height of a capital."""

import re
import unicodedata
from collections.abc import Sequence
from statistics import mean

from gearcat.ingest.read.ocr.engine import HAN, LIKELY, SURE, recognise, strip_of
from gearcat.ingest.read.ocr.masks import Pixels
from gearcat.ingest.read.ocr.phrases import Phrase
from gearcat.ingest.read.page import DOUBT


def read_chinese(phrases: Sequence[Phrase], ink: Pixels) -> dict[Phrase, str]:
    """The texts of those phrases that are Chinese. A blot or an icon may look like one sign, but not like a word."""
    texts = {}
    for phrase, read in zip(phrases, recognise([_strip(phrase, ink) for phrase in phrases]), strict=True):
        han = [probability for sign, probability in read.chinese if HAN.match(sign)]
        if han and mean(han) >= (LIKELY if len(han) > 1 else SURE):
            texts[phrase] = _text(read.chinese)
    return texts


def _text(signs: Sequence[tuple[str, float]]) -> str:
    marked = "".join(sign + "\0" * (sign.isdecimal() and probability < SURE) for sign, probability in signs)
    plain = re.sub(r"(?<=\d\.) (?=\d)", "", unicodedata.normalize("NFKC", marked)).strip()
    return re.sub(r"\0((?:[.,]?\d\0?)*)", lambda rest: rest[1].replace("\0", "") + DOUBT, plain)


def _strip(phrase: Phrase, ink: Pixels) -> Pixels:
    left, top, right, bottom = phrase.box
    return strip_of(ink[max(0, top - 2) : bottom + 2, max(0, left - 2) : right + 2], (bottom - top) // 8 + 1)
