"""One picture of a page as words and rules."""

from collections.abc import Iterator, Sequence
from statistics import median

from gearcat.ingest.read.leaves import Leaf
from gearcat.ingest.read.ocr.columns import cut_tight_columns
from gearcat.ingest.read.ocr.fused import with_figures_parted
from gearcat.ingest.read.ocr.ink import with_faint_type_restored
from gearcat.ingest.read.ocr.phrases import Phrase, find_phrases, text_lines
from gearcat.ingest.read.ocr.pictures import Picture
from gearcat.ingest.read.ocr.reading import read_phrases
from gearcat.ingest.read.ocr.rules import find_lattices, find_rules, level_edges_px, without_rules
from gearcat.ingest.read.ocr.separators import with_agreed_separators
from gearcat.ingest.read.ocr.upright import Sheet, levelled, upright
from gearcat.ingest.read.page import DOUBT, Origin, Page, Word, lines_of
from gearcat.schemas.cells import Box, Place

_CAP_SHARE = 0.71  # of the font size
_MAX_PHRASES = 6000  # more than the densest table has: the grain of a photograph
_POOR_SHARE = 0.25
_FEW_DOUBTS = 10
_MIN_TYPE_PX = 9
_READS_POORLY = "OCR reads the page poorly, so tables on it may be missing; scan it again at 300 dpi"


def read_picture(picture: Picture) -> Leaf:
    if (level := levelled(picture.grey)) is None:
        return Leaf()
    sheet = upright(level)
    rules = find_rules(sheet.ink, sheet.type_px)
    ink = with_faint_type_restored(without_rules(sheet.ink, rules), sheet.type_px)
    phrases, labels = find_phrases(ink, rules.down, sheet.type_px)
    if len(phrases) > _MAX_PHRASES:
        return Leaf(complaints=("the page is too grainy for OCR",))
    texts = read_phrases(cut_tight_columns(phrases, rules.down), ink, labels)
    texts = with_agreed_separators(with_figures_parted(texts))
    pt_per_px = picture.pt_per_px / sheet.zoom
    page = Page(
        lines_of(_words(texts, sheet, picture)),
        Origin.OCR,
        tuple(_scaled(edge, pt_per_px) for edge in level_edges_px(rules, sheet.paper, sheet.type_px)),
        tuple(find_lattices(rules, sheet.type_px, pt_per_px)),
        sheet.ink.shape[0] * pt_per_px,
    )
    return Leaf((page,), (_READS_POORLY,) if _reads_poorly(list(texts.values()), sheet) else ())


def _reads_poorly(texts: Sequence[str], sheet: Sheet) -> bool:
    figures = [text for text in texts if any(map(str.isdecimal, text))]
    doubtful = sum(DOUBT in text for text in figures)
    return sheet.type_px / sheet.zoom < _MIN_TYPE_PX or doubtful > max(_FEW_DOUBTS, _POOR_SHARE * len(figures))


def _words(texts: dict[Phrase, str], sheet: Sheet, picture: Picture) -> Iterator[Word]:
    """Each stands on the levelled sheet, and has its place on the page as the file has it, askew or on its side."""
    pt_per_px = picture.pt_per_px / sheet.zoom
    for line in text_lines(texts):
        size = float(median(phrase.cap_px for phrase in line)) * pt_per_px / _CAP_SHARE
        y = float(median(phrase.baseline_px for phrase in line)) * pt_per_px - size * _CAP_SHARE / 2
        for phrase in line:
            left, top, right, bottom = _scaled(sheet.box_in_picture(phrase.box), picture.pt_per_px)
            place = Place("", box=(round(left, 1), round(top, 1), round(right, 1), round(bottom, 1)))
            span = (phrase.box[0] * pt_per_px, phrase.box[2] * pt_per_px)
            yield Word(texts[phrase], place, span, y, size, (y - size / 2, y + size / 2))


def _scaled(box: Box, factor: float) -> Box:
    left, top, right, bottom = (edge * factor for edge in box)
    return left, top, right, bottom
